//! What arithmetic cannot see into: variables, `f(x)`, `a % b`, `1 / x`.

use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::{Form, Horner, Normalized, Normalizer, ring_of};
use crate::kernel::{Op, Rat, Ring, Term};

impl Normalizer<'_> {
    /// Evaluates the operator of `term` if its arguments are numbers, and else makes it an atom.
    pub(super) fn opaque(&mut self, term: &Term, ring: &Ring) -> Normalized<Form> {
        if term.args().is_empty() {
            return self.unknown(term, ring);
        }
        let numbers: Option<Vec<Rat>> = match term.op() {
            Op::Abs | Op::Quot | Op::Rem | Op::Gcd => {
                term.args().iter().map(|arg| self.constant(arg)).collect::<Normalized<_>>()?
            }
            _ => None,
        };
        let words = numbers.iter().flatten().map(|n| n.numer().bits() / 64).max().unwrap_or(0);
        self.meter.spend(words * words)?;
        let number = match (term.op(), numbers.as_deref()) {
            (Op::Abs, Some([a])) => a.abs(),
            (Op::Quot, Some([a, b])) => a.numer().quotient(b.numer()).into(),
            (Op::Rem, Some([a, b])) => a.numer().modulo(b.numer()).into(),
            (Op::Gcd, Some([a, b])) => a.numer().gcd(b.numer()).into(),
            (Op::Rem, None) => return self.remainder(&term.args()[0], &term.args()[1]),
            _ => {
                let atom = self.with_normal_arguments(term)?;
                return self.unknown(&atom, ring);
            }
        };
        self.number(number, ring)
    }

    /// A remainder by a number depends only on the coefficients modulo that number.
    fn remainder(&mut self, dividend: &Term, divisor: &Term) -> Normalized<Form> {
        let (mut dividend, modulus, ring) =
            (self.evaluate(dividend)?, self.constant(divisor)?, Ring::int());
        dividend.0[0].tidy(modulus.as_ref().map(Rat::numer));
        if modulus.is_some() && dividend.constants().is_some() {
            return Ok(dividend);
        }
        let atom = self.spell(&dividend, &ring).binary(Op::Rem, self.normal(divisor)?);
        self.unknown(&atom, &ring)
    }

    /// `term` with every element directly under it, or under its connectives, in normal form.
    pub fn with_normal_arguments(&mut self, term: &Term) -> Normalized<Term> {
        if matches!(term.op(), Op::Lambda(_)) {
            return self.normal_function(term);
        }
        if term.args().is_empty() || matches!(term.op(), Op::Recursion(_)) {
            return Ok(term.clone());
        }
        let mut args = Vec::new();
        for arg in term.args() {
            args.push(if arg.ring().is_some() {
                self.normal(arg)?
            } else {
                self.with_normal_arguments(arg)?
            });
        }
        Ok(Term::new(term.op().clone(), &args, Some(term.sort())).unwrap_or_else(|_| term.clone()))
    }

    pub(super) fn inverse(&mut self, term: &Term, ring: &Ring) -> Normalized<Form> {
        let form = self.evaluate(term)?;
        if let Some(number) = form.0[0].as_constant()
            && self.number(number.clone(), ring)? == form
        {
            if number.is_zero() {
                return Ok(form);
            } else if ring.has_fractions() {
                return self.number(number.recip(), ring);
            } else if let Some(modulus) = ring.modulus() {
                return self
                    .number(number.numer().inverse_mod(modulus).unwrap_or_default().into(), ring);
            } else if ring.ground().is_int() {
                return Ok(if number.abs().is_one() { form } else { Form::zero(ring) });
            }
        }
        self.unknown(&term.like(1).binary(Op::Div, self.spell(&form, ring)), ring)
    }

    fn unknown(&mut self, term: &Term, ring: &Ring) -> Normalized<Form> {
        if let Some(table) =
            ring.table().filter(|_| !(self.keeps_unknowns && ring.is_commutative_ring()))
        {
            let mut coordinates = Vec::new();
            for i in 0..table.rank {
                coordinates.extend(self.unknown(&term.coord(i), &table.base)?.0);
            }
            return Ok(Form(coordinates));
        }
        let variable = Horner::variable(self.atoms.insert_full(term.clone()).0);
        self.cast(Form(vec![variable]), &Ring::int(), ring)
    }

    /// Whether the coordinates of `form` are unknown, since it holds a whole unknown of `ring`.
    pub(super) fn has_whole_unknown(&self, form: &Form, ring: &Ring) -> bool {
        let is_whole = |atom: usize| ring_of(&self.atoms[atom]) == *ring;
        self.keeps_unknowns && form.0.iter().any(|coordinate| coordinate.mentions(&is_whole))
    }
}
