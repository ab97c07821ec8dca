//! The value of a sum of a polynomial, as a lemma for a goal in which such sums are multiplied.
//! In `sum(k = 1, n, k^3) = sum(k = 1, n, k)^2`, the step needs the value of the second sum.

use num_integer::Integer;

use super::signs::Induct;
use crate::kernel::{Fact, Int, Op, Rat, Ring, Sort, Term};
use crate::normalize::Horner;
use crate::tactics::engine::traverse::{replace, subterms};
use crate::tactics::engine::{Goal, Prover, Search};
use crate::tactics::identities::expansion::{Depth, Expander};

/// The work for finding and proving the value of one sum.
const VALUE_SHARE: u64 = 15_000_000;

/// The values of the sums in the target, if one of them stands in a power or in a product of sums.
pub fn where_needed(prover: &mut Prover, goal: &Goal, induct: Induct) -> Search<Vec<Fact>> {
    let parts = subterms([&goal.target]);
    let is_sum = |part: &Term| *part.op() == Op::Sum;
    let has_sum = |part: &Term| subterms([part]).iter().any(is_sum);
    let is_nonlinear =
        |part: &Term| matches!(part.op(), Op::Pow(_) | Op::Mul) && part.args().iter().all(has_sum);
    let mut values = Vec::new();
    if parts.iter().any(is_nonlinear) {
        for sum in parts.iter().filter(|part| is_sum(part)) {
            values.extend(
                prover.attempt(VALUE_SHARE, |prover| value(prover, goal, sum, induct))?.flatten(),
            );
        }
    }
    Ok(values)
}

/// `d * sum = F(last + 1) - F(first)`, for a common denominator `d`.
fn value(prover: &mut Prover, goal: &Goal, sum: &Term, induct: Induct) -> Search<Option<Fact>> {
    let rules = prover.rules;
    let ([first, last, function], Some(ring)) =
        (sum.args(), sum.ring().filter(|ring| ring.is_ordered()))
    else {
        return Ok(None);
    };
    let n = prover.fresh("n", &Sort::int());
    let Some((denominator, primitive)) = antidifference(prover, &function.at(&n), &n, ring)? else {
        return Ok(None);
    };
    let start = prover.normalizer().normal(&(first - Term::int(1)))?;
    let Some(in_range) =
        Expander::new(prover, goal.facts(), Depth::Linear).inequality(start.at_most(last))?
    else {
        return Ok(None);
    };

    let at = |value: Term| replace(&primitive, [(n.clone(), value)]);
    let total = prover.normalizer().normal(&(at(&n + Term::int(1)) - at(first.clone())))?;
    let up_to_n = Term::build(Op::Sum, &[first.clone(), n.clone(), function.clone()]);
    let claim = (Term::num(denominator, ring) * up_to_n).equals(total);
    let general = rules.supposing(&start.at_most(&n), |bound| {
        induct(prover, &Goal::bare(claim).with_hypothesis("", bound), &n, 1)
    })?;
    let instance =
        rules.apply(rules.generalize(&[n], general)?, std::slice::from_ref(last), &[in_range])?;
    rules.note("_", "", instance).map(Some)
}

/// An integer `d` and a polynomial `F` with integer coefficients such that `F(n + 1) - F(n)` is
/// `d * term`, if `term` is a polynomial in `n`.
fn antidifference(
    prover: &Prover,
    term: &Term,
    n: &Term,
    ring: &Ring,
) -> Search<Option<(Int, Term)>> {
    // The normalizer numbers atoms as it meets them, so `n` becomes atom 0.
    let mut normalizer = prover.normalizer();
    normalizer.form(n)?;
    let real = Ring::real();
    let mut found: Vec<(Vec<(u32, u32)>, Rat)> = Vec::new();
    loop {
        let so_far = normalizer.spell_polynomial(&Horner::from_monomials(found.clone()), &real);
        let difference = replace(&so_far, [(n.clone(), n + Term::int(1))]) - &so_far;
        let rest = normalizer.polynomial(&(term.cast(&real) - difference))?.monomials();
        if normalizer.atoms().iter().skip(1).any(|atom| atom.mentions(n)) {
            return Ok(None);
        }
        // The term `c * n^e` of the highest degree is the leading one of the difference of `c * n^(e+1) / (e+1)`.
        let degree = |powers: &[(u32, u32)]| {
            powers.iter().find(|(atom, _)| *atom == 0).map_or(0, |(_, e)| *e)
        };
        let Some((powers, c)) = rest.into_iter().max_by_key(|(powers, _)| degree(powers)) else {
            break;
        };
        let raised = degree(&powers) + 1;
        let others = powers.into_iter().filter(|(atom, _)| *atom != 0);
        found.push(([(0, raised)].into_iter().chain(others).collect(), c / Int::from(raised)));
    }
    let denominator = found.iter().fold(Int::ONE, |lcm, (_, c)| lcm.lcm(c.denom()));
    let cleared = found.into_iter().map(|(powers, c)| (powers, c * &denominator));
    let primitive = normalizer.spell_polynomial(&Horner::from_monomials(cleared), ring);
    Ok(Some((denominator, primitive)))
}
