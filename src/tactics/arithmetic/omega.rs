//! `omega` and `linarith`: linear arithmetic, with and without the help of integrality.
//!
//! The algorithms are in [`crate::algebra::inequalities`]: the simplex method, and for integers parts
//! of Pugh's Omega test with branch and bound. Quantifiers over ℤ are left to
//! [`crate::algebra::presburger`].

use super::solver::{self, Strategy};
use super::steps::{definitions, linear, powers, test_points};
use crate::syntax::ast::Call;
use crate::tactics::engine::{Goal, Proved, Prover};

/// Does not look at universal facts.
pub const OMEGA: Strategy = Strategy {
    eager: &[
        powers::expand_linearly,
        definitions::operators,
        definitions::coordinates,
        linear::over_integers,
        powers::refine,
        powers::thresholds,
    ],
    deep: &[],
    gives_up: "linear arithmetic finds no contradiction: the claim is false, or needs more than treating each product as an unknown",
};

/// Complete for linear arithmetic over ℤ with quantifiers.
pub const PRESBURGER: Strategy = Strategy {
    eager: &[
        powers::expand_linearly,
        definitions::operators,
        definitions::coordinates,
        linear::over_integers,
        powers::refine,
        powers::thresholds,
        test_points::instantiate,
    ],
    ..OMEGA
};

/// For the conditions of the laws of powers, which cannot use those laws.
pub const WITHOUT_POWERS: Strategy =
    Strategy { eager: &[definitions::operators, linear::over_integers], ..OMEGA };

const LINARITH: Strategy = Strategy {
    eager: &[
        powers::expand_linearly,
        definitions::operators,
        linear::over_rationals,
        powers::refine,
    ],
    deep: &[],
    gives_up: "no linear combination of the hypotheses gives the goal; `omega` uses integrality, and `nlinarith` products",
};

pub fn omega(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    solver::run(prover, goal, call, &PRESBURGER)
}

pub fn linarith(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    solver::run(prover, goal, call, &LINARITH)
}
