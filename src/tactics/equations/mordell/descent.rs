//! `descent`: Mordell's equation `y² = x³ + d`, by factoring in `ℤ[√d]`.
//!
//! This is Theorem 5.1 of Baanen, Best, Coppola and Dahmen, *Formalized Class Group Computations
//! and Integral Points on Mordell Elliptic Curves*. Let `d < 0` be squarefree and 2 or 3 modulo 4,
//! and let 3 not divide the class number.
//!
//! 1. The ideals of `y + √d` and `y - √d` are coprime, and their product is a cube. So each is a cube.
//! 2. An ideal whose cube is principal is principal, and each unit is a cube. So `y + √d = (a + b√d)³`.
//! 3. The coordinates of that are `y = a(a² + 3db²)` and `1 = b(3a² + db²)`, which leave at most two points.
//!
//! Each step cites a lemma of the library, in `goals/library`.

use num_traits::{Signed, Zero};

use super::Equation;
use crate::elaborate::root_table;
use crate::kernel::{Fact, Int, Op, Ring, Sort, Term};
use crate::notation::radicand;
use crate::syntax::ast::Call;
use crate::tactics::arithmetic::steps::{definitions, linear, substitution};
use crate::tactics::arithmetic::{self, Strategy, diophantine};
use crate::tactics::engine::{Failure, Goal, Proved, Prover, Search};
use crate::tactics::equations::curves::{self, Curve};
use crate::tactics::identities::closed;

const STRATEGY: Strategy = Strategy {
    eager: &[
        |solver, branch| curves::solve_with(solver, branch, &[("descent", lister)]),
        definitions::operators,
        substitution::eliminate,
        linear::over_integers,
    ],
    deep: &[],
    gives_up: "the goal is not `∃ z, a = z^3`, and does not follow from the solutions of an equation y^2 = x^3 + d among the hypotheses",
};

/// The hypothesis of Theorem 5.1 that fails.
#[derive(Debug, thiserror::Error)]
enum Inapplicable {
    #[error("the descent needs d < 0, and d = {0}")]
    NotNegative(Int),
    #[error("the descent needs d ≡ 2 or 3 modulo 4, and d = {0} is {rest}", rest = .0.modulo(&4.into()))]
    Residue(Int),
    #[error("the descent needs a squarefree d, and d = {0} is not")]
    NotSquarefree(Int),
    #[error("the descent needs a class number that 3 does not divide, and that of ℤ[√{0}] is {1}")]
    ClassNumber(Int, Int),
    #[error("the descent needs `{0}`, which `auto` could not prove; state it first with `have`")]
    Unproved(String),
}

pub fn run(prover: &mut Prover, goal: &Goal, call: &Call) -> Proved {
    let with_lemmas = prover.with_lemmas(goal, call)?;
    match cube_goal(prover, &goal.target)? {
        Some(element) => {
            let cube = from_hypotheses(prover, &with_lemmas, &element)?;
            prover.fit(&goal.target, &cube)
        }
        None => arithmetic::prove(prover, &with_lemmas, &STRATEGY),
    }
}

fn lister(prover: &mut Prover, curve: &Curve) -> Search<Option<Fact>> {
    Equation::of(prover, curve)?.map(|equation| solutions(prover, &equation)).transpose()
}

/// `a`, if `target` is `∃ z, a = z^3` in a ring `ℤ[√d]`.
fn cube_goal(prover: &mut Prover, target: &Term) -> Search<Option<Term>> {
    if !matches!(target.op(), Op::Exists(_)) {
        return Ok(None);
    }
    let (body, variables) = prover.open(target)?;
    let is_cube = |side: &Term| *side == variables[0].pow(3);
    let a = match body.sides(Op::Eq) {
        Some((left, right)) if is_cube(right) => left,
        Some((left, right)) if is_cube(left) => right,
        _ => return Ok(None),
    };
    let is_quadratic = a.ring().is_some_and(|ring| ring.is_order() && radicand(ring).is_some());
    Ok(is_quadratic.then(|| a.clone()))
}

