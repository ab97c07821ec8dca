//! Powers with a term for the exponent, sums and products.

use super::*;

fn is_invalid(term: &Term) -> bool {
    *term.sort() == Sort::Invalid
}

/// A ring with 1 in which `(b₁*b₁)*b₁` is `b₁`, but `b₁*(b₁*b₁)` is 0.
fn nonassociative() -> Ring {
    let ones = [[0, 0, 0, 1], [0, 1, 1, 1], [1, 0, 1, 1], [0, 2, 2, 1], [2, 0, 2, 1]];
    let entries = [&ones[..], &[[1, 1, 2, 1], [2, 1, 1, 1]]].concat();
    Ring::from_table(table(&Ring::int(), 3, Some(&[1, 0, 0]), &entries)).unwrap()
}

#[test]
fn a_power_needs_a_one_and_an_integer_exponent() {
    let ([x, e], [r], [v]) = (ints("x e"), vars("r", &Ring::rat()), vars("v", &cross()));
    assert_eq!(r.power(&e).sort(), r.sort());
    for term in [x.power(&r), v.power(&e), sequence("f").power(&e), x.unary(Op::Power)] {
        assert!(is_invalid(&term));
    }
}

#[test]
fn the_definition_of_a_power() {
    let [e] = ints("e");
    let upwards = |x: &Term, one: &Term| {
        let at_zero = e.equals(n(0)).implies(x.power(&e).equals(one));
        [at_zero, n(0).below(&e).implies(x.power(&e).equals(x.power(&e - n(1)) * x))]
    };
    let defined = |x: &Term| check(Rule::Definition, &[&x.power(&e)], &[]);

    let [x] = vars("x", &any_ring());
    let is_inverse = (x.power(&e) * x.power(-&e)).equals(x.like(1));
    let is_zero = (!x.unary(Op::Unit)).and(x.power(&e).equals(x.like(0)));
    let downwards = e.below(n(0)).implies(is_inverse.or(is_zero));
    assert_eq!(defined(&x), Ok(Term::all(upwards(&x, &x.like(1)).into_iter().chain([downwards]))));

    for ring in [matrices(2), nonassociative()] {
        let [a] = vars("a", &ring);
        assert_eq!(defined(&a), Ok(Term::all(upwards(&a, &a.like(1)))));
    }
    let [i] = ideals("I", &Ring::int());
    assert_eq!(defined(&i), Ok(Term::all(upwards(&i, &n(1).unary(Op::Span)))));
    rejected!(check(Rule::Definition, &[&x.power(&e)], &[&falsity()]), Rejection::Count);
}

#[test]
fn a_power_is_computed_when_its_exponent_is_a_number() {
    let [e, d] = ints("e d");
    let elements = [any_ring(), matrices(2), nonassociative()].map(|ring| vars::<1>("x", &ring));
    for [x] in elements.into_iter().chain([ideals("I", &Ring::int())]) {
        for exponent in 0..6 {
            assert_eq!(truth(&x.power(&e + n(exponent) - &e).equals(x.pow(exponent))), Some(true));
        }
        assert_eq!(truth(&x.power(&e + &d).equals(x.power(&d + &e))), Some(true));
        assert_eq!(truth(&x.power(&e).equals(x.power(&d))), None);
        assert_eq!(truth(&x.power(&e).equals(x.pow(2).power(&e))), None);
    }
    let b = Term::basis(1, &nonassociative());
    assert_eq!(truth(&b.power(n(5)).equals(&b)), Some(true));
}

#[test]
fn a_negative_power_is_an_inverse_or_zero() {
    let gaussian = root_ring(&n(-1));
    let rows = [
        (Ring::int(), -1, -3, -1),
        (Ring::int(), 1, -3, 1),
        (Ring::int(), 2, -1, 0),
        (Ring::int(), 0, -1, 0),
        (gaussian.clone(), -1, -1, -1),
        (gaussian.clone(), -2, -1, 0),
        (modular(10), 3, -3, 3),
        (modular(10), 4, -1, 0),
        (modular(1), 0, -1, 1),
    ];
    for (ring, x, exponent, value) in rows {
        let x = Term::num(x, &ring);
        assert_eq!(truth(&x.power(n(exponent)).equals(x.like(value))), Some(true), "{x:?}");
    }
    let two = Term::num(2, &Ring::rat());
    assert_eq!(truth(&(two.power(n(-3)) * two.like(8)).equals(two.like(1))), Some(true));
    // These are units, or may be, so they must not be taken for numbers without an inverse.
    for x in
        [Term::num(2, &any_ring()), vector(&[3, 2], &root_ring(&n(2))), vector(&[0, 1], &gaussian)]
    {
        assert_eq!(truth(&x.power(n(-1)).equals(x.like(0))), None, "{x:?}");
    }
}

