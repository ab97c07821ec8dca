//! Where a cubic form vanishes modulo a prime, by the theorems of `goals/library/forms.goal`.
//!
//! Let `p` divide `F(x, y)` and not `y`. Then `z = x/y` is a root of `f = F(t, 1)` modulo `p`. By
//! Fermat's little theorem it is one of `t^p - t` too, and so of their gcd, which is the product of
//! `t - r` over the roots `r` of `f`. So `p` divides some `z - r`, and with it `x - r*y`.

use num_integer::Integer;

use crate::kernel::classical::exact::{Order, Vector, polynomial::trimmed, unit_vector};
use crate::kernel::classical::{FormZeros, form_term};
use crate::kernel::{Fact, Int, Name, Ring, Sort, Term};
use crate::tactics::arithmetic::factor::prime;
use crate::tactics::engine::{Failure, Proved, Prover, Rules, Search, Sides};

const DEGREE: usize = 3;

/// Up to this prime, trying every residue is quicker than the gcd.
const MOST_RESIDUES: i64 = 100;

fn int(n: &Int) -> Term {
    Term::int(n.clone())
}

/// From `divides`, which is `p ∣ F(x, y)`: `p ∣ x - r*y` for one of the roots, in their order, or
/// `p ∣ y` if `p` divides the leading coefficient. If that leaves no case, `p ∣ x ∧ p ∣ y`.
pub fn cases(
    prover: &mut Prover,
    FormZeros { form, roots }: &FormZeros,
    p: &Int,
    [x, y]: &[Term; 2],
    divides: Fact,
) -> Proved {
    let rules = prover.rules;
    let p_divides = |term: &Term| int(p).divides(term);
    let line = |r: &Int| p_divides(&form_term(&[Int::ONE, -r], x, y));
    let mut cases: Vec<Term> = roots.iter().map(line).collect();
    let is_zero_at_infinity = form.0[0].is_multiple_of(p);
    if is_zero_at_infinity {
        cases.push(p_divides(y));
    } else if cases.is_empty() {
        cases.push(p_divides(x).and(p_divides(y)));
    }
    let claim = Term::any(cases);
    let on_line = |r: &Int, fact: &Fact| rules.combine(&claim, &[rules.convert(&line(r), fact)?]);

    let field = PrimeField { p, ring: Ring::modular(p.clone())?, is_prime: prime(prover, p)? };
    let first_root = roots.first().unwrap_or(&Int::ZERO);
    let mut values = vec![int(p)];
    values.extend(form.0.iter().map(int));
    values.extend([x.clone(), y.clone(), int(first_root)]);
    let known = [field.is_prime.clone(), divides];
    let split = prover.theorem_in(&field.ring, "zero_of_cubic_form", &values, &known)?;

    rules.each_case(&claim, &split, |case| match &rules.conjuncts(&case)?[..] {
        [_, of_y] if is_zero_at_infinity => rules.combine(&claim, std::slice::from_ref(of_y)),
        [of_leading, _] => rules.absurd(&claim, rules.falsity(of_leading)?),
        [_, _, of_line] if !roots.is_empty() => on_line(first_root, of_line),
        [of_x, of_y, _] => rules.combine(&claim, &[of_x.clone(), of_y.clone()]),
        _ => {
            let (body, quotient) = prover.open(case.claim())?;
            let (Ok([is_quotient, is_root]), [z]) =
                (<[Fact; 2]>::try_from(rules.conjuncts(&rules.assume(&body)?)?), &quotient[..])
            else {
                return Err(Failure::needs("a root of the form"));
            };
            let f = form.0.iter().rev().map(|c| c.modulo(p)).collect();
            let mut rest = field.divides_product(prover, f, roots, z, is_root)?;
            // Each root but the last leaves a line, or the product over the later ones.
            let mut splits = Vec::new();
            for (i, r) in roots.iter().enumerate() {
                let later = product_over(&roots[i + 1..], z);
                let values = [int(p), x.clone(), y.clone(), z.clone(), int(r), later.clone()];
                let known = [field.is_prime.clone(), is_quotient.clone(), rest];
                splits.push((r, prover.theorem_at("root_or_other_root", &values, &known)?));
                rest = rules.assume(&p_divides(&later))?;
            }
            let mut proof = rules.absurd(&claim, rules.falsity(&rest)?)?;
            for (r, split) in splits.into_iter().rev() {
                proof = rules.each_case(&claim, &split, |case| {
                    if case.claim() == split.left() { on_line(r, &case) } else { Ok(proof.clone()) }
                })?;
            }
            rules.obtain(&case, &quotient, proof)
        }
    })
}

/// The product of the `z - r`, in the ring of `z`.
fn product_over(roots: &[Int], z: &Term) -> Term {
    roots.iter().rev().fold(z.like(1), |later, r| (z - z.like(r.clone())) * later)
}

/// The value at `z` of the polynomial with these coefficients, the constant first.
fn value_at(f: &[Int], z: &Term) -> Term {
    f.iter().rev().fold(z.like(0), |value, c| value * z + z.like(c.clone()))
}

