//! Replacing equals by equals.

use indexmap::IndexMap;

use super::equivalence::connective_lemma;
use super::obstacle::{TWO_RECURSIONS, UNCHECKED, Written};
use super::{Writer, call};
use crate::kernel::{Op, Term};

/// The proof for each pair that may be exchanged.
type Exchanges = IndexMap<(Term, Term), String>;

impl Writer<'_> {
    /// `goal`, from the first of `premises` and the equations or equivalences after it.
    pub(super) fn rewrite(&mut self, goal: &Term, premises: &[(&Term, String)]) -> Written {
        let ((known, proof), equations) = premises.split_first().ok_or(UNCHECKED)?;
        let mut exchanges = Exchanges::default();
        for (equation, proof) in equations {
            let [a, b] = equation.args() else { return Err(UNCHECKED) };
            let reverse = if *equation.op() == Op::Iff { "Base.flip" } else { "Logic.eq_sym" };
            exchanges.insert((b.clone(), a.clone()), call(reverse, [proof]));
            exchanges.insert((a.clone(), b.clone()), proof.clone());
        }
        Ok(call("Base.forward", [&self.exchange(known, goal, &exchanges)?, proof]))
    }

    fn exchange(&mut self, from: &Term, to: &Term, exchanges: &Exchanges) -> Written {
        if from == to {
            return self.unchanged(from);
        }
        if let Some(proof) = exchanges.get(&(from.clone(), to.clone())) {
            return Ok(proof.clone());
        }
        if from.binder().is_some() {
            let (variable, before) = self.open(from)?;
            let variable = [variable];
            let after = to.instantiate(&variable)?;
            let inside = self.exchange(&before, &after, exchanges)?;
            return self.under_quantifier(from, &variable, [&before, &after], &inside);
        }
        if let (Some(lemma), [p, q], [r, s]) = (connective_lemma(from.op()), from.args(), to.args())
        {
            return Ok(call(
                lemma,
                [self.exchange(p, r, exchanges)?, self.exchange(q, s, exchanges)?],
            ));
        }
        let mut holes = Vec::new();
        let template = self.template(from, to, exchanges, &mut holes)?;
        let same = call("Base.eq_iff", [self.congruence(&template, holes)?]);
        self.stated(&same, from, to)
    }

    /// `from = to`, if they may be exchanged, or if they differ under a lambda, where no hole can be.
    fn exchanged_whole(
        &mut self,
        from: &Term,
        to: &Term,
        exchanges: &Exchanges,
    ) -> Written<Option<String>> {
        if let Some(proof) = exchanges.get(&(from.clone(), to.clone())) {
            return Ok(Some(proof.clone()));
        }
        let equal = |writer: &mut Self, a: &Term, b: &Term| {
            let mut holes = Vec::new();
            let template = writer.template(a, b, exchanges, &mut holes)?;
            writer.congruence(&template, holes)
        };
        match (from.view(), to.args()) {
            ((Op::Sum | Op::Product, [_, _, f]), [_, _, g]) if f != g => {
                self.same_terms([from, to], equal).map(Some)
            }
            ((Op::Apply, [f, x]), [g, y]) if f.binder().is_some() && f != g => {
                let (k, body) = self.open(f)?;
                let each = equal(self, &body, &g.at(&k))?;
                let arguments =
                    [self.term(f)?, self.term(g)?, equal(self, x, y)?, self.lambda(&[k], &each)?];
                Ok(Some(call("Base.same_value", arguments)))
            }
            ((Op::Recursion(_), _), _) => Err(TWO_RECURSIONS),
            _ => Ok(None),
        }
    }

    /// What `from` and `to` have in common, with a variable at each place where they differ.
    fn template(
        &mut self,
        from: &Term,
        to: &Term,
        exchanges: &Exchanges,
        holes: &mut Vec<(Term, String)>,
    ) -> Written<Term> {
        if from == to {
            return Ok(from.clone());
        }
        if let Some(proof) = self.exchanged_whole(from, to, exchanges)? {
            if let Some((hole, _)) = holes.iter().find(|(_, known)| *known == proof) {
                return Ok(hole.clone());
            }
            let hole = self.fresh("u", from.sort());
            holes.push((hole.clone(), proof));
            return Ok(hole);
        }
        let pairs = from.args().iter().zip(to.args());
        let arguments = pairs.map(|(a, b)| self.template(a, b, exchanges, holes));
        Ok(Term::new(
            from.op().clone(),
            &arguments.collect::<Written<Vec<_>>>()?,
            Some(from.sort()),
        )?)
    }
}
