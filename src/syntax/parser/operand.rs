//! Operands: literals, brackets, calls and ring expressions.

use super::{Mode, Parsed, Parser, shortened};
use crate::kernel::{Int, Limit};
use crate::syntax::ast::{Expr, ExprKind, Ident, RingSyntax};
use crate::syntax::lexer::Kind;
use crate::syntax::{Span, SyntaxError, SyntaxErrorKind};

impl Parser<'_> {
    /// Whether the next token starts an operand that belongs to the expression before it.
    pub(super) fn operand_follows(&self) -> bool {
        use Kind::*;
        let next = self.peek();
        let word = self.source(next.span);
        let in_tactic = self.mode.tactic_column > 0;
        let continues = next.column > self.mode.tactic_column && next.kind != Name;
        let indented_name = in_tactic && next.column > self.mode.tactic_column && word != "_";
        matches!(next.kind, Name | Number | Sqrt | Open | OpenAngle | Hole)
            && !(in_tactic && matches!(word, "at" | "with" | "only" | "from"))
            && !(self.mode.in_induction && matches!(word, "using" | "generalizing"))
            && (!self.at_line_break() || continues || (self.mode.proof && indented_name))
    }

    pub(super) fn application(&mut self) -> Parsed<Expr> {
        let head = self.postfix()?;
        if !self.operand_follows() {
            return self.dotted_function(&head).map_or(Ok(head), Err);
        }
        let is_function =
            matches!(head.kind, ExprKind::Name(_) | ExprKind::Field(..) | ExprKind::Call(..));
        if !self.mode.proof || !is_function {
            return Err(self.missing_operator(&head));
        }
        let mut arguments = Vec::new();
        while self.operand_follows() {
            let argument = self.postfix()?;
            if self.touches() && self.operand_follows() {
                return Err(self.missing_operator(&argument));
            }
            arguments.push(argument);
        }
        Ok(self.node(head.span, ExprKind::Call(head.into(), arguments)))
    }

    pub(super) fn postfix(&mut self) -> Parsed<Expr> {
        let (outer, start) = (self.depth, self.peek().span);
        let mut operand = self.atom()?;
        loop {
            let next = self.peek();
            let callable = matches!(operand.kind, ExprKind::Name(_) | ExprKind::Field(..));
            let attached = self.touches() || !(self.mode.proof || self.at_line_break());
            if matches!(next.kind, Kind::Open | Kind::OpenBracket)
                && let Some(error) = self.modulus_in_words()
            {
                return Err(error);
            }
            let kind = match next.kind {
                Kind::Open if callable && attached => {
                    ExprKind::Call(operand.into(), self.bracketed(Self::ascribed)?)
                }
                Kind::Superscript => {
                    let exponent = self.number()?;
                    ExprKind::Power(operand.into(), exponent.into())
                }
                Kind::Field if self.touches() => {
                    let text = self.source(next.span)[1..].to_owned();
                    self.take();
                    if let ExprKind::Number(whole) = &operand.kind
                        && text.starts_with(|c: char| c.is_ascii_digit())
                    {
                        let (digits, scale) =
                            (format!("{whole}{text}"), format!("1{}", "0".repeat(text.len())));
                        let (leading, last) = digits.split_at(digits.len() - 1);
                        let digits = format!("{}{last}", leading.trim_start_matches('0'));
                        let kind = SyntaxErrorKind::Decimal(shortened(&digits), shortened(&scale));
                        return Err(SyntaxError { span: self.since(start), kind });
                    }
                    ExprKind::Field(operand.into(), Ident { text, span: next.span }.into())
                }
                Kind::OpenBracket if self.extension_follows() => {
                    ExprKind::Ring(self.extension(operand)?.into())
                }
                Kind::OpenBracket
                    if self.touches()
                        && matches!(operand.as_name(), Some("ℤ" | "ℚ" | "Z" | "Q"))
                        && self.mode.tactic_column == 0
                        && !self.in_table_head() =>
                {
                    return Err(SyntaxError {
                        span: start.to(next.span),
                        kind: SyntaxErrorKind::BareExtension,
                    });
                }
                _ => break,
            };
            self.deepen()?;
            operand = self.node(start, kind);
        }
        self.depth = outer;
        Ok(operand)
    }

    /// Whether the name just taken is the base in `table B […]`.
    fn in_table_head(&self) -> bool {
        self.at >= 2 && self.source(self.tokens[self.at - 2].span) == "table"
    }

    /// Brackets extend a ring only when they start with a square root or are followed by `/`.
    fn extension_follows(&self) -> bool {
        let inside =
            (1..).take_while(|at| matches!(self.ahead(*at).kind, Kind::Name | Kind::Comma)).count();
        let after = (self.ahead(inside + 1).kind, self.ahead(inside + 2).kind);
        self.ahead(1).kind == Kind::Sqrt || after == (Kind::CloseBracket, Kind::Slash)
    }

    fn extension(&mut self, base: Expr) -> Parsed<RingSyntax> {
        if self.ahead(1).kind == Kind::Sqrt {
            return Ok(RingSyntax::Roots { base, roots: self.bracketed(Self::statement)? });
        }
        let generators = self.bracketed(|parser| parser.ident("the name of a generator"))?;
        self.take();
        let polynomials =
            self.opened_by(Kind::Open, "the polynomials, in parentheses", Self::statement)?;
        Ok(RingSyntax::Quotient { base, generators, polynomials })
    }

    fn number(&mut self) -> Parsed<Expr> {
        let span = self.take().span;
        let digit = |c: char| {
            "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..).find(|pair| pair.0 == c).map_or(c, |pair| pair.1)
        };
        let text = self.source(span);
        let too_large = |limit| SyntaxError { span, kind: SyntaxErrorKind::Limit(limit) };
        self.limits.check(Limit::Numeral, text.len() as u64 * 10 / 3).map_err(too_large)?;
        let value = match text.parse::<i64>() {
            Ok(small) => small.into(),
            Err(_) => text.chars().map(digit).collect::<String>().parse().unwrap_or(Int::ZERO),
        };
        Ok(Expr { kind: ExprKind::Number(value), span })
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let first = self.peek();
        let name_follows = self.ahead(1).kind == Kind::Name && !self.ahead(1).starts_line;
        let kind = match first.kind {
            Kind::Number => return self.number(),
            Kind::Name if name_follows && (self.is_word("table") || self.is_word("order")) => {
                ExprKind::Ring(
                    self.nested(Mode { proof: false, ..self.mode }, Self::ring_with_basis)?.into(),
                )
            }
            Kind::Name if self.mode.proof && self.is_word("fun") => self.function()?,
            Kind::Name if self.mode.proof => {
                ExprKind::Name(self.dotted("a name", self.is_theorem)?.text)
            }
            Kind::Name => ExprKind::Name(self.ident("a name")?.text),
            Kind::By if self.mode.proof => return self.proof(),
            Kind::Hole if self.mode.proof => {
                self.take();
                ExprKind::Hole
            }
            Kind::Sqrt => {
                self.take();
                ExprKind::Sqrt(self.deeper(Self::radicand)?)
            }
            Kind::Bar => {
                self.take();
                let inside = self.nested(Mode { in_abs: true, ..self.mode }, Self::sum)?;
                self.expect(Kind::Bar, "`|`")?;
                ExprKind::Abs(inside.into())
            }
            Kind::Open => return self.parenthesis(first.span),
            Kind::OpenAngle => ExprKind::Angle(self.bracketed(Self::expression)?),
            Kind::OpenBracket => ExprKind::List(self.bracketed(Self::expression)?),
            Kind::OpenBrace => ExprKind::Set(self.bracketed(Self::expression)?),
            _ => return Err(self.expected("a term")),
        };
        Ok(self.node(first.span, kind))
    }

    fn radicand(&mut self) -> Parsed<Expr> {
        let first = self.peek().span;
        let negative = self.eat(Kind::Minus);
        if !matches!(self.peek().kind, Kind::Number | Kind::Name | Kind::Open) {
            return Err(self.expected("a numeral, a name or a parenthesis after `√`"));
        }
        let operand = self.atom()?;
        Ok(if negative { self.node(first, ExprKind::Negate(operand.into())) } else { operand })
    }

    fn parenthesis(&mut self, first: Span) -> Parsed<Expr> {
        if self.ahead(1).kind == Kind::Close {
            self.take();
            return Err(self.expected("a term"));
        }
        let mut items = self.bracketed(|parser| {
            if parser.mode.proof && parser.ahead(1).kind == Kind::Assign {
                let name = parser.ident("the name of a variable")?;
                parser.take();
                let value = parser.expression()?;
                return Ok(parser.node(name.span, ExprKind::Named(name.into(), value.into())));
            }
            parser.ascribed()
        })?;
        let kind = if items.len() == 1 { items.remove(0).kind } else { ExprKind::Tuple(items) };
        Ok(self.node(first, kind))
    }

    /// An expression between parentheses, perhaps with its type: `3 : ℤ`.
    fn ascribed(&mut self) -> Parsed<Expr> {
        let term = self.expression()?;
        if !self.eat(Kind::Colon) {
            return Ok(term);
        }
        let sort = self.statement()?;
        Ok(self.node(term.span, ExprKind::Ascription(term.into(), sort.into())))
    }

    fn ring_with_basis(&mut self) -> Parsed<RingSyntax> {
        const BASIS: &str = "the basis, in brackets";
        if self.eat_word("table") {
            let (base, basis) =
                (self.postfix()?, self.opened_by(Kind::OpenBracket, BASIS, Self::atom)?);
            let products =
                self.opened_by(Kind::OpenBrace, "the products, in braces", Self::expression)?;
            return Ok(RingSyntax::Table { base, basis, products });
        }
        self.take();
        let field = self.postfix()?;
        let basis = self.opened_by(Kind::OpenBracket, BASIS, |parser| {
            let name = if parser.ahead(1).kind == Kind::Assign {
                Some(parser.ident("a name")?)
            } else {
                None
            };
            parser.eat(Kind::Assign);
            Ok((name, parser.expression()?))
        })?;
        Ok(RingSyntax::Order { field, basis })
    }
}
