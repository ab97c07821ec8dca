//! Formulas as LaTeX.

use super::characters::{in_math, text};
use crate::export::formula::Symbol::{self, *};
use crate::export::formula::{Bracket, Formula, Name};

const DIGITS_IN_A_PIECE: usize = 30;
/// A line of the file ends after so many symbols.
const SYMBOLS_IN_A_LINE: usize = 40;

pub fn formula(symbols: &[Symbol]) -> String {
    let line = |symbols: &[Symbol]| symbols.iter().map(symbol).collect::<String>();
    symbols.chunks(SYMBOLS_IN_A_LINE).map(line).collect::<Vec<_>>().join("\n")
}

pub fn array(rows: &[Vec<Formula>], columns: &str, first_rule: &str) -> String {
    // The braces keep a cell that starts with a bracket from being read as an option.
    let row = |cells: &Vec<Formula>| {
        cells.iter().map(|cell| format!("{{{}}}", formula(cell))).collect::<Vec<_>>().join(" & ")
    };
    let mut rows = rows.iter().map(row);
    let (first, rest) = (rows.next().unwrap_or_default(), rows.collect::<Vec<_>>());
    let body = match rest.is_empty() {
        true => first,
        false => format!("{first} \\\\{first_rule}\n{}", rest.join(" \\\\\n")),
    };
    format!("\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}")
}

fn letters(word: &str) -> String {
    word.chars().map(in_math).collect()
}

fn name(name: &Name) -> String {
    let mut text = letters(&name.letters);
    // In italics, `xy` would be a product.
    if name.is_long() {
        text = format!("\\mathsf{{{text}}}");
    }
    if !name.index.is_empty() {
        text += &format!("_{{{}}}", name.index);
    }
    text + &"'".repeat(name.primes)
}

/// `side` is `l` or `r`.
fn bracket(Bracket { shape, is_tall }: Bracket, side: char) -> String {
    let delimiter = if shape == '|' { format!("\\{side}vert ") } else { in_math(shape) };
    if is_tall { format!("\\big{side}{delimiter}") } else { delimiter }
}

fn symbol(symbol: &Symbol) -> String {
    match symbol {
        Name(own) => name(own),
        Word(word) => format!("\\mathrm{{{}}}", letters(word)),
        Verbatim(code) => format!("\\textnormal{{\\texttt{{{}}}}}", text(code)),
        Number(digits) => {
            let pieces = digits.as_bytes().chunks(DIGITS_IN_A_PIECE).map(String::from_utf8_lossy);
            pieces.collect::<Vec<_>>().join("\\allowbreak\n")
        }
        Infix(c @ ('∧' | '∨' | '→' | '↔')) => format!("\\;{}\\;", in_math(*c)),
        Infix(c) | Prefix(c) => in_math(*c),
        Mod => "\\bmod ".into(),
        Ellipsis => in_math('…'),
        Open(own) => bracket(*own, 'l'),
        Close(own) => bracket(*own, 'r'),
        Power(base, exponent) if matches!(&**base, Name(own) if own.primes > 0) => {
            format!("{{{}}}^{{{}}}", self::symbol(base), formula(exponent))
        }
        Power(base, exponent) => format!("{}^{{{}}}", self::symbol(base), formula(exponent)),
        Subscript(base, index) => format!("{}_{{{}}}", self::symbol(base), formula(index)),
        Fraction(above, below) => format!("\\frac{{{}}}{{{}}}", formula(above), formula(below)),
        Limits(sign, first, last) => {
            format!("{}_{{{}}}^{{{}}}", in_math(*sign).trim_end(), formula(first), formula(last))
        }
        Root(radicand) => format!("\\sqrt{{{}}}", formula(radicand)),
        Matrix(rows) => {
            let columns = "c".repeat(rows.iter().map(Vec::len).max().unwrap_or(1));
            format!("\\left({}\\right)", array(rows, &columns, ""))
        }
        Space => "\\;".into(),
    }
}
