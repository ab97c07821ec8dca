//! `tactic export`, and the real Coq and pdfLaTeX on what it writes.

mod coq;
mod marks;
mod reader;
mod statements;
mod typesetting;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/suite/exports/{name}.goal"))
}

/// The samples, and the goal files at the top of `goals/`.
fn all_files() -> Vec<PathBuf> {
    let shipped = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("goals")).unwrap();
    let shipped = shipped.map(|entry| entry.unwrap().path());
    let shipped =
        shipped.filter(|path| path.extension().is_some_and(|extension| extension == "goal"));
    shipped
        .chain(
            ["awkward", "names", "readings", "warnings", "kinds", "article", "induction", "ideals"]
                .map(sample),
        )
        .collect()
}

/// What is printed, and what is said on standard error.
fn export(format: &str, path: &Path) -> (String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tactic"));
    let output = command.args(["export", "--to", format]).arg(path).output().unwrap();
    let messages = String::from_utf8(output.stderr).unwrap();
    assert!(matches!(output.status.code(), Some(0 | 1)), "{messages}");
    (String::from_utf8(output.stdout).unwrap(), messages)
}

/// The same for a file with this text.
fn export_text(format: &str, text: &str) -> (String, String) {
    let folder = crate::support::folder_with(&[("sample.goal", text)]);
    export(format, &folder.path().join("sample.goal"))
}

/// Runs `program` on a file with `text`, in a folder of its own.
fn run_on(program: &[&str], name: &str, text: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    Command::new(program[0])
        .args(&program[1..])
        .arg(name)
        .current_dir(folder.path())
        .output()
        .unwrap()
}

fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({ snapshot_path => "../../snapshots" }, { insta::assert_snapshot!(name, text) });
}

#[test]
fn every_kind_of_proof_reaches_coq_with_a_readable_statement() {
    let (text, messages) = export("coq", &sample("kinds"));
    assert!(!messages.contains("left out"), "{messages}");
    let is_statement = |line: &&str| line.starts_with("Theorem ") || line.starts_with("Context ");
    assert_snapshot(
        "coq_statements",
        &text.lines().filter(is_statement).collect::<Vec<_>>().join("\n"),
    );
}

#[test]
fn powers_sums_and_recursions_reach_coq_with_readable_definitions() {
    let (text, messages) = export("coq", &sample("induction"));
    assert!(!messages.contains("left out"), "{messages}");
    let own = text.rsplit_once("End Base.").unwrap().1;
    let starts = ["Theorem ", "Definition fib", "Definition choose", "  if ", "  let n "];
    let is_shown = |line: &&str| starts.iter().any(|start| line.starts_with(start));
    assert_snapshot("coq_induction", &own.lines().filter(is_shown).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_recursion_is_shown_with_its_cases_and_an_induction_with_its_base_and_step() {
    let file = "def tower (x : ℤ) : ℕ → ℤ\n  | 0 => 1\n  | n + 1 => x^tower(x, n)\n\
        theorem gauss (n : ℕ) : 2 * sum(k = 1, n, k) = n * (n + 1) := by\n  induction n with\n  \
        | zero => rfl\n  | succ m ih => \
        linear_combination ih + 2 * (definition (sum(k = 1, m + 1, k))).2 (by linarith)\n";
    for (format, start) in [("latex", "\\begin{document}"), ("html", "<main>")] {
        let (text, _) = export_text(format, file);
        assert_snapshot(&format!("{format}_induction"), text.split_once(start).unwrap().1);
    }
}

#[test]
fn what_coq_cannot_check_is_left_out_and_named() {
    let (text, messages) = export("coq", &sample("article"));
    for (name, why) in [
        ("from_guess", "its status is `conditional`"),
        ("postponed", "its status is `unproved`"),
        ("excluded", "the excluded middle"),
    ] {
        let start = format!("left out {name}: ");
        assert!(
            messages.lines().any(|line| line.starts_with(&start) && line.contains(why)),
            "{messages}"
        );
        assert!(
            text.contains(&format!("(* Left out: {name}, "))
                && !text.contains(&format!("Theorem {name} "))
        );
    }
    assert!(text.contains("Theorem freshman_refuted : ~ ") && !text.contains("Admitted"));
}

#[test]
fn the_page_stands_alone_and_shows_tables_trust_and_pictures() {
    let (page, _) = export("html", &sample("article"));
    for outside in ["<script", "<link", "src=", "href=", "url(", "@import"] {
        assert!(!page.contains(outside), "{outside}");
    }
    for part in [
        "times table",
        "<cite>Marcus",
        "<details><summary>",
        "<msqrt>",
        "<mtable>",
        "None of them holds",
    ] {
        assert!(page.contains(part), "{part}");
    }
    assert_eq!(page.matches("None of them holds").count(), 1);
    let points = page.split("r=\"5\"><title>").skip(1).map(|rest| rest.split('<').next().unwrap());
    assert_eq!(points.collect::<Vec<_>>(), ["(-2, 1)", "(-1, -1)", "(1, 1)", "(2, -1)"]);
}

#[test]
fn only_what_is_proved_is_a_theorem_in_latex() {
    let (text, _) = export("latex", &sample("article"));
    let openings =
        text.lines().filter(|line| line.starts_with("\\begin{") && line.contains("[{\\texttt"));
    assert_snapshot("latex_environments", &openings.collect::<Vec<_>>().join("\n"));
}

#[test]
fn names_and_comments_stay_text() {
    let [coq, html, latex] =
        ["coq", "html", "latex"].map(|format| export(format, &sample("awkward")).0);
    assert!(coq.contains("stay text: * ) ( * '' <script>") && coq.contains("Theorem θ₁' "));
    assert!(
        html.contains("&lt;script&gt;alert(1)&lt;/script&gt; &amp;amp;")
            && html.contains("漢字 and 🦀")
    );
    assert!(
        latex.contains(r"\$x\_1\$") && latex.contains("[U+1F980]") && !latex.contains(r"\input")
    );
    assert_eq!(latex.matches(r"\end{document}").count(), 1);
}

/// The names that follow `keyword` at the start of a line, after the module `Base`.
fn declared<'t>(keyword: &str, coq: &'t str) -> Vec<&'t str> {
    let lines = coq.split_once("End Base.").unwrap().1.lines();
    let rests = lines.filter_map(|line| line.strip_prefix(keyword)?.strip_prefix(' '));
    rests.map(|rest| rest.split([' ', '.']).next().unwrap()).collect()
}

