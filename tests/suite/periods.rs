//! Random congruences between powers, judged by brute force.

use fastrand::Rng;
use tactic::Status;

use crate::support::{check, statuses};

/// The text of a term in `n`, and its residue at each `n` below `REACH`.
type Sample = (String, Vec<i64>);

const LARGEST_MODULUS: i64 = 12;
/// Beyond every pre-period and period for such a modulus, the longest being 11 * 10.
const REACH: i64 = 130;

/// A multiple of a power, whose base is a number or involves `n`.
fn power(random: &mut Rng, m: i64) -> Sample {
    let (c, b) = (random.i64(1..=3), random.i64(-3..=6));
    let (slope, offset) = (random.i64(1..=3), random.i64(0..=2));
    let has_variable_base = random.u8(0..4) == 0;
    let at = |n: i64| {
        let base = if has_variable_base { n + b } else { b };
        (0..slope * n + offset).fold(c, |product, _| product * base % m)
    };
    let base = if has_variable_base { format!("n + ({b})") } else { b.to_string() };
    (format!("{c} * ({base})^({slope}*n + {offset})"), (0..REACH).map(at).collect())
}

/// `modular` proves that a sum of powers misses a residue from some `n` on exactly if it does.
#[test]
fn modular_decides_sums_of_powers() {
    let mut random = Rng::with_seed(15);
    let mut text = String::new();
    let mut expected = Vec::new();
    for _ in 0..60 {
        let m = random.i64(2..=LARGEST_MODULUS);
        let (first, second) = (power(&mut random, m), power(&mut random, m));
        let (linear, least) = (random.i64(0..=3) / 3, random.i64(0..=2));
        let missed = random.i64(0..m);
        let at = |n: i64| (first.1[n as usize] + second.1[n as usize] + linear * n).rem_euclid(m);
        let holds = (least..REACH).all(|n| at(n) != missed);
        expected.push(if holds { Status::Proved } else { Status::Refuted });
        text += &format!(
            "example (n : ℕ) (h : {least} ≤ n) : ({} + {} + {linear}*n) % {m} ≠ {missed} := by modular\n",
            first.0, second.0
        );
    }
    assert!(expected.iter().filter(|status| **status == Status::Proved).count() >= 15);
    assert_eq!(statuses(&check(&text)), expected, "{text}");
}
