//! Propositions that Coq can decide: closed ones are computed, and the others obey the excluded
//! middle without an axiom.

use num_traits::Signed;

use super::ideals::is_notion;
use super::obstacle::{Obstacle, UNCHECKED, Written};
use super::rings::is_field;
use super::terms::predicate;
use super::{Writer, call};
use crate::kernel::{Int, Op, Ring, RingKind, Sort, Term, as_remainder, definition};
use crate::tactics::engine::traverse::{contains, is_closed};

/// Coq's powers of integers take one product for each unit of the exponent.
const EXPONENT_BITS: u64 = 15;

/// Coq counts the terms of a sum in unary numbers.
const COUNT_BITS: u64 = 14;
/// Coq computes all the earlier values of a recursion, and searches through them for each call.
const ARGUMENT_BITS: u64 = 11;

/// Whether Coq cannot compute `part` from its arguments, or would take far longer than the kernel.
fn is_opaque(part: &Term) -> bool {
    let Some(ring) = part.ring() else { return is_notion(part) };
    is_notion(part)
        || *ring.ground() == Ring::real()
        || match part.view() {
            (Op::Div, _) => !is_field(ring),
            (Op::Power, [_, exponent]) => {
                let may_invert = exponent.as_num().is_none_or(Int::is_negative);
                may_invert && ring.is_commutative_ring() && !ring.is_int() && !is_field(ring)
            }
            (Op::Apply, [function, arguments @ ..]) => match (function.view(), arguments) {
                ((Op::Recursion(_), cases), [n]) => {
                    let is_small = n.as_num().is_some_and(|n| n.bits() <= ARGUMENT_BITS);
                    (is_closed(n) && !is_small)
                        || cases.iter().any(|case| contains(case, &is_opaque))
                }
                // Coq keeps no value of a recursion with parameters, and computes each many times.
                ((op, _), _) => matches!(op, Op::Recursion(_) | Op::Earlier),
            },
            _ => false,
        }
}

/// Whether `term` has a value that Coq can compute, given that its propositions are decidable.
pub fn is_computable(term: &Term) -> bool {
    is_closed(term) && !contains(term, &is_opaque)
}

/// `p`, if `clause` is what the definition of `prime(p)` says of a divisor `k`.
fn tried_as_prime<'t>(k: &Term, clause: &'t Term) -> Option<&'t Term> {
    let (divides, _) = clause.sides(Op::Implies)?.1.sides(Op::Implies)?;
    let (_, p) = divides.sides(Op::Divides)?;
    let meaning = definition(&p.unary(Op::Prime))?;
    let (_, divisors) = meaning.sides(Op::Iff)?.1.sides(Op::And)?;
    (!p.mentions(k) && divisors.at(k) == *clause).then_some(p)
}

