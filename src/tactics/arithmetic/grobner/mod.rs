//! `grobner`: consequences of polynomial equations.
//!
//! An equation follows from others if its gap is in the ideal of theirs. Buchberger's algorithm, in
//! [`crate::algebra::groebner`], finds the cofactors, and the kernel checks that one linear
//! combination.

mod refutation;
mod system;
mod witness;

use num_traits::One;

use super::solver::{self, Branch, Move, Solver, Strategy};
use super::steps::{definitions, powers};
use crate::algebra::multivariate::Polynomial;
use crate::kernel::{Fact, Ring, Term};
use crate::syntax::ast::Call;
use crate::tactics::engine::traverse::Terms;
use crate::tactics::engine::{Goal, Proved, Prover, Search, Sides};
pub use refutation::step;
use system::{Cofactors, System, equation_ring};
pub use witness::witnesses;

pub const STRATEGY: Strategy = Strategy {
    eager: &[powers::expand_fully, definitions::operators],
    deep: &[(witnesses, 200_000_000), (step, 500_000_000), (definitions::coordinates, 100_000_000)],
    gives_up: "the goal is no combination of the equations among the hypotheses",
};

/// The work for proving the goal as one combination of named equations.
const DIRECT_SHARE: u64 = 800_000_000;

pub fn run(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    let goal = prover.with_lemmas(goal, call)?;
    match prover.attempt(DIRECT_SHARE, |prover| directly(prover, &goal))?.flatten() {
        Some(proof) => Ok(proof),
        None => solver::prove(prover, &goal, &STRATEGY),
    }
}

/// An equation from the named equations. Suggests the line that repeats the proof without a search.
fn directly(prover: &mut Prover, goal: &Goal) -> Search<Option<Fact>> {
    let target = &goal.target;
    let Some(ring) = equation_ring(target) else { return Ok(None) };
    let mut named = Vec::new();
    for (at, hypothesis) in goal.hypotheses.iter().enumerate() {
        if !hypothesis.name.is_empty() && goal.position(&hypothesis.name) == Some(at) {
            named.push(hypothesis.fact.clone());
        }
    }
    let Some(mut system) = System::new(prover, ring, &named)? else { return Ok(None) };
    let gap = system.polynomial(&(target.left() - target.right()))?;
    let Some(found) = system.prefer_integers(&gap)? else { return Ok(None) };
    let line = as_tactic(prover, goal, &found);
    let proof = found.prove(prover.rules, target)?;
    prover.suggest(line);
    Ok(Some(proof))
}

/// The call of `linear_combination` that has these cofactors.
fn as_tactic(prover: &Prover, goal: &Goal, found: &Cofactors) -> String {
    let summand = |(cofactor, fact): &(Term, Fact)| {
        let hypothesis = goal.hypotheses.iter().rfind(|own| own.fact.id() == fact.id());
        let name = hypothesis.map_or("", |own| &own.name);
        match prover.notation().term(cofactor).as_str() {
            "1" => name.to_owned(),
            "-1" => format!("-{name}"),
            sum if sum.contains(' ') => format!("({sum}) * {name}"),
            monomial => format!("{monomial} * {name}"),
        }
    };
    let summands: Vec<String> = found.parts.iter().map(summand).collect();
    let sum = summands.join(" + ").replace("+ -", "- ");
    if summands.is_empty() {
        "ring".into()
    } else if found.scale.is_one() {
        format!("linear_combination {sum}")
    } else {
        format!("linear_combination ({sum}) / {}", found.scale)
    }
}

/// The equation `target`, if it is a combination of the equations among `facts`.
pub fn combination(prover: &Prover, target: &Term, facts: &[Fact]) -> Search<Option<Fact>> {
    let Some(ring) = equation_ring(target) else { return Ok(None) };
    let Some(mut system) = System::new(prover, ring, facts)? else { return Ok(None) };
    let gap = system.polynomial(&(target.left() - target.right()))?;
    system.express(&gap)?.map(|found| found.prove(prover.rules, target)).transpose()
}

/// Learns the members of the Gröbner basis that other steps can use: the linear ones, and those in
/// one variable. This is done once on a branch.
pub fn consequences(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    let mut equations = Vec::new();
    // The largest of ℤ, ℚ and ℝ that an equation is in.
    let mut ring = Ring::int();
    for literal in &branch.literals {
        if let Some(own) = equation_ring(literal.claim()).filter(|own| own.is_ordered()) {
            equations.push(literal.clone());
            if ring.maps_into(own) {
                ring = own.clone();
            }
        }
    }
    if equations.len() < 2 || !branch.is_new("consequences", &Term::truth(true)) {
        return Ok(Move::Nothing);
    }
    let Some(mut system) = System::new(solver.prover, &ring, &equations)? else {
        return Ok(Move::Nothing);
    };
    let is_simple = |p: &Polynomial| p.degree() == 1 || p.variables().len() == 1;
    let mut learned = Vec::new();
    let mut seen = Terms::default();
    for member in system.complete_basis()?.into_iter().filter(is_simple) {
        let member = member.without_denominators();
        let term = system.term(&member)?;
        // A multiple of one equation is nothing new.
        if let Some(found) = system.express(&member)?
            && found.parts.len() > 1
            && seen.insert(term.clone())
        {
            learned.push(found.prove(solver.prover.rules, &term.equals(term.like(0)))?);
        }
    }
    Ok(Move::learned(learned))
}
