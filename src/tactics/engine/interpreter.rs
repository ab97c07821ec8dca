//! Running a list of tactics on a stack of goals.

use super::tree::Tree;
use super::{Action, Failure, Goal, Progress, Proved, Prover, Reason, Search};
use crate::elaborate::{Binding, Statement, is_natural_condition, suggestion};
use crate::kernel::Term;
use crate::syntax::ast::{Call, Expr, Ident, Pattern, Tactic, TacticKind};

/// The tactics that the parser knows by their own syntax.
pub const SPECIAL_FORMS: [&str; 12] = [
    "intro",
    "intros",
    "rintro",
    "have",
    "obtain",
    "rcases",
    "suffices",
    "by_cases",
    "calc",
    "induction",
    "all_goals",
    "try",
];

/// Tactics of Lean that have no namesake here, and what does their job.
const IN_LEAN: [(&[&str], &str); 7] = [
    (&["simp", "simp_all", "simpa"], "`norm_num`, `rw` or `auto`"),
    (&["aesop", "tauto", "grind"], "`auto`"),
    (&["polyrith", "field_simp"], "`grobner` or `auto`"),
    (
        &["push_cast", "norm_cast", "exact_mod_cast"],
        "`ring_nf`, or nothing: tactics see through casts",
    ),
    (&["positivity", "gcongr"], "`nlinarith`"),
    (&["cases", "cases'"], "`rcases h with …` or `obtain`"),
    (&["interval_cases", "fin_cases", "native_decide"], "`decide`"),
];

/// The work for starting a tactic, and for each hypothesis that is copied with its goal.
const TACTIC_COST: u64 = 1_000;
const HYPOTHESIS_COST: u64 = 20;

