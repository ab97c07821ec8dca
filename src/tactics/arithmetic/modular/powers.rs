//! The powers of an integer modulo `m` are periodic in the end. So `b^e` may give way to a power
//! that depends only on the residues of `b` and of `e`, and those can be tried like any others.

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::division::Division;
use crate::algebra::integers::factor;
use crate::kernel::{Fact, Int, Meter, Op, Term};
use crate::tactics::arithmetic::steps::exhaustion::{MOST_CASES, by_exhaustion};
use crate::tactics::arithmetic::{self, omega};
use crate::tactics::engine::traverse::{Terms, contains, subterms};
use crate::tactics::engine::{Goal, Proved, Prover, Rules, Search};
use crate::tactics::identities::expansion::{Depth, Expander};

/// The kernel computes whole powers, so a longer period would be too slow to check.
const LONGEST_PERIOD: u64 = 2_500;
/// The work for one product modulo a machine word.
const PRODUCT_COST: u64 = 10;

/// The base and the exponent, if `term` is a power in ℤ whose exponent is no numeral.
pub fn variable_power(term: &Term) -> Option<(&Term, &Term)> {
    let (base, exponent) = term.sides(Op::Power)?;
    (base.ring()?.is_int() && exponent.as_num().is_none()).then_some((base, exponent))
}

pub fn has_variable_power(claim: &Term) -> bool {
    contains(claim, &|part| variable_power(part).is_some())
}

/// That `base^e` modulo `modulus` has the period `length` for `e ≥ start`.
#[derive(Clone)]
pub struct Cycle {
    base: Term,
    pub exponent: Term,
    modulus: Term,
    pub start: u64,
    length: u64,
}

/// The pre-period and the period of the powers of `base` modulo `m`.
fn cycle_of_number(base: u64, m: u64, meter: &Meter) -> Search<Option<(u64, u64)>> {
    // The cycle is reached when the power has all that it ever will in common with `m`.
    let mut start = 0;
    let mut first = 1 % m;
    while first.gcd(&m) != (first * base).gcd(&m) {
        first = first * base % m;
        start += 1;
    }
    let longest = LONGEST_PERIOD.min(m);
    meter.spend(PRODUCT_COST * longest)?;
    let mut power = first;
    let length = (1..=longest).find(|_| {
        power = power * base % m;
        power == first
    });
    Ok(length.map(|length| (start, length)))
}

/// A pre-period and a period that suit every base: the highest exponent of a prime in `m`, and
/// Carmichael's λ(m).
fn cycle_of_any(m: u64, meter: &Meter) -> Search<Option<(u64, u64)>> {
    let mut start = 0;
    let mut lambda = 1;
    for (p, e) in factor(&m.into(), meter)? {
        let Some(p) = p.to_usize().map(|p| p as u64) else { return Ok(None) };
        let phi = p.pow(e - 1) * (p - 1);
        // The units modulo 8, 16, … are not cyclic.
        lambda = lambda.lcm(&if p == 2 && e > 2 { phi / 2 } else { phi });
        start = start.max(u64::from(e));
    }
    Ok((lambda <= LONGEST_PERIOD).then_some((start, lambda)))
}

impl Cycle {
    /// That of `power` modulo `m`, if it is short enough.
    pub fn of(power: &Term, m: &Int, meter: &Meter) -> Search<Option<Cycle>> {
        let word = |n: &Int| n.to_usize().map(|n| n as u64).filter(|n| *n <= MOST_CASES);
        let Some(((base, exponent), size)) = variable_power(power).zip(word(m)) else {
            return Ok(None);
        };
        let found = match base.as_num().and_then(|number| word(&number.modulo(m))) {
            Some(residue) => cycle_of_number(residue, size, meter)?,
            None => cycle_of_any(size, meter)?,
        };
        Ok(found.map(|(start, length)| Cycle {
            base: base.clone(),
            exponent: exponent.clone(),
            modulus: Term::int(m.clone()),
            start,
            length,
        }))
    }

    fn reduced(&self, term: &Term) -> Term {
        term.binary(Op::Rem, &self.modulus)
    }

    /// `(b % m)^(start + (e - start) % length) % m`.
    pub fn residue(&self) -> Term {
        let start = Term::int(self.start);
        let place = (&self.exponent - &start).binary(Op::Rem, Term::int(self.length));
        self.reduced(&self.reduced(&self.base).power(start + place))
    }

    /// `start ≤ e`.
    pub fn condition(&self) -> Term {
        Term::int(self.start).at_most(&self.exponent)
    }

