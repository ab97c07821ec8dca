//! All quadratic orders as instances of one ring, `ℤ[w] / (w^2 - t*w - n)`.
//!
//! In Coq each table is a type of its own, so a theorem about `ℤ[√d]` would have to be proved again for
//! each value of `d`, and one about any ring again for each ring. A file about ideals cites many of
//! those. There each quadratic order is defined as the general one at its `t` and `n`, and Coq can
//! apply such a theorem as it stands.

use super::decision::is_computable;
use super::obstacle::{UNCHECKED, Written};
use super::{FIRST_INDEX, Writer, call};
use crate::elaborate::unital_table;
use crate::kernel::{Fact, Name, Ring, Sort, Substitution, Term, Theorem};
use crate::tactics::engine::square_of_w;
use crate::tactics::engine::traverse::replace;

/// The name of the module of the general ring.
pub const GENERAL: &str = "Quadratic";

/// `ℤ[w] / (w^2 - t*w - n)`.
pub fn quadratic_order([t, n]: [Term; 2]) -> Written<Ring> {
    let (one, w) = (vec![Term::int(1), Term::int(0)], vec![Term::int(0), Term::int(1)]);
    Ok(Ring::from_table(unital_table(&Ring::int(), 2, [one, w.clone(), w, vec![n, t]]))?)
}

/// The variables `t` and `n` of the general ring, with the names that every shape has.
fn general_variables() -> [Term; 2] {
    ["d0", "d1"]
        .map(|label| Term::var(Name { label: label.into(), index: FIRST_INDEX }, &Sort::int()))
}

pub fn general_order() -> Written<Ring> {
    quadratic_order(general_variables())
}

impl Writer<'_> {
    /// The `t` and `n` of `ring`, if it is written as an instance of the general order.
    pub(super) fn as_instance(&self, ring: &Ring) -> Option<[Term; 2]> {
        let entries = square_of_w(self.general_ring(ring), &Ring::int())?;
        self.uses_notions.then(|| entries.map(|entry| self.in_table_of(ring, &entry)))
    }

    /// The same for the `shape` of a ring, unless it is the general order itself.
    pub(super) fn as_special_case(&self, shape: &Ring) -> Option<[Term; 2]> {
        self.as_instance(shape).filter(|entries| *entries != general_variables())
    }

    /// Whether Coq sees by itself that `ring`, with `values` for some variables, is the kernel's ring
    /// at those values.
    pub(super) fn is_evident_instance(
        &self,
        ring: &Ring,
        values: &[(Term, Term)],
    ) -> Written<bool> {
        let mut substitution = Substitution::of_rings([])?;
        values.iter().try_for_each(|(variable, value)| substitution.set(variable, value))?;
        let special = substitution.ring(ring)?;
        if special == *ring {
            return Ok(true);
        }
        let (Some(general), Some(special)) = (self.as_instance(ring), self.as_instance(&special))
        else {
            return Ok(false);
        };
        Ok(general.iter().zip(special).all(|(entry, normal)| {
            let literal = replace(entry, values.iter().cloned());
            literal == normal || is_computable(&literal)
        }))
    }

    /// Cites `instance`, if it is `theorem` with a quadratic order for its one arbitrary ring. The
    /// theorem is then proved once, for the general order.
    pub(super) fn cite_for_quadratic(
        &mut self,
        theorem: &Theorem,
        instance: &Fact,
    ) -> Option<Written> {
        let [arbitrary, chosen] = &instance.step()?.terms[..] else { return None };
        let entries = self.as_instance(chosen.ring()?)?;
        let mut cite = || {
            let rings = [(arbitrary.ring().ok_or(UNCHECKED)?.clone(), general_order()?)];
            let general = self.rules().instantiate(&Fact::cite(theorem), &rings)?;
            let variables = general_variables();
            let lemma = self.cite_instance(theorem, &general, &variables)?;
            let proof = call(&lemma, self.terms(&entries)?);
            self.typed(&proof, instance.claim())
        };
        Some(cite())
    }
}
