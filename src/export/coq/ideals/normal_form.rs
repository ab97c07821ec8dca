//! Equations between ideals with the same normal form. This follows `kernel/evaluate/ideal.rs`, with
//! the lemmas of `normal_forms.v`: each side becomes a sum of parts, and the two sums absorb each other.

use num_traits::Signed;

use super::super::obstacle::{Obstacle, UNCHECKED, Written};
use super::super::{Writer, call, list};
use crate::kernel::{Op, Ring, Term, canonical};

/// Each part of a product is compared with the others, and needs a lemma.
const MOST_PARTS: usize = 400;

/// A power is multiplied out factor by factor, and each step writes out a product of unknown ideals.
const MOST_EXPONENT: usize = 128;

/// What the list of the unknown ideals is called inside a proof.
const UNKNOWNS: &str = "step_unknowns";

/// `ideal(element)` times unknown ideals, which are given by their places.
#[derive(Clone, PartialEq)]
struct Part {
    element: Term,
    unknowns: Vec<usize>,
}

impl Part {
    fn places(&self) -> String {
        list(self.unknowns.iter().map(|place| format!("{place}%nat")))
    }
}

/// Some parts, and the proof that an ideal is their sum.
#[derive(Clone)]
struct Expansion {
    parts: Vec<Part>,
    proof: String,
}

struct Normalization {
    ring: Ring,
    /// The ring as a `CommRing`.
    structure: String,
    unknowns: Vec<Term>,
}

impl Normalization {
    fn lemma(&self, name: &str) -> String {
        format!("@Theory.{name} {} {UNKNOWNS}", self.structure)
    }
}

/// Whether each unknown occurs in `multiple` at least as often as in `divisor`.
fn divides(divisor: &[usize], multiple: &[usize]) -> bool {
    let count = |places: &[usize], place| places.iter().filter(|own| *own == place).count();
    divisor.iter().all(|place| count(divisor, place) <= count(multiple, place))
}

