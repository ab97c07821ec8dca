//! Normal forms of functions and their calls, and of sums and products.
//!
//! A call of a recursion at a number is computed just as `rules/recursion.rs` defines it, and each
//! value only once. All else here is the order of the work, and has no bearing on what is true.

use std::collections::VecDeque;

use num_traits::Signed;
use rustc_hash::{FxHashMap, FxHashSet};

use super::value::Value;
use super::{Evaluator, NODE_COST, Normal, Outcome};
use crate::kernel::rules::{copying_cost, recursive_case};
use crate::kernel::term::Args;
use crate::kernel::{Int, Limit, Name, Op, Rejection, Ring, Substitution, Term};

/// The units of work for one term of a sum or one value of a recursion, apart from its arithmetic.
/// They are paid in advance, so that a range that is out of reach is refused at once.
const TERM_COST: u64 = 500;

/// With this many calls open, a recursion that descends slowly is computed from 0 upwards.
const DEEP: usize = 8;

#[derive(Default)]
pub struct Unfolding {
    /// The atom of each function.
    functions: FxHashMap<Term, usize>,
    /// How many lambdas are open.
    lambdas: u32,
    /// The variables with which lambdas have been opened. They must never leave the kernel.
    opened: FxHashSet<Term>,
    /// The depths of the terms that are being evaluated in the place of others, added up.
    depth: u64,
    /// The calls of recursions that are being computed, the innermost last.
    calls: Vec<Term>,
    /// The farthest that a recursion has looked back.
    reach: usize,
}

