//! A sampled point would hardly ever meet an equation. So an equation that is linear or quadratic in
//! some unknown is solved for it, once the others have values.

use num_traits::Zero;

use crate::algebra::inequalities::plus_product;
use crate::kernel::{Int, Meter, Op, Rat, Term};
use crate::tactics::arithmetic::formula::{Evaluation, Formula};
use crate::tactics::arithmetic::solver::Atoms;
use crate::tactics::engine::traverse::{Terms, contains, operands, subterms};

/// An equation of this many nodes, or one that takes more work than this to expand, is not solved.
const MOST_NODES: u64 = 2_000;
const EXPANSION_SHARE: u64 = 2_000_000;

/// An equation, as a polynomial in one unknown.
pub struct Pivot {
    pub unknown: usize,
    /// From the constant term up.
    coefficients: Vec<Formula>,
}

/// The parts of a conjunction, also under a double negation.
pub fn conjuncts(claim: &Term) -> impl Iterator<Item = &Term> {
    operands(claim, &Op::And).into_iter().flat_map(|part| {
        let without_double_negation = part.negated().and_then(Term::negated).unwrap_or(part);
        operands(without_double_negation, &Op::And)
    })
}

/// A pivot for each equation among the conjuncts of `claim` that has an unknown which no earlier
/// pivot mentions. So they can be solved in order.
pub fn pivots_of(claim: &Term, unknowns: &Terms, atoms: &mut Atoms, meter: &Meter) -> Vec<Pivot> {
    let mut pivots = Vec::new();
    let mut mentioned = Terms::default();
    for equation in conjuncts(claim).filter(|part| *part.op() == Op::Eq && part.size() < MOST_NODES)
    {
        let Ok(Some(own)) = meter.share(EXPANSION_SHARE, || atoms.comparison(equation)) else {
            continue;
        };
        let as_polynomial_in = |atom: u32| {
            let unknown = Some(atoms.atom(atom)).filter(|unknown| !mentioned.contains(*unknown))?;
            // The equation `n = 2^n - 5` is no polynomial in `n`.
            let hides_it =
                |other| other != atom && contains(atoms.atom(other), &|part| part == unknown);
            if own.gap.variables().into_iter().any(hides_it) {
                return None;
            }
            Some((unknowns.get_index_of(unknown)?, own.gap.coefficients(atom, 2)?))
        };
        let choices = own.gap.variables().into_iter().filter_map(as_polynomial_in);
        let Some((unknown, coefficients)) = choices.min_by_key(|(_, all)| all.len()) else {
            continue;
        };
        let formula = |coefficient| Formula::of(&atoms.term(coefficient, &own.ring), unknowns);
        pivots.push(Pivot { unknown, coefficients: coefficients.iter().map(formula).collect() });
        mentioned.extend(subterms([equation]));
    }
    pivots
}

impl Pivot {
    /// The rational roots where the other unknowns have `values`. If the equation does not determine
    /// the unknown there, the value that it has already.
    pub fn roots(&self, values: &[Rat], meter: &Meter) -> Vec<Rat> {
        let numbers: Option<Vec<Rat>> =
            self.coefficients.iter().map(|c| Evaluation::at(values, meter).number(c)).collect();
        match numbers.as_deref() {
            Some([c, b, a]) if !a.is_zero() => {
                let discriminant = plus_product(&(b * b), &(a * Int::from(-4)), c);
                let root = Rat::new_raw(discriminant.numer().root(2), discriminant.denom().root(2));
                if &root * &root != discriminant {
                    return Vec::new();
                }
                [root.clone(), -root].map(|root| (root - b) / a / Int::from(2)).to_vec()
            }
            Some([c, b, ..]) if !b.is_zero() => vec![-c / b],
            _ => vec![values[self.unknown].clone()],
        }
    }
}
