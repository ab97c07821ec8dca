//! Substitution into a table.
//!
//! In Coq, `ℤ[√d]` at `d = -1` is another type than the ring that was declared as `ℤ[√-1]`, though the
//! kernel has one ring. So the instance is proved in a lemma of its own, inside which the second ring
//! is written as the first.

use std::cell::RefCell;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::obstacle::{Obstacle, Written};
use super::tables::{shape, variables};
use super::{Writer, call};
use crate::kernel::{Fact, Ring, Substitution, Term};
use crate::tactics::engine::traverse::{contains, replace};

const MIXED: Obstacle = Obstacle::Untranslated("a table both with a variable and with its value");

/// A ring is written as the `general` one, at a `value` of its `variable`.
pub struct Alias {
    general: Ring,
    variable: Term,
    value: Term,
}

/// The rings with a table that `claim` mentions, and those under them.
pub fn tables_of(claim: &Term) -> IndexSet<Ring> {
    let tables = RefCell::new(IndexSet::new());
    contains(claim, &|part| {
        for mut ring in part.binder().map_or(part.sort(), |(_, sort)| sort).rings() {
            while let Some(table) = ring.table() {
                tables.borrow_mut().insert(ring.clone());
                ring = &table.base;
            }
        }
        false
    });
    tables.into_inner()
}

impl Writer<'_> {
    /// The ring whose module `ring` is written in.
    pub(super) fn general_ring<'r>(&'r self, ring: &'r Ring) -> &'r Ring {
        self.section.aliases.get(ring).map_or(ring, |alias| &alias.general)
    }

    /// What `entry`, which is from the table of that ring, is in `ring`.
    pub(super) fn in_table_of(&self, ring: &Ring, entry: &Term) -> Term {
        let alias = self.section.aliases.get(ring);
        replace(entry, alias.map(|alias| (alias.variable.clone(), alias.value.clone())))
    }

    pub(super) fn shape(&self, ring: &Ring) -> Written<Ring> {
        shape(self.general_ring(ring))
    }

    /// What the variables of its shape are in `ring`.
    pub(super) fn table_arguments(&self, ring: &Ring) -> Vec<Term> {
        variables(self.general_ring(ring)).iter().map(|own| self.in_table_of(ring, own)).collect()
    }

    /// Fails if `claim`, which is proved elsewhere, has a ring that is written in another way here.
    pub(super) fn require_no_alias(&self, claim: &Term) -> Written<()> {
        let aliases = &self.section.aliases;
        let has_alias =
            !aliases.is_empty() && tables_of(claim).iter().any(|ring| aliases.contains_key(ring));
        if has_alias { Err(MIXED) } else { Ok(()) }
    }

    /// A proof of `general` at the `value` of its `variable`, as Coq spells that. The kernel's is
    /// `instance`.
    pub(super) fn at_value_in_tables(
        &mut self,
        general: &Term,
        [variable, value]: [&Term; 2],
        instance: &Fact,
    ) -> Written {
        let mut substitution = Substitution::of_rings([])?;
        substitution.set(variable, value)?;
        let (tables, mut aliases) = (tables_of(general), FxHashMap::default());
        for general in &tables {
            let special = substitution.ring(general)?;
            let alias = Alias {
                general: general.clone(),
                variable: variable.clone(),
                value: value.clone(),
            };
            if special != *general
                && (tables.contains(&special) || aliases.insert(special, alias).is_some())
            {
                return Err(MIXED);
            }
        }
        let rules = self.rules();
        let mut closed = rules.convert(&substitution.term(general)?, instance)?;
        for hypothesis in instance.hypotheses().iter().rev() {
            closed = rules.discharge(hypothesis, closed)?;
        }
        let free = Vec::from_iter(closed.claim().variables());
        let name = format!("step_{}", self.names.number());
        let (name, context) = self.in_section("Local Fact", &name, |writer| {
            writer.section.aliases = aliases;
            instance
                .hypotheses()
                .iter()
                .chain(&free)
                .try_for_each(|own| writer.require_no_alias(own))?;
            // The variables stay free until they are written, since an alias knows its ring by them.
            let (binders, claim) = (writer.binders(&free)?, writer.bare(closed.claim())?);
            let statement =
                if free.is_empty() { claim } else { format!("forall{binders}, {claim}") };
            let proof = writer.closed_proof(&closed)?;
            Ok((statement, writer.lambda(&free, &proof)?))
        })?;
        self.require_no_alias(general)?;
        self.require(&context);
        let mut arguments: Vec<String> = context.into_keys().chain(self.terms(&free)?).collect();
        arguments
            .extend(instance.hypotheses().iter().map(|hypothesis| self.hypothesis(hypothesis)));
        Ok(call(&name, arguments))
    }
}
