//! Why a declaration has no meaning, and what to write instead.

use std::fmt;

use super::Elab;
use crate::kernel::{Exhausted, Rejection};
use crate::syntax::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct ElabError {
    pub span: Span,
    pub problem: Problem,
}

/// A known name that is close to a mistaken one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Near(Option<String>);

impl fmt::Display for Near {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.as_ref().map_or(Ok(()), |name| write!(f, "; did you mean `{name}`?"))
    }
}

pub fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Near {
    let (lower, length) = (name.to_lowercase(), name.chars().count());
    let candidates = known
        .into_iter()
        .filter(|known| known.len().abs_diff(name.len()) <= 6 && length <= 60 && *known != name);
    // Other systems write `isprime` or `is_prime`.
    let stem = lower.strip_prefix("is").map(|rest| rest.trim_start_matches('_'));
    let scored = candidates.map(|known| match stem == Some(known) {
        true => (0, known),
        false => (strsim::osa_distance(&lower, &known.to_lowercase()), known),
    });
    Near(
        scored
            .min()
            .filter(|(distance, _)| *distance <= (length + 1) / 3)
            .map(|(_, known)| known.into()),
    )
}

/// The texts inside are names, terms and rings as they are printed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Problem {
    #[error("unknown name `{0}`{1}")]
    Unknown(String, Near),
    #[error("`{0}` cannot be used, since its declaration has an error")]
    Broken(String),
    #[error(
        "`{0}` is a generator that this ring defines only later, so it could mean that or an older `{0}`: list the generators so that each uses only those before it"
    )]
    LaterGenerator(String),
    #[error(
        "`{name}` could mean {older}, or the generator of the ring that is ascribed beside it: rename one of the two, or put the whole term inside the ascription"
    )]
    TwoMeanings { name: String, older: String },
    #[error(
        "this needs the variable `{0}` outside its quantifier, through a ring that is written there: bind `{0}` before both"
    )]
    Escaped(String),
    #[error("a variable gets its type after a colon: write `:` for this `∈`")]
    MemberOfType,
    #[error("`{0}` is declared twice")]
    Duplicate(String),
    #[error("ℕ is a type of variables and of values, but no ring: write ℤ here")]
    Naturals,
    #[error("`{0}` is not plainly in ℕ, and nothing is cut off at 0: write ℤ for ℕ")]
    NotNatural(String),
    #[error("ℂ is not built in: write `ring C := ℝ[i] / (i^2 + 1)`")]
    Complex,
    #[error(
        "variables range over rings, ideals and functions; for an arbitrary ring, write `ring R := CommRing`"
    )]
    Universe,
    #[error("expected a term, not a ring")]
    RingAsTerm,
    #[error(
        "a fraction moves this divisibility or ideal into a field, where every nonzero number is a unit: multiply through"
    )]
    FractionInDivisibility,
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("expected {expected}, but this has the type {found}")]
    WrongSort { expected: String, found: String },
    #[error("`{name}` takes {count} argument{s}", s = if *.count == 1 { "" } else { "s" })]
    Arity { name: String, count: usize },
    #[error("`{0}` is not a function: for a product, write `{0} * (…)`")]
    NotAFunction(String),
    #[error("a `variable` is never a hypothesis: put this among the binders of each theorem")]
    VariableHypothesis,
    #[error("an exponent must be an integer")]
    FractionalExponent,
    #[error(
        "an exponent with no variable in it must evaluate to a natural number: name this one, as in `(n : ℕ) (hn : n = …)`"
    )]
    UnknownExponent,
    #[error(
        "a recursion has the type `ℕ → T`: put any other argument before the colon, as in `def f (x : ℤ) : ℕ → ℤ`"
    )]
    RecursionType,
    #[error(
        "this is not built in: write `prod(k = 1, n, k)` for a factorial, or define it by recursion"
    )]
    NoFactorial,
    #[error("expected a pattern: a numeral, `n`, or `n + 2`")]
    Pattern,
    #[error("the cases leave out {0}: add `| {0} => …`")]
    MissingCase(String),
    #[error("an earlier case covers this one")]
    CoveredCase,
    #[error(
        "this recursion does not plainly end: the last argument of `{call}` must be at least 0 and less than `{bound}`"
    )]
    Endless { call: String, bound: String },
    #[error("there are no negative powers: write `1 / x^n`")]
    NegativeExponent,
    #[error("no ring here holds both {0} and {1}: ascribe one that does, as in `(… : K)`")]
    NoCommonRing(String, String),
    #[error("{0} does not map into {1}")]
    NoMap(String, String),
    #[error("{0} is not in {1}")]
    RootNotIn(String, String),
    #[error("no ring here holds {0}: declare one, as in `ring K := ℚ(√2)[√3]`")]
    RootNeedsRing(String),
    #[error("ℝ has no `√` here: take a variable `(r : ℝ)`, with `0 ≤ r` and `r^2 = {0}`")]
    RealRoot(String),
    #[error("this could be read in {0} or in {1}: ascribe one of them, as in `(… : {1})`")]
    TwoRings(String, String),
    #[error(
        "{root} could mean the generator of {lower} or that of {upper}, which differ here: write the generator's own name"
    )]
    TwoRoots { root: String, upper: String, lower: String },
    #[error("{0} is a square, so its root is no new element: write the number itself")]
    SquareRadicand(String),
    #[error(
        "in ℤ this division would round down: write `({0} : ℚ)` for the fraction or `({0} : ℤ)` to round"
    )]
    InexactDivision(String),
    #[error("there is no division in {0}: multiply through, or ascribe a field, as in `(… : K)`")]
    NoDivision(String),
    #[error("{0} is not commutative, so it divides only by a nonzero numeral")]
    NumeralDivisionOnly(String),
    #[error("`%` is for integers, and this is in {0}: write `(a % b : ℤ)`")]
    ModuloOutsideIntegers(String),
    #[error("{0} has no 1, so a scalar can only multiply an element of it")]
    NoOne(String),
    #[error("{0} needs a commutative ring with 1, and {1} is not one")]
    NotCommutative(&'static str, String),
    #[error("{0} has no order: `<`, `≤` and `abs` are for ℤ, ℚ and ℝ")]
    Unordered(String),
    #[error(
        "{0} needs an element of an extension, and this is in {1}: ascribe the ring, as in `(… : O)`"
    )]
    NoBasis(&'static str, String),
    #[error("{0} is not defined in {1}")]
    NotDefinedIn(&'static str, String),
    #[error(
        "nothing says which ring this ideal is in: ascribe a generator, as in `ideal((2 : O))`"
    )]
    IdealWithoutRing,
    #[error(
        "this is in {0}, where every nonzero number is a unit: use the ring of integers, or ascribe `(… : {0})` if you mean it"
    )]
    OverFractions(String),
    #[error("ideals and elements do not mix: write `ideal(a)` for the ideal that `a` generates")]
    IdealBesideElement,
    #[error("ideals have `+`, `*`, `^`, `=`, `~` and `≤`; for `I ∣ J`, write `J ≤ I`")]
    IdealOperator,
    #[error("nothing says which ring these coordinates are in: write `(⟨…⟩ : O)`")]
    CoordinatesWithoutRing,
    #[error("{ring} has {rank} coordinates, numbered from 0")]
    Coordinates { ring: String, rank: usize },
    #[error("this does not have the shape of an element of {0}")]
    MatrixShape(String),
    #[error("this is not a polynomial in `{0}`")]
    NotPolynomial(String),
    #[error(
        "the polynomial must be monic in `{0}`, of degree at least 1: divide by the leading coefficient c, or adjoin c*{0} instead"
    )]
    NotMonic(String),
    #[error("give one polynomial for each generator")]
    PolynomialCount,
    #[error("the table lacks a product: add `{0}*{1} = …`")]
    MissingProduct(String, String),
    #[error(
        "a product must be a linear combination of the basis, with a constant term only if 1 is in the basis"
    )]
    NotLinear,
    #[error("an order lies in an algebra over ℚ, and {0} is not one")]
    OrderOutsideFractions(String),
    #[error(
        "this is not a basis of {ring}, which needs {rank} independent elements, the first of them 1"
    )]
    NotABasis { ring: String, rank: usize },
    #[error("not closed under products: {0} is not an integer combination of the basis")]
    NotClosed(String),
    #[error(
        "an order with this table already lies in {0} by another basis, and rings with one table are one ring: use that one"
    )]
    AmbiguousOrder(String),
    #[error(
        "this uses two orders that have one table but different bases in {0}, so they could be one ring or two: write both in terms of one of them"
    )]
    TwoOrders(String),
    #[error("this term has no type")]
    IllSorted,
    #[error("the kernel refuses this: {0}")]
    Kernel(Box<Rejection>),
    #[error(transparent)]
    Limit(Exhausted),
}

impl Problem {
    pub fn at(self, span: Span) -> ElabError {
        ElabError { span, problem: self }
    }
}

/// Gives a place to an error of the kernel or a limit.
pub(super) trait At<T> {
    fn at(self, span: Span) -> Elab<T>;
}

impl<T, E: Into<Rejection>> At<T> for Result<T, E> {
    fn at(self, span: Span) -> Elab<T> {
        self.map_err(|error| match error.into() {
            Rejection::Exhausted(limit) => Problem::Limit(limit).at(span),
            rejection => Problem::Kernel(rejection.into()).at(span),
        })
    }
}
