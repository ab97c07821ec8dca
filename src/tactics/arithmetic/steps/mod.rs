//! The steps that several strategies share.

mod congruence;
pub mod definitions;
pub mod domain;
pub mod exhaustion;
pub mod fractions;
mod guesses;
pub mod ideals;
pub mod instances;
pub mod linear;
pub mod powers;
mod predicates;
pub mod ranges;
mod refutation;
pub mod substitution;
pub mod test_points;
