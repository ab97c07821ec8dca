//! Proving a hypothesis of a theorem from one that is worded otherwise.

use crate::kernel::{Fact, Op, Term};
use crate::tactics::arithmetic::steps::{definitions, instances, linear};
use crate::tactics::arithmetic::{self, Strategy, egg, grobner, side_condition};
use crate::tactics::engine::traverse::{is_closed, polarity};
use crate::tactics::engine::{Goal, Prover, Rules, Search};

/// The work for each strategy that looks for a rewording.
const REWORDING_SHARE: u64 = 12_000_000;

/// Unfolds the definitions, and matches what they say.
const UNFOLDING: Strategy = Strategy {
    eager: &[definitions::operators, linear::over_integers],
    deep: &[
        (instances::by_triggers, REWORDING_SHARE),
        (grobner::witnesses, REWORDING_SHARE),
        (grobner::step, REWORDING_SHARE),
        (instances::by_guessing, REWORDING_SHARE),
    ],
    gives_up: "the hypothesis says something else",
};

/// Like [`side_condition::prove`], and also finds a hypothesis that says the same by a definition or in another
/// way, such as `squarefree(-d)` for `squarefree(d)`.
pub fn prove(prover: &mut Prover, goal: &Goal) -> Search<Option<Fact>> {
    let target = &goal.target;
    let turned = goal.facts().filter_map(|fact| prover.symmetric(fact).ok());
    let unfolded = goal.facts().filter_map(|fact| prover.unfold(fact).ok());
    let meaning = Rules::meaning(target);
    for fact in goal.facts().cloned().chain(turned).chain(unfolded) {
        if let Ok(proof) = prover.convert(target, &fact) {
            return Ok(Some(proof));
        }
        if let Some(proof) = meaning.as_ref().and_then(|own| prover.convert(own, &fact).ok()) {
            return prover.fold(target, &proof).map(Some);
        }
    }
    // Whether a ring is maximal is not a matter of wording.
    if *target.op() == Op::Maximal || is_closed(target) {
        return side_condition::prove(prover, goal);
    }
    let about_target = side_condition::with_linked_hypotheses(goal);
    // One hypothesis of the same kind at a time, and then all that are about the same unknowns.
    let is_akin = |claim: &Term| {
        claim.binder().is_some() || polarity(claim).0.op() == polarity(target).0.op()
    };
    let akin = about_target.facts().filter(|fact| is_akin(fact.claim()));
    let alone =
        akin.map(|fact| (Goal::bare(target.clone()).with_hypothesis("", fact.clone()), &UNFOLDING));
    let together = [&grobner::STRATEGY, &egg::STRATEGY].map(|own| (about_target.clone(), own));
    for (narrow, strategy) in alone.chain(together) {
        let prove = |prover: &mut Prover| arithmetic::prove(prover, &narrow, strategy);
        if let Some(proof) = prover.attempt(REWORDING_SHARE, prove)? {
            return Ok(Some(proof));
        }
    }
    side_condition::prove(prover, goal)
}
