//! The times-table normalizer: an element is a vector of Horner forms, one for each basis element.
//!
//! It is not trusted. It shares no arithmetic with the kernel but the integers, so a bug in either
//! shows as a rejected step.

mod atoms;
mod coefficient;
mod horner;
mod recursion;
mod spell;
mod steps;
mod table;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use indexmap::IndexSet;
use num_traits::Zero;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::kernel::{Exhausted, Limit, Meter, Op, Rat, Ring, Term};
pub use horner::{Horner, Powers};
pub use steps::{Move, Stage};

pub type Normalized<T> = Result<T, Exhausted>;

/// The normal form of an element: its coordinates over the ground ring. In a tower, those of one
/// coordinate over the base stand together.
#[derive(Clone, Debug, PartialEq)]
pub struct Form(pub Vec<Horner>);

pub struct Normalizer<'a> {
    meter: &'a Meter,
    /// What the variables of the Horner forms stand for.
    atoms: IndexSet<Term, FxBuildHasher>,
    /// Whether an unknown of a commutative ring stays one variable, instead of one a coordinate.
    keeps_unknowns: bool,
    tables: FxHashMap<Ring, Rc<table::Table>>,
    /// The subterms that were met twice, with their forms once known.
    cache: FxHashMap<Term, Option<Form>>,
    seen: FxHashSet<Term>,
    /// How many lambdas are open.
    lambdas: u32,
}

impl Form {
    pub fn zero(ring: &Ring) -> Form {
        Form(vec![Horner::default(); ring.dimension()])
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Horner::is_zero)
    }

    pub fn terms(&self) -> u64 {
        self.0.iter().map(Horner::terms).sum()
    }

    /// The coordinates over the ground ring, if they are all numbers.
    pub fn constants(&self) -> Option<Vec<Rat>> {
        self.0.iter().map(Horner::as_constant).collect()
    }

    /// The coordinates over the base of a ring of this rank.
    pub fn coordinates(&self, rank: usize) -> Vec<Form> {
        self.0.chunks(self.0.len() / rank).map(|part| Form(part.to_vec())).collect()
    }

    pub fn plus(mut self, other: Form, ring: &Ring) -> Form {
        self.0.iter_mut().zip(other.0).for_each(|(sum, term)| sum.add(term, ring.modulus()));
        self
    }

    pub fn negated(mut self, ring: &Ring) -> Form {
        self.0.iter_mut().for_each(|coordinate| coordinate.negate(ring.modulus()));
        self
    }
}

/// A term that is not an element counts as one of ℤ; the kernel rejects whatever follows from that.
fn ring_of(term: &Term) -> Ring {
    term.ring().cloned().unwrap_or_else(Ring::int)
}

