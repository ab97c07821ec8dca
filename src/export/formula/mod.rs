//! Terms as a mathematician writes them, ready for MathML and LaTeX.
//!
//! A term becomes a tree of [`Math`], which says all that its meaning depends on. The layout then
//! turns the tree into a row of symbols, with the brackets and dots that leave it one reading.

mod binders;
mod conventions;
mod layout;
mod names;
mod printed;
mod rings;
mod tables;
mod terms;
mod tree;

pub use conventions::Convention;
pub use names::Name;
pub use terms::Typesetter;
pub use tree::Math;

pub type Formula = Vec<Symbol>;

#[derive(Clone, Debug, PartialEq)]
pub enum Symbol {
    Name(Name),
    /// A word of the language, set upright.
    Word(String),
    /// Text in the goal language, set as code.
    Verbatim(String),
    Number(String),
    Infix(char),
    Prefix(char),
    /// The sign of a remainder.
    Mod,
    Ellipsis,
    Open(Bracket),
    Close(Bracket),
    Power(Box<Symbol>, Formula),
    Subscript(Box<Symbol>, Formula),
    Fraction(Formula, Formula),
    /// `∑` or `∏`, with its lower and upper limits.
    Limits(char, Formula, Formula),
    Root(Formula),
    Matrix(Vec<Vec<Formula>>),
    Space,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bracket {
    pub shape: char,
    /// Whether it stands around a fraction or a matrix.
    pub is_tall: bool,
}
