//! A ring with a times table, as a module: a record of coordinates and its operations.

use super::identity::is_atom;
use super::names::{self, comment, identifier, variant};
use super::obstacle::{Obstacle, Written};
use super::operations::unit_vector;
use super::quadratic::{GENERAL, general_order};
use super::{FIRST_INDEX, Writer, call};
use crate::kernel::{Name, Op, Ring, RingKind, Sort, Substitution, Term, TimesTable};
use crate::notation::matrix_size;
use crate::tactics::engine::traverse::subterms;

const MOST_RANK: usize = 64;
const MOST_VARIABLES: usize = 10;

const MEMBERS: &str = "t mk add sub opp mul scale zero of_base of_Z pow ext by_coordinates same_gap norm trace conj disc det \
     matrix_trace transpose zpow sum prod";

#[derive(Clone)]
pub struct Module {
    name: String,
    basis: Vec<String>,
}

/// The variables that the table mentions, in the order in which its type takes them.
pub fn variables(ring: &Ring) -> Vec<Term> {
    let mut variables: Vec<Term> = Term::num(0, ring).variables().into_iter().collect();
    variables.sort_by_key(|variable| match variable.op() {
        Op::Var(name) => Some((name.label.clone(), name.index)),
        _ => None,
    });
    variables
}

/// What is not ring arithmetic in the entries of `table`, such as `(d - 1)/4`.
pub fn atoms_of(table: &TimesTable) -> Vec<Term> {
    let coefficients = table.entries.iter().map(|entry| &entry.coefficient);
    subterms(table.one.iter().flatten().chain(coefficients)).into_iter().filter(is_atom).collect()
}

/// `ring` with standard variables, so that it is one module whichever binder they come from.
pub fn shape(ring: &Ring) -> Written<Ring> {
    let (mut renaming, variables) = (Substitution::of_rings([])?, variables(ring));
    for (place, variable) in variables.iter().enumerate() {
        if place == MOST_VARIABLES || variable.variables().len() > 1 {
            return Err(Obstacle::Untranslated("a table with many or dependent variables"));
        }
        let name = Name { label: format!("d{place}").into(), index: FIRST_INDEX };
        renaming.set(variable, &Term::var(name, variable.sort()))?;
    }
    Ok(renaming.ring(ring)?)
}

