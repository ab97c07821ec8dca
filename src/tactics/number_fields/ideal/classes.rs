//! Principal and equivalent ideals: by a short element if there is one, else by the class group.

use num_traits::Zero;

use super::{by_hermite_forms, lattice_of, reduced_form};
use crate::algebra::SearchError;
use crate::algebra::fields::NumberField;
use crate::algebra::fields::orders::gauss_reduced_basis;
use crate::algebra::fields::round2::outside_multiplier;
use crate::kernel::classical::exact::{Lattice, Vector};
use crate::kernel::classical::{ClassicalRule, Explicit};
use crate::kernel::{Meter, Op, Ring, Term};
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Search};
use crate::tactics::number_fields::class_group::domain::{Structure, structure};
use crate::tactics::number_fields::class_group::elements::element;
use crate::tactics::number_fields::class_group::integers::{Maximality, maximality};
use crate::tactics::number_fields::class_group::{classes, with_integers};

/// The directions in which a short generator is sought before the class group is computed.
const QUICK_DIRECTIONS: u32 = 4;

/// The directions in an order that is not maximal, where no class group can decide instead.
const PATIENT_DIRECTIONS: u32 = 300;

/// Up to this degree, a quick search for an equivalence comes before the class group.
const QUICK_EQUIVALENCE_DEGREE: usize = 3;

#[derive(Debug, thiserror::Error)]
#[error(
    "no element was found that shows it, and {0} is not a ring of integers, whose class group would decide it"
)]
struct NotFound(String);

fn not_found(prover: &Prover, ring: &Ring) -> Failure {
    Failure::because(NotFound(prover.notation().ring(ring)))
}

/// Decides `principal(I)` or `I ~ J`, or evaluates `class_order(I)`, in a ring of integers.
pub fn by_class_group(prover: &Prover, goal: &Goal, query: &Term, ring: &Ring) -> Proved {
    for ideal in query.args() {
        if lattice_of(prover, ideal)?.index().is_zero() {
            return Err(Failure::needs("an ideal that is not zero, in a ring of integers"));
        }
    }
    with_integers(prover, ring, |integers| {
        classes(prover, goal, ring, integers)?.answer(prover, query)
    })
}

/// `ring` with its embeddings. The searches for short elements need it to be an order of a number
/// field.
fn as_order(prover: &Prover, ring: &Ring) -> Search<NumberField> {
    if ring.modulus().is_none()
        && let Structure::Domain(primitive) = &*structure(prover, ring)?
    {
        let (order, presentation) = primitive.presented_order(prover)?;
        return Ok(NumberField::new(order, presentation, prover.meter)?);
    }
    Err(not_found(prover, ring))
}

/// For an order of a number field.
fn is_maximal(prover: &Prover, ring: &Ring) -> Search<bool> {
    Ok(matches!(*maximality(prover, ring)?, Maximality::Integers(_)))
}

