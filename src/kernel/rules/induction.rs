//! Strong induction, from which the tactics derive every other form.
//!
//! If `P` fails at a natural number, it fails at a least one, where the premise says that it holds.
//! At a negative number the premise asks for `P` outright. So `P` holds at every integer.

use crate::kernel::error::{exactly, same};
use crate::kernel::{Name, Op, Rejection, Sort, Term};

pub fn induction(goal: &Term, claims: &[Term]) -> Result<Term, Rejection> {
    let [step] = exactly(claims)?;
    let is_over_integers = goal.binder().is_some_and(|(_, sort)| *sort == Sort::int());
    if !matches!(goal.op(), Op::Forall(_)) || !is_over_integers {
        return Err(Rejection::shape("a statement about all integers", goal));
    }
    let index = goal.unused_index().ok_or(Rejection::Count)?;
    let [m, n] =
        ["m", "n"].map(|label| Term::var(Name { label: label.into(), index }, &Sort::int()));
    let at_smaller = Term::int(0).at_most(&m).implies(m.below(&n).implies(goal.at(&m)));
    let inductive = Term::forall(&[m], at_smaller).implies(goal.at(&n));
    same(&Term::forall(&[n], inductive), step).map(|()| goal.clone())
}
