//! The normal form of powers, sums and recursions, as far as the hypotheses of a goal allow it.
//!
//! `x^(2*n + 3)` becomes `(x^n)^2 * x^3`, `6^n` becomes `2^n * 3^n`, and `fib(n + 2)` becomes
//! `fib(n + 1) + fib(n)`. What is left are atoms for the times-table normalizer. Each law has a
//! condition, such as `0 ≤ n`, so each use of one is a proof of its own and a line of the trace.

mod bases;
mod conditions;
mod exponents;
mod laws;
mod linearity;
mod offsets;
mod relations;
mod unfolding;

use rustc_hash::FxHashMap;

use crate::kernel::{Fact, Op, Ring, Term};
use crate::normalize::Normalizer;
use crate::tactics::engine::traverse::{Terms, map, subterms};
use crate::tactics::engine::{Goal, Proved, Prover, Search, Sides};
pub use conditions::in_ordered_ring;
use offsets::Offsets;

/// The most rounds. In each, the innermost terms that can move take one step.
const MOST_ROUNDS: usize = 300;
/// The work for looking at one node in one round.
const NODE_COST: u64 = 150;
/// A term that has grown by this many nodes is brought to normal form before the next round.
const MOST_GROWTH: u64 = 300;

/// How far powers are taken apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// Only so far that a linear claim stays linear: `2^(2*n + 1)` becomes `4^n * 2`.
    Linear,
    Full,
}

/// What is known under one set of hypotheses.
#[derive(Default)]
struct Memory {
    /// The conditions that have been asked for, and their proofs if they have any.
    conditions: FxHashMap<Term, Option<Fact>>,
    /// The terms that take no step.
    settled: Terms,
}

pub struct Expander<'p, 'a> {
    pub prover: &'p mut Prover<'a>,
    normalizer: Normalizer<'a>,
    /// The hypotheses that conditions are proved from. None has a quantifier.
    facts: Vec<Fact>,
    depth: Depth,
    offsets: Offsets,
    memory: Memory,
}

/// A term after expansion.
pub struct Expanded {
    /// `term ↔ term'`, or `term = term'`.
    pub equivalence: Fact,
    /// Each use of a law, as a line of the trace.
    pub lines: Vec<Fact>,
}

/// `term` expanded in full, under the hypotheses of `goal`.
pub fn expand(prover: &mut Prover, goal: &Goal, term: &Term) -> Search<Expanded> {
    let mut expander = Expander::new(prover, goal.facts(), Depth::Full);
    expander.observe(goal.claims())?;
    expander.expand(term)
}

/// `call = value`, by the last case of its recursion if the hypotheses of `goal` show that it applies.
pub fn unfold_call(prover: &mut Prover, goal: &Goal, call: &Term) -> Search<Option<Fact>> {
    Expander::new(prover, goal.facts(), Depth::Linear).unfold(call)
}

/// The value of a closed term that normalization does not compute: a recursion of ideals, or a
/// negative power of an algebraic number.
pub fn evaluate(prover: &mut Prover, _: &Goal, term: &Term) -> Search<Option<Fact>> {
    let is_ideal_call = *term.op() == Op::Apply && term.ring().is_none();
    let is_algebraic_power = *term.op() == Op::Power && term.ring().and_then(Ring::table).is_some();
    if !is_ideal_call && !is_algebraic_power {
        return Ok(None);
    }
    let expanded = expand(prover, &Goal::bare(Term::truth(true)), term)?;
    Ok((!expanded.lines.is_empty()).then_some(expanded.equivalence))
}

