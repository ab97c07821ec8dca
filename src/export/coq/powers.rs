//! Powers with a term as the exponent, sums and products: their names in Coq, and their equations.

use super::obstacle::{UNCHECKED, Written};
use super::rings::ring_of;
use super::{Writer, call};
use crate::kernel::{Fact, Op, Ring, RingKind, Rule, Sort, Term, definition};

/// The power whose definition `fact` is a part of.
fn defined_power(mut fact: &Fact) -> Option<&Term> {
    loop {
        let step = fact.step()?;
        match (&step.rule, &step.premises[..]) {
            (Rule::Project | Rule::Note(_), [whole]) => fact = whole,
            (Rule::Definition, _) => {
                return step.terms.first().filter(|x| *x.op() == Op::Power && x.ring().is_some());
            }
            _ => return None,
        }
    }
}

impl Writer<'_> {
    /// The function that takes the arguments of a power, a sum or a product in `ring`.
    pub(super) fn iterated(&mut self, op: &Op, ring: &Ring) -> Written {
        let (word, member) = match op {
            Op::Power => ("pow", "zpow"),
            Op::Sum => ("sum", "sum"),
            _ => ("prod", "prod"),
        };
        let function = match ring.kind() {
            RingKind::Int => return Ok(format!("int_{word}")),
            RingKind::Table(_) => format!("{}.{member}", self.module(ring)?),
            _ => format!("ring_{word} {}", self.ring(ring)?),
        };
        if *op == Op::Power && ring.is_commutative_ring() {
            return Ok(format!("{function} {}", self.inverse_in_powers(ring)?));
        }
        Ok(function)
    }

    /// The kernel gives no value to a negative power unless the ring is commutative, so any will do.
    fn inverse_in_powers(&mut self, ring: &Ring) -> Written {
        if ring.is_commutative_ring() {
            return self.inverse_function(ring);
        }
        Ok(format!("(fun _ => {})", self.term(&Term::num(0, ring))?))
    }

    fn elements<const N: usize>(&mut self, ring: &Ring) -> [Term; N] {
        [(); N].map(|()| self.fresh("x", &Sort::Element(ring.clone())))
    }

    /// The sum or the product of `ring`, as a function.
    fn operation(&mut self, op: Op, ring: &Ring) -> Written {
        let [x, y] = self.elements(ring);
        let body = self.term(&x.binary(op, &y))?;
        self.lambda(&[x, y], &body)
    }

    /// A proof of `a = b` for all values of `variables`.
    fn law(&mut self, variables: &[Term], a: &Term, b: &Term) -> Written {
        let proof = self.equal(a, b)?;
        self.lambda(variables, &proof)
    }

    /// The first two arguments of the lemmas on powers in `ring`.
    pub(super) fn power_laws(&mut self, ring: &Ring) -> Written {
        let raises = match ring.kind() {
            RingKind::Int => "Base.int_raises".into(),
            RingKind::Table(_) => {
                let (one, [x]) = (Term::num(1, ring), self.elements(ring));
                let neutral = self.law(std::slice::from_ref(&x), &(&one * &x), &x)?;
                let times =
                    format!("(@{}.mul {})", self.module(ring)?, self.parameters(ring)?.join(" "));
                call("Base.table_raises", [self.term(&one)?, times, neutral])
            }
            _ => call("Base.ring_raises", [self.ring(ring)?]),
        };
        Ok(format!("{raises} {}", self.inverse_in_powers(ring)?))
    }

    /// The first two arguments of the lemmas on the sum or the product `term`.
    pub(super) fn range_laws(&mut self, term: &Term) -> Written {
        let (join, empty) = if *term.op() == Op::Sum { (Op::Add, 0) } else { (Op::Mul, 1) };
        Ok(format!("{} {}", self.operation(join, ring_of(term)?)?, self.term(&term.like(empty))?))
    }

    /// The lemma `name` of `Base`, for `power`.
    fn power_lemma(&mut self, name: &str, power: &Term) -> Written {
        let lemma = format!("Base.{name} {}", self.power_laws(ring_of(power)?)?);
        Ok(call(&lemma, self.terms(power.args())?))
    }

    /// A proof of the kernel's definition of `power`.
    pub(super) fn power_equations(&mut self, power: &Term) -> Written {
        let ring = ring_of(power)?;
        let at_zero = self.power_lemma("power_zero", power)?;
        let mut rest = self.power_lemma("power_step", power)?;
        if ring.is_commutative_ring() {
            let (zero, one, all) = (power.like(0), power.like(1), self.elements::<4>(ring));
            let [a, b, c, d] = &all;
            let arguments = [
                self.power_laws(ring)?,
                self.inverse(ring)?.1,
                self.law(&all, &(a * b * (c * d)), &(a * c * (d * b)))?,
                self.equal(&(&one * &one), &one)?,
                self.law(&all[..1], &(a * &zero), &zero)?,
                self.terms(power.args())?.join(" "),
            ];
            rest = call("Logic.conj", [rest, call("Base.power_negative", arguments)]);
        }
        Ok(call("Logic.conj", [at_zero, rest]))
    }

    /// A proof of `fact`, if it is the equation of a power for the exponent 0 or for a positive one.
    /// These ask nothing of the inverse, so a theorem that uses only them does not either.
    pub(super) fn natural_power_equation(&mut self, fact: &Fact) -> Written<Option<String>> {
        let Some(power) = defined_power(fact) else { return Ok(None) };
        let equations = definition(power).ok_or(UNCHECKED)?;
        let (at_zero, rest) = equations.sides(Op::And).ok_or(UNCHECKED)?;
        let step = rest.sides(Op::And).map_or(rest, |(step, _)| step);
        let name = match fact.claim() {
            claim if claim == at_zero => "power_zero",
            claim if claim == step => "power_step",
            _ => return Ok(None),
        };
        Ok(Some(format!("({} : {})", self.power_lemma(name, power)?, self.bare(fact.claim())?)))
    }

    /// `a = b`, for two sums or two products, from a way to prove their parts equal.
    pub(super) fn same_terms(
        &mut self,
        [a, b]: [&Term; 2],
        mut equal: impl FnMut(&mut Self, &Term, &Term) -> Written,
    ) -> Written {
        let ([first, last, f], [start, end, g]) = (a.args(), b.args()) else {
            return Err(UNCHECKED);
        };
        let (k, term) = self.open(f)?;
        let each = equal(self, &term, &g.at(&k))?;
        let arguments = [
            self.range_laws(a)?,
            self.term(f)?,
            self.term(g)?,
            equal(self, first, start)?,
            equal(self, last, end)?,
            self.lambda(&[k], &each)?,
        ];
        self.equation(&call("Base.same_terms", arguments), a, b)
    }
}
