//! `ring_nf` and `norm_num`: putting a goal or a hypothesis in normal form.

use super::closed;
use super::expansion::expand;
use crate::kernel::{Op, Term};
use crate::normalize::Normalizer;
use crate::syntax::ast::Call;
use crate::tactics::engine::traverse::map;
use crate::tactics::engine::{Failure, Goal, Progress, Proved, Prover, Search, Sides};
use crate::tactics::logic::{at_places, rewrite_with};

/// How often `norm_num` goes through its rules, which may rewrite for ever.
const MOST_ROUNDS: usize = 32;

/// `term` with each element in it in normal form.
fn normal_form(prover: &Prover, term: &Term) -> Search<Term> {
    let mut normalizer = Normalizer::keeping_unknowns(prover.meter);
    let mut exhausted = None;
    let normal = map(term, &mut |part| {
        part.ring()?;
        Some(normalizer.normal(part).unwrap_or_else(|limit| {
            exhausted = Some(limit);
            part.clone()
        }))
    });
    exhausted.map_or(Ok(normal), |limit| Err(limit.into()))
}

/// `claim` without the parts that evaluate to `True` or `False`.
fn without_truths(prover: &Prover, claim: &Term) -> Term {
    for truth in [true, false].map(Term::truth) {
        if prover.normalize(&claim.iff(&truth)).is_ok() {
            return truth;
        }
    }
    let (op @ (Op::And | Op::Or | Op::Implies), [p, q]) = claim.view() else {
        return claim.clone();
    };
    let (p, q) = (without_truths(prover, p), without_truths(prover, q));
    match (op, p.op(), q.op()) {
        (Op::And | Op::Implies, Op::True, _) | (Op::Or, Op::False, _) => q,
        (Op::And, _, Op::True) | (Op::Or, _, Op::False) => p,
        _ => p.binary(op.clone(), q),
    }
}

/// `claim ↔` its normal form.
fn simplified(prover: &Prover, claim: &Term) -> Proved {
    prover.normalize(&claim.iff(without_truths(prover, &normal_form(prover, claim)?)))
}

/// The same, after its powers, sums and recursions have been expanded.
fn expanded_and_simplified(prover: &mut Prover, goal: &Goal, claim: &Term) -> Proved {
    if !claim.has_recursion() {
        return simplified(prover, claim);
    }
    let expanded = expand(prover, goal, claim)?.equivalence;
    prover.transitive(&expanded, &simplified(prover, expanded.right())?)
}

pub fn ring_nf(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    at_places(prover, goal, call, |prover: &mut Prover, goal: &Goal, claim: &Term| {
        expanded_and_simplified(prover, goal, claim)
    })
}

#[derive(Debug, thiserror::Error)]
#[error("the goal evaluates to False")]
struct EvaluatesToFalse;

/// Rewrites with the rules in its list while they apply, evaluates, and normalizes.
pub fn run(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    let change = |prover: &mut Prover, goal: &Goal, claim: &Term| {
        let rewritten = rewrite_repeatedly(prover, goal, claim, call)?;
        let evaluated = closed::evaluate(prover, &Goal::bare(claim.clone()), rewritten.right())?;
        let so_far = prover.transitive(&rewritten, &evaluated.equivalence)?;
        prover.transitive(&so_far, &expanded_and_simplified(prover, goal, evaluated.result())?)
    };
    let progress = at_places(prover, goal, call, change)?;
    match &progress.goals[..] {
        [left] if *left.target.op() == Op::False && left.target != goal.target => {
            Err(Failure::because(EvaluatesToFalse))
        }
        _ => Ok(progress),
    }
}

/// `claim ↔ claim'`, by the rules in the list of `call` until none changes anything.
fn rewrite_repeatedly(prover: &mut Prover, goal: &Goal, claim: &Term, call: &Call) -> Proved {
    let mut so_far = prover.replacing(claim, &[])?;
    for _ in 0..MOST_ROUNDS {
        let before = so_far.right().clone();
        for rule in &call.list {
            match rewrite_with(prover, goal, so_far.right(), rule) {
                Ok(step) => so_far = prover.transitive(&so_far, &step)?,
                Err(failure) if failure.is_error() || failure.is_final() => return Err(failure),
                // The rule does not apply.
                Err(_) => {}
            }
        }
        if *so_far.right() == before {
            break;
        }
    }
    Ok(so_far)
}

/// `term = normal form`, or `term ↔ normal form`: what `#eval` prints.
pub fn evaluate(prover: &mut Prover, term: &Term) -> Proved {
    let evaluated = closed::evaluate(prover, &Goal::bare(Term::truth(true)), term)?;
    let result = evaluated.result().clone();
    if let Some(obstacle) = evaluated.obstacle {
        return Err(obstacle);
    }
    let step = if term.is_prop() {
        simplified(prover, &result)?
    } else if let Some(equation) = (prover.toolbox.ideal_normal_form)(prover, &result)? {
        equation
    } else {
        prover.normalize(&result.equals(normal_form(prover, &result)?))?
    };
    prover.transitive(&evaluated.equivalence, &step)
}
