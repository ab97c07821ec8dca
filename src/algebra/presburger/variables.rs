//! Integer variables, some of which stand for a quotient `⌊t / c⌋` of a form in earlier ones.

use std::collections::BTreeSet;

use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use super::Formula;
use crate::algebra::inequalities::Linear;
use crate::kernel::{Int, Rat};

/// The work for passing one variable.
const VARIABLE_COST: u64 = 100;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Quotient {
    pub dividend: Linear,
    /// At least 2.
    pub divisor: Int,
}

#[derive(Default)]
pub struct Variables {
    /// What each variable stands for, unless it is free.
    quotients: Vec<Option<Quotient>>,
    numbers: FxHashMap<Quotient, usize>,
}

/// `form` with coprime coefficients and its constant rounded down. For integers, it is at least 0
/// just when `form` is.
pub fn tightened(form: &Linear) -> Linear {
    let factor = form.primitive_factor();
    let mut primitive = if factor.is_one() { form.clone() } else { form.times(&factor) };
    primitive.constant = primitive.constant.floor();
    primitive
}

impl Variables {
    pub fn fresh(&mut self) -> usize {
        self.quotients.push(None);
        self.quotients.len() - 1
    }

    pub fn quotient(&self, variable: usize) -> Option<&Quotient> {
        self.quotients[variable].as_ref()
    }

    /// `⌊dividend / divisor⌋` for a positive divisor. The coefficients are first made as small as
    /// they can be, so that quotients which differ by a form share one variable.
    pub fn floor(&mut self, dividend: &Linear, divisor: &Int) -> Linear {
        // `dividend = divisor * whole + rest`, with each coefficient of `rest` in (-c/2, c/2].
        let shift = (divisor - 1).quotient(&Int::from(2));
        let terms = dividend.terms.iter();
        let rounded = terms.map(|(x, c)| (*x, Rat::from((c.numer() + &shift).quotient(divisor))));
        let whole = Linear {
            terms: rounded.filter(|(_, c)| !c.is_zero()).collect(),
            constant: dividend.constant.numer().quotient(divisor).into(),
        };
        let rest = dividend.plus(&Rat::from(-divisor), &whole);
        let Some((_, first)) = rest.terms.first() else { return whole };
        if first.is_negative() {
            // ⌊t / c⌋ = -⌊(c - 1 - t) / c⌋.
            let opposite = self.floor(&rest.negated().shifted(divisor - 1), divisor);
            return whole.plus(&-Rat::one(), &opposite);
        }
        let common = rest.terms.iter().fold(divisor.clone(), |gcd, (_, c)| gcd.gcd(c.numer()));
        let mut dividend = rest.times(&Rat::from(common.clone()).recip());
        dividend.constant = dividend.constant.floor();
        let quotient = Quotient { dividend, divisor: divisor.quotient(&common) };
        let variable = *self.numbers.entry(quotient).or_insert_with_key(|quotient| {
            self.quotients.push(Some(quotient.clone()));
            self.quotients.len() - 1
        });
        whole.plus(&Rat::one(), &Linear::variable(variable))
    }

    /// For a quotient `q = ⌊t / c⌋`, the forms `t - c*q` and `c - 1 - (t - c*q)`. That both are at
    /// least 0 defines `q`.
    fn definition(&self, variable: usize) -> Option<[Linear; 2]> {
        let Quotient { dividend, divisor } = self.quotient(variable)?;
        let remainder = dividend.plus(&Rat::from(-divisor), &Linear::variable(variable));
        let room = remainder.negated().shifted(divisor - 1);
        Some([remainder, room])
    }

    /// The definitions of the wanted quotients in `forms`, and of those in these definitions.
    pub fn definitions(&self, forms: &[Linear], is_wanted: impl Fn(usize) -> bool) -> Vec<Linear> {
        let mut pending: BTreeSet<usize> =
            forms.iter().flat_map(|form| &form.terms).map(|term| term.0).collect();
        let mut found = Vec::new();
        while let Some(variable) = pending.pop_last() {
            if let Some(quotient) = self.quotient(variable).filter(|_| is_wanted(variable)) {
                pending.extend(quotient.dividend.terms.iter().map(|term| term.0));
                found.extend(self.definition(variable).into_iter().flatten());
            }
        }
        found
    }

    /// `0 ≤ form`, or its truth if that is plain: for a number, or from the range of a remainder.
    pub fn nonnegative(&self, form: &Linear) -> Formula {
        let form = tightened(form);
        let Some((last, _)) = form.terms.last() else {
            return Formula::truth(!form.constant.is_negative());
        };
        for known in self.definition(*last).into_iter().flatten() {
            if known.terms == form.terms && known.constant <= form.constant {
                return Formula::truth(true);
            }
            let sum = known.plus(&Rat::one(), &form);
            if sum.terms.is_empty() && sum.constant.is_negative() {
                return Formula::truth(false);
            }
        }
        Formula::NonNegative(form)
    }

    /// For each variable, whether it is one of `bound` or a quotient that involves one.
    pub fn depending_on(&self, bound: &[usize]) -> Vec<bool> {
        let mut depends = vec![false; self.quotients.len()];
        bound.iter().for_each(|variable| depends[*variable] = true);
        for (variable, quotient) in self.quotients.iter().enumerate() {
            if let Some(quotient) = quotient {
                depends[variable] = quotient.dividend.terms.iter().any(|term| depends[term.0]);
            }
        }
        depends
    }

    /// Extends `values` to all the variables. Those that are free get theirs from `free`.
    pub fn evaluate(&self, values: &mut Vec<Rat>, free: impl Fn(usize) -> Option<Rat>) {
        for variable in values.len()..self.quotients.len() {
            values.push(match self.quotient(variable) {
                Some(own) => own.dividend.at(values).numer().quotient(&own.divisor).into(),
                None => free(variable).unwrap_or_default(),
            });
        }
    }

    /// The work for one pass over the variables.
    pub fn cost(&self) -> u64 {
        VARIABLE_COST * self.quotients.len() as u64
    }
}
