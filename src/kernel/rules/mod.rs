//! The rules of inference. Each takes the terms and premises of a step and gives its claim.

mod definitions;
mod equality;
mod induction;
mod logic;
mod order;
mod recursion;

use serde::{Deserialize, Serialize};

use super::classical::{Classical, ClassicalRule};
use super::error::exactly;
use super::{Fact, Meter, Rat, Rejection, Step, Term};
pub use definitions::definition;
pub(super) use recursion::{copying_cost, recursive_case};

/// In the comments, the terms of the step stand in brackets and its premises before `⊢`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Rule {
    /// `[P] ⊢ P`, with `P` as a hypothesis.
    Assume,
    /// `[P] Q ⊢ P → Q`, discharging `P`.
    Discharge,
    /// `P₁ → … → Pₙ → Q, P₁, …, Pₙ ⊢ Q`.
    ModusPonens,
    /// `[P] False ⊢ P`, discharging `¬ P`.
    Contradiction,
    /// `[P] premises ⊢ P`, where `P` is built by `∧` and `∨` so that the premises make it true.
    /// Both implications make a `↔` true.
    Combine,
    /// `[P] C ⊢ P`, where `P` is a conjunct of `C` at any depth.
    Project,
    /// `[Q] D, P₁ → Q, …, Pₙ → Q ⊢ Q`, where the `Pᵢ` cover the disjunction `D`.
    Cases,
    /// `[x, …] P ⊢ ∀ x …, P`, where no hypothesis mentions the variables.
    Generalize,
    /// `[t, …] ∀ x …, P ⊢ P` at `t, …`.
    Specialize,
    /// `[∃ x …, P; t, …] P` at `t, …` `⊢ ∃ x …, P`.
    Witness,
    /// `[v, …] ∃ x …, P; Q ⊢ Q`, discharging `P` at `v, …`, which nothing else mentions.
    Obtain,
    /// `[0 : R, 0 : S, …] P ⊢ P` with `S` for the arbitrary ring `R`. `P` has no hypotheses.
    Instantiate,
    /// `[∀ n, P(n)] ∀ n, (∀ m, 0 ≤ m → m < n → P(m)) → P(n) ⊢ ∀ n, P(n)`, for integers.
    Induction,
    /// `[t] ⊢` the property that defines the operator of `t`.
    Definition,
    /// `[Q] P, a₁ = b₁, … ⊢ Q`, where `Q` is `P` with some `aᵢ` and `bᵢ` exchanged. Also for `↔`.
    Rewrite,
    /// `[P] x = t; P` at `t` `⊢ P`, for a variable `x`. Unlike `Rewrite`, it reaches into sorts.
    Substitute,
    /// `[Q] ⊢ Q` if its normal form is `True`, or `[Q] P ⊢ Q` if they have the same normal form.
    Normalize,
    /// As `Normalize`, and quantifiers over a finite ring or a range are tried case by case.
    Decide,
    /// `[a = b, c₁, …] a₁ = b₁, … ⊢ a = b`, where `a - b = Σ cᵢ * (aᵢ - bᵢ)`.
    LinearCombination,
    /// `[Q]` equations and inequalities `⊢ Q`, an inequality or `False`, by adding these multiples.
    Linear(Vec<Rat>),
    /// `[a, b] ⊢ a < b ∨ a = b ∨ b < a`.
    Trichotomy,
    /// `a ≤ b, c ≤ d ⊢ 0 ≤ (b - a) * (d - c)`, with `<` if both premises have it.
    Product,
    /// `[a] ⊢ 0 ≤ a^2`.
    Square,
    /// `P ⊢ P`. It marks a step that a trace shows.
    Note(Note),
    /// `[P] ⊢ P`. Nothing that uses it is ever reported as proved.
    Sorry,
    /// A classical theorem whose side conditions are checked in Rust.
    Classical(Box<ClassicalRule>),
}

/// What the author called a step, and the tactic that found it. Neither has any logical force.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Note {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub method: String,
}

