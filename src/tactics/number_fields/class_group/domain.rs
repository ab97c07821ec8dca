//! Whether an explicit commutative ring is a domain, or a field.
//!
//! Over ℤ or ℚ, the search factors the minimal polynomials of elements. A factorization gives two
//! zero divisors. An irreducible polynomial of full degree shows that the ring is a domain, and its
//! root is a primitive element.

use std::iter::successors;
use std::sync::Arc;

use num_traits::One;

use super::elements::{element, value_at};
use crate::algebra::fields::orders::{minimal_polynomial, present};
use crate::algebra::integers::{is_probable_prime, power_cost, proper_divisor};
use crate::algebra::polynomials::{IntPolynomial, Reducibility};
use crate::kernel::classical::exact::{Order, Vector};
use crate::kernel::classical::{ClassicalRule, Explicit, Irreducible, Presentation, coordinates};
use crate::kernel::{Fact, Int, Op, Ring, Term};
use crate::tactics::arithmetic::factor;
use crate::tactics::engine::{Failure, Proved, Prover, Rules, Search};

/// The coordinates of random candidates get a wider range once in this many tries.
const TRIES_PER_RANGE: i32 = 3;

/// Of a commutative ring with a table of numbers over ℤ or ℚ.
pub enum Structure {
    Domain(PrimitiveElement),
    /// Two elements that are not zero, and whose product is.
    ZeroDivisors(Term, Term),
}

/// An algebraic integer that generates the field, and why its polynomial is irreducible.
pub struct PrimitiveElement {
    pub root: Term,
    pub witness: Irreducible,
}

impl PrimitiveElement {
    pub fn polynomial(&self) -> IntPolynomial {
        IntPolynomial::new(self.witness.polynomial.clone())
    }

    /// `field(K)` over ℚ, and `prime(ideal(0))` over ℤ.
    pub fn proves_domain(&self, prover: &Prover) -> Proved {
        let rule = ClassicalRule::Irreducible(self.witness.clone());
        prover.classical(rule, vec![self.root.clone()], Vec::new())
    }

    /// The ring of the element, which is one over ℤ, in plain numbers.
    pub fn presented_order(&self, prover: &Prover) -> Search<(Order, Presentation)> {
        let mut explicit = Explicit::around(&self.root, prover.meter)?;
        let root = explicit.element(&self.root)?;
        let presentation = present(&explicit.order, root, self.polynomial(), prover.meter)?
            .ok_or_else(|| Failure::needs("an order of a number field"))?;
        Ok((explicit.order, presentation))
    }
}

pub fn structure(prover: &Prover, ring: &Ring) -> Search<Arc<Structure>> {
    prover.field_cache().get(ring, || {
        let mut candidates = Candidates::new(ring.dimension());
        loop {
            let x = element(prover, &candidates.draw(), ring);
            if let Some(found) = structure_shown_by(prover, x, ring.dimension())? {
                return Ok(found);
            }
        }
    })
}

/// Elements to try as primitive ones, by their coordinates.
///
/// The first is the generator that the ring was written with, which is basis element 1. A tower has
/// its next generator at a place that divides the dimension, so the sums with those come next.
/// After that they are random, and ever larger.
struct Candidates {
    dimension: usize,
    places: std::vec::IntoIter<usize>,
    random: fastrand::Rng,
    random_tries: i32,
}

impl Candidates {
    fn new(dimension: usize) -> Candidates {
        let places: Vec<usize> =
            (1..dimension.max(2)).filter(|place| dimension.is_multiple_of(*place)).collect();
        let random = fastrand::Rng::with_seed(0);
        Candidates { dimension, places: places.into_iter(), random, random_tries: 0 }
    }

    fn draw(&mut self) -> Vector {
        if let Some(place) = self.places.next() {
            return (0..self.dimension)
                .map(|i| Int::from(i32::from(i == 1 || i == place)))
                .collect();
        }
        let range = 1 + self.random_tries / TRIES_PER_RANGE;
        self.random_tries += 1;
        (0..self.dimension).map(|_| Int::from(self.random.i32(-range..=range))).collect()
    }
}

