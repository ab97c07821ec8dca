//! `modular`: a claim about integers that follows from their residues, for a modulus that is given
//! or searched for. Each fact is reduced modulo `m`, and all residues of its unknowns are tried.
//! A power such as `2^n` is first an unknown like any other, and then a periodic function of `n`.

mod coprime_moduli;
mod division;
mod moduli;
mod powers;
mod residues;

use indexmap::IndexSet;
use num_traits::Signed;

use super::formula::{Evaluation, Formula};
use super::solver::{Branch, Move, Solver, Strategy};
use super::steps::exhaustion::{MOST_CASES, may_hold_in_box};
use super::steps::{definitions, linear};
use crate::kernel::{Fact, Int, Meter, Op, Term};
use crate::syntax::ast::Call;
use crate::tactics::engine::traverse::{Terms, contains};
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Search};
use powers::{Cycle, Exponents, has_variable_power};
use residues::{Periods, Residual};

pub const STRATEGY: Strategy = Strategy {
    eager: &[definitions::coordinates, step],
    deep: &[
        (coprime_moduli::split, 10_000_000),
        (definitions::operators, 10_000_000),
        (linear::over_integers, 50_000_000),
    ],
    gives_up: "no modulus that was tried rules out every residue",
};

/// The work for reducing one node of a fact by one modulus.
const NODE_COST: u64 = 300;
/// The most tuples of residues. Backtracking skips most, so there may be more than can be tried.
const MOST_TUPLES: u64 = 20 * MOST_CASES;

pub fn run(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    let read = |expr| {
        prover
            .read(goal, |reader| reader.closed_integer(expr))?
            .filter(Int::is_positive)
            .ok_or_else(|| Failure::needs("a positive numeral as the modulus").at(expr.span))
    };
    let hint = call.arguments.first().map(read).transpose()?;
    let goal = prover.with_lemmas(goal, call)?;
    let mut solver = Solver::new(prover);
    solver.hint = hint;
    solver.prove(&goal, &STRATEGY)
}

/// Closes the branch if, for some modulus, some of its facts hold at no residues. If that is so only
/// for large exponents, it learns the small values that are left.
pub fn step(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    let meter = solver.prover.rules.meter;
    let facts = plain_facts(solver, branch)?;
    let has_powers = facts.iter().any(|fact| has_variable_power(fact.claim()));
    let moduli = match &solver.hint {
        Some(given) => vec![given.clone()],
        None => moduli::worth_trying(&facts, has_powers, meter)?,
    };
    let mut exponents = Exponents::new(&facts);
    for m in moduli {
        meter.spend(facts.iter().map(|fact| NODE_COST * fact.claim().size()).sum())?;
        let mut residuals = Vec::new();
        for fact in &facts {
            residuals.extend(Residual::of(solver, fact, &m)?);
        }
        let mut found = rule_out(solver.prover, branch, &mut exponents, &residuals, &m)?;
        if has_powers && matches!(found, Move::Nothing) {
            let through_cycles = |own| Residual::through_cycles(own, solver.prover, &mut exponents);
            let periodic: Vec<Residual> =
                residuals.into_iter().map(through_cycles).collect::<Search<_>>()?;
            if periodic.iter().flat_map(Residual::cycles).next().is_some() {
                found = rule_out(solver.prover, branch, &mut exponents, &periodic, &m)?;
            }
        }
        if !matches!(found, Move::Nothing) {
            return Ok(found);
        }
    }
    Ok(Move::Nothing)
}

/// The facts of the branch that may say something about residues, with their numbers written out.
fn plain_facts(solver: &mut Solver, branch: &Branch) -> Search<Vec<Fact>> {
    let mut all = Vec::new();
    for fact in branch.literals_and_clauses() {
        // An exponent is to be spelled one way, so that a value for it is recognized.
        all.push(if has_variable_power(fact.claim()) {
            solver.normalized(fact)?
        } else {
            fact.clone()
        });
    }
    if all.iter().any(|fact| has_variable_power(fact.claim())) {
        all = powers::with_known_exponents(solver.prover.rules, all)?;
    }
    let all: Vec<Fact> =
        all.iter().map(|fact| solver.with_plain_integers(fact)).collect::<Search<_>>()?;
    Ok(all.iter().filter(|fact| !defines_unused_quotient(fact, &all)).cloned().collect())
}

