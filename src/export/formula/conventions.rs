//! What a formula may rely on that a reader cannot be expected to know.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Convention {
    EuclideanDivision,
    MissingInverse,
    Coordinates,
    LeftPowers,
    NegativePowers,
    NoNegativePowers,
    EarlierValues,
}

impl Convention {
    pub fn sentence(self) -> &'static str {
        match self {
            Convention::EuclideanDivision => {
                "The functions quo and rem divide so that the remainder is never negative, except \
                 that a divisor of 0 has the quotient 0 and leaves the dividend."
            }
            Convention::MissingInverse => "A fraction is 0 if its denominator has no inverse.",
            Convention::Coordinates => {
                "Angle brackets hold the coordinates of an element in the basis of its ring."
            }
            Convention::LeftPowers => "A power is multiplied out from the left.",
            Convention::NegativePowers => {
                "A power with a negative exponent is the inverse, in the ring of its base, of the \
                 power with the opposite exponent, or 0 if there is none."
            }
            Convention::NoNegativePowers => {
                "Nothing is assumed about a negative power of an ideal, or in a ring that is not \
                 commutative."
            }
            Convention::EarlierValues => {
                "A function with a bound as its subscript has the same values at the natural \
                 numbers below that bound."
            }
        }
    }
}
