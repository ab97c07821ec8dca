//! Fields, ideals and rings of integers.

use super::{Use, assumed, numbers, spoiled, statement, term};
use crate::kernel::classical::WitnessError::*;
use crate::kernel::classical::exact::scaled;
use crate::kernel::classical::{ClassicalRule, Irreducible};
use crate::kernel::tests::{modular, root_ring, vector};
use crate::kernel::{Int, Op, Rejection, Term};

#[test]
fn irreducible() {
    let step = Use::of("field(ℚ[a] / (a^4 + 1))", "irreducible");
    spoiled!(step, Irreducible, |w| w.precision = 1).fails(TooLittlePrecision);
    spoiled!(step, Irreducible, |w| w.precision = 0).fails(WrongFactors);
    spoiled!(step, Irreducible, |w| w.prime = 9).fails(NotPrime);
    spoiled!(step, Irreducible, |w| w.factors[0][0] += Int::from(w.prime)).fails(WrongFactors);
    spoiled!(step, Irreducible, |w| w.factors = vec![w.polynomial.clone()]).fails(WrongFactors);
    step.with(|step| step.terms[0] = &step.terms[0] + step.terms[0].like(1)).fails(NotARoot);
    step.with(|step| step.terms[0] = term("(√2 : ℚ(√2))")).fails(WrongDegree);
    let given = |ring: &str, f, prime, factors: &[[i64; 2]]| {
        let factors = factors.iter().map(|g| numbers(*g)).collect();
        let witness = Irreducible { polynomial: numbers(f), prime, precision: 10, factors };
        Use::new(ClassicalRule::Irreducible(witness), &[term(&format!("(⟨0, 1⟩ : {ring})"))], &[])
    };
    given("ℚ[a] / (a^2 - 1)", [-1, 0, 1], 3, &[[1, 1], [-1, 1]]).fails(Reducible);
    given("ℚ[a] / (a^2 - 1)", [-1, 0, 1], 3, &[[-1, -1], [1, -1]]).fails(WrongFactors);
    given("ℚ[a] / (a^2 - 1)", [-1, 0, 1], 2, &[[1, 1], [-1, 1]]).fails(WrongFactors);
    let over = |ring| {
        spoiled!(given(ring, [1, 0, 1], 3, &[]), Irreducible, |w| w.factors =
            vec![w.polynomial.clone()])
    };
    assert!(over("ℚ[a] / (a^2 + 1)").check().is_ok());
    over("ZMod(5)[a] / (a^2 + 1)").fails(NotOverIntegers);
    over("ℝ[a] / (a^2 + 1)").fails(NotOverIntegers);
}

#[test]
fn hermite_and_berlekamp() {
    let step = |query: &str, witnesses: &[&str]| {
        let witnesses = witnesses.iter().map(|x| term(&format!("({x} : ℤ[√-5])")));
        Use::new(
            ClassicalRule::Hermite,
            &Vec::from_iter([statement(query)].into_iter().chain(witnesses)),
            &[],
        )
    };
    assert_eq!(step("1 ∈ ideal(2, 1 + √-5)", &[]).check(), Ok(statement("1 ∉ ideal(2, 1 + √-5)")));
    step("principal(ideal(2, 1 + √-5))", &["2"]).fails(WrongElement);
    step("ideal(2, 1 + √-5) ~ ideal(1)", &["0", "0"]).fails(WrongElement);
    step("ideal(0 * √-5) ~ ideal(1)", &["1", "0"]).fails(WrongElement);
    step("ideal(2, 1 + √-5) ~ ideal(1)", &["1", "2"]).fails(WrongElement);
    step("ideal(2, 1 + √-5) ~ ideal(3, 1 + √-5)", &[]).fails(WrongElement);
    for witnesses in [&[][..], &["2", "1"], &["1", "2"], &["1", "1"]] {
        step("prime(ideal(2, 1 + √-5))", witnesses).fails(WrongElement);
    }
    step("(2 : ℚ) ∣ 1", &[]).fails(NotOverIntegers);
    step("class_number(ℤ[√-5]) ∣ 2", &[]).fails(NotExplicit);
    step("principal(ideal(2, 1 + √-6))", &["2"]).has_wrong_shape();
    step("√-5 = -√-5", &[]).has_wrong_shape();
    let berlekamp =
        |query, prime| Use::new(ClassicalRule::Berlekamp, &[statement(query)], &[prime]);
    berlekamp("prime(ideal(2, 1 + √-5))", "prime(3)").fails(WrongElement);
    berlekamp("field(ℤ[√-5])", "prime(11)").fails(WrongElement);
    berlekamp("field(ZMod(4))", "prime(2)").fails(WrongElement);
}

