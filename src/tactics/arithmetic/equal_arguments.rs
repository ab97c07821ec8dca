//! Congruence closure modulo ring arithmetic.
//!
//! Two calls of one function, or of a built-in operator or predicate such as `norm` or `prime`, are
//! the same if their arguments are equal. A short search tries to prove that for each pair, from
//! the inside out, and one call is then written for the other all over the branch.
//!
//! Source: Nelson and Oppen, "Simplification by cooperating decision procedures" (1979).

use super::solver::{self, Branch, Move, Solver, Strategy};
use super::steps::{definitions, linear};
use super::{decide, grobner, nlinarith};
use crate::kernel::{Fact, Op, Term};
use crate::tactics::engine::traverse::{Terms, contains, polarity, subterms};
use crate::tactics::engine::{Goal, Prover, Search, Sides};

/// The work for proving two arguments equal, and for looking at one term of the branch.
const ARGUMENT_SHARE: u64 = 30_000_000;
const TERM_COST: u64 = 100;
/// Only so many calls are compared, the innermost first.
const MOST_CALLS: usize = 64;

/// Operators are unfolded only once the calls are merged, since that hides them.
pub const STRATEGY: Strategy = Strategy {
    eager: &[linear::over_integers],
    deep: &[
        (merge, 200_000_000),
        (grobner::step, 20_000_000),
        (definitions::operators, 20_000_000),
        (definitions::coordinates, 20_000_000),
        (nlinarith::first_stage, 20_000_000),
    ],
    gives_up: "no more calls are found to have equal arguments",
};

/// Proves two arguments equal. `grobner` takes the commutative rings, and the coordinates of others.
const ARGUMENTS: Strategy = Strategy {
    eager: &[definitions::operators, linear::over_integers],
    deep: &[
        (grobner::step, ARGUMENT_SHARE),
        (decide::finite_rings, ARGUMENT_SHARE),
        (definitions::coordinates, ARGUMENT_SHARE),
    ],
    gives_up: "the arguments may differ",
};

/// Whether `term` applies something other than a ring operation, a comparison or a connective.
fn is_call(term: &Term) -> bool {
    use Op::*;
    let is_ring_operation =
        matches!(term.op(), Add | Sub | Neg | Mul | Pow(_) | Cast | Scale | Vector);
    let is_logic = matches!(term.op(), And | Or | Implies | Iff | Eq | Le | Lt | Natural);
    !is_ring_operation && !is_logic && term.binder().is_none() && !term.args().is_empty()
}

/// Whether the calls `a` and `b` differ only in arguments that could be equal.
fn are_alike(a: &Term, b: &Term) -> bool {
    let could_be_equal = |(x, y): (&Term, &Term)| {
        let are_numerals = x.as_num().is_some() && y.as_num().is_some();
        x == y || (!are_numerals && x.sort() == y.sort() && x.equals(y).is_prop())
    };
    a.op() == b.op()
        && a.sort() == b.sort()
        && a.args().len() == b.args().len()
        && (*a.op() != Op::Apply || a.args()[0] == b.args()[0])
        && a.args().iter().zip(b.args()).all(could_be_equal)
}

/// The pairs of calls among `terms` that are alike, each with the smaller first.
fn pairs(terms: &Terms) -> Vec<(&Term, &Term)> {
    let mut calls: Vec<&Term> = terms.iter().filter(|term| is_call(term)).collect();
    calls.sort_by_key(|call| call.size());
    calls.truncate(MOST_CALLS);
    let places = (0..calls.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    places.map(|(i, j)| (calls[i], calls[j])).filter(|(a, b)| are_alike(a, b)).collect()
}

/// Whether `goal` has two calls that might be merged.
pub fn has_alike_calls(goal: &Goal) -> bool {
    !pairs(&subterms(goal.claims())).is_empty()
}

/// Finds two calls with equal arguments, and writes the smaller for the larger.
pub fn merge(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    let terms = subterms(branch.literals.iter().map(Fact::claim));
    solver.prover.meter.spend(TERM_COST * terms.len() as u64)?;
    // What is said of other predicates seldom gives an equation, and would be unfolded in vain.
    let usable = branch.literals.iter().filter(|literal| !is_call(polarity(literal.claim()).0));
    let known = usable
        .fold(Goal::bare(Term::truth(false)), |goal, fact| goal.with_hypothesis("", fact.clone()));
    if !branch.is_new("merge", &Term::all(branch.literals.iter().map(Fact::claim).cloned())) {
        return Ok(Move::Nothing);
    }
    for (kept, other) in pairs(&terms) {
        if let Some(arguments) = equal_arguments(solver.prover, &known, other, kept)? {
            let same = other.binary(if kept.is_prop() { Op::Iff } else { Op::Eq }, kept);
            let same =
                solver.prover.rewrite(&same, &solver.prover.reflexive(other)?, &arguments)?;
            return replace_everywhere(solver.prover, branch, &same);
        }
    }
    Ok(Move::Nothing)
}

/// An equation for each argument in which `a` and `b` differ.
fn equal_arguments(
    prover: &mut Prover,
    known: &Goal,
    a: &Term,
    b: &Term,
) -> Search<Option<Vec<Fact>>> {
    let mut equations = Vec::new();
    for (x, y) in a.args().iter().zip(b.args()).filter(|(x, y)| x != y) {
        let goal = known.with_target(x.equals(y));
        match prover.attempt(ARGUMENT_SHARE, |prover| solver::prove(prover, &goal, &ARGUMENTS))? {
            Some(equation) => equations.push(equation),
            None => return Ok(None),
        }
    }
    Ok(Some(equations))
}

/// Writes the right side of `same` for the left.
fn replace_everywhere(prover: &Prover, branch: &mut Branch, same: &Fact) -> Search<Move> {
    let has_it = |fact: &&Fact| contains(fact.claim(), &|part| part == same.left());
    let old: Vec<Fact> = branch.facts().filter(has_it).cloned().collect();
    let new = old.iter().map(|fact| prover.replace_in(fact, std::slice::from_ref(same)));
    let new = new.collect::<Search<Vec<Fact>>>()?;
    old.iter().for_each(|fact| branch.retire(fact));
    Ok(Move::learned(new))
}
