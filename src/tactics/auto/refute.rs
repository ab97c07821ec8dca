//! Looking for a counterexample, and proving that it is one.

use crate::elaborate::{Statement, root_table};
use crate::kernel::{Fact, Int, Op, Ring, Substitution, Term};
use crate::tactics::arithmetic::points;
use crate::tactics::engine::{Failure, Goal, Opened, Proved, Prover, Search};

/// A proof that a statement is false.
pub struct Refutation {
    /// The ring that was chosen for each arbitrary one.
    pub rings: Vec<(Ring, Ring)>,
    /// The name and the value of each variable.
    pub values: Vec<(String, Term)>,
    pub proof: Fact,
}

/// The work for all of the search, and for proving that one candidate is a counterexample.
const BUDGET: u64 = 900_000_000;
const CANDIDATE_BUDGET: u64 = 300_000_000;
/// The most points at which a proof is tried.
const MOST_CANDIDATES: usize = 12;

/// Rings to try for an arbitrary one: with and without torsion, zero divisors and nilpotents.
fn sample_rings() -> Vec<Ring> {
    let modular = [2, 4, 6, 3, 1].into_iter().flat_map(|n| Ring::modular(Int::from(n)));
    let dual_numbers = Ring::from_table(root_table(&Ring::int(), &Term::int(0)));
    [Ring::int()].into_iter().chain(modular).chain(dual_numbers).chain([Ring::rat()]).collect()
}

/// Tries each sample ring for all the arbitrary rings of `statement` at once.
pub fn search(prover: &mut Prover, statement: &Statement) -> Search<Refutation> {
    let arbitrary: Vec<Ring> = statement.closed.arbitrary_rings().into_iter().collect();
    let samples = if arbitrary.is_empty() { vec![Ring::int()] } else { sample_rings() };
    // A closed statement, such as a class number, may take as long to refute as to prove.
    let has_variables = matches!(statement.closed.op(), Op::Forall(_));
    let share = if has_variables { BUDGET / samples.len() as u64 } else { u64::MAX };
    for sample in samples {
        let rings: Vec<(Ring, Ring)> =
            arbitrary.iter().map(|ring| (ring.clone(), sample.clone())).collect();
        let claim = Substitution::of_rings(rings.clone())?.term(&statement.closed)?;
        let mut values = Vec::new();
        let rules = prover.rules;
        if let Some(proof) = prover.attempt(share, |prover| {
            rules.supposing(&claim, |fact| contradict(prover, fact, &mut values))
        })? {
            return Ok(Refutation { rings, values, proof });
        }
    }
    Err(Failure::needs("a counterexample"))
}

/// `False`, from a false statement. Adds the values that show it to `values`.
fn contradict(prover: &mut Prover, fact: Fact, values: &mut Vec<(String, Term)>) -> Proved {
    let Opened { variables, premises, conclusion } = prover.open_statement(fact.claim())?;
    if variables.is_empty() {
        return contradict_at(prover, fact, &[]);
    }
    let it_fails = Term::all(premises.into_iter().chain([!conclusion]));
    let candidates = points::search(prover, &variables, &it_fails, points::THOROUGH)?;
    for point in candidates.into_iter().take(MOST_CANDIDATES) {
        if let Some(falsity) = prover.attempt(CANDIDATE_BUDGET, |prover| {
            contradict_at(prover, fact.clone(), &point.values)
        })? {
            values.extend(variables.iter().map(|variable| prover.show(variable)).zip(point.values));
            return Ok(falsity);
        }
    }
    Err(Failure::needs("a counterexample"))
}

/// `False`, by having `auto` prove the hypotheses of `fact` at `values`, and the
/// negation of its conclusion.
fn contradict_at(prover: &mut Prover, mut fact: Fact, mut values: &[Term]) -> Proved {
    let rules = prover.rules;
    loop {
        let claim = fact.claim().clone();
        fact = match (claim.view(), values.split_first()) {
            ((Op::Forall(_), _), Some((value, rest))) => {
                values = rest;
                rules.specialize(&fact, std::slice::from_ref(value))?
            }
            ((Op::Implies, [p, q]), _) if *q.op() != Op::False => {
                rules.modus_ponens(&fact, &[prove_instance(prover, p)?])?
            }
            _ => return rules.modus_ponens(&prove_instance(prover, &!&claim)?, &[fact]),
        };
    }
}

/// `claim` by `auto`, once the powers, sums and calls that have become closed are carried out.
fn prove_instance(prover: &mut Prover, claim: &Term) -> Proved {
    let computed = points::carried_out(&mut prover.normalizer(), claim);
    let proof = super::prove(prover, &Goal::bare(computed))?;
    prover.convert(claim, &proof)
}
