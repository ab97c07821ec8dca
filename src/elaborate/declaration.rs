//! Declarations: what each adds to its module.

use std::sync::Arc;

use super::term::Use;
use super::{Binding, Doubts, Elab, Elaborator, Entry, InPlace, Module, Problem, Statement};
use crate::kernel::{Meter, Ring, Term};
use crate::notation::RingNames;
use crate::syntax::ast::{Binder, Body, Declaration, Expr, ExprKind, Keyword, RingSyntax};

pub enum Elaborated {
    Claim(Statement),
    Eval(Term, InPlace),
    /// The declaration only gave names.
    Names,
}

/// What a declaration is, before any of it is added to its module.
enum Reading {
    Claim(Box<Statement>),
    Eval(Term),
    Names(Vec<(String, Entry)>),
}

/// Elaborates `declaration` and adds the rings and terms that it names to `module`. There is nothing
/// to elaborate in an import, or in a declaration that does not parse.
pub fn declare(
    module: &mut Module,
    declaration: &Declaration,
    meter: &Meter,
) -> Option<Elab<(Elaborated, Arc<Doubts>)>> {
    let mut elaborator = Elaborator::new(module, module.mark(), meter);
    elaborator.doubts = Some(Doubts::starting_with(&declaration.warnings));
    let reading = elaborator.reading(declaration);
    let mut doubts = elaborator.doubts.take().unwrap_or_default();
    let orders_agree = elaborator.require_one_place(&doubts.orders, declaration.span);
    let reading = reading.map(|reading| reading.and_then(|read| orders_agree.map(|()| read)));
    doubts.orders.extend_from_slice(&elaborator.in_place.embeddings);
    let doubts = Arc::new(doubts);
    let elaborated = match reading {
        Some(Ok(Reading::Claim(statement))) => Elaborated::Claim(*statement),
        Some(Ok(Reading::Eval(term))) => Elaborated::Eval(term, elaborator.left_behind()),
        Some(Ok(Reading::Names(entries))) => {
            let InPlace { names, embeddings, naturals, next_index, .. } = elaborator.in_place;
            module.next_index = next_index;
            module.rings.extend(names);
            module.embeddings.extend(embeddings);
            module.naturals.extend(naturals);
            for (name, entry) in entries {
                if let (Keyword::Def, Entry::Value(value)) = (declaration.keyword, &entry) {
                    module.constants.push((name.clone(), value.clone()));
                }
                module.define(&name, entry, doubts.clone());
            }
            Elaborated::Names
        }
        failed => {
            for name in would_declare(declaration) {
                module.define(name, Entry::Broken, Arc::default());
            }
            return failed?.err().map(Err);
        }
    };
    Some(Ok((elaborated, doubts)))
}

/// The names of terms and rings that a failed declaration was meant to give.
fn would_declare(declaration: &Declaration) -> Vec<&str> {
    let own = declaration
        .name
        .iter()
        .filter(|_| matches!(declaration.keyword, Keyword::Ring | Keyword::Def));
    let mut names: Vec<&str> = own.map(|name| name.text.as_str()).collect();
    match &declaration.body {
        Ok(Body::Variables(binders)) => {
            for binder in binders {
                names.extend(generator_names(&binder.of));
                names.extend(binder.names.iter().map(|name| name.text.as_str()));
            }
        }
        Ok(Body::Ring(ring)) => names.extend(generator_names(ring)),
        _ => {}
    }
    names
}

/// The generators that a type writes, those of its bases included.
pub(super) fn generator_names(sort: &Expr) -> Vec<&str> {
    let ring = match &sort.kind {
        ExprKind::Ring(ring) => ring,
        ExprKind::Arrow(from, to) => return [generator_names(from), generator_names(to)].concat(),
        ExprKind::Call(_, arguments) => {
            return arguments.iter().flat_map(generator_names).collect();
        }
        _ => return Vec::new(),
    };
    let (base, own): (&Expr, Vec<&str>) = match &**ring {
        RingSyntax::Quotient { base, generators, .. } => {
            (base, generators.iter().map(|name| name.text.as_str()).collect())
        }
        RingSyntax::Table { base, basis, .. } => {
            (base, basis.iter().filter_map(Expr::as_name).collect())
        }
        RingSyntax::Order { field, basis } => {
            (field, basis.iter().flat_map(|b| &b.0).map(|name| name.text.as_str()).collect())
        }
        RingSyntax::Roots { base, .. } => (base, Vec::new()),
    };
    [generator_names(base), own].concat()
}

