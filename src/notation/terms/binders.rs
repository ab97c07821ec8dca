//! Printing what binds a variable: quantifiers, sums and products.

use super::Level::Binder;
use super::{Printer, label, shows_ring};
use crate::kernel::{Name, Op, Sort, Term};

/// How many of `variables`, counted from the last, are in ℕ by the conditions that start `body`,
/// and the body without those. They are those of one run of quantifiers, and `join` is its connective.
fn split_naturals<'t>(variables: &[Term], body: &'t Term, join: &Op) -> (usize, &'t Term) {
    let (mut naturals, mut rest) = (Vec::new(), body);
    while let Some((condition, more)) = rest.sides(join.clone())
        && let (Op::Natural, [n]) = condition.view()
    {
        naturals.push(n.clone());
        rest = more;
    }
    if variables.ends_with(&naturals) { (naturals.len(), rest) } else { (0, body) }
}

impl Printer<'_> {
    /// A variable for a binder, whose label is taken until the caller gives it back.
    fn bind(&mut self, hint: &str, sort: &Sort) -> Term {
        let mut label = hint.to_owned();
        while self.taken.contains(&label) {
            label.push('\'');
        }
        self.taken.push(label.clone());
        Term::var(Name { label: label.into(), index: u32::MAX }, sort)
    }

    pub(super) fn quantified(&mut self, term: &Term) {
        let (outer, mut first_sort) = (self.taken.len(), None);
        let opened = term.open_with(usize::MAX, |hint, sort| {
            (first_sort.get_or_insert_with(|| sort.clone()) == sort).then(|| self.bind(hint, sort))
        });
        if let (Ok((body, variables)), Some(sort)) = (opened, first_sort) {
            let (symbol, join) = if matches!(term.op(), Op::Forall(_)) {
                ('∀', Op::Implies)
            } else {
                ('∃', Op::And)
            };
            let (count, body) = split_naturals(&variables, &body, &join);
            let labels = self.taken[outer..].to_vec();
            let (plain, naturals) = labels.split_at(labels.len() - count);
            for (labels, sort) in [(plain, self.notation.sort(&sort)), (naturals, "ℕ".into())] {
                if !labels.is_empty() {
                    self.put(&format!("{symbol} {} : {sort}, ", labels.join(" ")));
                }
            }
            self.term(body, Binder);
        }
        self.taken.truncate(outer);
    }

    /// Has `print` show the label and the body of the lambda `function`.
    pub(super) fn inside(&mut self, function: &Term, print: impl FnOnce(&mut Self, &str, &Term)) {
        let Some((hint, sort)) = function.binder() else { return };
        let outer = self.taken.len();
        self.taken.extend(function.variables().iter().filter_map(label).map(String::from));
        let variable = self.bind(hint, sort);
        print(self, label(&variable).unwrap_or(hint), &function.at(&variable));
        self.taken.truncate(outer);
    }

    pub(super) fn over_range(&mut self, op: &Op, limits: [&Term; 2], function: &Term) {
        let outer = self.taken.len();
        let in_limits = limits.into_iter().flat_map(Term::variables);
        self.taken.extend(in_limits.filter_map(|variable| label(&variable).map(String::from)));
        self.inside(function, |printer, label, body| {
            let name = if *op == Op::Sum { "sum" } else { "prod" };
            printer.list(&format!("{name}({label} = "), &limits.map(Term::clone), ", ");
            if *body.sort() == Sort::int() || (shows_ring(body) && !printer.is_explicit) {
                printer.term(body, Binder);
            } else {
                printer.ascribed(body);
            }
            printer.put(")");
        });
        self.taken.truncate(outer);
    }
}
