//! Finding the outcome of one declaration.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::library::{self, LIBRARY};
use super::{Content, Diagnostic, Item, Outcome, Status, Workspace};
use crate::elaborate::{Elaborator, InPlace, Signature, Statement};
use crate::kernel::{Term, Theorem};
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Keyword};
use crate::tactics::auto::{self, refute};
use crate::tactics::{self, Context, Failure, Prover, Suggestion};

/// What the proof of one item may cite.
struct Surroundings<'a> {
    workspace: &'a Workspace,
    /// In the library, the first item that is out of reach: a proof cannot wait for itself.
    horizon: usize,
}

impl Context for Surroundings<'_> {
    fn theorem(&self, signature: &Signature) -> Option<Theorem> {
        let outcome = self.workspace.outcome(&self.workspace.items[signature.id]);
        outcome.theorem.clone().filter(|_| outcome.status != Status::Refuted)
    }

    fn helper(&self) -> &crate::oracle::Helper {
        &self.workspace.options.helper
    }

    fn fields(&self) -> &tactics::engine::FieldCache {
        &self.workspace.fields
    }

    fn library(&self) -> Vec<(&str, &Signature)> {
        library::signatures().filter(|(_, signature)| signature.id < self.horizon).collect()
    }

    fn is_searched(&self, signature: &Signature) -> bool {
        library::is_searched(signature)
    }

    fn library_theorem(&self, name: &str) -> Option<(Theorem, &Signature)> {
        let signature = library::signature(name).filter(|signature| signature.id < self.horizon)?;
        Some((Surroundings { workspace: &LIBRARY, horizon: 0 }.theorem(signature)?, signature))
    }
}

fn failed(failure: &Failure, item: &Item) -> Outcome {
    let mut diagnostic = Diagnostic::new(failure.span().unwrap_or(item.head), failure.reason());
    diagnostic.state = failure.state().unwrap_or("").into();
    Outcome::failed(if failure.is_error() { Status::Error } else { Status::Unproved }, diagnostic)
}

impl Workspace {
    /// Proves `item` if nobody has yet, or waits for the thread that is doing so.
    pub fn outcome<'a>(&'a self, item: &'a Item) -> &'a Outcome {
        item.outcome.get_or_init(|| {
            catch_unwind(AssertUnwindSafe(|| self.find_outcome(item))).unwrap_or_else(|_| {
                Outcome::failed(
                    Status::Unproved,
                    Diagnostic::new(item.head, "a tactic crashed, which is a bug in this program"),
                )
            })
        })
    }

    /// Gives `item` an outcome that was found before, or by other means than its tactics.
    pub fn settle(&self, item: &Item, outcome: Outcome) {
        item.outcome.get_or_init(|| outcome);
    }

    /// The suggestions for `item` that can be written into its file, in order and not overlapping.
    /// A tactic that ran on several goals and made different suggestions is left as it is.
    pub fn edits(&self, item: &Item) -> Vec<Suggestion> {
        let all = &self.outcome(item).suggestions;
        let overlap = |a: &Suggestion, b: &Suggestion| {
            a != b && a.span.start < b.span.end && b.span.start < a.span.end
        };
        let mut edits: Vec<Suggestion> =
            all.iter().filter(|a| !all.iter().any(|b| overlap(a, b))).cloned().collect();
        edits.sort_by_key(|edit| edit.span.start);
        edits.dedup();
        // A theorem without a proof has no tactic to replace.
        for edit in edits.iter_mut().filter(|edit| edit.span == item.head) {
            *edit = Suggestion {
                span: Span { start: item.span.end, ..item.span },
                text: format!(" := by {}", edit.text),
            };
        }
        edits
    }

    fn find_outcome(&self, item: &Item) -> Outcome {
        match &item.content {
            Content::Invalid(diagnostic) => Outcome::failed(Status::Error, diagnostic.clone()),
            Content::Names => Outcome::new(Status::Proved),
            Content::Claim(statement, _) if item.keyword == Keyword::Axiom => {
                let theorem = if self.is_library {
                    library::stated(&item.name)
                } else {
                    Theorem::axiom(&item.name, &statement.closed).ok()
                };
                theorem.map_or(Outcome::new(Status::Error), Outcome::of)
            }
            Content::Claim(statement, proof) => self.prove(item, statement, proof.as_ref()),
            Content::Eval(term, in_place) => {
                self.with_prover(item, in_place, |prover| evaluate(prover, item, term))
            }
        }
    }

