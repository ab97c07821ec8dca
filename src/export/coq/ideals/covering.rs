//! Division with remainder, by a covering that `covering.v` checks.

use super::super::obstacle::{Obstacle, UNCHECKED, Written};
use super::super::{Writer, list};
use super::explicit::ring_of_query;
use crate::algebra::covering::{Covering, search};
use crate::kernel::classical::{NormForm, Tile};
use crate::kernel::{Int, Op, Term};
use crate::tactics::engine::traverse::is_closed;

/// Coq reads a longer tree too slowly.
const MOST_TILES: usize = 50_000;
/// The kernel nests a longer disjunction in another way than the theory does.
const MOST_MULTIPLIERS: usize = 128;

/// The quadtree as a term. Its nodes are listed breadth first, so the quarters of a square are written
/// before it when the list is read backwards.
fn tree(tiles: &[Tile], multipliers: &[Int]) -> Option<String> {
    let mut written = std::collections::VecDeque::new();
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
    /// The tree that shows `claim`, if that is a true `almost_euclidean(O, M)` with numbers.
    pub(super) fn tiling(&self, claim: &Term) -> Written {
        let (Op::AlmostEuclidean, [_, set @ ..]) = claim.view() else { return Err(UNCHECKED) };
        let form = NormForm::of(ring_of_query(claim)?, &self.meter)?;
        let multipliers =
            set.iter().map(|r| self.integer(r)?.filter(|_| is_closed(r)).ok_or(UNCHECKED));
        let multipliers = multipliers.collect::<Written<Vec<_>>>()?;
        if multipliers.contains(&Int::ZERO) {
            return Err(UNCHECKED);
        }
        match search(&form, &multipliers, &self.meter)? {
            Covering::Tiles(tiles)
                if tiles.len() <= MOST_TILES && set.len() <= MOST_MULTIPLIERS =>
            {
                tree(&tiles, &multipliers).ok_or(UNCHECKED)
            }
            Covering::Tiles(_) => Err(Obstacle::TooLarge),
            Covering::Gap(..) => Err(UNCHECKED),
        }
    }

    pub(in super::super) fn by_covering(&mut self, claim: &Term) -> Written {
        let (tiles, ring, set) = (self.tiling(claim)?, ring_of_query(claim)?, &claim.args()[1..]);
        let nonzero =
            self.compute(&Term::all(set.iter().map(|r| !r.equals(Term::int(0)))), true)?;
        let lemma = self.for_quadratic("almost_euclidean", ring)?;
        let multipliers = self.terms(set)?;
        let (first, rest) = multipliers.split_first().ok_or(UNCHECKED)?;
        let rest = list(rest.iter().cloned());
        self.lemma(claim, |_| {
            Ok(format!(
                "refine (Logic.conj {nonzero} ({lemma} Logic.eq_refl {first} {rest} {tiles} _)); \
                 vm_compute; reflexivity"
            ))
        })
    }
}
