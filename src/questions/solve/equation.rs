//! An equation as it was typed, and what is doubtful about its divisions.

use std::cell::OnceCell;

use num_traits::{Signed, Zero};

use super::fractions::cleared;
use super::problem::{Problem, label, tidy};
use crate::kernel::{Int, Meter, Op, Rat, Rejection, Substitution, Term};
use crate::normalize::{Normalizer, Powers};
use crate::notation::Notation;
use crate::questions::Mistake;
use crate::syntax::pasted::{Conventions, Division};
use crate::syntax::{Doubt, Span, Warning};
use crate::tactics::engine::traverse::{contains, has_stand_in, is_closed};
use crate::workspace::{Content, Options, Workspace};

/// A division counts as always exact only if this many points are enough to show it.
const MOST_TEST_POINTS: u64 = 10_000;

pub struct Equation {
    claim: Term,
    /// Whether its fractions are exact, and have no value where a denominator is 0.
    is_exact: bool,
    /// Whether it has a division in ℤ to which the author did not ascribe ℤ.
    may_round: bool,
    warnings: Vec<Warning>,
}

#[derive(Debug, thiserror::Error)]
pub enum InputError {
    #[error(transparent)]
    Unreadable(Mistake),
    #[error("this is neither an equation nor a term that could be 0")]
    NoEquation,
    #[error("the equation has no unknown")]
    NoUnknown,
    #[error("the equation does not mention `{0}`, which --for names")]
    NoParameter(String),
    #[error(
        "a denominator has a bound variable, so its zeros cannot be left out: multiply through"
    )]
    BoundDenominator,
    #[error(
        "`solve` takes no unknown in an exponent or in the limits of a sum: state the answer as a theorem"
    )]
    UnknownExponent,
    #[error("the parameter cannot take this value: {0}")]
    Parameter(#[from] Rejection),
}

impl Equation {
    /// `parameter` is the name that a table gives values to.
    pub fn read(
        text: &str,
        division: Division,
        parameter: Option<&str>,
        options: &Options,
    ) -> Result<Equation, InputError> {
        let names = Vec::from_iter(parameter.map(String::from));
        let workspace =
            Workspace::for_term(None, text, Conventions { division, names: &names }, options);
        let item = workspace.decisive_item().ok_or(InputError::NoEquation)?;
        let claim = match &item.content {
            Content::Eval(claim, _) if claim.is_prop() => claim.clone(),
            Content::Eval(term, _) if term.ring().is_some() => term.equals(term.like(0)),
            Content::Eval(..) => return Err(InputError::NoEquation),
            _ => return Err(InputError::Unreadable(Mistake::of(&workspace, item))),
        };
        if claim.variables().is_empty() {
            return Err(InputError::NoUnknown);
        }
        let has_fraction = workspace.root().arguments.iter().any(|own| own.respelled.has_fraction);
        let is_exact = has_fraction || division == Division::Exact;
        let has_bound_divisor =
            |part: &Term| part.sides(Op::Div).is_some_and(|(_, by)| has_stand_in(by));
        if is_exact && contains(&claim, &has_bound_divisor) {
            return Err(InputError::BoundDenominator);
        }
        let mut warnings = workspace.warnings(item).to_vec();
        // Each problem has its own word on these.
        warnings.retain(|own| {
            !matches!(
                own.doubt,
                Doubt::Rounded(_) | Doubt::RoundedNumber { .. } | Doubt::RootOfVariable(_)
            )
        });
        Ok(Equation { claim, is_exact, may_round: !item.doubts.roundings.is_empty(), warnings })
    }

    pub fn problem(&self, options: &Options) -> Result<Problem, InputError> {
        self.problem_for(&self.claim, options)
    }

