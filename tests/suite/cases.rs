//! Files of theorems whose names give the expected status. Their certificates must replay too.

use tactic::{Checker, Status};

use crate::snapshots::assert_errors;
use crate::support::root;

fn expected(name: &str) -> &'static [Status] {
    match name.split('_').next() {
        Some("false") => &[Status::Refuted, Status::Unproved],
        Some("refute") => &[Status::Refuted],
        Some("unproved") => &[Status::Unproved],
        Some("conditional") => &[Status::Conditional],
        Some("error") => &[Status::Error],
        _ => &[Status::Proved],
    }
}

fn score(name: &str) {
    let (checker, path) = (Checker::new(), root().join("tests/cases").join(name));
    let report = checker.check_file(&path).unwrap();
    let replayed = checker.verify_file(&path, &report.certificate()).unwrap();
    assert!(report.theorems().count() > 10);
    assert_errors(name, &report);
    for (found, again) in report.theorems().zip(replayed.theorems()) {
        assert!(
            expected(found.name()).contains(&found.status()),
            "{} is {}: {:?}",
            found.name(),
            found.status(),
            found.message()
        );
        if !matches!(found.status(), Status::Error | Status::Unproved) {
            assert_eq!(
                (again.status(), again.trusts()),
                (found.status(), found.trusts()),
                "{}",
                found.name()
            );
        }
    }
}

macro_rules! scored {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            score(concat!(stringify!($name), ".goal"));
        }
    )*};
}
scored!(presburger equal_arguments reworded);
scored!(paper times_table arithmetic general structure inequalities number_theory);
scored!(powers induction);
scored!(counterexamples);
scored!(periods descent_at_a_prime);
