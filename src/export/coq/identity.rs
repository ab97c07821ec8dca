//! Equations between elements with the same normal form.
//!
//! What is not ring arithmetic is replaced by a variable, with a proof of its value or of its
//! equality to an earlier one. That leaves polynomials, whose normal forms Coq compares.

use indexmap::IndexMap;
use num_traits::{One, Signed, Zero};

use super::aliases::tables_of;
use super::decision::is_computable;
use super::ideals::{is_ideal, is_invariant};
use super::obstacle::{Obstacle, TWO_RECURSIONS, UNCHECKED, Written};
use super::rings::{is_field, ring_of};
use super::tables::atoms_of;
use super::weight::weight;
use super::{Writer, call};
use crate::kernel::{Int, Op, Rat, Ring, Sort, Term, canonical};
use crate::normalize::{Form, Normalizer};
use crate::tactics::engine::traverse::replace;

/// Above this weight, the factors of a product are brought to normal form first.
const HEAVY: u64 = 600;
/// The most nodes, over all coordinates, that Coq is given.
const MOST_WEIGHT: u64 = 400_000;

pub fn is_atom(term: &Term) -> bool {
    match term.view() {
        // The normalizer knows these fractions as numerals.
        (Op::Div, [_, divisor]) => {
            !(term.ring().is_some_and(is_field) && divisor.as_num().is_some_and(|n| *n > Int::ONE))
        }
        (Op::Power | Op::Sum | Op::Product, _) => true,
        _ if is_invariant(term) => true,
        (op, _) => matches!(op, Op::Apply | Op::Quot | Op::Rem | Op::Abs | Op::Gcd),
    }
}

/// A numeral that the kernel will not merge with a sign or a cast above it, as Coq would not.
pub fn unmerged(value: Term) -> Term {
    if value.as_num().is_some() { &value + value.like(0) } else { value }
}

/// A subterm for which a variable stands.
struct Part {
    variable: Term,
    text: String,
    /// What it equals, and the proof.
    value: Option<(Term, String)>,
}

/// The key of the inverse of `y` is `1 / y`.
type Parts = IndexMap<Term, Part>;

pub fn with_arguments(term: &Term, arguments: &[Term]) -> Written<Term> {
    Ok(Term::new(term.op().clone(), arguments, Some(term.sort()))?)
}

