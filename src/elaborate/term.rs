//! The second pass over a term: its leaves are mapped into one ring, and its operators read there.

use num_integer::Integer;
use num_traits::Zero;

use super::leaves::{Exponent, Pool, Shape, Tree};
use super::{Elab, Elaborator, Problem};
use crate::algebra::integers::is_probable_prime;
use crate::kernel::{Int, Op, Ring, Sort, Term};
use crate::notation::matrix_size;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, ExprKind, Operator};

/// What gave a term its ring.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    /// Its leaves, or its place: an exponent, a coordinate, a polynomial.
    Context,
    /// The type of a parameter or of a definition.
    Signature,
    /// The author, as in `(t : ℤ)`.
    Ascription,
}

/// The ring that a term is read in.
#[derive(Clone, Copy)]
struct Target<'r> {
    ring: &'r Ring,
    source: Source,
}

/// What is done with some terms that share one ring.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    /// They are compared by `=`, or evaluated.
    Equation,
    /// The named operation needs a commutative ring, and would be trivial over ℚ.
    Divisibility(&'static str),
    /// `unit` would be trivial over ℚ too, but needs no commutativity.
    Unit,
    Other,
}

/// Sums are built in runs of this length, and the runs joined as a balanced tree.
const RUN: usize = 100;

impl Elaborator<'_> {
    /// A term with no context.
    pub fn term(&mut self, expr: &Expr) -> Elab<Term> {
        Ok(self.together(&[expr], Use::Other)?.swap_remove(0))
    }

    pub(super) fn element(&mut self, expr: &Expr) -> Elab<Term> {
        let term = self.term(expr)?;
        self.require(term.ring().is_some(), "a ring element", &term, expr.span).map(|()| term)
    }

    pub(super) fn require(&self, fits: bool, expected: &str, found: &Term, span: Span) -> Elab<()> {
        let wrong = || Problem::WrongSort {
            expected: expected.into(),
            found: self.show_sort(found.sort()),
        };
        if fits { Ok(()) } else { Err(wrong().at(span)) }
    }

    /// An element whose ring the context gives.
    pub fn term_in(&mut self, expr: &Expr, ring: &Ring) -> Elab<Term> {
        self.with_sort(expr, &Sort::Element(ring.clone()), Source::Context)
    }

    /// A term whose sort the author gave.
    pub fn ascribed(&mut self, expr: &Expr, sort: &Sort) -> Elab<Term> {
        self.with_sort(expr, sort, Source::Ascription)
    }

    /// A term whose sort a declaration gave: an argument, or the value of a definition.
    pub(super) fn argument(&mut self, expr: &Expr, sort: &Sort) -> Elab<Term> {
        self.with_sort(expr, sort, Source::Signature)
    }

    fn with_sort(&mut self, expr: &Expr, sort: &Sort, source: Source) -> Elab<Term> {
        let term = match sort.element().or(sort.ideal()) {
            Some(ring) => {
                let written = self.generators_written();
                let tree = self.tree(expr, &mut Pool::default())?;
                self.require_one_meaning(&[expr], written)?;
                self.whole(&tree, Target { ring, source })?
            }
            None => self.leaf(expr)?,
        };
        let fits = term.sort() == sort;
        self.require(
            fits,
            &if fits { String::new() } else { format!("a term of type {}", self.show_sort(sort)) },
            &term,
            expr.span,
        )?;
        Ok(term)
    }

    /// Terms that share one ring.
    pub(super) fn together(&mut self, exprs: &[&Expr], usage: Use) -> Elab<Vec<Term>> {
        let span = exprs[0].span.to(exprs[exprs.len() - 1].span);
        let mut pool = Pool { is_equation: usage == Use::Equation, ..Pool::default() };
        let written = self.generators_written();
        let trees: Vec<Tree> =
            exprs.iter().map(|expr| self.tree(expr, &mut pool)).collect::<Elab<_>>()?;
        self.require_one_meaning(exprs, written)?;
        if pool.matrix.is_some() && pool.rings.iter().all(|(ring, _)| matrix_size(ring).is_none()) {
            trees.iter().try_for_each(|tree| self.pool_entries(tree, &mut pool))?;
        }
        if pool.has_ideal_literal
            && pool.ideals.is_none()
            && pool.rings.is_empty()
            && pool.roots.is_empty()
        {
            return Err(Problem::IdealWithoutRing.at(span));
        }
        let ring = match &pool.ideals {
            Some(ring) => ring.clone(),
            None => self.common_ring(&pool, span)?,
        };
        let purpose = match usage {
            Use::Divisibility(purpose) => Some(purpose),
            _ => pool.has_ideal_literal.then_some("an ideal"),
        };
        if let Some(purpose) = purpose {
            self.require_commutative(&ring, purpose, span)?;
        }
        let is_meant = pool.ideals.is_some() || pool.ascribed.contains(&ring);
        if (purpose.is_some() || usage == Use::Unit) && ring.has_fractions() && !is_meant {
            return Err(Problem::OverFractions(self.show_ring(&ring)).at(span));
        }
        trees
            .iter()
            .map(|tree| self.whole(tree, Target { ring: &ring, source: Source::Context }))
            .collect()
    }

    /// With no matrix ring in sight, the entries of matrix literals decide the base.
    fn pool_entries(&mut self, tree: &Tree, pool: &mut Pool) -> Elab<()> {
        match &tree.shape {
            Shape::Rows(rows) => {
                let entries = rows.iter().flat_map(|row| {
                    if let ExprKind::List(entries) = &row.kind { &entries[..] } else { &[] }
                });
                entries.into_iter().try_for_each(|entry| self.tree(entry, pool).map(drop))
            }
            Shape::Negate(inner) | Shape::Power(inner, _) => self.pool_entries(inner, pool),
            Shape::Chain(parts) => {
                parts.iter().try_for_each(|(_, part)| self.pool_entries(part, pool))
            }
            _ => Ok(()),
        }
    }

    /// An element of the target or an ideal of it, and never a mere scalar.
    fn whole(&mut self, tree: &Tree, target: Target) -> Elab<Term> {
        let term = self.build(tree, target)?;
        self.as_element(term, target.ring, tree.span)
    }

    fn as_element(&self, term: Term, ring: &Ring, span: Span) -> Elab<Term> {
        match term.ring() {
            Some(own) if own != ring && term.is_zero() => Ok(Term::num(0, ring)),
            Some(own) if own != ring => Err(Problem::NoOne(self.show_ring(ring)).at(span)),
            _ => Ok(term),
        }
    }

    /// In a ring without 1, the result may be a scalar of the base.
    fn build(&mut self, tree: &Tree, target: Target) -> Elab<Term> {
        let (ring, span) = (target.ring, tree.span);
        let scalars = ring.table().filter(|_| !ring.has_one()).map_or(ring, |table| &table.base);
        let term = match &tree.shape {
            Shape::Numeral(n) => Term::num((*n).clone(), scalars),
            Shape::Root(d) => self.root_in(scalars, d, span)?,
            Shape::Typed(term) => match term.sort() {
                Sort::Element(from) if from != ring => {
                    if from.is_int() && !term.is_var() {
                        self.doubt_integer_leaf(ring, span);
                    }
                    let image = self.coerce(term, ring).or_else(|| self.coerce(term, scalars));
                    image.ok_or_else(|| {
                        Problem::NoMap(self.show_ring(from), self.show_ring(ring)).at(span)
                    })?
                }
                Sort::Ideal(of) if of != ring => {
                    return Err(Problem::NoMap(
                        self.show_sort(term.sort()),
                        format!("Ideal({})", self.show_ring(ring)),
                    )
                    .at(span));
                }
                _ => term.clone(),
            },
            Shape::Coordinates(coordinates) => {
                let table = ring.table().ok_or(Problem::CoordinatesWithoutRing.at(span))?;
                if coordinates.len() != table.rank {
                    return Err(Problem::Coordinates {
                        ring: self.show_ring(ring),
                        rank: table.rank,
                    }
                    .at(span));
                }
                self.vector(coordinates.iter(), ring)?
            }
            Shape::Rows(rows) => {
                let full = |row: &'_ Expr| matches!(&row.kind, ExprKind::List(entries) if entries.len() == rows.len());
                if matrix_size(ring) != Some(rows.len()) || !rows.iter().all(full) {
                    return Err(Problem::MatrixShape(self.show_ring(ring)).at(span));
                }
                self.vector(
                    rows.iter().flat_map(|row| {
                        if let ExprKind::List(entries) = &row.kind { &entries[..] } else { &[] }
                    }),
                    ring,
                )?
            }
            Shape::Ideal(generators) => {
                self.require_commutative(ring, "an ideal", span)?;
                let generators: Vec<Term> =
                    generators.iter().map(|g| self.build(g, target)).collect::<Elab<_>>()?;
                Term::new(Op::Span, &generators, None)
                    .or(Err(Problem::Expected("one or more ring elements").at(span)))?
            }
            Shape::Negate(operand) => match self.build(operand, target)? {
                ideal if ideal.sort().ideal().is_some() => {
                    return Err(Problem::IdealOperator.at(span));
                }
                operand => -operand,
            },
            Shape::Power(base, exponent) => {
                let base = self.build(base, target)?;
                let lacks_one = base.ring().is_some_and(|own| !own.has_one());
                let undefined =
                    |what| Err(Problem::NotDefinedIn(what, self.show_ring(ring)).at(span));
                match exponent {
                    Exponent::Closed(n) if lacks_one && n.is_zero() => {
                        return undefined("the power 0");
                    }
                    Exponent::Open(_) if lacks_one => {
                        return undefined("a variable power, which needs a 1,");
                    }
                    Exponent::Closed(n) => base.pow(n.clone()),
                    Exponent::Open(e) => {
                        let power = base.power(e);
                        self.doubt_power(&power, span);
                        power
                    }
                }
            }
            Shape::Chain(parts) => self.chain(parts, target)?,
        };
        self.bounded(term, span)
    }

    fn vector<'e>(
        &mut self,
        coordinates: impl Iterator<Item = &'e Expr>,
        ring: &Ring,
    ) -> Elab<Term> {
        let base = ring.table().map_or(ring, |table| &table.base);
        let coordinates: Vec<Term> =
            coordinates.map(|c| self.term_in(c, base)).collect::<Elab<_>>()?;
        Ok(Term::build_in(Op::Vector, &coordinates, ring))
    }

    fn chain(&mut self, parts: &[(Operator, Tree)], target: Target) -> Elab<Term> {
        let is_sum = matches!(parts[1].0, Operator::Plus | Operator::Minus);
        let regroups = is_sum
            || (parts.len() > RUN
                && parts[1..].iter().all(|part| part.0 == Operator::Times)
                && target.ring.is_commutative_ring());
        let mut runs = Vec::new();
        for run in parts.chunks(if regroups { RUN } else { parts.len() }) {
            let mut term = self.build(&run[0].1, target)?;
            if run[0].0 == Operator::Minus {
                term = -term;
            }
            for (at, (operator, part)) in run.iter().enumerate().skip(1) {
                let (right, span) = (self.build(part, target)?, run[0].1.span.to(part.span));
                if *operator == Operator::Over
                    && at == 1
                    && target.source == Source::Context
                    && term.ring().is_some_and(Ring::is_int)
                {
                    require_exact(&run[0].1, part, span)?;
                }
                term = self.apply(*operator, term, right, target.ring, span)?;
                term = self.bounded(term, span)?;
                if *operator == Operator::Over {
                    self.doubt_division(&term, target.source == Source::Ascription, span);
                }
            }
            runs.push(term);
        }
        Ok(Term::chain(if is_sum { Op::Add } else { Op::Mul }, &runs, Term::num(0, target.ring)))
    }

    fn apply(
        &self,
        operator: Operator,
        left: Term,
        right: Term,
        ring: &Ring,
        span: Span,
    ) -> Elab<Term> {
        use Operator::*;
        let (own, other) = match (left.sort(), right.sort(), operator) {
            (Sort::Element(own), Sort::Element(other), _) => (own, other),
            (Sort::Ideal(_), Sort::Ideal(_), Plus) => return Ok(left + right),
            (Sort::Ideal(_), Sort::Ideal(_), Times) => return Ok(left * right),
            (Sort::Ideal(_), Sort::Ideal(_), _) => return Err(Problem::IdealOperator.at(span)),
            (Sort::Function(_), ..) | (_, Sort::Function(_), _) => {
                return Err(Problem::Expected("a function to be called").at(span));
            }
            _ => return Err(Problem::IdealBesideElement.at(span)),
        };
        Ok(match operator {
            Plus | Minus => {
                let op = if operator == Plus { Op::Add } else { Op::Sub };
                if own == other {
                    left.binary(op, right)
                } else {
                    self.as_element(left, ring, span)?
                        .binary(op, self.as_element(right, ring, span)?)
                }
            }
            Times if own == other => left * right,
            Times if own == ring => right.scale(&left),
            Times => left.scale(&right),
            Modulo | Over if own.is_int() && other.is_int() => {
                left.binary(if operator == Over { Op::Quot } else { Op::Rem }, right)
            }
            Modulo => return Err(Problem::ModuloOutsideIntegers(self.show_ring(ring)).at(span)),
            Over if own.is_commutative_ring() && own == other => {
                let is_prime =
                    |modulus: &Int| modulus.bits() <= 10_000 && is_probable_prime(modulus);
                if !own.has_fractions() && !own.modulus().is_some_and(is_prime) {
                    return Err(Problem::NoDivision(self.show_ring(own)).at(span));
                }
                left.binary(Op::Div, right)
            }
            Over => match (
                right.as_num().filter(|n| !n.is_zero()),
                ring.table().filter(|_| ring.has_fractions()),
            ) {
                (Some(n), Some(table)) => Term::num(1, &table.base)
                    .binary(Op::Div, Term::num(n.clone(), &table.base))
                    .scale(&left),
                (None, Some(_)) => {
                    return Err(Problem::NumeralDivisionOnly(self.show_ring(ring)).at(span));
                }
                (_, None) => return Err(Problem::NoDivision(self.show_ring(ring)).at(span)),
            },
        })
    }
}

/// `8/9` in ℤ is 0, which its author rarely means.
fn require_exact(dividend: &Tree, divisor: &Tree, span: Span) -> Elab<()> {
    fn numeral(tree: &Tree) -> Option<Int> {
        match &tree.shape {
            Shape::Numeral(n) => Some((*n).clone()),
            Shape::Negate(inner) => numeral(inner).map(|n| -n),
            _ => None,
        }
    }
    match numeral(dividend).zip(numeral(divisor)) {
        Some((a, b)) if !b.is_zero() && !a.is_multiple_of(&b) => {
            Err(Problem::InexactDivision(format!("{a}/{b}")).at(span))
        }
        _ => Ok(()),
    }
}
