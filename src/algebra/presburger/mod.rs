//! Presburger arithmetic: linear inequalities over ℤ, under connectives and quantifiers.
//!
//! With quotients `⌊t / c⌋` by numbers, each quantifier can be eliminated. To eliminate `∃ x`, find
//! a point at which the body holds, [project](projection) the inequalities that make it true there,
//! exclude that projection, and go on until no point is left. Only finitely many projections can
//! arise, so this ends. Each also gives a *test point*: a term for `x` in the other variables that
//! satisfies the body wherever the projection holds.
//!
//! Sources: Cooper, "Theorem proving in arithmetic without multiplication" (1972); Monniaux, "A
//! quantifier elimination algorithm for linear real arithmetic" (2008), for the enumeration.

mod formula;
mod projection;
mod search;
mod variables;

use super::SearchError;
use super::inequalities::Linear;
use crate::kernel::{Meter, Rat};
pub use formula::Formula;
use projection::project;
use search::Search;
pub use variables::Variables;

/// A formula without `bound` that says `∃ bound, body` wherever the forms in `context` are at
/// least 0.
pub fn eliminate(
    variables: &mut Variables,
    bound: &[usize],
    body: &Formula,
    context: &[Linear],
    meter: &Meter,
) -> Result<Formula, SearchError> {
    meter.spend(body.cost() + variables.cost())?;
    // The quantifier goes inside a disjunction, and past the conjuncts that do not depend on it.
    if let Formula::Any(cases) = body {
        let cases = cases.iter().map(|case| eliminate(variables, bound, case, context, meter));
        return Ok(Formula::any(cases.collect::<Result<Vec<_>, _>>()?));
    }
    let is_bound = variables.depending_on(bound);
    let (inside, outside): (Vec<Formula>, Vec<Formula>) =
        body.conjuncts().iter().cloned().partition(|part| part.mentions(&is_bound));
    let inside = Formula::all(inside);

    let context = Formula::all(context.iter().cloned().map(Formula::NonNegative));
    let mut projections = Vec::new();
    let mut exclude = |variables: &mut Variables, values: &[Rat]| {
        let projection = project(variables, bound, inside.reasons(values), values, meter)?;
        let conditions = projection.conditions.iter().map(|form| variables.nonnegative(form));
        let conjunction = Formula::all(conditions);
        projections.push(conjunction.clone());
        Ok(Some(conjunction.negated()))
    };
    Search::new(variables, &[], meter)
        .run(&Formula::all([context, inside.clone()]), &mut exclude)?;
    Ok(Formula::all(outside.into_iter().chain([Formula::any(projections)])))
}

/// Values of all the variables at which `formula` holds, if there are any.
pub fn example(
    variables: &mut Variables,
    formula: &Formula,
    meter: &Meter,
) -> Result<Option<Vec<Rat>>, SearchError> {
    Search::new(variables, &[], meter).run(formula, &mut |_, _| Ok(None))
}

/// Forms for `bound` in the other variables that satisfy `body` where those have `values`, if any
/// integers do. For one `body`, all the answers come from a finite set.
pub fn test_point(
    variables: &mut Variables,
    bound: &[usize],
    body: &Formula,
    values: &[Rat],
    meter: &Meter,
) -> Result<Option<Vec<Linear>>, SearchError> {
    let is_bound = variables.depending_on(bound);
    let fixed: Vec<Option<Rat>> = values
        .iter()
        .zip(is_bound)
        .map(|(value, is_bound)| (!is_bound).then(|| value.clone()))
        .collect();
    let found = Search::new(variables, &fixed, meter).run(body, &mut |_, _| Ok(None))?;
    let Some(values) = found else { return Ok(None) };
    let projection = project(variables, bound, body.reasons(&values), &values, meter)?;
    Ok(Some(projection.test_point(variables, bound, values, meter)?))
}
