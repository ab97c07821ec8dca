//! The rings that the library's theorems on quadratic orders speak of.

use super::{Proved, Prover};
use crate::kernel::{Fact, Ring, Term};

/// `[t, n]` with `w^2 = t*w + n`, if `ring` has the basis `1, w` over `base`.
pub fn square_of_w(ring: &Ring, base: &Ring) -> Option<[Term; 2]> {
    let table = ring.table().filter(|table| table.base == *base)?;
    let coordinate = |place| match table.product(1, 1).iter().find(|entry| entry.result == place) {
        Some(entry) => entry.coefficient.clone(),
        None => Term::num(0, base),
    };
    let starts_with_one = *table.one.as_deref()? == [Term::num(1, base), Term::num(0, base)];
    starts_with_one.then(|| [coordinate(1), coordinate(0)])
}

/// The ring `ℤ[w] / (w^2 - t*w - n)`. The coefficients may mention variables.
pub struct Quadratic {
    t: Term,
    n: Term,
}

impl Quadratic {
    /// `ring` in that form, if it is over ℤ and its basis is 1 and one other element.
    pub fn of(ring: &Ring) -> Option<Quadratic> {
        square_of_w(ring, &Ring::int()).map(|[t, n]| Quadratic { t, n })
    }

    pub fn discriminant(&self) -> Term {
        self.t.pow(2) + Term::int(4) * &self.n
    }

    /// [`Prover::theorem_at`] for a theorem about this ring. The `values` are those after `t` and `n`.
    pub fn theorem(&self, prover: &Prover, name: &str, values: &[Term], known: &[Fact]) -> Proved {
        prover.theorem_at(name, &[&[self.t.clone(), self.n.clone()], values].concat(), known)
    }
}

impl Prover<'_> {
    /// `∀ a b : ring, a * b = 0 → a = 0 ∨ b = 0`, from `maximal(ring)`. For a quadratic ring the
    /// library proves it. For any other it is assumed.
    pub fn no_zero_divisors(&self, ring: &Ring, maximal: Fact) -> Proved {
        if let Some(quadratic) = Quadratic::of(ring) {
            return quadratic.theorem(self, "quadratic_domain", &[], &[maximal]);
        }
        let is_domain = self.theorem_in(ring, "maximal_domain", &[], &[maximal])?;
        self.project(&is_domain.claim().args()[1], &is_domain)
    }
}
