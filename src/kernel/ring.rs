//! Rings: five at the bottom, and free extensions of them given by a times table.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError, Weak};

use num_traits::Signed;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::evaluate::Evaluator;
use super::term::mask_bit;
use super::{Held, Int, Limit, Meter, Name, Rejection, Term};

/// Two rings are equal when their bases and tables are. Names belong to the printer.
#[derive(Clone, Debug)]
pub struct Ring(Arc<Data>);

#[derive(Debug)]
struct Data {
    kind: RingKind,
    hash: u64,
    mask: u64,
    depth: u32,
    symmetric: OnceLock<bool>,
    associative: OnceLock<bool>,
    _held: Held,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum RingKind {
    Int,
    Rat,
    Real,
    Modular(Int),
    /// Any commutative ring, the zero ring included.
    Arbitrary(Name),
    Table(TimesTable),
}

/// A bilinear product on the free module `base^rank`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TimesTable {
    pub base: Ring,
    pub rank: usize,
    /// The coordinates of the identity, if there is one.
    pub one: Option<Vec<Term>>,
    /// In a ring: sorted, in normal form, and without zeros.
    pub entries: Vec<Entry>,
}

/// The product of basis elements `left` and `right` has `coefficient` at coordinate `result`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Entry {
    pub left: usize,
    pub right: usize,
    pub result: usize,
    pub coefficient: Term,
}

impl Entry {
    fn place(&self) -> (usize, usize, usize) {
        (self.left, self.right, self.result)
    }
}

impl TimesTable {
    pub(super) fn terms(&self) -> impl Iterator<Item = &Term> {
        self.one.iter().flatten().chain(self.entries.iter().map(|entry| &entry.coefficient))
    }

    /// The entries of the product of two basis elements.
    pub fn product(&self, left: usize, right: usize) -> &[Entry] {
        let before = |right| self.entries.partition_point(|e| (e.left, e.right) < (left, right));
        &self.entries[before(right)..before(right + 1)]
    }

    fn is_symmetric(&self) -> bool {
        self.entries.iter().all(|e| {
            let mirror = self.product(e.right, e.left);
            mirror.iter().any(|m| m.result == e.result && m.coefficient == e.coefficient)
        })
    }
}

impl Ring {
    fn of(kind: RingKind) -> Ring {
        let hash = FxBuildHasher.hash_one(&kind);
        let (mask, depth) = match &kind {
            RingKind::Arbitrary(_) => (mask_bit(hash), 0),
            RingKind::Table(table) => table
                .terms()
                .fold((table.base.mask(), table.base.depth() + 1), |(mask, depth), term| {
                    (mask | term.mask(), depth.max(term.depth()))
                }),
            _ => (0, 0),
        };
        let (symmetric, associative) = Default::default();
        let entries = if let RingKind::Table(table) = &kind { &table.entries[..] } else { &[] };
        let _held = Held::bytes(size_of_val(entries));
        Ring(Arc::new(Data { kind, hash, mask, depth, symmetric, associative, _held }))
    }

    pub fn int() -> Ring {
        // One copy a thread: threads that shared one would fight over its reference count.
        thread_local!(static INT: Ring = Ring::of(RingKind::Int));
        INT.with(Ring::clone)
    }

    pub fn rat() -> Ring {
        static RAT: LazyLock<Ring> = LazyLock::new(|| Ring::of(RingKind::Rat));
        RAT.clone()
    }

    pub fn real() -> Ring {
        static REAL: LazyLock<Ring> = LazyLock::new(|| Ring::of(RingKind::Real));
        REAL.clone()
    }

    pub fn modular(modulus: Int) -> Result<Ring, Rejection> {
        modulus
            .is_positive()
            .then(|| Ring::of(RingKind::Modular(modulus)))
            .ok_or(Rejection::BadModulus)
    }

    pub fn arbitrary(name: Name) -> Ring {
        Ring::of(RingKind::Arbitrary(name))
    }

    /// Checks the table and brings it to normal form. Nothing is assumed of its product.
    pub fn from_table(mut table: TimesTable) -> Result<Ring, Rejection> {
        if !table.base.is_commutative_ring() {
            return Err(Rejection::BaseNotCommutative);
        }
        table.entries.sort_by_key(Entry::place);
        let well_formed = table.rank > 0
            && table.one.as_ref().is_none_or(|one| one.len() == table.rank)
            && table.terms().all(|term| term.ring() == Some(&table.base))
            && table.entries.iter().all(|e| e.left.max(e.right).max(e.result) < table.rank)
            && table.entries.windows(2).all(|pair| pair[0].place() != pair[1].place());
        if !well_formed {
            return Err(Rejection::MalformedTable);
        }
        let (meter, _) = Meter::for_ring();
        meter
            .limits
            .check(Limit::Rank, table.rank.saturating_mul(table.base.dimension()) as u64)?;
        let mut evaluator = Evaluator::new(&meter, []);
        let entries = table.entries.iter_mut().map(|entry| &mut entry.coefficient);
        for term in table.one.iter_mut().flatten().chain(entries) {
            // The size of a term leaves out its tables, and an atom may hide a part that is never
            // evaluated, such as the summand of an empty sum. So each entry is measured here.
            term.within(&meter.limits)?;
            *term = evaluator.canonical(term)?;
            term.within(&meter.limits)?;
        }
        table.entries.retain(|entry| !entry.coefficient.is_zero());
        let ring = Ring::of(RingKind::Table(table));
        if ring.has_one() && !evaluator.one_is_identity(&ring)? {
            return Err(Rejection::NotAnIdentity);
        }
        Ok(ring.shared())
    }

