//! The kernel's rules of arithmetic as proof terms.

use super::ideals::is_notion;
use super::linear::Summand;
use super::obstacle::{UNCHECKED, Written};
use super::rings::ring_of;
use super::steps::{Known, literal_values};
use super::{Writer, call};
use crate::kernel::{Op, Rule, Step, Term, definition};

impl Writer<'_> {
    pub(super) fn arithmetic_step(
        &mut self,
        goal: &Term,
        step: &Step,
        premises: &[Known],
    ) -> Written {
        let terms = &step.terms[..];
        match &step.rule {
            Rule::Definition => self.definition(&terms[0], goal),
            Rule::Rewrite => self.rewrite(goal, premises),
            Rule::Normalize | Rule::Decide => {
                let truth = Term::truth(true);
                let known =
                    premises.first().map_or((&truth, "Logic.I"), |(claim, proof)| (claim, proof));
                self.convert(goal, known, step.rule == Rule::Decide)
            }
            Rule::LinearCombination => {
                let known = terms[1..]
                    .iter()
                    .zip(premises)
                    .map(|(c, (claim, proof))| (c, *claim, proof.clone()));
                self.combination(goal, &known.collect::<Vec<_>>())
            }
            Rule::Linear(multipliers) => {
                let summands = premises.iter().zip(multipliers).map(|((claim, proof), m)| {
                    Summand { claim, proof: proof.clone(), multiplier: m.clone() }
                });
                self.linear(goal, &summands.collect::<Vec<_>>())
            }
            Rule::Product => self.product(premises),
            Rule::Square if ring_of(&terms[0])?.is_int() => {
                Ok(call("Base.int_square", self.terms(terms)?))
            }
            Rule::Trichotomy | Rule::Square => {
                let lemma =
                    format!("Base.{} {}", step.rule.name(), self.ordered(ring_of(&terms[0])?)?);
                Ok(call(&lemma, self.terms(terms)?))
            }
            _ => Err(UNCHECKED),
        }
    }

    fn definition(&mut self, term: &Term, goal: &Term) -> Written {
        match term.view() {
            (Op::Apply, _) => return self.call_equations(term),
            _ if is_notion(term) => return self.ideal_definition(term),
            (Op::Power, _) => return self.power_equations(term),
            (op @ (Op::Sum | Op::Product), [first, last, function]) => {
                let last = literal_values(function, std::slice::from_ref(last)).remove(0);
                let literal = Term::build(op.clone(), &[first.clone(), last, function.clone()]);
                let lemma = format!("Base.range_equations {}", self.range_laws(term)?);
                let (proof, known) = (
                    call(&lemma, self.terms(literal.args())?),
                    definition(&literal).ok_or(UNCHECKED)?,
                );
                let proof = format!("({proof} : {})", self.bare(&known)?);
                return self.convert(goal, (&known, &proof), false);
            }
            _ => {}
        }
        let first = &term.args()[0];
        let (ring, arguments) = (ring_of(first)?, self.terms(term.args())?);
        Ok(match (term.op(), ring.modulus()) {
            (Op::Quot | Op::Rem, _) => call("Base.division", arguments),
            (Op::Gcd, _) => call("Base.greatest", arguments),
            (Op::Abs, _) if ring.is_int() => call("Base.int_abs", arguments),
            (Op::Abs, _) if first.as_num().is_some() => return Err(UNCHECKED),
            (Op::Abs, _) => call(&format!("Base.absolute {}", self.ring(ring)?), arguments),
            (Op::Div, _) => call("Logic.proj2", [&self.inverse(ring)?.1, &arguments[1]]),
            (Op::Eq, Some(n)) => call(&format!("Base.vanishes {n}"), self.terms(first.args())?),
            // The other predicates are defined in Coq as they are in the kernel.
            _ => self.unchanged(term)?,
        })
    }
}
