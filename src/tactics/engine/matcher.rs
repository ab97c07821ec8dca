//! First-order matching: finding the values of a theorem's variables and rings that make it speak
//! of a given term. A few spellings are matched up to arithmetic, and a mismatch that is linear in
//! one unknown is solved as an equation.

use indexmap::IndexMap;

use super::Search;
use super::traverse::{has_stand_in, stand_in};
use crate::kernel::{Entry, Meter, Op, Ring, Sort, Substitution, Term, TimesTable};
use crate::normalize::{Horner, Normalizer};

/// Matching goes on past a mismatch and keeps the first value of each unknown, so it also learns
/// from terms that agree only after normalization. The kernel has the last word.
#[derive(Clone, Default)]
pub struct Matcher {
    unknowns: IndexMap<Term, Option<Term>>,
    rings: IndexMap<Ring, Option<Ring>>,
    /// Elements that did not match, which may still be solved for an unknown.
    pending: Vec<(Term, Term)>,
    /// The quantifiers around the terms that are being matched.
    depth: u32,
}

/// `term` as an element of the smaller `ring`, if all its leaves come from there.
pub fn lower(term: &Term, ring: &Ring) -> Option<Term> {
    match term.view() {
        _ if term.ring() == Some(ring) => Some(term.clone()),
        (Op::Num(n), _) => Some(Term::num(n.clone(), ring)),
        (Op::Cast, [x]) => x.ring()?.maps_into(ring).then(|| x.cast(ring)),
        (op @ (Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Pow(_)), args) => {
            let lowered: Option<Vec<Term>> = args.iter().map(|arg| lower(arg, ring)).collect();
            Some(Term::build(op.clone(), &lowered?))
        }
        _ => None,
    }
}

impl Matcher {
    /// A matcher for a closed statement, whose arbitrary rings may be any rings.
    pub fn for_statement(statement: &Term) -> Matcher {
        Matcher {
            rings: statement.arbitrary_rings().into_iter().map(|ring| (ring, None)).collect(),
            ..Matcher::default()
        }
    }

    pub fn add_unknown(&mut self, unknown: &Term) {
        self.unknowns.insert(unknown.clone(), None);
    }

    pub fn value(&self, unknown: &Term) -> Option<&Term> {
        self.unknowns.get(unknown)?.as_ref()
    }

    /// Gives `unknown` this value, whatever it had.
    pub fn assign(&mut self, unknown: &Term, value: &Term) {
        self.match_sorts(unknown.sort(), value.sort());
        self.unknowns.insert(unknown.clone(), Some(value.clone()));
    }

    /// Each arbitrary ring that has a value, with that value.
    pub fn rings(&self) -> Vec<(Ring, Ring)> {
        self.rings.iter().filter_map(|(from, to)| Some((from.clone(), to.clone()?))).collect()
    }

    /// Whether all the unknowns and rings in `pattern` have values.
    pub fn determines(&self, pattern: &Term) -> bool {
        let is_open_ring = |ring: &Ring| self.rings.get(ring).is_some_and(Option::is_none);
        !pattern.variables().iter().any(|variable| self.is_open(variable))
            && !pattern.arbitrary_rings().iter().any(is_open_ring)
    }

    /// Whether `variable` is an unknown that has no value yet.
    fn is_open(&self, variable: &Term) -> bool {
        self.unknowns.get(variable).is_some_and(Option::is_none)
    }

    /// `pattern` with the values found so far.
    pub fn apply(&self, pattern: &Term) -> Search<Term> {
        let mut substitution = Substitution::of_rings(self.rings())?;
        for (unknown, value) in &self.unknowns {
            // A value of the wrong sort is a mismatch, which is reported where the theorem is used.
            value.iter().for_each(|value| drop(substitution.set(unknown, value)));
        }
        Ok(substitution.term(pattern)?)
    }

    /// The sort that the value of `unknown` must have, once that is known.
    pub fn sort_of(&self, unknown: &Term) -> Option<Sort> {
        let probe = stand_in("", unknown.sort(), 0);
        let instance = self.apply(&probe).ok()?;
        self.determines(&probe).then(|| instance.sort().clone())
    }

    /// This matcher after matching `pattern` with `term`, if they match.
    pub fn matching(&self, pattern: &Term, term: &Term) -> Option<Matcher> {
        let mut trial = self.clone();
        trial.matches(pattern, term).then_some(trial)
    }

