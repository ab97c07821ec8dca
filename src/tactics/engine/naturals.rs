//! The condition that comes with a variable in ℕ. An author never introduces it or proves it: it
//! becomes the hypothesis `n_nonneg`, and is shown by `auto` where a value is given.

use super::traverse::{contains, map};
use super::{Failure, Goal, Hypothesis, Proved, Prover, Rules, Search};
use crate::elaborate::is_natural_condition;
use crate::kernel::{Fact, Op, Term};

/// The work for showing that a value is not negative.
const CONDITION_SHARE: u64 = 200_000_000;
/// Of that, the work for linear arithmetic, which nearly always does it.
const LINEAR_SHARE: u64 = 5_000_000;

#[derive(Debug, thiserror::Error)]
#[error("this needs a natural number, and `{0}` does not follow: prove it first, by `have`")]
struct NotNatural(String);

/// The condition and the rest, if `claim` is such a condition joined by `op` to more.
pub fn leading_condition(claim: &Term, op: Op) -> Option<(&Term, &Term)> {
    claim.sides(op).filter(|(condition, _)| is_natural_condition(condition))
}

/// `claim` with each condition of ℕ written as the inequality that it is.
pub fn without_naturals(claim: &Term) -> Term {
    let is_condition = |part: &Term| *part.op() == Op::Natural;
    if !contains(claim, &is_condition) {
        return claim.clone();
    }
    map(claim, &mut |part| match part.view() {
        (Op::Natural, [n]) => Some(Term::int(0).at_most(n)),
        _ => (!part.is_prop()).then(|| part.clone()),
    })
}

impl Rules<'_> {
    /// `goal` with `condition` among its hypotheses. `method` says in the trace where it came from.
    pub fn with_condition(self, mut goal: Goal, condition: &Fact, method: &str) -> Search<Goal> {
        let name = match condition.claim().variables().last().map(Term::op) {
            Some(Op::Var(name)) => format!("{}_nonneg", name.label),
            _ => String::new(),
        };
        let inequality = self.convert(&without_naturals(condition.claim()), condition)?;
        let fact = self.note(&name, method, inequality)?;
        goal.hypotheses.push(Hypothesis { name, fact, is_implicit: true });
        Ok(goal)
    }
}

impl Prover<'_> {
    /// The `condition` that some value is in ℕ.
    pub fn prove_condition(&mut self, goal: &Goal, condition: &Term) -> Proved {
        let inequality = without_naturals(condition);
        let proof =
            match goal.known(&inequality).cloned().or_else(|| self.normalize(&inequality).ok()) {
                None => self.attempt(CONDITION_SHARE, |this| {
                    let goal = goal.with_target(inequality.clone());
                    let linear = this.toolbox.linear;
                    this.attempt(LINEAR_SHARE, |this| linear(this, &goal))?
                        .map_or_else(|| this.auto(&goal), Ok)
                })?,
                known => known,
            };
        let proof = proof.ok_or_else(|| Failure::because(NotNatural(self.show(&inequality))))?;
        self.convert(condition, &proof)
    }
}
