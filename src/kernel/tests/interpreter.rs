//! Normal forms and definitions against a naive interpreter, on random integer terms.
//!
//! The interpreter has environments where the kernel substitutes, and remembers nothing. Where no
//! rule gives a value it makes one up, which no fact may contradict.

use std::rc::Rc;

use fastrand::Rng;

use super::*;

const ROUNDS: u64 = 1_000;

/// How many nodes the interpreter visits before it gives a term up.
const FUEL: u32 = 5_000;

#[derive(Clone)]
enum Meaning {
    Number(i64),
    /// A lambda's body, and the values of the lambdas around it.
    Closure(Term, Vec<Meaning>),
    /// The cases of a recursion, and the argument from which on it is not known.
    Cases(Rc<[Meaning]>, i64),
}

struct Interpreter {
    /// The value of the free variable.
    x: i64,
    fuel: u32,
    has_made_up: bool,
}

impl Interpreter {
    fn new(x: i64) -> Interpreter {
        Interpreter { x, fuel: FUEL, has_made_up: false }
    }

    fn meaning(&mut self, term: &Term, around: &[Meaning]) -> Option<Meaning> {
        self.fuel = self.fuel.checked_sub(1)?;
        if let Op::Lambda(_) = term.op() {
            return Some(Meaning::Closure(term.parts()[0].clone(), around.to_vec()));
        }
        let args: Vec<Meaning> =
            term.args().iter().map(|arg| self.meaning(arg, around)).collect::<Option<_>>()?;
        use Meaning::{Cases, Number};
        Some(match (term.op(), &args[..]) {
            (Op::Var(_), _) => Number(self.x),
            (Op::Local(index), _) => around[around.len() - 1 - *index as usize].clone(),
            (Op::Recursion(_), cases) => Cases(cases.into(), i64::MAX),
            (Op::Earlier, [Cases(cases, _), Number(bound)]) => Cases(cases.clone(), *bound),
            (Op::Apply, [function, values @ ..]) => self.apply(function, values)?,
            (op @ (Op::Sum | Op::Product), [Number(first), Number(last), function]) => {
                let mut total = i64::from(*op == Op::Product);
                for k in *first..=*last {
                    let next = number(&self.apply(function, &[Number(k)])?);
                    total = if *op == Op::Sum {
                        total.checked_add(next)
                    } else {
                        total.checked_mul(next)
                    }?;
                }
                Number(total)
            }
            (op, args) => Number(arithmetic(op, &Vec::from_iter(args.iter().map(number)))?),
        })
    }

    fn apply(&mut self, function: &Meaning, values: &[Meaning]) -> Option<Meaning> {
        match function {
            Meaning::Closure(body, around) => self.meaning(body, &[around, values].concat()),
            Meaning::Cases(cases, bound) => {
                let (last, fixed) = values.split_last()?;
                let (at, bases) = (number(last), cases.len() as i64 - 1);
                if !(0..*bound).contains(&at) {
                    self.has_made_up = true;
                    return Some(Meaning::Number(17 + at % 3));
                }
                let mut values = [&[Meaning::Cases(cases.clone(), at)], fixed].concat();
                values.extend((at >= bases).then_some(Meaning::Number(at - bases)));
                let case = cases[at.min(bases) as usize].clone();
                values.into_iter().try_fold(case, |function, value| self.apply(&function, &[value]))
            }
            Meaning::Number(_) => unreachable!(),
        }
    }

    fn value(&mut self, term: &Term) -> Option<i64> {
        self.meaning(term, &[]).as_ref().map(number)
    }
}

fn number(meaning: &Meaning) -> i64 {
    if let Meaning::Number(value) = meaning { *value } else { unreachable!() }
}

/// The value unless it overflows, with 1 for a true proposition and 0 for a false one.
fn arithmetic(op: &Op, args: &[i64]) -> Option<i64> {
    let inverse = |x: i64| if x == 1 || x == -1 { x } else { 0 };
    match (op, args) {
        (Op::Num(value), []) => value.to_i64(),
        (Op::Neg, &[a]) => a.checked_neg(),
        (Op::Add, &[a, b]) => a.checked_add(b),
        (Op::Sub, &[a, b]) => a.checked_sub(b),
        (Op::Mul | Op::And, &[a, b]) => a.checked_mul(b),
        (Op::Div, &[a, b]) => a.checked_mul(inverse(b)),
        (Op::Rem, &[a, b]) => a.checked_rem_euclid(b),
        (Op::Pow(e), &[a]) => a.checked_pow(e.to_i64()?.try_into().ok()?),
        (Op::Power, &[a, e]) if e >= 0 => a.checked_pow(e.try_into().ok()?),
        (Op::Power, &[a, e]) => a.checked_pow((-e).try_into().ok()?).map(inverse),
        (Op::False, []) => Some(0),
        (Op::Or, &[p, q]) => Some(p | q),
        (Op::Implies, &[p, q]) | (Op::Le, &[p, q]) => Some((p <= q).into()),
        (Op::Lt, &[a, b]) => Some((a < b).into()),
        (Op::Eq, &[a, b]) => Some((a == b).into()),
        (Op::Unit, &[a]) => Some(inverse(a).abs()),
        _ => unreachable!("{op:?}"),
    }
}

