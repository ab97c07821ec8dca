//! What the library proves is no longer assumed, but by the certificates that were stored before.

use tactic::{Checker, Report, Status};

use crate::support::{check, files, root, run, statuses};

/// The classical theorems that the library proves.
const PROVED: [&str; 6] = [
    "bezout",
    "fermat",
    "pocklington",
    "reduced_form",
    "roots_modulo_prime",
    "unique_factorization",
];

/// Those of [`PROVED`] that some theorem of `report` trusts.
fn still_trusted(report: &Report) -> Vec<&'static str> {
    let is_trusted = |name: &&str| report.theorems().any(|own| own.trusts().contains(name));
    PROVED.into_iter().filter(is_trusted).collect()
}

fn assert_proved_from_nothing(report: &Report) {
    for verdict in report.theorems() {
        assert!(verdict.status() == Status::Proved && verdict.trusts().is_empty(), "{report}");
    }
}

/// Never regenerate this fixture: its certificate cites each of the theorems.
#[test]
fn old_certificates_alone_assume_what_the_library_proves() {
    let text = include_str!("../fixtures/version-1-proved-since.goal");
    let certificate = include_str!("../fixtures/version-1-proved-since.json");
    let old = Checker::new().verify_text(text, certificate).unwrap();
    assert_eq!(statuses(&old), [Status::Proved; 6]);
    assert_eq!(still_trusted(&old), PROVED);

    let new = Checker::new().verify_text(text, &check(text).certificate()).unwrap();
    assert_eq!(statuses(&new), [Status::Proved; 6]);
    assert!(still_trusted(&new).is_empty(), "{new}");
}

#[test]
fn tactics_find_the_bezout_that_is_proved() {
    assert_proved_from_nothing(&check(
        "theorem found (a b : ℤ) : ∃ u v : ℤ, gcd(a, b) = u*a + v*b
        theorem by_arithmetic (a b : ℤ) (h : gcd(a, b) = 1) : coprime(a, b) := by grobner",
    ));
}

#[test]
fn each_test_for_primes_assumes_nothing() {
    assert_proved_from_nothing(&check(
        "theorem past_the_square_root : prime(2 * 4294967681 + 1) := by factor
        theorem part_of_a_power : prime(3 * 2^189 + 1) := by factor
        theorem many_parts : prime(prod(k = 1, 37, k) + 1) := by factor
        theorem fails_fermats_test : ¬ prime((10^30 + 57) * (10^29 + 319)) := by factor
        theorem strong_pseudoprime : ¬ prime(3317044064679887385961981) := by factor
        theorem negative : squarefree(-6 * (2^61 - 1)) := by factor
        theorem one_prime : squarefree(2^61 - 1) := by factor",
    ));
}

/// Modulo 101 or 103, these forms have no root, one, two or three, or lose one degree or more.
#[test]
fn the_zeros_of_a_form_modulo_a_prime_lose_no_solution() {
    for (form, x, y) in [
        ("x^3 - 2*y^3", 103, 0),
        ("x^3 + 100*y^3", 1, 1),
        ("x^3 + x^2*y + 101*y^3", 0, 1),
        ("x^3 - x*y^2 + 101*y^3", 1, 1),
        ("101*x^3 + x^2*y + y^3", 1, 0),
        ("101*x^3 + x*y^2 - y^3", 1, 1),
        ("101*x^3 + 2*y^3", 1, 0),
    ] {
        let value = form.replace('x', &x.to_string()).replace('y', &y.to_string());
        let (status, printed) = run(&["solve", &format!("{form} = {value}")], "");
        assert!(status == 0 && printed.contains(&format!("({x}, {y})")), "{form}: {printed}");
        assert!(!printed.contains("roots_modulo_prime"), "{printed}");
    }
}

/// The snapshots hold what each shipped goal and each theorem of the library trusts.
#[test]
fn no_shipped_goal_trusts_what_the_library_proves() {
    for path in files(&root().join("snapshots"), "snap") {
        let text = std::fs::read_to_string(&path).unwrap();
        for list in text.lines().filter_map(|line| line.trim().strip_prefix("trusts: ")) {
            assert!(!list.split(", ").any(|name| PROVED.contains(&name)), "{path:?}");
        }
    }
}

#[test]
fn the_worked_proofs_assume_nothing() {
    for name in ["fermat_little", "infinitude_of_primes", "fermat_descent"] {
        let report = Checker::new().check_file(root().join(format!("goals/{name}.goal"))).unwrap();
        assert_proved_from_nothing(&report);
    }
}
