//! Equations between the atoms that an expansion leaves, as `x^k * x^(-k) = 1` for a unit.

use num_traits::{One, Signed};

use super::Expander;
use super::exponents::spell_terms;
use super::linearity::{image_of, is_multiplicative};
use crate::kernel::{Fact, Op, Term};
use crate::tactics::engine::traverse::{Terms, is_closed};
use crate::tactics::engine::{Search, Sides};

/// With more powers than this, their pairs are too many.
const MOST_POWERS: usize = 12;

impl Expander<'_, '_> {
    /// The relations between the powers among `parts`.
    pub fn relations(&mut self, parts: &Terms) -> Search<Vec<Fact>> {
        let is_atom =
            |part: &&Term| *part.op() == Op::Power && !part.right().variables().is_empty();
        let powers: Vec<&Term> = parts.iter().filter(is_atom).take(MOST_POWERS).collect();
        let mut found = Vec::new();
        for (at, power) in powers.iter().enumerate() {
            let (x, e) = (power.left(), power.right());
            let mut tries = vec![self.with_complement(x, e), self.commuting(x, e, &Term::int(1))];
            for (y, f) in powers[..=at].iter().map(|other| (other.left(), other.right())) {
                if self.normalizer.difference(e, f)?.is_zero() {
                    tries.push(self.with_partner(x, y, e));
                } else if x == y {
                    tries.push(self.commuting(x, e, f));
                }
            }
            let mut maps = Vec::new();
            for image in parts
                .iter()
                .filter(|part| is_multiplicative(part.op()) && part.left().sort() == x.sort())
            {
                if !maps.contains(&image.op()) {
                    maps.push(image.op());
                    tries.push(self.map_pow(|y| image_of(image, y), x, e));
                }
            }
            for relation in tries {
                found.extend(self.unless_refused(relation)?);
            }
        }
        Ok(found)
    }

    /// `x^m = x^(m - n) * x^n`, where `e` is `m - n` and so could not be split.
    fn with_complement(&mut self, x: &Term, e: &Term) -> Search<Option<Fact>> {
        let mut negative = self.shifted_terms(e)?;
        negative.retain(|(c, _)| c.is_negative());
        negative.iter_mut().for_each(|(c, _)| *c = c.abs());
        if negative.is_empty() {
            return Ok(None);
        }
        let complement = spell_terms(&negative);
        let Some(law) = self.pow_add(x, e, &complement)? else { return Ok(None) };
        let whole = x.power(self.normalizer.normal(&(e + complement))?);
        self.line("add the exponents", &whole, law.right().clone(), &law)
    }

    /// `r^e = x^e * y^e`, where the explicit `x` and `y` multiply to a number `r` that does not split
    /// into them again: they are conjugates, or inverses, or both -1.
    fn with_partner(&mut self, x: &Term, y: &Term, e: &Term) -> Search<Option<Fact>> {
        let Some((own, other)) = x.ring().zip(y.ring()) else { return Ok(None) };
        // The power of an integer has moved to ℤ.
        let ring = if own.is_int() { other } else { own };
        if !(ring.is_commutative_ring() && other.maps_into(ring) && is_closed(x) && is_closed(y)) {
            return Ok(None);
        }
        let (x, y) = (&x.cast(ring), &y.cast(ring));
        let Some(product) = self.as_number(&(x * y))? else { return Ok(None) };
        if !product.is_one() && (self.as_number(x)?.is_some() || self.as_number(y)?.is_some()) {
            return Ok(None);
        }
        let Some(law) = self.mul_pow(x, y, e)? else { return Ok(None) };
        self.line(
            "multiply the bases",
            &Term::fraction(&product, ring).power(e),
            law.right().clone(),
            &law,
        )
    }

    /// `x^a * x^b = x^b * x^a`, in a ring that is associative and not commutative.
    fn commuting(&mut self, x: &Term, a: &Term, b: &Term) -> Search<Option<Fact>> {
        if x.ring().is_none_or(|ring| ring.is_commutative_ring() || !ring.is_associative()) {
            return Ok(None);
        }
        let Some((one, other)) = self.pow_add(x, a, b)?.zip(self.pow_add(x, b, a)?) else {
            return Ok(None);
        };
        let claim = one.right().equals(other.right());
        let law =
            self.prover.linear_combination(&claim, [(x.like(-1), one), (x.like(1), other)])?;
        self.prover.note("", "powers of one element commute", law).map(Some)
    }
}
