//! Branch and bound: while the simplex method finds a point with a fraction for an integer, split
//! the region in two.
//!
//! Splitting on a variable is cheap, but may go on for ever in an unbounded region. Splitting on a
//! constraint ends: if no constraint is bounded above, the region holds cubes of any size and so an
//! integer point; otherwise the range of one is halved.
//!
//! Source for the cubes: Bromberger and Weidenbach, "Fast cube tests for LIA constraint solving"
//! (2016).

use num_traits::{One, Signed};

use super::system::{Origin, Refutation, Relaxation, System, Verdict};
use super::{Linear, Sign, Simplex};
use crate::kernel::{Exhausted, Int, Rat};

/// How deep the splits on constraints may nest.
const DEEPEST_SPLIT: u32 = 600;

pub enum Branching {
    OnVariables { splits_left: u32 },
    OnConstraints,
}

pub fn search(
    mut system: System,
    branching: &mut Branching,
    depth: u32,
) -> Result<Verdict, Exhausted> {
    system.simplify()?;
    let point = match system.relax()? {
        Relaxation::Point(point) => point,
        Relaxation::Refuted(clash) => return Ok(Verdict::Refuted(clash)),
    };
    let fractional = (0..point.len()).filter(|i| system.is_integer[*i] && !point[*i].is_integer());
    let Some(variable) = fractional.min_by_key(|i| point[*i].abs()) else {
        return Ok(Verdict::Open(Some(system.original_values(&point))));
    };
    let cut = match branching {
        Branching::OnVariables { splits_left } if *splits_left > 0 => {
            *splits_left -= 1;
            Some(Linear::variable(variable).shifted(-point[variable].ceil()))
        }
        Branching::OnConstraints if depth < DEEPEST_SPLIT => match halving_cut(&system)? {
            None => return Ok(Verdict::Open(point_in_cube(&system)?)),
            cut => cut,
        },
        _ => None,
    };
    let Some(cut) = cut else { return Ok(Verdict::Open(None)) };

    // The cut has integer values, so it is at most -1 or at least 0.
    let mut refuted = Vec::new();
    for side in [cut.negated().shifted(-Int::ONE), cut] {
        let case = system.row(side, Sign::NonNegative, Origin::Case);
        let mut half = system.clone();
        half.rows.push(case.clone());
        match search(half, branching, depth + 1)? {
            Verdict::Refuted(refutation) => refuted.push((case.row, refutation)),
            // The splits ran out in this half, but the other may still give a model at once.
            Verdict::Open(None) if matches!(branching, Branching::OnVariables { .. }) => {}
            open => return Ok(open),
        }
    }
    Ok(match refuted.try_into() {
        Ok(both) => Verdict::Refuted(Refutation::Split(both)),
        Err(_) => Verdict::Open(None),
    })
}

/// The centre of a cube of side 1 inside the region, with its integer variables rounded.
fn point_in_cube(system: &System) -> Result<Option<Vec<Rat>>, Exhausted> {
    let mut centres = Simplex::default();
    for row in &system.rows {
        let rounded = row.form.terms.iter().filter(|(variable, _)| system.is_integer[*variable]);
        let margin = rounded.map(|(_, c)| c.abs()).sum::<Rat>() / Int::from(2);
        centres.add((row.form.shifted(-margin), row.sign()));
    }
    if centres.solve(system.meter)?.is_some() {
        return Ok(None);
    }
    let round = |(value, is_integer): (Rat, &bool)| if *is_integer { value.round() } else { value };
    let point = Vec::from_iter(centres.model().into_iter().zip(system.is_integer).map(round));
    Ok(Some(system.original_values(&point)))
}

/// A cut through the middle of the integer constraint with the least upper bound that can be found.
fn halving_cut(system: &System) -> Result<Option<Linear>, Exhausted> {
    let mut recession_cone = Simplex::default();
    for row in &system.rows {
        recession_cone.add((row.form.without_constant(), Sign::NonNegative));
    }
    let mut narrowest: Option<(Rat, &Linear)> = None;
    for row in system.rows.iter().filter(|row| system.is_integral(&row.form)) {
        if let Some(bound) = upper_bound(system, &recession_cone, &row.form)?
            && narrowest.as_ref().is_none_or(|(least, _)| bound < *least)
        {
            narrowest = Some((bound, &row.form));
        }
    }
    Ok(narrowest.map(|(bound, form)| form.shifted(-(bound / Int::from(2)).floor() - Rat::one())))
}

/// A bound above for `form` in the region, unless it grows in some direction of the cone.
fn upper_bound(
    system: &System,
    recession_cone: &Simplex,
    form: &Linear,
) -> Result<Option<Rat>, Exhausted> {
    let opposite = form.negated();
    if let Some(other) = system.rows.iter().find(|other| other.form.terms == opposite.terms) {
        return Ok(Some(&form.constant + &other.form.constant));
    }
    let mut growing = recession_cone.clone();
    growing.add((form.without_constant(), Sign::Positive));
    let Some(farkas) = growing.solve(system.meter)? else { return Ok(None) };
    // With these multipliers the variables cancel, so `weight * form` and some nonnegative rows add
    // up to a constant.
    let own_number = system.rows.len();
    let constant = |i: usize| &system.rows.get(i).map_or(form, |row| &row.form).constant;
    let total: Rat = farkas.iter().map(|(i, c)| c * constant(*i)).sum();
    let weight = farkas.into_iter().find(|(i, _)| *i == own_number);
    Ok(Some(total / weight.map_or_else(Rat::one, |(_, c)| c)))
}
