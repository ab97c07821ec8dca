//! Turning a proof of `False` from `¬ goal` into a proof of `goal`, for a goal that Coq cannot decide.
//!
//! This is Friedman's device: where `False` concludes a claim that rests on the denial, the goal takes
//! its place. A step that does not survive that proves `claim ∨ goal`, and may need the excluded
//! middle for what it supposes. The kernel checks every new step.

use rustc_hash::FxHashMap;

use super::obstacle::{UNCHECKED, Written};
use crate::kernel::{Fact, Op, Rule, Step, Term};
use crate::tactics::engine::Rules;
use crate::tactics::engine::traverse::stand_in;
use crate::tactics::{Failure, Proved};

#[derive(Clone)]
enum Redirected {
    /// The claim, with the goal for its concluding `False`.
    Renamed(Fact),
    /// `claim ∨ goal`.
    Either(Fact),
}
use Redirected::*;

struct Redirection<'a> {
    rules: Rules<'a>,
    goal: &'a Term,
    done: FxHashMap<usize, Redirected>,
}

pub fn direct(rules: Rules, goal: &Term, mut falsity: &Fact) -> Written<Fact> {
    let denial = !goal;
    // A double negation that was only just introduced.
    if let [function, argument] = falsity.premises()
        && *argument.claim() == denial
        && falsity.step().is_some_and(|step| step.rule == Rule::ModusPonens)
        && let Some(Step { rule: Rule::Discharge, premises, .. }) = function.step()
    {
        falsity = &premises[0];
    }
    let mut redirection = Redirection { rules, goal, done: FxHashMap::default() };
    for old in falsity.ancestry().into_iter().filter(|old| old.hypotheses().contains(&denial)) {
        let step = old.step().ok_or(UNCHECKED)?;
        let new = match redirection.renamed_step(step) {
            Ok(new) if *new.claim() == redirection.rename(old.claim(), 0) => Renamed(new),
            _ => Either(redirection.either_step(old.claim(), step, &mut Vec::new())?),
        };
        redirection.done.insert(old.id(), new);
    }
    Ok(redirection.renamed(falsity)?)
}

