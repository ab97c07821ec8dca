//! The Miller–Rabin test (Cohen, chapter 8).
//!
//! Write `n - 1 = odd * 2^twos`. Then `n` is a strong probable prime to a base if `base^odd` is 1
//! modulo `n`, or becomes -1 after fewer than `twos` squarings. A prime is one to every base that
//! it does not divide.

use std::iter::successors;

use num_integer::Integer;
use num_traits::{One, Signed};

use super::odd_part;
use crate::kernel::Int;

/// No composite below 2^64 is a strong probable prime to all of the first twelve primes.
const BASES_FOR_64_BITS: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// No composite below 2^32 is a strong probable prime to all of these.
const BASES_FOR_32_BITS: [u64; 3] = [2, 7, 61];

/// The least composite that none of the first twelve primes divides.
const LEAST_UNSIEVED_COMPOSITE: u64 = 41 * 41;

/// The number of bases for a number of more than one word.
const ROUNDS: usize = 16;

/// Above this size a round is dear, and a composite is far less likely to pass one.
const LONG_BITS: u64 = 512;
const ROUNDS_IF_LONG: usize = 6;

/// Exact below 2^63, and by seeded random bases above.
pub fn is_probable_prime(n: &Int) -> bool {
    match n.to_i64() {
        Some(small) => u64::try_from(small).is_ok_and(is_prime_word),
        None => n.is_positive() && n.is_odd() && compositeness_witness(n).is_none(),
    }
}

/// A base to which the odd number `n > 2^32` is not a strong probable prime.
pub fn compositeness_witness(n: &Int) -> Option<Int> {
    let minus_one = n - 1;
    let (odd, twos) = odd_part(minus_one.clone());
    let passes = |base: &Int| {
        let start = base.pow_mod(&odd, n);
        let squares = successors(Some(start.clone()), |x| Some(x * x % n));
        start.is_one() || squares.take(twos as usize).any(|x| x == minus_one)
    };
    let rounds = if n.bits() > LONG_BITS { ROUNDS_IF_LONG } else { ROUNDS };
    let mut random = fastrand::Rng::with_seed(0);
    let bases = std::iter::once(2).chain(std::iter::repeat_with(|| random.u32(3..)));
    bases.take(rounds).map(Int::from).find(|base| !passes(base))
}

/// A proper divisor of `n`, which is no strong probable prime to `base`, if `base^n ≡ base` all the
/// same. Then either the base is no unit, or a power of it is a square root of 1 other than ±1.
pub fn pseudoprime_divisor(n: &Int, base: &Int) -> Option<Int> {
    let common = base.gcd(n);
    if !common.is_one() {
        return Some(common);
    }
    let (odd, twos) = odd_part(n - 1);
    let squares = successors(Some(base.pow_mod(&odd, n)), |x| Some(x * x % n));
    let root = squares.take(twos as usize).find(|x| (x * x % n).is_one())?;
    Some((root - 1).gcd(n))
}

/// Exact.
pub fn is_prime_word(n: u64) -> bool {
    if let Some(p) = BASES_FOR_64_BITS.iter().find(|p| u64::is_multiple_of(n, **p)) {
        return n == *p;
    }
    if n < LEAST_UNSIEVED_COMPOSITE {
        return n > 1;
    }
    let twos = (n - 1).trailing_zeros();
    let passes = |base: &u64| {
        let start = pow_mod(*base, (n - 1) >> twos, n);
        let squares = successors(Some(start), |x| Some(mul_mod(*x, *x, n)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    };
    let bases: &[u64] = if n >> 32 == 0 { &BASES_FOR_32_BITS } else { &BASES_FOR_64_BITS };
    bases.iter().all(passes)
}

#[inline]
fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    match a.checked_mul(b) {
        Some(product) => product % modulus,
        None => (u128::from(a) * u128::from(b) % u128::from(modulus)) as u64,
    }
}

fn pow_mod(mut base: u64, mut exponent: u64, modulus: u64) -> u64 {
    let mut power = 1 % modulus;
    while exponent > 0 {
        if exponent & 1 == 1 {
            power = mul_mod(power, base, modulus);
        }
        base = mul_mod(base, base, modulus);
        exponent >>= 1;
    }
    power
}
