//! A system of constraints that knows why each one holds, and its simplification.
//!
//! Equations are solved and inequalities are rounded as in the first stage of the Omega test, but
//! an equation with no coefficient ±1 is reduced by Euclid's algorithm, which needs no new
//! variable. Those steps are unimodular changes of variables, so each constraint is kept twice: in
//! the *working* variables for the search, and in the *original* ones for the proof.
//!
//! Source: Pugh, "The Omega test: a fast and practical integer programming algorithm for
//! dependence analysis" (1991).

use std::rc::Rc;

use indexmap::IndexMap;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashSet;

use super::{Constraint, Linear, Sign, Simplex};
use crate::kernel::{Exhausted, Meter, Rat};

/// The passes over its coefficients that rounding and comparing a row are charged as.
const TIGHTENING_PASSES: u64 = 6;

/// A constraint on the original variables, and why it holds.
pub struct Row {
    pub constraint: Constraint,
    pub origin: Origin,
}

pub enum Origin {
    /// The given constraint with this number.
    Given(usize),
    /// Assumed by a [`Refutation::Split`] above it.
    Case,
    /// From this sum, rounded if the constraint has integer values.
    Sum(Vec<(Rat, Rc<Row>)>),
    /// An equation, from the inequality in its own direction and the opposite one.
    Squeezed(Rc<Row>, Rc<Row>),
}

pub enum Refutation {
    /// Multiples of rows whose sum is a false statement about numbers.
    Clash(Vec<(Rat, Rc<Row>)>),
    /// The cases `-t - 1 ≥ 0` and `t ≥ 0` for an integer `t`, each with its refutation.
    Split(Box<[(Rc<Row>, Refutation); 2]>),
}

impl Refutation {
    /// The numbers of the given constraints that it uses.
    pub fn given(&self) -> Vec<usize> {
        let mut pending: Vec<&Rc<Row>> = match self {
            Refutation::Clash(parts) => parts.iter().map(|(_, row)| row).collect(),
            Refutation::Split(cases) => {
                return cases.iter().flat_map(|case| case.1.given()).collect();
            }
        };
        let mut seen = FxHashSet::default();
        let mut used = Vec::new();
        while let Some(row) = pending.pop() {
            match &row.origin {
                _ if !seen.insert(Rc::as_ptr(row)) => {}
                Origin::Given(number) => used.push(*number),
                Origin::Case => {}
                Origin::Sum(parts) => pending.extend(parts.iter().map(|(_, row)| row)),
                Origin::Squeezed(own, opposite) => pending.extend([own, opposite]),
            }
        }
        used
    }
}

pub enum Verdict {
    Refuted(Refutation),
    /// With values for the variables, if they were found.
    Open(Option<Vec<Rat>>),
}

/// What becomes of a system if its integers may take rational values.
pub enum Relaxation {
    Point(Vec<Rat>),
    Refuted(Refutation),
}

/// A row, and its linear form in the working variables.
#[derive(Clone)]
pub struct Working {
    pub form: Linear,
    pub row: Rc<Row>,
}

impl Working {
    pub fn sign(&self) -> Sign {
        self.row.constraint.1
    }

    fn is_constant(&self) -> bool {
        self.form.terms.is_empty()
    }

    /// The truth of a row that has no variables.
    pub fn truth(&self) -> Option<bool> {
        self.is_constant().then(|| self.sign().admits(&self.form.constant))
    }

    /// Whether it says more than `other`, which has the same terms.
    fn is_tighter_than(&self, other: &Working) -> bool {
        let is_weak = |row: &Working| row.sign() != Sign::Positive;
        (&self.form.constant, is_weak(self)) < (&other.form.constant, is_weak(other))
    }
}

/// Inequalities by their terms, so that parallel ones meet.
type ByTerms = IndexMap<Vec<(usize, Rat)>, Working>;

#[derive(Clone)]
pub struct System<'a> {
    pub rows: Vec<Working>,
    pub is_integer: &'a [bool],
    /// Each working variable as a form in the original ones.
    working_variables: Rc<Vec<Linear>>,
    /// Each original variable as a form in the working ones.
    original_variables: Rc<Vec<Linear>>,
    pub meter: &'a Meter,
}

