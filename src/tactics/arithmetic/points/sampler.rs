//! Sampling the variables of explicit rings: small values in order, and some random ones. The seed
//! is fixed, so every run finds the same points.

use fastrand::Rng;
use num_traits::{Signed, Zero};

use super::coordinates::{coordinates, in_ground_rings};
use super::instance::{is_worth_computing, truth_at};
use super::order::{Shells, least_natural, simple_value};
use super::pivots::{Pivot, pivots_of};
use super::{MOST_DOUBTFUL, Point, WITH_TACTICS};
use crate::kernel::{Exhausted, Int, Rat, Ring, Term};
use crate::normalize::{Form, Horner};
use crate::tactics::arithmetic::formula::{Evaluation, Formula};
use crate::tactics::arithmetic::solver::Atoms;
use crate::tactics::engine::traverse::{Terms, subterms};
use crate::tactics::engine::{Goal, Prover, Search};

/// The work for writing the proposition in coordinates.
const COORDINATES_SHARE: u64 = 100_000_000;
/// The work in one sample for each unknown and each pivot, beside that for the formula.
const UNKNOWN_COST: u64 = 100;
const PIVOT_COST: u64 = 600;
const LEAST_SAMPLES: u64 = 4;
/// Beside its effort, sampling may spend as much again on long sums, large numbers and the like, and
/// one point may take this fraction of that.
const POINTS_PER_EXTRA: u64 = 16;
/// If points are computed exactly, the extra work is at least this, which is enough for some dozens.
const LEAST_EXTRA_IF_EXACT: u64 = 4_000_000;
/// One sample in this many is random.
const RANDOM_PERIOD: u64 = 3;
/// With at most `FEW_UNKNOWNS`, the small points are soon tried, and randomness waits for them.
const FEW_UNKNOWNS: usize = 4;
const ORDERED_SAMPLES: u64 = 200;
/// A random index has at most `NEAR_BITS` in the first `NEAR_SAMPLES`, and then at most `FAR_BITS`.
const NEAR_SAMPLES: u64 = 50;
const NEAR_BITS: u32 = 2;
const FAR_BITS: u32 = 8;
/// About one random value in this many is next to a landmark.
const LANDMARK_ODDS: usize = 4;
const MOST_LANDMARKS: usize = 16;
/// A numeral of at most this many bits is soon met anyway, and is no landmark.
const SMALL_BITS: u64 = 2;

pub struct Sampler<'a> {
    atoms: Atoms<'a>,
    variables: Vec<Term>,
    /// The coordinates of the variables over their ground rings.
    unknowns: Terms,
    /// The least value of each unknown that is a natural number.
    least: Vec<Option<Int>>,
    formula: Formula,
    /// The proposition, if it is to be computed exactly where the formula cannot tell.
    exact: Option<Term>,
    /// The most work for one point, beyond the cost of the formula.
    point_share: u64,
    pivots: Vec<Pivot>,
    /// The numerals of the proposition, near which its truth may change.
    landmarks: Vec<Int>,
    found: Vec<Point>,
}

