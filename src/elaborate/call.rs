//! Calls: built-in functions and predicates, definitions, and function variables.

use super::error::At;
use super::term::Use;
use super::{Elab, Elaborator, Entry, Problem};
use crate::kernel::{Op, Ring, RingKind, Sort, Substitution, Term};
use crate::notation::matrix_size;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::names::{FUNCTIONS, OVER_RANGES};
use crate::syntax::{Doubt, Span};

pub(super) fn arity<'e, const N: usize>(
    name: &str,
    arguments: &'e [Expr],
    span: Span,
) -> Elab<&'e [Expr; N]> {
    arguments.try_into().map_err(|_| Problem::Arity { name: name.into(), count: N }.at(span))
}

impl Elaborator<'_> {
    pub(super) fn call(&mut self, head: &Expr, arguments: &[Expr], span: Span) -> Elab<Term> {
        let name =
            head.as_name().ok_or(Problem::Expected("the name of a function").at(head.span))?;
        let wrong_count = |count| Problem::Arity { name: name.into(), count }.at(span);
        match self.lookup(name) {
            Some(Entry::Function(function)) => {
                let ((parameters, value), mut substitution) = (&*function, Substitution::default());
                if parameters.len() != arguments.len() {
                    return Err(wrong_count(parameters.len()));
                }
                for (parameter, argument) in parameters.iter().zip(arguments) {
                    let argument =
                        self.argument(argument, &substitution.sort(parameter.sort()).at(span)?)?;
                    self.doubt_argument(parameter, &argument, span);
                    substitution.set(parameter, &argument).at(span)?;
                }
                self.doubt_use(name, &mut substitution, span);
                substitution.term(value).at(span)
            }
            None if matches!(name, "factorial" | "binomial") => {
                Err(Problem::NoFactorial.at(head.span))
            }
            None if OVER_RANGES.contains(&name) => self.over_range(name, arguments, span),
            None if FUNCTIONS.contains(&name) => self.built_in_call(name, arguments, span),
            _ => {
                let function = self.leaf(head)?;
                let Sort::Function(parts) = function.sort() else {
                    return Err(Problem::NotAFunction(name.into()).at(span));
                };
                if parts.len() != arguments.len() + 1 {
                    return Err(wrong_count(parts.len() - 1));
                }
                let mut all = vec![function.clone()];
                for (argument, sort) in arguments.iter().zip(parts.iter()) {
                    all.push(self.argument(argument, sort)?);
                }
                Ok(Term::build(Op::Apply, &all))
            }
        }
    }

    pub(super) fn integer(&mut self, expr: &Expr) -> Elab<Term> {
        let term = self.term(expr)?;
        self.require(*term.sort() == Sort::int(), "an integer", &term, expr.span).map(|()| term)
    }

    pub(super) fn built_in_call(
        &mut self,
        name: &str,
        arguments: &[Expr],
        span: Span,
    ) -> Elab<Term> {
        let only = || arity(name, arguments, span).map(|[argument]| argument);
        Ok(match name {
            "even" => self.integer(only()?)?.unary(Op::Even),
            "odd" => self.integer(only()?)?.unary(Op::Odd),
            "squarefree" => self.integer(only()?)?.unary(Op::Squarefree),
            "is_square" => self.element(only()?)?.unary(Op::IsSquare),
            "gcd" => {
                let [a, b] = arity(name, arguments, span)?;
                self.integer(a)?.binary(Op::Gcd, self.integer(b)?)
            }
            "abs" => {
                let x = self.element(only()?)?;
                self.require_ordered(&x, span).map(|()| x.unary(Op::Abs))?
            }
            "prime" => {
                let x = self.term(only()?)?;
                self.require(
                    *x.sort() == Sort::int() || x.sort().ideal().is_some(),
                    "an integer or an ideal",
                    &x,
                    span,
                )?;
                x.unary(Op::Prime)
            }
            "principal" | "class_order" => {
                let ideal = self.term(only()?)?;
                self.require(ideal.sort().ideal().is_some(), "an ideal", &ideal, span)?;
                ideal.unary(if name == "principal" { Op::Principal } else { Op::ClassOrder })
            }
            "unit" => {
                let x = self.together(&[only()?], Use::Unit)?.swap_remove(0);
                self.require(
                    x.ring().is_some_and(Ring::has_one),
                    "an element of a ring with 1",
                    &x,
                    span,
                )?;
                x.unary(Op::Unit)
            }
            "coprime" => {
                let [a, b] = arity(name, arguments, span)?;
                Term::new(
                    Op::Coprime,
                    &self.together(&[a, b], Use::Divisibility("`coprime`"))?,
                    None,
                )
                .or(Err(Problem::IdealBesideElement.at(span)))?
            }
            "coord" => {
                let [x, index] = arity(name, arguments, span)?;
                let x = self.element(x)?;
                let (ring, rank) = self.extension_of(&x, "`coord`", span)?;
                let index = self
                    .closed_integer(index)?
                    .and_then(|index| index.to_usize())
                    .filter(|index| *index < rank);
                x.coord(index.ok_or_else(|| {
                    Problem::Coordinates { ring: self.show_ring(&ring), rank }.at(span)
                })?)
            }
            "norm" | "trace" | "conj" | "det" | "transpose" => {
                let x = self.term(only()?)?;
                if matches!(name, "norm" | "trace" | "conj") {
                    self.doubt_base(name, &x, only()?.span);
                }
                self.of_element(name, &x, span)?
            }
            "field" => match self.ring_in_question(only()?)? {
                ring if ring.has_one() => Term::about(Op::Field, &ring),
                ring => {
                    return Err(Problem::NotDefinedIn("`field`", self.show_ring(&ring)).at(span));
                }
            },
            "maximal" => Term::about(Op::Maximal, &self.commutative_ring(only()?, "`maximal`")?),
            "class_number" => {
                Term::about(Op::ClassNumber, &self.commutative_ring(only()?, "`class_number`")?)
            }
            "disc" => match self.commutative_ring(only()?, "`disc`")? {
                ring if matches!(ring.kind(), RingKind::Arbitrary(_)) => {
                    return Err(Problem::NotDefinedIn("`disc`", self.show_ring(&ring)).at(span));
                }
                ring => Term::about(Op::Disc, &ring),
            },
            "almost_euclidean" => {
                let [ring, set] = arity(name, arguments, span)?;
                let (ring, ExprKind::Set(multipliers)) = (self.ring(ring)?, &set.kind) else {
                    return Err(
                        Problem::Expected("a list of integers, such as `{1, 2}`").at(set.span)
                    );
                };
                if !ring.is_order() {
                    return Err(Problem::NotDefinedIn(
                        "`almost_euclidean`, which needs an order,",
                        self.show_ring(&ring),
                    )
                    .at(span));
                }
                let all = [Ok(Term::num(0, &ring))]
                    .into_iter()
                    .chain(multipliers.iter().map(|r| self.integer(r)));
                Term::build(Op::AlmostEuclidean, &all.collect::<Elab<Vec<_>>>()?)
            }
            _ => {
                return Err(Problem::Expected(
                    "`class_group(X) = […]` with the invariant factors, which `tactic class-group` finds",
                )
                .at(span));
            }
        })
    }

    /// The ring in `field(…)`. Whether it has zero divisors is the question, and so no surprise.
    fn ring_in_question(&mut self, expr: &Expr) -> Elab<Ring> {
        let ring = self.ring(expr)?;
        if let Some(doubts) = &mut self.doubts {
            doubts.warnings.retain(|warning| {
                !expr.span.contains(warning.span)
                    || !matches!(warning.doubt, Doubt::RootExists { .. })
            });
        }
        Ok(ring)
    }

    pub(super) fn require_ordered(&self, x: &Term, span: Span) -> Elab<()> {
        match x.ring().is_some_and(Ring::is_ordered) {
            true => Ok(()),
            false => Err(Problem::Unordered(self.show_sort(x.sort())).at(span)),
        }
    }

    /// The ring of `x` and its rank.
    fn extension_of(&self, x: &Term, purpose: &'static str, span: Span) -> Elab<(Ring, usize)> {
        let found = x.ring().and_then(|ring| Some((ring.clone(), ring.table()?.rank)));
        found.ok_or_else(|| Problem::NoBasis(purpose, self.show_sort(x.sort())).at(span))
    }

    fn of_element(&self, name: &str, x: &Term, span: Span) -> Elab<Term> {
        if name == "norm" && x.sort().ideal().is_some() {
            return Ok(x.unary(Op::IdealNorm));
        }
        let (ring, rank) = self.extension_of(x, "this function", span)?;
        let undefined = |what| Err(Problem::NotDefinedIn(what, self.show_ring(&ring)).at(span));
        let op = match (name, matrix_size(&ring)) {
            ("det", Some(_)) => Op::Det,
            ("trace", Some(_)) => Op::MatrixTrace,
            ("transpose", Some(_)) => Op::Transpose,
            ("det" | "transpose", None) => return undefined("this function of matrices"),
            (_, Some(2..)) => {
                return undefined("this function (matrices have `det`, `trace` and `transpose`)");
            }
            _ if !ring.is_commutative_ring() => {
                return Err(
                    Problem::NotCommutative("this function", self.show_ring(&ring)).at(span)
                );
            }
            ("norm", _) => Op::Norm,
            ("trace", _) => Op::Trace,
            _ if rank == 2 => Op::Conj,
            _ => return undefined("`conj`, which needs rank 2,"),
        };
        Ok(x.unary(op))
    }
}
