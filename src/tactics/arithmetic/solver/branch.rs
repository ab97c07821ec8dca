//! One branch of the search: facts sorted by their shape.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::kernel::{Fact, Op, Term};
use crate::tactics::engine::traverse::{implication, operands};
use crate::tactics::engine::{Proved, Prover, Search};
use crate::tactics::logic::push_negation;

/// The work for taking in one fact, and for each node of its claim.
const FACT_COST: u64 = 500;
const NODE_COST: u64 = 20;
/// The work for finding out whether a new literal normalizes to `False`.
const NORMALIZING_SHARE: u64 = 2_000_000;

/// An existential that was opened, its witnesses, and what is assumed of them.
#[derive(Clone)]
pub(super) struct Choice {
    pub existential: Fact,
    pub witnesses: Vec<Term>,
    pub instance: Term,
}

#[derive(Clone, Default)]
pub struct Branch {
    /// Relations and predicates, and negations of them.
    pub literals: Vec<Fact>,
    /// Disjunctions that are not split yet, the newest last.
    pub clauses: Vec<Fact>,
    pub universals: Vec<Fact>,
    /// Rounds of instances made from the universals.
    pub rounds: u32,
    /// Comparisons of a power with that at a number.
    pub thresholds: u32,
    /// The splits that led here.
    pub(super) depth: u64,
    /// The choices since the last split.
    pub(super) choices: Vec<Choice>,
    /// Every fact that was taken in, by its claim.
    known: FxHashMap<Term, Fact>,
    /// What each step has dealt with already.
    done: FxHashSet<(&'static str, Term)>,
}

impl Branch {
    pub(super) fn size(&self) -> u64 {
        (self.known.len() + self.done.len()) as u64
    }

    /// The literals, the disjunctions and the universals.
    pub fn facts(&self) -> impl Iterator<Item = &Fact> {
        self.literals_and_clauses().chain(&self.universals)
    }

    pub fn literals_and_clauses(&self) -> impl Iterator<Item = &Fact> {
        self.literals.iter().chain(&self.clauses)
    }

    pub fn knows(&self, claim: &Term) -> bool {
        self.known.contains_key(claim)
    }

    /// Whether `step` meets `term` for the first time on this branch.
    pub fn is_new(&mut self, step: &'static str, term: &Term) -> bool {
        self.done.insert((step, term.clone()))
    }

    /// Takes a fact off the branch, for a step that learns a better form of it.
    pub fn retire(&mut self, fact: &Fact) {
        for list in [&mut self.literals, &mut self.clauses, &mut self.universals] {
            list.retain(|other| other.id() != fact.id());
        }
        self.known.remove(fact.claim());
    }

    /// Takes `facts` apart. Returns `False` if that shows a plain contradiction.
    pub(super) fn absorb(
        &mut self,
        prover: &mut Prover,
        mut facts: Vec<Fact>,
    ) -> Search<Option<Fact>> {
        let rules = prover.rules;
        // `facts` serves as a stack, with the first on top.
        facts.reverse();
        while let Some(fact) = facts.pop() {
            let claim = fact.claim().clone();
            rules.meter.spend(FACT_COST + NODE_COST * claim.size())?;
            if self.known.insert(claim.clone(), fact.clone()).is_some() {
                continue;
            }
            if let Some(denial) = self.known.get(&!&claim) {
                return rules.modus_ponens(denial, &[fact]).map(Some);
            }
            if let Some(proof) = claim.negated().and_then(|denied| self.known.get(denied)) {
                return rules.modus_ponens(&fact, std::slice::from_ref(proof)).map(Some);
            }
            match claim.view() {
                (Op::True, _) => {}
                (Op::False, _) => return Ok(Some(fact)),
                (Op::And, [p, q]) => {
                    facts.extend([rules.project(q, &fact)?, rules.project(p, &fact)?])
                }
                (Op::Or, _) => self.clauses.push(fact),
                (Op::Iff, [p, q]) => {
                    for (from, to) in [(p, q), (q, p)] {
                        facts.push(rules.direction(&fact, from, to)?);
                    }
                }
                (Op::Forall(_), _) => self.universals.push(fact),
                (Op::Exists(_), _) => {
                    let (instance, witnesses) = prover.open(&claim)?;
                    facts.push(rules.assume(&instance)?);
                    self.choices.push(Choice { existential: fact, witnesses, instance });
                }
                (Op::Implies, [p, q]) if implication(&claim).is_some() => {
                    facts.push(match self.known.get(p) {
                        Some(premise) => {
                            rules.modus_ponens(&fact, std::slice::from_ref(premise))?
                        }
                        None => as_clause(prover, &fact, p, q)?,
                    })
                }
                _ => {
                    if let Some(inner) = push_negation(prover, &fact)? {
                        facts.push(inner);
                    } else if let Some(falsity) =
                        prover.attempt(NORMALIZING_SHARE, |_| rules.falsity(&fact))?
                    {
                        return Ok(Some(falsity));
                    } else {
                        self.literals.push(fact);
                    }
                }
            }
        }
        Ok(None)
    }

    /// How many cases of `clause` the branch does not plainly deny.
    fn live_cases(&self, clause: &Fact) -> usize {
        let is_denied = |case: &Term| {
            self.knows(&!case) || case.negated().is_some_and(|denied| self.knows(denied))
        };
        operands(clause.claim(), &Op::Or).into_iter().filter(|case| !is_denied(case)).count()
    }

    /// Takes a disjunction all of whose cases are denied.
    pub(super) fn take_dead_clause(&mut self) -> Option<Fact> {
        let at = self.clauses.iter().rposition(|clause| self.live_cases(clause) == 0)?;
        Some(self.clauses.remove(at))
    }

    /// Takes the disjunction to split next: one with a single live case, or else the newest that is
    /// `wanted`.
    pub(super) fn take_clause(&mut self, mut wanted: impl FnMut(&Term) -> bool) -> Option<Fact> {
        // A disjunction one of whose cases is known says nothing.
        let known = &self.known;
        self.clauses.retain(|clause| {
            !operands(clause.claim(), &Op::Or).into_iter().any(|case| known.contains_key(case))
        });
        let forced = self.clauses.iter().rposition(|clause| self.live_cases(clause) <= 1);
        let at =
            forced.or_else(|| self.clauses.iter().rposition(|clause| wanted(clause.claim())))?;
        Some(self.clauses.remove(at))
    }
}

/// `¬ p ∨ q`, from `p → q`.
fn as_clause(prover: &Prover, implication: &Fact, p: &Term, q: &Term) -> Proved {
    let rules = prover.rules;
    let clause = (!p).or(q);
    let if_p = rules.supposing(p, |known| {
        rules.combine(&clause, &[rules.modus_ponens(implication, &[known])?])
    })?;
    let either = rules.excluded_middle(p)?;
    let if_not_p = rules.supposing(&!p, |denial| rules.combine(&clause, &[denial]))?;
    rules.cases(&clause, &either, &[if_p, if_not_p])
}
