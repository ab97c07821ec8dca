//! Goals, and the progress that a tactic makes on one.

use std::fmt::Write;

use super::{Failure, Proved, Rules, Search};
use crate::kernel::{Fact, Op, Term};
use crate::notation::Notation;

#[derive(Clone, Debug)]
pub struct Hypothesis {
    /// Empty if the author gave none.
    pub name: String,
    pub fact: Fact,
    /// Whether it came with a variable in ℕ. No `only` leaves such a one out.
    pub is_implicit: bool,
}

/// A proof of a goal is a fact that claims `target`, derived from the facts of `hypotheses`.
#[derive(Clone, Debug)]
pub struct Goal {
    /// What the local names stand for.
    pub variables: Vec<(String, Term)>,
    pub hypotheses: Vec<Hypothesis>,
    pub target: Term,
}

impl Goal {
    /// A goal with no hypotheses.
    pub fn bare(target: Term) -> Goal {
        Goal { variables: Vec::new(), hypotheses: Vec::new(), target }
    }

    pub fn with_target(&self, target: Term) -> Goal {
        Goal { target, ..self.clone() }
    }

    pub fn with_hypothesis(mut self, name: &str, fact: Fact) -> Goal {
        let name = if name == "_" { String::new() } else { name.into() };
        self.hypotheses.push(Hypothesis { name, fact, is_implicit: false });
        self
    }

    pub fn facts(&self) -> impl DoubleEndedIterator<Item = &Fact> + Clone {
        self.hypotheses.iter().map(|hypothesis| &hypothesis.fact)
    }

    /// What the hypotheses claim, and then the target.
    pub fn claims(&self) -> impl Iterator<Item = &Term> {
        self.facts().map(Fact::claim).chain([&self.target])
    }

    /// The place of the newest hypothesis with this name.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.hypotheses.iter().rposition(|hypothesis| hypothesis.name == name)
    }

    /// The hypothesis that claims exactly `claim`.
    pub fn known(&self, claim: &Term) -> Option<&Fact> {
        self.facts().rev().find(|fact| fact.claim() == claim)
    }

    /// The variables, the hypotheses and the target, one a line.
    pub fn show(&self, notation: &Notation) -> String {
        let mut text = String::new();
        // A name whose variable was substituted stands for some other term, and is left out.
        let is_itself = |(name, term): &&(String, Term)| match term.op() {
            Op::Var(own) => *own.label == **name,
            _ => false,
        };
        let variables: Vec<_> = self.variables.iter().filter(is_itself).collect();
        for run in variables.chunk_by(|a, b| a.1.sort() == b.1.sort()) {
            let names: Vec<&str> = run.iter().map(|(name, _)| name.as_str()).collect();
            let _ = writeln!(text, "{} : {}", names.join(" "), notation.sort(run[0].1.sort()));
        }
        for Hypothesis { name, fact, .. } in &self.hypotheses {
            let name = if name.is_empty() { "_" } else { name };
            let _ = writeln!(text, "{name} : {}", notation.brief(fact.claim()));
        }
        text + "⊢ " + &notation.brief(&self.target)
    }
}

type Join = Box<dyn FnOnce(Rules, Vec<Fact>) -> Proved>;

/// The goals that a tactic leaves, and how their proofs make one of the goal that it was given.
pub struct Progress {
    pub goals: Vec<Goal>,
    join: Join,
}

impl Progress {
    pub fn new(
        goals: Vec<Goal>,
        join: impl FnOnce(Rules, Vec<Fact>) -> Proved + 'static,
    ) -> Progress {
        Progress { goals, join: Box::new(join) }
    }

    /// No goal is left.
    pub fn done(proof: Fact) -> Progress {
        Progress::new(Vec::new(), |_, _| Ok(proof))
    }

    /// One goal is left.
    pub fn one(goal: Goal, join: impl FnOnce(Rules, Fact) -> Proved + 'static) -> Progress {
        Progress::new(vec![goal], |rules, mut proofs| {
            join(rules, proofs.pop().ok_or_else(|| Failure::needs("a proof"))?)
        })
    }

    /// The same target, with other names or hypotheses.
    pub fn to(goal: Goal) -> Progress {
        Progress::one(goal, |_, proof| Ok(proof))
    }

    /// `proofs` are those of the goals that were left, in order.
    pub fn join(self, rules: Rules, proofs: Vec<Fact>) -> Proved {
        (self.join)(rules, proofs)
    }

    /// Goes on with `next` on each goal.
    pub fn then(mut self, next: impl FnMut(Goal) -> Search<Progress>) -> Search<Progress> {
        let mut parts: Vec<Progress> =
            std::mem::take(&mut self.goals).into_iter().map(next).collect::<Search<_>>()?;
        let counts: Vec<usize> = parts.iter().map(|part| part.goals.len()).collect();
        let goals = parts.iter_mut().flat_map(|part| std::mem::take(&mut part.goals)).collect();
        Ok(Progress::new(goals, move |rules, proofs| {
            let mut proofs = proofs.into_iter();
            let mut joined = Vec::new();
            for (part, count) in parts.into_iter().zip(counts) {
                joined.push(part.join(rules, proofs.by_ref().take(count).collect())?);
            }
            self.join(rules, joined)
        }))
    }

    /// No goal if there is a `proof` of `goal`, and otherwise `goal` as it is.
    pub fn unless_proved(goal: Goal, proof: Option<Fact>) -> Progress {
        proof.map_or_else(|| Progress::to(goal), Progress::done)
    }

    /// Proves each goal with `close`, and joins the proofs.
    pub fn close(self, rules: Rules, close: impl FnMut(&Goal) -> Proved) -> Proved {
        let proofs = self.goals.iter().map(close).collect::<Search<_>>()?;
        self.join(rules, proofs)
    }
}