impl Elaborator<'_> {
    fn reading(&mut self, declaration: &Declaration) -> Option<Elab<Reading>> {
        let name = declaration.name.as_ref().map_or("", |name| name.text.as_str());
        Some(match declaration.body.as_ref().ok()? {
            Body::Claim { binders, statement, .. } => {
                self.statement(binders, statement).map(|statement| Reading::Claim(statement.into()))
            }
            Body::Eval(term) => self.evaluated(term).map(Reading::Eval),
            Body::Ring(ring) => self.named_ring(name, ring).map(Reading::Names),
            Body::Def { binders, sort, value } => self
                .definition(binders, sort.as_ref(), value)
                .map(|entry| Reading::Names(vec![(name.to_owned(), entry)])),
            Body::Recursion { binders, sort, cases } => self
                .recursion(name, binders, sort, cases)
                .map(|function| Reading::Names(vec![(name.to_owned(), Entry::Value(function))])),
            Body::Variables(binders) => self.variables(binders).map(Reading::Names),
            Body::Import(_) => return None,
        })
    }

    fn evaluated(&mut self, expr: &Expr) -> Elab<Term> {
        let term = match expr.kind {
            ExprKind::Chain(..) | ExprKind::Power(..) | ExprKind::Negate(_) => {
                self.together(&[expr], Use::Equation)?.swap_remove(0)
            }
            _ => self.term_or_proposition(expr)?,
        };
        self.require_in_scope(&term.variables(), &[], expr.span).map(|()| term)
    }

    /// The variables of `binders`, without the conditions of those in ℕ.
    fn only_variables(&mut self, binders: &[Binder], problem: Problem) -> Elab<Vec<Term>> {
        let mut bindings = Vec::new();
        for binder in binders {
            let is_sort = self.is_sort(&binder.of);
            bindings.extend(self.bind_all(std::slice::from_ref(binder))?);
            if !is_sort {
                return Err(problem.at(binder.of.span));
            }
        }
        Ok(bindings.iter().map(Binding::term).filter(|term| term.is_var()).cloned().collect())
    }

    pub(super) fn parameters(&mut self, binders: &[Binder]) -> Elab<Vec<Term>> {
        self.only_variables(binders, Problem::Expected("a type: a definition has no hypotheses"))
    }

    fn variables(&mut self, binders: &[Binder]) -> Elab<Vec<(String, Entry)>> {
        let own = self.only_variables(binders, Problem::VariableHypothesis)?;
        for variable in &own {
            self.require_in_scope(&variable.variables(), &own, binders[0].of.span)?;
        }
        Ok(self.scope.entries())
    }

    fn definition(&mut self, binders: &[Binder], sort: Option<&Expr>, value: &Expr) -> Elab<Entry> {
        let parameters = self.parameters(binders)?;
        let span = value.span;
        // A definition may be used under a negation.
        let value = self.enclosed(|this| match sort {
            None => this.term_or_proposition(value),
            Some(sort) if sort.as_name() == Some("Prop") => this.proposition(value),
            Some(sort) => {
                let (sort, is_natural) = this.sort_or_naturals(sort)?;
                let term = this.argument(value, &sort)?;
                this.require_natural_if(is_natural, &term, span).map(|()| term)
            }
        })?;

        self.require_in_scope(&value.variables(), &parameters, span)?;
        Ok(if parameters.is_empty() {
            Entry::Value(value)
        } else {
            Entry::Function(Arc::new((parameters, value)))
        })
    }

    fn named_ring(&mut self, name: &str, expr: &Expr) -> Elab<Vec<(String, Entry)>> {
        let is_arbitrary = expr.as_name() == Some("CommRing") && self.lookup("CommRing").is_none();
        let ring =
            if is_arbitrary { Ring::arbitrary(self.new_name(name)) } else { self.ring(expr)? };
        self.require_in_scope(&Term::num(0, &ring).variables(), &[], expr.span)?;
        if ring.table().is_some() {
            let notation = self.notation();
            let basis = (0..ring.table().map_or(0, |table| table.rank))
                .map(|i| notation.basis(&ring, i))
                .collect();
            let own = self.in_place.names.pop_if(|names| names.ring == ring);
            let known = own.or_else(|| self.notation().names_of(&ring).cloned());
            let written = self.show_ring(&ring);
            let names =
                known.unwrap_or(RingNames { ring: ring.clone(), name: None, written, basis });
            self.in_place.names.push(RingNames { name: Some(name.into()), ..names });
        }
        let mut entries = self.scope.entries();
        entries.push((name.into(), Entry::Ring(ring)));
        Ok(entries)
    }
}
