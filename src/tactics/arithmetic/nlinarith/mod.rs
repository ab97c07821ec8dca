//! `nlinarith`: linear arithmetic over products and squares of the hypotheses.
//!
//! This is a search for a Positivstellensatz certificate: a sum of multiples of equations, and of
//! products of inequalities and squares, that is a false statement about numbers. With each monomial
//! as a variable, finding the sum is a linear program. The products are tried by rising degree. At
//! each degree, squares that the linear model makes negative are added as cutting planes, which
//! takes the place of semidefinite programming.
//!
//! Source: Stengle, "A Nullstellensatz and a Positivstellensatz in semialgebraic geometry" (1974).

mod cuts;
mod pool;
mod products;
mod seeds;

use std::ops::Range;

use super::solver::{self, Branch, IDLE_COST, Move, Solver, Strategy};
use super::steps::{definitions, exhaustion, fractions, linear, powers, ranges, substitution};
use crate::algebra::multivariate::Polynomial;
use crate::kernel::{Fact, Int, Term};
use crate::syntax::ast::Call;
use crate::tactics::engine::{Goal, Proved, Prover, Search};
use pool::Pool;

pub const STRATEGY: Strategy = Strategy {
    eager: &[
        powers::expand_fully,
        definitions::operators,
        definitions::coordinates,
        powers::signs,
        linear::over_integers,
        substitution::eliminate,
        fractions::clear,
    ],
    // Each step has its share of work, which also cuts short any stage inside it.
    deep: &[(first_stage, 100_000_000), (step, 400_000_000), (fractions::split_sign, 1_000_000)],
    gives_up: "no sum of products and squares of the hypotheses gives the goal; a hint such as `[sq_nonneg (a - b)]` may help",
};

pub fn run(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    solver::run(prover, goal, call, &STRATEGY)
}

/// The rounds of cutting planes in a full stage, in a short one, and before a search for bounds.
const FULL_ROUNDS: usize = 24;
const SHORT_ROUNDS: usize = 6;
const ROUNDS_FOR_BOUNDS: usize = 2;
/// The most stages, and how many of them are tried again after a case split.
const MOST_STAGES: usize = 6;
const REPEATED_STAGES: usize = 3;
/// The work for one stage on one set of literals.
const STAGE_SHARE: u64 = 120_000_000;
/// How often the range of an integer is narrowed by tangents, and the size that is narrow enough.
const NEWTON_STEPS: usize = 3;
const NARROW_RANGE: u64 = 16;

#[derive(Clone, Copy)]
struct Stage {
    /// The highest degree of a product.
    degree: u64,
    /// The most rounds of cutting planes.
    rounds: usize,
}

/// The stages for hypotheses of degree `given`, which is at least 2. The cheap ones come first:
/// their own degree with cutting planes, then three higher degrees with products alone, which take
/// one linear program each, and last two of those again with cutting planes.
fn stages(given: u64) -> [Stage; MOST_STAGES] {
    let even = given.next_multiple_of(2);
    [
        Stage { degree: given, rounds: FULL_ROUNDS },
        Stage { degree: even + 1, rounds: 0 },
        Stage { degree: even + 2, rounds: 0 },
        Stage { degree: 2 * given, rounds: 0 },
        Stage { degree: even + 1, rounds: SHORT_ROUNDS },
        Stage { degree: even + 2, rounds: FULL_ROUNDS },
    ]
}

/// The stage at the hypotheses' own degree.
pub fn first_stage(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    run_stages(solver, branch, 0..1)
}

/// The higher degrees. They are costly, so once they have failed, the cases that split off later try
/// only the cheapest of them.
pub fn step(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    // The mark is for the branch as a whole, and so is set on `True` and not on one of its terms.
    let is_first = branch.is_new("higher degrees", &Term::truth(true));
    run_stages(solver, branch, 1..if is_first { MOST_STAGES } else { REPEATED_STAGES })
}

