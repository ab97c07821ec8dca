//! Propositions with the same normal form. This follows the kernel's evaluator, with proofs.

use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use super::decision::is_computable;
use super::ideals::is_ideal;
use super::linear::Summand;
use super::obstacle::{UNCHECKED, Written};
use super::rings::ring_of;
use super::{Writer, call};
use crate::kernel::{Int, Op, Rat, Ring, Sort, Term, as_remainder};

#[derive(Default)]
struct Normalization {
    by_cases: bool,
    /// One of each class of equivalent atoms.
    atoms: Vec<Term>,
    /// Both propositions open their quantifiers with the same variables.
    bound: FxHashMap<(usize, Sort), Term>,
    open: Vec<Term>,
}

/// A simpler proposition, and the proof that the original is equivalent to it.
type Simpler = (Term, String);

pub fn connective_lemma(op: &Op) -> Option<&'static str> {
    Some(match op {
        Op::And => "Base.and_iff",
        Op::Or => "Base.or_iff",
        Op::Implies => "Base.imp_iff",
        Op::Iff => "Base.iff_iff",
        _ => return None,
    })
}

/// The law that removes a connective, what it leaves, and the proposition that it takes.
fn law<'t>(op: &Op, p: &'t Term, q: &'t Term) -> Option<(&'static str, Term, &'t Term)> {
    let truth = Term::truth(true);
    let (name, result, other) = match (op, p.op(), q.op()) {
        (Op::And, Op::False, _) => ("false_and", p, q),
        (Op::Or, Op::True, _) => ("true_or", p, q),
        (Op::Implies, Op::False, _) => ("false_imp", &truth, q),
        (Op::And, Op::True, _) => ("true_and", q, q),
        (Op::Or, Op::False, _) => ("false_or", q, q),
        (Op::Implies, Op::True, _) => ("true_imp", q, q),
        (Op::Iff, Op::True, _) => ("true_iff", q, q),
        (Op::And, _, Op::True) => ("and_true", p, p),
        (Op::Or, _, Op::False) => ("or_false", p, p),
        (Op::Iff, _, Op::True) => ("iff_true", p, p),
        (Op::And, _, Op::False) => ("and_false", q, p),
        (Op::Or, _, Op::True) => ("or_true", q, p),
        (Op::Implies, _, Op::True) => ("imp_true", q, p),
        (Op::Implies, ..) if p == q => ("imp_same", &truth, p),
        (Op::Iff, ..) if p == q => ("iff_same", &truth, p),
        _ => return None,
    };
    Some((name, result.clone(), other))
}

fn settled(truth: bool, proof: String) -> Simpler {
    (Term::truth(truth), call(if truth { "Base.holds" } else { "Base.fails" }, [proof]))
}

