//! The strategy that has the steps of all the arithmetic tactics.

use crate::tactics::arithmetic::steps::{
    definitions, fractions, ideals, instances, linear, powers, ranges, substitution,
};
use crate::tactics::arithmetic::{
    Strategy, decide, diophantine, egg, grobner, infinite_descent, modular, nlinarith,
};
use crate::tactics::equations;

/// Only `auto` runs this, and words the failure itself.
pub const COMBINED: Strategy = Strategy {
    eager: &[
        definitions::closed_parts,
        powers::expand_fully,
        definitions::operators,
        powers::signs,
        linear::over_integers,
        powers::refine,
        substitution::eliminate,
    ],
    deep: &[
        (instances::by_triggers, 30_000_000),
        (ideals::members, 10_000_000),
        (grobner::witnesses, 20_000_000),
        (grobner::step, 20_000_000),
        (definitions::coordinates, 20_000_000),
        (fractions::clear, 20_000_000),
        (decide::finite_rings, 100_000_000),
        (diophantine::factors, 200_000_000),
        (ranges::bounded, 300_000_000),
        (nlinarith::bounds, 100_000_000),
        (modular::step, 30_000_000),
        (infinite_descent::step, 200_000_000),
        (equations::solve_any, 300_000_000),
        (grobner::consequences, 20_000_000),
        (instances::by_guessing, 100_000_000),
        (egg::step, 30_000_000),
        (nlinarith::first_stage, 50_000_000),
        (nlinarith::step, 60_000_000),
        (fractions::split_sign, 1_000_000),
    ],
    gives_up: "",
};
