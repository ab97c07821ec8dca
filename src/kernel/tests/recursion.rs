//! Functions that are defined by recursion, whether or not it ends.

use super::*;

/// The sequence that starts with `bases`, and goes on with `general(itself, n)` at `n + bases.len()`.
fn defined(bases: &[i64], general: impl Fn(&dyn Fn(Term) -> Term, &Term) -> Term) -> Term {
    let (g, [k]) = (sequence("g"), ints("n"));
    let last = lambda(&[&g, &k], &general(&|at| g.call(&[at]), &k));
    recursion(&Vec::from_iter(bases.iter().map(|base| lambda(&[&g], &n(*base))).chain([last])))
}

fn fibonacci() -> Term {
    defined(&[0, 1], |f, k| f(k + n(1)) + f(k.clone()))
}

/// `f(a, 0) = a` and `f(a, n + 1) = 2*f(change(a), n)`.
fn with_parameter(change: impl Fn(&Term) -> Term) -> Term {
    let (g, [a, k]) = (function("g", &vec![Sort::int(); 3]), ints("a n"));
    let general = n(2) * call(&g, &[&change(&a), &k]);
    recursion(&[lambda(&[&g, &a], &a), lambda(&[&g, &a, &k], &general)])
}

/// The value of a call, within a depth that a test's stack allows.
fn value(term: &Term) -> Result<Term, Rejection> {
    canonical(term, &limited(Limit::Nesting, 300))
}

#[test]
fn the_cases_of_a_recursion_agree_in_their_sorts() {
    let (g, [k], [r]) = (sequence("g"), ints("k"), vars("r", &Ring::rat()));
    let on_rationals = function("q", &[r.sort().clone(), Sort::int()]);
    let higher = function("h", &[Sort::int(), g.sort().clone()]);
    let general = lambda(&[&g, &k], &k);
    assert_eq!(recursion(std::slice::from_ref(&general)).sort(), g.sort());
    let ill_sorted = [
        recursion(&[]),
        recursion(&[n(1)]),
        recursion(&[lambda(&[&k], &k)]),
        recursion(&[lambda(&[&g], &k)]),
        recursion(&[lambda(&[&g, &k], &r)]),
        recursion(&[lambda(&[&g], &r), general.clone()]),
        recursion(&[general.clone(), general]),
        recursion(&[lambda(&[&on_rationals, &r], &k)]),
        recursion(&[lambda(&[&higher, &k], &g)]),
        g.binary(Op::Earlier, &k),
        fibonacci().binary(Op::Earlier, &r),
        fibonacci().unary(Op::Earlier),
    ];
    for (at, term) in ill_sorted.iter().enumerate() {
        assert_eq!(*term.sort(), Sort::Invalid, "term {at}");
    }
}

#[test]
fn the_definition_of_a_call() {
    let (f, [a, m, k]) = (with_parameter(|a| a + n(1)), ints("a m k"));
    let (term, earlier) = (call(&f, &[&a, &m]), f.binary(Op::Earlier, &m));
    let general = n(2) * call(&earlier, &[&(&a + n(1)), &(&m - n(1))]);
    let cases =
        [m.equals(n(0)).implies(term.equals(&a)), n(1).at_most(&m).implies(term.equals(general))];
    assert_eq!(check(Rule::Definition, &[&term], &[]), Ok(Term::all(cases)));

    let term = call(&earlier, &[&a, &k]);
    let agrees = n(0).at_most(&k).and(k.below(&m)).implies(term.equals(call(&f, &[&a, &k])));
    assert_eq!(check(Rule::Definition, &[&term], &[]), Ok(agrees));

    let g = sequence("g");
    let no_lambda = recursion(&[function("h", &[g.sort().clone(), g.sort().clone()])]);
    for undefined in [call(&g, &[&k]), call(&no_lambda, &[&k]), f, earlier] {
        rejected!(check(Rule::Definition, &[&undefined], &[]), Rejection::Shape { .. });
    }
}

#[test]
fn a_call_at_a_number_is_computed() {
    let (mut a, mut b) = (Int::ZERO, Int::ONE);
    for index in 0..=400 {
        if index < 20 || index == 400 {
            assert_eq!(value(&call(&fibonacci(), &[&n(index)])), Ok(Term::int(a.clone())));
        }
        (a, b) = (b.clone(), a + b);
    }
    let catalan = defined(&[1], |f, last| {
        let [k] = ints("k");
        sum(&k, &n(0), last, &(f(k.clone()) * f(last - &k)))
    });
    assert_eq!(value(&call(&catalan, &[&n(30)])), Ok(n(3_814_986_502_092_304)));
    let bits = defined(&[0], |f, k| f((k + n(1)).binary(Op::Quot, n(2))) + n(1));
    assert_eq!(canonical(&call(&bits, &[&n(2).pow(40)]), &Meter::default()), Ok(n(41)));
}