/// The move for the first group of `residuals` that no residues meet.
fn rule_out(
    prover: &mut Prover,
    branch: &mut Branch,
    exponents: &mut Exponents,
    residuals: &[Residual],
    m: &Int,
) -> Search<Move> {
    for unknowns in groups_of_unknowns(residuals) {
        let is_within = |own: &&Residual| own.periods.keys().all(|x| unknowns.contains(x));
        let within: Vec<&Residual> = residuals.iter().filter(is_within).collect();
        let mut periods: Periods = unknowns.iter().map(|x| (x.clone(), Int::ONE)).collect();
        within.iter().for_each(|own| residues::merge(&mut periods, &own.periods));
        if !is_ruled_out(&within, &periods, prover.meter)? {
            continue;
        }
        let cycles: Vec<&Cycle> = within.iter().flat_map(|own| own.cycles()).collect();
        let early = exponents.early(prover, &cycles)?;
        if early.as_ref().is_some_and(|early| !branch.is_new("exponents", &early.cases)) {
            continue;
        }
        let falsity = residues::refute(prover, exponents, m, &periods, &within)?;
        let mut reasons: IndexSet<String> = cycles.iter().map(|own| own.describe(prover)).collect();
        reasons.insert(format!("no residues modulo {m} fit"));
        let method = Vec::from_iter(reasons).join("; ");
        return Ok(match early {
            None => Move::Closed(prover.note("", &method, falsity)?),
            Some(early) => {
                let cases = early.prove(prover, falsity)?;
                Move::Learned(vec![prover.note("", &format!("otherwise {method}"), cases)?])
            }
        });
    }
    Ok(Move::Nothing)
}

/// Whether `fact` is `a = n * q + r` for a quotient `q` that no other fact mentions. It then says
/// nothing about residues, and would only add an unknown.
fn defines_unused_quotient(fact: &Fact, all: &[Fact]) -> bool {
    if let Some((_, sum)) = fact.claim().sides(Op::Eq)
        && let Some((multiple, _)) = sum.sides(Op::Add)
        && let Some((_, q)) = multiple.sides(Op::Mul)
        && *q.op() == Op::Quot
    {
        return all.iter().filter(|other| contains(other.claim(), &|part| part == q)).count() == 1;
    }
    false
}

/// The unknowns of each fact, and those sets as they grow by facts that share an unknown with
/// them. The smallest come first, since they have the fewest residues to try.
fn groups_of_unknowns(residuals: &[Residual]) -> Vec<Terms> {
    let unknowns: Vec<Terms> = residuals.iter().map(Residual::unknowns).collect();
    let of_each = || unknowns.iter();
    let mut groups: Vec<Terms> = of_each().rev().cloned().collect();
    for mut linked in groups.clone() {
        while let Some(more) =
            of_each().find(|own| !own.is_disjoint(&linked) && !own.is_subset(&linked))
        {
            linked.extend(more.iter().cloned());
            groups.push(linked.clone());
        }
    }
    groups.sort_by_key(Terms::len);
    let mut distinct = Vec::new();
    for group in groups {
        if !distinct.contains(&group) {
            distinct.push(group);
        }
    }
    distinct
}

/// Whether a quick evaluation finds no residues of the unknowns that meet all of `residuals`.
fn is_ruled_out(residuals: &[&Residual], periods: &Periods, meter: &Meter) -> Search<bool> {
    let all = Term::all(residuals.iter().map(|own| own.claim.clone()));
    let formula = Formula::of(&all, &periods.keys().cloned().collect());
    if periods.is_empty() {
        return Ok(Evaluation::at(&[], meter).truth(&formula) == Some(false));
    }
    let side = |period: &Int| (Int::ZERO, period.to_usize().unwrap_or(usize::MAX) as u64);
    let sides: Vec<(Int, u64)> = periods.values().map(side).collect();
    Ok(sides.iter().map(|(_, size)| *size).fold(1, u64::saturating_mul) <= MOST_TUPLES
        && !may_hold_in_box(&formula, &sides, meter)?)
}
