//! Lambdas: that nothing is captured, beside quantifiers, in tables and in the older rules.

use super::*;

/// The sum of `body` as `k` goes from 0 to an unknown end.
fn open_sum(k: &Term, body: &Term) -> Term {
    sum(k, &n(0), &ints::<1>("end")[0], body)
}

#[test]
fn functions_that_differ_in_bound_names_are_equal() {
    let [x, y, z] = ints("x y z");
    assert_eq!(lambda(&[&x, &y], &(&x - &y)), lambda(&[&y, &z], &(&y - &z)));
    assert_ne!(lambda(&[&x, &y], &(&x - &y)), lambda(&[&y, &x], &(&x - &y)));
    // The inner of two variables with one name hides the outer.
    assert_eq!(lambda(&[&x, &x], &x), lambda(&[&y, &z], &z));
    assert_eq!(Vec::from_iter(lambda(&[&x], &(&x - &y)).variables()), [y]);
}

#[test]
fn a_value_is_not_captured() {
    let [x, y, z] = ints("x y z");
    let difference = lambda(&[&x, &y], &(&x - &y));
    assert_eq!(difference.at(&y), lambda(&[&z], &(&y - &z)));
    assert_eq!(difference.instantiate(&[y.clone(), x.clone()]), Ok(&y - &x));
    let inner = open_sum(&y, &(&y * &y));
    assert_eq!(difference.instantiate(&[inner.clone(), n(1)]), Ok(inner - n(1)));

    let general = Term::forall(std::slice::from_ref(&x), open_sum(&y, &(&x * &y)).equals(&x));
    let instance = open_sum(&z, &(&y * &z)).equals(&y);
    assert_eq!(check(Rule::Specialize, &[&y], &[&general]), Ok(instance));
}

#[test]
fn a_closed_part_of_a_body_is_not_copied() {
    let [x, k] = ints("x k");
    let closed = open_sum(&k, &k);
    let opened = (&closed + &x).function_of(&x).at(&n(1));
    assert!(std::ptr::eq(opened.args()[0].op(), closed.op()));
    assert!(opened.has_recursion() && !(&x + &k).has_recursion());
}

#[test]
fn a_lambda_is_opened_only_at_values_that_fit() {
    let ([x], [r]) = (ints("x"), vars("r", &Ring::rat()));
    let constant = lambda(&[&x], &n(1));
    assert_eq!(constant.binder(), Some(("x", &Sort::int())));
    assert!(constant.args().is_empty());
    rejected!(constant.instantiate(&[r]), Rejection::Shape { .. });
    rejected!(constant.instantiate(&[n(1), n(2)]), Rejection::Shape { .. });
    let twice = lambda(&[&x, &x], &n(1));
    assert_eq!(twice.open_with(1, |_, _| Some(n(5))), Ok((constant, vec![n(5)])));
}

#[test]
fn a_lambda_binds_a_variable_in_data() {
    let [x] = ints("x");
    let only = std::slice::from_ref(&x);
    rejected!(Term::lambda(&[n(1)], &x), Rejection::Shape { .. });
    rejected!(Term::lambda(only, &x.equals(&x)), Rejection::IllSorted(_));
    rejected!(Term::new(Op::Local(0), &[], Some(&Sort::int())), Rejection::IllSorted(_));
    let (op, sort) = (Op::Lambda(Hint("x".into())), sequence("f").sort().clone());
    rejected!(Term::new(op.clone(), only, Some(&sort)), Rejection::IllSorted(_));
    let rational = [Term::num(1, &Ring::rat())].into_iter().collect();
    rejected!(Term::assemble(op, rational, Some(&sort)), Rejection::IllSorted(_));
    rejected!(Term::quantify(Op::Lambda, only, &x.equals(&x)), Rejection::IllSorted(_));
}

#[test]
fn no_ring_depends_on_the_variable_of_a_lambda() {
    let [d, k] = ints("d k");
    let square = |d: &Term| Term::basis(1, &root_ring(d)).pow(2).coord(0);
    let of_ring = function("f", &[Sort::Element(root_ring(&d)), Sort::int()]);
    for body in [square(&d), square(&open_sum(&k, &d)), of_ring] {
        rejected!(Term::lambda(std::slice::from_ref(&d), &body), Rejection::NotFresh(_));
    }
    // It may depend on a quantifier's, and then changes with it.
    let claim = |d: &Term| sum(&k, &n(1), &n(3), &(square(d) * &k)).equals(n(6) * d);
    let general = Term::forall(std::slice::from_ref(&d), claim(&d));
    assert_eq!(truth(&general), Some(true));
    assert_eq!(general.at(&n(7)), claim(&n(7)));
}

#[test]
fn the_variables_in_a_lambda_are_in_sight() {
    let [x, k] = ints("x k");
    let claim = open_sum(&k, &x).equals(n(0));
    let assumed = assume(&claim);
    rejected!(derive(Rule::Generalize, &[&x], &[&assumed]), Rejection::NotFresh(_));
    assert!(derive(Rule::Generalize, &[&k], &[&assumed]).is_ok());
    let some = granted(&Term::exists(std::slice::from_ref(&x), &claim));
    rejected!(derive(Rule::Obtain, &[&x], &[&some, &assumed]), Rejection::NotFresh(_));
}

