//! Replaying a certificate, which may be hostile, against the statements of a file. Only the kernel
//! runs: no tactic, no search and no other program.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fault::{Cause, Fault};
use super::read::{CertificateError, read};
use super::{Claim, Entry, Object};
use crate::kernel::{
    self, Fact, Limit, Limits, Meter, Op, Rejection, Ring, Sort, Step, Term, Theorem, TimesTable,
};
use crate::syntax::ast::Keyword;
use crate::workspace::{Content, Diagnostic, Item, Options, Outcome, Status, Workspace, stated};

#[derive(Clone)]
enum Built {
    Sort(Sort),
    Term(Term),
}

struct Replay<'a> {
    workspace: &'a Workspace,
    /// One budget for each theorem's run of steps, as when they were found.
    meter: Arc<Meter>,
    objects: Vec<Result<Built, Arc<Fault>>>,
    facts: Vec<Result<Fact, Arc<Fault>>>,
}

/// Gives every declaration of `workspace` its outcome, from `certificate` alone.
pub fn verify(workspace: &Workspace, certificate: &str) -> Result<(), CertificateError> {
    let (options, count) = (&workspace.options, workspace.items.len());
    let document = read(certificate, &options.limits)?;
    let for_each =
        |limits: Limits, limit| limits.with(limit, limits.get(limit).saturating_mul(count as u64));
    let for_all = Options {
        limits: [Limit::Work, Limit::Memory].into_iter().fold(options.limits, for_each),
        timeout: options.timeout.map(|each| each.saturating_mul(count as u32)),
        ..options.clone()
    };
    let meter = Arc::new(for_all.meter());
    let mut replay = Replay { workspace, meter, objects: Vec::new(), facts: Vec::new() };
    // With one copy of each term, hypotheses are told apart at a glance however large they are.
    let mut distinct = FxHashMap::default();
    for (number, object) in document.objects.into_iter().enumerate() {
        let built = replay.meter.lend_to_rings(|| replay.object(object)).map(|built| match built {
            Built::Term(term) => Built::Term(distinct.entry(term.clone()).or_insert(term).clone()),
            sort => sort,
        });
        replay.objects.push(built.map_err(|cause| cause.at(Fault::Object, number)));
    }
    let ends: FxHashSet<usize> =
        document.theorems.iter().map(|claim| claim.step).take(count).collect();
    replay.meter = options.meter().into();
    for (number, entry) in document.steps.into_iter().enumerate() {
        let fact = replay.meter.lend_to_rings(|| replay.entry(entry));
        replay.facts.push(fact.map_err(|cause| cause.at(Fault::Step, number)));
        if ends.contains(&number) {
            replay.meter = options.meter().into();
        }
    }
    let mut claims: FxHashMap<(&str, bool), VecDeque<&Claim>> = FxHashMap::default();
    document.theorems.iter().for_each(|claim| {
        claims.entry((&claim.name, claim.imported)).or_default().push_back(claim)
    });
    for item in &workspace.items {
        match &item.content {
            Content::Claim(statement, _) if item.is_theorem() => {
                let mut none = VecDeque::new();
                let candidates = claims
                    .get_mut(&(item.name.as_str(), item.file + 1 < workspace.files.len()))
                    .unwrap_or(&mut none);
                replay.meter = options.meter().into();
                let accept = || {
                    let spellings = [&statement.closed].into_iter().chain(&statement.in_last_rings);
                    replay.first_accepted(item, &Vec::from_iter(spellings), candidates)
                };
                workspace.settle(item, replay.meter.lend_to_rings(accept));
            }
            Content::Eval(..) => workspace.settle(item, Outcome::new(Status::Proved)),
            _ => {}
        }
    }
    Ok(())
}

fn earlier<T: Clone>(all: &[Result<T, Arc<Fault>>], number: usize) -> Result<T, Cause> {
    all.get(number).ok_or(Cause::Reference(number))?.clone().map_err(Cause::Earlier)
}

