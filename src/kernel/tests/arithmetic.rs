//! What normalization knows, and what it must not claim.

use num_integer::Integer;

use super::*;

#[test]
fn integers_agree_with_wide_words_at_the_edge_of_a_word() {
    let edges =
        [i64::MIN, i64::MIN + 1, -(1 << 32), -7, -1, 0, 1, 2, 1 << 32, i64::MAX].map(i128::from);
    for (a, b) in edges.iter().flat_map(|a| edges.iter().map(move |b| (*a, *b))) {
        let (x, y) = (Int::from(a), Int::from(b));
        let mut sum = x.clone();
        sum.add_product(&x, &y);
        assert_eq!(
            [&x + &y, &x - &y, &x * &y, -&x, sum, x.gcd(&y)],
            [a + b, a - b, a * b, -a, a + a * b, a.gcd(&b)].map(Int::from)
        );
        assert_eq!((&x * &y).cmp(&x), (a * b).cmp(&a));
        let expected = if b == 0 { [0, a] } else { [a.div_euclid(b), a.rem_euclid(b)] };
        assert_eq!([x.quotient(&y), x.modulo(&y)], expected.map(Int::from));
    }
}

/// A random term in `variables`, and its value at `point`, found without the kernel's polynomials.
fn random_term(
    random: &mut fastrand::Rng,
    depth: u32,
    variables: &[Term],
    point: &[i64],
    scale: i64,
) -> (Term, Int) {
    if depth == 0 {
        let (at, c) = (random.usize(0..=variables.len()), random.i64(-scale..=scale));
        return variables
            .get(at)
            .map_or((n(c), c.into()), |variable| (variable.clone(), point[at].into()));
    }
    let [(a, x), (b, y)] =
        [(); 2].map(|()| random_term(random, depth - 1, variables, point, scale));
    match random.u32(0..7) {
        0 | 1 => (a + b, x + y),
        2 => (a - b, x - y),
        3 => ((a + b).pow(2), (x + y).pow(2)),
        4 => (-a + b, y - x),
        _ => (a * b, x * y),
    }
}

#[test]
fn polynomials_take_the_values_of_their_terms() {
    let (mut random, meter, variables) =
        (fastrand::Rng::with_seed(7), Meter::default(), ints::<3>("x y z"));
    for round in 0..90 {
        let point = [(); 3].map(|()| random.i64(-9..=9));
        let (term, value) =
            random_term(&mut random, 4, &variables, &point, [3, 1 << 20, i64::MAX][round % 3]);
        let spelled = evaluate::Evaluator::new(&meter, [&term]).canonical(&term).unwrap();
        let at_point = Term::forall(&variables, spelled.equals(Term::int(value)))
            .instantiate(&point.map(n))
            .unwrap();
        assert_eq!(truth(&at_point), Some(true), "{term:?}");
    }
}

#[test]
fn large_products_do_not_overflow() {
    let [x, y] = ints("x y");
    for (c, gap) in [(1, 1), (1, 1000), (i64::MAX >> 2, 1), (i64::MAX, 1), (i64::MIN, 1000)] {
        let geometric = |x: &Term| Term::sum((0..12).map(|k| n(c) * x.pow(k * gap)), &Ring::int());
        let (f, step) = (geometric(&x) + geometric(&y), x.pow(gap) - n(1));
        assert_eq!(truth(&(&f * &f * &step).equals(&f * (&f * &step))), Some(true));
        assert_eq!(truth(&(&f * &f).equals(geometric(&x).pow(2) + geometric(&y).pow(2))), None);
    }
}

#[test]
fn a_product_leaves_machine_words_in_time() {
    let [x] = ints("x");
    let powers = |count: i64| Term::sum((0..count).map(|k| x.pow(k)), &Ring::int());
    // A coefficient that is no i64, and a sum of three products that is no i128.
    for (a, b) in [(Term::int(u64::MAX), n(1)), (n(i64::MAX), n(i64::MAX))] {
        let product = (&a * powers(3)) * (&b * powers(30));
        assert_eq!(truth(&product.equals(a * b * (powers(3) * powers(30)))), Some(true));
    }
}

