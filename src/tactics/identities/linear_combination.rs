//! `linear_combination`: an equation from given multiples of equations.

use num_integer::Integer;
use num_traits::{One, Zero};

use super::expansion::expand;
use super::times_table;
use crate::kernel::{Fact, Int, Op, Rat, Ring, Sort, Term};
use crate::normalize::Normalizer;
use crate::syntax::ast::{Call, Expr, ExprKind, Operator};
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Rules, Search, Sides};

#[derive(Debug, thiserror::Error)]
#[error("the goal minus this combination is `{0}`, and not 0")]
struct Residue(String);

/// `cofactor * equation / divisor`. The divisor is 1 except over ℤ.
struct Part {
    cofactor: Term,
    equation: Fact,
    divisor: Int,
}

pub fn run(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    let needed = || Failure::needs("an equation of ring elements as the goal");
    let (a, b) = goal.target.sides(Op::Eq).ok_or_else(needed)?;
    let ring = a.ring().ok_or_else(needed)?;
    let parts =
        call.arguments.first().map_or(Ok(Vec::new()), |expr| read(prover, goal, expr, ring))?;
    // Over ℤ the goal is multiplied through by the common denominator of the multipliers.
    let scale = parts.iter().fold(Int::ONE, |scale, part| scale.lcm(&part.divisor));
    let times = |factor: Int, term: &Term| {
        if factor.is_one() { term.clone() } else { term.like(factor) * term }
    };
    let mut parts: Vec<(Term, Fact)> = parts
        .into_iter()
        .map(|part| (times(&scale / &part.divisor, &part.cofactor), part.equation))
        .collect();
    // The kernel would only reject a wrong combination. The residue tells the author what is missing.
    let products = parts.iter().map(|(cofactor, equation)| {
        let difference = equation.left() - equation.right();
        if difference.ring() == Some(ring) {
            cofactor * difference
        } else {
            difference.scale(cofactor)
        }
    });
    let residue = times(scale.clone(), &(a - b)) - Term::sum(products, ring);
    if !prover.normalizer().form(&residue)?.is_zero() {
        // What is left may still vanish by the laws of powers.
        let vanishes = goal.with_target(residue.equals(a.like(0)));
        let by_laws = match residue.has_recursion() {
            true => prover.attempt(u64::MAX, |prover| times_table::prove_in(prover, &vanishes))?,
            false => None,
        };
        let Some(proof) = by_laws else {
            let expanded = expand(prover, goal, &residue)?.equivalence;
            let normal = Normalizer::keeping_unknowns(prover.meter).normal(expanded.right())?;
            return Err(Failure::because(Residue(prover.show(&normal))));
        };
        parts.push((a.like(1), proof));
    }
    scaled(prover.rules, &goal.target, &scale, parts)
}

/// The equation `claim`, where `scale` times it is the combination. Only a ring over ℤ has a scale.
pub fn scaled(rules: Rules, claim: &Term, scale: &Int, parts: Vec<(Term, Fact)>) -> Proved {
    if scale.is_one() {
        return rules.linear_combination(claim, parts);
    }
    let multiple = |side: &Term| side.like(scale.clone()) * side;
    let equation = multiple(claim.left()).equals(multiple(claim.right()));
    cancel(rules, claim, scale, rules.linear_combination(&equation, parts)?)
}

/// The equation `claim`, from `scale` times it: in ℤ by linear arithmetic, and in an extension
/// one coordinate at a time.
fn cancel(rules: Rules, claim: &Term, scale: &Int, multiple: Fact) -> Proved {
    let coordinates = rules.coordinates(&multiple)?;
    if coordinates.is_empty() {
        return rules.linear(claim, [(Rat::new(Int::ONE, scale.clone()), multiple)]);
    }
    let mut cancelled = Vec::new();
    for (i, coordinate) in coordinates.into_iter().enumerate() {
        let equation = claim.left().coord(i).equals(claim.right().coord(i));
        cancelled.push(cancel(rules, &equation, scale, coordinate)?);
    }
    rules.by_coordinates(claim, cancelled)
}

/// Whether an arithmetic expression has a proof among its operands.
fn has_proof(prover: &Prover, goal: &Goal, expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Negate(inner) => has_proof(prover, goal, inner),
        ExprKind::Chain(first, rest) => {
            has_proof(prover, goal, first)
                || rest.iter().any(|(_, part)| has_proof(prover, goal, part))
        }
        _ => prover.is_proof(goal, expr),
    }
}

