//! Runs every example in the README and in `docs/`.
//!
//! A `lean` block is a goal file whose theorems are all proved, or with `fails` none of them. With
//! `file=NAME` it is also saved, and with `continues` it goes on from the block before it. In a
//! `console` block each `$` line is followed by its output, where `...` stands for any lines. An
//! `sh` block must succeed, and may need other programs.

use std::path::{Path, PathBuf};
use std::process::Command;

use tactic::{Checker, Status};

use crate::support::{files, root, statuses};

fn pages() -> Vec<PathBuf> {
    [vec![root().join("README.md")], files(&root().join("docs"), "md")].concat()
}

/// The label and the text of each fenced block.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

/// A folder with a copy of the shipped goals and editor files.
fn scratch() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let grammar = ["vim", "lua"].map(|extension| files(&root().join("grammar"), extension));
    for path in [files(&root().join("goals"), "goal"), grammar.concat()].concat() {
        let copy = folder.path().join(path.strip_prefix(root()).unwrap());
        std::fs::create_dir_all(copy.parent().unwrap()).unwrap();
        std::fs::copy(path, copy).unwrap();
    }
    folder
}

fn shell(script: &str, folder: &Path) -> (bool, String) {
    let binary = Path::new(env!("CARGO_BIN_EXE_tactic")).parent().unwrap();
    let path = std::env::join_paths(
        [binary.into()]
            .into_iter()
            .chain(std::env::split_paths(&std::env::var_os("PATH").unwrap())),
    )
    .unwrap();
    let script = format!("exec 2>&1\n{}", script.replace("cargo run --release --", "tactic"));
    let output = Command::new("sh")
        .args(["-ec", &script])
        .env("PATH", path)
        .env("HOME", folder)
        .env("SLURM_ARRAY_TASK_ID", "0")
        .current_dir(folder)
        .output()
        .unwrap();
    (output.status.success(), String::from_utf8_lossy(&output.stdout).into_owned())
}

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match (expected.split_first(), printed.split_first()) {
        (Some((&"...", rest)), _) => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        (Some((line, rest)), Some((own, others))) => {
            line.trim_end() == own.trim_end() && matches(rest, others)
        }
        (expected, printed) => expected.is_none() && printed.is_none(),
    }
}

#[test]
#[cfg_attr(not(unix), ignore = "needs a POSIX shell")]
fn goal_files_and_transcripts() {
    let mut faults = Vec::new();
    for page in pages() {
        let (text, folder, mut earlier) =
            (std::fs::read_to_string(&page).unwrap(), scratch(), String::new());
        for (label, block) in blocks(&text) {
            if label.starts_with("lean") {
                let before =
                    if label.contains("continues") { earlier.clone() } else { String::new() };
                let (name, whole) = (
                    label
                        .split(' ')
                        .find_map(|word| word.strip_prefix("file="))
                        .unwrap_or("example.goal"),
                    format!("{before}{block}\n"),
                );
                std::fs::write(folder.path().join(name), &whole).unwrap();
                let report = Checker::new().check_file(folder.path().join(name)).unwrap();
                let own = statuses(&report)
                    .split_off(statuses(&Checker::new().check_text(&before).unwrap()).len());
                let fails = !own.is_empty()
                    && own.iter().all(|status| {
                        matches!(status, Status::Unproved | Status::Refuted | Status::Conditional)
                    });
                if !if label.contains("fails") { fails } else { report.all_proved() } {
                    faults.push(format!("{}:\n{block}\n{report}", page.display()));
                }
                earlier = if label.contains("fails") { earlier } else { whole };
            }
            for command in format!("\n{block}").split("\n$ ").skip(1).filter(|_| label == "console")
            {
                let lines: Vec<&str> = command.trim_end().lines().collect();
                let printed = shell(lines[0], folder.path()).1;
                if !matches(&lines[1..], &printed.trim_end().lines().collect::<Vec<_>>()) {
                    faults.push(format!("{}: {}\n{printed}", page.display(), lines[0]));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
#[ignore = "needs PARI/GP, Coq, LaTeX and GNU parallel"]
fn scripts() {
    let scripts: String = files(&root().join(".ci"), "sh")
        .into_iter()
        .chain([root().join(".ci/run")])
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect();
    for page in pages() {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), scratch());
        for (_, block) in blocks(&text).into_iter().filter(|(label, _)| *label == "sh") {
            // Cargo cannot build inside a test, so the CI script must hold each such line itself.
            let (own, others): (Vec<&str>, Vec<&str>) = block
                .lines()
                .partition(|line| !line.starts_with("cargo ") || line.starts_with("cargo run"));
            for line in others {
                assert!(
                    scripts.contains(line.split('#').next().unwrap().trim()),
                    "{}: CI does not run `{line}`",
                    page.display()
                );
            }
            let (succeeded, printed) = shell(&own.join("\n"), folder.path());
            assert!(succeeded, "{}:\n{block}\n{printed}", page.display());
        }
    }
}

#[test]
fn links_lead_somewhere() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(
                target.contains("://") || page.parent().unwrap().join(target).exists(),
                "{}: {target}",
                page.display()
            );
        }
    }
}

fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

/// What follows `marker` up to the next quote or space, on each line of `text` that starts with it.
fn names<'a>(text: &'a str, marker: &str) -> Vec<&'a str> {
    let rests = text.lines().filter_map(|line| line.trim_start().strip_prefix(marker));
    let names: Vec<&str> = rests.filter_map(|rest| rest.split(['"', ' ']).next()).collect();
    assert!(!names.is_empty(), "no line starts with {marker}");
    names
}

fn mentions(page: &str, name: &str) -> bool {
    let words = |text| str::split(text, |c: char| !c.is_alphanumeric() && c != '_');
    page.split('`').skip(1).step_by(2).flat_map(words).any(|word| word == name)
}

#[test]
fn each_tactic_has_an_entry() {
    let entries: Vec<String> = files(&root().join("docs/tactics"), "md")
        .into_iter()
        .filter(|path| !path.ends_with("README.md"))
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect();
    for tactic in names(&read("src/tactics/mod.rs"), "(\"") {
        assert!(entries.iter().any(|entry| mentions(entry, tactic)), "{tactic}");
    }
    for entry in entries {
        let labels: Vec<&str> = blocks(&entry).into_iter().map(|(label, _)| label).collect();
        assert!(labels.contains(&"lean") && labels.contains(&"lean fails"), "{entry}");
    }
}

#[test]
fn the_sample_tactic_is_the_real_one() {
    assert!(
        read("docs/adding-a-tactic.md").contains(&read("src/tactics/arithmetic/sum_of_squares.rs"))
    );
}

#[test]
fn the_page_on_trust_names_each_rule() {
    let page = read("docs/trust.md");
    for file in ["src/kernel/rules/mod.rs", "src/kernel/classical/mod.rs"] {
        let source = read(file);
        let rules: Vec<&str> =
            source.split(" => \"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
        assert!(rules.len() > 20);
        for rule in rules {
            assert!(page.contains(&format!("`{rule}`")), "{rule}");
        }
    }
}

#[test]
fn the_page_on_the_library_names_each_theorem() {
    let page = read("docs/library.md");
    for file in ["arithmetic", "ideals", "quadratic", "descent", "primes", "primality"] {
        let source = read(&format!("goals/library/{file}.goal")).replace("\ntheorem ", "\nlemma ");
        for theorem in names(&source, "lemma ") {
            assert!(mentions(&page, theorem), "{theorem}");
        }
    }
}

#[test]
fn the_papers_results_take_under_500_lines() {
    let files = [
        "library/arithmetic",
        "library/ideals",
        "library/quadratic",
        "library/descent",
        "class_numbers",
        "corollaries",
    ];
    let lines: usize =
        files.iter().map(|file| read(&format!("goals/{file}.goal")).lines().count()).sum();
    assert!(lines < 500, "{lines}");
}
