//! The kernel's rules of logic as proof terms, with a lemma for each long one.

use indexmap::IndexSet;

use super::aliases::tables_of;
use super::direct::direct;
use super::identity::unmerged;
use super::obstacle::{UNCHECKED, Written};
use super::rebuild::{at_values, instantiated, without_instantiation};
use super::{Writer, call};
use crate::kernel::{Fact, Op, Origin, Rule, Step, Term};
use crate::tactics::engine::traverse::contains;

/// A longer proof term becomes a lemma, so that its uses share it.
const LONGEST_INLINE: usize = 700;
const MOST_REDERIVATIONS: usize = 16;

#[derive(Clone)]
pub struct Proof {
    /// Kept alive, since its address is the key of this proof.
    _fact: Fact,
    pub text: String,
    /// The variables that `text` may mention.
    free: IndexSet<Term>,
}

/// A premise and its proof.
pub type Known<'f> = (&'f Term, String);

fn can_replace(new: &Fact, old: &Fact) -> bool {
    new.claim() == old.claim() && new.hypotheses().iter().all(|h| old.hypotheses().contains(h))
}

/// Whether `term` has a negative outside ℤ, if only in the cases of a recursion.
fn has_sign(term: &Term) -> bool {
    contains(term, &|part| match part.view() {
        (Op::Recursion(_), cases) => cases.iter().any(has_sign),
        (op, _) => *op == Op::Neg && part.ring().is_some_and(|ring| !ring.is_int()),
    })
}

/// Coq's instance of `claim` at `values` is the kernel's instance at these.
pub fn literal_values(claim: &Term, values: &[Term]) -> Vec<Term> {
    let has_sign = has_sign(claim);
    values
        .iter()
        .map(|value| if has_sign { unmerged(value.clone()) } else { value.clone() })
        .collect()
}

