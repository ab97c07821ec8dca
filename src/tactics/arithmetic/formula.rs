//! Evaluating a proposition at numbers, quickly and without proof, to guide a search.

use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::algebra::inequalities::plus_product;
use crate::algebra::integers::is_probable_prime;
use crate::algebra::integers::is_square;
use crate::kernel::{Int, Op, Rat, Ring, RingKind, Term, as_remainder};
use crate::tactics::engine::traverse::Terms;

/// A term over ground rings, with its unknowns numbered.
pub enum Formula {
    Unknown(usize),
    Number(Rat),
    /// An operator, its arguments, and the modulus of the ring that they are in.
    Apply(Op, Vec<Formula>, Option<Int>),
    /// What cannot be evaluated here.
    Opaque,
}

/// Larger values are not computed, and count as unknown.
const MOST_POWER_BITS: u64 = 1 << 14;
const MOST_BITS: u64 = 1 << 16;
/// A larger number is not tested, and counts as no prime.
const MOST_PRIME_BITS: u64 = 512;
/// Whether a number is squarefree is found by trial division below this, and is unknown above.
const SQUAREFREE_LIMIT: u64 = 1 << 24;
/// The work for evaluating an operator, and a leaf.
const OPERATOR_COST: u64 = 40;
const LEAF_COST: u64 = 10;

/// `p ∧ q`, `p ∨ q` or `p → q` in Kleene's three-valued logic, where `None` is unknown. `q` is not
/// evaluated if `p` decides.
pub fn connect(op: &Op, p: Option<bool>, q: impl FnOnce() -> Option<bool>) -> Option<bool> {
    // `p → q` is `¬ p ∨ q`.
    let p = if *op == Op::Implies { p.map(|truth| !truth) } else { p };
    // One false part decides a conjunction, and one true part a disjunction.
    let decisive = Some(*op != Op::And);
    if p == decisive {
        return decisive;
    }
    let q = q();
    if q == decisive { decisive } else { p.and(q) }
}

/// Whether `term` is a proposition, or an element of ℤ, ℚ, ℝ or ZMod(n).
fn is_ground(term: &Term) -> bool {
    let is_ground_ring =
        |ring: &Ring| ring.table().is_none() && !matches!(ring.kind(), RingKind::Arbitrary(_));
    term.is_prop() || term.ring().is_some_and(is_ground_ring)
}

fn is_squarefree(n: &Int) -> Option<bool> {
    let n = n.to_i64().filter(|n| n.unsigned_abs() < SQUAREFREE_LIMIT)?;
    Some(n != 0 && (2..=n.abs().isqrt()).all(|k| n % (k * k) != 0))
}

fn power(base: &Rat, exponent: &Int) -> Option<Rat> {
    let exponent = exponent.to_usize()? as u64;
    let bits = exponent.saturating_mul(base.numer().bits().max(base.denom().bits()));
    let raise = |n: &Int| n.pow(exponent as u32);
    (bits <= MOST_POWER_BITS).then(|| Rat::new_raw(raise(base.numer()), raise(base.denom())))
}

impl Formula {
    /// `unknowns` are the subterms whose values will be given, in order.
    pub fn of(term: &Term, unknowns: &Terms) -> Formula {
        use Op::*;
        if let Some(at) = unknowns.get_index_of(term) {
            return Formula::Unknown(at);
        }
        let ring = term.ring().or(term.args().first().and_then(Term::ring));
        let modulus = ring.and_then(|ring| ring.modulus()).cloned();
        match term.op() {
            _ if !is_ground(term) || !term.args().iter().all(is_ground) => Formula::Opaque,
            Num(n) => Formula::Number(modulus.map_or(n.clone(), |m| n.modulo(&m)).into()),
            Natural => Formula::of(&Term::int(0).at_most(&term.args()[0]), unknowns),
            Divides | Congruent | Even | Odd => as_remainder(term)
                .map_or(Formula::Opaque, |equation| Formula::of(&equation, unknowns)),
            // These are evaluated as in ℤ or ℚ, which would be wrong elsewhere.
            IsSquare
                if ring.is_some_and(|ring| {
                    matches!(ring.kind(), RingKind::Real | RingKind::Modular(_))
                }) =>
            {
                Formula::Opaque
            }
            Unit | Coprime if !ring.is_some_and(|ring| ring.is_int()) => Formula::Opaque,
            Add | Sub | Neg | Mul | Pow(_) | Div | Quot | Rem | Abs | Gcd | Cast | True | False
            | And | Or | Implies | Iff | Eq | Le | Lt | Prime | Squarefree | IsSquare | Unit
            | Coprime => Formula::Apply(
                term.op().clone(),
                term.args().iter().map(|arg| Formula::of(arg, unknowns)).collect(),
                modulus,
            ),
            _ => Formula::Opaque,
        }
    }

