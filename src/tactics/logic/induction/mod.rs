//! `induction`, in the forms that Lean has, and descent on a term.

mod motive;
mod principles;
mod schemes;

use crate::kernel::{Fact, Op, Sort, Term};
use crate::syntax::ast::{Ident, Induction, InductionCase};
use crate::tactics::engine::{Failure, Goal, Progress, Prover, Search, Sides};
pub use principles::Steps;
pub use schemes::{Scheme, induct};

#[derive(Clone, Copy, PartialEq)]
enum Principle {
    OneStep,
    TwoSteps,
    Integers,
    Strong,
    Descent,
}

/// The names that may follow `using`: our own, and then Lean's.
const PRINCIPLES: [(Principle, &[&str]); 5] = [
    (
        Principle::OneStep,
        &["one_step", "Nat.rec", "Nat.recAux", "Nat.le_induction", "Int.le_induction"],
    ),
    (Principle::TwoSteps, &["two_steps", "Nat.twoStepInduction"]),
    (Principle::Integers, &["integers", "Int.induction_on"]),
    (
        Principle::Strong,
        &["strong", "Nat.strong_induction_on", "Nat.strongRecOn", "Nat.strong_rec_on"],
    ),
    (Principle::Descent, &["descent"]),
];

impl Principle {
    /// The labels of each case. The first is the usual one. A single case may have any label.
    fn labels(self) -> &'static [&'static [&'static str]] {
        match self {
            Principle::OneStep => &[&["zero", "base"], &["succ", "step"]],
            Principle::TwoSteps => &[&["zero"], &["one"], &["more", "step"]],
            Principle::Integers => &[&["zero", "hz"], &["succ", "hp"], &["pred", "hn"]],
            Principle::Strong | Principle::Descent => &[&["step"]],
        }
    }
}

#[derive(Debug, thiserror::Error)]
enum Misuse {
    #[error("there is no principle `{0}`: write `strong`, `two_steps`, `integers` or `descent`")]
    UnknownPrinciple(String),
    #[error("this induction has the cases {0}, each once")]
    Cases(String),
    #[error("the case `{0}` is missing")]
    MissingCase(&'static str),
    #[error("this case brings only these names: {0}")]
    TooManyNames(String),
    #[error(
        "the induction needs `{0}`, which does not follow: prove it first, or use ℕ; an induction by steps can also start `from` elsewhere, or go `using integers`"
    )]
    Unbounded(String),
}

pub fn run(prover: &mut Prover, goal: &Goal, written: &Induction) -> Search<Progress> {
    let subject = prover.read(goal, |reader| reader.term(&written.subject))?;
    let principle = principle(written, &subject)?;
    if *subject.sort() != Sort::int() || (!subject.is_var() && principle != Principle::Descent) {
        return Err(Failure::needs("an integer variable, or an integer term and `using descent`")
            .at(written.subject.span));
    }
    let scheme = scheme(prover, goal, written, &subject, principle)?;
    let mut generalized = Vec::new();
    for name in &written.generalizing {
        let named = goal.variables.iter().rfind(|(own, _)| *own == name.text).map(|(_, term)| term);
        let variable = named.filter(|term| term.is_var() && **term != subject);
        generalized.push(
            variable.ok_or_else(|| Failure::needs("another variable").at(name.span))?.clone(),
        );
    }

    let cases = cases_in_order(written, principle)?;
    let mut names = scheme.default_names(&prover.show(&subject));
    // From 0, the variable is in ℕ, and Lean's name for its bound is not needed.
    let skips_bound = (written.bound.is_some() || written.start.is_some())
        && matches!(&scheme, Scheme::Steps { bound, .. } if bound.left().is_zero());
    for (at, defaults) in names.iter_mut().enumerate() {
        let mut given = match cases.get(at) {
            Some(case) => case.names.clone(),
            None if defaults.is_empty() => continue,
            None => written.names.clone(),
        };
        if skips_bound && given.len() > defaults.len().max(1) {
            given.remove(1);
        }
        rename(defaults, &given)?;
    }
    let progress = induct(prover, goal, &subject, scheme, &generalized, &names)?;
    let mut cases = cases.into_iter();
    progress.then(|goal| match cases.next() {
        Some(case) => prover.block(goal, &case.tactics).map(Progress::done),
        None => Ok(Progress::to(goal)),
    })
}

