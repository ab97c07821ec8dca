//! Applying a theorem to arguments. A variable that is not given is inferred from the proofs that
//! are, and from the goal.

use std::collections::VecDeque;

use super::matcher::Matcher;
use super::parts::{field_of, select};
use super::traverse::{beta_reduced, contains, implication, is_range};
use super::{
    Failure, Goal, Proved, Prover, Reason, Rules, Search, leading_condition, without_naturals,
};
use crate::kernel::{Fact, Op, Sort, Term};
use crate::syntax::ast::{Expr, ExprKind, Ident};

/// The work for showing that the limits of a sum are in order.
const LIMITS_SHARE: u64 = 5_000_000;

/// One step from the statement of a theorem towards the conclusion of its application.
enum Slot<'e> {
    /// The unknown for a `∀`, and the term that was written for it, until that is read.
    Variable(Term, Option<&'e Expr>),
    /// A hypothesis, and the proof that was written for it.
    Written(Term, &'e Expr),
    /// A hypothesis, and the proof that a tactic gave.
    Given(Term, Fact),
    /// A hypothesis that becomes a new goal.
    Open,
    /// The condition of a variable in ℕ.
    Condition,
    /// A part such as `.1` or `.mp`.
    Field(&'e Ident),
    /// A defined proposition gives way to its meaning.
    Unfold,
}

/// What becomes of the hypotheses of a theorem for which no proof is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Missing {
    /// They stay in the conclusion, as with `exact`.
    Stay,
    /// They become goals, as with `apply`.
    BecomeGoals,
}

/// A fact and what it is applied to, before the values of its variables are known.
pub struct Spine<'e> {
    head: Fact,
    slots: Vec<Slot<'e>>,
    pub matcher: Matcher,
    /// What the application proves, in terms of the unknowns.
    pub conclusion: Term,
}

