//! Printing terms and propositions, with no more parentheses than the parser needs.

mod binders;

use std::collections::BTreeSet;

use num_traits::Signed;

use super::{Notation, matrix_size};
use crate::kernel::{Op, Ring, Sort, Term};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Binder,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Relation,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}
use Level::*;

struct Printer<'a> {
    notation: &'a Notation<'a>,
    text: String,
    most: usize,
    /// The labels that a bound variable may not take.
    taken: Vec<String>,
    /// Whether to ascribe each ring that a reader would have to infer.
    is_explicit: bool,
    /// The names of the basis elements that have been printed.
    generators: BTreeSet<String>,
}

impl<'a> Printer<'a> {
    fn new(notation: &'a Notation<'a>, most: usize, is_explicit: bool) -> Printer<'a> {
        let (text, taken, generators) = Default::default();
        Printer { notation, text, most, taken, is_explicit, generators }
    }
}

pub fn print_explicitly(notation: &Notation, term: &Term) -> String {
    // A bound variable must not hide a generator, and only printing shows which of those occur.
    let mut trial = Printer::new(notation, usize::MAX, true);
    trial.term(term, Binder);
    let mut printer = Printer::new(notation, usize::MAX, true);
    printer.taken = term.variables().iter().filter_map(label).map(String::from).collect();
    let names = trial.generators.iter().flat_map(|name| name.split(['*', '^']));
    printer.taken.extend(names.map(String::from));
    printer.term(term, Binder);
    printer.text
}

pub fn print(notation: &Notation, term: &Term, most: usize) -> String {
    let mut printer = Printer::new(notation, most, false);
    if term.is_prop() && term.size() < 10_000 {
        printer.taken = term.variables().iter().filter_map(label).map(String::from).collect();
    }
    printer.term(term, Binder);
    if printer.text.len() > most {
        let end = (0..=most).rev().find(|at| printer.text.is_char_boundary(*at)).unwrap_or(0);
        printer.text.replace_range(end.., " …");
    }
    printer.text
}

fn label(term: &Term) -> Option<&str> {
    if let Op::Var(name) = term.op() { Some(&name.label) } else { None }
}

/// Whether some leaf of `term` tells a reader which ring it is in.
fn shows_ring(term: &Term) -> bool {
    match term.op() {
        Op::Num(_) | Op::Cast | Op::Vector | Op::Embed => false,
        Op::Power => shows_ring(&term.args()[0]),
        Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Pow(_) | Op::Div | Op::Span => {
            term.args().iter().any(shows_ring)
        }
        _ => true,
    }
}

/// Whether the operators of `term` are read in whatever ring the term around it is in.
fn takes_ring_from_context(term: &Term) -> bool {
    use Op::*;
    matches!(
        term.op(),
        Num(_) | Add | Sub | Neg | Mul | Scale | Pow(_) | Op::Power | Div | Rem | Vector
    )
}

/// Whether the ring of `term` is ℤ or that of a lone variable, so that nothing chose it.
fn has_plain_ring(term: &Term) -> bool {
    term.is_var() || term.ring().is_none_or(Ring::is_int)
}

fn is_compound(term: &Term) -> bool {
    match term.view() {
        (Op::Cast | Op::Embed | Op::Neg, [x, ..]) => is_compound(x),
        (Op::Mul, [x, y]) => is_compound(x) || is_compound(y),
        (op, _) => matches!(op, Op::Add | Op::Sub | Op::Vector) || term.sort().ideal().is_some(),
    }
}

fn has_division(term: &Term) -> bool {
    matches!(term.op(), Op::Quot | Op::Rem | Op::Div) || term.args().iter().any(has_division)
}

/// What the language calls `op`, if it is written as a call.
pub fn function_name(op: &Op) -> Option<&'static str> {
    Some(match op {
        Op::Abs => "abs",
        Op::Gcd => "gcd",
        Op::Norm | Op::IdealNorm => "norm",
        Op::Trace | Op::MatrixTrace => "trace",
        Op::Conj => "conj",
        Op::Coord(_) => "coord",
        Op::Det => "det",
        Op::Transpose => "transpose",
        Op::Span => "ideal",
        Op::ClassOrder => "class_order",
        Op::Even => "even",
        Op::Odd => "odd",
        Op::Squarefree => "squarefree",
        Op::Prime => "prime",
        Op::IsSquare => "is_square",
        Op::Unit => "unit",
        Op::Coprime => "coprime",
        Op::Principal => "principal",
        _ => return None,
    })
}

