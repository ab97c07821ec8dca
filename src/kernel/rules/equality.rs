//! Equality: replacing equals by equals, and ring arithmetic.

use rustc_hash::FxHashSet;

use crate::kernel::error::{exactly, same};
use crate::kernel::evaluate::{Evaluator, Normal};
use crate::kernel::{Meter, Name, Op, Rejection, Term};

type Claim = Result<Term, Rejection>;

fn equation(claim: &Term) -> Result<(&Term, &Term), Rejection> {
    claim.sides(Op::Eq).ok_or_else(|| Rejection::shape("an equation", claim))
}

pub fn rewrite(goal: &Term, claims: &[Term], meter: &Meter) -> Claim {
    let (known, equations) = claims.split_first().ok_or(Rejection::Count)?;
    let mut exchanges = FxHashSet::default();
    for claim in equations {
        let (a, b) = claim.sides(Op::Iff).map_or_else(|| equation(claim), Ok)?;
        exchanges.extend([(a.clone(), b.clone()), (b.clone(), a.clone())]);
    }
    // Above every index in sight, so that opening a binder gives a variable that is new.
    let index = |variable: Term| if let Op::Var(name) = variable.op() { name.index } else { 0 };
    let has_binders = known.height() > 0 || known.has_recursion();
    let in_sight = claims.iter().chain([goal]).filter(|_| has_binders).flat_map(Term::variables);
    congruent(known, goal, &exchanges, in_sight.map(index).max().unwrap_or(0), meter)
        .map(|()| goal.clone())
}

fn congruent(
    a: &Term,
    b: &Term,
    exchanges: &FxHashSet<(Term, Term)>,
    last_index: u32,
    meter: &Meter,
) -> Result<(), Rejection> {
    if a == b || exchanges.contains(&(a.clone(), b.clone())) {
        return Ok(());
    }
    if a.op() != b.op() || a.sort() != b.sort() || a.args().len() != b.args().len() {
        return same(a, b);
    }
    if let Some((label, sort)) = a.binder() {
        meter.spend(10 * (a.size() + b.size()))?;
        let index = last_index.checked_add(1).ok_or(Rejection::Count)?;
        let variable = [Term::var(Name { label: label.into(), index }, sort)];
        return congruent(
            &a.instantiate(&variable)?,
            &b.instantiate(&variable)?,
            exchanges,
            index,
            meter,
        );
    }
    a.args()
        .iter()
        .zip(b.args())
        .try_for_each(|(a, b)| congruent(a, b, exchanges, last_index, meter))
}

pub fn substitute(goal: &Term, claims: &[Term]) -> Claim {
    let [definition, instance] = exactly(claims)?;
    let (variable, value) = equation(definition)?;
    let general = Term::quantify(Op::Forall, std::slice::from_ref(variable), goal)?;
    same(&general.instantiate(std::slice::from_ref(value))?, instance).map(|()| goal.clone())
}

pub fn normalize(goal: &Term, claims: &[Term], by_cases: bool, meter: &Meter) -> Claim {
    let mut evaluator = Evaluator::new(meter, claims.iter().chain([goal]));
    evaluator.by_cases = by_cases;
    let known = match claims {
        [] => Normal::Truth(true),
        [claim] => evaluator.normal(claim)?,
        _ => return Err(Rejection::Count),
    };
    let wanted = evaluator.normal(goal)?;
    (wanted == known).then(|| goal.clone()).ok_or_else(|| Rejection::NotNormal(goal.clone()))
}

pub fn linear_combination(terms: &[Term], claims: &[Term], meter: &Meter) -> Claim {
    let (goal, cofactors) = terms
        .split_first()
        .filter(|(_, rest)| rest.len() == claims.len())
        .ok_or(Rejection::Count)?;
    let (left, right) = equation(goal)?;
    let ring = left.ring().ok_or_else(|| Rejection::shape("an equation of elements", goal))?;
    let mut products = Vec::new();
    for (cofactor, claim) in cofactors.iter().zip(claims) {
        meter.room_for(0)?;
        let (a, b) = equation(claim)?;
        products.push(if a.ring() == Some(ring) {
            cofactor * (a - b)
        } else {
            (a - b).scale(cofactor)
        });
    }
    let identity = Term::new(Op::Eq, &[left - right, Term::sum(products, ring)], None)?;
    match Evaluator::new(meter, [&identity]).normal(&identity)? {
        Normal::Truth(true) => Ok(goal.clone()),
        _ => Err(Rejection::WrongCombination),
    }
}
