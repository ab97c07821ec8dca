//! The export to Coq of ideals, class numbers and large primes, and what Coq says that it assumes.

use std::path::PathBuf;

use fastrand::Rng;

use super::{all_files, assert_snapshot, export, export_text, run_on, sample};
use crate::support::root;

const NO_AXIOM: &str = "Closed under the global context\n";

/// The excluded middle, choice, and extensionality for functions and for propositions.
const AXIOMS: [&str; 4] = [
    "Classical_Prop.classic",
    "ClassicalEpsilon.constructive_indefinite_description",
    "FunctionalExtensionality.functional_extensionality_dep",
    "PropExtensionality.propositional_extensionality",
];

const PAPER: [&str; 3] = ["mordell13", "class_numbers", "corollaries"];
const LIBRARY: [&str; 7] = [
    "library/ideals",
    "library/quadratic_orders",
    "library/quadratic_ideals",
    "library/covering",
    "library/quadratic",
    "library/descent",
    "library/primality",
];

fn shipped(name: &str) -> PathBuf {
    root().join(format!("goals/{name}.goal"))
}

/// Has Coq check `text`, and returns what `Print Assumptions` prints.
fn assumptions(text: &str) -> String {
    let output = run_on(&["coqc"], "Export.v", text);
    let title = text.lines().next().unwrap();
    assert!(output.status.success(), "{title}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Coq accepts `text`, with no axiom unless it has the theory, and then with none but the four.
fn assert_accepted(text: &str) {
    let printed = assumptions(text);
    if printed == NO_AXIOM {
        return;
    }
    assert!(text.contains("\nModule Notions."), "{printed}");
    let lines = printed.strip_prefix("Axioms:\n").unwrap().lines();
    for line in lines.filter(|line| !line.starts_with(' ')) {
        assert!(AXIOMS.contains(&line.split(' ').next().unwrap()), "{printed}");
    }
}

/// The export of `file`, from which nothing is left out.
fn whole(file: &str) -> String {
    let (text, messages) = export_text("coq", file);
    assert!(!messages.contains("left out"), "{messages}");
    text
}

#[test]
fn nothing_of_the_paper_is_left_out() {
    for name in PAPER.iter().chain(&LIBRARY) {
        let (text, messages) = export("coq", &shipped(name));
        assert!(messages.is_empty() && !text.contains("Left out"), "{name}: {messages}");
    }
}

#[test]
fn ideals_reach_coq_with_readable_statements() {
    let (text, messages) = export("coq", &sample("ideals"));
    assert!(!messages.contains("left out"), "{messages}");
    let statements = text.lines().filter(|line| line.starts_with("Theorem "));
    assert_snapshot("coq_ideals", &statements.collect::<Vec<_>>().join("\n"));
}

#[test]
fn an_export_holds_only_the_theory_that_it_uses() {
    let has = |file: &str, name: &str| {
        let text = whole(&format!("ring R := CommRing\ntheorem t {file}\n"));
        ["Lemma", "Definition"].iter().any(|word| text.contains(&format!("\n{word} {name} ")))
    };
    assert!(!whole("theorem t (x : ℤ[√-5]) : x * 1 = x\n").contains("Notions"));
    let commutes = "(I J : Ideal(R)) : I * J = J * I";
    assert!(has(commutes, "multiply_parts") && !has(commutes, "ideal_norm"));
    let norm = ": norm(ideal(2, 1 + √-5)) = 2";
    assert!(has(norm, "hermite_ok") && !has(norm, "class_of") && !has(norm, "maximal"));
    let count = ": class_number(ℤ[√-5]) = 2";
    assert!(has(count, "class_of") && !has(count, "lagrange") && !has(count, "covers_ok"));
}

#[test]
fn what_the_theory_lacks_is_left_out_and_named() {
    for (claim, why) in [
        (": class_number(ℤ[c] / (c^3 - 11)) = 2", "minkowski"),
        (": class_group(ℤ[√-5]) = [2]", "needs more of number fields"),
        (": class_number(ℚ(√-38495721)) = 5536", "too large"),
        ("(x y : ℤ) (h : y^2 = x^3 - 26) : 0 < x := by mordell", "cubic_reduction"),
        ("(I : Ideal(ℤ)) : I^2500 * I^2500 = I^5000", "too large"),
        // The hypothesis is false, and so is the claim, which Coq would compute without it.
        (
            "(h : almost_euclidean(ℤ[√-5], {1})) : class_number(ℤ[√-5]) = 1 := by class_group",
            "computed from a hypothesis",
        ),
    ] {
        let (text, messages) = export_text("coq", &format!("theorem t {claim}\n"));
        assert!(messages.starts_with("left out t: ") && messages.contains(why), "{messages}");
        assert!(!text.contains("Theorem t "));
    }
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_every_export() {
    all_files().iter().for_each(|path| assert_accepted(&export("coq", path).0));
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_the_theory_in_the_library() {
    LIBRARY.iter().for_each(|name| assert_accepted(&export("coq", &shipped(name)).0));
}

#[test]
#[ignore = "needs Coq"]
fn a_large_prime_and_a_refuted_covering_need_no_axiom() {
    let text = whole(
        "theorem mersenne : prime(2^61 - 1)\n\
         theorem too_few : ¬ almost_euclidean(ℤ[√-5], {1})\n\
         theorem fundamental : unit(8 + 3*√7)\n",
    );
    assert_eq!(
        assumptions(&format!("{text}Check (mersenne : prime (2 ^ 61 - 1)).\n")).lines().next(),
        NO_AXIOM.lines().next()
    );
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_what_stands_beside_a_theorem_that_is_left_out() {
    for file in [
        "def f : ℕ → ℤ\n  | 0 => norm(ideal(2, 1 + √-5))\n  | n + 1 => f(n)\n",
        "def P : Ideal(ℤ[√-5]) := ideal(2, 1 + √-5)\n\
         theorem both : class_group(ℤ[√-5]) = [2] ∧ prime(P)\ntheorem one : prime(P) := both.2\n",
        "ring R := CommRing\nring C := ℤ[c] / (c^3 - 2)\nlemma either (a : R) : a = 0 ∨ a ≠ 0\n\
         theorem both (a : R) : (a = 0 ∨ a ≠ 0) ∧ norm(ideal(c, 2)) = 2 := ⟨either a, by ideal⟩\n",
    ] {
        assert_accepted(&export_text("coq", file).0);
    }
}

#[test]
#[ignore = "needs Coq"]
fn coq_rejects_a_changed_number() {
    let count = whole("theorem t : class_number(ℚ(√-23)) = 3\n");
    let point = whole("theorem t (x y : ℤ) (h : y^2 = x^3 - 13) : x = 17 := by descent\n");
    // In the statement alone, and then in the proof too, so that only the count itself can object.
    let statement = count.lines().find(|line| line.starts_with("Theorem t ")).unwrap();
    let (theory, own) = count.split_once("End Theory.").unwrap();
    let everywhere = own.replace(" = 3", " = 4").replace("3 = ", "4 = ").replace(" 3 _)", " 4 _)");
    for (text, altered) in [
        (&count, count.replace(statement, &statement.replace("= 3", "= 4"))),
        (&count, format!("{theory}End Theory.{everywhere}")),
        (&point, point.replace("-> x = 17.", "-> x = 18.")),
    ] {
        assert!(altered != *text && !run_on(&["coqc"], "Export.v", &altered).status.success());
    }
}

/// The kernel proves or refutes each claim by relations and Hermite forms. Coq has to agree, by
/// reduced forms.
#[test]
#[ignore = "needs Coq"]
fn coq_agrees_with_the_kernel_on_random_quadratic_rings() {
    let (mut random, mut file) = (Rng::with_seed(16), String::new());
    for (place, d) in
        [-1, -3, -14, -47, -231, -974, 2, 5, 10, 229, 79, 9199].into_iter().enumerate()
    {
        let polynomial = match d % 4 {
            1 | -3 => format!("w{place}^2 - w{place} - ({})", (d - 1) / 4),
            _ => format!("w{place}^2 - ({d})"),
        };
        let mut ideal = || {
            let (a, b) = (random.i32(-30..=30), random.i32(1..=4));
            format!("ideal({}, {a} + {b}*w{place})", 6 * random.i32(1..=35))
        };
        let (i, j) = (ideal(), ideal());
        file += &format!("ring O{place} := ℤ[w{place}] / ({polynomial})\n");
        for (number, claim) in [
            format!("class_number(O{place}) = 1"),
            format!("principal({i})"),
            format!("{i} ~ {j}"),
            format!("class_order({i} * {j}) = 2"),
            format!("norm({i}^2 + {j}) = 4"),
            format!("prime({j})"),
        ]
        .iter()
        .enumerate()
        {
            file += &format!("theorem t{place}_{number} : {claim}\n");
        }
    }
    let text = whole(&file);
    assert!(text.contains("_refuted : ") && text.matches("\nTheorem ").count() == 72);
    assert_accepted(&text);
}
