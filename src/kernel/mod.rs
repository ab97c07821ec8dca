//! All that decides "proved". It imports nothing else from the crate.
//!
//! A [`Fact`] exists only if a [`Rule`] accepted the step that made it, and a [`Theorem`] only if a
//! fact with no open hypothesis matched the statement. `docs/trust.md` states every rule.

mod binder;
mod build;
pub mod classical;
mod error;
mod evaluate;
mod fact;
mod int;
mod lambda;
mod limits;
mod memory;
mod op;
mod ring;
mod rules;
mod sort;
mod term;
mod theorem;

pub use binder::Substitution;
pub use error::{Rejection, StepError};
pub use evaluate::{as_remainder, canonical};
pub use fact::{Fact, Origin, Step};
pub use int::{Int, Rat};
pub use limits::{Exhausted, Limit, Limits, Meter};
pub use memory::Held;
pub use op::{Hint, Name, Op};
pub use ring::{Entry, Ring, RingKind, TimesTable};
pub use rules::{Note, Rule, definition};
pub use sort::Sort;
pub use term::Term;
pub use theorem::{Assumptions, Basis, Theorem};

#[cfg(test)]
mod tests;
