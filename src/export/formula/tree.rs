//! A formula by its structure, before any bracket is chosen.

use num_traits::Signed;

use crate::kernel::Int;

#[derive(Clone, Debug, PartialEq)]
pub enum Math {
    /// A name from the file.
    Name(String),
    /// A word of the language.
    Word(String),
    /// Text in the goal language that has no other form.
    Verbatim(String),
    /// The digits of a natural number.
    Number(String),
    /// What is left out of a long formula.
    Omitted,

    Negative(Box<Math>),
    /// With `+` or `-` between the two.
    Sum(Box<Math>, char, Box<Math>),
    Product(Box<Math>, Box<Math>),
    Fraction(Box<Math>, Box<Math>),
    /// The floor of a fraction with a positive denominator.
    Floor(Box<Math>, Box<Math>),
    /// The remainder by a positive divisor.
    Remainder(Box<Math>, Box<Math>),
    Power(Box<Math>, Box<Math>),
    /// `∑` or `∏`, its lower and upper limits, and the term.
    OverRange(char, [Box<Math>; 2], Box<Math>),
    Root(Box<Math>),
    Matrix(Vec<Vec<Math>>),

    /// Parts with a sign between them, such as a comma.
    Series(char, Vec<Math>),
    /// A formula between an opening and a closing bracket.
    Enclosed([char; 2], Box<Math>),
    /// A function or a ring, and the brackets that follow it.
    Applied(Box<Math>, Box<Math>),
    Subscript(Box<Math>, Box<Math>),
    /// A ring over another, or modulo an ideal.
    Over(Box<Math>, Box<Math>),

    Relation(Box<Math>, char, Box<Math>),
    /// A relation, and its modulus.
    Modulo(Box<Math>, Box<Math>),
    /// A relation or a term, and the ring in which it is read.
    Within(Box<Math>, Box<Math>),
    Not(Box<Math>),
    Connective(Box<Math>, char, Box<Math>),
    /// The quantifier, its variables with their range, and the body.
    Quantified(char, Box<Math>, Box<Math>),
}

pub const PARENTHESES: [char; 2] = ['(', ')'];
pub const SQUARE_BRACKETS: [char; 2] = ['[', ']'];
pub const BRACES: [char; 2] = ['{', '}'];
pub const ANGLES: [char; 2] = ['⟨', '⟩'];
pub const BARS: [char; 2] = ['|', '|'];
pub const FLOOR: [char; 2] = ['⌊', '⌋'];

impl Math {
    pub fn integer(value: &Int) -> Math {
        let size = Math::Number(value.abs().to_string());
        if value.is_negative() { Math::Negative(size.into()) } else { size }
    }

    pub fn list(brackets: [char; 2], parts: Vec<Math>) -> Math {
        Math::Enclosed(brackets, Math::Series(',', parts).into())
    }

    pub fn word(word: &str) -> Math {
        Math::Word(word.into())
    }

    pub fn call(self, arguments: Vec<Math>) -> Math {
        Math::Applied(self.into(), Math::list(PARENTHESES, arguments).into())
    }

    pub fn related(self, sign: char, other: Math) -> Math {
        Math::Relation(self.into(), sign, other.into())
    }

    /// This times each factor of `other` in turn.
    pub fn times_each(self, other: Math) -> Math {
        match other {
            Math::Product(first, last) => Math::Product(self.times_each(*first).into(), last),
            _ => Math::Product(self.into(), other.into()),
        }
    }

    /// Whether this is built of positive numerals in a way that keeps it positive.
    pub fn is_positive(&self) -> bool {
        match self {
            Math::Number(digits) => digits != "0",
            Math::Sum(a, '+', b) | Math::Product(a, b) => a.is_positive() && b.is_positive(),
            // In ℤ, a negative power of 2 is 0.
            Math::Power(base, exponent) => {
                base.is_positive() && matches!(**exponent, Math::Number(_))
            }
            _ => false,
        }
    }

    pub fn is_negative(&self) -> bool {
        matches!(self, Math::Negative(size) if size.is_positive())
    }
}
