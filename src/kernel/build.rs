//! Shorthand for building terms. It never fails: an ill-sorted result is an invalid term, which
//! spreads to all that contains it and which no rule accepts.

use std::borrow::Borrow;
use std::ops::{Add, Mul, Neg, Not, Sub};

use num_traits::{One, Zero};

use super::{Int, Name, Op, Rat, Ring, Sort, Term};

/// Longer chains are built as balanced trees, to keep recursion shallow.
const LONGEST_CHAIN: usize = 128;

impl Term {
    pub fn build(op: Op, args: &[Term]) -> Term {
        Term::new(op, args, None).unwrap_or_else(|_| Term::invalid())
    }

    /// A leaf, a vector or a cast in `ring`.
    pub fn build_in(op: Op, args: &[Term], ring: &Ring) -> Term {
        Term::new(op, args, Some(&Sort::Element(ring.clone()))).unwrap_or_else(|_| Term::invalid())
    }

    pub fn var(name: Name, sort: &Sort) -> Term {
        Term::new(Op::Var(name), &[], Some(sort)).unwrap_or_else(|_| Term::invalid())
    }

    pub fn num(value: impl Into<Int>, ring: &Ring) -> Term {
        Term::build_in(Op::Num(value.into()), &[], ring)
    }

    pub fn int(value: impl Into<Int>) -> Term {
        Term::num(value, &Ring::int())
    }

    pub fn fraction(value: &Rat, ring: &Ring) -> Term {
        let numerator = Term::num(value.numer().clone(), ring);
        if value.denom().is_one() {
            return numerator;
        }
        numerator.binary(Op::Div, Term::num(value.denom().clone(), ring))
    }

    /// A numeral in the ring of this element.
    pub fn like(&self, value: impl Into<Int>) -> Term {
        self.ring().map_or_else(Term::invalid, |ring| Term::num(value, ring))
    }

    pub fn is_zero(&self) -> bool {
        self.as_num().is_some_and(Int::is_zero)
    }

    pub fn basis(index: usize, ring: &Ring) -> Term {
        Term::build_in(Op::Basis(index), &[], ring)
    }

    pub fn truth(value: bool) -> Term {
        Term::build(if value { Op::True } else { Op::False }, &[])
    }

    /// An operator that speaks of a whole ring, such as `maximal`.
    pub fn about(op: Op, ring: &Ring) -> Term {
        Term::num(0, ring).unary(op)
    }

    pub fn unary(&self, op: Op) -> Term {
        Term::build(op, std::slice::from_ref(self))
    }

    pub fn binary(&self, op: Op, other: impl Borrow<Term>) -> Term {
        Term::build(op, &[self.clone(), other.borrow().clone()])
    }

    pub fn cast(&self, ring: &Ring) -> Term {
        Term::build_in(Op::Cast, std::slice::from_ref(self), ring)
    }

    /// This element of `x`'s ring, or of a ring below it, acting on `x` from the left.
    pub fn scale(&self, x: &Term) -> Term {
        match x.ring().and_then(Ring::table) {
            Some(table) if self.sort() != x.sort() => self.cast(&table.base).binary(Op::Scale, x),
            _ => x.ring().map_or_else(Term::invalid, |ring| self.cast(ring) * x),
        }
    }

    pub fn pow(&self, exponent: impl Into<Int>) -> Term {
        self.unary(Op::Pow(exponent.into()))
    }

    pub fn power(&self, exponent: impl Borrow<Term>) -> Term {
        self.binary(Op::Power, exponent)
    }

    pub fn call(&self, arguments: &[Term]) -> Term {
        Term::build(Op::Apply, &[std::slice::from_ref(self), arguments].concat())
    }

    /// The function that takes `variable` to this term.
    pub fn function_of(&self, variable: &Term) -> Term {
        Term::lambda(std::slice::from_ref(variable), self).unwrap_or_else(|_| Term::invalid())
    }

    /// The body of this binder at `value`.
    pub fn at(&self, value: &Term) -> Term {
        self.instantiate(std::slice::from_ref(value)).unwrap_or_else(|_| Term::invalid())
    }

    pub fn coord(&self, index: usize) -> Term {
        self.unary(Op::Coord(index))
    }

    /// `terms` joined by an associative `op` and nested to the left, or `empty` for none.
    pub fn chain(op: Op, terms: &[Term], empty: Term) -> Term {
        if terms.len() > LONGEST_CHAIN {
            let (left, right) = terms.split_at(terms.len() / 2);
            let left = Term::chain(op.clone(), left, empty.clone());
            return left.binary(op.clone(), Term::chain(op, right, empty));
        }
        let terms = terms.iter().cloned();
        match op {
            // Connectives nest to the right, as they are read.
            Op::And | Op::Or => terms.rev().reduce(|rest, term| term.binary(op.clone(), rest)),
            _ => terms.reduce(|rest, term| rest.binary(op.clone(), term)),
        }
        .unwrap_or(empty)
    }

    pub fn sum(terms: impl IntoIterator<Item = Term>, ring: &Ring) -> Term {
        Term::chain(Op::Add, &Vec::from_iter(terms), Term::num(0, ring))
    }

    pub fn all(terms: impl IntoIterator<Item = Term>) -> Term {
        Term::chain(Op::And, &Vec::from_iter(terms), Term::truth(true))
    }

    pub fn any(terms: impl IntoIterator<Item = Term>) -> Term {
        Term::chain(Op::Or, &Vec::from_iter(terms), Term::truth(false))
    }

    pub fn forall(variables: &[Term], body: impl Borrow<Term>) -> Term {
        Term::quantify(Op::Forall, variables, body.borrow()).unwrap_or_else(|_| Term::invalid())
    }

    pub fn exists(variables: &[Term], body: impl Borrow<Term>) -> Term {
        Term::quantify(Op::Exists, variables, body.borrow()).unwrap_or_else(|_| Term::invalid())
    }

    /// `P`, if this is `¬ P`.
    pub fn negated(&self) -> Option<&Term> {
        match self.view() {
            (Op::Implies, [p, q]) if *q.op() == Op::False => Some(p),
            _ => None,
        }
    }

    /// The two arguments, if this is `op` of them.
    pub fn sides(&self, op: Op) -> Option<(&Term, &Term)> {
        match self.view() {
            (found, [left, right]) if *found == op => Some((left, right)),
            _ => None,
        }
    }
}

macro_rules! relations {
    ($($name:ident => $op:ident),*) => {
        impl Term {$(
            pub fn $name(&self, other: impl Borrow<Term>) -> Term {
                self.binary(Op::$op, other)
            }
        )*}
    };
}
relations!(equals => Eq, at_most => Le, below => Lt, divides => Divides, member => Member,
    subset => Subset, and => And, or => Or, implies => Implies, iff => Iff);

macro_rules! operators {
    ($($Trait:ident $method:ident),*) => {$(
        impl<T: Borrow<Term>> $Trait<T> for &Term {
            type Output = Term;
            fn $method(self, other: T) -> Term {
                self.binary(Op::$Trait, other)
            }
        }
        impl<T: Borrow<Term>> $Trait<T> for Term {
            type Output = Term;
            fn $method(self, other: T) -> Term {
                self.binary(Op::$Trait, other)
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul);

macro_rules! prefixes {
    ($($Operand:ty),*) => {$(
        impl Neg for $Operand {
            type Output = Term;
            fn neg(self) -> Term {
                self.unary(Op::Neg)
            }
        }
        impl Not for $Operand {
            type Output = Term;
            fn not(self) -> Term {
                self.implies(Term::truth(false))
            }
        }
    )*};
}
prefixes!(Term, &Term);
