//! Rings without zero divisors. That is never assumed of a ring, but proved before it is used.

use crate::kernel::{Fact, Op, Ring, Term};
use crate::tactics::arithmetic::solver::{Branch, Solver};
use crate::tactics::engine::{Failure, Goal, Proved, Quadratic, Rules, Search, Sides};
use crate::tactics::identities::closed;

/// The work for proving that an explicit ring is a field, or a ring of integers.
const PROPERTY_SHARE: u64 = 100_000_000;

/// Why a ring has no zero divisors.
pub enum Domain {
    /// It is ℤ, ℚ or ℝ.
    Ordered,
    /// `field(K)`.
    Field(Fact),
    /// It is quadratic, and the fact claims that its discriminant is not a square.
    Quadratic(Quadratic, Fact),
    /// `maximal(O)`.
    Maximal(Fact),
}

/// `field(ring)` or `maximal(ring)`, as `op` says, from the `known` facts or by evaluation.
fn property(solver: &mut Solver, known: &[Fact], op: Op, ring: &Ring) -> Search<Option<Fact>> {
    let claim = Term::about(op, ring);
    // That ℚ is a field needs no classical theorem.
    if let Ok(plain) = solver.prover.normalize(&claim) {
        return Ok(Some(plain));
    }
    if let Some(found) = known.iter().find(|fact| *fact.claim() == claim) {
        return Ok(Some(found.clone()));
    }
    if ring.is_explicit() {
        solver.prover.attempt(PROPERTY_SHARE, |prover| closed::prove(prover, &Goal::bare(claim)))
    } else {
        Ok(None)
    }
}

impl Domain {
    /// The reason why `ring` is a domain, if one can be proved.
    pub fn of(solver: &mut Solver, branch: &Branch, ring: &Ring) -> Search<Option<Domain>> {
        if ring.is_ordered() {
            return Ok(Some(Domain::Ordered));
        }
        if !ring.ground().is_int()
            && let Some(field) = property(solver, &branch.literals, Op::Field, ring)?
        {
            return Ok(Some(Domain::Field(field)));
        }
        if let Some(quadratic) = Quadratic::of(ring)
            && let Ok(not_square) =
                solver.prover.normalize(&!quadratic.discriminant().unary(Op::IsSquare))
        {
            return Ok(Some(Domain::Quadratic(quadratic, not_square)));
        }
        let may_be_maximal = !ring.has_fractions() && ring.modulus().is_none();
        Ok(if may_be_maximal {
            property(solver, &branch.literals, Op::Maximal, ring)?.map(Domain::Maximal)
        } else {
            None
        })
    }

    /// `a = 0 ∨ b = 0`, from `a * b = 0`.
    pub fn split(&self, solver: &mut Solver, product: &Fact) -> Proved {
        let rules = solver.prover.rules;
        let (a, b) = product.left().sides(Op::Mul).ok_or_else(|| Failure::needs("a product"))?;
        let zero = a.like(0);
        let either = a.equals(&zero).or(b.equals(&zero));
        match self {
            Domain::Ordered => {
                rules.each_case(&either, &rules.trichotomy(a, &zero)?, |sign_of_a| {
                    rules.each_case(&either, &rules.trichotomy(b, &zero)?, |sign_of_b| {
                        let signs = [sign_of_a.clone(), sign_of_b];
                        rules.combine(&either, &signs).or_else(|_| {
                            rules.absurd(&either, refute_signs(rules, signs, product)?)
                        })
                    })
                })
            }
            Domain::Field(field) => {
                rules.each_case(&either, &rules.excluded_middle(&a.equals(&zero))?, |case| {
                    if case.claim().negated().is_none() {
                        return rules.combine(&either, &[case]);
                    }
                    let has_inverse = rules.unfold(&unit_in(rules, field, a, case)?)?;
                    solver.prover.choosing(&has_inverse, |_, inverse, equation| {
                        let parts = [(inverse[0].clone(), product.clone()), (-b, equation)];
                        rules
                            .combine(&either, &[rules.linear_combination(&b.equals(&zero), parts)?])
                    })
                })
            }
            Domain::Quadratic(quadratic, not_square) => {
                let known = [not_square.clone(), product.clone()];
                quadratic.theorem(
                    solver.prover,
                    "domain_of_not_square",
                    &[a.clone(), b.clone()],
                    &known,
                )
            }
            Domain::Maximal(maximal) => {
                let ring = a.ring().ok_or_else(|| Failure::needs("a product of elements"))?;
                let law = solver.prover.no_zero_divisors(ring, maximal.clone())?;
                let law = rules.specialize(&law, &[a.clone(), b.clone()])?;
                rules.modus_ponens(&law, std::slice::from_ref(product))
            }
        }
    }

