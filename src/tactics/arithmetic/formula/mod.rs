//! Evaluating a proposition at numbers, quickly and without proof, to guide a search. This file
//! prepares the proposition, and `evaluation.rs` computes.

mod evaluation;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::kernel::{Int, Op, Rat, Ring, RingKind, Term, as_remainder};
use crate::tactics::engine::traverse::{Terms, stand_in};
pub use evaluation::Evaluation;

/// A term over ground rings, with its unknowns numbered.
pub enum Formula {
    Unknown(usize),
    /// The variable of a sum or a product, or an argument of a recursion, counted from the outermost.
    Local(usize),
    Number(Rat),
    /// An operator, its arguments, and the modulus of the ring that they are in. The arguments of a
    /// sum or a product are its limits and its general term.
    Apply(Op, Vec<Formula>, Option<Int>),
    /// A base and an exponent in ℤ, where only 1 and -1 have inverses.
    IntegerPower(Vec<Formula>),
    /// A call of a recursion or, with `None`, of the one whose case this is.
    Call(Option<Rc<Recursion>>, Vec<Formula>),
    /// What cannot be evaluated here.
    Opaque,
}

/// A function that is defined by recursion on its last argument.
pub struct Recursion {
    /// The values at 0, 1, …. The last case covers all the rest, and counts them from 0.
    cases: Vec<Formula>,
    /// The values that have been computed, by their arguments.
    known: RefCell<FxHashMap<Vec<Rat>, Rat>>,
}

/// The work for evaluating an operator, and a leaf.
const OPERATOR_COST: u64 = 40;
const LEAF_COST: u64 = 10;
/// Stand-ins from this depth on are none that a traversal has put into a term.
const FIRST_LOCAL: u32 = 1 << 20;

/// `p ∧ q`, `p ∨ q` or `p → q` in Kleene's three-valued logic, where `None` is unknown. `q` is not
/// evaluated if `p` decides.
pub fn connect(op: &Op, p: Option<bool>, q: impl FnOnce() -> Option<bool>) -> Option<bool> {
    // `p → q` is `¬ p ∨ q`.
    let p = if *op == Op::Implies { p.map(|truth| !truth) } else { p };
    // One false part decides a conjunction, and one true part a disjunction.
    let decisive = Some(*op != Op::And);
    if p == decisive {
        return decisive;
    }
    let q = q();
    if q == decisive { decisive } else { p.and(q) }
}

/// Whether `term` is a proposition, or an element of ℤ, ℚ, ℝ or ZMod(n).
fn is_ground(term: &Term) -> bool {
    let is_ground_ring =
        |ring: &Ring| ring.table().is_none() && !matches!(ring.kind(), RingKind::Arbitrary(_));
    term.is_prop() || term.ring().is_some_and(is_ground_ring)
}

/// What the variables of a term stand for.
struct Scope<'t> {
    unknowns: &'t Terms,
    locals: Terms,
    /// In a case of a recursion, the variable by which it calls itself.
    itself: Option<Term>,
    /// Each recursion is prepared once, so that its calls share their values.
    recursions: &'t mut FxHashMap<Term, Rc<Recursion>>,
}

