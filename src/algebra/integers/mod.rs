//! Primes and factors of integers.
//!
//! [`factor`] does trial division, and hands what is left to [`proper_divisor`].
//! [`reduce_primality`] finds the steps of a proof that a number is prime.

mod atkin_morain;
mod complex_multiplication;
mod ecm;
mod miller_rabin;
mod montgomery;
mod pollard_rho;
mod primality;
mod primes;
mod split;
mod square_roots;

use std::collections::BTreeMap;

use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::SearchError;
use crate::kernel::{Exhausted, Int, Meter};
pub use miller_rabin::{
    compositeness_witness, is_prime_word, is_probable_prime, pseudoprime_divisor,
};
pub use primality::{Reduction, reduce_primality};
pub use primes::{next_prime, primes, primes_up_to};
pub use split::proper_divisor;

/// Primes in increasing order, with their exponents. Those above 2^64 are only probable.
pub type Factors = Vec<(Int, u32)>;

/// Trial division goes this far before the other methods start.
const TRIAL_BOUND: u64 = 1 << 12;

/// A test of primality is charged as this many modular powers.
const POWERS_PER_TEST: u64 = 4;

/// The prime factors of `|n|`. There are none for 0 and 1.
pub fn factor(n: &Int, meter: &Meter) -> Result<Factors, SearchError> {
    factor_until(n, meter, |_| false)
}

/// Like [`factor`], but stops as soon as the prime powers found so far are `enough`.
pub fn factor_until(
    n: &Int,
    meter: &Meter,
    enough: impl Fn(&BTreeMap<Int, u32>) -> bool,
) -> Result<Factors, SearchError> {
    let mut rest = if n.is_zero() { Int::ONE } else { n.abs() };
    let mut found = trial_division(&mut rest, meter)?;
    // Each prime of `rest` divides one of these. The smallest is taken first.
    let mut pending = vec![rest.clone()];
    while !enough(&found)
        && let Some(part) = pending.pop()
    {
        // Primes that were found since this part was put aside are no longer in `rest`.
        let part = part.gcd(&rest);
        if part.is_one() {
            continue;
        }
        meter.spend(power_cost(&part).saturating_mul(POWERS_PER_TEST))?;
        if is_probable_prime(&part) {
            let exponent = remove_factor(&mut rest, &part);
            found.insert(part, exponent);
        } else {
            let divisor = proper_divisor(&part, meter)?;
            let mut pair = [&part / &divisor, divisor];
            pair.sort_by(|a, b| b.cmp(a));
            pending.extend(pair);
        }
    }
    Ok(found.into_iter().collect())
}

/// Takes the small primes out of the positive `n`, and gives their exponents.
fn trial_division(n: &mut Int, meter: &Meter) -> Result<BTreeMap<Int, u32>, Exhausted> {
    let length_cost = |n: &Int| n.bits() / 16;
    let mut found = BTreeMap::new();
    for p in primes().take_while(|p| *p < TRIAL_BOUND).map(Int::from) {
        if *n < &p * &p {
            break;
        }
        meter.spend(4 + length_cost(n))?;
        let exponent = remove_factor(n, &p);
        if exponent > 0 {
            meter.spend(u64::from(exponent) * (1 + length_cost(n)))?;
            found.insert(p, exponent);
        }
    }
    Ok(found)
}

/// The units of work for one modular power with a modulus and an exponent the size of `n`.
pub fn power_cost(n: &Int) -> u64 {
    let words = n.bits() / 64 + 1;
    let product_cost = if words == 1 { 8 } else { 100 + 4 * words.saturating_mul(words) };
    n.bits().saturating_mul(product_cost)
}

/// Divides a nonzero `n` by `p` as often as possible, and says how often.
fn remove_factor(n: &mut Int, p: &Int) -> u32 {
    let mut exponent = 0;
    while (&*n % p).is_zero() {
        *n /= p;
        exponent += 1;
    }
    exponent
}

/// `(odd, twos)` with `n = odd * 2^twos`, for a nonzero `n`.
fn odd_part(mut n: Int) -> (Int, u32) {
    let twos = remove_factor(&mut n, &Int::from(2));
    (n, twos)
}

/// Whether `n` is the square of an integer. No negative number equals the square of its `root`.
pub fn is_square(n: &Int) -> bool {
    n.root(2).pow(2) == *n
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::GaveUp;

    fn number(text: &str) -> Int {
        text.parse().unwrap()
    }

    #[test]
    fn factors_multiply_back() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let n: Int = (0..random.usize(1..5)).map(|_| Int::from(random.u32(1..))).product();
            let factors = factor(&n, &Meter::default()).unwrap();
            assert!(factors.iter().all(|(p, _)| is_probable_prime(p)));
            assert_eq!(factors.iter().map(|(p, e)| p.pow(*e)).product::<Int>(), n);
        }
    }

    #[test]
    fn curves_split_what_rho_cannot() {
        let (p, q) = (number("1000000000000037"), number("100000000000000000000000000319"));
        assert_eq!(factor(&(&p * &q), &Meter::default()).unwrap(), [(p, 1), (q.clone(), 1)]);
        assert_eq!(factor(&q.pow(3), &Meter::default()).unwrap(), [(q, 3)]);
    }

    #[test]
    fn strong_pseudoprimes_are_composite() {
        for n in ["561", "3215031751", "3825123056546413051", "3317044064679887385961981"] {
            assert!(!is_probable_prime(&number(n)), "{n}");
        }
        assert!(is_probable_prime(&(Int::from(2).pow(127) - 1)));
        assert!(primes().take_while(|p| *p <= 70_000).eq(primes_up_to(70_000)));
    }

    #[test]
    fn a_composite_that_is_too_large_to_split_says_so() {
        let n = (Int::from(2).pow(2203) - 1) * (Int::from(2).pow(2281) - 1);
        let error = proper_divisor(&n, &Meter::default()).unwrap_err();
        assert_eq!(error, GaveUp::TooLargeToSplit { bits: 4484, most: 4095 }.into());
    }
}
