//! The laws of powers, for elements of any ring and for ideals.
//!
//! The library has them for commutative rings. No statement can range over the other rings, or speak
//! of the norm in all of them, so there each law is proved where it is needed, by one and the same
//! induction. Its step is checked through the times table, so a law that needs two elements to
//! commute is refused unless they do.

use super::Expander;
use crate::kernel::{Fact, Op, Ring, Sort, Term};
use crate::tactics::engine::traverse::{replace, subterms};
use crate::tactics::engine::{Failure, Proved, Search, Sides};
use crate::tactics::logic::induction::Steps;

fn is_commutative_element(x: &Term) -> bool {
    x.ring().is_some_and(Ring::is_commutative_ring)
}

impl Expander<'_, '_> {
    /// That each of `exponents` is not negative.
    fn naturals(&mut self, exponents: &[&Term]) -> Search<Option<Vec<Fact>>> {
        exponents.iter().map(|exponent| self.nonnegative(exponent)).collect()
    }

    /// The library's law `name`, for bases that are all units.
    fn for_units(
        &mut self,
        name: &str,
        bases: &[&Term],
        exponents: &[&Term],
    ) -> Search<Option<Fact>> {
        let units: Search<Option<Vec<Fact>>> = bases.iter().map(|x| self.unit(x)).collect();
        let Some(units) = units? else { return Ok(None) };
        let values: Vec<Term> = bases.iter().chain(exponents).copied().cloned().collect();
        self.prover.lemma(name, &values, &units).map(Some)
    }

    /// `x^(e + 1) = x^e * x`, which needs no associativity.
    pub(super) fn pow_succ(&mut self, x: &Term, e: &Term) -> Search<Option<Fact>> {
        let Some(natural) = self.nonnegative(e)? else {
            return self.for_units("zpow_succ", &[x], &[e]);
        };
        let rules = self.prover.rules;
        let next = x.power(e + Term::int(1));
        let case = &rules.conjuncts(&rules.definition(&next)?)?[1];
        let equation = rules.modus_ponens(case, &[rules.add_up(case.left(), &[natural])?])?;
        rules.convert(&next.equals(x.power(e) * x), &equation).map(Some)
    }

    /// `x^(a + b) = x^a * x^b`.
    pub(super) fn pow_add(&mut self, x: &Term, a: &Term, b: &Term) -> Search<Option<Fact>> {
        if *b == Term::int(1) {
            return self.pow_succ(x, a);
        }
        match self.naturals(&[a, b])? {
            None => self.for_units("zpow_add", &[x], &[a, b]),
            Some(signs) if is_commutative_element(x) => {
                self.prover.lemma("pow_add", &[x.clone(), a.clone(), b.clone()], &signs).map(Some)
            }
            Some(signs) => {
                self.by_induction(|n| x.power(a + n).equals(x.power(a) * x.power(n)), x, &signs[1])
            }
        }
    }

    /// `x^(a * b) = (x^a)^b`.
    pub(super) fn pow_mul(&mut self, x: &Term, a: &Term, b: &Term) -> Search<Option<Fact>> {
        match self.naturals(&[a, b])? {
            None => self.for_units("zpow_mul", &[x], &[a, b]),
            Some(signs) if is_commutative_element(x) => {
                self.prover.lemma("pow_mul", &[x.clone(), a.clone(), b.clone()], &signs).map(Some)
            }
            Some(signs) => self.by_induction(
                |n| x.power(a * n).equals(x.power(a).power(n)),
                &x.power(a),
                &signs[1],
            ),
        }
    }

    /// `(x * y)^e = x^e * y^e`, for ideals or in a commutative ring.
    pub(super) fn mul_pow(&mut self, x: &Term, y: &Term, e: &Term) -> Search<Option<Fact>> {
        match self.nonnegative(e)? {
            None => self.for_units("mul_zpow", &[x, y], &[e]),
            Some(sign) if is_commutative_element(x) => {
                self.prover.lemma("mul_pow", &[x.clone(), y.clone(), e.clone()], &[sign]).map(Some)
            }
            Some(sign) => self.by_induction(
                |n| (x * y).power(n).equals(x.power(n) * y.power(n)),
                &(x * y),
                &sign,
            ),
        }
    }

