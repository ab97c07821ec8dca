//! The brackets and dots that leave a formula one reading on paper.

use super::tree::{FLOOR, Math, PARENTHESES};
use super::{Bracket, Formula, Name, Symbol};

/// A line cannot break inside a stacked fraction, so one with more characters gets a slash.
const WIDEST_FRACTION: usize = 40;

/// How tightly a formula holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    /// It extends as far as it can, like a quantifier.
    Open,
    Arrow,
    Junction,
    Not,
    Relation,
    Remainder,
    /// It ends in the term of a `∑` or a `∏`, which anything after it would seem to continue.
    OverRange,
    Sum,
    Product,
    Factor,
    Atom,
}

impl Math {
    pub fn formula(&self) -> Formula {
        lay_out(self).0
    }
}

fn width(formula: &[Symbol]) -> usize {
    let of = |symbol: &Symbol| match symbol {
        Symbol::Name(name) => name.letters.chars().count(),
        Symbol::Word(text) | Symbol::Verbatim(text) | Symbol::Number(text) => text.chars().count(),
        Symbol::Power(base, script) | Symbol::Subscript(base, script) => {
            width(std::slice::from_ref(base)) + width(script)
        }
        Symbol::Fraction(above, below) => width(above).max(width(below)),
        Symbol::Limits(_, below, above) => 1 + width(above).max(width(below)),
        Symbol::Root(radicand) => 1 + width(radicand),
        _ => 1,
    };
    formula.iter().map(of).sum()
}

fn enclosed([open, close]: [char; 2], inside: Formula) -> Formula {
    let is_tall =
        |own| matches!(own, &Symbol::Fraction(..) | &Symbol::Matrix(_) | &Symbol::Limits(..));
    let is_tall = inside.iter().any(is_tall);
    let (open, close) = (Bracket { shape: open, is_tall }, Bracket { shape: close, is_tall });
    [Symbol::Open(open)].into_iter().chain(inside).chain([Symbol::Close(close)]).collect()
}

/// `math`, in parentheses if it is looser than `least`.
fn at_least(least: Level, math: &Math) -> Formula {
    let (formula, level) = lay_out(math);
    if level < least { enclosed(PARENTHESES, formula) } else { formula }
}

/// An operand after a sign, which a second sign must not follow.
fn after_sign(least: Level, math: &Math) -> Formula {
    let formula = at_least(least, math);
    if formula.first() == Some(&Symbol::Prefix('-')) {
        enclosed(PARENTHESES, formula)
    } else {
        formula
    }
}

/// Whether `math` is a `∑` or a `∏`, or a multiple of one.
fn ends_over_range(math: &Math) -> bool {
    match math {
        Math::Product(_, last) | Math::Negative(last) => matches!(**last, Math::OverRange(..)),
        _ => matches!(math, Math::OverRange(..)),
    }
}

fn over_range(sign: char, [first, last]: &[Box<Math>; 2], term: &Math) -> Formula {
    // After `∏`, a second factor might be taken to stand outside.
    let least = match term {
        Math::OverRange(..) => Level::OverRange,
        _ if sign == '∑' => Level::Product,
        _ => Level::Factor,
    };
    joined(vec![Symbol::Limits(sign, first.formula(), last.formula())], [], after_sign(least, term))
}

fn joined(mut left: Formula, between: impl IntoIterator<Item = Symbol>, right: Formula) -> Formula {
    left.extend(between);
    left.extend(right);
    left
}

/// Hangs a script on the last symbol of `base`.
fn scripted(mut base: Formula, hang: fn(Box<Symbol>, Formula) -> Symbol, script: &Math) -> Formula {
    let last = base.pop().unwrap_or(Symbol::Space);
    base.push(hang(last.into(), script.formula()));
    base
}

fn without_power(symbol: &Symbol) -> &Symbol {
    if let Symbol::Power(base, _) = symbol { base } else { symbol }
}

/// Whether the factor `left` ends in a call, after which a bracket would read as more arguments.
fn ends_in_call(left: &Math) -> bool {
    match left {
        Math::Product(_, last) | Math::Negative(last) | Math::Power(last, _) => ends_in_call(last),
        _ => matches!(left, Math::Applied(..)),
    }
}

