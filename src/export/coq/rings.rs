//! Rings and sorts as Coq types.

use num_traits::One;

use super::obstacle::{Obstacle, UNCHECKED, Written};
use super::tables::variables;
use super::{Writer, call};
use crate::kernel::{Op, Ring, RingKind, Sort, Term};

pub fn is_field(ring: &Ring) -> bool {
    matches!(ring.kind(), RingKind::Rat | RingKind::Real)
}

pub fn ring_of(term: &Term) -> Written<&Ring> {
    term.ring().ok_or(UNCHECKED)
}

impl Writer<'_> {
    /// The type of the elements. Unless it is `Z` or a table, it is also their `CommRing`.
    pub(super) fn ring(&mut self, ring: &Ring) -> Written {
        Ok(match ring.kind() {
            RingKind::Int => "Z".into(),
            RingKind::Rat => "QQ".into(),
            RingKind::Real => self.assume_ring("RR", "OrderedField"),
            RingKind::Arbitrary(name) => {
                // The modules of tables use small letters for their own names.
                let prefix = if name.label.starts_with(char::is_uppercase) { "" } else { "R_" };
                let label = format!("{prefix}{}", name.label);
                let known = self.ring_names.entry(ring.clone());
                let name = known.or_insert_with(|| self.names.constant(&label)).clone();
                self.assume_ring(&name, "CommRing")
            }
            RingKind::Modular(n) if n.is_one() => return Err(Obstacle::Untranslated("ZMod(1)")),
            RingKind::Modular(n) => format!("(ZMod {n})"),
            RingKind::Table(_) => {
                let module = self.module(ring)?;
                call(&format!("{module}.t"), self.parameters(ring)?)
            }
        })
    }

    fn assume_ring(&mut self, name: &str, structure: &str) -> String {
        self.section.context.insert(name.into(), format!("({name} : {structure})"));
        name.into()
    }

    /// The tactic for polynomial identities in a ring without a table.
    pub(super) fn algebra(&mut self, ring: &Ring) -> Written {
        Ok(match ring.kind() {
            RingKind::Int => "Base.algebra Z Base.in_integers".into(),
            RingKind::Modular(n) => format!("Base.algebra Z (Base.in_residues {n})"),
            RingKind::Arbitrary(_) => format!("Base.algebra Z (Base.in_ring {})", self.ring(ring)?),
            _ => format!("Base.algebra QArith_base.Q (Base.in_field {})", self.ring(ring)?),
        })
    }

    /// The same in any ring, coordinate by coordinate.
    pub(super) fn by_coordinates(&mut self, mut ring: &Ring) -> Written {
        let mut script = String::new();
        while let Some(table) = ring.table() {
            script += &format!("simple apply {}.ext; ", self.module(ring)?);
            ring = &table.base;
        }
        Ok(script + &self.algebra(ring)?)
    }

    /// ℤ, ℚ or ℝ as an `OrderedRing`.
    pub(super) fn ordered(&mut self, ring: &Ring) -> Written {
        if ring.is_int() { Ok("Base.OZ".into()) } else { self.ring(ring) }
    }

    /// The lemma that `a - b = c - d` and `a = b` give `c = d`.
    pub(super) fn same_gap(&mut self, ring: &Ring) -> Written {
        Ok(match ring.kind() {
            RingKind::Int => "Base.same_gap Base.ZZ".into(),
            RingKind::Table(_) => {
                format!("@{}.same_gap {}", self.module(ring)?, self.parameters(ring)?.join(" "))
            }
            _ => format!("Base.same_gap {}", self.ring(ring)?),
        })
    }

    pub(super) fn sort(&mut self, sort: &Sort) -> Written {
        match sort {
            Sort::Element(ring) => self.ring(ring),
            Sort::Function(parts) => {
                let parts =
                    parts.iter().map(|part| self.sort(part)).collect::<Written<Vec<_>>>()?;
                Ok(format!("({})", parts.join(" -> ")))
            }
            Sort::Ideal(ring) => Ok(call("Ideal", [self.commutative_ring(ring)?])),
            Sort::Prop | Sort::Invalid => Err(UNCHECKED),
        }
    }

    /// Some value of `sort`.
    pub(super) fn inhabitant(&mut self, sort: &Sort) -> Written {
        match sort {
            Sort::Function(parts) => {
                let (result, parameters) = parts.split_last().ok_or(UNCHECKED)?;
                let (blanks, value) = (" _".repeat(parameters.len()), self.inhabitant(result)?);
                Ok(format!("((fun{blanks} => {value}) : {})", self.sort(sort)?))
            }
            Sort::Ideal(ring) => self.term(&Term::about(Op::Span, ring)),
            _ => self.term(&Term::num(0, sort.element().ok_or(UNCHECKED)?)),
        }
    }

    /// The function that inverts units. Outside ℤ, ℚ and ℝ the theorem is stated for any function.
    pub(super) fn inverse_function(&mut self, ring: &Ring) -> Written {
        if ring.is_int() {
            return Ok("int_inv".into());
        }
        if is_field(ring) {
            return Ok(format!("(Base.inv {})", self.ring(ring)?));
        }
        let shape = self.shape(ring)?;
        if !self.inverse_names.contains_key(&shape) {
            let names = (self.names.constant("inverse_of"), self.names.constant("inverse_law"));
            self.inverse_names.insert(shape.clone(), names);
        }
        let function = self.inverse_names[&shape].0.clone();
        let (of, for_all) = (self.ring(&shape)?, self.for_all_tables(&shape)?);
        let binder = format!("({function} : {for_all}{of} -> {of})");
        self.section.context.entry(function.clone()).or_insert(binder);
        Ok(call(&function, self.terms(&self.table_arguments(ring))?))
    }

    /// The quantifier over the variables that the table of `shape` mentions, if there are any.
    fn for_all_tables(&mut self, shape: &Ring) -> Written {
        let binders = self.binders(&variables(shape))?;
        Ok(if binders.is_empty() { binders } else { format!("forall{binders}, ") })
    }

    /// The same function, and the proof that it inverts units, which outside ℤ, ℚ and ℝ is a
    /// hypothesis of the theorem: there is exactly one such function, but Coq cannot choose it.
    pub(super) fn inverse(&mut self, ring: &Ring) -> Written<(String, String)> {
        let inverse = self.inverse_function(ring)?;
        if ring.is_int() {
            return Ok((inverse, "Base.int_inverts".into()));
        }
        if is_field(ring) {
            return Ok((inverse, format!("(Base.field_inverts {})", self.ring(ring)?)));
        }
        let shape = self.shape(ring)?;
        let law = self.inverse_names[&shape].1.clone();
        let [x, y] = ["x", "y"].map(|label| self.fresh(label, &Sort::Element(shape.clone())));
        let product = self.term(&x.binary(Op::Mul, &y))?;
        let arguments = [
            self.lambda(&[x.clone(), y], &product)?,
            self.term(&x.like(0))?,
            self.term(&x.like(1))?,
            self.inverse_function(&shape)?,
        ];
        let binder =
            format!("({law} : {}inverts {})", self.for_all_tables(&shape)?, arguments.join(" "));
        self.section.context.entry(law.clone()).or_insert(binder);
        Ok((inverse, call(&law, self.terms(&self.table_arguments(ring))?)))
    }
}
