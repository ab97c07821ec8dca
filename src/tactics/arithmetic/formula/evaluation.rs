//! The value of a formula at given numbers. What would take long is refused before it is begun.

use std::rc::Rc;

use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::{Formula, Recursion, connect};
use crate::algebra::inequalities::plus_product;
use crate::algebra::integers::{is_probable_prime, is_square};
use crate::kernel::{Int, Meter, Op, Rat};

/// Larger values are not computed, and count as unknown.
const MOST_POWER_BITS: u64 = 1 << 14;
const MOST_BITS: u64 = 1 << 16;
/// A larger number is not tested for being prime.
const MOST_PRIME_BITS: u64 = 512;
/// Whether a number is squarefree is found by trial division below this, and is unknown above.
const SQUAREFREE_LIMIT: u64 = 1 << 24;
/// No recursion is called from inside more operators and calls than this.
const MOST_DEPTH: usize = 1_000;
/// The work for keeping one value of a recursion.
const KEEPING_COST: u64 = 300;
/// Euclid's algorithm, which keeps a fraction in lowest terms, takes as long as this many products.
const PRODUCTS_PER_GCD: u64 = 50;
/// The test for primes takes as long as this many products for each bit.
const PRODUCTS_PER_BIT: u64 = 16;

pub struct Evaluation<'a> {
    /// Those of the first few unknowns.
    values: &'a [Rat],
    meter: &'a Meter,
    locals: Vec<Rat>,
    /// The recursion that is being computed, and its last argument.
    open_call: Option<(Rc<Recursion>, Int)>,
    depth: usize,
    /// Whether something is unknown because it would have been too much work.
    pub was_cut_short: bool,
}

fn is_squarefree(n: &Int) -> Option<bool> {
    let n = n.to_i64().filter(|n| n.unsigned_abs() < SQUAREFREE_LIMIT)?;
    Some(n != 0 && (2..=n.abs().isqrt()).all(|k| n % (k * k) != 0))
}

fn bits(number: &Rat) -> u64 {
    number.numer().bits().max(number.denom().bits())
}

/// The work for multiplying numbers of this size, beyond that for machine words.
fn product_cost(bits: u64) -> u64 {
    (bits / u64::from(u64::BITS)).pow(2)
}

/// `None` if it is too large.
fn power(base: &Rat, exponent: &Int, modulus: Option<&Int>) -> Option<Rat> {
    if let Some(m) = modulus {
        return Some(base.numer().pow_mod(exponent, m).into());
    }
    // The powers of 0, 1 and -1 have the period 2.
    let is_periodic = bits(base) <= 1 && exponent.is_positive();
    let exponent =
        if is_periodic { 1 + usize::from(exponent.is_even()) } else { exponent.to_usize()? };
    let raise = |n: &Int| n.pow(exponent as u32);
    ((exponent as u64).saturating_mul(bits(base)) <= MOST_POWER_BITS)
        .then(|| Rat::new_raw(raise(base.numer()), raise(base.denom())))
}

/// The inverse in ℚ or modulo a number, or 0 if there is none.
fn inverse(number: &Rat, modulus: Option<&Int>) -> Rat {
    match modulus {
        Some(m) => number.numer().inverse_mod(m).unwrap_or_default().into(),
        None if number.is_zero() => Rat::zero(),
        None => number.recip(),
    }
}

