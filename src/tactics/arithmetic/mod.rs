//! Linear and nonlinear arithmetic, residues, Gröbner bases and equality saturation.
//!
//! These tactics share one search, the [`Solver`]. Each is a [`Strategy`] for it: a list of the
//! common [`steps`] and of steps of its own.

pub mod decide;
pub mod diophantine;
pub mod egg;
pub mod equal_arguments;
pub mod factor;
mod formula;
pub mod grobner;
pub mod infinite_descent;
pub mod modular;
pub mod nlinarith;
pub mod omega;
pub mod points;
pub mod side_condition;
mod solver;
pub mod steps;
pub mod sum_of_squares;

pub use solver::{
    Branch, Move, Solver, Strategy, integer_point, models, prove, quantifies_integers, run,
};
