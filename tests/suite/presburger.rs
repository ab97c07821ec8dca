//! Random sentences of linear arithmetic with quantifiers.

use fastrand::Rng;
use tactic::Status;

use crate::support::{check, statuses};

const NAMES: [&str; 3] = ["x", "y", "z"];
/// A bounded variable is at most this in size.
const REACH: i64 = 4;

/// The text of a term or a proposition, and its value where the variables have given values.
type Sample<T> = (String, Box<dyn Fn(&[i64]) -> T>);

fn term(random: &mut Rng, variables: usize) -> Sample<i64> {
    let slopes: Vec<i64> = (0..variables).map(|_| random.i64(-4..=4)).collect();
    let (constant, n) = (random.i64(-9..=9), random.i64(2..=5));
    let summands: String = slopes.iter().zip(NAMES).map(|(c, x)| format!("{c}*{x} + ")).collect();
    let text = format!("({summands}{constant})");
    let sum = move |at: &[i64]| constant + slopes.iter().zip(at).map(|(c, x)| c * x).sum::<i64>();
    match random.u8(0..10) {
        0 => (format!("{text} / {n}"), Box::new(move |at| sum(at).div_euclid(n))),
        1 => (format!("{text} % {n}"), Box::new(move |at| sum(at).rem_euclid(n))),
        2 => (format!("abs{text}"), Box::new(move |at| sum(at).abs())),
        _ => (text, Box::new(sum)),
    }
}

fn relation(random: &mut Rng, variables: usize) -> Sample<bool> {
    let ((text, value), n) = (term(random, variables), random.i64(2..=5));
    match random.u8(0..7) {
        0 => (format!("{text} = {n}"), Box::new(move |at| value(at) == n)),
        1 => (format!("{text} ≠ {n}"), Box::new(move |at| value(at) != n)),
        2 => (format!("{n} ∣ {text}"), Box::new(move |at| value(at) % n == 0)),
        3 => (format!("odd({text})"), Box::new(move |at| value(at) % 2 != 0)),
        4 => (format!("{n} < {text}"), Box::new(move |at| n < value(at))),
        _ => (format!("{text} ≤ {n}"), Box::new(move |at| value(at) <= n)),
    }
}

/// A proposition in the first `variables` of the names, which binds the others.
fn proposition(random: &mut Rng, variables: usize, is_bounded: bool) -> Sample<bool> {
    let (left, p) = relation(random, variables);
    let (right, q) = match variables < NAMES.len() {
        true => quantified(random, variables, is_bounded),
        false => relation(random, variables),
    };
    let text = |symbol| format!("(({left}) {symbol} ({right}))");
    match random.u8(0..4) {
        0 => (text("∧"), Box::new(move |at| p(at) && q(at))),
        1 => (text("∨"), Box::new(move |at| p(at) || q(at))),
        2 => (text("→"), Box::new(move |at| !p(at) || q(at))),
        _ => (text("↔"), Box::new(move |at| p(at) == q(at))),
    }
}

/// Its value is right only if it `is_bounded`.
fn quantified(random: &mut Rng, variables: usize, is_bounded: bool) -> Sample<bool> {
    let (x, is_universal) = (NAMES[variables], random.bool());
    let (body, holds) = proposition(random, variables + 1, is_bounded);
    let range =
        if is_bounded { format!("-{REACH} ≤ {x} ∧ {x} ≤ {REACH}") } else { "True".into() };
    let (quantifier, connective) = if is_universal { ("∀", "→") } else { ("∃", "∧") };
    let value = move |at: &[i64]| {
        let mut cases = (-REACH..=REACH).map(|value| holds(&[at, &[value]].concat()));
        if is_universal { cases.all(|case| case) } else { cases.any(|case| case) }
    };
    (format!("{quantifier} {x} : ℤ, ({range}) {connective} {body}"), Box::new(value))
}

fn sentences(seed: u64, is_bounded: bool) -> (Vec<Sample<bool>>, Vec<Status>) {
    let mut random = Rng::with_seed(seed);
    let all: Vec<_> = (0..40).map(|_| quantified(&mut random, 0, is_bounded)).collect();
    let text: String = all.iter().map(|(claim, _)| format!("example : {claim}\n")).collect();
    let found = statuses(&check(&text));
    assert!(found.contains(&Status::Proved) && found.contains(&Status::Refuted));
    (all, found)
}

#[test]
fn bounded_sentences_agree_with_brute_force() {
    let (all, found) = sentences(1, true);
    for ((claim, holds), status) in all.iter().zip(found) {
        assert_eq!(status, if holds(&[]) { Status::Proved } else { Status::Refuted }, "{claim}");
    }
}

#[test]
fn unbounded_sentences_are_decided() {
    let (all, found) = sentences(2, false);
    for ((claim, _), status) in all.iter().zip(found) {
        assert!(matches!(status, Status::Proved | Status::Refuted), "{status}: {claim}");
    }
}
