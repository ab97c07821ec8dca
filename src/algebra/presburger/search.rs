//! The search for an integer point of a formula: solve the inequalities that are assumed, and split
//! a disjunction that the solution does not meet. A refutation tells which splits it needs, and the
//! search jumps back over the others.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use num_traits::Signed;

use super::{Formula, Variables};
use crate::algebra::inequalities::integer::{self, Verdict};
use crate::algebra::inequalities::{Linear, Sign};
use crate::algebra::{GaveUp, SearchError};
use crate::kernel::{Limit, Meter, Rat};

/// One split counts as this many levels towards the limit on nesting.
const NESTING_OF_SPLIT: u64 = 2;
/// The passes over its coefficients that setting up an inequality is charged as.
const SETUP_PASSES: u64 = 6;
/// The work for seeing whether one inequality is the opposite of another.
const COMPARISON_COST: u64 = 10;

/// The number of splits above an assumption. What is given has depth 0.
type Depth = u64;

/// Is shown each point that is found. It ends the search, or gives a disjunction of inequalities that
/// the point does not meet, and that all further points must.
type Visitor<'v> = dyn FnMut(&mut Variables, &[Rat]) -> Result<Option<Formula>, SearchError> + 'v;

enum Outcome {
    Point(Vec<Rat>),
    /// The assumptions of these depths contradict each other.
    Conflict(BTreeSet<Depth>),
}

pub struct Search<'s> {
    variables: &'s mut Variables,
    /// The value of each variable that may not change.
    fixed: &'s [Option<Rat>],
    inequalities: Vec<(Linear, Depth)>,
    disjunctions: Vec<(Formula, Depth)>,
    /// What the visitor has added.
    demands: Vec<Formula>,
    meter: &'s Meter,
}

/// Whether `0 ≤ a` and `0 ≤ b` add up to a false statement about numbers.
fn are_opposed(a: &Linear, b: &Linear) -> bool {
    a.terms.len() == b.terms.len()
        && a.terms.iter().zip(&b.terms).all(|((x, c), (y, d))| x == y && *c.numer() == -d.numer())
        && (a.constant.numer() + b.constant.numer()).is_negative()
}

impl<'s> Search<'s> {
    pub fn new(variables: &'s mut Variables, fixed: &'s [Option<Rat>], meter: &'s Meter) -> Self {
        let (inequalities, disjunctions, demands) = Default::default();
        Search { variables, fixed, inequalities, disjunctions, demands, meter }
    }

    /// The point at which `visit` ends the search, if it does.
    pub fn run(
        mut self,
        formula: &Formula,
        visit: &mut Visitor,
    ) -> Result<Option<Vec<Rat>>, SearchError> {
        self.meter.spend(SETUP_PASSES * formula.cost())?;
        let simplified = formula.map(&|form| self.variables.nonnegative(&self.with_fixed(form)));
        self.assume(&simplified, 0);
        Ok(match self.explore(0, visit)? {
            Outcome::Point(values) => Some(values),
            Outcome::Conflict(_) => None,
        })
    }

    fn fixed_value(&self, variable: usize) -> Option<&Rat> {
        self.fixed.get(variable)?.as_ref()
    }

    /// `form` with their values for the fixed variables.
    fn with_fixed(&self, form: &Linear) -> Linear {
        let mut rest = Linear { terms: Vec::new(), constant: form.constant.clone() };
        for (variable, c) in &form.terms {
            match self.fixed_value(*variable) {
                Some(value) => rest.constant += c * value,
                None => rest.terms.push((*variable, c.clone())),
            }
        }
        rest
    }

    fn assume(&mut self, formula: &Formula, depth: Depth) {
        match formula {
            Formula::NonNegative(form) => self.inequalities.push((form.clone(), depth)),
            Formula::All(parts) => parts.iter().for_each(|part| self.assume(part, depth)),
            Formula::Any(_) => self.disjunctions.push((formula.clone(), depth)),
        }
    }

    fn explore(&mut self, depth: Depth, visit: &mut Visitor) -> Result<Outcome, SearchError> {
        self.meter.limits.check(Limit::Nesting, NESTING_OF_SPLIT * depth)?;
        let values = match self.solve_inequalities()? {
            Outcome::Point(values) => values,
            conflict => return Ok(conflict),
        };
        if let Some(at) = self.unmet_disjunction(&values)? {
            let Some(demand) = at.checked_sub(self.disjunctions.len()) else {
                // In each case, that case stands for the disjunction.
                let (disjunction, origin) = self.disjunctions.remove(at);
                let outcome = self.split(&disjunction, origin, depth + 1, visit);
                self.disjunctions.insert(at, (disjunction, origin));
                return outcome;
            };
            return self.split(&self.demands[demand].clone(), 0, depth + 1, visit);
        }
        let Some(demand) = visit(self.variables, &values)? else {
            return Ok(Outcome::Point(values));
        };
        self.demands.push(demand.clone());
        self.split(&demand, 0, depth + 1, visit)
    }

