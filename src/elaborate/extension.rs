//! Rings made by adjoining a root of a monic polynomial.

use num_traits::One;

use super::error::At;
use super::polynomial::{Polynomial, at_root, written_degree};
use super::{Elab, Elaborator, Entry, Problem};
use crate::kernel::{Entry as Product, Limit, Op, Rat, Ring, Term, TimesTable};
use crate::normalize::{Form, Normalizer};
use crate::notation::RingNames;
use crate::syntax::Span;
use crate::syntax::ast::{Expr, Ident};

/// The table of a ring whose first basis element is 1, from the coordinates of each product.
pub fn unital_table(
    base: &Ring,
    rank: usize,
    products: impl IntoIterator<Item = Vec<Term>>,
) -> TimesTable {
    let one = (0..rank).map(|i| Term::num(u32::from(i == 0), base)).collect();
    let cell = |(at, coordinates): (usize, Vec<Term>)| {
        let nonzero = coordinates.into_iter().enumerate().filter(|(_, c)| !c.is_zero());
        nonzero.map(move |(result, coefficient)| Product {
            left: at / rank,
            right: at % rank,
            result,
            coefficient,
        })
    };
    TimesTable {
        base: base.clone(),
        rank,
        one: Some(one),
        entries: products.into_iter().enumerate().flat_map(cell).collect(),
    }
}

