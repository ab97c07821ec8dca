//! Proofs that take no real search, for the conditions of a theorem or of a rewrite rule.

use super::{diophantine, grobner, omega, solver};
use crate::kernel::{Fact, Op, Term};
use crate::tactics::engine::traverse::{Terms, contains, is_closed, subterms};
use crate::tactics::engine::{Goal, Proved, Prover, Search};
use crate::tactics::identities::closed;

/// The work for evaluating a condition that has no variables.
const EVALUATION_SHARE: u64 = 200_000_000;
/// The work for each strategy, and for each if the condition mentions a gcd.
const SEARCH_SHARE: u64 = 5_000_000;
const GCD_SHARE: u64 = 30_000_000;
/// A gcd with a numeral up to this is split into its possible values.
const LARGEST_IN_GCD: i64 = 120;

/// The target, if it is a hypothesis, evaluates to `True`, or follows from a short search.
pub fn prove(prover: &mut Prover, goal: &Goal) -> Search<Option<Fact>> {
    let target = &goal.target;
    let up_to_normal_form = || goal.facts().find_map(|fact| prover.convert(target, fact).ok());
    if let Some(found) = goal.known(target).cloned().or_else(up_to_normal_form) {
        return Ok(Some(found));
    }
    if matches!(target.op(), Op::Maximal | Op::Squarefree) && !is_closed(target) {
        return Ok(None);
    }
    if is_closed(target) && target.binder().is_none() {
        return prover.attempt(EVALUATION_SHARE, |prover| closed::prove(prover, goal));
    }
    let has_gcd = contains(target, &|part| *part.op() == Op::Gcd);
    if contains(target, &|part| small_gcd(part).is_some())
        && let Some(proof) = prover.attempt(SEARCH_SHARE, |prover| by_divisors(prover, goal))?
    {
        return Ok(Some(proof));
    }
    let goal = with_relevant_hypotheses(goal);
    let share = if has_gcd { GCD_SHARE } else { SEARCH_SHARE };
    let for_gcd = has_gcd.then_some(&diophantine::STRATEGY);
    for strategy in [&omega::OMEGA, &grobner::STRATEGY].into_iter().chain(for_gcd) {
        if let Some(proof) =
            prover.attempt(share, |prover| solver::prove(prover, &goal, strategy))?
        {
            return Ok(Some(proof));
        }
    }
    Ok(None)
}

/// `n` and `t`, if `term` is their gcd and `n` is a small positive numeral.
fn small_gcd(term: &Term) -> Option<(i64, &Term)> {
    let (a, b) = term.sides(Op::Gcd)?;
    let small = |x: &Term| x.as_num()?.to_i64().filter(|n| (1..=LARGEST_IN_GCD).contains(n));
    small(a).map(|n| (n, b)).or_else(|| Some((small(b)?, a)))
}

/// The target by linear arithmetic, which is told what decides each gcd with a small numeral.
fn by_divisors(prover: &mut Prover, goal: &Goal) -> Proved {
    let mut narrow = with_linked_hypotheses(goal);
    for gcd in subterms(narrow.claims()) {
        let Some((n, t)) = small_gcd(&gcd) else { continue };
        let definition = prover.definition(&gcd)?;
        let divisors = Vec::from_iter((1..=n).filter(|c| n % c == 0).map(Term::int));
        let part = |claim: Term| prover.project(&claim, &definition);
        let nonnegative = part(Term::int(0).at_most(&gcd))?;
        let (divides_n, divides_t) = (part(gcd.divides(Term::int(n)))?, part(gcd.divides(t))?);

        // The gcd is one of the divisors of `n`, and that one divides `t`.
        let is_positive = prover.normalize(&Term::int(0).below(Term::int(n)))?;
        let at_most_n = prover.lemma(
            "le_of_dvd",
            &[gcd.clone(), Term::int(n)],
            &[is_positive, divides_n.clone()],
        )?;
        let g = prover.fresh("g", gcd.sort());
        let listed =
            g.divides(Term::int(n)).implies(Term::any(divisors.iter().map(|c| g.equals(c))));
        let in_range = Term::int(0).at_most(&g).implies(g.at_most(Term::int(n)).implies(listed));
        let general = prover.decide(&Term::forall(&[g], in_range))?;
        let one_of = prover.apply(
            general,
            std::slice::from_ref(&gcd),
            &[nonnegative, at_most_n, divides_n],
        )?;
        let cases = Term::any(divisors.iter().map(|c| gcd.equals(c).and(c.divides(t))));
        let cases = prover.each_case(&cases, &one_of, |case| {
            let divides = prover.replace_in(&divides_t, std::slice::from_ref(&case))?;
            prover.combine(&cases, &[case, divides])
        })?;
        narrow = narrow.with_hypothesis("", cases);

        // And each common divisor divides it.
        if let Some(greatest) = prover.conjuncts(&definition)?.last() {
            for c in divisors.chunks(1) {
                narrow = narrow.with_hypothesis("", prover.specialize(greatest, c)?);
            }
        }
    }
    solver::prove(prover, &narrow, &omega::PRESBURGER)
}

/// The variables of `claim` and its class numbers. A variable does not count where it only picks
/// the ring.
fn unknowns(claim: &Term) -> Terms {
    let mut parts = subterms([claim]);
    parts.retain(|part| part.is_var() || *part.op() == Op::ClassNumber);
    parts
}

/// Keeps the hypotheses about the unknowns of the target, and about those that an equation gives
/// in terms of one of them.
pub fn with_linked_hypotheses(goal: &Goal) -> Goal {
    let mut linked = unknowns(&goal.target);
    for equation in goal.facts().map(Fact::claim).filter(|claim| *claim.op() == Op::Eq) {
        let own = unknowns(equation);
        if own.len() <= 2 && !own.is_disjoint(&linked) {
            linked.extend(own);
        }
    }
    let mut narrow = goal.clone();
    narrow.hypotheses.retain(|hypothesis| {
        let own = unknowns(hypothesis.fact.claim());
        !own.is_empty() && own.is_subset(&linked)
    });
    narrow
}

/// Keeps the unquantified hypotheses that share a variable with the target. The others would only
/// slow the search down.
fn with_relevant_hypotheses(goal: &Goal) -> Goal {
    let mut relevant = goal.clone();
    relevant.hypotheses.retain(|hypothesis| {
        let claim = hypothesis.fact.claim();
        claim.binder().is_none() && claim.variables().iter().any(|v| goal.target.mentions(v))
    });
    relevant
}