impl Writer<'_> {
    /// A proof of a closed `claim`, or of its negation if `truth` is false.
    pub(super) fn compute(&mut self, claim: &Term, truth: bool) -> Written {
        let is_slow = |part: &Term| {
            let is_finite = part.ring().is_some_and(|ring| ring.modulus().is_some());
            let exceeds = |n: &Term, bits| {
                is_closed(n) && !matches!(self.integer(n), Ok(Some(n)) if n.bits() <= bits)
            };
            match part.view() {
                (Op::Pow(n), _) => n.bits() > EXPONENT_BITS && !is_finite,
                (Op::Power, [x, exponent]) => {
                    let is_binary = is_finite && x.ring().is_some_and(|own| own.table().is_none());
                    !is_binary && exceeds(exponent, EXPONENT_BITS)
                }
                (Op::Sum | Op::Product, [first, last, _]) => exceeds(&(last - first), COUNT_BITS),
                _ => false,
            }
        };
        if contains(claim, &is_slow) {
            return Err(Obstacle::TooLarge);
        }
        if !is_computable(claim) {
            return Err(UNCHECKED);
        }
        self.lemma(&if truth { claim.clone() } else { !claim }, |writer| {
            let lemma = if truth { "by_yes" } else { "by_no" };
            let decision = writer.decision(claim)?;
            Ok(format!("refine (Base.{lemma} {decision} _); vm_compute; reflexivity"))
        })
    }

    /// A term of type `dec claim`.
    pub(super) fn decision(&mut self, claim: &Term) -> Written {
        let both = |writer: &mut Self, lemma: &str, [p, q]: [&Term; 2]| {
            Ok(call(lemma, [writer.decision(p)?, writer.decision(q)?]))
        };
        match claim.view() {
            (Op::True, _) => Ok("Base.dec_true".into()),
            (Op::False, _) => Ok("Base.dec_false".into()),
            (Op::And, [p, q]) => both(self, "Base.dec_and", [p, q]),
            (Op::Or, [p, q]) => both(self, "Base.dec_or", [p, q]),
            (Op::Implies, [p, q]) => both(self, "Base.dec_imp", [p, q]),
            (Op::Iff, [p, q]) => both(self, "Base.dec_iff", [p, q]),
            (Op::Forall(_) | Op::Exists(_), _) => self.bounded(claim),
            _ if is_notion(claim) => Err(self.undecided(claim)),
            (Op::Eq | Op::Le | Op::Lt, [a, _]) => {
                let test =
                    self.comparison(claim, a.ring().ok_or_else(|| self.undecided(claim))?)?;
                Ok(call(&test, self.terms(claim.args())?))
            }
            _ => match (as_remainder(claim), predicate(claim)) {
                (Some(equation), _) => {
                    Ok(call("Base.dec_as", [self.as_remainder(claim)?, self.decision(&equation)?]))
                }
                (None, Some(name)) => {
                    Ok(call(&format!("Base.dec_{name}"), self.terms(claim.args())?))
                }
                (None, None) => {
                    self.decision(&definition(claim).ok_or(Obstacle::NumberFields)?.args()[1])
                }
            },
        }
    }

    /// The equivalence of a statement on divisibility with an equation about a remainder.
    pub(super) fn as_remainder(&mut self, claim: &Term) -> Written {
        Ok(call(
            &format!("Base.{}_rem", predicate(claim).ok_or(UNCHECKED)?),
            self.terms(claim.args())?,
        ))
    }

    fn undecided(&self, claim: &Term) -> Obstacle {
        Obstacle::ExcludedMiddle(format!("`{}`", self.notation.brief(claim)))
    }

    /// The function that decides the relation of `claim` in `ring`.
    fn comparison(&mut self, claim: &Term, ring: &Ring) -> Written {
        let relation = match claim.op() {
            Op::Le => "le",
            Op::Lt => "lt",
            _ => "eq",
        };
        match ring.kind() {
            RingKind::Int => Ok(format!("Base.int_{relation}")),
            RingKind::Rat | RingKind::Real => {
                Ok(format!("Base.order_{relation} {}", self.ring(ring)?))
            }
            RingKind::Modular(n) => Ok(format!("Base.mod_eq {n}")),
            RingKind::Arbitrary(_) => Err(self.undecided(claim)),
            RingKind::Table(table) => {
                let (module, below) = (self.module(ring)?, self.comparison(claim, &table.base)?);
                let pair = ["x", "y"].map(|label| self.fresh(label, &Sort::Element(ring.clone())));
                let (both, mut test) =
                    (self.terms(&pair)?.join(" "), String::from("Base.dec_true"));
                for index in (0..table.rank).rev() {
                    let coordinates = self.terms(&pair.each_ref().map(|x| x.coord(index)))?;
                    test = call("Base.dec_and", [call(&below, coordinates), test]);
                }
                self.lambda(&pair, &format!("Base.dec_as ({module}.by_coordinates {both}) {test}"))
            }
        }
    }

    /// A quantifier over a finite ring, one of the form `∀ x : ℤ, a ≤ x → x ≤ b → P`, or the search
    /// for a proper divisor.
    fn bounded(&mut self, claim: &Term) -> Written {
        let (variable, body) = self.open(claim)?;
        let is_universal = matches!(claim.op(), Op::Forall(_));
        let asserted = if is_universal { Some(&body) } else { body.negated() };
        if let Some(p) = asserted.and_then(|clause| tried_as_prime(&variable, clause)) {
            let lemma = if is_universal { "Base.dec_no_divisor" } else { "Base.dec_divisor" };
            return Ok(call(lemma, [self.term(p)?]));
        }
        let range = || {
            let (lower, rest) = body.sides(Op::Implies)?;
            let (upper, rest) = rest.sides(Op::Implies)?;
            let ((first, x), (y, last)) = (lower.sides(Op::Le)?, upper.sides(Op::Le)?);
            let is_range = [x, y] == [&variable; 2] && !first.equals(last).mentions(&variable);
            is_range.then(|| ([first.clone(), last.clone()], rest))
        };
        let (function, each) = match (variable.ring(), range()) {
            (Some(ring), Some((ends, rest))) if ring.is_int() && is_universal => {
                (format!("Base.dec_range {}", self.terms(&ends)?.join(" ")), rest)
            }
            (Some(ring), _) if ring.modulus().is_some() => {
                let search = self.search(ring)?;
                (if is_universal { format!("Base.dec_all {search}") } else { search }, &body)
            }
            _ => return Err(self.undecided(claim)),
        };
        let cases = [self.bare(each)?, self.decision(each)?];
        let cases = cases.map(|case| self.lambda(std::slice::from_ref(&variable), &case));
        Ok(call(&function, cases.into_iter().collect::<Written<Vec<_>>>()?))
    }

    /// A term of type `searchable ring`, for a finite ring.
    fn search(&mut self, ring: &Ring) -> Written {
        let Some(table) = ring.table() else {
            return Ok(format!("(Base.search_mod {})", ring.modulus().ok_or(UNCHECKED)?));
        };
        let (one, module, of) = (self.search(&table.base)?, self.module(ring)?, self.ring(ring)?);
        let last = table.rank - 1;
        let (mut search, mut tuple) = (one.clone(), format!("{module}.c{last} step_x"));
        for index in (0..last).rev() {
            search = call("Base.search_pair", [&one, &search]);
            tuple = format!("({module}.c{index} step_x, {tuple})");
        }
        let part = |index| {
            let rest =
                (0..index).fold("step_x".into(), |rest: String, _| call("Datatypes.snd", [rest]));
            if index == last { rest } else { call("Datatypes.fst", [rest]) }
        };
        let element = call(&format!("{module}.mk"), (0..=last).map(part));
        Ok(format!(
            "(Base.search_onto {search} (fun step_x => {element} : {of}) (fun step_x => {tuple}) \
             (fun _ => Logic.eq_refl))"
        ))
    }

    /// A proof that `claim` follows from its double negation.
    pub(super) fn stability(&mut self, claim: &Term) -> Written {
        match claim.view() {
            (Op::And, [p, q]) => {
                Ok(call("Base.stable_and", [self.stability(p)?, self.stability(q)?]))
            }
            (Op::Implies, [p, q]) => {
                Ok(call("Base.stable_imp", [self.term(p)?, self.stability(q)?]))
            }
            (Op::Iff, [p, q]) => self.stability(&p.implies(q).and(q.implies(p))),
            (Op::Forall(_), _) => {
                let (variable, body) = self.open(claim)?;
                let (each, text) = (self.stability(&body)?, self.bare(&body)?);
                let variable = [variable];
                Ok(call(
                    "Base.stable_all",
                    [self.lambda(&variable, &text)?, self.lambda(&variable, &each)?],
                ))
            }
            _ => Ok(call("Base.stable_dec", [self.decision(claim)?])),
        }
    }

    /// The variable and the body of a quantifier.
    pub(super) fn open(&mut self, claim: &Term) -> Written<(Term, Term)> {
        let (label, sort) = claim.binder().ok_or(UNCHECKED)?;
        let variable = self.fresh(label, sort);
        Ok((variable.clone(), claim.instantiate(&[variable])?))
    }
}
