//! The normal form of a ring element.

use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::polynomial::{Polynomial, product_cost};
use super::value::{Value, base_of};
use super::{Evaluator, NODE_COST, Normal, Outcome};
use crate::kernel::{Int, Limit, Op, Rat, Rejection, Ring, Term};

fn ring_of(term: &Term) -> Outcome<&Ring> {
    term.ring().ok_or_else(|| Rejection::shape("a ring element", term))
}

impl Evaluator<'_> {
    pub(super) fn value(&mut self, term: &Term) -> Outcome<Value> {
        let ring = ring_of(term)?;
        self.meter.spend(NODE_COST.saturating_mul(ring.dimension() as u64))?;
        if let Some(Some(known)) = self.shared.get(term) {
            self.meter.spend(5 * known.words())?;
            // Long monomials are not among those words.
            self.meter.room_for(0)?;
            return Ok(known.clone());
        }
        let value = self.compute(term, ring)?;
        if let Some(slot) = self.shared.get_mut(term) {
            *slot = Some(value.clone());
        }
        Ok(value)
    }

    fn compute(&mut self, term: &Term, ring: &Ring) -> Outcome<Value> {
        match term.view() {
            (Op::Num(n), _) => {
                self.meter.spend(5 * (n.bits() / 64))?;
                self.number(n.clone().into(), ring)
            }
            (Op::Add | Op::Sub, _) => self.long_sum(term, ring),
            (Op::Neg, [x]) => Ok(self.value(x)?.negated(ring)),
            (Op::Mul, [x, y]) => {
                let (x, y) = (self.value(x)?, self.value(y)?);
                self.multiply(&x, &y, ring)
            }
            (Op::Pow(exponent), [x]) => {
                self.meter.limits.check(Limit::Exponent, exponent.bits())?;
                let x = self.value(x)?;
                self.power(&x, exponent, ring)
            }
            (Op::Power, [x, exponent]) => self.term_power(term, x, exponent, ring),
            (Op::Sum | Op::Product, [a, b, function]) => {
                self.over_range(term, [a, b], function, ring)
            }
            (Op::Apply, [function, arguments @ ..]) => self.call(term, function, arguments),
            (Op::Div, [x, y]) => {
                let (x, inverse) = (self.value(x)?, self.inverse(y, ring)?);
                self.multiply(&x, &inverse, ring)
            }
            (Op::Cast, [x]) => {
                let value = self.value(x)?;
                self.cast(value, ring_of(x)?, ring)
            }
            (Op::Basis(index), _) => self.basis(*index, ring),
            (Op::Vector, coordinates) => {
                coordinates.iter().map(|c| self.value(c)).collect::<Outcome<_>>().map(Value::vector)
            }
            (Op::Scale, [scalar, x]) => {
                let (scalar, x) = (self.value(scalar)?, self.value(x)?);
                self.scale(&scalar, x.coordinates(), base_of(ring))
            }
            (Op::Embed, [x, images @ ..]) => {
                let mut parts = Vec::new();
                for (coordinate, image) in self.value(x)?.coordinates().iter().zip(images) {
                    let scalar = self.cast(coordinate.clone(), base_of(ring_of(x)?), ring)?;
                    let image = self.value(image)?;
                    parts.push(self.multiply(&scalar, &image, ring)?);
                }
                self.sum(parts, ring)
            }
            (
                Op::Coord(_)
                | Op::Norm
                | Op::Trace
                | Op::Conj
                | Op::Det
                | Op::MatrixTrace
                | Op::Transpose,
                [x],
            ) => {
                let value = self.value(x)?;
                self.of_coordinates(term.op(), value, ring_of(x)?)
            }
            (Op::Disc, [x]) if ring_of(x)?.is_order() => self.discriminant(ring_of(x)?),
            _ => {
                let args = self.arguments(term)?;
                match self.of_numbers(term.op(), &args)? {
                    Some(number) => self.number(number, ring),
                    None => Ok(self.atom_value(term, args)),
                }
            }
        }
    }

    /// Computed if the exponent is a number, and otherwise an atom.
    fn term_power(
        &mut self,
        term: &Term,
        x: &Term,
        exponent: &Term,
        ring: &Ring,
    ) -> Outcome<Value> {
        let exponent = self.value(exponent)?;
        let number = exponent.as_constant().map(|number| number.to_integer());
        let Some(n) = number.filter(|n| !n.is_negative() || ring.is_commutative_ring()) else {
            let args = vec![self.normal(x)?, Normal::Element(exponent)];
            return Ok(self.atom_value(term, args));
        };
        self.meter.limits.check(Limit::Exponent, n.bits())?;
        // A positive power of `x` has an inverse exactly if `x` has one.
        let factor = if n.is_negative() { self.inverse(x, ring)? } else { self.value(x)? };
        self.power(&factor, &n.abs(), ring)
    }

    /// Adds a tree of sums and differences in batches, not two at a time.
    fn long_sum(&mut self, term: &Term, ring: &Ring) -> Outcome<Value> {
        let (mut parts, mut held, mut tidy_at) = (Vec::new(), 0, 1 << 16);
        let mut pending = vec![(term, false)];
        while let Some((part, negative)) = pending.pop() {
            match part.view() {
                (op @ (Op::Add | Op::Sub), [a, b])
                    if std::ptr::eq(part, term) || !self.shared.contains_key(part) =>
                {
                    pending.extend([(b, negative != (*op == Op::Sub)), (a, negative)]);
                }
                _ => {
                    let value = self.value(part)?;
                    held += value.words();
                    parts.push(if negative { value.negated(ring) } else { value });
                }
            }
            if held > tidy_at {
                let so_far = self.sum(parts, ring)?;
                held = so_far.words();
                (parts, tidy_at) = (vec![so_far], tidy_at.max(2 * held));
            }
        }
        self.sum(parts, ring)
    }

    fn of_coordinates(&mut self, op: &Op, x: Value, ring: &Ring) -> Outcome<Value> {
        let (coordinates, base) = (x.coordinates(), base_of(ring));
        match op {
            Op::Coord(index) => Ok(coordinates[*index].clone()),
            Op::Det => self.determinant(coordinates, base),
            Op::MatrixTrace => self.diagonal_sum(coordinates, base),
            Op::Transpose => {
                let n = coordinates.len().isqrt();
                Ok(Value::vector(
                    (0..n * n).map(|at| coordinates[at % n * n + at / n].clone()).collect(),
                ))
            }
            _ => {
                let matrix = self.matrix_of(&x, ring)?;
                if *op == Op::Norm {
                    return self.determinant(&matrix, base);
                }
                let trace = self.diagonal_sum(&matrix, base)?;
                if *op == Op::Trace {
                    return Ok(trace);
                }
                let trace = self.cast(trace, base, ring)?;
                self.sum(vec![trace, x.negated(ring)], ring)
            }
        }
    }

    /// The operators that are computed only when their arguments are numbers.
    fn of_numbers(&mut self, op: &Op, args: &[Normal]) -> Outcome<Option<Rat>> {
        let Some(numbers) = self.numbers(args)? else { return Ok(None) };
        Ok(match (op, &numbers[..]) {
            (Op::Abs, [a]) => Some(a.abs()),
            (Op::Quot, [a, b]) => Some(a.numer().quotient(b.numer()).into()),
            (Op::Rem, [a, b]) => Some(a.numer().modulo(b.numer()).into()),
            (Op::Gcd, [a, b]) => Some(a.numer().gcd(b.numer()).into()),
            _ => None,
        })
    }

    /// The arguments, if all are numbers. Pays for a gcd or a division of them.
    pub(super) fn numbers(&mut self, args: &[Normal]) -> Outcome<Option<Vec<Rat>>> {
        let number = |arg: &Normal| {
            if let Normal::Element(value) = arg { value.as_constant() } else { None }
        };
        let numbers: Option<Vec<Rat>> = args.iter().map(number).collect();
        let bits = numbers
            .iter()
            .flatten()
            .map(|n| n.numer().bits().max(n.denom().bits()))
            .max()
            .unwrap_or(0);
        self.meter.spend(10 * product_cost(bits, bits))?;
        Ok(numbers)
    }

    /// Computed for a number, unless the ring is an arbitrary one, and otherwise an atom.
    fn inverse(&mut self, term: &Term, ring: &Ring) -> Outcome<Value> {
        let value = self.value(term)?;
        let mut first = &value;
        while let [coordinate, ..] = first.coordinates() {
            first = coordinate;
        }
        if let Some(number) = first.as_constant()
            && self.number(number.clone(), ring)? == value
        {
            match ring.modulus() {
                _ if number.is_zero() => return Ok(value),
                Some(n) => {
                    return self
                        .number(number.numer().inverse_mod(n).unwrap_or(Int::ZERO).into(), ring);
                }
                None if ring.has_fractions() => return self.number(number.recip(), ring),
                // A ring with a basis over ℤ has no inverse for an integer other than ±1.
                None if ring.ground().is_int() => {
                    return Ok(if number.abs().is_one() { value } else { Value::zero(ring) });
                }
                None => {}
            }
        }
        let args = vec![Normal::Element(self.number(Rat::one(), ring)?), Normal::Element(value)];
        Ok(self.atom_value(&term.like(1).binary(Op::Div, term), args))
    }

    pub(super) fn atom_value(&mut self, term: &Term, args: Vec<Normal>) -> Value {
        let atom = self.atom(term, args);
        if let Some(known) = self.atom_values.get(&atom) {
            return known.clone();
        }
        let value = self.unknown(term);
        self.atom_values.entry(atom).or_insert(value).clone()
    }

    /// A new variable for each coordinate of `term`.
    fn unknown(&mut self, term: &Term) -> Value {
        match term.ring().and_then(Ring::table) {
            Some(table) => {
                Value::vector((0..table.rank).map(|i| self.unknown(&term.coord(i))).collect())
            }
            None if term.ring().and_then(Ring::modulus).is_some_and(Int::is_one) => {
                Value::Scalar(Polynomial::zero())
            }
            None => {
                self.variables.push(term.clone());
                Value::Scalar(Polynomial::variable(self.variables.len() as u32 - 1))
            }
        }
    }

    /// One spelling for all terms with this normal form, whichever evaluator is asked.
    pub fn canonical(&mut self, term: &Term) -> Outcome<Term> {
        let value = self.value(term)?;
        self.without_opened(self.spell(&value, ring_of(term)?)?)
    }

    fn spell(&self, value: &Value, ring: &Ring) -> Outcome<Term> {
        let polynomial = match value {
            _ if value.is_zero() => return Ok(Term::num(0, ring)),
            Value::Vector(all, _) => {
                let coordinates: Vec<Term> =
                    all.iter().map(|c| self.spell(c, base_of(ring))).collect::<Outcome<_>>()?;
                return Ok(Term::build_in(Op::Vector, &coordinates, ring));
            }
            Value::Scalar(polynomial) => polynomial,
        };
        let in_order = |op, mut terms: Vec<Term>| {
            terms.sort_by_key(|term| (term.as_num().is_none(), term.fingerprint()));
            Term::chain(op, &terms, Term::num(1, ring))
        };
        let spell_term = |(monomial, c): &(super::polynomial::Monomial, Int)| {
            // A term takes many times the memory of its monomial.
            self.meter.room_for(0)?;
            let power = |&(variable, exponent): &(u32, u32)| {
                let variable = self.variables[variable as usize].cast(ring);
                if exponent == 1 { variable } else { variable.pow(exponent) }
            };
            let c = Rat::new(c.clone(), polynomial.denominator.clone());
            let coefficient = (!c.is_one()).then(|| Term::fraction(&c, ring));
            Ok(in_order(
                Op::Mul,
                coefficient.into_iter().chain(monomial.iter().map(power)).collect(),
            ))
        };
        Ok(in_order(Op::Add, polynomial.terms.iter().map(spell_term).collect::<Outcome<_>>()?))
    }
}