/// `(b, c)`, if `claim` is `a * b = c^3`, with the sides and the factors in any order.
fn as_factor_of_cube<'a>(claim: &'a Term, a: &Term) -> Option<(&'a Term, &'a Term)> {
    let (left, right) = claim.sides(Op::Eq)?;
    let (product, power) = if *left.op() == Op::Mul { (left, right) } else { (right, left) };
    let (Op::Pow(exponent), [c]) = power.view() else { return None };
    let b = match product.sides(Op::Mul)? {
        (first, second) if first == a => second,
        (first, second) if second == a => first,
        _ => return None,
    };
    (*exponent == 3.into()).then_some((b, c))
}

/// `∃ z, a = z^3`. It finds `a * b = c^3` among the hypotheses, and leaves the conditions to
/// `auto`.
fn from_hypotheses(prover: &mut Prover, goal: &Goal, a: &Term) -> Proved {
    let found =
        goal.facts().rev().find_map(|fact| Some((fact, as_factor_of_cube(fact.claim(), a)?)));
    let (hypothesis, (b, c)) = found.ok_or_else(|| {
        Failure::needs("a hypothesis `a * b = c^3`, where the goal is `∃ z, a = z^3`")
    })?;
    let mut by_auto = |name: &str, claim: Term| match prover
        .attempt(u64::MAX, |prover| prover.auto(&goal.with_target(claim.clone())))?
    {
        Some(proof) => prover.note(name, "", proof),
        None => Err(Failure::because(Inapplicable::Unproved(prover.show(&claim)))),
    };
    let ring = a.ring().cloned().unwrap_or_else(Ring::int);
    let d = radicand(&ring).cloned().unwrap_or_else(|| Term::int(0));
    let conditions = Conditions {
        negative: by_auto("", d.at_most(Term::int(-1)))?,
        maximal: by_auto("integers", Term::about(Op::Maximal, &ring))?,
        class_number: by_auto("prime_to_3", prime_to_3(&Term::about(Op::ClassNumber, &ring)))?,
        coprime: by_auto("coprime", a.unary(Op::Span).binary(Op::Coprime, b.unary(Op::Span)))?,
    };
    let product = prover.convert(&(a * b).equals(c.pow(3)), hypothesis)?;
    factor_is_cube(prover, &product, conditions)
}

fn prime_to_3(n: &Term) -> Term {
    Term::int(3).binary(Op::Gcd, n).equals(Term::int(1))
}

/// What makes the factor `a` of a cube `a * b` in `O = ℤ[√d]` a cube.
struct Conditions {
    /// `d ≤ -1`.
    negative: Fact,
    /// `maximal(O)`.
    maximal: Fact,
    /// `gcd(3, class_number(O)) = 1`.
    class_number: Fact,
    /// `coprime(ideal(a), ideal(b))`.
    coprime: Fact,
}

/// A lemma of the library at these premises, as the line `name` of the trace.
fn line_by_lemma(prover: &mut Prover, name: &str, lemma: &str, premises: &[Fact]) -> Proved {
    let fact = prover.lemma(lemma, &[], premises)?;
    prover.note(name, "", fact)
}

