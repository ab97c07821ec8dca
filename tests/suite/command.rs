//! `check` and `eval` as scripts and people use them.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use serde_json::{Value, json};
use tactic::{Checker, Status};

use crate::support::{folder_with, root, run, statuses, tactic};

#[test]
fn exit_statuses() {
    let cases = [
        ("example : 1 < 2", 0),
        ("", 0),
        ("axiom a : 1 = 2", 0),
        ("example : 2 < 1", 1),
        ("example : 1 < 2 := by sorry", 1),
        ("axiom a : 1 = 2\nexample : 1 = 2 := a", 1),
        ("example : 2 < 1\nexample : 1 <", 2),
        ("ring A := B", 2),
        ("stray text", 2),
    ];
    for (text, status) in cases {
        assert_eq!(run(&["check", "-"], text).0, status, "{text}");
    }
    for arguments in [
        &["check"][..],
        &["check", "--no-such-flag", "-"],
        &["check", "-", "--timeout", "0"],
        &["check", "snapshots"],
        &[],
    ] {
        assert_eq!(run(arguments, "").0, 2, "{arguments:?}");
    }
    let (status, printed) = run(&["check", "missing.goal", "goals/mordell2.goal"], "");
    assert!(
        status == 2 && printed.contains("cannot read missing.goal") && printed.contains("2 proved"),
        "{printed}"
    );
}

#[test]
fn json_has_one_row_a_theorem() {
    let text = "axiom a : False\n#eval 1\ntheorem p (x : ℤ[√2]) : norm(ideal(x)) = abs(norm(x)) := principal_norm x\n\
        theorem r (x : ℤ) : x ≠ 5\ntheorem c : False := a\ntheorem u (x : ℤ) : x = x := by sorry\ntheorem e : y = 1";
    let rows: Vec<Value> = run(&["check", "--json", "-"], text)
        .1
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let column = |key: &str| Value::from_iter(rows.iter().map(|row| row[key].clone()));
    assert_eq!(column("name"), json!(["p", "r", "c", "u", "e"]));
    assert_eq!(column("status"), json!(["proved", "refuted", "conditional", "unproved", "error"]));
    assert_eq!(column("trusts"), json!([["principal_norm"], [], [], [], []]));
    assert_eq!(column("line"), json!([3, 4, 5, 6, 7]));
    assert_eq!(
        (&rows[0]["file"], &rows[1]["counterexample"], &rows[2]["axioms"]),
        (&json!("-"), &json!({ "x": "5" }), &json!(["a"]))
    );
    assert_eq!(rows[3]["message"], "the proof uses `sorry`\nx : ℤ\n⊢ x = x");
}

#[test]
fn one_theorem_by_name() {
    let text = "lemma first : 2 < 1\nlemma second : 1 < 2";
    assert_eq!(
        run(&["check", "-", "--only", "second"], text),
        (0, "proved      second\n1 proved\n".into())
    );
    assert_eq!(
        run(&["check", "-", "--only", "secnod"], text),
        (2, "error: no theorem is called `secnod`; did you mean `second`?\n".into())
    );
}

#[test]
fn imports_carry_what_they_assume() {
    let folder = folder_with(&[
        (
            "lib/base.goal",
            "ring O := ℤ[s] / (s^2 + 5)\naxiom a : 1 = 2\nlemma assumed : 2 = 1 := a.symm\nlemma holed : 3 = 3 := by sorry",
        ),
        ("lib/more.goal", "import \"base.goal\"\nlemma square : s^2 = -5"),
        (
            "main.goal",
            "import \"lib/more.goal\"\nimport \"lib/base.goal\"\nexample : s*s = -5 := square\nexample : 2 = 1 := assumed\nexample : 3 = 3 := holed",
        ),
        ("a.goal", "import \"b.goal\"\nexample : 1 = 1"),
        ("b.goal", "import \"a.goal\""),
    ]);
    let (checker, main) = (Checker::new(), folder.path().join("main.goal"));
    let report = checker.check_file(&main).unwrap();
    for report in [&checker.verify_file(&main, &report.certificate()).unwrap(), &report] {
        assert_eq!(statuses(report), [Status::Proved, Status::Conditional, Status::Unproved]);
    }
    let cyclic = checker.check_file(folder.path().join("a.goal")).unwrap();
    assert_eq!(statuses(&cyclic), [Status::Error, Status::Proved]);
    assert!(cyclic.to_string().contains("cyclic import"), "{cyclic}");
}

#[test]
fn files_as_editors_save_them() {
    let clean = std::fs::read_to_string(root().join("goals/mordell13.goal")).unwrap();
    let wide = |bytes: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let pasted = clean
        .replace(" - ", " − ")
        .replace("a*(", "a·(")
        .replace(") * (", ") × (")
        .replace("y^2", "y²")
        .replace("x^3", "x**3");
    let variants = [
        format!("\u{FEFF}{clean}").into_bytes(),
        wide(u16::to_le_bytes, &format!("\u{FEFF}{clean}")),
        wide(u16::to_be_bytes, &clean),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace("  ", "\t").into_bytes(),
        clean.trim_end().replace(' ', "\u{A0}").into_bytes(),
        pasted.into_bytes(),
        [b"-- B\xE9zout\n", clean.as_bytes()].concat(),
    ];
    let expected = run(&["check", "--trace", "-"], &clean);
    for (at, variant) in variants.iter().enumerate() {
        assert_eq!(run(&["check", "--trace", "-"], variant), expected, "variant {at}");
    }
    assert!(
        run(&["check", "-"], b"example (x : Int) : x\xB2 = x*x")
            .1
            .contains("save the file as UTF-8")
    );
}

