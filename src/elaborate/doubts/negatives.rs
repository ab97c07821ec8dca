//! Negative numbers where an author may think that there are none: as exponents, and for ℕ.

use num_traits::{One, Signed};

use crate::elaborate::Elaborator;
use crate::kernel::{Op, Rat, Term};
use crate::syntax::{Doubt, Span};

/// Whether `term` is written with a minus sign before all of it.
fn is_negated(term: &Term) -> bool {
    match term.view() {
        (Op::Num(n), _) => n.is_negative(),
        (Op::Sub | Op::Mul, [first, _]) => is_negated(first),
        (op, _) => *op == Op::Neg,
    }
}

impl Elaborator<'_> {
    /// Looks at a power whose exponent has a variable: `2^(-n)` is seldom meant to be 0.
    pub(in crate::elaborate) fn doubt_power(&mut self, power: &Term, span: Span) {
        let (Some((base, exponent)), Some(ring)) = (power.sides(Op::Power), power.ring()) else {
            return;
        };
        let has_no_inverse =
            ring.ground().is_int() && base.as_num().is_some_and(|n| !n.abs().is_one());
        if has_no_inverse && is_negated(exponent) {
            self.warn(
                Doubt::NegativePower { power: self.show(power), ring: self.show_ring(ring) },
                span,
            );
        }
    }

    /// Looks at the argument that a definition is given for `parameter`.
    pub(in crate::elaborate) fn doubt_argument(
        &mut self,
        parameter: &Term,
        argument: &Term,
        span: Span,
    ) {
        let is_negative = |numbers: Vec<Rat>| numbers.first().is_some_and(Signed::is_negative);
        if !self.is_in_proof()
            && self.is_natural(parameter)
            && argument.ring().is_some()
            && self.numbers(argument).is_some_and(is_negative)
        {
            self.warn(Doubt::NegativeArgument(self.show(argument)), span);
        }
    }
}
