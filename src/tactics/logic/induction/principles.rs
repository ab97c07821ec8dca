//! The usual forms of induction, each derived from the kernel's one rule, which is strong induction.

use crate::kernel::{Fact, Int, Name, Op, Rule, Sort, Term};
use crate::tactics::engine::traverse::implying;
use crate::tactics::engine::{Proved, Prover, Rules, Search, Sides};

/// `n + offset`, as a numeral if `n` is one.
pub fn shifted(n: &Term, offset: usize) -> Term {
    match n.as_num() {
        _ if offset == 0 => n.clone(),
        Some(number) => Term::int(number + Int::from(offset)),
        None => n + Term::int(offset),
    }
}

/// Induction on an integer term, the measure. It proves `∀ variables, conditions → body`.
pub struct Descent {
    variables: Vec<Term>,
    /// The last says that the measure is not negative.
    conditions: Vec<Term>,
    measure: Term,
    body: Term,
    /// A variable for the value of the measure.
    level: Term,
}

impl Descent {
    pub fn new(
        prover: &mut Prover,
        variables: Vec<Term>,
        conditions: Vec<Term>,
        measure: Term,
        body: Term,
    ) -> Descent {
        Descent { variables, conditions, measure, body, level: prover.fresh("level", &Sort::int()) }
    }

    /// `∀ variables, conditions → premise → body`.
    fn given(&self, premise: &Term) -> Term {
        Term::forall(&self.variables, implying(self.conditions.iter().chain([premise]), &self.body))
    }

    /// The induction hypothesis: the claim holds wherever the measure is smaller.
    pub fn hypothesis(&self) -> Term {
        let below_level = self.given(&self.measure.below(&self.level));
        Term::forall(std::slice::from_ref(&self.level), below_level).at(&self.measure)
    }

    /// What is left to prove.
    pub fn step(&self) -> Term {
        self.given(&self.hypothesis())
    }

    /// `∀ variables, conditions → premises → body`, where `prove` derives the body from the facts of
    /// the conditions and the premises.
    fn introduce(
        &self,
        rules: Rules,
        premises: &[Term],
        prove: impl FnOnce(Vec<Fact>) -> Proved,
    ) -> Proved {
        let all = || self.conditions.iter().chain(premises);
        let body = prove(all().map(|claim| rules.assume(claim)).collect::<Search<_>>()?)?;
        rules.generalize(
            &self.variables,
            all().try_rfold(body, |proof, claim| rules.discharge(claim, proof))?,
        )
    }

    /// The claim, from a proof of the step. The kernel's induction is on the value of the measure.
    pub fn conclude(&self, rules: Rules, step: &Fact) -> Proved {
        let Descent { variables, measure, level, .. } = self;
        let (zero, last) = (Term::int(0), self.conditions.len() - 1);
        let at_every_level =
            Term::forall(std::slice::from_ref(level), self.given(&measure.equals(level)));
        // The body, from the claim at the level that the measure has.
        let body_from = |at_own_level: &Fact, conditions: &[Fact]| {
            let premises = [conditions, &[rules.reflexive(measure)?]].concat();
            rules.modus_ponens(&rules.specialize(at_own_level, variables)?, &premises)
        };

        let lower = Term::var(Name { label: "m".into(), index: 0 }, &Sort::int());
        let at_lower =
            implying([zero.at_most(&lower), lower.below(level)].iter(), &at_every_level.at(&lower));
        let inductive = rules.supposing(&Term::forall(&[lower], at_lower), |at_lower_levels| {
            let below_level = self.introduce(rules, &[measure.below(level)], |facts| {
                let bounds =
                    [rules.convert(&zero.at_most(measure), &facts[last])?, facts[last + 1].clone()];
                let instance = rules.specialize(&at_lower_levels, std::slice::from_ref(measure))?;
                body_from(&rules.modus_ponens(&instance, &bounds)?, &facts[..=last])
            })?;
            self.introduce(rules, &[measure.equals(level)], |mut facts| {
                facts[last + 1] =
                    rules.rewrite(&self.hypothesis(), &below_level, &facts[last + 1..])?;
                rules.modus_ponens(&rules.specialize(step, variables)?, &facts)
            })
        })?;
        let inductive = rules.generalize(std::slice::from_ref(level), inductive)?;
        let general = rules.derive(Rule::Induction, vec![at_every_level], vec![inductive])?;
        self.introduce(rules, &[], |facts| {
            body_from(&rules.specialize(&general, std::slice::from_ref(measure))?, &facts)
        })
    }
}

/// Induction by steps: `P` at the first `order` numbers from the start, and from any `order`
/// consecutive numbers to the next.
pub struct Steps {
    /// `∀ n, P(n)`, which stands for `P`.
    predicate: Term,
    /// `None` for 0, where the variable of the step is in ℕ.
    start: Option<Term>,
    order: usize,
    descent: Descent,
}

impl Steps {
    pub fn new(prover: &mut Prover, predicate: Term, start: Option<Term>, order: usize) -> Steps {
        let n = prover.fresh(predicate.binder().map_or("n", |(label, _)| label), &Sort::int());
        let measure = &n - start.clone().unwrap_or_else(|| Term::int(0));
        let conditions = vec![Term::int(0).at_most(&measure)];
        let body = predicate.at(&n);
        Steps {
            predicate,
            start,
            order,
            descent: Descent::new(prover, vec![n], conditions, measure, body),
        }
    }

