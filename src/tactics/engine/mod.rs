//! What all tactics share: goals, the prover, kernel steps, proof terms, and the interpreter.
//!
//! The engine knows no tactic. It is handed them in a [`Toolbox`].

mod application;
mod cache;
mod consultation;
mod definition;
mod failure;
mod goal;
mod holes;
mod inference;
mod instance;
mod interpreter;
pub mod matcher;
mod naturals;
mod parts;
mod proof_term;
mod prover;
mod quadratic;
mod rules;
mod sides;
mod takes;
pub mod traverse;
mod tree;

pub use application::{Missing, Spine};
pub use cache::FieldCache;
pub use consultation::Consultation;
pub use failure::{Failure, Proved, Reason, Search};
pub use goal::{Goal, Hypothesis, Progress};
pub use interpreter::SPECIAL_FORMS;
pub use naturals::{leading_condition, without_naturals};
pub use prover::toolbox::{Action, Forms, Model, ModelFinder, Toolbox};
pub use prover::{Context, Opened, Prover, Suggestion};
pub use quadratic::{Quadratic, square_of_w};
pub use rules::Rules;
pub use sides::Sides;
pub use takes::Takes;
