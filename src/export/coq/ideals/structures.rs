//! The theory speaks of any `CommRing`, and of any that is `Quadratic`. This makes those of a table.

use rustc_hash::FxHashMap;

use super::super::obstacle::{Obstacle, Written};
use super::super::quadratic::general_order;
use super::super::{Writer, call};
use crate::kernel::{Ring, RingKind, Term};

/// Coq checks the ring laws coordinate by coordinate, which takes too long in a larger dimension.
const MOST_DIMENSION: usize = 8;

/// The constants that are defined so far.
#[derive(Default)]
pub struct Structures {
    /// The `CommRing` for each shape of a table.
    rings: FxHashMap<Ring, String>,
    /// The proof that the general quadratic order is `Quadratic`.
    quadratic: Option<String>,
}

impl Writer<'_> {
    /// `ring` as a term of the type `CommRing`.
    pub(in super::super) fn commutative_ring(&mut self, ring: &Ring) -> Written {
        if !self.uses_notions {
            return Err(Obstacle::NumberFields);
        }
        match ring.kind() {
            RingKind::Int => return Ok("ZZ".into()),
            RingKind::Table(_) => {}
            _ => return self.ring(ring),
        }
        Ok(call(&self.ring_constant(ring)?, self.parameters(ring)?))
    }

    /// The `CommRing` of a table, as a function of its parameters.
    fn ring_constant(&mut self, ring: &Ring) -> Written {
        let (module, shape) = (self.module(ring)?, self.shape(ring)?);
        if let Some(known) = self.structures.rings.get(&shape) {
            return Ok(known.clone());
        }
        let name = self.outside_section(|writer| writer.define_ring(&shape, &module))?;
        self.structures.rings.insert(shape, name.clone());
        Ok(name)
    }

    fn define_ring(&mut self, ring: &Ring, module: &str) -> Written {
        if ring.dimension() > MOST_DIMENSION {
            return Err(Obstacle::TooLarge);
        }
        let (binders, parameters) = (self.table_binders(ring)?, self.parameters(ring)?);
        let name = self.names.constant(&format!("{module}_ring"));
        if let Some(entries) = self.as_special_case(ring) {
            let general = self.ring_constant(&general_order()?)?;
            let instance = call(&general, self.terms(&entries)?);
            self.rings += &format!("Definition {name}{binders} : CommRing := {instance}.\n");
            return Ok(name);
        }
        let operations = ["add", "mul", "sub", "opp", "of_Z"]
            .map(|member| call(&format!("@{module}.{member}"), &parameters));
        let [add, mul, sub, opp, of_z] = &operations;
        let by_algebra = self.by_coordinates(ring)?;
        let laws = self.add_to_rings(
            &binders,
            &format!("Ring_theory.ring_theory ({of_z} 0) ({of_z} 1) ({add}) ({mul}) ({sub}) ({opp}) Logic.eq"),
            &format!("constructor; intros; {by_algebra}"),
        );
        let mut proofs = vec![call(&laws, &parameters)];
        for (symbol, operation) in [("+", add), ("*", mul)] {
            let statement = format!(
                "forall step_a step_b, {of_z} (step_a {symbol} step_b) = \
                 {operation} ({of_z} step_a) ({of_z} step_b)"
            );
            let law = self.add_to_rings(&binders, &statement, &format!("intros; {by_algebra}"));
            proofs.push(call(&law, &parameters));
        }
        let (carrier, operations) = (self.ring(ring)?, operations.join(") ("));
        self.rings += &format!(
            "Definition {name}{binders} : CommRing :=\n  \
             Base.Build_CommRing {carrier} ({operations})\n    {}.\n",
            proofs.join(" ")
        );
        Ok(name)
    }

    /// The name of a new lemma, which stands with the definitions of the rings.
    fn add_to_rings(&mut self, binders: &str, statement: &str, script: &str) -> String {
        let (name, text) = self.local_fact(binders, statement, script);
        self.rings += &text;
        name
    }

    /// The lemma `name` of the theory, for the quadratic `ring`.
    pub(super) fn for_quadratic(&mut self, name: &str, ring: &Ring) -> Written {
        let entries = self.entries(ring)?;
        let general = match self.structures.quadratic.clone() {
            Some(known) => known,
            None => self.outside_section(Self::define_quadratic)?,
        };
        let (of, entries) = (self.commutative_ring(ring)?, self.terms(&entries)?);
        Ok(format!("@Theory.{name} {of} {}", call(&general, entries)))
    }

    fn define_quadratic(&mut self) -> Written {
        let ring = &general_order()?;
        let (module, of) = (self.module(ring)?, self.commutative_ring(ring)?);
        let (binders, entries) = (self.table_binders(ring)?, self.parameters(ring)?.join(" "));
        let [c0, c1, norm, trace, ext] = ["c0", "c1", "norm", "trace", "ext"]
            .map(|member| format!("(@{module}.{member} {entries})"));
        let w = self.term(&Term::basis(1, ring))?;
        let data = format!("{of} {w} {entries} {c0} {c1} {norm} {trace}");
        let table =
            self.add_to_rings(&binders, &format!("Theory.is_table {data}"), "Theory.unfold_table");
        let name = self.names.constant(&format!("{module}_basis"));
        self.rings += &format!(
            "Definition {name}{binders} :=\n  Theory.Build_Quadratic {data} {ext} ({table} {entries}).\n"
        );
        Ok(self.structures.quadratic.insert(name).clone())
    }

    /// `[t, n]` with `w^2 = t*w + n`, for a quadratic order.
    pub(super) fn entries(&self, ring: &Ring) -> Written<[Term; 2]> {
        self.as_instance(ring).ok_or(Obstacle::NumberFields)
    }
}