    /// `(c * x)^e = c^e * x^e`, for a scalar `c` from the base of the ring of `x`.
    pub(super) fn scalar_pow(&mut self, c: &Term, x: &Term, e: &Term) -> Search<Option<Fact>> {
        let Some(sign) = self.nonnegative(e)? else { return Ok(None) };
        self.by_induction(
            |n| c.scale(x).power(n).equals(c.power(n).scale(&x.power(n))),
            &c.scale(x),
            &sign,
        )
    }

    /// `map(x)^e = map(x^e)`, where `map` keeps products and 1, as a cast or a norm does.
    pub(super) fn map_pow(
        &mut self,
        map: impl Fn(&Term) -> Term,
        x: &Term,
        e: &Term,
    ) -> Search<Option<Fact>> {
        let Some(sign) = self.nonnegative(e)? else { return Ok(None) };
        self.by_induction(|n| map(x).power(n).equals(map(&x.power(n))), &map(x), &sign)
    }

    /// `1^e = 1`.
    pub(super) fn one_pow(&mut self, one: &Term, e: &Term) -> Search<Option<Fact>> {
        let sign = self.nonnegative(e)?;
        match (one.ring().filter(|ring| ring.is_commutative_ring()), sign) {
            (Some(ring), sign) => {
                let name = if sign.is_some() { "one_pow" } else { "one_zpow" };
                let general = self.prover.library_fact(name)?;
                let rings = Vec::from_iter(
                    general.claim().arbitrary_rings().into_iter().map(|own| (own, ring.clone())),
                );
                let instance = self.prover.specialize(
                    &self.prover.instantiate(&general, &rings)?,
                    std::slice::from_ref(e),
                )?;
                let Some(sign) = sign else { return Ok(Some(instance)) };
                self.prover
                    .modus_ponens(&instance, &[self.prover.convert(instance.left(), &sign)?])
                    .map(Some)
            }
            (None, Some(sign)) => self.by_induction(|n| one.power(n).equals(one), one, &sign),
            (None, None) => Ok(None),
        }
    }

    /// The equation `law` at the right side of `sign`, which says that this is not negative. From each
    /// number to the next, both sides of the equation are multiplied by `factor` on the right.
    fn by_induction(
        &mut self,
        law: impl Fn(&Term) -> Term,
        factor: &Term,
        sign: &Fact,
    ) -> Search<Option<Fact>> {
        let rules = self.prover.rules;
        let n = self.prover.fresh("n", &Sort::int());
        let steps =
            Steps::new(self.prover, Term::forall(std::slice::from_ref(&n), law(&n)), None, 1);
        let base = rules.normalize(&steps.cases()[0])?;
        let step = rules.supposing(&n.unary(Op::Natural), |natural| {
            let natural = rules.convert(&Term::int(0).at_most(&n), &natural)?;
            rules.supposing(&law(&n), |known| {
                self.assuming(&[natural], |this| this.next_instance(&known, &n, factor))
            })
        })?;
        let cases = [base, rules.generalize(&[n], step)?];
        steps.conclude(rules, &cases, sign.right(), sign).map(Some)
    }

    /// The equation `known` with `n + 1` for `n`.
    fn next_instance(&mut self, known: &Fact, n: &Term, factor: &Term) -> Proved {
        let rules = self.prover.rules;
        let next = |term: &Term| replace(term, [(n.clone(), n + Term::int(1))]);
        let mut unfoldings = Vec::new();
        for part in subterms([known.claim()]) {
            if let Some((x, e)) = part.sides(Op::Power).filter(|(_, e)| e.mentions(n)) {
                let increment = self.normalizer.normal(&(next(e) - e))?;
                let law = self
                    .pow_add(x, e, &increment)?
                    .ok_or_else(|| Failure::needs("a natural exponent"))?;
                unfoldings.push(rules.convert(&next(&part).equals(law.right()), &law)?);
            }
        }
        let claim = next(known.claim());
        let unfolded = rules.replacing(&claim, &unfoldings)?;
        let product = known.left() * factor;
        let multiplied = rules.rewrite(
            &product.equals(known.right() * factor),
            &rules.reflexive(&product)?,
            std::slice::from_ref(known),
        )?;
        rules.rewrite(&claim, &rules.convert(unfolded.right(), &multiplied)?, &[unfolded])
    }
}
