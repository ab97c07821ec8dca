//! Proof by exhaustion: having the kernel try each value of some integers between bounds.

use crate::kernel::{Exhausted, Fact, Int, Meter, Rat, Sort, Term};
use crate::tactics::arithmetic::formula::{Evaluation, Formula};
use crate::tactics::arithmetic::solver::{Branch, Move, Solver};
use crate::tactics::engine::traverse::{Terms, contains, replace};
use crate::tactics::engine::{Failure, Proved, Prover, Search, Sides};

/// The most cases that the kernel is asked to try for one step.
pub const MOST_CASES: u64 = 150_000;
/// The most cases into which a branch is split.
const MOST_BRANCHES: usize = 3_000;

/// An integer term, with proofs of `first ≤ term` and `term ≤ last`.
#[derive(Clone)]
pub struct Range {
    pub term: Term,
    pub first: Int,
    pub last: Int,
    pub bounds: [Fact; 2],
}

impl Range {
    /// From `a ≤ t` and `t ≤ b`, with numerals for `a` and `b`.
    pub fn new(bounds: [Fact; 2]) -> Search<Range> {
        let [below, above] = &bounds;
        let (Some(first), Some(last)) = (below.left().as_num(), above.right().as_num()) else {
            return Err(Failure::needs("numerals as bounds"));
        };
        Ok(Range { term: below.right().clone(), first: first.clone(), last: last.clone(), bounds })
    }

    /// How many values it has.
    pub fn size(&self) -> u64 {
        let size = (&self.last - &self.first + 1).max(Int::ZERO);
        size.to_usize().map_or(u64::MAX, |size| size as u64)
    }

    fn values(&self) -> impl Iterator<Item = Int> + '_ {
        (0..self.size()).map(|step| &self.first + Int::from(step))
    }

    /// `∀ variable, first ≤ variable → variable ≤ last → body`.
    fn for_all(&self, variable: &Term, body: Term) -> Term {
        let below = Term::int(self.first.clone()).at_most(variable);
        let above = variable.at_most(Term::int(self.last.clone()));
        Term::forall(std::slice::from_ref(variable), below.implies(above.implies(body)))
    }
}

fn terms_of(ranges: &[Range]) -> Terms {
    ranges.iter().map(|range| range.term.clone()).collect()
}

/// The conjunction of `facts`, to be evaluated at values of the terms of `ranges`.
fn formula_of(facts: &[Fact], ranges: &[Range]) -> Formula {
    Formula::of(&Term::all(facts.iter().map(Fact::claim).cloned()), &terms_of(ranges))
}

/// `conclusion`, by trying every value of the `ranges`. It and the `premises` may mention no other
/// unknown.
///
/// The kernel decides one statement with a bounded `∀` for each range. Each premise stands just
/// inside the quantifier of its last unknown, so that it is tested as early as it can be.
pub fn by_exhaustion(
    prover: &mut Prover,
    ranges: &[Range],
    premises: &[Fact],
    conclusion: &Term,
) -> Proved {
    let variables: Vec<Term> = ranges.iter().map(|_| prover.fresh("k", &Sort::int())).collect();
    let abstracted = |claim: &Term| {
        let terms = ranges.iter().map(|range| range.term.clone());
        replace(claim, terms.zip(variables.iter().cloned()))
    };
    let level = |premise: &Fact| {
        let claim = abstracted(premise.claim());
        variables.iter().rposition(|variable| claim.mentions(variable)).unwrap_or(0)
    };
    let premises_at = |at: usize| premises.iter().filter(move |premise| level(premise) == at);

    let mut statement = abstracted(conclusion);
    for (at, range) in ranges.iter().enumerate().rev() {
        for premise in premises_at(at).rev() {
            statement = abstracted(premise.claim()).implies(statement);
        }
        statement = range.for_all(&variables[at], statement);
    }
    let mut fact = prover.decide(&statement)?;
    for (at, range) in ranges.iter().enumerate() {
        let arguments: Vec<Fact> = range.bounds.iter().chain(premises_at(at)).cloned().collect();
        let instance = prover.specialize(&fact, std::slice::from_ref(&range.term))?;
        fact = prover.modus_ponens(&instance, &arguments)?;
    }
    prover.convert(conclusion, &fact)
}

