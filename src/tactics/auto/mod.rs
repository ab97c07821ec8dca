//! `auto`: picks among the other tactics from the shape of the goal.
//!
//! The target is taken apart by its connectives. Each part is tried as a hypothesis, as an identity
//! and by evaluation, and then goes through the table of [`plans`].

mod combined;
mod induction;
mod lemmas;
mod plans;
pub mod refute;
mod suggestion;

use crate::kernel::{Exhausted, Fact, Op, Term};
use crate::syntax::ast::Call;
use crate::tactics::arithmetic::{self, diophantine, omega};
use crate::tactics::engine::traverse::{contains, is_closed};
use crate::tactics::engine::{Failure, Goal, ModelFinder, Proved, Prover, Reason};
use crate::tactics::equations;
use crate::tactics::identities::{closed, times_table};
use crate::tactics::logic::prove_each_part;
pub use plans::only_gave_up;

/// The work for trying a goal as an identity when it has hypotheses, and for normalizing it.
const IDENTITY_SHARE: u64 = 500_000_000;
const NORMALIZING_SHARE: u64 = 500_000_000;
/// The work for an induction on a target before it is taken apart.
const WHOLE_SHARE: u64 = 200_000_000;

/// The strategies whose open branches give good candidates for a counterexample.
pub const MODEL_FINDERS: &[ModelFinder] = &[
    |prover, goal| arithmetic::models(prover, goal, &omega::OMEGA),
    |prover, goal| arithmetic::models(prover, goal, &equations::STRATEGY),
    |prover, goal| arithmetic::models(prover, goal, &diophantine::STRATEGY),
];

pub fn run(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    let goal = prover.with_lemmas(goal, call)?;
    let proof = prove(prover, &goal)?;
    if call.asks {
        let text = suggestion::what_worked(prover, &goal, call, &proof)?;
        prover.suggest(text);
    }
    Ok(proof)
}

pub fn prove(prover: &mut Prover, goal: &Goal) -> Proved {
    // The parts of such a target may need each other in the step of an induction.
    let may_recur = |part: &Term| part.has_recursion() || *part.op() == Op::Apply;
    if matches!(goal.target.op(), Op::And | Op::Iff)
        && contains(&goal.target, &may_recur)
        && prover.inductions == 0
        && let Some(proof) = prover
            .attempt(WHOLE_SHARE, |prover| induction::prove(prover, goal, induction::QUICK))?
    {
        return Ok(proof);
    }
    prove_each_part(prover, goal, &mut |prover, part| {
        prove_part(prover, part)
            .map_err(|failure| failure.in_state(|| part.show(&prover.notation())))
    })
}

/// Proves a target that is not taken apart any further.
fn prove_part(prover: &mut Prover, goal: &Goal) -> Proved {
    let (rules, target) = (prover.rules, &goal.target);
    if let Some(known) = goal.known(target) {
        return rules.note("", "assumption", known.clone());
    }
    let mut obstacle = None;
    if target.sides(Op::Eq).is_some_and(|(a, _)| a.ring().is_some()) {
        // With no hypotheses, no other tactic could do better with the same work.
        let stands_alone = goal.hypotheses.is_empty();
        let share = if stands_alone { u64::MAX } else { IDENTITY_SHARE };
        match rules.meter.share(share, || times_table::prove_in(prover, goal)) {
            Ok(proof) => return rules.note("", "times_table", proof),
            Err(failure) if failure.is_final() => return Err(failure),
            Err(failure) if stands_alone && matches!(failure.reason(), Reason::Exhausted(_)) => {
                return Err(failure);
            }
            Err(failure) if stands_alone && is_polynomial(target) => obstacle = Some(failure),
            Err(_) => {}
        }
    }
    evaluate_and_search(prover, goal, obstacle)
}

/// Whether normal forms decide the equation `claim`, so that their difference explains a failure.
fn is_polynomial(claim: &Term) -> bool {
    !claim.has_recursion()
        && !contains(claim, &|part| {
            matches!(part.op(), Op::Quot | Op::Rem | Op::Abs | Op::Gcd | Op::Div)
        })
}

/// Evaluates the closed parts of the target, and proves what is left by normalizing or by the plans.
fn evaluate_and_search(prover: &mut Prover, goal: &Goal, obstacle: Option<Failure>) -> Proved {
    let (rules, target) = (prover.rules, &goal.target);
    let stands_alone = goal.hypotheses.is_empty();
    let evaluated = closed::evaluate(prover, goal, target)?;
    let result = evaluated.result();
    let is_unchanged = evaluated.lines.is_empty();
    let target_from = |proof: Fact| {
        let rewritten =
            rules.rewrite(target, &proof, std::slice::from_ref(&evaluated.equivalence))?;
        rules.after(&evaluated.lines, rewritten)
    };
    let is_over_limit =
        |failure: &Failure| matches!(failure.reason(), Reason::Exhausted(Exhausted::Limit(..)));
    match rules.meter.share(NORMALIZING_SHARE, || rules.normalize(result)) {
        Ok(truth) if is_unchanged => return rules.note("", "norm_num", target_from(truth)?),
        Ok(truth) => return target_from(truth),
        Err(failure) if stands_alone && is_over_limit(&failure) => return Err(failure),
        Err(_) => {}
    }
    // No search helps a closed claim that is false or could not be evaluated. This says which.
    if stands_alone
        && is_closed(target)
        && (evaluated.obstacle.is_some() || rules.normalize(&!result).is_ok())
    {
        return closed::prove(prover, goal);
    }
    let found = plans::search(prover, &goal.with_target(result.clone()), obstacle)?;
    if is_unchanged { Ok(found) } else { target_from(found) }
}
