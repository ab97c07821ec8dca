//! Naming the ring of a formula wherever a reader would take it to be another.
//!
//! A reader knows the rings of variables and of declared generators, and takes numerals to be
//! integers and roots to be complex numbers.

use super::terms::{Typesetter, matrix_side};
use super::tree::Math;
use crate::algebra::integers::is_square;
use crate::kernel::{Op, Ring, Sort, Term};
use crate::notation::{matrix_size, radicand};

/// Whether `op` works in the ring of its arguments, and is written without naming it.
fn is_arithmetic(op: &Op) -> bool {
    matches!(op, Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Pow(_) | Op::Div | Op::Abs)
}

impl Typesetter<'_> {
    pub fn sort(&mut self, sort: &Sort) -> Math {
        let Sort::Function(parts) = sort else { return self.printed(&self.notation.sort(sort)) };
        let mut parts: Vec<Math> = parts.iter().map(|part| self.sort(part)).collect();
        let result = parts.pop();
        let domain = if parts.len() == 1 { parts.pop() } else { Some(Math::Series('×', parts)) };
        Math::Series('→', domain.into_iter().chain(result).collect())
    }

    pub fn ring(&mut self, ring: &Ring) -> Math {
        self.printed(&self.notation.ring(ring))
    }

    /// The name of a basis element, unless a variable hides a generator in it.
    pub(super) fn basis_name(&self, ring: &Ring, index: usize) -> Option<String> {
        let name = self.notation.basis(ring, index);
        let is_hidden = name.split(['*', '^']).any(|generator| self.is_hidden(generator));
        (!is_hidden).then_some(name)
    }

    /// Whether the name of a basis element belongs to a declared ring, and to no other.
    fn is_own_generator(&self, ring: &Ring, index: usize) -> bool {
        let Some(name) = self.basis_name(ring, index) else { return false };
        let mut others = self.notation.rings.into_iter().flatten().filter(|own| own.ring != *ring);
        name.starts_with(char::is_alphabetic)
            && self.notation.names_of(ring).is_some_and(|names| names.name.is_some())
            && others.all(|other| !other.basis.contains(&name))
    }

    /// Whether the formula of `term` tells its ring. A call does, with its subscript if need be.
    fn shows_ring(&self, term: &Term) -> bool {
        let any = |parts: &[Term]| parts.iter().any(|part| self.shows_ring(part));
        match (term.view(), term.ring()) {
            (_, Some(ring)) if ring.is_int() => true,
            ((Op::Num(_) | Op::Cast | Op::Embed, _), _) => false,
            ((Op::Basis(index), _), Some(ring)) => self.is_own_generator(ring, *index),
            ((Op::Vector, entries), _) => matrix_side(term).is_some() && any(entries),
            ((Op::Scale, [_, x]) | (Op::Power, [x, _]), _) => self.shows_ring(x),
            ((Op::Sum | Op::Product, [first, _, function]), _) => {
                self.shows_ring(&function.at(first))
            }
            ((op, arguments), _) => !is_arithmetic(op) || any(arguments),
        }
    }

    /// Whether `term` is written with coordinates that belong to its own ring or to its entries.
    pub(super) fn has_coordinates(&self, term: &Term) -> bool {
        let any = |parts: &[Term]| parts.iter().any(|part| self.has_coordinates(part));
        match (term.view(), term.ring()) {
            ((Op::Vector, entries), _) => matrix_side(term).is_none() || any(entries),
            ((Op::Basis(index), _), Some(ring)) => self.basis_name(ring, *index).is_none(),
            ((Op::Power, [x, _]), _) => self.has_coordinates(x),
            ((Op::Sum | Op::Product, [first, _, function]), _) => {
                self.has_coordinates(&function.at(first))
            }
            ((op, arguments), _) => (is_arithmetic(op) || *op == Op::Scale) && any(arguments),
        }
    }

    /// Whether the elements of `ring` are written as complex numbers, or as matrices of those.
    fn holds_plain_numbers(&self, ring: &Ring) -> bool {
        let Some(table) = ring.table() else { return ring.is_ordered() };
        if matrix_size(ring).is_some_and(|side| side > 1) {
            return self.holds_plain_numbers(&table.base);
        }
        let is_irrational = |d: &Term| d.as_num().is_some_and(|d| !is_square(d));
        (table.base.is_int() || table.base == Ring::rat())
            && radicand(ring).is_some_and(is_irrational)
            && self.notation.basis(ring, 1).starts_with('√')
    }

    /// `relation`, followed by the ring of its `sides` if its truth depends on that.
    pub(super) fn in_its_ring(&mut self, relation: Math, op: &Op, sides: &[Term]) -> Math {
        let Some(ring) = sides.first().and_then(Term::ring) else { return relation };
        // An equation or an inequality is as true among complex numbers as in a ring of them.
        let is_absolute = matches!(op, Op::Eq | Op::Le | Op::Lt)
            && self.holds_plain_numbers(ring)
            && !sides.iter().any(|side| self.has_coordinates(side))
            && (ring.has_fractions() || !sides.iter().any(|side| self.may_invert(side)));
        if is_absolute || sides.iter().any(|side| self.shows_ring(side)) {
            return relation;
        }
        Math::Within(relation.into(), self.ring(ring).into())
    }

    /// The function `name`, with the ring of its `arguments` as a subscript unless they show it.
    pub(super) fn function(&mut self, name: &str, op: &Op, arguments: &[Term]) -> Math {
        let function = Math::word(name);
        let Some(ring) = arguments.first().and_then(Term::ring) else { return function };
        let index = match ring.table().map(|table| &table.base) {
            // In a tower, a bare norm would be taken to go all the way down.
            Some(base) if matches!(op, Op::Norm | Op::Trace) && base.table().is_some() => {
                Math::Over(self.ring(ring).into(), self.ring(base).into())
            }
            _ if arguments.iter().any(|argument| self.shows_ring(argument)) => return function,
            _ => self.ring(ring),
        };
        Math::Subscript(function.into(), index.into())
    }
}
