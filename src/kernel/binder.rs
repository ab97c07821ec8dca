//! Quantifiers and substitution.
//!
//! A bound variable is named by the height of its quantifier: one more than any in the body. So
//! propositions that differ only in bound names are equal, and, since what is substituted holds no
//! quantifier and no bound variable, nothing is ever captured. `lambda.rs` has the other binder.

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Rejection;
use super::term::Args;
use super::{Entry, Hint, Meter, Op, Ring, RingKind, Sort, Term, TimesTable};

/// Replaces variables and arbitrary rings at once, in sorts too.
#[derive(Default)]
pub struct Substitution {
    terms: FxHashMap<Term, Term>,
    rings: FxHashMap<Ring, Ring>,
    mask: u64,
    /// A free variable keeps its sort unless rings are replaced: otherwise it would escape a binder.
    replaces_rings: bool,
}

impl Substitution {
    pub fn of_rings(
        pairs: impl IntoIterator<Item = (Ring, Ring)>,
    ) -> Result<Substitution, Rejection> {
        let mut substitution = Substitution { replaces_rings: true, ..Substitution::default() };
        for (from, to) in pairs {
            if !matches!(from.kind(), RingKind::Arbitrary(_)) || !to.is_commutative_ring() {
                return Err(Rejection::BadInstance);
            }
            substitution.mask |= from.mask();
            substitution.rings.insert(from, to);
        }
        Ok(substitution)
    }

    /// Adds a variable, after those that its sort mentions and before any use on a term with it.
    pub fn set(&mut self, variable: &Term, value: &Term) -> Result<(), Rejection> {
        if !matches!(variable.op(), Op::Var(_) | Op::Bound(_)) {
            return Err(Rejection::shape("a variable", variable));
        }
        if self.sort(variable.sort())? != *value.sort() {
            return Err(Rejection::shape("a value of the variable's sort", value));
        }
        self.mask |= variable.mask();
        self.terms.insert(variable.clone(), value.clone());
        Ok(())
    }

    pub fn term(&mut self, term: &Term) -> Result<Term, Rejection> {
        if term.mask() & self.mask == 0 {
            return Ok(term.clone());
        }
        // An equal term may give its binders other hints, which it keeps.
        if let Some((seen, known)) = self.terms.get_key_value(term)
            && (term.height() == 0 || std::ptr::eq(seen.op(), term.op()))
        {
            return Ok(known.clone());
        }
        let sort = self.sort(term.sort())?;
        let parts = term.parts().iter().map(|part| self.term(part)).collect::<Result<Args, _>>()?;
        let result = if sort == *term.sort() && *parts == *term.parts() && !term.op().is_binder() {
            term.clone()
        } else if term.is_var() && !self.replaces_rings {
            return Err(Rejection::NotFresh(term.clone()));
        } else {
            // A part that the term shares may be rebuilt once for each place where it stands.
            Meter::check_lent_memory()?;
            Term::assemble(term.op().clone(), parts, Some(&sort))?
        };
        if term.size() > 8 {
            self.terms.entry(term.clone()).or_insert_with(|| result.clone());
        }
        Ok(result)
    }

    pub fn sort(&mut self, sort: &Sort) -> Result<Sort, Rejection> {
        Ok(match sort {
            Sort::Prop | Sort::Invalid => sort.clone(),
            Sort::Element(ring) => Sort::Element(self.ring(ring)?),
            Sort::Ideal(ring) => Sort::Ideal(self.ring(ring)?),
            Sort::Function(parts) => {
                Sort::Function(parts.iter().map(|part| self.sort(part)).collect::<Result<_, _>>()?)
            }
        })
    }