    /// Runs `work` with a prover that stands at `item` and has a budget of its own.
    pub fn with_prover<T>(
        &self,
        item: &Item,
        in_place: &InPlace,
        work: impl FnOnce(&mut Prover) -> T,
    ) -> T {
        let meter = self.options.meter();
        let surroundings = Surroundings {
            workspace: self,
            horizon: if self.is_library { item.id } else { usize::MAX },
        };
        let mut elaborator = Elaborator::new(&self.files[item.file].module, item.mark, &meter);
        elaborator.resume(in_place);
        let mut prover = Prover::new(elaborator, &surroundings, item.head);
        prover.states = self.options.records_states.then(Vec::new);
        work(&mut prover)
    }

    fn prove(&self, item: &Item, statement: &Statement, proof: Option<&Expr>) -> Outcome {
        let (outcome, may_be_false, is_informative) =
            self.with_prover(item, &statement.in_place, |prover| {
                let accepted = prover
                    .theorem(statement, proof)
                    .and_then(|fact| Ok(Theorem::prove(&item.name, &statement.closed, fact)?));
                let may_be_false = accepted
                    .as_ref()
                    .is_err_and(|failure| !failure.is_error() && !failure.is_final());
                let is_informative = !accepted.as_ref().is_err_and(auto::only_gave_up);
                let mut outcome =
                    accepted.map_or_else(|failure| failed(&failure, item), Outcome::of);
                if outcome.status == Status::Unproved && outcome.diagnostic.is_none() {
                    outcome.diagnostic =
                        Some(match (prover.skipped.take(), prover.unproved.first()) {
                            (Some((span, state)), _) => Diagnostic {
                                state,
                                ..Diagnostic::new(span, "the proof uses `sorry`")
                            },
                            (None, Some(name)) => Diagnostic::new(
                                item.head,
                                format_args!("the proof rests on `{name}`, which is not proved"),
                            ),
                            (None, None) => Diagnostic::new(item.head, "the proof uses `sorry`"),
                        });
                }
                outcome.suggestions = std::mem::take(&mut prover.suggestions);
                outcome.ring_names = std::mem::take(&mut prover.elaborator.in_place.names);
                outcome.states = prover.states.take().unwrap_or_default();
                (outcome, may_be_false, is_informative)
            });
        match may_be_false
            .then(|| {
                self.with_prover(item, &statement.in_place, |prover| {
                    refuted(prover, item, statement)
                })
            })
            .flatten()
        {
            // What a tactic said about a false statement, such as a differing coordinate, still helps.
            Some(refuted) => Outcome {
                diagnostic: match outcome.diagnostic {
                    Some(found) if !is_informative => {
                        Some(Diagnostic { message: falsity(&refuted), ..found })
                    }
                    found => found,
                },
                states: outcome.states,
                ring_names: outcome.ring_names,
                ..refuted
            },
            None => outcome,
        }
    }
}

/// What is said of a refuted statement if its search for a proof has nothing to add.
fn falsity(refuted: &Outcome) -> String {
    match refuted.counterexample_text() {
        values if values.is_empty() => "the statement is false".into(),
        values => format!("the statement is false at {values}"),
    }
}

fn refuted(prover: &mut Prover, item: &Item, statement: &Statement) -> Option<Outcome> {
    let refute::Refutation { rings, values, proof } = refute::search(prover, statement).ok()?;
    let negation = Theorem::refute(&item.name, &statement.closed, &rings, proof).ok()?;
    let notation = prover.notation();
    let chosen = rings.iter().map(|(from, to)| (notation.ring(from), notation.ring(to)));
    let counterexample = chosen
        .chain(values.iter().map(|(name, value)| (name.clone(), notation.term(value))))
        .collect();
    Some(Outcome {
        theorem: Some(negation),
        counterexample,
        counter_rings: rings,
        ..Outcome::new(Status::Refuted)
    })
}

fn evaluate(prover: &mut Prover, item: &Item, term: &Term) -> Outcome {
    let accepted = tactics::evaluate(prover, term).and_then(|fact| {
        let value = fact.claim().args().last().unwrap_or(term);
        let statement = if term.is_prop() { term.iff(value) } else { term.equals(value) };
        Ok(Theorem::prove("#eval", &statement, fact)?)
    });
    accepted.map_or_else(|failure| failed(&failure, item), Outcome::of)
}