/// Whether two factors read as their product with nothing between them. `last` ends the first one,
/// which is `left`, and `next` starts the second.
fn may_touch(left: &Math, last: &Symbol, next: &Symbol) -> bool {
    let is_group = |bracket: &Bracket| matches!(bracket.shape, '(' | ')' | '⌊' | '⌋');
    let ends_plainly = match without_power(last) {
        Symbol::Number(_) | Symbol::Fraction(..) | Symbol::Matrix(_) => true,
        Symbol::Close(bracket) => is_group(bracket) && !ends_in_call(left),
        _ => false,
    };
    match (without_power(last), without_power(next)) {
        (Symbol::Name(a), Symbol::Name(b)) => !a.is_long() && !b.is_long() && a != b,
        // An exponent beside a root would read as its index.
        (_, Symbol::Root(_)) if matches!(last, Symbol::Power(..)) => false,
        (Symbol::Name(name), Symbol::Root(_)) => !name.is_long(),
        (Symbol::Root(_), Symbol::Root(_)) => true,
        (_, Symbol::Root(_)) => ends_plainly,
        (_, Symbol::Name(name)) => ends_plainly && !name.is_long(),
        (_, Symbol::Open(bracket)) => ends_plainly && is_group(bracket),
        (_, Symbol::Matrix(_) | Symbol::Limits(..)) => ends_plainly,
        _ => false,
    }
}

/// The second factor is in parentheses if it is looser than `least`.
fn product(a: &Math, least: Level, b: &Math) -> Formula {
    let (left, right) = (at_least(Level::Product, a), after_sign(least, b));
    let touches = left.last().zip(right.first()).is_some_and(|(x, y)| may_touch(a, x, y));
    joined(left, (!touches).then_some(Symbol::Infix('·')), right)
}

fn fraction(numerator: &Math, denominator: &Math) -> (Formula, Level) {
    let parts = [numerator, denominator].map(lay_out);
    if parts.iter().any(|(part, _)| width(part) > WIDEST_FRACTION) {
        let [above, below] = parts.map(|(part, level)| match level {
            Level::Atom => part,
            _ => enclosed(PARENTHESES, part),
        });
        return (joined(above, [Symbol::Infix('/')], below), Level::Sum);
    }
    // Of two bars in one stack, nobody could tell the main one.
    let [above, below] = parts.map(|(part, _)| match part[..] {
        [Symbol::Fraction(..)] => enclosed(PARENTHESES, part),
        _ => part,
    });
    (vec![Symbol::Fraction(above, below)], Level::Factor)
}

fn series(sign: char, parts: &[Math]) -> (Formula, Level) {
    let least = if sign == ',' { Level::Relation } else { Level::Product };
    let each = parts.iter().map(|part| at_least(least, part));
    let row = each.reduce(|left, right| joined(left, [Symbol::Infix(sign)], right));
    (row.unwrap_or_default(), Level::Sum)
}

/// A run of `∧` or of `∨` is the only thing that a reader takes without parentheses: `p → q → r`
/// would be read as two implications.
fn connective(p: &Math, sign: char, q: &Math) -> (Formula, Level) {
    let is_junction = matches!(sign, '∧' | '∨');
    let (level, least) =
        if is_junction { (Level::Junction, Level::Not) } else { (Level::Arrow, Level::Junction) };
    let goes_on = is_junction && matches!(q, Math::Connective(_, next, _) if *next == sign);
    let right = at_least(if goes_on { level } else { least }, q);
    (joined(at_least(least, p), [Symbol::Infix(sign)], right), level)
}

