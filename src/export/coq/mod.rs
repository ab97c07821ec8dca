//! The accepted proofs as one Coq file.
//!
//! Each kernel step becomes a proof term. Coq compares the normal forms of polynomials that the kernel
//! has just found equal, and computes closed claims. What the kernel assumes about ideals is proved in
//! [`theory`], and only a file about ideals has axioms.

mod aliases;
mod arithmetic;
mod classical;
mod decision;
mod direct;
mod equivalence;
mod ideals;
mod identity;
mod linear;
mod names;
mod obstacle;
mod operations;
mod powers;
mod quadratic;
mod rebuild;
mod recursion;
mod rewriting;
mod rings;
mod steps;
mod tables;
mod terms;
mod theory;
mod unfolding;
mod weight;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::source::{Piece, declared, pieces};
use crate::elaborate::Entry;
use crate::kernel::{Basis, Fact, Meter, Name, Op, Ring, Sort, Term, Theorem};
use crate::notation::Notation;
use crate::tactics::engine::Rules;
use crate::workspace::{Item, Status, Workspace, stated};
use names::{Names, comment};
pub use obstacle::Obstacle;
use obstacle::{UNCHECKED, Written};

const HEADER: &str = include_str!("base/header.v");
const BASE: [&str; 6] = [
    include_str!("base/logic.v"),
    include_str!("base/integers.v"),
    include_str!("base/rings.v"),
    include_str!("base/order.v"),
    include_str!("base/algebra.v"),
    include_str!("base/recursion.v"),
];

/// The export's own variables are numbered from here, clear of the elaborator's and the tactics'.
const FIRST_INDEX: u32 = 5 << 29;

pub struct Export {
    pub text: String,
    pub left_out: Vec<(String, Obstacle)>,
}

/// What a section is about, such as an arbitrary ring: each name that it binds, with its binder.
type Context = IndexMap<String, String>;

/// The work on one theorem.
#[derive(Default)]
struct Section {
    context: Context,
    lemmas: String,
    lemma_names: FxHashMap<Term, String>,
    variables: FxHashMap<Term, String>,
    variable_names: FxHashSet<String>,
    hypotheses: FxHashMap<Term, String>,
    proofs: FxHashMap<usize, steps::Proof>,
    /// The claims whose new derivations are being written.
    rederiving: Vec<Term>,
    /// How many calls of recursions are being computed.
    open_calls: usize,
    /// The rings that are written as others here.
    aliases: FxHashMap<Ring, aliases::Alias>,
    /// The claim `prime(n)`, if that is what the section is for.
    prime: Option<Term>,
}

struct Writer<'w> {
    workspace: &'w Workspace,
    notation: Notation<'w>,
    meter: Meter,
    names: Names,
    /// The arbitrary rings, and the inverse of each ring that is not a field.
    ring_names: FxHashMap<Ring, String>,
    inverse_names: FxHashMap<Ring, (String, String)>,
    tables: FxHashMap<Ring, tables::Module>,
    structures: ideals::Structures,
    /// Whether some theorem or recursion of the file needs the theory of ideals.
    uses_notions: bool,
    /// Whether the theorem in hand does, and so may use the excluded middle.
    is_classical: bool,
    theorems: FxHashMap<usize, Written<(String, Context)>>,
    /// The instances of general theorems in other rings, by their claims.
    instances: FxHashMap<Term, Written<(String, Context)>>,
    recursions: FxHashMap<Term, recursion::Constants>,
    /// The definitions of rings, which stand before all theorems.
    rings: String,
    body: String,
    section: Section,
}

