//! The normal form of a proposition: `True`, `False`, or an atom.

use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::Normal::Truth;
use super::{Evaluator, NODE_COST, Normal, Outcome};
use crate::kernel::{Int, Op, Rat, Ring, RingKind, Term};

/// Numbers below `2^TRIAL_BITS` are tested for primes and square factors by trial division.
const TRIAL_BITS: u64 = 32;

impl Evaluator<'_> {
    pub(super) fn proposition(&mut self, term: &Term) -> Outcome<Normal> {
        self.meter.spend(NODE_COST)?;
        if let Some(equation) = as_remainder(term) {
            return self.proposition(&equation);
        }
        let args = match (term.op(), term.parts()) {
            (Op::Natural, [n]) => return self.proposition(&Term::int(0).at_most(n)),
            (Op::True, _) => return Ok(Truth(true)),
            (Op::False, _) => return Ok(Truth(false)),
            (Op::And | Op::Or | Op::Implies | Op::Iff, [p, q]) => {
                return self.connective(term, p, q);
            }
            (Op::Forall(_) | Op::Exists(_), [variable, body]) => {
                if let Some(truth) = self.each_case(term)? {
                    return Ok(Truth(truth));
                }
                match self.proposition(body)? {
                    Truth(truth) => return Ok(Truth(truth)),
                    body => vec![self.normal(variable)?, body],
                }
            }
            (Op::Eq | Op::Le | Op::Lt, [a, b]) if a.ring().is_some() => {
                return self.comparison(term, a, b);
            }
            _ => self.arguments(term)?,
        };
        let over = term.args().first().and_then(Term::ring).map(Ring::kind);
        let truth = match (term.op(), &args[..], over) {
            (Op::Eq | Op::Subset, [a, b], _) if a == b => Some(true),
            (Op::Field, _, Some(RingKind::Rat | RingKind::Real)) => Some(true),
            (op, _, Some(RingKind::Int)) | (op @ Op::IsSquare, _, Some(RingKind::Rat)) => {
                match self.numbers(&args)? {
                    Some(numbers) => self.test_numbers(op, &numbers)?,
                    None => None,
                }
            }
            _ => None,
        };
        Ok(truth.map_or_else(|| Normal::Atom(self.atom(term, args)), Truth))
    }

    fn connective(&mut self, term: &Term, p: &Term, q: &Term) -> Outcome<Normal> {
        let p = self.proposition(p)?;
        match (term.op(), &p) {
            (Op::And, Truth(false)) => return Ok(Truth(false)),
            (Op::Or, Truth(true)) | (Op::Implies, Truth(false)) => return Ok(Truth(true)),
            _ => {}
        }
        Ok(match (term.op(), p, self.proposition(q)?) {
            (Op::And | Op::Implies | Op::Iff, Truth(true), q) | (Op::Or, Truth(false), q) => q,
            (Op::And | Op::Iff, p, Truth(true)) | (Op::Or, p, Truth(false)) => p,
            (Op::And, _, Truth(false)) => Truth(false),
            (Op::Or | Op::Implies, _, Truth(true)) => Truth(true),
            (Op::Implies | Op::Iff, p, q) if p == q => Truth(true),
            (_, p, q) => Normal::Atom(self.atom(term, vec![p, q])),
        })
    }

    fn comparison(&mut self, term: &Term, a: &Term, b: &Term) -> Outcome<Normal> {
        let (ring, x, y) =
            (a.ring().cloned().unwrap_or_else(Ring::int), self.value(a)?, self.value(b)?);
        if x == y {
            return Ok(Truth(*term.op() != Op::Lt));
        }
        let mut gap = self.sum(vec![y, x.negated(&ring)], &ring)?;
        if *term.op() == Op::Eq {
            // In an arbitrary ring any number may be zero.
            let has_nonzero_number = gap.any(&|p| p.as_constant().is_some_and(|c| !c.is_zero()));
            if has_nonzero_number && !matches!(ring.ground().kind(), RingKind::Arbitrary(_)) {
                return Ok(Truth(false));
            }
            gap = gap.up_to_sign(&ring);
        } else if let Some(number) = gap.as_constant() {
            return Ok(Truth(number.is_positive()));
        }
        Ok(Normal::Atom(self.atom(term, vec![Normal::Element(gap)])))
    }

    fn test_numbers(&mut self, op: &Op, numbers: &[Rat]) -> Outcome<Option<bool>> {
        let is_square = |n: &Int| !n.is_negative() && n.root(2).pow(2) == *n;
        let integers: Vec<&Int> = numbers.iter().map(Rat::numer).collect();
        Ok(Some(match (op, &integers[..]) {
            (Op::IsSquare, [n]) => is_square(n) && is_square(numbers[0].denom()),
            (Op::Unit, [n]) => n.abs().is_one(),
            (Op::Coprime, [a, b]) => a.gcd(b).is_one(),
            (Op::Prime, [n]) if **n < Int::from(2) => false,
            (Op::Prime | Op::Squarefree, [n]) if n.bits() <= TRIAL_BITS => {
                let n = n.to_i64().unwrap_or_default().abs();
                self.meter.spend(5 * n.isqrt() as u64)?;
                n != 0 && (2..=n.isqrt()).all(|k| n % if *op == Op::Prime { k } else { k * k } != 0)
            }
            _ => return Ok(None),
        }))
    }

    /// Decides a quantifier over a finite ring, or one of the form `∀ x : ℤ, a ≤ x → x ≤ b → P`
    /// with numbers for `a` and `b`, if each case has a truth value.
    fn each_case(&mut self, term: &Term) -> Outcome<Option<bool>> {
        let (variable, body) = (&term.parts()[0], &term.parts()[1]);
        let universal = matches!(term.op(), Op::Forall(_));
        let Some(ring) = variable.ring().filter(|_| self.by_cases) else { return Ok(None) };
        let (mut number, last) = match ring.modulus() {
            Some(n) if n.bits().saturating_mul(ring.dimension() as u64) <= 128 => {
                (Int::ZERO, n.pow(ring.dimension() as u32) - 1)
            }
            None if universal && ring.is_int() => match self.range(variable, body)? {
                Some(range) => range,
                None => return Ok(None),
            },
            _ => return Ok(None),
        };
        let mut undecided = false;
        while number <= last {
            self.meter.spend(NODE_COST * body.size())?;
            match self.proposition(&term.instantiate(&[numbered(&mut number.clone(), ring)])?)? {
                Truth(truth) if truth != universal => return Ok(Some(truth)),
                Truth(_) => {}
                _ => undecided = true,
            }
            number += Int::ONE;
        }
        Ok((!undecided).then_some(universal))
    }

    fn range(&mut self, variable: &Term, body: &Term) -> Outcome<Option<(Int, Int)>> {
        let bounds = || {
            let (lower, rest) = body.sides(Op::Implies)?;
            let ((first, x), (y, last)) =
                (lower.sides(Op::Le)?, rest.sides(Op::Implies)?.0.sides(Op::Le)?);
            (x == variable && y == variable).then_some((first, last))
        };
        let Some((first, last)) = bounds() else { return Ok(None) };
        Ok(self
            .constant(first)?
            .zip(self.constant(last)?)
            .map(|(a, b)| (a.to_integer(), b.to_integer())))
    }
}

