//! From `F(x, y) = m` down to `F(x, y) = 1`.
//!
//! A prime `p` of `m` confines `(x, y)` to at most three sublattices of `ℤ²`, one for each zero of
//! `F` modulo `p`. In a basis of such a lattice, `p` divides the whole form, and is divided out.

use std::collections::BTreeMap;

use num_integer::Integer;

use super::lists::gather;
use super::{Divided, Equation, INNER_MODULUS, concluded};
use crate::algebra::cubic::{reduce, zeros};
use crate::algebra::integers::{Factors, factor};
use crate::algebra::matrices::content;
use crate::kernel::classical::{Change, Cubic, FormZeros, form_term};
use crate::kernel::{Fact, Int, Op, Term};
use crate::tactics::engine::{Failure, Proved, Prover, Rules, Search};

/// A sublattice of `ℤ²`, with the proof that `(x, y)` is in it.
pub struct Sublattice {
    /// It takes the coordinates in a basis to `(x, y)`.
    basis: Change,
    /// For each coordinate, a fact `p ∣ …` whose quotient it is. Where there is none, the
    /// coordinate is the unknown `x` or `y` itself.
    divisibilities: [Option<Fact>; 2],
}

impl Sublattice {
    pub const WHOLE: Sublattice = Sublattice {
        basis: [Int::ONE, Int::ZERO, Int::ZERO, Int::ONE],
        divisibilities: [None, None],
    };

    /// The lattice of one case of the zeros modulo `p`. That is
    /// `p ∣ x - root*y` if there is a root for it, and else `p ∣ x ∧ p ∣ y` or `p ∣ y`.
    fn of_case(rules: Rules, case: Fact, p: &Int, root: Option<Int>) -> Search<Sublattice> {
        let p = p.clone();
        Ok(match (root, &rules.conjuncts(&case)?[..]) {
            (Some(root), _) => Sublattice {
                basis: [p, root, Int::ZERO, Int::ONE],
                divisibilities: [Some(case), None],
            },
            (None, [of_x, of_y]) => Sublattice {
                basis: [p.clone(), Int::ZERO, Int::ZERO, p],
                divisibilities: [Some(of_x.clone()), Some(of_y.clone())],
            },
            (None, _) => Sublattice {
                basis: [Int::ONE, Int::ZERO, Int::ZERO, p],
                divisibilities: [None, Some(case)],
            },
        })
    }

    /// Proves `exists`, which is `∃ u v, x = … ∧ y = …` for another basis of this lattice.
    /// `to_other` takes the coordinates in this basis to `(u, v)`.
    fn in_other_basis(
        &self,
        prover: &mut Prover,
        unknowns: &[Term; 2],
        exists: &Term,
        to_other: &Change,
    ) -> Proved {
        let rules = prover.rules;
        // Each quotient gets a name, and the equation that defines it is assumed until the end.
        let mut coordinates = unknowns.clone();
        let mut definitions = [None, None];
        let mut chosen = Vec::new();
        for (i, divisibility) in self.divisibilities.iter().enumerate() {
            let Some(divisibility) = divisibility else { continue };
            let has_quotient = rules.unfold(divisibility)?;
            let (definition, mut quotient) = prover.open(has_quotient.claim())?;
            coordinates[i] = quotient.remove(0);
            definitions[i] = Some(rules.assume(&definition)?);
            chosen.push((has_quotient, coordinates[i].clone()));
        }

        let witnesses = apply(to_other, &coordinates);
        let mut equations = Vec::new();
        for (claim, definition) in exists.instantiate(&witnesses)?.args().iter().zip(definitions) {
            let parts = definition.map(|definition| (Term::int(1), definition));
            equations.push(rules.linear_combination(claim, parts)?);
        }
        let mut proof = rules.exhibit(exists, &witnesses, &rules.conjunction(&equations)?)?;
        for (has_quotient, quotient) in chosen.into_iter().rev() {
            proof = rules.obtain(&has_quotient, &[quotient], proof)?;
        }
        Ok(proof)
    }
}

/// The image of two terms under a change of variables.
fn apply(change: &Change, [u, v]: &[Term; 2]) -> [Term; 2] {
    [&change[..2], &change[2..]].map(|row| form_term(row, u, v))
}

/// The product of two changes, as matrices.
fn compose([a, b, c, d]: &Change, [p, q, r, s]: &Change) -> Change {
    [a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s]
}

/// For a change of determinant ±1.
fn invert([p, q, r, s]: &Change) -> Change {
    let determinant = p * s - q * r;
    [s * &determinant, -q * &determinant, -r * &determinant, p * &determinant]
}

/// What the cases of one Thue equation share. Many paths lead to one lattice when a high power of a
/// prime divides the value, so each reduced equation is solved once.
#[derive(Default)]
pub struct Lattices {
    /// Those of the first value. Each later value divides that one.
    primes: Factors,
    /// By the form and the value, without their common factor.
    reduced_equations: BTreeMap<(Cubic, Int), ReducedEquation>,
}

#[derive(Clone)]
struct ReducedEquation {
    unknowns: [Term; 2],
    /// Once it is solved, the fact that the equation implies its list.
    implication: Option<Fact>,
}