/// Steps 1 and 2: `∃ z, a = z^3`, from `a * b = c^3`.
fn factor_is_cube(prover: &mut Prover, product: &Fact, conditions: Conditions) -> Proved {
    let Conditions { negative, maximal, class_number, coprime } = conditions;
    let rules = prover.rules;
    let of_ideals =
        line_by_lemma(prover, "ideal_cubed", "span_mul_eq_cube", std::slice::from_ref(product))?;
    let ideal_is_cube = line_by_lemma(prover, "is_cube", "coprime_cube", &[coprime, of_ideals])?;
    prover.choosing(&ideal_is_cube, |prover, _, cubed| {
        // This claims `ideal(a) = A^3`.
        let cubed = rules.note("hA", "choice", cubed)?;
        let premises = [maximal.clone(), class_number, cubed.clone()];
        let principal = line_by_lemma(prover, "principal", "principal_of_cube", &premises)?;
        let ring = cubed.claim().args()[0].sort().ideal().cloned().unwrap_or_else(Ring::int);
        let premises = [prover.no_zero_divisors(&ring, maximal)?, cubed.clone(), principal];
        let up_to_unit = line_by_lemma(prover, "up_to_unit", "unit_mul_cube_of_domain", &premises)?;

        let unit = prover.fresh("u", &Sort::Element(ring));
        let unit_is_cube = rules.supposing(&unit.unary(Op::Unit), |is_unit| {
            prover.lemma("units_are_cubes", &[], &[negative, is_unit])
        })?;
        let all_units = rules.note("unit_cubes", "", rules.generalize(&[unit], unit_is_cube)?)?;

        let cube =
            line_by_lemma(prover, "cube", "cube_of_unit_mul_cube", &[up_to_unit, all_units])?;
        rules.after(&[cubed], cube)
    })
}

/// A proof of the hypothesis `claim` of the theorem, which has no variables, or else `refusal`.
fn require(prover: &mut Prover, claim: Term, refusal: Inapplicable) -> Proved {
    match closed::prove(prover, &Goal::bare(claim)) {
        Err(failure) if !failure.is_out_of_reach() => Err(Failure::because(refusal)),
        outcome => outcome,
    }
}

/// Theorem 5.1, step by step: `(x = x₁ ∧ y = y₁) ∨ …` over all the solutions of `equation`.
pub fn solutions(prover: &mut Prover, equation: &Equation) -> Proved {
    let is_cube = y_plus_root_is_cube(prover, equation)?;
    let rules = prover.rules;
    prover.choosing(&is_cube, |prover, z, cubed| {
        let cubed = rules.note("hz", "choice", cubed)?;
        let has_coordinates = prover.lemma("exists_coordinates", z, &[])?;
        let solved = prover.choosing(&has_coordinates, |prover, coordinates, spelled| {
            let spelled = rules.note("hab", "choice", spelled)?;
            compare_coordinates(prover, equation, &cubed, spelled, coordinates)
        })?;
        rules.after(&[cubed], solved)
    })
}

/// Checks the hypotheses of the theorem, and proves `∃ z, y + √d = z^3`.
fn y_plus_root_is_cube(prover: &mut Prover, Equation { x, y, d, fact }: &Equation) -> Proved {
    let rules = prover.rules;
    let number = Term::int(d.clone());
    let has_residue = |r: i64| number.binary(Op::Rem, Term::int(4)).equals(Term::int(r));
    let negative =
        require(prover, number.at_most(Term::int(-1)), Inapplicable::NotNegative(d.clone()))?;
    let residue =
        require(prover, has_residue(2).or(has_residue(3)), Inapplicable::Residue(d.clone()))?;
    let squarefree =
        require(prover, number.unary(Op::Squarefree), Inapplicable::NotSquarefree(d.clone()))?;

    let ring = Ring::from_table(root_table(&Ring::int(), &number))?;
    let maximal =
        line_by_lemma(prover, "integers", "integers_23", &[residue.clone(), squarefree.clone()])?;
    let h = Term::about(Op::ClassNumber, &ring);
    let given = Goal::bare(Term::truth(true)).with_hypothesis("", maximal.clone());
    let evaluated = closed::evaluate(prover, &given, &h)?;
    if let Some(obstacle) = evaluated.obstacle {
        return Err(obstacle);
    }
    let h_equation = rules.note("class_number", "class_group", evaluated.equivalence)?;
    let h_value = &h_equation.claim().args()[1];
    let refusal =
        Inapplicable::ClassNumber(d.clone(), h_value.as_num().cloned().unwrap_or_default());
    let of_value = require(prover, prime_to_3(h_value), refusal)?;
    let class_number =
        rules.rewrite(&prime_to_3(&h), &of_value, std::slice::from_ref(&h_equation))?;

    let norm_is_cube = rules.convert(&(y.pow(2) - &number).equals(x.pow(3)), fact)?;
    let x_is_odd = line_by_lemma(prover, "x_odd", "x_odd_23", &[residue, norm_is_cube.clone()])?;
    let premises = [squarefree, norm_is_cube.clone(), x_is_odd];
    let coprime = line_by_lemma(prover, "coprime", "coprime_of_odd", &premises)?;

    let root = Term::basis(1, &ring);
    let factored = ((y.cast(&ring) + &root) * (y.cast(&ring) - &root)).equals(x.cast(&ring).pow(3));
    let product = rules.linear_combination(&factored, [(root.like(1), norm_is_cube)])?;
    let product = rules.note("product", "linear_combination", product)?;
    let conditions = Conditions { negative, maximal: maximal.clone(), class_number, coprime };
    let is_cube = factor_is_cube(prover, &product, conditions)?;
    rules.after(&[maximal, h_equation, product], is_cube)
}