pub fn export(workspace: &Workspace) -> Export {
    let mut writer = Writer {
        workspace,
        notation: Notation::default(),
        meter: workspace.options.meter(),
        names: Names::default(),
        ring_names: FxHashMap::default(),
        inverse_names: FxHashMap::default(),
        tables: FxHashMap::default(),
        structures: ideals::Structures::default(),
        uses_notions: false,
        is_classical: false,
        theorems: FxHashMap::default(),
        instances: FxHashMap::default(),
        recursions: FxHashMap::default(),
        rings: String::new(),
        body: String::new(),
        section: Section::default(),
    };
    // The file's own theorems choose their names first. A dot becomes `_`, so those with a dot wait
    // for any theorem that is spelled that way.
    let mut own: Vec<&Item> = workspace.own_items().filter(|item| item.is_theorem()).collect();
    let mut theorems = own.iter().filter_map(|item| settled(workspace, item).ok());
    let mut recursions = workspace.own_items().filter_map(|item| recursion_of(workspace, item));
    writer.uses_notions = theorems.any(ideals::needs_theory) || recursions.any(ideals::has_notion);
    if writer.uses_notions {
        theory::NOTIONS.iter().for_each(|notion| drop(writer.names.constant(notion)));
    }
    own.sort_by_key(|item| item.name.contains('.'));
    let name = |item: &Item| {
        let suffix =
            if workspace.outcome(item).status == Status::Refuted { "_refuted" } else { "" };
        (item.id, writer.names.constant(&format!("{}{suffix}", item.name)))
    };
    let names: FxHashMap<_, _> = own.into_iter().map(name).collect();
    let (mut left_out, mut exported) = (Vec::new(), String::new());
    for piece in pieces(workspace) {
        match piece {
            Piece::Comment(text) => writer.body += &format!("\n{}", comment(&text)),
            Piece::Declaration(item, text) => {
                writer.body += &format!("\n{}", comment(text));
                for warning in workspace.warnings(item) {
                    writer.body += &comment(&format!("Warning: {warning}."));
                }
                writer.show_recursion(item);
                let Some(name) = names.get(&item.id) else { continue };
                match writer.item(item, name) {
                    Ok(()) => exported += &format!("  let _ := @{name} in\n"),
                    Err(why) => {
                        writer.body += &comment(&format!("Left out: {}, as {why}.", item.name));
                        left_out.push((item.name.clone(), why));
                    }
                }
            }
        }
    }
    let title = comment(&format!(
        "{}, exported by tactic for Coq 8.16.\nThe module Base is the same in every export. \
         The rings and the theorems come last.",
        workspace.root().name
    ));
    let (base, all) = (BASE.join("\n"), writer.names.constant("all_theorems"));
    let Writer { rings, body, uses_notions, .. } = writer;
    let theory = if uses_notions { theory::needed_by(&[&rings, &body]) } else { String::new() };
    let text = format!(
        "{title}\n{HEADER}\nModule Base.\n\n{base}\nEnd Base.\nImport Base.\n\n{theory}\
         Set Primitive Projections.\n{rings}{body}\n\
         Definition {all} :=\n{exported}  Logic.I.\nPrint Assumptions {all}.\n"
    );
    Export { text, left_out }
}

/// What the kernel has accepted for `item`: its statement or the negation.
fn settled<'w>(workspace: &'w Workspace, item: &'w Item) -> Written<&'w Theorem> {
    let outcome = workspace.outcome(item);
    let is_settled = matches!(outcome.status, Status::Proved | Status::Refuted);
    outcome.theorem.as_ref().filter(|_| is_settled).ok_or(Obstacle::NotProved(outcome.status))
}

/// The function that `item` defines by recursion, if it does.
fn recursion_of<'w>(workspace: &'w Workspace, item: &'w Item) -> Option<&'w Term> {
    let Some(Entry::Value(function)) = declared(workspace, item) else { return None };
    matches!(function.op(), Op::Recursion(label) if *label.0 == *item.name).then_some(function)
}

