//! Saying a fact again in the words that the library uses.

use crate::kernel::{Fact, Op, Ring, Term};
use crate::tactics::arithmetic::{Branch, Move, Solver};
use crate::tactics::engine::matcher::lower;
use crate::tactics::engine::traverse::polarity;
use crate::tactics::engine::{Rules, Search};

pub fn step(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    let mut learned = Vec::new();
    for literal in branch.literals.clone() {
        if branch.is_new("restated", literal.claim())
            && let Some(fact) = restated(solver.prover.rules, &literal)?
        {
            // Restating it in turn would only lead back.
            branch.is_new("restated", fact.claim());
            learned.push(fact);
        }
    }
    Ok(Move::learned(learned))
}

fn restated(rules: Rules, literal: &Fact) -> Search<Option<Fact>> {
    let generator = |ideal: &Term| match ideal.view() {
        (Op::Span, [g]) => Some(g.clone()),
        _ => None,
    };
    match literal.claim().view() {
        // Theorems on quadratic rings ask for `d` modulo 4, and an author may leave this case unsaid.
        (Op::Squarefree, [d]) => {
            let at_two = rules.specialize(&rules.unfold(literal)?, &[d.like(2)])?;
            rules.convert(&!d.like(4).divides(d), &at_two).map(Some)
        }
        (Op::Principal, _) => rules.unfold(literal).map(Some),
        (Op::Eq, [sum, whole])
            if *sum.op() == Op::Add && generator(whole).is_some_and(|g| g == g.like(1)) =>
        {
            rules.fold(&Term::build(Op::Coprime, sum.args()), literal).map(Some)
        }
        (Op::Eq, [i, j]) => match (generator(i), generator(j)) {
            (None, Some(g)) => rules.exhibit(&i.unary(Op::Principal), &[g], literal).map(Some),
            (Some(g), None) => {
                rules.exhibit(&j.unary(Op::Principal), &[g], &rules.symmetric(literal)?).map(Some)
            }
            _ => as_divisibility(rules, literal),
        },
        _ => as_divisibility(rules, literal),
    }
}

/// `n ∣ a - b` from an equation of integers in `ZMod(n)`, and the same for its negation.
fn as_divisibility(rules: Rules, literal: &Fact) -> Search<Option<Fact>> {
    let (claim, holds) = polarity(literal.claim());
    let Some((a, b)) = claim.sides(Op::Eq) else { return Ok(None) };
    let Some(ring) = a.ring().filter(|ring| ring.table().is_none() && ring.modulus().is_some())
    else {
        return Ok(None);
    };
    let Some(gap) = lower(&(a - b), &Ring::int()) else { return Ok(None) };
    let vanishes = gap.cast(ring).equals(a.like(0));
    let moved = rules.convert(&if holds { vanishes.clone() } else { !&vanishes }, literal)?;
    rules.replace_in(&moved, &[rules.definition(&vanishes)?]).map(Some)
}
