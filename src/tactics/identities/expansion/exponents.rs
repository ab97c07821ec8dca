//! Splitting an exponent, until it is one monomial with the coefficient ±1.

use num_traits::{One, Signed};

use super::{Depth, Expander};
use crate::kernel::{Fact, Int, Op, Ring, Term};
use crate::tactics::engine::traverse::is_closed;
use crate::tactics::engine::{Search, Sides};
use crate::tactics::identities::inverse;

/// A larger multiple stays in the exponent, since the power of an atom would be too long to expand.
const MOST_MULTIPLE_BITS: u64 = 12;

/// `c * monomial`, or the constant `c`.
pub fn spell_term((c, monomial): &(Int, Option<Term>)) -> Term {
    match monomial {
        Some(monomial) if c.is_one() => monomial.clone(),
        Some(monomial) if (-c).is_one() => -monomial,
        Some(monomial) => Term::int(c.clone()) * monomial,
        None => Term::int(c.clone()),
    }
}

pub fn spell_terms(terms: &[(Int, Option<Term>)]) -> Term {
    let add = |sum: Term, (c, monomial): &(Int, Option<Term>)| {
        sum.binary(
            if c.is_negative() { Op::Sub } else { Op::Add },
            spell_term(&(c.abs(), monomial.clone())),
        )
    };
    terms
        .split_first()
        .map_or(Term::int(0), |(first, rest)| rest.iter().fold(spell_term(first), add))
}

/// `x^exponent`, as an author would write it.
pub fn power(x: &Term, exponent: &Term) -> Term {
    match exponent.as_num() {
        Some(n) if n.is_one() => x.clone(),
        Some(n) if !n.is_negative() => x.pow(n.clone()),
        _ => x.power(exponent),
    }
}

impl Expander<'_, '_> {
    /// One step for `term`, which is `x^exponent`.
    pub(super) fn split_power(
        &mut self,
        term: &Term,
        x: &Term,
        exponent: &Term,
    ) -> Search<Option<Fact>> {
        let terms = self.shifted_terms(exponent)?;
        let is_associative = x.ring().is_none_or(Ring::is_associative);
        let (first, rest) = match &terms[..] {
            [] => return Ok(None),
            [(c, None)] => return self.negative_power(term, x, c),
            [.., (c, None)] if !is_associative && c.is_positive() => {
                (self.normalizer.normal(&(exponent - Term::int(1)))?, Term::int(1))
            }
            _ if !is_associative => return Ok(None),
            [variable @ .., constant @ (_, None)] => (spell_terms(variable), spell_term(constant)),
            [(c, Some(monomial))] => return self.split_multiple(term, x, c, monomial),
            _ if self.depth == Depth::Linear => return Ok(None),
            [first, rest @ ..] => (spell_term(first), spell_terms(rest)),
        };
        let Some(law) = self.pow_add(x, &first, &rest)? else { return Ok(None) };
        self.line("split the exponent", term, power(x, &first) * power(x, &rest), &law)
    }

    /// One step for `term`, which is `x^(c * monomial)`.
    fn split_multiple(
        &mut self,
        term: &Term,
        x: &Term,
        c: &Int,
        monomial: &Term,
    ) -> Search<Option<Fact>> {
        let exponent = spell_term(&(c.signum(), Some(monomial.clone())));
        if c.abs().is_one() {
            return if self.depth == Depth::Full {
                self.split_base(term, x, &exponent)
            } else {
                Ok(None)
            };
        }
        if c.bits() > MOST_MULTIPLE_BITS {
            return Ok(None);
        }
        if let Some(simpler) = self.simpler_power(x, &c.abs())? {
            return self.through_simpler(term, x, &c.abs(), &exponent, &simpler);
        }
        if self.depth == Depth::Linear {
            return Ok(None);
        }
        let Some(law) = self.pow_mul(x, &exponent, &Term::int(c.abs()))? else { return Ok(None) };
        self.line("multiple in the exponent", term, x.power(exponent).pow(c.abs()), &law)
    }