impl<'e> Spine<'e> {
    pub fn new(head: Fact) -> Spine<'e> {
        let conclusion = head.claim().clone();
        // Only a fact without hypotheses can be instantiated at other rings.
        let matcher = if head.hypotheses().is_empty() {
            Matcher::for_statement(&conclusion)
        } else {
            Matcher::default()
        };
        Spine { head, slots: Vec::new(), matcher, conclusion }
    }

    /// How many hypotheses have been passed.
    fn premises(&self) -> usize {
        let is_premise =
            |slot: &&Slot| matches!(slot, Slot::Written(..) | Slot::Given(..) | Slot::Open);
        self.slots.iter().filter(is_premise).count()
    }

    /// Passes a leading `∀` with a new unknown, and then the conditions of variables in ℕ.
    pub fn open_variable(&mut self, prover: &mut Prover) -> Search<Option<Term>> {
        let unknown = self.open_quantifier(prover)?;
        while leading_condition(&self.conclusion, Op::Implies).is_some() {
            self.pass(|_| Slot::Condition)?;
        }
        Ok(unknown)
    }

    fn open_quantifier(&mut self, prover: &mut Prover) -> Search<Option<Term>> {
        let (Op::Forall(_), Some((label, sort))) = (self.conclusion.op(), self.conclusion.binder())
        else {
            return Ok(None);
        };
        let unknown = prover.fresh(label, sort);
        self.conclusion = self.conclusion.instantiate(std::slice::from_ref(&unknown))?;
        self.matcher.add_unknown(&unknown);
        self.slots.push(Slot::Variable(unknown.clone(), None));
        Ok(Some(unknown))
    }

    /// Passes a leading hypothesis.
    fn pass(&mut self, slot: impl FnOnce(Term) -> Slot<'e>) -> Search<()> {
        let (premise, rest) =
            self.conclusion.sides(Op::Implies).ok_or_else(|| Failure::needs("fewer arguments"))?;
        self.slots.push(slot(premise.clone()));
        self.conclusion = rest.clone();
        Ok(())
    }

    /// Passes a leading `∀`, or leaves a leading hypothesis as a goal. `¬ P` is left whole.
    /// Says whether there was either.
    pub fn open_next(&mut self, prover: &mut Prover) -> Search<bool> {
        if implication(&self.conclusion).is_some() {
            self.leave_open().map(|()| true)
        } else {
            Ok(self.open_variable(prover)?.is_some())
        }
    }

    fn leave_open(&mut self) -> Search<()> {
        self.pass(|_| Slot::Open)
    }

    fn unfold(&mut self) -> Search<()> {
        self.conclusion = Rules::meaning(&self.conclusion)
            .ok_or_else(|| Failure::needs("fewer arguments, or another part"))?;
        self.slots.push(Slot::Unfold);
        Ok(())
    }

    /// Selects the part `name`, after passing the leading `∀` and unfolding as far as is needed.
    pub(super) fn field(&mut self, prover: &mut Prover, name: &'e Ident) -> Search<()> {
        while self.open_variable(prover)?.is_some() {}
        loop {
            if let Some(part) = field_of(&self.conclusion, &name.text) {
                self.conclusion = part;
                self.slots.push(Slot::Field(name));
                return Ok(());
            }
            self.unfold().map_err(|failure| failure.at(name.span))?;
        }
    }

    /// Takes written arguments. The first `skipped` variables are inferred even if terms are given.
    pub(super) fn take(
        &mut self,
        prover: &mut Prover,
        goal: &Goal,
        arguments: &'e [Expr],
        mut skipped: usize,
    ) -> Search<()> {
        let mut named = Vec::new();
        let mut positional = VecDeque::new();
        for argument in arguments {
            match &argument.kind {
                ExprKind::Named(name, value) => named.push((name, &**value)),
                _ => positional.push_back(argument),
            }
        }
        loop {
            let span = match (positional.front(), named.first()) {
                (Some(next), _) => next.span,
                (None, Some((name, _))) => name.span,
                (None, None) => return Ok(()),
            };
            let label = self.conclusion.binder().map(|(label, _)| label.to_owned());
            if self.open_variable(prover)?.is_some() {
                let by_name = named.iter().position(|(name, _)| Some(&name.text) == label.as_ref());
                let value = match (by_name, positional.front()) {
                    (Some(at), _) => Some(named.remove(at).1),
                    // A proof is for a later hypothesis, and this variable is then inferred.
                    (None, Some(next)) if skipped == 0 && !prover.is_proof(goal, next) => {
                        positional.pop_front()
                    }
                    (None, _) => None,
                };
                skipped = skipped.saturating_sub(1);
                let opened = self.slots.iter_mut().rfind(|slot| !matches!(slot, Slot::Condition));
                if let Some(Slot::Variable(_, written)) = opened {
                    *written = value.filter(|value| value.as_name() != Some("_"));
                }
            } else if positional.is_empty() {
                return Err(Failure::needs("the name of a variable of the theorem").at(span));
            } else if *self.conclusion.op() == Op::Implies
                && let Some(proof) = positional.pop_front()
            {
                self.pass(|premise| Slot::Written(premise, proof))?;
            } else {
                self.unfold().map_err(|failure| failure.at(span))?;
            }
        }
    }

    /// Learns from the terms whose sorts are known, and from the proofs that stand on their own.
    pub fn read_arguments(&mut self, prover: &mut Prover, goal: &Goal) -> Search<()> {
        self.read_terms(prover, goal)?;
        for slot in &self.slots {
            let (premise, proof) = match slot {
                Slot::Written(premise, expr) => (premise, prover.infer_if_possible(goal, expr)?),
                Slot::Given(premise, proof) => (premise, Some(proof.clone())),
                _ => continue,
            };
            if let Some(proof) = proof {
                self.matcher.matches(premise, proof.claim());
            }
        }
        self.read_terms(prover, goal)
    }

    /// Reads each written term whose sort is known by now.
    fn read_terms(&mut self, prover: &mut Prover, goal: &Goal) -> Search<()> {
        for slot in &mut self.slots {
            if let Slot::Variable(unknown, written) = slot
                && let Some(expr) = *written
                && let Some(sort) = self.matcher.sort_of(unknown)
            {
                let value = prover.read(goal, |reader| reader.ascribed(expr, &sort))?;
                self.matcher.assign(unknown, &value);
                *written = None;
            }
        }
        Ok(())
    }

    /// Lets the terms that are left decide their own rings: integers last, since they fit in any.
    fn settle_rings(&mut self, prover: &mut Prover, goal: &Goal) -> Search<()> {
        for integers_too in [false, true] {
            for at in 0..self.slots.len() {
                if let Slot::Variable(unknown, Some(expr)) = &self.slots[at]
                    && let Ok(value) = prover.read(goal, |reader| reader.term(expr))
                    && (integers_too || *value.sort() != Sort::int())
                {
                    self.matcher.assign(unknown, &value);
                    self.matcher.solve(prover.meter)?;
                    self.read_terms(prover, goal)?;
                }
            }
        }
        Ok(())
    }

    /// Passes variables, and hypotheses if they may become goals, until the conclusion is `claim`.
    /// Then makes the kernel steps.
    pub fn aim(
        mut self,
        prover: &mut Prover,
        goal: &Goal,
        claim: &Term,
        missing: Missing,
    ) -> Proved {
        self.read_arguments(prover, goal)?;
        while !self.concludes(prover, claim)? {
            let has_moved = match missing {
                Missing::Stay => self.open_variable(prover)?.is_some(),
                // Towards `False`, a negation is an implication like any other.
                Missing::BecomeGoals
                    if *claim.op() == Op::False && self.conclusion.negated().is_some() =>
                {
                    self.leave_open()?;
                    true
                }
                Missing::BecomeGoals => self.open_next(prover)?,
            };
            if !has_moved {
                break;
            }
        }
        self.matcher.matches(&self.conclusion, claim);
        self.finish(prover, goal)
    }

    /// Whether the conclusion matches `claim`, or both are quantified and have one normal form.
    fn concludes(&self, prover: &Prover, claim: &Term) -> Search<bool> {
        if self.matcher.matching(&self.conclusion, claim).is_some() {
            return Ok(true);
        }
        let is_comparable = self.conclusion.op() == claim.op()
            && claim.binder().is_some()
            && self.matcher.determines(&self.conclusion);
        if !is_comparable {
            return Ok(false);
        }
        let conclusion = prover.assume(&self.matcher.apply(&self.conclusion)?)?;
        Ok(prover.convert(claim, &conclusion).is_ok())
    }

    /// Makes the kernel steps. Each open hypothesis is a hole of the prover.
    pub fn finish(mut self, prover: &mut Prover, goal: &Goal) -> Proved {
        for slot in &self.slots {
            if let Slot::Given(premise, proof) = slot {
                self.matcher.matches(premise, proof.claim());
            }
        }
        self.matcher.solve(prover.meter)?;
        self.read_terms(prover, goal)?;
        self.settle_rings(prover, goal)?;
        let mut fact = prover.instantiate(&self.head, &self.matcher.rings())?;
        // A run of variables is one step, and any other slot is a step of its own.
        let are_variables =
            |a: &Slot, b: &Slot| matches!((a, b), (Slot::Variable(..), Slot::Variable(..)));
        for run in self.slots.chunk_by(are_variables) {
            fact = match &run[0] {
                Slot::Variable(..) => self.specialize(prover, goal, &fact, run)?,
                Slot::Field(name) => select(prover.rules, &fact, &name.text)?,
                Slot::Unfold => prover.unfold(&fact)?,
                Slot::Written(_, expr) => with_premise(prover, &fact, |prover, premise| {
                    prover.prove(goal, expr, premise)
                })?,
                Slot::Given(_, proof) => {
                    with_premise(prover, &fact, |prover, premise| prover.fit(premise, proof))?
                }
                Slot::Condition => with_premise(prover, &fact, |prover, condition| {
                    prover.prove_condition(goal, condition).or_else(|failure| {
                        let hole = prover
                            .hole(goal, &without_naturals(condition), &[])
                            .or(Err(failure))?;
                        prover.convert(condition, &hole)
                    })
                })?,
                Slot::Open => with_premise(prover, &fact, |prover, premise| {
                    // That the limits of a sum are in order is seldom worth a goal.
                    if *premise.op() == Op::Le && contains(&self.conclusion, &is_range) {
                        let (linear, limits) =
                            (prover.toolbox.linear, goal.with_target(premise.clone()));
                        if let Some(proof) =
                            prover.attempt(LIMITS_SHARE, |prover| linear(prover, &limits))?
                        {
                            return Ok(proof);
                        }
                    }
                    prover.hole(goal, premise, &[])
                })?,
            };
        }
        prover.convert(&beta_reduced(fact.claim()), &fact)
    }

    /// `general` at the values of the variables in `run`.
    fn specialize(&self, prover: &mut Prover, goal: &Goal, general: &Fact, run: &[Slot]) -> Proved {
        let mut values = Vec::new();
        for slot in run {
            let Slot::Variable(unknown, written) = slot else { continue };
            values.push(match (self.matcher.value(unknown), written) {
                (Some(value), _) => value.clone(),
                (None, Some(expr)) => prover.read(goal, |reader| reader.term(expr))?,
                (None, None) => return Err(Reason::CannotInfer(prover.show(unknown)).into()),
            });
        }
        prover.specialize(general, &values).map_err(|failure| match failure.reason() {
            Reason::Rejected(_) => {
                Failure::needs("arguments in the rings that the theorem speaks of")
            }
            _ => failure,
        })
    }
}

