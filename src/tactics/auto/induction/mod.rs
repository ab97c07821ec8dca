//! Induction that `auto` finds by itself.
//!
//! The variable is one that a power, a sum or a recursion recurs on. The induction starts at its
//! lower bound, with as many base cases as the recursions look back. Each case is expanded, so that
//! the step speaks of the same atoms as its hypothesis, and goes back to `auto`.

mod blocks;
mod candidates;
mod closed_forms;
mod signs;
mod unfoldings;

use crate::kernel::{Fact, Int, Op, Term};
use crate::tactics::engine::{Failure, Goal, Progress, Proved, Prover, Search, Sides};
use crate::tactics::identities::expansion::{Depth, Expander};
use crate::tactics::logic::induction::{Scheme, induct};
use crate::tactics::logic::substitute;
use candidates::{Start, Subject, starts, subjects};
use signs::Signs;

/// The work for one case: at the first try, and at the second.
pub const QUICK: u64 = 60_000_000;
pub const THOROUGH: u64 = 250_000_000;

/// The work for one case while the number of base cases is being guessed. A polynomial in
/// linear recurrences is itself one, of a higher order, so such a step is linear or fails.
const GLANCE: u64 = 15_000_000;
const MOST_EXTRA_CASES: usize = 4;

/// How deep inductions nest.
const MOST_NESTED: u32 = 2;

/// A step may hold only from some point on, so this many first steps are proved one by one.
const EARLY_STEPS: usize = 4;

/// One induction to try.
struct Attempt {
    goal: Goal,
    variable: Term,
    scheme: Scheme,
    generalized: Vec<Term>,
    /// How many of the first steps are proved one by one.
    early_steps: usize,
    /// The work for one case.
    effort: u64,
}

/// Whether `goal` has a variable to try an induction on.
pub fn is_suggested(prover: &mut Prover, goal: &Goal) -> Search<bool> {
    Ok(prover.attempt(GLANCE, |prover| subjects(prover, goal))?.is_some_and(|all| !all.is_empty()))
}

/// The goal, by the first induction all of whose cases take no more work than `effort`.
pub fn prove(prover: &mut Prover, goal: &Goal, effort: u64) -> Proved {
    if prover.inductions >= MOST_NESTED {
        return Err(Failure::needs("no further induction"));
    }
    if let Some(proof) = multiplied_out(prover, goal, effort)? {
        return Ok(proof);
    }
    if let Some(proof) = on_witness(prover, goal, effort)? {
        return Ok(proof);
    }
    let attempts = attempts(prover, goal, effort)?;
    prover.inductions += 1;
    let found = first_success(prover, goal, attempts, effort);
    prover.inductions -= 1;
    found
}

/// A target `a / b = c` in ℤ, from `a = b * c`. Nothing relates one quotient by a term to the next.
fn multiplied_out(prover: &mut Prover, goal: &Goal, effort: u64) -> Search<Option<Fact>> {
    let Some((left, right)) = goal.target.sides(Op::Eq) else { return Ok(None) };
    let as_quotient = |(quotient, c): (&Term, &Term)| {
        let (a, b) = quotient.sides(Op::Quot).filter(|(_, b)| b.has_recursion())?;
        Some([a.clone(), b.clone(), c.clone()])
    };
    let Some(values) = [(left, right), (right, left)].into_iter().find_map(as_quotient) else {
        return Ok(None);
    };
    let [a, b, c] = &values;
    prover.attempt(u64::MAX, |prover| {
        let product = prove(prover, &goal.with_target(a.equals(b * c)), effort)?;
        let positive = prove(prover, &goal.with_target(Term::int(0).below(b)), effort)?;
        let quotient = prover.lemma("div_eq_of_eq_mul", &values, &[positive, product])?;
        prover.convert(&goal.target, &quotient)
    })
}

/// The goal by induction on `k`, if a hypothesis such as `odd(n)` says `n = 2*k + 1` of a variable
/// that it recurs on. From `n` to `n + 1`, that hypothesis would be lost.
fn on_witness(prover: &mut Prover, goal: &Goal, effort: u64) -> Search<Option<Fact>> {
    let subjects = subjects(prover, goal)?;
    let is_about_subject = |fact: &Fact| match fact.claim().view() {
        (Op::Odd | Op::Even, [n]) | (Op::Divides, [_, n]) => {
            subjects.iter().any(|own| own.variable == *n)
        }
        _ => false,
    };
    let Some(at) = goal.facts().position(is_about_subject) else { return Ok(None) };
    let mut rest = goal.clone();
    let existential = prover.unfold(&rest.hypotheses.remove(at).fact)?;
    prover.attempt(2 * effort, |prover| {
        prover.choosing(&existential, |prover, _, equation| {
            substitute(prover, rest, &equation)?
                .close(prover.rules, |goal| prove(prover, goal, effort))
        })
    })
}

