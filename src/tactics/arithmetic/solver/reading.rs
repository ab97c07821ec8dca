//! Reading a proposition as a formula of Presburger arithmetic, with its quantifiers eliminated.
//!
//! A product, a call or a predicate that mentions no bound variable is a *parameter*: one more
//! variable of the formula. If it mentions one, the proposition cannot be read.

use indexmap::IndexMap;
use num_traits::{One, Signed, Zero};

use super::atoms::Atoms;
use crate::algebra::inequalities::{Linear, Sign};
use crate::algebra::multivariate::{Monomial, Polynomial};
use crate::algebra::presburger::{self, Formula, Variables};
use crate::kernel::{Int, Meter, Op, Rat, Ring, Sort, Term, as_remainder};
use crate::tactics::engine::traverse::{contains, replace, subterms};
use crate::tactics::engine::{Prover, Search};

/// The work for reading or writing one node of a term.
const NODE_COST: u64 = 200;

/// A proposition without its quantifiers, as a condition on some integer variables.
pub struct Reading {
    variables: Variables,
    /// The numbers of the variables that the condition is on.
    unknowns: Vec<usize>,
    formula: Formula,
    /// The number of each parameter. One that is a proposition is positive if that holds.
    parameters: IndexMap<Term, usize>,
}

struct Reader<'r, 'a> {
    prover: &'r mut Prover<'a>,
    atoms: Atoms<'a>,
    variables: Variables,
    /// The number of each variable that is or was bound.
    bound: IndexMap<Term, usize>,
    parameters: IndexMap<Term, usize>,
    /// Inequalities that may be assumed where the reader stands.
    context: Vec<Linear>,
}

/// Whether `claim` has a quantifier over ℤ.
pub fn quantifies_integers(claim: &Term) -> bool {
    let binds_integer = |part: &Term| part.binder().is_some_and(|(_, sort)| *sort == Sort::int());
    contains(claim, &|part| part.op().is_quantifier() && binds_integer(part))
}

impl Reading {
    /// `claim` as a condition on `unknowns`, if it is linear in them and in its bound variables.
    pub fn of(prover: &mut Prover, unknowns: &[Term], claim: &Term) -> Search<Option<Reading>> {
        let (variables, bound, parameters, context) = Default::default();
        let atoms = Atoms::new(prover.rules.meter);
        let mut reader = Reader { prover, atoms, variables, bound, parameters, context };
        let Some(unknowns) = reader.bind(unknowns) else { return Ok(None) };
        let Some(formula) = reader.proposition(claim)? else { return Ok(None) };
        let Reader { variables, parameters, .. } = reader;
        Ok(Some(Reading { variables, unknowns, formula, parameters }))
    }

    pub fn parameters(&self) -> impl Iterator<Item = &Term> {
        self.parameters.keys()
    }

    /// Terms for the unknowns that meet the condition where the parameters have these `values`, if
    /// any integers do. The terms come from a finite set.
    pub fn test_point(&mut self, values: &[Rat], meter: &Meter) -> Search<Option<Vec<Term>>> {
        let given: IndexMap<&usize, &Rat> = self.parameters.values().zip(values).collect();
        let mut all = Vec::new();
        meter.spend(self.variables.cost())?;
        self.variables.evaluate(&mut all, |variable| given.get(&variable).copied().cloned());
        let Reading { variables, unknowns, formula, .. } = self;
        let found = presburger::test_point(variables, unknowns, formula, &all, meter)?;
        found.map(|forms| forms.iter().map(|form| self.term(form, meter)).collect()).transpose()
    }