    /// Gives values to the unknowns of `pattern`, and says whether that makes it `term`.
    pub fn matches(&mut self, pattern: &Term, term: &Term) -> bool {
        if !self.match_sorts(pattern.sort(), term.sort()) {
            return false;
        }
        if let Some(value) = self.unknowns.get_mut(pattern) {
            // A bound variable must not escape its quantifier.
            return (self.depth == 0 || !has_stand_in(term))
                && value.get_or_insert_with(|| term.clone()) == term;
        }
        if let Some(function) = self.summand_unknown(pattern)
            && term.binder().is_some()
        {
            return self.matches(&function, term);
        }
        if let (Some((label, own)), Some((_, other))) = (pattern.binder(), term.binder())
            && pattern.op() == term.op()
        {
            let own_body = pattern.instantiate(&[stand_in(label, own, self.depth)]).ok();
            let other_body = term.instantiate(&[stand_in(label, other, self.depth)]).ok();
            self.depth += 1;
            let matched = self.match_sorts(own, other)
                && own_body.zip(other_body).is_some_and(|(own, other)| self.matches(&own, &other));
            self.depth -= 1;
            return matched;
        }
        let matched = self.match_arguments(pattern, term);
        if !matched && self.depth == 0 {
            self.postpone(pattern, term);
        }
        matched
    }

    /// `f`, if `pattern` is the lambda `k ↦ f(k)` for an unknown `f`, which then matches any lambda.
    fn summand_unknown(&self, pattern: &Term) -> Option<Term> {
        let (_, sort) = pattern.binder().filter(|_| !pattern.is_prop())?;
        let k = stand_in("", sort, self.depth);
        let body = pattern.at(&k);
        let (function, argument) = body.sides(Op::Apply)?;
        let takes_lambda =
            self.unknowns.get(function)?.as_ref().is_none_or(|value| value.binder().is_some());
        (*argument == k && takes_lambda).then(|| function.clone())
    }

    /// `&` and not `&&` joins the parts, since each may give values even if another fails.
    fn match_arguments(&mut self, pattern: &Term, term: &Term) -> bool {
        match (pattern.view(), term.view()) {
            // The cast of `x` also reads a term whose leaves all come from the ring of `x`.
            ((Op::Cast, [inner]), _) if *term.op() != Op::Cast || inner.sort() == &Sort::int() => {
                let Some(own) = inner.ring() else { return false };
                let ring = self.rings.get(own).and_then(Option::as_ref).unwrap_or(own);
                lower(term, ring).is_some_and(|lowered| self.matches(inner, &lowered))
            }
            // An upper limit `b + 1` reads any other, such as `2 * (n + 1)`.
            ((own @ (Op::Sum | Op::Product), [a, b, f]), (other, [x, y, g])) if own == other => {
                let respelled = b.sides(Op::Add).filter(|(unknown, c)| {
                    self.is_open(unknown)
                        && c.as_num().is_some()
                        && y.sides(Op::Add).is_none_or(|(_, d)| d != *c)
                });
                let y = respelled.map_or(y.clone(), |(_, c)| y - c + c);
                self.matches(a, x) & self.matches(b, &y) & self.matches(f, g)
            }
            ((own, parts), (other, args)) if own == other && parts.len() == args.len() => {
                parts.iter().zip(args).fold(true, |all, (part, arg)| all & self.matches(part, arg))
            }
            // `x + d` also reads `x - 13`.
            ((Op::Add, [a, b]), (Op::Sub, [x, y])) | ((Op::Sub, [a, b]), (Op::Add, [x, y]))
                if y.as_num().is_some() =>
            {
                self.matches(a, x) & self.matches(b, &-y)
            }
            // `a * b` also reads `x^2`.
            ((Op::Mul, [a, b]), (Op::Pow(n), [x])) if *n == 2.into() => {
                self.matches(a, x) & self.matches(b, x)
            }
            // `x^n` also reads `x^2`, and `x^2` reads the power whose exponent became 2.
            ((Op::Power, [a, exponent]), (Op::Pow(n), [x])) => {
                self.matches(a, x) & self.matches(exponent, &Term::int(n.clone()))
            }
            ((Op::Pow(n), [a]), (Op::Power, [x, exponent])) => {
                exponent.as_num() == Some(n) && self.matches(a, x)
            }
            // The condition of ℕ and `0 ≤ n` read each other.
            ((Op::Natural, [a]), (Op::Le, [zero, n]))
            | ((Op::Le, [zero, a]), (Op::Natural, [n])) => zero.is_zero() && self.matches(a, n),
            // `-d` also reads `13`.
            ((Op::Neg, [a]), (Op::Num(_), _)) => self.matches(a, &-term),
            _ => false,
        }
    }

