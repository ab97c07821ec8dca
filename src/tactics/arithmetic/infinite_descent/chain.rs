//! Searching for a descent at a prime `p`.
//!
//! The equations modulo a power of `p` may force `p` to divide some unknowns. Putting `p*x` for each
//! such `x`, and cancelling, gives new equations. If a chain of these steps comes back to equations
//! that it has met, the unknowns that it divided on the way are divisible by every power of `p`.

use num_integer::Integer;
use num_traits::{Signed, Zero};

use crate::algebra::integers::{factor, primes};
use crate::algebra::multivariate::{Monomial, Polynomial};
use crate::kernel::{Int, Meter, Rat};
use crate::tactics::engine::Search;

const MOST_STEPS: usize = 24;
/// The most tuples of residues in one step, and the largest modulus that is no prime.
const MOST_TUPLES: u64 = 70_000;
const LARGEST_POWER: u64 = 128;
/// The primes up to this are always tried. A larger one has too many residues for three unknowns,
/// so of a discriminant too it is only these that could serve.
const LARGEST_SMALL_PRIME: u64 = 41;
/// The primes up to this have so few residues that they come first.
const LARGEST_CHEAP_PRIME: u64 = 7;
/// A coefficient with more bits is not factored.
const FACTORED_BITS: u64 = 40;
/// Tuples are visited this far apart, so that each unknown soon takes many values. It is a prime
/// beyond any modulus, so all are reached.
const STRIDE: u64 = 2_654_435_761;
/// The work for one factor of one term at one tuple, and for reducing or scaling one term.
const FACTOR_COST: u64 = 8;
const TERM_COST: u64 = 200;

/// Polynomials with integer coefficients, which are to vanish.
pub type System = Vec<Polynomial>;

/// Modulo `modulus`, the prime has to divide these unknowns.
#[derive(Clone)]
pub struct Step {
    pub modulus: u64,
    pub divisible: Vec<u32>,
}

pub struct Chain {
    pub prime: u64,
    /// The steps from the given system to the cycle.
    pub approach: Vec<Step>,
    /// The system there. It may have a parameter `t`, numbered after the unknowns, which is 1 at
    /// first. So `x² + y² + z² = 2xyz`, whose last coefficient doubles, is `x² + y² + z² = 2txyz`.
    pub system: System,
    /// The steps that lead to the same system with `prime * t` for `t`.
    pub cycle: Vec<Step>,
}

impl Chain {
    /// The unknowns that have to be 0.
    pub fn vanishing(&self) -> Vec<u32> {
        let mut all: Vec<u32> = self.cycle.iter().flat_map(|step| step.divisible.clone()).collect();
        all.sort_unstable();
        all.dedup();
        all
    }
}

/// The greatest common divisor of the coefficients, which are integers.
pub fn content(polynomial: &Polynomial) -> Int {
    polynomial.0.values().fold(Int::ZERO, |gcd, c| gcd.gcd(c.numer()))
}

/// `polynomial` with `p*x` for each `x` in `divisible`, divided by its content; and that content.
pub fn divided(polynomial: &Polynomial, divisible: &[u32], p: u64) -> (Polynomial, Int) {
    let scaled = |(monomial, c): (&Monomial, &Rat)| {
        let degree = divisible.iter().map(|x| monomial.exponent(*x)).sum();
        (monomial.clone(), c * Int::from(p).pow(degree))
    };
    let scaled: Polynomial = polynomial.0.iter().map(scaled).collect();
    let content = content(&scaled);
    (scaled.scaled(&Rat::new(Int::ONE, content.clone())), content)
}

fn after(system: &System, step: &Step, p: u64) -> System {
    system.iter().map(|polynomial| divided(polynomial, &step.divisible, p).0).collect()
}

/// The search at one prime, for a system in the unknowns below `count`.
struct AtPrime<'a> {
    p: u64,
    count: u32,
    meter: &'a Meter,
}