    fn term(&self, form: &Linear, meter: &Meter) -> Search<Term> {
        let mut summands = vec![Term::int(form.constant.to_integer())];
        for (variable, c) in &form.terms {
            meter.spend(NODE_COST)?;
            let factor = match self.variables.quotient(*variable) {
                Some(own) => Some(
                    self.term(&own.dividend, meter)?
                        .binary(Op::Quot, Term::int(own.divisor.clone())),
                ),
                None => {
                    self.parameters.iter().find(|own| own.1 == variable).map(|own| own.0.clone())
                }
            };
            summands.extend(factor.map(|factor| Term::int(c.to_integer()) * factor));
        }
        Ok(Term::sum(summands, &Ring::int()))
    }
}

/// Numbers for `variables` at which `claim` is true, if it is wholly in Presburger arithmetic and
/// there are any.
pub fn integer_point(
    prover: &mut Prover,
    variables: &[Term],
    claim: &Term,
) -> Search<Option<Vec<Term>>> {
    let reading = Reading::of(prover, variables, claim)?;
    let Some(mut reading) = reading.filter(|own| own.parameters.is_empty()) else {
        return Ok(None);
    };
    let found = presburger::example(&mut reading.variables, &reading.formula, prover.meter)?;
    let numeral = |values: &[Rat], unknown: usize| Term::int(values[unknown].to_integer());
    Ok(found.map(|values| reading.unknowns.iter().map(|x| numeral(&values, *x)).collect()))
}

impl Reader<'_, '_> {
    /// Numbers `variables`, if they are all integers.
    fn bind(&mut self, variables: &[Term]) -> Option<Vec<usize>> {
        let bind = |variable: &Term| {
            let number = self.variables.fresh();
            self.bound.insert(variable.clone(), number);
            (*variable.sort() == Sort::int()).then_some(number)
        };
        variables.iter().map(bind).collect()
    }

    /// The variable for a term that is not looked into, unless it mentions a bound variable.
    fn parameter(&mut self, term: &Term) -> Option<Linear> {
        if term.variables().iter().any(|variable| self.bound.contains_key(variable)) {
            return None;
        }
        let number = self.parameters.entry(term.clone()).or_insert_with(|| self.variables.fresh());
        Some(Linear::variable(*number))
    }

    fn proposition(&mut self, claim: &Term) -> Search<Option<Formula>> {
        let meter = self.prover.rules.meter;
        meter.spend(NODE_COST)?;
        let found = match claim.view() {
            (op @ (Op::True | Op::False), _) => Some(Formula::truth(*op == Op::True)),
            (op @ (Op::And | Op::Or | Op::Implies | Op::Iff), [p, q]) => {
                self.connective(op, p, q)?
            }
            (Op::Forall(_) | Op::Exists(_), _) => self.quantifier(claim)?,
            (Op::Natural, [n]) => self.comparison(&Term::int(0).at_most(n))?,
            _ => self.comparison(&as_remainder(claim).unwrap_or_else(|| claim.clone()))?,
        };
        meter.spend(found.as_ref().map_or(0, Formula::cost))?;
        Ok(found.or_else(|| Some(Formula::NonNegative(self.parameter(claim)?.shifted(-Int::ONE)))))
    }

    fn connective(&mut self, op: &Op, p: &Term, q: &Term) -> Search<Option<Formula>> {
        let Some(p) = self.proposition(p)? else { return Ok(None) };
        // The truth of `q` matters only where `p` does not decide.
        let undecided = match op {
            Op::Or => p.negated(),
            Op::Iff => Formula::truth(true),
            _ => p.clone(),
        };
        let before = self.context.len();
        self.context
            .extend(undecided.conjuncts().iter().filter_map(Formula::as_inequality).cloned());
        let q = self.proposition(q)?;
        self.context.truncate(before);
        Ok(q.map(|q| match op {
            Op::And => Formula::all([p, q]),
            Op::Or => Formula::any([p, q]),
            Op::Implies => Formula::any([p.negated(), q]),
            _ => Formula::any([Formula::all([p.negated(), q.negated()]), Formula::all([p, q])]),
        }))
    }

