//! An ideal of an imaginary quadratic order is not principal, by Gauss's reduction of binary
//! quadratic forms (Cohen, chapter 5) and the theorems of `goals/library/forms.goal`.
//!
//! On a reduced basis `u, v` of the ideal, the norm of `x*u + y*v` is a form whose least value
//! apart from 0 is the norm of `u`. A generator would have the norm of the ideal, which is less.

use super::by_hermite_forms;
use crate::kernel::classical::ClassicalRule;
use crate::kernel::classical::exact::{Order, Vector};
use crate::kernel::{Int, Name, Op, Ring, Sort, Term};
use crate::tactics::engine::{Proved, Prover, Sides};
use crate::tactics::number_fields::class_group::elements::element;

/// `¬ principal(ideal)`, where `basis` is reduced and its first element does not generate.
pub fn not_principal(
    prover: &Prover,
    ideal: &Term,
    ring: &Ring,
    order: &Order,
    basis: &[Vector; 2],
) -> Proved {
    let meter = prover.meter;
    let [u, v] = basis;
    let a = order.norm(u, meter)?;
    let c = order.norm(v, meter)?;
    let b = order.norm(&[&u[0] + &v[0], &u[1] + &v[1]], meter)? - &a - &c;

    // Any element is a combination of `u` and `v` with two cofactors in the ring. Its coordinates
    // `x` and `y` on the basis come from those of the cofactors, by Cramer's rule.
    let cross = |p: &[Int], q: &[Int]| &p[0] * &q[1] - &p[1] * &q[0];
    let sort = Sort::Element(ring.clone());
    let cofactors = [(0, "c"), (1, "d")]
        .map(|(index, label)| Term::var(Name { label: label.into(), index }, &sort));
    let mut x = Term::int(0);
    let mut y = Term::int(0);
    for (cofactor, generator) in cofactors.iter().zip(basis) {
        for (i, unit) in order.basis().enumerate() {
            let product = order.mul(&unit, generator, meter)?;
            x = x + Term::int(cross(&product, v) / cross(u, v)) * cofactor.coord(i);
            y = y + Term::int(cross(u, &product) / cross(u, v)) * cofactor.coord(i);
        }
    }

    let [u, v] = [u, v].map(|own| element(prover, own, ring));
    let member = &cofactors[0] * &u + &cofactors[1] * &v;
    let norm_of_ideal = by_hermite_forms(prover, &ideal.unary(Op::IdealNorm), &[])?;
    let n = norm_of_ideal.right().clone();
    let norms_agree = prover.classical(ClassicalRule::PrincipalNorm, vec![member], Vec::new())?;
    let other_norm = prover.supposing(&norms_agree.left().equals(&n), |same_norm| {
        let value = prover.rewrite(
            &norms_agree.right().equals(&n),
            &same_norm,
            std::slice::from_ref(&norms_agree),
        )?;
        let values = [Term::int(a), Term::int(b), Term::int(c), n.clone(), x, y];
        prover.theorem_at("reduced_form_misses", &values, &[value])
    })?;

    let span = Term::build(Op::Span, &[u.clone(), v.clone()]);
    let known = [
        by_hermite_forms(prover, &ideal.equals(span), &[])?,
        norm_of_ideal,
        prover.generalize(&cofactors, other_norm)?,
    ];
    prover.theorem_in(ring, "not_principal_of_norms", &[ideal.clone(), u, v, n], &known)
}
