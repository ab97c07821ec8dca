//! Whether a recursion plainly ends: by interval arithmetic, each call is at a smaller number.
//!
//! This only decides which definitions are refused. The kernel gives no value to any other call.

use num_traits::{One, Signed, Zero};

use super::error::At;
use super::{Elab, Elaborator, Problem};
use crate::kernel::{Op, Rat, Sort, Term};
use crate::syntax::Span;

/// The work for looking at one node of a case.
const NODE_COST: u64 = 100;

/// `slope * n + constant`, where `n ≥ 0` is the variable of the case.
#[derive(Clone, PartialEq)]
struct Line {
    slope: Rat,
    constant: Rat,
}

impl Line {
    fn level(constant: Rat) -> Line {
        Line { slope: Rat::zero(), constant }
    }

    fn plus(&self, other: &Line) -> Line {
        Line { slope: &self.slope + &other.slope, constant: &self.constant + &other.constant }
    }

    fn times(&self, factor: &Rat) -> Line {
        Line { slope: &self.slope * factor, constant: &self.constant * factor }
    }

    fn is_below(&self, other: &Line) -> bool {
        self.slope <= other.slope && self.constant < other.constant
    }
}

/// Bounds on an integer.
#[derive(Clone)]
struct Interval {
    low: Line,
    high: Line,
}

impl Interval {
    fn exactly(line: Line) -> Interval {
        Interval { low: line.clone(), high: line }
    }

    fn as_number(&self) -> Option<&Rat> {
        (self.low == self.high && self.low.slope.is_zero()).then_some(&self.low.constant)
    }

    fn plus(&self, other: &Interval) -> Interval {
        Interval { low: self.low.plus(&other.low), high: self.high.plus(&other.high) }
    }

    fn times(&self, factor: &Rat) -> Interval {
        let (low, high) = (self.low.times(factor), self.high.times(factor));
        if factor.is_negative() {
            Interval { low: high, high: low }
        } else {
            Interval { low, high }
        }
    }
}

/// The interval of `term`, where `known` has those of some variables.
fn interval(term: &Term, known: &[(Term, Interval)]) -> Option<Interval> {
    let minus_one = -Rat::one();
    let of = |part: &Term| interval(part, known);
    Some(match term.view() {
        (Op::Num(n), _) => Interval::exactly(Line::level(n.clone().into())),
        (Op::Neg, [x]) => of(x)?.times(&minus_one),
        (Op::Add, [x, y]) => of(x)?.plus(&of(y)?),
        (Op::Sub, [x, y]) => of(x)?.plus(&of(y)?.times(&minus_one)),
        (Op::Mul, [x, y]) => {
            let (x, y) = (of(x)?, of(y)?);
            x.as_number().map(|factor| y.times(factor)).or_else(|| Some(x.times(y.as_number()?)))?
        }
        (Op::Quot, [x, divisor]) => {
            // Rounding takes off at most 1 - 1/d.
            let inverse = of(divisor)?.as_number().filter(|d| d.is_positive())?.recip();
            let Interval { low, high } = of(x)?.times(&inverse);
            Interval { low: low.plus(&Line::level(inverse + minus_one)), high }
        }
        (Op::Rem, [_, divisor]) => {
            let zero = Line::level(Rat::zero());
            let divisor = of(divisor).filter(|divisor| zero.is_below(&divisor.low))?;
            Interval { low: zero, high: divisor.high.plus(&Line::level(minus_one)) }
        }
        _ => known.iter().find(|(variable, _)| variable == term)?.1.clone(),
    })
}

impl Elaborator<'_> {
    /// Requires that `body` uses `function` only in calls whose last argument is at least 0 and
    /// below `bound`, whatever natural number `n` is.
    pub(super) fn require_smaller_calls(
        &mut self,
        body: &Term,
        function: &Term,
        n: &Term,
        bound: &Term,
        span: Span,
    ) -> Elab<()> {
        let identity = Line { slope: Rat::one(), constant: Rat::zero() };
        let mut known = vec![(n.clone(), Interval::exactly(identity))];
        let (floor, ceiling) = (Line::level(-Rat::one()), interval(bound, &known));
        let mut pending = vec![body.clone()];
        while let Some(term) = pending.pop() {
            self.meter.spend(NODE_COST).at(span)?;
            let is_fine = match term.view() {
                (Op::Apply, [own, .., last]) if own == function => {
                    pending.extend_from_slice(&term.args()[1..]);
                    let both = interval(last, &known).zip(ceiling.as_ref());
                    both.is_some_and(|(own, ceiling)| {
                        floor.is_below(&own.low) && own.high.is_below(&ceiling.low)
                    })
                }
                (Op::Sum | Op::Product, [first, last, summand]) => {
                    self.meter.spend(NODE_COST * summand.size()).at(span)?;
                    let k =
                        self.fresh(summand.binder().map_or("k", |(label, _)| label), &Sort::int());
                    if let Some((first, last)) = interval(first, &known).zip(interval(last, &known))
                    {
                        known.push((k.clone(), Interval { low: first.low, high: last.high }));
                    }
                    pending.extend([first.clone(), last.clone(), summand.at(&k)]);
                    true
                }
                (_, parts) => {
                    pending.extend_from_slice(parts);
                    term != *function
                }
            };
            if !is_fine {
                return Err(
                    Problem::Endless { call: self.show(&term), bound: self.show(bound) }.at(span)
                );
            }
        }
        Ok(())
    }
}
