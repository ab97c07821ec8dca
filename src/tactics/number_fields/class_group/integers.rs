//! The ring of integers of a field, and whether an order is one.
//!
//! Round 2 finds it. The kernel checks it by the criterion of Pohst and Zassenhaus, for which it is
//! given the radical of each prime whose square divides the discriminant.
//!
//! The library proves the same of a quadratic order, from its discriminant. That assumes less, but
//! reading the library takes several times as long as a whole class group. So it is used where
//! `maximal(O)` is the claim, and where a hypothesis shows that the library has been at work.

use std::sync::Arc;

use num_integer::Integer;

use super::domain::{PrimitiveElement, Structure, structure};
use super::elements::{element, span, value_at};
use crate::algebra::fields::round2::{outside_multiplier, radical, ring_of_integers};
use crate::algebra::integers::factor;
use crate::algebra::matrices::{content, divided};
use crate::algebra::polynomials::IntPolynomial;
use crate::kernel::classical::exact::{Order, Vector};
use crate::kernel::classical::{ClassicalRule, Presentation, minkowski_bound};
use crate::kernel::{Entry, Fact, Int, Op, Ring, Term, TimesTable};
use crate::tactics::arithmetic::factor::{prime, squarefree};
use crate::tactics::engine::{Proved, Prover, Quadratic, Search};

pub enum Maximality {
    Integers(Integers),
    /// The fraction `numerator / prime` is integral and not in the order, so `refutation` claims
    /// `¬ maximal(O)`.
    NotMaximal {
        numerator: Term,
        prime: Int,
        refutation: Fact,
    },
    /// These are zero divisors.
    NoDomain(Term, Term),
}

/// The ring of integers of a field, or an order that is one.
#[derive(Clone)]
pub struct Integers {
    pub ring: Ring,
    pub order: Order,
    pub presentation: Presentation,
    /// The root of the presentation, in the ring that was asked about.
    pub root: Term,
    /// It claims `maximal(O)`, as a line of the trace.
    pub maximal: Fact,
    /// The product of the primes that divide the discriminant once, and that it is squarefree.
    simple_part: (Int, Fact),
}

impl Integers {
    /// The same ring. If it is quadratic, `maximal(O)` is proved from the library.
    pub fn by_library(&self, prover: &Prover) -> Search<Integers> {
        let Some(ring) = Quadratic::of(&self.ring) else { return Ok(self.clone()) };
        let discriminant = self.order.discriminant(prover.meter)?;
        let maximal = if discriminant.is_odd() {
            let known = [self.squarefree(prover, &discriminant)?];
            ring.theorem(prover, "maximal_of_odd_disc", &[], &known)?
        } else {
            let d = discriminant / 4;
            let known = [self.squarefree(prover, &d)?];
            ring.theorem(prover, "maximal_of_even_disc", &[Term::int(d)], &known)?
        };
        let maximal = prover.note("ring of integers", "a fundamental discriminant", maximal)?;
        Ok(Integers { maximal, ..self.clone() })
    }

    /// `squarefree(d)`, where `d` is ±1 or ±2 times the simple part of the discriminant. Its primes
    /// are not proved a second time.
    fn squarefree(&self, prover: &Prover, d: &Int) -> Proved {
        let claim = |n: &Int| Term::int(n.clone()).unary(Op::Squarefree);
        prover.normalize(&claim(d)).or_else(|_| {
            let (part, is_squarefree) = &self.simple_part;
            let factors = [part.clone(), d / part].map(Term::int);
            let known = std::slice::from_ref(is_squarefree);
            let product = prover.theorem_at("squarefree_mul", &factors, known)?;
            let value =
                prover.normalize(&product.claim().args()[0].equals(Term::int(d.clone())))?;
            prover.rewrite(&claim(d), &product, &[value])
        })
    }

    /// The basis of the ring of integers, as elements of the field.
    pub fn basis(&self, prover: &Prover) -> Search<Vec<Term>> {
        let Presentation { numerators, denominator, .. } = &self.presentation;
        let in_lowest_terms = |numerator: &Vector| {
            let common = content(numerator.iter().chain([denominator]));
            let polynomial = IntPolynomial::new(divided(numerator, &common));
            let value = value_at(prover, &polynomial, &self.root)?;
            if *denominator == common {
                return Ok(value);
            }
            Ok(value.binary(Op::Div, value.like(denominator / &common)))
        };
        numerators.iter().map(in_lowest_terms).collect()
    }

    pub fn minkowski_bound(&self, prover: &Prover) -> Search<Int> {
        let complex_places = self.presentation.complex_places(prover.meter)? as u32;
        let discriminant = self.order.discriminant(prover.meter)?;
        Ok(minkowski_bound(self.order.rank() as u32, complex_places, &discriminant))
    }
}

