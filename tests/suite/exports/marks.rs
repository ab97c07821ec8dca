//! What a reader sees of a formula, from its LaTeX or its MathML.

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Number(String),
    /// One italic letter.
    Letter(char),
    /// Several upright letters.
    Word(String),
    Sign(char),
    Raised(Vec<Mark>),
    Lowered(Vec<Mark>),
    Fraction(Vec<Mark>, Vec<Mark>),
    Root(Vec<Mark>),
}
use Mark::*;

/// Digits that touch are one numeral, whatever the markup says.
fn push(marks: &mut Vec<Mark>, mark: Mark) {
    match (marks.last_mut(), mark) {
        (Some(Number(digits)), Number(more)) => *digits += &more,
        (_, mark) => marks.push(mark),
    }
}

fn character(c: char) -> Mark {
    match c {
        '0'..='9' => Number(c.into()),
        '−' => Sign('-'),
        '′' => Sign('\''),
        _ if c.is_alphabetic() => Letter(c),
        _ => Sign(c),
    }
}

/// The marks on one line, for comparing in a test.
pub fn spelled(marks: &[Mark]) -> String {
    let spell = |mark: &Mark| match mark {
        Number(text) => text.clone(),
        Word(word) => format!("‹{word}›"),
        Letter(c) | Sign(c) => c.to_string(),
        Raised(script) => format!("^{{{}}}", spelled(script)),
        Lowered(script) => format!("_{{{}}}", spelled(script)),
        Fraction(above, below) => format!("{{{} over {}}}", spelled(above), spelled(below)),
        Root(radicand) => format!("√{{{}}}", spelled(radicand)),
    };
    marks.iter().map(spell).collect()
}

const COMMANDS: &str = "cdot· ne≠ le≤ mid∣ nmid∤ equiv≡ in∈ neg¬ wedge∧ vee∨ to→ leftrightarrow↔ \
    forall∀ exists∃ lfloor⌊ rfloor⌋ lvert| rvert| langle⟨ rangle⟩ subseteq⊆ times× ldots… sum∑ prod∏";

pub fn of_latex(mut text: &str) -> Vec<Mark> {
    latex_row(&mut text)
}

fn latex_group(text: &mut &str) -> Vec<Mark> {
    *text = text.strip_prefix('{').unwrap();
    latex_row(text)
}

/// Reads up to the end of the group.
fn latex_row(text: &mut &str) -> Vec<Mark> {
    let mut marks = Vec::new();
    while let Some(c) = text.chars().next() {
        *text = &text[c.len_utf8()..];
        let seen = match c {
            '}' => break,
            '{' => latex_row(text),
            '^' => vec![Raised(latex_group(text))],
            '_' => vec![Lowered(latex_group(text))],
            '\\' => Vec::from_iter(latex_command(text)),
            _ if c.is_whitespace() => Vec::new(),
            _ => vec![character(c)],
        };
        seen.into_iter().for_each(|mark| push(&mut marks, mark));
    }
    marks
}

fn latex_command(text: &mut &str) -> Option<Mark> {
    let length = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len()).max(1);
    let name;
    (name, *text) = text.split_at(length);
    Some(match name {
        ";" | "bigl" | "bigr" | "allowbreak" => return None,
        "frac" => Fraction(latex_group(text), latex_group(text)),
        "sqrt" => Root(latex_group(text)),
        "bmod" => Word("mod".into()),
        "mathrm" | "mathsf" => Word(spelled(&latex_group(text))),
        "mathbb" => match spelled(&latex_group(text)).as_str() {
            "Z" => Letter('ℤ'),
            "Q" => Letter('ℚ'),
            "N" => Letter('ℕ'),
            other => panic!("no ring is called {other}"),
        },
        _ => {
            let signs = COMMANDS.split(' ').filter_map(|entry| entry.strip_prefix(name));
            let sign = signs.filter_map(|rest| rest.parse().ok()).next();
            Sign(sign.unwrap_or_else(|| panic!("unknown command {name}")))
        }
    })
}

/// `text` is the inside of a `math` element.
pub fn of_mathml(mut text: &str) -> Vec<Mark> {
    joined(children(&mut text))
}

fn joined(parts: Vec<Vec<Mark>>) -> Vec<Mark> {
    let mut marks = Vec::new();
    parts.into_iter().flatten().for_each(|mark| push(&mut marks, mark));
    marks
}

/// The marks of each element up to the next closing tag.
fn children(text: &mut &str) -> Vec<Vec<Mark>> {
    let mut all = Vec::new();
    while !text.is_empty() && !text.starts_with("</") {
        all.push(element(text));
    }
    all
}

fn element(text: &mut &str) -> Vec<Mark> {
    let (tag, rest) = text[1..].split_once('>').unwrap();
    let name = tag.split(' ').next().unwrap();
    let content;
    (content, *text) = rest.split_at(rest.find('<').unwrap());
    let (content, parts) = (content.replace("&lt;", "<"), children(text));
    *text = text.strip_prefix(&format!("</{name}>")).unwrap();
    match (name, &parts[..]) {
        ("mi" | "mo", []) if content.chars().filter(|c| c.is_alphabetic()).count() > 1 => {
            vec![Word(content)]
        }
        ("mi" | "mo" | "mn" | "mspace", []) => content.chars().map(character).collect(),
        ("msup", [_, primes]) if primes.first() == Some(&Sign('\'')) => joined(parts),
        ("msup", [base, script]) => [base.clone(), vec![Raised(script.clone())]].concat(),
        ("msub", [base, script]) => {
            [base.clone(), vec![Lowered(joined(vec![script.clone()]))]].concat()
        }
        ("munderover", [sign, first, last]) => {
            let [first, last] = [first, last].map(|limit| joined(vec![limit.clone()]));
            [sign.clone(), vec![Lowered(first), Raised(last)]].concat()
        }
        ("mfrac", [above, below]) => vec![Fraction(above.clone(), below.clone())],
        ("msqrt", _) => vec![Root(joined(parts))],
        ("mrow", _) => joined(parts),
        _ => panic!("unknown element {name}"),
    }
}
