//! The state of one proof: names, budget, and the theorems that it may cite.

pub mod toolbox;

use super::traverse::implication;
use super::{Consultation, Failure, FieldCache, Goal, Proved, Reason, Rules, Search};
use crate::elaborate::{Elab, Elaborator, Entry, Problem, Signature, suggestion};
use crate::kernel::{Fact, Op, Rule, Sort, Term, Theorem};
use crate::normalize::Normalizer;
use crate::notation::Notation;
use crate::oracle::Helper;
use crate::syntax::Span;
use crate::syntax::ast::Pattern;
use toolbox::Toolbox;

/// What a proof can ask of the run that it is part of.
pub trait Context: Sync {
    /// An earlier claim of the file, if it was proved or is an axiom. Waits for its proof.
    fn theorem(&self, signature: &Signature) -> Option<Theorem>;

    /// The names and statements of the built-in library and of the kernel's stated theorems.
    fn library(&self) -> Vec<(&str, &Signature)>;

    /// Whether `auto` looks at this theorem of the library unasked.
    fn is_searched(&self, signature: &Signature) -> bool;

    /// One of those, which is proved on first use.
    fn library_theorem(&self, name: &str) -> Option<(Theorem, &Signature)>;

    /// The helper that the command line or the environment chose.
    fn helper(&self) -> &Helper;

    /// What the run has proved about explicit rings.
    fn fields(&self) -> &FieldCache;
}

/// Text that may take the place of a tactic.
#[derive(Clone, Debug, PartialEq)]
pub struct Suggestion {
    pub span: Span,
    pub text: String,
}

/// A statement `∀ variables, premises → conclusion`, at new variables. In the statement itself, the
/// quantifiers and the premises may alternate.
pub struct Opened {
    pub variables: Vec<Term>,
    pub premises: Vec<Term>,
    pub conclusion: Term,
}

/// What every tactic is given. It dereferences to its [`Rules`], so each of those is a method too.
pub struct Prover<'a> {
    pub rules: Rules<'a>,
    pub elaborator: Elaborator<'a>,
    pub context: &'a dyn Context,
    pub toolbox: &'static Toolbox,
    pub suggestions: Vec<Suggestion>,
    /// The questions of the running tactic, if it uses the helper.
    pub consultation: Option<Consultation>,
    /// The tactic that is running.
    pub span: Span,
    /// The theorems that were cited although they are not proved.
    pub unproved: Vec<String>,
    /// The first `sorry`, and the goal that it left.
    pub skipped: Option<(Span, String)>,
    /// If asked for, the goals before each tactic, for an editor to show.
    pub states: Option<Vec<(Span, String)>>,
    /// How many inductions `auto` has begun around the goal that it is working on.
    pub inductions: u32,
    /// The `?_` of the proof term that is being read, with the patterns of a `fun` around each.
    pub(super) holes: Option<Vec<(Goal, Vec<Pattern>)>>,
}

impl<'a> std::ops::Deref for Prover<'a> {
    type Target = Rules<'a>;
    fn deref(&self) -> &Rules<'a> {
        &self.rules
    }
}

