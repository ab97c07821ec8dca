//! `subst`, and the pattern `rfl`: replacing a variable by its value in the whole of a goal.

use super::names::{names, position};
use crate::kernel::{Fact, Op, Substitution, Term};
use crate::syntax::ast::{Call, Ident};
use crate::tactics::engine::traverse::implying;
use crate::tactics::engine::{Failure, Goal, Progress, Proved, Prover, Rules, Search, Sides};

/// Begins the name of a hypothesis that a pattern has yet to take apart. No author can write it.
pub const WAITING: char = ' ';

pub fn subst(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    let mut progress = Progress::to(goal.clone());
    for name in names(&call.arguments[0])? {
        progress = progress.then(|goal| by_name(prover, goal, &name))?;
    }
    Ok(progress)
}

/// `name` is that of an equation, or of the variable on one side of an equation.
fn by_name(prover: &mut Prover, mut goal: Goal, name: &Ident) -> Search<Progress> {
    let is_named = |side: &Term| matches!(side.op(), Op::Var(own) if *own.label == name.text);
    let defines =
        |fact: &Fact| fact.claim().sides(Op::Eq).is_some_and(|(a, b)| is_named(a) || is_named(b));
    let defining = goal.facts().position(defines);
    let at = position(&goal, name).or_else(|failure| defining.ok_or(failure))?;
    let mut equation = goal.hypotheses.remove(at).fact;
    // Of two variables the right one goes, so the named one is put there.
    let sides = equation.claim().args();
    if sides.first().is_some_and(is_named) && sides.iter().all(Term::is_var) {
        equation = prover.symmetric(&equation)?;
    }
    substitute(prover, goal, &equation).map_err(|failure| failure.at(name.span))
}

/// `equation` as `x = value`, for a variable `x` that `value` does not mention.
fn oriented(rules: Rules, equation: &Fact) -> Proved {
    let defines = |x: &Term, value: &Term| x.is_var() && !value.mentions(x);
    match equation.claim().sides(Op::Eq) {
        Some((a, b)) if defines(b, a) => rules.symmetric(equation),
        Some((a, b)) if defines(a, b) => Ok(equation.clone()),
        _ => {
            Err(Failure::needs("an equation with a variable on one side that is not on the other"))
        }
    }
}

/// Replaces a variable `x` by what `equation` says that it is, everywhere: in sorts too.
///
/// The hypotheses that mention `x` are moved into the target, which gives one statement about `x`.
/// The new goal proves that statement at the value, and the kernel carries it back to `x`.
pub fn substitute(prover: &mut Prover, goal: Goal, equation: &Fact) -> Search<Progress> {
    let rules = prover.rules;
    let equation = oriented(rules, equation)?;
    let x = equation.left();
    let moved: Vec<Fact> = goal.facts().filter(|fact| fact.claim().mentions(x)).cloned().collect();
    let statement = implying(moved.iter().map(Fact::claim), &goal.target);

    // Variables whose rings mention `x` give way to new ones, in the rings that mention its value.
    let mut in_sight = statement.variables();
    in_sight.extend(goal.variables.iter().flat_map(|(_, term)| term.variables()));
    let dependent: Vec<Term> = in_sight.into_iter().filter(|v| v != x && v.mentions(x)).collect();
    let mut substitution = Substitution::default();
    substitution.set(x, equation.right())?;
    let mut replacements = Vec::new();
    for old in &dependent {
        let replacement = prover.fresh(&prover.show(old), &substitution.sort(old.sort())?);
        substitution.set(old, &replacement)?;
        replacements.push(replacement);
    }

    let mut new = goal.with_target(substitution.term(&goal.target)?);
    for (_, term) in &mut new.variables {
        *term = substitution.term(term)?;
    }
    let mut assumptions = Vec::new();
    let mut lines = Vec::new();
    for hypothesis in new.hypotheses.iter_mut().filter(|own| own.fact.claim().mentions(x)) {
        let claim = substitution.term(hypothesis.fact.claim())?;
        let name = if hypothesis.name.starts_with(WAITING) { "" } else { &hypothesis.name };
        hypothesis.fact = rules.note(name, "subst", rules.assume(&claim)?)?;
        if !name.is_empty() {
            lines.push(hypothesis.fact.clone());
        }
        assumptions.push(claim);
    }

    Ok(Progress::one(new, move |rules, proof| {
        let mut at_value = rules.after(&lines, proof)?;
        for claim in assumptions.iter().rev() {
            at_value = rules.discharge(claim, at_value)?;
        }
        let general = Term::forall(&dependent, statement);
        let at_x =
            rules.substituted(&general, equation, rules.generalize(&replacements, at_value)?)?;
        rules.modus_ponens(&rules.specialize(&at_x, &dependent)?, &moved)
    }))
}
