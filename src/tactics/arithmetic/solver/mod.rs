//! The search that the arithmetic tactics share: a semantic tableau.
//!
//! The goal is negated and taken apart into literals and disjunctions, which make a [`Branch`]. The
//! steps of a [`Strategy`] add to it until one reaches `False`. When they find nothing, a
//! disjunction is split, and each case is a branch of its own.

mod atoms;
mod branch;
mod reading;

use rustc_hash::FxHashMap;

use crate::kernel::{Fact, Int, Limit, Op, Sort, Term};
use crate::syntax::ast::Call;
use crate::tactics::engine::traverse::{Terms, map, operands};
use crate::tactics::engine::{Failure, Goal, Model, Proved, Prover, Search, without_naturals};
pub use atoms::{Atoms, CONVERSION_COST, from_horner, to_horner, with_sign};
pub use branch::Branch;
pub use reading::{Reading, integer_point, quantifies_integers};

/// The work that [`models`] may spend.
const MODELS_SHARE: u64 = 250_000_000;
/// The work that is charged for a costly step that found nothing, so that none is free.
pub const IDLE_COST: u64 = 1_000;
/// The work for copying one fact of a branch into one case.
const COPY_COST: u64 = 30;
/// One split counts as this many levels towards the limit on nesting.
const NESTING_OF_SPLIT: u64 = 4;

/// What a step makes of a branch.
pub enum Move {
    /// A proof of `False`.
    Closed(Fact),
    /// New facts. A disjunction that comes alone is split at once.
    Learned(Vec<Fact>),
    Nothing,
}

pub type Step = fn(&mut Solver, &mut Branch) -> Search<Move>;

pub struct Strategy {
    /// Cheap steps, run on every branch before it is split.
    pub eager: &'static [Step],
    /// Costly steps, each with its share of work, run when splitting alone will not do.
    pub deep: &'static [(Step, u64)],
    /// Why a branch stays open.
    pub gives_up: &'static str,
}

