//! What a statement is about, apart from its wording.

use rustc_hash::FxHashSet;

use crate::kernel::{Op, Term};
use crate::tactics::engine::traverse::map;

/// The operators beyond linear arithmetic that some claims have. Those that can say the same thing
/// count as one.
pub struct Notions(FxHashSet<Op>);

/// The operator that stands for that of `term`, unless linear arithmetic covers it.
pub fn notion(term: &Term) -> Option<Op> {
    use Op::*;
    let is_numeral = |x: &Term| x.as_num().is_some();
    match term.view() {
        (Var(_), _) if term.sort().ideal().is_some() => Some(Span),
        (Divides, [n, _]) | (Rem | Quot, [_, n]) | (Congruent, [_, _, n]) => {
            (!is_numeral(n)).then_some(Divides)
        }
        (Mul, factors) => (!factors.iter().any(is_numeral)).then_some(Mul),
        (Pow(_), _) => Some(Mul),
        (Gcd | Coprime, _) => Some(Coprime),
        (Add | Sub | Neg | Div | Abs | Cast | Scale | Vector | Even | Odd | Natural, _) => None,
        (And | Or | Implies | Iff | Eq | Le | Lt | Forall(_) | Exists(_), _) | (_, []) => None,
        (op, _) => Some(op.clone()),
    }
}

impl Notions {
    pub fn of<'t>(claims: impl IntoIterator<Item = &'t Term>) -> Notions {
        let mut found = FxHashSet::default();
        for claim in claims {
            // Nothing is replaced: this visits every part, also under a quantifier.
            map(claim, &mut |part| {
                found.extend(notion(part));
                None
            });
        }
        Notions(found)
    }

    /// How many of these `other` lacks.
    pub fn missing_from(&self, other: &Notions) -> usize {
        self.0.difference(&other.0).count()
    }

    /// How many both have, apart from products, which almost every statement has.
    pub fn shared_with(&self, other: &Notions) -> usize {
        self.0.intersection(&other.0).filter(|op| **op != Op::Mul).count()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
