//! Thue and Mordell equations through the library, and their certificates.

use serde_json::Value;
use tactic::{Checker, Detail, Status};

const GOALS: [&str; 2] =
    [include_str!("../../goals/thue.goal"), include_str!("../../goals/mordell17.goal")];

#[test]
fn the_examples_are_proved_and_replay() {
    for text in GOALS {
        let report = Checker::new().check_text(text).unwrap();
        assert!(report.all_proved(), "{report}");
        assert!(Checker::new().verify_text(text, &report.certificate()).unwrap().all_proved());
    }
}

#[test]
fn easy_equations_trust_little() {
    let report = Checker::new().check_text(&GOALS.concat()).unwrap();
    let trusts = |name| report.theorem(name).unwrap().trusts();
    assert!(trusts("by_congruence").is_empty());
    assert!(trusts("taxicab").is_empty());
    assert_eq!(trusts("mordell7"), ["cubic_reduction"]);
    assert_eq!(
        trusts("one_real_root"),
        ["dirichlet_units", "legendre", "matveev", "regulator_bound"]
    );
    let trace = report.theorem("large_solution").unwrap().trace(Detail::Outline).unwrap();
    assert!(trace.contains("the zeros modulo 5") && trace.contains("Baker: log"), "{trace}");
}

#[test]
fn a_missing_point_refutes() {
    let report = Checker::new()
        .check_text(
            "example (x y : ℤ) (h : x^3 - 48*y^3 = 320) : (x, y) ∈ {(-4, -2)}
             example (x y : ℤ) (h : y^2 = x^3 + 1090) (hy : 0 < y) : x < 1000",
        )
        .unwrap();
    let found: Vec<_> =
        report.theorems().map(|verdict| (verdict.status(), verdict.counterexample())).collect();
    assert_eq!(found[0], (Status::Refuted, vec![("x", "1868"), ("y", "514")]));
    assert_eq!(found[1], (Status::Refuted, vec![("x", "28187351"), ("y", "149651610621")]));
}

/// Applies `spoil` to each value that stands under `key`.
fn change(document: &mut Value, key: &str, spoil: fn(&mut Value)) {
    match document {
        Value::Object(fields) => fields.iter_mut().for_each(|(name, value)| {
            if name == key { spoil(value) } else { change(value, key, spoil) }
        }),
        Value::Array(items) => items.iter_mut().for_each(|item| change(item, key, spoil)),
        _ => {}
    }
}

#[test]
fn a_certificate_that_leaves_something_out_is_rejected() {
    let text = "theorem t (x y : ℤ) (h : y^2 = x^3 + 17) : x ≤ 5234 := by mordell";
    let sound: Value =
        serde_json::from_str(&Checker::new().check_text(text).unwrap().certificate()).unwrap();
    let shorten: fn(&mut Value) = |list| drop(list.as_array_mut().map(Vec::pop));
    let halve: fn(&mut Value) =
        |bound| *bound = bound.as_u64().map_or(bound.clone(), |n| (n / 2).into());
    for (key, spoil, reason) in [
        ("classes", shorten, "a reduced form is not taken to a form of the list"),
        ("solutions", shorten, "the list is not that of the solutions"),
        ("units", shorten, "not as many as the rank"),
        ("classes", halve, "a class of units may be left out"),
        ("baker", halve, "below that from linear forms in logarithms"),
        ("reach", halve, "the reduction does not reach the claimed bound"),
    ] {
        let mut spoiled = sound.clone();
        change(&mut spoiled, key, spoil);
        let replayed = Checker::new().verify_text(text, &spoiled.to_string());
        assert!(!replayed.as_ref().is_ok_and(|report| report.all_proved()), "{key}");
        let said = replayed.map_or_else(|error| error.to_string(), |report| report.to_string());
        assert!(said.contains(reason), "{key}: {said}");
    }
}
