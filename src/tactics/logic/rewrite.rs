//! `rw`, `unfold` and `symm`.

use super::names::names;
use super::places::at_places;
use crate::elaborate::Entry;
use crate::kernel::{Fact, Op, Term};
use crate::syntax::ast::{Call, Expr};
use crate::tactics::engine::traverse::{polarity, subterms};
use crate::tactics::engine::{
    Failure, Goal, Progress, Proved, Prover, Rules, Search, Sides, Spine,
};

/// The work for trying a rule at one node of a proposition.
const MATCH_COST: u64 = 100;

#[derive(Debug, thiserror::Error)]
#[error("found no `{0}` in `{1}` to rewrite")]
struct NotFound(String, String);

/// `a = a`, `a ≤ a` or `P ↔ P`, as written.
pub(super) fn by_reflexivity(rules: Rules, claim: &Term) -> Option<Fact> {
    match claim.view() {
        (Op::Eq | Op::Le | Op::Iff | Op::Subset, [a, b]) if a == b => rules.normalize(claim).ok(),
        _ => None,
    }
}

/// The subterms of `term`, outermost and leftmost first.
fn outermost_first(term: &Term) -> Vec<Term> {
    fn visit(term: &Term, all: &mut Vec<Term>) {
        all.push(term.clone());
        match term.binder() {
            Some(_) => all.extend(subterms([term]).into_iter().rev().skip(1)),
            None => term.args().iter().for_each(|arg| visit(arg, all)),
        }
    }
    let mut all = Vec::new();
    visit(term, &mut all);
    all
}

/// `claim ↔ claim'`, with every occurrence of the first instance of the rule's left side replaced.
/// A rule that is `reversed` was written with `←`.
pub fn rewrite_with(
    prover: &mut Prover,
    goal: &Goal,
    claim: &Term,
    (reversed, rule): &(bool, Expr),
) -> Proved {
    if !prover.is_proof(goal, rule)
        && rule.as_name().is_some_and(|name| prover.elaborator.lookup(name).is_some())
    {
        // Tactics see through any other `def`, so there is nothing to unfold.
        let equations = unfolded_calls(prover, goal, claim, rule.as_name().unwrap_or_default())
            .map_err(|failure| failure.at(rule.span))?;
        return prover.replacing(claim, &equations);
    }
    let equation = prover
        .with_spine(goal, rule, |prover, spine| {
            first_instance(prover, goal, claim, spine, *reversed)
        })
        .map_err(|failure| failure.at(rule.span))?;
    prover.replacing(claim, &[equation])
}

/// If `name` is a recursion, an equation for each of its calls in `claim` whose case is known.
fn unfolded_calls(prover: &mut Prover, goal: &Goal, claim: &Term, name: &str) -> Search<Vec<Fact>> {
    let Some(Entry::Value(function)) = prover.elaborator.lookup(name) else {
        return Ok(Vec::new());
    };
    if !matches!(function.op(), Op::Recursion(_)) {
        return Ok(Vec::new());
    }
    let mut equations = Vec::new();
    for call in
        subterms([claim]).iter().filter(|part| *part.op() == Op::Apply && *part.left() == function)
    {
        equations.extend((prover.toolbox.unfold_call)(prover, goal, call)?);
    }
    if equations.is_empty() {
        return Err(Failure::needs(
            "a call whose argument is known to be in one case of the definition",
        ));
    }
    Ok(equations)
}

/// The equation or equivalence that `rule` gives for the first subterm of `claim` that it fits. A
/// rule `P` that is neither rewrites `P` to `True`, and `¬ P` rewrites it to `False`.
fn first_instance(
    prover: &mut Prover,
    goal: &Goal,
    claim: &Term,
    mut rule: Spine,
    reversed: bool,
) -> Proved {
    while rule.open_next(prover)? {}
    rule.read_arguments(prover, goal)?;
    let is_equation = matches!(rule.conclusion.op(), Op::Eq | Op::Iff);
    let pattern = match (is_equation, reversed) {
        (true, false) => rule.conclusion.left(),
        (true, true) => rule.conclusion.right(),
        (false, _) => polarity(&rule.conclusion).0,
    };
    prover.meter.spend(MATCH_COST * claim.size())?;
    let fits = |part: Term| Some((rule.matcher.matching(pattern, &part)?, part));
    let Some((matcher, found)) = outermost_first(claim).into_iter().find_map(fits) else {
        let wanted = prover.show(&rule.matcher.apply(pattern)?);
        return Err(Failure::because(NotFound(wanted, prover.show(claim))));
    };
    rule.matcher = matcher;
    let fact = rule.finish(prover, goal)?;
    let equation = match (is_equation, reversed) {
        (true, false) => fact,
        (true, true) => prover.symmetric(&fact)?,
        (false, _) => prover.as_equivalence(polarity(fact.claim()).0, &fact)?,
    };
    // The instance may spell the subterm differently, as `x + -13` for `x - 13`.
    prover.fit(&found.binary(equation.claim().op().clone(), equation.right()), &equation)
}

/// Uses each rule once, in order. The hypotheses of a rule become goals.
pub fn rw(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    if call.list.is_empty() {
        return Err(Failure::needs("rules in brackets, as in `rw [h, ← h']`"));
    }
    let by_each_rule = |prover: &mut Prover, goal: &Goal, claim: &Term| {
        let mut so_far = prover.reflexive(claim)?;
        for rule in &call.list {
            let next = rewrite_with(prover, goal, so_far.right(), rule)?;
            so_far = prover.transitive(&so_far, &next)?;
        }
        Ok(so_far)
    };
    prover.with_holes(|prover| {
        at_places(prover, goal, call, by_each_rule)?.then(|goal| {
            let proof = by_reflexivity(prover.rules, &goal.target);
            Ok(Progress::unless_proved(goal, proof))
        })
    })
}

/// Replaces the named predicates and recursions by their definitions.
pub fn unfold(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    let names = names(&call.arguments[0])?;
    at_places(prover, goal, call, |prover: &mut Prover, goal: &Goal, claim: &Term| {
        let mut equations = Vec::new();
        for name in &names {
            equations.extend(unfolded_calls(prover, goal, claim, &name.text)?);
        }
        // A predicate is known here only by how it is printed.
        let is_named = |part: &Term| {
            let text = prover.show(part);
            Rules::meaning(part).is_some()
                && names.iter().any(|name| {
                    text.strip_prefix(&name.text).is_some_and(|rest| rest.starts_with('('))
                })
        };
        let definitions = subterms([claim])
            .into_iter()
            .filter(|part| part.is_prop() && is_named(part))
            .map(|part| prover.definition(&part));
        equations.extend(definitions.collect::<Search<Vec<_>>>()?);
        prover.replacing(claim, &equations)
    })
}

pub fn symm(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    at_places(prover, goal, call, |prover: &mut Prover, _: &Goal, claim: &Term| {
        let rules = prover.rules;
        let forward = rules.supposing(claim, |fact| rules.symmetric(&fact))?;
        let flipped = forward.right();
        let back = rules.supposing(flipped, |fact| rules.symmetric(&fact))?;
        rules.combine(&claim.iff(flipped), &[forward, back])
    })
}
