//! Maximality, equivalence and the class number, for a quadratic ring with a table of numbers.
//!
//! The kernel gets classes from Minkowski's bound and relations. Coq takes only the claim, and computes
//! it again from the reduced ideals, as `classes.v` does.

use num_traits::Signed;

use super::super::obstacle::{Obstacle, UNCHECKED, Written};
use super::super::{Writer, call};
use super::explicit::ring_of_query;
use crate::algebra::integers::is_square;
use crate::kernel::classical::ClassicalRule;
use crate::kernel::{Fact, Int, Op, Ring, Rule, Term};
use crate::tactics::engine::traverse::polarity;

/// To count the classes, Coq tries about |D| / 6 pairs as reduced ideals.
const MOST_COUNTED_BITS: u64 = 24;
/// To compare two classes of a real ring, it walks a cycle of about √D forms.
const MOST_REAL_BITS: u64 = 32;
/// To see that a ring is maximal, it tries each square up to |D|.
const MOST_MAXIMAL_BITS: u64 = 38;
/// To find the order of a class, it reduces each power.
const MOST_ORDER: usize = 20_000;

/// Whether `fact` is the claim of the kernel's rule `relations`.
pub fn is_by_relations(fact: &Fact) -> bool {
    fact.step().is_some_and(|step| match (&step.rule, &step.premises[..]) {
        (Rule::Note(_), [noted]) => is_by_relations(noted),
        (Rule::Classical(rule), _) => matches!(**rule, ClassicalRule::Relations(_)),
        _ => false,
    })
}

impl Writer<'_> {
    /// `[t, n]` with `w^2 = t*w + n`.
    pub(super) fn numbers_of_table(&self, ring: &Ring) -> Written<[Int; 2]> {
        let [t, n] = self.entries(ring)?.map(|c| self.integer(&c)?.ok_or(Obstacle::NumberFields));
        Ok([t?, n?])
    }

    pub(super) fn discriminant(&self, ring: &Ring) -> Written<Int> {
        let [t, n] = self.numbers_of_table(ring)?;
        Ok(t.pow(2) + n * 4)
    }

    /// The lemma `name` of the theory, for a quadratic `ring` that is a domain.
    fn for_domain(&mut self, name: &str, ring: &Ring) -> Written {
        let lemma = self.for_quadratic(name, ring)?;
        let discriminant = self.discriminant(ring)?;
        if is_square(&discriminant) {
            return Err(Obstacle::Untranslated("the ideal classes of a ring with zero divisors"));
        }
        Ok(format!(
            "{lemma} {}",
            self.compute(&Term::int(discriminant).unary(Op::IsSquare), false)?
        ))
    }

    /// The same, for a lemma that walks through a class.
    fn for_classes(&mut self, name: &str, ring: &Ring) -> Written {
        let discriminant = self.discriminant(ring)?;
        if discriminant.is_positive() && discriminant.bits() > MOST_REAL_BITS {
            return Err(Obstacle::TooLarge);
        }
        self.for_domain(name, ring)
    }

    /// A proof of `claim`, which is `maximal(O)`, or of its denial if `truth` is false.
    pub(super) fn maximality(&mut self, claim: &Term, truth: bool) -> Written {
        let ring = ring_of_query(claim)?;
        if self.discriminant(ring)?.bits() > MOST_MAXIMAL_BITS {
            return Err(Obstacle::TooLarge);
        }
        let decision = format!("({})", self.for_quadratic("dec_maximal", ring)?);
        self.by_decision(&if truth { claim.clone() } else { !claim }, &decision)
    }

    /// The claim of `fact`, which a classical rule has shown for an explicit ring.
    pub(in super::super) fn about_classes(&mut self, fact: &Fact) -> Written {
        // Coq computes without the hypotheses, so none that may be false can have been used.
        if !fact.hypotheses().iter().all(|hypothesis| self.covering(hypothesis).is_ok()) {
            return Err(Obstacle::Untranslated("a class group that is computed from a hypothesis"));
        }
        self.class_claim(fact.claim())
    }

    pub(super) fn class_claim(&mut self, claim: &Term) -> Written {
        let (query, truth) = polarity(claim);
        let lemma = match query.view() {
            (Op::And, [p, q]) if truth => {
                return Ok(call("Logic.conj", [self.class_claim(p)?, self.class_claim(q)?]));
            }
            (Op::Maximal, _) => return self.maximality(query, truth),
            (Op::Prime, [ideal])
                if truth && *ideal == Term::about(Op::Span, ring_of_query(query)?) =>
            {
                let proof = self.for_domain("prime_zero_ideal", ring_of_query(query)?)?;
                return self.typed(&proof, claim);
            }
            (Op::Equivalent, [i, j]) => {
                let lemma = self.for_classes("equivalent_is", ring_of_query(query)?)?;
                format!("{lemma} {} Datatypes.{truth}", self.both_explicit(i, j)?)
            }
            (Op::Principal, [ideal]) => {
                let lemma = self.for_classes("principal_is", ring_of_query(query)?)?;
                format!("{lemma} _ {} Datatypes.{truth}", self.explicit(ideal)?)
            }
            (Op::Eq, [quantity, value]) if truth => {
                let (ring, number) = (ring_of_query(quantity)?, value.as_num().ok_or(UNCHECKED)?);
                match quantity.view() {
                    (Op::ClassNumber, _) if ring.has_fractions() => {
                        return self.class_number_of_field(ring, value);
                    }
                    (Op::ClassNumber, _)
                        if self.discriminant(ring)?.bits() <= MOST_COUNTED_BITS =>
                    {
                        format!("{} {number}", self.for_domain("class_number_is", ring)?)
                    }
                    (Op::ClassOrder, [ideal]) if *number <= Int::from(MOST_ORDER) => {
                        let lemma = self.for_classes("class_order_is", ring)?;
                        format!("{lemma} _ {} {number}", self.explicit(ideal)?)
                    }
                    (Op::ClassNumber | Op::ClassOrder, _) => return Err(Obstacle::TooLarge),
                    _ => return Err(Obstacle::NumberFields),
                }
            }
            _ => return Err(Obstacle::NumberFields),
        };
        self.by_computation(claim, &lemma)
    }
}
