//! What the kernel assumes of ideals and rings of integers, and how it defines them, as lemmas of the
//! theory.

use super::super::obstacle::{Obstacle, UNCHECKED, Written};
use super::super::{Writer, call};
use super::{is_notion, ring_around};
use crate::kernel::{Basis, Fact, Op, Origin, Ring, Rule, Term, Theorem};
use crate::tactics::engine::traverse::subterms;

/// The theorems of `statements.goal` that the theory has for any ring, under the same names.
const FOR_ANY_RING: [&str; 9] = [
    "zero_mem",
    "add_mem",
    "mul_mem",
    "subset_iff",
    "mul_subset_iff",
    "ideal_norm_nonneg",
    "maximal_domain",
    "ideal_norm_mul",
    "lagrange",
];

/// The stated theorem that `fact` cites, perhaps after steps by the rule `through`.
fn source<'f>(mut fact: &'f Fact, through: &Rule) -> Option<&'f Theorem> {
    loop {
        match fact.origin() {
            Origin::Theorem(theorem) => {
                return matches!(theorem.basis(), Basis::Stated).then_some(theorem);
            }
            Origin::Step(step) if step.rule == *through => fact = step.premises.first()?,
            Origin::Step(_) => return None,
        }
    }
}

/// The ring of the first ideal that `claim` binds, or of the first notion in it.
fn ring_of_notions(claim: &Term) -> Option<Ring> {
    let ring_of = |part: &Term| match part.binder() {
        Some((_, sort)) => sort.ideal().cloned(),
        None => part.args().first().filter(|_| is_notion(part)).and_then(ring_around).cloned(),
    };
    subterms([claim]).into_iter().find_map(|part| ring_of(&part))
}

impl Writer<'_> {
    /// A proof of `fact`, if it is a theorem of `statements.goal` in some ring.
    pub(super) fn stated_instance(&mut self, fact: &Fact) -> Option<Written> {
        let claim = fact.claim();
        if source(fact, &Rule::Specialize).is_some_and(|own| own.name() == "quadratic_integers") {
            return Some(self.quadratic_integers(claim));
        }
        let name = source(fact, &Rule::Instantiate)?.name();
        FOR_ANY_RING.contains(&name).then(|| {
            let ring = ring_of_notions(claim).ok_or(UNCHECKED)?;
            if name == "lagrange" && *ring.ground() == Ring::rat() {
                return Err(Obstacle::Untranslated("the ideal classes of a field"));
            }
            let lemma = format!("@Theory.{name} {}", self.commutative_ring(&ring)?);
            self.typed(&lemma, claim)
        })
    }

    /// The criterion for a ring of integers, with or without values for its variables.
    fn quadratic_integers(&mut self, claim: &Term) -> Written {
        if claim.binder().is_some() {
            let (variable, body) = self.open(claim)?;
            let proof = self.quadratic_integers(&body)?;
            return self.lambda(&[variable], &proof);
        }
        let parts = || {
            let (is_maximal, test) = claim.sides(Op::Iff)?;
            let is_square = test.sides(Op::And)?.0.negated()?;
            Some((is_maximal.args().first()?.ring()?, is_square.args().first()?))
        };
        let (ring, discriminant) = parts().ok_or(UNCHECKED)?;
        let [t, n] = self.entries(ring)?;
        let same = self.equal(discriminant, &(&t * &t + Term::int(4) * n))?;
        let lemma = self.for_quadratic("quadratic_integers", ring)?;
        let proof = call(&lemma, [self.term(discriminant)?, same]);
        self.typed(&proof, claim)
    }

    /// The kernel's rule `principal_power`, for `I^n`.
    pub(in super::super) fn principal_power(&mut self, power: &Term, claim: &Term) -> Written {
        let (Op::Pow(n), [ideal]) = power.view() else { return Err(UNCHECKED) };
        let (ring, ideal) = (self.ring_of_notion(power)?, self.term(ideal)?);
        let proof = format!("fun step_h => @Theory.principal_power {ring} step_h {ideal} {n}%nat");
        self.typed(&proof, claim)
    }

    /// The kernel's rule `principal_norm`, for `x`.
    pub(in super::super) fn principal_norm(&mut self, x: &Term, claim: &Term) -> Written {
        let lemma = self.for_quadratic("principal_norm", x.ring().ok_or(UNCHECKED)?)?;
        let proof = call(&lemma, [self.term(x)?]);
        self.typed(&proof, claim)
    }

    /// A proof of the kernel's definition of `term`, which is an ideal or has one as an argument.
    pub(in super::super) fn ideal_definition(&mut self, term: &Term) -> Written {
        let arguments = self.terms(term.args())?;
        let (lemma, arguments) = match term.view() {
            (Op::Power, _) => ("pow_equations", arguments),
            (Op::Eq, _) => ("same_members", arguments),
            (Op::Member, [_, ideal]) if *ideal.op() == Op::Span => {
                ("span_members", vec![arguments[0].clone(), self.first_and_rest(ideal.args())?])
            }
            (Op::Member, [_, sum]) => {
                ("sum_members", [&arguments[..1], &self.terms(sum.args())?].concat())
            }
            (Op::Subset, [ideal, _]) if *ideal.op() == Op::Span => {
                ("span_within", vec![arguments[1].clone(), self.first_and_rest(ideal.args())?])
            }
            // The others are defined in Coq as they are in the kernel.
            _ => return self.unchanged(term),
        };
        let ring = self.ring_of_notion(&term.args()[0])?;
        Ok(call(&format!("@Theory.{lemma} {ring}"), arguments))
    }
}
