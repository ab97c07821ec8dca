//! Warnings about statements. Nothing here changes what a statement means.

mod division;
mod negatives;
mod roots;

use super::{Elaborator, Embedding};
use crate::kernel::{Ring, Substitution, Term};
use crate::syntax::{Doubt, Span, Warning};

/// A declaration shows no more warnings than this.
const MOST_WARNINGS: usize = 20;

/// A use of a definition takes over no more of its divisions than this.
const MOST_INHERITED_ROUNDINGS: usize = 4;

/// The work that one test may take. A test that needs more raises no doubt.
const WORK: u64 = 20_000_000;

/// What is doubtful about one declaration, and so about each statement that uses its names.
#[derive(Clone, Default)]
pub struct Doubts {
    pub warnings: Vec<Warning>,
    /// The rings `B[√d]` in which a `√` was read. A value for a variable may make `d` a square.
    roots: Vec<Ring>,
    /// The divisions in ℤ for which the author did not ascribe ℤ, and their places.
    pub roundings: Vec<(Term, Span)>,
    /// The last term whose ring was picked among the declared ones.
    pub(super) read_in_declared_ring: Option<Span>,
    /// The orders that its names come from. Two files may have given one table two bases.
    pub(super) orders: Vec<Embedding>,
}

impl Doubts {
    pub(super) fn starting_with(warnings: &[Warning]) -> Doubts {
        let warnings = warnings.iter().take(MOST_WARNINGS).cloned().collect();
        Doubts { warnings, ..Doubts::default() }
    }
}

impl Elaborator<'_> {
    pub(super) fn warn(&mut self, doubt: Doubt, span: Span) {
        if let Some(Doubts { warnings, .. }) = &mut self.doubts
            && warnings.len() < MOST_WARNINGS
            && warnings.iter().all(|known| known.doubt != doubt)
        {
            warnings.push(doubt.at(span));
        }
    }

    /// Takes over at `span` the doubts of the declaration of `name`, with `values` for its parameters.
    pub(super) fn doubt_use(&mut self, name: &str, values: &mut Substitution, span: Span) {
        if self.is_in_proof() || !self.is_declared(name) {
            return;
        }
        let Some(inherited) = self.module.doubts(name, self.mark) else { return };
        for warning in &inherited.warnings {
            self.warn(warning.doubt.clone(), span);
        }
        self.doubt_roots_at(&inherited.roots, values, span);
        let Some(own) = &mut self.doubts else { return };
        let roundings = inherited.roundings.iter().take(MOST_INHERITED_ROUNDINGS);
        own.roundings
            .extend(roundings.filter_map(|(term, _)| Some((values.term(term).ok()?, span))));
        for order in &inherited.orders {
            if !own.orders.contains(order) {
                own.orders.push(order.clone());
            }
        }
    }

    /// Reads a part of a proposition that stands under `¬` or `∃`, left of `→`, or beside `↔`.
    pub(super) fn enclosed<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.is_outermost, false);
        let result = read(self);
        self.is_outermost = outer;
        result
    }
}