    /// The problem with `value` for the unknown `name`.
    pub fn at(&self, name: &str, value: &Int, options: &Options) -> Result<Problem, InputError> {
        let parameter = self.claim.variables().into_iter().find(|unknown| label(unknown) == name);
        let parameter = parameter.ok_or_else(|| InputError::NoParameter(name.into()))?;
        let mut values = Substitution::default();
        values.set(&parameter, &Term::int(value.clone()))?;
        let claim = values.term(&self.claim)?;
        self.problem_for(&tidy(&claim), options)
    }

    fn problem_for(&self, claim: &Term, options: &Options) -> Result<Problem, InputError> {
        let recurs_on_unknown = |part: &Term| match part.view() {
            (Op::Power, [_, exponent]) => !is_closed(exponent),
            (Op::Sum | Op::Product, [first, last, _]) => !is_closed(first) || !is_closed(last),
            _ => false,
        };
        if contains(claim, &recurs_on_unknown) {
            return Err(InputError::UnknownExponent);
        }
        let meter = &options.meter();
        let is_doubtful = |part: &Term| match part.view() {
            (Op::Quot, [dividend, divisor]) => {
                self.may_round && always_divides(divisor, dividend, meter) != Some(true)
            }
            (Op::Div, [_, divisor]) => !self.is_exact && !is_closed(divisor),
            _ => false,
        };
        let root = find(claim, |part| matches!(part.op(), Op::Basis(_)) && !is_closed(part));
        let root = root.map(|root| Doubt::RootOfVariable(Notation::default().brief(&root)));
        let doubt = find(claim, is_doubtful).map(|division| {
            let shown = Notation::default().brief(&division);
            match division.op() {
                Op::Quot => Doubt::RoundedEquation(shown),
                _ => Doubt::ZeroDenominator(shown),
            }
        });
        let mut warnings = self.warnings.clone();
        warnings.extend(root.into_iter().chain(doubt).map(|doubt| doubt.at(Span::default())));
        let stated = if self.is_exact { tidy(&cleared(claim, meter)) } else { claim.clone() };
        Problem::new(stated, warnings).ok_or(InputError::NoUnknown)
    }
}

/// The first part of `claim` that passes `test`, under its quantifiers too.
fn find(claim: &Term, test: impl Fn(&Term) -> bool) -> Option<Term> {
    let found = OnceCell::new();
    contains(claim, &|part| test(part) && found.set(part.clone()).is_ok());
    found.into_inner()
}

/// Whether the number `divisor` divides each value of the polynomial `dividend`. By finite
/// differences, it is enough to try each unknown from 0 up to its degree.
fn always_divides(divisor: &Term, dividend: &Term, meter: &Meter) -> Option<bool> {
    let mut normalizer = Normalizer::new(meter);
    let modulus = normalizer.constant(divisor).ok()??.to_integer().abs();
    let monomials = normalizer.polynomial(dividend).ok()?.monomials();
    if modulus.is_zero() {
        return Some(false);
    }
    let mut sides = vec![1u64; normalizer.atoms().len()];
    for (atom, exponent) in monomials.iter().flat_map(|(powers, _)| powers) {
        sides[*atom as usize] = sides[*atom as usize].max(u64::from(*exponent) + 1);
    }
    let count = sides.iter().try_fold(1u64, |count, side| count.checked_mul(*side));
    let count = count.filter(|count| *count <= MOST_TEST_POINTS)?;
    meter.spend(count.saturating_mul(monomials.len() as u64 * 100)).ok()?;
    let divides_at = |mut number: u64| {
        let mut next_digit = |side: &u64| {
            let digit = number % side;
            number /= side;
            Int::from(digit)
        };
        let point: Vec<Int> = sides.iter().map(&mut next_digit).collect();
        let value = |(powers, coefficient): &(Powers, Rat)| {
            let power = |(atom, exponent): &(u32, u32)| {
                point[*atom as usize].pow_mod(&(*exponent).into(), &modulus)
            };
            powers.iter().map(power).product::<Int>() * coefficient.numer()
        };
        monomials.iter().map(value).sum::<Int>().modulo(&modulus).is_zero()
    };
    Some((0..count).all(divides_at))
}
