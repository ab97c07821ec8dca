//! What a fact says about the residues of its unknowns, and the proof that none of them fit.

use indexmap::IndexMap;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::division::Division;
use super::powers::{Cycle, Exponents, variable_power};
use crate::kernel::{Fact, Int, Op, Ring, Term, as_remainder};
use crate::tactics::arithmetic::solver::Solver;
use crate::tactics::arithmetic::steps::exhaustion::by_exhaustion;
use crate::tactics::engine::traverse::{Terms, contains, replace};
use crate::tactics::engine::{Proved, Prover, Search, Sides};

/// The work for looking at one node of a claim, each time that a power in it is replaced.
const NODE_COST: u64 = 100;

/// Some unknowns, each with a modulus such that only its residue matters.
pub type Periods = IndexMap<Term, Int>;

/// The modulus, if `term` is a remainder by a numeral or a statement about one.
pub fn modulus_of(term: &Term) -> Option<Int> {
    let remainder = as_remainder(term).map_or(term.clone(), |equation| equation.left().clone());
    let (_, modulus) = remainder.sides(Op::Rem)?;
    modulus.as_num().filter(|n| !n.is_zero()).map(Int::abs)
}

/// The periods of the unknowns of `claim`, if each stands inside a remainder by a numeral. If `m`
/// is given, only its divisors count.
pub fn periods_of(claim: &Term, m: Option<&Int>) -> Option<Periods> {
    /// `around` is the modulus of the nearest remainder that has `term` inside it.
    fn visit(term: &Term, m: Option<&Int>, around: Option<&Int>, periods: &mut Periods) -> bool {
        let mut all =
            |around: Option<&Int>| term.args().iter().all(|arg| visit(arg, m, around, periods));
        if let Some(k) = modulus_of(term).filter(|k| m.is_none_or(|m| m.is_multiple_of(k))) {
            return all(Some(&k));
        }
        match term.view() {
            (Op::Num(_), _) => true,
            (Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Pow(_), _) => all(around),
            (Op::Power, [_, e]) if e.as_num().is_some_and(|e| !e.is_negative()) => all(around),
            (Op::And | Op::Or | Op::Implies | Op::Iff | Op::True | Op::False, _) => all(None),
            (Op::Eq | Op::Le | Op::Lt, [a, _]) => a.ring().is_some_and(Ring::is_int) && all(None),
            (op, args) => {
                // A power is periodic if its base and its exponent are.
                let mut own = Periods::new();
                if *op != Op::Power || !args.iter().all(|arg| visit(arg, m, None, &mut own)) {
                    let Some(k) = around else { return false };
                    own = Periods::from([(term.clone(), k.clone())]);
                }
                merge(periods, &own);
                true
            }
        }
    }
    let mut periods = Periods::new();
    visit(claim, m, None, &mut periods).then_some(periods)
}

/// Makes `periods` suit what `more` suits too.
pub fn merge(periods: &mut Periods, more: &Periods) {
    for (unknown, k) in more {
        let period = periods.entry(unknown.clone()).or_insert(Int::ONE);
        *period = period.lcm(k);
    }
}

/// What a fact says modulo `m`, and about which unknowns.
#[derive(Clone)]
pub struct Residual<'f> {
    source: &'f Fact,
    /// The powers that were replaced by their residues, in order, each with the claim before that.
    replaced: Vec<(Cycle, Term)>,
    pub claim: Term,
    pub periods: Periods,
}

