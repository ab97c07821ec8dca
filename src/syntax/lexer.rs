//! Tokens, each with its place in the layout of the file.

use logos::{FilterResult, Logos};

use super::Span;

/// Each of these ends a line, and with it a comment that starts with `--`.
pub const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = u32)]
#[logos(subpattern name = r"[A-Za-z_À-ÖØ-öø-ɏͰ-Ͽἀ-ῼА-я℀-⅏𝐀-𝟋][A-Za-z0-9_'’′À-ÖØ-öø-ɏͰ-Ͽἀ-ῼА-я℀-⅏𝐀-𝟋₀-₉ₐ-ₜᵢ-ᵪⱼ\u{300}-\u{337}]*")]
#[logos(skip r"[ \t\r\n\x0B\x0C\x1A\u{A0}\u{AD}\u{2000}-\u{200F}\u{2028}\u{2029}\u{202F}\u{205F}\u{2060}\u{3000}\u{FEFF}]+")]
#[logos(skip(r"--[^\r\n\u{2028}\u{2029}]*", allow_greedy = true))]
pub enum Kind {
    #[regex("(?&name)")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex("[⁰¹²³⁴-⁹]+")]
    Superscript,
    #[regex(r"\.([0-9]+|(?&name))")]
    Field,
    #[regex(r#"["“][^"”\n]*["”]"#)]
    Text,
    #[token("/-", block_comment)]
    OpenComment,
    #[token("#eval")]
    Eval,
    #[token("by")]
    By,
    #[token("∀")]
    #[token("forall")]
    Forall,
    #[token("∃")]
    #[token("exists")]
    Exists,
    #[token("√")]
    #[token("sqrt")]
    Sqrt,
    #[token("¬")]
    #[token("not")]
    Not,
    #[token("∧")]
    #[token("/\\")]
    #[token("and")]
    And,
    #[token("∨")]
    #[token("\\/")]
    #[token("or")]
    Or,
    #[token("→")]
    #[token("->")]
    Arrow,
    #[token("↔")]
    #[token("<->")]
    Iff,
    #[token("=")]
    #[token("==")]
    Equal,
    #[token("≠")]
    #[token("!=")]
    #[token("=\u{338}")]
    Unequal,
    #[token("<")]
    Less,
    #[token("≤")]
    #[token("<=")]
    #[token("⩽")]
    AtMost,
    #[token(">")]
    Greater,
    #[token("≥")]
    #[token(">=")]
    #[token("⩾")]
    AtLeast,
    #[token("⊆")]
    Subset,
    #[token("∣")]
    Divides,
    #[token("∤")]
    #[token("∣\u{338}")]
    NotDivides,
    #[token("|")]
    Bar,
    /// The bar that starts a case, as in `| n + 1 =>`.
    Case,
    #[token("≡")]
    Congruent,
    #[token("∈")]
    #[token("in")]
    In,
    #[token("∉")]
    #[token("∈\u{338}")]
    #[token("notin")]
    NotIn,
    #[token("~")]
    #[token("∼")]
    Tilde,
    #[token("+")]
    Plus,
    #[token("-")]
    #[token("−")]
    #[token("–")]
    #[token("‐")]
    #[token("‑")]
    Minus,
    #[token("*")]
    #[token("×")]
    #[token("⋅")]
    #[token("∗")]
    Star,
    /// A product, or at the start of a tactic a bullet.
    #[token("·")]
    #[token("•")]
    CenterDot,
    #[token(".")]
    Dot,
    #[token("/")]
    #[token("÷")]
    #[token("∕")]
    Slash,
    #[token("%")]
    Percent,
    #[token("^")]
    #[token("**")]
    Caret,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("⟨")]
    #[token("\u{2329}")]
    #[token("\u{3008}")]
    #[token("<<")]
    OpenAngle,
    #[token("⟩")]
    #[token("\u{232A}")]
    #[token("\u{3009}")]
    #[token(">>")]
    CloseAngle,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(":=")]
    #[token("≔")]
    Assign,
    #[token(";")]
    Semicolon,
    #[token("<;>")]
    Then,
    #[token("=>")]
    #[token("↦")]
    MapsTo,
    #[token("←")]
    Back,
    #[token("⊢")]
    Turnstile,
    #[token("?")]
    Question,
    #[token("?_")]
    Hole,
    Unknown,
    End,
}

/// Whether the lexer skips `c` between tokens.
pub fn is_blank(c: char) -> bool {
    !c.is_ascii_graphic() && Kind::lexer(c.encode_utf8(&mut [0; 4])).next().is_none()
}

/// Skips a comment, which may hold others. One that is never closed stays as a token.
fn block_comment(lexer: &mut logos::Lexer<Kind>) -> FilterResult<(), ()> {
    // Each search for a missing end reads the rest of the file, so only a few are made.
    const MOST_SEARCHES: u32 = 16;
    if lexer.extras < MOST_SEARCHES
        && let Some(length) = block_comment_length(lexer.remainder())
    {
        lexer.bump(length);
        return FilterResult::Skip;
    }
    lexer.extras += 1;
    FilterResult::Emit(())
}

/// How much of `rest`, which follows a `/-`, belongs to that comment, if it is ever closed.
pub fn block_comment_length(rest: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2)? {
            b"/-" => (depth, at) = (depth + 1, at + 2),
            b"-/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Counted from 1.
    pub column: u32,
    pub starts_line: bool,
}

/// A tab is one level of two columns, unless other lines are indented by spaces: then it must be
/// wider than any of those.
fn tab_width(text: &str) -> u32 {
    let spaces = |line: &str| line.bytes().take_while(|b| *b == b' ').count() as u32;
    match text.contains('\t').then(|| text.lines().map(spaces).max()).flatten() {
        None | Some(0) => 2,
        Some(1..=3) => 4,
        Some(_) => 8,
    }
}

pub fn tokenize(text: &str) -> Vec<Token> {
    let (mut tokens, mut read, mut column, tab) = (Vec::<Token>::new(), 0, 0, tab_width(text));
    for (kind, range) in Kind::lexer(text).spanned() {
        let mut starts_line = tokens.is_empty();
        for c in text[read..range.start].chars() {
            match c {
                _ if LINE_ENDS.contains(&c) => (column, starts_line) = (0, true),
                '\t' => column = (column / tab + 1) * tab,
                '\u{FEFF}' | '\u{200B}'..='\u{200F}' => {}
                _ => column += 1,
            }
        }
        read = range.start;
        let span = Span::of(range);
        tokens.push(Token {
            kind: kind.unwrap_or(Kind::Unknown),
            span,
            column: column + 1,
            starts_line,
        });
        if kind == Ok(Kind::MapsTo) {
            mark_case(text, &mut tokens);
        }
    }
    tokens
}

/// Marks the bar before the `=>` that ends `tokens`, if there is only a pattern between them.
fn mark_case(text: &str, tokens: &mut [Token]) {
    use Kind::*;
    // In `fun (a | b) => …`, the bar is inside a parenthesis that closes before the arrow.
    let mut closed = 0;
    for token in tokens.iter_mut().rev().skip(1) {
        closed += i32::from(token.kind == Close) - i32::from(token.kind == Open);
        let is_in_pattern = matches!(
            token.kind,
            Name | Number | Field | Plus | Minus | Star | Open | Close | Comma
        );
        if token.kind == Bar && closed == 0 {
            token.kind = Case;
        }
        if !is_in_pattern || token.starts_line || &text[token.span.range()] == "fun" {
            return;
        }
    }
}
