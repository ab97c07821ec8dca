//! The theory of ideals and of rings of integers, proved in Coq, and the choice of what an export needs
//! of it.
//!
//! The files are made of paragraphs, with a blank line between two. A paragraph is one definition or
//! lemma, or else a frame for those that follow it: a section with its context, a notation, a heading.
//! A paragraph is kept if a later one mentions what it defines.

use rustc_hash::FxHashSet;

/// In the order in which they depend on one another.
const FILES: [&str; 18] = [
    include_str!("notions.v"),
    include_str!("opening.v"),
    include_str!("counting.v"),
    include_str!("ideals.v"),
    include_str!("normal_forms.v"),
    include_str!("orders.v"),
    include_str!("class_groups.v"),
    include_str!("norms.v"),
    include_str!("quadratic.v"),
    include_str!("criterion.v"),
    include_str!("hermite.v"),
    include_str!("topograph.v"),
    include_str!("reduction.v"),
    include_str!("classes.v"),
    include_str!("primes.v"),
    include_str!("covering.v"),
    include_str!("fields.v"),
    "End Theory.",
];

/// The names from `notions.v` that statements use, and those that their lists and rings need.
pub const NOTIONS: [&str; 16] = [
    "Ideal",
    "member",
    "span",
    "ideal_pow",
    "subset",
    "comaximal",
    "prime_ideal",
    "principal",
    "equivalent",
    "ideal_norm",
    "class_order",
    "class_number",
    "field_class_number",
    "maximal",
    "ZZ",
    "nil",
];

const WITH_ONE_NAME: [&str; 4] = ["Definition", "Fixpoint", "Lemma", "Ltac"];
const WITH_MEMBERS: [&str; 3] = ["Record", "Class", "Inductive"];

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_letter(c)).filter(|word| !word.is_empty())
}

/// The stretches of `text` between its comments, which are not nested.
fn outside_comments(text: &str) -> impl Iterator<Item = &str> {
    text.split("*)").map(|stretch| stretch.split_once("(*").map_or(stretch, |(code, _)| code))
}

enum Paragraph<'t> {
    /// It defines these names.
    Item(Vec<&'t str>),
    /// It starts a section or a module.
    Opening,
    Closing,
    /// Only a comment, at the head of a file.
    Heading,
    Frame,
}

fn classify(paragraph: &str) -> Paragraph<'_> {
    let Some(code) = outside_comments(paragraph).find(|code| !code.trim().is_empty()) else {
        return Paragraph::Heading;
    };
    let mut start = words(code);
    match (start.next(), start.next()) {
        (Some("Section" | "Module"), _) => Paragraph::Opening,
        (Some("End"), _) => Paragraph::Closing,
        (Some(keyword), Some(name)) if WITH_ONE_NAME.contains(&keyword) => {
            Paragraph::Item(vec![name])
        }
        (Some(keyword), Some(name)) if WITH_MEMBERS.contains(&keyword) => {
            let body = code.split_once(":=").map_or(code, |(_, body)| body);
            let members = body.split(['{', ';', '|']).filter_map(|member| words(member).next());
            Paragraph::Item([name].into_iter().chain(members).collect())
        }
        _ => Paragraph::Frame,
    }
}

/// What `theorems` need of the theory. They name its lemmas as `Theory.name`, and the notions plainly.
pub fn needed_by(theorems: &[&str]) -> String {
    let mut wanted = FxHashSet::default();
    for code in theorems.iter().flat_map(|text| outside_comments(text)) {
        for path in code.split(|c| !is_letter(c) && c != '.') {
            let name = path.strip_prefix("Theory.").unwrap_or(path).trim_end_matches('.');
            if path.starts_with("Theory.") || NOTIONS.contains(&name) {
                wanted.insert(name);
            }
        }
    }
    paragraphs_for(wanted)
}

/// Goes through the theory backwards, so that it meets each use before the definition.
fn paragraphs_for(mut wanted: FxHashSet<&str>) -> String {
    let mut kept: Vec<&str> = Vec::new();
    // For each section that is open, how many paragraphs were kept up to its `End`.
    let mut sections: Vec<usize> = Vec::new();
    for file in FILES.iter().rev() {
        let before_file = kept.len();
        for paragraph in file.trim().rsplit("\n\n") {
            let since_section = kept.len() > sections.last().copied().unwrap_or(0);
            let is_needed = match classify(paragraph) {
                Paragraph::Item(names) => names.iter().any(|name| wanted.contains(name)),
                Paragraph::Closing => {
                    sections.push(kept.len() + 1);
                    true
                }
                Paragraph::Opening => {
                    sections.pop();
                    if !since_section {
                        kept.pop();
                    }
                    since_section
                }
                Paragraph::Heading => kept.len() > before_file,
                // The frames outside the modules serve the theorems too.
                Paragraph::Frame => sections.is_empty() || since_section,
            };
            if is_needed {
                kept.push(paragraph);
                let mentioned = outside_comments(paragraph).flat_map(words);
                wanted.extend(mentioned.map(|word| word.strip_prefix("Build_").unwrap_or(word)));
            }
        }
    }
    kept.iter().rev().map(|paragraph| format!("{paragraph}\n\n")).collect()
}