impl Prover<'_> {
    /// A proof of the closed form of `statement`. With none written, `auto` looks for one.
    pub fn theorem(&mut self, statement: &Statement, proof: Option<&Expr>) -> Proved {
        let rules = self.rules;
        let mut goal = Goal::bare(statement.conclusion.clone());
        for binding in &statement.bindings {
            match binding {
                Binding::Variable(name, variable) => {
                    goal.variables.push((name.clone(), variable.clone()))
                }
                Binding::Hypothesis(_, claim) if is_natural_condition(claim) => {
                    goal = rules.with_condition(goal, &rules.assume(claim)?, "assume")?
                }
                Binding::Hypothesis(name, claim) => {
                    goal = goal.with_hypothesis(name, rules.assume_named(name, claim)?)
                }
            }
        }
        let found = match proof {
            Some(proof) => self.prove(&goal, proof, &goal.target),
            None => self.auto(&goal),
        };
        let mut proof = found
            .map_err(|failure| failure.at(self.span).in_state(|| goal.show(&self.notation())))?;
        proof = rules.after(&goal.facts().cloned().collect::<Vec<_>>(), proof)?;
        // From the inside out, each hypothesis is discharged and each run of variables generalized.
        let are_variables = |a: &Binding, b: &Binding| {
            matches!((a, b), (Binding::Variable(..), Binding::Variable(..)))
        };
        for run in statement.bindings.chunk_by(are_variables).rev() {
            proof = match run {
                [Binding::Hypothesis(_, claim)] => rules.discharge(claim, proof)?,
                _ => {
                    let variables: Vec<Term> = run.iter().map(Binding::term).cloned().collect();
                    rules.generalize(&variables, proof)?
                }
            };
        }
        Ok(proof)
    }

    /// Runs `tactics`, which must leave no goal.
    pub fn block(&mut self, goal: Goal, tactics: &[Tactic]) -> Proved {
        let progress = self.sequence(goal, tactics)?;
        let (Some(left), Some(last)) = (progress.goals.first(), tactics.last()) else {
            return progress.join(self.rules, Vec::new());
        };
        let which = if progress.goals.len() == 1 { "this goal" } else { "this goal and others" };
        let failure = Failure::from(Reason::GoalsLeft(which));
        Err(failure.at(last.span).in_state(|| left.show(&self.notation())))
    }

    /// Runs each tactic on the first goal that is open by then, and `all_goals` on all of them.
    fn sequence(&mut self, goal: Goal, tactics: &[Tactic]) -> Search<Progress> {
        let mut tree = Tree::new(goal);
        for tactic in tactics {
            self.record_state(&tree, tactic);
            let is_for_all = matches!(tactic.kind, TacticKind::AllGoals(_));
            let count = if is_for_all { tree.open_goals().len() } else { 1 };
            let Some(goals) = tree.take(count) else {
                if matches!(tactic.kind, TacticKind::Try(_)) {
                    continue;
                }
                return Err(Failure::from(Reason::NoGoals).at(tactic.span).in_state(String::new));
            };
            let mut made = Vec::new();
            for (number, goal) in goals {
                made.push((number, self.tactic(&goal, tactic)?));
            }
            // The parts of the first goal are recorded last, so that they come first again.
            for (number, progress) in made.into_iter().rev() {
                tree.record(number, progress);
            }
        }
        Ok(tree.into_progress())
    }

    /// Keeps the open goals before `tactic`, if an editor has asked for them.
    fn record_state(&mut self, tree: &Tree, tactic: &Tactic) {
        if let Some(states) = &mut self.states {
            let notation = self.elaborator.notation();
            let shown: Vec<String> = tree.open_goals().map(|goal| goal.show(&notation)).collect();
            states.push((tactic.span, shown.join("\n\n")));
        }
    }

    /// Runs one tactic on one goal, and gives a failure its place.
    fn tactic(&mut self, goal: &Goal, tactic: &Tactic) -> Search<Progress> {
        let outer = std::mem::replace(&mut self.span, tactic.span);
        let paid = self.meter.spend(TACTIC_COST + HYPOTHESIS_COST * goal.hypotheses.len() as u64);
        let result = paid.map_err(Failure::from).and_then(|()| self.dispatch(goal, tactic));
        self.span = outer;
        result.map_err(|failure| failure.at(tactic.span).in_state(|| goal.show(&self.notation())))
    }

    fn dispatch(&mut self, goal: &Goal, tactic: &Tactic) -> Search<Progress> {
        let forms = &self.toolbox.forms;
        match &tactic.kind {
            TacticKind::Call(call) => self.call(goal, call),
            TacticKind::Intro(patterns) if patterns.is_empty() => {
                let unnamed = Pattern::Name(Ident { text: "_".into(), span: self.span });
                (forms.introduce)(self, goal.clone(), &[unnamed])
            }
            TacticKind::Intro(patterns) => (forms.introduce)(self, goal.clone(), patterns),
            TacticKind::Have { pattern, claim, proof } => {
                (forms.have)(self, goal, pattern, claim.as_ref(), proof.as_ref())
            }
            TacticKind::Suffices { pattern, claim, proof } => {
                (forms.suffices)(self, goal, pattern, claim, proof)
            }
            TacticKind::ByCases { name, claim } => {
                (forms.by_cases)(self, goal, name.as_ref(), claim)
            }
            TacticKind::Calc(steps) => (forms.calc)(self, goal, steps).map(Progress::done),
            TacticKind::Induction(induction) => (forms.induction)(self, goal, induction),
            TacticKind::Bullet(tactics) => self.block(goal.clone(), tactics).map(Progress::done),
            TacticKind::Group(tactics) | TacticKind::AllGoals(tactics) => {
                self.sequence(goal.clone(), tactics)
            }
            TacticKind::Then(tactics) => {
                tactics.iter().try_fold(Progress::to(goal.clone()), |so_far, next| {
                    so_far.then(|goal| self.tactic(&goal, next))
                })
            }
            TacticKind::Try(tactics) => match self.sequence(goal.clone(), tactics) {
                Err(failure) if !failure.is_error() && !failure.is_final() => {
                    Ok(Progress::to(goal.clone()))
                }
                other => other,
            },
        }
    }

    /// Looks a tactic up by its name, and runs it.
    fn call(&mut self, goal: &Goal, call: &Call) -> Search<Progress> {
        let name = call.name.text.as_str();
        let tactics = self.toolbox.tactics;
        let Some((_, takes, action)) = tactics.iter().find(|(own, ..)| *own == name) else {
            let reason = match IN_LEAN.iter().find(|(names, _)| names.contains(&name)) {
                Some((_, instead)) => Reason::LeanTactic(name.into(), instead),
                None => Reason::UnknownTactic(
                    name.into(),
                    suggestion(name, tactics.iter().map(|row| row.0).chain(SPECIAL_FORMS)),
                ),
            };
            return Err(Failure::from(reason).at(call.name.span));
        };
        if let Some(why) = takes.misuse(call) {
            return Err(Reason::Usage(name.into(), why).into());
        }
        match action {
            Action::Transform(transform) => transform(self, goal, call),
            Action::CloseAndNote(close) => close(self, goal, call).map(Progress::done),
            Action::Close(close) => {
                let proof = close(self, goal, call)?;
                self.note("", name, proof).map(Progress::done)
            }
        }
    }
}
