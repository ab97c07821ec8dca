//! A theorem of the library at given values, for tactics that bring it a witness in numbers.

use super::{Proved, Prover};
use crate::kernel::{Fact, Name, Op, Ring, Sort, Term};

impl Prover<'_> {
    /// The conclusion of the library's theorem `name`, with `values` for its variables. `known`
    /// proves its first hypotheses, up to normalization. The others are computed, and so are the
    /// conditions of variables in ℕ.
    pub fn theorem_at(&self, name: &str, values: &[Term], known: &[Fact]) -> Proved {
        self.conclusion(self.library_fact(name)?, values, known)
    }

    /// The same, with `ring` for the theorem's arbitrary ring.
    pub fn theorem_in(&self, ring: &Ring, name: &str, values: &[Term], known: &[Fact]) -> Proved {
        let general = self.library_fact(name)?;
        let arbitrary = general.claim().arbitrary_rings();
        let rings: Vec<_> = arbitrary.into_iter().map(|own| (own, ring.clone())).collect();
        self.conclusion(self.instantiate(&general, &rings)?, values, known)
    }

    /// `∀ c : ℤ, (c : ring) = 0 → n ∣ c`, where `ring` is `ZMod(n)`. With this, a theorem about an
    /// arbitrary ring turns what is computed there into a congruence.
    pub fn zeros_are_multiples(&self, ring: &Ring) -> Proved {
        let c = Term::var(Name { label: "c".into(), index: 0 }, &Sort::Element(Ring::int()));
        let is_zero = c.cast(ring).equals(Term::num(0, ring));
        self.generalize(&[c], self.supposing(&is_zero, |zero| self.unfold(&zero))?)
    }

    /// Like [`Prover::theorem_at`], for a theorem that is at hand, or is partly applied.
    pub fn conclusion(&self, mut fact: Fact, values: &[Term], known: &[Fact]) -> Proved {
        let mut values = values.chunks(1);
        let mut known = known.iter();
        loop {
            fact = match fact.claim().view() {
                (Op::Forall(_), _) => match values.next() {
                    Some(value) => self.specialize(&fact, value)?,
                    None => return Ok(fact),
                },
                (Op::Implies, [hypothesis, _]) if fact.claim().negated().is_none() => {
                    let given = if *hypothesis.op() == Op::Natural { None } else { known.next() };
                    let proof = match given {
                        Some(given) => self.convert(hypothesis, given)?,
                        None => self.normalize(hypothesis)?,
                    };
                    self.modus_ponens(&fact, &[proof])?
                }
                _ => return Ok(fact),
            };
        }
    }
}
