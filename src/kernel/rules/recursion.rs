//! Definition by recursion: of a function by its cases, and of powers, sums and products.
//!
//! `Recursion[c₀, …, cₖ]` is a function `f(a…, n)`, where `n` is an integer. With `g` for
//! `Earlier[f, n]`, its value is `cₙ(g, a…)` if `0 ≤ n < k`, and `cₖ(g, a…, n - k)` if `k ≤ n`.
//! `g` agrees with `f` where the last argument is at least 0 and below `n`, and is 0 elsewhere. So
//! the values at `n` depend only on those before, and any cases whatever define a function. Nothing
//! has to check that a recursion ends: of a call that is not at a smaller number, no rule says
//! anything. Nor does any rule give a value to `f` at a negative number.

use crate::kernel::{Op, Term};

/// The units of work for each node of a function that is copied with a value for its variable.
const COPY_COST: u64 = 10;

/// The equations that give the value of `term`, each under its condition.
pub fn equations(term: &Term) -> Option<Term> {
    let (zero, one) = (Term::int(0), Term::int(1));
    let mut more = None;
    let cases: Vec<(Term, Term)> = match term.view() {
        (Op::Power, [x, e]) => {
            let ring = x.ring().or(x.sort().ideal())?;
            let unit = Term::num(1, ring);
            // A negative power is the inverse of the positive one, or 0 if `x` is no unit.
            if x.ring().is_some() && ring.is_commutative_ring() {
                let is_inverse = (term * x.power(-e)).equals(&unit);
                let is_zero = (!x.unary(Op::Unit)).and(term.equals(x.like(0)));
                more = Some(e.below(&zero).implies(is_inverse.or(is_zero)));
            }
            let empty = if x.ring().is_some() { unit } else { unit.unary(Op::Span) };
            vec![(e.equals(&zero), empty), (zero.below(e), x.power(e - one) * x)]
        }
        (op @ (Op::Sum | Op::Product), [a, b, function]) => {
            let (join, empty) = if *op == Op::Sum { (Op::Add, 0) } else { (Op::Mul, 1) };
            let but_last = Term::build(op.clone(), &[a.clone(), b - one, function.clone()]);
            vec![
                (b.below(a), term.like(empty)),
                (a.at_most(b), but_last.binary(join, function.at(b))),
            ]
        }
        (Op::Apply, [function, fixed @ .., n]) => match function.view() {
            (Op::Earlier, [whole, bound]) => {
                vec![(zero.at_most(n).and(n.below(bound)), whole.call(&term.args()[1..]))]
            }
            (Op::Recursion(_), cases) => {
                let last = cases.len() - 1;
                let case = |i: usize| {
                    let own = Term::int(i);
                    let condition = if i < last { n.equals(own) } else { own.at_most(n) };
                    Some((condition, recursive_case(function, i, fixed, n)?))
                };
                (0..=last).map(case).collect::<Option<_>>()?
            }
            _ => return None,
        },
        _ => return None,
    };
    let equation = |(condition, value): (Term, Term)| condition.implies(term.equals(value));
    Some(Term::all(cases.into_iter().map(equation).chain(more)))
}

/// What case `i` of the recursion `function` gives at the arguments `fixed` and `n`.
pub fn recursive_case(function: &Term, i: usize, fixed: &[Term], n: &Term) -> Option<Term> {
    let cases = function.args();
    let mut values = vec![function.binary(Op::Earlier, n)];
    values.extend_from_slice(fixed);
    values.extend((i + 1 == cases.len()).then(|| n - Term::int(i)));
    cases.get(i)?.instantiate(&values).ok()
}

/// The work for [`equations`], which copies the cases of a call once for each argument.
pub fn unfolding_cost(term: &Term) -> u64 {
    if term.has_recursion() { copying_cost(term, term.args().len()) } else { 0 }
}

/// The work for putting so many `values` into `function`, one after the other.
pub fn copying_cost(function: &Term, values: usize) -> u64 {
    function.size().saturating_mul(values as u64 * COPY_COST)
}
