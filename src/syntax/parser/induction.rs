//! The tactic `induction`, and the layout of its cases.

use super::{Mode, Parsed, Parser};
use crate::syntax::ast::{Ident, Induction, InductionCase};
use crate::syntax::lexer::Kind;

impl Parser<'_> {
    /// All that follows the word `induction`.
    pub(super) fn induction(&mut self) -> Parsed<Induction> {
        if !self.continues() {
            return Err(self.expected("the variable of the induction, on its line"));
        }
        let head = Mode { in_induction: true, proof: false, ..self.mode };
        let subject = self.nested(head, Self::sum)?;
        let bound = if self.eat(Kind::Comma) { Some(self.ident("a hypothesis")?) } else { None };
        let start =
            if self.eat_clause("from") { Some(self.nested(head, Self::sum)?) } else { None };
        let principle = match self.eat_clause("using") {
            true => Some(self.dotted("a principle, such as `strong`", |_| true)?),
            false => None,
        };
        let generalizing =
            if self.eat_clause("generalizing") { self.names_on_line()? } else { Vec::new() };
        let (cases, names) = match self.eat_clause("with") {
            true if self.is(Kind::Case) => (self.induction_cases()?, Vec::new()),
            true if self.peek().starts_line || !self.is(Kind::Name) => {
                return Err(self.expected("a case, such as `| zero => …` or `| succ n ih => …`"));
            }
            true => (Vec::new(), self.names_on_line()?),
            false => Default::default(),
        };
        Ok(Induction { subject, bound, start, principle, generalizing, cases, names })
    }

    fn eat_clause(&mut self, word: &str) -> bool {
        self.continues() && self.eat_word(word)
    }

    /// One name or more, up to the end of the line or the word `with`.
    fn names_on_line(&mut self) -> Parsed<Vec<Ident>> {
        let mut names = vec![self.ident("a name")?];
        while self.is(Kind::Name) && !self.peek().starts_line && !self.is_word("with") {
            names.push(self.ident("a name")?);
        }
        Ok(names)
    }

    /// The cases, up to one that starts further left than they do: that is of an outer induction.
    fn induction_cases(&mut self) -> Parsed<Vec<InductionCase>> {
        let first = self.peek();
        let margin = if first.starts_line { first.column } else { self.mode.tactic_column };
        let mut cases = Vec::new();
        while self.is(Kind::Case) && (!self.peek().starts_line || self.peek().column >= margin) {
            self.take();
            if !self.is(Kind::Name) {
                return Err(self.expected("the label of a case, such as `zero` or `succ`"));
            }
            let mut names = self.names()?;
            let label = names.remove(0);
            self.expect(Kind::MapsTo, "a name or `=>`")?;
            let tactics = self.nested(Mode { tactic_column: margin, ..self.mode }, Self::block)?;
            cases.push(InductionCase { label, names, tactics });
        }
        Ok(cases)
    }
}
