//! Terms and propositions: immutable, shared and well-sorted by construction.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::{Exhausted, Held, Int, Limit, Limits, Op, Rejection, Ring, RingKind, Sort};

#[derive(Clone)]
pub struct Term(Arc<Node>);

pub(super) type Args = SmallVec<[Term; 2]>;

struct Node {
    op: Op,
    args: Args,
    sort: Sort,
    hash: u64,
    /// One bit for each variable or arbitrary ring inside, sorts included, to skip most searches.
    mask: u64,
    /// How deep quantifiers nest.
    height: u32,
    /// How many lambdas must stand around this for each `Local` in it to have its own.
    lambdas_needed: u32,
    has_recursion: bool,
    depth: u32,
    size: u64,
    _held: Held,
}

pub(super) fn mask_bit(hash: u64) -> u64 {
    1 << (hash.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58)
}

impl Term {
    /// `op` applied to `args`. A leaf, a vector or a cast also needs its `sort`.
    pub fn new(op: Op, args: &[Term], sort: Option<&Sort>) -> Result<Term, Rejection> {
        if op.is_binder() || matches!(op, Op::Bound(_) | Op::Local(_)) {
            return Err(Rejection::IllSorted(op));
        }
        Term::assemble(op, args.into(), sort)
    }

    /// Like [`Term::new`], but may make bound variables and binders.
    pub(super) fn assemble(op: Op, args: Args, sort: Option<&Sort>) -> Result<Term, Rejection> {
        let Some(sort) = Sort::of(&op, &args, sort) else { return Err(Rejection::IllSorted(op)) };
        // One spelling for numerals and casts, so that an instance looks as if it had been typed.
        match (&op, args.first().map(|arg| (arg, arg.op()))) {
            (Op::Cast, Some((x, _))) if *x.sort() == sort => Ok(x.clone()),
            (Op::Cast, Some((x, Op::Cast | Op::Num(_)))) => {
                Term::assemble(x.op().clone(), x.0.args.clone(), Some(&sort))
            }
            (Op::Neg, Some((_, Op::Num(n)))) => Ok(Term::node(Op::Num(-n), Args::new(), sort)),
            _ => Ok(Term::node(op, args, sort)),
        }
    }

    fn node(op: Op, args: Args, sort: Sort) -> Term {
        let hash = FxBuildHasher.hash_one((&op, &args, &sort));
        let own_bit = if matches!(op, Op::Var(_) | Op::Bound(_)) { mask_bit(hash) } else { 0 };
        let (mut mask, mut height, mut depth, mut size) = (sort.mask() | own_bit, 0, 0, 1u64);
        for Term(arg) in &args {
            mask |= arg.mask;
            height = height.max(arg.height);
            depth = depth.max(arg.depth);
            size = size.saturating_add(arg.size);
        }
        if let (true, Some(Op::Bound(level))) = (op.is_quantifier(), args.first().map(Term::op)) {
            height = *level;
        }
        depth = depth.max(sort.depth());
        let inside = args.iter().map(Term::lambdas_needed).max().unwrap_or(0);
        let lambdas_needed = match op {
            Op::Local(index) => index + 1,
            Op::Lambda(_) => inside.saturating_sub(1),
            _ => inside,
        };
        let has_recursion = matches!(op, Op::Power | Op::Lambda(_) | Op::Recursion(_))
            || args.iter().any(Term::has_recursion);
        let _held = Held::bytes(size_of::<Node>() + size_of_val(&args[..]) + sort.bytes());
        Term(Arc::new(Node {
            op,
            args,
            sort,
            hash,
            mask,
            height,
            lambdas_needed,
            has_recursion,
            depth: depth + 1,
            size,
            _held,
        }))
    }

    pub(super) fn invalid() -> Term {
        Term::node(Op::Invalid, Args::new(), Sort::Invalid)
    }

    pub fn op(&self) -> &Op {
        &self.0.op
    }

    /// The arguments. A binder shows none: open it with [`Term::instantiate`].
    pub fn args(&self) -> &[Term] {
        if self.op().is_binder() { &[] } else { &self.0.args }
    }

    /// The arguments, a quantifier's variable and body, or a lambda's body.
    pub(super) fn parts(&self) -> &[Term] {
        &self.0.args
    }

    /// The operator and the arguments, for matching.
    pub fn view(&self) -> (&Op, &[Term]) {
        (self.op(), self.args())
    }

    pub fn sort(&self) -> &Sort {
        &self.0.sort
    }

