//! Terms and propositions in Coq's notation.
//!
//! Printing commutes with substitution, up to conversion in Coq. The proofs rely on that.

use num_traits::Signed;

use super::Writer;
use super::ideals::{IDEALS, is_ideal, is_notion};
use super::obstacle::{Obstacle, Written};
use super::operations::MOST_DETERMINANT;
use super::rings::{is_field, ring_of};
use crate::kernel::{Int, Op, Ring, RingKind, Sort, Term, definition};

// Coq's levels: a higher one binds less tightly.
const ATOM: u8 = 0;
pub const APPLICATION: u8 = 10;
pub const POWER: u8 = 30;
pub const PRODUCT: u8 = 40;
pub const SUM: u8 = 50;
const RELATION: u8 = 70;
const NOT: u8 = 75;
const AND: u8 = 80;
const OR: u8 = 85;
const IFF: u8 = 95;
const IMPLIES: u8 = 99;
const BINDER: u8 = 200;

/// The exponent of an ideal, or in a table, is a unary number.
pub const MOST_UNARY_EXPONENT: usize = 5_000;
/// Coq's parser and type checker recurse on terms.
const MOST_NODES: u64 = 60_000;
/// Coq reads a numeral in quadratic time.
const MOST_NUMERAL_BITS: u64 = 2_048;

const INTEGERS: &str = "Z";

/// A text, and the level of its outermost operator.
pub type Form = (String, u8);

pub fn at_level((text, own): Form, most: u8) -> String {
    if own > most { format!("({text})") } else { text }
}

/// Whether Coq can tell the ring of `term` from its leaves.
fn shows_ring(term: &Term) -> bool {
    match term.op() {
        Op::Num(_) | Op::Cast | Op::Vector | Op::Basis(_) | Op::Embed => false,
        Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Pow(_) | Op::Div => {
            term.args().iter().any(shows_ring)
        }
        Op::Scale => shows_ring(&term.args()[1]),
        _ => true,
    }
}

