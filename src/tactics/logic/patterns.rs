//! Taking hypotheses apart: `intro`, and the patterns of `obtain` and `rcases`.

use super::substitute::{WAITING, substitute};
use crate::kernel::{Fact, Op, Term};
use crate::syntax::ast::{Ident, Pattern};
use crate::tactics::engine::{
    Failure, Goal, Progress, Prover, Rules, Search, Sides, leading_condition,
};

/// Takes a variable or a hypothesis off the target for each pattern.
pub fn introduce(prover: &mut Prover, goal: Goal, patterns: &[Pattern]) -> Search<Progress> {
    patterns.iter().try_fold(Progress::to(goal), |progress, pattern| {
        progress.then(|goal| {
            introduce_one(prover, goal, pattern).map_err(|failure| failure.at(pattern.span()))
        })
    })
}

/// Opens the quantifier of `quantified` at a new variable, which `pattern` names in `goal`.
/// Returns the body and the variable.
fn name_variable(
    prover: &mut Prover,
    goal: &mut Goal,
    quantified: &Term,
    pattern: &Pattern,
) -> Search<(Term, Term)> {
    let (Pattern::Name(name), Some((label, sort))) = (pattern, quantified.binder()) else {
        return Err(Failure::needs("a name for the variable").at(pattern.span()));
    };
    let label = if name.text == "_" { format!("{label}✝") } else { name.text.clone() };
    let variable = prover.fresh(&label, sort);
    goal.variables.push((label, variable.clone()));
    // The variable hides the hypotheses of its name.
    for hidden in goal.hypotheses.iter_mut().filter(|own| own.name == name.text) {
        hidden.name.clear();
    }
    Ok((quantified.instantiate(std::slice::from_ref(&variable))?, variable))
}

fn introduce_one(prover: &mut Prover, mut goal: Goal, pattern: &Pattern) -> Search<Progress> {
    let target = goal.target.clone();
    match target.view() {
        (Op::Forall(_), _) => {
            let (body, variable) = name_variable(prover, &mut goal, &target, pattern)?;
            Progress::one(Goal { target: body, ..goal }, move |rules, proof| {
                rules.generalize(&[variable], proof)
            })
            .then(|goal| introduce_conditions(prover.rules, goal))
        }
        (Op::Implies, [hypothesis, rest]) => {
            supposing(prover, Goal { target: rest.clone(), ..goal }, hypothesis, pattern, "assume")
        }
        _ => unfolded(prover, goal)?.then(|goal| introduce_one(prover, goal, pattern)),
    }
}

/// Takes the conditions of variables in ℕ off the target.
pub(super) fn introduce_conditions(rules: Rules, goal: Goal) -> Search<Progress> {
    let Some((condition, rest)) = leading_condition(&goal.target, Op::Implies) else {
        return Ok(Progress::to(goal));
    };
    let inner = rules.with_condition(
        goal.with_target(rest.clone()),
        &rules.assume(condition)?,
        "assume",
    )?;
    let condition = condition.clone();
    Progress::one(inner, move |rules, proof| rules.discharge(&condition, proof))
        .then(|goal| introduce_conditions(rules, goal))
}

/// Restates a target that is an implication or a `∀` only by definition, as `I ⊆ J` is.
fn unfolded(prover: &mut Prover, goal: Goal) -> Search<Progress> {
    let target = goal.target.clone();
    if let Some(meaning) = Rules::meaning(&target)
        && matches!(meaning.op(), Op::Forall(_) | Op::Implies)
    {
        let inner = Goal { target: meaning, ..goal };
        return Ok(Progress::one(inner, move |rules, proof| rules.fold(&target, &proof)));
    }
    let Some((i, j)) = target.sides(Op::Subset) else {
        return Err(Failure::needs("a goal of the form `∀ x, …`, `… → …` or `¬ …`"));
    };
    let elementwise = prover.lemma("subset_iff", &[i.clone(), j.clone()], &[])?;
    let inner = Goal { target: elementwise.right().clone(), ..goal };
    Ok(Progress::one(inner, move |rules, proof| rules.rewrite(&target, &proof, &[elementwise])))
}

/// Progress whose proof is `hypothesis → goal`.
pub(super) fn supposing(
    prover: &mut Prover,
    goal: Goal,
    hypothesis: &Term,
    pattern: &Pattern,
    method: &'static str,
) -> Search<Progress> {
    let fact = prover.assume(hypothesis)?;
    let hypothesis = hypothesis.clone();
    Progress::one(goal, move |rules, proof| rules.discharge(&hypothesis, proof))
        .then(|goal| destructure(prover, goal, fact.clone(), pattern, method))
}