impl<'w> Writer<'w> {
    fn rules(&self) -> Rules<'_> {
        Rules { meter: &self.meter }
    }

    fn fresh(&mut self, label: &str, sort: &Sort) -> Term {
        Term::var(Name { label: label.into(), index: FIRST_INDEX + self.names.number() }, sort)
    }

    fn item(&mut self, item: &'w Item, name: &str) -> Written<()> {
        let theorem = settled(self.workspace, item)?;
        self.is_classical = ideals::needs_theory(theorem);
        (self.notation, self.meter) =
            (self.workspace.notation(item), self.workspace.options.meter());
        self.theorem(theorem, "Theorem", name).map(drop)
    }

    /// Puts the definition of a recursion under its source, if `item` declares one.
    fn show_recursion(&mut self, item: &'w Item) {
        let Some(function) = recursion_of(self.workspace, item) else { return };
        (self.notation, self.meter) =
            (self.workspace.notation(item), self.workspace.options.meter());
        let remark = match self.declare_recursion(function) {
            Ok(name) if name == item.name => return,
            Ok(name) => format!("In this file, {} is called {name}.", item.name),
            Err(why) => format!("Left out: {}, as {why}.", item.name),
        };
        self.body += &comment(&remark);
    }

    fn theorem(
        &mut self,
        theorem: &Theorem,
        keyword: &str,
        name: &str,
    ) -> Written<(String, Context)> {
        let result = self.in_section(keyword, name, |writer| writer.statement_and_proof(theorem));
        self.theorems.insert(theorem.id(), result.clone());
        result
    }

    /// Writes the statement and the proof that `write` gives in a section of their own, or nothing.
    fn in_section(
        &mut self,
        keyword: &str,
        name: &str,
        write: impl FnOnce(&mut Self) -> Written<(String, String)>,
    ) -> Written<(String, Context)> {
        let outer = std::mem::take(&mut self.section);
        let parts = write(self);
        let Section { context, lemmas, .. } = std::mem::replace(&mut self.section, outer);
        parts.map(|(statement, proof)| {
            let text = |using: &str| {
                format!(
                    "{lemmas}{keyword} {name} : {statement}.\nProof{using}. exact {proof}. Qed.\n"
                )
            };
            self.body += &if context.is_empty() {
                text("")
            } else {
                let declarations: String =
                    context.values().map(|binder| format!("Context {binder}.\n")).collect();
                let section = format!("about_{}", self.names.number());
                format!("Section {section}.\n{declarations}{}End {section}.\n", text(" using All"))
            };
            (name.to_owned(), context)
        })
    }

    /// Runs `write` apart from the theorem in hand, for a definition that all theorems share.
    fn outside_section<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::take(&mut self.section);
        let result = write(self);
        self.section = outer;
        result
    }

    fn statement_and_proof(&mut self, theorem: &Theorem) -> Written<(String, String)> {
        classical::require_translation(theorem)?;
        let statement = self.bare(theorem.statement())?;
        let proof = theorem.proof().ok_or(UNCHECKED)?;
        Ok((statement, self.closed_proof(proof)?))
    }

    fn cite(&mut self, theorem: &Theorem) -> Written {
        self.require_no_alias(theorem.statement())?;
        if let (Basis::Stated, "bezout" | "is_fraction") = (theorem.basis(), theorem.name()) {
            return Ok(format!("Base.{}", theorem.name()));
        }
        // Coq has the library's Bézout's identity already.
        if theorem.name() == "bezout"
            && stated("bezout").is_some_and(|own| own.statement() == theorem.statement())
        {
            return Ok("Base.bezout".into());
        }
        let known = self.still_valid(self.theorems.get(&theorem.id())).unwrap_or_else(|| {
            let name = self.names.constant(theorem.name());
            self.theorem(theorem, "Lemma", &name)
        });
        self.cited(theorem, known)
    }

    /// Cites `instance`, which is `theorem` in other rings. It is proved once for all its uses, and
    /// for all values of the `variables` that those rings mention.
    fn cite_instance(&mut self, theorem: &Theorem, instance: &Fact, variables: &[Term]) -> Written {
        let claim = &Term::forall(variables, instance.claim());
        self.require_no_alias(claim)?;
        let known = self.still_valid(self.instances.get(claim)).unwrap_or_else(|| {
            let name = self.names.constant(theorem.name());
            self.in_section("Lemma", &name, |writer| {
                let proof = rebuild::without_instantiation(writer.rules(), instance)?;
                let proof = writer.rules().generalize(variables, proof)?;
                Ok((writer.bare(claim)?, writer.closed_proof(&proof)?))
            })
        });
        self.instances.insert(claim.clone(), known.clone());
        self.cited(theorem, known)
    }

    /// An earlier attempt at a lemma, unless it lacked the excluded middle that is now allowed.
    fn still_valid<T: Clone>(&self, attempt: Option<&Written<T>>) -> Option<Written<T>> {
        let is_outdated = |why: &Obstacle| self.is_classical && why.is_excluded_middle();
        attempt.filter(|attempt| !attempt.as_ref().is_err_and(is_outdated)).cloned()
    }

    fn cited(&mut self, theorem: &Theorem, known: Written<(String, Context)>) -> Written {
        let (name, context) =
            known.map_err(|why| Obstacle::Cites(theorem.name().into(), why.into()))?;
        self.require(&context);
        Ok(call(&names::mention(&name), context.keys()))
    }

    /// Makes `context` a part of that of the present section.
    fn require(&mut self, context: &Context) {
        self.section.context.extend(context.clone());
    }

    /// Proves `claim` for all values of its variables by `script`. Returns the lemma's name.
    fn lemma(&mut self, claim: &Term, script: impl FnOnce(&mut Self) -> Written) -> Written {
        if let Some(name) = self.section.lemma_names.get(claim) {
            return Ok(name.clone());
        }
        let script = script(self)?;
        let (binders, statement) = (self.binders(&claim.variables())?, self.bare(claim)?);
        let name = self.add_lemma(&binders, &statement, &script);
        self.section.lemma_names.insert(claim.clone(), name.clone());
        Ok(name)
    }

    /// Fixes the type of a proof, which Coq would otherwise infer in another form.
    fn typed(&mut self, proof: &str, claim: &Term) -> Written {
        Ok(format!("(({proof}) : {})", self.bare(claim)?))
    }

    fn add_lemma(&mut self, binders: &str, statement: &str, script: &str) -> String {
        let (name, text) = self.local_fact(binders, statement, script);
        self.section.lemmas += &text;
        name
    }

    /// The name and the text of a new lemma.
    fn local_fact(&mut self, binders: &str, statement: &str, script: &str) -> (String, String) {
        let name = format!("step_{}", self.names.number());
        let text = format!("Local Fact {name}{binders} : {statement}.\nProof. {script}. Qed.\n");
        (name, text)
    }
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("({}nil)%list", items.into_iter().map(|item| item + " :: ").collect::<String>())
}

/// An application, as one argument.
fn call<A: AsRef<str>>(function: &str, arguments: impl IntoIterator<Item = A>) -> String {
    let arguments: String = arguments.into_iter().map(|a| format!(" {}", a.as_ref())).collect();
    if arguments.is_empty() { function.into() } else { format!("({function}{arguments})") }
}