fn lay_out(math: &Math) -> (Formula, Level) {
    let word = |text: &str| Symbol::Word(text.into());
    match math {
        Math::Name(label) => (vec![Symbol::Name(Name::of(label))], Level::Atom),
        Math::Word(text) => (vec![word(text)], Level::Atom),
        Math::Verbatim(text) => (vec![Symbol::Verbatim(text.clone())], Level::Sum),
        Math::Number(digits) => (vec![Symbol::Number(digits.clone())], Level::Atom),
        Math::Omitted => (vec![Symbol::Ellipsis], Level::Atom),

        Math::OverRange(sign, limits, term) => (over_range(*sign, limits, term), Level::OverRange),
        Math::Negative(x) if ends_over_range(math) => {
            (joined(Vec::new(), [Symbol::Prefix('-')], x.formula()), Level::OverRange)
        }
        Math::Product(a, b) if ends_over_range(math) => {
            (product(a, Level::OverRange, b), Level::OverRange)
        }
        Math::Sum(a, sign, b) if ends_over_range(b) => {
            let (left, right) = (at_least(Level::Sum, a), after_sign(Level::OverRange, b));
            (joined(left, [Symbol::Infix(*sign)], right), Level::OverRange)
        }
        Math::Negative(x) => {
            (joined(Vec::new(), [Symbol::Prefix('-')], at_least(Level::Factor, x)), Level::Product)
        }
        Math::Sum(a, sign, b) => {
            let (left, right) = (at_least(Level::Sum, a), after_sign(Level::Product, b));
            (joined(left, [Symbol::Infix(*sign)], right), Level::Sum)
        }
        Math::Product(a, b) => (product(a, Level::Factor, b), Level::Product),
        Math::Fraction(a, b) => fraction(a, b),
        Math::Floor(a, b) => (enclosed(FLOOR, fraction(a, b).0), Level::Atom),
        Math::Remainder(a, b) => {
            let [left, right] = [a, b].map(|part| at_least(Level::Factor, part));
            (joined(left, [Symbol::Mod], right), Level::Remainder)
        }
        Math::Power(base, exponent) => {
            (scripted(at_least(Level::Atom, base), Symbol::Power, exponent), Level::Factor)
        }
        Math::Root(radicand) => (vec![Symbol::Root(radicand.formula())], Level::Factor),
        Math::Matrix(rows) => {
            let cells = |row: &Vec<Math>| row.iter().map(Math::formula).collect();
            (vec![Symbol::Matrix(rows.iter().map(cells).collect())], Level::Atom)
        }

        Math::Series(sign, parts) => series(*sign, parts),
        Math::Enclosed(brackets, inside) => (enclosed(*brackets, inside.formula()), Level::Atom),
        Math::Applied(head, brackets) => {
            (joined(at_least(Level::Atom, head), [], brackets.formula()), Level::Atom)
        }
        Math::Subscript(base, index) => {
            (scripted(base.formula(), Symbol::Subscript, index), Level::Atom)
        }
        Math::Over(a, b) => {
            let [left, right] = [a, b].map(|part| at_least(Level::Atom, part));
            (joined(left, [Symbol::Infix('/')], right), Level::Sum)
        }

        // On the right, `a = b mod n` would be read as a congruence.
        Math::Relation(a, sign, b) => {
            let (left, right) = (at_least(Level::Remainder, a), at_least(Level::OverRange, b));
            (joined(left, [Symbol::Infix(*sign)], right), Level::Relation)
        }
        Math::Modulo(relation, modulus) => {
            let inside = joined(vec![word("mod")], [Symbol::Space], modulus.formula());
            let row = joined(relation.formula(), [Symbol::Space], enclosed(PARENTHESES, inside));
            (row, Level::Relation)
        }
        Math::Within(inside, ring) => {
            let between = [Symbol::Space, word("in"), Symbol::Space];
            (joined(inside.formula(), between, ring.formula()), Level::Open)
        }
        Math::Not(p) => {
            let (denied, level) = match **p {
                Math::Quantified(..) => lay_out(p),
                _ => (at_least(Level::Atom, p), Level::Not),
            };
            (joined(Vec::new(), [Symbol::Prefix('¬')], denied), level)
        }
        Math::Connective(p, sign, q) => connective(p, *sign, q),
        Math::Quantified(sign, variables, body) => {
            let head = joined(Vec::new(), [Symbol::Prefix(*sign)], variables.formula());
            (joined(head, [Symbol::Infix(','), Symbol::Space], body.formula()), Level::Open)
        }
    }
}
