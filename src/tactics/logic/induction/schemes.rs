//! Induction on a goal: each scheme leaves one goal for each of its cases.

use num_traits::Signed;

use super::motive::Motive;
use super::principles::{BothWays, Descent, Steps};
use crate::kernel::{Fact, Op, Sort, Term};
use crate::tactics::engine::{Goal, Progress, Proved, Prover, Rules, Search, Sides};

/// How an induction goes.
pub enum Scheme {
    /// With `order` base cases, from the left side of `bound`, which says `start ≤ subject`.
    Steps { bound: Fact, order: usize },
    /// Up and down from 0.
    BothWays,
    /// From all smaller natural numbers. `bound` says `0 ≤ subject`.
    Strong { bound: Fact },
    /// From wherever the subject, which is any integer term, is smaller. `bound` says `0 ≤ subject`.
    Descent { bound: Fact },
}

impl Scheme {
    /// Whether the step names its hypothesis that the variable is in range.
    fn names_bound(&self) -> bool {
        matches!(self, Scheme::Steps { bound, .. } if !bound.left().is_zero())
    }

    /// For each case, the names that it brings unless the author gives others.
    pub fn default_names(&self, variable: &str) -> Vec<Vec<String>> {
        let step = || vec![variable.to_owned(), "ih".into()];
        match self {
            Scheme::Steps { order, .. } => {
                let mut names = vec![variable.to_owned()];
                names.extend(self.names_bound().then(|| format!("h{variable}")));
                names.extend(
                    (1..=*order).map(|i| if *order == 1 { "ih".into() } else { format!("ih{i}") }),
                );
                std::iter::repeat_n(Vec::new(), *order).chain([names]).collect()
            }
            Scheme::BothWays => vec![Vec::new(), step(), step()],
            Scheme::Strong { .. } => vec![step()],
            Scheme::Descent { .. } => vec![vec!["ih".into()]],
        }
    }
}

/// Makes the motive at the subject from the proofs of the cases.
type Conclude = Box<dyn FnOnce(Rules, &[Fact]) -> Proved>;

/// The goals of the induction on `subject`. `names` has a list for each case, as long as that of
/// [`Scheme::default_names`]. The induction hypothesis holds for all values of `generalized`.
pub fn induct(
    prover: &mut Prover,
    goal: &Goal,
    subject: &Term,
    scheme: Scheme,
    generalized: &[Term],
    names: &[Vec<String>],
) -> Search<Progress> {
    let method = format!("induction on {}", prover.show(subject));
    let bound = match &scheme {
        Scheme::Steps { bound, .. } | Scheme::Strong { bound } | Scheme::Descent { bound } => {
            vec![bound.clone()]
        }
        Scheme::BothWays => Vec::new(),
    };
    let progress = match scheme {
        Scheme::Descent { bound } => descend(prover, goal, bound, &names[0])?,
        _ => on_variable(prover, goal, subject, scheme, generalized, names)?,
    };
    let goals = progress.goals.clone();
    Ok(Progress::new(goals, move |rules, proofs| {
        rules.note("", &method, rules.after(&bound, progress.join(rules, proofs)?)?)
    }))
}

fn on_variable(
    prover: &mut Prover,
    goal: &Goal,
    n: &Term,
    scheme: Scheme,
    generalized: &[Term],
    names: &[Vec<String>],
) -> Search<Progress> {
    // The cases have their own bound on the variable.
    let mut goal = goal.clone();
    if let Scheme::Steps { bound, .. } | Scheme::Strong { bound } = &scheme {
        let is_nonnegative =
            |start: &Term| start.as_num().is_some_and(|start| !start.is_negative());
        goal.hypotheses.retain(|own| {
            let is_implied = own.is_implicit
                && *own.fact.claim() == Term::int(0).at_most(n)
                && is_nonnegative(bound.left());
            own.fact.id() != bound.id() && !is_implied
        });
    }
    let motive = Motive::of(prover.rules, &goal, Some(n), generalized)?;
    let (predicate, value) = (motive.predicate(n), n.clone());
    let (cases, conclude): (Vec<Term>, Conclude) = match scheme {
        Scheme::Steps { bound, order } => {
            let start = Some(bound.left().clone()).filter(|start| !start.is_zero());
            let steps = Steps::new(prover, predicate, start, order);
            (
                steps.cases(),
                Box::new(move |rules, cases| steps.conclude(rules, cases, &value, &bound)),
            )
        }
        Scheme::BothWays => {
            let both = BothWays::new(prover, predicate);
            (both.cases(), Box::new(move |rules, cases| both.conclude(rules, cases, &value)))
        }
        Scheme::Strong { bound } | Scheme::Descent { bound } => {
            let m = prover.fresh("m", &Sort::int());
            let descent = Descent::new(
                prover,
                vec![m.clone()],
                vec![m.unary(Op::Natural)],
                m.clone(),
                predicate.at(&m),
            );
            (
                vec![descent.step()],
                Box::new(move |rules, cases| {
                    let instance =
                        rules.specialize(&descent.conclude(rules, &cases[0])?, &[value])?;
                    rules.modus_ponens(&instance, &[rules.convert(instance.left(), &bound)?])
                }),
            )
        }
    };
    let mut entered = Vec::new();
    for (claim, names) in cases.into_iter().zip(names) {
        let label = if names.is_empty() { "base" } else { "step" };
        let names = [names.clone(), motive.labels(prover)].concat();
        entered.push(motive.enter(prover, label, claim, &names)?);
    }
    let mut parts = entered.into_iter();
    let placeholders = vec![goal; parts.len()];
    Progress::new(placeholders, move |rules, cases| {
        // The cases come first in the trace, which then has nothing to say of the derivation.
        rules.after(&cases, motive.leave(rules, &conclude(rules, &cases)?, &[])?)
    })
    .then(|goal| Ok(parts.next().unwrap_or_else(|| Progress::to(goal))))
}

/// Descent on the right side of `bound`. Every variable moves, but for those that a ring mentions.
fn descend(prover: &mut Prover, goal: &Goal, bound: Fact, names: &[String]) -> Search<Progress> {
    let measure = bound.right().clone();
    let in_sight = Term::all(goal.claims().chain([bound.claim()]).cloned()).variables();
    let is_in_ring = |variable: &Term| {
        in_sight.iter().any(|other| other != variable && other.mentions(variable))
    };
    let moving: Vec<Term> =
        in_sight.iter().filter(|own| !is_in_ring(own) || measure.mentions(own)).cloned().collect();
    let mut motive = Motive::of(prover.rules, goal, None, &moving)?;
    // The last condition has to be that of the measure, whether or not it is a variable in ℕ.
    let own = motive.conditions.iter().position(|condition| *condition.left() == measure);
    let (mut premises, mut before) = (Vec::new(), motive.labels(prover));
    match own {
        Some(at) => motive.conditions[at..].rotate_left(1),
        None => {
            premises.push(bound);
            before.push(String::new());
        }
    }
    let conditions = motive.conditions.iter().chain(&premises).map(Fact::claim).cloned().collect();
    let descent =
        Descent::new(prover, motive.variables.clone(), conditions, measure, motive.body());
    let step = motive.enter(prover, "step", descent.step(), &[&before, names].concat())?;
    let goals = step.goals.clone();
    Ok(Progress::new(goals, move |rules, proofs| {
        let step = step.join(rules, proofs)?;
        let proof = motive.leave(rules, &descent.conclude(rules, &step)?, &premises)?;
        rules.after(&[step], proof)
    }))
}
