//! Projecting inequalities along some of their variables, the *unknowns*, near one integer point.
//!
//! This is the Omega test, except that where it would split into cases, only the case of the point
//! is followed. The result is a conjunction in the other variables that holds at the point, and
//! under which the unknowns have integer values.
//!
//! Sources: Pugh, "The Omega test" (1991); Bjørner and Janota, "Playing with quantified
//! satisfaction" (2015), for following a point.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use num_traits::{One, Signed, Zero};

use super::Variables;
use super::variables::tightened;
use crate::algebra::inequalities::Linear;
use crate::kernel::{Exhausted, Int, Meter, Rat};

/// The passes over the inequalities that one round is charged as.
const ROUND_PASSES: u64 = 10;

/// How an unknown gets its value from those that were removed after it.
enum Removal {
    /// It is this form. After a change of variables, the form has the new unknown of that number.
    Substituted(Linear),
    /// It is at the tightest of these bounds, which are all on one side.
    Bounded(Vec<Linear>),
}

pub struct Projection {
    /// The forms in the other variables that must be at least 0.
    pub conditions: Vec<Linear>,
    removals: Vec<(usize, Removal)>,
    is_unknown: Vec<bool>,
}

struct Projector<'p> {
    variables: &'p mut Variables,
    /// The forms that must be at least 0, and still have an unknown.
    rows: Vec<Linear>,
    /// A point at which they are.
    values: Vec<Rat>,
    found: Projection,
    meter: &'p Meter,
}

/// Projects `rows`, which are at least 0 at `values`, along `bound`.
pub fn project(
    variables: &mut Variables,
    bound: &[usize],
    mut rows: Vec<Linear>,
    values: &[Rat],
    meter: &Meter,
) -> Result<Projection, Exhausted> {
    // A quotient that involves a bound variable is one more unknown.
    let is_unknown = variables.depending_on(bound);
    rows.extend(variables.definitions(&rows, |quotient| is_unknown[quotient]));
    let found = Projection { conditions: Vec::new(), removals: Vec::new(), is_unknown };
    let mut projector = Projector { variables, rows, values: values.to_vec(), found, meter };
    loop {
        meter.spend(ROUND_PASSES * projector.rows.iter().map(Linear::cost).sum::<u64>())?;
        projector.variables.evaluate(&mut projector.values, |_| None);
        if let Some(equation) = projector.tidy() {
            projector.use_equation(&equation);
        } else if let Some((is_exact, unknown)) = projector.easiest_unknown() {
            if is_exact || !projector.round_rows() {
                projector.remove(unknown)?;
            }
        } else {
            return Ok(projector.found);
        }
    }
}

/// The size of the coefficient of `variable` in `form`.
fn weight(form: &Linear, variable: usize) -> Int {
    form.coefficient(variable).map_or(Int::ZERO, |c| c.numer().abs())
}

/// `form` with `value` for `variable`.
fn substituted(form: &Linear, variable: usize, value: &Linear) -> Linear {
    match form.coefficient(variable) {
        Some(c) => form.plus(&-c, &Linear::variable(variable)).plus(c, value),
        None => form.clone(),
    }
}

/// The integer value of `x` that is nearest to its bound `0 ≤ c*x + rest`.
fn at_bound(variables: &mut Variables, c: &Rat, rest: &Linear) -> Linear {
    variables.floor(rest, &c.numer().abs()).times(&-c.signum())
}

impl Projection {
    /// The part of `form` in the unknowns, and the rest.
    fn parts(&self, form: &Linear) -> (Linear, Linear) {
        let is_unknown = |term: &(usize, Rat)| self.is_unknown.get(term.0) == Some(&true);
        let (own, rest) = form.terms.iter().cloned().partition(is_unknown);
        let constant = form.constant.clone();
        (Linear { terms: own, constant: Rat::zero() }, Linear { terms: rest, constant })
    }