impl Replay<'_> {
    fn sort(&self, number: usize) -> Result<Sort, Cause> {
        if let Built::Sort(sort) = earlier(&self.objects, number)? {
            Ok(sort)
        } else {
            Err(Cause::Reference(number))
        }
    }

    fn ring(&self, number: usize) -> Result<Ring, Cause> {
        self.sort(number)?.element().cloned().ok_or(Cause::Reference(number))
    }

    fn term(&self, number: usize) -> Result<Term, Cause> {
        if let Built::Term(term) = earlier(&self.objects, number)? {
            Ok(term)
        } else {
            Err(Cause::Reference(number))
        }
    }

    fn terms(&self, numbers: &[usize]) -> Result<Vec<Term>, Cause> {
        numbers.iter().map(|number| self.term(*number)).collect()
    }

    fn object(&self, object: Object) -> Result<Built, Cause> {
        let limits = &self.meter.limits;
        self.meter.room_for(0)?;
        let ring = match object {
            Object::Int => Ring::int(),
            Object::Rat => Ring::rat(),
            Object::Real => Ring::real(),
            Object::Modular(n) => Ring::modular(n)?,
            Object::Arbitrary(name) => Ring::arbitrary(name),
            Object::Table { base, rank, one, entries } => {
                let (base, one) = (self.ring(base)?, one.map(|one| self.terms(&one)).transpose()?);
                limits.check(Limit::Rank, (rank as u64).saturating_mul(base.dimension() as u64))?;
                let entry = |[left, right, result, c]: [usize; 4]| {
                    Ok(kernel::Entry { left, right, result, coefficient: self.term(c)? })
                };
                let entries = entries.into_iter().map(entry).collect::<Result<_, Cause>>()?;
                let ring = Ring::from_table(TimesTable { base, rank, one, entries })?;
                Term::num(0, &ring).within(limits)?;
                ring
            }
            Object::Ideal(ring) => return Ok(Built::Sort(Sort::Ideal(self.ring(ring)?))),
            Object::Function(parts) => {
                let (mut sorts, mut size) = (Vec::new(), 1);
                for part in parts {
                    // Sorts that share their parts could double in size with each line.
                    let sort = self.sort(part)?;
                    size += sort.rings().len() as u64;
                    limits.check(Limit::Nesting, size)?;
                    sorts.push(sort);
                }
                return match sorts.len() {
                    0 | 1 => Err(Rejection::Count.into()),
                    _ => Ok(Built::Sort(Sort::Function(sorts.into()))),
                };
            }
            Object::Term(op, args, sort) => {
                let (args, sort) =
                    (self.terms(&args)?, sort.map(|sort| self.sort(sort)).transpose()?);
                let term = match (&op, args.split_last()) {
                    (Op::Forall(_) | Op::Exists(_), Some((body, variables))) => {
                        limits.check(Limit::Nesting, variables.len() as u64)?;
                        self.meter.spend(50 * body.size())?;
                        Term::quantify(
                            if matches!(op, Op::Forall(_)) { Op::Forall } else { Op::Exists },
                            variables,
                            body,
                        )?
                    }
                    (Op::Lambda(_), Some((body, variables))) => {
                        self.pay_for_lambda(variables, body)?;
                        Term::lambda(variables, body)?
                    }
                    _ => Term::new(op, &args, sort.as_ref())?,
                };
                limits.check(Limit::Numeral, term.as_num().map_or(0, kernel::Int::bits))?;
                return Ok(term.within(limits).map(|()| Built::Term(term))?);
            }
        };
        Ok(Built::Sort(Sort::Element(ring)))
    }

    /// A lambda's sort is made of those of its variables and its body, and is held to the same limit
    /// as one that is written out. Each variable copies the body and the lambdas so far, with their sorts.
    fn pay_for_lambda(&self, variables: &[Term], body: &Term) -> Result<(), Cause> {
        let mut width = 0;
        for part in variables.iter().chain([body]) {
            width += part.sort().rings().len().max(1) as u64;
            self.meter.limits.check(Limit::Nesting, width)?;
        }
        let count = variables.len() as u64;
        let copied = body.size().saturating_add(count).saturating_mul(count);
        Ok(self.meter.spend(copied.saturating_mul(50 + width))?)
    }

    fn entry(&self, entry: Entry) -> Result<Fact, Cause> {
        let theorem = match entry {
            Entry::Step(rule, terms, premises) => {
                let premises = premises
                    .iter()
                    .map(|premise| earlier(&self.facts, *premise))
                    .collect::<Result<_, _>>()?;
                return Ok(Fact::derive(
                    Step { rule, terms: self.terms(&terms)?, premises },
                    &self.meter,
                )?);
            }
            Entry::Lemma(name, step) => {
                let proof = earlier(&self.facts, step)?;
                // Paying as it goes empties the meter, which then stops the next walk early.
                self.meter.spend(100)?;
                proof.ancestry().iter().try_for_each(|_| self.meter.spend(100))?;
                Theorem::prove(&name, &proof.claim().clone(), proof)?
            }
            Entry::Stated(name, statement) => {
                let statement = self.term(statement)?;
                stated(&name)
                    .filter(|theorem| *theorem.statement() == statement)
                    .ok_or(Cause::Unstated(name))?
            }
            Entry::Axiom(name, statement) => {
                let statement = self.term(statement)?;
                self.meter.spend(self.workspace.items.len() as u64)?;
                let states_it = |item: &Item| {
                    item.keyword == Keyword::Axiom
                        && item.name == name
                        && item.statement().is_some_and(|own| {
                            own.closed == statement
                                || own.in_last_rings.as_ref() == Some(&statement)
                        })
                };
                if !self.workspace.items.iter().any(states_it) {
                    return Err(Cause::Unstated(name));
                }
                Theorem::axiom(&name, &statement)?
            }
        };
        Ok(Fact::cite(&theorem))
    }

    /// Examples share a name, so each takes the first claim of that name which proves it.
    fn first_accepted(
        &self,
        item: &Item,
        spellings: &[&Term],
        candidates: &mut VecDeque<&Claim>,
    ) -> Outcome {
        let mut first_fault = None;
        for (at, claim) in candidates.iter().enumerate().take(self.workspace.items.len()) {
            for statement in spellings {
                match self.accept(item, statement, claim) {
                    Ok(outcome) => {
                        candidates.remove(at);
                        return outcome;
                    }
                    Err(fault) => drop(first_fault.get_or_insert(fault)),
                }
            }
        }
        let fault = first_fault.unwrap_or(Fault::Missing.into());
        Outcome::failed(
            Status::Unproved,
            Diagnostic::new(item.head, format_args!("the certificate is rejected: {fault}")),
        )
    }

    fn accept(&self, item: &Item, statement: &Term, claim: &Claim) -> Result<Outcome, Arc<Fault>> {
        let check = || -> Result<Outcome, Cause> {
            let proof = earlier(&self.facts, claim.step)?;
            let Some(rings) = &claim.refuted_in else {
                return Ok(Outcome::of(Theorem::prove(&item.name, statement, proof)?));
            };
            let rings: Vec<(Ring, Ring)> = rings
                .iter()
                .map(|[from, to]| Ok((self.ring(*from)?, self.ring(*to)?)))
                .collect::<Result<_, Cause>>()?;
            Ok(Outcome {
                theorem: Some(Theorem::refute(&item.name, statement, &rings, proof)?),
                ..Outcome::new(Status::Refuted)
            })
        };
        check().map_err(|cause| match cause {
            Cause::Kernel(Rejection::Mismatch { .. }) => Fault::Statement(claim.step).into(),
            cause => cause.at(Fault::Step, claim.step),
        })
    }
}