#[test]
fn fix_writes_the_line_that_grobner_found() {
    let before = "\u{FEFF}example (x y : ℤ) (h : 2*x = 4*y) : x^2 = 4*y^2 := by\r\n  grobner\r\nexample (n : ℤ) : 6 ∣ n^3 - n := by auto?\r\n";
    let folder = folder_with(&[("a.goal", before)]);
    let path = folder.path().join("a.goal");
    assert_eq!(run(&["check", "--fix", path.to_str().unwrap()], "").0, 0);
    let after = before
        .replace("grobner", "linear_combination ((x + 2*y) * h) / 2")
        .replace("auto?", "modular");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), after);
    assert_eq!(
        run(&["check", path.to_str().unwrap()], ""),
        (0, "proved      example\nproved      example\n2 proved\n".into())
    );
}

#[test]
fn eval() {
    let cases = [
        (&["(1 + √-5) * (1 - √-5)"][..], "6"),
        (&["-7 % 3"], "2"),
        (&["(x + y)^2"], "x^2 + 2*x*y + y^2"),
        (&["--ring", "ℚ", "1/2 + 1/3"], "5/6"),
        (&["--ring", "ZMod(7)", "1/3"], "5"),
        (&["--ring", "Matrix(2, ℤ)", "[[1, 1], [1, 0]]^5"], "[[8, 5], [5, 3]]"),
        (&["--ring", "ℤ[i] / (i^2 + 1)", "(z + i) * (z - i)"], "z^2 + 1"),
        (&["class_number(ℚ(√-23))"], "3"),
        (&["prime(91)"], "False"),
        (&["ideal(2, 1 + √-5)^2"], "ideal(2)"),
        (&["ideal(1 - √-5, 2) * ideal(3)"], "ideal(6, 3 + 3*√-5)"),
        (&["--ring", "ℤ", "ideal(12, 18)"], "ideal(6)"),
        (&["ideal(12, √2) * ideal(0)"], "ideal(0)"),
        (&["ideal((x + x : ℤ))"], "ideal(2*x)"),
    ];
    for (arguments, value) in cases {
        assert_eq!(run(&[&["eval"], arguments].concat(), ""), (0, format!("{value}\n")));
    }
    for arguments in [&["1 +"][..], &["--ring", "Field", "1"], &["1\naxiom a : False"], &["1/2"]] {
        assert_eq!(run(&[&["eval"], arguments].concat(), "").0, 2, "{arguments:?}");
    }
}

#[test]
fn a_mistake_in_an_argument_is_shown_as_it_was_typed() {
    let cases = [
        (&["eval", "--ring", "ℤ[√-5]", "x + foo(3)"][..], "TERM:1:5\n  │\n1 │ x + foo(3)\n"),
        (&["eval", "--ring", "ZMod(5)", "(x : ℚ)"], "ZMod(5) does not map into ℚ"),
        (&["eval", "--ring", "Foo", "1"], "RING:1:1\n  │\n1 │ Foo\n"),
        (&["eval", "3^(10^12)"], "TERM:1:1\n  │\n1 │ 3^(10^12)\n"),
        (&["solve", "x^2 = f(y)"], "TERM:1:7\n  │\n1 │ x^2 = f(y)\n"),
        (&["eval", "isprime(7)"], "did you mean `prime`?"),
        (&["class-group", "ℤ[√-5]"], "such as x^2 + 5"),
        (
            &["verify", "tests/fixtures/version-1.json", "tests/fixtures/version-1.goal"],
            "the goal file comes first",
        ),
    ];
    for (arguments, words) in cases {
        let (status, printed) = run(arguments, "");
        assert!(status != 0 && printed.contains(words), "{printed}");
    }
}

#[test]
fn a_hint_stands_in_the_way_of_no_input_that_works() {
    assert_eq!(run(&["class-group", "x^2 + (5 : ℚ)"], "").0, 0);
    let text = "theorem t : 1 + 1 = 2";
    let certificate = Checker::new().check_text(text).unwrap().certificate();
    let folder = folder_with(&[("proof.goal", &certificate)]);
    let path = folder.path().join("proof.goal");
    assert_eq!(run(&["verify", "-", path.to_str().unwrap()], text).0, 0);
}

#[test]
fn watch_checks_again_after_a_save() {
    let folder = folder_with(&[("a.goal", "lemma before : 1 = 1")]);
    let path = folder.path().join("a.goal");
    let mut child = tactic()
        .args(["check", "--watch"])
        .arg(&path)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "proved      before");
    std::fs::write(&path, "lemma afterwards : 1 = 2").unwrap();
    assert!(lines.any(|line| line == "refuted     afterwards"));
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder =
        folder_with(&[("a.goal", &"example (x : ℤ) : (x + 1)^2 = x^2 + 2*x + 1\n".repeat(3_000))]);
    let mut child = tactic()
        .args(["check", "--trace"])
        .arg(folder.path())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 6]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(1), &b""[..]));
}

#[test]
fn completions_name_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        let (status, script) = run(&["completions", shell], "");
        assert!(status == 0 && script.contains("class-group") && script.contains("certificate"));
    }
}
