//! The upper and the lower bound on a class group.
//!
//! The upper bound is a list of primes that generate the group, by Minkowski's bound or by division
//! with remainder. The lower bound is the relations between them from Buchmann's algorithm, with
//! the power characters that show that there are no others.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::elements::span;
use super::integers::Integers;
use crate::algebra::fields::{ClassGroup, Generators, NumberField, Prime, reach};
use crate::algebra::integers::factor;
use crate::kernel::classical::{ClassicalRule, Explicit, Relations};
use crate::kernel::{Fact, Int, Op, Ring, Term};
use crate::oracle::questions::ClassRelations;
use crate::tactics::arithmetic::factor::prime;
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Quadratic, Search};
use crate::tactics::identities::certified::ask;

/// A class group that is proved.
pub struct Classes {
    pub field: NumberField,
    pub group: ClassGroup,
    /// The line of the trace that claims `maximal(O)`.
    maximal: Fact,
    /// The line that claims that some ideals generate the group.
    generates: Fact,
    /// It claims `class_group(O) = […]`.
    pub structure: Fact,
}

/// A class group whose `maximal(O)` comes from the library. It is cached apart, so that what a
/// theorem trusts does not depend on what was proved before it.
struct FromLibrary(Arc<Classes>);

struct UpperBound {
    generators: Vec<Prime>,
    /// It claims that they generate the group.
    generates: Fact,
}

#[derive(Debug, thiserror::Error)]
#[error(
    "the field is out of reach: Minkowski's bound is {bound}, and the limit in degree {degree} is {limit}; \
    the limit grows with --max-work"
)]
struct OutOfReach {
    bound: Int,
    degree: usize,
    limit: u64,
}

/// The class group of `integers`, the ring of integers of `given`. A hypothesis that the ring is
/// almost Euclidean takes the place of Minkowski's bound. With that or `maximal(O)` among the
/// hypotheses, a quadratic ring is shown to be maximal by the library.
pub fn classes(
    prover: &Prover,
    goal: &Goal,
    given: &Ring,
    integers: &Integers,
) -> Search<Arc<Classes>> {
    let number_field =
        || NumberField::new(integers.order.clone(), integers.presentation.clone(), prover.meter);
    // A field is left out: the passage to it rests on the kernel's `maximal(O)` in any case.
    let is_quadratic = Quadratic::of(given).is_some();
    if let Some(division) = goal.facts().rev().find(|fact| is_division_in(&integers.ring, fact)) {
        // This proof rests on a hypothesis, so it is not kept for other theorems.
        let integers = if is_quadratic { &integers.by_library(prover)? } else { integers };
        let field = number_field()?;
        let upper = by_division(prover, integers, &field, division)?;
        return lower_bound(prover, integers, field, upper).map(Arc::new);
    }
    let from_minkowski = |integers: &Integers| {
        let degree = integers.order.rank();
        let bound = integers.minkowski_bound(prover)?;
        let limit = reach(degree, prover.meter);
        if bound > limit.into() {
            return Err(Failure::because(OutOfReach { bound, degree, limit }));
        }
        let field = number_field()?;
        let upper = by_minkowski(prover, integers, &field, &bound)?;
        lower_bound(prover, integers, field, upper)
    };
    if is_quadratic && goal.known(integers.maximal.claim()).is_some() {
        let find = || Ok(FromLibrary(Arc::new(from_minkowski(&integers.by_library(prover)?)?)));
        return Ok(prover.field_cache().get(given, find)?.0.clone());
    }
    prover.field_cache().get(given, || from_minkowski(integers))
}

/// Whether `fact` claims `almost_euclidean(ring, M)`, with nonzero numerals in `M`.
fn is_division_in(ring: &Ring, fact: &Fact) -> bool {
    let (Op::AlmostEuclidean, [zero, multipliers @ ..]) = fact.claim().view() else { return false };
    zero.ring() == Some(ring) && multipliers.iter().all(|m| m.as_num().is_some() && !m.is_zero())
}

fn as_terms(prover: &Prover, primes: &[Prime], integers: &Integers) -> Vec<Term> {
    primes.iter().map(|prime| span(prover, &prime.generators, &integers.ring)).collect()
}