impl Redirection<'_> {
    fn rename(&self, claim: &Term, depth: u32) -> Term {
        match (claim.view(), claim.binder()) {
            ((Op::False, _), _) => self.goal.clone(),
            ((Op::Implies, [p, q]), _) => p.implies(self.rename(q, depth)),
            ((Op::And, [p, q]), _) => self.rename(p, depth).and(self.rename(q, depth)),
            ((Op::Forall(_), _), Some((label, sort))) => {
                let variable = [stand_in(label, sort, depth)];
                let body = claim.instantiate(&variable).map(|body| self.rename(&body, depth + 1));
                body.map_or(claim.clone(), |body| Term::forall(&variable, body))
            }
            _ => claim.clone(),
        }
    }

    fn renamed_step(&self, step: &Step) -> Proved {
        let mut premises = Vec::new();
        for (place, premise) in step.premises.iter().enumerate() {
            let concludes = step.rule == Rule::Combine || (step.rule == Rule::Cases && place > 0);
            let changes = concludes || self.done.contains_key(&premise.id());
            premises.push(if changes { self.renamed(premise)? } else { premise.clone() });
        }
        match step.rule {
            Rule::Assume => return self.rules.supposing(self.goal, Ok),
            Rule::Discharge => {
                return self.rules.derive(Rule::Discharge, step.terms.clone(), premises);
            }
            Rule::Rewrite => premises.extend(self.renamed_equivalences(&step.premises[1..])),
            _ => {}
        }
        let terms = step.terms.iter().map(|term| self.rename(term, 0));
        self.rules.derive(step.rule.clone(), terms.collect(), premises)
    }

    fn renamed_equivalences(&self, facts: &[Fact]) -> Vec<Fact> {
        facts.iter().filter_map(|fact| self.renamed_equivalence(fact)).collect()
    }

    /// An equivalence such as `¬ P ↔ ¬ Q` with both sides renamed, if it was made by rewriting and
    /// normalizing, which do not care what a claim ends in.
    fn renamed_equivalence(&self, fact: &Fact) -> Option<Fact> {
        let (p, q) = fact.claim().sides(Op::Iff)?;
        let (p, q) = (self.rename(p, 0), self.rename(q, 0));
        let claim = p.iff(&q);
        if claim == *fact.claim() {
            return Some(fact.clone());
        }
        if p == q {
            return self.rules.reflexive(&p).ok();
        }
        let step = fact.step()?;
        match (&step.rule, &step.premises[..]) {
            (Rule::Note(_), [same]) => self.renamed_equivalence(same),
            (Rule::Normalize, []) => self.rules.normalize(&claim).ok(),
            (Rule::Normalize, [known]) => {
                self.rules.convert(&claim, &self.renamed_equivalence(known)?).ok()
            }
            (Rule::Rewrite, [known, equations @ ..]) => {
                let equations = [equations, &self.renamed_equivalences(equations)].concat();
                self.rules.rewrite(&claim, &self.renamed_equivalence(known)?, &equations).ok()
            }
            _ => None,
        }
    }

    fn renamed(&self, old: &Fact) -> Proved {
        match self.done.get(&old.id()) {
            None => self.weakened(old),
            Some(Renamed(new)) => Ok(new.clone()),
            Some(Either(new)) => {
                let claim = self.rename(old.claim(), 0);
                let branches = [
                    self.rules.supposing(old.claim(), |known| self.weakened(&known))?,
                    self.rules.supposing(self.goal, |known| self.by_goal(&claim, known))?,
                ];
                self.rules.cases(&claim, new, &branches)
            }
        }
    }

    /// The renamed claim of `fact`, from that claim itself.
    fn weakened(&self, fact: &Fact) -> Proved {
        match fact.claim().view() {
            (Op::False, _) => self.rules.absurd(self.goal, fact.clone()),
            (Op::Implies, [p, _]) => self
                .rules
                .supposing(p, |known| self.weakened(&self.rules.modus_ponens(fact, &[known])?)),
            _ => Ok(fact.clone()),
        }
    }

    fn by_goal(&self, claim: &Term, goal: Fact) -> Proved {
        match claim.sides(Op::Implies) {
            _ if claim == self.goal => Ok(goal),
            Some((p, q)) => self.rules.discharge(p, self.by_goal(q, goal)?),
            None => Err(Failure::needs("a claim that ends in the goal")),
        }
    }

    /// `result ∨ goal`, from `claim ∨ goal` and a way from `claim` to it.
    fn then(&self, either: &Fact, result: &Term, next: impl FnOnce(Fact) -> Proved) -> Proved {
        let (rules, result) = (self.rules, result.or(self.goal));
        let branches = [
            rules.supposing(&either.claim().args()[0], next)?,
            rules.supposing(self.goal, |goal| rules.combine(&result, &[goal]))?,
        ];
        rules.cases(&result, either, &branches)
    }

    fn just(&self, fact: Fact) -> Proved {
        self.rules.combine(&fact.claim().or(self.goal), &[fact])
    }

    /// `(p → q) ∨ goal`, from a proof of `q ∨ goal` that may suppose `p`.
    fn discharged(&self, p: &Term, either: &Fact) -> Proved {
        let (rules, q) = (self.rules, &either.claim().args()[0]);
        let holds =
            self.then(either, &p.implies(q), |known| self.just(rules.discharge(p, known)?))?;
        let fails =
            rules.supposing(&!p, |denial| {
                self.just(rules.supposing(p, |known| {
                    rules.absurd(q, rules.modus_ponens(&denial, &[known])?)
                })?)
            })?;
        let result = holds.claim().clone();
        rules.cases(&result, &rules.excluded_middle(p)?, &[rules.discharge(p, holds)?, fails])
    }

    /// `claim ∨ goal`, from a proof of the renamed claim.
    fn split(&self, claim: &Term, renamed: Fact) -> Proved {
        let rules = self.rules;
        match claim.view() {
            (Op::Implies, [p, q]) if renamed.claim() != claim => self
                .discharged(p, &self.split(q, rules.modus_ponens(&renamed, &[rules.assume(p)?])?)?),
            (Op::And, [p, q]) => {
                let part = |own| self.split(own, rules.project(&self.rename(own, 0), &renamed)?);
                self.then(&part(p)?, claim, |first| {
                    self.then(&part(q)?, claim, |second| {
                        self.just(rules.conjunction(&[first, second])?)
                    })
                })
            }
            _ => rules.combine(&claim.or(self.goal), &[renamed]),
        }
    }

    fn either(&self, old: &Fact) -> Proved {
        match self.done.get(&old.id()) {
            None => self.just(old.clone()),
            Some(Renamed(new)) => self.split(old.claim(), new.clone()),
            Some(Either(new)) => Ok(new.clone()),
        }
    }

    /// `claim ∨ goal`, where `claim` is that `each` holds for all values of `variables`. Either it
    /// has an exception, at which the goal follows, or it has none.
    fn generalized(&self, claim: &Term, variables: &[Term], each: &Fact) -> Proved {
        let (rules, body) = (self.rules, each.claim());
        let (exception, result) = (Term::exists(variables, !body), claim.or(self.goal));
        let at_exception = self.then(&self.either(each)?, claim, |holds| {
            rules.absurd(&result, rules.modus_ponens(&rules.assume(&!body)?, &[holds])?)
        })?;
        let some =
            rules.supposing(&exception, |known| rules.obtain(&known, variables, at_exception))?;
        let none = rules.supposing(&!&exception, |denial| {
            let refute = |fails| {
                rules.modus_ponens(&denial, &[rules.witness(&exception, variables, fails)?])
            };
            self.just(rules.generalize(variables, rules.classically(body, refute)?)?)
        })?;
        rules.cases(&result, &rules.excluded_middle(&exception)?, &[some, none])
    }

    /// `claim ∨ goal`, where `known` holds the premises of `step` that are supposed so far.
    fn either_step(&self, claim: &Term, step: &Step, known: &mut Vec<Fact>) -> Proved {
        let rules = self.rules;
        let Some(next) = step.premises.get(known.len()) else {
            return self.just(rules.derive(
                step.rule.clone(),
                step.terms.clone(),
                known.clone(),
            )?);
        };
        match (&step.rule, &known[..]) {
            (Rule::Discharge, _) => self.discharged(&step.terms[0], &self.either(next)?),
            (Rule::Contradiction, _) => {
                self.then(&self.discharged(&!claim, &self.either(next)?)?, claim, |twice| {
                    let falsity = rules.modus_ponens(&twice, &[rules.assume(&!claim)?])?;
                    self.just(rules.derive(
                        Rule::Contradiction,
                        vec![claim.clone()],
                        vec![falsity],
                    )?)
                })
            }
            (Rule::Generalize, _) => self.generalized(claim, &step.terms, next),
            (Rule::Obtain, [existential]) => {
                rules.obtain(existential, &step.terms, self.either(next)?)
            }
            _ if self.done.contains_key(&next.id()) => {
                self.then(&self.either(next)?, claim, |premise| {
                    known.push(premise);
                    self.either_step(claim, step, known)
                })
            }
            _ => {
                known.push(next.clone());
                self.either_step(claim, step, known)
            }
        }
    }
}