#[test]
fn a_negative_power_of_an_ideal_or_a_matrix_has_no_value() {
    let ones = [matrices(2), nonassociative()].map(|ring| Term::num(1, &ring));
    for x in ones.into_iter().chain([n(1).unary(Op::Span)]) {
        assert_eq!(truth(&x.power(n(-1)).equals(&x)), None);
        assert_eq!(truth(&definition(&x.power(n(-1))).unwrap()), Some(true));
    }
}

#[test]
fn a_sum_runs_over_integers_and_a_product_needs_a_one() {
    let ([k], [r], [v]) = (ints("k"), vars("r", &Ring::rat()), vars("v", &cross()));
    assert_eq!(sum(&k, &n(0), &k, &v).sort(), v.sort());
    let ill_sorted = [
        over(Op::Product, &k, &n(0), &k, &v),
        sum(&k, &r, &k, &k),
        sum(&k, &k, &r, &k),
        sum(&r, &k, &k, &k),
        sum(&k, &k, &k, &k.unary(Op::Span)),
        Term::build(Op::Sum, &[n(0), n(1), sequence("f")]),
        Term::build(Op::Sum, &[n(0), k.function_of(&k)]),
    ];
    assert!(ill_sorted.iter().all(is_invalid));
}

#[test]
fn the_definition_of_a_sum_and_of_a_product() {
    let ([a, b, k], [x]) = (ints("a b k"), vars("x", &matrices(2)));
    for (op, join, empty) in [(Op::Sum, Op::Add, 0), (Op::Product, Op::Mul, 1)] {
        let up_to = |last: &Term| over(op.clone(), &k, &a, last, &x.power(&k));
        let none = b.below(&a).implies(up_to(&b).equals(x.like(empty)));
        let some = up_to(&b).equals(up_to(&(&b - n(1))).binary(join, x.power(&b)));
        let expected = none.and(a.at_most(&b).implies(some));
        assert_eq!(check(Rule::Definition, &[&up_to(&b)], &[]), Ok(expected));
    }
}

#[test]
fn a_range_of_known_length_is_computed_from_the_left() {
    let [a, b, k] = ints("a b k");
    let f = function("f", &[Sort::int(), Sort::Element(nonassociative())]);
    let at = |offset| call(&f, &[&(&a + n(offset))]);
    let up_to = |op, last: &Term| over(op, &k, &a, last, &call(&f, &[&k]));
    assert_eq!(truth(&up_to(Op::Product, &(&a + n(2))).equals(at(0) * at(1) * at(2))), Some(true));
    assert_eq!(truth(&up_to(Op::Product, &(&a + n(2))).equals(at(0) * (at(1) * at(2)))), None);
    assert_eq!(truth(&up_to(Op::Sum, &(&a + n(1))).equals(at(0) + at(1))), Some(true));
    for last in [&a - n(1), &a - n(5)] {
        assert_eq!(truth(&up_to(Op::Sum, &last).equals(at(0).like(0))), Some(true));
        assert_eq!(truth(&up_to(Op::Product, &last).equals(at(0).like(1))), Some(true));
    }
    assert_eq!(truth(&up_to(Op::Sum, &b).equals(up_to(Op::Product, &b))), None);
    assert_eq!(truth(&up_to(Op::Sum, &b).equals(up_to(Op::Sum, &(&b + n(1))))), None);
}

#[test]
fn powers_and_sums_keep_to_the_limits() {
    let [k, j] = ints("k j");
    let refusal = |term: &Term, limit, most| limit_of(canonical(term, &limited(limit, most)));
    assert_eq!(refusal(&n(1).power(n(255)), Limit::Exponent, 8), None);
    assert_eq!(refusal(&n(1).power(n(-256)), Limit::Exponent, 8), Some(Limit::Exponent));
    let endless = sum(&k, &n(0), &n(10).pow(30), &k);
    assert_eq!(limit_of(canonical(&endless, &Meter::default())), Some(Limit::Work));
    let of_ideal = k.unary(Op::Span).power(n(10).pow(30)).unary(Op::IdealNorm);
    assert_eq!(refusal(&of_ideal, Limit::Work, 100_000), Some(Limit::Work));

    // A summand is copied for each term, even where it is never evaluated.
    let large = (0..10).fold(k.clone(), |part, _| &part + &part);
    let copies = sum(&k, &n(1), &n(10), &sum(&j, &n(1), &n(0), &large));
    assert_eq!(refusal(&copies, Limit::Work, 100_000), Some(Limit::Work));
    assert_eq!(refusal(&copies, Limit::Work, 1_000_000), None);
}
