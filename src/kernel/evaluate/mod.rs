//! Normal forms. Terms with the same normal form are equal whatever their variables stand for.
//!
//! What arithmetic cannot see into, such as a variable or `f(x)`, is an atom. Two atoms are the same
//! when their operators are and their arguments have the same normal forms.

mod element;
mod ideal;
mod packed;
mod polynomial;
mod proposition;
mod recursion;
mod value;

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Held, Int, Meter, Op, Rat, Rejection, Ring, Sort, Term};
use ideal::Generators;
pub use proposition::as_remainder;
use recursion::Unfolding;
use value::{Products, Value};

type Outcome<T> = Result<T, Rejection>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Normal {
    Element(Value),
    Ideal(Generators),
    Truth(bool),
    /// An open proposition or a function, by its number among the atoms.
    Atom(usize),
}

#[derive(PartialEq, Eq, Hash)]
struct Atom {
    op: Op,
    /// The sort of the atom, then those of its arguments, which their normal forms do not show.
    sorts: Vec<Sort>,
    args: Vec<Normal>,
    _held: Held,
}

pub struct Evaluator<'a> {
    meter: &'a Meter,
    /// Whether quantifiers over finitely many values are tried case by case.
    pub by_cases: bool,
    atoms: IndexSet<Atom, FxBuildHasher>,
    atom_values: FxHashMap<usize, Value>,
    /// The term that each variable of the polynomials stands for.
    variables: Vec<Term>,
    tables: FxHashMap<Ring, Rc<Products>>,
    /// The elements that occur more than once, with their values once known.
    shared: FxHashMap<Term, Option<Value>>,
    unfolding: Unfolding,
}

/// The units of work for visiting one node of a term.
const NODE_COST: u64 = 40;

/// The normal form of an element, as a term.
pub fn canonical(term: &Term, meter: &Meter) -> Outcome<Term> {
    Evaluator::new(meter, [term]).canonical(term)
}

impl<'a> Evaluator<'a> {
    /// An evaluator that remembers the subterms which `roots` repeat.
    pub fn new<'t>(meter: &'a Meter, roots: impl IntoIterator<Item = &'t Term>) -> Evaluator<'a> {
        let (mut seen, mut shared) = (FxHashSet::default(), FxHashMap::default());
        let mut pending: Vec<&Term> = roots.into_iter().collect();
        while let Some(term) = pending.pop() {
            if term.parts().is_empty() {
                continue;
            }
            if seen.insert(term) {
                pending.extend(term.parts());
            } else {
                shared.insert(term.clone(), None);
            }
        }
        let (atoms, atom_values, variables, tables, unfolding) = Default::default();
        Evaluator {
            meter,
            by_cases: false,
            atoms,
            atom_values,
            variables,
            tables,
            shared,
            unfolding,
        }
    }

    pub fn normal(&mut self, term: &Term) -> Outcome<Normal> {
        match term.sort() {
            Sort::Element(_) => self.value(term).map(Normal::Element),
            Sort::Ideal(ring) => self.ideal(term, ring).map(Normal::Ideal),
            Sort::Prop => self.proposition(term),
            Sort::Function(_) => self.function(term).map(Normal::Atom),
            Sort::Invalid => Err(Rejection::IllSorted(Op::Invalid)),
        }
    }

    /// The value of an element of a ground ring, if it is a number.
    pub fn constant(&mut self, term: &Term) -> Outcome<Option<Rat>> {
        Ok(self.value(term)?.as_constant())
    }

    /// The value of an integer, if it is a number.
    fn integer(&mut self, term: &Term) -> Outcome<Option<Int>> {
        Ok(self.constant(term)?.map(|number| number.to_integer()))
    }

    /// The coordinates of an element over the ground ring, if they are all numbers.
    pub fn constants(&mut self, term: &Term) -> Outcome<Option<Vec<Rat>>> {
        fn flatten(value: &Value, flat: &mut Vec<Option<Rat>>) {
            match value {
                Value::Scalar(polynomial) => flat.push(polynomial.as_constant()),
                Value::Vector(coordinates, _) => coordinates.iter().for_each(|c| flatten(c, flat)),
            }
        }
        let mut flat = Vec::new();
        flatten(&self.value(term)?, &mut flat);
        Ok(flat.into_iter().collect())
    }

    /// The number of the atom that has the operator and sorts of `term`, and these arguments.
    fn atom(&mut self, term: &Term, args: Vec<Normal>) -> usize {
        let sorts: Vec<Sort> =
            [term].into_iter().chain(term.parts()).map(|part| part.sort().clone()).collect();
        let _held =
            Held::bytes(size_of::<Atom>() + size_of_val(&sorts[..]) + size_of_val(&args[..]));
        self.atoms.insert_full(Atom { op: term.op().clone(), sorts, args, _held }).0
    }

    fn arguments(&mut self, term: &Term) -> Outcome<Vec<Normal>> {
        let mut args: Vec<Normal> =
            term.parts().iter().map(|p| self.normal(p)).collect::<Outcome<_>>()?;
        // A remainder by a number depends only on the coefficients modulo that number.
        if let (Op::Rem, [Normal::Element(Value::Scalar(dividend)), Normal::Element(divisor)]) =
            (term.op(), &mut args[..])
            && let Some(modulus) = divisor.as_constant()
        {
            self.meter.spend(
                dividend.terms.len() as u64
                    * polynomial::product_cost(dividend.bits(), modulus.numer().bits()),
            )?;
            dividend.reduce(modulus.numer());
        }
        Ok(args)
    }

    fn opaque(&mut self, term: &Term) -> Outcome<usize> {
        let args = self.arguments(term)?;
        Ok(self.atom(term, args))
    }
}
