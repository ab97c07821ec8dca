//! Splitting a base, until it is a prime number or has no factors to be seen.

use num_traits::{One, Signed, Zero};

use super::Expander;
use super::exponents::power;
use crate::algebra::integers::factor;
use crate::kernel::{Fact, Int, Op, Rat, Ring, Term};
use crate::tactics::engine::matcher::lower;
use crate::tactics::engine::{Search, Sides};

/// The work for factoring one base. A number that takes more is left whole.
const FACTORING_SHARE: u64 = 5_000_000;

impl Expander<'_, '_> {
    /// The value of the element `x`, if it is a rational multiple of 1.
    pub(super) fn as_number(&mut self, x: &Term) -> Search<Option<Rat>> {
        let Some(ring) = x.ring() else { return Ok(None) };
        let form = self.normalizer.form(x)?;
        let Some(first) = form.0[0].as_constant() else { return Ok(None) };
        Ok((self.normalizer.number(first.clone(), ring)? == form).then_some(first))
    }

    /// One step for `term`, which is `x^e` with an exponent that splits no further.
    pub(super) fn split_base(&mut self, term: &Term, x: &Term, e: &Term) -> Search<Option<Fact>> {
        if let Some((number, ring)) = self.as_number(x)?.zip(x.ring()) {
            return self.split_number(term, &number, ring, e);
        }
        match x.view() {
            (Op::Mul, [a, b]) => self.split_product(term, a, b, e),
            (Op::Neg, [a]) => self.split_product(term, &a.like(-1), a, e),
            (Op::Div, [a, b]) if *a != a.like(1) => {
                self.split_product(term, a, &a.like(1).binary(Op::Div, b), e)
            }
            (Op::Pow(times), [a]) => self.join_exponents(term, a, &Term::int(times.clone()), e),
            (Op::Power, [a, inner]) => self.join_exponents(term, a, inner, e),
            (Op::Cast, [a]) => match x.ring() {
                Some(ring) => self.pull_out(term, |y| y.cast(ring), a, e),
                None => Ok(None),
            },
            (Op::Span, [generator]) => self.pull_out(term, |y| y.unary(Op::Span), generator, e),
            _ => Ok(None),
        }
    }

    fn split_product(&mut self, term: &Term, a: &Term, b: &Term, e: &Term) -> Search<Option<Fact>> {
        let law = match a.ring().filter(|ring| !ring.is_commutative_ring()).and_then(Ring::table) {
            None => self.mul_pow(a, b, e)?,
            // Only a scalar is known to commute with the other factor.
            Some(table) => match (lower(a, &table.base), lower(b, &table.base)) {
                (Some(scalar), _) => self.scalar_pow(&scalar, b, e)?,
                (_, Some(scalar)) => self.scalar_pow(&scalar, a, e)?,
                _ => None,
            },
        };
        let Some(law) = law else { return Ok(None) };
        self.line("split the base", term, law.right().clone(), &law)
    }

    /// `(x^inner)^outer = x^(inner * outer)`.
    fn join_exponents(
        &mut self,
        term: &Term,
        x: &Term,
        inner: &Term,
        outer: &Term,
    ) -> Search<Option<Fact>> {
        let Some(law) = self.pow_mul(x, inner, outer)? else { return Ok(None) };
        self.line("power of a power", term, power(x, &(inner * outer)), &law)
    }

    /// `map(x)^e = map(x^e)`: a power is taken in the smallest ring that has its base.
    fn pull_out(
        &mut self,
        term: &Term,
        map: impl Fn(&Term) -> Term,
        x: &Term,
        e: &Term,
    ) -> Search<Option<Fact>> {
        let Some(law) = self.map_pow(map, x, e)? else { return Ok(None) };
        self.line("power of an image", term, law.right().clone(), &law)
    }

    fn split_number(
        &mut self,
        term: &Term,
        number: &Rat,
        ring: &Ring,
        e: &Term,
    ) -> Search<Option<Fact>> {
        let spelled = |number: &Rat| Term::fraction(number, ring);
        if number.is_one() {
            let Some(law) = self.one_pow(&spelled(number), e)? else { return Ok(None) };
            return self.line("power of 1", term, spelled(number), &law);
        }
        if number.is_zero() {
            let Some(positive) = self.inequality(Term::int(0).below(e))? else { return Ok(None) };
            let rules = self.prover.rules;
            let case = &rules.conjuncts(&rules.definition(&spelled(number).power(e))?)?[1];
            return self.line(
                "power of 0",
                term,
                spelled(number),
                &rules.modus_ponens(case, &[positive])?,
            );
        }
        // A residue has no factors of its own.
        if ring.modulus().is_some() {
            return Ok(None);
        }
        if !ring.is_int() && number.is_integer() && self.nonnegative(e)?.is_some() {
            return self.pull_out(term, |y| y.cast(ring), &Term::int(number.to_integer()), e);
        }
        match self.proper_factor(number) {
            Some(factor) => {
                self.split_product(term, &spelled(&factor), &spelled(&(number / &factor)), e)
            }
            None => Ok(None),
        }
    }

    /// A factor of `number` other than itself: -1, its numerator, a power of a prime, or the inverse of one.
    fn proper_factor(&self, number: &Rat) -> Option<Rat> {
        let meter = self.prover.rules.meter;
        let prime_power_in = |n: &Int| {
            let factors = meter.share(FACTORING_SHARE, || factor(n, meter)).ok()?;
            let (p, exponent) = factors.first()?;
            // The power of one prime is split near its middle, so that it takes few steps.
            Some(Rat::from(p.pow(if factors.len() > 1 { *exponent } else { exponent.div_ceil(2) })))
        };
        let factor = match (number.is_negative(), number.numer().is_one()) {
            (true, _) => -Rat::one(),
            (false, true) => prime_power_in(number.denom())?.recip(),
            (false, false) if !number.is_integer() => number.numer().clone().into(),
            (false, false) => prime_power_in(number.numer())?,
        };
        (factor != *number).then_some(factor)
    }
}