impl Writer<'_> {
    fn is_evident(&self, term: &Term) -> bool {
        let is_fixed = |ring: &Ring| {
            ring.is_int()
                || (ring.table().is_some() && ring.is_explicit() && *ring.ground() != Ring::real())
        };
        term.ring().is_none_or(|ring| is_fixed(self.general_ring(ring))) || shows_ring(term)
    }

    /// `term` as an argument.
    pub(super) fn term(&mut self, term: &Term) -> Written {
        self.whole(term).map(|form| at_level(form, ATOM))
    }

    pub(super) fn terms(&mut self, terms: &[Term]) -> Written<Vec<String>> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    /// `term` without parentheses around it.
    pub(super) fn bare(&mut self, term: &Term) -> Written {
        self.whole(term).map(|(text, _)| text)
    }

    fn whole(&mut self, term: &Term) -> Written<Form> {
        if term.size() > MOST_NODES {
            return Err(Obstacle::TooLarge);
        }
        self.meter.spend(10 * term.size())?;
        if term.is_prop() { self.proposition(term) } else { self.argument(term, INTEGERS) }
    }

    /// The variables with their types, each group after a space.
    pub(super) fn binders<'t>(&mut self, variables: impl IntoIterator<Item = &'t Term>) -> Written {
        let variables: Vec<Term> = variables.into_iter().cloned().collect();
        let group = |run: &[Term]| {
            let sort = self.sort(run[0].sort())?;
            Ok(format!(" ({} : {sort})", self.terms(run)?.join(" ")))
        };
        variables.chunk_by(|a, b| a.sort() == b.sort()).map(group).collect()
    }

    pub(super) fn lambda(&mut self, variables: &[Term], body: &str) -> Written {
        if variables.is_empty() {
            return Ok(body.into());
        }
        Ok(format!("(fun{} => {body})", self.binders(variables)?))
    }

    fn variable(&mut self, variable: &Term, label: &str) -> String {
        let section = &mut self.section;
        let name = || {
            let name = self.names.variable(label, |name| !section.variable_names.contains(name));
            section.variable_names.insert(name.clone());
            name
        };
        section.variables.entry(variable.clone()).or_insert_with(name).clone()
    }

    /// The key of the scope in which `+` and `*` are those of the ring of `term`.
    fn scope(&mut self, term: &Term) -> Written {
        self.sort(term.sort())?;
        Ok(match term.ring() {
            _ if is_ideal(term) => IDEALS.into(),
            Some(ring) if ring.table().is_some() => format!("in_{}", self.module(ring)?),
            Some(ring) if !ring.is_int() => "r".into(),
            _ => INTEGERS.into(),
        })
    }

    /// `term`, where the scope `outer` is open and nothing else tells its ring.
    fn argument(&mut self, term: &Term, outer: &str) -> Written<Form> {
        // An ideal that is given by its generators has no symbol of its own scope.
        let scope = if *term.op() == Op::Span { outer.into() } else { self.scope(term)? };
        let mut form = self.element(term, &scope)?;
        if !self.is_evident(term) {
            form = (format!("({} : {})", form.0, self.sort(term.sort())?), ATOM);
        }
        if scope != outer && !term.is_var() {
            form = (format!("{}%{scope}", at_level(form, ATOM)), ATOM);
        }
        Ok(form)
    }

    /// The same, in parentheses unless it is an atom.
    pub(super) fn operand(&mut self, term: &Term, outer: &str) -> Written {
        self.argument(term, outer).map(|form| at_level(form, ATOM))
    }

    pub(super) fn applied(
        &mut self,
        function: &str,
        arguments: &[Term],
        scope: &str,
    ) -> Written<Form> {
        let mut text = function.to_owned();
        for argument in arguments {
            text += &format!(" {}", self.operand(argument, scope)?);
        }
        Ok((text, APPLICATION))
    }

    pub(super) fn infix(
        &mut self,
        [a, b]: [&Term; 2],
        symbol: &str,
        level: u8,
        scope: &str,
    ) -> Written<Form> {
        let (a, b) = (self.element(a, scope)?, self.element(b, scope)?);
        Ok((format!("{} {symbol} {}", at_level(a, level), at_level(b, level - 1)), level))
    }

    /// `term`, where the scope of its own ring is open.
    pub(super) fn element(&mut self, term: &Term, scope: &str) -> Written<Form> {
        if let Op::Var(name) = term.op() {
            return Ok((self.variable(term, &name.label), ATOM));
        }
        match term.op() {
            Op::Lambda(_) => return self.function(term),
            Op::Recursion(_) | Op::Earlier => return Ok((self.recursive_function(term)?, ATOM)),
            Op::Apply => {
                let function = self.term(&term.args()[0])?;
                return self.applied(&function, &term.args()[1..], scope);
            }
            _ if is_notion(term) => return self.notion(term, scope),
            _ => {}
        }
        let ring = ring_of(term)?;
        match term.view() {
            (Op::Num(n), _) if n.bits() > MOST_NUMERAL_BITS => Err(Obstacle::TooLarge),
            (Op::Num(n), _) if ring.is_int() => {
                Ok((n.to_string(), if n.is_negative() { SUM } else { ATOM }))
            }
            (Op::Num(n), _) if ring.has_one() => Ok((format!("[{n}]"), ATOM)),
            (Op::Num(_), _) => Ok((format!("{}.zero", self.module(ring)?), ATOM)),
            (Op::Add, [a, b]) => self.infix([a, b], "+", SUM, scope),
            (Op::Sub, [a, b]) => self.infix([a, b], "-", SUM, scope),
            (Op::Mul, [a, b]) => self.infix([a, b], "*", PRODUCT, scope),
            (Op::Div, [a, b]) if is_field(ring) => self.infix([a, b], "/", PRODUCT, scope),
            (Op::Div, [a, b]) => {
                let (a, (inverse, _)) = (self.element(a, scope)?, self.inverse(ring)?);
                let (inverted, _) = self.applied(&inverse, std::slice::from_ref(b), scope)?;
                Ok((format!("{} * {inverted}", at_level(a, PRODUCT)), PRODUCT))
            }
            (Op::Neg, [x]) => Ok((format!("- {}", at_level(self.element(x, scope)?, POWER)), SUM)),
            (Op::Pow(n), _) if ring.table().is_some() && *n > Int::from(MOST_UNARY_EXPONENT) => {
                Err(Obstacle::TooLarge)
            }
            (Op::Pow(n), [x]) => {
                Ok((format!("{} ^ {n}", at_level(self.element(x, scope)?, APPLICATION)), POWER))
            }
            (op @ (Op::Power | Op::Sum | Op::Product), arguments) => {
                let function = self.iterated(op, ring)?;
                self.applied(&function, arguments, scope)
            }
            (Op::Quot, both) => self.applied("ediv", both, scope),
            (Op::Rem, both) => self.applied("emod", both, scope),
            (Op::Gcd, both) => self.applied("Z.gcd", both, scope),
            (Op::Abs, x) if ring.is_int() => self.applied("Z.abs", x, scope),
            (Op::Abs, x) => {
                let function = format!("abs {}", self.ring(ring)?);
                self.applied(&function, x, scope)
            }
            (Op::Cast, [x]) if *x.sort() == Sort::int() => {
                Ok((format!("[{}]", self.element(x, INTEGERS)?.0), ATOM))
            }
            (Op::Basis(index), _) => Ok((self.basis(ring, *index)?, ATOM)),
            (Op::Embed, [x, images @ ..]) => {
                let part = |(i, image)| x.coord(i).cast(ring) * image;
                self.element(&Term::sum(images.iter().enumerate().map(part), ring), scope)
            }
            _ => self.member(term, ring, scope),
        }
    }

    /// An operation of the module of a table.
    fn member(&mut self, term: &Term, ring: &Ring, scope: &str) -> Written<Form> {
        let mut arguments = term.args().to_vec();
        let of = ring_of(arguments.first().unwrap_or(term))?.clone();
        let (owner, member) = match (term.op(), ring.kind()) {
            (Op::Cast, RingKind::Table(table)) => {
                arguments[0] = arguments[0].cast(&table.base);
                (ring, "of_base".into())
            }
            (Op::Cast, _) => return Err(Obstacle::Untranslated("a rational among real numbers")),
            (Op::Vector, _) => (ring, "mk".into()),
            (Op::Scale, _) => (ring, "scale".into()),
            (Op::Coord(index), _) => (&of, format!("c{index}")),
            (Op::Norm | Op::Disc, _) if of.table().is_some_and(|t| t.rank > MOST_DETERMINANT) => {
                return Err(Obstacle::TooLarge);
            }
            (Op::Norm, _) => (&of, "norm".into()),
            (Op::Trace, _) => (&of, "trace".into()),
            (Op::Conj, _) => (&of, "conj".into()),
            (Op::Det, _) => (&of, "det".into()),
            (Op::MatrixTrace, _) => (&of, "matrix_trace".into()),
            (Op::Transpose, _) => (&of, "transpose".into()),
            (Op::Disc, _) if of.is_order() => (&of, "disc".into()),
            _ => return Err(Obstacle::NumberFields),
        };
        let function = format!("{}.{member}", self.module(owner)?);
        self.applied(&function, &arguments, scope)
    }

    fn relation(&mut self, a: &Term, symbol: &str, b: &Term) -> Written<Form> {
        let scope = self.scope(a)?;
        let left =
            if self.is_evident(b) { self.element(a, &scope)? } else { self.argument(a, &scope)? };
        let text = format!("{} {symbol} {}", left.0, self.element(b, &scope)?.0);
        Ok(if scope == INTEGERS { (text, RELATION) } else { (format!("({text})%{scope}"), ATOM) })
    }

    fn connective(&mut self, [p, q]: [&Term; 2], symbol: &str, level: u8) -> Written<Form> {
        let (p, q) = (self.proposition(p)?, self.proposition(q)?);
        let right = if level == IFF { level - 1 } else { level };
        Ok((format!("{} {symbol} {}", at_level(p, OR.min(level - 1)), at_level(q, right)), level))
    }

    fn proposition(&mut self, term: &Term) -> Written<Form> {
        if let Some(denied) = term.negated() {
            return match denied.sides(Op::Eq) {
                Some((a, b)) => self.relation(a, "<>", b),
                None => {
                    Ok((format!("~ {}", at_level(self.proposition(denied)?, APPLICATION)), NOT))
                }
            };
        }
        match term.view() {
            (Op::True, _) => Ok(("True".into(), ATOM)),
            (Op::False, _) => Ok(("False".into(), ATOM)),
            (Op::And, [p, q]) => self.connective([p, q], "/\\", AND),
            (Op::Or, [p, q]) => self.connective([p, q], "\\/", OR),
            (Op::Implies, [p, q]) => self.connective([p, q], "->", IMPLIES),
            (Op::Iff, [p, q]) => self.connective([p, q], "<->", IFF),
            (Op::Eq, [a, b]) => self.relation(a, "=", b),
            (Op::Le, [a, b]) => self.relation(a, "<=", b),
            (Op::Lt, [a, b]) => self.relation(a, "<", b),
            (Op::Forall(_) | Op::Exists(_), _) => self.quantified(term),
            _ if is_notion(term) => self.notion(term, INTEGERS),
            (_, arguments) => match predicate(term) {
                Some(name) => self.applied(name, arguments, INTEGERS),
                None => {
                    self.proposition(&definition(term).ok_or(Obstacle::NumberFields)?.args()[1])
                }
            },
        }
    }

    /// The binders that `term` starts with, and its body. A bound variable keeps its label unless
    /// that would capture another.
    fn opened(&mut self, term: &Term) -> Written<(String, Term)> {
        let mut in_use = self.terms(&term.variables().into_iter().collect::<Vec<_>>())?;
        let (body, variables) = term.open_with(usize::MAX, |label, sort| {
            let variable = self.fresh(label, sort);
            let name = self.names.variable(label, |name| in_use.iter().all(|used| used != name));
            in_use.push(name.clone());
            self.section.variables.insert(variable.clone(), name);
            Some(variable)
        })?;
        Ok((self.binders(&variables)?, body))
    }

    fn function(&mut self, term: &Term) -> Written<Form> {
        let (binders, body) = self.opened(term)?;
        Ok((format!("fun{binders} => {}", self.argument(&body, INTEGERS)?.0), BINDER))
    }

    fn quantified(&mut self, term: &Term) -> Written<Form> {
        let word = if matches!(term.op(), Op::Forall(_)) { "forall" } else { "exists" };
        let (binders, body) = self.opened(term)?;
        Ok((format!("{word}{binders}, {}", self.proposition(&body)?.0), BINDER))
    }
}

/// The name that `Base` gives to a statement about integers. In other rings it is written out.
pub fn predicate(term: &Term) -> Option<&'static str> {
    term.args().first()?.ring().filter(|ring| ring.is_int())?;
    Some(match term.op() {
        Op::Divides => "divides",
        Op::Congruent => "congruent",
        Op::Even => "even",
        Op::Odd => "odd",
        Op::Squarefree => "squarefree",
        Op::Prime => "prime",
        Op::IsSquare => "is_square",
        Op::Unit => "is_unit",
        Op::Coprime => "coprime",
        _ => return None,
    })
}
