//! What Coq takes for the exports of many descents and class numbers.
//!
//! Each family is one goal file. `coqc -time` gives the time of each sentence of its export, which is
//! counted to the theorem that it follows, or to the theory if it stands before the rings.

use std::path::Path;
use std::process::Command;

use super::{TACTIC, written};

const LAST_DESCENT: i64 = 500;
const LAST_FIELD: i64 = 1_000;

fn is_squarefree(n: i64) -> bool {
    (2..=n.isqrt()).all(|k| n % (k * k) != 0)
}

/// Of ℚ(√-n), for a squarefree n: the number of reduced forms of its discriminant.
fn class_number(n: i64) -> usize {
    let size = if n % 4 == 3 { n } else { 4 * n };
    let is_reduced = |&(a, b): &(i64, i64)| {
        let (c, rest) = ((b * b + size) / (4 * a), (b * b + size) % (4 * a));
        rest == 0 && (a < c || (a == c && 0 <= b))
    };
    (1..=size.isqrt()).flat_map(|a| (1 - a..=a).map(move |b| (a, b))).filter(is_reduced).count()
}

/// The solutions of y² = x³ − n, where Theorem 5.1 applies.
fn descent(n: i64) -> String {
    let claim = match (0..=n.isqrt()).find(|a| (3 * a * a - n).abs() == 1) {
        Some(a) => {
            let (x, y) = (a * a + n, a * (a * a - 3 * n));
            format!("y^2 = x^3 - {n} ↔ (x, y) ∈ {{({x}, {y}), ({x}, {})}}", -y)
        }
        None => format!("y^2 ≠ x^3 - {n}"),
    };
    format!("theorem descent_{n} (x y : ℤ) : {claim} := by descent\n")
}

/// The place in the file and the seconds of a line `Chars 12 - 30 [sentence] 0.1 secs (…)`.
fn sentence_time(line: &str) -> Option<(usize, f64)> {
    let place = line.strip_prefix("Chars ")?.split(' ').next()?.parse().ok()?;
    let seconds = line.rsplit_once(" secs ")?.0.rsplit(' ').next()?.parse().ok()?;
    Some((place, seconds))
}

struct Checked {
    /// For all before the rings.
    theory: f64,
    /// For each theorem, with an equal share of the rings and of `Print Assumptions`.
    results: Vec<f64>,
    megabytes: f64,
}

/// `None` if a theorem is left out, or if Coq is missing or refuses the file.
fn checked(scratch: &Path, theorems: &[String]) -> Option<Checked> {
    let source = written(scratch, "family.goal", &theorems.concat());
    let export = Command::new(TACTIC).args(["export", "--to", "coq"]).arg(source).output().ok()?;
    let text = String::from_utf8(export.stdout).ok().filter(|_| export.stderr.is_empty())?;
    let file = written(scratch, "Family.v", &text);
    let coq = Command::new("time").args(["-f", "%M", "coqc", "-time"]).arg(file).output().ok()?;
    let kilobytes: f64 = String::from_utf8_lossy(&coq.stderr).trim().parse().ok()?;

    let mut starts = vec![text.find("End Theory.")?];
    starts.extend(text.match_indices("\n(* theorem ").map(|(at, _)| at));
    starts.push(text.find("\nDefinition all_theorems")?);
    let mut seconds = vec![0.0; starts.len() + 1];
    for (place, time) in String::from_utf8_lossy(&coq.stdout).lines().filter_map(sentence_time) {
        seconds[starts.partition_point(|start| *start <= place)] += time;
    }
    let [theory, rings, results @ .., assumptions] = &seconds[..] else { return None };
    let share = (rings + assumptions) / results.len() as f64;
    let results = results.iter().map(|own| own + share).collect();
    Some(Checked { theory: *theory, results, megabytes: kilobytes / 1024.0 })
}

/// The first result of a family also pays for the library's lemmas, which the others share.
fn cells(scratch: &Path, theorems: &[String]) -> Option<String> {
    let all = checked(scratch, theorems)?;
    let mut later: Vec<(f64, &String)> =
        all.results.iter().copied().zip(theorems).skip(1).collect();
    later.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (slowest, theorem) = *later.last()?;
    Some(format!(
        "{} | {:.1} s | {:.2} s | {slowest:.2} s | {:.0} MB | {:.0} MB",
        theorems.len(),
        all.theory + all.results[0],
        later[later.len() / 2].0,
        checked(scratch, std::slice::from_ref(theorem))?.megabytes,
        all.megabytes
    ))
}

pub fn run(scratch: &Path) {
    let meets_theorem = |n: &i64| {
        is_squarefree(*n) && matches!(n % 4, 1 | 2) && !class_number(*n).is_multiple_of(3)
    };
    let descents: Vec<String> = (1..=LAST_DESCENT).filter(meets_theorem).map(descent).collect();
    let field = |n| format!("theorem field_{n} : class_number(ℚ(√-{n})) = {}\n", class_number(n));
    let fields: Vec<String> = (1..=LAST_FIELD).filter(|n| is_squarefree(*n)).map(field).collect();

    println!(
        "\n| Export to Coq | Results | Theory and first result | Median | Slowest | Memory, slowest alone | Memory, all |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (family, theorems) in [
        (format!("`descent`, d from −1 to −{LAST_DESCENT}"), descents),
        (format!("Class number of ℚ(√d), d from −1 to −{LAST_FIELD}"), fields),
    ] {
        let cells = cells(scratch, &theorems).unwrap_or_else(|| "did not run".into());
        println!("| {family} | {cells} |");
    }
}
