//! Division with remainder, by a covering that `covering.v` checks.

use std::collections::VecDeque;

use num_traits::Zero;

use super::super::Writer;
use super::super::obstacle::{Obstacle, UNCHECKED, Written};

use super::explicit::ring_of_query;
use crate::algebra::covering::{Covering, search};
use crate::kernel::classical::{NormForm, Tile};
use crate::kernel::{Int, Op, Term};
use crate::tactics::engine::traverse::is_closed;

/// Coq reads a longer tree too slowly.
const MOST_TILES: usize = 50_000;

/// The quadtree as a term. Its nodes are listed breadth first, so the quarters of a square are written
/// before it when the list is read backwards.
fn tree(tiles: &[Tile], multipliers: &[Int]) -> Option<String> {
    let mut written = VecDeque::new();
    for tile in tiles.iter().rev() {
        let node = match tile {
            Tile::Inside(place, [x, y]) => {
                format!("(Theory.Inside ({}) ({x}) ({y}))", multipliers.get(*place)?)
            }
            Tile::Split => {
                let quarters = written.split_off(written.len().checked_sub(4)?);
                format!("(Theory.Quarters {})", Vec::from(quarters).join(" "))
            }
        };
        written.push_front(node);
    }
    written.pop_front()
}

impl Writer<'_> {
    /// The tiles and the multipliers, if `claim` is a true `almost_euclidean(O, M)` with numbers.
    pub(super) fn covering(&self, claim: &Term) -> Written<(Vec<Tile>, Vec<Int>)> {
        let (Op::AlmostEuclidean, [_, set @ ..]) = claim.view() else { return Err(UNCHECKED) };
        let form = NormForm::of(ring_of_query(claim)?, &self.meter)?;
        let multiplier =
            |r| self.integer(r)?.filter(|n| is_closed(r) && !n.is_zero()).ok_or(UNCHECKED);
        let multipliers = set.iter().map(multiplier).collect::<Written<Vec<_>>>()?;
        match search(&form, &multipliers, &self.meter)? {
            Covering::Tiles(tiles) => Ok((tiles, multipliers)),
            Covering::Gap(..) => Err(UNCHECKED),
        }
    }

    pub(in super::super) fn by_covering(&mut self, claim: &Term) -> Written {
        let (tiles, multipliers) = self.covering(claim)?;
        if tiles.len() > MOST_TILES {
            return Err(Obstacle::TooLarge);
        }
        let (tiles, set) = (tree(&tiles, &multipliers).ok_or(UNCHECKED)?, &claim.args()[1..]);
        let nonzero =
            self.compute(&Term::all(set.iter().map(|r| !r.equals(Term::int(0)))), true)?;
        let lemma = self.for_quadratic("almost_euclidean", ring_of_query(claim)?)?;
        let set = self.first_and_rest(set)?;
        self.by_computation(
            claim,
            &format!(
                "(fun step_h => Logic.conj {nonzero} ({lemma} Logic.eq_refl {set} {tiles} step_h))"
            ),
        )
    }
}
