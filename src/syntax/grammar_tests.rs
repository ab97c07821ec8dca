//! Ties `grammar/goal.ebnf` to the parser, in both directions.

use std::collections::{BTreeSet, HashMap};

use super::lexer::{Kind, Token, tokenize};
use super::parse_file;
use crate::kernel::Limits;

enum Rule {
    Symbol(String),
    Named(String),
    Sequence(Vec<Rule>),
    Choice(Vec<Rule>),
    Optional(Box<Rule>),
    Repeated(Box<Rule>),
}

type Grammar = HashMap<String, Rule>;

fn grammar() -> Grammar {
    fn choice<'a>(words: &mut impl Iterator<Item = &'a str>) -> Rule {
        let (mut choices, mut parts) = (Vec::new(), Vec::new());
        loop {
            match words.next().unwrap() {
                "(" => parts.push(choice(words)),
                "[" => parts.push(Rule::Optional(choice(words).into())),
                "{" => parts.push(Rule::Repeated(choice(words).into())),
                end @ ("|" | ")" | "]" | "}" | ";") => {
                    choices.push(Rule::Sequence(std::mem::take(&mut parts)));
                    if end != "|" {
                        return Rule::Choice(choices);
                    }
                }
                word if word.starts_with('"') => {
                    parts.push(Rule::Symbol(word.trim_matches('"').into()))
                }
                name => parts.push(Rule::Named(name.into())),
            }
        }
    }
    let text: String =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/grammar/goal.ebnf"))
            .unwrap()
            .split("(* ")
            .map(|part| part.split_once(" *)").map_or(part, |(_, rest)| rest))
            .collect();
    let (mut words, mut grammar) = (text.split_whitespace(), Grammar::new());
    while let (Some(name), Some("=")) = (words.next(), words.next()) {
        grammar.insert(name.into(), choice(&mut words));
    }
    grammar
}

struct Writer<'a> {
    grammar: &'a Grammar,
    random: fastrand::Rng,
    text: String,
    used: BTreeSet<&'a str>,
}

impl<'a> Writer<'a> {
    /// Takes fewer options as the text grows, so that it ends.
    fn write(&mut self, rule: &'a Rule, depth: usize) {
        let may_grow = self.text.len() < 200 && depth < 40;
        match rule {
            Rule::Symbol(symbol) => {
                self.used.insert(symbol);
                self.text += &format!("{}{symbol}", if symbol == "?" { "" } else { " " });
            }
            Rule::Named(name) => match name.as_str() {
                "NAME" => self.text += [" x", " h₁", " α'"][self.random.usize(0..3)],
                "NUMBER" => self.text += " 13",
                "TEXT" => self.text += " \"a.goal\"",
                "SUPERSCRIPT" => self.text += "²",
                "CASE" => self.text += " |",
                "FIELD" => self.text += ".mp",
                // The grammar has no layout, so tactics are joined by `;`, and only `calc` takes new lines.
                "separator" => {
                    self.used.insert(";");
                    self.text += ";";
                }
                "NEWLINE" => self.text += &format!("\n{}", " ".repeat(self.text.len())),
                _ => self.write(&self.grammar[name], depth + 1),
            },
            Rule::Sequence(parts) => parts.iter().for_each(|part| self.write(part, depth)),
            Rule::Choice(choices) => {
                let at = if may_grow { self.random.usize(0..choices.len()) } else { 0 };
                self.write(&choices[at], depth);
            }
            Rule::Optional(part) | Rule::Repeated(part) => {
                if may_grow && self.random.usize(0..if depth < 3 { 2 } else { 7 }) == 0 {
                    self.write(part, depth);
                }
            }
        }
    }
}

/// Finds every token at which a rule can end, given the token at which it starts.
struct Reader<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    tokens: Vec<Token>,
    known: HashMap<(&'a str, usize), BTreeSet<usize>>,
}