impl<'a> Evaluation<'a> {
    pub fn at(values: &'a [Rat], meter: &'a Meter) -> Evaluation<'a> {
        Evaluation {
            values,
            meter,
            locals: Vec::new(),
            open_call: None,
            depth: 0,
            was_cut_short: false,
        }
    }

    fn cut_short<T>(&mut self) -> Option<T> {
        self.was_cut_short = true;
        None
    }

    fn pay(&mut self, units: u64) -> Option<()> {
        if units == 0 || self.meter.spend(units).is_ok() { Some(()) } else { self.cut_short() }
    }

    /// The value of an element. `None` if it is too large, or depends on an opaque part or on an
    /// unknown that has no value.
    pub fn number(&mut self, formula: &Formula) -> Option<Rat> {
        self.depth += 1;
        let number = match formula {
            Formula::Unknown(at) => self.values.get(*at).cloned(),
            Formula::Local(at) => self.locals.get(*at).cloned(),
            Formula::Number(number) => Some(number.clone()),
            Formula::Apply(op @ (Op::Sum | Op::Product), args, modulus) => {
                self.over_range(op, args, modulus.as_ref())
            }
            Formula::Apply(op, args, modulus) => self.apply(op, args, modulus.as_ref()),
            Formula::IntegerPower(args) => self.integer_power(args, None),
            Formula::Call(recursion, args) => self.call(recursion.as_ref(), args),
            Formula::Opaque => None,
        };
        self.depth -= 1;
        number
    }

    fn apply(&mut self, op: &Op, args: &[Formula], modulus: Option<&Int>) -> Option<Rat> {
        if let (Op::Rem, [Formula::IntegerPower(power), Formula::Number(m)]) = (op, args)
            && m.is_positive()
        {
            return self.integer_power(power, Some(m.numer()));
        }
        let a = self.number(args.first()?)?;
        let b = args.get(1).map_or(Some(Rat::zero()), |arg| self.number(arg))?;
        self.operate(op, a, b, modulus)
    }

    /// A power in ℤ, or its remainder by `modulus`.
    fn integer_power(&mut self, args: &[Formula], modulus: Option<&Int>) -> Option<Rat> {
        let [base, exponent] = args else { return None };
        let (base, exponent) = (self.number(base)?, self.number(exponent)?);
        if exponent.is_negative() && !base.abs().is_one() {
            return Some(Rat::zero());
        }
        let base = modulus.map_or(base.to_integer(), |m| base.numer().modulo(m));
        self.operate(&Op::Power, base.into(), exponent.abs(), modulus)
    }

    fn operate(&mut self, op: &Op, a: Rat, b: Rat, modulus: Option<&Int>) -> Option<Rat> {
        let value = match op {
            Op::Add => plus_product(&a, &Rat::one(), &b),
            Op::Sub => plus_product(&a, &-Rat::one(), &b),
            Op::Mul => plus_product(&Rat::zero(), &a, &b),
            Op::Neg => -a,
            Op::Pow(n) => power(&a, n, modulus)?,
            Op::Power => {
                let base = if b.is_negative() { inverse(&a, modulus) } else { a };
                self.pay(modulus.map_or(0, |m| bits(&b) * (1 + product_cost(m.bits()))))?;
                power(&base, &b.numer().abs(), modulus).or_else(|| self.cut_short())?
            }
            Op::Div => a * inverse(&b, modulus),
            Op::Quot => a.numer().quotient(b.numer()).into(),
            Op::Rem => a.numer().modulo(b.numer()).into(),
            Op::Gcd => {
                self.pay(PRODUCTS_PER_GCD * product_cost(bits(&a).min(bits(&b))))?;
                a.numer().gcd(b.numer()).into()
            }
            Op::Abs => a.abs(),
            // A cast.
            _ => a,
        };
        let reduced: Rat = match modulus {
            Some(m) => value.numer().modulo(m).into(),
            None => value,
        };
        let products = if reduced.is_integer() { 1 } else { PRODUCTS_PER_GCD };
        self.pay(products * product_cost(bits(&reduced)))?;
        (bits(&reduced) <= MOST_BITS).then_some(reduced)
    }

    /// A sum or a product.
    fn over_range(&mut self, op: &Op, args: &[Formula], modulus: Option<&Int>) -> Option<Rat> {
        let [first, last, general] = args else { return None };
        let (first, last) = (self.number(first)?.to_integer(), self.number(last)?.to_integer());
        let count = (last - &first + 1).max(Int::ZERO).to_usize().unwrap_or(usize::MAX);
        self.pay((count as u64).saturating_mul(general.cost() + super::OPERATOR_COST))?;
        let (join, empty) = if *op == Op::Sum { (Op::Add, Int::ZERO) } else { (Op::Mul, Int::ONE) };
        let mut total: Rat = modulus.map_or(empty.clone(), |m| empty.modulo(m)).into();
        for offset in 0..count {
            self.locals.push((&first + Int::from(offset)).into());
            let next = self.number(general);
            self.locals.pop();
            total = self.operate(&join, total, next?, modulus).or_else(|| self.cut_short())?;
        }
        Some(total)
    }

    /// A recursion has no value at a negative number, and may call itself only at a smaller one.
    fn call(&mut self, recursion: Option<&Rc<Recursion>>, args: &[Formula]) -> Option<Rat> {
        let args: Vec<Rat> = args.iter().map(|arg| self.number(arg)).collect::<Option<_>>()?;
        let (n, fixed) = args.split_last()?;
        let n = Some(n.to_integer()).filter(|n| !n.is_negative())?;
        let recursion = match recursion {
            Some(recursion) => recursion.clone(),
            None => self.open_call.clone().filter(|(_, bound)| n < *bound)?.0,
        };
        if let Some(known) = recursion.known.borrow().get(&args) {
            return Some(known.clone());
        }
        if self.depth > MOST_DEPTH {
            return self.cut_short();
        }
        let last = recursion.cases.len().checked_sub(1)?;
        let at = n.to_usize().map_or(last, |n| n.min(last));
        self.pay(KEEPING_COST + recursion.cases[at].cost())?;
        let counted = (at == last).then(|| (&n - Int::from(last)).into());
        let outer_locals =
            std::mem::replace(&mut self.locals, fixed.iter().cloned().chain(counted).collect());
        let outer_call = self.open_call.replace((recursion.clone(), n));
        let value = self.number(&recursion.cases[at]);
        (self.locals, self.open_call) = (outer_locals, outer_call);
        // No part of a case is opaque, so a value that is missing is too large.
        let value = value.or_else(|| self.cut_short())?;
        self.pay(bits(&value))?;
        recursion.known.borrow_mut().insert(args, value.clone());
        Some(value)
    }

    /// `None` if it depends on a number that is not known.
    pub fn truth(&mut self, formula: &Formula) -> Option<bool> {
        let Formula::Apply(op, args, _) = formula else { return None };
        match (op, &args[..]) {
            (Op::True | Op::False, _) => Some(*op == Op::True),
            (Op::And | Op::Or | Op::Implies, [p, q]) => {
                connect(op, self.truth(p), || self.truth(q))
            }
            (Op::Iff, [p, q]) => Some(self.truth(p)? == self.truth(q)?),
            (_, [a, b]) => {
                let (a, b) = (self.number(a)?, self.number(b)?);
                Some(match op {
                    Op::Eq => a.numer() == b.numer() && a.denom() == b.denom(),
                    Op::Le => a.numer() * b.denom() <= b.numer() * a.denom(),
                    Op::Lt => a.numer() * b.denom() < b.numer() * a.denom(),
                    Op::Coprime => self.operate(&Op::Gcd, a, b, None)?.is_one(),
                    _ => return None,
                })
            }
            (_, [a]) => {
                let a = self.number(a)?;
                Some(match op {
                    Op::Prime => a.is_positive() && self.is_prime(a.numer())?,
                    Op::IsSquare => {
                        self.pay(PRODUCTS_PER_GCD * product_cost(bits(&a)))?;
                        is_square(a.numer()) && is_square(a.denom())
                    }
                    Op::Unit => a.abs().is_one(),
                    Op::Squarefree => is_squarefree(a.numer())?,
                    _ => return None,
                })
            }
            _ => None,
        }
    }

    fn is_prime(&mut self, n: &Int) -> Option<bool> {
        if n.bits() > MOST_PRIME_BITS {
            return self.cut_short();
        }
        self.pay(PRODUCTS_PER_BIT * n.bits() * product_cost(n.bits()))?;
        Some(is_probable_prime(n))
    }
}
