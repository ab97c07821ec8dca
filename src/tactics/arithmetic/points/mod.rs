//! Searching for values that make a proposition true. Nothing here is a proof.

mod coordinates;
mod instance;
mod order;
mod pivots;
mod sampler;

use crate::kernel::{Op, Ring, Sort, Substitution, Term};
use crate::tactics::arithmetic::solver::{integer_point, quantifies_integers};
use crate::tactics::engine::traverse::operands;
use crate::tactics::engine::{Prover, Search};
pub use instance::carried_out;
use sampler::Sampler;

/// The efforts, in units of work: for a glance, the least at which the arithmetic tactics are asked
/// too, and for a real search.
pub const QUICK: u64 = 400_000;
pub const WITH_TACTICS: u64 = 30_000_000;
pub const THOROUGH: u64 = 90_000_000;

/// Eliminating quantifiers may take this many times the effort.
const ELIMINATION_FACTOR: u64 = 5;
/// The most points that are kept although they are not certain.
const MOST_DOUBTFUL: usize = 12;
/// A parameter takes the values below this in size, and each gets this fraction of the effort.
const PARAMETER_REACH: i64 = 30;
/// The most points that are kept for one value of a parameter.
const POINTS_PER_VALUE: usize = 2;

pub struct Point {
    pub values: Vec<Term>,
    /// Otherwise the proposition has parts that only a proof can settle.
    pub is_certain: bool,
}

/// Points at which `claim` holds or may hold, the certain ones first.
pub fn search(
    prover: &mut Prover,
    variables: &[Term],
    claim: &Term,
    effort: u64,
) -> Search<Vec<Point>> {
    // Sampling cannot evaluate a quantifier, but in linear arithmetic it can be eliminated.
    if effort >= WITH_TACTICS && quantifies_integers(claim) {
        let eliminate = |prover: &mut Prover| by_elimination(prover, variables, claim, effort);
        let found = prover.attempt(ELIMINATION_FACTOR * effort, eliminate)?;
        if let Some(point) = found.flatten() {
            return Ok(vec![point]);
        }
    }
    // A parameter cannot be sampled as a list of numbers: it is an ideal, say, or a variable that
    // the ring of another depends on. It takes a few values in turn.
    let is_parameter = |variable: &Term| {
        !variable.ring().is_some_and(Ring::is_explicit)
            || variables.iter().any(|other| other != variable && other.mentions(variable))
    };
    let Some(at) = variables.iter().position(is_parameter) else {
        return Sampler::new(prover, variables, claim).run(prover, claim, effort);
    };
    let mut found = Vec::new();
    if effort <= QUICK {
        return Ok(found);
    }
    for value in values_of_parameter(variables[at].sort()) {
        let (others, instance) = with_value(prover, variables, claim, &variables[at], &value)?;
        let points = search(prover, &others, &instance, effort / PARAMETER_REACH as u64)?;
        for mut point in points.into_iter().take(POINTS_PER_VALUE) {
            point.values.insert(at, value.clone());
            found.push(point);
        }
        if found.iter().any(|point| point.is_certain) || found.len() > MOST_DOUBTFUL {
            break;
        }
    }
    found.sort_by_key(|point| !point.is_certain);
    Ok(found)
}

/// A certain point of a `claim` whose quantifiers are linear. If other conjuncts are not, those on
/// the variables of the quantified ones are solved first, and the rest is sampled there.
fn by_elimination(
    prover: &mut Prover,
    variables: &[Term],
    claim: &Term,
    effort: u64,
) -> Search<Option<Point>> {
    if let Some(values) = integer_point(prover, variables, claim)? {
        return Ok(Some(Point { values, is_certain: true }));
    }
    let conjuncts = || operands(claim, &Op::And).into_iter().cloned();
    let quantified = Term::all(conjuncts().filter(quantifies_integers));
    let (first, others): (Vec<Term>, Vec<Term>) =
        variables.iter().cloned().partition(|x| quantified.mentions(x));
    let (linear, rest): (Vec<Term>, Vec<Term>) =
        conjuncts().partition(|part| !others.iter().any(|x| part.mentions(x)));
    if rest.is_empty() {
        return Ok(None);
    }
    let Some(values) = integer_point(prover, &first, &Term::all(linear))? else { return Ok(None) };
    let fixed = first.iter().zip(&values).map(|(x, value)| x.equals(value));
    let found = search(prover, variables, &Term::all(fixed.chain(rest)), effort)?;
    Ok(found.into_iter().find(|point| point.is_certain))
}

/// `claim` with ℤ for each arbitrary ring. What holds in every ring holds there.
pub fn over_integers(claim: &Term) -> Search<Term> {
    let rings: Vec<_> =
        claim.arbitrary_rings().into_iter().map(|ring| (ring, Ring::int())).collect();
    Ok(Substitution::of_rings(rings)?.term(claim)?)
}

/// The other variables and `claim`, with `value` for `parameter`. The others are made anew, since
/// their rings may change.
fn with_value(
    prover: &mut Prover,
    variables: &[Term],
    claim: &Term,
    parameter: &Term,
    value: &Term,
) -> Search<(Vec<Term>, Term)> {
    let mut substitution = Substitution::default();
    substitution.set(parameter, value)?;
    let mut others = Vec::new();
    for old in variables.iter().filter(|old| *old != parameter) {
        let new = prover.fresh("", &substitution.sort(old.sort())?);
        substitution.set(old, &new)?;
        others.push(new);
    }
    Ok((others, substitution.term(claim)?))
}

/// Small numbers, or the ideals `(0)`, `(1)`, `(2)` and a few `(p, θ + k)` above 2, 3 and 5.
fn values_of_parameter(sort: &Sort) -> Vec<Term> {
    match sort {
        Sort::Element(ring) if ring.is_explicit() => {
            let numbers = (1..PARAMETER_REACH).flat_map(|n| [-n, n]).chain([0]);
            numbers.map(|n| Term::num(n, ring)).collect()
        }
        Sort::Ideal(ring) if ring.is_explicit() => {
            let theta = match ring.table() {
                Some(table) => Term::basis(1.min(table.rank - 1), ring),
                None => Term::num(1, ring),
            };
            let above = |(p, k): (i64, i64)| {
                Term::build(Op::Span, &[Term::num(p, ring), &theta + Term::num(k, ring)])
            };
            let principal = [0, 1, 2].map(|n| Term::num(n, ring).unary(Op::Span));
            let others = [(2, 0), (2, 1), (3, 0), (3, 1), (5, 1), (5, 2)].map(above);
            principal.into_iter().chain(others).collect()
        }
        _ => Vec::new(),
    }
}