#[test]
fn rewriting_under_a_lambda_leaves_its_variable_alone() {
    let claim = |k: &Term, body: &Term| open_sum(k, body).equals(n(1));
    for index in 0..3 {
        let ([x], k) = (ints("x"), Term::var(Name { label: "k".into(), index }, &Sort::int()));
        let (known, goal) = (claim(&k, &(&k * &x)), claim(&k, &(&k * n(2))));
        assert_eq!(check(Rule::Rewrite, &[&goal], &[&known, &x.equals(n(2))]), Ok(goal.clone()));
        assert!(check(Rule::Substitute, &[&known], &[&x.equals(n(2)), &goal]).is_ok());

        let (known, goal) = (claim(&k, &k), claim(&k, &n(2)));
        let about_free = k.equals(n(2));
        rejected!(
            check(Rule::Rewrite, &[&goal], &[&known, &about_free]),
            Rejection::Mismatch { .. }
        );
        rejected!(
            check(Rule::Substitute, &[&known], &[&about_free, &goal]),
            Rejection::Mismatch { .. }
        );
    }
}

#[test]
fn an_arbitrary_ring_is_replaced_under_a_lambda() {
    let claim = |ring: &Ring| {
        let ([x, y], [k]) = (vars("x y", ring), ints("k"));
        call(&lambda(&[&y], &open_sum(&k, &(&y * x.power(&k)))), &[&x]).equals(&x)
    };
    let zeros = [any_ring(), modular(6)].map(|ring| Term::num(0, &ring));
    let fact = derive(Rule::Instantiate, &[&zeros[0], &zeros[1]], &[&granted(&claim(&any_ring()))]);
    assert_eq!(*fact.unwrap().claim(), claim(&modular(6)));
}

#[test]
fn normal_forms_look_under_lambdas_and_keep_their_variables_apart() {
    let [i, j, x] = ints("i j x");
    let double = |body: &Term| open_sum(&i, &open_sum(&j, body));
    assert_eq!(truth(&double(&(&i + &j + &i)).equals(double(&(&j + n(2) * &i)))), Some(true));
    for (a, b) in [(&i, &j), (&i, &x), (&j, &x)] {
        assert_eq!(truth(&double(a).equals(double(b))), None);
    }
    // A quantifier's variable is not a lambda's, and a lambda that is closed frees its variable.
    let claim = Term::forall(std::slice::from_ref(&x), open_sum(&i, &i).equals(open_sum(&i, &x)));
    assert_eq!(truth(&claim), None);
    let pair = |body: &Term| open_sum(&i, &(open_sum(&j, &(&j * &j)) + open_sum(&j, body)));
    assert_eq!(truth(&pair(&i).equals(pair(&j))), None);
    assert_eq!(truth(&call(&lambda(&[&i], &(&i * &x)), &[&j]).equals(&x * &j)), Some(true));
}

#[test]
fn an_opened_variable_never_leaves_the_kernel() {
    let ([k], f) = (ints("k"), sequence("f"));
    let spelled = |body: &Term| {
        let first_met = open_sum(&k, &call(&f, &[body]));
        &first_met - &first_met + call(&f, &[&n(0)])
    };
    assert_eq!(canonical(&spelled(&k), &Meter::default()), Ok(call(&f, &[&n(0)])));
    let Err(Rejection::NotFresh(shown)) = canonical(&spelled(&(&k - &k)), &Meter::default()) else {
        panic!("an atom is spelled with the variable of a lambda");
    };
    assert!(shown.args()[1].args().iter().all(Term::is_var));

    let no_lambda = function("h", &[f.sort().clone(), f.sort().clone()]);
    let with_variable = recursion(&[lambda(&[&f], &k), no_lambda]);
    let in_sum = open_sum(&k, &call(&with_variable, &[&n(1)]));
    rejected!(canonical(&in_sum, &Meter::default()), Rejection::IllSorted(Op::Recursion(_)));
}

#[test]
fn a_table_hides_no_large_or_deep_term() {
    let ([x, k], f) = (ints("x k"), sequence("f"));
    let ring_with = |entry: &Term, meter: Meter| {
        let mut table = table(&Ring::int(), 1, None, &[]);
        table.entries.push(Entry { left: 0, right: 0, result: 0, coefficient: entry.clone() });
        std::sync::Arc::new(meter).lend_to_rings(|| Ring::from_table(table))
    };
    let hidden = |doublings| {
        let large = (0..doublings).fold(x.clone(), |part, _| &part + &part);
        call(&f, &[&sum(&k, &n(1), &n(0), &large)])
    };
    assert!(ring_with(&hidden(15), Meter::default()).is_ok());
    assert_eq!(limit_of(ring_with(&hidden(15), limited(Limit::Work, 50_000))), Some(Limit::Work));
    assert_eq!(limit_of(ring_with(&(n(0) * hidden(70)), Meter::default())), Some(Limit::Terms));
    let growing = (hidden(6) + &x).pow(20);
    assert_eq!(limit_of(ring_with(&growing, limited(Limit::Terms, 500))), Some(Limit::Terms));

    let ring = ring_with(&(0..10).fold(x, |part, _| call(&f, &[&part])), Meter::default()).unwrap();
    let on_ring = function("g", &[Sort::Element(ring), Sort::int()]);
    let fits = |most| on_ring.within(&Limits::default().with(Limit::Nesting, most)).is_ok();
    assert!(fits(14) && !fits(13));
}