/// Proves or refutes `principal(I)`. The cheapest methods come first.
pub fn decide_principal(prover: &Prover, goal: &Goal, claim: &Term, ring: &Ring) -> Proved {
    let meter = prover.meter;
    let ideal = &claim.args()[0];
    let mut explicit = Explicit::new(ring, meter)?;
    let lattice = explicit.ideal(ideal)?;
    let written_generators = explicit.generators(ideal)?;
    let order = &explicit.order;
    let as_term = |x: &Vector| element(prover, x, ring);
    let generates =
        |x: &Vector| order.ideal(std::slice::from_ref(x), meter).map(|own| own == lattice);
    let by_generator = |x: &Vector| {
        let equal = by_hermite_forms(prover, &ideal.equals(as_term(x).unary(Op::Span)), &[])?;
        prover.exhibit(claim, &[as_term(x)], &prover.note("generator", "ideal", equal)?)
    };

    for x in written_generators.iter().chain(lattice.rows()) {
        if generates(x)? {
            return by_generator(x);
        }
    }

    let field = as_order(prover, ring)?;
    let is_imaginary_quadratic = ring.is_order() && field.degree() == 2 && field.unit_rank() == 0;
    if is_imaginary_quadratic {
        // A generator has the least norm in the ideal, so a reduced basis decides.
        let [shortest, other] = gauss_reduced_basis(order, &lattice, meter)?;
        if generates(&shortest)? {
            return by_generator(&shortest);
        }
        return reduced_form::not_principal(prover, ideal, ring, order, &[shortest, other]);
    }

    // A generator has the cofactor 1.
    let short_generator = |directions| {
        field.find_short(&lattice, 1, directions, |x| Ok(generates(&x)?.then_some(x)), meter)
    };
    if let Some(x) = short_generator(QUICK_DIRECTIONS)? {
        return by_generator(&x);
    }
    if is_maximal(prover, ring)? {
        return by_class_group(prover, goal, claim, ring);
    }

    // A principal ideal has no multiplier outside the order.
    let denominator = lattice.modulus();
    if let Some(y) = outside_multiplier(order, denominator, lattice.rows(), meter)? {
        let terms = vec![ideal.clone(), as_term(&y), Term::int(denominator.clone())];
        let conclusions = prover.classical(ClassicalRule::Multiplier, terms, Vec::new())?;
        return prover.project(&!claim, &conclusions);
    }
    match short_generator(PATIENT_DIRECTIONS)? {
        Some(x) => by_generator(&x),
        None => Err(not_found(prover, ring)),
    }
}

/// Proves or refutes `I ~ J`, in a ring over ℤ.
pub fn decide_equivalent(prover: &Prover, goal: &Goal, claim: &Term, ring: &Ring) -> Proved {
    let i = lattice_of(prover, &claim.args()[0])?;
    let j = lattice_of(prover, &claim.args()[1])?;
    if i == j {
        return by_hermite_forms(prover, claim, &[Term::num(1, ring), Term::num(1, ring)]);
    }
    if i.index().is_zero() != j.index().is_zero() {
        // Equivalent ideals have the same rank.
        return by_hermite_forms(prover, claim, &[]);
    }
    let field = as_order(prover, ring)?;
    let by_pair = |pair: [Vector; 2]| {
        by_hermite_forms(prover, claim, &pair.map(|x| element(prover, &x, ring)))
    };
    if field.degree() <= QUICK_EQUIVALENCE_DEGREE
        && let Some(pair) = find_equivalence(&field, &i, &j, 1, prover.meter)?
    {
        return by_pair(pair);
    }
    if is_maximal(prover, ring)? {
        return by_class_group(prover, goal, claim, ring);
    }
    match find_equivalence(&field, &i, &j, PATIENT_DIRECTIONS, prover.meter)? {
        Some(pair) => by_pair(pair),
        None => Err(not_found(prover, ring)),
    }
}

/// `[a, b]` with `a * I = b * J`. If the ideals are equivalent, each `b` in `I` has such an `a` in
/// `J`, and the two have the same cofactor. So it takes short `b`, and looks for `a` in so many
/// `directions`.
fn find_equivalence(
    field: &NumberField,
    i: &Lattice,
    j: &Lattice,
    directions: u32,
    meter: &Meter,
) -> Result<Option<[Vector; 2]>, SearchError> {
    let times = |ideal, x: &Vector| field.order.product(ideal, std::slice::from_ref(x), meter);
    let find_partner = |b: Vector| {
        let b_times_j = times(j, &b)?;
        let cofactor = field.order.norm(&b, meter)? / i.index();
        let cofactor = cofactor.to_i64().map_or(0, i64::unsigned_abs);
        let pair_if_equal = |a: Vector| Ok((times(i, &a)? == b_times_j).then(|| [a, b.clone()]));
        field.find_short(j, cofactor, directions, pair_if_equal, meter)
    };
    field.find_short(i, u64::MAX, 1, find_partner, meter)
}
