//! Ideals and the statements about them, with the names that `notions.v` defines.

use super::super::obstacle::{Obstacle, UNCHECKED, Written};
use super::super::terms::{APPLICATION, Form, MOST_UNARY_EXPONENT, POWER, PRODUCT, SUM, at_level};
use super::super::{Writer, list};
use super::ring_around;
use crate::kernel::{Int, Op, Ring, Term};

/// The key of the scope in which `+`, `*` and `^` act on ideals.
pub const IDEALS: &str = "ideal";

/// The kernel nests a longer sum, conjunction or disjunction in another way than the theory does.
const LONGEST_CHAIN: usize = 128;

impl Writer<'_> {
    /// A term whose operator is a notion of the theory, where `scope` is open.
    pub(in super::super) fn notion(&mut self, term: &Term, scope: &str) -> Written<Form> {
        let name = match term.view() {
            (Op::Add, [i, j]) => return self.infix([i, j], "+", SUM, scope),
            (Op::Mul, [i, j]) => return self.infix([i, j], "*", PRODUCT, scope),
            (Op::Pow(n), _) if *n > Int::from(MOST_UNARY_EXPONENT) => {
                return Err(Obstacle::TooLarge);
            }
            (Op::Pow(n), [i]) => {
                let base = at_level(self.element(i, scope)?, APPLICATION);
                return Ok((format!("{base} ^ {n}"), POWER));
            }
            (Op::Span, generators) => {
                let ring = self.ring_of_notion(term)?;
                let generators = generators.iter().map(|generator| self.operand(generator, scope));
                let generators = list(generators.collect::<Written<Vec<_>>>()?);
                return Ok((format!("span {ring} {generators}"), APPLICATION));
            }
            (Op::Member, [x, i]) => return self.applied("member", &[i.clone(), x.clone()], scope),
            (op @ (Op::Maximal | Op::ClassNumber), [zero]) => {
                let is_over_rationals =
                    zero.ring().is_some_and(|ring| *ring.ground() == Ring::rat());
                let name = match op {
                    Op::Maximal => "maximal",
                    _ if is_over_rationals => "field_class_number",
                    _ => "class_number",
                };
                return Ok((format!("{name} {}", self.ring_of_notion(zero)?), APPLICATION));
            }
            (Op::Power, _) => "ideal_pow",
            (Op::Subset, _) => "subset",
            (Op::Coprime, _) => "comaximal",
            (Op::Prime, _) => "prime_ideal",
            (Op::Principal, _) => "principal",
            (Op::Equivalent, _) => "equivalent",
            (Op::IdealNorm, _) => "ideal_norm",
            (Op::ClassOrder, _) => "class_order",
            _ => return Err(Obstacle::NumberFields),
        };
        self.applied(name, term.args(), scope)
    }

    /// The first of `terms` and the list of the others, for a lemma that joins them in a chain.
    pub(super) fn first_and_rest(&mut self, terms: &[Term]) -> Written {
        let (first, rest) = terms.split_first().ok_or(UNCHECKED)?;
        if terms.len() > LONGEST_CHAIN {
            return Err(Obstacle::TooLarge);
        }
        Ok(format!("{} {}", self.term(first)?, list(self.terms(rest)?)))
    }

    /// The `CommRing` of an element or an ideal.
    pub(super) fn ring_of_notion(&mut self, term: &Term) -> Written {
        self.commutative_ring(ring_around(term).ok_or(Obstacle::NumberFields)?)
    }
}
