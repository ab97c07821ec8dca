//! What each defined operator means, as a proposition about simpler ones.

use super::recursion;
use crate::kernel::{Name, Op, Ring, RingKind, Sort, Term};

/// The property that defines the operator of `term`. For a proposition `P` it is `P ↔ …`.
pub fn definition(term: &Term) -> Option<Term> {
    if matches!(term.op(), Op::Power | Op::Sum | Op::Product | Op::Apply) {
        return recursion::equations(term).filter(Term::is_prop);
    }
    let about = term.args().first()?.sort();
    let ring = about.element().or(about.ideal())?;
    let new = New { index: term.unused_index()?, ring };
    let property =
        if term.is_prop() { term.iff(new.meaning(term)?) } else { new.characterization(term)? };
    property.is_prop().then_some(property)
}

/// A source of variables that the defined term does not mention.
struct New<'a> {
    index: u32,
    ring: &'a Ring,
}

impl New<'_> {
    fn element(&self, label: &str) -> Term {
        Term::var(
            Name { label: label.into(), index: self.index },
            &Sort::Element(self.ring.clone()),
        )
    }

    fn some(&self, label: &str, body: impl FnOnce(&Term) -> Term) -> Term {
        let variable = [self.element(label)];
        Term::exists(&variable, body(&variable[0]))
    }

    fn every(&self, label: &str, body: impl FnOnce(&Term) -> Term) -> Term {
        let variable = [self.element(label)];
        Term::forall(&variable, body(&variable[0]))
    }

    fn num(&self, n: i64) -> Term {
        Term::num(n, self.ring)
    }

    fn characterization(&self, term: &Term) -> Option<Term> {
        let (zero, one) = (self.num(0), self.num(1));
        Some(match term.view() {
            (Op::Quot | Op::Rem, [a, b]) => {
                let (quotient, rest) = (a.binary(Op::Quot, b), a.binary(Op::Rem, b));
                let in_range = zero.at_most(&rest).and(rest.below(b.unary(Op::Abs)));
                let by_zero = b.equals(&zero).and(quotient.equals(&zero));
                a.equals(b * quotient + rest).and(in_range.or(by_zero))
            }
            (Op::Abs, [a]) => {
                zero.at_most(a).and(term.equals(a)).or(a.below(&zero).and(term.equals(-a)))
            }
            (Op::Gcd, [a, b]) => {
                let greatest = self
                    .every("c", |c| c.divides(a).implies(c.divides(b).implies(c.divides(term))));
                Term::all([zero.at_most(term), term.divides(a), term.divides(b), greatest])
            }
            (Op::Div, [_, b]) => {
                let inverse = one.binary(Op::Div, b);
                (b * &inverse).equals(one).or((!b.unary(Op::Unit)).and(inverse.equals(zero)))
            }
            _ => return None,
        })
    }

    fn meaning(&self, term: &Term) -> Option<Term> {
        if term.args().iter().any(|arg| arg.sort().ideal().is_some()) {
            return self.meaning_for_ideals(term);
        }
        let (zero, one, two) = (self.num(0), self.num(1), self.num(2));
        Some(match term.view() {
            (Op::Natural, [n]) => zero.at_most(n),
            (Op::Divides, [a, b]) => self.some("k", |k| b.equals(a * k)),
            (Op::Congruent, [a, b, n]) => n.divides(a - b),
            (Op::Even, [n]) => self.some("k", |k| n.equals(two * k)),
            (Op::Odd, [n]) => self.some("k", |k| n.equals(two * k + one)),
            (Op::IsSquare, [x]) => self.some("r", |r| x.equals(r.pow(2))),
            (Op::Unit, [x]) if self.ring.is_commutative_ring() => {
                self.some("v", |v| (x * v).equals(one))
            }
            (Op::Unit, [x]) => self.some("v", |v| (x * v).equals(&one).and((v * x).equals(&one))),
            (Op::Coprime, [a, b]) => {
                self.some("u", |u| self.some("v", |v| (u * a + v * b).equals(one)))
            }
            (Op::Squarefree, [n]) => {
                self.every("k", |k| k.pow(2).divides(n).implies(k.unary(Op::Unit)))
            }
            (Op::Prime, [p]) => two.at_most(p).and(self.every("k", |k| {
                zero.below(k).implies(k.divides(p).implies(k.equals(one).or(k.equals(p))))
            })),
            (Op::Field, _) => {
                let inverses = self.every("x", |x| (!x.equals(&zero)).implies(x.unary(Op::Unit)));
                let mut laws = vec![!zero.equals(one), inverses];
                if !self.ring.is_commutative_ring() {
                    let all = ["x", "y", "z"].map(|label| self.element(label));
                    let [x, y, z] = &all;
                    laws.push(Term::forall(&all[..2], (x * y).equals(y * x)));
                    laws.push(Term::forall(&all, (x * y * z).equals(x * (y * z))));
                }
                Term::all(laws)
            }
            // Integers are equal in ZMod(n) when they are congruent.
            (Op::Eq, [a, b]) if b.is_zero() => match (self.ring.kind(), a.view()) {
                (RingKind::Modular(n), (Op::Cast, [integer])) => {
                    Term::int(n.clone()).divides(integer)
                }
                _ => return None,
            },
            (Op::AlmostEuclidean, [_, multipliers @ ..]) => {
                let size = |x: &Term| x.unary(Op::Norm).unary(Op::Abs);
                let smaller = |a: &Term, b: &Term| {
                    let by = |r: &Term| {
                        self.some("q", |q| size(&(r.cast(self.ring) * a - q * b)).below(size(b)))
                    };
                    (!b.equals(&zero)).implies(Term::any(multipliers.iter().map(by)))
                };
                let nonzero = Term::all(multipliers.iter().map(|r| !r.equals(Term::int(0))));
                nonzero.and(self.every("a", |a| self.every("b", |b| smaller(a, b))))
            }
            _ => return None,
        })
    }

    fn meaning_for_ideals(&self, term: &Term) -> Option<Term> {
        let span = |x: &Term| x.unary(Op::Span);
        let (zero, one) = (self.num(0), self.num(1));
        Some(match term.view() {
            (Op::Member, [x, ideal]) => match ideal.view() {
                (Op::Span, generators) => {
                    let cofactors: Vec<Term> =
                        (1..=generators.len()).map(|i| self.element(&format!("c{i}"))).collect();
                    let sum =
                        Term::sum(cofactors.iter().zip(generators).map(|(c, g)| c * g), self.ring);
                    Term::exists(&cofactors, x.equals(sum))
                }
                (Op::Add, [i, j]) => self.some("a", |a| {
                    self.some("b", |b| Term::all([a.member(i), b.member(j), x.equals(a + b)]))
                }),
                _ => return None,
            },
            (Op::Subset, [i, j]) if *i.op() == Op::Span => {
                Term::all(i.args().iter().map(|g| g.member(j)))
            }
            (Op::Subset, [i, j]) => self.every("x", |x| x.member(i).implies(x.member(j))),
            (Op::Eq, [i, j]) => i.subset(j).and(j.subset(i)),
            (Op::Coprime, [i, j]) => (i + j).equals(span(&one)),
            (Op::Principal, [i]) => self.some("g", |g| i.equals(span(g))),
            (Op::Prime, [i]) => (!one.member(i)).and(self.every("a", |a| {
                self.every("b", |b| (a * b).member(i).implies(a.member(i).or(b.member(i))))
            })),
            (Op::Equivalent, [i, j]) => {
                let regular = |a: &Term| {
                    (!a.equals(&zero))
                        .and(self.every("c", |c| (a * c).equals(&zero).implies(c.equals(&zero))))
                };
                self.some("a", |a| {
                    self.some("b", |b| {
                        Term::all([regular(a), regular(b), (span(a) * i).equals(span(b) * j)])
                    })
                })
            }
            _ => return None,
        })
    }
}