    /// Keeps two elements that did not match for [`Matcher::solve`], or the gaps of two relations.
    fn postpone(&mut self, pattern: &Term, term: &Term) {
        if pattern.ring().is_some() {
            self.pending.push((pattern.clone(), term.clone()));
        } else if let ((op @ (Op::Eq | Op::Le | Op::Lt), [a, b]), [x, y]) =
            (pattern.view(), term.args())
            && op == term.op()
            && a.ring().is_some()
        {
            self.pending.push((a - b, x - y));
        }
    }

    fn match_sorts(&mut self, pattern: &Sort, sort: &Sort) -> bool {
        match (pattern, sort) {
            (Sort::Element(own), Sort::Element(other)) | (Sort::Ideal(own), Sort::Ideal(other)) => {
                self.match_rings(own, other)
            }
            (Sort::Function(own), Sort::Function(other)) => {
                own.len() == other.len()
                    && own.iter().zip(other.iter()).all(|(a, b)| self.match_sorts(a, b))
            }
            _ => pattern == sort,
        }
    }

    /// An arbitrary ring matches any commutative one. A ring whose table has variables in it, such
    /// as `ℤ[√d]`, is matched entry by entry.
    fn match_rings(&mut self, pattern: &Ring, ring: &Ring) -> bool {
        if let Some(value) = self.rings.get_mut(pattern) {
            return ring.is_commutative_ring() && value.get_or_insert_with(|| ring.clone()) == ring;
        }
        match (pattern.table(), ring.table()) {
            (Some(own), Some(other)) if !pattern.is_explicit() => self.match_tables(own, other),
            _ => pattern == ring,
        }
    }

    fn match_tables(&mut self, pattern: &TimesTable, table: &TimesTable) -> bool {
        if pattern.rank != table.rank || !self.match_rings(&pattern.base, &table.base) {
            return false;
        }
        // A table lists only the entries that are not 0.
        let zero = Term::num(0, &table.base);
        let mut matched =
            table.entries.iter().all(|entry| coefficient_at(pattern, entry).is_some());
        for entry in &pattern.entries {
            let found = coefficient_at(table, entry).unwrap_or(&zero);
            // An entry such as `-n` is solved for later.
            matched &=
                self.matches(&entry.coefficient, found) || entry.coefficient.as_num().is_none();
        }
        matched
    }

    /// Solves the mismatches that are linear in one remaining unknown.
    pub fn solve(&mut self, meter: &Meter) -> Search<()> {
        for (pattern, term) in std::mem::take(&mut self.pending) {
            let open: Vec<Term> =
                pattern.variables().into_iter().filter(|v| self.is_open(v)).collect();
            let ([unknown], Ok(instance)) = (&open[..], self.apply(&pattern)) else { continue };
            if let Some(ring) = unknown.ring()
                && ring.table().is_none()
                && instance.sort() == term.sort()
                && term.ring() == Some(ring)
                && let Some(value) = linear_root(&(instance - &term), unknown, ring, meter)?
            {
                self.assign(unknown, &value);
            }
        }
        Ok(())
    }
}

/// The coefficient that `table` has in the place of `entry`.
fn coefficient_at<'t>(table: &'t TimesTable, entry: &Entry) -> Option<&'t Term> {
    let mut product = table.product(entry.left, entry.right).iter();
    product.find(|own| own.result == entry.result).map(|own| &own.coefficient)
}

/// `-b / a`, if `gap` is `a * unknown + b` for a number `a`, and the quotient lies in `ring`.
fn linear_root(gap: &Term, unknown: &Term, ring: &Ring, meter: &Meter) -> Search<Option<Term>> {
    // The normalizer numbers atoms as it meets them, so the unknown becomes atom 0.
    let mut normalizer = Normalizer::new(meter);
    normalizer.form(unknown)?;
    let monomials = normalizer.polynomial(gap)?.monomials();
    let (with_unknown, rest): (Vec<_>, Vec<_>) =
        monomials.into_iter().partition(|(powers, _)| matches!(powers[..], [(0, _), ..]));
    let [(powers, slope)] = &with_unknown[..] else { return Ok(None) };
    if *powers != [(0, 1)] {
        return Ok(None);
    }
    let root: Vec<_> = rest.into_iter().map(|(powers, c)| (powers, -c / slope)).collect();
    if !ring.has_fractions() && !root.iter().all(|(_, c)| c.is_integer()) {
        return Ok(None);
    }
    let value = normalizer.spell_polynomial(&Horner::from_monomials(root), ring);
    Ok((!value.mentions(unknown)).then_some(value))
}
