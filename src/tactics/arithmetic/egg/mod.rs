//! `egg [rules]`: equality saturation with hypotheses and theorems, beside the normalizer.
//!
//! Ring laws would blow an e-graph up, so none is added. The e-graph's equations go to `grobner`
//! instead, and only those that it uses are explained and replayed in the kernel.
//!
//! Source: Willsey and others, "egg: fast and extensible equality saturation" (2021).

mod graph;
mod laws;
mod replay;
mod rewrites;

use indexmap::IndexSet;

use super::grobner;
use super::solver::{self, Branch, Move, Solver, Strategy};
use crate::kernel::{Fact, Op, Ring, Term};
use crate::syntax::ast::Call;
use crate::tactics::engine::traverse::{Terms, contains, subterms};
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Search, Sides};
use crate::tactics::logic::prove_each_part;
use graph::{Graph, Instance};
use laws::Laws;
use rewrites::Rewrite;

/// The rules are no longer applied after this many rounds, or to an e-graph of this size.
const MOST_ROUNDS: usize = 12;
const MOST_NODES: usize = 4_000;
/// The most equations of the e-graph that are handed to `grobner`, and its work in each round.
const MOST_EQUATIONS: usize = 60;
const GROBNER_SHARE: u64 = 30_000_000;
/// The most denied literals of a branch that are tried as goals.
const MOST_GOALS: usize = 3;

pub const STRATEGY: Strategy = Strategy {
    eager: &[],
    deep: &[(step, 600_000_000)],
    gives_up: "equality saturation did not join the two sides",
};

#[derive(Debug, thiserror::Error)]
#[error("after {rounds} rounds and {nodes} nodes, the rules do not join the two sides")]
struct Apart {
    rounds: usize,
    nodes: usize,
}

pub fn run(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    let goal = prover.with_lemmas(goal, call)?;
    prove_each_part(prover, &goal, &mut |prover, goal| match goal.target.op() {
        Op::False => solver::prove(prover, goal, &STRATEGY),
        _ => saturate(prover, goal),
    })
}

/// Tries the newest denied literals of a branch as goals.
pub fn step(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    // Without a rule, a function or an ideal, the e-graph would know no more than `grobner`.
    let is_opaque = |part: &Term| {
        *part.op() == Op::Apply || part.has_recursion() || part.sort().ideal().is_some()
    };
    if branch.universals.is_empty()
        && !branch.literals.iter().any(|literal| contains(literal.claim(), &is_opaque))
    {
        return Ok(Move::Nothing);
    }
    let facts = branch.literals.iter().chain(&branch.universals);
    let known = facts
        .fold(Goal::bare(Term::truth(false)), |goal, fact| goal.with_hypothesis("", fact.clone()));
    let denials =
        branch.literals.iter().rev().filter(|literal| literal.claim().negated().is_some());
    for denial in denials.take(MOST_GOALS) {
        let goal = known.with_target(denial.denied().clone());
        if let Some(proof) = solver.prover.attempt(u64::MAX, |prover| saturate(prover, &goal))? {
            return solver.prover.modus_ponens(denial, &[proof]).map(Move::Closed);
        }
    }
    Ok(Move::Nothing)
}

/// Puts the target and the plain hypotheses into `graph`, and returns the others as rules.
fn load(prover: &mut Prover, graph: &mut Graph, goal: &Goal) -> Search<Vec<Rewrite>> {
    let parts = subterms([&goal.target]);
    let rings: IndexSet<&Ring> = parts.iter().flat_map(|part| part.sort().rings()).collect();
    let rings: Vec<Ring> = rings.into_iter().cloned().collect();
    graph.add(&goal.target);
    let mut rewrites = Vec::new();
    for hypothesis in &goal.hypotheses {
        for fact in prover.conjuncts(&hypothesis.fact)? {
            let claim = fact.claim();
            if matches!(claim.op(), Op::Eq | Op::Iff) {
                graph.join(Instance::plain(&hypothesis.name, fact));
            } else if claim.binder().is_none() && *claim.op() != Op::Implies {
                graph.add(claim);
            } else {
                rewrites.extend(Rewrite::all_of(prover, graph, &hypothesis.name, &fact, &rings)?);
            }
        }
    }
    Ok(rewrites)
}

/// Applies the rules in rounds, until the e-graph shows the goal or stops growing.
fn saturate(prover: &mut Prover, goal: &Goal) -> Proved {
    let mut graph = Graph::default();
    let rewrites = load(prover, &mut graph, goal)?;
    let mut laws = Laws::about(goal);
    let mut tried = Terms::default();
    let mut rounds = 0;
    loop {
        graph.rebuild(prover.meter)?;
        if let Some(proof) = conclude(prover, &mut graph, goal)? {
            return Ok(proof);
        }
        let tried_before = tried.len();
        let smallest = graph.smallest();
        let mut instances = Vec::new();
        if rounds < MOST_ROUNDS && graph.nodes() < MOST_NODES {
            for rewrite in &rewrites {
                instances.extend(rewrite.instances(prover, goal, &graph, &smallest, &mut tried)?);
            }
        }
        if rounds < MOST_ROUNDS {
            let found = laws.next_instances(prover, goal)?;
            tried.extend(found.iter().map(|instance| instance.equation.clone()));
            instances.extend(found);
        }
        instances.into_iter().for_each(|instance| graph.join(instance));
        let has_joined = graph.join_normal_forms(prover, &smallest)?;
        if !has_joined && tried.len() == tried_before {
            return Err(Failure::because(Apart { rounds, nodes: graph.nodes() }));
        }
        rounds += 1;
    }
}

/// The goal, if the e-graph shows it, alone or with ring arithmetic.
fn conclude(prover: &mut Prover, graph: &mut Graph, goal: &Goal) -> Search<Option<Fact>> {
    let (rules, target) = (prover.rules, &goal.target);
    let is_target =
        |fact: &&Fact| fact.claim().binder().is_none() && graph.are_equal(fact.claim(), target);
    if let Some(known) = goal.facts().find(is_target) {
        return rules.forward(&graph.explain(rules, known.claim(), target)?, known).map(Some);
    }
    let (Op::Eq | Op::Iff, [a, b]) = target.view() else { return Ok(None) };
    if graph.are_equal(a, b) {
        return graph.explain(rules, a, b).map(Some);
    }
    let Some(ring) = a.ring() else { return Ok(None) };

    // The equations are assumed at first, since only the few that are used need an explanation.
    let mut equations = graph.equations(ring);
    equations.truncate(MOST_EQUATIONS);
    let assumed: Vec<Fact> =
        equations.iter().map(|equation| rules.assume(equation)).collect::<Search<_>>()?;
    let found =
        prover.attempt(GROBNER_SHARE, |prover| grobner::combination(prover, target, &assumed))?;
    let Some(combination) = found.flatten() else { return Ok(None) };
    let mut lines = Vec::new();
    for used in equations.iter().filter(|equation| combination.hypotheses().contains(equation)) {
        lines.push(graph.explain(rules, used.left(), used.right())?);
    }
    let mut proof = rules.note("", "ring", combination)?;
    for line in &lines {
        proof = rules.cut(proof, line)?;
    }
    rules.after(&lines, proof).map(Some)
}
