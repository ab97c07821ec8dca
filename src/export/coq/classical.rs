//! The steps that apply a classical theorem: which of them Coq can follow, and how.

use indexmap::IndexSet;

use super::ideals::{is_invariant, ring_around};
use super::obstacle::{Obstacle, UNCHECKED, Written};
use super::rings::ring_of;
use super::{Writer, call};
use crate::algebra::integers::factor_until;
use crate::algebra::rational::solve_or_kernel;
use crate::kernel::classical::ClassicalRule;
use crate::kernel::{Fact, Int, Op, Ring, Rule, Step, Term, Theorem};
use crate::tactics::engine::square_of_w;
use crate::tactics::engine::traverse::polarity;

/// Coq tries every divisor up to the square root of a number with this many bits.
const TRIAL_BITS: u64 = 38;
/// Pocklington's test of a longer number takes Coq minutes.
const MOST_PRIME_BITS: u64 = 640;
/// Coq tries every pair of elements of a finite field with this many.
const MOST_ELEMENTS: usize = 256;
const FACTORING_WORK: u64 = 200_000_000;

fn elements(ring: &Ring) -> Option<usize> {
    ring.modulus()?.to_usize()?.checked_pow(ring.dimension().try_into().ok()?)
}

/// Whether the terms of `step` lie in a quadratic order or a quadratic field, or if it has none, the
/// first part of its premise.
fn is_about_quadratic(step: &Step) -> bool {
    let mut subject = step.terms.first().or(step.premises.first().map(Fact::claim));
    while let Some(term) = subject.filter(|term| term.is_prop() || is_invariant(term)) {
        subject = term.args().first();
    }
    let ring = subject.and_then(ring_around);
    ring.is_some_and(|ring| {
        [Ring::int(), Ring::rat()].iter().any(|base| square_of_w(ring, base).is_some())
    })
}

fn lacking<'s>(steps: impl IntoIterator<Item = &'s Step>) -> Obstacle {
    let trusted = steps.into_iter().flat_map(|step| step.rule.trusts());
    let mut names = Vec::from_iter(trusted.map(|theorem| theorem.name).collect::<IndexSet<_>>());
    names.sort_unstable();
    Obstacle::Classical(names.join(", "))
}

/// Fails, before any of it is written, if the proof of `theorem` has a step that never has a translation.
pub fn require_translation(theorem: &Theorem) -> Written<()> {
    use ClassicalRule::*;
    let is_hopeless = |step: &&Step| match &step.rule {
        Rule::Classical(rule) => match **rule {
            EllipticCurve(_) | FormClasses(_) | FormZeros(_) | Thue(_) => true,
            PrincipalPower | Pocklington(_) | Composite(_) | Squarefree => false,
            // Small finite fields and units have a translation in any degree.
            Irreducible(_) | Hermite | Berlekamp => false,
            _ => !is_about_quadratic(step),
        },
        _ => false,
    };
    let facts = theorem.proof().map(Fact::ancestry).unwrap_or_default();
    let hopeless: Vec<&Step> =
        facts.into_iter().filter_map(Fact::step).filter(is_hopeless).collect();
    if hopeless.is_empty() { Ok(()) } else { Err(lacking(hopeless)) }
}

