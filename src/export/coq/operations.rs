//! The operations of a ring with a times table, coordinate by coordinate.

use super::obstacle::Written;
use super::{Writer, call, list};
use crate::kernel::{Op, Ring, Sort, Term, TimesTable};

/// A determinant is expanded into all its terms.
pub const MOST_DETERMINANT: usize = 8;

impl Writer<'_> {
    /// The name, arguments, ring of the result, and body of each operation.
    pub(super) fn operations(
        &mut self,
        ring: &Ring,
        table: &TimesTable,
        name: &str,
    ) -> Written<Vec<Operation>> {
        let base = &table.base;
        let [x, y] = ["x", "y"].map(|label| self.fresh(label, &Sort::Element(ring.clone())));
        let (s, n) = (self.fresh("s", &Sort::Element(base.clone())), self.fresh("n", &Sort::int()));
        let is_one = |c: &Term| *c == c.like(1);
        let times = |c: &Term, other: Term| if is_one(c) { other } else { c * other };
        let product = |k: usize| {
            let entries = table.entries.iter().filter(|entry| entry.result == k);
            Term::sum(
                entries.map(|e| times(&e.coefficient, x.coord(e.left) * y.coord(e.right))),
                base,
            )
        };
        let one = table.one.as_deref().unwrap_or_default();
        let image =
            |k: usize| if one[k].is_zero() { one[k].clone() } else { times(&one[k], s.clone()) };
        let by_coordinates: [(_, &[&Term], Coordinates); 7] = [
            ("zero", &[], &|_| s.like(0)),
            ("add", &[&x, &y], &|k| x.coord(k) + y.coord(k)),
            ("sub", &[&x, &y], &|k| x.coord(k) - y.coord(k)),
            ("opp", &[&x], &|k| -x.coord(k)),
            ("scale", &[&s, &x], &|k| &s * x.coord(k)),
            ("mul", &[&x, &y], &product),
            ("of_base", &[&s], &image),
        ];
        let mut all: Vec<Operation> = Vec::new();
        for (member, arguments, coordinate) in &by_coordinates[..6 + usize::from(ring.has_one())] {
            let coordinates = self.terms(&(0..table.rank).map(coordinate).collect::<Vec<_>>())?;
            let body =
                format!("mk {}", coordinates.join(if *member == "mul" { "\n     " } else { " " }));
            all.push((
                member,
                arguments.iter().copied().cloned().collect(),
                Some(ring.clone()),
                body,
            ));
        }
        if ring.has_one() {
            let body = format!("of_base {}", self.term(&n.cast(base))?);
            all.push(("of_Z", vec![n], Some(ring.clone()), body));
        }
        let at = self.parameters(ring)?.join(" ");
        let unit = if ring.has_one() { "(of_Z 1)" } else { "zero" };
        let power = format!("fun n x => Base.power {unit} (@{name}.mul {at}) x n");
        all.push(("pow", Vec::new(), None, power));
        let sum = format!("Base.over_range (@{name}.add {at}) zero");
        all.push(("sum", Vec::new(), None, sum));
        if ring.has_one() {
            let times = format!("(@{name}.mul {at})");
            let inverse = if ring.is_commutative_ring() { "" } else { " (fun _ => zero)" };
            all.push(("prod", Vec::new(), None, format!("Base.over_range {times} {unit}")));
            all.push(("zpow", Vec::new(), None, format!("Base.table_pow {unit} {times}{inverse}")));
        }
        all.extend(self.invariants(&x, table)?);
        Ok(all)
    }

    /// Norms, traces and determinants, where the ring has them.
    fn invariants(&mut self, x: &Term, table: &TimesTable) -> Written<Vec<Operation>> {
        let (ring, base, rank) = (super::rings::ring_of(x)?, &table.base, table.rank);
        let [a, b] = ["a", "b"].map(|label| self.fresh(label, &Sort::Element(base.clone())));
        let mut arithmetic = self.terms(&[a.like(0), a.like(1)])?;
        for operation in [&a - &b, &a * &b] {
            let body = self.term(&operation)?;
            arithmetic.push(self.lambda(&[a.clone(), b.clone()], &body)?);
        }
        let determinant = |rows| format!("Base.determinant {}\n    {rows}", arithmetic.join(" "));
        let (element, mut all) = (self.term(x)?, Vec::<Operation>::new());
        let mut add = |member, result: &Ring, body| {
            all.push((member, vec![x.clone()], Some(result.clone()), body));
        };
        if ring.is_commutative_ring() {
            // Entry (i, j) of the matrix of multiplication by x.
            let entry = |i: usize, j: usize| {
                let entries = table.entries.iter().filter(|e| (e.right, e.result) == (i, j));
                Term::sum(entries.map(|e| &e.coefficient * x.coord(e.left)), base)
            };
            add("trace", base, self.term(&Term::sum((0..rank).map(|i| entry(i, i)), base))?);
            if rank <= MOST_DETERMINANT {
                add("norm", base, determinant(self.rows(rank, |w, i, j| w.term(&entry(i, j)))?));
            }
            if rank == 2 {
                add("conj", ring, format!("sub (of_base (trace {element})) {element}"));
            }
            if ring.is_order() && rank <= MOST_DETERMINANT {
                let at = self.parameters(ring)?.join(" ");
                let traces = self.rows(rank, |writer, i, j| {
                    let factors = writer.terms(&[i, j].map(|k| unit_vector(ring, table, k)))?;
                    Ok(format!("@trace {at} {}", call("mul", factors)))
                })?;
                add("disc", base, determinant(traces));
            }
        }
        if let Some(size) = Some(rank.isqrt()).filter(|size| size * size == rank) {
            let entry = |i: usize, j: usize| x.coord(i * size + j);
            add("matrix_trace", base, self.term(&Term::sum((0..size).map(|i| entry(i, i)), base))?);
            add("det", base, determinant(self.rows(size, |w, i, j| w.term(&entry(i, j)))?));
            let swapped: Vec<Term> = (0..rank).map(|at| entry(at % size, at / size)).collect();
            add("transpose", ring, call("mk", self.terms(&swapped)?));
        }
        Ok(all)
    }

    fn rows(&mut self, size: usize, entry: impl Fn(&mut Self, usize, usize) -> Written) -> Written {
        let row = |i| (0..size).map(|j| entry(self, i, j)).collect::<Written<Vec<_>>>().map(list);
        (0..size).map(row).collect::<Written<Vec<_>>>().map(list)
    }
}

type Coordinates<'f> = &'f dyn Fn(usize) -> Term;
type Operation = (&'static str, Vec<Term>, Option<Ring>, String);

pub fn unit_vector(ring: &Ring, table: &TimesTable, index: usize) -> Term {
    let coordinate = |i| Term::num(i64::from(i == index), &table.base);
    Term::build_in(Op::Vector, &(0..table.rank).map(coordinate).collect::<Vec<_>>(), ring)
}
