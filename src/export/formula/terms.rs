//! From the kernel's terms to formulas.

use std::collections::BTreeSet;

use super::binders::in_naturals;
use super::tree::{ANGLES, BARS, BRACES, Math, PARENTHESES, SQUARE_BRACKETS};
use super::{Convention, Name};
use crate::kernel::{Int, Op, Ring, Term};
use crate::notation::{Notation, function_name, matrix_size};

/// A term with more nodes is cut short.
const MOST_NODES: u64 = 2_000;
/// So many leaves of it are shown.
const LEAVES_OF_A_CUT_TERM: u64 = 150;
/// A definition is shown by its name only if its value has more nodes.
const SMALLEST_DEFINITION: u64 = 2;

/// Writes the formulas of one declaration.
pub struct Typesetter<'n> {
    pub notation: Notation<'n>,
    /// The variables in sight, each with a label that looks like no other.
    pub(super) scope: Vec<(Term, String)>,
    /// Those of them that are known to be in ℕ.
    pub(super) naturals: Vec<Term>,
    leaves_left: u64,
    pub(super) conventions: BTreeSet<Convention>,
}

/// The name of an operator whose first argument only stands for its ring.
fn ring_function_name(op: &Op) -> Option<&'static str> {
    Some(match op {
        Op::ClassNumber => "class_number",
        Op::ClassGroup(_) => "class_group",
        Op::Disc => "disc",
        Op::Field => "field",
        Op::Maximal => "maximal",
        Op::Generates => "generates",
        Op::AlmostEuclidean => "almost_euclidean",
        _ => return None,
    })
}

/// The sign of a relation, and that of its negation if it has one.
fn relation_signs(op: &Op) -> Option<(char, Option<char>)> {
    Some(match op {
        Op::Eq => ('=', Some('≠')),
        Op::Member => ('∈', Some('∉')),
        Op::Divides => ('∣', Some('∤')),
        Op::Le => ('≤', None),
        Op::Lt => ('<', None),
        Op::Subset => ('⊆', None),
        Op::Equivalent => ('~', None),
        _ => return None,
    })
}

/// The side of the matrix, if `term` is written as one.
pub(super) fn matrix_side(term: &Term) -> Option<usize> {
    term.ring().filter(|_| *term.op() == Op::Vector).and_then(matrix_size).filter(|side| *side > 1)
}

impl<'n> Typesetter<'n> {
    pub fn new(notation: Notation<'n>) -> Typesetter<'n> {
        Typesetter {
            notation,
            scope: Vec::new(),
            naturals: Vec::new(),
            leaves_left: 0,
            conventions: BTreeSet::new(),
        }
    }

    /// The conventions of all that was written since the last call.
    pub fn take_conventions(&mut self) -> BTreeSet<Convention> {
        std::mem::take(&mut self.conventions)
    }

    /// Keeps `variable` in sight in all later formulas.
    pub fn declare(&mut self, variable: &Term) {
        if let Op::Var(name) = variable.op()
            && self.scope.iter().all(|(known, _)| known != variable)
        {
            self.scope.push((variable.clone(), self.free_label(&name.label)));
        }
    }

    /// Whether a variable in sight looks like `label`.
    pub(super) fn is_hidden(&self, label: &str) -> bool {
        let look = Name::of(label);
        self.scope.iter().any(|(_, own)| Name::of(own) == look)
    }

    pub(super) fn free_label(&self, label: &str) -> String {
        let mut label = label.to_owned();
        while self.is_hidden(&label) {
            label.push('\'');
        }
        label
    }

    /// Runs `write` with the variables of `term` in sight.
    fn with_variables(&mut self, term: &Term, write: impl FnOnce(&mut Self) -> Math) -> Math {
        let outer = self.scope.len();
        term.variables().iter().for_each(|variable| self.declare(variable));
        self.leaves_left = if term.size() > MOST_NODES { LEAVES_OF_A_CUT_TERM } else { u64::MAX };
        let math = write(self);
        self.scope.truncate(outer);
        math
    }

    /// A proposition, or a term whose ring the reader knows.
    pub fn term(&mut self, term: &Term) -> Math {
        self.with_variables(term, |this| this.part(term))
    }

    /// The same, and never cut short.
    pub fn whole(&mut self, term: &Term) -> Math {
        self.with_variables(term, |this| {
            this.leaves_left = u64::MAX;
            this.part(term)
        })
    }

    /// `name = value`, with the ring if the value depends on it.
    pub fn definition(&mut self, name: &str, value: &Term) -> Math {
        self.with_variables(value, |this| {
            let equation = Math::Name(name.into()).related('=', this.part(value));
            this.in_its_ring(equation, &Op::Eq, std::slice::from_ref(value))
        })
    }

    /// The name that the file gave to `term`, if it still means that.
    fn defined_name(&self, term: &Term) -> Option<&'n str> {
        let mut latest = self.notation.constants.iter().rev();
        let is_named = |(_, value): &&(String, Term)| value == term;
        let (name, _) = latest.clone().find(is_named)?;
        let (_, meaning) = latest.find(|(other, _)| Name::of(other) == Name::of(name))?;
        (term.size() > SMALLEST_DEFINITION && meaning == term && !self.is_hidden(name))
            .then_some(name)
    }