impl<'a> Sampler<'a> {
    pub fn new(prover: &Prover<'a>, variables: &[Term], claim: &Term) -> Sampler<'a> {
        let meter = prover.rules.meter;
        let unknowns: Terms = variables.iter().flat_map(coordinates).collect();
        let mut atoms = Atoms::new(meter);
        let original = claim;
        let claim =
            meter.share(COORDINATES_SHARE, || in_ground_rings(&mut atoms.normalizer, claim));
        let parts = subterms([&claim]);
        let numerals = parts.iter().filter_map(Term::as_num).filter(|n| n.bits() > SMALL_BITS);
        let formula = Formula::of(&claim, &unknowns);
        Sampler {
            least: unknowns.iter().map(|unknown| least_natural(unknown, original)).collect(),
            exact: (!formula.is_exact() && is_worth_computing(original)).then(|| original.clone()),
            point_share: 0,
            pivots: pivots_of(&claim, &unknowns, &mut atoms, meter),
            landmarks: numerals.take(MOST_LANDMARKS).cloned().collect(),
            formula,
            atoms,
            variables: variables.to_vec(),
            unknowns,
            found: Vec::new(),
        }
    }

    /// Samples until a point is certain or `effort` is spent.
    pub fn run(mut self, prover: &mut Prover, claim: &Term, effort: u64) -> Search<Vec<Point>> {
        let extra = if self.exact.is_some() { effort.max(LEAST_EXTRA_IF_EXACT) } else { effort };
        self.point_share = extra / POINTS_PER_EXTRA;
        let share = (effort + extra).max(2 * LEAST_SAMPLES * self.sample_cost());
        let is_certain = prover.attempt(share, |prover| self.sample(prover, effort))?;
        if is_certain != Some(true) && effort >= WITH_TACTICS {
            self.ask_tactics(prover, claim)?;
        }
        Ok(self.found)
    }

    fn sample_cost(&self) -> u64 {
        self.formula.cost()
            + UNKNOWN_COST * self.unknowns.len() as u64
            + PIVOT_COST * self.pivots.len() as u64
    }

    /// Says whether a point is certain.
    fn sample(&mut self, prover: &mut Prover, effort: u64) -> Search<bool> {
        let is_free = |unknown: &usize| self.pivots.iter().all(|pivot| pivot.unknown != *unknown);
        let free: Vec<usize> = (0..self.unknowns.len()).filter(is_free).collect();
        let cost = self.sample_cost();
        let samples = if free.is_empty() { 1 } else { (effort / cost).max(LEAST_SAMPLES) };
        let mut random = Rng::with_seed(1);
        let mut shells = Shells::new(free.len());
        let mut values = vec![Rat::zero(); self.unknowns.len()];
        for sample in 0..samples {
            prover.meter.spend(cost)?;
            let is_random = (sample + 1) % RANDOM_PERIOD == 0
                && (sample > ORDERED_SAMPLES || free.len() > FEW_UNKNOWNS);
            let most_bits = if sample < NEAR_SAMPLES { NEAR_BITS } else { FAR_BITS };
            for (unknown, index) in free.iter().zip(&shells.indices) {
                let ring = self.ring(*unknown);
                let reach = 2 << random.u32(0..most_bits);
                let landmark =
                    self.landmarks.get(random.usize(0..=LANDMARK_ODDS * self.landmarks.len()));
                values[*unknown] = match landmark {
                    _ if !is_random => self.value(*unknown, *index),
                    Some(landmark) if ring.is_ordered() => (landmark + random.i64(-1..=1)).into(),
                    _ => self.value(*unknown, random.u64(0..reach)),
                };
            }
            if self.solve_and_test(prover, &mut values, 0) {
                return Ok(true);
            }
            if !is_random {
                shells.advance();
            }
        }
        Ok(false)
    }

    /// The `index`-th simplest value of an unknown.
    fn value(&self, unknown: usize, index: u64) -> Rat {
        match &self.least[unknown] {
            Some(least) => (least + Int::from(index)).into(),
            None => simple_value(index, &self.ring(unknown)),
        }
    }

    fn ring(&self, unknown: usize) -> Ring {
        self.unknowns[unknown].ring().cloned().unwrap_or_else(Ring::int)
    }

    /// Gives the pivots from `first` on each of their values, the smallest first, and tests the
    /// points. Says whether one is certain.
    fn solve_and_test(&mut self, prover: &mut Prover, values: &mut [Rat], first: usize) -> bool {
        let Some(pivot) = self.pivots.get(first) else { return self.test(prover, values) };
        let unknown = pivot.unknown;
        let mut roots = prover.meter.share(self.point_share, || pivot.roots(values, prover.meter));
        roots.retain(|root| root.is_integer() || !self.ring(unknown).is_int());
        roots.sort_by_key(|root| (root.abs(), root.is_negative()));
        roots.into_iter().any(|root| {
            values[unknown] = root;
            self.solve_and_test(prover, values, first + 1)
        })
    }

    /// Records `values` if the proposition may hold there. Says whether it certainly does.
    fn test(&mut self, prover: &mut Prover, values: &[Rat]) -> bool {
        let truth = prover.rules.meter.share(self.point_share, || self.truth(prover, values));
        // A proof would have to do the work that was too much here, so such a point is passed over.
        let Ok(truth) = truth else { return false };
        let is_certain = truth == Some(true);
        if is_certain || (truth.is_none() && self.found.len() < MOST_DOUBTFUL) {
            let values = self.elements(values);
            if self.found.iter().all(|known| known.values != values) {
                let place = if is_certain { 0 } else { self.found.len() };
                self.found.insert(place, Point { values, is_certain });
            }
        }
        is_certain
    }

    /// Whether the proposition holds at `values`, if computing can tell.
    fn truth(&self, prover: &mut Prover, values: &[Rat]) -> Search<Option<bool>> {
        let mut evaluation = Evaluation::at(values, prover.rules.meter);
        match (evaluation.truth(&self.formula), &self.exact) {
            (None, _) if evaluation.was_cut_short => Err(Exhausted::Share.into()),
            (None, Some(claim)) => truth_at(prover, claim, &self.variables, &self.elements(values)),
            (truth, _) => Ok(truth),
        }
    }

    /// The value of each variable, from those of all the coordinates.
    fn elements(&self, coordinates: &[Rat]) -> Vec<Term> {
        let mut numbers = coordinates.iter().cloned().map(Horner::constant);
        let next_element = |ring: &Ring| {
            let form = Form(numbers.by_ref().take(ring.dimension()).collect());
            self.atoms.normalizer.spell(&form, ring)
        };
        self.variables.iter().filter_map(Term::ring).map(next_element).collect()
    }

    /// Has the arithmetic tactics try to refute `claim`, and tests the models of the branches that
    /// they cannot close.
    fn ask_tactics(&mut self, prover: &mut Prover, claim: &Term) -> Search<()> {
        let goal = Goal::bare(Term::truth(false)).with_hypothesis("", prover.assume(claim)?);
        for find_models in prover.toolbox.model_finders {
            for model in find_models(prover, &goal) {
                let value = |unknown: &Term| {
                    let entry = model.iter().find(|(atom, _)| atom == unknown);
                    entry.map_or_else(Rat::zero, |(_, value)| value.clone())
                };
                let values: Vec<Rat> = self.unknowns.iter().map(value).collect();
                let is_in_ring =
                    |at: usize| values[at].is_integer() || self.ring(at).has_fractions();
                if (0..values.len()).all(is_in_ring) && self.test(prover, &values) {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}