#[test]
fn multiplier_and_reduced_form() {
    let step = |rule, ring: &str, [ideal, x, y]: [&str; 3]| {
        let last = if rule == ClassicalRule::Multiplier {
            term(y)
        } else {
            term(&format!("({y} : {ring})"))
        };
        Use::new(
            rule,
            &[
                term(&format!("(ideal({ideal}) : Ideal({ring}))")),
                term(&format!("({x} : {ring})")),
                last,
            ],
            &[],
        )
    };
    let multiplier = |terms| step(ClassicalRule::Multiplier, "ℤ[√-3]", terms);
    let neither = statement("¬ principal(ideal(2, 1 + √-3)) ∧ ¬ maximal(ℤ[√-3])");
    assert_eq!(multiplier(["2, 1 + √-3", "1 + √-3", "2"]).check(), Ok(neither));
    multiplier(["2, 1 + √-3", "2", "2"]).fails(WrongElement);
    multiplier(["2", "1 + √-3", "2"]).fails(WrongElement);
    multiplier(["0", "1", "2"]).fails(Zero);
    multiplier(["2", "1", "0"]).fails(Zero);
    step(ClassicalRule::Multiplier, "ZMod(4)", ["2", "1", "2"]).fails(NotOverIntegers);
    let reduced = |ring, terms| step(ClassicalRule::ReducedForm, ring, terms);
    let denial = statement("¬ principal(ideal(2, 1 + √-5))");
    assert_eq!(reduced("ℤ[√-5]", ["2, 1 + √-5", "2", "1 + √-5"]).check(), Ok(denial));
    reduced("ℤ[√-5]", ["1", "2", "√-5"]).fails(NotReduced);
    reduced("ℤ[√-5]", ["1", "1", "√-5"]).fails(NotReduced);
    reduced("ℤ[√-5]", ["1", "√-5", "1"]).fails(NotReduced);
    reduced("ℤ[√-5]", ["1", "1 + √-5", "2 + √-5"]).fails(NotReduced);
    reduced("ℤ[√7]", ["2, 1 + √7", "2", "1 + √7"]).fails(NotReduced);
    reduced("ℤ", ["2", "2", "4"]).fails(WrongDegree);
}

#[test]
fn maximal() {
    let step = Use::of("class_number(ℤ[√-13]) = 2", "maximal");
    spoiled!(step, Maximal, |radicals| radicals[0].clear()).fails(NotTheRadical);
    spoiled!(step, Maximal, |radicals| radicals[0] = vec![numbers([1, 0])]).fails(NotTheRadical);
    spoiled!(step, Maximal, |radicals| radicals[0][0].pop()).fails(Malformed);
    spoiled!(step, Maximal, |radicals| radicals.clear()).fails(Malformed);
    spoiled!(step, Maximal, |radicals| radicals.clear())
        .with(|step| step.premises.truncate(2))
        .fails(WrongFactors);
    let other = step.with(|step| step.terms[0] = term("√-3"));
    other.clone().has_wrong_shape();
    other.with(|step| step.premises[0] = assumed("prime(ideal((0 : ℤ[√-3])))")).fails(NotMaximal);
}