impl<'p, 'a> Expander<'p, 'a> {
    pub fn new<'f>(
        prover: &'p mut Prover<'a>,
        facts: impl Iterator<Item = &'f Fact>,
        depth: Depth,
    ) -> Expander<'p, 'a> {
        Expander {
            normalizer: Normalizer::keeping_unknowns(prover.rules.meter),
            prover,
            facts: facts.filter(|fact| fact.claim().binder().is_none()).cloned().collect(),
            depth,
            offsets: Offsets::default(),
            memory: Memory::default(),
        }
    }

    /// Runs `work` with `more` among the hypotheses.
    fn assuming<T>(&mut self, more: &[Fact], work: impl FnOnce(&mut Self) -> T) -> T {
        let (count, memory) = (self.facts.len(), std::mem::take(&mut self.memory));
        let offsets = self.offsets.clone();
        self.facts.extend_from_slice(more);
        let result = work(self);
        self.facts.truncate(count);
        (self.memory, self.offsets) = (memory, offsets);
        result
    }

    pub fn expand(&mut self, term: &Term) -> Search<Expanded> {
        let rules = self.prover.rules;
        let mut done = Expanded { equivalence: rules.reflexive(term)?, lines: Vec::new() };
        let mut tidy_at = term.size() + MOST_GROWTH;
        for round in 0..MOST_ROUNDS {
            let current = done.equivalence.right().clone();
            rules.meter.spend(NODE_COST * current.size())?;
            // Later rounds bring only terms that earlier ones have made, which must not lead further down.
            if round < offsets::OBSERVED_ROUNDS {
                self.observe([&current].into_iter())?;
            }
            let equations = self.innermost_steps(&current)?;
            if equations.is_empty() {
                break;
            }
            done.equivalence =
                rules.transitive(&done.equivalence, &rules.replacing(&current, &equations)?)?;
            done.lines.extend(equations);
            if done.equivalence.right().size() > tidy_at {
                done.equivalence =
                    rules.transitive(&done.equivalence, &self.tidied(done.equivalence.right())?)?;
                tidy_at = done.equivalence.right().size() + MOST_GROWTH;
            }
        }
        Ok(done)
    }

    /// That `term` is the same with its elements in normal form.
    fn tidied(&mut self, term: &Term) -> Proved {
        let normal =
            map(term, &mut |part| self.normalizer.normal(part.ring().and(Some(part))?).ok());
        self.prover.normalize(&term.binary(if term.is_prop() { Op::Iff } else { Op::Eq }, normal))
    }

    /// A step for each part of `term` that can take one, and has no part that can.
    fn innermost_steps(&mut self, term: &Term) -> Search<Vec<Fact>> {
        let (mut moving, mut equations) = (Terms::default(), Vec::new());
        for part in subterms([term]).into_iter().filter(Term::has_recursion) {
            if part.args().iter().any(|arg| moving.contains(arg)) {
                moving.insert(part);
            } else if let Some(equation) = self.step(&part)? {
                equations.push(equation);
                moving.insert(part);
            }
        }
        Ok(equations)
    }

    /// `term = term'` by one law, which brings `term` nearer to its normal form.
    pub fn step(&mut self, term: &Term) -> Search<Option<Fact>> {
        if self.memory.settled.contains(term) {
            return Ok(None);
        }
        let found = match term.view() {
            (Op::Power, [x, exponent]) => self.split_power(term, x, exponent),
            (Op::Pow(times), [power]) => self.collapse_power(term, power, times),
            (Op::Sum | Op::Product, _) => self.split_range(term),
            (Op::Apply, _) => self.step_down(term),
            _ => Ok(None),
        };
        let found = self.unless_refused(found)?;
        if found.is_none() {
            self.memory.settled.insert(term.clone());
        }
        Ok(found)
    }

    /// A law may not hold in this ring, or stand later in the library. It is then passed over.
    fn unless_refused<T>(&self, found: Search<Option<T>>) -> Search<Option<T>> {
        match found {
            Err(failure) if !failure.is_out_of_reach() => Ok(None),
            other => other,
        }
    }

    /// The line `term = value` of the trace, from a `law` that says so up to ring arithmetic.
    fn line(&self, method: &str, term: &Term, value: Term, law: &Fact) -> Search<Option<Fact>> {
        let equation = self.prover.convert(&term.equals(value), law)?;
        self.prover.note("", method, equation).map(Some)
    }
}
