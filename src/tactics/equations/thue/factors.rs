//! A form with a linear factor: that factor divides the right side, and a quadratic equation is
//! left.
//!
//! A change of variables in `GL₂(ℤ)` makes the equation `l * (b*t² + c*t*l + d*l²) = m`. For each
//! divisor `e` of `m`, the case `l = e` is a quadratic equation in `t`, which is solved by
//! completing the square.

use num_traits::{Signed, Zero};

use super::lists::{coordinates, divided, gather, square_roots};
use super::{Equation, concluded};
use crate::algebra::integers::factor;
use crate::kernel::classical::{Change, Cubic, form_term};
use crate::kernel::{Fact, Int, Term};
use crate::tactics::arithmetic::factor::numbers::prime;
use crate::tactics::engine::{Proved, Prover, Rules, Search};

/// A form as `l * (b*t² + c*t*l + d*l²)`, where `t` and `l` are linear in the unknowns.
struct Factored {
    /// It takes `(t, l)` to the unknowns.
    change: Change,
    t: Term,
    l: Term,
    /// `[b, c, d]`.
    coefficients: [Int; 3],
    /// The second factor, in the unknowns.
    quadratic: Term,
}

impl Factored {
    /// The form vanishes at the coprime integers `(p, r)`.
    fn new(form: &Cubic, [x, y]: &[Term; 2], (p, r): (Int, Int)) -> Factored {
        // `l` will be -r*x + p*y. The sign is chosen so that its first coefficient is positive.
        let leads_negatively = r.is_positive() || (r.is_zero() && p.is_negative());
        let (p, r) = if leads_negatively { (-p, -r) } else { (p, r) };
        // With p*s - q*r = 1, put x = p*t + q*l and y = r*t + s*l. The coefficient of t³ is then 0.
        let (_, s, minus_q) = p.bezout(&r);
        let q = -&minus_q;
        let change = [&p, &q, &r, &s].map(Int::clone);
        let [_, b, c, d] = form.after(&change).0;
        let quadratic = [
            &b * &s * &s - &c * &s * &r + &d * &r * &r,
            &c * (&s * &p + &q * &r) - (&b * &s * &q + &d * &r * &p) * 2,
            &b * &q * &q - &c * &q * &p + &d * &p * &p,
        ];
        Factored {
            change,
            t: form_term(&[s, minus_q], x, y),
            l: form_term(&[-r, p], x, y),
            coefficients: [b, c, d],
            quadratic: form_term(&quadratic, x, y),
        }
    }
}

impl Equation {
    /// The form vanishes at the coprime integers `zero`.
    pub(super) fn by_factors(&self, prover: &mut Prover, zero: (Int, Int)) -> Proved {
        let rules = prover.rules;
        let factored = Factored::new(&self.form, &self.unknowns, zero);
        let Factored { l, quadratic, .. } = &factored;
        let claim = (l * quadratic).equals(Term::int(self.value.clone()));
        let product = rules.note("factors", "ring", rules.convert(&claim, &self.fact)?)?;
        let choices = divisors(prover, &product, l, quadratic, &self.value)?;
        let choices = rules.note("divisors", "a factor divides the product", choices)?;
        let list = gather(rules, &choices, |l_is_e| {
            self.at_divisor(prover, &factored, &product, &l_is_e)
        })?;
        rules.after(&[product], concluded(rules, "solutions", list)?)
    }