    /// The ring that this is an element of.
    pub fn ring(&self) -> Option<&Ring> {
        self.sort().element()
    }

    pub fn is_prop(&self) -> bool {
        matches!(self.sort(), Sort::Prop)
    }

    pub fn is_var(&self) -> bool {
        matches!(self.op(), Op::Var(_))
    }

    pub fn as_num(&self) -> Option<&Int> {
        if let Op::Num(n) = self.op() { Some(n) } else { None }
    }

    /// The number of nodes, counting a shared one each time.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    pub(super) fn depth(&self) -> u32 {
        self.0.depth
    }

    pub(super) fn height(&self) -> u32 {
        self.0.height
    }

    pub(super) fn lambdas_needed(&self) -> u32 {
        self.0.lambdas_needed
    }

    /// Whether there is a `Power`, a `Recursion` or a `Lambda` in it, as there is in each sum.
    pub fn has_recursion(&self) -> bool {
        self.0.has_recursion
    }

    pub(super) fn mask(&self) -> u64 {
        self.0.mask
    }

    pub(super) fn fingerprint(&self) -> u64 {
        self.0.hash
    }

    pub fn within(&self, limits: &Limits) -> Result<(), Exhausted> {
        limits.check(Limit::Nesting, self.0.depth.into())?;
        limits.check(Limit::Terms, self.0.size)
    }

    /// Whether `variable` occurs in this term or in the sort of a part of it.
    pub fn mentions(&self, variable: &Term) -> bool {
        self.mask() & variable.mask() == variable.mask() && self.variables().contains(variable)
    }

    /// Whether `variable` occurs in the table of a ring in this term.
    pub(super) fn sorts_mention(&self, variable: &Term) -> bool {
        let mut in_sorts = Free::default();
        Free::of(self).rings.iter().for_each(|ring| in_sorts.ring(ring));
        in_sorts.variables.contains(variable)
    }

    /// The free variables, each after those that its sort mentions.
    pub fn variables(&self) -> IndexSet<Term> {
        Free::of(self).variables
    }

    /// An index above those of all the free variables.
    pub(super) fn unused_index(&self) -> Option<u32> {
        let index =
            |variable: &Term| if let Op::Var(name) = variable.op() { name.index } else { 0 };
        self.variables().iter().map(index).max().unwrap_or(0).checked_add(1)
    }

    pub fn arbitrary_rings(&self) -> IndexSet<Ring> {
        let is_arbitrary = |ring: &Ring| matches!(ring.kind(), RingKind::Arbitrary(_));
        Free::of(self).rings.into_iter().filter(is_arbitrary).collect()
    }
}

#[derive(Default)]
struct Free {
    variables: IndexSet<Term>,
    rings: IndexSet<Ring>,
    seen: FxHashSet<Term>,
}

impl Free {
    fn of(term: &Term) -> Free {
        let mut free = Free::default();
        free.term(term);
        free
    }

    fn term(&mut self, term: &Term) {
        if term.mask() == 0 || (term.size() > 8 && !self.seen.insert(term.clone())) {
            return;
        }
        if term.sort().mask() != 0 {
            term.sort().rings().into_iter().for_each(|ring| self.ring(ring));
        }
        term.parts().iter().for_each(|part| self.term(part));
        if term.is_var() {
            self.variables.insert(term.clone());
        }
    }

    fn ring(&mut self, ring: &Ring) {
        if let (true, Some(table)) = (self.rings.insert(ring.clone()), ring.table()) {
            self.ring(&table.base);
            table.terms().for_each(|term| self.term(term));
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        let (a, b) = (&self.0, &other.0);
        Arc::ptr_eq(a, b)
            || (a.hash == b.hash && a.op == b.op && a.args == b.args && a.sort == b.sort)
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.op(), self.parts()) {
            (Op::Var(name), _) => write!(f, "{}", name.label),
            (op, []) => write!(f, "{op:?}"),
            (op, parts) => write!(f, "{op:?}{parts:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_whose_hashes_collide_still_differ() {
        let forged =
            |term: Term| Term(Arc::new(Node { hash: 0, ..Arc::into_inner(term.0).unwrap() }));
        let [one, two] = [1, 2].map(Term::int);
        let pairs = [
            (&one + &one, &one * &one),
            (&one + &one, &one + &two),
            (Term::int(0), Term::num(0, &Ring::rat())),
        ];
        for (a, b) in pairs {
            assert_ne!(forged(a), forged(b));
        }
    }
}