/// The conclusion of `implication`, where `prove` proves its premise.
fn with_premise(
    prover: &mut Prover,
    implication: &Fact,
    prove: impl FnOnce(&mut Prover, &Term) -> Proved,
) -> Proved {
    let premise = implication.claim().args().first();
    let proof = prove(prover, premise.ok_or_else(|| Failure::needs("an implication"))?)?;
    prover.modus_ponens(implication, &[proof])
}

impl Prover<'_> {
    /// The library's theorem `name`.
    pub fn library_fact(&self, name: &str) -> Proved {
        let found = self.context.library_theorem(name);
        let (theorem, _) = found.ok_or_else(|| Failure::needs("a later part of the library"))?;
        Ok(Fact::cite(&theorem))
    }

    /// The library's theorem `name` with `values` for its variables and `premises` for its
    /// hypotheses, both in order. Its rings and `variable`s are read off the sorts of `values` and
    /// the claims of `premises`; a variable that those determine may be left out at the front. The
    /// conditions of variables in ℕ count among the hypotheses.
    pub fn lemma(&mut self, name: &str, values: &[Term], premises: &[Fact]) -> Proved {
        let mut spine = Spine::new(self.library_fact(name)?);
        let mut unknowns = Vec::new();
        loop {
            if let Some(unknown) = spine.open_quantifier(self)? {
                unknowns.push(unknown);
            } else if let Some(proof) = premises.get(spine.premises()) {
                spine.pass(|premise| Slot::Given(premise, proof.clone()))?;
            } else {
                break;
            }
        }
        for (unknown, value) in unknowns.iter().rev().zip(values.iter().rev()) {
            spine.matcher.assign(unknown, value);
        }
        spine.finish(self, &Goal::bare(Term::truth(true)))
    }
}