/// What all the branches of one search share.
pub struct Solver<'p, 'a> {
    pub prover: &'p mut Prover<'a>,
    pub atoms: Atoms<'a>,
    /// The variables of the target. Hypotheses that share none with it are looked at last.
    focus: Terms,
    /// Values of the variables that met the linear part of a branch which stayed open.
    models: Vec<Model>,
    /// For each universal that was looked at, when its body is false, if it is linear.
    pub exceptions: FxHashMap<Term, Option<Reading>>,
    /// A number that the author gave to the tactic.
    pub hint: Option<Int>,
    /// The tactic whose kind of curve was met, if one was.
    pub credit: Option<&'static str>,
}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Open(&'static str);

impl Move {
    /// [`Move::Learned`], unless there are no `facts`.
    pub fn learned(facts: impl IntoIterator<Item = Fact>) -> Move {
        let facts: Vec<Fact> = facts.into_iter().collect();
        if facts.is_empty() { Move::Nothing } else { Move::Learned(facts) }
    }
}

/// A tactic that is `strategy` on the hypotheses and the proofs in its list.
pub fn run(prover: &mut Prover, goal: &Goal, call: &Call, strategy: &Strategy) -> Proved {
    let goal = prover.with_lemmas(goal, call)?;
    prove(prover, &goal, strategy)
}

pub fn prove(prover: &mut Prover, goal: &Goal, strategy: &Strategy) -> Proved {
    Solver::new(prover).prove(goal, strategy)
}

/// Values that meet the linear part of a branch which `strategy` leaves open.
pub fn models(prover: &mut Prover, goal: &Goal, strategy: &Strategy) -> Vec<Model> {
    let meter = prover.rules.meter;
    let mut solver = Solver::new(prover);
    drop(meter.share(MODELS_SHARE, || solver.prove(goal, strategy)));
    solver.models
}

impl<'p, 'a> Solver<'p, 'a> {
    pub fn new(prover: &'p mut Prover<'a>) -> Solver<'p, 'a> {
        Solver {
            atoms: Atoms::new(prover.rules.meter),
            prover,
            focus: Terms::default(),
            models: Vec::new(),
            exceptions: FxHashMap::default(),
            hint: None,
            credit: None,
        }
    }

    pub fn prove(&mut self, goal: &Goal, strategy: &Strategy) -> Proved {
        self.focus = goal.target.variables().into_iter().collect();
        let rules = self.prover.rules;
        // On a branch, the condition of a variable in ℕ is an inequality like any other.
        let facts = |denial: Option<Fact>| -> Search<Vec<Fact>> {
            let plain = |fact: &Fact| rules.convert(&without_naturals(fact.claim()), fact);
            goal.facts().chain(&denial).map(plain).collect()
        };
        match goal.target.op() {
            Op::False => self.refute(Branch::default(), facts(None)?, strategy),
            _ => rules.by_contradiction(&goal.target, |denial| {
                self.refute(Branch::default(), facts(Some(denial))?, strategy)
            }),
        }
    }

    /// `False`, from what `branch` holds and `facts`.
    pub fn refute(&mut self, mut branch: Branch, facts: Vec<Fact>, strategy: &Strategy) -> Proved {
        // The witnesses that were chosen before the last split are discharged by the caller.
        branch.choices.clear();
        let mut proof = self.saturate(&mut branch, facts, strategy)?;
        for choice in branch.choices.iter().rev() {
            if proof.hypotheses().contains(&choice.instance) {
                proof = self.prover.obtain(&choice.existential, &choice.witnesses, proof)?;
            }
        }
        Ok(proof)
    }

    /// Adds `facts` to the branch, and then whatever the steps learn, until it closes or is split.
    fn saturate(
        &mut self,
        branch: &mut Branch,
        mut facts: Vec<Fact>,
        strategy: &Strategy,
    ) -> Proved {
        loop {
            if let Some(falsity) = branch.absorb(self.prover, facts)? {
                return Ok(falsity);
            }
            if let Some(clause) = branch.take_dead_clause() {
                return self.split(branch, &clause, strategy);
            }
            let mut next = self.eager_move(branch, strategy)?;
            if matches!(next, Move::Nothing) {
                // A disjunction that the linear model meets cannot help linear arithmetic.
                let urgent =
                    branch.take_clause(|clause| self.atoms.model_meets(clause) != Some(true));
                if let Some(clause) = urgent {
                    return self.split(branch, &clause, strategy);
                }
                next = self.deep_move(branch, strategy)?;
            }
            facts = match next {
                Move::Closed(falsity) => return Ok(falsity),
                Move::Learned(new) => new,
                Move::Nothing => return self.split_or_give_up(branch, strategy),
            };
            if let [clause] = &facts[..]
                && *clause.claim().op() == Op::Or
                && branch.is_new("split", clause.claim())
            {
                return self.split(branch, clause, strategy);
            }
        }
    }

    /// The move of the first cheap step that has one.
    fn eager_move(&mut self, branch: &mut Branch, strategy: &Strategy) -> Search<Move> {
        for step in strategy.eager {
            match step(self, branch)? {
                Move::Nothing => {}
                found => return Ok(found),
            }
        }
        Ok(Move::Nothing)
    }

    /// The move of the first costly step that has one. A step that fails is passed over.
    fn deep_move(&mut self, branch: &mut Branch, strategy: &Strategy) -> Search<Move> {
        let meter = self.prover.rules.meter;
        for (step, share) in strategy.deep {
            match meter.share(*share, || step(self, branch)) {
                Err(failure) if failure.is_final() => return Err(failure),
                Err(_) | Ok(Move::Nothing) => meter.spend(IDLE_COST)?,
                found => return found,
            }
        }
        Ok(Move::Nothing)
    }

    /// The disjunctions that are left hold in the linear model, so only a costly step could gain
    /// from their cases.
    fn split_or_give_up(&mut self, branch: &mut Branch, strategy: &Strategy) -> Proved {
        if let Some(clause) = branch.take_clause(|_| !strategy.deep.is_empty()) {
            return self.split(branch, &clause, strategy);
        }
        self.models.extend(self.atoms.values());
        Err(Failure::because(Open(strategy.gives_up)))
    }

    fn split(&mut self, branch: &mut Branch, clause: &Fact, strategy: &Strategy) -> Proved {
        let rules = self.prover.rules;
        branch.depth += 1;
        rules.meter.limits.check(Limit::Nesting, NESTING_OF_SPLIT * branch.depth)?;
        let cases = operands(clause.claim(), &Op::Or).len() as u64;
        rules.meter.spend(COPY_COST * branch.size() * cases)?;
        rules.each_case(&Term::truth(false), clause, |case| {
            self.refute(branch.clone(), vec![case], strategy)
        })
    }

    /// Growing sets of `literals`: those about the target's variables alone, those linked to these
    /// by shared variables, and all. A costly step tries each in turn, so that an unrelated
    /// hypothesis does not slow it down.
    pub fn widening_sets(&self, literals: &[Fact]) -> Vec<Vec<Fact>> {
        let variables: Vec<_> =
            literals.iter().map(|literal| literal.claim().variables()).collect();
        let mut linked = self.focus.clone();
        while let Some(more) =
            variables.iter().find(|own| !own.is_disjoint(&linked) && !own.is_subset(&linked))
        {
            linked.extend(more.iter().cloned());
        }
        let within = |set: &Terms| {
            let inside = literals.iter().zip(&variables).filter(|(_, own)| own.is_subset(set));
            inside.map(|(literal, _)| literal.clone()).collect()
        };
        let mut sets: Vec<Vec<Fact>> =
            vec![within(&self.focus), within(&linked), literals.to_vec()];
        sets.dedup_by_key(|set| set.len());
        sets.retain(|set| !set.is_empty());
        sets
    }

    /// `fact` with its elements of ground rings in normal form, so that atoms are spelled one way.
    pub fn normalized(&mut self, fact: &Fact) -> Search<Fact> {
        let is_scalar = |part: &Term| part.ring().is_some_and(|ring| ring.table().is_none());
        let claim = map(fact.claim(), &mut |part| {
            is_scalar(part)
                .then(|| self.atoms.normalizer.normal(part).unwrap_or_else(|_| part.clone()))
        });
        self.prover.convert(&claim, fact)
    }

    /// `fact` with numbers such as `2^4` evaluated, and norms and traces written in coordinates.
    pub fn with_plain_integers(&mut self, fact: &Fact) -> Search<Fact> {
        let is_hidden = |part: &Term| {
            part.variables().is_empty()
                || matches!(
                    part.op(),
                    Op::Norm | Op::Trace | Op::Det | Op::MatrixTrace | Op::Coord(_)
                )
        };
        let is_number = |part: &Term| *part.sort() == Sort::int() && is_hidden(part);
        let claim = map(fact.claim(), &mut |part| {
            if is_number(part) { self.atoms.normalizer.normal(part).ok() } else { None }
        });
        self.prover.convert(&claim, fact)
    }
}