impl<'f> Residual<'f> {
    /// A periodic fact as it is, and an equation `a = b` of integers as `(a - b) % m = 0`.
    pub fn of(solver: &mut Solver, source: &'f Fact, m: &Int) -> Search<Option<Residual<'f>>> {
        let residual = |claim: Term| {
            let periods = periods_of(&claim, Some(m))?;
            Some(Residual { source, replaced: Vec::new(), claim, periods })
        };
        if let Some(periodic) = residual(source.claim().clone()) {
            return Ok(Some(periodic));
        }
        let sides = source.claim().sides(Op::Eq);
        let Some((a, b)) = sides.filter(|(a, _)| a.ring().is_some_and(Ring::is_int)) else {
            return Ok(None);
        };
        // Normalizing drops the terms that vanish modulo `m`, and with them some unknowns.
        let remainder = (a - b).binary(Op::Rem, Term::int(m.clone()));
        Ok(residual(solver.atoms.normalizer.normal(&remainder)?.equals(Term::int(0))))
    }

    pub fn unknowns(&self) -> Terms {
        self.periods.keys().cloned().collect()
    }

    /// The cycles that the claim takes its exponents to have reached.
    pub fn cycles(&self) -> impl Iterator<Item = &Cycle> {
        self.replaced.iter().map(|(cycle, _)| cycle)
    }

    /// Replaces the powers whose exponents are not negative by their residues, the outermost first.
    pub fn through_cycles(
        mut self,
        prover: &mut Prover,
        exponents: &mut Exponents,
    ) -> Search<Self> {
        loop {
            prover.meter.spend(NODE_COST * self.claim.size())?;
            let Some(periods) = periods_of(&self.claim, None) else { return Ok(self) };
            self.periods = periods;
            let Some((power, cycle)) = self.next_cycle(prover, exponents)? else { return Ok(self) };
            let after = replace(&self.claim, [(power, cycle.residue())]);
            self.replaced.push((cycle, std::mem::replace(&mut self.claim, after)));
        }
    }

    fn next_cycle(
        &self,
        prover: &mut Prover,
        exponents: &mut Exponents,
    ) -> Search<Option<(Term, Cycle)>> {
        for (power, m) in &self.periods {
            let Some((_, exponent)) = variable_power(power) else { continue };
            let hides_it = |other: &Term| other != power && contains(other, &|part| part == power);
            if !self.periods.keys().any(hides_it)
                && exponents.at_least(prover, 0, exponent)?.is_some()
                && let Some(cycle) = Cycle::of(power, m, prover.meter)?
            {
                return Ok(Some((power.clone(), cycle)));
            }
        }
        Ok(None)
    }

    /// The claim. A condition of a cycle that `exponents` cannot show is assumed.
    fn prove(&self, prover: &mut Prover, exponents: &mut Exponents, modulus: &Term) -> Proved {
        let rules = prover.rules;
        let mut claims = self.replaced.iter().map(|(_, before)| before).chain([&self.claim]);
        let mut fact = self.source.clone();
        if let Some(reduced) = claims.next().filter(|first| *first != fact.claim()) {
            let (a, b) = (self.source.left(), self.source.right());
            let congruent_to_b = |x: &Term| (x - b).binary(Op::Rem, modulus).equals(Term::int(0));
            let trivial = rules.normalize(&congruent_to_b(b))?;
            fact =
                rules.convert(reduced, &rules.rewrite(&congruent_to_b(a), &trivial, &[fact])?)?;
        }
        for (cycle, after) in self.cycles().zip(claims) {
            let in_cycle = match exponents.at_least(prover, cycle.start, &cycle.exponent)? {
                Some(bound) => bound,
                None => rules.assume(&cycle.condition())?,
            };
            let equation = cycle.equation(prover, in_cycle)?;
            fact = rules.convert(after, &rules.replace_in(&fact, &[equation])?)?;
        }
        Ok(fact)
    }
}

/// Writes each unknown as `k*q + r` for its period `k`, drops the multiples of `k`, and has the
/// kernel try every `r`. The `residuals` were taken modulo `m`.
pub fn refute(
    prover: &mut Prover,
    exponents: &mut Exponents,
    m: &Int,
    periods: &Periods,
    residuals: &[&Residual],
) -> Proved {
    let rules = prover.rules;
    let mut divisions = Vec::new();
    let mut ranges = Vec::new();
    for (unknown, period) in periods {
        let division = Division::of(rules, unknown, &Term::int(period.clone()))?;
        ranges.push(division.remainder);
        divisions.push(division.equation);
    }
    let mut premises = Vec::new();
    for residual in residuals {
        let known = residual.prove(prover, exponents, &Term::int(m.clone()))?;
        let remainders = ranges.iter().map(|range| range.term.clone());
        let reduced = replace(&residual.claim, periods.keys().cloned().zip(remainders));
        let divided = rules.replace_in(&known, &divisions)?;
        premises
            .push(rules.convert(&reduced, &divided).or_else(|_| rules.convert(&reduced, &known))?);
    }
    if ranges.is_empty() {
        rules.falsity(&rules.conjunction(&premises)?)
    } else {
        by_exhaustion(prover, &ranges, &premises, &Term::truth(false))
    }
}