    pub(super) fn boxed(&mut self, term: &Term) -> Box<Math> {
        self.part(term).into()
    }

    fn parts(&mut self, terms: &[Term]) -> Vec<Math> {
        let mut parts: Vec<Math> = terms.iter().map(|term| self.part(term)).collect();
        parts.dedup_by(|a, b| *a == Math::Omitted && *b == Math::Omitted);
        parts
    }

    pub(super) fn part(&mut self, term: &Term) -> Math {
        if self.leaves_left == 0 {
            return Math::Omitted;
        }
        self.leaves_left -= u64::from(term.args().is_empty());
        if let Some(name) = self.defined_name(term) {
            return Math::Name(name.into());
        }
        let known = if term.is_prop() { self.proposition(term) } else { self.value(term) };
        known
            .or_else(|| self.call(term))
            .unwrap_or_else(|| Math::Verbatim(self.notation.brief(term)))
    }

    pub(super) fn variable(&self, variable: &Term) -> Math {
        let known = self.scope.iter().find(|(own, _)| own == variable);
        Math::Name(match (known, variable.op()) {
            (Some((_, label)), _) => label.clone(),
            (None, Op::Var(name)) => self.free_label(&name.label),
            (None, _) => self.notation.brief(variable),
        })
    }

    fn value(&mut self, term: &Term) -> Option<Math> {
        Some(match term.view() {
            (Op::Var(_), _) => self.variable(term),
            (Op::Num(n), _) => Math::integer(n),
            (Op::Basis(index), _) => self.basis_element(term.ring()?, *index),
            (Op::Cast | Op::Embed, [x, ..]) => self.mapped(x),
            (Op::Add, [a, b]) => self.sum(a, '+', b),
            (Op::Sub, [a, b]) => self.sum(a, '-', b),
            (Op::Neg, [x]) => Math::Negative(self.boxed(x)),
            (Op::Mul | Op::Scale, [a, b]) => self.product(a, b),
            (Op::Div, [a, b]) => self.fraction(a, b),
            (op @ (Op::Quot | Op::Rem), [a, b]) => {
                let (dividend, divisor) = (self.part(a), self.part(b));
                self.euclidean(op, dividend, divisor)
            }
            (Op::Pow(n), [x]) => {
                if *n > Int::from(2) && x.ring().is_some_and(|ring| !ring.is_associative()) {
                    self.conventions.insert(Convention::LeftPowers);
                }
                Math::Power(self.boxed(x), Math::integer(n).into())
            }
            (Op::Power, [x, exponent]) => self.power(x, exponent),
            (Op::Sum, [first, last, function]) => self.over_range('∑', [first, last], function)?,
            (Op::Product, [first, last, function]) => {
                self.over_range('∏', [first, last], function)?
            }
            (Op::Recursion(name), _) => self.recursion_name(&name.0),
            (Op::Earlier, [function, bound]) => {
                self.conventions.insert(Convention::EarlierValues);
                Math::Subscript(self.boxed(function), self.boxed(bound))
            }
            (Op::Apply, [function, arguments @ ..]) if function.binder().is_some() => {
                self.part(&function.instantiate(arguments).ok()?)
            }
            (Op::Abs, [x]) => Math::Enclosed(BARS, self.boxed(x)),
            (Op::Vector, entries) => match matrix_side(term) {
                Some(side) => {
                    let mut rows: Vec<_> =
                        entries.chunks(side).map(|row| self.parts(row)).collect();
                    rows.dedup_by(|a, b| *a == [Math::Omitted] && *b == [Math::Omitted]);
                    Math::Matrix(rows)
                }
                None => {
                    let coordinates = self.parts(entries);
                    self.coordinates(coordinates)
                }
            },
            (Op::Apply, [function, arguments @ ..]) => {
                self.part(function).call(self.parts(arguments))
            }
            _ => return None,
        })
    }