    pub fn ring(&mut self, ring: &Ring) -> Result<Ring, Rejection> {
        if ring.mask() & self.mask == 0 {
            return Ok(ring.clone());
        }
        if let Some(known) = self.rings.get(ring) {
            return Ok(known.clone());
        }
        let Some(table) = ring.table() else { return Ok(ring.clone()) };
        let base = self.ring(&table.base)?;
        let one =
            table.one.as_ref().map(|one| one.iter().map(|c| self.term(c)).collect()).transpose()?;
        let entry =
            |entry: &Entry| Ok(Entry { coefficient: self.term(&entry.coefficient)?, ..*entry });
        let entries = table.entries.iter().map(entry).collect::<Result<_, Rejection>>()?;
        let changed = TimesTable { base, rank: table.rank, one, entries };
        let result = if changed == *table { ring.clone() } else { Ring::from_table(changed)? };
        self.rings.insert(ring.clone(), result.clone());
        Ok(result)
    }
}

impl Term {
    /// `body` under one quantifier for each of `variables`, the first outermost.
    pub fn quantify(
        quantifier: fn(Hint) -> Op,
        variables: &[Term],
        body: &Term,
    ) -> Result<Term, Rejection> {
        let mut substitution = Substitution::default();
        let mut binders = Vec::new();
        let mut used_in_sorts = FxHashSet::default();
        for (position, variable) in variables.iter().enumerate() {
            let Op::Var(name) = variable.op() else {
                return Err(Rejection::shape("a variable", variable));
            };
            if used_in_sorts.contains(variable) || substitution.terms.contains_key(variable) {
                return Err(Rejection::NotFresh(variable.clone()));
            }
            if variable.sort().mask() != 0 {
                used_in_sorts.extend(variable.variables());
            }
            Meter::check_lent_memory()?;
            let level = body.height() + (variables.len() - position) as u32;
            let sort = substitution.sort(variable.sort())?;
            let bound = Term::assemble(Op::Bound(level), Args::new(), Some(&sort))?;
            substitution.set(variable, &bound)?;
            binders.push((quantifier(Hint(name.label.clone())), bound));
        }
        binders.into_iter().try_rfold(substitution.term(body)?, |body, (op, bound)| {
            if !op.is_quantifier() {
                return Err(Rejection::IllSorted(op));
            }
            Term::assemble(op, [bound, body].into(), None)
        })
    }

    /// The label and the sort of the variable that this quantifier or lambda binds.
    pub fn binder(&self) -> Option<(&str, &Sort)> {
        match (self.op(), self.sort()) {
            (Op::Forall(hint) | Op::Exists(hint), _) => Some((&hint.0, self.parts()[0].sort())),
            (Op::Lambda(hint), Sort::Function(parts)) => Some((&hint.0, &parts[0])),
            _ => None,
        }
    }

    /// The body under as many binders of one kind as there are `values`, at those values.
    pub fn instantiate(&self, values: &[Term]) -> Result<Term, Rejection> {
        let mut values = values.iter();
        let count = values.len();
        let (body, opened) = self.open_with(count, |_, _| values.next().cloned())?;
        if opened.len() < count {
            return Err(Rejection::shape("a quantifier for each value", self));
        }
        Ok(body)
    }

    /// Opens at most `most` leading binders of one kind, at the values that `choose` gives for
    /// their labels and sorts. Returns the body and the values.
    pub fn open_with(
        &self,
        most: usize,
        mut choose: impl FnMut(&str, &Sort) -> Option<Term>,
    ) -> Result<(Term, Vec<Term>), Rejection> {
        if matches!(self.op(), Op::Lambda(_)) {
            return self.open_lambdas(most, choose);
        }
        let (mut substitution, mut body, mut values) = (Substitution::default(), self, Vec::new());
        while let (Some((label, sort)), true) =
            (body.binder(), values.len() < most && body.op() == self.op())
        {
            let Some(value) = choose(label, &substitution.sort(sort)?) else { break };
            substitution.set(&body.parts()[0], &value)?;
            values.push(value);
            body = &body.parts()[1];
        }
        Ok((substitution.term(body)?, values))
    }
}
