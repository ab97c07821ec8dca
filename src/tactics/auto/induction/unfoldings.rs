//! The equation for each call in the target of a case, where expansion does not bring it.

use crate::kernel::{Fact, Op, Sort, Term};
use crate::tactics::engine::traverse::subterms;
use crate::tactics::engine::{Goal, Opened, Prover, Search, Sides};
use crate::tactics::identities::expansion::{expand, unfold_call};

/// The work for showing that an argument meets the conditions of a hypothesis.
const CONDITION_SHARE: u64 = 2_000_000;

fn calls(goal: &Goal) -> Vec<Term> {
    let is_open_call = |part: &Term| *part.op() == Op::Apply && !part.variables().is_empty();
    subterms([&goal.target]).into_iter().filter(is_open_call).collect()
}

/// `goal` with each call of a recursion unfolded once, as a strong induction needs it.
pub fn by_definition(prover: &mut Prover, goal: &Goal) -> Search<Goal> {
    let mut extended = goal.clone();
    for call in calls(goal) {
        if let Some(equation) = unfold_call(prover, goal, &call)? {
            extended = extended.with_hypothesis("", equation);
        }
    }
    Ok(extended)
}

/// `goal` with instances in the place of its universal hypotheses, if one of those speaks of a call
/// in the expanded target, as a recurrence `f(n + c) = …` or a bound `0 ≤ f(n)` does.
pub fn by_hypotheses(prover: &mut Prover, goal: &Goal) -> Search<Option<Goal>> {
    let is_universal = |fact: &Fact| matches!(fact.claim().op(), Op::Forall(_));
    let mut narrowed = goal.clone();
    narrowed.hypotheses.retain(|hypothesis| !is_universal(&hypothesis.fact));
    let count = narrowed.hypotheses.len();
    if count == goal.hypotheses.len() {
        return Ok(None);
    }
    let expanded =
        goal.with_target(expand(prover, goal, &goal.target)?.equivalence.right().clone());
    for recurrence in goal.facts().filter(|fact| is_universal(fact)) {
        for call in calls(&expanded) {
            let found = prover.attempt(CONDITION_SHARE, |prover| {
                instance_for(prover, &narrowed, recurrence, &call)
            })?;
            if let Some(instance) = found.flatten() {
                narrowed = narrowed.with_hypothesis("", instance);
            }
        }
    }
    Ok((narrowed.hypotheses.len() > count).then_some(narrowed))
}

fn instance_for(
    prover: &mut Prover,
    goal: &Goal,
    recurrence: &Fact,
    call: &Term,
) -> Search<Option<Fact>> {
    let Opened { variables, conclusion, .. } = prover.open_statement(recurrence.claim())?;
    let ([n], [function, wanted]) = (&variables[..], call.args()) else {
        return Ok(None);
    };
    let is_alike = |(own, argument): &(&Term, &Term)| {
        *own == function && *argument.sort() == Sort::int() && *n.sort() == Sort::int()
    };
    let mut sides = conclusion.args().iter().filter_map(|side| side.sides(Op::Apply));
    let Some((_, argument)) = sides.find(is_alike) else { return Ok(None) };
    let value = prover.normalizer().normal(&(wanted - argument + n))?;
    if value.mentions(n) {
        return Ok(None);
    }
    let mut instance = prover.specialize(recurrence, &[value])?;
    while *instance.claim().op() == Op::Implies {
        let condition =
            (prover.toolbox.linear)(prover, &goal.with_target(instance.left().clone()))?;
        instance = prover.modus_ponens(&instance, &[condition])?;
    }
    Ok(Some(instance))
}
