//! `modular`: a claim about integers that follows from their residues, for a modulus that is given
//! or searched for. Each fact is reduced modulo `m`, and all residues of its unknowns are tried.

mod coprime_moduli;
mod moduli;
mod residues;

use num_traits::Signed;

use super::formula::{Evaluation, Formula};
use super::solver::{Branch, Move, Solver, Strategy};
use super::steps::exhaustion::{MOST_CASES, may_hold_in_box};
use super::steps::{definitions, linear};
use crate::kernel::{Fact, Int, Meter, Op, Term};
use crate::syntax::ast::Call;
use crate::tactics::engine::traverse::{Terms, contains};
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Search};
use residues::Residual;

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

/// Closes the branch if, for some modulus, some of its facts hold at no residues.
pub fn step(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    let rules = solver.prover.rules;
    let all: Vec<Fact> = branch
        .literals_and_clauses()
        .map(|fact| solver.with_plain_integers(fact))
        .collect::<Search<_>>()?;
    let facts: Vec<Fact> =
        all.iter().filter(|fact| !defines_unused_quotient(fact, &all)).cloned().collect();
    let moduli = match &solver.hint {
        Some(given) => vec![given.clone()],
        None => moduli::worth_trying(&facts, rules.meter)?,
    };
    for m in moduli {
        rules.meter.spend(facts.iter().map(|fact| NODE_COST * fact.claim().size()).sum())?;
        let mut residuals = Vec::new();
        for fact in &facts {
            residuals.extend(Residual::of(solver, fact, &m)?);
        }
        for unknowns in groups_of_unknowns(&residuals) {
            let within: Vec<&Residual> =
                residuals.iter().filter(|own| own.unknowns.is_subset(&unknowns)).collect();
            if is_ruled_out(&within, &unknowns, &m, rules.meter)? {
                let falsity = residues::refute(solver.prover, &m, &unknowns, &within)?;
                let method = format!("no residues modulo {m} fit");
                return rules.note("", &method, falsity).map(Move::Closed);
            }
        }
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
    let of_each = || residuals.iter().map(|own| &own.unknowns);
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

/// Whether a quick evaluation finds no residues of `unknowns` that meet all of `residuals`.
fn is_ruled_out(residuals: &[&Residual], unknowns: &Terms, m: &Int, meter: &Meter) -> Search<bool> {
    let formula = Formula::of(&Term::all(residuals.iter().map(|own| own.claim.clone())), unknowns);
    if unknowns.is_empty() {
        return Ok(Evaluation::at(&[], meter).truth(&formula) == Some(false));
    }
    let size = m.to_usize().unwrap_or(usize::MAX) as u64;
    Ok(size.saturating_pow(unknowns.len() as u32) <= MOST_TUPLES
        && !may_hold_in_box(&formula, &vec![(Int::ZERO, size); unknowns.len()], meter)?)
}
