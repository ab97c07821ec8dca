//! Checking a proof term against the claim that it should prove: `⟨a, ha⟩`, `fun x h => …`, `by …`,
//! `Or.inl h`. An application such as `h x hx` is read by [`super::inference`].

use super::{Failure, Goal, Missing, Proved, Prover, Reason, Rules, Search, leading_condition};
use crate::kernel::{Fact, Op, Rule, Term};
use crate::syntax::ast::{Expr, ExprKind};

/// Proofs that are part of the language, unless a hypothesis or a theorem has the name.
const BUILT_IN: [&str; 15] = [
    "rfl",
    "trivial",
    "sorry",
    "absurd",
    "Or",
    "And",
    "Iff",
    "definition",
    "principal_power",
    "principal_norm",
    "fraction_field",
    "sq_nonneg",
    "mul_self_nonneg",
    "mul_nonneg",
    "mul_pos",
];

impl Prover<'_> {
    /// Whether `expr` reads as a proof, and not as a term.
    pub fn is_proof(&self, goal: &Goal, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::By(_) | ExprKind::Fun(..) | ExprKind::Hole | ExprKind::Field(..) => true,
            ExprKind::Angle(parts) => parts.iter().any(|part| self.is_proof(goal, part)),
            ExprKind::Call(head, _) | ExprKind::Ascription(head, _) => self.is_proof(goal, head),
            ExprKind::Name(name) if goal.position(name).is_some() => true,
            ExprKind::Name(name) => {
                let is_term = goal.variables.iter().any(|(own, _)| own == name)
                    || self.elaborator.is_term_name(name);
                let is_library = || self.context.library().iter().any(|(own, _)| own == name);
                !is_term
                    && (BUILT_IN.contains(&name.as_str())
                        || self.elaborator.theorem(name).is_some()
                        || is_library())
            }
            _ => false,
        }
    }

    /// `claim` from `proof`, if they agree up to ring arithmetic and one definition.
    pub fn fit(&self, claim: &Term, proof: &Fact) -> Proved {
        let through_definition =
            |failure| match (Rules::meaning(claim), Rules::meaning(proof.claim())) {
                (Some(meaning), _) if meaning.op() == proof.claim().op() => {
                    self.fold(claim, &self.convert(&meaning, proof)?)
                }
                (_, Some(meaning)) if meaning.op() == claim.op() => {
                    self.convert(claim, &self.unfold(proof)?)
                }
                _ => Err(failure),
            };
        self.convert(claim, proof).or_else(through_definition).map_err(|failure| {
            match failure.reason() {
                Reason::Rejected(_) => {
                    Reason::Mismatch { expected: self.show(claim), found: self.show(proof.claim()) }
                        .into()
                }
                _ => failure,
            }
        })
    }

    /// The proof `expr` of `claim`.
    pub fn prove(&mut self, goal: &Goal, expr: &Expr, claim: &Term) -> Proved {
        self.check(goal, expr, claim).map_err(|failure| failure.at(expr.span))
    }

    fn check(&mut self, goal: &Goal, expr: &Expr, claim: &Term) -> Proved {
        let rules = self.rules;
        match &expr.kind {
            ExprKind::By(tactics) => {
                self.without_holes(|this| this.block(goal.with_target(claim.clone()), tactics))
            }
            ExprKind::Hole => self.hole(goal, claim, &[]),
            ExprKind::Fun(patterns, body) if body.kind == ExprKind::Hole => {
                self.hole(goal, claim, patterns)
            }
            ExprKind::Fun(patterns, body) => {
                let introduce = self.toolbox.forms.introduce;
                let inside = introduce(self, goal.with_target(claim.clone()), patterns)?;
                self.without_holes(|this| {
                    inside.close(rules, |goal| this.prove(goal, body, &goal.target))
                })
            }
            ExprKind::Angle(parts) => self.construct(goal, parts, claim),
            _ => match self.built_in(goal, expr, claim)? {
                Some(proof) => Ok(proof),
                None => {
                    let proof = self.with_spine(goal, expr, |this, spine| {
                        spine.aim(this, goal, claim, Missing::Stay)
                    })?;
                    self.fit(claim, &proof)
                }
            },
        }
    }

    /// The proof `expr` of `claim`, if it is one of those that the language has built in.
    fn built_in(&mut self, goal: &Goal, expr: &Expr, claim: &Term) -> Search<Option<Fact>> {
        let rules = self.rules;
        let (head, arguments) = match &expr.kind {
            ExprKind::Call(head, arguments) => (&**head, &arguments[..]),
            _ => (expr, &[][..]),
        };
        // The head is `owner.field`, or has no field.
        let (owner, field) = match &head.kind {
            ExprKind::Field(owner, field) => (&**owner, Some(field.text.as_str())),
            _ => (head, None),
        };
        let name = owner.as_name().filter(|name| self.is_unclaimed(goal, name));
        let proof = match (name, field, arguments, claim.view()) {
            (Some("_"), None, [], _) => self.hole(goal, claim, &[]),
            (Some("rfl" | "trivial"), None, [], _) | (Some("Iff"), Some("rfl"), [], _) => {
                self.by_evaluation(claim)
            }
            (Some("sorry"), None, [], _) => {
                rules.derive(Rule::Sorry, vec![claim.clone()], Vec::new())
            }
            (Some("And" | "Iff"), Some("intro"), ..) => self.construct(goal, arguments, claim),
            (Some("Or"), Some("inl"), [proof], (Op::Or, [case, _]))
            | (Some("Or"), Some("inr"), [proof], (Op::Or, [_, case])) => {
                rules.combine(claim, &[self.prove(goal, proof, case)?])
            }
            (Some("Or"), ..) => {
                Err(Failure::needs("a disjunction to prove, with `Or.inl h` or `Or.inr h`"))
            }
            (Some("absurd"), None, [proof, denial], _) => {
                let proof = self.infer(goal, proof)?;
                let denial = self.prove(goal, denial, &!proof.claim())?;
                rules.absurd(claim, rules.modus_ponens(&denial, &[proof])?)
            }
            (_, Some("elim"), [], _) => {
                rules.absurd(claim, self.prove(goal, owner, &Term::truth(false))?)
            }
            _ => return Ok(None),
        };
        proof.map(Some)
    }

    /// The value that `expr` gives to the variable of `existential`, and the body at that value.
    pub fn instance(
        &mut self,
        goal: &Goal,
        existential: &Term,
        expr: &Expr,
    ) -> Search<(Term, Term)> {
        let (_, sort) =
            existential.binder().ok_or_else(|| Failure::needs("an existential goal"))?;
        let value = self.read(goal, |reader| reader.ascribed(expr, sort))?;
        Ok((value.clone(), existential.instantiate(&[value])?))
    }

    /// `⟨a, b, …⟩`: the parts of a conjunction, an equivalence, an existential or a definition.
    fn construct(&mut self, goal: &Goal, parts: &[Expr], claim: &Term) -> Proved {
        let rules = self.rules;
        // As in Lean, `⟨a, b, c⟩` is `⟨a, ⟨b, c⟩⟩`.
        let rest = |this: &mut Self, claim: &Term| match &parts[1..] {
            [last] => this.prove(goal, last, claim),
            more => this.construct(goal, more, claim),
        };
        match claim.view() {
            _ if parts.len() < 2 => Err(Failure::needs("more parts between the brackets")),
            (Op::And, [p, q]) => {
                let first = self.prove(goal, &parts[0], p)?;
                rules.combine(claim, &[first, rest(self, q)?])
            }
            (Op::Iff, [p, q]) => {
                let forward = self.prove(goal, &parts[0], &p.implies(q))?;
                rules.combine(claim, &[forward, rest(self, &q.implies(p))?])
            }
            (Op::Exists(_), _) => {
                let (value, instance) = self.instance(goal, claim, &parts[0])?;
                let mut parts = Vec::new();
                let mut body = &instance;
                while let Some((condition, more)) = leading_condition(body, Op::And) {
                    parts.push(self.prove_condition(goal, condition)?);
                    body = more;
                }
                let mut proof = rest(self, body)?;
                if !parts.is_empty() {
                    parts.push(proof);
                    proof = rules.combine(&instance, &parts)?;
                }
                rules.witness(claim, &[value], proof)
            }
            _ => {
                let meaning = Rules::meaning(claim).ok_or_else(|| {
                    Failure::needs("a goal with parts, such as `∧`, `↔`, `∃` or `∣`")
                })?;
                rules.fold(claim, &self.construct(goal, parts, &meaning)?)
            }
        }
    }
}