/// The principle that is named, or else the one that the subject and the cases call for.
fn principle(written: &Induction, subject: &Term) -> Search<Principle> {
    let has_case = |label: &str| written.cases.iter().any(|case| case.label.text == label);
    Ok(match &written.principle {
        Some(name) => {
            let row = PRINCIPLES.iter().find(|(_, names)| names.contains(&name.text.as_str()));
            let unknown =
                || Failure::because(Misuse::UnknownPrinciple(name.text.clone())).at(name.span);
            match row.ok_or_else(unknown)?.0 {
                Principle::Strong if !subject.is_var() => Principle::Descent,
                named => named,
            }
        }
        None if has_case("pred") => Principle::Integers,
        None if has_case("one") => Principle::TwoSteps,
        None => Principle::OneStep,
    })
}

fn scheme(
    prover: &mut Prover,
    goal: &Goal,
    written: &Induction,
    subject: &Term,
    principle: Principle,
) -> Search<Scheme> {
    let takes_start = matches!(principle, Principle::OneStep | Principle::TwoSteps);
    if !takes_start && (written.bound.is_some() || written.start.is_some()) {
        return Err(Failure::needs("no lower bound: only an induction by steps takes one"));
    }
    let mut bound = || lower_bound(prover, goal, written, subject);
    Ok(match principle {
        Principle::OneStep => Scheme::Steps { bound: bound()?, order: 1 },
        Principle::TwoSteps => Scheme::Steps { bound: bound()?, order: 2 },
        Principle::Integers => Scheme::BothWays,
        Principle::Strong => Scheme::Strong { bound: bound()? },
        Principle::Descent => Scheme::Descent { bound: bound()? },
    })
}

/// `start ≤ subject`: the hypothesis that is named, or else for the start that is given, or 0.
fn lower_bound(
    prover: &mut Prover,
    goal: &Goal,
    written: &Induction,
    subject: &Term,
) -> Search<Fact> {
    let bound = if let Some(name) = &written.bound {
        let fact = goal.position(&name.text).map(|at| &goal.hypotheses[at].fact);
        let fact =
            fact.filter(|fact| fact.claim().sides(Op::Le).is_some_and(|(_, n)| n == subject));
        fact.ok_or_else(|| Failure::needs("a hypothesis `a ≤ n` about the variable").at(name.span))?
            .clone()
    } else {
        let start = match &written.start {
            Some(start) => prover.read(goal, |reader| reader.ascribed(start, &Sort::int()))?,
            None => Term::int(0),
        };
        let claim = start.at_most(subject);
        prover.prove_condition(goal, &claim).map_err(|failure| match failure.is_final() {
            true => failure,
            false => Failure::because(Misuse::Unbounded(prover.show(&claim))),
        })?
    };
    let is_generalized = |variable: &Term| {
        written.generalizing.iter().any(|name| name.text == prover.show(variable))
    };
    if bound
        .left()
        .variables()
        .iter()
        .any(|variable| variable == subject || is_generalized(variable))
    {
        return Err(Failure::needs("a lower bound that mentions none of the variables which move"));
    }
    Ok(bound)
}

/// The cases that are written, if there are any, in the order of the principle.
fn cases_in_order(written: &Induction, principle: Principle) -> Search<Vec<&InductionCase>> {
    let labels = principle.labels();
    let mut cases: Vec<Option<&InductionCase>> = vec![None; labels.len()];
    for case in &written.cases {
        let place = labels
            .iter()
            .position(|own| labels.len() == 1 || own.contains(&case.label.text.as_str()));
        if place.is_none_or(|at| cases[at].replace(case).is_some()) {
            let all: Vec<String> = labels.iter().map(|own| format!("`{}`", own[0])).collect();
            return Err(Failure::because(Misuse::Cases(all.join(", "))).at(case.label.span));
        }
    }
    let require = |(case, own): (_, &&[&'static str])| {
        Option::ok_or_else(case, || Failure::because(Misuse::MissingCase(own[0])))
    };
    if written.cases.is_empty() {
        Ok(Vec::new())
    } else {
        cases.into_iter().zip(labels).map(require).collect()
    }
}

/// Puts the names that are `given` for the first of `names`. A `_` leaves a name as it is.
fn rename(names: &mut [String], given: &[Ident]) -> Search<()> {
    if let Some(extra) = given.get(names.len()) {
        let all = if names.is_empty() { "none".into() } else { names.join(" ") };
        return Err(Failure::because(Misuse::TooManyNames(all)).at(extra.span));
    }
    for (name, own) in names.iter_mut().zip(given).filter(|(_, own)| own.text != "_") {
        if own.text == "rfl" {
            return Err(Failure::needs("a name other than `rfl`").at(own.span));
        }
        name.clone_from(&own.text);
    }
    if let Some(first) = given.first().filter(|first| names[1..].contains(&first.text)) {
        return Err(Failure::needs("a name for the number, and then another for each hypothesis")
            .at(first.span));
    }
    Ok(())
}