    /// The units of work for one evaluation.
    pub fn cost(&self) -> u64 {
        if let Formula::Apply(_, args, _) = self {
            OPERATOR_COST + args.iter().map(Formula::cost).sum::<u64>()
        } else {
            LEAF_COST
        }
    }

    /// Whether no part is opaque.
    pub fn is_exact(&self) -> bool {
        match self {
            Formula::Apply(_, args, _) => args.iter().all(Formula::is_exact),
            other => !matches!(other, Formula::Opaque),
        }
    }

    /// The value of an element. `None` if it is too large, or depends on an opaque part or on an
    /// unknown beyond `values`.
    pub fn number(&self, values: &[Rat]) -> Option<Rat> {
        let (op, args, modulus) = match self {
            Formula::Unknown(at) => return values.get(*at).cloned(),
            Formula::Number(number) => return Some(number.clone()),
            Formula::Apply(op, args, modulus) => (op, args, modulus),
            Formula::Opaque => return None,
        };
        let a = args.first()?.number(values)?;
        let b = args.get(1).map_or(Some(Rat::zero()), |arg| arg.number(values))?;
        let value = match (op, modulus) {
            (Op::Add, _) => plus_product(&a, &Rat::one(), &b),
            (Op::Sub, _) => plus_product(&a, &-Rat::one(), &b),
            (Op::Mul, _) => plus_product(&Rat::zero(), &a, &b),
            (Op::Neg, _) => -a,
            (Op::Pow(n), Some(m)) => a.numer().pow_mod(n, m).into(),
            (Op::Pow(n), None) => power(&a, n)?,
            (Op::Div, Some(m)) => a * b.numer().inverse_mod(m).unwrap_or_default(),
            // In the goal language, `a / 0 = 0`.
            (Op::Div, None) if b.is_zero() => b,
            (Op::Div, None) => a / b,
            (Op::Quot, _) => a.numer().quotient(b.numer()).into(),
            (Op::Rem, _) => a.numer().modulo(b.numer()).into(),
            (Op::Gcd, _) => a.numer().gcd(b.numer()).into(),
            (Op::Abs, _) => a.abs(),
            // A cast.
            _ => a,
        };
        let reduced = match modulus {
            Some(m) => value.numer().modulo(m).into(),
            None => value,
        };
        (reduced.numer().bits() <= MOST_BITS).then_some(reduced)
    }

    /// `None` if it depends on an opaque part, or on an unknown beyond `values`.
    pub fn truth(&self, values: &[Rat]) -> Option<bool> {
        let Formula::Apply(op, args, _) = self else { return None };
        match (op, &args[..]) {
            (Op::True | Op::False, _) => Some(*op == Op::True),
            (Op::And | Op::Or | Op::Implies, [p, q]) => {
                connect(op, p.truth(values), || q.truth(values))
            }
            (Op::Iff, [p, q]) => Some(p.truth(values)? == q.truth(values)?),
            (_, [a, b]) => {
                let (a, b) = (a.number(values)?, b.number(values)?);
                Some(match op {
                    Op::Eq => a.numer() == b.numer() && a.denom() == b.denom(),
                    Op::Le => a.numer() * b.denom() <= b.numer() * a.denom(),
                    Op::Lt => a.numer() * b.denom() < b.numer() * a.denom(),
                    Op::Coprime => a.numer().gcd(b.numer()).is_one(),
                    _ => return None,
                })
            }
            (_, [a]) => {
                let a = a.number(values)?;
                Some(match op {
                    Op::Prime => {
                        a.numer().bits() <= MOST_PRIME_BITS
                            && a.is_positive()
                            && is_probable_prime(a.numer())
                    }
                    Op::IsSquare => is_square(a.numer()) && is_square(a.denom()),
                    Op::Unit => a.abs().is_one(),
                    Op::Squarefree => is_squarefree(a.numer())?,
                    _ => return None,
                })
            }
            _ => None,
        }
    }
}
