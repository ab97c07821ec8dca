//! The rules that `egg` has without being given them: the laws of powers, sums, products and
//! recursions, and that norms, conjugates and determinants are multiplicative.
//!
//! A pattern cannot match the summand of a sum, so each instance is made from a term of the goal, or
//! from a term that an earlier instance has brought.

use super::graph::Instance;
use crate::kernel::Term;
use crate::tactics::engine::traverse::{Terms, subterms};
use crate::tactics::engine::{Goal, Prover, Search, Sides};
use crate::tactics::identities::expansion::{Depth, Expander};

/// The most terms that the laws are tried on.
const MOST_TERMS: usize = 400;

pub struct Laws {
    /// The terms with a power, a sum or a recursion in them, and how many have been tried.
    terms: Terms,
    tried: usize,
}

impl Laws {
    pub fn about(goal: &Goal) -> Laws {
        let mut laws = Laws { terms: Terms::default(), tried: 0 };
        goal.claims().for_each(|claim| laws.add(claim));
        laws
    }

    fn add(&mut self, term: &Term) {
        if term.has_recursion() {
            self.terms.extend(subterms([term]).into_iter().filter(Term::has_recursion));
            self.terms.truncate(MOST_TERMS);
        }
    }

    /// The instances at the terms that are new since the last round.
    pub fn next_instances(&mut self, prover: &mut Prover, goal: &Goal) -> Search<Vec<Instance>> {
        let new: Vec<Term> = self.terms[self.tried..].iter().cloned().collect();
        self.tried = self.terms.len();
        let mut expander = Expander::new(prover, goal.facts(), Depth::Full);
        expander.observe(goal.claims())?;
        let mut instances = Vec::new();
        for term in &new {
            // A term that is not yet expanded gives its turn to those that it expands to.
            let law = match expander.step(term)? {
                None => expander.distribute(term)?,
                step => step,
            };
            if let Some(law) = law {
                self.add(law.right());
                instances.push(Instance::plain("", law));
            }
        }
        Ok(instances)
    }
}
