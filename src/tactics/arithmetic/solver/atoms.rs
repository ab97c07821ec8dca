//! Between terms and the plain polynomials that the searches work on.
//!
//! An *atom* is a term that arithmetic cannot see into, such as a variable or `x % 3`. Each is a
//! variable of the polynomials, and each monomial in them is a variable of the linear forms.

use std::rc::Rc;

use indexmap::IndexSet;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use crate::algebra::inequalities::{Linear, Sign};
use crate::algebra::multivariate::{Monomial, Polynomial};
use crate::kernel::{Int, Meter, Op, Rat, Ring, Term};
use crate::normalize::{Horner, Normalizer};
use crate::tactics::arithmetic::formula::connect;
use crate::tactics::engine::{Model, Search};

/// The work for converting one term of a polynomial from its Horner form.
pub const CONVERSION_COST: u64 = 400;
/// The work for looking at a proposition that may be a comparison.
const COMPARISON_COST: u64 = 100;
/// The work for expanding one comparison. One that is too large must not stop a proof that does not
/// need it.
const EXPANSION_SHARE: u64 = 100_000_000;

/// A relation in ℤ, ℚ or ℝ as `gap ⋈ 0`, where `gap` is the right side minus the left, less 1 for
/// `<` in ℤ: just as the kernel reads it.
pub struct Comparison {
    pub gap: Polynomial,
    pub sign: Sign,
    pub ring: Ring,
}

/// Numbers the atoms, and for linear arithmetic the monomials in them.
pub struct Atoms<'a> {
    pub normalizer: Normalizer<'a>,
    pub monomials: IndexSet<Monomial>,
    /// The value of each monomial in the last linear model, if there is one.
    pub model: Option<Vec<Rat>>,
    comparisons: FxHashMap<Term, Option<Rc<Comparison>>>,
    meter: &'a Meter,
}

pub fn from_horner(horner: &Horner) -> Polynomial {
    Polynomial(
        horner.monomials().into_iter().map(|(powers, c)| (Monomial(powers.into()), c)).collect(),
    )
}

pub fn to_horner(polynomial: &Polynomial) -> Horner {
    Horner::from_monomials(
        polynomial.0.iter().map(|(monomial, c)| (monomial.0.to_vec(), c.clone())),
    )
}

/// `0 = term`, `0 ≤ term` or `0 < term`.
pub fn with_sign(term: Term, sign: Sign) -> Term {
    let op = match sign {
        Sign::Zero => Op::Eq,
        Sign::NonNegative => Op::Le,
        Sign::Positive => Op::Lt,
    };
    term.like(0).binary(op, term)
}