    /// One step for `term`, which is `inner^times`, if that has a simpler base: `((-1)^n)^2` is `1^n`.
    pub(super) fn collapse_power(
        &mut self,
        term: &Term,
        inner: &Term,
        times: &Int,
    ) -> Search<Option<Fact>> {
        let Some((x, exponent)) = inner.sides(Op::Power) else { return Ok(None) };
        if times.bits() > MOST_MULTIPLE_BITS || times.bits() < 2 {
            return Ok(None);
        }
        let Some(simpler) = self.simpler_power(x, times)? else { return Ok(None) };
        let Some(joined) = self.pow_mul(x, exponent, &Term::int(times.clone()))? else {
            return Ok(None);
        };
        let Some(split) = self.through_simpler(joined.left(), x, times, exponent, &simpler)? else {
            return Ok(None);
        };
        let law = self.prover.rewrite(&joined.right().equals(split.right()), &split, &[joined])?;
        self.line("multiple in the exponent", term, split.right().clone(), &law)
    }

    /// `term = y^exponent`, where `term` is `x^(times * exponent)` and `simpler` says `x^times = y`.
    fn through_simpler(
        &mut self,
        term: &Term,
        x: &Term,
        times: &Int,
        exponent: &Term,
        simpler: &Fact,
    ) -> Search<Option<Fact>> {
        let Some(law) = self.pow_mul(x, &Term::int(times.clone()), exponent)? else {
            return Ok(None);
        };
        let rules = self.prover.rules;
        let law = rules.convert(&term.equals(simpler.left().power(exponent)), &law)?;
        let value = simpler.right().power(exponent);
        let law = rules.rewrite(&term.equals(&value), &law, std::slice::from_ref(simpler))?;
        self.line("multiple in the exponent", term, value, &law)
    }

    /// `x^times = y`, if `x` is explicit and `y` makes a better base: as `√2` squares to a number,
    /// and a prime ideal has a principal power.
    fn simpler_power(&mut self, x: &Term, times: &Int) -> Search<Option<Fact>> {
        let power = x.pow(times.clone());
        if !is_closed(x) {
            return Ok(None);
        }
        let Some(ring) = x.ring() else {
            let is_principal = |ideal: &Term| matches!(ideal.view(), (Op::Span, [_]));
            let normal = (self.prover.toolbox.ideal_normal_form)(self.prover, &power)?;
            return Ok(normal.filter(|normal| is_principal(normal.right()) && !is_principal(x)));
        };
        let is_better = match (self.as_number(x)?, self.as_number(&power)?) {
            _ if self.depth == Depth::Linear || ring.modulus().is_some() => true,
            (Some(number), _) => number.abs().is_one(),
            (None, power) => power.is_some(),
        };
        let normal = self.normalizer.normal(&power)?;
        is_better.then(|| self.prover.normalize(&power.equals(normal))).transpose()
    }

    /// `term = y^(-c)` for the inverse `y` of an explicit `x`, where `term` is `x^c`. Normalization
    /// itself inverts only numbers.
    fn negative_power(&mut self, term: &Term, x: &Term, c: &Int) -> Search<Option<Fact>> {
        let is_algebraic = is_closed(x) && x.ring().is_some_and(|ring| ring.table().is_some());
        if !c.is_negative() || !is_algebraic || self.as_number(x)?.is_some() {
            return Ok(None);
        }
        let Some(inverse) = inverse::inverse(self.prover, &x.like(1).binary(Op::Div, x))? else {
            return Ok(None);
        };
        let rules = self.prover.rules;
        let size = Term::int(-c);
        let in_inverse = rules.normalize(&term.equals(power(inverse.left(), &size)))?;
        let law = rules.replace_in(&in_inverse, &[inverse])?;
        self.line("inverse", term, law.right().clone(), &law)
    }
}
