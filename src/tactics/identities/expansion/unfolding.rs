//! Unfolding a recursion by its cases, and taking the first or the last term off a sum or a product.

use super::Expander;
use crate::kernel::{Fact, Op, Sort, Term};
use crate::tactics::engine::traverse::{contains, is_earlier_call, is_range, map, subterms};
use crate::tactics::engine::{Failure, Proved, Search, Sides};

impl Expander<'_, '_> {
    /// One step for a call of a recursion, if that brings it nearer to the lowest call.
    pub(super) fn step_down(&mut self, call: &Term) -> Search<Option<Fact>> {
        let [function, .., last] = call.args() else { return Ok(None) };
        let (Op::Recursion(_), cases) = function.view() else { return Ok(None) };
        // Normalization computes elements at a number, but not ideals.
        let is_closed_ideal = call.ring().is_none() && self.normalizer.constant(last)?.is_some();
        if is_closed_ideal || self.is_above_floor(last, (cases.len() - 1).max(1))? {
            self.unfold(call)
        } else {
            Ok(None)
        }
    }

    /// `call = value`: at a number by its case, and otherwise by the last case, if that is shown to apply.
    pub(super) fn unfold(&mut self, call: &Term) -> Search<Option<Fact>> {
        let rules = self.prover.rules;
        let (Op::Apply, Some(Op::Recursion(name))) = (call.op(), call.args().first().map(Term::op))
        else {
            return Ok(None);
        };
        let cases = rules.conjuncts(&rules.definition(call)?)?;
        let is_closed = call.args()[call.args().len() - 1].variables().is_empty();
        for case in cases.iter().rev().take(if is_closed { cases.len() } else { 1 }) {
            if let Some(condition) = self.inequality(case.left().clone())? {
                let equation = rules.modus_ponens(case, &[condition])?;
                let equation =
                    rules.transitive(&equation, &self.without_earlier(equation.right())?)?;
                let value = self.with_tidy_integers(equation.right());
                return self.line(&format!("definition of {}", name.0), call, value, &equation);
            }
        }
        Ok(None)
    }

    /// `term = term'`, where each call that a recursion makes of its earlier values is a plain call.
    fn without_earlier(&mut self, term: &Term) -> Proved {
        let rules = self.prover.rules;
        let mut so_far = rules.reflexive(term)?;
        while contains(so_far.right(), &is_earlier_call) {
            let parts = subterms([so_far.right()]);
            let is_over_calls = |part: &&Term| is_range(part) && contains(part, &is_earlier_call);
            let endless = || Failure::needs("a recursion whose calls are at smaller numbers");
            let equation = match parts.iter().find(|part| is_earlier_call(part)) {
                Some(call) => {
                    let definition = rules.definition(call)?;
                    let bounds =
                        definition.left().args().iter().map(|bound| self.inequality(bound.clone()));
                    let bounds: Vec<Fact> =
                        bounds.collect::<Search<Option<_>>>()?.ok_or_else(endless)?;
                    rules.modus_ponens(&definition, &[rules.conjunction(&bounds)?])?
                }
                None => {
                    let range = parts.iter().find(is_over_calls).ok_or_else(endless)?;
                    self.inside(range, |this, body| this.without_earlier(body))?
                        .ok_or_else(endless)?
                }
            };
            so_far = rules.transitive(&so_far, &rules.replacing(so_far.right(), &[equation])?)?;
        }
        Ok(so_far)
    }

    /// `term` with `n + 1` for `n + 2 - 2 + 1`, and so for each integer with no call or power in it.
    fn with_tidy_integers(&mut self, term: &Term) -> Term {
        map(term, &mut |part| {
            let is_plain = *part.sort() == Sort::int() && !part.has_recursion();
            (is_plain && matches!(part.op(), Op::Add | Op::Sub))
                .then(|| self.normalizer.normal(part).ok())?
        })
    }

    /// One step for a sum or a product.
    pub(super) fn split_range(&mut self, range: &Term) -> Search<Option<Fact>> {
        let rules = self.prover.rules;
        let (op, [first, last, function]) = range.view() else { return Ok(None) };
        if self.normalizer.constant(&(last - first))?.is_some() {
            return Ok(None);
        }
        let takes_last = self.is_above_floor(last, 1)?;
        if (takes_last || self.is_below_ceiling(first, function)?)
            && let Some(not_empty) = self.inequality(first.at_most(last))?
        {
            let law = if takes_last {
                rules.modus_ponens(&rules.conjuncts(&rules.definition(range)?)?[1], &[not_empty])?
            } else {
                let name = if *op == Op::Sum { "sum_first" } else { "prod_first" };
                self.prover.lemma(
                    name,
                    &[function.clone(), first.clone(), last.clone()],
                    &[not_empty],
                )?
            };
            let method =
                if takes_last { "take off the last term" } else { "take off the first term" };
            let value = self.with_tidy_integers(law.right());
            return self.line(method, range, value, &law);
        }
        let expanded = self.inside(range, |this, body| Ok(this.expand(body)?.equivalence))?;
        expanded.map(|equation| rules.note("", "expand each term", equation)).transpose()
    }

    /// `range = range'`, where `change` proves an equation for each term. It may use that the
    /// variable is within the limits. Gives nothing if the terms stay as they are.
    fn inside(
        &mut self,
        range: &Term,
        change: impl FnOnce(&mut Self, &Term) -> Proved,
    ) -> Search<Option<Fact>> {
        let rules = self.prover.rules;
        let (op, [first, last, function]) = range.view() else { return Ok(None) };
        let k = self.prover.fresh(function.binder().map_or("k", |(label, _)| label), &Sort::int());
        let body = function.at(&k);
        if !body.has_recursion() {
            return Ok(None);
        }
        let bounds = [first.at_most(&k), k.at_most(last)];
        let assumed: Vec<Fact> =
            bounds.iter().map(|bound| rules.assume(bound)).collect::<Search<_>>()?;
        let equation = self.assuming(&assumed, |this| change(this, &body))?;
        if *equation.right() == body {
            return Ok(None);
        }
        let changed = equation.right().function_of(&k);
        let each =
            bounds.iter().try_rfold(equation, |proof, bound| rules.discharge(bound, proof))?;
        let values = [function.clone(), changed.clone(), first.clone(), last.clone()];
        let name = if *op == Op::Sum { "sum_congr" } else { "prod_congr" };
        let law = self.prover.lemma(name, &values, &[rules.generalize(&[k], each)?])?;
        rules
            .convert(
                &range.equals(Term::build(op.clone(), &[first.clone(), last.clone(), changed])),
                &law,
            )
            .map(Some)
    }
}
