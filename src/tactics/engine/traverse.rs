//! Looking through terms, and replacing parts of them.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::kernel::{Name, Op, Sort, Term};

/// A set of terms that remembers the order in which they were added.
pub type Terms = IndexSet<Term, FxBuildHasher>;

/// The indices from here up belong to variables that stand in for bound ones.
const STAND_INS: u32 = 3 << 30;

/// The leaves of a tree of `op`, from the left.
pub fn operands<'t>(term: &'t Term, op: &Op) -> Vec<&'t Term> {
    let mut found = Vec::new();
    let mut pending = vec![term];
    while let Some(next) = pending.pop() {
        if next.op() == op { pending.extend(next.args().iter().rev()) } else { found.push(next) }
    }
    found
}

/// A variable for looking under the quantifier that has `depth` others around it.
pub fn stand_in(label: &str, sort: &Sort, depth: u32) -> Term {
    Term::var(Name { label: label.into(), index: STAND_INS + depth }, sort)
}

/// Whether `term` mentions a variable that stands in for a bound one.
pub fn has_stand_in(term: &Term) -> bool {
    term.variables()
        .iter()
        .any(|variable| matches!(variable.op(), Op::Var(name) if name.index >= STAND_INS))
}

/// The arguments of `term`. A function that is defined by recursion is a leaf, like its name.
fn parts(term: &Term) -> &[Term] {
    if matches!(term.op(), Op::Recursion(_)) { &[] } else { term.args() }
}

/// The body of the binder `term` at a stand-in, and that stand-in.
fn open(term: &Term, depth: u32) -> Option<(Term, Term)> {
    let (label, sort) = term.binder()?;
    let variable = stand_in(label, sort, depth);
    Some((term.instantiate(std::slice::from_ref(&variable)).ok()?, variable))
}

/// The distinct subterms that mention no bound variable, each after its own subterms.
pub fn subterms<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Terms {
    fn visit(term: &Term, depth: u32, all: &mut Terms) {
        if all.contains(term) {
            return;
        }
        match open(term, depth) {
            Some((body, _)) => visit(&body, depth + 1, all),
            None => parts(term).iter().for_each(|arg| visit(arg, depth, all)),
        }
        if depth == 0 || !has_stand_in(term) {
            all.insert(term.clone());
        }
    }
    let mut all = Terms::default();
    terms.into_iter().for_each(|term| visit(term, 0, &mut all));
    all
}

/// Whether some subterm passes `test`. Those that mention bound variables are tested too.
pub fn contains(term: &Term, test: &impl Fn(&Term) -> bool) -> bool {
    test(term)
        || open(term, 0).map_or_else(
            || parts(term).iter().any(|arg| contains(arg, test)),
            |(body, _)| contains(&body, test),
        )
}

/// Replaces the outermost subterms for which `change` gives something.
pub fn map(term: &Term, change: &mut impl FnMut(&Term) -> Option<Term>) -> Term {
    fn visit(term: &Term, depth: u32, change: &mut impl FnMut(&Term) -> Option<Term>) -> Term {
        if let Some(new) = change(term) {
            return new;
        }
        if let Some((body, variable)) = open(term, depth) {
            let body = visit(&body, depth + 1, change);
            return match term.op() {
                Op::Forall(_) => Term::forall(&[variable], body),
                Op::Exists(_) => Term::exists(&[variable], body),
                _ => body.function_of(&variable),
            };
        }
        let args: Vec<Term> = parts(term).iter().map(|arg| visit(arg, depth, change)).collect();
        if args == parts(term) {
            term.clone()
        } else {
            Term::new(term.op().clone(), &args, Some(term.sort())).unwrap_or_else(|_| term.clone())
        }
    }
    visit(term, 0, change)
}

/// Puts the second term of each pair for the first, all at once.
pub fn replace(term: &Term, pairs: impl IntoIterator<Item = (Term, Term)>) -> Term {
    let pairs: FxHashMap<Term, Term> = pairs.into_iter().collect();
    map(term, &mut |part| pairs.get(part).cloned())
}

/// `term` with each call of a lambda carried out. Those arise where a theorem about a function is
/// used for the summand of a sum.
pub fn beta_reduced(term: &Term) -> Term {
    let is_redex = |part: &Term| *part.op() == Op::Apply && part.args()[0].binder().is_some();
    let mut reduced = term.clone();
    while reduced.has_recursion() && contains(&reduced, &is_redex) {
        reduced =
            map(&reduced, &mut |part| is_redex(part).then(|| part.args()[0].at(&part.args()[1])));
    }
    reduced
}

/// Whether `term` is a sum or a product over a range.
pub fn is_range(term: &Term) -> bool {
    matches!(term.op(), Op::Sum | Op::Product)
}

/// Whether `term` is a call that a recursion makes of its earlier values.
pub fn is_earlier_call(term: &Term) -> bool {
    matches!(term.view(), (Op::Apply, [function, ..]) if *function.op() == Op::Earlier)
}

/// Whether `term` mentions no variable and no arbitrary ring.
pub fn is_closed(term: &Term) -> bool {
    term.variables().is_empty() && term.arbitrary_rings().is_empty()
}

/// The proposition of a literal without its negation, and whether it is asserted.
pub fn polarity(claim: &Term) -> (&Term, bool) {
    claim.negated().map_or((claim, true), |denied| (denied, false))
}

/// `P` and `Q`, if `claim` is `P → Q` and not the negation `P → False`.
pub fn implication(claim: &Term) -> Option<(&Term, &Term)> {
    claim.sides(Op::Implies).filter(|_| claim.negated().is_none())
}

/// `premises → conclusion`, nested to the right.
pub fn implying<'t>(
    premises: impl DoubleEndedIterator<Item = &'t Term>,
    conclusion: &Term,
) -> Term {
    premises.rfold(conclusion.clone(), |rest, premise| premise.implies(rest))
}