impl Elaborator<'_> {
    /// The coefficients of a monic `polynomial` in `name` below the leading one, from the constant up.
    fn lower_coefficients(
        &self,
        base: &Ring,
        name: &str,
        polynomial: &Polynomial,
        normalizer: &mut Normalizer,
    ) -> Elab<Vec<Form>> {
        let (span, unknown) = (polynomial.span, &polynomial.variables[0]);
        let mut coefficients = self.coefficients(polynomial, base, normalizer)?;
        let exponent = |powers: &[(u32, u32)]| powers.first().map_or(0, |power| power.1 as usize);
        let one = normalizer.number(Rat::one(), base).at(span)?;
        let degree = match coefficients.pop_last() {
            // Over the zero ring each polynomial is monic, and only its spelling has a degree.
            _ if base.modulus().is_some_and(One::is_one) => {
                written_degree(&polynomial.term, unknown)
            }
            Some((powers, leading)) if leading == one => exponent(&powers),
            _ => 0,
        };
        if degree == 0 {
            return Err(Problem::NotMonic(name.into()).at(span));
        }
        self.check_rank(degree, base, span)?;
        let mut lower = vec![Form::zero(base); degree];
        for (powers, coefficient) in coefficients {
            lower[exponent(&powers)] = coefficient;
        }
        let spelled = lower.iter().map(|c| normalizer.spell(c, base)).chain([Term::num(1, base)]);
        let summands = spelled.enumerate().filter(|(_, c)| !c.is_zero());
        self.confirm_expansion(polynomial, summands.map(|(k, c)| (c, unknown.pow(k))), base)?;
        Ok(lower)
    }

    /// `base[name] / (polynomial)`, and its generator.
    ///
    /// The kernel confirms the degree, that the ring is commutative, that its basis is the powers of
    /// the generator, and that the generator is a root. Only one table has those properties.
    fn adjoin(&mut self, base: &Ring, name: &str, polynomial: &Polynomial) -> Elab<(Ring, Term)> {
        let (span, mut normalizer) = (polynomial.span, Normalizer::new(self.meter));
        let lower = self.lower_coefficients(base, name, polynomial, &mut normalizer)?;
        let (degree, one) = (lower.len(), normalizer.number(Rat::one(), base).at(span)?);
        // `top` is the power `degree` of the generator, and `powers` are all that products reach.
        let top: Vec<Form> = lower.into_iter().map(|c| c.negated(base)).collect();
        let mut power = vec![Form::zero(base); degree];
        let (mut powers, mut entries) = (Vec::<Vec<Term>>::new(), 0);
        power[0] = one;
        for exponent in 0..2 * degree {
            let uses = (exponent + 1).min(2 * degree - exponent) as u64;
            entries += uses * power.iter().map(Form::terms).sum::<u64>();
            self.meter.limits.check(Limit::Terms, entries).at(span)?;
            powers.push(power.iter().map(|c| normalizer.spell(c, base)).collect());
            let overflow = power.pop().unwrap_or_else(|| Form::zero(base));
            power.insert(0, Form::zero(base));
            for (c, t) in power.iter_mut().zip(&top).filter(|_| !overflow.is_zero()) {
                *c = normalizer.multiply(&overflow, t, base).at(span)?.plus(c.clone(), base);
            }
        }
        self.meter.spend(10 * (degree as u64).pow(3)).at(span)?;
        let products = (0..degree * degree).map(|at| powers[at / degree + at % degree].clone());
        let ring = Ring::from_table(unital_table(base, degree, products)).at(span)?;
        let generator = if degree > 1 { Term::basis(1, &ring) } else { powers[1][0].cast(&ring) };
        let value = at_root(&polynomial.term, &polynomial.variables[0], &generator)
            .ok_or(Problem::NotPolynomial(name.into()).at(span))?;
        self.require_commutative(&ring, "an extension", span)?;
        let steps = (1..degree)
            .map(|i| (Term::basis(i - 1, &ring) * &generator).equals(Term::basis(i, &ring)));
        self.confirm(Term::all(steps.chain([value.equals(value.like(0))])), span)?;
        Ok((ring, generator))
    }

    /// `B[a, b, …] / (f, g, …)`. Each polynomial may use its own generator and those before it.
    pub(super) fn quotient(
        &mut self,
        base: &Expr,
        names: &[Ident],
        polynomials: &[Expr],
        span: Span,
    ) -> Elab<Ring> {
        if names.len() != polynomials.len() || names.is_empty() {
            return Err(Problem::PolynomialCount.at(span));
        }
        super::table::require_distinct(names.iter().map(|name| (name.text.as_str(), name.span)))?;
        let names: Vec<&str> = names.iter().map(|name| name.text.as_str()).collect();
        let base = self.ring(base)?;
        self.require_commutative(&base, "an extension", span)?;
        let mut ring = base.clone();
        let mut basis = vec![String::from("1")];
        let mut generators = Vec::<Term>::new();
        let mut written = Vec::new();
        for (name, polynomial) in names.iter().zip(polynomials) {
            let polynomial = self.scoped(|this| {
                names.iter().for_each(|later| this.reserve(later));
                for (earlier, value) in names.iter().zip(&generators) {
                    this.bind(earlier, Entry::Value(value.clone()));
                }
                this.polynomial(polynomial, &[name], &ring)
            })?;
            written.push(self.show_over(&polynomial.term, &ring, &basis, !generators.is_empty()));
            let (upper, generator) = self.adjoin(&ring, name, &polynomial)?;
            basis = with_powers(&basis, name, upper.table().map_or(1, |table| table.rank));
            generators.push(generator);
            ring = match generators.len() {
                1 => upper,
                _ => self.flatten(&upper, &mut generators, span)?,
            };
        }
        for (name, generator) in names.iter().zip(generators) {
            self.bind_generator(name, generator);
        }
        let (names, written) = (names.join(", "), written.join(", "));
        self.name_ring(&ring, format!("{}[{names}] / ({written})", self.show_ring(&base)), basis);
        Ok(ring)
    }

    /// Prints `term`. If its ring `is_partial`, that ring has no names but those in `basis`.
    fn show_over(
        &mut self,
        term: &Term,
        ring: &Ring,
        basis: &[String],
        is_partial: bool,
    ) -> String {
        let known = self.in_place.names.len();
        self.in_place.names.extend(is_partial.then(|| RingNames {
            ring: ring.clone(),
            name: None,
            written: String::new(),
            basis: basis.to_vec(),
        }));
        let shown = self.notation().brief(term);
        self.in_place.names.truncate(known);
        shown
    }

    /// `B[a][b]` as a ring over `B`. Moves `generators` into it.
    fn flatten(&mut self, upper: &Ring, generators: &mut [Term], span: Span) -> Elab<Ring> {
        let Some((outer, inner)) =
            upper.table().and_then(|outer| Some((outer, outer.base.table()?)))
        else {
            return Err(Problem::IllSorted.at(span));
        };
        let (rank, mut normalizer) = (outer.rank * inner.rank, Normalizer::new(self.meter));
        let mut coordinates = |term: &Term| -> Elab<Vec<Term>> {
            let form = normalizer.form(term).at(span)?;
            Ok(form.coordinates(rank).iter().map(|c| normalizer.spell(c, &inner.base)).collect())
        };
        let element = |i: usize| {
            Term::basis(i % inner.rank, &outer.base).cast(upper)
                * Term::basis(i / inner.rank, upper)
        };
        self.meter.spend(200 * (rank as u64).pow(3)).at(span)?;
        let products =
            (0..rank * rank).map(|at| coordinates(&(element(at / rank) * element(at % rank))));
        let products: Vec<Vec<Term>> = products.collect::<Elab<_>>()?;
        let combination = |coordinates: &[Term]| {
            let parts = coordinates.iter().enumerate().filter(|(_, c)| !c.is_zero());
            Term::sum(parts.map(|(k, c)| c.cast(upper) * element(k)), upper)
        };
        // A row at a time, since each step reads the whole table of `upper`.
        for (i, row) in products.chunks(rank).enumerate() {
            let equation = |(j, product): (usize, &Vec<Term>)| {
                (element(i) * element(j)).equals(combination(product))
            };
            self.confirm(Term::all(row.iter().enumerate().map(equation)), span)?;
        }
        let ring = Ring::from_table(unital_table(&inner.base, rank, products)).at(span)?;
        for generator in generators {
            let vector = coordinates(&generator.cast(upper))?;
            self.confirm(generator.cast(upper).equals(combination(&vector)), span)?;
            let nonzero: Vec<usize> = (0..rank).filter(|i| !vector[*i].is_zero()).collect();
            *generator = match nonzero[..] {
                [i] if vector[i] == vector[i].like(1) => Term::basis(i, &ring),
                _ => Term::build_in(Op::Vector, &vector, &ring),
            };
        }
        Ok(ring)
    }
}

/// The names of a basis after adjoining `generator`.
fn with_powers(basis: &[String], generator: &str, degree: usize) -> Vec<String> {
    let name = |exponent: usize, lower: &String| {
        let power =
            if exponent == 1 { generator.to_owned() } else { format!("{generator}^{exponent}") };
        match (exponent, lower.as_str()) {
            (0, _) => lower.clone(),
            (_, "1") => power,
            _ => format!("{lower}*{power}"),
        }
    };
    (0..degree).flat_map(|exponent| basis.iter().map(move |lower| name(exponent, lower))).collect()
}