impl Writer<'_> {
    /// The ground ring if it is not a fixed one, with its structure.
    fn open_ground(&mut self, ring: &Ring) -> Written<Option<(String, &'static str)>> {
        let structure = match ring.ground().kind() {
            RingKind::Real => "OrderedField",
            RingKind::Arbitrary(_) => "CommRing",
            _ => return Ok(None),
        };
        Ok(Some((self.ring(ring.ground())?, structure)))
    }

    /// The arguments of the type of `ring`.
    pub(super) fn parameters(&mut self, ring: &Ring) -> Written<Vec<String>> {
        let ground = self.open_ground(ring)?.map(|(name, _)| name);
        Ok(ground.into_iter().chain(self.terms(&self.table_arguments(ring))?).collect())
    }

    /// The same as binders.
    pub(super) fn table_binders(&mut self, shape: &Ring) -> Written {
        let ground = self.open_ground(shape)?.map(|(name, of)| format!(" ({name} : {of})"));
        Ok(ground.unwrap_or_default() + &self.binders(&variables(shape))?)
    }

    pub(super) fn module(&mut self, ring: &Ring) -> Written {
        Ok(self.define(ring)?.name)
    }

    pub(super) fn basis(&mut self, ring: &Ring, index: usize) -> Written {
        let Module { name, basis } = self.define(ring)?;
        Ok(format!("{name}.{}", basis[index]))
    }

    fn define(&mut self, ring: &Ring) -> Written<Module> {
        let ring = &self.general_ring(ring).clone();
        let shape = shape(ring)?;
        if let Some(known) = self.tables.get(&shape) {
            return Ok(known.clone());
        }
        let table =
            shape.table().filter(|table| table.rank <= MOST_RANK).ok_or(Obstacle::TooLarge)?;
        let is_arithmetic = |atom: &Term| {
            *atom.sort() == Sort::int()
                && matches!(atom.op(), Op::Quot | Op::Rem | Op::Abs | Op::Gcd)
        };
        if !atoms_of(table).iter().all(is_arithmetic) {
            return Err(Obstacle::Untranslated("a table whose entries are not polynomials"));
        }
        self.ring(&table.base)?;
        // Under a quantifier the table has other variables than where it was named.
        let mut declared = self.notation.rings.into_iter().flatten().map(|names| &names.ring);
        let ring =
            declared.rfind(|ring| self::shape(ring).is_ok_and(|own| own == shape)).unwrap_or(ring);
        let is_general =
            self.as_instance(&shape).is_some() && self.as_special_case(&shape).is_none();
        let module = self.name_module(ring, table.rank, is_general);
        self.tables.insert(shape.clone(), module.clone());
        let written = self.notation.names_of(ring).map(|names| names.written.clone());
        let written = match written {
            _ if is_general => {
                comment("ℤ[w] / (w^2 - d0*w - d1), of which each quadratic order is a case")
            }
            Some(written) => comment(&written),
            None => comment(&self.notation.ring(ring)),
        };
        let text = self.outside_section(|writer| writer.module_text(&shape, table, &module));
        let text = text.inspect_err(|_| drop(self.tables.remove(&shape)))?;
        self.rings += &format!("\n{written}{text}");
        Ok(module)
    }

    fn name_module(&self, ring: &Ring, rank: usize, is_general: bool) -> Module {
        let given = self.notation.names_of(ring).and_then(|names| names.name.clone());
        let label = given.unwrap_or_else(|| match matrix_size(ring) {
            _ if is_general => GENERAL.into(),
            Some(size) => format!("Matrix{size}"),
            None => format!("Ring{}", self.tables.len() + 1),
        });
        let name =
            names::module(&label, |name| self.tables.values().all(|other| other.name != name));
        let mut basis: Vec<String> = Vec::new();
        for index in 0..rank {
            let written = self.notation.basis(ring, index);
            let label = match written.strip_prefix('√') {
                _ if identifier(&written) == written => written,
                Some(_) => "root".into(),
                None => format!("b{index}"),
            };
            basis.push(variant(&label, |name| {
                let is_coordinate = (0..rank).any(|i| name == format!("c{i}"));
                !is_coordinate
                    && MEMBERS.split(' ').chain(basis.iter().map(String::as_str)).all(|m| m != name)
            }));
        }
        Module { name, basis }
    }

    fn module_text(&mut self, ring: &Ring, table: &TimesTable, module: &Module) -> Written {
        let (name, base, places) = (&module.name, &table.base, 0..table.rank);
        let explicit = self.table_binders(ring)?;
        let (parameters, own, scalar) =
            (self.parameters(ring)?, self.ring(ring)?, self.ring(base)?);
        let mut implicit = self.open_ground(ring)?.map(|(name, of)| format!(" {{{name} : {of}}}"));
        for variable in variables(ring) {
            let binder =
                format!(" {{{} : {}}}", self.term(&variable)?, self.sort(variable.sort())?);
            implicit = Some(implicit.unwrap_or_default() + &binder);
        }
        let implicit = implicit.unwrap_or_default();
        let fields: Vec<String> = places.clone().map(|i| format!("c{i} : {scalar}")).collect();
        let mut text = format!(
            "Declare Scope {name}_table.\nDelimit Scope {name}_table with in_{name}.\nModule {name}.\n"
        );
        // A special case takes each member from the general quadratic order.
        let general = match self.as_special_case(ring) {
            Some(entries) => {
                Some((self.module(&general_order()?)?, self.terms(&entries)?.join(" ")))
            }
            None => None,
        };
        let inherited =
            |member: &str| general.as_ref().map(|(of, at)| format!("@{of}.{member} {at}"));
        if let [Some(t), Some(mk), Some(c0), Some(c1)] = ["t", "mk", "c0", "c1"].map(inherited) {
            text += &format!(
                "Definition t{explicit} := {t}.\nDefinition mk{implicit} : Z -> Z -> {own} := {mk}.\n\
                 Definition c0{implicit} : {own} -> Z := {c0}.\nDefinition c1{implicit} : {own} -> Z := {c1}.\n"
            );
        } else {
            text += &format!("Record t{explicit} := mk {{ {} }}.\n", fields.join("; "));
            let members = ["mk".into()].into_iter().chain(places.clone().map(|i| format!("c{i}")));
            for member in members.filter(|_| !parameters.is_empty()) {
                text += &format!("Arguments {member} {{{}}}.\n", parameters.join(" "));
            }
        }
        for (member, variables, result, body) in self.operations(ring, table, name)? {
            let body = match inherited(member).filter(|_| result.is_some()) {
                Some(function) => call(&function, self.terms(&variables)?),
                None => body,
            };
            let binders = self.binders(&variables)?;
            let result = result
                .map_or(Ok(String::new()), |of| self.ring(&of).map(|of| format!(" : {of}")))?;
            text += &format!("Definition {member}{implicit}{binders}{result} :=\n  {body}.\n");
        }
        let premises: String = places.clone().map(|i| format!("c{i} x = c{i} y -> ")).collect();
        let same_gap = self.same_gap(base)?;
        let ext = match inherited("ext") {
            Some(lemma) => format!("exact ({lemma} x y)"),
            None => format!("destruct x, y; cbn; intros{}; reflexivity", " ->".repeat(table.rank)),
        };
        let by_coordinate = |i| {
            format!(
                "\n  (({same_gap}) _ _ _ _ (f_equal (fun x => c{i} x) e) (f_equal (fun x => c{i} x) h))"
            )
        };
        text += &format!(
            "Lemma ext{implicit} (x y : {own}) : {premises}x = y.\n\
             Proof. {ext}. Qed.\n\
             Lemma by_coordinates{implicit} (x y : {own}) : x = y <-> {}True.\n\
             Proof. split; [intros ->; repeat split | intro; apply ext; tauto]. Qed.\n\
             Lemma same_gap{implicit} (a b c d : {own}) (e : sub a b = sub c d) (h : a = b) : c = d.\n\
             Proof. exact (ext c d{}). Qed.\n",
            premises.replace("->", "/\\"),
            places.map(by_coordinate).collect::<String>()
        );
        for (index, element) in module.basis.iter().enumerate() {
            let value = self.term(&unit_vector(ring, table, index))?;
            text += &format!("Definition {element}{implicit} : {own} := {value}.\n");
        }
        text += &format!("End {name}.\n");
        let notations = [
            ("x + y", "add x y"),
            ("x - y", "sub x y"),
            ("x * y", "mul x y"),
            ("- x", "opp x"),
            ("x ^ n", "pow n%nat x"),
            ("[ n ]", "of_Z n%Z"),
        ];
        for (form, meaning) in &notations[..5 + usize::from(ring.has_one())] {
            text += &format!("Notation \"{form}\" := ({name}.{meaning}) : {name}_table.\n");
        }
        Ok(text)
    }
}
