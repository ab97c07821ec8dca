//! Laws that can be read both ways, and so fit no normal form: sums are linear, and norms, conjugates
//! and determinants are multiplicative. `egg` uses them.

use super::Expander;
use crate::kernel::{Fact, Op, Sort, Term};
use crate::tactics::engine::traverse::operands;
use crate::tactics::engine::{Search, Sides};

/// Whether `op` takes products to products and 1 to 1.
pub fn is_multiplicative(op: &Op) -> bool {
    matches!(op, Op::Norm | Op::Conj | Op::Det | Op::Embed)
}

/// `image`, which applies a multiplicative map, with `x` for its argument.
pub fn image_of(image: &Term, x: &Term) -> Term {
    Term::build(image.op().clone(), &[std::slice::from_ref(x), &image.args()[1..]].concat())
}

impl Expander<'_, '_> {
    /// `term = term'`, where `term'` has smaller summands, factors or arguments.
    pub fn distribute(&mut self, term: &Term) -> Search<Option<Fact>> {
        let found = match term.view() {
            (Op::Sum | Op::Product, _) => self.distribute_range(term),
            (op, [x, ..]) if is_multiplicative(op) && x.has_recursion() => {
                self.distribute_map(term, x)
            }
            _ => Ok(None),
        };
        self.unless_refused(found)
    }

    fn distribute_map(&mut self, image: &Term, x: &Term) -> Search<Option<Fact>> {
        let map = |y: &Term| image_of(image, y);
        let value = match x.view() {
            (Op::Mul, [a, b]) => map(a) * map(b),
            (Op::Pow(n), [a]) => map(a).pow(n.clone()),
            (Op::Power, [a, e]) => {
                let Some(law) = self.map_pow(map, a, e)? else { return Ok(None) };
                return self.line("image of a power", image, law.left().clone(), &law);
            }
            _ => return Ok(None),
        };
        self.prover.normalize(&image.equals(value)).map(Some)
    }

    fn distribute_range(&mut self, range: &Term) -> Search<Option<Fact>> {
        let (op, [first, last, function]) = range.view() else { return Ok(None) };
        let is_sum = *op == Op::Sum;
        let k = self.prover.fresh(function.binder().map_or("k", |(label, _)| label), &Sort::int());
        let body = if is_sum { self.normalizer.normal(&function.at(&k))? } else { function.at(&k) };
        let limits = [first.clone(), last.clone()];
        let (name, values, premises) = match body.view() {
            _ if !body.mentions(&k) => {
                let Some(in_order) = self.inequality(first.at_most(last + Term::int(1)))? else {
                    return Ok(None);
                };
                (
                    if is_sum { "sum_const" } else { "prod_const" },
                    vec![body.clone()],
                    vec![in_order],
                )
            }
            (Op::Mul, [a, b]) if !is_sum => {
                ("prod_mul", vec![a.function_of(&k), b.function_of(&k)], Vec::new())
            }
            _ if !is_sum => return Ok(None),
            (Op::Add, [a, b]) => {
                ("sum_add", vec![a.function_of(&k), b.function_of(&k)], Vec::new())
            }
            (Op::Sub, [a, b]) => {
                ("sum_sub", vec![a.function_of(&k), b.function_of(&k)], Vec::new())
            }
            _ => {
                let (fixed, varying) = factors_by(&body, &k);
                if fixed.is_empty() {
                    return Ok(None);
                }
                let [fixed, varying] =
                    [fixed, varying].map(|all| Term::chain(Op::Mul, &all, body.like(1)));
                ("sum_mul", vec![fixed, varying.function_of(&k)], Vec::new())
            }
        };
        let law = self.prover.lemma(name, &[values, limits.to_vec()].concat(), &premises)?;
        self.line(name, range, law.right().clone(), &law)
    }
}

/// The factors of a monomial that do not mention `k`, and those that do.
fn factors_by(monomial: &Term, k: &Term) -> (Vec<Term>, Vec<Term>) {
    let mut factors = Vec::new();
    for factor in operands(monomial, &Op::Mul) {
        match factor.view() {
            (Op::Neg, [x]) => factors.extend([x.like(-1), x.clone()]),
            _ => factors.push(factor.clone()),
        }
    }
    factors.into_iter().partition(|factor| !factor.mentions(k))
}