/// Divisibility, parity and congruence of integers, as an equation about a remainder.
pub fn as_remainder(term: &Term) -> Option<Term> {
    let (dividend, modulus, remainder) = match term.view() {
        (Op::Divides, [n, a]) if n.ring()?.is_int() => (a.clone(), n.clone(), 0),
        (Op::Congruent, [a, b, n]) => (a - b, n.clone(), 0),
        (Op::Even, [a]) => (a.clone(), Term::int(2), 0),
        (Op::Odd, [a]) => (a.clone(), Term::int(2), 1),
        _ => return None,
    };
    Some(dividend.binary(Op::Rem, modulus).equals(Term::int(remainder)))
}

/// The element whose coordinates are the digits of `number`, which it uses up; in ℤ, the number.
fn numbered(number: &mut Int, ring: &Ring) -> Term {
    match (ring.table(), ring.modulus()) {
        (Some(table), _) => {
            let coordinates: Vec<Term> =
                (0..table.rank).map(|_| numbered(number, &table.base)).collect();
            Term::build_in(Op::Vector, &coordinates, ring)
        }
        (None, Some(modulus)) => {
            let digit = number.modulo(modulus);
            *number /= modulus;
            Term::num(digit, ring)
        }
        (None, None) => Term::num(number.clone(), ring),
    }
}