/// Closes the branch by trying every point of the shortest few `ranges`, or else lists the values
/// of one of them.
pub fn use_ranges(
    solver: &mut Solver,
    branch: &mut Branch,
    mut ranges: Vec<Range>,
) -> Search<Move> {
    ranges.sort_by_key(Range::size);
    let facts: Vec<Fact> =
        branch.literals_and_clauses().map(|fact| solver.normalized(fact)).collect::<Search<_>>()?;
    let prover = &mut *solver.prover;
    for shortest in (1..=ranges.len()).map(|count| &ranges[..count]) {
        let premises = facts_about(&facts, shortest);
        let sides: Vec<(Int, u64)> =
            shortest.iter().map(|range| (range.first.clone(), range.size())).collect();
        if !may_hold_in_box(&formula_of(&premises, shortest), &sides, prover.meter)? {
            return by_exhaustion(prover, shortest, &premises, &Term::truth(false))
                .map(Move::Closed);
        }
    }
    for range in &ranges {
        if branch.is_new("values", &range.term)
            && let Some(values) = list_values(prover, range, &facts)?
        {
            return Ok(Move::Learned(vec![values]));
        }
    }
    Ok(Move::Nothing)
}

/// The facts that mention a term of `ranges`, and can be evaluated once those have values.
fn facts_about(facts: &[Fact], ranges: &[Range]) -> Vec<Fact> {
    let unknowns = terms_of(ranges);
    let is_about = |fact: &&Fact| {
        contains(fact.claim(), &|part| unknowns.contains(part))
            && Formula::of(fact.claim(), &unknowns).is_exact()
    };
    facts.iter().filter(is_about).cloned().collect()
}

/// `t = a ∨ t = b ∨ …` over the values in `range` that meet those `facts` which speak of `t` alone.
fn list_values(prover: &mut Prover, range: &Range, facts: &[Fact]) -> Search<Option<Fact>> {
    if range.size() > MOST_CASES {
        return Ok(None);
    }
    let alone = std::slice::from_ref(range);
    let filters = facts_about(facts, alone);
    let formula = formula_of(&filters, alone);
    prover.meter.spend(range.size() * formula.cost())?;
    let may_hold = |value: &Int| {
        Evaluation::at(&[value.clone().into()], prover.meter).truth(&formula) != Some(false)
    };
    let values: Vec<Int> = range.values().filter(may_hold).collect();
    if values.len() > MOST_BRANCHES {
        return Ok(None);
    }
    let listed = Term::any(values.into_iter().map(|value| range.term.equals(Term::int(value))));
    by_exhaustion(prover, alone, &filters, &listed).map(Some)
}

/// Whether `formula` may hold at a point of a box, given by the start and the size of each side.
/// More than [`MOST_CASES`] tries count as yes.
///
/// The search backtracks: it does not extend values that already make the formula false.
pub fn may_hold_in_box(
    formula: &Formula,
    sides: &[(Int, u64)],
    meter: &Meter,
) -> Result<bool, Exhausted> {
    let cost = formula.cost();
    // For each unknown so far, how many of its values have been tried.
    let mut tried = vec![0];
    let mut values: Vec<Rat> = Vec::new();
    for _ in 0..MOST_CASES {
        while tried.last().is_some_and(|count| *count >= sides[tried.len() - 1].1) {
            tried.pop();
        }
        let Some(at) = tried.len().checked_sub(1) else { return Ok(false) };
        values.truncate(at);
        values.push((&sides[at].0 + Int::from(tried[at])).into());
        tried[at] += 1;
        meter.spend(cost)?;
        if Evaluation::at(&values, meter).truth(formula) != Some(false) {
            if values.len() == sides.len() {
                return Ok(true);
            }
            tried.push(0);
        }
    }
    Ok(true)
}
