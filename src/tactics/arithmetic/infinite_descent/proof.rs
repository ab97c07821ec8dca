//! The proof that a [`Chain`] stands for. The measure of the descent is the sum of the squares of
//! the unknowns that are to vanish, here called the size.

use num_traits::Signed;

use super::chain::{Chain, Step, System, divided};
use crate::algebra::multivariate::{Monomial, Polynomial};
use crate::kernel::{Fact, Int, Rat, Ring, Sort, Term};
use crate::tactics::arithmetic::{self, Solver, modular, omega};
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Rules, Search, Sides};
use crate::tactics::logic::induction::{Scheme, induct};

/// `polynomial = 0` at `values` in `ring`, with the negative terms moved to the right.
pub fn equation(polynomial: &Polynomial, values: &[Term], ring: &Ring) -> Term {
    let term = |(monomial, c): (&Monomial, &Rat)| {
        let c = c.numer().abs();
        let power = |(x, e): &(u32, u32)| match e {
            1 => values[*x as usize].clone(),
            _ => values[*x as usize].pow(u64::from(*e)),
        };
        let coefficient = (c != Int::ONE).then(|| Term::num(c, ring));
        let factors = coefficient.into_iter().chain(monomial.0.iter().map(power));
        factors.reduce(|product, factor| product * factor).unwrap_or_else(|| Term::num(1, ring))
    };
    let side = |is_left: bool| {
        let terms = polynomial.0.iter().rev().filter(|(_, c)| c.is_positive() == is_left);
        Term::sum(terms.map(term), ring)
    };
    side(true).equals(side(false))
}

fn equations(system: &System, values: &[Term]) -> Term {
    Term::all(system.iter().map(|polynomial| equation(polynomial, values, &Ring::int())))
}

fn goal_of(target: Term, facts: impl IntoIterator<Item = Fact>) -> Goal {
    facts.into_iter().fold(Goal::bare(target), |goal, fact| goal.with_hypothesis("", fact))
}

fn size(chain: &Chain, values: &[Term]) -> Term {
    Term::sum(chain.vanishing().into_iter().map(|x| values[x as usize].pow(2)), &Ring::int())
}

/// That no term of the size is negative.
fn squares(rules: Rules, chain: &Chain, values: &[Term]) -> Search<Vec<Fact>> {
    chain.vanishing().into_iter().map(|x| rules.square(values[x as usize].clone())).collect()
}

fn size_is_natural(rules: Rules, chain: &Chain, values: &[Term]) -> Proved {
    rules.add_up(&Term::int(0).at_most(size(chain, values)), &squares(rules, chain, values)?)
}

/// A solution, as it is divided step by step.
struct Solution<'c> {
    chain: &'c Chain,
    system: System,
    /// The variables for the unknowns as they are now, and that for the parameter.
    values: Vec<Term>,
    equations: Vec<Fact>,
    /// The size at the start, in terms of `values`.
    first_size: Fact,
    /// Each `∃ x', x = p * x'` that was opened, and its witness.
    choices: Vec<(Fact, Term)>,
    /// The lines of the trace so far.
    lines: Vec<Fact>,
}

impl<'c> Solution<'c> {
    fn new(
        rules: Rules,
        chain: &'c Chain,
        system: &System,
        values: &[Term],
        solves: &Fact,
    ) -> Search<Solution<'c>> {
        Ok(Solution {
            chain,
            system: system.clone(),
            values: values.to_vec(),
            equations: rules.conjuncts(solves)?,
            first_size: rules.reflexive(&size(chain, values))?,
            choices: Vec::new(),
            lines: Vec::new(),
        })
    }

    fn divide(&mut self, prover: &mut Prover, step: &Step) -> Search<()> {
        let rules = prover.rules;
        let p = self.chain.prime;
        let divides = |x: &u32| Term::int(p).divides(&self.values[*x as usize]);
        let goal = goal_of(Term::all(step.divisible.iter().map(divides)), self.equations.clone());
        let mut solver = Solver::new(prover);
        solver.hint = Some(step.modulus.into());
        let divisible = solver.prove(&goal, &modular::STRATEGY)?;
        let divisible = rules.note("divisible", "modular", divisible)?;
        self.lines.push(divisible.clone());

        let mut quotients = Vec::new();
        for (x, fact) in step.divisible.iter().zip(rules.conjuncts(&divisible)?) {
            let value = &mut self.values[*x as usize];
            let label = format!("{}'", prover.show(value));
            *value = prover.fresh(&label, &Sort::int());
            let existential = rules.unfold(&fact)?;
            quotients.push(rules.assume_named("quotient", &existential.claim().at(value))?);
            self.choices.push((existential, value.clone()));
        }
        self.lines.extend(quotients.iter().cloned());
        for (polynomial, fact) in self.system.iter_mut().zip(&mut self.equations) {
            let (next, content) = divided(polynomial, &step.divisible, p);
            let method = format!("cancelling {content}");
            let part = (Rat::new(Int::ONE, content), rules.replace_in(fact, &quotients)?);
            let cancelled = rules.linear(&equation(&next, &self.values, &Ring::int()), [part])?;
            (*polynomial, *fact) = (next, rules.note("smaller", &method, cancelled)?);
        }
        self.lines.extend(self.equations.iter().cloned());
        let in_quotients = rules.replacing(self.first_size.right(), &quotients)?;
        self.first_size = rules.transitive(&self.first_size, &in_quotients)?;
        Ok(())
    }

    /// That the size at the start is at most 0, from `known`, which says the same of the present
    /// size, at least if that is smaller.
    fn conclude(self, prover: &mut Prover, known: Fact) -> Proved {
        let rules = prover.rules;
        let target = self.first_size.left().at_most(Term::int(0));
        let mut facts = squares(rules, self.chain, &self.values)?;
        facts.extend([self.first_size, known]);
        let proof = arithmetic::prove(prover, &goal_of(target, facts), &omega::OMEGA)?;
        let proof = rules.after(&self.lines, proof)?;
        self.choices.iter().try_rfold(proof, |proof, (existential, witness)| {
            rules.obtain(existential, std::slice::from_ref(witness), proof)
        })
    }
}

