//! Formulas without quantifiers. Over ℤ they need no negation and no equation.

use std::rc::Rc;

use num_traits::Signed;

use crate::algebra::inequalities::Linear;
use crate::kernel::{Int, Rat};

/// Every form has integer coefficients, and every variable is an integer.
#[derive(Clone, Debug)]
pub enum Formula {
    NonNegative(Linear),
    All(Rc<[Formula]>),
    Any(Rc<[Formula]>),
}

/// The work for passing one connective.
const CONNECTIVE_COST: u64 = 50;

impl Formula {
    pub fn truth(value: bool) -> Formula {
        if value { Formula::All([].into()) } else { Formula::Any([].into()) }
    }

    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let parts: Vec<Formula> =
            parts.into_iter().flat_map(|part| part.conjuncts().to_vec()).collect();
        match &parts[..] {
            [only] => only.clone(),
            _ if parts.iter().any(|part| part.cases().is_empty()) => Formula::truth(false),
            _ => Formula::All(parts.into()),
        }
    }

    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let parts: Vec<Formula> =
            parts.into_iter().flat_map(|part| part.cases().to_vec()).collect();
        match &parts[..] {
            [only] => only.clone(),
            _ if parts.iter().any(|part| part.conjuncts().is_empty()) => Formula::truth(true),
            _ => Formula::Any(parts.into()),
        }
    }

    /// The parts of a conjunction. Any other formula is its own only part.
    pub fn conjuncts(&self) -> &[Formula] {
        if let Formula::All(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// The same for a disjunction.
    pub fn cases(&self) -> &[Formula] {
        if let Formula::Any(cases) = self { cases } else { std::slice::from_ref(self) }
    }

    pub fn as_inequality(&self) -> Option<&Linear> {
        if let Formula::NonNegative(form) = self { Some(form) } else { None }
    }

    /// By De Morgan's laws, and since `t < 0` is `0 ≤ -t - 1`.
    pub fn negated(&self) -> Formula {
        match self {
            Formula::NonNegative(form) => Formula::NonNegative(form.negated().shifted(-Int::ONE)),
            Formula::All(parts) => Formula::Any(parts.iter().map(Formula::negated).collect()),
            Formula::Any(cases) => Formula::All(cases.iter().map(Formula::negated).collect()),
        }
    }

    /// With each inequality replaced by what `change` makes of its form.
    pub fn map(&self, change: &impl Fn(&Linear) -> Formula) -> Formula {
        match self {
            Formula::NonNegative(form) => change(form),
            Formula::All(parts) => Formula::all(parts.iter().map(|part| part.map(change))),
            Formula::Any(cases) => Formula::any(cases.iter().map(|case| case.map(change))),
        }
    }

    /// Whether it has a variable that is marked.
    pub fn mentions(&self, is_marked: &[bool]) -> bool {
        match self {
            Formula::NonNegative(form) => form.terms.iter().any(|term| is_marked[term.0]),
            Formula::All(parts) | Formula::Any(parts) => {
                parts.iter().any(|part| part.mentions(is_marked))
            }
        }
    }

    pub fn holds(&self, values: &[Rat]) -> bool {
        match self {
            Formula::NonNegative(form) => !form.at(values).is_negative(),
            Formula::All(parts) => parts.iter().all(|part| part.holds(values)),
            Formula::Any(cases) => cases.iter().any(|case| case.holds(values)),
        }
    }

    /// Inequalities that hold at `values` and together imply the formula, which must hold there.
    pub fn reasons(&self, values: &[Rat]) -> Vec<Linear> {
        match self {
            Formula::NonNegative(form) => vec![form.clone()],
            Formula::All(parts) => parts.iter().flat_map(|part| part.reasons(values)).collect(),
            Formula::Any(cases) => {
                let true_cases = cases.iter().filter(|case| case.holds(values));
                true_cases.map(|case| case.reasons(values)).min_by_key(Vec::len).unwrap_or_default()
            }
        }
    }

    /// The work for one pass over the formula.
    pub fn cost(&self) -> u64 {
        match self {
            Formula::NonNegative(form) => form.cost(),
            Formula::All(parts) | Formula::Any(parts) => {
                CONNECTIVE_COST + parts.iter().map(Formula::cost).sum::<u64>()
            }
        }
    }
}
