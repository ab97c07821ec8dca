//! Giving values to the variables of a theorem without relying on how its hypotheses are written.
//!
//! A notion or a ring that it shares with the goal fixes some variables. The others run through the
//! terms of the goal, and a choice is dropped as soon as a hypothesis about it cannot be proved.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::matching::{Application, Lemma};
use super::notions::notion;
use super::premises;
use crate::kernel::{Fact, Op, Ring, Term};
use crate::tactics::arithmetic::side_condition;
use crate::tactics::engine::matcher::Matcher;
use crate::tactics::engine::traverse::{Terms, contains, subterms};
use crate::tactics::engine::{Goal, Prover, Search};

/// The most applications of one theorem.
const MOST_APPLICATIONS: usize = 6;
/// The work for trying one value, or one match.
const TRIAL_COST: u64 = 10_000;
/// The work for looking at one part of the goal.
const PART_COST: u64 = 20;

/// A short search, or one that takes more.
type Effort = fn(&mut Prover, &Goal) -> Search<Option<Fact>>;

/// What is known, and what has been tried from it.
pub struct Assigner<'g> {
    known: &'g Goal,
    parts: Terms,
    /// The values that a variable may take.
    pool: Terms,
    /// The outcome for each premise, by whether it was the longer search.
    tried: FxHashMap<(Term, bool), Option<Fact>>,
}

/// Whether a short search may miss a rewording of `premise`.
fn is_hard(premise: &Term) -> bool {
    contains(premise, &|part| {
        part.binder().is_some()
            || part.sort().ideal().is_some()
            || notion(part).is_some_and(|op| !matches!(op, Op::Mul | Op::Divides))
    })
}

/// `term`, and the same with its arguments exchanged if their order does not matter.
fn orders(term: &Term) -> Vec<Term> {
    match term.view() {
        (op @ (Op::Gcd | Op::Coprime | Op::Mul), [a, b]) => {
            vec![term.clone(), b.binary(op.clone(), a)]
        }
        _ => vec![term.clone()],
    }
}

/// The rings of `terms` whose tables have variables, such as `ℤ[√d]`.
pub fn families(terms: &Terms) -> IndexSet<&Ring> {
    let rings = terms.iter().flat_map(|term| term.sort().rings());
    rings.filter(|ring| ring.table().is_some() && !ring.is_explicit()).collect()
}

