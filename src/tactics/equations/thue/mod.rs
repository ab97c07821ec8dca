//! `thue`: all integer solutions of `F(x, y) = m`, for a cubic form of nonzero discriminant.
//!
//! The equation is made primitive, and then takes the first of these that applies.
//!
//! | When | Method |
//! |---|---|
//! | It has no solution modulo a small number | That congruence |
//! | `F` has a linear factor | The divisors of `m`, in `factors` |
//! | `m > 1` | A change to each sublattice on which a prime of `m` divides `F`, in `lattices` |
//! | `F` is far from reduced | A change to its reduced form, in `lattices` |
//! | Otherwise | The kernel's rule, after Baker, Tzanakis and de Weger: see `docs/thue.md` |

mod factors;
mod lattices;
pub mod lists;
mod zeros;

use num_traits::{One, Signed, Zero};

use super::curves::{self, Curve};
use crate::algebra::cubic::{NoWitness, ThueSearch, obstruction, rational_zero, reduce};
use crate::algebra::matrices::content;
use crate::kernel::classical::{Change, ClassicalRule, Cubic};
use crate::kernel::{Fact, Int, Op, Ring, Sort, Term};
use crate::syntax::ast::Call;
use crate::tactics::arithmetic::steps::{definitions, linear, substitution};
use crate::tactics::arithmetic::{self, Strategy};
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Reason, Rules, Search};
use lattices::{Lattices, Sublattice};
use lists::{coordinates, divided};

const STRATEGY: Strategy = Strategy {
    eager: &[
        |solver, branch| curves::solve_with(solver, branch, &[("thue", solutions)]),
        definitions::operators,
        substitution::eliminate,
        linear::over_integers,
    ],
    deep: &[],
    gives_up: "no hypothesis is an equation F(x, y) = m with m ≠ 0 and a cubic form of nonzero discriminant, or the goal fails at one of its solutions",
};

pub fn run(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    arithmetic::run(prover, goal, call, &STRATEGY)
}

/// The largest modulus that is tried on an equation as it is given. The kernel goes through every
/// pair of residues.
const MODULUS: i64 = 49;

/// The same for the equations that it leads to, which can be many.
pub const INNER_MODULUS: i64 = 9;

/// How many witnesses the kernel is offered, each with a wider margin than the last.
const ATTEMPTS: u32 = 7;

/// A form whose coefficients have no more bits than this is not worth reducing.
const SMALL_FORM_BITS: u64 = 3;

/// A fact that claims `form.term(x, y) = value`.
pub struct Equation {
    pub form: Cubic,
    pub value: Int,
    pub unknowns: [Term; 2],
    pub fact: Fact,
}

/// An equation after division by the content of its form.
enum Divided {
    /// Its coefficients are coprime, and its value is positive.
    Primitive(Equation),
    /// The content does not divide the value. The fact claims `False`.
    Impossible(Fact),
}

impl From<NoWitness> for Failure {
    fn from(error: NoWitness) -> Failure {
        match error {
            NoWitness::Rejected(reason) => reason.into(),
            NoWitness::Search(error) => error.into(),
        }
    }
}

/// The form, the value and the sign `s`, if the sum of `curve` is `s * (F(x, y) - m)`. The first
/// nonzero coefficient of the form is positive.
pub fn form_of(curve: &Curve) -> Option<(Cubic, Int, Int)> {
    let is_cubic_or_constant = |&(i, j): &(u32, u32)| matches!(i.checked_add(j), Some(0 | 3));
    if !curve.coefficients.keys().all(is_cubic_or_constant) {
        return None;
    }
    let coefficients = [0, 1, 2, 3].map(|j| curve.coefficient(3 - j, j));
    let sign = coefficients.iter().find(|c| !c.is_zero())?.signum();
    Some((Cubic(coefficients.map(|c| c * &sign)), -curve.coefficient(0, 0) * &sign, sign))
}

/// `(x = x₁ ∧ y = y₁) ∨ …` over all the solutions, if `curve` is a Thue equation.
pub fn solutions(prover: &mut Prover, curve: &Curve) -> Search<Option<Fact>> {
    // The unknowns are taken in alphabetical order.
    let [first, second] = curve.unknowns.each_ref().map(|unknown| prover.show(unknown));
    let curve = if first <= second { curve } else { &curve.transposed() };
    let Some((form, value, sign)) = form_of(curve) else { return Ok(None) };
    if value.is_zero() || form.discriminant().is_zero() {
        return Ok(None);
    }
    let unknowns = curve.unknowns.clone();
    let claim = form.term(&unknowns[0], &unknowns[1]).equals(Term::int(value.clone()));
    let fact = curve.restated(prover, &claim, &sign)?;
    Equation { form, value, unknowns, fact }.solve(prover, MODULUS).map(Some)
}

/// `list`, as a line of the trace that stands after the cases which prove it.
pub fn concluded(rules: Rules, name: &str, list: Fact) -> Proved {
    rules.after(std::slice::from_ref(&list), rules.note(name, "by cases", list.clone())?)
}

impl Equation {
    /// `x = … ∧ y = … ∨ …`, by the simplest proof that works. Congruences go up to `modulus`.
    pub fn solve(&self, prover: &mut Prover, modulus: i64) -> Proved {
        let list = match self.divided_by_content(prover.rules)? {
            Divided::Primitive(same) if same.form == self.form => {
                same.solve_primitive(prover, modulus, &mut Lattices::default())?
            }
            Divided::Primitive(smaller) => {
                let fact = prover.note("primitive", "divide by the common factor", smaller.fact)?;
                Equation { fact, ..smaller }.solve(prover, modulus)?
            }
            Divided::Impossible(falsity) => falsity,
        };
        prover.after(std::slice::from_ref(&self.fact), list)
    }