fn negated(parts: Vec<Part>) -> Vec<Part> {
    parts.into_iter().map(|part| Part { cofactor: -part.cofactor, ..part }).collect()
}

/// Reads a sum of products, each of which has one equation among its factors.
fn read(prover: &mut Prover, goal: &Goal, expr: &Expr, ring: &Ring) -> Search<Vec<Part>> {
    match &expr.kind {
        ExprKind::Number(n) if n.is_zero() => Ok(Vec::new()),
        ExprKind::Negate(inner) => read(prover, goal, inner, ring).map(negated),
        ExprKind::Chain(first, rest) if matches!(rest[0].0, Operator::Plus | Operator::Minus) => {
            let mut parts = read(prover, goal, first, ring)?;
            for (operator, next) in rest {
                let more = read(prover, goal, next, ring)?;
                parts.extend(if *operator == Operator::Minus { negated(more) } else { more });
            }
            Ok(parts)
        }
        ExprKind::Chain(first, rest) => {
            let mut factors = vec![(Operator::Times, &**first)];
            factors.extend(rest.iter().map(|(operator, factor)| (*operator, factor)));
            read_product(prover, goal, &factors, ring)
        }
        _ => {
            let equation = prover.infer(goal, expr)?;
            let own = equation.claim().sides(Op::Eq).and_then(|(a, _)| a.ring());
            if !own.is_some_and(|own| own.maps_into(ring)) {
                return Err(Failure::needs(
                    "an equation in the ring of the goal, or in a ring below it",
                )
                .at(expr.span));
            }
            Ok(vec![Part { cofactor: Term::num(1, ring), equation, divisor: Int::ONE }])
        }
    }
}

/// Reads the factor that holds the equations, and multiplies them by the others, the nearest first.
fn read_product(
    prover: &mut Prover,
    goal: &Goal,
    factors: &[(Operator, &Expr)],
    ring: &Ring,
) -> Search<Vec<Part>> {
    // With no proof among the factors, the last one is most likely a misspelt name.
    let with_proof = factors.iter().position(|(_, factor)| has_proof(prover, goal, factor));
    let at = with_proof.unwrap_or(factors.len() - 1);
    let mut parts = read(prover, goal, factors[at].1, ring)?;
    for position in (0..at).rev().chain(at + 1..factors.len()) {
        let (value, divisor) = read_multiplier(prover, goal, factors[position], ring)?;
        // Cofactors stand on the left, so a factor on the right may have to go into the equation.
        let order_matters = position > at && !ring.is_commutative_ring();
        for part in &mut parts {
            part.divisor *= &divisor;
            if order_matters && part.equation.left().ring() == Some(ring) {
                part.equation = times_on_right(prover.rules, &part.equation, &value)?;
            } else if part.cofactor == part.cofactor.like(1) {
                part.cofactor = value.clone();
            } else {
                part.cofactor = &value * &part.cofactor;
            }
        }
    }
    Ok(parts)
}

/// `* factor` or `/ factor`, as an element of `ring` and an integer to divide it by.
fn read_multiplier(
    prover: &mut Prover,
    goal: &Goal,
    (operator, factor): (Operator, &Expr),
    ring: &Ring,
) -> Search<(Term, Int)> {
    // In ℤ a fraction is no element, but the equation can be multiplied through by its denominator.
    let as_rational =
        prover.read(goal, |reader| reader.ascribed(factor, &Sort::Element(Ring::rat())));
    let fraction = match as_rational {
        Ok(term) if ring.ground().is_int() => prover.normalizer().constant(&term)?,
        _ => None,
    };
    let split = |q: Rat| (Term::num(q.numer().clone(), ring), q.denom().clone());
    let mut element = || prover.read(goal, |reader| reader.term_in(factor, ring));
    Ok(match (operator, fraction.filter(|q| !q.is_zero())) {
        (Operator::Times, Some(q)) => split(q),
        (Operator::Over, Some(q)) => split(q.recip()),
        (Operator::Times, None) => (element()?, Int::ONE),
        (Operator::Over, None) if ring.has_fractions() || ring.modulus().is_some() => {
            (Term::num(1, ring).binary(Op::Div, element()?), Int::ONE)
        }
        _ => return Err(Failure::needs("a multiplier that the goal's ring holds").at(factor.span)),
    })
}

/// `a * factor = b * factor`, from `a = b`.
fn times_on_right(rules: Rules, equation: &Fact, factor: &Term) -> Proved {
    let product = equation.left() * factor;
    let claim = product.equals(equation.right() * factor);
    rules.rewrite(&claim, &rules.reflexive(&product)?, std::slice::from_ref(equation))
}
