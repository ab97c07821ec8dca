//! A rational solution gives an integer solution of the homogeneous equations, whose last unknown
//! is a common denominator.

use num_traits::One;

use super::chain::{Chain, System};
use super::proof::equation;
use crate::algebra::multivariate::{Monomial, Polynomial};
use crate::kernel::{Fact, Op, Rat, Ring, Term};
use crate::tactics::engine::{Proved, Prover, Search, Sides};

/// `polynomial` with powers of the unknown `denominator` that give all terms the same degree.
pub fn homogenized(polynomial: &Polynomial, denominator: u32) -> Polynomial {
    let degree = polynomial.degree();
    let term = |(monomial, c): (&Monomial, &Rat)| {
        let times = |product: Monomial, _| product.times(&Monomial::variable(denominator));
        ((monomial.degree()..degree).fold(monomial.clone(), times), c.clone())
    };
    polynomial.0.iter().map(term).collect()
}

/// Rationals `q` as fractions `numerator / d`.
struct Fractions {
    /// The numerators, and then `d`.
    integers: Vec<Term>,
    /// `d * q = numerator` for each.
    cleared: Vec<Fact>,
    /// `0 < d`.
    positive: Fact,
    /// The existentials that were opened, and their witnesses.
    choices: Vec<(Fact, Vec<Term>)>,
}

impl Fractions {
    /// `d` is the product of denominators of the `rationals`.
    fn of(prover: &mut Prover, rationals: &[Term]) -> Search<Fractions> {
        let rules = prover.rules;
        let mut choices = Vec::new();
        // For each: `0 < b`, and `b * q = a`.
        let mut facts = Vec::new();
        for q in rationals {
            let existential = prover.lemma("is_fraction", std::slice::from_ref(q), &[])?;
            let (instance, witnesses) = prover.open(existential.claim())?;
            facts.push(rules.conjuncts(&rules.assume(&instance)?)?);
            choices.push((existential, witnesses));
        }
        let product_without = |skipped: Option<usize>| {
            let others = choices.iter().enumerate().filter(|(at, _)| Some(*at) != skipped);
            let factors: Vec<Term> = others.map(|(_, (_, own))| own[1].clone()).collect();
            Term::chain(Op::Mul, &factors, Term::int(1))
        };
        let d = product_without(None);
        let one_is_positive = rules.normalize(&Term::int(0).below(Term::int(1)))?;
        let positive = facts
            .iter()
            .try_fold(one_is_positive, |rest, own| rules.product(rest, own[0].clone()))?;
        let positive = rules.convert(&Term::int(0).below(&d), &positive)?;
        let mut integers = Vec::new();
        let mut cleared = Vec::new();
        for (at, q) in rationals.iter().enumerate() {
            let others = product_without(Some(at));
            let numerator = &choices[at].1[0] * &others;
            let claim = (d.cast(&Ring::rat()) * q).equals(numerator.cast(&Ring::rat()));
            let part = (others.cast(&Ring::rat()), facts[at][1].clone());
            cleared.push(rules.linear_combination(&claim, [part])?);
            integers.push(numerator);
        }
        integers.push(d);
        Ok(Fractions { integers, cleared, positive, choices })
    }
}

/// `False`, or that some of the `rationals` are 0. The `equations` say that they solve the `system`
/// with 1 as its last unknown, and `theorem` is what the `chain` shows of its integer solutions.
pub fn apply(
    prover: &mut Prover,
    theorem: &Fact,
    (system, chain): (&System, &Chain),
    rationals: &[Term],
    equations: &[Fact],
) -> Proved {
    let rules = prover.rules;
    let Fractions { integers, cleared, positive, choices } = Fractions::of(prover, rationals)?;
    let d = positive.right();
    let mut multiples: Vec<Term> = cleared.iter().map(|own| own.left().clone()).collect();
    multiples.push(d.cast(&Ring::rat()));
    let mut solves = Vec::new();
    for (polynomial, fact) in system.iter().zip(equations) {
        let part = (d.cast(&Ring::rat()).pow(polynomial.degree()), fact.clone());
        let scaled =
            rules.linear_combination(&equation(polynomial, &multiples, &Ring::rat()), [part])?;
        let part = (Rat::one(), rules.replace_in(&scaled, &cleared)?);
        solves.push(rules.linear(&equation(polynomial, &integers, &Ring::int()), [part])?);
    }
    let instance = rules.specialize(theorem, &integers)?;
    let solves = rules.convert(instance.left(), &rules.conjunction(&solves)?)?;
    let mut zeros = Vec::new();
    let vanish = rules.conjuncts(&rules.modus_ponens(&instance, &[solves])?)?;
    for (x, is_zero) in chain.vanishing().into_iter().zip(vanish) {
        let Some((q, cleared)) = rationals.iter().zip(&cleared).nth(x as usize) else {
            zeros = vec![rules.add_up(&Term::truth(false), &[positive.clone(), is_zero])?];
            break;
        };
        let no_multiple =
            rules.add_up(&cleared.left().equals(q.like(0)), &[cleared.clone(), is_zero])?;
        let premises = [positive.clone(), no_multiple];
        zeros.push(prover.lemma("eq_zero_of_multiple", &[d.clone(), q.clone()], &premises)?);
    }
    let conclusion = rules.conjunction(&zeros)?;
    choices.iter().try_rfold(conclusion, |proof, (existential, witnesses)| {
        rules.obtain(existential, witnesses, proof)
    })
}
