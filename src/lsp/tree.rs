//! Looking through the syntax of one declaration. Offsets count from its start.

use super::places::touches;
use crate::syntax::ast::{
    Binder, Body, Declaration, Expr, ExprKind, Ident, InductionCase, Pattern, RingSyntax, Tactic,
    TacticKind,
};
use crate::syntax::names::OVER_RANGES;
use crate::syntax::parse_file;
use crate::workspace::{Item, Workspace};

pub fn parse(workspace: &Workspace, item: &Item) -> Option<Declaration> {
    let text = &workspace.files[item.file].text[item.span.range()];
    parse_file(text, &workspace.options.limits).into_iter().next()
}

/// The binders of a declaration, and all its expressions.
pub fn parts(declaration: &Declaration) -> (&[Binder], Vec<&Expr>) {
    let (binders, rest): (&[Binder], Vec<&Expr>) = match &declaration.body {
        Ok(Body::Claim { binders, statement, proof }) => {
            (binders, [statement].into_iter().chain(proof).collect())
        }
        Ok(Body::Def { binders, sort, value }) => (binders, sort.iter().chain([value]).collect()),
        Ok(Body::Variables(binders)) => (binders, Vec::new()),
        Ok(Body::Ring(expr) | Body::Eval(expr)) => (&[], vec![expr]),
        Ok(Body::Recursion { binders, sort, cases }) => {
            (binders, [sort].into_iter().chain(cases.iter().map(|(_, value)| value)).collect())
        }
        Ok(Body::Import(_)) | Err(_) => (&[], Vec::new()),
    };
    (binders, binders.iter().map(|binder| &binder.of).chain(rest).collect())
}

/// The expressions directly inside `expr`, apart from those in tactics and rings.
pub fn children(expr: &Expr) -> Vec<&Expr> {
    use ExprKind::*;
    match &expr.kind {
        Sqrt(x) | Negate(x) | Abs(x) | Not(x) | Field(x, _) | Named(_, x) | Fun(_, x) => vec![x],
        Power(a, b) | Ascription(a, b) | Relation(_, a, b) | Arrow(a, b) | Iff(a, b) => vec![a, b],
        Tuple(all) | Angle(all) | List(all) | Set(all) | And(all) | Or(all) => all.iter().collect(),
        Call(head, arguments) => [&**head].into_iter().chain(arguments).collect(),
        Chain(first, rest) => [&**first].into_iter().chain(rest.iter().map(|(_, x)| x)).collect(),
        Congruence(all) => all.iter().collect(),
        Quantified(_, binders, body) => {
            binders.iter().map(|binder| &binder.of).chain([&**body]).collect()
        }
        Ranged(_, range, body) => vec![&range.of, body],
        Number(_) | Name(_) | Ring(_) | By(_) | Hole => Vec::new(),
    }
}

/// The names that the declaration has bound at `offset`, outermost first.
pub fn bound_names(declaration: &Declaration, offset: usize) -> Vec<Ident> {
    let (binders, expressions) = parts(declaration);
    let mut scope =
        Scope { offset, names: binders.iter().flat_map(|binder| &binder.names).cloned().collect() };
    if let Ok(Body::Recursion { cases, .. }) = &declaration.body
        && let Some((pattern, _)) =
            cases.iter().rfind(|(pattern, _)| pattern.span.start as usize <= offset)
    {
        scope.bind_first(pattern);
    }
    expressions.into_iter().for_each(|expr| scope.expression(expr));
    scope.names.retain(|name| name.span.start as usize <= offset);
    scope.names
}

struct Scope {
    offset: usize,
    names: Vec<Ident>,
}

impl Scope {
    fn bind<'n>(&mut self, names: impl IntoIterator<Item = &'n Ident>) {
        self.names.extend(names.into_iter().cloned());
    }

    /// Binds the name that `expr` starts with, as `k` in `k = 1` and `n` in `n + 2`.
    fn bind_first(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Name(text) => self.names.push(Ident { text: text.clone(), span: expr.span }),
            ExprKind::Relation(_, first, _) | ExprKind::Chain(first, _) => self.bind_first(first),
            _ => {}
        }
    }

    fn expression(&mut self, expr: &Expr) {
        // Generators stay in scope after their ring.
        if let ExprKind::Ring(ring) = &expr.kind {
            self.generators(ring);
        }
        if !touches(expr.span, self.offset) {
            return;
        }
        match &expr.kind {
            ExprKind::Quantified(_, binders, _) => self.bind(binders.iter().flat_map(|b| &b.names)),
            ExprKind::Ranged(_, range, _) => self.bind(&range.names),
            ExprKind::Fun(patterns, _) => patterns.iter().for_each(|pattern| self.pattern(pattern)),
            ExprKind::By(tactics) => self.tactics(tactics),
            ExprKind::Call(head, arguments)
                if head.as_name().is_some_and(|name| OVER_RANGES.contains(&name)) =>
            {
                arguments.iter().take(1).for_each(|start| self.bind_first(start))
            }
            _ => {}
        }
        children(expr).into_iter().for_each(|child| self.expression(child));
    }

    fn generators(&mut self, ring: &RingSyntax) {
        match ring {
            RingSyntax::Quotient { generators, .. } => self.bind(generators),
            RingSyntax::Order { basis, .. } => self.bind(basis.iter().flat_map(|(name, _)| name)),
            RingSyntax::Roots { .. } | RingSyntax::Table { .. } => {}
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Name(name) => {
                self.bind((name.text != "_" && name.text != "rfl").then_some(name))
            }
            Pattern::Parts(all, _) | Pattern::Alternatives(all, _) => {
                all.iter().for_each(|p| self.pattern(p))
            }
        }
    }

    fn tactics(&mut self, tactics: &[Tactic]) {
        for tactic in tactics {
            let is_here = touches(tactic.span, self.offset);
            match &tactic.kind {
                TacticKind::Intro(patterns) => {
                    patterns.iter().for_each(|pattern| self.pattern(pattern))
                }
                TacticKind::Have { pattern, claim, proof } => {
                    claim.iter().chain(proof).for_each(|expr| self.expression(expr));
                    if !is_here || touches(pattern.span(), self.offset) {
                        self.pattern(pattern);
                    }
                }
                TacticKind::Suffices { pattern, claim, proof } => {
                    self.pattern(pattern);
                    [claim, proof].into_iter().for_each(|expr| self.expression(expr));
                }
                TacticKind::ByCases { name, .. } => self.bind(name),
                TacticKind::Calc(steps) => {
                    steps.iter().for_each(|(_, proof)| self.expression(proof))
                }
                TacticKind::Call(call) => {
                    call.arguments.iter().for_each(|expr| self.expression(expr))
                }
                TacticKind::Bullet(_) if !is_here => {}
                TacticKind::Bullet(inside)
                | TacticKind::Group(inside)
                | TacticKind::Then(inside)
                | TacticKind::AllGoals(inside)
                | TacticKind::Try(inside) => self.tactics(inside),
                TacticKind::Induction(induction) => {
                    self.bind(&induction.names);
                    let begun =
                        |case: &&InductionCase| case.label.span.start as usize <= self.offset;
                    if let Some(case) = induction.cases.iter().rfind(begun).filter(|_| is_here) {
                        self.bind(case.names.iter().filter(|name| name.text != "_"));
                        self.tactics(&case.tactics);
                    }
                }
            }
        }
    }
}
