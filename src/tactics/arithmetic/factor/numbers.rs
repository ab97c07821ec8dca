//! Proving and refuting that a number is prime, squarefree or a square.
//!
//! A large prime is reduced to smaller ones by Pocklington's test or by an elliptic curve (ECPP).
//! Source: Cohen, *A Course in Computational Algebraic Number Theory*.

use num_integer::Integer;
use num_traits::Signed;

use super::criteria;
use crate::algebra::integers::{
    Factors, Reduction, compositeness_witness, factor_until, is_probable_prime, power_cost,
    proper_divisor, pseudoprime_divisor, reduce_primality,
};
use crate::kernel::classical::ClassicalRule;
use crate::kernel::{Fact, Int, Op, Term};
use crate::oracle::questions::FactorInteger;
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Rules, Search};
use crate::tactics::identities::certified::{ask, is_worth_asking};

/// Up to this size, normalization decides by trial division.
const TRIAL_BITS: u64 = 32;

/// The work spent on a divisor of a composite number, which reads better than a failed test.
const DIVISOR_SHARE: u64 = 1_000_000;

/// The modular powers that a test for a probable prime is charged as.
const POWERS_FOR_TEST: u64 = 6;
/// The modular powers that the built-in helper may spend, beside [`DIVISOR_SHARE`], on a
/// factorization that is not needed.
const POWERS_FOR_ASKING: u64 = 8;

#[derive(Debug, thiserror::Error)]
#[error(
    "a number of {0} bits could not be factored within the limit on work; raise it with --max-work, or use a helper"
)]
struct Unfactored(u64);

/// Proves `P` or `¬ P`, if `P` is `prime(n)`, `squarefree(n)` or `is_square(n)` and `n`
/// evaluates to a number.
pub fn decide(prover: &mut Prover, _: &Goal, claim: &Term) -> Search<Option<Fact>> {
    let (op @ (Op::Prime | Op::Squarefree | Op::IsSquare), [argument]) = claim.view() else {
        return Ok(None);
    };
    let Some(n) = prover.normalizer().constant(argument)?.map(|n| n.numer().clone()) else {
        return Ok(None);
    };
    let rules = prover.rules;
    // The factors are not needed. If they are at hand, a suggestion can write them into the proof.
    let share = DIVISOR_SHARE.saturating_add(power_cost(&n).saturating_mul(POWERS_FOR_ASKING));
    let asks = *op != Op::IsSquare
        && n.bits() > 1
        && is_worth_asking(prover, &FactorInteger(n.clone()), share);
    let known = asks.then(|| factors(prover, &n)).transpose()?;
    if *op == Op::IsSquare || n.bits() <= TRIAL_BITS || (*op == Op::Prime && n.is_negative()) {
        return Ok(rules.normalize(claim).or_else(|_| rules.normalize(&!claim)).ok());
    }
    let fact = if *op == Op::Prime {
        primality(prover, &n, known)?
    } else {
        squarefreeness(prover, &n, known)?
    };
    let holds = *fact.claim() == Term::int(n).unary(op.clone());
    rules.convert(&if holds { claim.clone() } else { !claim }, &fact).map(Some)
}

/// The factors of a nonzero `n`, from the helper if the running tactic has one.
pub(super) fn factors(prover: &Prover, n: &Int) -> Search<Factors> {
    ask(prover, &FactorInteger(n.clone()), |factors| {
        // The size is checked first, so that a wrong answer cannot make a huge power.
        let least_bits = factors
            .iter()
            .map(|(p, e)| p.bits().saturating_sub(1).max(1).saturating_mul((*e).into()));
        if least_bits.fold(0, u64::saturating_add) > n.bits()
            || factors.iter().any(|(_, e)| *e == 0)
        {
            return Ok(None);
        }
        let mut factors = factors.clone();
        factors.sort();
        let is_product = factors.iter().map(|(p, e)| p.pow(*e)).product::<Int>() == n.abs();
        if !is_product || !factors.is_sorted_by(|a, b| a.0 < b.0) {
            return Ok(None);
        }
        for (p, _) in &factors {
            prover.meter.spend(power_cost(p).saturating_mul(POWERS_FOR_TEST))?;
        }
        Ok(factors.iter().all(|(p, _)| is_probable_prime(p)).then_some(factors))
    })
}