impl Rule {
    pub fn name(&self) -> &'static str {
        match self {
            Rule::Assume => "assume",
            Rule::Discharge => "discharge",
            Rule::ModusPonens => "modus_ponens",
            Rule::Contradiction => "contradiction",
            Rule::Combine => "combine",
            Rule::Project => "project",
            Rule::Cases => "cases",
            Rule::Generalize => "generalize",
            Rule::Specialize => "specialize",
            Rule::Witness => "witness",
            Rule::Obtain => "obtain",
            Rule::Instantiate => "instantiate",
            Rule::Induction => "induction",
            Rule::Definition => "definition",
            Rule::Rewrite => "rewrite",
            Rule::Substitute => "substitute",
            Rule::Normalize => "normalize",
            Rule::Decide => "decide",
            Rule::LinearCombination => "linear_combination",
            Rule::Linear(_) => "linear",
            Rule::Trichotomy => "trichotomy",
            Rule::Product => "product",
            Rule::Square => "square",
            Rule::Note(_) => "note",
            Rule::Sorry => "sorry",
            Rule::Classical(rule) => rule.name(),
        }
    }

    pub fn trusts(&self) -> Vec<&'static Classical> {
        if let Rule::Classical(rule) = self { rule.trusts() } else { Vec::new() }
    }
}

pub(super) struct Sequent {
    pub hypotheses: Vec<Term>,
    pub claim: Term,
}

impl Step {
    pub(super) fn check(&self, meter: &Meter) -> Result<Sequent, Rejection> {
        let terms = &self.terms[..];
        let claims: Vec<Term> =
            self.premises.iter().map(|premise| premise.claim().clone()).collect();
        let only_term = || exactly(terms).map(|[term]| term);
        let without_premises = |claim| exactly::<0, _>(&claims).map(|_| claim);
        let claim = match &self.rule {
            // These five change the hypotheses, or depend on them.
            Rule::Assume => return logic::assume(self),
            Rule::Discharge => return logic::discharge(self),
            Rule::Contradiction => return logic::contradiction(self),
            Rule::Obtain => return logic::obtain(self),
            Rule::Instantiate => return logic::instantiate(self),
            Rule::Generalize => logic::generalize(self)?,
            Rule::ModusPonens => logic::modus_ponens(&claims)?,
            Rule::Combine => logic::combine(only_term()?, &claims)?,
            Rule::Project => logic::project(only_term()?, &claims)?,
            Rule::Cases => logic::cases(only_term()?, &claims)?,
            Rule::Specialize => logic::specialize(terms, &claims)?,
            Rule::Witness => logic::witness(terms, &claims)?,
            Rule::Induction => induction::induction(only_term()?, &claims)?,
            Rule::Definition => {
                let term = only_term()?;
                meter.spend(recursion::unfolding_cost(term))?;
                without_premises(
                    definition(term).ok_or_else(|| Rejection::shape("a defined term", term))?,
                )?
            }
            Rule::Rewrite => equality::rewrite(only_term()?, &claims, meter)?,
            Rule::Substitute => equality::substitute(only_term()?, &claims)?,
            Rule::Normalize => equality::normalize(only_term()?, &claims, false, meter)?,
            Rule::Decide => equality::normalize(only_term()?, &claims, true, meter)?,
            Rule::LinearCombination => equality::linear_combination(terms, &claims, meter)?,
            Rule::Linear(multipliers) => order::linear(only_term()?, &claims, multipliers, meter)?,
            Rule::Trichotomy => without_premises(order::trichotomy(terms)?)?,
            Rule::Product => order::product(&claims)?,
            Rule::Square => without_premises(order::square(only_term()?))?,
            Rule::Note(_) => exactly(&claims).map(|[claim]| claim.clone())?,
            Rule::Sorry => only_term()?.clone(),
            Rule::Classical(rule) => rule.check(terms, &claims, meter)?,
        };
        Ok(Sequent { hypotheses: union(self.premises.iter().flat_map(Fact::hypotheses)), claim })
    }
}

fn union<'a>(hypotheses: impl IntoIterator<Item = &'a Term>) -> Vec<Term> {
    let distinct: indexmap::IndexSet<&Term, rustc_hash::FxBuildHasher> =
        hypotheses.into_iter().collect();
    distinct.into_iter().cloned().collect()
}