    /// `b^e = m * q + residue` for some term `q`, from a proof of the condition.
    pub fn equation(&self, prover: &mut Prover, in_cycle: Fact) -> Proved {
        let rules = prover.rules;
        let Cycle { base, exponent, modulus, .. } = self;
        let [start, length] = [self.start, self.length].map(Term::int);
        let at = |e: &Term| self.reduced(base).power(e);
        let comes_back = modulus.divides(at(&(&start + &length)) - at(&start));
        let comes_back = match base.as_num() {
            Some(_) => rules.normalize(&comes_back)?,
            None => {
                let residues = Division::of(rules, base, modulus)?.remainder;
                by_exhaustion(prover, &[residues], &[], &comes_back)?
            }
        };
        let premises = [
            rules.normalize(&Term::int(0).at_most(&start))?,
            rules.normalize(&Term::int(0).below(&length))?,
            in_cycle,
            comes_back,
        ];
        let values = [base.clone(), modulus.clone(), start, length, exponent.clone()];
        let divisible = prover.lemma("pow_mod_periodic", &values, &premises)?;

        let (power, residue) = (base.power(exponent), self.residue());
        let difference = &power - &residue;
        let no_rest = rules.convert(&self.reduced(&difference).equals(Term::int(0)), &divisible)?;
        let division = Division::of(rules, &difference, modulus)?.equation;
        let multiple = modulus * difference.binary(Op::Quot, modulus);
        let parts = [(Term::int(1), division), (Term::int(1), no_rest)];
        rules.linear_combination(&power.equals(multiple + residue), parts)
    }

    /// For the trace.
    pub fn describe(&self, prover: &Prover) -> String {
        let power = prover.show(&self.base.power(&self.exponent));
        let modulus = prover.show(&self.modulus);
        format!("{power} has the period {} modulo {modulus}", self.length)
    }
}

/// What the facts of a branch say of how large exponents are.
pub struct Exponents<'f> {
    facts: &'f [Fact],
    /// The lower bounds that have been asked for, and their proofs if they have any.
    bounds: FxHashMap<Term, Option<Fact>>,
}

impl<'f> Exponents<'f> {
    pub fn new(facts: &'f [Fact]) -> Exponents<'f> {
        Exponents { facts, bounds: FxHashMap::default() }
    }

    /// `least ≤ exponent`.
    pub fn at_least(
        &mut self,
        prover: &mut Prover,
        least: u64,
        exponent: &Term,
    ) -> Search<Option<Fact>> {
        let claim = Term::int(least).at_most(exponent);
        if let Some(known) = self.bounds.get(&claim) {
            return Ok(known.clone());
        }
        let found =
            Expander::new(prover, self.facts.iter(), Depth::Linear).inequality(claim.clone())?;
        self.bounds.insert(claim, found.clone());
        Ok(found)
    }

    /// `None` if each exponent of `cycles` is known to have reached its cycle.
    pub fn early(&mut self, prover: &mut Prover, cycles: &[&Cycle]) -> Search<Option<Early>> {
        let mut cases = Terms::default();
        let mut conditions = Terms::default();
        let mut bounds = Vec::new();
        for cycle in cycles {
            let mut least = cycle.start;
            let mut bound = self.at_least(prover, least, &cycle.exponent)?;
            while bound.is_none() && least > 0 {
                least -= 1;
                cases.insert(cycle.exponent.equals(Term::int(least)));
                conditions.insert(cycle.condition());
                bound = self.at_least(prover, least, &cycle.exponent)?;
            }
            bounds.extend(bound);
        }
        Ok((!cases.is_empty()).then(|| Early { cases: Term::any(cases), conditions, bounds }))
    }
}

/// The ways in which exponents may lie before their cycles.
pub struct Early {
    /// A disjunction of equations `e = k`.
    pub cases: Term,
    /// The conditions of cycles that are not known.
    conditions: Terms,
    /// The lower bounds that are known.
    bounds: Vec<Fact>,
}

impl Early {
    /// The cases, from a proof of `False` that assumes the conditions.
    pub fn prove(self, prover: &mut Prover, falsity: Fact) -> Proved {
        let not_all =
            self.conditions.iter().try_fold(falsity, |proof, own| prover.discharge(own, proof))?;
        let facts = self.bounds.into_iter().chain([not_all]);
        let goal = facts.fold(Goal::bare(self.cases), |goal, fact| goal.with_hypothesis("", fact));
        arithmetic::prove(prover, &goal, &omega::OMEGA)
    }
}

/// `facts`, with the numbers put in that some of them give to exponents or to parts of exponents.
pub fn with_known_exponents(rules: Rules, mut facts: Vec<Fact>) -> Search<Vec<Fact>> {
    let parts = subterms(facts.iter().map(Fact::claim));
    let in_exponents = subterms(parts.iter().filter_map(variable_power).map(|(_, e)| e));
    let gives_value = |fact: &Fact| {
        fact.claim().sides(Op::Eq).is_some_and(|(term, value)| {
            value.as_num().is_some() && term.as_num().is_none() && in_exponents.contains(term)
        })
    };
    // One at a time, since a value may settle a larger term that has one too.
    for at in 0..facts.len() {
        let equation = [facts[at].clone()];
        if gives_value(&equation[0]) {
            for (_, other) in facts.iter_mut().enumerate().filter(|(other, _)| *other != at) {
                *other = rules.replace_in(other, &equation)?;
            }
        }
    }
    Ok(facts)
}