#[test]
fn each_ring_has_its_own_arithmetic() {
    let two_is_zero = |ring: &Ring| truth(&Term::num(2, ring).equals(Term::num(0, ring)));
    let rings = [
        Ring::int(),
        modular(2),
        modular(1),
        modular(4),
        any_ring(),
        root_ring(&Term::num(3, &any_ring())),
    ];
    assert_eq!(
        rings.each_ref().map(two_is_zero),
        [Some(false), Some(true), Some(true), Some(false), None, None]
    );
    let ([a, b], [u, v], [x], [nothing]) = (
        vars("a b", &matrices(2)),
        vars("u v", &cross()),
        vars("x", &modular(2)),
        vars("z", &modular(1)),
    );
    assert_eq!(truth(&(&a * &b).equals(&b * &a)), None);
    assert_eq!(truth(&x.pow(2).equals(&x)), None);
    assert_eq!(truth(&nothing.equals(nothing.like(1))), Some(true));
    assert_eq!(truth(&(&u * &v).equals(-(&v * &u))), Some(true));
    // Squaring would give another answer where the product is not associative.
    let skew =
        Ring::from_table(table(&Ring::int(), 2, None, &[[0, 0, 1, 1], [1, 0, 0, 2], [1, 1, 1, 5]]))
            .unwrap();
    assert_eq!(truth(&Term::basis(0, &skew).pow(4).equals(vector(&[0, 2], &skew))), Some(true));
}

#[test]
fn division() {
    let over = |a: i64, b: i64, ring: &Ring| Term::num(a, ring).binary(Op::Div, Term::num(b, ring));
    let is = |term: Term, value: i64| truth(&term.equals(term.like(value)));
    let (rationals, [q]) = (Ring::rat(), vars("q", &Ring::rat()));
    assert_eq!(
        [
            is(over(6, 3, &rationals), 2),
            is(over(1, 0, &rationals), 0),
            is(over(1, 2, &modular(7)), 4),
            is(over(1, 2, &modular(6)), 0)
        ],
        [Some(true); 4]
    );
    assert_eq!(
        is(over(1, 2, &rationals) + over(1, 3, &rationals) + over(1, 6, &rationals), 1),
        Some(true)
    );
    assert_eq!(
        [
            is(q.binary(Op::Div, &q), 1),
            is(over(2, 2, &any_ring()), 1),
            is(over(2, 2, &Ring::int()), 1)
        ],
        [None, None, Some(false)]
    );
    let field = root_ring(&Term::num(2, &rationals));
    assert_eq!(is(Term::num(1, &field).binary(Op::Div, vector(&[1, 1], &field)), 1), None);
    for (op, a, b, value) in [
        (Op::Quot, -7, 2, -4),
        (Op::Rem, -7, -2, 1),
        (Op::Quot, 7, 0, 0),
        (Op::Rem, -7, 0, -7),
        (Op::Gcd, -4, 6, 2),
    ] {
        assert_eq!(is(n(a).binary(op, n(b)), value), Some(true));
    }
    let [x, m] = ints("x m");
    assert_eq!(is((n(6) * &x + n(5)).binary(Op::Rem, n(3)), 2), Some(true));
    assert_eq!(
        [
            is((n(3) * &x).binary(Op::Rem, n(6)), 0),
            is((n(3) * &x).binary(Op::Rem, &m), 0),
            is((n(3) * &x + n(1)).binary(Op::Quot, n(3)), 0)
        ],
        [None; 3]
    );
}

#[test]
fn operators_on_coordinates() {
    let (order, three) = (root_ring(&n(-13)), matrices(3));
    let (z, m) = (vector(&[2, 3], &order), vector(&[2, 0, 1, 1, 3, 2, 1, 1, 4], &three));
    let field = root_ring(&Term::num(-13, &Ring::rat()));
    let embedded =
        Term::build(Op::Embed, &[z.clone(), Term::num(1, &field), vector(&[1, 1], &field)]);
    let pairs = [
        (z.unary(Op::Norm), n(121)),
        (z.unary(Op::Trace), n(4)),
        (z.unary(Op::Conj), vector(&[2, -3], &order)),
        (z.coord(1), n(3)),
        (z.unary(Op::Disc), n(-52)),
        (m.unary(Op::Det), n(18)),
        (m.unary(Op::MatrixTrace), n(9)),
        (n(2).scale(&z), vector(&[4, 6], &order)),
        (m.unary(Op::Transpose), vector(&[2, 1, 1, 0, 3, 1, 1, 2, 4], &three)),
        (embedded, vector(&[5, 3], &field)),
        (z.pow(0), z.like(1)),
    ];
    for (term, value) in pairs {
        assert_eq!(truth(&term.equals(value)), Some(true), "{term:?}");
    }
    // The discriminant of a field is that of its ring of integers, which no table shows.
    assert_eq!(truth(&Term::about(Op::Disc, &field).equals(n(-52))), None);
    assert_eq!(
        truth(
            &Term::about(Op::ClassNumber, &order)
                .equals(Term::about(Op::ClassNumber, &root_ring(&n(-1))))
        ),
        None
    );
}