fn run_stages(solver: &mut Solver, branch: &Branch, chosen: Range<usize>) -> Search<Move> {
    let meter = solver.prover.rules.meter;
    let mut pools = Vec::new();
    for literals in solver.widening_sets(&branch.literals) {
        pools.push(seeds::pool_of(solver, &literals)?);
    }
    pools.retain(|pool| pool.degree() > 1);
    for number in chosen {
        for pool in &pools {
            let stage = stages(pool.degree())[number];
            // Each stage starts afresh: a basis from the last one would carry its large numbers.
            match meter.share(STAGE_SHARE, || refute(solver, &mut pool.clone(), stage)) {
                Ok(Some(falsity)) => return Ok(Move::Closed(falsity)),
                Err(failure) if failure.is_final() => return Err(failure),
                _ => meter.spend(IDLE_COST)?,
            }
        }
    }
    Ok(Move::Nothing)
}

/// `False`, from the products and the squares that `stage` allows.
fn refute(solver: &mut Solver, pool: &mut Pool, stage: Stage) -> Search<Option<Fact>> {
    products::add_up_to(solver, pool, stage.degree)?;
    for round in 0..=stage.rounds {
        if let Some(farkas) = pool.simplex.solve(solver.prover.meter)? {
            let prove = |solver: &mut Solver, at| pool.prove(solver, at);
            return ranges::by_multipliers(solver, &Term::truth(false), farkas, &prove).map(Some);
        }
        if round == stage.rounds || !cuts::add_violated_squares(solver, pool, stage.degree)? {
            break;
        }
    }
    Ok(None)
}

/// A short first stage, and then the values of the integers that its inequalities bound. This is
/// a step for other strategies, which try each value in a range.
pub fn bounds(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    for literals in solver.widening_sets(&branch.literals) {
        let mut pool = seeds::pool_of(solver, &literals)?;
        let stage = Stage { degree: pool.degree(), rounds: ROUNDS_FOR_BOUNDS };
        if stage.degree < 2 {
            continue;
        }
        if let Some(falsity) = refute(solver, &mut pool, stage)? {
            return Ok(Move::Closed(falsity));
        }
        add_tangents(solver, &mut pool)?;
        let mut found = Vec::new();
        for atom in ranges::integer_unknowns(solver, &literals)? {
            found.extend(narrowed_range(solver, pool.clone(), atom)?);
        }
        match exhaustion::use_ranges(solver, branch, found)? {
            Move::Nothing => {}
            other => return Ok(other),
        }
    }
    Ok(Move::Nothing)
}

/// For each linear `t` whose square is a seed and is bounded above, adds `(t ± r)^2 ≥ 0` with `r`
/// near the root of that bound. These tangents to the parabola turn it into bounds on `t`.
fn add_tangents(solver: &mut Solver, pool: &mut Pool) -> Search<()> {
    for at in 0..pool.seed_count {
        let Some(base) = pool.base_of_square(at).filter(|base| base.degree() == 1).cloned() else {
            continue;
        };
        let (square, _) = &pool.simplex.constraints[at];
        if let Some((bound, _)) = ranges::upper_bound(&pool.simplex, square, solver.prover.meter)? {
            let reach: Int = bound.root(2) + 1;
            for end in [-&reach, reach] {
                pool.add_square(solver, base.plus(&Polynomial::constant(end)))?;
            }
        }
    }
    Ok(())
}

/// The range of an integer atom. A tangent at each end draws that end in, as in Newton's method.
fn narrowed_range(
    solver: &mut Solver,
    mut pool: Pool,
    atom: u32,
) -> Search<Option<exhaustion::Range>> {
    let x = Polynomial::variable(atom);
    let mut best = None;
    for _ in 0..NEWTON_STEPS {
        let prove = |solver: &mut Solver, at| pool.prove(solver, at);
        let Some(range) = ranges::range_of(solver, atom, &pool.simplex, &prove)? else { break };
        for end in [&range.first, &range.last] {
            pool.add_square(solver, x.plus(&Polynomial::constant(-end)))?;
        }
        let is_narrow = range.size() < NARROW_RANGE;
        best = Some(range);
        if is_narrow {
            break;
        }
    }
    Ok(best)
}