impl<'a> System<'a> {
    pub fn new(constraints: &[Constraint], is_integer: &'a [bool], meter: &'a Meter) -> System<'a> {
        let given = |(i, constraint): (usize, &Constraint)| Working {
            form: constraint.0.clone(),
            row: Rc::new(Row { constraint: constraint.clone(), origin: Origin::Given(i) }),
        };
        let identity = Rc::new(Vec::from_iter((0..is_integer.len()).map(Linear::variable)));
        System {
            rows: constraints.iter().enumerate().map(given).collect(),
            is_integer,
            working_variables: identity.clone(),
            original_variables: identity,
            meter,
        }
    }

    /// The row for `form`, which is in the working variables.
    pub fn row(&self, form: Linear, sign: Sign, origin: Origin) -> Working {
        let row = Row { constraint: (form.compose(&self.working_variables), sign), origin };
        Working { form, row: Rc::new(row) }
    }

    /// The values of the original variables where the working ones are at `point`.
    pub fn original_values(&self, point: &[Rat]) -> Vec<Rat> {
        self.original_variables.iter().map(|form| form.at(point)).collect()
    }

    /// Whether all the variables of `form` are integers.
    pub fn is_integral(&self, form: &Linear) -> bool {
        form.terms.iter().all(|(variable, _)| self.is_integer[*variable])
    }

    pub fn relax(&self) -> Result<Relaxation, Exhausted> {
        let mut simplex = Simplex::default();
        for row in &self.rows {
            simplex.add((row.form.clone(), row.sign()));
        }
        let Some(farkas) = simplex.solve(self.meter)? else {
            return Ok(Relaxation::Point(simplex.model()));
        };
        let parts = farkas.into_iter().map(|(i, c)| (c, self.rows[i].row.clone()));
        Ok(Relaxation::Refuted(Refutation::Clash(parts.collect())))
    }

    /// `old` times `direction`, which is ±1, scaled to coprime integer coefficients. If its
    /// variables are integers, it becomes a weak inequality with its constant rounded down: a
    /// Chvátal–Gomory cut.
    pub fn tightened(&self, old: &Working, direction: Rat) -> Working {
        let factor = direction * old.form.primitive_factor();
        let mut form = old.form.times(&factor);
        let mut sign = old.sign();
        if self.is_integral(&old.form) && !old.is_constant() {
            form.constant = match sign {
                Sign::Positive => form.constant.ceil() - Rat::one(),
                Sign::Zero | Sign::NonNegative => form.constant.floor(),
            };
            sign = Sign::NonNegative;
        }
        if form == old.form && sign == old.sign() {
            Working { form, row: old.row.clone() }
        } else {
            self.row(form, sign, Origin::Sum(vec![(factor, old.row.clone())]))
        }
    }

    /// Removes the equations, rounds the inequalities, and keeps the tightest of those in parallel.
    /// If two inequalities then make an equation, begins again.
    pub fn simplify(&mut self) -> Result<(), Exhausted> {
        loop {
            while let Some(at) = self.next_equation() {
                self.reduce_by_equation(at)?;
            }
            let tightest = self.tightest_rows()?;
            let squeezed = self.squeezed_equation(&tightest);
            self.rows = tightest.into_values().collect();
            match squeezed {
                Some(equation) => self.rows.push(equation),
                None => return Ok(()),
            }
        }
    }

    /// The shortest equation that has a rational variable, or else the shortest of all.
    fn next_equation(&self) -> Option<usize> {
        let rows = self.rows.iter().enumerate();
        rows.filter(|(_, row)| row.sign() == Sign::Zero && !row.is_constant())
            .min_by_key(|(_, row)| (self.is_integral(&row.form), row.form.terms.len()))
            .map(|(at, _)| at)
    }

    fn tightest_rows(&self) -> Result<ByTerms, Exhausted> {
        self.meter.spend(self.rows.iter().map(|row| TIGHTENING_PASSES * row.form.cost()).sum())?;
        let mut tightest = ByTerms::new();
        for row in self.rows.iter().filter(|row| row.truth() != Some(true)) {
            let new = self.tightened(row, Rat::one());
            if tightest.get(&new.form.terms).is_none_or(|known| new.is_tighter_than(known)) {
                tightest.insert(new.form.terms.clone(), new);
            }
        }
        Ok(tightest)
    }

    /// `t = 0`, if `rows` has both `t ≥ 0` and `-t ≥ 0`.
    fn squeezed_equation(&self, rows: &ByTerms) -> Option<Working> {
        let is_weak_bound = |row: &&Working| row.sign() == Sign::NonNegative && !row.is_constant();
        rows.values().filter(is_weak_bound).find_map(|own| {
            let opposite = own.form.negated();
            let other = rows.get(&opposite.terms).filter(is_weak_bound)?;
            let origin = Origin::Squeezed(own.row.clone(), other.row.clone());
            (other.form == opposite).then(|| self.row(own.form.clone(), Sign::Zero, origin))
        })
    }

    /// Makes one step towards removing the equation in row `at`.
    fn reduce_by_equation(&mut self, at: usize) -> Result<(), Exhausted> {
        let equation = self.rows[at].clone();
        let factor = equation.form.primitive_factor();
        let is_integral = self.is_integral(&equation.form);
        if is_integral && !(&equation.form.constant * &factor).is_integer() {
            // The gcd of the coefficients does not divide the constant. Rounded in both
            // directions, the equation contradicts itself, and no other row is needed.
            self.rows =
                [Rat::one(), -Rat::one()].map(|sign| self.tightened(&equation, sign)).into();
            return Ok(());
        }
        // An integer cannot be expressed by rational variables, so those are the first to go.
        let terms = equation.form.terms.iter();
        let eligible = terms.filter(|(variable, _)| is_integral || !self.is_integer[*variable]);
        let Some((pivot, coefficient)) = eligible.min_by_key(|(_, c)| c.abs()) else {
            return Ok(());
        };
        let forms = self.rows.len() + self.original_variables.len();
        self.meter.spend(equation.form.cost() * forms as u64)?;
        let monic = equation.form.times(&coefficient.recip());
        if !is_integral || (coefficient * &factor).abs().is_one() {
            self.eliminate(*pivot, &monic, &equation.row, coefficient);
        } else {
            self.euclid_step(*pivot, &monic);
        }
        Ok(())
    }

    /// Removes `pivot` from every row by adding a multiple of `equation`, which is `monic` times
    /// `coefficient`.
    fn eliminate(&mut self, pivot: usize, monic: &Linear, equation: &Rc<Row>, coefficient: &Rat) {
        for form in Rc::make_mut(&mut self.original_variables) {
            subtract_from_variable(form, pivot, monic);
        }
        for i in 0..self.rows.len() {
            let old = &self.rows[i];
            let Some(own) = old.form.coefficient(pivot) else { continue };
            let sum = vec![(Rat::one(), old.row.clone()), (-own / coefficient, equation.clone())];
            self.rows[i] = self.row(old.form.plus(&-own, monic), old.sign(), Origin::Sum(sum));
        }
    }

    /// Changes the working variable `pivot` to `pivot + Σ qᵢ*xᵢ`, where the `qᵢ` are the other
    /// coefficients of `monic`, rounded. The equation is left with their remainders, which are
    /// smaller than its least coefficient was. No row changes in the original variables.
    fn euclid_step(&mut self, pivot: usize, monic: &Linear) {
        let others = monic.terms.iter().filter(|(variable, _)| *variable != pivot);
        let rounded = others.map(|(variable, q)| (*variable, q.round()));
        let quotients = Linear {
            terms: rounded.filter(|(_, q)| !q.is_zero()).collect(),
            constant: Rat::zero(),
        };
        let shift = quotients.compose(&self.working_variables);
        let changed = self.working_variables[pivot].plus(&Rat::one(), &shift);
        Rc::make_mut(&mut self.working_variables)[pivot] = changed;
        let originals = Rc::make_mut(&mut self.original_variables).iter_mut();
        for form in originals.chain(self.rows.iter_mut().map(|row| &mut row.form)) {
            subtract_from_variable(form, pivot, &quotients);
        }
    }
}

/// Puts `variable - amount` for `variable` in `form`.
fn subtract_from_variable(form: &mut Linear, variable: usize, amount: &Linear) {
    if let Some(own) = form.coefficient(variable) {
        *form = form.plus(&-own, amount);
    }
}
