//! The kernel's rules of arithmetic as proof terms.

use super::linear::Summand;
use super::obstacle::{Obstacle, UNCHECKED, Written};
use super::rings::ring_of;
use super::steps::{Known, literal_values};
use super::{Writer, call};
use crate::algebra::integers::factor_until;
use crate::algebra::rational::solve_or_kernel;
use crate::kernel::classical::ClassicalRule;
use crate::kernel::{Int, Op, Ring, Rule, Step, Term, definition};

/// Coq tries every divisor up to the square root of a number with this many bits.
const TRIAL_BITS: u64 = 38;
/// Coq tries every pair of elements of a finite field with this many.
const MOST_ELEMENTS: usize = 256;
const FACTORING_WORK: u64 = 200_000_000;

fn elements(ring: &Ring) -> Option<usize> {
    ring.modulus()?.to_usize()?.checked_pow(ring.dimension().try_into().ok()?)
}

impl Writer<'_> {
    /// Coq has none of these criteria, but it can try small cases and check a factor.
    pub(super) fn classical(&mut self, rule: &ClassicalRule, claim: &Term) -> Written {
        if self.rules().normalize(claim).is_ok() {
            return self.convert(claim, (&Term::truth(true), "Logic.I"), false);
        }
        let trusted = Rule::Classical(rule.clone().into()).trusts();
        let names: Vec<&str> = trusted.iter().map(|theorem| theorem.name).collect();
        let lacking = Obstacle::Classical(names.join(", "));
        let (op, [about]) = claim.negated().unwrap_or(claim).view() else { return Err(lacking) };
        match (op, about.ring().and_then(elements)) {
            (Op::Field, Some(..=MOST_ELEMENTS)) => self.compute(claim, true),
            (Op::Unit, _) if claim.negated().is_none() && ring_of(about)?.is_order() => {
                self.unit_by_inverse(about)
            }
            _ => self.about_factors(claim).unwrap_or(Err(lacking)),
        }
    }

    /// That a numeral is prime or squarefree, by trial division, or that it is composite, by a
    /// factor. `None` for any other claim. The library's tests are no way out for a larger numeral:
    /// Coq is too slow at their powers.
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
            (Op::Prime | Op::Squarefree, _) if claim.negated().is_none() => {
                Some(Err(Obstacle::TooLarge))
            }
            _ => None,
        }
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
            (Op::Power, _) => return self.power_equations(term),
            (Op::Apply, _) => return self.call_equations(term),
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
