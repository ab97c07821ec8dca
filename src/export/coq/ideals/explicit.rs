//! Ideals of a quadratic ring whose generators are numbers. Coq computes their Hermite forms, by the
//! functions of `hermite.v`.

use super::super::obstacle::{Obstacle, UNCHECKED, Written};
use super::super::terms::MOST_UNARY_EXPONENT;
use super::super::{Writer, call, list};
use super::{is_ideal, ring_around};
use crate::algebra::polynomials::IntPolynomial;
use crate::algebra::polynomials::cantor_zassenhaus::roots_modulo;
use crate::export::coq::decision::is_computable;
use crate::kernel::classical::Explicit;
use crate::kernel::{Fact, Int, Op, Ring, Term};
use crate::tactics::engine::traverse::polarity;

/// Coq's integers are lists of bits, and Euclid's algorithm on longer ones than this is too slow.
const MOST_NORM_BITS: u64 = 1_024;

/// Coq shows that a prime stays prime by trying each residue as a root.
const MOST_INERT_BITS: u64 = 20;

const NOT_COMPUTED: Obstacle =
    Obstacle::Untranslated("a generator or an exponent that Coq cannot compute");

pub fn ring_of_query(query: &Term) -> Written<&Ring> {
    query.args().first().and_then(ring_around).ok_or(UNCHECKED)
}