    /// Of the disjunctions and then the demands, the place of one that fails at `values` and has the
    /// fewest cases still open.
    fn unmet_disjunction(&self, values: &[Rat]) -> Result<Option<usize>, SearchError> {
        let assumed = self.disjunctions.iter().map(|(formula, _)| formula);
        let mut unmet = Vec::new();
        for (at, formula) in assumed.chain(&self.demands).enumerate() {
            self.meter.spend(formula.cost())?;
            if !formula.holds(values) {
                let cases = formula.cases();
                self.meter
                    .spend(COMPARISON_COST * (cases.len() * self.inequalities.len()) as u64)?;
                unmet.push((cases.iter().filter(|case| self.denial(case).is_none()).count(), at));
            }
        }
        Ok(unmet.into_iter().min().map(|(_, at)| at))
    }

    /// The depth of an inequality that plainly contradicts `case`.
    fn denial(&self, case: &Formula) -> Option<Depth> {
        case.conjuncts().iter().filter_map(Formula::as_inequality).find_map(|form| {
            self.inequalities.iter().find(|(own, _)| are_opposed(own, form)).map(|own| own.1)
        })
    }

    /// Tries each case of `disjunction`, which was assumed at `origin`. A case that is one
    /// inequality is denied in the later ones, so that no point is looked at twice.
    fn split(
        &mut self,
        disjunction: &Formula,
        origin: Depth,
        depth: Depth,
        visit: &mut Visitor,
    ) -> Result<Outcome, SearchError> {
        let mut needed = BTreeSet::from([origin]);
        let mut denied = Vec::new();
        for case in disjunction.cases() {
            if let Some(reason) = self.denial(case) {
                needed.insert(reason);
                continue;
            }
            let before = (self.inequalities.len(), self.disjunctions.len());
            denied.iter().chain([case]).for_each(|formula| self.assume(formula, depth));
            let outcome = self.explore(depth, visit)?;
            self.inequalities.truncate(before.0);
            self.disjunctions.truncate(before.1);
            match outcome {
                Outcome::Conflict(depths) if depths.contains(&depth) => needed.extend(depths),
                settled => return Ok(settled),
            }
            denied.extend(case.as_inequality().map(|_| case.negated()));
        }
        needed.remove(&depth);
        Ok(Outcome::Conflict(needed))
    }

    fn solve_inequalities(&self) -> Result<Outcome, SearchError> {
        let mut forms: Vec<Linear> = self.inequalities.iter().map(|own| own.0.clone()).collect();
        let definitions = self.variables.definitions(&forms, |q| self.fixed_value(q).is_none());
        forms.extend(definitions.iter().map(|form| self.with_fixed(form)));
        let one_pass: u64 = forms.iter().map(Linear::cost).sum();
        self.meter.spend(SETUP_PASSES * one_pass + self.variables.cost())?;

        // The variables that occur are numbered anew, in the same order.
        let mut occurring: IndexSet<usize> =
            forms.iter().flat_map(|form| &form.terms).map(|term| term.0).collect();
        occurring.sort();
        for (variable, _) in forms.iter_mut().flat_map(|form| &mut form.terms) {
            *variable = occurring.insert_full(*variable).0;
        }
        let constraints = Vec::from_iter(forms.into_iter().map(|form| (form, Sign::NonNegative)));
        match integer::decide(&constraints, &vec![true; occurring.len()], self.meter)? {
            Verdict::Refuted(refutation) => {
                let used = refutation.given().into_iter().filter_map(|i| self.inequalities.get(i));
                Ok(Outcome::Conflict(used.map(|own| own.1).collect()))
            }
            Verdict::Open(Some(point)) => {
                let mut values = Vec::new();
                self.variables.evaluate(&mut values, |variable| {
                    let found = || point.get(occurring.get_index_of(&variable)?);
                    self.fixed_value(variable).or_else(found).cloned()
                });
                Ok(Outcome::Point(values))
            }
            Verdict::Open(None) => Err(GaveUp::TooManySplits.into()),
        }
    }
}
