//! `times_table`, `ring` and `calc_tac`: identities, by normal forms.
//!
//! Both sides are multiplied out by the times table of their ring, and compared coordinate by
//! coordinate. A small identity is shown in stages, each a kernel step; a large one is one step.

use super::expansion::{Depth, Expanded, Expander, expand};
use super::inverse;
use crate::kernel::{Exhausted, Fact, Op, Ring, Term};
use crate::normalize::{Form, Move, Normalizer, Stage};
use crate::syntax::ast::Call;
use crate::tactics::engine::traverse::subterms;
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Reason, Search, Sides};
use crate::tactics::logic::split_target;

/// An identity that takes more work than this is too long to show in stages.
const STAGES_SHARE: u64 = 400_000;
/// The work for combining the relations between powers.
const RELATIONS_SHARE: u64 = 50_000_000;

#[derive(Debug, thiserror::Error)]
enum Difference {
    #[error("the sides differ: left − right = {0}")]
    Whole(String),
    #[error("the sides differ in coordinate {index} (of {element}): there left − right = {by}")]
    Coordinate { index: usize, element: String, by: String },
}

/// How the variables of an extension are treated.
#[derive(Clone, Copy)]
enum Unknowns {
    /// As atoms, which only a commutative ring allows.
    Whole,
    /// As a coordinate for each basis element.
    InCoordinates,
}

pub fn run(prover: &mut Prover, goal: &Goal, _: &Call) -> Proved {
    each_equation(prover, goal, &|prover, equation| {
        identity(prover, equation, Unknowns::InCoordinates)
    })
}

/// Keeps the unknowns of a commutative ring whole while it can, which gives shorter steps.
pub fn ring(prover: &mut Prover, goal: &Goal, _: &Call) -> Proved {
    each_equation(prover, goal, &prove)
}

/// `equation`, with its unknowns whole if that proves it, and otherwise in coordinates.
pub fn prove(prover: &mut Prover, equation: &Term) -> Proved {
    let is_commutative_extension =
        |ring: &Ring| ring.table().is_some() && ring.is_commutative_ring();
    if equation.variables().iter().filter_map(Term::ring).any(is_commutative_extension)
        && let Ok(proof) = identity(prover, equation, Unknowns::Whole)
    {
        return Ok(proof);
    }
    identity(prover, equation, Unknowns::InCoordinates)
}

/// As in section 6.1 of the paper that `docs/paper.md` follows: one
/// equation for each coordinate, and `ring` on each.
pub fn calc_tac(prover: &mut Prover, goal: &Goal, _: &Call) -> Proved {
    each_equation(prover, goal, &|prover, equation| {
        let (a, b) = sides(equation)?;
        let Some(table) = a.ring().and_then(Ring::table) else { return prove(prover, equation) };
        require_equal(prover, &mut prover.normalizer(), a, b)?;
        let coordinate =
            |i| prover.note("", "ring", prover.normalize(&a.coord(i).equals(b.coord(i)))?);
        prover.by_coordinates(equation, (0..table.rank).map(coordinate).collect::<Search<_>>()?)
    })
}

/// Proves each conjunct of the target. An equation of ideals is left to normalization.
fn each_equation(
    prover: &mut Prover,
    goal: &Goal,
    prove: &dyn Fn(&mut Prover, &Term) -> Proved,
) -> Proved {
    match goal.target.view() {
        (Op::And, parts) => split_target(goal, parts.to_vec())
            .close(prover.rules, |part| each_equation(prover, part, prove)),
        _ => with_expansion(prover, goal, &|prover, equation| match equation.view() {
            (Op::Eq, [a, _]) if a.sort().ideal().is_some() => prover.by_evaluation(equation),
            _ => prove(prover, equation),
        }),
    }
}

/// The target, which is an identity under the conditions that the hypotheses give.
pub fn prove_in(prover: &mut Prover, goal: &Goal) -> Proved {
    each_equation(prover, goal, &prove)
}

/// Has `prove` show the target as it is, or else with its powers, sums and recursions expanded.
fn with_expansion(
    prover: &mut Prover,
    goal: &Goal,
    prove: &dyn Fn(&mut Prover, &Term) -> Proved,
) -> Proved {
    match prove(prover, &goal.target) {
        Err(failure)
            if goal.target.has_recursion()
                && *goal.target.op() == Op::Eq
                && !failure.is_out_of_reach() => {}
        settled => return settled,
    }
    let Expanded { equivalence, lines } = expand(prover, goal, &goal.target)?;
    let expanded = equivalence.right();
    let proof = match prove(prover, expanded) {
        Err(failure) if !failure.is_out_of_reach() => {
            by_relations(prover, goal, expanded)?.ok_or(failure)?
        }
        settled => settled?,
    };
    prover.after(&lines, prover.rewrite(&goal.target, &proof, &[equivalence])?)
}

/// `equation`, from the relations between its powers.
fn by_relations(prover: &mut Prover, goal: &Goal, equation: &Term) -> Search<Option<Fact>> {
    let mut expander = Expander::new(prover, goal.facts(), Depth::Full);
    let mut related = Goal::bare(equation.clone());
    for relation in expander.relations(&subterms([equation]))? {
        let equivalence = expander.expand(relation.claim())?.equivalence;
        related = related.with_hypothesis("", expander.prover.forward(&equivalence, &relation)?);
    }
    if related.hypotheses.is_empty() {
        return Ok(None);
    }
    let by_equations = prover.toolbox.by_equations;
    prover.attempt(RELATIONS_SHARE, |prover| by_equations(prover, &related))
}

