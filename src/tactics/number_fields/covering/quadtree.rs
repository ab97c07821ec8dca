//! `almost_euclidean(O, M)` from a quadtree, by the theorems of `goals/library/covering.goal`.
//!
//! 1. For `b ≠ 0`, the quotient `a/b` is an element `p` of the order plus a point `(x, y)/N` of the
//!    unit square.
//! 2. A point of a square lies in one of its quarters, which gives four cases for each split.
//! 3. A square that is not split has its corners in an ellipse `norm(r*z - q) < 1`. By convexity the
//!    point lies in that ellipse too, so `r*a - (r*p + q)*b` is a small remainder.

use std::collections::BTreeMap;

use crate::kernel::classical::{Square, Tile};
use crate::kernel::{Fact, Op, Term};
use crate::tactics::engine::traverse::operands;
use crate::tactics::engine::{Proved, Prover, Quadratic, Sides};

/// `claim`, which is `almost_euclidean` of `ring`, from the `tiles` of a covering.
pub fn prove(prover: &mut Prover, claim: &Term, ring: &Quadratic, tiles: &[Tile]) -> Proved {
    let rules = prover.rules;
    let definition = rules.definition(claim)?;
    let meaning = definition.right();
    let (for_one_pair, pair) = prover.open(meaning.right())?;
    let imaginary = rules.normalize(&ring.discriminant().below(Term::int(0)))?;
    let has_remainder = rules.supposing(for_one_pair.left(), |nonzero| {
        let known = [imaginary.clone(), nonzero];
        let reduced = ring.theorem(prover, "quotient_in_unit_square", &pair, &known)?;
        prover.choosing(&reduced, |prover, chosen, both| {
            // What is chosen is `p`, and then the point.
            let point = &chosen[1..];
            let quotient = rules.project(both.left(), &both)?;
            let positive = rules.project(quotient.left(), &quotient)?;
            let known = [imaginary.clone(), positive];
            let mut cases = Cases {
                tiles,
                first_quarters: first_quarters(tiles),
                multipliers: &claim.args()[1..],
                target: for_one_pair.right(),
                quarters: prover.theorem_at("square_quarters", point, &[])?,
                convexity: ring.theorem(prover, "square_in_ellipse", point, &known)?,
                remainder: ring.theorem(
                    prover,
                    "remainder_of_ellipse",
                    &[&pair[..], chosen].concat(),
                    &[imaginary.clone(), quotient],
                )?,
                to_target: BTreeMap::new(),
            };
            cases.in_tile(prover, 0, &Square::UNIT, rules.project(both.right(), &both)?)
        })
    })?;
    let parts = [rules.normalize(meaning.left())?, rules.generalize(&pair, has_remainder)?];
    rules.fold(claim, &rules.combine(meaning, &parts)?)
}

/// For each tile that is split, the place of its first quarter. The tiles are listed breadth first.
fn first_quarters(tiles: &[Tile]) -> BTreeMap<usize, usize> {
    let splits = (0..tiles.len()).filter(|place| tiles[*place] == Tile::Split);
    splits.zip((1..).step_by(4)).collect()
}

/// The cases for where one quotient `a/b` lies.
struct Cases<'a> {
    tiles: &'a [Tile],
    first_quarters: BTreeMap<usize, usize>,
    multipliers: &'a [Term],
    /// That some multiplier leaves a small remainder: a disjunction, with a case for each.
    target: &'a Term,
    /// `square_quarters` at the point.
    quarters: Fact,
    /// `square_in_ellipse` at the point.
    convexity: Fact,
    /// `remainder_of_ellipse` at the point.
    remainder: Fact,
    /// For each multiplier met so far, that a small remainder for it implies the target.
    to_target: BTreeMap<usize, Fact>,
}

impl Cases<'_> {
    /// The target, where `inside` claims that the point lies in `square`, the tile at `place`.
    fn in_tile(&mut self, prover: &Prover, place: usize, square: &Square, inside: Fact) -> Proved {
        let [i, j] = square.corner.clone().map(Term::int);
        let side = Term::int(square.side.clone());
        let Tile::Inside(multiplier, q) = &self.tiles[place] else {
            let split = prover.specialize(&self.quarters, &[i, j, side])?;
            let in_a_quarter = prover.conclusion(split, &[], &[inside])?;
            let mut branches = Vec::new();
            let cases = operands(in_a_quarter.claim(), &Op::Or).into_iter().zip(square.quarters());
            for ((case, quarter), place) in cases.zip(self.first_quarters[&place]..) {
                let in_quarter = |inside| self.in_tile(prover, place, &quarter, inside);
                branches.push(prover.supposing(case, in_quarter)?);
            }
            return prover.cases(self.target, &in_a_quarter, &branches);
        };
        let [u, v] = q.clone().map(Term::int);
        let ellipse = [self.multipliers[*multiplier].clone(), u, v];
        let by_corners =
            prover.specialize(&self.convexity, &[[i, j, side], ellipse.clone()].concat())?;
        let in_ellipse = prover.conclusion(by_corners, &[], &[inside])?;
        let small =
            prover.conclusion(prover.specialize(&self.remainder, &ellipse)?, &[], &[in_ellipse])?;
        self.target_from(prover, *multiplier, small)
    }

    /// The target, from a `small` remainder for one multiplier.
    fn target_from(&mut self, prover: &Prover, multiplier: usize, small: Fact) -> Proved {
        if !self.to_target.contains_key(&multiplier) {
            let case = operands(self.target, &Op::Or)[multiplier];
            let implication = prover.supposing(small.claim(), |assumed| {
                prover.combine(self.target, &[prover.convert(case, &assumed)?])
            })?;
            self.to_target.insert(multiplier, implication);
        }
        prover.modus_ponens(&self.to_target[&multiplier], &[small])
    }
}