/// What the minimal polynomial of `x` shows. That is nothing if `x` generates a proper subfield.
fn structure_shown_by(prover: &Prover, x: Term, dimension: usize) -> Search<Option<Structure>> {
    let powers: Vec<Term> =
        successors(Some(x.like(1)), |power| Some(power * &x)).take(dimension + 1).collect();
    let f = minimal_polynomial(&coordinates(&powers, prover.meter)?, prover.meter)?;
    // This multiple of `x` is integral, and a root of the monic multiple of `f`.
    let lead = f.leading_coefficient();
    let root = if lead.is_one() { x } else { x.like(lead.clone()) * x };
    Ok(match f.monic_multiple().reducibility(prover.meter)? {
        Reducibility::Product(g, h) => Some(Structure::ZeroDivisors(
            value_at(prover, &g, &root)?,
            value_at(prover, &h, &root)?,
        )),
        Reducibility::Irreducible(witness) if f.degree() == dimension => {
            Some(Structure::Domain(PrimitiveElement { root, witness }))
        }
        Reducibility::Irreducible(_) => None,
    })
}

/// Proves or refutes `claim`, which is `field(ring)`.
pub fn decide_field(prover: &mut Prover, claim: &Term, ring: &Ring) -> Proved {
    let rules = prover.rules;
    if let Some(n) = ring.modulus() {
        return decide_finite_field(prover, claim, ring, n);
    }
    if !ring.has_fractions() {
        // In a ring over ℤ, 2 is no unit.
        let two = Term::num(2, ring);
        let no_unit =
            rules.classical(ClassicalRule::Hermite, vec![two.unary(Op::Unit)], Vec::new())?;
        return rules.supposing(claim, |assumed| {
            rules.modus_ponens(&no_unit, &[unit_in_field(rules, &assumed, &two)?])
        });
    }
    match &*structure(prover, ring)? {
        Structure::Domain(primitive) => primitive.proves_domain(prover),
        Structure::ZeroDivisors(a, b) => refute_field(prover, claim, ring, a, b),
    }
}

/// For a ring of characteristic `n`. If that is prime, the kernel decides by Berlekamp's criterion.
fn decide_finite_field(prover: &mut Prover, claim: &Term, ring: &Ring, n: &Int) -> Proved {
    let rules = prover.rules;
    if n.is_one() {
        // The definition asks for 1 ≠ 0.
        let contradict = |assumed| rules.convert(&Term::truth(false), &rules.unfold(&assumed)?);
        return rules.supposing(claim, contradict);
    }
    rules.meter.spend(power_cost(n))?;
    if is_probable_prime(n) {
        let is_prime = factor::prime(prover, n)?;
        return rules.classical(ClassicalRule::Berlekamp, vec![claim.clone()], vec![is_prime]);
    }
    let divisor = proper_divisor(n, rules.meter)?;
    refute_field(prover, claim, ring, &Term::num(n / &divisor, ring), &Term::num(divisor, ring))
}

/// `¬ field(ring)`, from zero divisors: an inverse of `a` would make `b` zero.
fn refute_field(prover: &mut Prover, claim: &Term, ring: &Ring, a: &Term, b: &Term) -> Proved {
    let rules = prover.rules;
    let zero = Term::num(0, ring);
    let is_unit = unit_in_field(rules, &rules.assume(claim)?, a)?;
    let falsity = prover.choosing(&rules.unfold(&is_unit)?, |_, _, has_inverse| {
        let b_is_zero = rules.linear_combination(&b.equals(&zero), [(-b, has_inverse)])?;
        rules.convert(&Term::truth(false), &b_is_zero)
    })?;
    let product_is_zero = rules.normalize(&(a * b).equals(&zero))?;
    let shown = rules.note("zero divisors", "times_table", product_is_zero)?;
    rules.after(&[shown], rules.discharge(claim, falsity)?)
}

/// `unit(x)` for a nonzero explicit `x`, from `field(K)`.
fn unit_in_field(rules: Rules, field: &Fact, x: &Term) -> Proved {
    let laws = rules.unfold(field)?;
    let inverses = rules.project(&laws.claim().args()[1], &laws)?;
    let nonzero = rules.normalize(&!x.equals(x.like(0)))?;
    rules.modus_ponens(&rules.specialize(&inverses, std::slice::from_ref(x))?, &[nonzero])
}
