//! What a file has declared. A [`Mark`] sees it as it was at one declaration, so that proofs can be
//! checked later and in any order.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::Doubts;
use crate::kernel::{Ring, Term};
use crate::notation::{Notation, RingNames};

#[derive(Clone, Debug)]
pub enum Entry {
    /// A variable, a generator, or a definition without parameters.
    Value(Term),
    /// The parameters of a definition, and its value.
    Function(Arc<(Vec<Term>, Term)>),
    Ring(Ring),
    Hypothesis,
    /// A name whose declaration failed. It still hides an older one.
    Broken,
}

/// A theorem or an axiom, as later proofs see it.
#[derive(Clone, Debug)]
pub struct Signature {
    /// Its number among the claims of the run.
    pub id: usize,
    /// `None` if the declaration has an error.
    pub statement: Option<Term>,
    /// How many of its leading quantifiers come from `variable`.
    pub parameters: usize,
}

/// An order inside its algebra: the images of its basis.
#[derive(Clone, Debug, PartialEq)]
pub struct Embedding {
    pub order: Ring,
    pub algebra: Ring,
    pub images: Vec<Term>,
}

/// Each meaning that a name has had, with the time at which it got it.
type History<T> = IndexMap<String, Vec<(usize, T)>>;

#[derive(Default)]
pub struct Module {
    entries: History<(Entry, Arc<Doubts>)>,
    theorems: History<Signature>,
    pub(super) rings: Vec<RingNames>,
    pub(super) constants: Vec<(String, Term)>,
    pub(super) embeddings: Vec<Embedding>,
    /// The variables and functions whose type says that their values are in ℕ.
    pub(super) naturals: IndexSet<Term>,
    clock: usize,
    /// Shared with the files that this one imports, so that their variables stay apart.
    pub next_index: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    clock: usize,
    rings: usize,
    constants: usize,
    embeddings: usize,
    pub(super) next_index: u32,
}

fn as_of<T>(meanings: &[(usize, T)], mark: Mark) -> Option<&T> {
    meanings[..meanings.partition_point(|(time, _)| *time <= mark.clock)]
        .last()
        .map(|(_, meaning)| meaning)
}

impl Module {
    pub fn mark(&self) -> Mark {
        let Module { clock, next_index, .. } = *self;
        Mark {
            clock,
            next_index,
            rings: self.rings.len(),
            constants: self.constants.len(),
            embeddings: self.embeddings.len(),
        }
    }

    pub(super) fn define(&mut self, name: &str, entry: Entry, doubts: Arc<Doubts>) {
        self.clock += 1;
        self.entries.entry(name.into()).or_default().push((self.clock, (entry, doubts)));
    }

    pub fn add_theorem(&mut self, name: &str, signature: Signature) {
        self.clock += 1;
        self.theorems.entry(name.into()).or_default().push((self.clock, signature));
    }

    /// Brings in all that `other` has declared or imported.
    pub fn import(&mut self, other: &Module) {
        let mark = other.mark();
        for (name, meanings) in &other.entries {
            if let Some((entry, doubts)) = as_of(meanings, mark) {
                self.define(name, entry.clone(), doubts.clone());
            }
        }
        other
            .theorems(mark)
            .for_each(|(name, signature)| self.add_theorem(name, signature.clone()));
        // A file that is reached along two paths is listed once, or the lists would double with depth.
        fn extend<T: Clone>(own: &mut Vec<T>, new: &[T], same: impl Fn(&T, &T) -> bool) {
            let unseen: Vec<T> = new
                .iter()
                .filter(|item| !own.iter().any(|known| same(known, item)))
                .cloned()
                .collect();
            own.extend(unseen);
        }
        extend(&mut self.rings, &other.rings, |a, b| a.ring == b.ring && a.name == b.name);
        extend(&mut self.constants, &other.constants, |a, b| a == b);
        extend(&mut self.embeddings, &other.embeddings, |a, b| {
            a.order == b.order && a.images == b.images
        });
        self.naturals.extend(other.naturals.iter().cloned());
        self.next_index = self.next_index.max(other.next_index);
    }

    pub fn entry(&self, name: &str, mark: Mark) -> Option<&Entry> {
        as_of(self.entries.get(name)?, mark).map(|(entry, _)| entry)
    }

    pub(super) fn doubts(&self, name: &str, mark: Mark) -> Option<&Arc<Doubts>> {
        as_of(self.entries.get(name)?, mark).map(|(_, doubts)| doubts)
    }

    pub fn names(&self, mark: Mark) -> impl Iterator<Item = &str> {
        self.entries
            .iter()
            .take_while(move |(_, meanings)| as_of(meanings, mark).is_some())
            .map(|(name, _)| name.as_str())
    }

    pub fn theorem(&self, name: &str, mark: Mark) -> Option<&Signature> {
        as_of(self.theorems.get(name)?, mark)
    }

    /// The theorems in scope, oldest first.
    pub fn theorems(&self, mark: Mark) -> impl DoubleEndedIterator<Item = (&str, &Signature)> {
        let visible = self.theorems.partition_point(|_, meanings| as_of(meanings, mark).is_some());
        self.theorems[..visible]
            .iter()
            .filter_map(move |(name, meanings)| Some((name.as_str(), as_of(meanings, mark)?)))
    }

    pub(super) fn embeddings(&self, mark: Mark) -> &[Embedding] {
        &self.embeddings[..mark.embeddings]
    }

    pub fn notation<'a>(&'a self, mark: Mark, in_place: &'a [RingNames]) -> Notation<'a> {
        Notation {
            rings: [&self.rings[..mark.rings], in_place],
            constants: &self.constants[..mark.constants],
        }
    }
}
