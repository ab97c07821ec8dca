//! `factor`: primes and squarefree numbers of any size, and factoring integers and polynomials.

mod criteria;
pub mod numbers;
mod univariate;

use num_traits::{One, Signed, Zero};

use crate::kernel::{Fact, Int, Op, Rat, Ring, Term};
use crate::normalize::{Horner, Normalizer};
use crate::oracle::questions::FactorPolynomial;
use crate::syntax::ast::Call;
use crate::tactics::engine::traverse::{contains, is_closed};
use crate::tactics::engine::{Goal, Progress, Proved, Prover, Search};
use crate::tactics::identities::certified::{ask, consulting, identity, replacing};
use crate::tactics::identities::closed;
pub use numbers::{decide, prime, squarefree};
pub use univariate::Univariate;

/// Decides a goal about primes or squares, and otherwise replaces terms by their factorizations.
pub fn run(prover: &mut Prover, goal: &Goal, call: &Call) -> Search<Progress> {
    let is_question = |part: &Term| {
        matches!(part.op(), Op::Prime | Op::Squarefree | Op::IsSquare)
            && part.args()[0].ring().is_some()
            && is_closed(part)
    };
    if call.arguments.is_empty() && call.at.is_empty() && contains(&goal.target, &is_question) {
        let proof = consulting(prover, goal, call, |prover| closed::prove(prover, goal))?;
        return prover.note("", "factor", proof).map(Progress::done);
    }
    replacing(
        prover,
        goal,
        call,
        "an integer above 3, or a polynomial in one variable",
        factorization,
    )
}

fn power(base: Term, exponent: u32) -> Term {
    if exponent == 1 { base } else { base.pow(exponent) }
}

/// `constant` times `factors`, in the ring of `like`.
fn product(like: &Term, constant: Term, mut factors: Vec<Term>) -> Term {
    match factors.first_mut() {
        Some(first) if constant == like.like(-1) && first.as_num().is_none() => *first = -&*first,
        Some(_) if constant == like.like(1) => {}
        _ => factors.insert(0, constant),
    }
    Term::chain(Op::Mul, &factors, like.like(1))
}

/// `term = its factorization`, for an integer or a polynomial in one atom.
fn factorization(prover: &Prover, term: &Term) -> Search<Option<Fact>> {
    let Some(ring) = term.ring().filter(|ring| ring.table().is_none()) else { return Ok(None) };
    let mut normalizer = prover.normalizer();
    let polynomial = normalizer.polynomial(term)?;
    match polynomial.as_constant() {
        Some(n) if ring.is_int() && n.numer().abs() > Int::from(3) => {
            of_integer(prover, term, n.numer())
        }
        Some(_) => Ok(None),
        None => match Univariate::of(&polynomial, prover.meter)? {
            Some(f) if degree(&f.coefficients) > 1 => {
                of_polynomial(prover, &normalizer, term, ring, &f).map(Some)
            }
            _ => Ok(None),
        },
    }
}

fn of_integer(prover: &Prover, term: &Term, n: &Int) -> Search<Option<Fact>> {
    let powers = numbers::factors(prover, n)?.into_iter().map(|(p, e)| power(Term::int(p), e));
    identity(prover, term, &product(term, Term::int(n.signum()), powers.collect()))
}

/// Of a list of coefficients that is not empty.
fn degree(f: &[Int]) -> usize {
    f.len() - 1
}

/// Asks the helper for the factors of `f`, which is the normal form of `term`. The kernel checks
/// their product, but not that they are irreducible.
fn of_polynomial(
    prover: &Prover,
    normalizer: &Normalizer,
    term: &Term,
    ring: &Ring,
    f: &Univariate,
) -> Proved {
    let lead = |g: &[Int]| g[degree(g)].clone();
    let spell = |g: &[Int]| {
        let monomial = |(k, c): (u32, &Int)| {
            (Vec::from_iter((k > 0).then_some((f.atom, k))), Rat::from(c.clone()))
        };
        let monomials = (0..).zip(g).filter(|(_, c)| !c.is_zero()).map(monomial);
        normalizer.spell_polynomial(&Horner::from_monomials(monomials), ring)
    };
    ask(prover, &FactorPolynomial(f.coefficients.clone()), |factors| {
        // The degrees are checked first, so that a wrong answer cannot make a huge power.
        let are_proper = factors.iter().all(|(g, e)| *e > 0 && g.len() > 1 && !lead(g).is_zero());
        let total_degree = || factors.iter().map(|(g, e)| degree(g) * *e as usize).sum::<usize>();
        if !are_proper || total_degree() != degree(&f.coefficients) {
            return Ok(None);
        }
        let lead_of_product: Int = factors.iter().map(|(g, e)| lead(g).pow(*e)).product();
        let constant = Rat::new(lead(&f.coefficients), lead_of_product * &f.denominator);
        if !constant.denom().is_one() && !ring.has_fractions() {
            return Ok(None);
        }
        let powers = factors.iter().map(|(g, e)| power(spell(g), *e)).collect();
        identity(prover, term, &product(term, Term::fraction(&constant, ring), powers))
    })
}
