//! The table of what `auto` tries, and the loop that goes through it.

use indexmap::IndexSet;

use super::combined::COMBINED;
use super::{induction, lemmas};
use crate::kernel::{Fact, Op, Ring, Term};
use crate::tactics::arithmetic::{
    self, Solver, Strategy, decide, diophantine, egg, equal_arguments, grobner, infinite_descent,
    modular, nlinarith, omega, points,
};
use crate::tactics::engine::traverse::contains;
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Reason, Search};
use crate::tactics::equations;

/// What the goal and its hypotheses mention.
struct Shape {
    integers: bool,
    /// A quantifier over ℤ.
    quantifier: bool,
    /// An element of a ring over ℤ, ℚ or ℝ, where numbers can be compared.
    ordered: bool,
    /// A variable in a finite ring.
    finite_ring: bool,
    /// A call of a function, or a variable that is an ideal.
    function: bool,
    /// Two calls of one function or operator.
    alike_calls: bool,
    /// A product or a power.
    product: bool,
    /// A power with a term as its exponent, a sum, a product or a recursion.
    recursion: bool,
    /// A notion that arithmetic cannot reach, such as a class number.
    number_rings: bool,
}

enum Method {
    /// Applies earlier theorems and those of the library.
    Theorems,
    /// Samples values with this effort, and ends the search if the goal is false at some.
    Counterexample { effort: u64 },
    /// Runs a strategy. The trace credits `credit`, and a failure names `tried`.
    Arithmetic { strategy: &'static Strategy, credit: &'static str, tried: Option<&'static str> },
    /// Decides linear arithmetic with quantifiers, and ends the search if the goal is false.
    Presburger,
    /// Tries inductions, with this share of work for each case.
    Induction { effort: u64 },
    /// Lists the solutions of a curve. The trace credits the tactic for its kind of curve.
    Curves,
}

/// The method that is the arithmetic tactic `name`.
const fn tactic(name: &'static str, strategy: &'static Strategy) -> Method {
    Method::Arithmetic { strategy, credit: name, tried: Some(name) }
}

/// `omega` and `linarith` are one search. A proof with no integers in it is credited to the second.
const LINEAR_OVER_FIELDS: Method =
    Method::Arithmetic { strategy: &omega::OMEGA, credit: "linarith", tried: Some("omega") };
const DESCENT_AT_A_PRIME: Method =
    Method::Arithmetic { strategy: &infinite_descent::STRATEGY, credit: "auto", tried: None };
const ALL_STEPS: Method = Method::Arithmetic { strategy: &COMBINED, credit: "auto", tried: None };
const EQUAL_ARGUMENTS: Method =
    Method::Arithmetic { strategy: &equal_arguments::STRATEGY, credit: "auto", tried: None };
const REWORDED_THEOREMS: Method =
    Method::Arithmetic { strategy: &lemmas::reworded::STRATEGY, credit: "auto", tried: None };

/// A method, whether it suits a goal, and its share of work.
type Plan = (Method, fn(&Shape) -> bool, u64);

/// The share of a search for a counterexample is this many times its effort in sampling. The rest
/// is for expanding the goal first.
const SHARE_PER_EFFORT: u64 = 20;

const fn counterexample(effort: u64) -> Plan {
    (Method::Counterexample { effort }, |_| true, SHARE_PER_EFFORT * effort)
}

/// Cheap tries come first, and some come again with a larger share. The shares of those that can
/// all fail on one goal add up to a second or two, at about a nanosecond a unit. The curves have no
/// share, since they fail at once unless they recognize an equation, and then nothing else would do.
const PLANS: &[Plan] = &[
    (Method::Theorems, |shape| shape.number_rings, 300_000_000),
    (tactic("omega", &omega::OMEGA), |shape| shape.integers, 150_000_000),
    (LINEAR_OVER_FIELDS, |shape| !shape.integers, 150_000_000),
    counterexample(points::QUICK),
    (Method::Presburger, |shape| shape.quantifier, 200_000_000),
    (tactic("decide", &decide::STRATEGY), |shape| shape.finite_ring, 700_000_000),
    (tactic("grobner", &grobner::STRATEGY), |_| true, 6_000_000),
    (tactic("modular", &modular::STRATEGY), |shape| shape.integers, 15_000_000),
    (tactic("egg", &egg::STRATEGY), |shape| shape.function && !shape.recursion, 60_000_000),
    (tactic("egg", &egg::STRATEGY), |shape| shape.recursion, 10_000_000),
    (tactic("nlinarith", &nlinarith::STRATEGY), |shape| shape.ordered, 10_000_000),
    (
        Method::Induction { effort: induction::QUICK },
        |shape| shape.recursion || shape.function,
        300_000_000,
    ),
    (DESCENT_AT_A_PRIME, |shape| shape.ordered && shape.product, 600_000_000),
    (Method::Curves, |shape| shape.integers && shape.product, u64::MAX),
    (tactic("diophantine", &diophantine::STRATEGY), |shape| shape.integers, 40_000_000),
    counterexample(points::THOROUGH / 6),
    (EQUAL_ARGUMENTS, |shape| shape.alike_calls, 100_000_000),
    (Method::Theorems, |shape| !shape.number_rings, 100_000_000),
    (REWORDED_THEOREMS, |shape| shape.number_rings, 500_000_000),
    (Method::Induction { effort: induction::THOROUGH }, |shape| shape.recursion, 600_000_000),
    (ALL_STEPS, |_| true, 400_000_000),
    (tactic("grobner", &grobner::STRATEGY), |_| true, 250_000_000),
    (tactic("nlinarith", &nlinarith::STRATEGY), |shape| shape.ordered, 350_000_000),
    (tactic("modular", &modular::STRATEGY), |shape| shape.integers, 400_000_000),
    (REWORDED_THEOREMS, |shape| !shape.number_rings, 150_000_000),
    (Method::Presburger, |shape| shape.quantifier, u64::MAX),
];

/// The plans for one case of an induction. Several inductions are tried, so each case gets little
/// work, and the first few plans are to fit in it.
const PLANS_FOR_CASES: &[Plan] = &[
    (tactic("omega", &omega::OMEGA), |shape| shape.integers, 15_000_000),
    counterexample(points::QUICK),
    (tactic("grobner", &grobner::STRATEGY), |_| true, 6_000_000),
    (tactic("nlinarith", &nlinarith::STRATEGY), |shape| shape.ordered, 15_000_000),
    (tactic("modular", &modular::STRATEGY), |shape| shape.integers, 5_000_000),
    (ALL_STEPS, |_| true, 25_000_000),
    (tactic("egg", &egg::STRATEGY), |shape| shape.recursion || shape.function, 30_000_000),
    (Method::Induction { effort: induction::QUICK }, |shape| shape.recursion, 60_000_000),
    (tactic("nlinarith", &nlinarith::STRATEGY), |shape| shape.ordered, 80_000_000),
    (Method::Theorems, |_| true, 30_000_000),
    (ALL_STEPS, |_| true, 100_000_000),
];

#[derive(Debug, thiserror::Error)]
enum Stuck {
    #[error("this is false at {0}")]
    False(String),
    #[error("this is false")]
    FalseSentence,
    #[error("no tactic found a proof; tried {tried}{detail}")]
    Tried { tried: String, detail: String },
}

/// Whether `failure` says only that no plan found a proof.
pub fn only_gave_up(failure: &Failure) -> bool {
    let Reason::Stopped(cause) = failure.reason() else { return false };
    matches!(cause.downcast_ref(), Some(Stuck::Tried { .. }))
}

impl Shape {
    fn of(goal: &Goal) -> Shape {
        let has = |test: &dyn Fn(&Term) -> bool| goal.claims().any(|claim| contains(claim, &test));
        let has_ground = |test: fn(&Ring) -> bool| {
            has(&|part| part.ring().is_some_and(|ring| test(ring.ground())))
        };
        Shape {
            integers: has_ground(Ring::is_int),
            quantifier: goal.claims().any(arithmetic::quantifies_integers),
            ordered: has_ground(Ring::is_ordered),
            finite_ring: has(&|part| part.is_var() && decide::is_finite(part)),
            function: has(&|part| {
                *part.op() == Op::Apply || (part.is_var() && part.sort().ideal().is_some())
            }),
            alike_calls: equal_arguments::has_alike_calls(goal),
            product: has(&|part| matches!(part.op(), Op::Pow(_) | Op::Mul)),
            recursion: goal.claims().any(Term::has_recursion),
            number_rings: has(&lemmas::is_number_theory),
        }
    }
}

/// Tries each plan that suits `goal`. If the goal looked like an identity, `obstacle` says why it
/// is none, and is reported if the plans fail too.
pub fn search(prover: &mut Prover, goal: &Goal, mut obstacle: Option<Failure>) -> Proved {
    let rules = prover.rules;
    let shape = Shape::of(goal);
    let mut tried = IndexSet::new();
    let mut unsolved_curve = None;
    let plans = if prover.inductions == 0 { PLANS } else { PLANS_FOR_CASES };
    for (method, _, share) in plans.iter().filter(|(_, suits, _)| suits(&shape)) {
        match *method {
            Method::Theorems => {
                let found = prover.attempt(*share, |prover| lemmas::apply(prover, goal))?;
                if let Some(proof) = found.flatten() {
                    return Ok(proof);
                }
            }
            Method::Counterexample { effort } => require_plausible(prover, goal, effort, *share)
                .map_err(|failure| obstacle.take().unwrap_or(failure))?,
            Method::Arithmetic { strategy, credit, tried: name } => {
                match prover.attempt(*share, |prover| arithmetic::prove(prover, goal, strategy))? {
                    Some(proof) => return rules.note("", credit, proof),
                    None => tried.extend(name),
                }
            }
            Method::Presburger => {
                let prove =
                    |prover: &mut Prover| arithmetic::prove(prover, goal, &omega::PRESBURGER);
                match prover.attempt(*share, prove)? {
                    Some(proof) => return rules.note("", "omega", proof),
                    None => require_no_integer_point(prover, goal, *share)?,
                }
            }
            Method::Induction { effort } => {
                match prover.attempt(*share, |prover| induction::prove(prover, goal, effort))? {
                    Some(proof) => return Ok(proof),
                    None => {
                        tried.extend(induction::is_suggested(prover, goal)?.then_some("induction"))
                    }
                }
            }
            Method::Curves => {
                let mut solver = Solver::new(prover);
                match rules.meter.share(*share, || solver.prove(goal, &equations::STRATEGY)) {
                    // The steps around a curve may close the goal before any curve is listed.
                    Ok(proof) => return rules.note("", solver.credit.unwrap_or("mordell"), proof),
                    Err(failure) if failure.is_final() => return Err(failure),
                    // A curve that was recognized but not solved has a reason worth passing on.
                    Err(failure) => unsolved_curve = solver.credit.map(|_| failure),
                }
            }
        }
    }
    let detail = unsolved_curve.or(obstacle).map(|failure| format!("; {}", failure.reason()));
    Err(Failure::because(Stuck::Tried {
        tried: Vec::from_iter(tried).join(", "),
        detail: detail.unwrap_or_default(),
    }))
}

/// That the hypotheses hold and the target does not, and the variables of that.
fn failing(goal: &Goal) -> (Term, Vec<Term>) {
    let claim = Term::all(goal.facts().map(Fact::claim).cloned().chain([!&goal.target]));
    let variables = claim.variables().into_iter().collect();
    (claim, variables)
}

fn false_at(prover: &Prover, variables: &[Term], values: &[Term]) -> Failure {
    let show = |(x, value): (&Term, &Term)| prover.show(&x.equals(value));
    let values: Vec<String> = variables.iter().zip(values).map(show).collect();
    Failure::because(Stuck::False(values.join(", ")))
}

/// Fails if sampling finds values at which the hypotheses hold and the target does not.
fn require_plausible(prover: &mut Prover, goal: &Goal, effort: u64, share: u64) -> Search<()> {
    let goal_fails = points::over_integers(&failing(goal).0)?;
    let variables: Vec<Term> = goal_fails.variables().into_iter().collect();
    let found =
        prover.attempt(share, |prover| points::search(prover, &variables, &goal_fails, effort))?;
    match found.into_iter().flatten().find(|point| point.is_certain) {
        Some(point) if !variables.is_empty() => Err(false_at(prover, &variables, &point.values)),
        _ => Ok(()),
    }
}

/// Fails if the goal is wholly in Presburger arithmetic, and false.
fn require_no_integer_point(prover: &mut Prover, goal: &Goal, share: u64) -> Search<()> {
    let (goal_fails, variables) = failing(goal);
    let search = |prover: &mut Prover| arithmetic::integer_point(prover, &variables, &goal_fails);
    match prover.attempt(share, search)?.flatten() {
        Some(_) if variables.is_empty() => Err(Failure::because(Stuck::FalseSentence)),
        Some(values) => Err(false_at(prover, &variables, &values)),
        None => Ok(()),
    }
}