impl Scope<'_> {
    fn formula(&mut self, term: &Term) -> Formula {
        use Op::*;
        if let Some(at) = self.unknowns.get_index_of(term) {
            return Formula::Unknown(at);
        }
        if let Some(at) = self.locals.get_index_of(term) {
            return Formula::Local(at);
        }
        let ring = term.ring().or(term.args().first().and_then(Term::ring));
        let modulus = ring.and_then(|ring| ring.modulus()).cloned();
        match term.view() {
            _ if !is_ground(term) => Formula::Opaque,
            (op @ (Sum | Product), [first, last, function]) => {
                let args = vec![self.formula(first), self.formula(last), self.general(function)];
                Formula::Apply(op.clone(), args, modulus)
            }
            (Apply, [function, args @ ..]) if !term.is_prop() && args.iter().all(is_ground) => {
                self.call(function, args)
            }
            (_, args) if !args.iter().all(is_ground) => Formula::Opaque,
            (Num(n), _) => Formula::Number(modulus.map_or(n.clone(), |m| n.modulo(&m)).into()),
            (Natural, [n]) => self.formula(&Term::int(0).at_most(n)),
            (Divides | Congruent | Even | Odd, _) => {
                as_remainder(term).map_or(Formula::Opaque, |equation| self.formula(&equation))
            }
            // These are evaluated as in ℤ or ℚ, which would be wrong elsewhere.
            (IsSquare, _)
                if ring.is_some_and(|ring| {
                    matches!(ring.kind(), RingKind::Real | RingKind::Modular(_))
                }) =>
            {
                Formula::Opaque
            }
            (Power, [base, exponent]) if ring.is_some_and(Ring::is_int) => {
                Formula::IntegerPower([base, exponent].map(|arg| self.formula(arg)).into())
            }
            (Unit | Coprime, _) if !ring.is_some_and(|ring| ring.is_int()) => Formula::Opaque,
            (
                op @ (Add | Sub | Neg | Mul | Pow(_) | Power | Div | Quot | Rem | Abs | Gcd | Cast
                | True | False | And | Or | Implies | Iff | Eq | Le | Lt | Prime | Squarefree
                | IsSquare | Unit | Coprime),
                args,
            ) => Formula::Apply(op.clone(), self.formulas(args), modulus),
            _ => Formula::Opaque,
        }
    }

    fn formulas(&mut self, terms: &[Term]) -> Vec<Formula> {
        terms.iter().map(|term| self.formula(term)).collect()
    }

    /// The body of the lambda `function`, whose variables become locals.
    fn general(&mut self, function: &Term) -> Formula {
        let outer = self.locals.len();
        let opened = function.open_with(usize::MAX, |label, sort| {
            let variable = stand_in(label, sort, FIRST_LOCAL + self.locals.len() as u32);
            self.locals.insert(variable.clone());
            Some(variable)
        });
        let formula = match opened {
            Ok((body, variables)) if !variables.is_empty() => self.formula(&body),
            _ => Formula::Opaque,
        };
        self.locals.truncate(outer);
        formula
    }

    fn call(&mut self, function: &Term, args: &[Term]) -> Formula {
        if self.itself.as_ref() == Some(function) {
            return Formula::Call(None, self.formulas(args));
        }
        if !matches!(function.op(), Op::Recursion(_)) {
            return Formula::Opaque;
        }
        if !self.recursions.contains_key(function) {
            let cases = function.args().iter().map(|case| self.case(function, case)).collect();
            let recursion = Recursion { cases, known: RefCell::default() };
            self.recursions.insert(function.clone(), Rc::new(recursion));
        }
        let recursion = self.recursions[function].clone();
        if recursion.cases.iter().any(|case| matches!(case, Formula::Opaque)) {
            return Formula::Opaque;
        }
        Formula::Call(Some(recursion), self.formulas(args))
    }

    /// One case of the recursion `function`. It is opaque if any part of it is.
    fn case(&mut self, function: &Term, case: &Term) -> Formula {
        let itself = stand_in("", function.sort(), FIRST_LOCAL);
        let body = case.at(&itself);
        let mut scope = Scope {
            unknowns: &Terms::default(),
            locals: Terms::default(),
            itself: Some(itself),
            recursions: self.recursions,
        };
        let formula =
            if body.binder().is_some() { scope.general(&body) } else { scope.formula(&body) };
        if formula.is_exact() { formula } else { Formula::Opaque }
    }
}

impl Formula {
    /// `unknowns` are the subterms whose values will be given, in order.
    pub fn of(term: &Term, unknowns: &Terms) -> Formula {
        let recursions = &mut FxHashMap::default();
        Scope { unknowns, locals: Terms::default(), itself: None, recursions }.formula(term)
    }

    /// The units of work for one evaluation at small numbers. An [`Evaluation`] itself pays for
    /// large numbers, for the terms of sums and products, and for the values of recursions.
    pub fn cost(&self) -> u64 {
        match self {
            Formula::Apply(_, args, _) | Formula::IntegerPower(args) | Formula::Call(_, args) => {
                OPERATOR_COST + args.iter().map(Formula::cost).sum::<u64>()
            }
            _ => LEAF_COST,
        }
    }

    /// Whether no part is opaque.
    pub fn is_exact(&self) -> bool {
        match self {
            Formula::Apply(_, args, _) | Formula::IntegerPower(args) | Formula::Call(_, args) => {
                args.iter().all(Formula::is_exact)
            }
            other => !matches!(other, Formula::Opaque),
        }
    }
}