    fn divided_by_content(&self, rules: Rules) -> Search<Divided> {
        let [x, y] = &self.unknowns;
        let common = content(&self.form.0) * self.value.signum();
        let form = Cubic(self.form.0.each_ref().map(|c| c / &common));
        let fact = divided(rules, &self.fact, &form.term(x, y), &self.value, &common)?;
        if *fact.claim().op() == Op::False {
            let method = format!("modulo {}", common.abs());
            return Ok(Divided::Impossible(rules.note("impossible", &method, fact)?));
        }
        let value = &self.value / common;
        Ok(Divided::Primitive(Equation { form, value, unknowns: self.unknowns.clone(), fact }))
    }

    /// Follows the table at the head of this file.
    fn solve_primitive(
        &self,
        prover: &mut Prover,
        modulus: i64,
        lattices: &mut Lattices,
    ) -> Proved {
        if let Some(n) = obstruction(&self.form, &self.value, modulus) {
            return self.by_congruence(prover, n);
        }
        if let Some(zero) = rational_zero(&self.form, prover.meter)? {
            return self.by_factors(prover, zero);
        }
        if !self.value.is_one() {
            return lattices.split(prover, self);
        }
        if self.is_nearly_reduced(prover)? {
            self.by_units(prover)
        } else {
            lattices.solve_on(prover, self, Sublattice::WHOLE)
        }
    }

    /// Whether a change to the reduced form would gain too little to be worth its steps.
    fn is_nearly_reduced(&self, prover: &Prover) -> Search<bool> {
        let (reduced, [_, q, r, _]) = reduce(&self.form, prover.meter)?;
        // The change x ↦ ±x ± y only moves the roots, and leaves them as far apart as they were.
        let is_small_shift = r.is_zero() && q.bits() <= 1;
        Ok(reduced == self.form || self.form.bits() <= SMALL_FORM_BITS || is_small_shift)
    }

    /// `False`, for an equation that has no solution modulo `n`.
    fn by_congruence(&self, prover: &mut Prover, n: i64) -> Proved {
        let rules = prover.rules;
        let ring = Ring::modular(n.into())?;
        let value = Term::num(self.value.clone(), &ring);
        let holds_at = |[x, y]: &[Term; 2]| self.form.term(x, y).equals(&value);
        let residues = ["a", "b"].map(|label| prover.fresh(label, &Sort::Element(ring.clone())));
        let never = rules.decide(&Term::forall(&residues, !holds_at(&residues)))?;
        let images = self.unknowns.each_ref().map(|unknown| unknown.cast(&ring));
        let congruence =
            rules.linear_combination(&holds_at(&images), [(value.like(1), self.fact.clone())])?;
        let falsity = rules.modus_ponens(&rules.specialize(&never, &images)?, &[congruence])?;
        rules.note("impossible", &format!("modulo {n}"), falsity)
    }

    /// For the value 1 and an irreducible form. A witness can fall short by chance, and then the
    /// next is tried.
    fn by_units(&self, prover: &Prover) -> Proved {
        let search = ThueSearch::new(&self.form, prover.meter)?;
        for attempt in 0..ATTEMPTS - 1 {
            match self.by_witness(prover, &search, attempt) {
                Err(failure) if matches!(failure.reason(), Reason::Rejected(_)) => {}
                outcome => return outcome,
            }
        }
        self.by_witness(prover, &search, ATTEMPTS - 1)
    }

    fn by_witness(&self, prover: &Prover, search: &ThueSearch, attempt: u32) -> Proved {
        let witness = search.witness(attempt, prover.meter)?;
        let y = prover.show(&self.unknowns[1]);
        let bounds = &witness.bounds;
        let method =
            format!("Baker: log |{y}| < 2^{}, then |{y}| ≤ 2^{}", bounds.baker, bounds.reach);
        let rule = ClassicalRule::Thue(witness.into());
        let list = prover.classical(rule, self.unknowns.to_vec(), vec![self.fact.clone()])?;
        prover.note("solutions", &method, list)
    }

    /// `x = … ∧ y = …`, from facts that give the `values` of two terms which `change` takes to
    /// `(x, y)`. It does so either identically, or by the two `definitions` of `x` and `y`.
    fn point_from(
        &self,
        rules: Rules,
        change: &Change,
        definitions: &[Fact],
        values: &[Fact],
    ) -> Proved {
        let numbers: Vec<Int> =
            values.iter().flat_map(|value| coordinates(value.claim())).collect();
        let mut equations = Vec::new();
        for (i, row) in change.chunks(2).enumerate() {
            let number: Int = row.iter().zip(&numbers).map(|(c, n)| c * n).sum();
            let weights = row.iter().map(|c| Term::int(c.clone()));
            let mut parts: Vec<(Term, Fact)> = weights.zip(values.iter().cloned()).collect();
            parts.extend(definitions.get(i).map(|definition| (Term::int(1), definition.clone())));
            equations.push(
                rules.linear_combination(&self.unknowns[i].equals(Term::int(number)), parts)?,
            );
        }
        rules.conjunction(&equations)
    }
}
