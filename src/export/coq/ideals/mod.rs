//! Ideals and rings of integers. The notions are defined, and the classical theorems proved, in
//! [`theory`](super::theory).
//!
//! | File | Job |
//! |---|---|
//! | `terms` | Ideals and the statements about them, in Coq's notation |
//! | `structures` | A ring with a table as a `CommRing`, and as a `Quadratic` one |
//! | `stated` | What the kernel assumes or defines, as lemmas of the theory |
//! | `normal_form` | Equations between ideals with the same normal form |
//! | `explicit` | Ideals of a quadratic ring whose generators are numbers |
//! | `classes` | Maximality, equivalence and the class number, for a quadratic ring with a table of numbers |
//! | `fields` | The class number of a quadratic field |
//! | `covering` | Division with remainder |

mod classes;
mod covering;
mod explicit;
mod fields;
mod normal_form;
mod stated;
mod structures;
mod terms;

use rustc_hash::FxHashSet;

use super::Writer;
use super::obstacle::Written;
use super::rebuild::instantiated;
use crate::kernel::classical::ClassicalRule;
use crate::kernel::{Fact, Op, Origin, Ring, Rule, Step, Term, Theorem};
use crate::tactics::engine::traverse::{contains, polarity};
pub use structures::Structures;
pub use terms::IDEALS;

pub fn is_ideal(term: &Term) -> bool {
    term.sort().ideal().is_some()
}

/// Whether the operator of `term` is one that the theory defines.
pub fn is_notion(term: &Term) -> bool {
    is_ideal(term)
        || matches!(term.op(), Op::Maximal | Op::ClassNumber)
        || term.args().iter().any(is_ideal)
}

/// Whether `term` is an integer that the theory attaches to an ideal or to a ring.
pub fn is_invariant(term: &Term) -> bool {
    matches!(term.op(), Op::IdealNorm | Op::ClassOrder | Op::ClassNumber)
}

/// The ring of an element or of an ideal.
pub fn ring_around(term: &Term) -> Option<&Ring> {
    term.ring().or(term.sort().ideal())
}

/// Whether Coq needs the theory for `fact`, although it has none of its notions.
fn needs_quadratic_ring(fact: &Fact, step: &Step) -> bool {
    match (&step.rule, fact.claim().op()) {
        (_, Op::AlmostEuclidean) => fact.hypotheses().is_empty(),
        // An inverse shows that an element is a unit.
        (Rule::Classical(rule), op) => **rule == ClassicalRule::Hermite && *op != Op::Unit,
        _ => false,
    }
}

/// Whether `term` has a notion of the theory, if only in the cases of a recursion.
pub fn has_notion(term: &Term) -> bool {
    contains(term, &|part| match part.view() {
        (Op::Recursion(_), cases) => cases.iter().any(has_notion),
        _ => is_notion(part) || part.binder().is_some_and(|(_, of)| of.ideal().is_some()),
    })
}

/// Whether `theorem`, its proof or a theorem that it cites needs the theory.
pub fn needs_theory(theorem: &Theorem) -> bool {
    let (mut pending, mut seen) = (vec![theorem], FxHashSet::default());
    while let Some(theorem) = pending.pop() {
        if has_notion(theorem.statement()) {
            return true;
        }
        for fact in theorem.proof().into_iter().flat_map(Fact::ancestry) {
            match fact.origin() {
                Origin::Theorem(cited) if seen.insert(cited.id()) => pending.push(cited),
                Origin::Step(step)
                    if has_notion(fact.claim()) || needs_quadratic_ring(fact, step) =>
                {
                    return true;
                }
                _ => {}
            }
        }
    }
    false
}

impl Writer<'_> {
    /// A proof of `fact` that does not follow the kernel's, where Coq has a shorter way or only another.
    pub(super) fn by_theory(&mut self, fact: &Fact) -> Option<Written> {
        if let Some(proof) = self.stated_instance(fact) {
            return Some(proof);
        }
        if let Some(proof) = instantiated(fact).and_then(|own| self.cite_for_quadratic(own, fact)) {
            return Some(proof);
        }
        let (step, claim) = (fact.step()?, fact.claim());
        match (&step.rule, polarity(claim)) {
            // The answers to questions about classes come in one conjunction with the group.
            (Rule::Project, _) if classes::is_by_relations(step.premises.first()?) => {
                Some(self.about_classes(fact))
            }
            (Rule::Classical(_) | Rule::Note(_), _) => None,
            // The library's proofs of these are long. They serve where the computation has an obstacle.
            (_, (atom, truth)) if fact.hypotheses().is_empty() => match atom.op() {
                Op::Maximal => self.maximality(atom, truth).ok().map(Ok),
                Op::AlmostEuclidean if truth => self.by_covering(atom).ok().map(Ok),
                _ => None,
            },
            _ => None,
        }
    }
}