#[test]
fn predicates_on_numbers() {
    let holding = |op: Op| {
        (-4..=12).filter(|k| truth(&n(*k).unary(op.clone())).unwrap()).collect::<Vec<i64>>()
    };
    assert_eq!(holding(Op::Prime), [2, 3, 5, 7, 11]);
    assert_eq!(holding(Op::Squarefree), [-3, -2, -1, 1, 2, 3, 5, 6, 7, 10, 11]);
    assert_eq!(holding(Op::IsSquare), [0, 1, 4, 9]);
    assert_eq!(holding(Op::Unit), [-1, 1]);
    assert_eq!(holding(Op::Odd), [-3, -1, 1, 3, 5, 7, 9, 11]);
    let related = [
        n(0).divides(n(0)),
        n(0).divides(n(3)),
        n(4).binary(Op::Coprime, n(9)),
        n(4).binary(Op::Coprime, n(6)),
        n(2).below(n(2)),
        n(3).at_most(n(2)),
    ];
    assert_eq!(related.each_ref().map(truth), [true, false, true, false, false, false].map(Some));
    let square = |top: i64, bottom: i64, ring: &Ring| {
        truth(&Term::fraction(&Rat::new(top.into(), bottom.into()), ring).unary(Op::IsSquare))
    };
    assert_eq!(
        [
            square(4, 9, &Ring::rat()),
            square(4, 3, &Ring::rat()),
            square(2, 1, &Ring::real()),
            square(2, 1, &modular(7))
        ],
        [Some(true), Some(false), None, None]
    );
    assert_eq!(truth(&Term::num(2, &Ring::rat()).unary(Op::Unit)), None);
    assert_eq!(truth(&n((1 << 61) - 1).unary(Op::Prime)), None);
    assert_eq!(truth(&(n(2).pow(89) - n(1)).unary(Op::Prime)), None);
    let congruent = |b: i64| truth(&Term::build(Op::Congruent, &[n(7), n(b), n(5)]));
    assert_eq!([congruent(2), congruent(3)], [Some(true), Some(false)]);
    let [a, b] = vars("a b", &any_ring());
    assert_eq!(truth(&a.divides(&b).iff(b.divides(&a))), None);
    assert_eq!(
        [Ring::rat(), Ring::int(), modular(4)].map(|ring| truth(&Term::about(Op::Field, &ring))),
        [Some(true), None, None]
    );
}

#[test]
fn ideals_form_a_semiring_with_absorption() {
    let ([i, j], [a, b]) = (ideals("I J", &any_ring()), vars("a b", &any_ring()));
    let span = |x: &Term| x.unary(Op::Span);
    let (zero, one) = (span(&a.like(0)), span(&a.like(1)));
    let equal = [
        ((&i + &j).pow(2), i.pow(2) + &i * &j + j.pow(2)),
        (&i + &i * &j, i.clone()),
        (span(&a) * span(&b), span(&-(&a * &b))),
        (&i + i.pow(2), i.clone()),
        (span(&a) * &i + span(&a), span(&a)),
        (&i + &zero, i.clone()),
        (&i + &one, i.pow(0)),
    ];
    for (left, right) in equal {
        assert_eq!(truth(&left.equals(right)), Some(true));
    }
    let unknown = [
        (i.pow(2), i.clone()),
        (&i + &j, i.clone()),
        (&i + &i * &j, &i * &j),
        (span(&a) + span(&b), span(&a)),
        (span(&a) + &i, span(&a)),
        (&i + i.pow(2), i.pow(2)),
        (zero, one),
    ];
    for (left, right) in unknown {
        assert_eq!(
            (truth(&left.equals(&right)), truth(&right.subset(&left)).filter(|truth| !truth)),
            (None, None)
        );
    }
    assert_eq!(truth(&i.subset(&j)), None);
}

#[test]
fn integers_are_stored_as_decimal_strings() {
    let (number, text) = (-Int::from(10).pow(20), "\"-100000000000000000000\"");
    assert_eq!(serde_json::to_string(&number).unwrap(), text);
    assert_eq!(serde_json::from_str::<Int>(text).unwrap(), number);
    assert_eq!(num_traits::Signed::abs_sub(&Int::from(7), &3.into()), 4.into());
}
