//! Proof terms that say themselves what they prove: a name, an application, a part, an ascription.

use super::definition::defining_property;
use super::{Failure, Goal, Proved, Prover, Reason, Search, Spine};
use crate::elaborate::Problem;
use crate::kernel::classical::ClassicalRule;
use crate::kernel::{Fact, Rule};
use crate::syntax::ast::{Call, Expr, ExprKind};

/// The work for reading an argument ahead of its use. It is read again then, and without a charge
/// deep nesting could double the time at each level unnoticed.
const READ_AHEAD_COST: u64 = 2_000;

/// How one reading of an application treats the `variable`s of the theorem at its head.
struct Reading {
    /// Whether they are inferred, so that the written terms begin after them.
    infers_parameters: bool,
    /// How many there are, once the head has been read.
    parameters: usize,
}

impl Prover<'_> {
    /// The fact that `expr` proves, with no goal to go by.
    pub fn infer(&mut self, goal: &Goal, expr: &Expr) -> Proved {
        let inferred = self.with_spine(goal, expr, |this, mut spine| {
            spine.read_arguments(this, goal)?;
            spine.finish(this, goal)
        });
        inferred.map_err(|failure| failure.at(expr.span))
    }

    /// Like [`Prover::infer`], for an argument that may need to be told what it proves.
    pub(super) fn infer_if_possible(&mut self, goal: &Goal, expr: &Expr) -> Search<Option<Fact>> {
        let stands_alone = matches!(
            expr.kind,
            ExprKind::Name(_) | ExprKind::Call(..) | ExprKind::Field(..) | ExprKind::Ascription(..)
        );
        if !stands_alone {
            return Ok(None);
        }
        self.meter.spend(READ_AHEAD_COST)?;
        self.without_holes(|this| this.attempt(u64::MAX, |this| this.infer(goal, expr)))
    }

    /// Reads `expr` as an application, and gives it to `finish`. If that fails, and the theorem has
    /// `variable`s, reads it again with those left to be inferred.
    pub fn with_spine<'e, T>(
        &mut self,
        goal: &Goal,
        expr: &'e Expr,
        mut finish: impl FnMut(&mut Self, Spine<'e>) -> Search<T>,
    ) -> Search<T> {
        let mut read = |this: &mut Self, reading: &mut Reading| {
            let spine = this.spine(goal, expr, reading)?;
            finish(this, spine)
        };
        let holes_before = self.holes.clone();
        let mut reading = Reading { infers_parameters: false, parameters: 0 };
        let first = match read(self, &mut reading) {
            Err(failure) if reading.parameters > 0 && !failure.is_final() => failure,
            other => return other,
        };
        self.holes = holes_before;
        reading.infers_parameters = true;
        // If both fail, report the first, unless only the second reading made sense.
        read(self, &mut reading)
            .map_err(|second| if first.is_error() && !second.is_error() { second } else { first })
    }

    /// Whether no hypothesis and no theorem of the file has this name, so that it may be built in.
    pub(super) fn is_unclaimed(&self, goal: &Goal, name: &str) -> bool {
        goal.position(name).is_none() && self.elaborator.theorem(name).is_none()
    }

    fn spine<'e>(
        &mut self,
        goal: &Goal,
        expr: &'e Expr,
        reading: &mut Reading,
    ) -> Search<Spine<'e>> {
        match &expr.kind {
            ExprKind::Name(name) => {
                if let Some(at) = goal.position(name) {
                    return Ok(Spine::new(goal.hypotheses[at].fact.clone()));
                }
                let cited = self.cite(name).map_err(|failure| failure.at(expr.span))?;
                let (fact, parameters) =
                    cited.ok_or_else(|| self.unknown_proof(goal, name).at(expr.span))?;
                reading.parameters = parameters;
                Ok(Spine::new(fact))
            }
            ExprKind::Call(head, arguments) => {
                let schema = match head.as_name() {
                    Some(name) if self.is_unclaimed(goal, name) => {
                        self.schema(goal, name, arguments)?
                    }
                    _ => None,
                };
                let (mut spine, arguments) = match schema {
                    Some((fact, rest)) => (Spine::new(fact), rest),
                    None => (self.spine(goal, head, reading)?, &arguments[..]),
                };
                let infers = reading.infers_parameters && head.as_name().is_some();
                spine.take(self, goal, arguments, if infers { reading.parameters } else { 0 })?;
                Ok(spine)
            }
            ExprKind::Field(owner, name) => {
                let mut spine = self.spine(goal, owner, reading)?;
                spine.field(self, name)?;
                Ok(spine)
            }
            ExprKind::Ascription(proof, claim) => {
                let claim = self.read(goal, |reader| reader.proposition(claim))?;
                Ok(Spine::new(self.prove(goal, proof, &claim)?))
            }
            ExprKind::By(_) | ExprKind::Fun(..) | ExprKind::Angle(_) | ExprKind::Hole => {
                Err(Failure::needs("the statement that it proves, as in `(by omega : 0 < n)`")
                    .at(expr.span))
            }
            _ => Err(Failure::from(Reason::Meaning(Problem::Expected("a proof"))).at(expr.span)),
        }
    }

    /// A rule of the kernel that no statement can express, as it holds for every exponent or for
    /// several rings. Returns its instance and the arguments that are left.
    fn schema<'e>(
        &mut self,
        goal: &Goal,
        name: &str,
        arguments: &'e [Expr],
    ) -> Search<Option<(Fact, &'e [Expr])>> {
        let rule = match name {
            "principal_power" => Rule::Classical(ClassicalRule::PrincipalPower.into()),
            "principal_norm" => Rule::Classical(ClassicalRule::PrincipalNorm.into()),
            "fraction_field" => Rule::Classical(ClassicalRule::FractionField.into()),
            "definition" => Rule::Definition,
            "sq_nonneg" | "mul_self_nonneg" => Rule::Square,
            "mul_nonneg" | "mul_pos" => Rule::Product,
            _ => return Ok(None),
        };
        match (&rule, arguments) {
            (Rule::Product, [a, b, rest @ ..]) => {
                let (first, second) = (self.infer(goal, a)?, self.infer(goal, b)?);
                Ok(Some((self.product(first, second)?, rest)))
            }
            (Rule::Product, _) | (_, []) => Err(Failure::needs("more arguments")),
            (_, [subject, rest @ ..]) => {
                let subject = self.read(goal, |reader| reader.term_or_proposition(subject))?;
                let fact = match rule {
                    Rule::Definition => defining_property(self.rules, &subject)?,
                    _ => self.derive(rule, vec![subject], Vec::new())?,
                };
                Ok(Some((fact, rest)))
            }
        }
    }

    /// The hypotheses of `goal` that a tactic may use: all of them, or none after `only`, and then
    /// the proofs in its list.
    pub fn with_lemmas(&mut self, goal: &Goal, call: &Call) -> Search<Goal> {
        let mut extended = goal.clone();
        if call.only {
            extended.hypotheses.retain(|hypothesis| hypothesis.is_implicit);
        }
        for (_, expr) in &call.list {
            let lemma = self.infer(goal, expr)?;
            extended = extended.with_hypothesis(expr.as_name().unwrap_or(""), lemma);
        }
        Ok(extended)
    }
}
