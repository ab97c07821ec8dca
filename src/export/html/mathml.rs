//! Formulas as MathML.

use super::escape;
use crate::export::formula::Symbol::{self, *};
use crate::export::formula::{Bracket, Name};

/// Browsers do not break a `math` element across lines, so a formula is cut before these.
const BREAKS: &str = "=≠<≤≡∧∨→↔+-";
const CUT: &str = "</math><wbr><math>";
/// So many symbols are always kept together.
const SHORTEST_PIECE: usize = 4;
/// A long numeral may break after so many digits.
const DIGITS_IN_A_PIECE: usize = 40;

pub fn inline(formula: &[Symbol]) -> String {
    let (mut text, mut length) = (String::from("<math>"), 0);
    for next in formula {
        if matches!(next, Infix(c) if BREAKS.contains(*c)) && length >= SHORTEST_PIECE {
            (text, length) = (text + CUT, 0);
        }
        text += &match next {
            Number(digits) => {
                let pieces =
                    digits.as_bytes().chunks(DIGITS_IN_A_PIECE).map(String::from_utf8_lossy);
                format!("<mn>{}</mn>", pieces.collect::<Vec<_>>().join(&format!("</mn>{CUT}<mn>")))
            }
            _ => symbol(next),
        };
        length += 1;
    }
    text + "</math>"
}

fn row(formula: &[Symbol]) -> String {
    format!("<mrow>{}</mrow>", formula.iter().map(symbol).collect::<String>())
}

fn name(Name { letters, index, primes }: &Name) -> String {
    let mut text = format!("<mi>{}</mi>", escape(letters));
    if !index.is_empty() {
        text = format!("<msub>{text}<mn>{index}</mn></msub>");
    }
    if *primes > 0 {
        text = format!("<msup>{text}<mo>{}</mo></msup>", "′".repeat(*primes));
    }
    text
}

fn bracket(Bracket { shape, is_tall }: Bracket, form: &str) -> String {
    let size = match is_tall {
        true => "stretchy=\"true\" symmetric=\"true\" minsize=\"1.4em\" maxsize=\"1.4em\"",
        false => "stretchy=\"false\"",
    };
    format!("<mo form=\"{form}\" {size} lspace=\"0\" rspace=\"0\">{shape}</mo>")
}

fn sign(sign: char, form: &str) -> String {
    format!("<mo form=\"{form}\">{}</mo>", escape(&sign.to_string().replace('-', "−")))
}

fn symbol(symbol: &Symbol) -> String {
    match symbol {
        Name(own) => name(own),
        Word(word) => format!("<mi>{}</mi>", escape(word)),
        Verbatim(text) => format!("<mtext class=\"verbatim\">{}</mtext>", escape(text)),
        Number(digits) => format!("<mn>{digits}</mn>"),
        Infix('/') => "<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">/</mo>".into(),
        Infix(':') => "<mo lspace=\"0.25em\" rspace=\"0.25em\">:</mo>".into(),
        Infix(c @ ('∧' | '∨' | '→' | '↔')) => {
            format!("<mo lspace=\"0.5em\" rspace=\"0.5em\">{c}</mo>")
        }
        Infix(c) => sign(*c, "infix"),
        Prefix(c) => sign(*c, "prefix"),
        Mod => "<mo lspace=\"0.3em\" rspace=\"0.3em\">mod</mo>".into(),
        Ellipsis => "<mi>…</mi>".into(),
        Open(own) => bracket(*own, "prefix"),
        Close(own) => bracket(*own, "postfix"),
        Power(base, exponent) => format!("<msup>{}{}</msup>", self::symbol(base), row(exponent)),
        Subscript(base, index) => format!("<msub>{}{}</msub>", self::symbol(base), row(index)),
        Fraction(above, below) => format!("<mfrac>{}{}</mfrac>", row(above), row(below)),
        Limits(sign, first, last) => {
            format!("<munderover><mo>{sign}</mo>{}{}</munderover>", row(first), row(last))
        }
        Root(radicand) => format!("<msqrt>{}</msqrt>", row(radicand)),
        Matrix(rows) => {
            let cells = |cells: &Vec<_>| -> String {
                cells.iter().map(|cell: &Vec<_>| format!("<mtd>{}</mtd>", row(cell))).collect()
            };
            let rows: String =
                rows.iter().map(|own| format!("<mtr>{}</mtr>", cells(own))).collect();
            format!("<mrow><mo>(</mo><mtable>{rows}</mtable><mo>)</mo></mrow>")
        }
        Space => "<mspace width=\"0.3em\"></mspace>".into(),
    }
}