/// Adds what `pattern` names in `fact` to `goal`. `method` says in the trace where it came from.
pub(super) fn destructure(
    prover: &mut Prover,
    mut goal: Goal,
    fact: Fact,
    pattern: &Pattern,
    method: &'static str,
) -> Search<Progress> {
    let rules = prover.rules;
    let claim = fact.claim().clone();
    if let Some((condition, rest)) = leading_condition(&claim, Op::And) {
        let goal = rules.with_condition(goal, &rules.project(condition, &fact)?, method)?;
        return destructure(prover, goal, rules.project(rest, &fact)?, pattern, method);
    }
    match (pattern, claim.view()) {
        (Pattern::Name(name), _) => add_named(prover, goal, fact, name, method),
        (_, (Op::False, _)) => rules.absurd(&goal.target, fact).map(Progress::done),
        (Pattern::Parts(parts, _), _) if parts.len() == 1 => {
            destructure(prover, goal, fact, &parts[0], method)
        }
        (Pattern::Parts(parts, _), (op @ (Op::And | Op::Iff), [p, q])) if !parts.is_empty() => {
            let (first, second) = match op {
                Op::And => (rules.project(p, &fact)?, rules.project(q, &fact)?),
                _ => (rules.direction(&fact, p, q)?, rules.direction(&fact, q, p)?),
            };
            // The second part waits in the goal, so that an `rfl` in the first reaches it.
            let waiting = format!("{WAITING}{}", pattern.span().start);
            let goal = goal.with_hypothesis(&waiting, second);
            destructure(prover, goal, first, &parts[0], method)?.then(|mut goal| {
                let at =
                    goal.position(&waiting).ok_or_else(|| Failure::needs("the second part"))?;
                let second = goal.hypotheses.remove(at).fact;
                destructure(prover, goal, second, &after_first(pattern), method)
            })
        }
        (Pattern::Parts(parts, _), (Op::Exists(_), _)) if !parts.is_empty() => {
            let (instance, variable) = name_variable(prover, &mut goal, &claim, &parts[0])?;
            let chosen =
                Progress::one(goal, move |rules, proof| rules.obtain(&fact, &[variable], proof));
            chosen.then(|goal| {
                destructure(prover, goal, rules.assume(&instance)?, &after_first(pattern), "choice")
            })
        }
        (Pattern::Alternatives(parts, _), (Op::Or, [p, q])) => {
            let mut cases = [(p, parts[0].clone()), (q, after_first(pattern))].into_iter();
            let target = goal.target.clone();
            let split = Progress::new(vec![goal.clone(), goal], move |rules, proofs| {
                rules.cases(&target, &fact, &proofs)
            });
            split.then(|goal| {
                let (case, pattern) = cases.next().ok_or_else(|| Failure::needs("two cases"))?;
                supposing(prover, goal, case, &pattern, "case")
            })
        }
        _ if Rules::meaning(&claim).is_some() => {
            destructure(prover, goal, rules.unfold(&fact)?, pattern, method)
        }
        (Pattern::Parts(..), _) => {
            Err(Failure::needs("a hypothesis with this many parts, such as `∧`, `∃` or `∣`")
                .at(pattern.span()))
        }
        (Pattern::Alternatives(..), _) => {
            Err(Failure::needs("a disjunction with this many cases").at(pattern.span()))
        }
    }
}

/// Adds `fact` as the hypothesis `name`, or for the name `rfl` substitutes by it.
fn add_named(
    prover: &mut Prover,
    goal: Goal,
    fact: Fact,
    name: &Ident,
    method: &'static str,
) -> Search<Progress> {
    let substitutes = name.text == "rfl";
    let fact = prover.note(if substitutes { "_" } else { &name.text }, method, fact)?;
    let line = fact.clone();
    Progress::one(goal, move |rules, proof| rules.after(&[line], proof)).then(|goal| {
        if substitutes {
            substitute(prover, goal, &fact).map_err(|failure| failure.at(name.span))
        } else {
            Ok(Progress::to(goal.with_hypothesis(&name.text, fact.clone())))
        }
    })
}

/// A pattern without its first part: `⟨b, c⟩` of `⟨a, b, c⟩`, and `b` of `a | b`.
fn after_first(pattern: &Pattern) -> Pattern {
    match pattern {
        Pattern::Parts(parts, _) | Pattern::Alternatives(parts, _) if parts.len() == 2 => {
            parts[1].clone()
        }
        Pattern::Parts(parts, span) => Pattern::Parts(parts[1..].to_vec(), *span),
        Pattern::Alternatives(parts, span) => Pattern::Alternatives(parts[1..].to_vec(), *span),
        Pattern::Name(_) => pattern.clone(),
    }
}