    /// `∀` is read as `¬ ∃ ¬`.
    fn quantifier(&mut self, claim: &Term) -> Search<Option<Formula>> {
        let meter = self.prover.rules.meter;
        meter.spend(NODE_COST * claim.size())?;
        let is_universal = matches!(claim.op(), Op::Forall(_));
        let dual = |formula: Formula| if is_universal { formula.negated() } else { formula };
        let (body, variables) = self.prover.open(claim)?;
        let Some(bound) = self.bind(&variables) else { return Ok(None) };
        let Some(body) = self.proposition(&body)?.map(dual) else { return Ok(None) };
        let found =
            presburger::eliminate(&mut self.variables, &bound, &body, &self.context, meter)?;
        Ok(Some(dual(found)))
    }

    fn comparison(&mut self, claim: &Term) -> Search<Option<Formula>> {
        if !matches!(claim.op(), Op::Eq | Op::Le | Op::Lt) {
            return Ok(None);
        }
        self.prover.meter.spend(NODE_COST * claim.size())?;
        // An absolute value makes two cases. The first that is met has none inside it.
        if let Some(size) = subterms([claim]).iter().find(|part| *part.op() == Op::Abs) {
            let x = &size.args()[0];
            let with = |value: Term| replace(claim, [(size.clone(), value)]);
            let (zero, if_positive, if_negative) = (x.like(0), with(x.clone()), with(-x));
            let cases = zero.at_most(x).and(if_positive).or(x.below(&zero).and(if_negative));
            return if with(x.clone()) == *claim { Ok(None) } else { self.proposition(&cases) };
        }
        let Some(comparison) = self.atoms.comparison(claim)? else { return Ok(None) };
        let gap = comparison.gap.scaled(&comparison.gap.denominator().into());
        let Some(gap) = self.form(&gap)? else { return Ok(None) };
        let nonnegative = |form: &Linear| self.variables.nonnegative(form);
        Ok(Some(match comparison.sign {
            Sign::NonNegative => nonnegative(&gap),
            Sign::Positive => nonnegative(&gap.shifted(-Int::ONE)),
            Sign::Zero => Formula::all([nonnegative(&gap), nonnegative(&gap.negated())]),
        }))
    }

    /// A polynomial with integer coefficients.
    fn form(&mut self, polynomial: &Polynomial) -> Search<Option<Linear>> {
        let mut sum = Linear::default();
        for (monomial, c) in &polynomial.0 {
            let Some(form) = self.monomial(monomial)? else { return Ok(None) };
            sum = sum.plus(c, &form);
        }
        Ok(Some(sum))
    }

    fn monomial(&mut self, monomial: &Monomial) -> Search<Option<Linear>> {
        if !self.atoms.is_integer(monomial) {
            return Ok(None);
        }
        let term = match monomial.0[..] {
            [] => return Ok(Some(Linear::default().shifted(Int::ONE))),
            [(atom, 1)] => self.atoms.atom(atom).clone(),
            _ => self.atoms.term(&Polynomial::of(monomial.clone()), &Ring::int()),
        };
        if let (op @ (Op::Quot | Op::Rem), [dividend, divisor]) = term.view()
            && let Some(divisor) = divisor.as_num()
        {
            let dividend = self.atoms.polynomial(dividend)?;
            return Ok(self.form(&dividend)?.map(|dividend| self.divide(op, &dividend, divisor)));
        }
        Ok(self.bound.get(&term).copied().map(Linear::variable).or_else(|| self.parameter(&term)))
    }

    /// The Euclidean quotient or remainder. A quotient by 0 is 0.
    fn divide(&mut self, op: &Op, dividend: &Linear, divisor: &Int) -> Linear {
        let quotient = if divisor.is_zero() {
            Linear::default()
        } else {
            let sign = if divisor.is_negative() { -Rat::one() } else { Rat::one() };
            self.variables.floor(dividend, &divisor.abs()).times(&sign)
        };
        if *op == Op::Quot { quotient } else { dividend.plus(&Rat::from(-divisor), &quotient) }
    }
}