impl Evaluator<'_> {
    /// The atom of a function. That of a lambda is made of a new variable and the body at it.
    pub(super) fn function(&mut self, term: &Term) -> Outcome<usize> {
        if let Some(known) = self.unfolding.functions.get(term) {
            return Ok(*known);
        }
        let atom = match term.binder() {
            None => self.opaque(term)?,
            Some((_, sort)) => {
                // No quantifier is this high, and no lambda that is open has the same number.
                let name = Op::Bound(u32::MAX - self.unfolding.lambdas);
                let variable = Term::assemble(name, Args::new(), Some(sort))?;
                self.unfolding.opened.insert(variable.clone());
                let body = self.applied(term, std::slice::from_ref(&variable))?;
                self.unfolding.lambdas += 1;
                let body = self.normal(&body);
                self.unfolding.lambdas -= 1;
                let args = vec![self.normal(&variable)?, body?];
                self.atom(term, args)
            }
        };
        self.unfolding.functions.insert(term.clone(), atom);
        Ok(atom)
    }

    /// Refuses a term in which an opened variable is loose. That of the atom `f(0)` may be
    /// `f(k - k)`, if it was first met under a lambda, and the next lambda would capture this `k`.
    pub(super) fn without_opened(&self, term: Term) -> Outcome<Term> {
        self.meter.spend(term.size())?;
        let mut renaming = Substitution::default();
        for opened in &self.unfolding.opened {
            self.meter.spend(NODE_COST)?;
            renaming
                .set(opened, &Term::var(Name { label: "k".into(), index: 0 }, opened.sort()))?;
        }
        let renamed = renaming.term(&term)?;
        if renamed == term { Ok(term) } else { Err(Rejection::NotFresh(renamed)) }
    }

    /// The body of the lambda `function` at `values`.
    fn applied(&self, function: &Term, values: &[Term]) -> Outcome<Term> {
        self.meter.spend(copying_cost(function, values.len()))?;
        function.instantiate(values)
    }

    /// The value of a term that has been put in the place of another.
    fn unfolded(&mut self, term: &Term) -> Outcome<Value> {
        let outer = self.unfolding.depth;
        let depth = outer + u64::from(term.depth());
        self.meter.limits.check(Limit::Nesting, depth)?;
        self.meter.spend(term.size())?;
        self.unfolding.depth = depth;
        let value = self.value(term);
        self.unfolding.depth = outer;
        value
    }

    fn pay_for_terms(&self, count: &Int) -> Outcome<usize> {
        let count = count.to_usize().unwrap_or(usize::MAX);
        self.meter.spend(TERM_COST.saturating_mul(count as u64))?;
        Ok(count)
    }

    /// A sum or a product: computed if it is known how many terms it has, and otherwise an atom.
    pub(super) fn over_range(
        &mut self,
        term: &Term,
        [first, last]: [&Term; 2],
        function: &Term,
        ring: &Ring,
    ) -> Outcome<Value> {
        let Some(count) = self.integer(&(last - first + Term::int(1)))? else {
            let args = self.arguments(term)?;
            return Ok(self.atom_value(term, args));
        };
        let is_sum = *term.op() == Op::Sum;
        let mut total = self.value(&term.like(u32::from(!is_sum)))?;
        for offset in 0..self.pay_for_terms(&count.max(Int::ZERO))? {
            let next = self.unfolded(&self.applied(function, &[first + Term::int(offset)])?)?;
            total = if is_sum {
                self.sum(vec![total, next], ring)?
            } else {
                self.multiply(&total, &next, ring)?
            };
        }
        Ok(total)
    }

    /// The value of `term`, which applies `function` to `arguments`.
    pub(super) fn call(
        &mut self,
        term: &Term,
        function: &Term,
        arguments: &[Term],
    ) -> Outcome<Value> {
        match (function.view(), arguments) {
            ((Op::Lambda(_), _), _) => return self.unfolded(&self.applied(function, arguments)?),
            ((Op::Recursion(_), _), [fixed @ .., n]) => {
                if let Some(n) = self.integer(n)?.filter(|n| !n.is_negative()) {
                    return self.recursive_value(function, fixed, &n).map(|(_, value)| value);
                }
            }
            ((Op::Earlier, [whole, bound]), [fixed @ .., m]) => {
                if let Some((m, bound)) = self.integer(m)?.zip(self.integer(bound)?)
                    && !m.is_negative()
                    && m < bound
                {
                    return self.earlier_value(whole, fixed, &m, &bound);
                }
            }
            _ => {}
        }
        let args = self.arguments(term)?;
        Ok(self.atom_value(term, args))
    }

    /// The call of a recursion at `n`, and the atom under which its value is kept.
    fn call_at(&mut self, function: &Term, fixed: &[Term], n: &Int) -> Outcome<(Term, usize)> {
        let call = function.call(&[fixed, &[Term::int(n.clone())]].concat());
        let args: Vec<Normal> = self.arguments(&call)?;
        let atom = self.atom(&call, args);
        Ok((call, atom))
    }

    /// The value of a recursion at `n ≥ 0`, after the atom under which it is kept.
    fn recursive_value(
        &mut self,
        function: &Term,
        fixed: &[Term],
        n: &Int,
    ) -> Outcome<(usize, Value)> {
        let (call, atom) = self.call_at(function, fixed, n)?;
        if let Some(known) = self.atom_values.get(&atom) {
            self.meter.spend(known.words())?;
            return Ok((atom, known.clone()));
        }
        let case = n.to_usize().unwrap_or(usize::MAX).min(function.args().len() - 1);
        self.meter.spend(copying_cost(&function.args()[case], call.args().len()))?;
        // The refusal does not show the function, which may hold an opened variable.
        let body = recursive_case(function, case, fixed, &Term::int(n.clone()))
            .ok_or_else(|| Rejection::IllSorted(function.op().clone()))?;
        self.unfolding.calls.push(call);
        let value = self.unfolded(&body);
        self.unfolding.calls.pop();
        Ok((atom, self.atom_values.entry(atom).or_insert(value?).clone()))
    }

    /// The value at `m` of a recursion that is being computed at `n`.
    fn earlier_value(
        &mut self,
        function: &Term,
        fixed: &[Term],
        m: &Int,
        n: &Int,
    ) -> Outcome<Value> {
        self.unfolding.reach = self.unfolding.reach.max((n - m).to_usize().unwrap_or(usize::MAX));
        let calls = &self.unfolding.calls;
        let keeps_arguments = |call: &Term| call.args()[1..].starts_with(fixed);
        let is_slow_descent =
            calls.len() >= DEEP && calls.last().is_some_and(keeps_arguments) && m * 4 > n * 3;
        if is_slow_descent {
            let (_, atom) = self.call_at(function, fixed, m)?;
            if !self.atom_values.contains_key(&atom) {
                self.compute_below(function, fixed, m)?;
            }
        }
        self.recursive_value(function, fixed, m).map(|(_, value)| value)
    }

    /// Computes the values below `n` in turn, and keeps those that the next ones will look back to.
    fn compute_below(&mut self, function: &Term, fixed: &[Term], n: &Int) -> Outcome<()> {
        let mut kept = VecDeque::new();
        for m in 0..self.pay_for_terms(n)? {
            kept.push_back(self.recursive_value(function, fixed, &m.into())?.0);
            if kept.len() - 1 > self.unfolding.reach
                && let Some(oldest) = kept.pop_front()
            {
                self.atom_values.remove(&oldest);
            }
        }
        Ok(())
    }
}