fn first_success(prover: &mut Prover, goal: &Goal, attempts: Vec<Attempt>, effort: u64) -> Proved {
    let mut signs = Signs::default();
    // With the signs of its terms and the values of its sums, the goal may need no induction of its own.
    if prover.inductions == 1 && effort == QUICK && !attempts.is_empty() {
        let mut signed = with_signs(prover, goal, &mut signs)?;
        for value in closed_forms::where_needed(prover, goal, by_steps)? {
            signed = signed.with_hypothesis("", value);
        }
        if signed.hypotheses.len() > goal.hypotheses.len()
            && let Some(proof) = prover.attempt(effort / 4, |prover| {
                without_induction(prover, |prover| prover.auto(&signed))
            })?
        {
            return Ok(proof);
        }
    }
    for attempt in attempts {
        if let Some(proof) = prover.attempt(u64::MAX, |prover| attempt.run(prover, &mut signs))? {
            return Ok(proof);
        }
    }
    Err(Failure::needs("an induction whose cases can be proved"))
}

/// The plain induction on each variable comes before the variations on any.
fn attempts(prover: &mut Prover, goal: &Goal, effort: u64) -> Search<Vec<Attempt>> {
    let (mut plain, mut varied) = (Vec::new(), Vec::new());
    let is_outermost = prover.inductions == 0;
    for Subject { variable, order, is_irregular, changes_arguments } in subjects(prover, goal)? {
        let starts = starts(prover, goal, &variable)?;
        let others = |start: &Term| {
            let can_move = |other: &Term| {
                *other != variable && other.ring().is_some() && !start.mentions(other)
            };
            Vec::from_iter(goal.target.variables().into_iter().filter(can_move))
        };
        let attempt = |goal: &Goal, scheme, generalized, early_steps| Attempt {
            goal: goal.clone(),
            variable: variable.clone(),
            scheme,
            generalized,
            early_steps,
            effort,
        };
        if starts.is_empty() {
            plain.push(attempt(goal, Scheme::BothWays, Vec::new(), 0));
        }
        if is_irregular
            && let Some(bound) =
                Expander::new(prover, goal.facts(), Depth::Linear).nonnegative(&variable)?
        {
            let generalized = if changes_arguments { others(bound.left()) } else { Vec::new() };
            plain.push(attempt(goal, Scheme::Strong { bound }, generalized, order));
        }
        for Start { bound, goal: rest } in starts {
            let steps = |order| Scheme::Steps { bound: bound.clone(), order };
            let moving = others(bound.left());
            let generalized = if changes_arguments { moving.clone() } else { Vec::new() };
            if order > 1 && effort == QUICK && !matches!(goal.target.op(), Op::Le | Op::Lt) {
                let glance = |order| Attempt {
                    effort: GLANCE,
                    ..attempt(&rest, steps(order), Vec::new(), 0)
                };
                plain.extend((1..=order + MOST_EXTRA_CASES).map(glance));
            }
            plain.push(attempt(&rest, steps(order), generalized, 0));
            if !is_outermost {
                continue;
            }
            if order > 1 && matches!(goal.target.op(), Op::Le | Op::Lt) {
                varied.push(attempt(&rest, steps(1), Vec::new(), 0));
            }
            if bound.left().as_num().is_some() {
                varied.push(attempt(&rest, steps(order), Vec::new(), EARLY_STEPS));
            }
            if !changes_arguments && !moving.is_empty() {
                varied.push(attempt(&rest, steps(order), moving, 0));
            }
            if effort == THOROUGH {
                varied.push(attempt(&rest, steps(order + 1), Vec::new(), 0));
            }
        }
    }
    Ok(plain.into_iter().chain(varied).collect())
}

