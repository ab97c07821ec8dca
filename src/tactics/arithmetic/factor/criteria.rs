//! The tests of Fermat and Pocklington, and products of distinct primes, as uses of the theorems in
//! `goals/library/primality.goal`. The kernel computes their powers in `ZMod(n)`.

use num_integer::Integer;
use num_traits::Signed;

use crate::algebra::integers::power_cost;
use crate::kernel::{Fact, Int, Limit, Op, Ring, Term};
use crate::tactics::engine::{Failure, Proved, Prover, Search};

/// A number, with a fact about it that also holds for products of coprime numbers.
type Part = (Term, Fact);

fn int(n: &Int) -> Term {
    Term::int(n.clone())
}

/// The product of `parts`, with its fact. `join` is a theorem about two coprime numbers, whose
/// variables are `fixed` and then those two. Halving keeps the proof shallow.
fn product(prover: &Prover, join: &str, fixed: &[Term], parts: &[Part]) -> Search<Part> {
    match parts {
        [] => Err(Failure::needs("a prime factor")),
        [only] => Ok(only.clone()),
        _ => {
            let (first, second) = parts.split_at(parts.len() / 2);
            let (a, of_a) = product(prover, join, fixed, first)?;
            let (b, of_b) = product(prover, join, fixed, second)?;
            let both = &a * &b;
            Ok((both, prover.theorem_at(join, &[fixed, &[a, b]].concat(), &[of_a, of_b])?))
        }
    }
}

/// `squarefree(n)`, where `|n|` is the product of `primes`, which are distinct.
pub fn distinct_primes(prover: &Prover, n: &Int, primes: Vec<Part>) -> Proved {
    let mut parts = Vec::new();
    if n.is_negative() {
        parts.push((Term::int(-1), prover.normalize(&Term::int(-1).unary(Op::Squarefree))?));
    }
    for (p, is_prime) in primes {
        let fact =
            prover.theorem_at("squarefree_of_prime", std::slice::from_ref(&p), &[is_prime])?;
        parts.push((p, fact));
    }
    let (_, fact) = product(prover, "squarefree_mul", &[], &parts)?;
    prover.convert(&int(n).unary(Op::Squarefree), &fact)
}

/// `¬ prime(n)`, where `base^n` is not `base` modulo `n`.
pub fn fermat(prover: &Prover, n: &Int, base: &Int) -> Proved {
    // The exponent is `i*j + k`, where `j` is 1 unless `n` is too long for an exponent.
    let excess = n.bits().saturating_sub(prover.meter.limits.get(Limit::Exponent));
    let j = &Int::ONE << excess as usize;
    let (i, k) = n.div_rem(&j);
    let values = [n, base, &i, &j, &k].map(int);
    prover.theorem_in(&Ring::modular(n.clone())?, "fermat_test", &values, &[])
}

/// `prime(n)`. `bases` has primes `q` whose powers in `n - 1` multiply to the cube root of `n` or
/// more, each with a base whose `(n - 1)/q`-th power is not 1. `prime` proves that a `q` is prime.
pub fn pocklington(
    prover: &Prover,
    n: &Int,
    bases: &[(Int, Int)],
    prime: impl Fn(&Int) -> Proved,
) -> Proved {
    let ring = Ring::modular(n.clone())?;
    let congruences = prover.zeros_are_multiples(&ring)?;
    let cube_root = n.root(3);
    let mut factored = Int::ONE;
    let mut parts = Vec::new();
    for (q, base) in bases {
        // No more of `n - 1` is used than passes the cube root, since the rest would only cost time.
        let mut cofactor = n - 1;
        let mut exponent = 0;
        while factored <= cube_root && cofactor.is_multiple_of(q) {
            cofactor /= q;
            factored *= q;
            exponent += 1;
        }
        if exponent == 0 {
            continue;
        }
        // Modulo `n`, `x` has the order `q^exponent`, and `y` the order `q`.
        prover.meter.spend(power_cost(n))?;
        let x = base.pow_mod(&cofactor, n);
        let y = x.pow_mod(&q.pow(exponent - 1), n);
        let k = Term::int(exponent - 1);
        let values = [int(n), int(q), k.clone(), int(&x), int(&y)];
        let known = [congruences.clone(), prime(q)?];
        let fact = prover.theorem_in(&ring, "pocklington_part", &values, &known)?;
        parts.push((int(q).power(k) * int(q), fact));
    }

    let (f, factors_are_one) = product(prover, "pocklington_join", &[int(n)], &parts)?;
    if *n <= factored.pow(2) {
        return prover.theorem_at("pocklington_square_root", &[int(n), f], &[factors_are_one]);
    }
    let (c, b) = ((n - 1) / &factored).div_rem(&factored);
    prover.theorem_at("pocklington_cube_root", &[int(n), f, int(&b), int(&c)], &[factors_are_one])
}
