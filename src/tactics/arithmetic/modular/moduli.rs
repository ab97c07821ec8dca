//! Choosing the moduli to try.

use std::ops::RangeInclusive;

use indexmap::IndexSet;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::residues::{modulus_of, periods_of};
use crate::algebra::integers::factor;
use crate::kernel::{Fact, Int, Meter, Op, Term};
use crate::tactics::arithmetic::steps::exhaustion::MOST_CASES;
use crate::tactics::engine::Search;
use crate::tactics::engine::traverse::subterms;

/// 1, the prime powers below 100, and a few more powers of small primes.
const SMALL_MODULI: [u32; 40] = [
    1, 2, 3, 4, 5, 7, 8, 9, 11, 13, 16, 17, 19, 23, 25, 27, 29, 31, 32, 37, 41, 43, 47, 49, 53, 59,
    61, 64, 67, 71, 73, 79, 81, 83, 89, 97, 121, 125, 128, 169,
];

/// The largest moduli for which every power has the period 2, 4, 6 or 12, and two small divisors of
/// them. Through an exponent, what one prime allows bears on another.
const SHORT_PERIODS: [u32; 6] = [15, 21, 24, 240, 504, 65_520];

/// The sizes of the numerals whose prime factors are tried. Those of a smaller one are among the
/// small moduli, and a larger one is slow to factor.
const FACTORED_BITS: RangeInclusive<u64> = 7..=40;
const MOST_FACTORED: usize = 12;

/// The moduli that `facts` mention and their lcm, in increasing order. An equation can be reduced
/// modulo anything, so if there is one, also small moduli and the primes in its coefficients.
pub fn worth_trying(facts: &[Fact], has_powers: bool, meter: &Meter) -> Search<Vec<Int>> {
    let parts = subterms(facts.iter().map(Fact::claim));
    let mut moduli: IndexSet<Int> = parts.iter().filter_map(modulus_of).collect();
    let common = moduli.iter().fold(Int::ONE, |lcm, m| lcm.lcm(m));
    moduli.insert(common.clone());
    let is_exact_equation =
        |claim: &Term| *claim.op() == Op::Eq && periods_of(claim, Some(&common)).is_none();
    if facts.iter().map(Fact::claim).any(is_exact_equation) {
        for small in SMALL_MODULI.map(Int::from) {
            moduli.extend([common.lcm(&small), small]);
        }
        if has_powers {
            moduli.extend(SHORT_PERIODS.map(Int::from).iter().map(|m| common.lcm(m)));
        }
        moduli.extend([2, 3, 4].map(|times| &common * times));
        let numerals = parts.iter().filter_map(Term::as_num);
        for coefficient in
            numerals.filter(|n| FACTORED_BITS.contains(&n.bits())).take(MOST_FACTORED)
        {
            moduli.extend(factor(&coefficient.abs(), meter)?.into_iter().map(|(p, _)| p));
        }
    }
    moduli.retain(|m| !m.is_one() && *m <= Int::from(MOST_CASES));
    moduli.sort();
    Ok(moduli.into_iter().collect())
}