impl<'a> Atoms<'a> {
    pub fn new(meter: &'a Meter) -> Atoms<'a> {
        Atoms {
            normalizer: Normalizer::new(meter),
            monomials: IndexSet::new(),
            model: None,
            comparisons: FxHashMap::default(),
            meter,
        }
    }

    pub fn atom(&self, index: u32) -> &Term {
        &self.normalizer.atoms()[index as usize]
    }

    /// The number of `variable` as an atom.
    pub fn index_of(&mut self, variable: &Term) -> Search<u32> {
        Ok(self.polynomial(variable)?.variables()[0])
    }

    /// An element of a ground ring.
    pub fn polynomial(&mut self, term: &Term) -> Search<Polynomial> {
        let horner = self.normalizer.polynomial(term)?;
        self.meter.spend(CONVERSION_COST * horner.terms())?;
        Ok(from_horner(&horner))
    }

    /// `polynomial` as an element of `ring`.
    pub fn term(&self, polynomial: &Polynomial, ring: &Ring) -> Term {
        self.normalizer.spell_polynomial(&to_horner(polynomial), ring)
    }

    /// `claim` as a comparison, if it is one and can be expanded.
    pub fn comparison(&mut self, claim: &Term) -> Search<Option<Rc<Comparison>>> {
        if let Some(known) = self.comparisons.get(claim) {
            return Ok(known.clone());
        }
        let comparison = self.expand(claim).map(Rc::new);
        self.meter.spend(COMPARISON_COST)?;
        self.comparisons.insert(claim.clone(), comparison.clone());
        Ok(comparison)
    }

    fn expand(&mut self, claim: &Term) -> Option<Comparison> {
        let (op @ (Op::Eq | Op::Le | Op::Lt), [a, b]) = claim.view() else { return None };
        let ring = a.ring().filter(|ring| ring.is_ordered())?;
        let (gap, sign) = match op {
            Op::Eq => (b - a, Sign::Zero),
            Op::Le => (b - a, Sign::NonNegative),
            _ if ring.is_int() => (b - a - Term::int(1), Sign::NonNegative),
            _ => (b - a, Sign::Positive),
        };
        let gap = self.meter.share(EXPANSION_SHARE, || self.polynomial(&gap)).ok()?;
        Some(Comparison { gap, sign, ring: ring.clone() })
    }

    /// `polynomial` with a variable for each monomial.
    pub fn linear(&mut self, polynomial: &Polynomial) -> Linear {
        let mut linear = Linear::default();
        for (monomial, c) in &polynomial.0 {
            match monomial.degree() {
                0 => linear.constant = c.clone(),
                _ => linear.terms.push((self.monomials.insert_full(monomial.clone()).0, c.clone())),
            }
        }
        linear.terms.sort_by_key(|term| term.0);
        linear
    }

    /// The inverse of [`Atoms::linear`].
    pub fn as_polynomial(&self, linear: &Linear) -> Polynomial {
        let terms =
            linear.terms.iter().map(|(variable, c)| (self.monomials[*variable].clone(), c.clone()));
        terms.chain([(Monomial::default(), linear.constant.clone())]).collect()
    }

    pub fn is_integer(&self, monomial: &Monomial) -> bool {
        monomial.0.iter().all(|(atom, _)| self.atom(*atom).ring().is_some_and(Ring::is_int))
    }

    /// The least of ℤ, ℚ and ℝ in which `polynomial` can be written.
    pub fn ring_of(&self, polynomial: &Polynomial) -> Ring {
        let least = if polynomial.denominator() == Int::ONE { Ring::int() } else { Ring::rat() };
        let rings =
            polynomial.variables().into_iter().filter_map(|atom| self.atom(atom).ring().cloned());
        rings.fold(least, |largest, ring| if largest.maps_into(&ring) { ring } else { largest })
    }

    /// `0 = p`, `0 ≤ p` or `0 < p`.
    pub fn claim(&self, polynomial: &Polynomial, sign: Sign) -> Term {
        with_sign(self.term(polynomial, &self.ring_of(polynomial)), sign)
    }

    /// The value of each atom in the last model.
    pub fn values(&self) -> Option<Model> {
        let model = self.model.as_ref()?;
        let value = |(index, atom): (u32, &Term)| {
            let at = self.monomials.get_index_of(&Monomial::variable(index));
            (atom.clone(), at.and_then(|at| model.get(at).cloned()).unwrap_or_else(Rat::zero))
        };
        Some((0..).zip(self.normalizer.atoms()).map(value).collect())
    }

    /// The value of an element of a ground ring in the last model.
    pub fn value_of(&mut self, term: &Term) -> Search<Option<Rat>> {
        let polynomial = self.polynomial(term)?;
        let form = self.linear(&polynomial);
        Ok(self.model.as_ref().map(|model| form.at(model)))
    }

    /// Whether `claim` holds in the last linear model, if that says.
    pub fn model_meets(&mut self, claim: &Term) -> Option<bool> {
        self.model.as_ref()?;
        match claim.view() {
            (Op::True, _) => Some(true),
            (Op::False, _) => Some(false),
            (op @ (Op::And | Op::Or | Op::Implies), [p, q]) => {
                let (p, q) = (self.model_meets(p), self.model_meets(q));
                connect(op, p, || q)
            }
            _ => {
                let comparison = self.comparison(claim).ok()??;
                let form = self.linear(&comparison.gap);
                Some(comparison.sign.admits(&form.at(self.model.as_ref()?)))
            }
        }
    }
}