    /// The list of the solutions with `l = e`. `product` is the equation with its form factored.
    fn at_divisor(
        &self,
        prover: &mut Prover,
        Factored { change, t, l, coefficients: [b, c, d], .. }: &Factored,
        product: &Fact,
        l_is_e: &Fact,
    ) -> Proved {
        let rules = prover.rules;
        let int = |n: &Int| Term::int(n.clone());
        let e = coordinates(l_is_e.claim()).pop().unwrap_or_default();

        // The equation is be*t² + ce²*t + (de³ - m) = 0. Times 4be, it says that the square of
        // slope * t + offset is the discriminant.
        let slope = b * &e * 2;
        let offset = c * &e * &e;
        let discriminant = &offset * &offset - &slope * (d * e.pow(3) - &self.value) * 2;
        let root = int(&slope) * t + int(&offset);
        // The form at `l`, minus the form at `e`, is this times l - e.
        let l_plus_e = l + int(&e);
        let difference_quotient =
            int(b) * t.pow(2) + int(c) * t * &l_plus_e + int(d) * (l * &l_plus_e + int(&e).pow(2));
        let scale = int(&(&slope * 2));
        let parts =
            [(scale.clone(), product.clone()), (-scale * difference_quotient, l_is_e.clone())];
        let square = rules.linear_combination(&root.pow(2).equals(int(&discriminant)), parts)?;

        gather(rules, &square_roots(prover, &square, &root, &discriminant)?, |linear| {
            let slope_times_t = coordinates(linear.claim()).pop().unwrap_or_default() - &offset;
            gather(rules, &divided(rules, &linear, t, &slope_times_t, &slope)?, |value_of_t| {
                self.point_from(rules, change, &[], &[value_of_t, l_is_e.clone()])
            })
        })
    }
}

/// `a = d₁ ∨ a = d₂ ∨ …` over the divisors of both signs of the positive `m`, from `a * b = m`.
fn divisors(prover: &mut Prover, product: &Fact, a: &Term, b: &Term, m: &Int) -> Proved {
    let rules = prover.rules;
    let t = prover.fresh("t", a.sort());
    let of_one = prover.lemma("dvd_one", std::slice::from_ref(&t), &[])?;
    let general = rules.generalize(std::slice::from_ref(&t), of_one)?;
    let mut known = Divisors { n: Int::ONE, t, general };
    for (p, exponent) in factor(m, rules.meter)? {
        let is_prime = prime(prover, &p)?;
        for _ in 0..exponent {
            known = known.times_prime(prover, &p, &is_prime)?;
        }
    }
    let divides = a.divides(Term::int(known.n.clone()));
    known.list(rules, &rules.exhibit(&divides, std::slice::from_ref(b), product)?)
}

/// The divisors of a number `n`.
struct Divisors {
    n: Int,
    t: Term,
    /// It claims `∀ t, t ∣ n → t = d₁ ∨ t = d₂ ∨ …`.
    general: Fact,
}

impl Divisors {
    /// `k = d₁ ∨ k = d₂ ∨ …`, from `k ∣ n`.
    fn list(&self, rules: Rules, divides: &Fact) -> Proved {
        let instance = rules.specialize(&self.general, &divides.claim().args()[..1])?;
        rules.modus_ponens(&instance, std::slice::from_ref(divides))
    }

    /// The divisors of `p * n` are those of `n`, and their multiples by `p`.
    fn times_prime(self, prover: &mut Prover, p: &Int, is_prime: &Fact) -> Search<Divisors> {
        let rules = prover.rules;
        let n = p * &self.n;
        let as_product = self.t.divides(Term::int(p.clone()) * Term::int(self.n.clone()));
        let implication = rules.supposing(&self.t.divides(Term::int(n.clone())), |divides| {
            let divides = rules.convert(&as_product, &divides)?;
            // This claims `t ∣ n ∨ ∃ k, t = p*k ∧ k ∣ n`.
            let either = prover.lemma("dvd_prime_mul", &[], &[is_prime.clone(), divides])?;
            gather(rules, &either, |case| match case.claim().binder() {
                None => self.list(rules, &case),
                Some(_) => prover.choosing(&case, |_, _, both| self.multiples(rules, p, &both)),
            })
        })?;
        let general = rules.generalize(std::slice::from_ref(&self.t), implication)?;
        Ok(Divisors { n, t: self.t, general })
    }

    /// `t = p*d₁ ∨ t = p*d₂ ∨ …`, from `t = p*k ∧ k ∣ n`.
    fn multiples(&self, rules: Rules, p: &Int, both: &Fact) -> Proved {
        let conjuncts = rules.conjuncts(both)?;
        let t_is_multiple = &conjuncts[0];
        gather(rules, &self.list(rules, &conjuncts[1])?, |value_of_k| {
            let value = coordinates(value_of_k.claim()).pop().unwrap_or_default() * p;
            let parts = [(Term::int(1), t_is_multiple.clone()), (Term::int(p.clone()), value_of_k)];
            rules.linear_combination(&self.t.equals(Term::int(value)), parts)
        })
    }
}