#[test]
fn a_name_is_changed_only_where_coq_would_misread_it() {
    let (coq, messages) = export("coq", &sample("names"));
    assert!(!messages.contains("left out"), "{messages}");
    assert_eq!(
        declared("Theorem", &coq).join(" "),
        "Notation_ Import Export Qed Proof Lemma reflexivity ltac ltac2 eq_refl of_Z algebra \
         all_theorems u416' Nat_foo_bar' Nat_foo_bar'2 Nat_foo_bar Base_ap xstep_one"
    );
    assert_eq!(declared("Module", &coq).join(" "), "Import_ Export_ Logic_ Ltac2 List u416'");
}

#[test]
fn a_name_with_dots_is_kept_for_readers() {
    let [html, latex] = ["html", "latex"].map(|format| export(format, &sample("names")).0);
    for name in ["Nat.foo.bar", "Nat.foo_bar", "Nat_foo_bar"] {
        assert_eq!(html.matches(&format!(" id=\"{name}\"")).count(), 1, "{name}");
        let heading = format!("[{{\\texttt{{{}}}}}]", name.replace('_', "\\_"));
        assert_eq!(latex.matches(&heading).count(), 1, "{name}");
    }
}

#[test]
fn a_warning_follows_its_declaration_in_every_export() {
    let declarations = ["quarter", "#eval", "rounded", "sound", "commented"];
    for format in ["coq", "html", "latex"] {
        let (text, _) = export(format, &sample("warnings"));
        let (mut rest, mut counts) = (text.as_str(), Vec::new());
        for next in declarations {
            let before;
            (before, rest) = rest.split_once(next).unwrap();
            counts.push(before.matches("Warning: ").count());
        }
        counts.push(rest.matches("Warning: ").count());
        assert_eq!(counts, [1, 1, 1, 1, 0, 1], "{format}");
        assert!(text.contains("where it rounds"), "{format}");
    }
}

#[test]
fn a_warning_stays_text() {
    let quoted = [
        ("coq", "`--2* )''<b>"),
        ("html", "--2*)&quot;&lt;b&gt;"),
        ("latex", r"--2*)''$<$b$>$$\backslash$input"),
    ];
    for (format, escaped) in quoted {
        let (text, _) = export(format, &sample("warnings"));
        let warning = text.rsplit_once("Warning: ").unwrap().1;
        assert!(warning.split_once("is read as").unwrap().0.contains(escaped), "{warning}");
    }
}

#[test]
#[ignore = "needs Coq"]
fn coq_rejects_an_export_that_was_made_false() {
    let (text, _) = export("coq", &sample("awkward"));
    let altered = text.replace(" + 2 * ", " + 3 * ");
    assert!(altered != text && !run_on(&["coqc"], "Export.v", &altered).status.success());
}

#[test]
#[ignore = "needs Coq"]
fn coq_rejects_a_changed_number_in_a_recursion_or_in_its_value() {
    let file = "def fib : ℕ → ℤ\n  | 0 => 0\n  | 1 => 1\n  | n + 2 => fib(n + 1) + fib(n)\n\
        theorem value : fib(30) = 832040 := rfl\n";
    let (text, _) = export_text("coq", file);
    assert!(run_on(&["coqc"], "Export.v", &text).status.success());
    for (right, wrong) in [("832040", "832041"), ("if n =? 1 then 1", "if n =? 1 then 2")] {
        let altered = text.replace(right, wrong);
        assert!(altered != text && !run_on(&["coqc"], "Export.v", &altered).status.success());
    }
}

#[test]
#[ignore = "needs pdfLaTeX"]
fn pdflatex_compiles_every_export() {
    for path in all_files() {
        let program =
            ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"];
        let output = run_on(&program, "export.tex", &export("latex", &path).0);
        assert!(output.status.success(), "{path:?}: {}", String::from_utf8_lossy(&output.stdout));
    }
}