    /// Forms for `bound` that satisfy the inequalities where the other variables have `values`. They
    /// are found by going through the removals backwards. An unknown that nothing bounds is 0.
    pub fn test_point(
        &self,
        variables: &mut Variables,
        bound: &[usize],
        mut values: Vec<Rat>,
        meter: &Meter,
    ) -> Result<Vec<Linear>, Exhausted> {
        let mut solved = BTreeMap::<usize, Linear>::new();
        for (unknown, removal) in self.removals.iter().rev() {
            meter.spend(ROUND_PASSES * solved.values().map(Linear::cost).sum::<u64>())?;
            variables.evaluate(&mut values, |_| None);
            let resolve = |form: &Linear| {
                let (own, rest) = self.parts(form);
                let known = own.terms.iter().filter_map(|(x, c)| Some((c, solved.get(x)?)));
                known.fold(rest, |sum, (c, value)| sum.plus(c, value))
            };
            let value = match removal {
                Removal::Substituted(form) => Some(resolve(form)),
                Removal::Bounded(rows) => rows
                    .iter()
                    .filter_map(|row| Some((row.coefficient(*unknown)?, resolve(row))))
                    .min_by_key(|(c, rest)| rest.at(&values) / c.abs())
                    .map(|(c, rest)| at_bound(variables, c, &rest)),
            };
            solved.extend(value.map(|value| (*unknown, value)));
        }
        Ok(bound.iter().map(|unknown| solved.remove(unknown).unwrap_or_default()).collect())
    }
}