    /// The one copy of this ring that is alive. Each entry of a table names the base again, so
    /// comparing two copies of a tower would take time exponential in its height.
    fn shared(self) -> Ring {
        static ALIVE: Mutex<FxHashMap<u64, Weak<Data>>> =
            Mutex::new(FxHashMap::with_hasher(FxBuildHasher));
        let mut alive = ALIVE.lock().unwrap_or_else(PoisonError::into_inner);
        let known = alive.get(&self.0.hash).and_then(Weak::upgrade).map(Ring);
        known.filter(|known| *known == self).unwrap_or_else(|| {
            if alive.len() == alive.capacity() {
                alive.retain(|_, ring| ring.strong_count() > 0);
                let count = alive.len();
                alive.reserve(count);
            }
            alive.insert(self.0.hash, Arc::downgrade(&self.0));
            self
        })
    }

    pub fn kind(&self) -> &RingKind {
        &self.0.kind
    }

    pub fn table(&self) -> Option<&TimesTable> {
        if let RingKind::Table(table) = self.kind() { Some(table) } else { None }
    }

    pub(super) fn mask(&self) -> u64 {
        self.0.mask
    }

    pub(super) fn depth(&self) -> u32 {
        self.0.depth
    }

    /// Whether the ring mentions no variable and no arbitrary ring.
    pub fn is_explicit(&self) -> bool {
        self.mask() == 0
    }

    /// The ring at the bottom of the tower.
    pub fn ground(&self) -> &Ring {
        self.table().map_or(self, |table| table.base.ground())
    }

    /// The rank over [`Ring::ground`].
    pub fn dimension(&self) -> usize {
        self.table().map_or(1, |table| table.rank.saturating_mul(table.base.dimension()))
    }

    pub fn modulus(&self) -> Option<&Int> {
        if let RingKind::Modular(n) = self.ground().kind() { Some(n) } else { None }
    }

    pub fn is_int(&self) -> bool {
        matches!(self.kind(), RingKind::Int)
    }

    pub fn is_ordered(&self) -> bool {
        matches!(self.kind(), RingKind::Int | RingKind::Rat | RingKind::Real)
    }

    /// Whether the ground ring is ℚ or ℝ.
    pub fn has_fractions(&self) -> bool {
        matches!(self.ground().kind(), RingKind::Rat | RingKind::Real)
    }

    /// Whether this is a commutative ring with a table over ℤ itself.
    pub fn is_order(&self) -> bool {
        self.table().is_some_and(|table| table.base.is_int()) && self.is_commutative_ring()
    }

    pub fn has_one(&self) -> bool {
        self.table().is_none_or(|table| table.one.is_some())
    }

    /// Whether the table shows the product to be associative. Running out of work answers no.
    pub fn is_associative(&self) -> bool {
        if let Some(known) = self.0.associative.get() {
            return *known;
        }
        let (meter, is_lent) = Meter::for_ring();
        match Evaluator::new(&meter, []).is_associative(self) {
            // The next to ask may have more to spend.
            Err(_) if is_lent => false,
            answer => *self.0.associative.get_or_init(|| answer.unwrap_or(false)),
        }
    }

    /// Whether the table shows this to be a commutative and associative ring with 1.
    pub fn is_commutative_ring(&self) -> bool {
        self.table().is_none_or(|table| {
            self.has_one()
                && *self.0.symmetric.get_or_init(|| table.is_symmetric())
                && self.is_associative()
        })
    }

    /// Whether there is a canonical map: from ℤ, from ℚ to ℝ, or up a tower of rings with 1.
    pub fn maps_into(&self, other: &Ring) -> bool {
        self == other
            || match other.kind() {
                RingKind::Table(table) => other.has_one() && self.maps_into(&table.base),
                RingKind::Real => self.is_ordered(),
                _ => self.is_int(),
            }
    }
}

impl PartialEq for Ring {
    fn eq(&self, other: &Ring) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash && self.0.kind == other.0.kind)
    }
}

impl Eq for Ring {}

impl Hash for Ring {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rings_whose_hashes_collide_still_differ() {
        let Some(rationals) = Arc::into_inner(Ring::of(RingKind::Rat).0) else { unreachable!() };
        let forged = Ring(Arc::new(Data { hash: Ring::int().0.hash, ..rationals }));
        assert_ne!(forged, Ring::int());
    }
}
