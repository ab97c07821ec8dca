//! The tactics that give a proof its shape. They follow their namesakes in Lean 4.

mod calc;
mod closing;
mod connectives;
mod hypotheses;
pub mod induction;
mod names;
mod negation;
mod parts;
mod patterns;
mod places;
mod rewrite;
mod substitute;

use crate::tactics::engine::Forms;
pub use closing::{apply, assumption, contradiction, exact, refine, rfl, sorry, trivial};
pub use connectives::{
    by_contra, constructor, exfalso, ext, left, right, show, split_target, use_witnesses,
};
pub use hypotheses::{clear, specialize};
pub use negation::{push_neg, push_negation};
pub use parts::prove_each_part;
pub use places::at_places;
pub use rewrite::{rewrite_with, rw, symm, unfold};
pub use substitute::{subst, substitute};

/// The tactics that have a syntax of their own.
pub const FORMS: Forms = Forms {
    introduce: patterns::introduce,
    have: hypotheses::have,
    suffices: hypotheses::suffices,
    by_cases: hypotheses::by_cases,
    calc: calc::calc,
    induction: induction::run,
};
