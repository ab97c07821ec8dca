//! ℕ. A natural number is an integer with a condition, and never a sort of its own.

use num_integer::Integer;
use num_traits::Signed;

use super::{Elab, Elaborator, Problem};
use crate::kernel::{Name, Op, Sort, Term};
use crate::syntax::Span;

/// That `variable` is in ℕ, or for a function that all its values are.
pub(super) fn natural_condition(variable: &Term) -> Term {
    let Sort::Function(parts) = variable.sort() else { return variable.unary(Op::Natural) };
    // These are bound at once, and no variable of a file has the index 0.
    let argument = |(at, sort)| Term::var(Name { label: format!("x{at}").into(), index: 0 }, sort);
    let arguments: Vec<Term> = (1..).zip(&parts[..parts.len() - 1]).map(argument).collect();
    Term::forall(&arguments, variable.call(&arguments).unary(Op::Natural))
}

/// Whether `claim` is a condition that a type brings, and not one that an author wrote.
pub fn is_natural_condition(claim: &Term) -> bool {
    if !matches!(claim.op(), Op::Forall(_)) {
        return *claim.op() == Op::Natural;
    }
    let argument =
        |label: &str, sort: &Sort| Some(Term::var(Name { label: label.into(), index: 0 }, sort));
    claim.open_with(usize::MAX, argument).is_ok_and(|(body, _)| *body.op() == Op::Natural)
}

impl Elaborator<'_> {
    /// Whether the type of a variable or a function says that its values are in ℕ.
    pub(super) fn is_natural(&self, term: &Term) -> bool {
        self.in_place.naturals.contains(term) || self.module.naturals.contains(term)
    }

    /// A term that is said to be in ℕ is read in ℤ. So that it means the same to an author who
    /// expects subtraction to stop at 0, it must be plain that it is not negative.
    pub(super) fn require_natural_if(
        &mut self,
        is_said: bool,
        term: &Term,
        span: Span,
    ) -> Elab<()> {
        if !is_said || self.is_in_proof() || self.is_plainly_natural(term) {
            return Ok(());
        }
        Err(Problem::NotNatural(self.show(term)).at(span))
    }

    fn is_plainly_natural(&mut self, term: &Term) -> bool {
        use Op::*;
        match term.view() {
            (Num(n), _) => !n.is_negative(),
            (Abs | Gcd | IdealNorm, _) => true,
            (Pow(n), _) if n.is_even() => true,
            (Pow(_) | Power | Rem, [x, ..]) => self.is_plainly_natural(x),
            (Add | Mul | Quot, [a, b]) => self.is_plainly_natural(a) && self.is_plainly_natural(b),
            (Apply, [function, ..]) => self.is_natural(function),
            (Sum | Product, [first, _, function]) => {
                let k = self.fresh("k", &Sort::int());
                if self.is_plainly_natural(first) {
                    self.in_place.naturals.push(k.clone());
                }
                self.is_plainly_natural(&function.at(&k))
            }
            _ => self.is_natural(term),
        }
    }
}
