//! The conditions of the laws: that an integer is not negative, and that an element is a unit.

use num_integer::Integer;

use super::Expander;
use crate::kernel::{Fact, Op, Ring, Term};
use crate::tactics::engine::traverse::{is_closed, subterms};
use crate::tactics::engine::{Goal, Search};

/// The work for showing one inequality, and for showing that one element is a unit.
const INEQUALITY_SHARE: u64 = 5_000_000;
const UNIT_SHARE: u64 = 10_000_000;

/// The name of a theorem of the library's `order.goal` in ℤ, ℚ or ℝ.
pub fn in_ordered_ring(name: &str, ring: &Ring) -> String {
    match ring {
        _ if ring.is_int() => name.into(),
        _ if *ring == Ring::rat() => format!("{name}_rat"),
        _ => format!("{name}_real"),
    }
}

impl Expander<'_, '_> {
    /// `claim`, which `search` looks for unless it is a hypothesis or has been asked for before.
    fn condition(
        &mut self,
        claim: Term,
        search: impl FnOnce(&mut Self, &Term) -> Search<Option<Fact>>,
    ) -> Search<Option<Fact>> {
        if let Some(known) = self.facts.iter().find(|fact| *fact.claim() == claim) {
            return Ok(Some(known.clone()));
        }
        if let Some(known) = self.memory.conditions.get(&claim) {
            return Ok(known.clone());
        }
        let found = match self.prover.normalize(&claim) {
            Ok(proof) => Some(proof),
            Err(_) if self.prover.normalize(&!&claim).is_ok() => None,
            Err(_) => search(self, &claim)?,
        };
        self.memory.conditions.insert(claim, found.clone());
        Ok(found)
    }

    /// `0 ≤ term`.
    pub fn nonnegative(&mut self, term: &Term) -> Search<Option<Fact>> {
        self.inequality(term.like(0).at_most(term))
    }

    /// `claim`, by linear arithmetic and the signs of the products and powers in it.
    pub fn inequality(&mut self, claim: Term) -> Search<Option<Fact>> {
        self.condition(claim, |this, claim| {
            let mut facts = this.facts.clone();
            facts.retain(|fact| is_comparison(fact.claim()));
            for part in subterms([claim])
                .into_iter()
                .filter(|part| part.ring().is_some_and(Ring::is_ordered))
            {
                let sign = this.sign_of_product(&part);
                facts.extend(this.unless_refused(sign)?);
            }
            let goal = facts
                .into_iter()
                .fold(Goal::bare(claim.clone()), |goal, fact| goal.with_hypothesis("", fact));
            let linear = this.prover.toolbox.linear;
            this.prover.attempt(INEQUALITY_SHARE, |prover| linear(prover, &goal))
        })
    }

    /// That `term` is not negative, if it is a product or a power and its factors show that.
    fn sign_of_product(&mut self, term: &Term) -> Search<Option<Fact>> {
        let rules = self.prover.rules;
        let (a, b) = match term.view() {
            (Op::Power, [x, exponent]) => {
                let Some(ring) = x.ring() else { return Ok(None) };
                let values = [x.clone(), exponent.clone()];
                let Some(natural) = self.nonnegative(exponent)? else { return Ok(None) };
                for (name, least) in [("one_le_pow", 1), ("pow_nonneg", 0)] {
                    if let Some(bound) = self.inequality(x.like(least).at_most(x))? {
                        return self
                            .prover
                            .lemma(&in_ordered_ring(name, ring), &values, &[natural, bound])
                            .map(Some);
                    }
                }
                return Ok(None);
            }
            _ if term.variables().is_empty() => return Ok(None),
            (Op::Pow(n), [x]) if n.is_even() => return rules.square(x.pow(n / 2)).map(Some),
            (Op::Pow(n), [x]) if n.bits() > 1 => (x.pow(n - 1), x.clone()),
            (Op::Mul, [a, b]) if a == b => return rules.square(a.clone()).map(Some),
            (Op::Mul, [a, b]) if a.as_num().is_none() && b.as_num().is_none() => {
                (a.clone(), b.clone())
            }
            _ => return Ok(None),
        };
        match self.nonnegative(&a)?.zip(self.nonnegative(&b)?) {
            Some((first, second)) => rules.product(first, second).map(Some),
            None => Ok(None),
        }
    }

    /// `unit(x)`, in a commutative ring.
    pub(super) fn unit(&mut self, x: &Term) -> Search<Option<Fact>> {
        let Some(ring) = x.ring().filter(|ring| ring.is_commutative_ring()) else {
            return Ok(None);
        };
        self.condition(x.unary(Op::Unit), |this, claim| {
            let rules = this.prover.rules;
            let inverse = x.like(1).binary(Op::Div, x);
            if let Ok(product) = rules.normalize(&(x * &inverse).equals(x.like(1))) {
                return rules.exhibit(claim, &[inverse], &product).map(Some);
            }
            if let (Op::Power, [base, exponent]) = x.view() {
                let Some(own) = this.unit(base)? else { return Ok(None) };
                return this
                    .prover
                    .lemma("unit_zpow", &[base.clone(), exponent.clone()], &[own])
                    .map(Some);
            }
            // Hypotheses with powers are left out, or the search would come back here.
            let is_relevant = |fact: &&Fact| {
                let claim = fact.claim();
                let can_show_it =
                    ring.has_fractions() || matches!(claim.op(), Op::Unit | Op::Eq | Op::Divides);
                can_show_it
                    && !claim.has_recursion()
                    && claim.variables().iter().any(|own| x.mentions(own))
            };
            let facts = this.facts.iter().filter(is_relevant);
            let goal = facts.fold(Goal::bare(claim.clone()), |goal, fact| {
                goal.with_hypothesis("", fact.clone())
            });
            if x.has_recursion() || (goal.hypotheses.is_empty() && !is_closed(x)) {
                return Ok(None);
            }
            this.prover.attempt(UNIT_SHARE, |prover| prover.auto(&goal))
        })
    }
}

/// Whether linear arithmetic can use `claim` without unfolding anything.
fn is_comparison(claim: &Term) -> bool {
    match claim.view() {
        (Op::And | Op::Or | Op::Implies, parts) => parts.iter().all(is_comparison),
        (Op::Eq | Op::Le | Op::Lt, [a, _]) => a.ring().is_some_and(Ring::is_ordered),
        (op, _) => matches!(op, Op::False | Op::Natural | Op::Even | Op::Odd),
    }
}
