//! How far down to go. `2^(n + 1)` and `fib(n + 2)` come down to `n`, unless the goal also speaks of
//! `2^(n - 1)` or `fib(n - 1)`: then they come down to that.

use indexmap::IndexMap;
use num_integer::Integer;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::Expander;
use crate::kernel::{Int, Op, Ring, Term};
use crate::normalize::Horner;
use crate::tactics::engine::Search;
use crate::tactics::engine::traverse::{replace, subterms};

/// In so many rounds of an expansion, new terms can lower the offsets.
pub const OBSERVED_ROUNDS: usize = 2;

#[derive(Clone, Default)]
pub struct Offsets {
    /// For the variable part of an argument or an upper limit, the lowest number added to it, or 0.
    floors: FxHashMap<Term, Int>,
    /// For a summand and the variable part of a lower limit, the greatest number added to it.
    ceilings: FxHashMap<(Term, Term), Int>,
    /// A variable `n` of an exponent and a number `s ≤ n`, such that `n - s` serves as the variable.
    shifts: IndexMap<Term, Int>,
}

impl Expander<'_, '_> {
    /// An integer as its part with variables, in normal form, and its constant term.
    pub(super) fn separate(&mut self, term: &Term) -> Search<(Term, Int)> {
        let monomials = self.normalizer.polynomial(term)?.monomials();
        let (constant, rest): (Vec<_>, Vec<_>) =
            monomials.into_iter().partition(|(powers, _)| powers.is_empty());
        let variable =
            self.normalizer.spell_polynomial(&Horner::from_monomials(rest), &Ring::int());
        Ok((variable, constant.first().map_or(Int::ZERO, |(_, c)| c.to_integer())))
    }

    /// Takes note of the exponents, arguments and limits in `claims`.
    pub fn observe<'t>(&mut self, claims: impl Iterator<Item = &'t Term>) -> Search<()> {
        for part in subterms(claims.filter(|claim| claim.has_recursion())) {
            match part.view() {
                (Op::Power, [_, exponent]) => self.observe_exponent(exponent)?,
                (Op::Apply, [function, .., last]) if matches!(function.op(), Op::Recursion(_)) => {
                    self.lower_floor(last)?
                }
                (Op::Sum | Op::Product, [first, last, function]) => {
                    self.lower_floor(last)?;
                    let (variable, constant) = self.separate(first)?;
                    let key = (self.normalizer.with_normal_arguments(function)?, variable);
                    let ceiling = self.offsets.ceilings.entry(key).or_insert(constant.clone());
                    if constant > *ceiling {
                        *ceiling = constant;
                        self.memory.settled.clear();
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn lower_floor(&mut self, term: &Term) -> Search<()> {
        let (variable, constant) = self.separate(term)?;
        let floor = self.offsets.floors.entry(variable).or_default();
        if constant < *floor {
            *floor = constant;
            self.memory.settled.clear();
        }
        Ok(())
    }

    /// For `2*n - 3`, the variable `n - 2` makes all coefficients positive.
    fn observe_exponent(&mut self, exponent: &Term) -> Search<()> {
        let terms = self.shifted_terms(exponent)?;
        let Some((deficit, _)) =
            terms.last().filter(|(c, monomial)| monomial.is_none() && c.is_negative())
        else {
            return Ok(());
        };
        for (powers, c) in self.normalizer.polynomial(exponent)?.monomials() {
            let [(atom, 1)] = powers[..] else { continue };
            let n = self.normalizer.atoms()[atom as usize].clone();
            if !n.is_var() || !c.is_positive() {
                continue;
            }
            let shift = self.offsets.shifts.get(&n).cloned().unwrap_or_default()
                - deficit.div_floor(c.numer());
            if self.inequality(Term::int(shift.clone()).at_most(&n))?.is_some() {
                self.offsets.shifts.insert(n, shift);
                self.memory.settled.clear();
                break;
            }
        }
        Ok(())
    }

    /// The terms of an exponent as a polynomial in the shifted variables: each coefficient and its
    /// monomial. The constant term, which has none, comes last.
    pub(super) fn shifted_terms(&mut self, exponent: &Term) -> Search<Vec<(Int, Option<Term>)>> {
        let moved = |op: Op, shifts: &IndexMap<Term, Int>| {
            Vec::from_iter(
                shifts.iter().map(|(n, s)| (n.clone(), n.binary(op.clone(), Term::int(s.clone())))),
            )
        };
        let (up, down) =
            (moved(Op::Add, &self.offsets.shifts), moved(Op::Sub, &self.offsets.shifts));
        let mut terms = Vec::new();
        for (powers, c) in self.normalizer.polynomial(&replace(exponent, up))?.monomials() {
            let monomial = (!powers.is_empty()).then(|| {
                let alone = Horner::from_monomials([(powers, Int::ONE.into())]);
                replace(&self.normalizer.spell_polynomial(&alone, &Ring::int()), down.clone())
            });
            terms.push((c.to_integer(), monomial));
        }
        terms.sort_by_key(|(c, monomial)| (monomial.is_none(), c.is_negative()));
        Ok(terms)
    }

    /// Whether `term` has a variable, and is at least `steps` above the lowest term of its kind.
    pub(super) fn is_above_floor(&mut self, term: &Term, steps: usize) -> Search<bool> {
        let (variable, constant) = self.separate(term)?;
        let floor = self.offsets.floors.get(&variable).cloned().unwrap_or_else(Int::zero);
        Ok(!variable.is_zero() && constant - Int::from(steps) >= floor)
    }

    /// Whether another range with this summand starts above `first` by a constant.
    pub(super) fn is_below_ceiling(&mut self, first: &Term, function: &Term) -> Search<bool> {
        let (variable, constant) = self.separate(first)?;
        let key = (self.normalizer.with_normal_arguments(function)?, variable);
        Ok(self.offsets.ceilings.get(&key).is_some_and(|ceiling| constant < *ceiling))
    }
}