    pub(super) fn coordinates(&mut self, coordinates: Vec<Math>) -> Math {
        self.conventions.insert(Convention::Coordinates);
        Math::list(ANGLES, coordinates)
    }

    /// A basis element by its name, or by its coordinates if a variable has taken that.
    pub(super) fn basis_element(&mut self, ring: &Ring, index: usize) -> Math {
        if let Some(name) = self.basis_name(ring, index) {
            return self.printed(&name);
        }
        let rank = ring.table().map_or(0, |table| table.rank);
        let coordinate = |place| Math::Number(u8::from(place == index).to_string());
        self.coordinates((0..rank).map(coordinate).collect())
    }

    /// An element of a smaller ring. Its coordinates and inverses are not those of the ring around it.
    fn mapped(&mut self, x: &Term) -> Math {
        let math = self.part(x);
        if !self.has_coordinates(x)
            && (x.ring().is_some_and(Ring::has_fractions) || !self.may_invert(x))
        {
            return math;
        }
        let grouped = match math {
            Math::Enclosed(..) => math,
            _ => Math::Enclosed(PARENTHESES, math.into()),
        };
        Math::Subscript(grouped.into(), self.sort(x.sort()).into())
    }

    fn sum(&mut self, a: &Term, sign: char, b: &Term) -> Math {
        let left = self.part(a);
        if matches!(&left, Math::Sum(_, _, last) if **last == Math::Omitted) {
            return left;
        }
        Math::Sum(left.into(), sign, self.boxed(b))
    }

    fn product(&mut self, a: &Term, b: &Term) -> Math {
        let (left, right) = (self.part(a), self.part(b));
        let is_associative = a.ring().is_none_or(Ring::is_associative);
        match (left, right) {
            (left @ Math::Product(..), right) if !is_associative => {
                Math::Product(Math::Enclosed(PARENTHESES, left.into()).into(), right.into())
            }
            // The name of a basis element may be a product, as `a*b` is.
            (left, right) if matches!(b.op(), Op::Basis(_)) => left.times_each(right),
            (left, right) => Math::Product(left.into(), right.into()),
        }
    }

    /// The name of a recursion, unless a variable in sight has taken it.
    fn recursion_name(&self, name: &str) -> Math {
        if self.is_hidden(name) { Math::Verbatim(name.into()) } else { Math::Name(name.into()) }
    }