struct Generator {
    rng: Rng,
    /// The integers and the functions in scope. Each function takes a parameter and an index.
    integers: Vec<Term>,
    functions: Vec<Term>,
}

impl Generator {
    /// A variable that may well have the name of one in scope, and so hide it.
    fn variable(&mut self, sort: &Sort) -> Term {
        Term::var(Name { label: "v".into(), index: self.rng.u32(..4) }, sort)
    }

    fn with(&mut self, integers: &[&Term], depth: u32) -> Term {
        let outer = self.integers.len();
        self.integers.extend(integers.iter().copied().cloned());
        let term = self.term(depth);
        self.integers.truncate(outer);
        term
    }

    /// A term that is at least -1 and at most 4.
    fn small(&mut self, depth: u32) -> Term {
        self.term(depth).binary(Op::Rem, n(6)) - n(1)
    }

    fn term(&mut self, depth: u32) -> Term {
        let Some(depth) = depth.checked_sub(1) else {
            let variable = self.rng.choice(&self.integers).filter(|_| self.rng.u8(..3) > 0);
            return variable.cloned().unwrap_or_else(|| n(self.rng.i64(-2..6)));
        };
        let k = self.variable(&Sort::int());
        match self.rng.u8(..10) {
            0 => self.term(depth) + self.term(depth),
            1 => self.term(depth) * self.term(depth) - self.term(0),
            2 => self.term(depth).power(self.small(depth / 2)),
            3 | 4 => {
                let op = if self.rng.bool() { Op::Sum } else { Op::Product };
                over(
                    op,
                    &k,
                    &self.rng.choice([n(-1), n(0), n(2)]).unwrap(),
                    &self.small(0),
                    &self.with(&[&k], depth),
                )
            }
            5 => call(&lambda(&[&k], &self.with(&[&k], depth)), &[&self.term(depth)]),
            6..9 if !self.functions.is_empty() => {
                let function = self.rng.choice(&self.functions).unwrap().clone();
                // The innermost variable is often the index of the case, which makes the call a smaller one.
                let index = self.integers.last().cloned().filter(|_| self.rng.u8(..4) > 0);
                let index = index.unwrap_or_else(|| self.small(0));
                call(&function, &[&self.term(depth / 2), &index]) + self.term(depth)
            }
            _ => call(&self.recursion(depth), &[&self.term(0), &self.small(depth / 2)]),
        }
    }

    fn recursion(&mut self, depth: u32) -> Term {
        let g = self.variable(&Sort::Function(vec![Sort::int(); 3].into()));
        let [a, k] = [(); 2].map(|()| self.variable(&Sort::int()));
        let bases = 0..self.rng.usize(..3);
        let mut cases =
            Vec::from_iter(bases.map(|_| lambda(&[&g, &a], &self.with(&[&a], depth / 2))));
        self.functions.push(g.clone());
        cases.push(lambda(&[&g, &a, &k], &self.with(&[&a, &k], depth)));
        self.functions.pop();
        recursion(&cases)
    }
}

/// Terms with the free variable `x`, or with none, and a value for it.
fn random_terms() -> impl Iterator<Item = (Term, i64)> {
    (0..ROUNDS).map(|seed| {
        let integers = Vec::from_iter(ints::<1>("x").into_iter().filter(|_| seed % 2 == 0));
        let mut generator =
            Generator { rng: Rng::with_seed(seed), integers, functions: Vec::new() };
        (generator.term(3), generator.rng.i64(-2..6))
    })
}

#[test]
fn a_normal_form_has_the_value_of_its_term() {
    let (mut numbers, mut others) = (0, 0);
    for (term, x) in random_terms() {
        let mut interpreter = Interpreter::new(x);
        let Some(value) = interpreter.value(&term) else { continue };
        let normal = canonical(&term, &limited(Limit::Work, 3_000_000));
        if term.variables().is_empty() && !interpreter.has_made_up {
            assert_eq!(normal, Ok(n(value)), "{term:?}");
            numbers += 1;
        } else if let Some(found) =
            normal.ok().and_then(|normal| Interpreter::new(x).value(&normal))
        {
            assert_eq!(found, value, "{term:?} at {x}");
            others += 1;
        }
    }
    assert!(numbers.min(others) > ROUNDS / 4, "{numbers} numbers and {others} others");
}

#[test]
fn a_definition_is_true() {
    let mut checked = 0;
    for (term, x) in random_terms() {
        // The terms of a definition have their turn too, since only they hold `Earlier`.
        let mut pending = vec![(term, 2)];
        while let Some((term, levels)) = pending.pop() {
            if let Some(property) = definition(&term).filter(|_| levels > 0 && term.has_recursion())
                && matches!(term.op(), Op::Power | Op::Sum | Op::Product | Op::Apply)
                && let Some(holds) = Interpreter::new(x).value(&property)
            {
                assert_eq!(holds, 1, "{property:?} at {x}");
                checked += 1;
                pending.push((property, levels - 1));
            }
            pending.extend(term.args().iter().map(|arg| (arg.clone(), levels)));
        }
    }
    assert!(checked > ROUNDS, "only {checked} definitions");
}
