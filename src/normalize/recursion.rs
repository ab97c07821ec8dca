//! Powers with a term as the exponent, sums, products and calls. Each is computed if the number that
//! it recurs on is known, and is otherwise an atom.
//!
//! The laws that relate such atoms, as `x^(n + 1) = x^n * x`, hold only under conditions. So they
//! are applied by `tactics/identities/expansion`, which has the hypotheses of the goal.

use num_traits::{Signed, Zero};

use super::{Form, Normalized, Normalizer};
use crate::kernel::{Int, Limit, Name, Op, Rejection, Ring, Term, canonical};

/// The work for one term of a sum or a product, paid in advance.
const TERM_COST: u64 = 500;

/// The indices from here up belong to the variables at which the normalizer opens lambdas.
const OPENED: u32 = 7 << 29;

impl Normalizer<'_> {
    fn integer(&mut self, term: &Term) -> Normalized<Option<Int>> {
        Ok(self.constant(term)?.map(|number| number.to_integer()))
    }

    pub(super) fn term_power(
        &mut self,
        term: &Term,
        x: &Term,
        exponent: &Term,
        ring: &Ring,
    ) -> Normalized<Form> {
        let Some(n) =
            self.integer(exponent)?.filter(|n| !n.is_negative() || ring.is_commutative_ring())
        else {
            return self.opaque(term, ring);
        };
        self.meter.limits.check(Limit::Exponent, n.bits())?;
        let factor = if n.is_negative() { self.inverse(x, ring)? } else { self.evaluate(x)? };
        self.power(&factor, &n.abs(), ring)
    }

    pub(super) fn over_range(
        &mut self,
        term: &Term,
        [first, last]: [&Term; 2],
        function: &Term,
        ring: &Ring,
    ) -> Normalized<Form> {
        let Some(count) = self.integer(&(last - first + Term::int(1)))? else {
            return self.opaque(term, ring);
        };
        if term.variables().is_empty() {
            return self.computed(term, ring);
        }
        let count = count.max(Int::zero()).to_usize().unwrap_or(usize::MAX);
        self.meter.spend(TERM_COST.saturating_mul(count as u64))?;
        let is_sum = *term.op() == Op::Sum;
        let mut total = self.evaluate(&term.like(u32::from(!is_sum)))?;
        for offset in 0..count {
            let next = self.evaluate(&function.at(&(first + Term::int(offset))))?;
            total =
                if is_sum { total.plus(next, ring) } else { self.multiply(&total, &next, ring)? };
        }
        Ok(total)
    }

    /// `last` is the last argument of the call `term`.
    pub(super) fn call(
        &mut self,
        term: &Term,
        function: &Term,
        last: &Term,
        ring: &Ring,
    ) -> Normalized<Form> {
        match function.op() {
            Op::Lambda(_) => self.evaluate(&function.at(last)),
            Op::Recursion(_) if self.integer(last)?.is_some_and(|n| !n.is_negative()) => {
                self.computed(term, ring)
            }
            _ => self.opaque(term, ring),
        }
    }

    /// The value that the kernel computes for `term`. Nothing is searched for in running a
    /// recursion, so the normalizer has no way of its own to do it.
    fn computed(&mut self, term: &Term, ring: &Ring) -> Normalized<Form> {
        let form = match canonical(term, self.meter) {
            Ok(value) => self.evaluate(&value)?,
            Err(Rejection::Exhausted(limit)) => return Err(limit),
            Err(_) => return self.opaque(term, ring),
        };
        self.cache.insert(term.clone(), Some(form.clone()));
        Ok(form)
    }

    /// The lambda `function` with its body in normal form.
    pub(super) fn normal_function(&mut self, function: &Term) -> Normalized<Term> {
        let Some((label, sort)) = function.binder() else { return Ok(function.clone()) };
        // One variable for each depth, whatever its label, so that it has one place among the atoms.
        let name = |label: &str| Name { label: label.into(), index: OPENED + self.lambdas };
        let [variable, labelled] = ["", label].map(|label| Term::var(name(label), sort));
        let body = function.at(&variable);
        if body.ring().is_none() {
            return Ok(function.clone());
        }
        self.lambdas += 1;
        let normal = self.normal(&body);
        self.lambdas -= 1;
        Ok(normal?.function_of(&variable).at(&labelled).function_of(&labelled))
    }
}