impl<'g> Assigner<'g> {
    pub fn new(known: &'g Goal) -> Assigner<'g> {
        let parts = subterms(known.claims());
        let mut pool: Terms = known.claims().flat_map(Term::variables).collect();
        // What is divided, raised to a power or passed to an operator is a likely value too.
        for part in parts.iter().filter(|part| *part.op() != Op::Mul && notion(part).is_some()) {
            pool.extend(part.args().iter().filter(|arg| arg.as_num().is_none()).cloned());
        }
        Assigner { known, parts, pool, tried: FxHashMap::default() }
    }

    /// Adds ways to apply `lemma` to `found`, which keeps them if the work runs out.
    pub fn apply(
        &mut self,
        prover: &mut Prover,
        lemma: &Lemma,
        found: &mut Vec<Application>,
    ) -> Search<()> {
        for anchor in self.anchors(prover, lemma)? {
            self.extend(prover, lemma, &anchor, found)?;
        }
        Ok(())
    }

    /// The ways to match one part or one ring of `lemma` with the goal's, and then no match at all.
    fn anchors(&self, prover: &Prover, lemma: &Lemma) -> Search<Vec<Matcher>> {
        let own = subterms(lemma.opened.premises.iter().chain([&lemma.opened.conclusion]));
        let mut pairs = Vec::new();
        for pattern in own.iter().filter(|part| notion(part).is_some_and(|op| op != Op::Mul)) {
            let alike = self.parts.iter().filter(|part| part.op() == pattern.op());
            pairs.extend(alike.flat_map(orders).map(|part| (pattern.clone(), part)));
        }
        for family in families(&own) {
            let rings: IndexSet<&Ring> =
                self.parts.iter().flat_map(|part| part.sort().rings()).collect();
            pairs.extend(rings.into_iter().map(|ring| (Term::num(0, family), Term::num(0, ring))));
        }
        let mut anchors = Vec::new();
        for (pattern, part) in pairs {
            prover.meter.spend(TRIAL_COST)?;
            if let Some(mut matcher) = lemma.unmatched.matching(&pattern, &part) {
                matcher.solve(prover.meter)?;
                anchors.push(matcher);
            }
        }
        anchors.push(lemma.unmatched.clone());
        Ok(anchors)
    }

    /// Goes through the values of the variables that `matcher` leaves open, no two the same.
    fn extend(
        &mut self,
        prover: &mut Prover,
        lemma: &Lemma,
        matcher: &Matcher,
        found: &mut Vec<Application>,
    ) -> Search<()> {
        if found.len() >= MOST_APPLICATIONS {
            return Ok(());
        }
        for premise in lemma.opened.premises.iter().filter(|own| matcher.determines(own)) {
            prover.meter.spend(TRIAL_COST)?;
            let Ok(claim) = matcher.apply(premise) else { return Ok(()) };
            if !is_hard(premise) && self.prove(prover, claim, false)?.is_none() {
                return Ok(());
            }
        }
        let unknowns = &lemma.opened.variables;
        let Some(open) = unknowns.iter().find(|unknown| matcher.value(unknown).is_none()) else {
            return self.conclude(prover, lemma, matcher, found);
        };
        for value in self.candidates(prover, lemma, open)? {
            prover.meter.spend(TRIAL_COST)?;
            if unknowns.iter().all(|other| matcher.value(other) != Some(&value))
                && let Some(extended) = matcher.matching(open, &value)
            {
                self.extend(prover, lemma, &extended, found)?;
            }
        }
        Ok(())
    }

    /// The pool, after the terms that stand where `unknown` does, such as each `t` of a `t^3` if the
    /// theorem has the cube of `unknown`.
    fn candidates(&self, prover: &Prover, lemma: &Lemma, unknown: &Term) -> Search<Terms> {
        let mut found = Terms::default();
        for own in subterms(&lemma.opened.premises).iter().filter(|own| notion(own).is_some()) {
            prover.meter.spend(PART_COST * self.parts.len() as u64)?;
            if let Some(at) = own.args().iter().position(|arg| arg == unknown) {
                let alike = self.parts.iter().filter(|part| part.op() == own.op());
                found.extend(alike.filter_map(|part| part.args().get(at)).cloned());
            }
        }
        found.extend(self.pool.iter().cloned());
        Ok(found)
    }

    /// With a value for every variable, proves the premises that are left.
    fn conclude(
        &mut self,
        prover: &mut Prover,
        lemma: &Lemma,
        matcher: &Matcher,
        found: &mut Vec<Application>,
    ) -> Search<()> {
        let Some(values) = lemma.values(matcher) else { return Ok(()) };
        if found.iter().any(|known| known.values == values) {
            return Ok(());
        }
        let mut premises = Vec::new();
        for premise in &lemma.opened.premises {
            let claim = matcher.apply(premise)?;
            let Some(proof) = self.prove(prover, claim, is_hard(premise))? else { return Ok(()) };
            premises.push(proof);
        }
        found.push(Application { rings: matcher.rings(), values, premises });
        Ok(())
    }

    fn prove(&mut self, prover: &mut Prover, claim: Term, is_hard: bool) -> Search<Option<Fact>> {
        let key = (claim.clone(), is_hard);
        if let Some(outcome) = self.tried.get(&key) {
            return Ok(outcome.clone());
        }
        let effort: Effort = if is_hard { premises::prove } else { side_condition::prove };
        let outcome = effort(prover, &self.known.with_target(claim))?;
        // A search that failed because the work ran out is not remembered.
        prover.meter.spend(TRIAL_COST)?;
        self.tried.insert(key, outcome.clone());
        Ok(outcome)
    }
}