impl Writer<'_> {
    /// `goal`, from a proof of a claim with the same normal form.
    pub(super) fn convert(&mut self, goal: &Term, known: (&Term, &str), by_cases: bool) -> Written {
        let (claim, proof) = known;
        if goal == claim {
            return Ok(proof.into());
        }
        if let (Op::True, Some((a, b))) = (claim.op(), goal.sides(Op::Eq)) {
            return self.equal(a, b);
        }
        let mut state = Normalization { by_cases, ..Normalization::default() };
        let ((from, down), (to, up)) =
            (self.simplify(claim, &mut state)?, self.simplify(goal, &mut state)?);
        if from != to {
            return Err(UNCHECKED);
        }
        Ok(call("Base.backward", [up, call("Base.forward", [&down, proof])]))
    }

    pub(super) fn unchanged(&mut self, claim: &Term) -> Written {
        Ok(call("Logic.iff_refl", [self.term(claim)?]))
    }

    /// Fixes the type of an equivalence, which Coq would otherwise infer in an unfolded form.
    pub(super) fn stated(&mut self, proof: &str, from: &Term, to: &Term) -> Written {
        Ok(format!("({proof} : {})", self.bare(&from.iff(to))?))
    }

    /// The truth value that the kernel finds for `claim`, if any.
    fn truth(&self, claim: &Term, by_cases: bool) -> Option<bool> {
        let rules = self.rules();
        let holds = |p: &Term| if by_cases { rules.decide(p) } else { rules.normalize(p) }.is_ok();
        holds(claim).then_some(true).or_else(|| holds(&!claim).then_some(false))
    }

    fn simplify(&mut self, claim: &Term, state: &mut Normalization) -> Written<Simpler> {
        if matches!(claim.op(), Op::True | Op::False) {
            return Ok((claim.clone(), self.unchanged(claim)?));
        }
        if let (Op::Natural, [n]) = claim.view() {
            return self.simplify(&Term::int(0).at_most(n), state);
        }
        if is_computable(claim)
            && self.decision(claim).is_ok()
            && let Some(truth) = self.truth(claim, state.by_cases)
        {
            let (result, proof) = settled(truth, self.compute(claim, truth)?);
            return Ok((result.clone(), self.stated(&proof, claim, &result)?));
        }
        if let Some(equation) = as_remainder(claim) {
            let (first, (result, second)) =
                (self.as_remainder(claim)?, self.simplify(&equation, state)?);
            return Ok((result, call("Base.chain", [first, second])));
        }
        if claim.binder().is_some() {
            return self.simplify_quantifier(claim, state);
        }
        let (Some(lemma), [p, q]) = (connective_lemma(claim.op()), claim.args()) else {
            let (result, proof) = self.simplify_atom(claim, state)?;
            return Ok((result.clone(), self.stated(&proof, claim, &result)?));
        };
        let (p, left) = self.simplify(p, state)?;
        let is_settled =
            matches!((claim.op(), p.op()), (Op::And | Op::Implies, Op::False) | (Op::Or, Op::True));
        let (q, right) =
            if is_settled { (q.clone(), self.unchanged(q)?) } else { self.simplify(q, state)? };
        let proof = call(lemma, [left, right]);
        let Some((name, result, other)) = law(claim.op(), &p, &q) else {
            return Ok((p.binary(claim.op().clone(), &q), proof));
        };
        Ok((result, format!("(Base.chain {proof} (Base.{name} {}))", self.term(other)?)))
    }

    fn simplify_quantifier(&mut self, claim: &Term, state: &mut Normalization) -> Written<Simpler> {
        let (label, sort) = claim.binder().ok_or(UNCHECKED)?;
        let place = state.bound.entry((state.open.len(), sort.clone()));
        let variable = [place.or_insert_with(|| self.fresh(label, sort)).clone()];
        let body = claim.instantiate(&variable)?;
        state.open.extend(variable.clone());
        let (simpler, inside) = self.simplify(&body, state)?;
        state.open.pop();
        let proof = self.under_quantifier(claim, &variable, [&body, &simpler], &inside)?;
        let is_universal = matches!(claim.op(), Op::Forall(_));
        if !matches!(simpler.op(), Op::True | Op::False) {
            let quantify = if is_universal { Term::forall } else { Term::exists };
            return Ok((quantify(&variable, simpler), proof));
        }
        let law = if is_universal { "Base.all_const" } else { "Base.ex_const" };
        let constant = call(law, [self.inhabitant(sort)?, self.term(&simpler)?]);
        Ok((simpler, call("Base.chain", [proof, constant])))
    }

    /// Puts the quantifier of `claim` on both sides of an equivalence.
    pub(super) fn under_quantifier(
        &mut self,
        claim: &Term,
        variable: &[Term],
        [from, to]: [&Term; 2],
        proof: &str,
    ) -> Written {
        let lemma =
            if matches!(claim.op(), Op::Forall(_)) { "Base.all_iff" } else { "Base.ex_iff" };
        let bodies = [self.bare(from)?, self.bare(to)?, proof.into()];
        let functions = bodies.iter().map(|body| self.lambda(variable, body));
        Ok(call(lemma, functions.collect::<Written<Vec<_>>>()?))
    }

    fn simplify_atom(&mut self, claim: &Term, state: &mut Normalization) -> Written<Simpler> {
        if let Some(truth) = self.truth(claim, false) {
            return self.settle(claim, truth).map(|proof| settled(truth, proof));
        }
        let assumed = self.rules().assume(claim)?;
        let is_twin = |other: &&Term| {
            let in_scope =
                |v: &Term| state.open.contains(v) || state.bound.values().all(|b| b != v);
            other.op() == claim.op()
                && other.variables().iter().all(in_scope)
                && self.rules().convert(other, &assumed).is_ok()
        };
        let Some(twin) = state.atoms.iter().find(is_twin).filter(|twin| *twin != claim) else {
            state.atoms.push(claim.clone());
            return Ok((claim.clone(), self.unchanged(claim)?));
        };
        let proof = match claim.op() {
            Op::Eq | Op::Le | Op::Lt if !is_ideal(&claim.args()[0]) => {
                call("Base.both_ways", [self.restate(claim, twin)?, self.restate(twin, claim)?])
            }
            _ => call("Base.eq_iff", [self.equal_arguments(claim, twin)?]),
        };
        Ok((twin.clone(), proof))
    }

    /// `from → to`, for comparisons with the same gap, or the opposite one if they are equations.
    fn restate(&mut self, from: &Term, to: &Term) -> Written {
        let known = self.hypothesis(from);
        let proof = match (from.sides(Op::Eq), to.sides(Op::Eq)) {
            (Some((a, b)), Some((c, d))) if self.is_identity(&(a - b), &(c - d)) => {
                self.with_same_gap([a, b, c, d], &known)?
            }
            (Some((a, b)), Some((c, d))) => {
                self.with_same_gap([b, a, c, d], &call("Logic.eq_sym", [known]))?
            }
            _ => {
                self.linear(to, &[Summand { claim: from, proof: known, multiplier: Rat::one() }])?
            }
        };
        self.supposing(from, &proof)
    }

    /// A proof of an atom that has a truth value, or of its negation.
    fn settle(&mut self, claim: &Term, truth: bool) -> Written {
        match (claim.view(), truth) {
            ((Op::Eq, [a, b]), true) => self.equal(a, b),
            ((Op::Subset, [i, j]), true) => {
                Ok(format!("(Theory.equal_subset _ _ {})", self.equal(i, j)?))
            }
            ((Op::Le | Op::Lt, _), true) => self.linear(claim, &[]),
            ((Op::Eq, [a, b]), false) => {
                let known = self.hypothesis(claim);
                let falsity = self.differ(a, b, known)?;
                self.supposing(claim, &falsity)
            }
            ((Op::Le | Op::Lt, _), false) => {
                let known =
                    Summand { claim, proof: self.hypothesis(claim), multiplier: Rat::one() };
                let falsity = self.linear(&Term::truth(false), &[known])?;
                self.supposing(claim, &falsity)
            }
            ((Op::IsSquare, [q]), _) if q.ring() == Some(&Ring::rat()) => {
                self.rational_square(q, truth)
            }
            ((Op::Field, [x]), _) => Ok(call("Base.is_field", [self.ring(ring_of(x)?)?])),
            ((op, arguments), _) => {
                let numeral = |x| Ok(Term::int(self.constant(x)?.ok_or(UNCHECKED)?.to_integer()));
                let numerals = arguments.iter().map(numeral).collect::<Written<Vec<_>>>()?;
                let closed = Term::build(op.clone(), &numerals);
                let mut same = call("Base.eq_iff", [self.equal_arguments(claim, &closed)?]);
                if !truth {
                    same = format!("(Base.imp_iff {same} (Logic.iff_refl False))");
                }
                Ok(call("Base.backward", [same, self.compute(&closed, truth)?]))
            }
        }
    }

    /// `False` from a proof of `a = b`, where some coordinates differ by a number that is not zero.
    fn differ(&mut self, a: &Term, b: &Term, known: String) -> Written {
        let ring = ring_of(a)?;
        if let Some(table) = ring.table() {
            let differs =
                |i: &usize| self.truth(&a.coord(*i).equals(b.coord(*i)), false) == Some(false);
            let index = (0..table.rank).find(differs).ok_or(UNCHECKED)?;
            let hole = self.fresh("u", a.sort());
            let known = self.congruence(&hole.coord(index), vec![(hole, known)])?;
            return self.differ(&a.coord(index), &b.coord(index), known);
        }
        let gap = self.constant(&(a - b))?.ok_or(UNCHECKED)?;
        if ring.is_ordered() {
            let summand = Summand { claim: &a.equals(b), proof: known, multiplier: gap.signum() };
            return self.linear(&Term::truth(false), &[summand]);
        }
        let (number, zero) = (Term::fraction(&gap, ring), a.like(0));
        let vanishes = self.with_same_gap([a, b, &number, &zero], &known)?;
        Ok(call(&self.compute(&number.equals(zero), false)?, [vanishes]))
    }

    fn rational_square(&mut self, q: &Term, truth: bool) -> Written {
        let value = self.constant(q)?.ok_or(UNCHECKED)?;
        let (d, m) = (value.denom(), value.numer() * value.denom());
        if truth {
            let root = if m.is_zero() { Int::ZERO } else { m.root(2) };
            let root = Term::fraction(&Rat::new(root, d.clone()), &Ring::rat());
            let (text, square) = (self.term(&root)?, self.equal(q, &root.pow(2))?);
            let claim = self.bare(&q.unary(Op::IsSquare))?;
            return Ok(format!("(Logic.ex_intro _ {text} {square} : {claim})"));
        }
        let scaled =
            self.equal(&(q.like(d.clone()) * q.like(d.clone()) * q), &q.like(m.clone()))?;
        let integer = self.compute(&Term::int(m.clone()).unary(Op::IsSquare), false)?;
        Ok(format!("(Base.no_root {} {d} ({m}) {scaled} {integer})", self.term(q)?))
    }
}
