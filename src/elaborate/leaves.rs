//! The first pass over a term: its leaves are elaborated, and its operators wait for a ring.

use num_traits::Signed;

use super::error::At;
use super::{Elab, Elaborator, Entry, Problem};
use crate::kernel::{Int, Limit, Ring, Sort, Substitution, Term};
use crate::normalize::Normalizer;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Operator};
use crate::syntax::names::FUNCTIONS;

pub(super) struct Tree<'e> {
    pub shape: Shape<'e>,
    pub span: Span,
}

pub(super) enum Shape<'e> {
    Numeral(&'e Int),
    /// The square root of this term.
    Root(Term),
    Typed(Term),
    Coordinates(&'e [Expr]),
    Rows(&'e [Expr]),
    Ideal(Vec<Tree<'e>>),
    Negate(Box<Tree<'e>>),
    Power(Box<Tree<'e>>, Exponent),
    /// The operator of the first part means nothing.
    Chain(Vec<(Operator, Tree<'e>)>),
}

pub(super) enum Exponent {
    Closed(Int),
    /// An integer with a variable in it.
    Open(Term),
}

/// What the leaves of some terms say about their common ring.
#[derive(Default)]
pub(super) struct Pool {
    pub rings: Vec<(Ring, Span)>,
    pub roots: Vec<Term>,
    /// The ring of a leaf that is an ideal.
    pub ideals: Option<Ring>,
    /// The rings that an ascription names.
    pub ascribed: Vec<Ring>,
    /// Whether the terms are only compared by `=`, or only evaluated.
    pub is_equation: bool,
    pub has_coordinates: bool,
    pub has_division: bool,
    pub has_ideal_literal: bool,
    /// The number of rows of a matrix literal.
    pub matrix: Option<usize>,
}

impl Pool {
    pub fn add_ring(&mut self, ring: &Ring, span: Span) {
        if self.rings.iter().all(|(known, _)| known != ring) {
            self.rings.push((ring.clone(), span));
        }
    }
}

impl Elaborator<'_> {
    pub(super) fn tree<'e>(&mut self, expr: &'e Expr, pool: &mut Pool) -> Elab<Tree<'e>> {
        let span = expr.span;
        self.meter.spend(50).at(span)?;
        let shape = match &expr.kind {
            ExprKind::Number(n) => Shape::Numeral(n),
            ExprKind::Sqrt(radicand) => {
                let radicand = self.element(radicand)?;
                self.require_nonsquare(&radicand, span)?;
                if !pool.roots.contains(&radicand) {
                    pool.roots.push(radicand.clone());
                }
                Shape::Root(radicand)
            }
            ExprKind::Angle(coordinates) => {
                pool.has_coordinates = true;
                Shape::Coordinates(coordinates)
            }
            ExprKind::List(rows) => {
                pool.matrix = Some(rows.len().max(1));
                Shape::Rows(rows)
            }
            ExprKind::Negate(operand) => Shape::Negate(self.tree(operand, pool)?.into()),
            ExprKind::Power(base, exponent) => {
                Shape::Power(self.tree(base, pool)?.into(), self.exponent(exponent)?)
            }
            ExprKind::Chain(first, rest) => {
                let mut parts = Vec::with_capacity(rest.len() + 1);
                parts.push((Operator::Plus, self.tree(first, pool)?));
                for (operator, part) in rest {
                    pool.has_division |= *operator == Operator::Over;
                    parts.push((*operator, self.tree(part, pool)?));
                }
                Shape::Chain(parts)
            }
            ExprKind::Call(head, generators) if self.built_in(head) == Some("ideal") => {
                pool.has_ideal_literal = true;
                Shape::Ideal(
                    generators
                        .iter()
                        .map(|generator| self.tree(generator, pool))
                        .collect::<Elab<_>>()?,
                )
            }
            _ => {
                let term = self.leaf(expr)?;
                match term.sort() {
                    Sort::Element(ring) => pool.add_ring(ring, span),
                    Sort::Ideal(ring) => pool.ideals = pool.ideals.take().or(Some(ring.clone())),
                    Sort::Function(_) => {}
                    Sort::Prop | Sort::Invalid => {
                        return Err(Problem::Expected("a term, not a proposition").at(span));
                    }
                }
                pool.ascribed.extend(
                    term.ring().filter(|_| matches!(expr.kind, ExprKind::Ascription(..))).cloned(),
                );
                Shape::Typed(term)
            }
        };
        Ok(Tree { shape, span })
    }

    /// A name, a call, an ascription or an absolute value: a term whose sort is its own.
    pub(super) fn leaf(&mut self, expr: &Expr) -> Elab<Term> {
        let span = expr.span;
        let term = match &expr.kind {
            ExprKind::Name(name) => match self.lookup(name) {
                Some(Entry::Value(value)) => {
                    self.doubt_name(name, &value, span);
                    self.doubt_use(name, &mut Substitution::default(), span);
                    value
                }
                Some(Entry::Function(function)) => {
                    return Err(
                        Problem::Arity { name: name.clone(), count: function.0.len() }.at(span)
                    );
                }
                Some(Entry::Hypothesis) => {
                    return Err(Problem::Expected("a term, not a hypothesis").at(span));
                }
                Some(Entry::Broken) => return Err(self.unusable(name, span)),
                _ if self.is_sort(expr) => {
                    return Err(Problem::RingAsTerm.at(span));
                }
                _ if name == "True" || name == "False" => Term::truth(name == "True"),
                _ if FUNCTIONS.contains(&name.as_str()) => {
                    return Err(
                        Problem::Expected("arguments in parentheses after this name").at(span)
                    );
                }
                _ => return Err(self.unknown(name, span)),
            },
            ExprKind::Ascription(term, sort) => self.ascribing(|this| {
                let (sort, is_natural) = this.sort_or_naturals(sort)?;
                let term = this.ascribed(term, &sort)?;
                this.require_natural_if(is_natural, &term, span).map(|()| term)
            })?,
            ExprKind::Abs(inside) => {
                self.built_in_call("abs", std::slice::from_ref(inside), span)?
            }
            ExprKind::Call(head, arguments) => {
                self.scoped(|this| this.call(head, arguments, span))?
            }
            ExprKind::Ring(_) => return Err(Problem::RingAsTerm.at(span)),
            ExprKind::Tuple(_) | ExprKind::Set(_) => {
                return Err(Problem::Expected("a term; lists and tuples go with `∈`").at(span));
            }
            _ => return Err(Problem::Expected("a term").at(span)),
        };
        self.bounded(term, span)
    }

    /// The value of an integer term without variables.
    pub fn closed_integer(&mut self, expr: &Expr) -> Elab<Option<Int>> {
        if let ExprKind::Number(n) = &expr.kind {
            return Ok(Some(n.clone()));
        }
        let term = self.term_in(expr, &Ring::int())?;
        self.value_if_closed(&term, expr.span)
    }

    fn value_if_closed(&self, term: &Term, span: Span) -> Elab<Option<Int>> {
        if !term.variables().is_empty() {
            return Ok(None);
        }
        let Some(value) = Normalizer::new(self.meter).constant(term).at(span)? else {
            return Ok(None);
        };
        let value = value.to_integer();
        self.confirm(term.equals(Term::int(value.clone())), span).map(|()| Some(value))
    }

    fn exponent(&mut self, expr: &Expr) -> Elab<Exponent> {
        let span = expr.span;
        let closed = match &expr.kind {
            ExprKind::Number(n) => n.clone(),
            _ => {
                let term =
                    self.term_in(expr, &Ring::int()).map_err(|error| match error.problem {
                        Problem::NoMap(..) | Problem::InexactDivision(_) => {
                            Problem::FractionalExponent.at(span)
                        }
                        _ => error,
                    })?;
                if !term.variables().is_empty() {
                    return Ok(Exponent::Open(term));
                }
                self.value_if_closed(&term, span)?.ok_or(Problem::UnknownExponent.at(span))?
            }
        };
        if closed.is_negative() {
            return Err(Problem::NegativeExponent.at(span));
        }
        self.meter.limits.check(Limit::Exponent, closed.bits()).at(span)?;
        Ok(Exponent::Closed(closed))
    }
}