impl Writer<'_> {
    /// A proof of `fact`, which `step` has by the classical `rule`.
    pub(super) fn classical(&mut self, fact: &Fact, step: &Step, rule: &ClassicalRule) -> Written {
        let claim = fact.claim();
        if self.rules().normalize(claim).is_ok() {
            return self.convert(claim, (&Term::truth(true), "Logic.I"), false);
        }
        if let Some(proof) = self.without_theory(claim) {
            return proof;
        }
        match (rule, &step.terms[..], &step.premises[..]) {
            (ClassicalRule::PrincipalPower, [power], _) => self.principal_power(power, claim),
            _ if !is_about_quadratic(step) => Err(lacking([step])),
            (ClassicalRule::PrincipalNorm, [x], _) => self.principal_norm(x, claim),
            (ClassicalRule::FractionField, ..) => self.fraction_field(claim),
            (ClassicalRule::Covering(_), ..) => self.by_covering(claim),
            (ClassicalRule::Hermite, [_, witnesses @ ..], _) => {
                self.by_hermite_forms(fact, witnesses)
            }
            (ClassicalRule::Berlekamp, _, [is_prime]) => self.ideal_above(claim, is_prime),
            _ => self.about_classes(fact),
        }
    }

    /// Coq can try small cases, and check a factor or an inverse.
    fn without_theory(&mut self, claim: &Term) -> Option<Written> {
        let (atom, truth) = polarity(claim);
        let (op, [about]) = atom.view() else { return None };
        match (op, about.ring().and_then(elements)) {
            (Op::Field, Some(..=MOST_ELEMENTS)) => Some(self.compute(claim, true)),
            (Op::Unit, _) if truth && about.ring()?.is_order() => Some(self.unit_by_inverse(about)),
            _ => self.about_factors(claim),
        }
    }

    /// That a numeral is prime or squarefree, by trial division, or that it is composite, by a
    /// factor. `None` for any other claim, and for a prime or a squarefree number that is too large.
    pub(super) fn about_factors(&mut self, claim: &Term) -> Option<Written> {
        let (op, [about]) = claim.negated().unwrap_or(claim).view() else { return None };
        match (op, about.as_num()?) {
            (Op::Prime, n) if claim.negated().is_some() && *n > Int::ONE => {
                let search = || factor_until(n, &self.meter, |found| !found.is_empty());
                let factors = self.meter.share(FACTORING_WORK, search).unwrap_or_default();
                let divisor = factors.first().filter(|(p, _)| p < n).ok_or(Obstacle::TooLarge);
                Some(divisor.map(|(p, _)| format!("(Base.has_factor {n} {p} Logic.eq_refl)")))
            }
            (Op::Prime | Op::Squarefree, n) if n.bits() <= TRIAL_BITS => {
                Some(self.compute(claim, true))
            }
            _ => None,
        }
    }

    /// A proof of `fact`, if it claims that a numeral is prime, by the library's tests. Their powers in
    /// `ZMod(n)` take a function for inverses and never use it, so here they are given any.
    pub(super) fn large_prime(&mut self, fact: &Fact) -> Option<Written> {
        let claim = fact.claim();
        let (Op::Prime, [number]) = claim.view() else { return None };
        if self.section.prime.as_ref() == Some(claim) {
            return None;
        }
        if number.as_num()?.bits() > MOST_PRIME_BITS {
            return Some(Err(Obstacle::TooLarge));
        }
        let name = format!("step_{}", self.names.number());
        let lemma = self.in_section("Local Fact", &name, |writer| {
            writer.section.prime = Some(claim.clone());
            Ok((writer.bare(claim)?, writer.closed_proof(fact)?))
        });
        Some(lemma.map(|(name, context)| {
            let is_of_residues = |function: &String| {
                self.inverse_names
                    .iter()
                    .any(|(ring, (own, _))| own == function && ring.table().is_none())
            };
            if context.keys().all(is_of_residues) {
                return call(&name, context.keys().map(|_| "(fun step_x => step_x)"));
            }
            self.require(&context);
            call(&name, context.keys())
        }))
    }

    /// `unit(x)` in an order. The coordinates of the inverse solve a linear system.
    fn unit_by_inverse(&mut self, x: &Term) -> Written {
        let ring = ring_of(x)?;
        let coordinates = |y: Term| {
            let coordinate = |i| self.constant(&y.coord(i))?.ok_or(UNCHECKED);
            (0..ring.dimension()).map(coordinate).collect::<Written<Vec<_>>>()
        };
        let rows = (0..ring.dimension()).map(|i| coordinates(x * Term::basis(i, ring)));
        let rows = rows.collect::<Written<Vec<_>>>()?;
        let (solution, _) = solve_or_kernel(rows, coordinates(x.like(1))?, None);
        let solution: Vec<Term> = solution.iter().map(|c| Term::int(c.to_integer())).collect();
        let (rules, inverse) = (self.rules(), Term::build_in(Op::Vector, &solution, ring));
        let product = rules.normalize(&(x * &inverse).equals(x.like(1)))?;
        let fact = rules.exhibit(&x.unary(Op::Unit), &[inverse], &product)?;
        Ok(self.prove(&fact)?.text)
    }
}