/// `¬ claim`, whose definition fails at the number `k`.
fn fails_at(rules: Rules, claim: &Term, k: Int) -> Proved {
    rules.supposing(claim, |assumed| {
        let general = rules.conjuncts(&rules.unfold(&assumed)?)?.pop().unwrap_or(assumed);
        let instance = rules.specialize(&general, &[Term::int(k)])?;
        rules.falsity(&instance)
    })
}

/// `prime(n)` or its negation. A composite number is shown by a divisor if one is `known` or soon
/// found, and otherwise by a base at which it fails Fermat's test.
fn primality(prover: &Prover, n: &Int, known: Option<Factors>) -> Proved {
    let meter = prover.meter;
    meter.spend(power_cost(n))?;
    let witness = if n.is_even() { Some(Int::from(2)) } else { compositeness_witness(n) };
    let Some(base) = witness else { return prime(prover, n) };
    let found = || meter.share(DIVISOR_SHARE, || proper_divisor(n, meter)).ok();
    let divisor = match known.map(|mut factors| factors.swap_remove(0).0).or_else(found) {
        Some(divisor) => divisor,
        None => {
            meter.spend(power_cost(n))?;
            match pseudoprime_divisor(n, &base) {
                Some(divisor) => divisor,
                None => return criteria::fermat(prover, n, &base),
            }
        }
    };
    let number = Term::int(n.clone());
    let product = Term::int(divisor.clone()) * Term::int(n / &divisor);
    let line = prover.note("divisor", "norm_num", prover.normalize(&number.equals(product))?)?;
    prover.after(&[line], fails_at(prover.rules, &number.unary(Op::Prime), divisor)?)
}

/// `prime(n)`, for a probable prime.
pub fn prime(prover: &Prover, n: &Int) -> Proved {
    let number = Term::int(n.clone());
    if n.bits() <= TRIAL_BITS {
        return prover.normalize(&number.unary(Op::Prime));
    }
    match reduce_primality(n, prover.meter)? {
        Reduction::Pocklington(bases) => {
            let proof = criteria::pocklington(prover, n, &bases, |q| prime(prover, q))?;
            prover.note("", "pocklington", proof)
        }
        Reduction::Curve(q, point) => {
            let rule = ClassicalRule::EllipticCurve(point);
            prover.note(
                "",
                rule.name(),
                prover.classical(rule, vec![number], vec![prime(prover, &q)?])?,
            )
        }
    }
}

/// `squarefree(n)`, where `|n|` is the product of `primes`, which are distinct.
pub fn squarefree<'a>(prover: &Prover, n: &Int, primes: impl Iterator<Item = &'a Int>) -> Proved {
    if n.bits() <= TRIAL_BITS {
        return prover.normalize(&Term::int(n.clone()).unary(Op::Squarefree));
    }
    let with_proof = |p: &Int| Ok((Term::int(p.clone()), prime(prover, p)?));
    criteria::distinct_primes(prover, n, primes.map(with_proof).collect::<Search<_>>()?)
}

/// `squarefree(n)` or its negation. Factoring stops at the first square that it meets.
fn squarefreeness(prover: &Prover, n: &Int, known: Option<Factors>) -> Proved {
    let rules = prover.rules;
    let claim = Term::int(n.clone()).unary(Op::Squarefree);
    let root = n.root(2);
    if root.pow(2) == n.abs() {
        return fails_at(rules, &claim, root);
    }
    let search =
        || factor_until(n, rules.meter, |found| found.values().any(|exponent| *exponent > 1));
    let factors = known.map_or_else(search, Ok).map_err(|limit| match Failure::from(limit) {
        failure if failure.is_final() => failure,
        _ => Failure::because(Unfactored(n.bits())),
    })?;
    match factors.iter().find(|(_, exponent)| *exponent > 1) {
        Some((p, _)) => fails_at(rules, &claim, p.clone()),
        None => squarefree(prover, n, factors.iter().map(|(p, _)| p)),
    }
}
