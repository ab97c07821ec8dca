//! Steps that rewrite, normalize and combine equations.

use super::{Rules, joined};
use crate::kernel::{Fact, Op, Ring, Rule, Term};
use crate::tactics::engine::{Failure, Proved, Reason, Search, Sides, traverse};

impl Rules<'_> {
    /// `claim`, which is `known` with sides of `equations` exchanged.
    pub fn rewrite(self, claim: &Term, known: &Fact, equations: &[Fact]) -> Proved {
        if claim == known.claim() {
            Ok(known.clone())
        } else {
            self.derive(Rule::Rewrite, vec![claim.clone()], joined(known, equations))
        }
    }

    /// `term ↔ term'` or `term = term'`, where `term'` has the right side of each of `equations`
    /// for the left.
    pub fn replacing(self, term: &Term, equations: &[Fact]) -> Proved {
        let relation = if term.is_prop() { Op::Iff } else { Op::Eq };
        let replaced_by = |equations: &[Fact]| {
            let pairs = equations.iter().map(|own| (own.left().clone(), own.right().clone()));
            traverse::replace(term, pairs)
        };
        let replaced = replaced_by(equations);
        let unchanged = self.reflexive(term)?;
        if let Ok(step) =
            self.rewrite(&term.binary(relation.clone(), &replaced), &unchanged, equations)
        {
            return Ok(step);
        }
        // A numeral absorbs the sign or the cast around it, which `Rewrite` cannot follow. So
        // `t + 0` goes in for `t`, and normalization takes the zeros out.
        let padded: Vec<Fact> =
            equations.iter().map(|own| self.padded(own)).collect::<Search<_>>()?;
        let with_zeros = replaced_by(&padded);
        let claim = term.binary(relation.clone(), &with_zeros);
        let step = self.rewrite(&claim, &self.reflexive(term)?, &padded)?;
        self.transitive(&step, &self.normalize(&with_zeros.binary(relation, replaced))?)
    }

    /// `a = b + 0` from an equation `a = b` of ring elements. Any other fact stays as it is.
    fn padded(self, equation: &Fact) -> Proved {
        match equation.claim().sides(Op::Eq) {
            Some((a, b)) if a.ring().is_some() => self.convert(&a.equals(b + b.like(0)), equation),
            _ => Ok(equation.clone()),
        }
    }

    /// `fact` with the right side of each of `equations` for the left.
    pub fn replace_in(self, fact: &Fact, equations: &[Fact]) -> Proved {
        self.forward(&self.replacing(fact.claim(), equations)?, fact)
    }

    /// `claim`, from `x = value` for a variable `x`, and from `claim` with that value for `x`.
    pub fn substituted(self, claim: &Term, equation: Fact, at_value: Fact) -> Proved {
        self.derive(Rule::Substitute, vec![claim.clone()], vec![equation, at_value])
    }

    /// `Q` from `P ↔ Q` and `P`.
    pub fn forward(self, equivalence: &Fact, known: &Fact) -> Proved {
        let other =
            equivalence.claim().args().last().ok_or_else(|| Failure::needs("an equivalence"))?;
        self.rewrite(other, known, std::slice::from_ref(equivalence))
    }

    /// `from → to`, where `equivalence` is `from ↔ to` or `to ↔ from`.
    pub fn direction(self, equivalence: &Fact, from: &Term, to: &Term) -> Proved {
        self.supposing(from, |known| self.rewrite(to, &known, std::slice::from_ref(equivalence)))
    }

    /// `a ⋈ c` from `a ⋈ b` and `b = c`, or `b ↔ c`.
    pub fn transitive(self, first: &Fact, second: &Fact) -> Proved {
        let ((op, [a, _]), [_, c]) = (first.claim().view(), second.claim().args()) else {
            return Err(Failure::needs("two relations"));
        };
        self.rewrite(&a.binary(op.clone(), c), first, std::slice::from_ref(second))
    }

    /// `quantified ↔` the same quantifiers over `Q`, from `P ↔ Q` for its body `P` at `variables`.
    pub fn quantified_equivalence(
        self,
        quantified: &Term,
        variables: &[Term],
        inside: &Fact,
    ) -> Proved {
        let is_universal = matches!(quantified.op(), Op::Forall(_));
        let quantify = |body: &Term| {
            if is_universal { Term::forall(variables, body) } else { Term::exists(variables, body) }
        };
        let direction = |from: &Term, to: &Term| {
            let carry = |instance: Fact| self.rewrite(to, &instance, std::slice::from_ref(inside));
            self.supposing(&quantify(from), |known| {
                if is_universal {
                    self.generalize(variables, carry(self.specialize(&known, variables)?)?)
                } else {
                    let exists =
                        self.witness(&quantify(to), variables, carry(self.assume(from)?)?)?;
                    self.obtain(&known, variables, exists)
                }
            })
        };
        let (p, q) = (inside.left(), inside.right());
        self.combine(&quantified.iff(quantify(q)), &[direction(p, q)?, direction(q, p)?])
    }

    /// `a = a`, or `a ↔ a`.
    pub fn reflexive(self, a: &Term) -> Proved {
        if a.is_prop() {
            self.combine(&a.iff(a), &[self.supposing(a, Ok)?])
        } else {
            self.normalize(&a.equals(a))
        }
    }

    /// `b = a` from `a = b`; also for `↔` and `≠`.
    pub fn symmetric(self, fact: &Fact) -> Proved {
        let flipped = |claim: &Term| match claim.view() {
            (op @ (Op::Eq | Op::Iff), [a, b]) => Ok(b.binary(op.clone(), a)),
            _ => Err(Failure::needs("an equation, `≠` or `↔`")),
        };
        match fact.claim().negated() {
            Some(denied) => self.supposing(&flipped(denied)?, |equation| {
                self.modus_ponens(fact, &[self.symmetric(&equation)?])
            }),
            None => self.rewrite(&flipped(fact.claim())?, fact, std::slice::from_ref(fact)),
        }
    }

    /// `P ↔ True` from `P`, and `P ↔ False` from `¬ P`.
    pub fn as_equivalence(self, claim: &Term, settled: &Fact) -> Proved {
        let holds = settled.claim() == claim;
        let truth = Term::truth(holds);
        let directions = if holds {
            let forward = self.discharge(claim, self.combine(&truth, &[])?)?;
            [forward, self.discharge(&truth, settled.clone())?]
        } else {
            [settled.clone(), self.supposing(&truth, |falsity| self.absurd(claim, falsity))?]
        };
        self.combine(&claim.iff(truth), &directions)
    }

    /// `claim`, if it normalizes to `True`.
    pub fn normalize(self, claim: &Term) -> Proved {
        self.derive(Rule::Normalize, vec![claim.clone()], Vec::new())
    }

    /// Like [`Rules::normalize`], with a failure that is worded for the author of a proof.
    pub fn by_evaluation(self, claim: &Term) -> Proved {
        self.normalize(claim).map_err(|failure| match failure.reason() {
            Reason::Rejected(_) => Failure::needs("a goal whose two sides are the same"),
            _ => failure,
        })
    }

    /// `claim`, if it has the normal form of `known`.
    pub fn convert(self, claim: &Term, known: &Fact) -> Proved {
        if claim == known.claim() {
            Ok(known.clone())
        } else {
            self.derive(Rule::Normalize, vec![claim.clone()], vec![known.clone()])
        }
    }

    /// `False`, if `fact` normalizes to it.
    pub fn falsity(self, fact: &Fact) -> Proved {
        self.convert(&Term::truth(false), fact)
    }

    /// `claim`, by normalizing and trying finitely many cases.
    pub fn decide(self, claim: &Term) -> Proved {
        self.derive(Rule::Decide, vec![claim.clone()], Vec::new())
    }

    /// An equation, from multiples of equations.
    pub fn linear_combination(
        self,
        claim: &Term,
        parts: impl IntoIterator<Item = (Term, Fact)>,
    ) -> Proved {
        let (cofactors, premises): (Vec<Term>, Vec<Fact>) =
            parts.into_iter().filter(|(c, _)| !c.is_zero()).unzip();
        self.derive(Rule::LinearCombination, [vec![claim.clone()], cofactors].concat(), premises)
    }

    /// `coord(a, i) = coord(b, i)` for each `i`, from `a = b`.
    pub fn coordinates(self, equation: &Fact) -> Search<Vec<Fact>> {
        let Some((a, b)) = equation.claim().sides(Op::Eq) else { return Ok(Vec::new()) };
        let rank = a.ring().and_then(Ring::table).map_or(0, |table| table.rank);
        let coordinate = |i: usize| {
            let unchanged = self.reflexive(&a.coord(i))?;
            self.rewrite(&a.coord(i).equals(b.coord(i)), &unchanged, std::slice::from_ref(equation))
        };
        (0..rank).map(coordinate).collect()
    }

    /// The equation `claim`, from equations between the coordinates of its sides, in order.
    pub fn by_coordinates(self, claim: &Term, coordinates: Vec<Fact>) -> Proved {
        let ring = claim.args().first().and_then(Term::ring);
        let ring = ring.ok_or_else(|| Failure::needs("an equation"))?;
        let basis = (0..coordinates.len()).map(|i| Term::basis(i, ring));
        self.linear_combination(claim, basis.zip(coordinates))
    }
}
