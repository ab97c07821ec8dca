//! Using a theorem that is worded otherwise than the goal.
//!
//! The goal is negated and taken apart, so it does not matter how its hypotheses are joined, or
//! which of them is the conclusion. Each theorem on the same subject is applied wherever its own
//! hypotheses can be proved, and arithmetic has to refute what results.

use std::cmp::Reverse;

use super::assignments::{Assigner, families};
use super::matching::Lemma;
use super::notions::Notions;
use super::{NODE_COST, Source, about_same_ideal, restatements, sources};
use crate::kernel::{Fact, Op, Term};
use crate::tactics::arithmetic::{self, Branch, Move, Solver, Strategy, egg, grobner, omega};
use crate::tactics::auto::combined::COMBINED;
use crate::tactics::engine::traverse::{contains, subterms};
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Search};

pub const STRATEGY: Strategy =
    Strategy { eager: &[restatements::step, step], deep: &[], gives_up: "" };

/// What one round concludes may be a hypothesis in the next.
const ROUNDS: usize = 2;
/// The work for applying one theorem, and all of them in one round.
const THEOREM_SHARE: u64 = 40_000_000;
const ROUND_SHARE: u64 = 120_000_000;
/// So many conclusions of a round are tried alone.
const MOST_TRIED: usize = 8;
/// The strategies that try to finish, with their shares of work: the quick ones and the thorough.
const QUICK: &[(&Strategy, u64)] =
    &[(&omega::OMEGA, 5_000_000), (&grobner::STRATEGY, 5_000_000), (&egg::STRATEGY, 3_000_000)];
const THOROUGH: &[(&Strategy, u64)] = &[(&COMBINED, 30_000_000)];
/// The most instances of one universal at the witnesses of a conclusion.
const MOST_INSTANCES: usize = 27;

/// An instance of a theorem's conclusion, and how many hypotheses were met for it.
struct Conclusion {
    fact: Fact,
    premises: usize,
}

/// Closes the branch or fails, since no case of it would bring other theorems.
fn step(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    let prover = &mut *solver.prover;
    let mut given = Goal::bare(Term::truth(false));
    for fact in branch.facts() {
        given = given.with_hypothesis("", fact.clone());
    }
    let lemmas = on_the_subject(prover, &given)?;
    let mut known = given.clone();
    let mut seen = Vec::new();
    for _ in 0..ROUNDS {
        let mut found = Vec::new();
        prover.attempt(ROUND_SHARE, |prover| conclusions(prover, &known, &lemmas, &mut found))?;
        found.retain(|own| {
            let is_new = !seen.contains(own.fact.claim());
            seen.push(own.fact.claim().clone());
            is_new
        });
        // A theorem that asks much, and gets it, is likely the one that the author had in mind.
        found.sort_by_key(|own| Reverse(own.premises));
        found.truncate(MOST_TRIED);
        for strategies in [QUICK, THOROUGH] {
            for conclusion in &found {
                let finished = prover.attempt(u64::MAX, |prover| {
                    finish(prover, &known, conclusion.fact.clone(), strategies)
                })?;
                if let Some(falsity) = finished {
                    return Ok(Move::Closed(falsity));
                }
            }
        }
        let before = known.hypotheses.len();
        for conclusion in found.iter().filter(|own| own.fact.claim().binder().is_none()) {
            for part in prover.conjuncts(&conclusion.fact)? {
                known = known.with_hypothesis("", part);
            }
        }
        if known.hypotheses.len() == before {
            break;
        }
    }
    Err(Failure::needs("a theorem that fits"))
}

