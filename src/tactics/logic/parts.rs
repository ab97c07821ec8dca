//! Taking a target apart by its connectives, for a tactic that proves the parts.

use super::connectives::split_target;
use super::patterns::introduce_conditions;
use crate::elaborate::is_natural_condition;
use crate::kernel::Op;
use crate::tactics::engine::{Goal, Proved, Prover};

/// Introduces the variables and hypotheses of the target, splits it at `∧` and `↔`, and proves each
/// part by `close`.
pub fn prove_each_part(
    prover: &mut Prover,
    goal: &Goal,
    close: &mut dyn FnMut(&mut Prover, &Goal) -> Proved,
) -> Proved {
    let (rules, target) = (prover.rules, &goal.target);
    match target.view() {
        _ if goal.known(target).is_some() => close(prover, goal),
        (Op::Forall(_), _) => {
            let (body, variables) = prover.open(target)?;
            let mut inner = goal.with_target(body);
            for variable in &variables {
                inner.variables.push((prover.show(variable), variable.clone()));
            }
            rules.generalize(&variables, prove_each_part(prover, &inner, close)?)
        }
        (Op::Implies, [p, _]) if is_natural_condition(p) => {
            introduce_conditions(rules, goal.clone())?
                .close(rules, |inner| prove_each_part(prover, inner, close))
        }
        (Op::Implies, [p, q]) if *q.op() != Op::False => {
            let hypothesis = rules.assume_named("_", p)?;
            let inner = goal.with_target(q.clone()).with_hypothesis("", hypothesis.clone());
            let proof = prove_each_part(prover, &inner, close)?;
            rules.discharge(p, rules.after(&[hypothesis], proof)?)
        }
        (Op::And, parts) => split_target(goal, parts.to_vec())
            .close(rules, |part| prove_each_part(prover, part, close)),
        (Op::Iff, [p, q]) => split_target(goal, [p.implies(q), q.implies(p)])
            .close(rules, |part| prove_each_part(prover, part, close)),
        _ => close(prover, goal),
    }
}