struct PrimeField<'a> {
    p: &'a Int,
    /// `ZMod(p)`.
    ring: Ring,
    is_prime: Fact,
}

/// A polynomial modulo `p` with no leading zero, and the fact that `z` is a root of it.
type Vanishing = (Vector, Fact);

impl PrimeField<'_> {
    /// `p` divides the product of `z - r` over the `roots` of `f`, where `is_root` says `f(z) = 0`.
    fn divides_product(
        &self,
        prover: &Prover,
        f: Vector,
        roots: &[Int],
        z: &Term,
        is_root: Fact,
    ) -> Proved {
        let residue = z.cast(&self.ring);
        let is_zero = |term: Term| term.equals(residue.like(0));
        let vanishes = if *self.p <= Int::from(MOST_RESIDUES) {
            let t =
                Term::var(Name { label: "t".into(), index: 0 }, &Sort::Element(self.ring.clone()));
            let each = is_zero(value_at(&f, &t)).implies(is_zero(product_over(roots, &t)));
            let is_root = prover.convert(&is_zero(value_at(&f, &residue)), &is_root)?;
            let all = prover.decide(&Term::forall(&[t], each))?;
            prover.apply(all, std::slice::from_ref(&residue), &[is_root])?
        } else {
            let f = self.monic(prover.rules, &residue, (trimmed(f), is_root))?;
            let remainder = self.remainder_of_frobenius(prover, z, &f)?;
            self.gcd(prover.rules, &residue, f, remainder)?
        };
        let product = product_over(roots, z);
        if roots.is_empty() {
            // The product is 1, so both claims are false.
            return prover.convert(&int(self.p).divides(product), &vanishes);
        }
        prover.unfold(&prover.convert(&is_zero(product.cast(&self.ring)), &vanishes)?)
    }

    /// `t^p - t` modulo the monic `f`, once a power of `t` has brought the degree of that up to 3.
    fn remainder_of_frobenius(
        &self,
        prover: &Prover,
        z: &Term,
        (f, is_root): &Vanishing,
    ) -> Search<Vanishing> {
        let residue = z.cast(&self.ring);
        let lost_degrees = DEGREE + 1 - f.len();
        let cubic = [&vec![Int::ZERO; lost_degrees][..], f].concat();
        let multiple = [(residue.pow(lost_degrees as u32), is_root.clone())];
        let (_, of_cubic) = self.combination(prover.rules, &residue, cubic.clone(), multiple)?;

        let quotient = Order::monogenic(&cubic, prover.meter)?;
        let mut remainder =
            quotient.power(&unit_vector(DEGREE, 1), self.p, self.p, prover.meter)?;
        remainder[1] = (&remainder[1] - 1).modulo(self.p);
        let mut values: Vec<Term> = cubic[..DEGREE].iter().rev().map(int).collect();
        values.extend([int(self.p), z.clone()]);
        values.extend(remainder.iter().map(int));
        let known = [self.is_prime.clone(), of_cubic];
        let fact = prover.theorem_in(&self.ring, "root_of_remainder", &values, &known)?;
        Ok((trimmed(remainder), fact))
    }

    /// Euclid's algorithm, one leading term at a time. `f` is monic, and so is the gcd.
    fn gcd(&self, rules: Rules, z: &Term, mut f: Vanishing, mut g: Vanishing) -> Proved {
        while !g.0.is_empty() {
            g = self.monic(rules, z, g)?;
            while let Some(shift) = f.0.len().checked_sub(g.0.len()) {
                let (mut difference, of_f) = f;
                let leading = difference[difference.len() - 1].clone();
                for (own, other) in difference[shift..].iter_mut().zip(&g.0) {
                    *own -= &leading * other;
                }
                let multiplier = -z.like(leading) * z.pow(shift as u32);
                let parts = [(z.like(1), of_f), (multiplier, g.1.clone())];
                f = self.combination(rules, z, difference, parts)?;
            }
            (f, g) = (g, f);
        }
        Ok(f.1)
    }

    fn monic(&self, rules: Rules, z: &Term, (f, is_root): Vanishing) -> Search<Vanishing> {
        let inverse = f.last().and_then(|leading| leading.inverse_mod(self.p));
        let inverse =
            inverse.ok_or_else(|| Failure::needs("a prime that does not divide the form"))?;
        let scaled = f.iter().map(|c| c * &inverse).collect();
        self.combination(rules, z, scaled, [(z.like(inverse), is_root)])
    }

    /// `f`, whose value at `z` is this combination of the facts.
    fn combination(
        &self,
        rules: Rules,
        z: &Term,
        f: Vector,
        parts: impl IntoIterator<Item = (Term, Fact)>,
    ) -> Search<Vanishing> {
        let f = trimmed(f.iter().map(|c| c.modulo(self.p)).collect());
        let fact = rules.linear_combination(&value_at(&f, z).equals(z.like(0)), parts)?;
        Ok((f, fact))
    }
}