/// Step 3: the list of the points. `cubed` claims `y + √d = z^3`, and `spelled` claims
/// `z = a + b*√d` for these `coordinates`.
fn compare_coordinates(
    prover: &mut Prover,
    Equation { x, y, d, fact }: &Equation,
    cubed: &Fact,
    spelled: Fact,
    coordinates: &[Term],
) -> Proved {
    let rules = prover.rules;
    let a = &coordinates[0];
    let b = &coordinates[1];
    // As `d` is negative, these are written with a minus sign.
    let minus_b_squared = |term: Term, factor: Int| term - Term::int(factor) * b.pow(2);
    let claims = [
        ("rational_part", y.equals(a * minus_b_squared(a.pow(2), d * -3))),
        ("root_part", Term::int(1).equals(b * minus_b_squared(Term::int(3) * a.pow(2), -d))),
    ];
    let is_at = |(x0, y0): (Int, Int)| x.equals(Term::int(x0)).and(y.equals(Term::int(y0)));
    let listed = Term::any(points(d).into_iter().map(is_at));

    let mut known = vec![fact.clone()];
    let expanded = rules.replace_in(cubed, std::slice::from_ref(&spelled))?;
    for ((name, claim), coordinate) in claims.into_iter().zip(rules.coordinates(&expanded)?) {
        known.push(rules.note(name, "compare coordinates", rules.convert(&claim, &coordinate)?)?);
    }
    let values = [Term::int(d.clone()), x.clone(), y.clone(), a.clone(), b.clone()];
    let point = prover.theorem_at("point_of_cube", &values, &known)?;
    let [one_more, one_less] =
        [1, -1].map(|unit| (Term::int(3) * a.pow(2)).equals(Term::int(Int::from(unit) - d)));
    let plainly = Term::all([
        one_more.or(one_less),
        x.equals(a.pow(2) + Term::int(-d)),
        y.equals(a * (a.pow(2) - Term::int(d * -3))),
    ]);
    let point = rules.note("point", "", rules.convert(&plainly, &point)?)?;
    let goal = Goal::bare(listed).with_hypothesis("point", point.clone());
    let solved = arithmetic::prove(prover, &goal, &diophantine::STRATEGY)?;
    let solved = rules.note("solutions", "diophantine", solved)?;
    rules.after(&[&[spelled], &known[..], &[point]].concat(), solved)
}

/// The points that the theorem allows. The second coordinate gives `b = ±1` and `3a² + d = ±1`, and
/// then `x = a² - d` and `y = ±a(a² + 3d)`.
fn points(d: &Int) -> Vec<(Int, Int)> {
    for unit in [1, -1] {
        let three_a_squared = Int::from(unit) - d;
        let a = (&three_a_squared / 3).root(2);
        if a.pow(2) * 3 == three_a_squared {
            let x = a.pow(2) - d;
            let y = (&a * (a.pow(2) + d * 3)).abs();
            return if y.is_zero() { vec![(x, y)] } else { vec![(x.clone(), -&y), (x, y)] };
        }
    }
    Vec::new()
}
