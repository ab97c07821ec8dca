//! Proofs: tactics, their layout, and patterns.

use super::{Mode, Parsed, Parser};
use crate::syntax::ast::{Call, Expr, ExprKind, Ident, Pattern, Quantifier, Tactic, TacticKind};
use crate::syntax::lexer::Kind;

impl Parser<'_> {
    /// `by …`, `calc …`, or a proof term.
    pub(super) fn proof(&mut self) -> Parsed<Expr> {
        let first = self.peek().span;
        if self.eat(Kind::By) || self.is_word("calc") {
            let block = self.block()?;
            return Ok(self.node(first, ExprKind::By(block)));
        }
        self.nested(Mode { proof: true, ..self.mode }, Self::expression)
    }

    pub(super) fn function(&mut self) -> Parsed<ExprKind> {
        self.take();
        let patterns = self.patterns()?;
        self.expect(Kind::MapsTo, "`=>`")?;
        Ok(ExprKind::Fun(patterns, self.deeper(Self::proof)?))
    }

    /// Tactics up to the first line that is indented no further than the tactic around them.
    pub(super) fn block(&mut self) -> Parsed<Vec<Tactic>> {
        let outer = self.mode.tactic_column;
        let mut tactics = Vec::new();
        loop {
            let next = self.peek();
            let starts_tactic = matches!(
                next.kind,
                Kind::Name | Kind::Exists | Kind::CenterDot | Kind::Dot | Kind::Open
            );
            if !starts_tactic || self.is_word("_") || (next.starts_line && next.column <= outer) {
                return if tactics.is_empty() {
                    Err(self.expected("an indented tactic"))
                } else {
                    Ok(tactics)
                };
            }
            let mode = Mode { proof: true, tactic_column: next.column, ..Mode::default() };
            tactics.push(self.nested(mode, Self::sequence)?);
            if !self.eat(Kind::Semicolon) && !self.peek().starts_line {
                return Ok(tactics);
            }
        }
    }

    fn sequence(&mut self) -> Parsed<Tactic> {
        let mut tactics = vec![self.tactic()?];
        while self.eat(Kind::Then) {
            tactics.push(self.tactic()?);
        }
        let span = self.since(tactics[0].span);
        Ok(if tactics.len() == 1 {
            tactics.remove(0)
        } else {
            Tactic { kind: TacticKind::Then(tactics), span }
        })
    }

    fn tactic(&mut self) -> Parsed<Tactic> {
        let first = self.peek();
        let name = Ident { text: self.source(first.span).into(), span: first.span };
        if !matches!(
            first.kind,
            Kind::Name | Kind::Exists | Kind::CenterDot | Kind::Dot | Kind::Open
        ) {
            return Err(self.expected("a tactic"));
        }
        self.take();
        let kind = match name.text.as_str() {
            "·" | "•" | "." => TacticKind::Bullet(self.block()?),
            "(" => {
                let block = self.nested(Mode { tactic_column: 0, ..self.mode }, Self::block)?;
                self.expect(Kind::Close, "`;` or `)`")?;
                TacticKind::Group(block)
            }
            "all_goals" => TacticKind::AllGoals(self.block()?),
            "try" => TacticKind::Try(self.block()?),
            "intro" | "intros" | "rintro" => TacticKind::Intro(self.patterns()?),
            "have" | "obtain" => self.have(&name)?,
            "rcases" => {
                let proof = Some(self.expression()?);
                if !self.eat_word("with") {
                    return Err(self.expected("`with` and a pattern, such as `⟨k, hk⟩` or `h | h`"));
                }
                TacticKind::Have { pattern: self.alternatives()?, claim: None, proof }
            }
            "suffices" => {
                let pattern =
                    Pattern::Name(self.label()?.unwrap_or(Ident { text: "this".into(), ..name }));
                let claim = self.statement()?;
                if !self.is(Kind::By) && !self.eat_word("from") {
                    return Err(self.expected("`by` or `from`"));
                }
                TacticKind::Suffices { pattern, claim, proof: self.proof()? }
            }
            "by_cases" => TacticKind::ByCases { name: self.label()?, claim: self.statement()? },
            "calc" => self.calc()?,
            "cases" if self.ahead(2).kind == Kind::Case => {
                TacticKind::Induction(self.induction()?.into())
            }
            "induction" | "induction'" => TacticKind::Induction(self.induction()?.into()),
            _ => TacticKind::Call(self.call(name)?),
        };
        Ok(Tactic { kind, span: self.since(first.span) })
    }

    /// An optional `NAME :`.
    fn label(&mut self) -> Parsed<Option<Ident>> {
        if self.ahead(1).kind != Kind::Colon {
            return Ok(None);
        }
        let name = self.ident("a name")?;
        self.take();
        Ok(Some(name))
    }

    fn have(&mut self, keyword: &Ident) -> Parsed<TacticKind> {
        let pattern = match self.peek().kind {
            Kind::Colon | Kind::Assign => {
                Pattern::Name(Ident { text: "this".into(), span: keyword.span })
            }
            _ => self.alternatives()?,
        };
        let (first, binders) = (self.peek().span, self.binders()?);
        let mut claim = if self.eat(Kind::Colon) { Some(self.statement()?) } else { None };
        let mut proof = if self.eat(Kind::Assign) { Some(self.proof()?) } else { None };
        if claim.is_none() && (proof.is_none() || !binders.is_empty()) {
            return Err(self.expected("`:` and a statement, or `:=` and a proof"));
        }
        if !binders.is_empty() {
            // `have h (x : T) : P := p` is `have h : ∀ (x : T), P := fun x => p`.
            let names = binders
                .iter()
                .flat_map(|binder| &binder.names)
                .cloned()
                .map(Pattern::Name)
                .collect();
            proof = proof
                .map(|proof| Expr { span: proof.span, kind: ExprKind::Fun(names, proof.into()) });
            let forall = Quantifier::Forall;
            claim = claim.map(|body| Expr {
                span: first.to(body.span),
                kind: ExprKind::Quantified(forall, binders, body.into()),
            });
        }
        Ok(TacticKind::Have { pattern, claim, proof })
    }

    fn calc(&mut self) -> Parsed<TacticKind> {
        let (mut steps, mut margin) = (Vec::new(), None);
        while steps.is_empty()
            || (self.is_word("_")
                && self.peek().column >= *margin.get_or_insert(self.peek().column))
        {
            let next = self.peek();
            let tactic_column =
                if next.starts_line { next.column } else { self.mode.tactic_column };
            steps.push(self.nested(Mode { tactic_column, ..self.mode }, |parser| {
                let relation = parser.statement()?;
                parser.expect(Kind::Assign, "`:=` and the proof of this step")?;
                Ok((relation, parser.proof()?))
            })?);
        }
        Ok(TacticKind::Calc(steps))
    }

    /// Whether the next token is on the tactic's line, or indented under it.
    pub(super) fn continues(&self) -> bool {
        !self.peek().starts_line || self.peek().column > self.mode.tactic_column
    }

    fn call(&mut self, name: Ident) -> Parsed<Call> {
        use Kind::*;
        let asks = self.touches() && self.eat(Question);
        let mut call = Call {
            name,
            asks,
            arguments: Vec::new(),
            only: false,
            list: Vec::new(),
            with: None,
            at: Vec::new(),
        };
        let is_witness = matches!(call.name.text.as_str(), "use" | "exists");
        let prefixed = matches!(self.peek().kind, Minus | Plus | Not | Forall | Exists | Bar | By);
        if self.operand_follows()
            || (self.continues() && (prefixed || (is_witness && self.is(OpenBracket))))
        {
            call.arguments.push(self.proof()?);
            // Elsewhere a comma ends the tactic, as in `⟨by exact h, k⟩`.
            while is_witness && self.eat(Comma) {
                call.arguments.push(self.proof()?);
            }
        }
        call.only = self.continues() && self.eat_word("only");
        if self.continues() && self.is(OpenBracket) {
            call.list = self.bracketed(|parser| {
                let reversed = parser.eat(Back) || (parser.eat(Less) && parser.eat(Minus));
                Ok((reversed, parser.expression()?))
            })?;
        }
        if self.continues() && self.eat_word("with") {
            call.with = Some(self.quoted("a text in quotes")?);
        }
        if self.continues() && self.eat_word("at") {
            while call.at.is_empty()
                || (!self.peek().starts_line && matches!(self.peek().kind, Name | Turnstile | Bar))
            {
                let span = self.peek().span;
                call.at.push(if self.eat(Turnstile) || (self.eat(Bar) && self.eat(Minus)) {
                    Ident { text: "⊢".into(), span }
                } else if self.eat(Star) {
                    Ident { text: "*".into(), span }
                } else {
                    self.ident("a hypothesis")?
                });
            }
        }
        Ok(call)
    }

    fn patterns(&mut self) -> Parsed<Vec<Pattern>> {
        let mut patterns = Vec::new();
        while matches!(self.peek().kind, Kind::Name | Kind::Open | Kind::OpenAngle | Kind::Minus)
            && !self.peek().starts_line
        {
            patterns.push(self.pattern()?);
        }
        Ok(patterns)
    }

    fn alternatives(&mut self) -> Parsed<Pattern> {
        let mut all = vec![self.pattern()?];
        while self.eat(Kind::Bar) {
            all.push(self.pattern()?);
        }
        let span = self.since(all[0].span());
        Ok(if all.len() == 1 { all.remove(0) } else { Pattern::Alternatives(all, span) })
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let first = self.peek().span;
        if self.is(Kind::OpenAngle) {
            return Ok(Pattern::Parts(self.bracketed(Self::alternatives)?, self.since(first)));
        }
        if self.eat(Kind::Open) {
            let inner = self.nested(self.mode, Self::alternatives)?;
            // The goal already gives the type in `intro (x : ℤ)`.
            if self.eat(Kind::Colon) {
                self.statement()?;
            }
            return self.expect(Kind::Close, "`)`").map(|_| inner);
        }
        if self.eat(Kind::Minus) {
            return Ok(Pattern::Name(Ident { text: "_".into(), span: first }));
        }
        self.ident("a name or a pattern").map(Pattern::Name)
    }
}