fn sides(equation: &Term) -> Search<(&Term, &Term)> {
    equation
        .sides(Op::Eq)
        .filter(|(a, _)| a.ring().is_some())
        .ok_or_else(|| Failure::needs("an equation of ring elements"))
}

/// Fails with the difference of `a` and `b`, unless they have one normal form. Proves nothing.
fn require_equal(prover: &Prover, normalizer: &mut Normalizer, a: &Term, b: &Term) -> Search<()> {
    let difference = normalizer.difference(a, b)?;
    let ring = a.ring().cloned().unwrap_or_else(Ring::int);
    if difference.is_zero() {
        return Ok(());
    }
    let show = |form: &Form, ring: &Ring| prover.show(&normalizer.spell_briefly(form, ring));
    Err(Failure::because(match ring.table() {
        None => Difference::Whole(show(&difference, &ring)),
        Some(table) => {
            let coordinates = difference.coordinates(table.rank);
            let index = coordinates.iter().position(|c| !c.is_zero()).unwrap_or(0);
            Difference::Coordinate {
                index,
                element: prover.notation().basis(&ring, index),
                by: show(&coordinates[index], &table.base),
            }
        }
    }))
}

/// `equation`, after its divisions by explicit elements have become products.
fn identity(prover: &mut Prover, equation: &Term, unknowns: Unknowns) -> Proved {
    let inverses = inverse::all_in(prover, equation)?;
    if !inverses.is_empty() {
        let equivalence = prover.replacing(equation, &inverses)?;
        let proof = identity(prover, equivalence.right(), unknowns)?;
        return prover.after(&inverses, prover.rewrite(equation, &proof, &[equivalence])?);
    }
    let (a, b) = sides(equation)?;
    let mut normalizer = match unknowns {
        Unknowns::Whole => Normalizer::keeping_unknowns(prover.meter),
        Unknowns::InCoordinates => prover.normalizer(),
    };
    match prover.meter.share(STAGES_SHARE, || require_equal(prover, &mut normalizer, a, b)) {
        Err(failure) if matches!(failure.reason(), Reason::Exhausted(Exhausted::Share)) => {
            return in_one_step(prover, &mut normalizer, equation);
        }
        other => other?,
    }
    let readable = match normalizer.stages(a)? {
        Some(left) => normalizer.stages(b)?.map(|right| (left, right)),
        None => None,
    };
    match readable {
        Some((left, right)) => chain(prover, a, b, left, right, normalizer.normal(b)?),
        None => prover.normalize(equation),
    }
}

/// A large identity goes straight to the kernel. The normalizer is needed only to explain a rejection.
fn in_one_step(prover: &Prover, normalizer: &mut Normalizer, equation: &Term) -> Proved {
    let (a, b) = sides(equation)?;
    prover.normalize(equation).or_else(|rejection| {
        if !matches!(rejection.reason(), Reason::Exhausted(_)) {
            require_equal(prover, normalizer, a, b)?;
        }
        Err(rejection)
    })
}

/// Takes each side down its stages. They meet at the normal form, or at `b` if that has no stages.
fn chain(
    prover: &Prover,
    a: &Term,
    b: &Term,
    left: Vec<Stage>,
    right: Vec<Stage>,
    normal: Term,
) -> Proved {
    let meeting = if right.is_empty() { b } else { &normal };
    let (left, right) = (descend(prover, a, left, meeting)?, descend(prover, b, right, meeting)?);
    prover.rewrite(&a.equals(b), &left, &[right])
}

/// `start = end`, with a line for each stage.
fn descend(prover: &Prover, start: &Term, mut stages: Vec<Stage>, end: &Term) -> Proved {
    // The last stage always collects terms, and has to arrive at `end` as that is written.
    if stages.last().is_some_and(|last| last.by == Move::Collect) {
        stages.pop();
    }
    stages.push(Stage { by: Move::Collect, term: end.clone() });
    let mut proof: Option<Fact> = None;
    let mut current = start.clone();
    for Stage { by, term } in stages {
        if term == current {
            continue;
        }
        let method = describe(prover, by);
        let step = prover.note("", &method, prover.normalize(&current.equals(&term))?)?;
        proof = Some(match proof {
            Some(so_far) => prover.transitive(&so_far, &step)?,
            None => step,
        });
        current = term;
    }
    proof.map_or_else(|| prover.reflexive(start), Ok)
}

/// How a trace names a stage.
fn describe(prover: &Prover, by: Move) -> String {
    match by {
        Move::Distribute => "distribute".into(),
        Move::Table(entries) => format!(
            "table: {}",
            entries.iter().map(|entry| prover.show(entry)).collect::<Vec<_>>().join(", ")
        ),
        Move::Collect => "collect".into(),
        Move::Multiply => "multiply".into(),
        Move::Power => "expand the power".into(),
        Move::Coordinates => "coordinates".into(),
        Move::Evaluate => "evaluate".into(),
    }
}