impl Printer<'_> {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn wrapped(&mut self, own: Level, around: Level, inside: impl FnOnce(&mut Self)) {
        let needed = own < around;
        self.put(if needed { "(" } else { "" });
        inside(self);
        self.put(if needed { ")" } else { "" });
    }

    fn infix(
        &mut self,
        (a, left): (&Term, Level),
        symbol: &str,
        (b, right): (&Term, Level),
        own: Level,
        around: Level,
    ) {
        self.wrapped(own, around, |printer| {
            printer.term(a, left);
            printer.put(symbol);
            printer.term(b, right);
        });
    }

    fn list(&mut self, open: &str, terms: &[Term], close: &str) {
        self.put(open);
        for (at, term) in terms.iter().enumerate() {
            self.put(if at > 0 { ", " } else { "" });
            self.term(term, Binder);
        }
        self.put(close);
    }

    /// A call whose arguments share one ring. With `is_ascribed`, the first one shows it.
    fn call(&mut self, name: &str, arguments: &[Term], is_ascribed: bool, close: &str) {
        match arguments {
            [first, rest @ ..] if is_ascribed => {
                self.put(&format!("{name}("));
                self.ascribed(first);
                self.list(if rest.is_empty() { "" } else { ", " }, rest, close);
            }
            _ => self.list(&format!("{name}("), arguments, close),
        }
    }

    fn ascribed(&mut self, term: &Term) {
        if self.is_explicit && *term.op() == Op::Quot {
            return self.term(term, Binder);
        }
        self.list(
            "(",
            std::slice::from_ref(term),
            &format!(" : {})", self.notation.sort(term.sort())),
        );
    }

    fn relation(&mut self, a: &Term, symbol: &str, b: &Term, around: Level) {
        let is_plain = match self.is_explicit {
            true => has_plain_ring(a),
            false => shows_ring(a) || shows_ring(b) || *a.sort() == Sort::int(),
        };
        self.wrapped(Relation, around, |printer| {
            if is_plain {
                printer.term(a, Sum)
            } else {
                printer.ascribed(a)
            }
            printer.put(symbol);
            printer.term(b, Sum);
        });
    }

    fn term(&mut self, term: &Term, around: Level) {
        if self.text.len() > self.most {
            return;
        }
        let constant = self
            .notation
            .constants
            .iter()
            .rev()
            .find(|(_, value)| value == term && term.size() > 2);
        if let Some((name, _)) = constant {
            return self.put(name);
        }
        let ring_name = |x: &Term| self.notation.sort(x.sort());
        match term.view() {
            (Op::Var(name), _) => self.put(&name.label),
            (Op::Num(n), _) => {
                self.wrapped(if n.is_negative() { Sign } else { Atom }, around, |p| {
                    p.put(&n.to_string())
                })
            }
            (Op::Basis(index), _) => {
                let name =
                    term.ring().map(|ring| self.notation.basis(ring, *index)).unwrap_or_default();
                let own = if name.contains('*') {
                    Product
                } else if name.contains(['^', '-']) {
                    Power
                } else {
                    Atom
                };
                self.wrapped(own, around, |printer| printer.put(&name));
                self.generators.extend(self.is_explicit.then_some(name));
            }
            (Op::Cast | Op::Embed, [x, ..]) if self.is_explicit && takes_ring_from_context(x) => {
                self.ascribed(x)
            }
            (Op::Quot, [a, b]) if self.is_explicit => {
                self.put("(");
                self.infix((a, Product), " / ", (b, Power), Product, Binder);
                self.put(" : ℤ)");
            }
            (Op::Cast | Op::Embed, [x, ..])
                if has_division(x) && x.ring().is_some_and(|r| r.is_int()) =>
            {
                self.ascribed(x)
            }
            (Op::Cast | Op::Embed, [x, ..]) => self.term(x, around),
            (Op::Add, [a, b]) => self.infix((a, Sum), " + ", (b, Product), Sum, around),
            (Op::Sub, [a, b]) => self.infix((a, Sum), " - ", (b, Product), Sum, around),
            (Op::Mul | Op::Scale, [a, b]) => {
                let symbol = if is_compound(a) || is_compound(b) { " * " } else { "*" };
                // Powers of a generator need no parentheses in a commutative ring.
                let right = if matches!(b.op(), Op::Basis(_)) { Product } else { Power };
                self.infix((a, Product), symbol, (b, right), Product, around);
            }
            (Op::Div, [a, b]) => self.infix((a, Product), "/", (b, Power), Product, around),
            (Op::Quot, [a, b]) => self.infix((a, Product), " / ", (b, Power), Product, around),
            (Op::Rem, [a, b]) => self.infix((a, Product), " % ", (b, Power), Product, around),
            (Op::Neg, [x]) => self.wrapped(Sign, around, |printer| {
                printer.put("-");
                printer.term(x, Power);
            }),
            (Op::Pow(n), [x]) => self.wrapped(Power, around, |printer| {
                printer.term(x, Atom);
                printer.put(&format!("^{n}"));
            }),
            (Op::Power, [x, exponent]) => {
                self.infix((x, Atom), "^", (exponent, Atom), Power, around)
            }
            (Op::Sum | Op::Product, [first, last, function]) => {
                self.over_range(term.op(), [first, last], function)
            }
            (Op::Lambda(_), _) => self.wrapped(Binder, around, |printer| {
                printer.inside(term, |printer, label, body| {
                    printer.put(&format!("fun {label} => "));
                    printer.term(body, Binder);
                })
            }),
            (Op::Recursion(name), _) => self.put(&name.0),
            (Op::Earlier, parts) => self.list("earlier(", parts, ")"),
            (Op::Apply, [function, argument]) if function.binder().is_some() => {
                self.term(&function.at(argument), around)
            }
            (Op::Vector, entries) => match term.ring().and_then(matrix_size).filter(|n| *n > 1) {
                Some(n) => {
                    for (at, row) in entries.chunks(n).enumerate() {
                        self.list(if at == 0 { "[[" } else { ", [" }, row, "]");
                    }
                    self.put("]");
                }
                None => self.list("⟨", entries, "⟩"),
            },
            (Op::Coord(index), x) => {
                let is_ascribed = self.is_explicit && !x.iter().all(has_plain_ring);
                self.call("coord", x, is_ascribed, &format!(", {index})"))
            }
            (Op::Apply, [function, arguments @ ..]) => {
                self.term(function, Atom);
                self.list("(", arguments, ")");
            }
            (Op::ClassNumber, [x]) => self.put(&format!("class_number({})", ring_name(x))),
            (Op::Disc, [x]) => self.put(&format!("disc({})", ring_name(x))),
            (Op::Field, [x]) => self.put(&format!("field({})", ring_name(x))),
            (Op::Maximal, [x]) => self.put(&format!("maximal({})", ring_name(x))),
            (Op::ClassGroup(factors), [x]) => {
                let text = format!("class_group({}) = {factors:?}", ring_name(x));
                self.wrapped(Relation, around, |printer| printer.put(&text));
            }
            (Op::Generates, [x, ideals @ ..]) => {
                self.list(&format!("generates({}, {{", ring_name(x)), ideals, "})")
            }
            (Op::AlmostEuclidean, [x, set @ ..]) => {
                self.list(&format!("almost_euclidean({}, {{", ring_name(x)), set, "})")
            }
            (op, arguments) => match (function_name(op), arguments) {
                (Some(name), _) => {
                    let is_ascribed = match arguments {
                        [x, ..] if self.is_explicit => {
                            !has_plain_ring(x) || (*op == Op::Span && !x.is_var())
                        }
                        [x] => *op != Op::Span && !shows_ring(x) && *x.sort() != Sort::int(),
                        _ => false,
                    };
                    self.call(name, arguments, is_ascribed, ")")
                }
                (None, _) => self.proposition(term, around),
            },
        }
    }

    fn proposition(&mut self, term: &Term, around: Level) {
        if let Some(denied) = term.negated() {
            return match denied.view() {
                (Op::Eq, [a, b]) => self.relation(a, " ≠ ", b, around),
                (Op::Member, [a, b]) => self.relation(a, " ∉ ", b, around),
                _ => self.wrapped(Not, around, |printer| {
                    printer.put("¬ ");
                    printer.term(
                        denied,
                        if denied.binder().is_some() && around == Binder { Binder } else { Not },
                    );
                }),
            };
        }
        // A quantifier that ends the whole text needs no parentheses.
        let last = |level| {
            if around == Binder && term.args().last().is_some_and(|t| t.binder().is_some()) {
                Binder
            } else {
                level
            }
        };
        match term.view() {
            (Op::True, _) => self.put("True"),
            (Op::False, _) => self.put("False"),
            (Op::And, [p, q]) => self.infix((p, Not), " ∧ ", (q, last(And)), And, around),
            (Op::Or, [p, q]) => {
                // `∧` binds tighter, but a list of points reads better with parentheses.
                let right = if *q.op() == Op::And { Not } else { last(Or) };
                self.infix((p, Not), " ∨ ", (q, right), Or, around);
            }
            (Op::Implies, [p, q]) => {
                self.infix((p, Or), " → ", (q, last(Implies)), Implies, around)
            }
            (Op::Iff, [p, q]) => self.infix((p, Implies), " ↔ ", (q, last(Implies)), Iff, around),
            (Op::Eq, [a, b]) => self.relation(a, " = ", b, around),
            (Op::Le | Op::Subset, [a, b]) => self.relation(a, " ≤ ", b, around),
            (Op::Natural, [n]) => self.relation(&Term::int(0), " ≤ ", n, around),
            (Op::Lt, [a, b]) => self.relation(a, " < ", b, around),
            (Op::Divides, [a, b]) => self.relation(a, " ∣ ", b, around),
            (Op::Member, [a, b]) => self.relation(a, " ∈ ", b, around),
            (Op::Equivalent, [a, b]) => self.relation(a, " ~ ", b, around),
            (Op::Congruent, [a, b, modulus]) => self.wrapped(Relation, around, |printer| {
                printer.relation(a, " ≡ ", b, Relation);
                printer.list(" [ZMOD ", std::slice::from_ref(modulus), "]");
            }),
            (Op::Forall(_) | Op::Exists(_), _) => {
                self.wrapped(Binder, around, |printer| printer.quantified(term))
            }
            _ => self.put("?"),
        }
    }
}
