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

/// What the theorem `name` of `report` trusts. It must be proved.
fn trusts_of(report: &Report, name: &str) -> Vec<String> {
    let verdict = report.theorems().find(|verdict| verdict.name() == name).unwrap();
    assert_eq!(verdict.status(), Status::Proved, "{report}");
    verdict.trusts().iter().map(ToString::to_string).collect()
}

fn check_shipped(name: &str) -> Report {
    Checker::new().check_file(root().join(format!("goals/{name}.goal"))).unwrap()
}

#[test]
fn the_theory_of_quadratic_orders_assumes_only_what_maximal_means() {
    for name in ["quadratic_orders", "quadratic_ideals", "covering"] {
        let report = check_shipped(&format!("library/{name}"));
        for verdict in report.theorems() {
            let name = verdict.name();
            let is_about_maximal = name.starts_with("maximal_of")
                || [
                    "quadratic_domain",
                    "ideal_mul_conj",
                    "ideal_invertible",
                    "ideal_mul_cancel",
                    "ideal_dvd_iff_le",
                ]
                .contains(&name);
            let expected: &[&str] = if is_about_maximal { &["quadratic_integers"] } else { &[] };
            assert_eq!(trusts_of(&report, name), expected, "{name}");
        }
    }
}

#[test]
fn a_descent_does_not_assume_that_its_ring_is_maximal_or_a_domain() {
    let general = trusts_of(&check_shipped("library/descent"), "Mordell_d");
    assert_eq!(general, ["class_order", "lagrange", "quadratic_integers"]);
    for (file, name) in
        [("mordell13", "mordell13"), ("mordell5", "mordell5"), ("corollaries", "Mordell_minus13")]
    {
        let trusts = trusts_of(&check_shipped(file), name);
        for proved in ["covering", "maximal_domain", "pohst_zassenhaus", "zassenhaus"] {
            assert!(!trusts.iter().any(|own| own == proved), "{name}: {trusts:?}");
        }
    }
}

#[test]
fn only_rings_of_higher_degree_are_assumed_to_be_domains() {
    let report = check(
        "ring O := ℤ[a] / (a^3 - 2)
        theorem explicit (x y : ℤ[√-3]) (h : x*y = 0) : x = 0 ∨ y = 0 := by grobner
        theorem cubic (x y : O) (h : x*y = 0) : x = 0 ∨ y = 0 := by grobner
        theorem split : ¬ maximal(ℤ[e] / (e^2 - e)) := by class_group
        variable (d : ℤ)
        theorem family (hO : maximal(ℤ[√d])) (x y : ℤ[√d]) (h : x*y = 0) : x = 0 ∨ y = 0 := by grobner",
    );
    assert!(trusts_of(&report, "explicit").is_empty());
    assert_eq!(trusts_of(&report, "split"), ["quadratic_integers"]);
    assert_eq!(trusts_of(&report, "family"), ["quadratic_integers"]);
    assert!(trusts_of(&report, "cubic").contains(&"maximal_domain".into()));
}

#[test]
fn a_quadratic_ring_is_maximal_by_its_discriminant() {
    let large = "(2^61 - 1)";
    for (t, n) in [
        ("0", "-1"),
        ("0", "2"),
        ("1", "1"),
        ("-1", "-1"),
        ("6", "-22"),
        ("-7", "-18"),
        ("0", large),
        ("0", &format!("-2*{large}")),
        ("1", "-2^59"),
    ] {
        let text = format!("theorem O : maximal(ℤ[w] / (w^2 - ({t})*w - ({n}))) := by class_group");
        assert_eq!(trusts_of(&check(&text), "O"), ["quadratic_integers"], "{text}");
    }
}

#[test]
fn what_a_class_number_trusts_does_not_depend_on_earlier_theorems() {
    let alone = "theorem alone : class_number(ℤ[√-5]) = 2 := by class_group\n";
    let given =
        "theorem given (h : maximal(ℤ[√-5])) : class_number(ℤ[√-5]) = 2 := by class_group\n";
    for text in [[alone, given], [given, alone]] {
        let report = check(&text.concat());
        let by_round_2 = |name| trusts_of(&report, name).contains(&"pohst_zassenhaus".into());
        assert!(by_round_2("alone") && !by_round_2("given"), "{report}");
    }
}

#[test]
fn a_covering_assumes_nothing() {
    assert_proved_from_nothing(&check(
        "theorem gauss : almost_euclidean(ℤ[√-1], {1}) := by covering
        theorem thirteen : almost_euclidean(ℤ[√-13], {1, 2, 3, 4}) := by covering
        theorem odd_trace : almost_euclidean(ℤ[w] / (w^2 - w + 5), {1, 2}) := by covering
        theorem skew : almost_euclidean(ℤ[w] / (w^2 + 5*w + 7), {1}) := by covering
        theorem not_maximal : almost_euclidean(ℤ[√-3], {1, 2}) := by covering
        theorem any_list : almost_euclidean(ℤ[√-5], {1 + 1, -1, 2, 7}) := by covering
        theorem unasked : almost_euclidean(ℤ[√-6], {1, 2})",
    ));
}

#[test]
fn a_large_covering_goes_to_the_kernels_rule() {
    let multipliers: Vec<String> = (1..=20).map(|r| r.to_string()).collect();
    let list = multipliers.join(", ");
    let text = format!("theorem large : almost_euclidean(ℤ[√-163], {{{list}}}) := by covering");
    assert_eq!(trusts_of(&check(&text), "large"), ["covering"]);
}