impl Writer<'_> {
    /// A proof of `a = b`.
    pub(in super::super) fn equal_ideals(&mut self, a: &Term, b: &Term) -> Written {
        let (claim, ring) = (a.equals(b), a.sort().ideal().ok_or(UNCHECKED)?.clone());
        let lemma = self.lemma(&claim, |writer| {
            let structure = writer.commutative_ring(&ring)?;
            let state = &mut Normalization { ring, structure, unknowns: Vec::new() };
            let (left, right) = (writer.expansion(a, state)?, writer.expansion(b, state)?);
            let left = writer.restated(a, left, right.parts, state)?;
            let unknowns = list(writer.terms(&state.unknowns)?);
            Ok(format!(
                "exact (let {UNKNOWNS} : Datatypes.list {} := {unknowns} in \
                 Logic.eq_trans {} (Logic.eq_sym {}))",
                writer.sort(a.sort())?,
                left.proof,
                right.proof
            ))
        })?;
        Ok(call(&lemma, self.terms(&Vec::from_iter(claim.variables()))?))
    }

    fn expansion(&mut self, ideal: &Term, state: &mut Normalization) -> Written<Expansion> {
        let raw = match ideal.view() {
            (Op::Span, generators) => {
                let part = |g: &Term| Part { element: g.clone(), unknowns: Vec::new() };
                let proof =
                    call(&state.lemma("generators_as_parts"), [list(self.terms(generators)?)]);
                Expansion { parts: generators.iter().map(part).collect(), proof }
            }
            (Op::Add, [i, j]) => {
                let (i, j) = (self.expansion(i, state)?, self.expansion(j, state)?);
                let proof =
                    format!("({} _ _ _ _ {} {})", state.lemma("add_parts"), i.proof, j.proof);
                Expansion { parts: [i.parts, j.parts].concat(), proof }
            }
            (Op::Mul, [i, j]) => {
                let (i, j) = (self.expansion(i, state)?, self.expansion(j, state)?);
                product(&i, &j, state)?
            }
            (Op::Pow(exponent), [i]) => {
                let exponent = exponent.to_usize().filter(|n| *n <= MOST_EXPONENT);
                return self.power_expansion(i, exponent.ok_or(Obstacle::TooLarge)?, state);
            }
            (Op::Power, [i, exponent]) => match self.integer(exponent)? {
                Some(n) if !n.is_negative() => {
                    let same = self.equal_arguments(ideal, &i.power(Term::int(n.clone())))?;
                    let Expansion { parts, proof } = self.expansion(&i.pow(n), state)?;
                    Expansion { parts, proof: call("Logic.eq_trans", [same, proof]) }
                }
                _ => self.as_unknown(ideal, state)?,
            },
            _ => self.as_unknown(ideal, state)?,
        };
        self.tidied(ideal, raw, state)
    }

    fn power_expansion(
        &mut self,
        base: &Term,
        exponent: usize,
        state: &mut Normalization,
    ) -> Written<Expansion> {
        let Expansion { parts, proof } = self.expansion(base, state)?;
        let factor = Expansion { parts, proof: "step_factor".into() };
        let mut power = self.expansion(&Term::num(1, &state.ring).unary(Op::Span), state)?;
        for reached in 1..=exponent {
            power = self.tidied(&base.pow(reached), product(&power, &factor, state)?, state)?;
        }
        let proof = format!("(let {} := {proof} in {})", factor.proof, power.proof);
        Ok(Expansion { proof, ..power })
    }

    fn as_unknown(&mut self, ideal: &Term, state: &mut Normalization) -> Written<Expansion> {
        let is_twin = |other: &Term| other.op() == ideal.op() && self.is_identity(ideal, other);
        let place = state.unknowns.iter().position(is_twin).unwrap_or_else(|| {
            state.unknowns.push(ideal.clone());
            state.unknowns.len() - 1
        });
        let same = self.equal_arguments(ideal, &state.unknowns[place])?;
        let proof =
            format!("(Logic.eq_trans {same} ({} {place}%nat))", state.lemma("unknown_as_parts"));
        let part = Part { element: Term::num(1, &state.ring), unknowns: vec![place] };
        Ok(Expansion { parts: vec![part], proof })
    }

    /// Drops the zeros, and each part that another plainly contains.
    fn tidied(
        &mut self,
        ideal: &Term,
        raw: Expansion,
        state: &Normalization,
    ) -> Written<Expansion> {
        let mut kept: Vec<Part> = Vec::new();
        for part in &raw.parts {
            let element = canonical(&part.element, &self.meter)?;
            let part = Part { element, unknowns: part.unknowns.clone() };
            if !part.element.is_zero() && kept.iter().all(|own| self.cofactor(own, &part).is_none())
            {
                kept.retain(|own| self.cofactor(&part, own).is_none());
                kept.push(part);
            }
        }
        self.restated(ideal, raw, kept, state)
    }

    /// What the element of `outer` is multiplied by to give that of `inner`, if `outer` plainly
    /// contains `inner`.
    fn cofactor(&self, outer: &Part, inner: &Part) -> Option<Term> {
        let (x, y) = (&inner.element, &outer.element);
        if !divides(&outer.unknowns, &inner.unknowns) {
            return None;
        }
        // The last two serve where the outer element is 1 or -1.
        [x.like(1), x.like(-1), x.clone(), -x].into_iter().find(|c| self.is_identity(x, &(c * y)))
    }

    /// The same ideal as the sum of other `parts`.
    fn restated(
        &mut self,
        ideal: &Term,
        known: Expansion,
        parts: Vec<Part>,
        state: &Normalization,
    ) -> Written<Expansion> {
        let after = self.parts_text(&parts, state)?;
        let proof = if known.parts == parts {
            known.proof
        } else {
            let before = self.parts_text(&known.parts, state)?;
            let forth = self.absorption(&known.parts, &parts, state)?;
            let back = self.absorption(&parts, &known.parts, state)?;
            let ideal = self.term(ideal)?;
            call(&state.lemma("tidy_parts"), [&ideal, &before, &after, &known.proof, &forth, &back])
        };
        let sum = state.lemma("sum_of_parts");
        Ok(Expansion { parts, proof: format!("({proof} : {} = {sum} {after})", self.term(ideal)?) })
    }

    fn parts_text(&mut self, parts: &[Part], state: &Normalization) -> Written {
        let mut texts = Vec::new();
        for part in parts {
            texts.push(format!("({}, {})", self.term(&part.element)?, part.places()));
        }
        Ok(format!("({} : Datatypes.list (@Theory.part {}))", list(texts), state.structure))
    }

    /// A proof that each of the `inner` parts lies in the sum of the `outer` ones.
    fn absorption(&mut self, inner: &[Part], outer: &[Part], state: &Normalization) -> Written {
        let start = format!("{} step_outer", state.structure);
        let mut proof = format!("(@Theory.no_part {start})");
        for part in inner.iter().rev() {
            let x = &part.element;
            let own = format!("{} {} _", self.term(x)?, part.places());
            let holder = outer.iter().enumerate().find_map(|(place, other)| {
                Some((place, self.cofactor(other, part)?, &other.element))
            });
            proof = match holder {
                Some((place, c, y)) => {
                    let (same, c) = (self.equal(x, &(&c * y))?, self.term(&c)?);
                    format!(
                        "(@Theory.multiple_part {start} {place}%nat {c} {own} {same} Logic.eq_refl {proof})"
                    )
                }
                None => {
                    let is_zero = self.equal(x, &x.like(0))?;
                    format!("(@Theory.zero_part {start} {own} {is_zero} {proof})")
                }
            };
        }
        Ok(format!("(let step_outer := {} in {proof})", self.parts_text(outer, state)?))
    }
}

fn product(i: &Expansion, j: &Expansion, state: &Normalization) -> Written<Expansion> {
    let degree =
        |sum: &Expansion| sum.parts.iter().map(|part| part.unknowns.len()).max().unwrap_or(0);
    if i.parts.len() * j.parts.len() > MOST_PARTS || degree(i) + degree(j) > MOST_EXPONENT {
        return Err(Obstacle::TooLarge);
    }
    let times = |p: &Part, q: &Part| Part {
        element: &p.element * &q.element,
        unknowns: [&p.unknowns[..], &q.unknowns].concat(),
    };
    let parts = i.parts.iter().flat_map(|p| j.parts.iter().map(move |q| times(p, q))).collect();
    let proof = format!("({} _ _ _ _ {} {})", state.lemma("multiply_parts"), i.proof, j.proof);
    Ok(Expansion { parts, proof })
}
