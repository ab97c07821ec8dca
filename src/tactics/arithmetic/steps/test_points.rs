//! Instances of linear universal facts about integers, chosen so that the search is complete.
//!
//! When the linear model meets all else on the branch, each universal is evaluated there. If one is
//! false, its instance at a [test point](crate::algebra::presburger) is false too, and so rules the
//! model out. A universal has finitely many test points, and the universals inside an instance have
//! fewer quantifiers. So the search ends: with a proof, or with a model of the whole branch.

use num_traits::{One, Zero};

use crate::kernel::{Fact, Op, Rat, Term};
use crate::tactics::arithmetic::solver::{Atoms, Branch, Move, Reading, Solver};
use crate::tactics::engine::Search;
use crate::tactics::engine::traverse::operands;

/// An instance that is false in the model, of the newest universal that has one.
pub fn instantiate(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    if branch.universals.is_empty() || !model_meets_clauses(&mut solver.atoms, branch) {
        return Ok(Move::Nothing);
    }
    for universal in branch.universals.clone().iter().rev() {
        if let Some(values) = exception(solver, branch, universal)? {
            let instance = solver.prover.specialize(universal, &values)?;
            // If the instance is old, the model fails a universal that came out of it.
            if branch.is_new("instance", instance.claim()) {
                return Ok(Move::Learned(vec![instance]));
            }
        }
    }
    Ok(Move::Nothing)
}

fn model_meets_clauses(atoms: &mut Atoms, branch: &Branch) -> bool {
    atoms.model.is_some()
        && branch.clauses.iter().map(Fact::claim).all(|clause| {
            operands(clause, &Op::Or).into_iter().any(|case| branch.knows(case))
                || atoms.model_meets(clause) == Some(true)
        })
}

/// Terms at which the body of `universal` is false in the model.
fn exception(solver: &mut Solver, branch: &Branch, universal: &Fact) -> Search<Option<Vec<Term>>> {
    let claim = universal.claim();
    if !solver.exceptions.contains_key(claim) {
        let (body, variables) = solver.prover.open(claim)?;
        solver.exceptions.insert(claim.clone(), Reading::of(solver.prover, &variables, &!body)?);
    }
    let Some(Some(reading)) = solver.exceptions.get_mut(claim) else { return Ok(None) };
    let mut values = Vec::new();
    for parameter in reading.parameters() {
        let Some(value) = value(&mut solver.atoms, branch, parameter)? else { return Ok(None) };
        values.push(value);
    }
    let Some(terms) = reading.test_point(&values, solver.prover.meter)? else { return Ok(None) };
    let normal = terms.iter().map(|term| Ok(solver.atoms.normalizer.normal(term)?));
    normal.collect::<Search<_>>().map(Some)
}

/// The value of a parameter in the model, if that is an integer. A proposition of which nothing is
/// known counts as false.
fn value(atoms: &mut Atoms, branch: &Branch, parameter: &Term) -> Search<Option<Rat>> {
    if parameter.is_prop() {
        let holds = branch.knows(parameter) || atoms.model_meets(parameter) == Some(true);
        return Ok(Some(if holds { Rat::one() } else { Rat::zero() }));
    }
    let polynomial = atoms.polynomial(parameter)?;
    let form = atoms.linear(&polynomial);
    Ok(atoms.model.as_ref().map(|model| form.at(model)).filter(Rat::is_integer))
}