    /// The `i`-th number from the start.
    pub fn base_value(&self, i: usize) -> Term {
        shifted(&self.start.clone().unwrap_or_else(|| Term::int(0)), i)
    }

    fn in_range(&self, n: &Term) -> Term {
        self.start.as_ref().map_or_else(|| n.unary(Op::Natural), |start| start.at_most(n))
    }

    /// What is left to prove: the base cases, and then the step.
    pub fn cases(&self) -> Vec<Term> {
        let n = &self.descent.variables[0];
        let at = |i: usize| self.predicate.at(&shifted(n, i));
        let premises: Vec<Term> =
            [self.in_range(n)].into_iter().chain((0..self.order).map(at)).collect();
        let step =
            Term::forall(&self.descent.variables, implying(premises.iter(), &at(self.order)));
        (0..self.order).map(|i| self.predicate.at(&self.base_value(i))).chain([step]).collect()
    }

    /// `P(value)`, from proofs of the cases, and a `bound` which implies that `value` is in range.
    pub fn conclude(&self, rules: Rules, cases: &[Fact], value: &Term, bound: &Fact) -> Proved {
        let step = self.descent.introduce(rules, &[self.descent.hypothesis()], |facts| {
            self.by_position(rules, cases, 0, &facts[0], &facts[1])
        })?;
        let instance =
            rules.specialize(&self.descent.conclude(rules, &step)?, std::slice::from_ref(value))?;
        rules
            .modus_ponens(&instance, &[rules.add_up(instance.left(), std::slice::from_ref(bound))?])
    }

    /// `P(n)`, where `bound` puts `n` at the `i`-th number or above, and `P` holds at `smaller` ones.
    fn by_position(
        &self,
        rules: Rules,
        cases: &[Fact],
        i: usize,
        bound: &Fact,
        smaller: &Fact,
    ) -> Proved {
        let (n, claim) = (&self.descent.variables[0], &self.descent.body);
        if i == self.order {
            return self.by_step(rules, &cases[i], bound, smaller);
        }
        let value = self.base_value(i);
        rules.each_case(claim, &rules.trichotomy(n, &value)?, |case| match case.claim().op() {
            Op::Eq => rules.substituted(claim, case, cases[i].clone()),
            _ if case.left() == n => {
                rules.absurd(claim, rules.add_up(&Term::truth(false), &[case, bound.clone()])?)
            }
            _ => self.by_position(rules, cases, i + 1, &case, smaller),
        })
    }

    /// `P(n)`, by the step from `n - order`.
    fn by_step(&self, rules: Rules, step: &Fact, bound: &Fact, smaller: &Fact) -> Proved {
        let n = &self.descent.variables[0];
        let first = n - Term::int(self.order);
        let in_range =
            rules.add_up(&self.base_value(0).at_most(&first), std::slice::from_ref(bound))?;
        let mut premises = vec![rules.convert(&self.in_range(&first), &in_range)?];
        for i in 0..self.order {
            let instance = rules.specialize(smaller, &[shifted(&first, i)])?;
            let not_negative = rules.add_up(instance.left(), std::slice::from_ref(bound))?;
            let is_smaller = rules.add_up(instance.right().left(), &[])?;
            premises.push(rules.modus_ponens(&instance, &[not_negative, is_smaller])?);
        }
        let at_n = rules
            .modus_ponens(&rules.specialize(step, std::slice::from_ref(&first))?, &premises)?;
        let same = rules.normalize(&n.equals(shifted(&first, self.order)))?;
        rules.substituted(&self.descent.body, same, at_n)
    }
}

/// Induction on all integers: `P(0)`, a step up from each natural number, and a step down from the
/// negative of each.
pub struct BothWays {
    up: Steps,
    down: Steps,
}

impl BothWays {
    pub fn new(prover: &mut Prover, predicate: Term) -> BothWays {
        let up = Steps::new(prover, predicate.clone(), None, 1);
        let variables = &up.descent.variables;
        let mirrored = Term::forall(variables, predicate.at(&-&variables[0]));
        BothWays { down: Steps::new(prover, mirrored, None, 1), up }
    }

    pub fn cases(&self) -> Vec<Term> {
        self.up.cases().into_iter().chain(self.down.cases().pop()).collect()
    }

    /// `P(n)` for the variable `n`, from proofs of the cases.
    pub fn conclude(&self, rules: Rules, cases: &[Fact], n: &Term) -> Proved {
        let (claim, zero) = (self.up.predicate.at(n), Term::int(0));
        rules.each_case(&claim, &rules.trichotomy(&zero, n)?, |case| match case.claim().op() {
            Op::Eq => rules.substituted(&claim, rules.symmetric(&case)?, cases[0].clone()),
            _ if case.right() == n => self.up.conclude(rules, &cases[..2], n, &case),
            _ => {
                let mirrored =
                    self.down.conclude(rules, &[cases[0].clone(), cases[2].clone()], &-n, &case)?;
                rules.substituted(&claim, rules.normalize(&n.equals(-(-n)))?, mirrored)
            }
        })
    }
}