#[test]
fn ring_of_integers() {
    let step = Use::of("class_group(ℚ(√-23)) = [3]", "ring_of_integers");
    step.with(|step| step.terms[0] = term("(√-5 : ℚ(√-5))")).fails(NotARoot);
    step.with(|step| step.terms[0] = term("(√-23 : ℚ(√-23)[i] / (i^2 + 1))")).fails(WrongDegree);
    step.with(|step| step.terms[0] = term("√-23")).has_wrong_shape();
    step.with(|step| step.premises[1] = assumed("class_group(ℤ[√-5]) = [2]")).has_wrong_shape();
    step.with(|step| step.premises[0] = assumed("maximal(ℤ[√-5])")).fails(NotARoot);
    spoiled!(step, RingOfIntegers, |w| w.numerators.swap(0, 1)).fails(NotPrimitive);
    spoiled!(step, RingOfIntegers, |w| w.denominator = Int::ZERO).fails(Zero);
    let schema = |x| Use::new(ClassicalRule::FractionField, &[term(x)], &[]);
    assert_eq!(
        schema("√-5").check(),
        Ok(statement("maximal(ℤ[√-5]) → class_number(ℚ(√-5)) = class_number(ℤ[√-5])"))
    );
    schema("(0 : ZMod(3)[√-1])").fails(NotAnOrder);
}

/// Whether the step, which decides `query`, finds it true.
fn finds_true(step: Use) -> bool {
    let query = step.terms[0].clone();
    let claim = step.check().unwrap();
    assert!(claim == query || claim == !&query);
    claim == query
}

#[test]
fn hermite_forms_decide_both_ways() {
    let (p, q) = ("ideal(2, 1 + √-5)", "ideal(3, 1 + √-5)");
    let cases: [(String, &[&str], bool); 16] = [
        (format!("{p}^2 = ideal(2)"), &[], true),
        (format!("{p} = {q}"), &[], false),
        (format!("{p} * {q} ⊆ {q}"), &[], true),
        (format!("{q} ⊆ {p} * {q}"), &[], false),
        ("1 + √-5 ∣ 6".into(), &[], true),
        ("6 ∣ 1 + √-5".into(), &[], false),
        (format!("coprime({p}, {q})"), &[], true),
        ("coprime(2, 1 + √-5)".into(), &[], false),
        ("unit(1 + √2)".into(), &[], true),
        ("unit(1 + √3)".into(), &[], false),
        (format!("principal({p} * {q})"), &["1 + √-5"], true),
        (format!("{p} ~ ideal(3, 1 - √-5)"), &["1 - √-5", "2"], true),
        (format!("{p} ~ ideal(0)"), &[], false),
        (format!("prime({p} + {q})"), &[], false),
        (format!("prime({p}^2)"), &["1 + √-5", "1 - √-5"], false),
        (format!("2 ∈ {p}"), &[], true),
    ];
    for (query, witnesses, expected) in cases {
        let witnesses = witnesses.iter().map(|x| term(&format!("({x} : ℤ[√-5])")));
        let terms = Vec::from_iter([statement(&query)].into_iter().chain(witnesses));
        assert_eq!(finds_true(Use::new(ClassicalRule::Hermite, &terms, &[])), expected, "{query}");
    }
    let norm = term(&format!("norm({p} * {q})"));
    let claim = norm.equals(Term::int(6));
    assert_eq!(Use::new(ClassicalRule::Hermite, &[norm], &[]).check(), Ok(claim));
}

#[test]
fn hermite_forms_decide_nothing_else() {
    let step = |query: &str, witnesses: &[&str]| {
        let terms = [statement(query)].into_iter().chain(witnesses.iter().map(|x| term(x)));
        Use::new(ClassicalRule::Hermite, &Vec::from_iter(terms), &[])
    };
    let ideal = "ideal(2, 1 + √-5)";
    step(&format!("principal({ideal})"), &[ideal]).has_wrong_shape();
    step("prime(1)", &[]).has_wrong_shape();
    step("prime(4)", &["2", "2"]).has_wrong_shape();
    // In a finite ring a zero divisor has a finite index too.
    step("ideal((2 : ZMod(4))) ~ ideal(0)", &["(2 : ZMod(4))"; 2]).has_wrong_shape();
    step(&format!("prime({ideal})"), &["√-6", "√-6"]).has_wrong_shape();
    step("class_number(ℤ[√3]) ∈ ideal(2)", &[]).fails(NotExplicit);
}

