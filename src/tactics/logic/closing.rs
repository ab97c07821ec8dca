//! Tactics that close a goal outright, or by a proof term.

use crate::kernel::{Fact, Op, Rule, Term};
use crate::syntax::ast::Call;
use crate::tactics::engine::{Failure, Goal, Missing, Progress, Proved, Prover, Search};

pub fn exact(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    let proof = prover.prove(goal, &call.arguments[0], &goal.target)?;
    prover.note("", "", proof)
}

/// `exact`, where each `?_` becomes a goal.
pub fn refine(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    prover.with_holes(|prover| exact(prover, goal, call).map(Progress::done))
}

/// `refine`, where each hypothesis that is not given becomes a goal too.
pub fn apply(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    prover.with_holes(|prover| {
        let proof = prover.with_spine(goal, &call.arguments[0], |prover, spine| {
            let proof = spine.aim(prover, goal, &goal.target, Missing::BecomeGoals)?;
            prover.fit(&goal.target, &proof)
        })?;
        prover.note("", "", proof).map(Progress::done)
    })
}

pub fn rfl(prover: &mut Prover, goal: &Goal, _: &Call) -> Proved {
    prover.by_evaluation(&goal.target).or_else(|failure| by_one_case(prover, goal)?.ok_or(failure))
}

/// The target, if it is a case of a recursion as that is defined.
fn by_one_case(prover: &mut Prover, goal: &Goal) -> Search<Option<Fact>> {
    let Some((call, _)) = goal.target.sides(Op::Eq) else { return Ok(None) };
    let case = (prover.toolbox.unfold_call)(prover, goal, call)?;
    Ok(case.and_then(|case| prover.convert(&goal.target, &case).ok()))
}

pub fn assumption(prover: &mut Prover, goal: &Goal, _: &Call) -> Proved {
    hypothesis(prover, goal, &goal.target)
        .ok_or_else(|| Failure::needs("a hypothesis that is the goal"))
}

/// The newest hypothesis that is `claim`, or else that has its normal form.
fn hypothesis(prover: &Prover, goal: &Goal, claim: &Term) -> Option<Fact> {
    let converted = || goal.facts().rev().find_map(|fact| prover.convert(claim, fact).ok());
    goal.known(claim).cloned().or_else(converted)
}

pub fn contradiction(prover: &mut Prover, goal: &Goal, _: &Call) -> Proved {
    for fact in goal.facts().rev() {
        let opposite = fact.claim().negated().and_then(|denied| hypothesis(prover, goal, denied));
        let falsity = match opposite {
            Some(proof) => prover.modus_ponens(fact, &[proof]),
            None => prover.falsity(fact),
        };
        if let Ok(falsity) = falsity {
            return prover.absurd(&goal.target, falsity);
        }
    }
    Err(Failure::needs("a hypothesis that is false, or the negation of another"))
}

pub fn trivial(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    let known: Vec<Fact> = goal.facts().cloned().collect();
    assumption(prover, goal, call)
        .or_else(|_| rfl(prover, goal, call))
        .or_else(|_| prover.combine(&goal.target, &known))
        .or_else(|_| contradiction(prover, goal, call))
        .map_err(|_| Failure::needs("a goal that `assumption`, `rfl` or `contradiction` closes"))
}

pub fn sorry(prover: &mut Prover, goal: &Goal, _: &Call) -> Proved {
    prover.skipped.get_or_insert((prover.span, goal.show(&prover.elaborator.notation())));
    prover.derive(Rule::Sorry, vec![goal.target.clone()], Vec::new())
}
