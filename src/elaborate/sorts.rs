//! Types and rings as they are written. Reading one brings the generators that it names into scope.

use std::sync::Arc;

use num_traits::Signed;

use super::error::At;
use super::{Elab, Elaborator, Entry, Problem};
use crate::kernel::{Entry as Product, Int, Limit, Ring, Sort, Substitution, Term, TimesTable};
use crate::notation::RingNames;
use crate::syntax::ast::{Expr, ExprKind, RingSyntax};
use crate::syntax::names::SORTS;
use crate::syntax::{Doubt, Span};

impl Elaborator<'_> {
    /// The name, if `expr` is one that no declaration or binder hides.
    pub(super) fn built_in<'e>(&self, expr: &'e Expr) -> Option<&'e str> {
        expr.as_name().filter(|name| self.lookup(name).is_none())
    }

    /// Whether `expr` is a type, and not a proposition.
    pub(super) fn is_sort(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Ring(_) => true,
            ExprKind::Arrow(left, _) => self.is_sort(left),
            ExprKind::Call(head, _) => self.is_sort(head),
            ExprKind::Name(name) => match self.lookup(name) {
                Some(entry) => matches!(entry, Entry::Ring(_)),
                None => SORTS.contains(&name.as_str()),
            },
            _ => false,
        }
    }

    /// Whether `expr` is the type ℕ.
    pub(super) fn is_naturals(&self, expr: &Expr) -> bool {
        matches!(self.built_in(expr), Some("ℕ" | "Nat"))
    }

    /// The sort of a type, with ℤ for ℕ.
    pub fn sort(&mut self, expr: &Expr) -> Elab<Sort> {
        self.sort_or_naturals(expr).map(|(sort, _)| sort)
    }

    /// That sort, and whether the type says that the values are in ℕ.
    pub(super) fn sort_or_naturals(&mut self, expr: &Expr) -> Elab<(Sort, bool)> {
        match &expr.kind {
            _ if self.is_naturals(expr) => Ok((Sort::int(), true)),
            ExprKind::Arrow(parameter, result) => {
                let mut parts = vec![self.sort(parameter)?];
                let (result, is_natural) = self.sort_or_naturals(result)?;
                match result {
                    Sort::Function(rest) => parts.extend(rest.iter().cloned()),
                    result => parts.push(result),
                }
                Ok((Sort::Function(Arc::from(parts)), is_natural))
            }
            ExprKind::Call(head, arguments) if self.built_in(head) == Some("Ideal") => {
                let [ring] = super::call::arity("Ideal", arguments, expr.span)?;
                self.commutative_ring(ring, "an ideal").map(|ring| (Sort::Ideal(ring), false))
            }
            _ => self.ring(expr).map(|ring| (Sort::Element(ring), false)),
        }
    }

    pub(super) fn commutative_ring(&mut self, expr: &Expr, purpose: &'static str) -> Elab<Ring> {
        let ring = self.ring(expr)?;
        self.require_commutative(&ring, purpose, expr.span).map(|()| ring)
    }

    pub(super) fn require_commutative(
        &self,
        ring: &Ring,
        purpose: &'static str,
        span: Span,
    ) -> Elab<()> {
        match ring.is_commutative_ring() {
            true => Ok(()),
            false => Err(Problem::NotCommutative(purpose, self.show_ring(ring)).at(span)),
        }
    }

    pub fn ring(&mut self, expr: &Expr) -> Elab<Ring> {
        let (span, not_a_ring) = (expr.span, Problem::Expected("a ring").at(expr.span));
        match &expr.kind {
            ExprKind::Name(name) => match (self.lookup(name), name.as_str()) {
                (Some(Entry::Ring(ring)), _) => {
                    self.doubt_use(name, &mut Substitution::default(), span);
                    Ok(ring)
                }
                (Some(Entry::Broken), _) => Err(self.unusable(name, span)),
                (Some(_), _) => Err(not_a_ring),
                (None, "ℤ" | "Int" | "Z") => Ok(Ring::int()),
                (None, "ℚ" | "Rat" | "Q") => Ok(Ring::rat()),
                (None, "ℝ" | "Real") => Ok(Ring::real()),
                (None, "CommRing") => {
                    if !self.is_outermost {
                        self.warn(Doubt::RingUnderNegation, span);
                    }
                    Ok(Ring::arbitrary(self.new_name("CommRing")))
                }
                (None, "ZMod" | "Matrix" | "Ideal") => {
                    Err(Problem::Expected("arguments, as in `ZMod(7)`").at(span))
                }
                (None, _) => Err(self.unknown(name, span)),
            },
            ExprKind::Call(head, arguments) => match (self.built_in(head), &arguments[..]) {
                (Some("ZMod"), _) => {
                    let [modulus] = super::call::arity("ZMod", arguments, span)?;
                    Ring::modular(self.positive_numeral(modulus)?).at(span)
                }
                (Some("Matrix"), _) => {
                    let [size, base] = super::call::arity("Matrix", arguments, span)?;
                    let size = self.positive_numeral(size)?.to_usize().unwrap_or(usize::MAX);
                    let base = self.commutative_ring(base, "a matrix")?;
                    self.matrix_ring(size, &base, span)
                }
                (_, [Expr { kind: ExprKind::Sqrt(_), .. }, ..]) => self.with_roots(head, arguments),
                _ => self.ring(head).and(Err(not_a_ring)),
            },
            ExprKind::Ring(ring) => match &**ring {
                RingSyntax::Roots { base, roots } => self.with_roots(base, roots),
                RingSyntax::Quotient { base, generators, polynomials } => {
                    self.quotient(base, generators, polynomials, span)
                }
                RingSyntax::Table { base, basis, products } => {
                    self.explicit_table(base, basis, products, span)
                }
                RingSyntax::Order { field, basis } => self.order(field, basis, span),
            },
            _ => Err(not_a_ring),
        }
    }

    fn positive_numeral(&mut self, expr: &Expr) -> Elab<Int> {
        let numeral = self.closed_integer(expr)?.filter(Int::is_positive);
        numeral.ok_or(Problem::Expected("a numeral that is at least 1").at(expr.span))
    }

    pub(super) fn check_rank(&self, rank: usize, base: &Ring, span: Span) -> Elab<()> {
        self.meter
            .limits
            .check(Limit::Rank, (rank as u64).saturating_mul(base.dimension() as u64))
            .at(span)
    }

    pub(super) fn matrix_ring(&mut self, n: usize, base: &Ring, span: Span) -> Elab<Ring> {
        self.check_rank(n.saturating_mul(n), base, span)?;
        let (one, rank) = (Term::num(1, base), n * n);
        let product = |at: usize| {
            let (i, j, k) = (at / rank, at / n % n, at % n);
            Product {
                left: i * n + j,
                right: j * n + k,
                result: i * n + k,
                coefficient: one.clone(),
            }
        };
        let identity = (0..rank).map(|at| Term::num(u32::from(at % (n + 1) == 0), base)).collect();
        let entries = (0..rank * n).map(product).collect();
        Ring::from_table(TimesTable { base: base.clone(), rank, one: Some(identity), entries })
            .at(span)
    }

    /// Records how a ring was written, and what its basis is called.
    pub(super) fn name_ring(&mut self, ring: &Ring, written: String, basis: Vec<String>) {
        self.in_place.names.push(RingNames { ring: ring.clone(), name: None, written, basis });
    }
}
