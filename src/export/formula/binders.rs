//! What binds a variable: quantifiers, sums and products. Also which variables are in ℕ.

use num_integer::Integer;
use num_traits::Signed;

use super::terms::Typesetter;
use super::tree::Math;
use crate::kernel::{Name, Op, Sort, Term};
use crate::tactics::engine::traverse::contains;

/// `m, n ∈ ℕ`.
pub(super) fn in_naturals(members: Vec<Math>) -> Math {
    Math::Series(',', members).related('∈', Math::Name("ℕ".into()))
}

impl Typesetter<'_> {
    /// Takes `variable` to be in ℕ in all later formulas.
    pub fn declare_natural(&mut self, variable: &Term) {
        self.naturals.push(variable.clone());
    }

    /// Whether it is plain that the integer `term` is not negative.
    pub fn is_natural(&self, term: &Term) -> bool {
        match term.view() {
            (Op::Num(n), _) => !n.is_negative(),
            (Op::Abs | Op::Gcd, _) => true,
            (Op::Pow(n), _) if n.is_even() => true,
            (Op::Pow(_) | Op::Power | Op::Rem, [x, ..]) => self.is_natural(x),
            (Op::Add | Op::Mul | Op::Quot, [a, b]) => self.is_natural(a) && self.is_natural(b),
            _ => self.naturals.contains(term),
        }
    }

    /// Whether `term` has a power whose exponent may be negative, so that its ring matters.
    pub(super) fn may_invert(&self, term: &Term) -> bool {
        contains(term, &|part| matches!(part.view(), (Op::Power, [_, e]) if !self.is_natural(e)))
    }

    /// `x, y ∈ R`, for each run of `variables` with one range.
    pub fn members(&mut self, variables: &[Term]) -> Vec<Math> {
        let naturals = self.naturals.clone();
        let is_natural = |variable: &Term| naturals.contains(variable);
        let run = |run: &[Term]| {
            let names = run.iter().map(|variable| self.variable(variable)).collect();
            let sign = if matches!(run[0].sort(), Sort::Function(_)) { ':' } else { '∈' };
            match is_natural(&run[0]) {
                true => in_naturals(names),
                false => Math::Series(',', names).related(sign, self.sort(run[0].sort())),
            }
        };
        let are_alike = |a: &Term, b: &Term| a.sort() == b.sort() && is_natural(a) == is_natural(b);
        variables.chunk_by(are_alike).map(run).collect()
    }

    /// A variable for a binder, which stays in sight until [`Typesetter::inside`] ends.
    fn bind(&mut self, hint: &str, sort: &Sort) -> Term {
        let label = self.free_label(hint);
        let variable = Term::var(Name { label: label.as_str().into(), index: u32::MAX }, sort);
        self.scope.push((variable.clone(), label));
        variable
    }

    fn inside<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let (in_sight, naturals) = (self.scope.len(), self.naturals.len());
        let written = write(self);
        self.scope.truncate(in_sight);
        self.naturals.truncate(naturals);
        written
    }

    /// Takes the leading variables of one sort together, with the conditions that put some in ℕ.
    pub(super) fn quantified(&mut self, sign: char, term: &Term) -> Option<Math> {
        let ((_, sort), join) = (term.binder()?, if sign == '∀' { Op::Implies } else { Op::And });
        self.inside(|this| {
            let bind = |hint: &str, own: &Sort| (own == sort).then(|| this.bind(hint, sort));
            let (whole, variables) = term.open_with(usize::MAX, bind).ok()?;
            let mut body = &whole;
            while let Some((condition, rest)) = body.sides(join.clone())
                && let (Op::Natural, [n]) = condition.view()
                && variables.contains(n)
            {
                this.declare_natural(n);
                body = rest;
            }
            let (ranges, body) = (this.members(&variables), this.part(body));
            let quantify =
                |body: Math, range: Math| Math::Quantified(sign, range.into(), body.into());
            Some(ranges.into_iter().rfold(body, quantify))
        })
    }

    pub(super) fn over_range(
        &mut self,
        sign: char,
        limits: [&Term; 2],
        function: &Term,
    ) -> Option<Math> {
        let ((hint, sort), [first, last]) = (function.binder()?, limits.map(|end| self.part(end)));
        Some(self.inside(|this| {
            let k = this.bind(hint, sort);
            if this.is_natural(limits[0]) {
                this.declare_natural(&k);
            }
            let start = this.variable(&k).related('=', first);
            Math::OverRange(sign, [start.into(), last.into()], this.boxed(&function.at(&k)))
        }))
    }

    /// The equation of each case of the recursion `function`, and the ranges of their variables.
    pub fn cases(&mut self, function: &Term) -> Option<(Vec<Math>, Vec<Math>)> {
        let (general, bases) = function.args().split_last()?;
        self.inside(|this| {
            function.variables().iter().for_each(|variable| this.declare(variable));
            let bind = |hint: &str, sort: &Sort| Some(this.bind(hint, sort));
            let (body, variables) = general.at(function).open_with(usize::MAX, bind).ok()?;
            let (n, fixed) = variables.split_last()?;
            this.declare_natural(n);
            let at = |last: Term| function.call(&[fixed, &[last]].concat());
            let mut equations = Vec::new();
            for (number, case) in bases.iter().enumerate() {
                equations
                    .push(at(Term::int(number)).equals(case.at(function).instantiate(fixed).ok()?));
            }
            let last = if bases.is_empty() { n.clone() } else { n + Term::int(bases.len()) };
            equations.push(at(last).equals(body));
            Some((equations.iter().map(|own| this.whole(own)).collect(), this.members(&variables)))
        })
    }
}
