//! What the library proves is no longer assumed, but by the certificates that were stored before.

use tactic::{Checker, Report, Status};

use crate::support::{check, files, root};

/// The classical theorems that the library proves.
const PROVED: [&str; 1] = ["bezout"];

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

#[test]
fn bezout_is_assumed_by_old_certificates_alone() {
    let report = check(
        "theorem cited (a b : ℤ) : ∃ u v : ℤ, gcd(a, b) = u*a + v*b := bezout a b
        theorem found (a b : ℤ) : ∃ u v : ℤ, gcd(a, b) = u*a + v*b
        theorem by_arithmetic (a b : ℤ) (h : gcd(a, b) = 1) : coprime(a, b) := by grobner",
    );
    assert_proved_from_nothing(&report);

    let fixture = root().join("tests/fixtures/version-1");
    let certificate = std::fs::read_to_string(fixture.with_extension("json")).unwrap();
    let old = Checker::new().verify_file(fixture.with_extension("goal"), &certificate).unwrap();
    assert_eq!(still_trusted(&old), PROVED);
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
    for name in ["infinitude_of_primes", "fermat_descent"] {
        let report = Checker::new().check_file(root().join(format!("goals/{name}.goal"))).unwrap();
        assert_proved_from_nothing(&report);
    }
}
