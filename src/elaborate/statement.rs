//! Binders, and the statement of a theorem under them.

use indexmap::IndexSet;

use super::common_ring::Preference;
use super::declaration::generator_names;
use super::error::At;
use super::naturals::natural_condition;
use super::{Elab, Elaborator, Entry, InPlace, Problem};
use crate::kernel::{Limit, Meter, Op, RingKind, Term};
use crate::syntax::ast::{Binder, Expr, Quantifier};
use crate::syntax::{Doubt, Span};

#[derive(Clone, Debug)]
pub enum Binding {
    Variable(String, Term),
    Hypothesis(String, Term),
}

/// A theorem's statement, both as its proof starts and as it is cited.
#[derive(Clone)]
pub struct Statement {
    /// The variables of the file that it mentions, then its own binders.
    pub bindings: Vec<Binding>,
    pub parameters: usize,
    pub conclusion: Term,
    /// With every variable quantified and every hypothesis a premise.
    pub closed: Term,
    /// The same claim with its bare equations between square roots in the last declared ring that
    /// holds them, if that is another term. A certificate of version 1 may prove this one.
    pub in_last_rings: Option<Term>,
    pub in_place: InPlace,
}

/// `body` under its bindings. A hypothesis is a premise under `∀`, and a conjunct under `∃`.
pub(super) fn close(
    quantifier: Quantifier,
    bindings: &[Binding],
    body: Term,
    meter: &Meter,
    span: Span,
) -> Elab<Term> {
    let (op, join): (fn(_) -> Op, _) = match quantifier {
        Quantifier::Forall => (Op::Forall, Op::Implies),
        Quantifier::Exists => (Op::Exists, Op::And),
    };
    meter.limits.check(Limit::Nesting, bindings.len() as u64).at(span)?;
    let runs =
        bindings.chunk_by(|a, b| matches!((a, b), (Binding::Variable(..), Binding::Variable(..))));
    runs.rev().try_fold(body, |body, run| match run {
        [Binding::Hypothesis(_, hypothesis)] => Ok(hypothesis.binary(join.clone(), body)),
        _ => {
            meter.spend(50 * body.size()).at(span)?;
            Term::quantify(
                op,
                &run.iter().map(|binding| binding.term().clone()).collect::<Vec<_>>(),
                &body,
            )
            .at(span)
        }
    })
}

impl Binding {
    /// The hypothesis that comes with a variable in ℕ.
    fn natural(variable: &Term) -> Binding {
        Binding::Hypothesis(String::new(), natural_condition(variable))
    }

    pub fn term(&self) -> &Term {
        let (Binding::Variable(_, term) | Binding::Hypothesis(_, term)) = self;
        term
    }
}

impl Elaborator<'_> {
    /// Brings the names of `binders` into scope, each after the generators that its type writes.
    pub(super) fn bind_all(&mut self, binders: &[Binder]) -> Elab<Vec<Binding>> {
        let mut bindings = Vec::new();
        for Binder { names, of } in binders {
            if self.is_sort(of) {
                for generator in generator_names(of) {
                    if self.is_local_variable(generator) {
                        self.warn(Doubt::HiddenVariable(generator.into()), of.span);
                    }
                }
                let (sort, is_natural) = self.sort_or_naturals(of)?;
                let mut conditions = Vec::new();
                for name in names {
                    if self.is_local_generator(&name.text, &sort) {
                        self.warn(Doubt::HiddenGenerator(name.text.clone()), name.span);
                    }
                    let variable = self.fresh(&name.text, &sort);
                    self.bind(&name.text, Entry::Value(variable.clone()));
                    if is_natural {
                        self.in_place.naturals.push(variable.clone());
                        conditions.push(Binding::natural(&variable));
                    }
                    bindings.push(Binding::Variable(name.text.clone(), variable));
                }
                bindings.extend(conditions);
            } else {
                if let Some(Entry::Value(value)) = of.as_name().and_then(|name| self.lookup(name))
                    && value
                        .ring()
                        .is_some_and(|ring| matches!(ring.kind(), RingKind::Arbitrary(_)))
                {
                    return Err(Problem::Universe.at(of.span));
                }
                let hypothesis = self.enclosed(|this| this.proposition(of))?;
                for name in names {
                    self.bind(&name.text, Entry::Hypothesis);
                    bindings.push(Binding::Hypothesis(name.text.clone(), hypothesis.clone()));
                }
            }
        }
        Ok(bindings)
    }

    /// A generator whose scope has ended can carry a bound variable out with it, in its ring. So
    /// each of the `used` variables must be one of the file or one of `own`.
    pub(super) fn require_in_scope(
        &self,
        used: &IndexSet<Term>,
        own: &[Term],
        span: Span,
    ) -> Elab<()> {
        for variable in used {
            if let Op::Var(name) = variable.op()
                && name.index > self.mark.next_index
                && !own.contains(variable)
            {
                return Err(Problem::Escaped(name.label.to_string()).at(span));
            }
        }
        Ok(())
    }

    pub(super) fn statement(&mut self, binders: &[Binder], conclusion: &Expr) -> Elab<Statement> {
        let mut statement = self.claim(binders, conclusion)?;
        if self.preference == Preference::SmallestNotLast {
            let mut again = Elaborator::new(self.module, self.mark, self.meter);
            again.preference = Preference::Last;
            statement.in_last_rings = again.claim(binders, conclusion).ok().map(|same| same.closed);
        }
        Ok(statement)
    }

    fn claim(&mut self, binders: &[Binder], statement: &Expr) -> Elab<Statement> {
        let (own, span) = (self.bind_all(binders)?, statement.span);
        let conclusion = self.proposition(statement)?;
        self.doubt_roots_under(&own, span);
        let body = close(Quantifier::Forall, &own, conclusion.clone(), self.meter, span)?;
        let used = self.bounded(body.clone(), span)?.variables();
        self.require_in_scope(&used, &[], span)?;
        let named = |variable: Term| match variable.op().clone() {
            Op::Var(name) => {
                Some((name.index, Binding::Variable(name.label.to_string(), variable)))
            }
            _ => None,
        };
        let mut parameters: Vec<_> = used.into_iter().filter_map(named).collect();
        parameters.sort_by_key(|(index, _)| *index);
        let mut bindings: Vec<Binding> =
            parameters.into_iter().map(|(_, binding)| binding).collect();
        let parameters = bindings.len();
        let naturals =
            bindings.iter().map(Binding::term).filter(|variable| self.is_natural(variable));
        let conditions: Vec<Binding> = naturals.map(Binding::natural).collect();
        bindings.extend(conditions);
        let closed = close(Quantifier::Forall, &bindings, body, self.meter, span)?;
        let closed = self.bounded(closed, span)?;
        bindings.extend(own);
        let in_place = self.left_behind();
        Ok(Statement { bindings, parameters, conclusion, closed, in_last_rings: None, in_place })
    }
}