impl<'a> Prover<'a> {
    pub fn with_toolbox(
        toolbox: &'static Toolbox,
        elaborator: Elaborator<'a>,
        context: &'a dyn Context,
        span: Span,
    ) -> Prover<'a> {
        let rules = Rules { meter: elaborator.meter };
        Prover {
            rules,
            elaborator,
            context,
            toolbox,
            suggestions: Vec::new(),
            consultation: None,
            span,
            unproved: Vec::new(),
            skipped: None,
            states: None,
            inductions: 0,
            holes: None,
        }
    }

    /// The proof of `goal` that the tactic `auto` finds.
    pub fn auto(&mut self, goal: &Goal) -> Proved {
        (self.toolbox.auto)(self, goal)
    }

    /// What is known about explicit rings: to the running consultation, or else to the whole run.
    pub fn field_cache(&self) -> &FieldCache {
        self.consultation.as_ref().map_or_else(|| self.context.fields(), |own| &own.fields)
    }

    pub fn notation(&self) -> Notation<'_> {
        self.elaborator.notation()
    }

    /// `term` for a message.
    pub fn show(&self, term: &Term) -> String {
        self.notation().brief(term)
    }

    pub fn normalizer(&self) -> Normalizer<'a> {
        Normalizer::new(self.rules.meter)
    }

    /// A variable that occurs nowhere yet.
    pub fn fresh(&mut self, label: &str, sort: &Sort) -> Term {
        self.elaborator.fresh(label, sort)
    }

    /// The body of a quantified proposition at new variables, for all its leading quantifiers of
    /// one kind, and those variables.
    pub fn open(&mut self, quantified: &Term) -> Search<(Term, Vec<Term>)> {
        Ok(quantified
            .open_with(usize::MAX, |label, sort| Some(self.elaborator.fresh(label, sort)))?)
    }

    /// Takes all the leading `∀` and hypotheses off `statement`. A negation is left whole.
    pub fn open_statement(&mut self, statement: &Term) -> Search<Opened> {
        let mut variables = Vec::new();
        let mut premises = Vec::new();
        let mut conclusion = statement.clone();
        loop {
            if matches!(conclusion.op(), Op::Forall(_)) {
                let (body, more) = self.open(&conclusion)?;
                variables.extend(more);
                conclusion = body;
            } else if let Some((premise, rest)) = implication(&conclusion) {
                premises.push(premise.clone());
                conclusion = rest.clone();
            } else {
                return Ok(Opened { variables, premises, conclusion });
            }
        }
    }

    /// What `prove` derives from new witnesses of `existential` and the fact about them.
    pub fn choosing(
        &mut self,
        existential: &Fact,
        prove: impl FnOnce(&mut Self, &[Term], Fact) -> Proved,
    ) -> Proved {
        let (instance, witnesses) = self.open(existential.claim())?;
        let assumed = self.assume(&instance)?;
        let proof = prove(self, &witnesses, assumed)?;
        if proof.hypotheses().contains(&instance) {
            self.obtain(existential, &witnesses, proof)
        } else {
            Ok(proof)
        }
    }

    /// Elaborates with the local names of `goal` in scope.
    pub fn read<T>(
        &mut self,
        goal: &Goal,
        read: impl FnOnce(&mut Elaborator<'a>) -> Elab<T>,
    ) -> Search<T> {
        Ok(self.elaborator.scoped(|elaborator| {
            for (name, value) in &goal.variables {
                elaborator.bind(name, Entry::Value(value.clone()));
            }
            read(elaborator)
        })?)
    }

    /// Prints `Try this: text` for the running tactic, which `--fix` writes into the file.
    pub fn suggest(&mut self, text: String) {
        self.suggestions.push(Suggestion { span: self.span, text });
    }

    /// Runs `search` with at most `units` of work. `None` means that it failed and others may try.
    pub fn attempt<T>(
        &mut self,
        units: u64,
        search: impl FnOnce(&mut Self) -> Search<T>,
    ) -> Search<Option<T>> {
        match self.rules.meter.share(units, || search(self)) {
            Ok(found) => Ok(Some(found)),
            Err(failure) if failure.is_final() => Err(failure),
            Err(_) => Ok(None),
        }
    }

    /// A theorem of the file or the library by its name, and how many of its leading quantifiers
    /// come from `variable`. One that is not proved counts as `sorry`.
    pub(super) fn cite(&mut self, name: &str) -> Search<Option<(Fact, usize)>> {
        let Some(signature) = self.elaborator.theorem(name) else {
            let found = self.context.library_theorem(name);
            return Ok(found.map(|(theorem, own)| (Fact::cite(&theorem), own.parameters)));
        };
        let broken = || Failure::from(Reason::Meaning(Problem::Broken(name.into())));
        let statement = signature.statement.clone().ok_or_else(broken)?;
        let theorem = self.context.theorem(signature);
        if theorem.as_ref().is_none_or(|theorem| theorem.assumptions().sorry) {
            self.unproved.push(name.into());
        }
        let fact = match theorem {
            Some(theorem) => Fact::cite(&theorem),
            None => self.derive(Rule::Sorry, vec![statement], Vec::new())?,
        };
        Ok(Some((fact, signature.parameters)))
    }

    /// The failure for a `name` that is no proof, with the nearest name that is one.
    pub(super) fn unknown_proof(&self, goal: &Goal, name: &str) -> Failure {
        let own = goal.hypotheses.iter().map(|hypothesis| hypothesis.name.as_str());
        let cited = self.elaborator.theorems().chain(self.context.library()).map(|(name, _)| name);
        Reason::UnknownProof(name.into(), suggestion(name, own.chain(cited))).into()
    }
}
