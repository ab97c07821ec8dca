//! Functions that are given by a term: the summand of a sum, and the cases of a recursion.
//!
//! The variable of a lambda is a de Bruijn index: it counts the lambdas between it and its own. So
//! functions that differ only in bound names are equal. A lambda shows no arguments and is opened
//! only from the outside, so what is put for a variable has no loose index and needs no shifting.

use super::term::Args;
use super::{Hint, Meter, Op, Rejection, Sort, Term};

impl Term {
    /// The function that takes `variables` one at a time, and gives `body`. No ring in the body may
    /// depend on them.
    pub fn lambda(variables: &[Term], body: &Term) -> Result<Term, Rejection> {
        variables.iter().try_rfold(body.clone(), |body, variable| {
            let Op::Var(name) = variable.op() else {
                return Err(Rejection::shape("a variable", variable));
            };
            if body.sorts_mention(variable) {
                return Err(Rejection::NotFresh(variable.clone()));
            }
            let sort = Sort::Function([variable.sort().clone(), body.sort().clone()].into());
            let body = body.abstracted(variable, 0)?;
            Term::assemble(
                Op::Lambda(Hint(name.label.clone())),
                Args::from_iter([body]),
                Some(&sort),
            )
        })
    }

    /// [`Term::open_with`], for lambdas.
    pub(super) fn open_lambdas(
        &self,
        most: usize,
        mut choose: impl FnMut(&str, &Sort) -> Option<Term>,
    ) -> Result<(Term, Vec<Term>), Rejection> {
        let (mut body, mut values) = (self.clone(), Vec::new());
        while let Some((label, sort)) = body.binder().filter(|_| values.len() < most) {
            let Some(value) = choose(label, sort) else { break };
            if value.sort() != sort {
                return Err(Rejection::shape("a value of the variable's sort", &value));
            }
            body = body.parts()[0].filled(&value, 0)?;
            values.push(value);
        }
        Ok((body, values))
    }

    /// This part of a body, which has `index` more lambdas around it, with an index for `variable`.
    fn abstracted(&self, variable: &Term, index: u32) -> Result<Term, Rejection> {
        if self.mask() & variable.mask() != variable.mask() {
            Ok(self.clone())
        } else if self == variable {
            Term::assemble(Op::Local(index), Args::new(), Some(self.sort()))
        } else {
            self.with_parts(index, |part, index| part.abstracted(variable, index))
        }
    }

    /// The inverse of [`Term::abstracted`], with `value` for the variable.
    fn filled(&self, value: &Term, index: u32) -> Result<Term, Rejection> {
        if self.lambdas_needed() <= index {
            Ok(self.clone())
        } else if *self.op() == Op::Local(index) {
            Ok(value.clone())
        } else {
            self.with_parts(index, |part, index| part.filled(value, index))
        }
    }

    fn with_parts(
        &self,
        index: u32,
        change: impl Fn(&Term, u32) -> Result<Term, Rejection>,
    ) -> Result<Term, Rejection> {
        Meter::check_lent_memory()?;
        let inside = index + u32::from(matches!(self.op(), Op::Lambda(_)));
        let parts = self.parts().iter().map(|part| change(part, inside));
        Term::assemble(self.op().clone(), parts.collect::<Result<_, _>>()?, Some(self.sort()))
    }
}
