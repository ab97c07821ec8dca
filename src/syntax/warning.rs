//! Readings that the manual fixes, but that few authors would expect.

use std::fmt;

use super::Span;

/// A doubt, and the place that raises it. It changes neither a meaning nor a status.
#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    pub span: Span,
    pub doubt: Doubt,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.doubt.fmt(f)
    }
}

/// Each message says how the text was read, and what to write instead. The texts inside are names,
/// terms and rings as they are printed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Doubt {
    #[error(
        "`{0}` is read as a comment: to subtract a negative number, write `- -`; for a comment, put a space on each side of `--`"
    )]
    MinusMinus(String),
    #[error(
        "`/-` is read as the start of a comment: to divide by a negative number, write `/ -`; for a comment, put a space after `/-`"
    )]
    SlashMinus,
    #[error(
        "what follows the control character U+{code:04X} is read as part of this comment, though an editor may show it elsewhere: remove that character",
        code = u32::from(*.0)
    )]
    ControlInComment(char),
    #[error("`{0}` is read as a comment: to subtract a negative term, write `- (-…)`")]
    PastedComment(String),

    #[error(
        "`{division}` is read in ℤ, where it rounds to {value}: write `({division} : ℚ)` for the fraction, or `({division} : ℤ)` to round"
    )]
    RoundedNumber { division: String, value: String },
    #[error(
        "`{0}` is read in ℤ, where it rounds: write `({0} : ℚ)` for the fraction, or `({0} : ℤ)` to round"
    )]
    Rounded(String),
    #[error(
        "`{division}` is read in ℤ, where it rounds, since the arguments of a call take no ring from around it: write `({division} : {ring})` for the fraction, or `({division} : ℤ)` to round"
    )]
    RoundedInCall { division: String, ring: String },
    #[error("`{division}` divides by 0 in {ring}, and is read as 0: write a divisor that is not 0")]
    ByZero { division: String, ring: String },
    #[error(
        "`{0}` is read in ℤ, where `/` rounds and a / 0 is 0: pass --exact for fractions, or multiply through"
    )]
    RoundedEquation(String),
    #[error("`{0}` is read as 0 where its divisor is 0: pass --exact to leave those points out")]
    ZeroDenominator(String),

    #[error(
        "{root} is read as a new element, which differs from the root that {base} already has, so the ring gets zero divisors: write that root without `√`"
    )]
    RootExists { root: String, base: String },
    #[error(
        "{0} is read as a new element, which is no number even where its radicand is a square: write a variable r for it, with `0 ≤ r` and r^2 equal to the radicand"
    )]
    RootOfVariable(String),
    #[error(
        "the roots are read in {chosen}, the smallest declared ring that has them, and not in {other}: ascribe the ring that you mean, as in `(… : {chosen})`"
    )]
    SeveralRings { chosen: String, other: String },
    #[error(
        "`{function}` is read in {ring}, over its base {base} and no lower: ascribe the ring that you mean, as in `(… : {ring})`"
    )]
    RelativeToBase { function: String, ring: String, base: String },

    #[error(
        "this `CommRing` is read as one ring that is chosen before the whole statement, which must hold for each choice; it is not quantified here: to say so, declare `ring R := CommRing` on a line before"
    )]
    RingUnderNegation,
    #[error(
        "`{0}` is read here with its older meaning, and not as the generator of the ring that is ascribed before it: rename one of the two, or ascribe the ring again"
    )]
    OutsideAscription(String),
    #[error(
        "`{0}` is read as the generator of the last ring before it that has one of this name: declare each ring by `ring`, with generators of its own"
    )]
    SeveralGenerators(String),
    #[error(
        "`{0}` is read as a variable, which hides the generator `{0}` of its own ring: rename one of the two"
    )]
    HiddenGenerator(String),
    #[error(
        "from here on `{0}` is read as the generator of this ring, which hides the variable `{0}`: rename one of the two"
    )]
    HiddenVariable(String),

    #[error("`{name}` is read as one unknown: for the product, write `{product}`")]
    Word { name: String, product: String },
    #[error(
        "`{name}` is read as one unknown: for the power write `{power}`, and for an index `{indexed}`"
    )]
    LostExponent { name: String, power: String, indexed: String },
    #[error(
        "`{power}` is read in {ring}, where it is 0 if the exponent is negative: write `({power} : ℚ)` for the fraction"
    )]
    NegativePower { power: String, ring: String },
    #[error(
        "`{0}` is given for a parameter in ℕ, and is read as that integer all the same: write a natural number"
    )]
    NegativeArgument(String),
    #[error("{0} is left out, since the field has that root without it: remove it")]
    NeedlessRoot(String),
}

impl Doubt {
    pub fn at(self, span: Span) -> Warning {
        Warning { span, doubt: self }
    }
}
