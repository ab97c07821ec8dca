//! Random statements with powers, sums and recursions, against brute force; and traces of inductions.

use fastrand::Rng;
use tactic::{Checker, Limit, Status};

use crate::snapshots::assert_snapshot;
use crate::support::{check, run, statuses};

/// Brute force tries `n` up to this. No value of a term then leaves an `i128`.
const REACH: i128 = 12;

const DEFINITIONS: &str = "def f : ℕ → ℤ | 0 => 2 | 1 => -1 | n + 2 => f(n + 1) + 2 * f(n) + n\n";

fn f(n: i128) -> i128 {
    (0..n).fold((2, -1), |(a, b), k| (b, b + 2 * a + k)).0
}

/// The power in ℤ, where only ±1 has an inverse.
fn power(base: i128, exponent: i128) -> i128 {
    if exponent < 0 && base.abs() != 1 { 0 } else { base.pow(exponent.unsigned_abs() as u32) }
}

/// The text of a term in `n`, and its value.
type Sample = (String, Box<dyn Fn(i128) -> i128>);

fn atom(random: &mut Rng) -> Sample {
    let (base, slope, offset) = (random.i128(-2..=4), random.i128(1..=2), random.i128(-1..=2));
    let shift = offset.abs();
    match random.u8(0..6) {
        0 | 1 => (
            format!("({base})^({slope}*n + {offset})"),
            Box::new(move |n| power(base, slope * n + offset)),
        ),
        2 => (format!("f(n + {shift})"), Box::new(move |n| f(n + shift))),
        3 => (
            format!("sum(k = {shift}, n + {offset}, k^{slope} + ({base})^k)"),
            Box::new(move |n| (shift..=n + offset).map(|k| power(k, slope) + power(base, k)).sum()),
        ),
        4 => (
            format!("prod(k = 1, n + {offset}, k + {base})"),
            Box::new(move |n| (1..=n + offset).map(|k| k + base).product()),
        ),
        _ => (format!("(n + {offset})^{slope}"), Box::new(move |n| power(n + offset, slope))),
    }
}

/// A statement about `n` from some start, and whether it holds as far as brute force goes. Each is
/// made to hold at its start, so that it is not refuted at a glance.
fn statement(random: &mut Rng) -> (String, bool) {
    let ((a, first), (b, second), c) = (atom(random), atom(random), random.i128(-2..=3));
    let (start, modulus) = (random.i128(0..=3), random.i128(2..=6));
    let value = |n| first(n) + c * second(n);
    let (term, initial) = (format!("{a} + {c} * {b}"), value(start));
    let mut gaps = (start..=REACH).map(|n| value(n) - initial);
    let (claim, holds) = match random.u8(0..5) {
        0 => (format!("{term} = {initial}"), gaps.all(|gap| gap == 0)),
        1 => (format!("{modulus} ∣ {term} - ({initial})"), gaps.all(|gap| gap % modulus == 0)),
        2 => (format!("{term} ≠ {initial} + {modulus}"), gaps.all(|gap| gap != modulus)),
        _ => (format!("{initial} ≤ {term}"), gaps.all(|gap| gap >= 0)),
    };
    (format!("example (n : ℕ) (h : {start} ≤ n) : {claim}\n"), holds)
}

fn compare(seed: u64, count: usize, work: u64) {
    let mut random = Rng::with_seed(seed);
    let (texts, truths): (Vec<String>, Vec<bool>) =
        (0..count).map(|_| statement(&mut random)).unzip();
    let report = Checker::new()
        .limit(Limit::Work, work)
        .check_text(&(DEFINITIONS.to_owned() + &texts.concat()))
        .unwrap();
    let found = statuses(&report);
    assert_eq!(found.len(), count);
    for ((text, holds), theorem) in texts.iter().zip(&truths).zip(report.theorems()) {
        let is_beyond_reach =
            || theorem.counterexample().iter().any(|(_, n)| n.parse::<i128>().unwrap() > REACH);
        match theorem.status() {
            Status::Proved => assert!(holds, "{text}"),
            Status::Refuted => assert!(!holds || is_beyond_reach(), "{text}"),
            status => assert_eq!(status, Status::Unproved, "{text}"),
        }
    }
    for status in [Status::Proved, Status::Refuted] {
        let settled = found.iter().filter(|own| **own == status).count();
        println!("{status:?}: {settled} of {count}");
        assert!(settled > count / 8);
    }
}

#[test]
fn random_statements_agree_with_brute_force() {
    compare(1, 40, 60_000_000);
}

#[test]
#[ignore = "takes a minute"]
fn many_random_statements_agree_with_brute_force() {
    compare(2, 500, 200_000_000);
}

#[test]
fn traces_show_each_law_and_each_case() {
    let file = "def fib : ℕ → ℤ | 0 => 0 | 1 => 1 | n + 2 => fib(n + 1) + fib(n)\n\
        theorem laws (x : ℤ) (n : ℕ) : x^(2*n + 3) * 6^n = x^3 * (x^n)^2 * 2^n * 3^n := by ring\n\
        theorem found (n : ℕ) : sum(k = 0, n, fib(k)) = fib(n + 2) - 1\n\
        theorem written (n : ℕ) (h : 3 ≤ n) : 2*n < 2^n := by induction n from 3 <;> omega\n";
    let (status, output) = run(&["check", "-", "--trace", "--statements"], file);
    assert_eq!(status, 0);
    assert_snapshot("induction-traces", &output);
}

#[test]
fn a_value_out_of_reach_is_refused_with_its_limit() {
    for (term, limit) in
        [("f(10^12)", "--max-work"), ("sum(k = 1, 10^12, k)", "--max-work"), ("tower(6)", "--max-")]
    {
        let file = format!("{DEFINITIONS}def tower (n : ℕ) := 2^(2^(2^n))\n#eval {term}\n");
        let (status, output) = run(&["check", "-"], file);
        assert_eq!(status, 1);
        assert!(output.contains(limit), "{output}");
    }
}

#[test]
fn a_variable_in_the_naturals_brings_its_condition_to_each_theorem() {
    let file = "variable (n : ℕ) (f : ℕ → ℕ)\ntheorem sign : 0 ≤ n + f(n)\n\
        example : 0 ≤ 3 + f(3) := sign 3 f\nexample : 0 ≤ -1 + f(-1) := sign (-1) f\n";
    let report = check(file);
    assert_eq!(statuses(&report), [Status::Proved, Status::Proved, Status::Unproved]);
}

#[test]
fn a_negative_exponent_or_argument_gets_a_warning() {
    let file = "def double (n : ℕ) := 2*n\nexample : sum(k = 1, 3, 2^(-k)) = 0\nexample : double(-1) = -2\n\
        example : sum(k = 1, 3, (2 : ℚ)^(-k)) = 7/8 ∧ double(2 - 1) = 2\n";
    let report = check(file);
    assert_eq!(statuses(&report), [Status::Proved; 3]);
    assert_eq!(
        Vec::from_iter(report.theorems().map(|theorem| theorem.warnings().len())),
        [1, 1, 0]
    );
}