impl Writer<'_> {
    /// A term of the type `explicit ideal`.
    pub(super) fn explicit(&mut self, ideal: &Term) -> Written {
        let ring = ideal.sort().ideal().ok_or(UNCHECKED)?;
        if self.norm_of(ideal)?.bits() > MOST_NORM_BITS {
            return Err(Obstacle::TooLarge);
        }
        let (function, arguments) = match ideal.view() {
            (Op::Span, generators) if generators.iter().all(is_computable) => {
                let function = format!("@Theory.explicit_span {}", self.commutative_ring(ring)?);
                return Ok(call(&function, [list(self.terms(generators)?)]));
            }
            (Op::Add, [i, j]) => {
                let function = format!("@Theory.explicit_sum {} _ _", self.commutative_ring(ring)?);
                return Ok(call(&function, [self.explicit(i)?, self.explicit(j)?]));
            }
            (Op::Mul, [i, j]) => {
                ("explicit_product", format!("_ _ {} {}", self.explicit(i)?, self.explicit(j)?))
            }
            (Op::Pow(n), [i]) if *n <= Int::from(MOST_UNARY_EXPONENT) => {
                ("explicit_power", format!("_ {} {n}%nat", self.explicit(i)?))
            }
            _ => return Err(NOT_COMPUTED),
        };
        Ok(call(&self.for_quadratic(function, ring)?, [arguments]))
    }

    pub(super) fn norm_of(&self, ideal: &Term) -> Written<Int> {
        Ok(Explicit::around(ideal, &self.meter)?.ideal(ideal)?.index())
    }

    /// Proves `claim` by `lemma`, whose last premise holds by computation.
    pub(super) fn by_computation(&mut self, claim: &Term, lemma: &str) -> Written {
        self.lemma(claim, |_| Ok(format!("refine ({lemma} _); Theory.computed")))
    }

    /// Proves `claim`, or denies it, by a `decision` of what it affirms.
    pub(super) fn by_decision(&mut self, claim: &Term, decision: &str) -> Written {
        let lemma = if polarity(claim).1 { "Base.by_yes" } else { "Base.by_no" };
        self.by_computation(claim, &format!("{lemma} {decision}"))
    }

    /// A claim of the kernel's rule `hermite`, which has checked these `witnesses`.
    pub(in super::super) fn by_hermite_forms(
        &mut self,
        fact: &Fact,
        witnesses: &[Term],
    ) -> Written {
        let claim = fact.claim();
        let (query, truth) = polarity(claim);
        match (query.view(), witnesses) {
            ((Op::Eq, [norm, value]), _) if *norm.op() == Op::IdealNorm => {
                let ideal = &norm.args()[0];
                let lemma = self.for_quadratic("norm_is", ring_of_query(norm)?)?;
                let lemma = format!("{lemma} _ {} {}", self.explicit(ideal)?, self.term(value)?);
                self.by_computation(claim, &lemma)
            }
            ((Op::Principal, [ideal]), [generator]) => {
                let same = ideal.equals(generator.unary(Op::Span));
                let proof = self.by_lattices(&same)?;
                Ok(format!(
                    "(Logic.ex_intro _ {} {proof} : {})",
                    self.term(generator)?,
                    self.bare(claim)?
                ))
            }
            ((Op::Equivalent, _), _) => self.about_classes(fact),
            ((Op::Prime, [ideal]), [a, b]) => self.by_zero_divisors(ideal, [a, b]),
            ((Op::Prime, [ideal]), []) if !truth => {
                let one = Term::num(1, ring_of_query(query)?).member(ideal);
                let is_whole = self.by_lattices(&one)?;
                self.typed(&format!("fun step_h => Logic.proj1 step_h {is_whole}"), claim)
            }
            _ => self.by_lattices(claim),
        }
    }

    /// A claim about members, inclusions or equality, or its denial.
    fn by_lattices(&mut self, claim: &Term) -> Written {
        let query = polarity(claim).0;
        let ring = ring_of_query(query)?;
        let one = Term::num(1, ring).unary(Op::Span);
        let (function, arguments) = match query.view() {
            (Op::Member, [x, ideal]) if is_computable(x) => {
                ("dec_member", format!("_ {} {}", self.explicit(ideal)?, self.term(x)?))
            }
            (Op::Coprime, [i, j]) if is_ideal(i) => {
                ("dec_same", self.both_explicit(&(i + j), &one)?)
            }
            (Op::Eq, [i, j]) => ("dec_same", self.both_explicit(i, j)?),
            (Op::Subset, [i, j]) => ("dec_subset", self.both_explicit(i, j)?),
            (op, elements) if elements.iter().all(is_computable) => {
                let function = match op {
                    Op::Divides => "dec_multiple",
                    Op::Unit => "dec_unit",
                    Op::Coprime => "dec_coprime_elements",
                    _ => return Err(UNCHECKED),
                };
                (function, self.terms(elements)?.join(" "))
            }
            _ => return Err(NOT_COMPUTED),
        };
        let decision = call(&self.for_quadratic(function, ring)?, [arguments]);
        self.by_decision(claim, &decision)
    }

    pub(super) fn both_explicit(&mut self, i: &Term, j: &Term) -> Written {
        Ok(format!("_ _ {} {}", self.explicit(i)?, self.explicit(j)?))
    }

    /// `¬ prime(ideal)`, where it holds `a * b`, and neither `a` nor `b`.
    fn by_zero_divisors(&mut self, ideal: &Term, [a, b]: [&Term; 2]) -> Written {
        let mut arguments = self.terms(&[ideal.clone(), a.clone(), b.clone()])?;
        for claim in [(a * b).member(ideal), !a.member(ideal), !b.member(ideal)] {
            arguments.push(self.by_lattices(&claim)?);
        }
        Ok(call(&format!("@Theory.zero_divisors {}", self.ring_of_notion(ideal)?), arguments))
    }

    /// A claim of the kernel's rule `berlekamp` about an ideal, which holds the prime of `is_prime`.
    pub(in super::super) fn ideal_above(&mut self, claim: &Term, is_prime: &Fact) -> Written {
        let (query, truth) = polarity(claim);
        let (Op::Prime, [ideal]) = query.view() else { return Err(UNCHECKED) };
        let (ring, p) = (ring_of_query(query)?, &is_prime.claim().args()[0]);
        let prime = p.as_num().ok_or(UNCHECKED)?;
        if !truth {
            // The ideal is that of p, and the polynomial of w factors modulo p.
            let [t, n] = self.numbers_of_table(ring)?;
            let polynomial = IntPolynomial::new(vec![-n, -&t, Int::ONE]);
            let roots =
                roots_modulo(&polynomial, prime, &self.meter).or(Err(Obstacle::TooLarge))?;
            let root = roots.into_iter().next().ok_or(UNCHECKED)?;
            let [a, b] = [&t - &root, root].map(|r| Term::basis(1, ring) - Term::num(r, ring));
            return self.by_zero_divisors(ideal, [&a, &b]);
        }
        if self.norm_of(ideal)? != *prime && prime.bits() > MOST_INERT_BITS {
            return Err(Obstacle::TooLarge);
        }
        let (lemma, is_prime) =
            (self.for_quadratic("prime_above", ring)?, self.prove(is_prime)?.text);
        let lemma = format!("{lemma} _ {} {}", self.explicit(ideal)?, self.term(p)?);
        // The lemma is closed, so the proof that p is prime is its premise.
        let conditional = p.unary(Op::Prime).implies(claim);
        let script = format!("intro step_h; refine ({lemma} step_h _); Theory.computed");
        Ok(call(&self.lemma(&conditional, |_| Ok(script))?, [is_prime]))
    }
}
