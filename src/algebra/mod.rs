//! Untrusted algorithms on plain data. They know no syntax and no tactic.
//!
//! The head of each file names its algorithm. "Cohen" is Henri Cohen, *A Course in Computational
//! Algebraic Number Theory*.
//!
//! | Module | Algorithms |
//! |---|---|
//! | [`integers`] | Miller–Rabin, Pollard's rho, ECM, Pocklington, Atkin–Morain, Cornacchia, Tonelli–Shanks |
//! | [`polynomials`] | Cantor–Zassenhaus, Hensel lifting, Zassenhaus's factoring over ℤ |
//! | [`matrices`], [`rational`] | Hermite and Smith normal forms, Gauss–Jordan elimination |
//! | [`lll`] | LLL reduction |
//! | [`fields`] | Round 2, prime decomposition, Buchmann's algorithm for class groups and units |
//! | [`cubic`] | Reduction of binary cubic forms, and the witness for a Thue equation |
//! | [`covering`] | Coverings that show an imaginary quadratic order to be almost Euclidean |
//! | [`multivariate`], [`groebner`] | Polynomials in several variables, Gröbner bases |
//! | [`inequalities`] | Linear and quadratic inequalities |
//! | [`presburger`] | Elimination of quantifiers over ℤ |
//!
//! An algorithm that can run long takes a [`Meter`](crate::kernel::Meter), and pays it before each
//! step. One that can also give up for a reason of its own returns a [`SearchError`]. Random
//! choices have fixed seeds, so every run finds the same answer.

pub mod covering;
pub mod cubic;
mod error;
pub mod fields;
mod fixed_point;
mod floats;
pub mod groebner;
pub mod inequalities;
pub mod integers;
mod lll;
pub mod matrices;
pub mod multivariate;
pub mod polynomials;
pub mod presburger;
pub mod rational;

pub use error::{GaveUp, SearchError};
