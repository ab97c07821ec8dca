//! The signs of sums, products and recursions, which a proof on paper takes for granted.

use rustc_hash::FxHashMap;

use crate::kernel::{Fact, Op, Ring, Sort, Term};
use crate::tactics::engine::traverse::{contains, subterms};
use crate::tactics::engine::{Goal, Prover, Search, Sides};
use crate::tactics::identities::expansion::{Depth, Expander, in_ordered_ring};

/// The work for one guess at a sign.
const SIGN_SHARE: u64 = 12_000_000;

/// For each recursion, with its other arguments, `∀ n, 0 ≤ n → 0 < f(n)` or the like, if that holds.
#[derive(Default)]
pub struct Signs(FxHashMap<Vec<Term>, Option<Fact>>);

/// Proves a goal by induction on a variable, with so many base cases.
pub type Induct = fn(&mut Prover, &Goal, &Term, usize) -> Search<Fact>;

impl Signs {
    /// The signs that can be shown of the terms in `goal`, if that has an inequality or a division.
    pub fn of_terms(
        &mut self,
        prover: &mut Prover,
        goal: &Goal,
        induct: Induct,
    ) -> Search<Vec<Fact>> {
        let needs_signs = |part: &Term| {
            let is_unequal = part.negated().is_some_and(|denied| *denied.op() == Op::Eq);
            part.has_recursion()
                && (is_unequal
                    || matches!(part.op(), Op::Le | Op::Lt | Op::Div | Op::Abs | Op::Quot))
        };
        if !goal.claims().any(|claim| contains(claim, &needs_signs)) {
            return Ok(Vec::new());
        }
        let mut signs = Vec::new();
        for term in subterms(goal.claims()).iter().filter(|part| {
            part.ring().is_some_and(Ring::is_ordered) && !part.variables().is_empty()
        }) {
            signs.extend(match term.view() {
                (Op::Sum | Op::Product, _) => of_range(prover, goal, term)?,
                (Op::Apply, [function, ..]) if matches!(function.op(), Op::Recursion(_)) => {
                    self.of_call(prover, goal, term, induct)?
                }
                _ => None,
            });
        }
        signs.retain(|sign| goal.known(sign.claim()).is_none());
        Ok(signs)
    }

    fn of_call(
        &mut self,
        prover: &mut Prover,
        goal: &Goal,
        call: &Term,
        induct: Induct,
    ) -> Search<Option<Fact>> {
        let Some((last, head)) = call.args().split_last() else { return Ok(None) };
        let Some(natural) = Expander::new(prover, goal.facts(), Depth::Linear).nonnegative(last)?
        else {
            return Ok(None);
        };
        if !self.0.contains_key(head) {
            let general = of_recursion(prover, head, induct)?;
            self.0.insert(head.to_vec(), general);
        }
        let at_call =
            |general: &Fact| prover.apply(general.clone(), std::slice::from_ref(last), &[natural]);
        self.0[head].as_ref().map(at_call).transpose()
    }
}

/// The sign of all values of the recursion that `head` starts with, at the arguments after it.
fn of_recursion(prover: &mut Prover, head: &[Term], induct: Induct) -> Search<Option<Fact>> {
    let rules = prover.rules;
    let n = prover.fresh("n", &Sort::int());
    let (natural, value) =
        (Term::int(0).at_most(&n), head[0].call(&[&head[1..], std::slice::from_ref(&n)].concat()));
    // The sign is kept for all the cases of an induction, so it may rest on no hypothesis of one.
    for claim in [value.like(0).below(&value), value.like(0).at_most(&value)] {
        let own = Goal::bare(claim).with_hypothesis("", rules.assume(&natural)?);
        let order = (head[0].args().len() - 1).max(1);
        if let Some(proof) = prover.attempt(SIGN_SHARE, |prover| induct(prover, &own, &n, order))? {
            let general =
                rules.generalize(std::slice::from_ref(&n), rules.discharge(&natural, proof)?)?;
            return rules.note("_", "", general).map(Some);
        }
    }
    Ok(None)
}

/// That a sum of terms which are not negative is not negative, or a product of positive ones positive.
fn of_range(prover: &mut Prover, goal: &Goal, range: &Term) -> Search<Option<Fact>> {
    let ((op, [first, last, function]), Some(ring)) = (range.view(), range.ring()) else {
        return Ok(None);
    };
    let (name, relation) =
        if *op == Op::Sum { ("sum_nonneg", Op::Le) } else { ("prod_pos", Op::Lt) };
    let k = prover.fresh("k", &Sort::int());
    let sign = range.like(0).binary(relation, function.at(&k));
    let mut each = goal.with_target(Term::forall(
        std::slice::from_ref(&k),
        first.at_most(&k).implies(k.at_most(last).implies(sign)),
    ));
    each.hypotheses.retain(|hypothesis| !hypothesis.fact.claim().has_recursion());
    prover.attempt(SIGN_SHARE, |prover| {
        let each = prover.auto(&each)?;
        let fact = prover.lemma(
            &in_ordered_ring(name, ring),
            &[function.clone(), first.clone(), last.clone()],
            &[each],
        )?;
        let sign = prover.convert(&fact.left().binary(fact.claim().op().clone(), range), &fact)?;
        prover.note("", name, sign)
    })
}
