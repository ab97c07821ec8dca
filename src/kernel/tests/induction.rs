//! The rule of induction.

use super::*;

/// `∀ k, (∀ m, 0 ≤ m → smaller(m, k) → P(m)) → P(k)`.
fn step_with(smaller: Op, property: impl Fn(&Term) -> Term) -> Term {
    let [m, k] = ints("earlier current");
    let known = n(0).at_most(&m).implies(m.binary(smaller, &k).implies(property(&m)));
    Term::forall(std::slice::from_ref(&k), Term::forall(&[m], known).implies(property(&k)))
}

fn always(property: impl Fn(&Term) -> Term) -> Term {
    let [x] = ints("x");
    Term::forall(std::slice::from_ref(&x), property(&x))
}

fn is_root(x: &Term) -> Term {
    call(&sequence("f"), &[x]).equals(n(0))
}

#[test]
fn the_step_gives_the_statement() {
    let (goal, step) = (always(is_root), step_with(Op::Lt, is_root));
    assert_eq!(check(Rule::Induction, &[&goal], &[&step]), Ok(goal.clone()));
    rejected!(check(Rule::Induction, &[&goal], &[]), Rejection::Count);
    rejected!(check(Rule::Induction, &[&goal], &[&step, &step]), Rejection::Count);
    rejected!(check(Rule::Induction, &[], &[&step]), Rejection::Count);
}

#[test]
fn the_step_may_assume_only_smaller_natural_numbers() {
    let [m, k] = ints("m k");
    let without_floor = Term::forall(std::slice::from_ref(&m), m.below(&k).implies(is_root(&m)));
    let wrong_steps = [
        step_with(Op::Le, is_root),
        step_with(Op::Lt, |x| !is_root(x)),
        Term::forall(std::slice::from_ref(&k), without_floor.implies(is_root(&k))),
    ];
    for step in wrong_steps {
        rejected!(
            check(Rule::Induction, &[&always(is_root)], &[&step]),
            Rejection::Mismatch { .. }
        );
    }
}

#[test]
fn the_statement_is_about_all_integers() {
    let ([x], [r]) = (ints("x"), vars("r", &Ring::rat()));
    let goals = [
        Term::exists(std::slice::from_ref(&x), is_root(&x)),
        Term::forall(std::slice::from_ref(&r), r.equals(&r)),
        x.function_of(&x),
        is_root(&x),
    ];
    for goal in goals {
        let step = step_with(Op::Lt, is_root);
        rejected!(check(Rule::Induction, &[&goal], &[&step]), Rejection::Shape { .. });
    }
}

#[test]
fn the_variables_of_the_step_capture_nothing() {
    let indexed = |label: &str, index| Term::var(Name { label: label.into(), index }, &Sort::int());
    for free in [indexed("m", 0), indexed("n", 1), indexed("m", 7)] {
        let in_table = |x: &Term| Term::basis(1, &root_ring(&free)).pow(2).coord(0).equals(x);
        let in_sum = |x: &Term| sum(&indexed("n", 0), &n(0), x, &free).equals(x);
        for property in [&in_table as &dyn Fn(&Term) -> Term, &in_sum] {
            let (goal, step) = (always(property), step_with(Op::Lt, property));
            assert_eq!(check(Rule::Induction, &[&goal], &[&step]), Ok(goal));
        }
    }
    let goal = always(|x| x.equals(indexed("n", u32::MAX)));
    rejected!(check(Rule::Induction, &[&goal], &[&goal]), Rejection::Count);
}

#[test]
fn a_natural_number_is_an_integer_that_is_not_negative() {
    let ([x], [r]) = (ints("x"), vars("r", &Ring::rat()));
    let meaning = x.unary(Op::Natural).iff(n(0).at_most(&x));
    assert_eq!(check(Rule::Definition, &[&x.unary(Op::Natural)], &[]), Ok(meaning.clone()));
    assert_eq!(truth(&meaning), Some(true));
    assert_eq!(
        [n(-1), n(0), x].map(|x| truth(&x.unary(Op::Natural))),
        [Some(false), Some(true), None]
    );
    assert!(!r.unary(Op::Natural).is_prop());
}
