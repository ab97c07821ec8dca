//! The motive of an induction: the target, with the hypotheses that mention the moving variables.

use crate::kernel::{Fact, Op, Term};
use crate::syntax::ast::{Ident, Pattern};
use crate::tactics::engine::traverse::{Terms, implying};
use crate::tactics::engine::{Goal, Hypothesis, Progress, Proved, Prover, Rules, Search, Sides};
use crate::tactics::logic::patterns::introduce;

pub struct Motive {
    /// The variables that the motive quantifies, each after those that its sort mentions.
    pub variables: Vec<Term>,
    /// The conditions of those of them that are in ℕ.
    pub conditions: Vec<Fact>,
    /// The other hypotheses that have moved into the target.
    moved: Vec<Hypothesis>,
    /// The goal without all those.
    rest: Goal,
    /// The hypotheses of `rest` that are assumed afresh, since their proofs mention what moves.
    assumed: Vec<Fact>,
}

impl Motive {
    /// For induction on `subject`, if that is a variable, with other values allowed for `generalized`.
    pub fn of(
        rules: Rules,
        goal: &Goal,
        subject: Option<&Term>,
        generalized: &[Term],
    ) -> Search<Motive> {
        let mut in_sight: Terms =
            goal.variables.iter().flat_map(|(_, term)| term.variables()).collect();
        in_sight.extend(goal.claims().flat_map(Term::variables));
        // A variable whose ring mentions one that moves has to move with it.
        let moves =
            |term: &Term| subject.into_iter().chain(generalized).any(|own| term.mentions(own));
        let variables: Vec<Term> =
            in_sight.into_iter().filter(|own| moves(own) && Some(own) != subject).collect();

        let mut rest = Goal { hypotheses: Vec::new(), ..goal.clone() };
        rest.variables.retain(|(_, term)| !moves(term));
        let (mut conditions, mut moved, mut assumed) = (Vec::new(), Vec::new(), Vec::new());
        for mut hypothesis in goal.hypotheses.iter().cloned() {
            let fact = hypothesis.fact.clone();
            if hypothesis.is_implicit
                && *fact.claim().op() == Op::Le
                && variables.contains(fact.right())
            {
                conditions.push(rules.convert(&fact.right().unary(Op::Natural), &fact)?);
            } else if moves(fact.claim()) {
                moved.push(hypothesis);
            } else {
                if fact.hypotheses().iter().any(moves) {
                    hypothesis.fact = rules.assume_named(&hypothesis.name, fact.claim())?;
                    assumed.push(fact);
                }
                rest.hypotheses.push(hypothesis);
            }
        }
        Ok(Motive { variables, conditions, moved, rest, assumed })
    }

    /// The target under the hypotheses that have moved.
    pub fn body(&self) -> Term {
        implying(self.moved.iter().map(|hypothesis| hypothesis.fact.claim()), &self.rest.target)
    }

    /// `∀ subject, motive`.
    pub fn predicate(&self, subject: &Term) -> Term {
        let body = implying(self.conditions.iter().map(Fact::claim), &self.body());
        Term::forall(&[std::slice::from_ref(subject), &self.variables].concat(), body)
    }

    /// The labels of the variables.
    pub fn labels(&self, prover: &Prover) -> Vec<String> {
        self.variables.iter().map(|variable| prover.show(variable)).collect()
    }

    /// The goal for the case `claim`. What it starts with gets `names`, and the hypotheses that had
    /// moved get back their own. Its proof is a line of the trace, called `label`.
    pub fn enter(
        &self,
        prover: &mut Prover,
        label: &'static str,
        claim: Term,
        names: &[String],
    ) -> Search<Progress> {
        let own = self.moved.iter().map(|hypothesis| &hypothesis.name);
        let pattern = |name: &String| {
            let text = if name.is_empty() { "_".into() } else { name.clone() };
            Pattern::Name(Ident { text, span: prover.span })
        };
        let patterns: Vec<Pattern> = names.iter().chain(own).map(pattern).collect();
        Progress::one(self.rest.with_target(claim), move |rules, proof| {
            rules.note(label, "", proof)
        })
        .then(|goal| introduce(prover, goal, &patterns))
    }

    /// The target, from the motive and proofs of what stands in it after the conditions.
    pub fn leave(&self, rules: Rules, motive: &Fact, premises: &[Fact]) -> Proved {
        let moved = self.moved.iter().map(|hypothesis| &hypothesis.fact);
        let all: Vec<Fact> = self.conditions.iter().chain(premises).chain(moved).cloned().collect();
        let proof = rules.modus_ponens(&rules.specialize(motive, &self.variables)?, &all)?;
        self.assumed.iter().try_fold(proof, |proof, fact| rules.cut(proof, fact))
    }
}
