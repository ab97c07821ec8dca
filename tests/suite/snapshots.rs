//! The trace of every shipped goal, and the messages for common mistakes.

use tactic::{Report, Status};

use crate::support::{files, root, run};

pub fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

/// Pins down the reason for each error in the file `name`, so that a typing mistake does not pass for one.
pub fn assert_errors(name: &str, report: &Report) {
    let errors = report.theorems().filter(|verdict| verdict.status() == Status::Error);
    let text: String = errors
        .map(|error| {
            format!("{}: {}\n", error.name(), error.message().unwrap().lines().next().unwrap())
        })
        .collect();
    if !text.is_empty() {
        assert_snapshot(&format!("errors-{}", name.trim_end_matches(".goal")), &text);
    }
}

#[test]
fn every_shipped_goal() {
    for path in files(&root().join("goals"), "goal") {
        let relative = path.strip_prefix(root()).unwrap();
        let (status, printed) = run(&["check", "--trace", relative.to_str().unwrap()], "");
        assert_eq!(status, 0, "{printed}");
        assert_snapshot(
            &relative.with_extension("").to_str().unwrap().replace(['/', '\\'], "-"),
            &printed,
        );
    }
}

#[test]
fn a_full_trace() {
    let text = "example (x y : ℤ) (h : 2*x + 4*y = 6) (hx : 3 < x) : y < 0 ∧ x^2 = (3 - 2*y)^2";
    assert_snapshot("full-trace", &run(&["check", "--trace=full", "-"], text).1);
}

#[test]
fn mistakes() {
    let (status, printed) = run(&["check", "tests/fixtures/mistakes.goal"], "");
    assert_eq!(status, 2);
    assert_snapshot("mistakes", &printed.replace('\\', "/"));
}
