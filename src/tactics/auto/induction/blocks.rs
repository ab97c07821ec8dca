//! Bounds on the block of terms by which one sum exceeds another, as from `2^n` to `2^(n + 1)` in the
//! harmonic series. If the terms are monotone, the block lies between the multiples of its ends.

use crate::kernel::{Fact, Op, Ring, Sort, Term};
use crate::tactics::engine::traverse::subterms;
use crate::tactics::engine::{Goal, Proved, Prover, Search, Sides};
use crate::tactics::identities::expansion::in_ordered_ring;

/// The work for one bound.
const BOUND_SHARE: u64 = 15_000_000;

/// For a sum in the target, which is an inequality, and a shorter one in a hypothesis: that the first
/// is the second and a block, and the bounds on that block.
pub fn bounds(prover: &mut Prover, goal: &Goal) -> Search<Vec<Fact>> {
    let mut found = Vec::new();
    if !matches!(goal.target.op(), Op::Le | Op::Lt) {
        return Ok(found);
    }
    let sums = |claims: Vec<&Term>| {
        Vec::from_iter(subterms(claims).into_iter().filter(|part| *part.op() == Op::Sum))
    };
    let shorter = sums(goal.facts().map(Fact::claim).collect());
    for long in sums(vec![&goal.target]) {
        let [first, last, function] = long.args() else { continue };
        let is_alike = |short: &&Term| short.args()[0] == *first && short.args()[2] == *function;
        for middle in shorter.iter().filter(is_alike).map(|short| &short.args()[1]) {
            // Expansion takes off a known number of terms one by one.
            if prover.normalizer().constant(&(last - middle))?.is_none() {
                found.extend(of_block(prover, goal, function, [first, middle, last])?);
            }
        }
    }
    Ok(found)
}

fn of_block(
    prover: &mut Prover,
    goal: &Goal,
    function: &Term,
    [first, middle, last]: [&Term; 3],
) -> Search<Vec<Fact>> {
    let mut plain = goal.clone();
    plain.hypotheses.retain(|hypothesis| !hypothesis.fact.claim().has_recursion());
    let values = [function, first, middle, last].map(Term::clone);
    let Some(split) = prover.attempt(BOUND_SHARE, |prover| {
        let mut prove = |claim| prover.auto(&plain.with_target(claim));
        let in_order = [prove(first.at_most(middle + Term::int(1)))?, prove(middle.at_most(last))?];
        prover.lemma("sum_split", &values, &in_order)
    })?
    else {
        return Ok(Vec::new());
    };

    let start = middle + Term::int(1);
    let mut found = vec![split];
    for (end, is_below) in [(last, true), (&start, false), (&start, true), (last, false)] {
        let bound = |prover: &mut Prover| {
            by_constant(prover, &plain, function, [&start, last], &function.at(end), is_below)
        };
        found.extend(prover.attempt(BOUND_SHARE, bound)?);
    }
    Ok(found)
}

/// That the sum of `function` between the limits is at least, or else at most, that of `constant`.
fn by_constant(
    prover: &mut Prover,
    goal: &Goal,
    function: &Term,
    [first, last]: [&Term; 2],
    constant: &Term,
    is_below: bool,
) -> Proved {
    let k = prover.fresh("k", &Sort::int());
    let mut summands = [constant.function_of(&k), function.clone()];
    if !is_below {
        summands.reverse();
    }
    let each = first
        .at_most(&k)
        .implies(k.at_most(last).implies(summands[0].at(&k).at_most(summands[1].at(&k))));
    let each = prover.auto(&goal.with_target(Term::forall(&[k], each)))?;
    let limits = [first.clone(), last.clone()];
    let name = in_ordered_ring("sum_le_sum", constant.ring().unwrap_or(&Ring::int()));
    let compared = prover.lemma(&name, &[&summands[..], &limits].concat(), &[each])?;
    let in_order = prover.auto(&goal.with_target(first.at_most(last + Term::int(1))))?;
    let total = prover.lemma(
        "sum_const",
        &[std::slice::from_ref(constant), &limits].concat(),
        &[in_order],
    )?;
    let constant_sum = &compared.claim().args()[usize::from(!is_below)];
    let total = prover.convert(&constant_sum.equals(total.right()), &total)?;
    prover.note("", "bound each term", prover.replace_in(&compared, &[total])?)
}
