//! `ideal`: closed statements about the ideals of an explicit ring.
//!
//! The kernel decides most of them by Hermite normal forms. A search is needed for a prime ideal,
//! for the `classes` of ideals, and for the elements of given `norms`.

mod classes;
mod norms;
mod reduced_form;

use num_traits::{One, Zero};

use super::class_group;
use super::class_group::domain::{Structure, structure};
use super::class_group::elements::span;
use crate::algebra::fields::orders::generators_beside;
use crate::algebra::integers::{is_probable_prime, power_cost, proper_divisor};
use crate::kernel::classical::exact::Lattice;
use crate::kernel::classical::{ClassicalRule, Explicit, WitnessError};
use crate::kernel::{Fact, Int, Op, Rejection, Ring, RingKind, Term};
use crate::syntax::ast::Call;
use crate::tactics::arithmetic::factor;
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Search};
use norms::norm_equation;

pub fn run(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    match norm_equation(prover, goal)? {
        Some(proof) => Ok(proof),
        None => class_group::run(prover, goal, call),
    }
}

/// Whether `ring` is commutative and over ℤ or ZMod(n), so that its ideals are lattices.
fn has_lattice_ideals(ring: &&Ring) -> bool {
    matches!(ring.ground().kind(), RingKind::Int | RingKind::Modular(_))
        && ring.is_commutative_ring()
}

/// `ideal = ideal(…)`, with the rows of its Hermite form that the earlier ones do not generate.
/// Gives nothing unless `ideal` is an explicit ideal of a ring over ℤ or ZMod(n).
pub fn normal_form(prover: &Prover, ideal: &Term) -> Search<Option<Fact>> {
    let Some(ring) = ideal.sort().ideal().filter(has_lattice_ideals) else { return Ok(None) };
    let read = |mut explicit: Explicit| Ok((explicit.ideal(ideal)?, explicit.order));
    let (lattice, order) = match Explicit::new(ring, prover.meter).and_then(read) {
        Err(Rejection::Witness(WitnessError::NotExplicit)) => return Ok(None),
        found => found?,
    };
    let generators = generators_beside(&order, &Int::ZERO, lattice.rows(), prover.meter)?;
    let normal =
        if generators.is_empty() { zero_ideal(ring) } else { span(prover, &generators, ring) };
    by_hermite_forms(prover, &ideal.equals(normal), &[]).map(Some)
}

/// The evaluator for ideals, and for `∣`, `unit` and `coprime` outside ℤ.
pub fn evaluate(prover: &mut Prover, goal: &Goal, term: &Term) -> Search<Option<Fact>> {
    let Some(last) = term.args().last() else { return Ok(None) };
    let Some(ring) = last.sort().ideal().filter(has_lattice_ideals) else {
        return evaluate_divisibility(prover, term, last);
    };
    let is_over_integers = ring.modulus().is_none();
    let fact = match term.op() {
        Op::Eq | Op::Subset | Op::Member | Op::Coprime | Op::IdealNorm => {
            by_hermite_forms(prover, term, &[])?
        }
        Op::Prime => decide_prime(prover, term, ring)?,
        Op::Principal => classes::decide_principal(prover, goal, term, ring)?,
        Op::Equivalent if is_over_integers => classes::decide_equivalent(prover, goal, term, ring)?,
        Op::ClassOrder if is_over_integers => classes::by_class_group(prover, goal, term, ring)?,
        _ => return Ok(None),
    };
    Ok(Some(fact))
}

/// Divisibility between elements is a statement about the ideals that they generate.
fn evaluate_divisibility(prover: &Prover, term: &Term, argument: &Term) -> Search<Option<Fact>> {
    let applies = matches!(term.op(), Op::Divides | Op::Unit | Op::Coprime)
        && argument.ring().filter(has_lattice_ideals).is_some_and(|ring| !ring.is_int());
    applies.then(|| by_hermite_forms(prover, term, &[])).transpose()
}

/// Has the kernel decide `query` by Hermite normal forms. Some queries take elements as
/// `witnesses`.
fn by_hermite_forms(prover: &Prover, query: &Term, witnesses: &[Term]) -> Proved {
    let terms = [std::slice::from_ref(query), witnesses].concat();
    prover.classical(ClassicalRule::Hermite, terms, Vec::new())
}

fn zero_ideal(ring: &Ring) -> Term {
    Term::about(Op::Span, ring)
}

fn lattice_of(prover: &Prover, ideal: &Term) -> Search<Lattice> {
    Ok(Explicit::around(ideal, prover.meter)?.ideal(ideal)?)
}

/// Proves or refutes `prime(I)`, by the characteristic of the quotient.
fn decide_prime(prover: &Prover, claim: &Term, ring: &Ring) -> Proved {
    let meter = prover.meter;
    let mut explicit = Explicit::new(ring, meter)?;
    let lattice = explicit.ideal(&claim.args()[0])?;
    if lattice.index().is_zero() {
        return decide_prime_of_infinite_index(prover, claim, ring);
    }
    let characteristic = lattice.order_of(explicit.order.one.clone(), meter)?;
    meter.spend(power_cost(&characteristic))?;
    if characteristic.is_one() {
        // The whole ring is not prime.
        return by_hermite_forms(prover, claim, &[]);
    }
    if is_probable_prime(&characteristic) {
        // The kernel decides by Berlekamp's criterion whether the quotient is a field.
        let is_prime = factor::prime(prover, &characteristic)?;
        return prover.classical(ClassicalRule::Berlekamp, vec![claim.clone()], vec![is_prime]);
    }
    // Two factors of the characteristic are outside the ideal, and their product is inside.
    let divisor = proper_divisor(&characteristic, meter)?;
    let factors = [&characteristic / &divisor, divisor].map(|n| Term::num(n, ring));
    by_hermite_forms(prover, claim, &factors)
}

/// In a domain, such an ideal is 0, which is prime. Elsewhere two zero divisors may refute the
/// claim.
fn decide_prime_of_infinite_index(prover: &Prover, claim: &Term, ring: &Ring) -> Proved {
    match &*structure(prover, ring)? {
        Structure::Domain(primitive) => {
            let is_zero = by_hermite_forms(prover, &claim.args()[0].equals(zero_ideal(ring)), &[])?;
            prover.rewrite(claim, &primitive.proves_domain(prover)?, &[is_zero])
        }
        Structure::ZeroDivisors(a, b) => by_hermite_forms(prover, claim, &[a.clone(), b.clone()])
            .map_err(|_| Failure::needs("an ideal of finite index, or the zero ideal")),
    }
}
