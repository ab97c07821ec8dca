//! Sums, products, and definitions by recursion.

use std::collections::BTreeMap;

use super::call::arity;
use super::error::At;
use super::{Elab, Elaborator, Entry, Problem};
use crate::kernel::{Hint, Limit, Op, Sort, Term};
use crate::syntax::Span;
use crate::syntax::ast::{Binder, Expr, ExprKind, Operator, Relation};

/// The case `| name + offset => value`, which covers the numbers from `offset` up.
struct General<'e> {
    name: &'e str,
    offset: usize,
    value: &'e Expr,
}

/// The values at 0, 1, … in order, and the case that covers all the rest. As in Lean, a number
/// takes the first case that covers it.
fn sorted_cases(cases: &[(Expr, Expr)], span: Span) -> Elab<(Vec<&Expr>, General<'_>)> {
    let numeral = |expr: &Expr| match &expr.kind {
        ExprKind::Number(n) => n.to_usize().ok_or(Problem::Pattern.at(expr.span)),
        _ => Err(Problem::Pattern.at(expr.span)),
    };
    let mut bases = BTreeMap::new();
    let mut general: Option<General> = None;
    for (pattern, value) in cases {
        let (name, offset) = match &pattern.kind {
            ExprKind::Name(name) => (Some(name.as_str()), 0),
            ExprKind::Chain(first, rest) => match (first.as_name(), &rest[..]) {
                (Some(name), [(Operator::Plus, offset)]) => (Some(name), numeral(offset)?),
                _ => return Err(Problem::Pattern.at(pattern.span)),
            },
            _ => (None, numeral(pattern)?),
        };
        let is_covered = match (name, &general) {
            (Some(_), Some(earlier)) if offset < earlier.offset => {
                return Err(
                    Problem::Expected("a numeral: only one case has a variable").at(pattern.span)
                );
            }
            (_, Some(earlier)) if earlier.offset <= offset => true,
            (Some(name), _) => general.replace(General { name, offset, value }).is_some(),
            (None, _) => bases.insert(offset, value).is_some(),
        };
        if is_covered {
            return Err(Problem::CoveredCase.at(pattern.span));
        }
    }
    let missing = |case: String| Problem::MissingCase(case).at(span);
    if let Some((gap, _)) = (0..).zip(bases.keys()).find(|(at, own)| at != *own) {
        if general.is_some_and(|general| general.offset <= gap) {
            return Err(Problem::Expected("cases for 0, 1, 2, … with no gap").at(span));
        }
        return Err(missing(gap.to_string()));
    }
    match general {
        None => Err(missing(format!("n + {}", bases.len()))),
        Some(general) if general.offset > bases.len() => Err(missing(bases.len().to_string())),
        Some(general) => Ok((bases.into_values().collect(), general)),
    }
}

impl Elaborator<'_> {
    /// `sum(k = a, b, t)` or `prod(k = a, b, t)`. Only `t` sees the variable.
    pub(super) fn over_range(&mut self, name: &str, arguments: &[Expr], span: Span) -> Elab<Term> {
        let [start, last, body] = arity(name, arguments, span)?;
        let malformed =
            || Problem::Expected("a variable and its first value, as in `k = 1`").at(start.span);
        let ExprKind::Relation(Relation::Equal, variable, first) = &start.kind else {
            return Err(malformed());
        };
        let label = variable.as_name().ok_or_else(malformed)?;
        let (first, last) = (self.integer(first)?, self.integer(last)?);
        let k = self.fresh(label, &Sort::int());
        self.bind(label, Entry::Value(k.clone()));
        let term = self.element(body)?;
        if name == "prod" && term.ring().is_some_and(|ring| !ring.has_one()) {
            return Err(Problem::NotDefinedIn(
                "`prod`, which needs a 1,",
                self.show_sort(term.sort()),
            )
            .at(span));
        }
        let op = if name == "sum" { Op::Sum } else { Op::Product };
        Ok(Term::build(op, &[first, last, self.function(&[k], &term, body.span)?]))
    }

    fn function(&self, variables: &[Term], body: &Term, span: Span) -> Elab<Term> {
        self.meter.limits.check(Limit::Nesting, variables.len() as u64).at(span)?;
        self.meter.spend(body.size().saturating_mul(50 * variables.len() as u64)).at(span)?;
        Term::lambda(variables, body).or(Err(Problem::Expected(
            "a term whose rings do not depend on the variable of a sum, a product or a recursion",
        )
        .at(span)))
    }

    /// The function `name`, which takes `binders` and then a natural number.
    pub(super) fn recursion(
        &mut self,
        name: &str,
        binders: &[Binder],
        sort: &Expr,
        cases: &[(Expr, Expr)],
    ) -> Elab<Term> {
        let span = sort.span;
        let parameters = self.parameters(binders)?;
        let (result, is_natural) = match &sort.kind {
            ExprKind::Arrow(index, result) if self.is_naturals(index) => {
                self.sort_or_naturals(result)?
            }
            _ => return Err(Problem::RecursionType.at(span)),
        };
        if matches!(result, Sort::Function(_)) {
            return Err(Problem::RecursionType.at(span));
        }
        let (bases, general) = sorted_cases(cases, span)?;
        let parts =
            parameters.iter().map(|own| own.sort().clone()).chain([Sort::int(), result.clone()]);
        let itself = self.fresh(name, &Sort::Function(parts.collect()));
        // A parameter of the same name hides the function.
        if !self.is_local_variable(name) {
            self.bind(name, Entry::Value(itself.clone()));
        }
        self.in_place.naturals.extend(is_natural.then(|| itself.clone()));

        // The variable of the kernel's last case is 0 at the first number that has no case of its own.
        let n = self.fresh(general.name, &Sort::int());
        self.in_place.naturals.push(n.clone());
        let n_plus = |offset: usize| if offset == 0 { n.clone() } else { &n + Term::int(offset) };
        let mut variables = [std::slice::from_ref(&itself), &parameters].concat();
        let mut functions = Vec::new();
        for (at, value) in bases.iter().chain([&general.value]).enumerate() {
            let is_general = at == bases.len();
            if is_general {
                self.bind(general.name, Entry::Value(n_plus(at - general.offset)));
                variables.push(n.clone());
            }
            let body = self.scoped(|this| this.argument(value, &result))?;
            let argument = if is_general { n_plus(at) } else { Term::int(at) };
            self.require_smaller_calls(&body, &itself, &n, &argument, value.span)?;
            self.require_natural_if(is_natural, &body, value.span)?;
            functions.push(self.function(&variables, &body, value.span)?);
        }
        let function =
            self.bounded(Term::build(Op::Recursion(Hint(name.into())), &functions), span)?;
        self.require_in_scope(&function.variables(), &[], span)?;
        // Nothing keeps a call from giving a negative number for a parameter in ℕ.
        let is_always_natural = is_natural && !parameters.iter().any(|own| self.is_natural(own));
        self.in_place.naturals.extend(is_always_natural.then(|| function.clone()));
        Ok(function)
    }
}