impl AtPrime<'_> {
    /// The unknowns that `p` divides in each solution modulo `m`. `None` if there are too many
    /// tuples to try.
    fn divisible_modulo(&self, system: &System, m: u64) -> Search<Option<Vec<u32>>> {
        self.meter.spend(system.iter().map(|own| TERM_COST * own.0.len() as u64).sum())?;
        let reduce = |polynomial| terms_modulo(polynomial, m);
        let reduced: Vec<Vec<(&Monomial, u64)>> = system.iter().map(reduce).collect();
        let monomials = || reduced.iter().flatten().map(|(monomial, _)| *monomial);
        let is_left = |x: &u32| monomials().any(|monomial| monomial.exponent(*x) > 0);
        let left: Vec<u32> = (0..=self.count).filter(is_left).collect();
        let tuples = m.saturating_pow(left.len() as u32);
        if tuples > MOST_TUPLES {
            return Ok(None);
        }
        let cost =
            FACTOR_COST * (monomials().map(Monomial::degree).sum::<u64>() + left.len() as u64);
        let mut divisible: Vec<u32> = left.iter().copied().filter(|x| *x < self.count).collect();
        let mut values = vec![0; self.count as usize + 1];
        for index in 0..tuples {
            self.meter.spend(cost)?;
            let mut digits = index * STRIDE % tuples;
            for x in &left {
                (digits, values[*x as usize]) = digits.div_rem(&m);
            }
            if reduced.iter().all(|terms| value_modulo(terms, &values, m) == 0) {
                divisible.retain(|x| u64::is_multiple_of(values[*x as usize], self.p));
                if divisible.is_empty() {
                    break;
                }
            }
        }
        Ok(Some(divisible))
    }

    /// The step with the least modulus whose unknowns are `enough`.
    fn step(&self, system: &System, enough: impl Fn(&[u32]) -> bool) -> Search<Option<Step>> {
        let mut modulus = self.p;
        while let Some(divisible) = self.divisible_modulo(system, modulus)? {
            if enough(&divisible) {
                return Ok(Some(Step { modulus, divisible }));
            }
            modulus *= self.p;
            if modulus > LARGEST_POWER {
                break;
            }
        }
        Ok(None)
    }

    /// `earlier`, with `t^a` in each term whose coefficient is `p^a` times as large in `later`, if
    /// that is so of all.
    fn with_parameter(&self, earlier: &System, later: &System) -> Option<System> {
        let p = Int::from(self.p);
        let term = |((monomial, old), new): ((&Monomial, &Rat), &Rat)| {
            let (mut ratio, rest) = new.numer().div_rem(old.numer());
            let mut monomial = rest.is_zero().then(|| monomial.clone())?;
            while ratio.is_multiple_of(&p) {
                ratio /= &p;
                monomial = monomial.times(&Monomial::variable(self.count));
            }
            Some((monomial, old.clone()))
        };
        let general = |(old, new): (&Polynomial, &Polynomial)| -> Option<Polynomial> {
            old.0.iter().zip(new.0.values()).map(term).collect()
        };
        earlier.iter().zip(later).map(general).collect()
    }

    /// Steps that divide the same unknowns as `steps`, and do so for each value of the parameter.
    fn for_any_parameter(&self, system: &System, steps: &[Step]) -> Search<Option<Vec<Step>>> {
        let mut system = system.clone();
        let mut general = Vec::new();
        for Step { divisible, .. } in steps {
            let enough = |found: &[u32]| divisible.iter().all(|x| found.contains(x));
            let Some(Step { modulus, .. }) = self.step(&system, enough)? else { return Ok(None) };
            let step = Step { modulus, divisible: divisible.clone() };
            system = after(&system, &step, self.p);
            general.push(step);
        }
        Ok(Some(general))
    }

    fn chain(&self, start: &System) -> Search<Option<Chain>> {
        let mut met: Vec<System> = Vec::new();
        let mut steps = Vec::new();
        let mut current = start.clone();
        while steps.len() < MOST_STEPS
            && let Some(step) = self.step(&current, |found| !found.is_empty())?
        {
            let next = after(&current, &step, self.p);
            met.push(std::mem::replace(&mut current, next));
            steps.push(step);
            for (at, earlier) in met.iter().enumerate() {
                let Some(system) = self.with_parameter(earlier, &current) else { continue };
                let cycle = match system == current {
                    true => Some(steps[at..].to_vec()),
                    false => self.for_any_parameter(&system, &steps[at..])?,
                };
                if let Some(cycle) = cycle {
                    steps.truncate(at);
                    return Ok(Some(Chain { prime: self.p, approach: steps, system, cycle }));
                }
            }
        }
        Ok(None)
    }
}

/// The terms that do not vanish modulo `m`.
fn terms_modulo(polynomial: &Polynomial, m: u64) -> Vec<(&Monomial, u64)> {
    let residue = |c: &Rat| c.numer().modulo(&m.into()).to_usize().unwrap_or(0) as u64;
    let terms = polynomial.0.iter().map(|(monomial, c)| (monomial, residue(c)));
    terms.filter(|(_, c)| *c != 0).collect()
}

fn value_modulo(terms: &[(&Monomial, u64)], values: &[u64], m: u64) -> u64 {
    let times_power = |product, (x, e): &(u32, u32)| {
        (0..*e).fold(product, |product: u64, _| product * values[*x as usize] % m)
    };
    terms.iter().map(|(monomial, c)| monomial.0.iter().fold(*c, times_power)).sum::<u64>() % m
}

/// The small primes and those in the coefficients. Among the cheap ones and among the rest, those
/// in the coefficients come first.
fn primes_to_try(system: &System, meter: &Meter) -> Search<Vec<u64>> {
    let mut all = Vec::new();
    for c in system.iter().flat_map(|polynomial| polynomial.0.values()).map(Rat::numer) {
        if (2..=FACTORED_BITS).contains(&c.bits()) {
            let factors = factor(&c.abs(), meter)?;
            all.extend(factors.iter().filter_map(|(p, _)| p.to_usize()).map(|p| p as u64));
        }
    }
    all.retain(|p| *p <= MOST_TUPLES);
    all.sort_unstable();
    all.dedup();
    let others = primes().take_while(|p| *p <= LARGEST_SMALL_PRIME).filter(|p| !all.contains(p));
    let others: Vec<u64> = others.collect();
    all.extend(others);
    all.sort_by_key(|p| *p > LARGEST_CHEAP_PRIME);
    Ok(all)
}

/// A descent for `system`, whose unknowns are those below `count`. No polynomial may be 0 or have
/// a common factor in its coefficients.
pub fn search(system: &System, count: u32, meter: &Meter) -> Search<Option<Chain>> {
    for p in primes_to_try(system, meter)? {
        if let Some(chain) = (AtPrime { p, count, meter }).chain(system)? {
            return Ok(Some(chain));
        }
    }
    Ok(None)
}
