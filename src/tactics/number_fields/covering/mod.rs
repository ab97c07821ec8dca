//! `covering`: proves or refutes `almost_euclidean(O, M)` for an imaginary quadratic order.
//!
//! That claim is that for all `a` and `b ≠ 0`, some multiplier `r` of `M` and some `q` give
//! `norm(r*a - q*b) < norm(b)`. The search finds a covering that proves it, or a quotient `a/b` at
//! which it fails. [`quadtree`] turns a covering into a proof.

mod quadtree;

use num_traits::Zero;

use crate::algebra::covering::{Covering, search};
use crate::kernel::classical::{ClassicalRule, NormForm, Tile};
use crate::kernel::{Fact, Int, Op, Ring, Term};
use crate::normalize::{Form, Horner};
use crate::syntax::ast::Call;
use crate::tactics::arithmetic::{self, diophantine};
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Quadratic, Search};
use crate::tactics::identities::closed;

/// The most squares in a covering that is proved from the library. A larger one goes to the kernel's
/// rule, which assumes the theorem `covering` but is quicker and has a far shorter certificate.
const MOST_SQUARES: usize = 1_000;

pub fn run(prover: &mut Prover, goal: &Goal, _: &Call) -> Proved {
    closed::prove(prover, goal)
}

/// The evaluator for `almost_euclidean`, where the multipliers are numbers.
pub fn evaluate(prover: &mut Prover, _: &Goal, claim: &Term) -> Search<Option<Fact>> {
    let (Op::AlmostEuclidean, [zero, set @ ..]) = claim.view() else { return Ok(None) };
    let Some(ring) = zero.ring() else { return Ok(None) };
    let rules = prover.rules;
    let mut normalizer = prover.normalizer();
    let mut multipliers = Vec::new();
    for member in set {
        let Some(number) = normalizer.constant(member)? else { return Ok(None) };
        multipliers.push(number.to_integer());
    }
    if multipliers.iter().any(Int::is_zero) {
        // The definition asks that no multiplier is 0.
        let contradict = |assumed| rules.convert(&Term::truth(false), &rules.unfold(&assumed)?);
        return rules.supposing(claim, contradict).map(Some);
    }
    let form = NormForm::of(ring, rules.meter)
        .map_err(|_| Failure::needs("an imaginary quadratic order"))?;
    let proof = match search(&form, &multipliers, rules.meter)? {
        Covering::Tiles(tiles) => by_tiles(prover, claim, ring, tiles)?,
        Covering::Gap(point, denominator) => {
            let coordinates = Form(point.map(|c| Horner::constant(c.into())).into());
            let a = normalizer.spell(&coordinates, ring);
            refute_at(prover, claim, a, Term::num(denominator, ring))?
        }
    };
    Ok(Some(proof))
}

fn by_tiles(prover: &mut Prover, claim: &Term, ring: &Ring, tiles: Vec<Tile>) -> Proved {
    let count = tiles.iter().filter(|tile| **tile != Tile::Split).count();
    let proof = match Quadratic::of(ring) {
        Some(ring) if count <= MOST_SQUARES => quadtree::prove(prover, claim, &ring, &tiles)?,
        _ => prover.classical(ClassicalRule::Covering(tiles), vec![claim.clone()], Vec::new())?,
    };
    prover.note("", &format!("{count} squares, each inside one ellipse"), proof)
}

/// `¬ claim`, where `a / b` is in no ellipse. The norm is positive definite, so `diophantine` can
/// bound the quotient `q` and rule out each case.
fn refute_at(prover: &mut Prover, claim: &Term, a: Term, b: Term) -> Proved {
    let rules = prover.rules;
    let method =
        format!("no remainder is small enough for ({}) / {}", prover.show(&a), prover.show(&b));
    let refuted = rules.supposing(claim, |assumed| {
        let meaning = rules.unfold(&assumed)?;
        let for_all_pairs = rules.project(&meaning.claim().args()[1], &meaning)?;
        let for_this_pair = rules.specialize(&for_all_pairs, &[a, b.clone()])?;
        let nonzero = rules.normalize(&!b.equals(b.like(0)))?;
        let small_remainder = rules.modus_ponens(&for_this_pair, &[nonzero])?;
        let goal = Goal::bare(Term::truth(false)).with_hypothesis("", small_remainder);
        arithmetic::prove(prover, &goal, &diophantine::STRATEGY)
    })?;
    rules.note("uncovered point", &method, refuted)
}
