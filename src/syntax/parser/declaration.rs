//! Declarations and their binders.

use super::{Mode, Parsed, Parser};
use crate::syntax::ast::{Binder, Body, Declaration, Expr, Ident, Keyword};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::{SyntaxError, SyntaxErrorKind, comments};

/// The declaration that `tokens` start, if they start one.
pub fn keyword(text: &str, tokens: &[Token]) -> Option<Keyword> {
    let kind = |at: usize| tokens.get(at).map(|token| token.kind);
    Some(match &text[tokens.first().filter(|first| first.starts_line)?.span.range()] {
        "theorem" => Keyword::Theorem,
        "lemma" => Keyword::Lemma,
        "example" => Keyword::Example,
        "axiom" => Keyword::Axiom,
        "def" => Keyword::Def,
        "variable" => Keyword::Variable,
        "import" => Keyword::Import,
        "#eval" => Keyword::Eval,
        "ring"
            if (kind(1), kind(2)) == (Some(Kind::Name), Some(Kind::Assign))
                && !tokens[1].starts_line =>
        {
            Keyword::Ring
        }
        _ => return None,
    })
}

impl Parser<'_> {
    /// `end` is where the next declaration starts.
    pub(super) fn declaration(&mut self, end: usize) -> Declaration {
        let keyword = keyword(self.text, self.tokens).unwrap_or(Keyword::Missing);
        let span = self.peek().span.to(self.ahead(self.tokens.len()).span);
        let mut name = None;
        let body = self.body(keyword, &mut name);
        let mut warnings = comments::doubts(self.text, self.tokens, end);
        if let Ok(Body::Claim { proof: Some(proof), .. }) = &body {
            warnings.retain(|warning| warning.span.start < proof.span.start);
        }
        Declaration { keyword, name, span, body, warnings }
    }

    fn body(&mut self, keyword: Keyword, name: &mut Option<Ident>) -> Parsed<Body> {
        use Keyword::*;
        if keyword == Missing {
            return Err(self.expected("a declaration, such as `theorem`, `def` or `ring NAME :=`"));
        }
        self.take();
        *name = match keyword {
            Theorem | Lemma | Axiom => Some(self.dotted("a name", |_| true)?),
            Ring | Def => Some(self.ident("a name")?),
            _ => None,
        };
        let body = match keyword {
            Ring => {
                self.take();
                Body::Ring(self.expression()?)
            }
            Def => {
                let binders = self.binders()?;
                let sort = if self.eat(Kind::Colon) { Some(self.expression()?) } else { None };
                match sort {
                    Some(sort) if self.is(Kind::Case) => {
                        Body::Recursion { binders, sort, cases: self.recursion_cases()? }
                    }
                    None if self.is(Kind::Case) => {
                        return Err(self.expected("the type, as in `: ℕ → ℤ`"));
                    }
                    _ => {
                        self.expect(Kind::Assign, "`:=`")?;
                        Body::Def { binders, sort, value: self.expression()? }
                    }
                }
            }
            Variable => match self.binders()? {
                binders if binders.is_empty() => {
                    return Err(self.expected("a binder such as `(d : ℤ)`"));
                }
                binders => Body::Variables(binders),
            },
            Import => Body::Import(
                self.quoted("a file name in quotes (the built-in library needs no import)")?,
            ),
            Eval => Body::Eval(self.expression()?),
            _ => {
                let binders = self.binders()?;
                self.expect(Kind::Colon, "a binder such as `(x : ℤ)`, or `:` and the statement")?;
                let statement = self.expression()?;
                let has_proof = keyword != Axiom && self.eat(Kind::Assign);
                Body::Claim {
                    binders,
                    statement,
                    proof: if has_proof { Some(self.proof()?) } else { None },
                }
            }
        };
        self.expect(Kind::End, "an operator or the next declaration").map(|_| body)
    }

    /// The lines `| PATTERN => VALUE` of a definition by recursion.
    fn recursion_cases(&mut self) -> Parsed<Vec<(Expr, Expr)>> {
        let mut cases = Vec::new();
        while self.eat(Kind::Case) {
            let pattern = self.expression()?;
            self.expect(Kind::MapsTo, "`=>` after one pattern, such as `0` or `n + 1`")?;
            cases.push((pattern, self.expression()?));
        }
        Ok(cases)
    }

    pub(super) fn binders(&mut self) -> Parsed<Vec<Binder>> {
        let mut binders = Vec::new();
        loop {
            let (close, what) = match self.peek().kind {
                Kind::Open => (Kind::Close, "`)`"),
                Kind::OpenBrace => (Kind::CloseBrace, "`}`"),
                Kind::OpenBracket => {
                    return Err(SyntaxError {
                        span: self.peek().span,
                        kind: SyntaxErrorKind::Instance,
                    });
                }
                _ => return Ok(binders),
            };
            self.take();
            let mode = Mode { proof: false, in_abs: false, bracketed: true, ..self.mode };
            binders.push(self.nested(mode, |parser| {
                let names = parser.names()?;
                parser.expect(Kind::Colon, "a name or `:`")?;
                Ok(Binder { names, of: parser.expression()? })
            })?);
            self.expect(close, what)?;
        }
    }

    pub(super) fn names(&mut self) -> Parsed<Vec<Ident>> {
        let mut names = vec![self.ident("a name")?];
        while self.is(Kind::Name) {
            names.push(self.ident("a name")?);
        }
        Ok(names)
    }
}
