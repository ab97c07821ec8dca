//! The inductions that a goal suggests: on which variable, from where, and with how many base cases.

use indexmap::IndexMap;

use crate::kernel::{Fact, Int, Op, Sort, Term};
use crate::tactics::engine::traverse::{Terms, is_range, subterms};
use crate::tactics::engine::{Goal, Prover, Search, Sides};
use crate::tactics::identities::expansion::{Depth, Expander};

/// The furthest that a recursion is taken to look back, and the most variables that are tried.
const MOST_ORDER: usize = 8;
const MOST_VARIABLES: usize = 3;

/// A variable that something recurs on.
pub struct Subject {
    pub variable: Term,
    /// How far back the recursions on it look.
    pub order: usize,
    /// Whether one of them looks back by more than a fixed number, as to `n / 2`.
    pub is_irregular: bool,
    /// Whether one of them changes its other arguments.
    pub changes_arguments: bool,
}

/// What the cases of a recursion, or the hypotheses about a function, say of how it recurs.
#[derive(Default)]
struct Recurrence {
    order: usize,
    is_irregular: bool,
    changes_arguments: bool,
}

impl Recurrence {
    /// From the calls of `function` in `body`, one of which is `itself` if that is given.
    fn of_calls(
        prover: &Prover,
        function: &Term,
        body: &Term,
        itself: Option<Term>,
    ) -> Search<Recurrence> {
        let is_call = |part: &Term| *part.op() == Op::Apply && part.left() == function;
        let calls: Vec<Term> =
            itself.into_iter().chain(subterms([body]).into_iter().filter(is_call)).collect();
        let Some([_, fixed @ .., first]) = calls.first().map(Term::args) else {
            return Ok(Recurrence::default());
        };
        let mut recurrence = Recurrence::default();
        let (mut least, mut greatest) = (Int::ZERO, Int::ZERO);
        for call in &calls[1..] {
            let [_, own @ .., last] = call.args() else { continue };
            recurrence.changes_arguments |= own != fixed;
            match prover.normalizer().constant(&(last - first))?.map(|gap| gap.to_integer()) {
                Some(gap) => (least, greatest) = (least.min(gap.clone()), greatest.max(gap)),
                None => recurrence.is_irregular = true,
            }
        }
        recurrence.order = (greatest - least).to_usize().unwrap_or(0);
        Ok(recurrence)
    }

    /// How `function` recurs, if it does: by its definition, or by a universal hypothesis.
    fn of(prover: &mut Prover, goal: &Goal, function: &Term) -> Search<Option<Recurrence>> {
        if let (Op::Recursion(_), [bases @ .., general]) = function.view() {
            let (body, variables) = prover.open(general)?;
            let [own, fixed @ .., n] = &variables[..] else { return Ok(None) };
            let itself = own.call(&[fixed, &[n + Term::int(bases.len())]].concat());
            let mut recurrence = Recurrence::of_calls(prover, own, &body, Some(itself))?;
            // Calls under a sum are not among the subterms.
            let is_over_calls = |part: &Term| is_range(part) && part.mentions(own);
            recurrence.is_irregular |= subterms([&body]).iter().any(is_over_calls);
            recurrence.order = bases.len().max(1);
            return Ok(Some(recurrence));
        }
        for fact in goal.facts().filter(|fact| {
            matches!(fact.claim().op(), Op::Forall(_)) && fact.claim().mentions(function)
        }) {
            let opened = prover.open_statement(fact.claim())?;
            let recurrence = Recurrence::of_calls(prover, function, &opened.conclusion, None)?;
            if recurrence.order > 0 || recurrence.is_irregular {
                return Ok(Some(recurrence));
            }
        }
        Ok(None)
    }
}

/// The variables that the goal recurs on, those of the target first.
pub fn subjects(prover: &mut Prover, goal: &Goal) -> Search<Vec<Subject>> {
    let mut found: IndexMap<Term, Subject> = IndexMap::new();
    let claims: Vec<&Term> = goal.claims().collect();
    // Outer terms come first: a sum says more about the variable than a power in its limit does.
    let parts: Terms =
        claims.iter().rev().flat_map(|claim| subterms([*claim]).into_iter().rev()).collect();
    for part in parts {
        let (indices, recurrence) = match part.view() {
            (Op::Power, [_, exponent]) => (vec![exponent], Recurrence::default()),
            (Op::Sum | Op::Product, [first, last, _]) => (vec![last, first], Recurrence::default()),
            (Op::Apply, [function, .., last]) if *last.sort() == Sort::int() => {
                match Recurrence::of(prover, goal, function)? {
                    Some(recurrence) => (vec![last], recurrence),
                    None => continue,
                }
            }
            _ => continue,
        };
        for variable in
            indices.into_iter().flat_map(Term::variables).filter(|own| *own.sort() == Sort::int())
        {
            let new = Subject {
                variable: variable.clone(),
                order: 1,
                is_irregular: false,
                changes_arguments: false,
            };
            let subject = found.entry(variable).or_insert(new);
            subject.order = subject.order.max(recurrence.order).min(MOST_ORDER);
            subject.is_irregular |= recurrence.is_irregular;
            subject.changes_arguments |= recurrence.changes_arguments;
        }
    }
    Ok(found.into_values().take(MOST_VARIABLES).collect())
}

/// A lower bound on a variable, and the goal without the hypotheses that it stands for.
pub struct Start {
    /// `start ≤ n`.
    pub bound: Fact,
    pub goal: Goal,
}

/// `a ≤ n`, if `fact` is that or `a - 1 < n`, for a term `a` without `n`.
fn as_lower_bound(prover: &Prover, fact: &Fact, n: &Term) -> Search<Option<Fact>> {
    match fact.claim().view() {
        (Op::Le, [a, own]) if own == n && !a.mentions(n) => Ok(Some(fact.clone())),
        (Op::Lt, [a, own]) if own == n && !a.mentions(n) => {
            let start = prover.normalizer().normal(&(a + Term::int(1)))?;
            prover.add_up(&start.at_most(n), std::slice::from_ref(fact)).map(Some)
        }
        _ => Ok(None),
    }
}

/// The places to start an induction on `n`: each term that a hypothesis puts below it, and then the
/// greatest such number, or else 0.
pub fn starts(prover: &mut Prover, goal: &Goal, n: &Term) -> Search<Vec<Start>> {
    let (mut starts, mut numeric) = (Vec::new(), None::<Fact>);
    let mut without_numeric = goal.clone();
    for (at, hypothesis) in goal.hypotheses.iter().enumerate().rev() {
        let Some(bound) = as_lower_bound(prover, &hypothesis.fact, n)? else { continue };
        if bound.left().as_num().is_some() {
            without_numeric.hypotheses.remove(at);
            numeric =
                numeric.filter(|best| best.left().as_num() > bound.left().as_num()).or(Some(bound));
        } else {
            let mut goal = goal.clone();
            goal.hypotheses.remove(at);
            starts.push(Start { bound, goal });
        }
    }
    if numeric.is_none() {
        numeric = Expander::new(prover, goal.facts(), Depth::Linear).nonnegative(n)?;
    }
    starts.extend(numeric.map(|bound| Start { bound, goal: without_numeric }));
    Ok(starts)
}
