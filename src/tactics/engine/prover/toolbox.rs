//! The steps that a lower layer needs from a higher one, as values.

use super::Prover;
use crate::kernel::{Fact, Rat, Term};
use crate::syntax::ast::{Call, Expr, Ident, Induction, Pattern};
use crate::tactics::engine::{Goal, Progress, Proved, Search, Takes};

/// Every [`Prover`] carries this, so that no layer has to import one above it.
pub struct Toolbox {
    /// The name of each tactic, what it takes after its name, and what it does.
    pub tactics: &'static [(&'static str, Takes, Action)],
    pub forms: Forms,
    /// Finds the proof that an author left out.
    pub auto: fn(&mut Prover, &Goal) -> Proved,
    /// Linear arithmetic in which a power is an atom like any other. It shows the conditions of laws.
    pub linear: fn(&mut Prover, &Goal) -> Proved,
    /// Proves an equation as a combination of those among the hypotheses.
    pub by_equations: fn(&mut Prover, &Goal) -> Proved,
    /// Proves `f(t) = …` by a case of the recursion `f`, if the hypotheses say which.
    pub unfold_call: Evaluator,
    /// Each evaluator, and the tactic that a trace credits with its results.
    pub evaluators: &'static [(&'static str, Evaluator)],
    /// Proves `I = ideal(…)` with canonical generators, if the term is an explicit ideal `I`.
    pub ideal_normal_form: fn(&Prover, &Term) -> Search<Option<Fact>>,
    /// The sources of candidates for a counterexample, in the order in which they are asked.
    pub model_finders: &'static [ModelFinder],
}

/// What a tactic does with its goal.
#[derive(Clone, Copy)]
pub enum Action {
    /// Proves the goal or fails. The trace credits the tactic by its name.
    Close(fn(&mut Prover, &Goal, &Call) -> Proved),
    /// The same, for a tactic that writes its own line of the trace.
    CloseAndNote(fn(&mut Prover, &Goal, &Call) -> Proved),
    /// May leave goals.
    Transform(fn(&mut Prover, &Goal, &Call) -> Search<Progress>),
}

/// The tactics that have a syntax of their own.
pub struct Forms {
    /// `intro`, and the patterns of `fun`.
    pub introduce: fn(&mut Prover, Goal, &[Pattern]) -> Search<Progress>,
    pub have: Have,
    pub suffices: fn(&mut Prover, &Goal, &Pattern, &Expr, &Expr) -> Search<Progress>,
    pub by_cases: fn(&mut Prover, &Goal, Option<&Ident>, &Expr) -> Search<Progress>,
    pub calc: Calc,
    pub induction: fn(&mut Prover, &Goal, &Induction) -> Search<Progress>,
}

/// Takes a pattern, and the claim and its proof as far as they are written.
type Have = fn(&mut Prover, &Goal, &Pattern, Option<&Expr>, Option<&Expr>) -> Search<Progress>;

/// Takes the relation and the proof of each step.
type Calc = fn(&mut Prover, &Goal, &[(Expr, Expr)]) -> Proved;

/// Looks at one closed subterm, whose own subterms are already evaluated. For a term `t` of its
/// kind it proves `t = value`, and for a proposition `P` it proves `P` or `¬ P`. The goal is there
/// for its hypotheses.
type Evaluator = fn(&mut Prover, &Goal, &Term) -> Search<Option<Fact>>;

/// A value for each of some terms.
pub type Model = Vec<(Term, Rat)>;

/// Tries to prove a goal, and returns the values at which the attempt got stuck.
pub type ModelFinder = fn(&mut Prover, &Goal) -> Vec<Model>;
