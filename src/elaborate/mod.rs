//! From syntax to kernel terms: names, rings and the maps between them. `docs/meaning.md` is its
//! specification.
//!
//! The kernel proves what this module says that a statement means, so this module is trusted too.
//! What it takes from the normalizer or from `algebra` it has the kernel confirm.

mod call;
mod coercion;
mod common_ring;
mod declaration;
mod doubts;
mod error;
mod extension;
mod leaves;
mod module;
mod naturals;
mod order;
mod polynomial;
mod proposition;
mod recursion;
mod roots;
mod scope;
mod sorts;
mod statement;
mod table;
mod term;
mod termination;

use crate::kernel::{Fact, Meter, Name, Ring, Rule, Sort, Step, Term};
use crate::notation::{Notation, RingNames};
use crate::syntax::Span;
pub use crate::syntax::names::{FUNCTIONS, OVER_RANGES};
use common_ring::Preference;
pub use declaration::{Elaborated, declare};
pub use doubts::Doubts;
use error::At;
pub use error::{ElabError, Near, Problem, suggestion};
pub use extension::unital_table;
use module::Embedding;
pub use module::{Entry, Mark, Module, Signature};
pub use naturals::is_natural_condition;
pub use roots::root_table;
use scope::Scope;
pub use statement::{Binding, Statement};

pub type Elab<T> = Result<T, ElabError>;

/// What the rings that a statement writes in place leave behind, for its proof.
#[derive(Clone, Default)]
pub struct InPlace {
    pub names: Vec<RingNames>,
    embeddings: Vec<Embedding>,
    /// The variables and functions whose type says that their values are in ℕ.
    naturals: Vec<Term>,
    scope: Scope,
    /// The index of the next new variable.
    next_index: u32,
}

pub struct Elaborator<'a> {
    module: &'a Module,
    mark: Mark,
    pub meter: &'a Meter,
    pub in_place: InPlace,
    scope: Scope,
    /// `None` in a proof, where a doubtful reading can only lose that proof.
    doubts: Option<Doubts>,
    preference: Preference,
    /// Whether a quantifier here would be a universal one if it stood before the whole statement.
    is_outermost: bool,
}

impl<'a> Elaborator<'a> {
    /// An elaborator that sees what `module` held at `mark`.
    pub fn new(module: &'a Module, mark: Mark, meter: &'a Meter) -> Elaborator<'a> {
        Elaborator {
            module,
            mark,
            meter,
            in_place: InPlace { next_index: mark.next_index, ..InPlace::default() },
            scope: Scope::default(),
            doubts: None,
            preference: Preference::Smallest,
            is_outermost: true,
        }
    }

    /// Goes on from where a statement ended.
    pub fn resume(&mut self, in_place: &InPlace) {
        let next_index = in_place.next_index.max(self.mark.next_index);
        self.in_place = InPlace { next_index, ..in_place.clone() };
        self.scope = std::mem::take(&mut self.in_place.scope);
    }

    /// What a proof needs of the statement that has just been read.
    fn left_behind(&self) -> InPlace {
        InPlace { scope: self.scope.for_proof(), ..self.in_place.clone() }
    }

    fn is_in_proof(&self) -> bool {
        self.doubts.is_none()
    }

    pub fn notation(&self) -> Notation<'_> {
        self.module.notation(self.mark, &self.in_place.names)
    }

    fn new_name(&mut self, label: &str) -> Name {
        self.in_place.next_index += 1;
        Name { label: label.into(), index: self.in_place.next_index }
    }

    /// A variable that differs from every other in this declaration.
    pub fn fresh(&mut self, label: &str, sort: &Sort) -> Term {
        Term::var(self.new_name(label), sort)
    }

    /// Whether `name` stands for a term or a function here.
    pub fn is_term_name(&self, name: &str) -> bool {
        self.lookup(name).is_some()
            || ((FUNCTIONS.contains(&name) || OVER_RANGES.contains(&name))
                && self.theorem(name).is_none())
    }

    pub fn theorem(&self, name: &str) -> Option<&'a Signature> {
        self.module.theorem(name, self.mark)
    }

    /// The theorems and axioms in scope, oldest first.
    pub fn theorems(&self) -> impl DoubleEndedIterator<Item = (&'a str, &'a Signature)> + use<'a> {
        self.module.theorems(self.mark)
    }

    /// `term` for a message, with its definitions expanded.
    fn show(&self, term: &Term) -> String {
        Notation { constants: &[], ..self.notation() }.brief(term)
    }

    fn show_sort(&self, sort: &Sort) -> String {
        self.notation().sort(sort)
    }

    fn show_ring(&self, ring: &Ring) -> String {
        self.notation().ring(ring)
    }

    /// `term`, if it is within the limits.
    fn bounded(&self, term: Term, span: Span) -> Elab<Term> {
        term.within(&self.meter.limits).map_err(|limit| Problem::Limit(limit).at(span))?;
        if *term.sort() == Sort::Invalid { Err(Problem::IllSorted.at(span)) } else { Ok(term) }
    }

    /// Has the kernel check what the normalizer, which is not trusted, worked out.
    fn confirm(&self, property: Term, span: Span) -> Elab<()> {
        let step = Step { rule: Rule::Normalize, terms: vec![property], premises: Vec::new() };
        Fact::derive(step, self.meter).map(|_| ()).map_err(|error| error.reason).at(span)
    }

    /// Whether the kernel finds two lists of elements equal, place by place.
    fn agree(&self, these: &[Term], those: &[Term]) -> bool {
        let equations = || Term::all(these.iter().zip(those).map(|(a, b)| a.equals(b)));
        these == those || self.confirm(equations(), Span::default()).is_ok()
    }
}
