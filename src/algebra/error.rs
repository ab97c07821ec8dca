//! Why a search ends with no answer.

use crate::kernel::Exhausted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SearchError {
    /// The meter stopped it.
    #[error(transparent)]
    Exhausted(#[from] Exhausted),
    #[error(transparent)]
    GaveUp(#[from] GaveUp),
}

/// The input is beyond the algorithm, so a higher limit on work would not help. Like a spent share
/// of work, this says nothing about the claim, and another method may still succeed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GaveUp {
    #[error(
        "a composite number of {bits} bits could not be split: it has no small factor, and the \
        search for others takes at most {most} bits"
    )]
    TooLargeToSplit { bits: u64, most: u64 },
    #[error(
        "a number of {bits} bits is probably prime, but none of the elliptic curves that were tried \
        proves it"
    )]
    NoCurve { bits: u64 },
    #[error("a number of {bits} bits passed for a prime, and then turned out to be composite")]
    NotPrime { bits: u64 },
    #[error(
        "the norm of an ideal has {bits} bits, and the search for its short elements takes at most \
        {most}"
    )]
    IdealTooLarge { bits: u64, most: u64 },
    #[error(
        "no power characters were found that show the relations between the ideals to be complete \
        at {prime}"
    )]
    NoCharacters { prime: u32 },
    #[error(
        "the ideal is principal, but floating point was too coarse to reduce its generator by the \
        units"
    )]
    GeneratorNotReduced,
    #[error("a product of numbers of the field could not be multiplied out: it divides by zero")]
    DivisionByZero,
    #[error(
        "no number was found that turns a power of x - ξ*y into a unit, for a root ξ of the form"
    )]
    NoMultiplier,
    #[error("a bound on the solutions of the Thue equation is too large for a certificate")]
    ThueBoundTooLarge,
    #[error("branch and bound went too deep in the search for an integer point")]
    TooManySplits,
}
