//! Using earlier theorems and the library.
//!
//! The first round looks for a theorem that concludes the goal. The later ones chain forwards: they
//! add what theorems say about parts of the goal, and arithmetic then has to finish. These go by
//! the shape of the terms, and so are quick. [`reworded`] is for a theorem that they miss.

mod assignments;
mod matching;
mod notions;
mod premises;
mod restatements;
pub mod reworded;

use rustc_hash::FxHashSet;

use super::combined::COMBINED;
use crate::elaborate::Signature;
use crate::kernel::{Fact, Op, Term, Theorem};
use crate::tactics::arithmetic::{self, omega, side_condition};
use crate::tactics::engine::traverse::subterms;
use crate::tactics::engine::{Context, Goal, Proved, Prover, Search};
pub use matching::is_number_theory;
use matching::{Application, Lemma};

/// Only so many of the latest theorems are looked at, so that time grows in step with the file.
const MOST_EARLIER: usize = 200;
/// The work for matching one node of a theorem's statement.
const NODE_COST: u64 = 300;
/// The work for each strategy that tries to finish with the facts that were added.
const FINISHING_SHARE: u64 = 100_000_000;

#[derive(Clone, Copy)]
enum Round {
    Backward,
    Forward,
}

const ROUNDS: [Round; 3] = [Round::Backward, Round::Forward, Round::Forward];

/// A theorem that may be cited.
struct Source<'s> {
    name: &'s str,
    signature: &'s Signature,
    is_library: bool,
}

impl Source<'_> {
    /// The theorem, if it is proved from nothing but the classical ones. This waits for its proof,
    /// so it is asked only once the theorem is known to fit.
    fn theorem(&self, context: &dyn Context) -> Option<Theorem> {
        let theorem = if self.is_library {
            context.library_theorem(self.name).map(|(theorem, _)| theorem)
        } else {
            context.theorem(self.signature)
        };
        theorem.filter(|theorem| theorem.assumptions().are_classical())
    }

    /// The conclusion of the theorem in `application`, if the theorem may be used.
    fn at(&self, prover: &Prover, application: &Application) -> Search<Option<Fact>> {
        let Some(theorem) = self.theorem(prover.context) else { return Ok(None) };
        let general = prover.instantiate(&Fact::cite(&theorem), &application.rings)?;
        prover.apply(general, &application.values, &application.premises).map(Some)
    }
}

/// The theorems of the file and then those of the library, each the newest first.
fn sources<'a>(prover: &Prover<'a>) -> Vec<Source<'a>> {
    let source = |is_library| move |(name, signature)| Source { name, signature, is_library };
    let earlier = prover.elaborator.theorems().rev().take(MOST_EARLIER).map(source(false));
    let mut library = prover.context.library();
    library.retain(|(_, signature)| prover.context.is_searched(signature));
    earlier.chain(library.into_iter().rev().map(source(true))).collect()
}

/// Proves the goal from one theorem whose hypotheses are easy, or from several and arithmetic.
pub fn apply(prover: &mut Prover, goal: &Goal) -> Search<Option<Fact>> {
    let rules = prover.rules;
    let sources = sources(prover);
    let goal = &with_conjuncts(prover, goal)?;
    let mut extended = goal.clone();
    // Each conclusion that has been tried, with the theorem that it came from.
    let mut tried = FxHashSet::default();
    for round in ROUNDS {
        let parts = subterms(extended.claims());
        for source in &sources {
            let Some(statement) = &source.signature.statement else { continue };
            rules.meter.spend(NODE_COST * statement.size())?;
            let lemma = Lemma::open(prover, statement)?;
            let matchers = match round {
                Round::Backward => Vec::from_iter(lemma.concluding(&goal.target)),
                Round::Forward => lemma.bearing_on(&parts, source.is_library),
            };
            for matcher in matchers {
                if lemma.conclusion_by(&matcher).is_some_and(|claim| {
                    !tried.insert((source.signature.id, source.is_library, claim))
                }) {
                    continue;
                }
                let Some(found) = lemma.complete(prover, &extended, matcher)? else { continue };
                let Some(fact) = source.at(prover, &found)? else { break };
                let fact = about_same_ideal(prover, goal, fact)?;
                if let Ok(proof) = rules.convert(&goal.target, &fact) {
                    return rules.note("", "", proof).map(Some);
                }
                if extended.known(fact.claim()).is_none() {
                    extended = extended.with_hypothesis("", rules.note("", "", fact)?);
                }
            }
        }
    }
    if extended.hypotheses.len() == goal.hypotheses.len() {
        return Ok(None);
    }
    // The newest disjunctions are split first, and those should be the goal's own.
    extended.hypotheses.rotate_left(goal.hypotheses.len());
    for strategy in [&omega::OMEGA, &COMBINED] {
        if let Some(proof) = prover
            .attempt(FINISHING_SHARE, |prover| arithmetic::prove(prover, &extended, strategy))?
        {
            return rules.note("", "auto", proof).map(Some);
        }
    }
    Ok(None)
}

/// `goal` with each conjunct of a hypothesis as a hypothesis of its own.
fn with_conjuncts(prover: &Prover, goal: &Goal) -> Search<Goal> {
    let mut flat = Goal { hypotheses: Vec::new(), ..goal.clone() };
    for hypothesis in &goal.hypotheses {
        for part in prover.conjuncts(&hypothesis.fact)? {
            flat = flat.with_hypothesis(&hypothesis.name, part);
        }
    }
    Ok(flat)
}

/// `fact` with its one ideal written as the goal writes its own, if the two are equal.
fn about_same_ideal(prover: &mut Prover, goal: &Goal, fact: Fact) -> Proved {
    let spans = |claim: &Term| {
        Vec::from_iter(subterms([claim]).into_iter().filter(|part| *part.op() == Op::Span))
    };
    let ([own], [wanted]) = (&spans(fact.claim())[..], &spans(&goal.target)[..]) else {
        return Ok(fact);
    };
    // The equation is no proposition if the ideals are of different rings.
    let equation = own.equals(wanted);
    if equation.is_prop()
        && own != wanted
        && let Some(same) = side_condition::prove(prover, &goal.with_target(equation))?
    {
        return prover.replace_in(&fact, &[same]);
    }
    Ok(fact)
}