/// That the size of a solution of the chain's own system is at most 0, for all `variables`.
fn descend(prover: &mut Prover, chain: &Chain, variables: &[Term]) -> Proved {
    let rules = prover.rules;
    let measure = size(chain, variables);
    let claim = equations(&chain.system, variables).implies(measure.at_most(Term::int(0)));
    let scheme = Scheme::Descent { bound: size_is_natural(rules, chain, variables)? };
    let names = [vec!["ih".to_owned()]];
    let progress = induct(prover, &Goal::bare(claim.clone()), &measure, scheme, &[], &names)?;
    // The induction quantifies the variables that occur, in the order in which they do.
    let moving = claim.variables();
    let proof = progress.close(rules, |step| {
        let ih = step.facts().next_back().ok_or_else(|| Failure::needs("a hypothesis"))?;
        let renamed = step.target.variables();
        let now = |old: &Term| moving.get_index_of(old).map_or(old, |at| &renamed[at]).clone();
        let values: Vec<Term> = variables.iter().map(now).collect();
        rules.supposing(step.target.left(), |solves| {
            let solves = rules.note("solution", "hypothesis", solves)?;
            let mut solution = Solution::new(rules, chain, &chain.system, &values, &solves)?;
            for step in &chain.cycle {
                solution.divide(prover, step)?;
            }
            let mut next = solution.values.clone();
            if let Some(parameter) = next.last_mut() {
                *parameter = Term::int(chain.prime) * &*parameter;
            }
            let place = |old: &Term| variables.iter().position(|own| own == old);
            let at: Vec<Term> =
                moving.iter().filter_map(place).map(|at| next[at].clone()).collect();
            let instance =
                rules.apply(ih.clone(), &at, &[size_is_natural(rules, chain, &next)?])?;
            let solves = rules.conjunction(&solution.equations)?;
            let solves = rules.convert(instance.right().left(), &solves)?;
            let if_smaller = rules.supposing(instance.left(), |smaller| {
                rules.modus_ponens(&instance, &[smaller, solves])
            })?;
            solution.conclude(prover, if_smaller)
        })
    })?;
    rules.generalize(variables, proof)
}

/// `∀ unknowns, system = 0 → x = 0 ∧ …` for those that the `chain` makes vanish.
pub fn prove(prover: &mut Prover, system: &System, chain: &Chain, unknowns: &[Term]) -> Proved {
    let rules = prover.rules;
    let with_parameter = |parameter: Term| [unknowns, &[parameter]].concat();
    let variables = with_parameter(prover.fresh("t", &Sort::int()));
    let in_cycle = descend(prover, chain, &variables)?;
    let in_cycle = rules.note("descent", &format!("descent at {}", chain.prime), in_cycle)?;
    let values = with_parameter(Term::int(1));
    let implication = rules.supposing(&equations(system, &values), |solves| {
        let mut solution = Solution::new(rules, chain, system, &values, &solves)?;
        for step in &chain.approach {
            solution.divide(prover, step)?;
        }
        let instance = rules.specialize(&in_cycle, &solution.values)?;
        let solves = rules.convert(instance.left(), &rules.conjunction(&solution.equations)?)?;
        let no_size = solution.conclude(prover, rules.modus_ponens(&instance, &[solves])?)?;

        let mut zeros = Vec::new();
        for (at, x) in chain.vanishing().into_iter().enumerate() {
            let x = &unknowns[x as usize];
            let mut parts = squares(rules, chain, unknowns)?;
            parts[at] = no_size.clone();
            let bound = rules.add_up(&x.pow(2).at_most(Term::int(0)), &parts)?;
            zeros.push(prover.lemma("eq_zero_of_sq_nonpos", std::slice::from_ref(x), &[bound])?);
        }
        rules.conjunction(&zeros)
    })?;
    rules.generalize(unknowns, implication)
}
