//! Finding the values at which a theorem bears on a goal, and proving its hypotheses there.

use crate::kernel::{Fact, Op, Ring, Term};
use crate::tactics::arithmetic::side_condition;
use crate::tactics::engine::matcher::Matcher;
use crate::tactics::engine::traverse::{Terms, contains, polarity, subterms};
use crate::tactics::engine::{Goal, Opened, Prover, Search};

/// The most ways to fill the variables that matching leaves open.
const MOST_GUESSES: usize = 16;
/// The most instances of one theorem that are added to the hypotheses at a time.
const MOST_READINGS: usize = 4;
/// A conclusion that does not match is still tried if its size is this near to the target's.
const NEAR_MISS_NODES: u64 = 2;

/// Whether `part` is a notion that arithmetic cannot reach, so that only a theorem can help.
pub fn is_number_theory(part: &Term) -> bool {
    match part.view() {
        (Op::Maximal | Op::ClassNumber | Op::ClassOrder | Op::Principal | Op::IdealNorm, _) => true,
        (Op::Coprime | Op::Prime, [first, ..]) => first.sort().ideal().is_some(),
        (Op::Unit, [x]) => x.ring().is_some_and(|ring| !ring.is_explicit() && ring.is_order()),
        _ => false,
    }
}

/// A theorem with unknowns for its variables.
pub struct Lemma {
    pub opened: Opened,
    /// It knows the unknowns, and has a value for none.
    pub unmatched: Matcher,
}

/// All that is needed to apply a theorem.
pub struct Application {
    pub rings: Vec<(Ring, Ring)>,
    pub values: Vec<Term>,
    pub premises: Vec<Fact>,
}

impl Lemma {
    pub fn open(prover: &mut Prover, statement: &Term) -> Search<Lemma> {
        let opened = prover.open_statement(statement)?;
        let mut unmatched = Matcher::for_statement(statement);
        opened.variables.iter().for_each(|unknown| unmatched.add_unknown(unknown));
        Ok(Lemma { opened, unmatched })
    }

    /// The conclusion, if `matcher` has a value for all that it mentions.
    pub fn conclusion_by(&self, matcher: &Matcher) -> Option<Term> {
        let conclusion = &self.opened.conclusion;
        matcher.apply(conclusion).ok().filter(|_| matcher.determines(conclusion))
    }

    /// The way to read the theorem so that it concludes `target`, or nearly. After a near miss the
    /// matcher keeps the values that it found before the two terms differed.
    pub fn concluding(&self, target: &Term) -> Option<Matcher> {
        let mut matcher = self.unmatched.clone();
        let is_match = matcher.matches(&self.opened.conclusion, target);
        let (own, is_asserted) = polarity(&self.opened.conclusion);
        let (wanted, is_wanted_asserted) = polarity(target);
        let is_near_miss = own.op() == wanted.op()
            && is_asserted == is_wanted_asserted
            && own.size().abs_diff(wanted.size()) <= NEAR_MISS_NODES;
        // A near miss is worth trying only where arithmetic is of no help.
        (is_match || (is_near_miss && contains(target, &is_number_theory))).then_some(matcher)
    }

    /// Ways to read the theorem so that it speaks of one of `parts` which arithmetic cannot reach.
    /// A theorem of the author's own is also triggered by a call, and by an equation among its hypotheses.
    pub fn bearing_on(&self, parts: &Terms, is_library: bool) -> Vec<Matcher> {
        let Opened { premises, conclusion, .. } = &self.opened;
        // Arithmetic knows little or nothing of these operators, so a theorem about one may help.
        let is_trigger = |own: &&Term| {
            is_number_theory(own)
                || matches!(own.op(), Op::Prime | Op::Squarefree | Op::Gcd)
                || (!is_library && *own.op() == Op::Apply)
                || (!is_library && *own.op() == Op::Eq && premises.contains(own))
        };
        let mut matchers = Vec::new();
        for trigger in subterms(premises.iter().chain([conclusion])).iter().filter(is_trigger) {
            let alike = parts.iter().filter(|part| part.op() == trigger.op());
            matchers.extend(alike.filter_map(|part| self.unmatched.matching(trigger, part)));
        }
        matchers.truncate(MOST_READINGS);
        matchers
    }

    /// Values for all the unknowns, and proofs of the premises at them. The values that `matcher`
    /// lacks come from hypotheses that match a premise, and then from guessing.
    pub fn complete(
        &self,
        prover: &mut Prover,
        goal: &Goal,
        mut matcher: Matcher,
    ) -> Search<Option<Application>> {
        // A part that did not match by its shape may be linear in one unknown, and so give its value.
        matcher.solve(prover.meter)?;
        for premise in &self.opened.premises {
            if !matcher.determines(premise)
                && let Some(better) =
                    goal.facts().rev().find_map(|fact| matcher.matching(premise, fact.claim()))
            {
                matcher = better;
            }
        }
        for guess in self.guesses(goal, matcher) {
            let Some(premises) = self.prove_premises(prover, goal, &guess)? else { continue };
            if let Some(values) = self.values(&guess) {
                return Ok(Some(Application { rings: guess.rings(), values, premises }));
            }
        }
        Ok(None)
    }

    /// The values of the unknowns, if `matcher` has one of the right sort for each.
    pub fn values(&self, matcher: &Matcher) -> Option<Vec<Term>> {
        let value = |unknown: &Term| {
            let sort = matcher.sort_of(unknown)?;
            matcher.value(unknown).filter(|value| *value.sort() == sort).cloned()
        };
        self.opened.variables.iter().map(value).collect()
    }

    /// Ways to fill the unknowns that still lack a value. Each gets a variable of the goal, and no
    /// two get the same one.
    fn guesses(&self, goal: &Goal, matcher: Matcher) -> Vec<Matcher> {
        let unknowns = &self.opened.variables;
        let in_sight = Term::all(goal.claims().cloned()).variables();
        let mut guesses = vec![matcher];
        for unknown in unknowns {
            for guess in std::mem::take(&mut guesses) {
                if guess.value(unknown).is_some() {
                    guesses.push(guess);
                    continue;
                }
                let sort = guess.sort_of(unknown);
                let is_taken = |variable: &Term| {
                    unknowns.iter().any(|other| guess.value(other) == Some(variable))
                };
                for variable in in_sight
                    .iter()
                    .filter(|own| Some(own.sort()) == sort.as_ref() && !is_taken(own))
                {
                    let mut extended = guess.clone();
                    extended.assign(unknown, variable);
                    guesses.push(extended);
                }
            }
            guesses.truncate(MOST_GUESSES);
        }
        guesses
    }

    fn prove_premises(
        &self,
        prover: &mut Prover,
        goal: &Goal,
        matcher: &Matcher,
    ) -> Search<Option<Vec<Fact>>> {
        let mut proofs = Vec::new();
        for premise in &self.opened.premises {
            let Ok(claim) = matcher.apply(premise) else { return Ok(None) };
            if self.opened.variables.iter().any(|unknown| claim.mentions(unknown)) {
                return Ok(None);
            }
            match side_condition::prove(prover, &goal.with_target(claim))? {
                Some(proof) => proofs.push(proof),
                None => return Ok(None),
            }
        }
        Ok(Some(proofs))
    }
}
