//! Accepted and rejected uses of each rule. A rejection is checked for its reason too.

mod arithmetic;
mod assumed;
mod classical;
mod definitions;
mod equality;
mod induction;
mod interpreter;
mod lambda;
mod logic;
mod manual;
mod memory;
mod order;
mod powers;
mod recursion;
mod resources;
mod terms;

use super::*;

type Checked = Result<Term, Rejection>;

fn named(label: &str) -> Name {
    Name { label: label.into(), index: 0 }
}

fn vars<const N: usize>(labels: &str, ring: &Ring) -> [Term; N] {
    let mut labels = labels.split(' ');
    [(); N].map(|()| Term::var(named(labels.next().unwrap()), &Sort::Element(ring.clone())))
}

fn ints<const N: usize>(labels: &str) -> [Term; N] {
    vars(labels, &Ring::int())
}

fn ideals<const N: usize>(labels: &str, ring: &Ring) -> [Term; N] {
    let mut labels = labels.split(' ');
    [(); N].map(|()| Term::var(named(labels.next().unwrap()), &Sort::Ideal(ring.clone())))
}

fn n(value: i64) -> Term {
    Term::int(value)
}

/// Three propositions that have nothing to do with each other.
fn props() -> [Term; 3] {
    ints("p q r").map(|variable| variable.equals(n(0)))
}

fn falsity() -> Term {
    Term::truth(false)
}

fn modular(modulus: i64) -> Ring {
    Ring::modular(modulus.into()).unwrap()
}

fn any_ring() -> Ring {
    Ring::arbitrary(named("R"))
}

/// The table with entries `[left, right, result, coefficient]`.
fn table(base: &Ring, rank: usize, one: Option<&[i64]>, entries: &[[i64; 4]]) -> TimesTable {
    let entry = |&[left, right, result, c]: &[i64; 4]| Entry {
        left: left as usize,
        right: right as usize,
        result: result as usize,
        coefficient: Term::num(c, base),
    };
    let one = one.map(|one| one.iter().map(|c| Term::num(*c, base)).collect());
    TimesTable { base: base.clone(), rank, one, entries: entries.iter().map(entry).collect() }
}

/// `B[√d]`, where `B` is the ring of `d`.
fn root_ring(d: &Term) -> Ring {
    let mut table =
        table(d.ring().unwrap(), 2, Some(&[1, 0]), &[[0, 0, 0, 1], [0, 1, 1, 1], [1, 0, 1, 1]]);
    table.entries.push(Entry { left: 1, right: 1, result: 0, coefficient: d.clone() });
    Ring::from_table(table).unwrap()
}

fn matrices(n: i64) -> Ring {
    let entries: Vec<[i64; 4]> = (0..n * n * n)
        .map(|at| (at / (n * n), at / n % n, at % n))
        .map(|(i, j, k)| [i * n + j, j * n + k, i * n + k, 1])
        .collect();
    let one: Vec<i64> = (0..n * n).map(|at| i64::from(at % (n + 1) == 0)).collect();
    Ring::from_table(table(&Ring::int(), (n * n) as usize, Some(&one), &entries)).unwrap()
}

/// The cross product: no 1, and neither commutative nor associative.
fn cross() -> Ring {
    let entries =
        [[0, 1, 2, 1], [1, 0, 2, -1], [1, 2, 0, 1], [2, 1, 0, -1], [2, 0, 1, 1], [0, 2, 1, -1]];
    Ring::from_table(table(&Ring::int(), 3, None, &entries)).unwrap()
}

fn vector(coordinates: &[i64], ring: &Ring) -> Term {
    let base = &ring.table().unwrap().base;
    Term::build_in(
        Op::Vector,
        &coordinates.iter().map(|c| Term::num(*c, base)).collect::<Vec<_>>(),
        ring,
    )
}

fn function(label: &str, parts: &[Sort]) -> Term {
    Term::var(named(label), &Sort::Function(parts.into()))
}

/// A function from ℤ to ℤ, of which nothing is known.
fn sequence(label: &str) -> Term {
    function(label, &[Sort::int(), Sort::int()])
}

fn lambda(variables: &[&Term], body: &Term) -> Term {
    Term::lambda(&Vec::from_iter(variables.iter().copied().cloned()), body).unwrap()
}

/// The sum or the product of `body`, as `k` goes from `first` to `last`.
fn over(op: Op, k: &Term, first: &Term, last: &Term, body: &Term) -> Term {
    Term::build(op, &[first.clone(), last.clone(), body.function_of(k)])
}

fn sum(k: &Term, first: &Term, last: &Term, body: &Term) -> Term {
    over(Op::Sum, k, first, last, body)
}

fn recursion(cases: &[Term]) -> Term {
    Term::build(Op::Recursion(Hint("f".into())), cases)
}

fn call(function: &Term, arguments: &[&Term]) -> Term {
    function.call(&Vec::from_iter(arguments.iter().copied().cloned()))
}

fn limited(limit: Limit, most: u64) -> Meter {
    Meter::new(Limits::default().with(limit, most), None, Default::default())
}

/// The limit that a refusal names.
fn limit_of<T>(result: Result<T, Rejection>) -> Option<Limit> {
    if let Err(Rejection::Exhausted(Exhausted::Limit(limit, _))) = result {
        Some(limit)
    } else {
        None
    }
}

fn derive(rule: Rule, terms: &[&Term], premises: &[&Fact]) -> Result<Fact, Rejection> {
    let step = Step {
        rule,
        terms: terms.iter().copied().cloned().collect(),
        premises: premises.iter().copied().cloned().collect(),
    };
    Fact::derive(step, &Meter::default()).map_err(|error| error.reason)
}

fn assume(claim: &Term) -> Fact {
    derive(Rule::Assume, &[claim], &[]).unwrap()
}

/// A fact with no hypotheses, whatever it claims.
fn granted(claim: &Term) -> Fact {
    derive(Rule::Sorry, &[claim], &[]).unwrap()
}

/// The claim of a step whose premises are assumed. It must keep them all as hypotheses.
fn check(rule: Rule, terms: &[&Term], premises: &[&Term]) -> Checked {
    let facts: Vec<Fact> = premises.iter().map(|claim| assume(claim)).collect();
    let fact = derive(rule, terms, &facts.iter().collect::<Vec<_>>())?;
    assert!(
        premises.iter().all(|premise| fact.hypotheses().contains(premise)),
        "{fact:?} lost a hypothesis"
    );
    Ok(fact.claim().clone())
}

/// What normalization makes of a proposition: true, false, or neither.
fn truth(claim: &Term) -> Option<bool> {
    assert!(claim.is_prop(), "ill-sorted test");
    [true, false]
        .into_iter()
        .find(|truth| check(Rule::Normalize, &[&claim.iff(Term::truth(*truth))], &[]).is_ok())
}

macro_rules! rejected {
    ($result:expr, $reason:pat) => {
        match $result {
            Err($reason) => {}
            other => panic!("expected {}, found {other:?}", stringify!($reason)),
        }
    };
}
pub(super) use rejected;