/// The theorems that share a notion or a family of rings with `given`, the closest first. For one
/// of the author's own, it is enough that `given` has all its notions.
fn on_the_subject<'a>(prover: &mut Prover<'a>, given: &Goal) -> Search<Vec<(Source<'a>, Lemma)>> {
    let wanted = Notions::of(given.claims());
    let has_extension = given.claims().any(|claim| {
        contains(claim, &|part| part.sort().rings().iter().any(|ring| ring.table().is_some()))
    });
    let mut found = Vec::new();
    for source in sources(prover) {
        let Some(statement) = &source.signature.statement else { continue };
        prover.meter.spend(NODE_COST * statement.size())?;
        let own = Notions::of([statement]);
        let missing = own.missing_from(&wanted);
        let shared = own.shared_with(&wanted);
        let lemma = Lemma::open(prover, statement)?;
        let is_about_family = || {
            let claims = lemma.opened.variables.iter().chain(&lemma.opened.premises);
            !families(&subterms(claims.chain([&lemma.opened.conclusion]))).is_empty()
        };
        let is_own_and_covered = !source.is_library && !own.is_empty() && missing == 0;
        if shared > 0 || is_own_and_covered || (has_extension && is_about_family()) {
            found.push(((Reverse(shared), missing), (source, lemma)));
        }
    }
    found.sort_by_key(|(distance, _)| *distance);
    Ok(found.into_iter().map(|(_, theorem)| theorem).collect())
}

/// Adds what `lemmas` say under the hypotheses of `known` to `found`.
fn conclusions(
    prover: &mut Prover,
    known: &Goal,
    lemmas: &[(Source, Lemma)],
    found: &mut Vec<Conclusion>,
) -> Search<()> {
    let mut assigner = Assigner::new(known);
    let about = known.with_target(Term::all(known.claims().cloned()));
    for (source, lemma) in lemmas {
        let mut applications = Vec::new();
        prover.attempt(THEOREM_SHARE, |prover| assigner.apply(prover, lemma, &mut applications))?;
        for application in applications {
            let Some(fact) = source.at(prover, &application)? else { break };
            let fact = about_same_ideal(prover, &about, fact)?;
            if known.known(fact.claim()).is_none() {
                let premises = application.premises.len();
                found.push(Conclusion { fact: prover.note("", "", fact)?, premises });
            }
        }
    }
    Ok(())
}

/// `False`, from `known` and `conclusion`. The witnesses that it offers are tried in each universal,
/// since the negation of an existential goal is one.
fn finish(
    prover: &mut Prover,
    known: &Goal,
    conclusion: Fact,
    strategies: &[(&Strategy, u64)],
) -> Proved {
    let refute = |prover: &mut Prover, witnesses: &[Term], fact: Fact| {
        let mut goal = known.clone().with_hypothesis("", fact);
        for universal in known.facts().filter(|own| matches!(own.claim().op(), Op::Forall(_))) {
            for instance in instances(prover, universal, witnesses)? {
                goal = goal.with_hypothesis("", instance);
            }
        }
        for (strategy, share) in strategies {
            let found =
                prover.attempt(*share, |prover| arithmetic::prove(prover, &goal, strategy))?;
            if let Some(falsity) = found {
                return Ok(falsity);
            }
        }
        Err(Failure::needs("a contradiction"))
    };
    match conclusion.claim().op() {
        Op::Exists(_) => prover.choosing(&conclusion, refute),
        _ => refute(prover, &[], conclusion),
    }
}

/// `universal` at each tuple of distinct `witnesses` of the right sorts.
fn instances(prover: &mut Prover, universal: &Fact, witnesses: &[Term]) -> Search<Vec<Fact>> {
    let (_, variables) = prover.open(universal.claim())?;
    let mut tuples: Vec<Vec<Term>> = vec![Vec::new()];
    for variable in &variables {
        for tuple in std::mem::take(&mut tuples) {
            let fitting =
                witnesses.iter().filter(|x| x.sort() == variable.sort() && !tuple.contains(x));
            tuples.extend(fitting.map(|x| [&tuple, std::slice::from_ref(x)].concat()));
        }
        tuples.truncate(MOST_INSTANCES);
    }
    tuples.iter().map(|tuple| prover.specialize(universal, tuple)).collect()
}