    /// `f₁ = 0 ∨ f₂ = 0 ∨ …`, from a proof that the product of `factors`, nested to the right, is 0.
    pub fn split_all(&self, solver: &mut Solver, factors: &[Term], product: &Fact) -> Proved {
        if factors.len() == 1 {
            return Ok(product.clone());
        }
        let rules = solver.prover.rules;
        let claim = Term::any(factors.iter().map(|factor| factor.equals(factor.like(0))));
        let split = self.split(solver, product)?;
        rules.each_case(&claim, &split, |case| {
            let found = if *case.left() == factors[0] {
                case
            } else {
                self.split_all(solver, &factors[1..], &case)?
            };
            rules.combine(&claim, &[found])
        })
    }
}

/// `False`, from `a * b = 0` and strict signs of `a` and `b`.
fn refute_signs(rules: Rules, [first, second]: [Fact; 2], vanishes: &Fact) -> Proved {
    // The product is positive or negative, and so clashes with the equation one way round.
    let strict = rules.product(first, second)?;
    let clash = |equation| rules.add_up(&Term::truth(false), &[strict.clone(), equation]);
    let [one_way, other_way] = [vanishes.clone(), rules.symmetric(vanishes)?].map(clash);
    one_way.or(other_way)
}

/// The product of `factors`, nested as [`Domain::split_all`] takes it.
pub fn product(factors: &[Term], ring: &Ring) -> Term {
    factors
        .iter()
        .cloned()
        .rev()
        .reduce(|rest, factor| factor * rest)
        .unwrap_or_else(|| Term::num(1, ring))
}

/// `unit(x)`, from `field(K)` and `x ≠ 0`.
fn unit_in(rules: Rules, field: &Fact, x: &Term, nonzero: Fact) -> Proved {
    let inverses = &rules.conjuncts(&rules.unfold(field)?)?[1];
    rules.modus_ponens(&rules.specialize(inverses, std::slice::from_ref(x))?, &[nonzero])
}

/// The `definition` of a division by `b`, which is `b * (1/b) = 1 ∨ (¬ unit(b) ∧ 1/b = 0)`. In a
/// field, `b = 0` takes the place of `¬ unit(b)`.
pub fn division(solver: &mut Solver, b: &Term, definition: Fact) -> Proved {
    let Some(ring) = b.ring() else { return Ok(definition) };
    let Some(field) = property(solver, &[], Op::Field, ring)? else { return Ok(definition) };
    let rules = solver.prover.rules;
    let is_zero = b.equals(b.like(0));
    let inverse_is_zero = definition.right().right();
    let claim = is_zero.and(inverse_is_zero).or(definition.left());
    rules.each_case(&claim, &definition, |case| match &rules.conjuncts(&case)?[..] {
        [not_unit, inverse] => {
            let vanishes = rules.by_contradiction(&is_zero, |nonzero| {
                rules.modus_ponens(not_unit, &[unit_in(rules, &field, b, nonzero)?])
            })?;
            rules.combine(&claim, &[vanishes, inverse.clone()])
        }
        _ => rules.combine(&claim, &[case]),
    })
}