    fn power(&mut self, x: &Term, exponent: &Term) -> Math {
        if x.ring().is_some_and(|ring| !ring.is_associative()) {
            self.conventions.insert(Convention::LeftPowers);
        }
        if !self.is_natural(exponent) {
            self.conventions.insert(match x.ring().is_some_and(Ring::is_commutative_ring) {
                true => Convention::NegativePowers,
                false => Convention::NoNegativePowers,
            });
        }
        Math::Power(self.boxed(x), self.boxed(exponent))
    }

    fn fraction(&mut self, a: &Term, b: &Term) -> Math {
        let (numerator, denominator) = (self.boxed(a), self.boxed(b));
        let is_nonzero = denominator.is_positive() || denominator.is_negative();
        if !(is_nonzero && b.ring().is_some_and(Ring::has_fractions)) {
            self.conventions.insert(Convention::MissingInverse);
        }
        Math::Fraction(numerator, denominator)
    }

    /// The quotient or the remainder in ℤ. They are the usual floor and `mod` only for a positive
    /// divisor.
    pub(super) fn euclidean(&mut self, op: &Op, dividend: Math, divisor: Math) -> Math {
        let is_quotient = *op == Op::Quot;
        if divisor.is_positive() {
            let usual = if is_quotient { Math::Floor } else { Math::Remainder };
            return usual(dividend.into(), divisor.into());
        }
        self.conventions.insert(Convention::EuclideanDivision);
        Math::word(if is_quotient { "quo" } else { "rem" }).call(vec![dividend, divisor])
    }

    fn call(&mut self, term: &Term) -> Option<Math> {
        let (op, arguments) = term.view();
        if let Some(name) = function_name(op) {
            let function = self.function(name, op, arguments);
            let mut parts = self.parts(arguments);
            if let Op::Coord(index) = op {
                parts.push(Math::Number(index.to_string()));
            }
            return Some(function.call(parts));
        }
        let (function, (about, set)) = (ring_function_name(op)?, arguments.split_first()?);
        let mut parts = vec![self.sort(about.sort())];
        if matches!(op, Op::Generates | Op::AlmostEuclidean) {
            parts.push(Math::list(BRACES, self.parts(set)));
        }
        let call = Math::word(function).call(parts);
        let Op::ClassGroup(factors) = op else { return Some(call) };
        let factors = factors.iter().map(Math::integer).collect();
        Some(call.related('=', Math::list(SQUARE_BRACKETS, factors)))
    }

    fn relation(&mut self, term: &Term, sign: char) -> Option<Math> {
        let (op, sides @ [a, b]) = term.view() else { return None };
        let relation = self.part(a).related(sign, self.part(b));
        Some(self.in_its_ring(relation, op, sides))
    }

    fn proposition(&mut self, term: &Term) -> Option<Math> {
        if let Some(denied) = term.negated() {
            return match relation_signs(denied.op()) {
                Some((_, Some(sign))) => self.relation(denied, sign),
                _ => Some(Math::Not(self.boxed(denied))),
            };
        }
        let mut connective = |p, sign, q| Math::Connective(self.boxed(p), sign, self.boxed(q));
        Some(match term.view() {
            (Op::True, _) => Math::word("True"),
            (Op::False, _) => Math::word("False"),
            (Op::And, [p, q]) => connective(p, '∧', q),
            (Op::Or, [p, q]) => connective(p, '∨', q),
            (Op::Implies, [p, q]) => connective(p, '→', q),
            (Op::Iff, [p, q]) => connective(p, '↔', q),
            (Op::Congruent, [a, b, modulus]) => {
                Math::Modulo(self.part(a).related('≡', self.part(b)).into(), self.boxed(modulus))
            }
            (Op::Natural, [n]) => in_naturals(vec![self.part(n)]),
            (Op::Forall(_), _) => self.quantified('∀', term)?,
            (Op::Exists(_), _) => self.quantified('∃', term)?,
            (op, _) => self.relation(term, relation_signs(op)?.0)?,
        })
    }
}
