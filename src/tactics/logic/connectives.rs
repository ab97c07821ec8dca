//! Tactics that act on the shape of the goal.

use super::names::name_or;
use super::patterns::{introduce, supposing};
use super::rewrite::by_reflexivity;
use crate::kernel::{Op, Ring, Term};
use crate::syntax::ast::{Call, Expr};
use crate::tactics::engine::{
    Failure, Goal, Progress, Prover, Rules, Search, Sides, leading_condition,
};

/// Goes on with the meaning of the target, if that is a defined proposition.
fn unfolded(
    goal: &Goal,
    needed: &'static str,
    next: impl FnMut(Goal) -> Search<Progress>,
) -> Search<Progress> {
    let target = goal.target.clone();
    let meaning = Rules::meaning(&target).ok_or_else(|| Failure::needs(needed))?;
    Progress::one(goal.with_target(meaning), move |rules, proof| rules.fold(&target, &proof))
        .then(next)
}

/// One goal for each of `parts`, from which the target follows by its connectives.
pub fn split_target(goal: &Goal, parts: impl IntoIterator<Item = Term>) -> Progress {
    let target = goal.target.clone();
    let goals = parts.into_iter().map(|part| goal.with_target(part)).collect();
    Progress::new(goals, move |rules, proofs| rules.combine(&target, &proofs))
}

pub fn constructor(_: &mut Prover, goal: &Goal, _: &Call) -> Search<Progress> {
    fn split(goal: &Goal) -> Search<Progress> {
        Ok(match goal.target.view() {
            (Op::And | Op::True, parts) => split_target(goal, parts.to_vec()),
            (Op::Iff, [p, q]) => split_target(goal, [p.implies(q), q.implies(p)]),
            (Op::Or, [p, _]) => split_target(goal, [p.clone()]),
            _ => unfolded(
                goal,
                "a goal of the form `… ∧ …` or `… ↔ …`; for `∃`, write `use`",
                |goal| split(&goal),
            )?,
        })
    }
    split(goal)
}

/// Leaves one case of a disjunction as the goal.
fn side(goal: &Goal, pick: fn(&Term) -> &Term) -> Search<Progress> {
    goal.target.sides(Op::Or).ok_or_else(|| Failure::needs("a goal of the form `… ∨ …`"))?;
    Ok(split_target(goal, [pick(&goal.target).clone()]))
}

pub fn left(_: &mut Prover, goal: &Goal, _: &Call) -> Search<Progress> {
    side(goal, Term::left)
}

pub fn right(_: &mut Prover, goal: &Goal, _: &Call) -> Search<Progress> {
    side(goal, Term::right)
}

/// Proves that the witnesses which are to be in ℕ are, and leaves the rest of the target.
fn without_conditions(prover: &mut Prover, goal: Goal) -> Search<Progress> {
    let Some((condition, rest)) = leading_condition(&goal.target, Op::And) else {
        return Ok(Progress::to(goal));
    };
    let first = prover.prove_condition(&goal, condition)?;
    Progress::one(goal.with_target(rest.clone()), move |rules, rest| {
        rules.conjunction(&[first, rest])
    })
    .then(|goal| without_conditions(prover, goal))
}

/// `use a, b`: each argument is a witness, or proves the next conjunct. As in Lean, what is left
/// is closed if a hypothesis or reflexivity does it.
pub fn use_witnesses(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    fn give(prover: &mut Prover, goal: Goal, expr: &Expr) -> Search<Progress> {
        let target = goal.target.clone();
        match target.view() {
            (Op::Exists(_), _) => {
                let (value, body) = prover.instance(&goal, &target, expr)?;
                Progress::one(Goal { target: body, ..goal }, move |rules, proof| {
                    rules.witness(&target, &[value], proof)
                })
                .then(|goal| without_conditions(prover, goal))
            }
            (Op::And, [p, q]) => {
                let first = prover.prove(&goal, expr, p)?;
                Ok(Progress::one(goal.with_target(q.clone()), move |rules, rest| {
                    rules.conjunction(&[first, rest])
                }))
            }
            _ if prover.is_proof(&goal, expr) => {
                prover.prove(&goal, expr, &target).map(Progress::done)
            }
            _ => {
                unfolded(&goal, "a goal of the form `∃ x, …`", |goal| give(prover, goal, expr))
            }
        }
    }
    let given = call.arguments.iter().try_fold(Progress::to(goal.clone()), |progress, expr| {
        progress.then(|goal| give(prover, goal, expr))
    })?;
    given.then(|goal| {
        let known: Vec<_> = goal.facts().cloned().collect();
        let proof = by_reflexivity(prover.rules, &goal.target)
            .or_else(|| prover.combine(&goal.target, &known).ok());
        Ok(Progress::unless_proved(goal, proof))
    })
}

/// Leaves the goal `False`, with the negation of the target as a hypothesis, or `P` for `¬ P`.
pub fn by_contra(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    let name = name_or(call, "this")?;
    let target = goal.target.clone();
    let denial = target.negated().cloned().unwrap_or_else(|| !&target);
    // The proof that `supposing` returns is `denial → False`.
    let refuted = Progress::one(goal.with_target(Term::truth(false)), move |rules, refutation| {
        if target.negated().is_some() {
            return Ok(refutation);
        }
        rules.classically(&target, |denial| rules.modus_ponens(&refutation, &[denial]))
    });
    refuted.then(|goal| supposing(prover, goal, &denial, &name, "assume"))
}

pub fn exfalso(_: &mut Prover, goal: &Goal, _: &Call) -> Search<Progress> {
    let target = goal.target.clone();
    Ok(Progress::one(goal.with_target(Term::truth(false)), move |rules, falsity| {
        rules.absurd(&target, falsity)
    }))
}

/// Restates the goal, up to normalization or one definition.
pub fn show(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    let shown = prover.read(goal, |reader| reader.proposition(&call.arguments[0]))?;
    let target = goal.target.clone();
    if Rules::meaning(&target).as_ref() == Some(&shown) {
        return unfolded(goal, "a definition", |goal| Ok(Progress::to(goal)));
    }
    // A wrong statement is to fail here, and not when the proof is put together.
    prover.fit(&target, &prover.assume(&shown)?)?;
    Ok(Progress::one(goal.with_target(shown), move |rules, proof| rules.convert(&target, &proof)))
}

/// An equation of elements becomes one for each coordinate, and one of ideals is about membership.
pub fn ext(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    let needed = || Failure::needs("an equation of ideals, or of elements that have coordinates");
    let (a, b) = goal.target.sides(Op::Eq).ok_or_else(needed)?;
    if a.sort().ideal().is_some() {
        let name = [name_or(call, "x")?];
        let criterion = prover.lemma("ideal_ext", &[a.clone(), b.clone()], &[])?;
        let same_members = goal.with_target(criterion.left().clone());
        return Progress::one(same_members, move |rules, proof| {
            rules.modus_ponens(&criterion, &[proof])
        })
        .then(|goal| introduce(prover, goal, &name));
    }
    let table = a.ring().and_then(Ring::table).ok_or_else(needed)?;
    let mut normalizer = prover.normalizer();
    let mut goals = Vec::new();
    for i in 0..table.rank {
        let equation = normalizer.normal(&a.coord(i))?.equals(normalizer.normal(&b.coord(i))?);
        goals.push(goal.with_target(equation));
    }
    let target = goal.target.clone();
    Ok(Progress::new(goals, move |rules, proofs| rules.by_coordinates(&target, proofs)))
}
