//! `decide`: trying every element of a finite ring, and every integer between bounds.

use super::solver::{self, Branch, Move, Solver, Strategy};
use super::steps::{definitions, instances, linear, ranges};
use crate::kernel::{Fact, Ring, Term};
use crate::syntax::ast::Call;
use crate::tactics::engine::traverse::implying;
use crate::tactics::engine::{Goal, Proved, Prover, Search};

pub const STRATEGY: Strategy = Strategy {
    eager: &[
        definitions::closed_parts,
        finite_rings,
        ranges::bounded,
        definitions::operators,
        linear::over_integers,
    ],
    deep: &[(instances::by_guessing, 100_000_000)],
    gives_up: "some variable is neither in a small finite ring nor between bounds, or some case fails",
};

/// With more than `2^MOST_BITS` cases, the work would run out first.
const MOST_BITS: u64 = 18;
/// The work for the kernel to try all the cases of one set of facts.
const CASES_SHARE: u64 = 700_000_000;

pub fn run(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    match prover.attempt(u64::MAX, |prover| prover.decide(&goal.target))? {
        Some(proof) => Ok(proof),
        None => solver::run(prover, goal, call, &STRATEGY),
    }
}

/// Whether `variable` is an element of an explicit ring over ZMod(n).
pub fn is_finite(variable: &Term) -> bool {
    variable.ring().is_some_and(|ring| ring.is_explicit() && ring.modulus().is_some())
}

/// The base-2 logarithm of the number of values of `variable`, rounded down for each coordinate.
fn bits_of(variable: &Term) -> u64 {
    let bits = |ring: &Ring| Some((ring.modulus()?.bits() - 1) * ring.dimension() as u64);
    variable.ring().and_then(bits).unwrap_or(0)
}

/// Has the kernel try all values of the variables of finite rings.
pub fn finite_rings(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    let rules = solver.prover.rules;
    let is_about_finite = |fact: &&Fact| {
        let variables = fact.claim().variables();
        variables.iter().all(is_finite)
            && (!variables.is_empty() || fact.claim().binder().is_some())
    };
    let finite: Vec<Fact> = branch.facts().filter(is_about_finite).cloned().collect();
    for facts in solver.widening_sets(&finite) {
        let not_all = implying(facts.iter().map(Fact::claim), &Term::truth(false));
        let variables: Vec<Term> = not_all.variables().into_iter().collect();
        if variables.iter().map(bits_of).sum::<u64>() > MOST_BITS
            || !branch.is_new("finite", &not_all)
        {
            continue;
        }
        let never = Term::forall(&variables, &not_all);
        if let Some(general) = solver.prover.attempt(CASES_SHARE, |_| rules.decide(&never))? {
            let instance = rules.specialize(&general, &variables)?;
            return rules.modus_ponens(&instance, &facts).map(Move::Closed);
        }
    }
    Ok(Move::Nothing)
}
