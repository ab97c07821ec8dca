//! Instances of a general theorem, which the kernel derives again in a form that Coq can follow.

use rustc_hash::FxHashMap;

use super::obstacle::{UNCHECKED, Written};
use crate::kernel::{Fact, Origin, Ring, Rule, Substitution, Term, Theorem};
use crate::tactics::Proved;
use crate::tactics::engine::{Rules, Sides};

/// `fact` with `substitution` made in every step. In Coq a table is one type for all values of its
/// variables, and another once they are numbers, so a general theorem cannot simply be applied.
fn replay(rules: Rules, fact: &Fact, substitution: &mut Substitution) -> Written<Fact> {
    let mut done: FxHashMap<usize, Fact> = FxHashMap::default();
    for old in fact.ancestry() {
        let new = match old.origin() {
            _ if old.hypotheses().is_empty() && substitution.term(old.claim())? == *old.claim() => {
                old.clone()
            }
            Origin::Theorem(_) => in_other_rings(rules, old, &[], substitution)?,
            Origin::Step(step) if instantiated(old).is_some() => {
                in_other_rings(rules, &step.premises[0], &step.terms, substitution)?
            }
            Origin::Step(step) if step.rule == Rule::Instantiate => {
                replay(rules, &without_instantiation(rules, old)?, substitution)?
            }
            Origin::Step(step) => {
                let terms = step.terms.iter().map(|term| substitution.term(term));
                let terms = terms.collect::<Result<Vec<_>, _>>()?;
                let premises = step.premises.iter().map(|premise| done[&premise.id()].clone());
                match (&step.rule, &Vec::from_iter(premises)[..]) {
                    (Rule::Substitute, [equation, instance]) if !equation.left().is_var() => {
                        between_values(rules, &terms[0], equation, instance)?
                    }
                    (rule, premises) => rules.derive(rule.clone(), terms, premises.to_vec())?,
                }
            }
        };
        done.insert(old.id(), new);
    }
    done.remove(&fact.id()).ok_or(UNCHECKED)
}

/// `claim`, from its `instance` at the right side of an `equation` whose left side was a variable and
/// now has a value. Either the two values differ, or they are the same, or they stand in no table.
fn between_values(rules: Rules, claim: &Term, equation: &Fact, instance: &Fact) -> Proved {
    let by_absurdity = rules.falsity(equation).and_then(|falsity| rules.absurd(claim, falsity));
    by_absurdity
        .or_else(|_| rules.convert(claim, instance))
        .or_else(|_| rules.rewrite(claim, instance, std::slice::from_ref(equation)))
}

/// The choice of rings that the `terms` of a step make.
fn chosen_rings(terms: &[Term]) -> Written<Substitution> {
    let rings: Vec<Ring> = terms.iter().filter_map(Term::ring).cloned().collect();
    Ok(Substitution::of_rings(
        rings.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())),
    )?)
}

/// The theorem `general` in the rings that `terms` choose, with `substitution` made in those.
fn in_other_rings(
    rules: Rules,
    general: &Fact,
    terms: &[Term],
    substitution: &mut Substitution,
) -> Written<Fact> {
    let (mut first, mut pairs) = (chosen_rings(terms)?, Vec::new());
    for ring in general.claim().arbitrary_rings() {
        let image = substitution.ring(&first.ring(&ring)?)?;
        pairs.extend([Term::num(0, &ring), Term::num(0, &image)]);
    }
    Ok(rules.derive(Rule::Instantiate, pairs, vec![general.clone()])?)
}

/// The theorem for which `fact` chooses rings, if that is all it does.
pub fn instantiated(fact: &Fact) -> Option<&Theorem> {
    let step = fact.step().filter(|step| step.rule == Rule::Instantiate)?;
    match step.premises.first()?.origin() {
        Origin::Theorem(theorem) => Some(theorem),
        Origin::Step(_) => None,
    }
}

/// The claim of a step that chooses rings, proved directly in those rings.
pub fn without_instantiation(rules: Rules, fact: &Fact) -> Written<Fact> {
    let step = fact.step().ok_or(UNCHECKED)?;
    let general = match instantiated(fact) {
        Some(theorem) => theorem.proof().ok_or(UNCHECKED)?,
        None => &step.premises[0],
    };
    replay(rules, general, &mut chosen_rings(&step.terms)?)
}

/// The instance of `general` at `values`, proved directly for those values.
pub fn at_values(rules: Rules, general: &Fact, values: &[Term]) -> Written<Fact> {
    let step = match general.origin() {
        _ if values.is_empty() => return Ok(general.clone()),
        Origin::Theorem(theorem) => {
            return at_values(rules, theorem.proof().ok_or(UNCHECKED)?, values);
        }
        Origin::Step(step) => step,
    };
    match (&step.rule, &step.premises[..]) {
        (Rule::Note(_) | Rule::Combine, [.., same]) if same.claim() == general.claim() => {
            at_values(rules, same, values)
        }
        (Rule::Instantiate, _) => at_values(rules, &without_instantiation(rules, general)?, values),
        (Rule::Specialize, [premise]) => at_values(rules, premise, &[&step.terms, values].concat()),
        (Rule::Generalize, [body]) => {
            let (mut substitution, count) =
                (Substitution::of_rings([])?, values.len().min(step.terms.len()));
            for (variable, value) in step.terms.iter().zip(values) {
                substitution.set(variable, value)?;
            }
            let others = step.terms[count..].iter().map(|variable| substitution.term(variable));
            let others = others.collect::<Result<Vec<_>, _>>()?;
            let instance = rules.generalize(&others, replay(rules, body, &mut substitution)?)?;
            at_values(rules, &instance, &values[count..])
        }
        _ => Err(UNCHECKED),
    }
}
