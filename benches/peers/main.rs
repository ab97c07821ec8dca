//! Runs `tactic` beside the peers that are installed, and prints times, ratios and peak memory.
//!
//! `cargo bench` runs every section, and `cargo bench -- identities scaling` only those.

mod coq;
mod lsp;
mod measure;

use std::path::{Path, PathBuf};
use std::process::Command;

use measure::{Measured, measure, row};

const TACTIC: &str = env!("CARGO_BIN_EXE_tactic");

/// FLINT's time in process, without Python's start-up.
const FLINT: &str = "\
import time, flint
x, y, z, t = flint.fmpz_mpoly_ctx.get(('x', 'y', 'z', 't'), 'lex').gens()
def once():
    start = time.perf_counter()
    f = (1 + x + y + z + t)**15
    assert f*(f + 1) == (1 + x + y + z + t)**30 + f
    return time.perf_counter() - start
print(sorted(once() for _ in range(9))[4])";

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn check(path: &Path) -> Option<Measured> {
    measure(Command::new(TACTIC).arg("check").arg(path))
}

fn written(folder: &Path, name: &str, text: &str) -> PathBuf {
    std::fs::write(folder.join(name), text).expect("the scratch folder is writable");
    folder.join(name)
}

fn gp(script: &Path) -> Option<Measured> {
    measure(Command::new("gp").args(["-qf", "-s", "2G"]).arg(script))
}

fn paper(scratch: &Path) {
    row("goals/mordell13.goal", check(&project("goals/mordell13.goal")), "", None);
    let identity =
        "example (d : ℚ) (x y : ℚ(√d)) : x^4 - y^4 = (x - y) * (x^3 + x^2*y + x*y^2 + y^3)";
    row("x^4 - y^4 over ℚ(√d)", check(&written(scratch, "fourth.goal", identity)), "", None);
    let latency = lsp::edit_latency(Path::new(TACTIC), &project("goals/mordell13.goal"));
    row(
        "an edit of mordell13.goal in the editor",
        latency.ok().map(|time| Measured::seconds(time.as_secs_f64())),
        "",
        None,
    );
}

fn identities(scratch: &Path) {
    for name in [
        "fateman8",
        "fateman15",
        "moufang",
        "matrix_word",
        "det4",
        "amitsur_levitzki",
        "quintic_norm",
    ] {
        let file =
            |extension| project("benches/peers/identities").join(name).with_extension(extension);
        let ours = check(&file("goal"));
        row(name, ours, "PARI", gp(&file("gp")));
        if let Ok(proof) = std::fs::read_to_string(file("v")) {
            let copy = written(scratch, "proof.v", &proof);
            row(
                name,
                ours,
                "Coq",
                measure(
                    Command::new("sh")
                        .args(["-c", "ulimit -s unlimited; exec coqc \"$0\""])
                        .arg(copy),
                ),
            );
        }
        if name == "fateman15" {
            row(
                name,
                ours,
                "FLINT, in process",
                measure::reported(Command::new("python3").args(["-c", FLINT])),
            );
        }
    }
}

fn median(mut all: Vec<Option<Measured>>) -> Option<Measured> {
    all.sort_by(|a, b| {
        a.map(|a| a.seconds).partial_cmp(&b.map(|b| b.seconds)).expect("times are numbers")
    });
    all[0].and(all[all.len() / 2])
}

fn fields(scratch: &Path) {
    let text = std::fs::read_to_string(project("benches/peers/fields.goal"))
        .expect("the list of fields is shipped");
    let lines: Vec<&str> = text
        .lines()
        .filter(|line| line.starts_with("ring") || line.starts_with("theorem"))
        .collect();
    let (mut ours, mut whole, mut calls, mut replays) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for field in lines.chunks(2) {
        let (goal, polynomial) = (
            written(scratch, "field.goal", &field.join("\n")),
            field[0].split_once('/').map_or("", |(_, f)| f),
        );
        let certify = format!("bnfcertify(bnfinit({polynomial}, 1))");
        let timed = format!(
            "t = getwalltime(); n = 0; until(getwalltime() - t > 100, {certify}; n++); print((getwalltime() - t) / n / 1000.); quit"
        );
        ours.push(check(&goal));
        whole.push(gp(&written(scratch, "field.gp", &format!("{certify}; quit"))));
        calls.push(measure::reported(
            Command::new("gp").args(["-qf", "-s", "2G"]).arg(written(scratch, "timed.gp", &timed)),
        ));
        let certificate = scratch.join("field.json");
        if polynomial.split_whitespace().next().is_some_and(|lead| lead.ends_with("^3")) {
            measure(
                Command::new(TACTIC).arg("check").arg(&goal).arg("--certificate").arg(&certificate),
            );
            replays.push(measure(Command::new(TACTIC).arg("verify").arg(&goal).arg(&certificate)));
        }
    }
    row("median field", median(ours.clone()), "PARI", median(whole));
    row("median field", median(ours), "PARI, in process", median(calls));
    row("verify, median cubic field", median(replays), "", None);
}

fn mordell(scratch: &Path) {
    let ours =
        measure(Command::new(TACTIC).args(["solve", "y^2 = x^3 + d", "--for", "d=-1000..1000"]));
    let script = format!(
        "read({:?}); for(d = -1000, 1000, if(d, mord(d))); quit",
        project("benches/peers/mordell.gp")
    );
    row("Mordell table to 1000", ours, "PARI", gp(&written(scratch, "table.gp", &script)));
}

fn scaling(scratch: &Path) {
    let theorems = |count: usize| {
        (0..count)
            .map(|i| {
                format!(
                    "theorem t{i} (x y : ℤ) : (x + {i}*y)^2 = x^2 + {}*x*y + {}*y^2\n",
                    2 * i,
                    i * i
                )
            })
            .collect()
    };
    let sum = |count: usize| {
        let terms: Vec<String> =
            (0..count).map(|i| format!("{}*x^{}*y^{}", i % 97 + 1, i / 300, i % 300)).collect();
        format!(
            "example (x y : ℤ) : {} = {}",
            terms.join(" + "),
            terms.iter().rev().cloned().collect::<Vec<_>>().join(" + ")
        )
    };
    let kinds =
        [("theorems", 1_000, &theorems as &dyn Fn(usize) -> String), ("terms", 10_000, &sum)];
    for (kind, count, text) in kinds {
        let [small, large] =
            [count, 10 * count].map(|count| check(&written(scratch, "scaling.goal", &text(count))));
        row(&format!("{count} {kind}"), small, &format!("{} {kind}", 10 * count), large);
    }
}

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let scratch = tempfile::tempdir().expect("there is a folder for temporary files");
    println!(
        "| Case | Time | Memory | Beside | Time | Memory | Ratio |\n|---|--:|--:|---|--:|--:|--:|"
    );
    let sections = [
        ("paper", paper as fn(&Path)),
        ("identities", identities),
        ("fields", fields),
        ("mordell", mordell),
        ("scaling", scaling),
        // It has a table of its own, and so comes last.
        ("coq", coq::run),
    ];
    for (_, section) in sections
        .into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|own| own == name))
    {
        section(scratch.path());
    }
}