/// For a ring over ℚ, its ring of integers. For one over ℤ, whether it is that.
pub fn maximality(prover: &Prover, given: &Ring) -> Search<Arc<Maximality>> {
    prover.field_cache().get(given, || match &*structure(prover, given)? {
        Structure::Domain(primitive) => maximality_of_domain(prover, given, primitive),
        Structure::ZeroDivisors(a, b) => Ok(Maximality::NoDomain(a.clone(), b.clone())),
    })
}

fn maximality_of_domain(
    prover: &Prover,
    given: &Ring,
    primitive: &PrimitiveElement,
) -> Search<Maximality> {
    let meter = prover.meter;
    let is_field = given.has_fractions();
    let (order, presentation) = if is_field {
        ring_of_integers(&primitive.polynomial(), meter)?
    } else {
        primitive.presented_order(prover)?
    };
    let ring = if is_field { ring_of(&order)? } else { given.clone() };

    // The primes that divide the discriminant more than once, each with its radical, and the
    // others.
    let mut repeated_primes = Vec::new();
    let mut radicals = Vec::new();
    let mut simple_primes = Vec::new();
    for (p, exponent) in factor(&order.discriminant(meter)?, meter)? {
        if exponent == 1 {
            simple_primes.push(p);
            continue;
        }
        let radical = radical(&order, &p, meter)?;
        // What Round 2 has found needs no second test.
        if !is_field && let Some(y) = outside_multiplier(&order, &p, &radical, meter)? {
            return not_maximal(prover, &ring, p, &radical, &y);
        }
        repeated_primes.push(p);
        radicals.push(radical);
    }

    let root_in_order = element(prover, &presentation.root, &ring);
    let in_order = PrimitiveElement { root: root_in_order, witness: primitive.witness.clone() };
    let product: Int = simple_primes.iter().product();
    let is_squarefree = squarefree(prover, &product, simple_primes.iter())?;
    let mut premises = vec![in_order.proves_domain(prover)?, is_squarefree.clone()];
    for p in &repeated_primes {
        premises.push(prime(prover, p)?);
    }
    let maximal =
        prover.classical(ClassicalRule::Maximal(radicals), vec![Term::num(0, &ring)], premises)?;
    let maximal = prover.note("ring of integers", "maximal at every prime", maximal)?;
    let root = primitive.root.clone();
    let simple_part = (product, is_squarefree);
    Ok(Maximality::Integers(Integers { ring, order, presentation, root, maximal, simple_part }))
}

/// `y / p` is not in `ring`, but multiplies the radical of `p` into itself.
fn not_maximal(
    prover: &Prover,
    ring: &Ring,
    p: Int,
    radical: &[Vector],
    y: &[Int],
) -> Search<Maximality> {
    let ideal = span(prover, radical, ring) + Term::num(p.clone(), ring).unary(Op::Span);
    let numerator = element(prover, y, ring);
    let terms = vec![ideal, numerator.clone(), Term::int(p.clone())];
    let conclusions = prover.classical(ClassicalRule::Multiplier, terms, Vec::new())?;
    let refutation = prover.project(&!Term::about(Op::Maximal, ring), &conclusions)?;
    Ok(Maximality::NotMaximal { numerator, prime: p, refutation })
}

/// The ring over ℤ with the times table of `order`.
fn ring_of(order: &Order) -> Search<Ring> {
    let rank = order.rank();
    if rank == 1 {
        return Ok(Ring::int());
    }
    let mut entries = Vec::new();
    for left in 0..rank {
        for right in 0..rank {
            for (result, coefficient) in order.cell(left, right) {
                let coefficient = Term::int(coefficient.clone());
                entries.push(Entry { left, right, result: *result, coefficient });
            }
        }
    }
    let one = Some(order.one.iter().cloned().map(Term::int).collect());
    Ok(Ring::from_table(TimesTable { base: Ring::int(), rank, one, entries })?)
}

/// Proves or refutes `claim`, which is `maximal(ring)`.
pub fn decide_maximal(prover: &mut Prover, claim: &Term, ring: &Ring) -> Proved {
    match &*maximality(prover, ring)? {
        // The fact under the line of the trace, since the caller writes its own line.
        Maximality::Integers(integers) => {
            Ok(integers.by_library(prover)?.maximal.premises()[0].clone())
        }
        Maximality::NotMaximal { refutation, .. } => Ok(refutation.clone()),
        Maximality::NoDomain(a, b) => {
            let no_zero_divisors = prover.no_zero_divisors(ring, prover.assume(claim)?)?;
            let instance = prover.specialize(&no_zero_divisors, &[a.clone(), b.clone()])?;
            prover.discharge(claim, prover.convert(&Term::truth(false), &instance)?)
        }
    }
}