impl Lattices {
    /// Solves a primitive `equation` whose value is above 1.
    pub fn split(&mut self, prover: &mut Prover, equation: &Equation) -> Proved {
        let rules = prover.rules;
        let Equation { form, value, unknowns, fact } = equation;
        let (p, zeros) = self.prime_with_fewest_zeros(rules, equation)?;
        let mut roots = zeros.roots.clone().into_iter();

        let divides = Term::int(p.clone()).divides(form.term(&unknowns[0], &unknowns[1]));
        let divides = rules.exhibit(&divides, &[Term::int(value / &p)], fact)?;
        let cases = super::zeros::cases(prover, &zeros, &p, unknowns, divides)?;
        let cases = rules.note("lattices", &format!("the zeros modulo {p}"), cases)?;
        // The cases of the roots come first, in their order.
        let list = gather(rules, &cases, |case| {
            let lattice = Sublattice::of_case(rules, case, &p, roots.next())?;
            self.solve_on(prover, equation, lattice)
        })?;
        let has_several_cases = cases.claim().sides(Op::Or).is_some();
        if has_several_cases { concluded(rules, "solutions", list) } else { Ok(list) }
    }

    /// The prime of the value that gives the fewest cases, and of those the largest.
    fn prime_with_fewest_zeros(
        &mut self,
        rules: Rules,
        Equation { form, value, .. }: &Equation,
    ) -> Search<(Int, FormZeros)> {
        if self.primes.is_empty() {
            self.primes = factor(value, rules.meter)?;
        }
        let mut choices = Vec::new();
        for (p, _) in self.primes.iter().rev().filter(|(p, _)| value.is_multiple_of(p)) {
            choices.push((p.clone(), zeros(form, p, rules.meter)?));
        }
        let fewest = choices.into_iter().min_by_key(|(_, zeros)| zeros.roots.len());
        fewest.ok_or_else(|| Failure::needs("a prime factor"))
    }

    /// Solves `equation` on `lattice`, in the basis of it that makes the form reduced.
    pub fn solve_on(
        &mut self,
        prover: &mut Prover,
        equation: &Equation,
        lattice: Sublattice,
    ) -> Proved {
        let rules = prover.rules;
        let [x, y] = &equation.unknowns;
        let value = equation.value.clone();
        let (form, reduction) = reduce(&equation.form.after(&lattice.basis), rules.meter)?;
        let change = compose(&lattice.basis, &reduction);
        let unknowns = self.entry(prover, &form, &value, x).unknowns.clone();

        // Choose the coordinates of (x, y) in the reduced basis.
        let [new_x, new_y] = apply(&change, &unknowns);
        let substitution = x.equals(new_x).and(y.equals(new_y));
        let exists = Term::exists(&unknowns, &substitution);
        let in_lattice =
            lattice.in_other_basis(prover, &equation.unknowns, &exists, &invert(&reduction))?;
        let in_lattice = rules.note("", "a reduced basis", in_lattice)?;
        let chosen = rules.note("basis", "choice", rules.assume(&substitution)?)?;
        let definitions = rules.conjuncts(&chosen)?;

        // Solve the equation in those, and carry each solution back.
        let claim = form.term(&unknowns[0], &unknowns[1]).equals(Term::int(value.clone()));
        let fact = rules.convert(&claim, &rules.replace_in(&equation.fact, &definitions)?)?;
        let list =
            self.solve_once(prover, &Equation { form, value, unknowns: unknowns.clone(), fact })?;
        let points = gather(rules, &list, |point| {
            equation.point_from(rules, &change, &definitions, &rules.conjuncts(&point)?)
        })?;
        rules.obtain(&in_lattice, &unknowns, rules.after(&[chosen], points)?)
    }

    /// What is known of `form = value`. A new equation gets unknowns of the sort of `like`.
    fn entry(
        &mut self,
        prover: &mut Prover,
        form: &Cubic,
        value: &Int,
        like: &Term,
    ) -> &mut ReducedEquation {
        let common = content(form.0.iter().chain([value]));
        let key = (Cubic(form.0.each_ref().map(|c| c / &common)), value / &common);
        let number = self.reduced_equations.len() + 1;
        self.reduced_equations.entry(key).or_insert_with(|| ReducedEquation {
            unknowns: ["u", "v"]
                .map(|label| prover.fresh(&format!("{label}{number}"), like.sort())),
            implication: None,
        })
    }

    /// The list of the solutions of an equation whose form is reduced, in the unknowns of its
    /// entry.
    fn solve_once(&mut self, prover: &mut Prover, equation: &Equation) -> Proved {
        let rules = prover.rules;
        let Equation { form, value, unknowns: [u, _], .. } = equation;
        let primitive = match equation.divided_by_content(rules)? {
            Divided::Primitive(primitive) => primitive,
            Divided::Impossible(falsity) => return Ok(falsity),
        };
        let line = rules.note("reduced", "substitute and divide", primitive.fact.clone())?;
        let implication = match self.entry(prover, form, value, u).implication.clone() {
            Some(known) => known,
            None => rules.supposing(line.claim(), |fact| {
                Equation { fact, ..primitive }.solve_primitive(prover, INNER_MODULUS, self)
            })?,
        };
        self.entry(prover, form, value, u).implication = Some(implication.clone());
        let list = rules.modus_ponens(&implication, std::slice::from_ref(&line))?;
        rules.after(&[line], list)
    }
}