impl<'a> Normalizer<'a> {
    /// An unknown of an extension becomes a vector of unknowns of the ground ring.
    pub fn new(meter: &'a Meter) -> Normalizer<'a> {
        let (atoms, tables, cache, seen) = Default::default();
        Normalizer { meter, atoms, keeps_unknowns: false, tables, cache, seen, lambdas: 0 }
    }

    /// An unknown of a commutative ring stays whole, so `(x + y)^2` has three terms in any of them.
    pub fn keeping_unknowns(meter: &'a Meter) -> Normalizer<'a> {
        Normalizer { keeps_unknowns: true, ..Normalizer::new(meter) }
    }

    pub fn atoms(&self) -> &IndexSet<Term, FxBuildHasher> {
        &self.atoms
    }

    pub fn form(&mut self, term: &Term) -> Normalized<Form> {
        self.find_shared(term);
        self.evaluate(term)
    }

    /// The form of `left - right`.
    pub fn difference(&mut self, left: &Term, right: &Term) -> Normalized<Form> {
        self.form(&(left - right))
    }

    /// The form of an element of a ground ring.
    pub fn polynomial(&mut self, term: &Term) -> Normalized<Horner> {
        Ok(self.form(term)?.0.swap_remove(0))
    }

    /// The value of an element of a ground ring, if it is a number.
    pub fn constant(&mut self, term: &Term) -> Normalized<Option<Rat>> {
        let is_scalar = term.ring().is_some_and(|ring| ring.table().is_none());
        if is_scalar { Ok(self.polynomial(term)?.as_constant()) } else { Ok(None) }
    }

    /// Only a subterm that occurs again is worth the memory of its form.
    fn find_shared(&mut self, term: &Term) {
        if term.args().is_empty() || matches!(term.op(), Op::Recursion(_)) {
        } else if self.seen.insert(term.clone()) {
            term.args().iter().for_each(|arg| self.find_shared(arg));
        } else {
            self.cache.entry(term.clone()).or_default();
        }
    }

    fn evaluate(&mut self, term: &Term) -> Normalized<Form> {
        let ring = ring_of(term);
        self.meter.spend(30 * ring.dimension() as u64)?;
        if let Some(Some(known)) = self.cache.get(term) {
            self.meter.spend(10 * known.terms())?;
            return Ok(known.clone());
        }
        let form = self.operate(term, &ring)?;
        if let Some(slot) = self.cache.get_mut(term) {
            *slot = Some(form.clone());
        }
        Ok(form)
    }

    fn operate(&mut self, term: &Term, ring: &Ring) -> Normalized<Form> {
        match term.view() {
            _ if term.ring().is_none() => Ok(Form::zero(ring)),
            (Op::Num(n), _) if n.is_zero() => Ok(Form::zero(ring)),
            (Op::Num(n), _) => self.number(n.clone().into(), ring),
            (Op::Add | Op::Sub, _) if ring.table().is_some() => self.sum_of_products(term, ring),
            (Op::Add, [x, y]) => Ok(self.evaluate(x)?.plus(self.evaluate(y)?, ring)),
            (Op::Sub, [x, y]) => Ok(self.evaluate(x)?.plus(self.evaluate(y)?.negated(ring), ring)),
            (Op::Neg, [x]) => Ok(self.evaluate(x)?.negated(ring)),
            (Op::Mul, [x, y]) => {
                let (x, y) = (self.evaluate(x)?, self.evaluate(y)?);
                self.multiply(&x, &y, ring)
            }
            (Op::Pow(exponent), [x]) => {
                self.meter.limits.check(Limit::Exponent, exponent.bits())?;
                let x = self.evaluate(x)?;
                self.power(&x, exponent, ring)
            }
            (Op::Power, [x, exponent]) => self.term_power(term, x, exponent, ring),
            (Op::Sum | Op::Product, [first, last, function]) => {
                self.over_range(term, [first, last], function, ring)
            }
            (Op::Apply, [function, .., last]) => self.call(term, function, last, ring),
            (Op::Div, [x, y]) => {
                let (x, inverse) = (self.evaluate(x)?, self.inverse(y, ring)?);
                self.multiply(&x, &inverse, ring)
            }
            (Op::Cast, [x]) => {
                let form = self.evaluate(x)?;
                self.cast(form, &ring_of(x), ring)
            }
            (Op::Basis(index), _) => self.basis(*index, ring),
            (Op::Vector, coordinates) => {
                let forms: Vec<Form> =
                    coordinates.iter().map(|c| self.evaluate(c)).collect::<Normalized<_>>()?;
                Ok(Form(forms.into_iter().flat_map(|form| form.0).collect()))
            }
            (Op::Scale, [scalar, x]) => {
                let (factor, x) = (self.evaluate(scalar)?, self.evaluate(x)?);
                self.scale(&factor, &x, &ring_of(scalar))
            }
            (
                Op::Coord(_)
                | Op::Norm
                | Op::Trace
                | Op::Conj
                | Op::Det
                | Op::MatrixTrace
                | Op::Transpose
                | Op::Embed,
                [x, rest @ ..],
            ) => {
                let (form, over) = (self.evaluate(x)?, ring_of(x));
                if self.has_whole_unknown(&form, &over) {
                    return self.opaque(term, ring);
                }
                self.of_coordinates(term.op(), &form, &over, rest)
            }
            (Op::Disc, [x]) if ring_of(x).is_order() => self.discriminant(&ring_of(x)),
            _ => self.opaque(term, ring),
        }
    }
}