#[test]
fn a_quotient_is_a_field_just_when_the_prime_stays_prime() {
    for (d, p) in (-6..=6).flat_map(|d| [2, 3, 5, 7].map(|p| (d, p))) {
        let is_inert = (0..p).all(|r| (r * r - d) % p != 0);
        let ring = root_ring(&Term::int(d));
        let field = Term::about(Op::Field, &root_ring(&Term::num(d, &modular(p))));
        for query in [Term::num(p, &ring).unary(Op::Span).unary(Op::Prime), field] {
            let step =
                Use::assuming(ClassicalRule::Berlekamp, &[query], &[Term::int(p).unary(Op::Prime)]);
            assert_eq!(finds_true(step), is_inert, "{d} {p}");
        }
    }
}

#[test]
fn a_reduced_form_keeps_each_inequality() {
    let ring = root_ring(&Term::int(-14));
    for (a, t) in (1..=18i64).flat_map(|a| (-12..=12i64).map(move |t| (a, t))) {
        if (t * t + 14) % a == 0 {
            let (u, v) = (vector(&[a, 0], &ring), vector(&[t, 1], &ring));
            let ideal = Term::build(Op::Span, &[u.clone(), v.clone()]);
            let is_reduced = 1 < a && 2 * t.abs() <= a && a * a <= t * t + 14;
            let checked = Use::new(ClassicalRule::ReducedForm, &[ideal, u, v], &[]).check();
            assert_eq!(checked.is_ok(), is_reduced, "{a} {t}");
        }
    }
}

#[test]
fn a_presentation_has_the_shape_of_its_order() {
    let step = Use::of("class_group(ℚ(√-23)) = [3]", "ring_of_integers");
    spoiled!(step, RingOfIntegers, |w| w.root.push(Int::ONE)).fails(Malformed);
    spoiled!(step, RingOfIntegers, |w| w.numerators.pop()).fails(WrongDegree);
    spoiled!(step, RingOfIntegers, |w| w.polynomial.push(Int::ONE)).fails(WrongDegree);
    spoiled!(step, RingOfIntegers, |w| w.polynomial = scaled(&2.into(), &w.polynomial))
        .fails(WrongDegree);
    let other = step.with(|step| step.premises[1] = assumed("maximal(ℤ[w] / (w^2 - w + 6))"));
    assert_eq!(other.check(), Err(Rejection::Count));
    let alone = step.with(|step| step.premises.truncate(1));
    assert_eq!(alone.check(), Ok(statement("disc(ℚ(√-23)) = -23")));
}

#[test]
fn every_product_of_local_factors_is_tried() {
    // (x^2 + 1) * (x^2 + 2) splits modulo 17, so a true factor is a product of two local ones.
    let ring = "ℚ[a] / ((a^2 + 1) * (a^2 + 2))";
    let modulus = 17i64.pow(3);
    let roots = (0..modulus).filter(|r| (r * r + 1) * (r * r + 2) % modulus == 0);
    let mut factors = Vec::from_iter(roots.map(|r| numbers([-r, 1])));
    for _ in 0..3 {
        factors[1..].rotate_left(1);
        let polynomial = numbers([2, 0, 3, 0, 1]);
        let witness = Irreducible { polynomial, prime: 17, precision: 3, factors: factors.clone() };
        Use::new(ClassicalRule::Irreducible(witness), &[term(&format!("(a : {ring})"))], &[])
            .fails(Reducible);
    }
}

#[test]
fn the_modulus_must_pass_twice_the_bound_on_factors() {
    // For x^2 + x + 2 the bound is 32, and the roots modulo 2^7 are 37 and 90.
    let root = term("(a : ℚ[a] / (a^2 + a + 2))");
    for (precision, refusal) in [(7, None), (6, Some(TooLittlePrecision.into()))] {
        let factors = vec![numbers([-37, 1]), numbers([-90, 1])];
        let witness = Irreducible { polynomial: numbers([2, 1, 1]), prime: 2, precision, factors };
        let step = Use::new(ClassicalRule::Irreducible(witness), std::slice::from_ref(&root), &[]);
        step.with(|step| step.terms[0] = -&root).fails(NotARoot);
        assert_eq!(step.check().err(), refusal);
    }
}
