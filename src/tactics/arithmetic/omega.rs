//! `omega` and `linarith`: linear arithmetic, with and without the help of integrality.
//!
//! The algorithms are in [`crate::algebra::inequalities`]: the simplex method, and for integers parts
//! of Pugh's Omega test with branch and bound. Quantifiers over ℤ are left to
//! [`crate::algebra::presburger`].

use super::solver::{self, Strategy};
use super::steps::{definitions, linear, test_points};
use crate::syntax::ast::Call;
use crate::tactics::engine::{Goal, Proved, Prover};

/// Does not look at universal facts.
pub const OMEGA: Strategy = Strategy {
    eager: &[definitions::operators, definitions::coordinates, linear::over_integers],
    deep: &[],
    gives_up: "linear arithmetic finds no contradiction: the claim is false, or needs more than treating each product as an unknown",
};

/// Complete for linear arithmetic over ℤ with quantifiers.
pub const PRESBURGER: Strategy = Strategy {
    eager: &[
        definitions::operators,
        definitions::coordinates,
        linear::over_integers,
        test_points::instantiate,
    ],
    ..OMEGA
};

const LINARITH: Strategy = Strategy {
    eager: &[definitions::operators, linear::over_rationals],
    deep: &[],
    gives_up: "no linear combination of the hypotheses gives the goal; `omega` uses integrality, and `nlinarith` products",
};

pub fn omega(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    solver::run(prover, goal, call, &PRESBURGER)
}

pub fn linarith(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    solver::run(prover, goal, call, &LINARITH)
}