fn by_minkowski(
    prover: &Prover,
    integers: &Integers,
    field: &NumberField,
    bound: &Int,
) -> Search<UpperBound> {
    let Generators { primes: generators, witness } = Generators::find(field, prover.meter)?;
    let terms = as_terms(prover, &generators, integers);
    let premises = vec![integers.maximal.clone()];
    let generates = prover.classical(ClassicalRule::Minkowski(witness), terms, premises)?;
    let method = format!("the primes up to Minkowski's bound {bound}");
    Ok(UpperBound { generators, generates: prover.note("upper bound", &method, generates)? })
}

/// In an almost Euclidean ring, the primes that divide the multipliers generate the group.
fn by_division(
    prover: &Prover,
    integers: &Integers,
    field: &NumberField,
    division: &Fact,
) -> Search<UpperBound> {
    let mut rational_primes = BTreeSet::new();
    for multiplier in division.claim().args()[1..].iter().filter_map(Term::as_num) {
        rational_primes.extend(factor(multiplier, prover.meter)?.into_iter().map(|(p, _)| p));
    }
    let mut generators = Vec::new();
    let mut premises = vec![integers.maximal.clone(), division.clone()];
    for p in &rational_primes {
        generators.extend(field.primes_above(p, prover.meter)?);
        premises.push(prime(prover, p)?);
    }
    let terms = as_terms(prover, &generators, integers);
    let generates = prover.classical(ClassicalRule::Division, terms, premises)?;
    let generates = prover.note("upper bound", "the primes above the multipliers", generates)?;
    Ok(UpperBound { generators, generates })
}

fn lower_bound(
    prover: &Prover,
    integers: &Integers,
    field: NumberField,
    UpperBound { generators, generates }: UpperBound,
) -> Search<Classes> {
    let meter = prover.meter;
    let mut group = if prover.consultation.is_some() {
        let question = ClassRelations { field: &field, generators: &generators };
        ask(prover, &question, |elements| {
            Ok(ClassGroup::from_elements(&field, &generators, elements, meter)?)
        })?
    } else {
        ClassGroup::find(&field, &generators, meter)?
    };
    let witness = group.witness(&field, &[], meter)?;
    let method = described(&witness);
    let structure =
        prover.classical(ClassicalRule::Relations(witness), Vec::new(), vec![generates.clone()])?;
    let maximal = integers.maximal.clone();
    let line = prover.note("lower bound", &method, structure)?;
    let structure = prover.after(&[maximal.clone(), generates.clone()], line)?;
    Ok(Classes { field, group, maximal, generates, structure })
}

/// The method of a lower bound, for the trace.
fn described(witness: &Relations) -> String {
    let has_characters = !witness.saturations.is_empty();
    match witness.relations.len() {
        0 => "no ideal is left".into(),
        count if has_characters => {
            format!("{count} relations, and power characters that exclude any other")
        }
        1 => "1 relation".into(),
        count => format!("{count} relations"),
    }
}

impl Classes {
    /// Decides `principal(I)` or `I ~ J`, or evaluates `class_order(I)`, for nonzero ideals.
    pub fn answer(&self, prover: &Prover, query: &Term) -> Proved {
        let mut explicit = Explicit::around(&query.args()[0], prover.meter)?;
        let mut asked = Vec::new();
        for ideal in query.args() {
            asked.push(explicit.ideal(ideal)?);
        }
        // The search may enlarge the factor base. It works on a copy, so that no proof depends on
        // what was asked before.
        let witness = self.group.clone().witness(&self.field, &asked, prover.meter)?;
        let rule = ClassicalRule::Relations(witness);
        let group_and_answer =
            prover.classical(rule, vec![query.clone()], vec![self.generates.clone()])?;
        let method = "relations, and power characters that exclude any other";
        let line = prover.note("lower bound", method, group_and_answer)?;
        let answer = prover.project(&line.claim().args()[1], &line)?;
        prover.after(&[self.maximal.clone(), self.generates.clone()], answer)
    }
}