impl Projector<'_> {
    /// Keeps the tightest of parallel rows, and moves those without unknowns to the conditions.
    /// Returns a row whose opposite is one too, if there is such an equation.
    fn tidy(&mut self) -> Option<Linear> {
        let mut tightest = IndexMap::<Vec<(usize, Rat)>, Rat>::new();
        for row in self.rows.iter().chain(&self.found.conditions) {
            let Linear { terms, constant } = tightened(row);
            let least = tightest.entry(terms).or_insert_with(|| constant.clone());
            *least = constant.min(least.clone());
        }
        let all =
            tightest.iter().map(|(terms, c)| Linear { terms: terms.clone(), constant: c.clone() });
        (self.found.conditions, self.rows) =
            all.partition(|row| self.found.parts(row).0.terms.is_empty());
        let equations = self.rows.iter().filter(|row| {
            let opposite = row.negated();
            tightest.get(&opposite.terms) == Some(&opposite.constant)
        });
        // A step of Euclid's algorithm lowers this key, so one equation is finished before the next.
        let key = |row: &&Linear| {
            let own = self.found.parts(row).0.terms;
            (own.len() > 1, own.iter().map(|(_, c)| c.numer().abs()).min())
        };
        equations.min_by_key(key).cloned()
    }

    /// Solves an equation that has one unknown. If it has more, a change of variables leaves the
    /// remainders of their coefficients by the least, as in Euclid's algorithm.
    fn use_equation(&mut self, equation: &Linear) {
        let (own, rest) = self.found.parts(equation);
        let Some((pivot, c)) = own.terms.iter().min_by_key(|(_, c)| c.abs()) else { return };
        let value = if own.terms.len() == 1 {
            at_bound(self.variables, c, &rest)
        } else {
            let others = own.terms.iter().filter(|(x, _)| x != pivot);
            let terms = others.map(|(x, d)| (*x, (d / c).round())).collect();
            let quotients = Linear { terms, constant: Rat::zero() };
            let shift = quotients.at(&self.values);
            self.values[*pivot] += shift;
            Linear::variable(*pivot).plus(&-Rat::one(), &quotients)
        };
        self.rows.iter_mut().for_each(|row| *row = substituted(row, *pivot, &value));
        self.found.removals.push((*pivot, Removal::Substituted(value)));
    }

    /// The lower and the upper bounds on `unknown`.
    fn bounds(&self, unknown: usize) -> [Vec<Linear>; 2] {
        [Rat::is_positive, Rat::is_negative].map(|has_sign| {
            let rows = self.rows.iter();
            rows.filter(|row| row.coefficient(unknown).is_some_and(has_sign)).cloned().collect()
        })
    }

    /// The unknown to remove next, and whether that is exact: it is if on one side all its
    /// coefficients are ±1. Among equals, it has the fewest pairs of bounds.
    fn easiest_unknown(&self) -> Option<(bool, usize)> {
        // For each side, the number of bounds and whether all have a coefficient ±1.
        let mut sides = BTreeMap::<usize, [(usize, bool); 2]>::new();
        for (unknown, c) in self.rows.iter().flat_map(|row| self.found.parts(row).0.terms) {
            let both = sides.entry(unknown).or_insert([(0, true); 2]);
            let (count, all_units) = &mut both[usize::from(c.is_negative())];
            *count += 1;
            *all_units &= c.abs().is_one();
        }
        let keys = sides.into_iter().map(|(x, [low, up])| (!low.1 && !up.1, low.0 * up.0, x));
        keys.min().map(|(is_inexact, _, unknown)| (!is_inexact, unknown))
    }

    /// Writes `0 ≤ g*u + t`, where `u` has the unknowns, as `0 ≤ u + ⌊t / g⌋`. Says whether a row
    /// had such a factor `g`.
    fn round_rows(&mut self) -> bool {
        let mut has_changed = false;
        for row in &mut self.rows {
            let (own, rest) = self.found.parts(row);
            let factor = own.primitive_factor();
            if !factor.is_one() {
                *row = self.variables.floor(&rest, factor.denom()).plus(&factor, &own);
                has_changed = true;
            }
        }
        has_changed
    }

    /// Between the bounds `l ≤ a*x` and `b*x ≤ u` lies an integer if `a*u - b*l ≥ (a - 1)*(b - 1)`.
    /// These conditions are the *dark shadow*. If the point is in it, it replaces the bounds.
    fn remove(&mut self, unknown: usize) -> Result<(), Exhausted> {
        let [lower, upper] = self.bounds(unknown);
        let mut shadow = Vec::new();
        for (low, up) in lower.iter().flat_map(|low| upper.iter().map(move |up| (low, up))) {
            self.meter.spend(ROUND_PASSES * (low.cost() + up.cost()))?;
            let (a, b) = (weight(low, unknown), weight(up, unknown));
            let margin = (&a - 1) * (&b - 1);
            shadow.push(low.times(&b.into()).plus(&a.into(), up).shifted(-margin));
        }
        // The side with the smaller coefficients has fewer splinters, and gives simpler test points.
        let sides = [lower, upper].into_iter().filter(|side| !side.is_empty());
        let key =
            |side: &Vec<Linear>| (side.iter().map(|row| weight(row, unknown)).max(), side.len());
        let side = sides.min_by_key(key).unwrap_or_default();
        if shadow.iter().any(|row| row.at(&self.values).is_negative()) {
            self.splinter(unknown, &side);
        } else {
            self.rows.retain(|row| row.coefficient(unknown).is_none());
            self.rows.extend(shadow);
            self.found.removals.push((unknown, Removal::Bounded(side)));
        }
        Ok(())
    }

    /// Moves the point along `unknown` as near as it can go to the bounds of one `side`. The
    /// tightest then has a value less than its coefficient, and becomes an equation.
    fn splinter(&mut self, unknown: usize, side: &[Linear]) {
        let room = |row: &Linear| row.at(&self.values).numer().quotient(&weight(row, unknown));
        let Some(tightest) = side.iter().min_by_key(|row| room(row)) else { return };
        let direction = tightest.coefficient(unknown).map_or_else(Rat::zero, Rat::signum);
        let shift = direction * room(tightest);
        self.values[unknown] -= shift;
        let equation = tightest.shifted(-tightest.at(&self.values));
        self.rows.extend([equation.negated(), equation]);
    }
}