#[test]
fn values_are_kept_apart_by_function_and_by_argument() {
    let [x, y] = ints("x y");
    let (doubling, rising) = (with_parameter(Term::clone), with_parameter(|a| a + n(1)));
    let at = |f: &Term, a: &Term, index| call(f, &[a, &n(index)]);
    let total = at(&doubling, &x, 12) + at(&doubling, &y, 12) + at(&rising, &x, 12);
    assert_eq!(truth(&total.equals(n(4096) * (n(2) * &x + &y + n(12)))), Some(true));
    assert_eq!(value(&at(&doubling, &n(3), 100)), value(&(n(3) * n(2).pow(100))));
    assert_eq!(truth(&call(&doubling, &[&x, &y]).equals(call(&rising, &[&x, &y]))), None);
}

#[test]
fn a_negative_argument_has_no_value() {
    let constant = defined(&[], |_, _| n(5));
    assert_eq!(truth(&call(&constant, &[&n(0)]).equals(n(5))), Some(true));
    for f in [constant.clone(), fibonacci(), constant.binary(Op::Earlier, n(3))] {
        let term = call(&f, &[&n(-1)]);
        assert_eq!(value(&term), Ok(term.clone()));
        assert_eq!(truth(&definition(&term).unwrap()), Some(true));
    }
}

#[test]
fn a_recursion_knows_only_its_earlier_values() {
    let known = |bound, at| {
        let term = call(&fibonacci().binary(Op::Earlier, n(bound)), &[&n(at)]);
        truth(&term.equals(call(&fibonacci(), &[&n(at)])))
    };
    assert_eq!([-1, 0, 5, 6, 7].map(|at| known(6, at)), [None, Some(true), Some(true), None, None]);
}

#[test]
fn an_endless_recursion_gives_no_contradiction() {
    let endless = defined(&[], |f, k| f(k.clone()) + n(1));
    let (term, inner) =
        (call(&endless, &[&n(3)]), call(&endless.binary(Op::Earlier, n(3)), &[&n(3)]));
    // Its value is one more than that of a call of which nothing is known.
    assert_eq!(truth(&term.equals(&inner + n(1))), Some(true));
    let absurd = term.equals(&term + n(1));
    assert_eq!(truth(&absurd), Some(false));
    for call in [&term, &inner] {
        let property = check(Rule::Definition, &[call], &[]).unwrap();
        assert_eq!(truth(&property), Some(true));
        rejected!(check(Rule::Normalize, &[&absurd], &[&property]), Rejection::NotNormal(_));
    }
    rejected!(check(Rule::Decide, &[&term.equals(&inner)], &[]), Rejection::NotNormal(_));

    let rising = defined(&[0], |f, k| f(k + n(2)) + n(1));
    assert_eq!(truth(&call(&rising, &[&n(1)]).equals(call(&rising, &[&n(2)]) + n(1))), None);
}

#[test]
fn a_recursion_may_give_ideals() {
    let ideal = Sort::Ideal(Ring::int());
    let (g, [k]) = (function("g", &[Sort::int(), ideal]), ints("k"));
    let term = call(&recursion(&[lambda(&[&g, &k], &k.unary(Op::Span))]), &[&k]);
    let equation = n(0).at_most(&k).implies(term.equals((&k - n(0)).unary(Op::Span)));
    assert_eq!(check(Rule::Definition, &[&term], &[]), Ok(equation));
}

#[test]
fn recursions_keep_to_the_limits() {
    assert_eq!(limit_of(value(&call(&fibonacci(), &[&n(10).pow(30)]))), Some(Limit::Work));
    let rising = with_parameter(|a| a + n(1));
    assert_eq!(limit_of(value(&call(&rising, &[&n(0), &n(1_000)]))), Some(Limit::Nesting));
    let doubling = call(&with_parameter(|a| a + a), &[&n(0), &n(100)]);
    assert_eq!(limit_of(canonical(&doubling, &limited(Limit::Work, 1_000_000))), Some(Limit::Work));

    let large = defined(&[], |_, k| (0..10).fold(k.clone(), |part, _| &part + &part));
    let step =
        Step { rule: Rule::Definition, terms: vec![call(&large, &[&n(1)])], premises: Vec::new() };
    let refused = Fact::derive(step, &limited(Limit::Work, 20_000)).map_err(|error| error.reason);
    assert_eq!(limit_of(refused), Some(Limit::Work));
}

#[test]
fn a_long_recursion_keeps_only_the_values_that_it_needs() {
    // All the values together would take five megabytes.
    let powers = defined(&[1], |f, k| f(k.clone()) * Term::int(Int::from(2).pow(2_000)));
    let meter = limited(Limit::Memory, 2_000_000);
    let found = canonical(&call(&powers, &[&n(200)]), &meter);
    assert_eq!(found.map(|term| term.as_num().map(Int::bits)), Ok(Some(400_001)));
}