impl Attempt {
    fn run(self, prover: &mut Prover, signs: &mut Signs) -> Proved {
        let Attempt { goal, variable, scheme, generalized, early_steps, effort } = self;
        let label = prover.show(&variable);
        let names = scheme.default_names(&label);
        let is_strong = matches!(scheme, Scheme::Strong { .. });
        let start = match &scheme {
            Scheme::Steps { bound, .. } | Scheme::Strong { bound } => bound.left().clone(),
            _ => Term::int(0),
        };
        let mut names_of_cases = names.iter();
        induct(prover, &goal, &variable, scheme, &generalized, &names)?.close(
            prover.rules,
            |case| {
                let is_step = names_of_cases.next().is_some_and(|names| !names.is_empty());
                let own =
                    case.variables.iter().rfind(|(name, _)| *name == label).filter(|_| is_step);
                let cases = match own {
                    Some((_, n)) => one_by_one(prover, case.clone(), n, &start, early_steps)?,
                    None => Progress::to(case.clone()),
                };
                cases.close(prover.rules, |case| {
                    let case = if is_strong {
                        unfoldings::by_definition(prover, case)?
                    } else {
                        case.clone()
                    };
                    prover.rules.meter.share(effort, || prove_case(prover, &case, signs))
                })
            },
        )
    }
}

/// A goal for each of the first `count` values of `n` from the number `start`, and one for the rest.
fn one_by_one(
    prover: &mut Prover,
    goal: Goal,
    n: &Term,
    start: &Term,
    count: usize,
) -> Search<Progress> {
    let rules = prover.rules;
    let Some(start) = start.as_num().filter(|_| count > 0) else { return Ok(Progress::to(goal)) };
    let value = |i: usize| Term::int(start + Int::from(i));
    let cases: Vec<Term> =
        (0..count).map(|i| n.equals(value(i))).chain([value(count).at_most(n)]).collect();
    let either = (prover.toolbox.linear)(prover, &goal.with_target(Term::any(cases.clone())))?;
    let (target, mut remaining) = (goal.target.clone(), cases.clone().into_iter());
    let split = Progress::new(vec![goal; count + 1], move |rules, proofs| {
        let branches = cases.iter().zip(proofs).map(|(case, proof)| rules.discharge(case, proof));
        rules.cases(&target, &either, &branches.collect::<Search<Vec<Fact>>>()?)
    });
    split.then(|goal| {
        let case = rules.assume(&remaining.next().unwrap_or_else(|| Term::truth(false)))?;
        match case.claim().op() {
            Op::Eq => substitute(prover, goal, &case),
            _ => Ok(Progress::to(goal.with_hypothesis("", case))),
        }
    })
}

/// `goal` with the signs of the terms that are left in it after expansion.
fn with_signs(prover: &mut Prover, goal: &Goal, signs: &mut Signs) -> Search<Goal> {
    let mut expander = Expander::new(prover, goal.facts(), Depth::Linear);
    expander.observe(goal.claims())?;
    let all = Term::all(
        goal.claims().filter(|claim| claim.has_recursion() && claim.binder().is_none()).cloned(),
    );
    let mut expanded = goal.with_target(expander.expand(&all)?.equivalence.right().clone());
    expanded.hypotheses.retain(|hypothesis| !hypothesis.fact.claim().has_recursion());
    let found = signs.of_terms(prover, &expanded, by_steps)?;
    Ok(found.into_iter().fold(goal.clone(), |goal, sign| goal.with_hypothesis("", sign)))
}

fn prove_case(prover: &mut Prover, case: &Goal, signs: &mut Signs) -> Proved {
    let mut signed = with_signs(prover, case, signs)?;
    for bound in blocks::bounds(prover, &signed)? {
        signed = signed.with_hypothesis("", bound);
    }
    // The one instance that a step needs is far less to search than the universal hypothesis.
    if let Some(narrowed) = unfoldings::by_hypotheses(prover, &signed)?
        && let Some(proof) = prover.attempt(QUICK / 2, |prover| prover.auto(&narrowed))?
    {
        return Ok(proof);
    }
    prover.auto(&signed)
}

/// Runs `work`, in which `auto` begins no induction.
fn without_induction(prover: &mut Prover, work: impl FnOnce(&mut Prover) -> Proved) -> Proved {
    let outer = std::mem::replace(&mut prover.inductions, MOST_NESTED);
    let proof = work(prover);
    prover.inductions = outer;
    proof
}

/// The goal, whose one hypothesis is a lower bound on `n`, by an induction that guesses no lemma.
fn by_steps(prover: &mut Prover, goal: &Goal, n: &Term, order: usize) -> Proved {
    let scheme = Scheme::Steps { bound: goal.hypotheses[0].fact.clone(), order };
    let names = scheme.default_names("n");
    without_induction(prover, |prover| {
        induct(prover, goal, n, scheme, &[], &names)?.close(prover.rules, |case| prover.auto(case))
    })
}
