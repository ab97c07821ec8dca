//! The order in which values and tuples of values are tried: the simplest first.

use num_traits::Signed;

use super::pivots::conjuncts;
use crate::kernel::{Int, Op, Rat, Ring, Term};

/// In ℚ, this many integers come before the first fraction.
const INTEGERS_FIRST: u64 = 4;
/// The largest denominator that is tried.
const LARGEST_DENOMINATOR: u64 = 3;

/// The `index`-th simplest element of a ground ring.
pub fn simple_value(index: u64, ring: &Ring) -> Rat {
    // 0, 1, -1, 2, -2, …
    let integer = |n: u64| if n % 2 == 1 { Int::from(n / 2 + 1) } else { -Int::from(n / 2) };
    match ring.modulus() {
        Some(modulus) => integer(index).modulo(modulus).into(),
        None if ring.is_int() || index < INTEGERS_FIRST => integer(index).into(),
        None => {
            let denominator = 1 + index % LARGEST_DENOMINATOR;
            Rat::new(integer((index - 1) / LARGEST_DENOMINATOR), denominator.into())
        }
    }
}

/// The least value that the conjuncts of `claim` plainly allow for `unknown`, if they make it a
/// natural number. Its values are then counted upwards from there.
pub fn least_natural(unknown: &Term, claim: &Term) -> Option<Int> {
    let lower_bound = |conjunct: &Term| match conjunct.view() {
        (Op::Natural, [n]) if n == unknown => Some(Int::ZERO),
        (Op::Le, [bound, n]) if n == unknown => bound.as_num().cloned(),
        (Op::Lt, [bound, n]) if n == unknown => bound.as_num().map(|bound| bound + 1),
        _ => None,
    };
    let least = conjuncts(claim).filter_map(lower_bound).max()?;
    (unknown.ring()?.is_int() && !least.is_negative()).then_some(least)
}

/// Goes through all tuples of indices, by their largest entry.
pub struct Shells {
    pub indices: Vec<u64>,
    largest: u64,
}

impl Shells {
    pub fn new(length: usize) -> Shells {
        Shells { indices: vec![0; length], largest: 0 }
    }

    /// Counts like an odometer whose digits go up to `largest`, and skips the tuples in which no
    /// digit is that large, since an earlier shell had them.
    pub fn advance(&mut self) {
        match self.indices.iter().position(|digit| *digit < self.largest) {
            Some(at) => {
                self.indices[at] += 1;
                self.indices[..at].fill(0);
            }
            None => {
                self.largest += 1;
                self.indices.fill(0);
            }
        }
        if !self.indices.contains(&self.largest)
            && let Some(first) = self.indices.first_mut()
        {
            *first = self.largest;
        }
    }
}
