//! Fermat's infinite descent at a prime.
//!
//! If `x² + y² = 3z²`, then 3 divides `x` and `y`, and so `z`, and a third of the solution is
//! another. That cannot go on for ever, so all three are 0. [`chain`] finds the prime and the
//! steps, [`proof`] has the kernel check them, and [`fractions`] brings rationals to integers.

mod chain;
mod fractions;
mod proof;

use num_traits::Zero;

use super::solver::{Branch, Move, Solver, Strategy};
use super::steps::linear;
use crate::algebra::multivariate::{Monomial, Polynomial};
use crate::kernel::{Fact, Op, Rat, Ring, Sort, Term};
use crate::tactics::engine::traverse::contains;
use crate::tactics::engine::{Search, Sides};
use chain::System;

/// Only `auto` runs this, and words the failure itself.
pub const STRATEGY: Strategy =
    Strategy { eager: &[step], deep: &[(linear::over_integers, 1_000_000)], gives_up: "" };

/// Larger equations are not tried.
const MOST_UNKNOWNS: usize = 6;
const MOST_TERMS: usize = 24;
const MOST_DEGREE: u64 = 32;
/// The work for finding the chain of one system.
const SEARCH_SHARE: u64 = 30_000_000;

/// A literal that says `polynomial = 0`, where the coefficients are integers with no common factor.
#[derive(Clone)]
struct Equation {
    literal: Fact,
    polynomial: Polynomial,
    /// What the literal is multiplied by.
    scale: Rat,
    /// Whether all its unknowns are integers. Otherwise they are at least rational.
    is_integral: bool,
}

impl Equation {
    fn of(solver: &mut Solver, literal: &Fact) -> Search<Option<Equation>> {
        let Some(own) = solver.atoms.comparison(literal.claim())? else { return Ok(None) };
        if !(2..=MOST_TERMS).contains(&own.gap.0.len()) || own.gap.degree() > MOST_DEGREE {
            return Ok(None);
        }
        let denominator = own.gap.denominator();
        let content = chain::content(&own.gap.scaled(&denominator.clone().into()));
        let scale = Rat::new(denominator, content);
        let polynomial = own.gap.scaled(&-&scale);
        let ring = solver.atoms.ring_of(&polynomial);
        // A descent ends at 0, which has to be a solution. Over ℚ the denominator sees to that.
        let has_constant = polynomial.0.get(&Monomial::default()).is_some_and(|c| !c.is_zero());
        let fits = if ring.is_int() { !has_constant } else { ring == Ring::rat() };
        let is_integral = ring.is_int();
        Ok(fits.then(|| Equation { literal: literal.clone(), polynomial, scale, is_integral }))
    }
}

/// Learns that unknowns are 0 from one equation or from all together, and puts those zeros in.
pub fn step(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    let rules = solver.prover.rules;
    let mut equations = Vec::new();
    for literal in branch.literals.iter().filter(|fact| *fact.claim().op() == Op::Eq) {
        equations.extend(Equation::of(solver, literal)?);
    }
    for system in equations.chunks(1).chain([&equations[..]]) {
        let claims = Term::all(system.iter().map(|own| own.literal.claim().clone()));
        if system.iter().all(|own| own.polynomial.degree() == 1)
            || !branch.is_new("descent", &claims)
        {
            continue;
        }
        let Some(found) = descend(solver, system)? else { continue };
        if *found.claim().op() == Op::False {
            return Ok(Move::Closed(found));
        }
        let zeros = rules.conjuncts(&found)?;
        let vanishes = |part: &Term| zeros.iter().any(|zero| zero.left() == part);
        let mut affected: Vec<Fact> = branch.literals_and_clauses().cloned().collect();
        affected.retain(|fact| contains(fact.claim(), &vanishes));
        let mut learned = zeros.clone();
        for fact in affected {
            branch.retire(&fact);
            learned.push(rules.replace_in(&fact, &zeros)?);
        }
        return Ok(Move::Learned(learned));
    }
    Ok(Move::Nothing)
}

/// `False` or a conjunction of equations `x = 0`, if a descent shows that.
fn descend(solver: &mut Solver, equations: &[Equation]) -> Search<Option<Fact>> {
    let mut atoms: Vec<u32> = equations.iter().flat_map(|own| own.polynomial.variables()).collect();
    atoms.sort_unstable();
    atoms.dedup();
    if atoms.len() > MOST_UNKNOWNS {
        return Ok(None);
    }
    let is_integral = equations.iter().all(|own| own.is_integral);
    let given: System = equations.iter().map(|own| renumbered(&own.polynomial, &atoms)).collect();
    let homogenized = |polynomial| fractions::homogenized(polynomial, atoms.len() as u32);
    let system = if is_integral { given.clone() } else { given.iter().map(homogenized).collect() };
    let count = atoms.len() as u32 + u32::from(!is_integral);
    let found = solver
        .prover
        .attempt(SEARCH_SHARE, |prover| chain::search(&system, count, prover.meter))?;
    let Some(chain) = found.flatten() else { return Ok(None) };

    let ring = if is_integral { Ring::int() } else { Ring::rat() };
    let values: Vec<Term> = atoms.iter().map(|atom| solver.atoms.atom(*atom).cast(&ring)).collect();
    let prover = &mut *solver.prover;
    let rules = prover.rules;
    let mut solves = Vec::new();
    for (own, polynomial) in equations.iter().zip(&given) {
        let part = (own.scale.clone(), own.literal.clone());
        solves.push(rules.linear(&proof::equation(polynomial, &values, &ring), [part])?);
    }
    let mut unknowns = Vec::new();
    for (at, value) in values.iter().enumerate() {
        let label = if value.is_var() { prover.show(value) } else { format!("x{}", at + 1) };
        unknowns.push(prover.fresh(&label, &Sort::int()));
    }
    unknowns.extend((!is_integral).then(|| prover.fresh("d", &Sort::int())));
    let theorem = proof::prove(prover, &system, &chain, &unknowns)?;
    let conclusion = if is_integral {
        let instance = rules.specialize(&theorem, &values)?;
        let solves = rules.convert(instance.left(), &rules.conjunction(&solves)?)?;
        rules.modus_ponens(&instance, &[solves])?
    } else {
        fractions::apply(prover, &theorem, (&system, &chain), &values, &solves)?
    };
    rules.note("", &format!("descent at {}", chain.prime), conclusion).map(Some)
}

/// `polynomial` with each variable numbered by its place in `atoms`, which increase.
fn renumbered(polynomial: &Polynomial, atoms: &[u32]) -> Polynomial {
    let place = |atom: u32| atoms.partition_point(|other| *other < atom) as u32;
    let term = |(monomial, c): (&Monomial, &Rat)| {
        (Monomial(monomial.0.iter().map(|(atom, e)| (place(*atom), *e)).collect()), c.clone())
    };
    polynomial.0.iter().map(term).collect()
}
