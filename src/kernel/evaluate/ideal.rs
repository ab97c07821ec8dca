//! The normal form of an ideal: a sum of products of a principal ideal and unknown ideals.

use std::collections::BTreeSet;

use num_traits::{One, Signed};

use super::polynomial::{Monomial, multiply_monomials, spilled_bytes};
use super::value::Value;
use super::{Evaluator, NODE_COST, Outcome};
use crate::kernel::{Held, Int, Op, Rat, Ring, Term};

/// `ideal(value)` times a product of atoms.
type Part = (Value, Monomial, Held);

pub type Generators = BTreeSet<Part>;

fn part(value: Value, atoms: Monomial) -> Part {
    let held = Held::bytes(spilled_bytes(&atoms));
    (value, atoms, held)
}

fn divides(a: &Monomial, b: &Monomial) -> bool {
    a.iter()
        .all(|(atom, exponent)| b.iter().any(|(other, power)| atom == other && exponent <= power))
}

impl Evaluator<'_> {
    pub(super) fn ideal(&mut self, term: &Term, ring: &Ring) -> Outcome<Generators> {
        self.meter.spend(NODE_COST)?;
        let one = self.number(Rat::one(), ring)?;
        let unknown = |atom: usize| part(one, Monomial::from_slice(&[(atom as u32, 1)]));
        let parts = match term.view() {
            (Op::Span, generators) => generators
                .iter()
                .map(|g| Ok(part(self.value(g)?, Monomial::new())))
                .collect::<Outcome<_>>()?,
            (Op::Add, [i, j]) => {
                self.ideal(i, ring)?.into_iter().chain(self.ideal(j, ring)?).collect()
            }
            (Op::Mul, [i, j]) => {
                let (i, j) = (self.ideal(i, ring)?, self.ideal(j, ring)?);
                return self.ideal_product(&i, &j, ring);
            }
            (Op::Pow(exponent), [i]) => return self.ideal_power(i, exponent, ring),
            (Op::Power, [i, exponent]) => match self.integer(exponent)? {
                Some(exponent) if !exponent.is_negative() => {
                    return self.ideal_power(i, &exponent, ring);
                }
                _ => vec![unknown(self.opaque(term)?)],
            },
            _ => vec![unknown(self.opaque(term)?)],
        };
        self.tidy(parts, ring)
    }

    fn ideal_power(&mut self, i: &Term, exponent: &Int, ring: &Ring) -> Outcome<Generators> {
        let (i, one) = (self.ideal(i, ring)?, self.number(Rat::one(), ring)?);
        let mut power = self.tidy(vec![part(one, Monomial::new())], ring)?;
        let mut reached = Int::ZERO;
        while reached < *exponent {
            power = self.ideal_product(&power, &i, ring)?;
            reached += Int::ONE;
        }
        Ok(power)
    }

    fn ideal_product(
        &mut self,
        i: &Generators,
        j: &Generators,
        ring: &Ring,
    ) -> Outcome<Generators> {
        let mut parts = Vec::new();
        for ((x, a, _), (y, b, _)) in
            i.iter().flat_map(|left| j.iter().map(move |right| (left, right)))
        {
            parts.push(part(self.multiply(x, y, ring)?, multiply_monomials(a, b)?));
        }
        self.tidy(parts, ring)
    }

    /// Drops zeros and signs, and each part that another plainly contains: `I*J + I` is `I`.
    fn tidy(&mut self, parts: Vec<Part>, ring: &Ring) -> Outcome<Generators> {
        self.meter.spend(NODE_COST + 10 * (parts.len() as u64).saturating_pow(2))?;
        let one = self.number(Rat::one(), ring)?.up_to_sign(ring);
        let all: Generators = parts
            .into_iter()
            .filter(|(x, ..)| !x.is_zero())
            .map(|(x, a, held)| (x.up_to_sign(ring), a, held))
            .collect();
        let absorbed = |part: &Part| {
            all.iter().any(|other| {
                other != part && (other.0 == one || other.0 == part.0) && divides(&other.1, &part.1)
            })
        };
        Ok(all.iter().filter(|part| !absorbed(part)).cloned().collect())
    }
}
