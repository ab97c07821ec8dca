//! A recursive-descent parser. The file is cut into declarations first, so that a mistake in one
//! cannot reach the next.

mod declaration;
mod expression;
mod hints;
mod induction;
mod operand;
mod tactic;

use super::ast::{Declaration, Expr, Ident};
use super::lexer::{Kind, Token, tokenize};
use super::{Span, SyntaxError, SyntaxErrorKind, shortened};
use crate::kernel::{Limit, Limits};

type Parsed<T> = Result<T, SyntaxError>;

/// How far past a name the parser looks for a longer, dotted one.
const MOST_DOTS: usize = 32;

/// The declarations of a file, parsed one at a time.
pub struct Declarations<'a> {
    text: &'a str,
    limits: Limits,
    tokens: Vec<Token>,
    /// The first token of the next declaration.
    next: usize,
}

impl<'a> Declarations<'a> {
    pub fn of(text: &'a str, limits: &Limits) -> Declarations<'a> {
        Declarations { text, limits: *limits, tokens: tokenize(text), next: 0 }
    }

    /// In a proof, `a.b` is one name if `is_theorem` knows it, and otherwise the part `b` of `a`.
    pub fn parse_next(&mut self, is_theorem: &dyn Fn(&str) -> bool) -> Option<Declaration> {
        let rest = self.tokens.get(self.next..).filter(|rest| !rest.is_empty())?;
        let starts_one = |at: &usize| declaration::keyword(self.text, &rest[*at..]).is_some();
        let (own, later) = rest.split_at((1..rest.len()).find(starts_one).unwrap_or(rest.len()));
        let end = later.first().map_or(self.text.len(), |next| next.span.start as usize);
        self.next += own.len();
        Some(Parser { is_theorem, ..Parser::new(self.text, own, &self.limits) }.declaration(end))
    }
}

/// All the declarations, for a reader that does not follow the names of theorems.
pub fn parse_file(text: &str, limits: &Limits) -> Vec<Declaration> {
    let mut declarations = Declarations::of(text, limits);
    std::iter::from_fn(|| declarations.parse_next(&|_| false)).collect()
}

/// A term, a proposition or a ring on its own, as on the command line.
pub fn parse_expression(text: &str, limits: &Limits) -> Parsed<Expr> {
    let tokens = tokenize(text);
    let mut parser = Parser::new(text, &tokens, limits);
    let expression = parser.expression()?;
    parser.expect(Kind::End, "an operator").map(|_| expression)
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    at: usize,
    limits: &'a Limits,
    depth: u64,
    mode: Mode,
    is_theorem: &'a dyn Fn(&str) -> bool,
}

#[derive(Clone, Copy, Default)]
struct Mode {
    /// In a proof, `f a b` is a call.
    proof: bool,
    /// Between the bars of `|x|`, a bar does not mean "divides".
    in_abs: bool,
    /// Inside brackets, the end of a line means nothing.
    bracketed: bool,
    /// After `induction`, the words `using` and `generalizing` end a term.
    in_induction: bool,
    /// The column at which the current tactic starts, or 0.
    tactic_column: u32,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, tokens: &'a [Token], limits: &'a Limits) -> Parser<'a> {
        Parser {
            text,
            tokens,
            at: 0,
            limits,
            depth: 0,
            mode: Mode::default(),
            is_theorem: &|_| false,
        }
    }

    fn ahead(&self, count: usize) -> Token {
        self.tokens.get(self.at + count).copied().unwrap_or_else(|| {
            let end = self.tokens.last().map_or(0, |last| last.span.end);
            Token { kind: Kind::End, span: Span { start: end, end }, column: 0, starts_line: true }
        })
    }

    fn peek(&self) -> Token {
        self.ahead(0)
    }

    fn is(&self, kind: Kind) -> bool {
        self.peek().kind == kind
    }

    fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn is_word(&self, word: &str) -> bool {
        self.is(Kind::Name) && self.source(self.peek().span) == word
    }

    /// The span from `first` to the last token taken.
    fn since(&self, first: Span) -> Span {
        self.tokens[..self.at].last().map_or(first, |last| first.to(last.span))
    }

    /// Whether the next token follows the last with no space between.
    fn touches(&self) -> bool {
        self.since(Span::default()).end == self.peek().span.start
    }

    fn take(&mut self) -> Token {
        let token = self.peek();
        self.at = self.tokens.len().min(self.at + 1);
        token
    }

    fn eat(&mut self, kind: Kind) -> bool {
        self.is(kind) && self.take().kind == kind
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.is_word(word) && self.eat(Kind::Name)
    }

    fn expect(&mut self, kind: Kind, what: &'static str) -> Parsed<Token> {
        if self.is(kind) { Ok(self.take()) } else { Err(self.expected(what)) }
    }

    fn ident(&mut self, what: &'static str) -> Parsed<Ident> {
        let span = self.expect(Kind::Name, what)?.span;
        Ok(Ident { text: self.source(span).into(), span })
    }

    /// A name with the dotted parts that touch it, as far as the whole passes `test`.
    fn dotted(&mut self, what: &'static str, test: impl Fn(&str) -> bool) -> Parsed<Ident> {
        let first = self.expect(Kind::Name, what)?.span;
        let (mut name, mut after_name) = (first, self.at);
        while self.is(Kind::Field) && self.touches() && self.at - after_name < MOST_DOTS {
            let longer = first.to(self.take().span);
            if test(self.source(longer)) {
                (name, after_name) = (longer, self.at);
            }
        }
        self.at = after_name;
        Ok(Ident { text: self.source(name).into(), span: name })
    }

    /// A quoted text, without its quotes.
    fn quoted(&mut self, what: &'static str) -> Parsed<Ident> {
        let span = self.expect(Kind::Text, what)?.span;
        Ok(Ident { text: self.source(span).trim_matches(['"', '“', '”']).into(), span })
    }

    fn expected(&self, expected: &'static str) -> SyntaxError {
        let Token { kind, span, .. } = self.peek();
        let found = self.source(span);
        let before = self.text[..span.start as usize].chars().next_back();
        let kind = match (kind, found.chars().next()) {
            (Kind::End, _) => SyntaxErrorKind::EndsEarly(expected),
            (Kind::OpenComment, _) => SyntaxErrorKind::OpenComment,
            (_, Some(char::REPLACEMENT_CHARACTER)) => SyntaxErrorKind::NotUnicode,
            (_, Some('⁻')) => SyntaxErrorKind::Inverse,
            (Kind::Unknown, Some(c)) => match before {
                Some(lead @ ('â' | 'Â' | 'Ã' | 'Î' | 'Ï')) => {
                    SyntaxErrorKind::Mojibake(format!("{lead}{c}"))
                }
                _ => SyntaxErrorKind::Character(c),
            },
            _ => SyntaxErrorKind::Expected { expected, found: shortened(found) },
        };
        SyntaxError { span, kind }
    }

    /// Counts one more level of the tree, which [`Parser::nested`] gives back.
    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        let too_deep =
            |limit| SyntaxError { span: self.peek().span, kind: SyntaxErrorKind::Limit(limit) };
        self.limits.check(Limit::Nesting, self.depth).map_err(too_deep)
    }

    /// Parses one level down in `mode`, and then returns to the present level and mode.
    fn nested<T>(&mut self, mode: Mode, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = (self.depth, std::mem::replace(&mut self.mode, mode));
        let result = self.deepen().and_then(|()| parse(self));
        (self.depth, self.mode) = outer;
        result
    }

    /// Takes an opening bracket, items separated by commas, and the closing bracket.
    fn bracketed<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let (close, what) = match self.take().kind {
            Kind::OpenBracket => (Kind::CloseBracket, "`,` or `]`"),
            Kind::OpenBrace => (Kind::CloseBrace, "`,` or `}`"),
            Kind::OpenAngle => (Kind::CloseAngle, "`,` or `⟩`"),
            _ => (Kind::Close, "`,` or `)`"),
        };
        self.nested(Mode { in_abs: false, bracketed: true, ..self.mode }, |parser| {
            let mut items = Vec::new();
            while !parser.is(close) {
                items.push(item(parser)?);
                if !parser.eat(Kind::Comma) {
                    break;
                }
            }
            parser.expect(close, what).map(|_| items)
        })
    }

    /// Like [`Parser::bracketed`], where the bracket has not been seen yet.
    fn opened_by<T>(
        &mut self,
        open: Kind,
        what: &'static str,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if self.is(open) { self.bracketed(item) } else { Err(self.expected(what)) }
    }
}