impl Writer<'_> {
    /// The proof of a fact without hypotheses. A variable that it leaves open, other than those
    /// of the claim, may be anything.
    pub(super) fn closed_proof(&mut self, fact: &Fact) -> Written {
        let Proof { text, free, .. } = self.prove(fact)?;
        let own = fact.claim().variables();
        free.iter().filter(|variable| !own.contains(*variable)).try_rfold(text, |text, variable| {
            let (name, value) = (self.term(variable)?, self.inhabitant(variable.sort())?);
            Ok(format!("(let {name} := {value} in {text})"))
        })
    }

    pub(super) fn hypothesis(&mut self, claim: &Term) -> String {
        let count = self.section.hypotheses.len();
        let known = self.section.hypotheses.entry(claim.clone());
        known.or_insert_with(|| format!("hyp_{}", count + 1)).clone()
    }

    pub(super) fn supposing(&mut self, claim: &Term, proof: &str) -> Written {
        Ok(format!("(fun {} : {} => {proof})", self.hypothesis(claim), self.term(claim)?))
    }

    pub(super) fn prove(&mut self, fact: &Fact) -> Written<Proof> {
        if let Some(known) = self.section.proofs.get(&fact.id()) {
            return Ok(known.clone());
        }
        // The other premises of such a step only put their lines before it in the trace.
        if let (Some(Rule::Combine), [_, .., last]) =
            (fact.step().map(|step| &step.rule), fact.premises())
            && last.claim() == fact.claim()
        {
            return self.prove(last);
        }
        let mut free = fact.claim().variables();
        free.extend(fact.hypotheses().iter().flat_map(Term::variables));
        let text = match (self.by_theory(fact), fact.origin(), instantiated(fact)) {
            (Some(proof), ..) => proof?,
            (_, Origin::Theorem(theorem), _) => self.cite(theorem)?,
            (.., Some(theorem)) if free.is_empty() => self.cite_instance(theorem, fact, &[])?,
            (_, Origin::Step(step), _) => match self.rebuilt(fact, step)? {
                Some(other) if can_replace(&other, fact) => {
                    self.section.rederiving.push(fact.claim().clone());
                    let proof = self.prove(&other)?;
                    self.section.rederiving.pop();
                    self.section
                        .proofs
                        .insert(fact.id(), Proof { _fact: fact.clone(), ..proof.clone() });
                    return Ok(proof);
                }
                Some(_) => return Err(UNCHECKED),
                None => self.step(fact, step, &mut free)?,
            },
        };
        let text = if text.len() > LONGEST_INLINE { self.share(fact, &free, &text)? } else { text };
        let proof = Proof { _fact: fact.clone(), text, free };
        self.section.proofs.insert(fact.id(), proof.clone());
        Ok(proof)
    }

    fn share(&mut self, fact: &Fact, free: &IndexSet<Term>, text: &str) -> Written {
        let mut binders = self.binders(free)?;
        let mut arguments = self.terms(&free.iter().cloned().collect::<Vec<_>>())?;
        for hypothesis in fact.hypotheses() {
            let name = self.hypothesis(hypothesis);
            binders += &format!(" ({name} : {})", self.bare(hypothesis)?);
            arguments.push(name);
        }
        let statement = self.bare(fact.claim())?;
        Ok(call(&self.add_lemma(&binders, &statement, &format!("exact {text}")), arguments))
    }

    /// Another derivation of `fact`, if Coq cannot take its last step as it stands.
    fn rebuilt(&mut self, fact: &Fact, step: &Step) -> Written<Option<Fact>> {
        match (&step.rule, &step.premises[..]) {
            // The stages of a calculation are for a reader. Coq takes it in one step.
            (Rule::Rewrite, _) if fact.hypotheses().is_empty() && *fact.claim().op() == Op::Eq => {
                Ok(self.rules().normalize(fact.claim()).ok())
            }
            (Rule::Instantiate, _) => without_instantiation(self.rules(), fact).map(Some),
            (Rule::Specialize, [general])
                if self.changes_tables(general.claim(), &step.terms)? =>
            {
                at_values(self.rules(), general, &step.terms).map(Some)
            }
            (Rule::Contradiction, [falsity]) => match self.stability(fact.claim()) {
                Ok(_) => Ok(None),
                Err(_) if self.is_classical => Ok(None),
                // A direct proof may use the excluded middle again, on this claim or a larger one.
                Err(why)
                    if self.section.rederiving.len() > MOST_REDERIVATIONS
                        || self.section.rederiving.contains(fact.claim()) =>
                {
                    Err(why)
                }
                Err(why) => direct(self.rules(), fact.claim(), falsity).map(Some).or(Err(why)),
            },
            _ => Ok(None),
        }
    }

    /// Whether putting `values` for the leading variables of `claim` does more to a table than to
    /// rename them.
    fn changes_tables(&mut self, claim: &Term, values: &[Term]) -> Written<bool> {
        let (body, variables) =
            claim.open_with(values.len(), |label, sort| Some(self.fresh(label, sort)))?;
        let renames = |variable: &Term, value: &Term| matches!((variable.op(), value.op()), (Op::Var(a), Op::Var(b)) if a.label == b.label);
        let pairs = variables.iter().cloned().zip(values.iter().cloned());
        let changes: Vec<_> = pairs.filter(|(variable, value)| !renames(variable, value)).collect();
        Ok(!self.keeps_tables([&body].into_iter().chain(&variables), &changes)?)
    }

    /// Whether each table of `terms`, with these `values` for variables, is in Coq what it is in the
    /// kernel.
    fn keeps_tables<'t>(
        &self,
        terms: impl IntoIterator<Item = &'t Term>,
        values: &[(Term, Term)],
    ) -> Written<bool> {
        for ring in terms.into_iter().flat_map(tables_of).filter(|ring| !ring.is_explicit()) {
            let zero = Term::num(0, &ring);
            let own: Vec<_> =
                values.iter().filter(|(variable, _)| zero.mentions(variable)).cloned().collect();
            if !self.is_evident_instance(&ring, &own)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds to `free` the variables that the proof mentions.
    fn step(&mut self, fact: &Fact, step: &Step, free: &mut IndexSet<Term>) -> Written {
        let (goal, terms) = (fact.claim(), &step.terms[..]);
        // This is far shorter than the library's tests for primes.
        let may_use_library = matches!(step.rule, Rule::ModusPonens | Rule::Normalize)
            && !step.premises.is_empty()
            && fact.hypotheses().is_empty();
        if let Some(proof) = may_use_library.then(|| self.about_factors(goal)).flatten() {
            return proof;
        }
        if may_use_library && let Some(proof) = self.large_prime(fact) {
            return proof;
        }
        if let Rule::Classical(rule) = &step.rule {
            return self.classical(fact, step, rule);
        }
        if let Some(proof) = self.natural_power_equation(fact)? {
            return Ok(proof);
        }
        if let (Rule::Substitute, [equation, instance]) = (&step.rule, &step.premises[..])
            && let [variable, value] = equation.claim().args()
            && !self.keeps_tables([goal], &[(variable.clone(), value.clone())])?
        {
            return self.substitution_in_tables(goal, [equation, instance], free);
        }
        let binds = matches!(step.rule, Rule::Generalize | Rule::Obtain);
        let mut premises: Vec<Known> = Vec::new();
        for (place, premise) in step.premises.iter().enumerate() {
            let proof = self.prove(premise)?;
            let bound = if binds && place + 1 == step.premises.len() { terms } else { &[] };
            for variable in proof.free.into_iter().filter(|variable| !bound.contains(variable)) {
                if bound.iter().any(|other| variable.mentions(other)) {
                    return Err(UNCHECKED);
                }
                free.insert(variable);
            }
            premises.push((premise.claim(), proof.text));
        }
        if !binds {
            free.extend(terms.iter().flat_map(Term::variables));
        }
        let proof = match (&step.rule, &premises[..]) {
            (Rule::Assume, _) => return Ok(self.hypothesis(goal)),
            (Rule::Note(_), [(_, proof)]) => return Ok(proof.clone()),
            (Rule::Discharge, [(_, proof)]) => return self.supposing(&terms[0], proof),
            (Rule::Generalize, [(_, proof)]) => return self.lambda(terms, proof),
            (Rule::ModusPonens, [(_, function), rest @ ..]) => {
                return Ok(call(function, rest.iter().map(|(_, proof)| proof)));
            }
            (Rule::Contradiction, [(_, falsity)]) => {
                let stable = match self.stability(goal) {
                    Err(_) if self.is_classical => call("Classical_Prop.NNPP", [self.term(goal)?]),
                    constructive => constructive?,
                };
                call(&stable, [self.supposing(&!goal, falsity)?])
            }
            (Rule::Induction, [(_, proof)]) => {
                let (n, body) = self.open(goal)?;
                let body = self.bare(&body)?;
                call("Base.strong_induction", [&self.lambda(&[n], &body)?, proof])
            }
            (Rule::Combine, _) => combine(goal, &premises).ok_or(UNCHECKED)?,
            (Rule::Project, [(whole, proof)]) => {
                project(goal, whole, proof.clone()).ok_or(UNCHECKED)?
            }
            (Rule::Cases, [(disjunction, proof), branches @ ..]) => {
                call(&self.cases(goal, disjunction, branches)?, [proof])
            }
            (Rule::Specialize | Rule::Witness | Rule::Obtain | Rule::Substitute, _) => {
                self.quantifier_step(goal, step, &premises)?
            }
            _ => self.arithmetic_step(goal, step, &premises)?,
        };
        Ok(format!("({proof} : {})", self.bare(goal)?))
    }

    /// `goal`, from `x = t` and its instance at `t`, where a table in it mentions `x`.
    fn substitution_in_tables(
        &mut self,
        goal: &Term,
        [equation, instance]: [&Fact; 2],
        free: &mut IndexSet<Term>,
    ) -> Written {
        let (variable, value) = equation.claim().sides(Op::Eq).ok_or(UNCHECKED)?;
        let literal = unmerged(value.clone());
        let known = self.prove(equation)?;
        free.extend(known.free);
        let same =
            self.convert(&variable.equals(&literal), (equation.claim(), &known.text), false)?;
        let proof = self.at_value_in_tables(goal, [variable, &literal], instance)?;
        let body = self.bare(goal)?;
        let property = self.lambda(std::slice::from_ref(variable), &body)?;
        self.typed(&call("Base.substitute", [property, same, proof]), goal)
    }

    /// `disjunction → goal`.
    fn cases(&mut self, goal: &Term, disjunction: &Term, branches: &[Known]) -> Written {
        let handles = |(branch, _): &&Known| branch.args().first() == Some(disjunction);
        match (branches.iter().find(handles), disjunction.sides(Op::Or)) {
            (Some((_, proof)), _) => Ok(proof.clone()),
            (None, Some((p, q))) => Ok(call(
                "Logic.or_ind",
                [self.cases(goal, p, branches)?, self.cases(goal, q, branches)?],
            )),
            (None, None) => Ok(call("Logic.False_ind", [self.term(goal)?])),
        }
    }

    fn quantifier_step(&mut self, goal: &Term, step: &Step, premises: &[Known]) -> Written {
        match (&step.rule, premises) {
            (Rule::Specialize, [(general, proof)]) => {
                let values = literal_values(general, &step.terms);
                let instance = call(proof, self.terms(&values)?);
                self.convert(goal, (&general.instantiate(&values)?, &instance), false)
            }
            (Rule::Witness, [(instance, proof)])
                if !self.changes_tables(goal, &step.terms[1..])? =>
            {
                let values = literal_values(goal, &step.terms[1..]);
                let mut proof =
                    self.convert(&goal.instantiate(&values)?, (instance, proof), false)?;
                for count in (0..values.len()).rev() {
                    let (variable, body) = self.open(&goal.instantiate(&values[..count])?)?;
                    let body = self.bare(&body)?;
                    let (property, value) =
                        (self.lambda(&[variable], &body)?, self.term(&values[count])?);
                    proof = call("Logic.ex_intro", [property, value, proof]);
                }
                Ok(proof)
            }
            (Rule::Obtain, [(existential, source), (_, body)]) => {
                let (mut proof, variables) = (body.clone(), &step.terms);
                for count in (1..=variables.len()).rev() {
                    let inner =
                        self.supposing(&existential.instantiate(&variables[..count])?, &proof)?;
                    let outer = match count {
                        1 => source.clone(),
                        _ => self.hypothesis(&existential.instantiate(&variables[..count - 1])?),
                    };
                    let choice = self.lambda(&variables[count - 1..count], &inner)?;
                    proof = format!("(Base.obtain {} {outer} {choice})", self.term(goal)?);
                }
                Ok(proof)
            }
            (Rule::Substitute, [(definition, equation), (instance, proof)]) => {
                let (variable, value) = definition.sides(Op::Eq).ok_or(UNCHECKED)?;
                let general = Term::forall(std::slice::from_ref(variable), goal);
                let literal = literal_values(goal, std::slice::from_ref(value));
                let equation =
                    self.convert(&variable.equals(&literal[0]), (definition, equation), false)?;
                let proof =
                    self.convert(&general.instantiate(&literal)?, (instance, proof), false)?;
                let body = self.bare(goal)?;
                let property = self.lambda(std::slice::from_ref(variable), &body)?;
                Ok(call("Base.substitute", [property, equation, proof]))
            }
            _ => Err(UNCHECKED),
        }
    }
}

fn combine(goal: &Term, known: &[Known]) -> Option<String> {
    let find =
        |claim: &Term| known.iter().find(|(own, _)| *own == claim).map(|(_, proof)| proof.clone());
    find(goal).or_else(|| match goal.view() {
        (Op::True, _) => Some("Logic.I".into()),
        (Op::And, [p, q]) => Some(call("Logic.conj", [combine(p, known)?, combine(q, known)?])),
        (Op::Or, [p, q]) => (combine(p, known).map(|proof| call("Logic.or_introl", [proof])))
            .or_else(|| Some(call("Logic.or_intror", [combine(q, known)?]))),
        (Op::Iff, [p, q]) => {
            Some(call("Base.both_ways", [find(&p.implies(q))?, find(&q.implies(p))?]))
        }
        _ => None,
    })
}

fn project(part: &Term, whole: &Term, proof: String) -> Option<String> {
    if part == whole {
        return Some(proof);
    }
    let (p, q) = whole.sides(Op::And)?;
    project(part, p, call("Logic.proj1", [&proof]))
        .or_else(|| project(part, q, call("Logic.proj2", [proof])))
}