impl<'a> Reader<'a> {
    fn accepts(grammar: &'a Grammar, text: &'a str) -> Result<(), &'a str> {
        let mut reader = Reader { grammar, text, tokens: tokenize(text), known: HashMap::new() };
        let reached = reader.ends(&grammar["file"], 0).pop_last().unwrap();
        reader.tokens.get(reached).map_or(Ok(()), |token| Err(&text[token.span.start as usize..]))
    }

    fn ends(&mut self, rule: &'a Rule, at: usize) -> BTreeSet<usize> {
        let token = self.tokens.get(at).copied();
        let one = |test: &dyn Fn(Token) -> bool| {
            token.filter(|token| test(*token)).map(|_| at + 1).into_iter().collect()
        };
        match rule {
            Rule::Symbol(symbol) => {
                let kind = tokenize(symbol)[0].kind;
                one(&|token| {
                    token.kind == kind
                        && (kind != Kind::Name || self.text[token.span.range()] == *symbol)
                })
            }
            Rule::Named(name) if name == "NEWLINE" => {
                token.filter(|token| token.starts_line).map(|_| at).into_iter().collect()
            }
            Rule::Named(name) if !self.grammar.contains_key(name) => {
                one(&|token| format!("{:?}", token.kind).to_uppercase() == *name)
            }
            Rule::Named(name) => {
                if !self.known.contains_key(&(name.as_str(), at)) {
                    let ends = self.ends(&self.grammar[name], at);
                    self.known.insert((name, at), ends);
                }
                self.known[&(name.as_str(), at)].clone()
            }
            Rule::Sequence(parts) => parts.iter().fold([at].into(), |starts, part| {
                starts.into_iter().flat_map(|at| self.ends(part, at)).collect()
            }),
            Rule::Choice(choices) => {
                choices.iter().flat_map(|choice| self.ends(choice, at)).collect()
            }
            Rule::Optional(part) => self.ends(part, at).into_iter().chain([at]).collect(),
            Rule::Repeated(part) => {
                let (mut all, mut pending) = (BTreeSet::from([at]), vec![at]);
                while let Some(start) = pending.pop() {
                    pending
                        .extend(self.ends(part, start).into_iter().filter(|end| all.insert(*end)));
                }
                all
            }
        }
    }
}

#[test]
fn the_parser_accepts_sentences_of_the_grammar() {
    let grammar = grammar();
    let mut writer = Writer {
        grammar: &grammar,
        random: fastrand::Rng::with_seed(3),
        text: String::new(),
        used: BTreeSet::new(),
    };
    let starts = [
        ("", "declaration"),
        ("#eval", "expression"),
        ("example : x := by", "tactic"),
        ("example : x := by", "compound"),
    ];
    let mut refused = Vec::new();
    for (start, rule) in starts.into_iter().cycle().take(6_000) {
        writer.text = start.into();
        writer.write(&grammar[rule], 0);
        // The one restriction that the grammar states in words.
        if ["show [", "show {"].iter().any(|start| writer.text.contains(start)) {
            continue;
        }
        let parsed = parse_file(&writer.text, &Limits::default());
        if parsed.len() != 1 || parsed[0].body.is_err() {
            refused.push(format!("{}\n{:?}", writer.text, parsed[0].body.as_ref().err()));
        }
    }
    refused.sort_by_key(String::len);
    assert!(
        refused.is_empty(),
        "{} refused:\n{}",
        refused.len(),
        refused[..refused.len().min(20)].join("\n")
    );
    let kinds: BTreeSet<usize> =
        writer.used.iter().map(|symbol| tokenize(symbol)[0].kind as usize).collect();
    let without_symbol =
        [Kind::Number, Kind::Superscript, Kind::Field, Kind::Text, Kind::OpenComment, Kind::Case]
            .map(|kind| kind as usize);
    let missing: Vec<usize> = (0..Kind::Unknown as usize)
        .filter(|kind| !kinds.contains(kind) && !without_symbol.contains(kind))
        .collect();
    assert!(missing.is_empty(), "no sentence had the kinds of token numbered {missing:?}");
}

#[test]
fn the_grammar_accepts_the_shipped_files() {
    let (grammar, root) = (grammar(), std::path::Path::new(env!("CARGO_MANIFEST_DIR")));
    let files = ["goals", "goals/library"]
        .into_iter()
        .flat_map(|folder| root.join(folder).read_dir().unwrap())
        .map(|entry| entry.unwrap().path());
    for path in files.filter(|path| path.is_file()) {
        let text = std::fs::read_to_string(&path).unwrap();
        assert_eq!(
            Reader::accepts(&grammar, &text).map_err(|rest| rest.lines().next()),
            Ok(()),
            "{}",
            path.display()
        );
    }
    for wrong in ["theorem : x", "#eval 3 x", "#eval a < b < c", "example : x := by"] {
        assert!(
            Reader::accepts(&grammar, wrong).is_err()
                && parse_file(wrong, &Limits::default())[0].body.is_err()
        );
    }
}