impl Writer<'_> {
    pub(super) fn is_identity(&self, a: &Term, b: &Term) -> bool {
        a == b || self.rules().normalize(&a.equals(b)).is_ok()
    }

    pub(super) fn constant(&self, term: &Term) -> Written<Option<Rat>> {
        // Only the kernel computes the earlier values of a recursion.
        let term = if term.has_recursion() { &canonical(term, &self.meter)? } else { term };
        Normalizer::new(&self.meter).constant(term).or(Err(Obstacle::TooLarge))
    }

    /// A proof of `a = b`.
    pub(super) fn equal(&mut self, a: &Term, b: &Term) -> Written {
        if a == b {
            return Ok(call("Logic.eq_refl", [self.term(a)?]));
        }
        if is_ideal(a) {
            return self.equal_ideals(a, b);
        }
        if is_computable(&a.equals(b)) && self.is_identity(a, b) {
            return self.compute(&a.equals(b), true);
        }
        if let Some(proof) = self.equal_by_unfolding(a, b)? {
            return Ok(proof);
        }
        let mut parts = self.parts_in_tables(&a.equals(b))?;
        let equation =
            self.without_atoms(a, &mut parts)?.equals(self.without_atoms(b, &mut parts)?);
        self.instance(&equation, &parts)
    }

    /// Unfolding a table brings out the atoms in its entries, so those stand for themselves.
    fn parts_in_tables(&mut self, claim: &Term) -> Written<Parts> {
        let mut parts = Parts::new();
        for ring in tables_of(claim) {
            for atom in ring.table().map(atoms_of).unwrap_or_default() {
                let text = self.term(&atom)?;
                parts.insert(atom.clone(), Part { variable: atom, text, value: None });
            }
        }
        Ok(parts)
    }

    /// Fixes the type of a proof of `a = b`, which Coq would otherwise infer in an unfolded form.
    pub(super) fn equation(&mut self, proof: &str, a: &Term, b: &Term) -> Written {
        Ok(format!("({proof} : {})", self.bare(&a.equals(b))?))
    }

    /// Proves `equation` for all values of its variables, and applies that to `parts`.
    fn instance(&mut self, equation: &Term, parts: &Parts) -> Written {
        let valued =
            || parts.values().filter_map(|part| Some((&part.variable, part.value.as_ref()?)));
        let claim = valued().rfold(equation.clone(), |rest, (variable, (value, _))| {
            variable.equals(value).implies(rest)
        });
        let lemma = self.lemma(&claim, |writer| {
            let pairs = valued().map(|(variable, (value, _))| (variable.clone(), value.clone()));
            let script = writer.polynomial_script(&replace(equation, pairs))?;
            Ok(match valued().count() {
                0 => script,
                count => format!("intros{}. {script}", " ->".repeat(count)),
            })
        })?;
        let mut arguments = Vec::new();
        for variable in claim.variables() {
            arguments.push(match parts.values().find(|part| part.variable == variable) {
                Some(part) => part.text.clone(),
                None => self.term(&variable)?,
            });
        }
        Ok(call(&lemma, arguments.iter().chain(valued().map(|(_, (_, proof))| proof))))
    }

    fn polynomial_script(&mut self, equation: &Term) -> Written {
        self.rules().normalize(equation)?;
        if is_computable(equation) {
            return Ok(format!("exact {}", self.compute(equation, true)?));
        }
        let load = equation.args().iter().map(weight).fold(0, u64::saturating_add);
        if load > HEAVY {
            let mut parts = Parts::new();
            let lighter = self.with_light_factors(equation, &mut parts)?;
            if !parts.is_empty() {
                return Ok(format!("exact {}", self.instance(&lighter, &parts)?));
            }
        }
        let ring = ring_of(&equation.args()[0])?;
        if load.saturating_mul(ring.dimension() as u64) > MOST_WEIGHT {
            return Err(Obstacle::TooLarge);
        }
        self.by_coordinates(ring)
    }

    fn without_atoms(&mut self, term: &Term, parts: &mut Parts) -> Written<Term> {
        match term.view() {
            (_, []) => Ok(term.clone()),
            (Op::Div, [x, y]) if is_atom(term) => {
                let inverse = y.like(1).binary(Op::Div, y);
                Ok(self.without_atoms(x, parts)? * self.stand_in(&inverse, parts)?)
            }
            _ if is_atom(term) => self.stand_in(term, parts),
            (_, arguments) => {
                let arguments =
                    arguments.iter().map(|argument| self.without_atoms(argument, parts));
                with_arguments(term, &arguments.collect::<Written<Vec<_>>>()?)
            }
        }
    }

    fn stand_in(&mut self, atom: &Term, parts: &mut Parts) -> Written<Term> {
        if let Some(known) = parts.get(atom) {
            return Ok(known.variable.clone());
        }
        let text = match atom.view() {
            (Op::Div, [_, y]) => call(&self.inverse(ring_of(y)?)?.0, [self.term(y)?]),
            _ => self.term(atom)?,
        };
        let mut value = self.number_for(atom)?;
        let is_twin = |(other, part): &(&Term, &Part)| {
            part.value.is_none() && other.op() == atom.op() && self.is_identity(atom, other)
        };
        if let (None, Some((other, part))) = (&value, parts.iter().find(is_twin)) {
            value = Some((part.variable.clone(), self.equal_atoms(atom, other)?));
        }
        let variable = self.fresh("u", atom.sort());
        parts.insert(atom.clone(), Part { variable: variable.clone(), text, value });
        Ok(variable)
    }

    /// The number that the kernel computes for `atom`, if it does, and the proof.
    fn number_for(&mut self, atom: &Term) -> Written<Option<(Term, String)>> {
        let (ring, mut first) = (ring_of(atom)?, atom.clone());
        while ring_of(&first)?.table().is_some() {
            first = first.coord(0);
        }
        let number = self.constant(&first)?.map(|n| Term::fraction(&n, ring.ground()).cast(ring));
        let Some(number) = number.filter(|n| self.is_identity(atom, n)) else { return Ok(None) };
        let value = unmerged(number.clone());
        let proof = match atom.view() {
            (Op::Div, [_, y]) if is_field(ring) && number.is_zero() => {
                let lemma = format!("Base.inv_of_zero {}", self.ring(ring)?);
                call(&lemma, [self.equal(y, &number)?, self.equal(&number, &value)?])
            }
            (Op::Div, [_, y]) if ring.is_int() => {
                let divisor = Term::int(self.integer(y)?.ok_or(UNCHECKED)?);
                let proof = call("Logic.f_equal int_inv", [self.equal(y, &divisor)?]);
                format!("({proof} : int_inv {} = {})", self.term(y)?, self.term(&value)?)
            }
            (Op::Abs, [x]) if is_field(ring) => {
                let is_negative = self.constant(x)?.ok_or(UNCHECKED)?.is_negative();
                let (side, sign, size) = match is_negative {
                    true => ("below", x.below(x.like(0)), x.like(0) - x),
                    false => ("above", x.like(0).at_most(x), x.clone()),
                };
                let lemma = format!("Base.abs_{side} {} {}", self.ring(ring)?, self.term(x)?);
                call(&lemma, [self.linear(&sign, &[])?, self.equal(&size, &value)?])
            }
            (Op::Div, [one, y]) => {
                let (law, product) = (self.inverse(ring)?.1, self.equal(&(y * &value), one)?);
                format!("(Logic.proj1 {law} {} {} {product})", self.term(y)?, self.term(&value)?)
            }
            _ if is_computable(atom) => self.compute(&atom.equals(&value), true)?,
            (op, arguments) => {
                let mut numbers = Vec::new();
                for (place, argument) in arguments.iter().enumerate() {
                    numbers.push(match self.constant(argument)? {
                        Some(n) => Term::fraction(&n, ring),
                        None if (op, place) == (&Op::Rem, 0) => number.clone(),
                        None => return Err(UNCHECKED),
                    });
                }
                let closed = with_arguments(atom, &numbers)?;
                let steps =
                    [self.equal_atoms(atom, &closed)?, self.compute(&closed.equals(&value), true)?];
                call("Logic.eq_trans", steps)
            }
        };
        Ok(Some((value, proof)))
    }

    /// For atoms with one operator and the same normal form.
    fn equal_atoms(&mut self, a: &Term, b: &Term) -> Written {
        match (a.view(), b.args()) {
            ((Op::Div, [_, x]), [_, y]) => {
                let inverse = self.inverse(ring_of(x)?)?.0;
                Ok(format!("(Logic.f_equal ({inverse}) {})", self.equal(x, y)?))
            }
            ((Op::Rem, [x, m]), [y, _]) if !self.is_identity(x, y) => {
                let modulus = Term::int(self.constant(m)?.ok_or(UNCHECKED)?.to_integer());
                let size =
                    modulus.as_num().map(Int::abs).filter(|n| !n.is_zero()).ok_or(UNCHECKED)?;
                let [left, right] = [x, y].map(|dividend| dividend.binary(Op::Rem, &modulus));
                let both = self.terms(&[x.clone(), y.clone()])?.join(" ");
                let middle = if size.is_one() {
                    format!("(Base.rem_one {both})")
                } else {
                    let residues = Ring::modular(size.clone())?;
                    let congruent = self.equal(&x.cast(&residues), &y.cast(&residues))?;
                    format!("(Base.same_rem {size} {both} {congruent})")
                };
                let middle = format!("({middle} : {})", self.bare(&left.equals(&right))?);
                let rest = call("Logic.eq_trans", [middle, self.equal_arguments(&right, b)?]);
                Ok(call("Logic.eq_trans", [self.equal_arguments(a, &left)?, rest]))
            }
            ((Op::Sum | Op::Product, _), _) => self.same_terms([a, b], Self::equal),
            _ => self.equal_arguments(a, b),
        }
    }

    /// `a = b`, for elements or propositions whose arguments have the same normal forms.
    pub(super) fn equal_arguments(&mut self, a: &Term, b: &Term) -> Written {
        let mut holes = Vec::new();
        let template = self.with_equal_arguments(a, b, &mut holes)?;
        self.congruence(&template, holes)
    }

    /// `a` with a hole for each element among its arguments that `b` spells differently.
    fn with_equal_arguments(
        &mut self,
        a: &Term,
        b: &Term,
        holes: &mut Vec<(Term, String)>,
    ) -> Written<Term> {
        let mut arguments = a.args().to_vec();
        for (x, y) in arguments.iter_mut().zip(b.args()).filter(|(x, y)| *x != *y) {
            *x = match (x.op(), x.sort()) {
                (Op::Earlier, _) => self.with_equal_arguments(x, y, holes)?,
                (_, Sort::Function(_)) => return Err(TWO_RECURSIONS),
                (_, sort) => {
                    let hole = self.fresh("u", sort);
                    holes.push((hole.clone(), self.equal(x, y)?));
                    hole
                }
            };
        }
        with_arguments(a, &arguments)
    }

    /// The equation between two instances of `template`, from an equation for each of its holes.
    pub(super) fn congruence(&mut self, template: &Term, holes: Vec<(Term, String)>) -> Written {
        let (variables, proofs): (Vec<Term>, Vec<String>) = holes.into_iter().unzip();
        let body = self.term(template)?;
        let start = call("Logic.eq_refl", [self.lambda(&variables, &body)?]);
        Ok(proofs.into_iter().fold(start, |so_far, proof| call("Base.ap", [so_far, proof])))
    }

    /// Unfolding a table copies each factor many times, so a heavy factor is first given its value.
    fn with_light_factors(&mut self, term: &Term, parts: &mut Parts) -> Written<Term> {
        let is_table = |x: &Term| x.ring().is_some_and(|ring| ring.table().is_some());
        let copies = matches!(term.op(), Op::Mul | Op::Pow(_) | Op::Norm | Op::Det | Op::Conj);
        if let (Op::Pow(n), [x]) = term.view()
            && is_table(x)
            && *n > Int::from(2)
        {
            return self.with_light_factors(&(x.pow(n - 1) * x), parts);
        }
        let mut arguments = Vec::new();
        for argument in term.args() {
            let evaluated =
                if copies && is_table(argument) { self.evaluated(argument, parts)? } else { None };
            arguments.push(evaluated.map_or_else(|| self.with_light_factors(argument, parts), Ok)?);
        }
        with_arguments(term, &arguments)
    }

    fn evaluated(&mut self, factor: &Term, parts: &mut Parts) -> Written<Option<Term>> {
        fn spell(normalizer: &Normalizer, form: &Form, ring: &Ring) -> Term {
            let Some(table) = ring.table() else { return normalizer.spell(form, ring) };
            let coordinates = form.coordinates(table.rank);
            let spelled = coordinates.iter().map(|c| spell(normalizer, c, &table.base));
            Term::build_in(Op::Vector, &spelled.collect::<Vec<_>>(), ring)
        }
        if !parts.contains_key(factor) {
            let mut normalizer = Normalizer::new(&self.meter);
            let form = normalizer.form(factor).or(Err(Obstacle::TooLarge))?;
            let value = spell(&normalizer, &form, ring_of(factor)?);
            if weight(factor) <= weight(&value).saturating_mul(2).saturating_add(8) {
                return Ok(None);
            }
            let (text, proof) = (self.term(factor)?, self.equal(factor, &value)?);
            let variable = self.fresh("u", factor.sort());
            parts.insert(factor.clone(), Part { variable, text, value: Some((value, proof)) });
        }
        Ok(Some(parts[factor].variable.clone()))
    }

    /// `c = d` from a proof of `a = b`, where `a - b` and `c - d` have the same normal form.
    pub(super) fn with_same_gap(&mut self, sides: [&Term; 4], known: &str) -> Written {
        let [a, b, c, d] = sides;
        let (lemma, gaps) = (self.same_gap(ring_of(a)?)?, self.equal(&(a - b), &(c - d))?);
        Ok(format!("({lemma} {} {gaps} {known})", self.terms(&sides.map(Term::clone))?.join(" ")))
    }

    /// `goal`, from equations with their cofactors and proofs.
    pub(super) fn combination(&mut self, goal: &Term, known: &[(&Term, &Term, String)]) -> Written {
        let (c, d) = goal.sides(Op::Eq).ok_or(UNCHECKED)?;
        let (ring, mut holes) = (ring_of(c)?, Vec::new());
        let [mut template, mut left, mut right] = [(); 3].map(|()| Vec::new());
        for (cofactor, equation, proof) in known {
            let (a, b) = equation.sides(Op::Eq).ok_or(UNCHECKED)?;
            let hole = self.fresh("u", a.sort());
            for (sum, x) in [(&mut template, &hole), (&mut left, a), (&mut right, b)] {
                sum.push(if x.ring() == Some(ring) { *cofactor * x } else { x.scale(cofactor) });
            }
            holes.push((hole, proof.clone()));
        }
        let sums = self.congruence(&Term::sum(template, ring), holes)?;
        self.with_same_gap([&Term::sum(left, ring), &Term::sum(right, ring), c, d], &sums)
    }
}
