//! Deciding a proposition at one point by exact computation. It is far slower than a `Formula`, and
//! is for what that cannot evaluate: powers, sums and recursions in extensions, and powers of ideals.

use num_traits::Signed;

use crate::kernel::{Op, Term};
use crate::normalize::Normalizer;
use crate::tactics::engine::traverse::{contains, is_closed, map, replace};
use crate::tactics::engine::{Goal, Prover, Reason, Search};
use crate::tactics::identities::closed;

/// The work for putting the values into one node of the proposition.
const COPY_COST: u64 = 100;

/// Whether `term` is a power with a term as its exponent, a sum, a product or a call of a recursion.
pub fn is_iterated(term: &Term) -> bool {
    match term.view() {
        (Op::Apply, [function, ..]) => matches!(function.op(), Op::Recursion(_)),
        (op, _) => matches!(op, Op::Power | Op::Sum | Op::Product),
    }
}

/// Whether `claim` has such parts, and no quantifier that would leave it open anyway.
pub fn is_worth_computing(claim: &Term) -> bool {
    contains(claim, &is_iterated) && !contains(claim, &|part| part.op().is_quantifier())
}

/// `term` with its closed powers, sums, products and calls carried out, so that the evaluators meet
/// only what they know: `P^(2*3)` becomes `P^6`, and `u^(-2)` a polynomial in `1/u`. It has the same
/// normal form.
pub fn carried_out(normalizer: &mut Normalizer, term: &Term) -> Term {
    map(term, &mut |part| match part.view() {
        _ if !is_iterated(part) || !is_closed(part) => None,
        _ if part.ring().is_some() => normalizer.normal(part).ok(),
        (Op::Power, [ideal, exponent]) => {
            let exponent = normalizer.constant(exponent).ok()??.to_integer();
            (!exponent.is_negative()).then(|| carried_out(normalizer, ideal).pow(exponent))
        }
        _ => None,
    })
}

/// The truth of `claim` where `variables` have `values`, if computing settles it.
pub fn truth_at(
    prover: &mut Prover,
    claim: &Term,
    variables: &[Term],
    values: &[Term],
) -> Search<Option<bool>> {
    prover.meter.spend(COPY_COST * claim.size())?;
    let instance = replace(claim, variables.iter().cloned().zip(values.iter().cloned()));
    if let Some(truth) = by_normal_form(prover, &instance)? {
        return Ok(Some(truth));
    }
    let instance = carried_out(&mut prover.normalizer(), &instance);
    let evaluated = closed::evaluate(prover, &Goal::bare(instance.clone()), &instance)?;
    by_normal_form(prover, evaluated.result())
}

fn by_normal_form(prover: &Prover, claim: &Term) -> Search<Option<bool>> {
    for (truth, statement) in [(false, !claim), (true, claim.clone())] {
        match prover.normalize(&statement) {
            Ok(_) => return Ok(Some(truth)),
            Err(failure) if matches!(failure.reason(), Reason::Exhausted(_)) => {
                return Err(failure);
            }
            Err(_) => {}
        }
    }
    Ok(None)
}
