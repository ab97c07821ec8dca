//! The theory speaks of any `CommRing`, and of any that is `Quadratic`. This makes those of a table.

use rustc_hash::FxHashMap;

use super::super::obstacle::{Obstacle, Written};
use super::super::tables::variables;
use super::super::{Writer, call};
use crate::kernel::{Ring, RingKind, Term};

/// Coq checks the ring laws coordinate by coordinate, which takes too long in a larger dimension.
const MOST_DIMENSION: usize = 8;

/// The constants that are defined so far, by the shapes of their rings.
#[derive(Default)]
pub struct Structures {
    rings: FxHashMap<Ring, String>,
    quadratic: FxHashMap<Ring, String>,
}

/// Whether `ring` has a basis `1, w` over the ring `base`.
pub fn is_quadratic(ring: &Ring, base: &Ring) -> bool {
    let starts_with_one = |one: &[Term]| *one == [Term::num(1, base), Term::num(0, base)];
    let table = ring.table().filter(|table| table.base == *base && ring.is_commutative_ring());
    table.and_then(|table| table.one.as_deref()).is_some_and(starts_with_one)
}

/// `[t, n]` with `w^2 = t*w + n`, for a ring with the basis `1, w`.
fn square_of_w(ring: &Ring) -> Option<[Term; 2]> {
    let table = ring.table()?;
    let coordinate = |place| match table.product(1, 1).iter().find(|entry| entry.result == place) {
        Some(entry) => entry.coefficient.clone(),
        None => Term::num(0, &table.base),
    };
    Some([coordinate(1), coordinate(0)])
}

impl Writer<'_> {
    /// `ring` as a term of the type `CommRing`.
    pub(in super::super) fn commutative_ring(&mut self, ring: &Ring) -> Written {
        match ring.kind() {
            RingKind::Int => return Ok("ZZ".into()),
            RingKind::Table(_) => {}
            _ => return self.ring(ring),
        }
        let (module, shape) = (self.module(ring)?, self.shape(ring)?);
        if !self.structures.rings.contains_key(&shape) {
            let name = self.define_ring(&shape, &module)?;
            self.structures.rings.insert(shape.clone(), name);
        }
        let parameters = self.parameters(ring)?;
        Ok(call(&self.structures.rings[&shape], parameters))
    }

    fn define_ring(&mut self, ring: &Ring, module: &str) -> Written {
        if ring.dimension() > MOST_DIMENSION {
            return Err(Obstacle::TooLarge);
        }
        let (binders, parameters) = (self.table_binders(ring)?, self.parameters(ring)?);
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
        let name = self.names.constant(&format!("{module}_ring"));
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
        let name = format!("step_{}", self.names.number());
        self.rings +=
            &format!("Local Fact {name}{binders} : {statement}.\nProof. {script}. Qed.\n");
        name
    }

    /// The lemma `name` of the theory, for the quadratic `ring`.
    pub(super) fn for_quadratic(&mut self, name: &str, ring: &Ring) -> Written {
        if !is_quadratic(ring, &Ring::int()) {
            return Err(Obstacle::NumberFields);
        }
        let (of, shape) = (self.commutative_ring(ring)?, self.shape(ring)?);
        if !self.structures.quadratic.contains_key(&shape) {
            let name = self.define_quadratic(&shape)?;
            self.structures.quadratic.insert(shape.clone(), name);
        }
        let parameters = self.parameters(ring)?;
        Ok(format!("@Theory.{name} {of} {}", call(&self.structures.quadratic[&shape], parameters)))
    }

    fn define_quadratic(&mut self, ring: &Ring) -> Written {
        let (module, of) = (self.module(ring)?, self.commutative_ring(ring)?);
        let (binders, parameters) = (self.table_binders(ring)?, self.terms(&variables(ring))?);
        let [t, n] = self.square_of_w(ring)?;
        let data = self.terms(&[Term::basis(1, ring), t, n])?.join(" ");
        let [c0, c1, norm, trace, ext] = ["c0", "c1", "norm", "trace", "ext"]
            .map(|member| format!("(@{module}.{member} {})", parameters.join(" ")));
        let data = format!("{data} {c0} {c1} {norm} {trace}");
        let table = self.add_to_rings(
            &binders,
            &format!("Theory.is_table {of} {data}"),
            "Theory.unfold_table",
        );
        let name = self.names.constant(&format!("{module}_quadratic"));
        self.rings += &format!(
            "Definition {name}{binders} :=\n  Theory.Build_Quadratic {of} {data} {ext} {}.\n",
            call(&table, &parameters)
        );
        Ok(name)
    }

    /// `[t, n]` with `w^2 = t*w + n`, spelled as Coq has them.
    pub(super) fn square_of_w(&self, ring: &Ring) -> Written<[Term; 2]> {
        let general = square_of_w(self.general_ring(ring)).ok_or(Obstacle::NumberFields)?;
        Ok(general.map(|coefficient| self.in_table_of(ring, &coefficient)))
    }
}
