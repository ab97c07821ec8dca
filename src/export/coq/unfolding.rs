//! The powers, sums, products and calls that the kernel computes, each with a proof of its value.
//!
//! This follows `kernel/evaluate/recursion.rs`. What is left afterwards are atoms.

use num_traits::Signed;

use super::decision::is_computable;
use super::identity::{is_atom, with_arguments};
use super::obstacle::{Obstacle, UNCHECKED, Written};
use super::rings::ring_of;
use super::steps::literal_values;
use super::{Writer, call};
use crate::kernel::{Int, Op, Rule, Term, canonical};

/// A sum or a product is written out if Coq cannot compute it, and if it has at most so many terms.
const MOST_TERMS: usize = 256;
/// Each call of a recursion that Coq cannot compute is a lemma. So many may wait for one another.
const MOST_OPEN_CALLS: usize = 256;

/// What a term equals, and the proof.
type Unfolded = (Term, String);

impl Writer<'_> {
    /// The value of an integer term, if it is a number.
    pub(super) fn integer(&self, term: &Term) -> Written<Option<Int>> {
        Ok(self.constant(term)?.map(|number| number.to_integer()))
    }

    /// `a = b`, if a side has a part outside all atoms that the kernel computes.
    pub(super) fn equal_by_unfolding(&mut self, a: &Term, b: &Term) -> Written<Option<String>> {
        if let Some((value, first)) = self.unfolded_parts(a)? {
            return Ok(Some(call("Logic.eq_trans", [first, self.equal(&value, b)?])));
        }
        let Some((value, last)) = self.unfolded_parts(b)? else { return Ok(None) };
        Ok(Some(call("Logic.eq_trans", [self.equal(a, &value)?, call("Logic.eq_sym", [last])])))
    }

    fn unfolded_parts(&mut self, term: &Term) -> Written<Option<Unfolded>> {
        let mut holes = Vec::new();
        let [template, value] = self.with_holes(term, &mut holes)?;
        if holes.is_empty() {
            return Ok(None);
        }
        let proof = self.congruence(&template, holes)?;
        Ok(Some((value.clone(), self.equation(&proof, term, &value)?)))
    }

    /// `term` with a hole for each part that is computed, and `term` with their values.
    fn with_holes(&mut self, term: &Term, holes: &mut Vec<(Term, String)>) -> Written<[Term; 2]> {
        if !term.has_recursion() {
            return Ok([term.clone(), term.clone()]);
        }
        if let Some((value, proof)) = self.unfolded(term)? {
            let hole = self.fresh("u", term.sort());
            let (value, proof) = self.kept_apart(value, proof)?;
            holes.push((hole.clone(), proof));
            return Ok([hole, value]);
        }
        let open = match term.op() {
            _ if !is_atom(term) => term.args().len(),
            Op::Div => 1,
            _ => 0,
        };
        let (mut template, mut value) = (term.args().to_vec(), term.args().to_vec());
        for place in 0..open {
            [template[place], value[place]] = self.with_holes(&term.args()[place], holes)?;
        }
        Ok([with_arguments(term, &template)?, with_arguments(term, &value)?])
    }

    /// The same, with a value that the kernel will not merge with a sign or a cast above it.
    fn kept_apart(&mut self, value: Term, proof: String) -> Written<Unfolded> {
        if !matches!(value.op(), Op::Num(_) | Op::Cast) {
            return Ok((value, proof));
        }
        let (hole, zero) = (self.fresh("u", value.sort()), value.like(0));
        let neutral = self.equal(&hole, &(&hole + &zero))?;
        let neutral = call(&self.lambda(&[hole], &neutral)?, [self.term(&value)?]);
        Ok((value + zero, call("Logic.eq_trans", [proof, neutral])))
    }

    fn unfolded(&mut self, term: &Term) -> Written<Option<Unfolded>> {
        match term.view() {
            (Op::Power, [x, exponent]) => self.unfolded_power(term, x, exponent),
            (Op::Sum | Op::Product, [first, last, function]) => {
                let count = last - first + Term::int(1);
                let Some(number) = self.integer(&count)? else { return Ok(None) };
                if is_computable(term) {
                    return self.computed(term).map(Some);
                }
                let counted = self.equal(&count, &Term::int(number.clone()))?;
                self.written_out(term, [first, function], number, &counted).map(Some)
            }
            (Op::Apply, [function, arguments @ ..]) => {
                self.unfolded_call(term, function, arguments)
            }
            _ => Ok(None),
        }
    }

    fn computed(&mut self, term: &Term) -> Written<Unfolded> {
        let value = canonical(term, &self.meter)?;
        let proof = self.compute(&term.equals(&value), true)?;
        Ok((value, proof))
    }

    fn unfolded_power(
        &mut self,
        term: &Term,
        x: &Term,
        exponent: &Term,
    ) -> Written<Option<Unfolded>> {
        let ring = ring_of(term)?;
        let number = self.integer(exponent)?;
        let Some(n) = number.filter(|n| !n.is_negative() || ring.is_commutative_ring()) else {
            return Ok(None);
        };
        let (side, value) = match n.is_negative() {
            true => ("below", x.like(1).binary(Op::Div, x).pow(n.abs())),
            false => ("above", x.pow(n.clone())),
        };
        let plain = x.power(Term::int(n));
        let lemma = format!("Base.power_{side} {}", self.power_laws(ring)?);
        let proof = format!("({lemma} {} Logic.eq_refl)", self.terms(plain.args())?.join(" "));
        let steps = [self.equal_arguments(term, &plain)?, self.equation(&proof, &plain, &value)?];
        Ok(Some((value, call("Logic.eq_trans", steps))))
    }

    /// The sum or product `term`, where `counted` proves that its range has the length `length`.
    fn written_out(
        &mut self,
        term: &Term,
        [first, function]: [&Term; 2],
        length: Int,
        counted: &str,
    ) -> Written<Unfolded> {
        let count = length.clone().max(Int::ZERO).to_usize().filter(|count| *count <= MOST_TERMS);
        let count = count.ok_or(Obstacle::TooLarge)?;
        let (join, empty) = if *term.op() == Op::Sum { (Op::Add, 0) } else { (Op::Mul, 1) };
        let terms = (0..count).map(|offset| function.at(&(first + Term::int(offset))));
        let value = terms.fold(term.like(empty), |total, next| total.binary(join.clone(), next));
        let proof = format!(
            "(Base.range_count {} {} ({length}) {count}%nat {counted} Logic.eq_refl)",
            self.range_laws(term)?,
            self.terms(term.args())?.join(" "),
        );
        Ok((value.clone(), self.equation(&proof, term, &value)?))
    }

    fn unfolded_call(
        &mut self,
        term: &Term,
        function: &Term,
        arguments: &[Term],
    ) -> Written<Option<Unfolded>> {
        if function.binder().is_some() {
            let literal = literal_values(function, arguments);
            let (redex, value) = (function.call(&literal), function.instantiate(&literal)?);
            let proof = self.equal_arguments(term, &redex)?;
            return Ok(Some((value.clone(), self.equation(&proof, term, &value)?)));
        }
        let (n, fixed) = arguments.split_last().ok_or(UNCHECKED)?;
        let Some(n) = self.integer(n)?.filter(|n| !n.is_negative()) else { return Ok(None) };
        match function.view() {
            (Op::Earlier, [whole, bound])
                if self.integer(bound)?.is_some_and(|bound| n < bound) =>
            {
                self.by_definition(term, 0).map(|(_, proof)| Some((whole.call(arguments), proof)))
            }
            (Op::Recursion(_), cases) => {
                let case = n.to_usize().unwrap_or(usize::MAX).min(cases.len() - 1);
                let normal = fixed.iter().map(|argument| canonical(argument, &self.meter));
                let normal = literal_values(function, &normal.collect::<Result<Vec<_>, _>>()?);
                let plain = function.call(&[normal, vec![Term::int(n)]].concat());
                let (value, proof) = self.recursive_value(&plain, case)?;
                let steps = [self.equal_arguments(term, &plain)?, proof];
                Ok(Some((value, call("Logic.eq_trans", steps))))
            }
            _ => Ok(None),
        }
    }

    /// The value of a call whose arguments are in normal form. It is proved once.
    fn recursive_value(&mut self, term: &Term, case: usize) -> Written<Unfolded> {
        if is_computable(term) {
            return self.computed(term);
        }
        if self.section.open_calls == MOST_OPEN_CALLS {
            return Err(Obstacle::TooLarge);
        }
        let value = canonical(term, &self.meter)?;
        let claim = term.equals(&value);
        self.section.open_calls += 1;
        let lemma = self.lemma(&claim, |writer| {
            let (body, first) = writer.by_definition(term, case)?;
            Ok(format!("exact {}", call("Logic.eq_trans", [first, writer.equal(&body, &value)?])))
        });
        self.section.open_calls -= 1;
        Ok((value, call(&lemma?, self.terms(&Vec::from_iter(claim.variables()))?)))
    }

    /// The equation number `case` of the call `term`, whose condition holds by calculation.
    fn by_definition(&mut self, term: &Term, case: usize) -> Written<Unfolded> {
        let rules = self.rules();
        let all = rules.derive(Rule::Definition, vec![term.clone()], Vec::new())?;
        let mut clause = all.claim();
        for _ in 0..case {
            clause = clause.sides(Op::And).ok_or(UNCHECKED)?.1;
        }
        let clause = clause.sides(Op::And).map_or(clause, |(first, _)| first);
        let (condition, equation) = clause.sides(Op::Implies).ok_or(UNCHECKED)?;
        let fact =
            rules.modus_ponens(&rules.project(clause, &all)?, &[rules.normalize(condition)?])?;
        Ok((equation.sides(Op::Eq).ok_or(UNCHECKED)?.1.clone(), self.prove(&fact)?.text))
    }
}
