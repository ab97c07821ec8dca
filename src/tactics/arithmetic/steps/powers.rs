//! Powers, sums and recursions on a branch: their expansion, and the order of powers.

use num_traits::One;

use crate::kernel::{Fact, Int, Op, Ring, Term};
use crate::tactics::arithmetic::solver::{Branch, Move, Solver};
use crate::tactics::engine::traverse::{Terms, implying, subterms};
use crate::tactics::engine::{Search, Sides};
use crate::tactics::identities::expansion::{Depth, Expander, in_ordered_ring};

/// With more powers than this, their pairs are too many.
const MOST_POWERS: usize = 10;
/// How often one branch compares a power with that at a number. A claim that holds for no linear
/// reason would have that go on for ever.
const MOST_THRESHOLDS: u32 = 10;
/// No threshold is so high that its power has more bits than this.
const MOST_THRESHOLD_BITS: u64 = 1 << 12;

/// Expands what keeps a linear claim linear.
pub fn expand_linearly(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    expand(solver, branch, Depth::Linear)
}

pub fn expand_fully(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    expand(solver, branch, Depth::Full)
}

/// The facts that have a power, a sum or a recursion, if `step` has not seen the branch as it is now.
fn unseen(step: &'static str, branch: &mut Branch) -> Option<Vec<Fact>> {
    let facts: Vec<Fact> = branch
        .literals_and_clauses()
        .filter(|fact| fact.claim().has_recursion())
        .cloned()
        .collect();
    let all = |branch: &Branch| Term::all(branch.literals_and_clauses().map(Fact::claim).cloned());
    (!facts.is_empty() && branch.is_new(step, &all(branch))).then_some(facts)
}

/// Puts each fact in expanded form. Once they all are, adds the relations between their atoms.
fn expand(solver: &mut Solver, branch: &mut Branch, depth: Depth) -> Search<Move> {
    let Some(facts) = unseen("expand", branch) else { return Ok(Move::Nothing) };
    let rules = solver.prover.rules;
    let mut expander = Expander::new(solver.prover, branch.literals.iter(), depth);
    expander.observe(facts.iter().map(Fact::claim))?;
    let mut learned = Vec::new();
    for fact in &facts {
        let expanded = expander.expand(fact.claim())?;
        if !expanded.lines.is_empty() {
            branch.retire(fact);
            learned.push(rules.forward(&expanded.equivalence, fact)?);
        }
    }
    if learned.is_empty() {
        learned = expander.relations(&subterms(facts.iter().map(Fact::claim)))?;
        learned.retain(|relation| branch.is_new("relation", relation.claim()));
    }
    Ok(Move::learned(learned))
}

/// A theorem of the library on the order of powers, at some values.
struct Law {
    name: &'static str,
    values: Vec<Term>,
    premises: Vec<Term>,
    conclusion: Term,
}

impl Law {
    /// The conclusion, from `premises`. With none, the law as an implication.
    fn prove(&self, solver: &mut Solver, premises: &[Fact]) -> Search<Option<Fact>> {
        let name = in_ordered_ring(self.name, self.values[0].ring().unwrap_or(&Ring::int()));
        let found = solver
            .prover
            .attempt(u64::MAX, |prover| prover.lemma(&name, &self.values, premises))?;
        let claim = if premises.is_empty() { self.implication() } else { self.conclusion.clone() };
        found.map(|fact| solver.prover.convert(&claim, &fact)).transpose()
    }

    fn implication(&self) -> Term {
        implying(self.premises.iter(), &self.conclusion)
    }
}

fn natural(exponent: &Term) -> Term {
    Term::int(0).at_most(exponent)
}

/// The bounds on `x^e`, the strongest first.
fn bounds(x: &Term, e: &Term) -> Vec<Law> {
    let (power, zero, one) = (x.power(e), x.like(0), x.like(1));
    let law = |name, premises: &[Term], conclusion| Law {
        name,
        values: vec![x.clone(), e.clone()],
        premises: [&[natural(e)], premises].concat(),
        conclusion,
    };
    vec![
        law("one_le_pow", &[one.at_most(x)], one.at_most(&power)),
        law("pow_pos", &[zero.below(x)], zero.below(&power)),
        law("pow_nonneg", &[zero.at_most(x)], zero.at_most(&power)),
        law("pow_le_one", &[zero.at_most(x), x.at_most(&one)], power.at_most(&one)),
        law("self_le_pow", &[one.at_most(x), Term::int(0).below(e)], x.at_most(&power)),
    ]
}

/// The laws that put `x^e` below `x^f`.
fn by_exponent(x: &Term, e: &Term, f: &Term) -> Vec<Law> {
    let (low, high, one) = (x.power(e), x.power(f), x.like(1));
    let law = |name, premises: &[Term], conclusion| Law {
        name,
        values: vec![x.clone(), e.clone(), f.clone()],
        premises: [&[natural(e)], premises].concat(),
        conclusion,
    };
    vec![
        law("pow_mul_le_pow", &[one.at_most(x), e.below(f)], (&low * x).at_most(&high)),
        law("pow_lt_pow_right", &[one.below(x), e.below(f)], low.below(&high)),
        law("pow_le_pow_right", &[one.at_most(x), e.at_most(f)], low.at_most(&high)),
        law(
            "pow_le_pow_of_le_one",
            &[x.like(0).at_most(x), x.at_most(&one), e.at_most(f)],
            high.at_most(&low),
        ),
    ]
}

/// The laws that put `x^e` below `y^e`.
fn by_base(x: &Term, y: &Term, e: &Term) -> Vec<Law> {
    let (low, high) = (x.power(e), y.power(e));
    let law = |name, premises: &[Term], conclusion| Law {
        name,
        values: vec![x.clone(), y.clone(), e.clone()],
        premises: [&[natural(e), x.like(0).at_most(x)], premises].concat(),
        conclusion,
    };
    vec![
        law("pow_lt_pow_left", &[x.below(y), Term::int(0).below(e)], low.below(&high)),
        law("pow_le_pow_left", &[x.at_most(y)], low.at_most(&high)),
    ]
}

/// The powers in ℤ, ℚ or ℝ whose exponents have a variable, with their arguments in normal form.
fn ordered_powers(solver: &mut Solver, branch: &Branch) -> Search<Terms> {
    let claims =
        branch.literals_and_clauses().map(Fact::claim).filter(|claim| claim.has_recursion());
    let mut powers = Terms::default();
    for part in subterms(claims) {
        if *part.op() == Op::Power
            && part.ring().is_some_and(Ring::is_ordered)
            && powers.len() < MOST_POWERS
        {
            let normal = solver.atoms.normalizer.with_normal_arguments(&part)?;
            powers.extend(normal.right().as_num().is_none().then_some(normal));
        }
    }
    Ok(powers)
}

fn laws_of(powers: &Terms) -> Vec<Law> {
    let mut laws = Vec::new();
    for (x, e) in powers.iter().map(|power| (power.left(), power.right())) {
        laws.extend(bounds(x, e));
        for (y, f) in powers.iter().map(|power| (power.left(), power.right())) {
            match (x == y, e == f) {
                (true, false) => laws.extend(by_exponent(x, e, f)),
                (false, true) if x.sort() == y.sort() => laws.extend(by_base(x, y, e)),
                _ => {}
            }
        }
    }
    laws
}

/// That a power exceeds its exponent, if one of `powers` stands in the exponent of another. Nothing
/// else relates the floors of such a tower.
fn of_towers(powers: &Terms) -> Vec<Law> {
    let law = |power: &Term| {
        let (x, e) = (power.left(), power.right());
        Some(Law {
            name: "lt_pow_self",
            values: vec![x.clone(), e.clone()],
            premises: vec![natural(e), x.like(2).at_most(x)],
            conclusion: e.cast(x.ring()?).below(power),
        })
    };
    let has_tower = powers.iter().any(|power| power.right().has_recursion());
    powers.iter().filter(|_| has_tower).filter_map(law).collect()
}

/// Adds what the laws of order say where the branch shows their premises. This is for the
/// strategies that multiply inequalities.
pub fn signs(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    if unseen("signs", branch).is_none() {
        return Ok(Move::Nothing);
    }
    let powers = ordered_powers(solver, branch)?;
    let (known, laws): (Vec<Law>, Vec<Law>) =
        laws_of(&powers).into_iter().partition(|law| branch.knows(&law.conclusion));
    let mut expander = Expander::new(solver.prover, branch.literals.iter(), Depth::Linear);
    let mut shown: Vec<(Law, Vec<Fact>)> = Vec::new();
    for law in laws {
        // Of two laws that bound a power from the same side, the later is the weaker.
        let larger = |law: &Law| (law.values.clone(), law.conclusion.right().clone());
        let mut earlier = known.iter().chain(shown.iter().map(|(other, _)| other));
        if law.name != "self_le_pow" && earlier.any(|other| larger(other) == larger(&law)) {
            continue;
        }
        let premises: Search<Option<Vec<Fact>>> =
            law.premises.iter().map(|premise| expander.inequality(premise.clone())).collect();
        shown.extend(premises?.map(|premises| (law, premises)));
    }
    let mut learned = Vec::new();
    for (law, premises) in shown {
        learned.extend(
            law.prove(solver, &premises)?.filter(|fact| branch.is_new("law", fact.claim())),
        );
    }
    if learned.is_empty() {
        learned.extend(order_of_bases(solver, branch, &powers)?);
    }
    Ok(Move::learned(learned))
}

/// Which of two variables is the larger, if both have one exponent and the branch does not say.
fn order_of_bases(
    solver: &mut Solver,
    branch: &mut Branch,
    powers: &Terms,
) -> Search<Option<Fact>> {
    let mut of_variables = powers.iter().filter(|power| power.left().is_var());
    let Some(first) = of_variables.next() else { return Ok(None) };
    let Some(second) =
        of_variables.find(|other| other.right() == first.right() && other.sort() == first.sort())
    else {
        return Ok(None);
    };
    let is_known = branch.knows(&first.at_most(second)) || branch.knows(&second.at_most(first));
    let is_open = !is_known && branch.is_new("order of bases", first.right());
    is_open.then(|| solver.prover.trichotomy(first.left(), second.left())).transpose()
}

/// Adds one law that the linear model breaks. It comes after the step that finds that model.
pub fn refine(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    if solver.atoms.model.is_none()
        || !branch.literals_and_clauses().any(|fact| fact.claim().has_recursion())
    {
        return Ok(Move::Nothing);
    }
    let powers = ordered_powers(solver, branch)?;
    for law in laws_of(&powers).into_iter().chain(of_towers(&powers)) {
        if let Some(fact) = if_broken(solver, branch, &law)? {
            return Ok(Move::Learned(vec![fact]));
        }
    }
    for power in &powers {
        if let Some(fact) = by_cases(solver, branch, power)? {
            return Ok(Move::Learned(vec![fact]));
        }
    }
    Ok(Move::Nothing)
}

fn if_broken(solver: &mut Solver, branch: &mut Branch, law: &Law) -> Search<Option<Fact>> {
    let claim = law.implication();
    let is_broken = solver.atoms.model_meets(&claim) == Some(false) && branch.is_new("law", &claim);
    if is_broken { law.prove(solver, &[]) } else { Ok(None) }
}

/// The value of `power` where the model puts its exponent at 0 or below, or its base is -1.
fn by_cases(solver: &mut Solver, branch: &mut Branch, power: &Term) -> Search<Option<Fact>> {
    let rules = solver.prover.rules;
    let (x, e) = (power.left(), power.right());
    if *x == x.like(-1) && branch.is_new("parity", power) {
        let name = in_ordered_ring("neg_one_pow", x.ring().unwrap_or(&Ring::int()));
        return solver
            .prover
            .attempt(u64::MAX, |prover| prover.lemma(&name, std::slice::from_ref(e), &[]));
    }
    for case in rules.conjuncts(&rules.definition(power)?)? {
        // A positive exponent leads to the power before, and so on without end, unless the base is 0.
        let is_endless = *case.left() == Term::int(0).below(e) && !x.is_zero();
        let is_in_case = solver.atoms.model_meets(case.left()) == Some(true);
        if !is_endless
            && is_in_case
            && solver.atoms.model_meets(case.right()) != Some(true)
            && branch.is_new("law", case.claim())
        {
            return Ok(Some(case));
        }
    }
    Ok(None)
}

/// Where the model gives a wrong value to a power of a number, compares it with the nearest right
/// one. That finds `n` in `3^n = 243`.
pub fn thresholds(solver: &mut Solver, branch: &mut Branch) -> Search<Move> {
    if branch.thresholds >= MOST_THRESHOLDS
        || !branch.literals.iter().any(|fact| fact.claim().has_recursion())
    {
        return Ok(Move::Nothing);
    }
    for power in ordered_powers(solver, branch)? {
        let (x, e) = (power.left(), power.right());
        let Some(base) = solver.atoms.normalizer.constant(x)?.filter(|base| *base > One::one())
        else {
            continue;
        };
        let Some(value) = solver.atoms.value_of(&power)? else { continue };
        // The greatest `t ≥ 0` with `base^t ≤ value`.
        let (mut t, mut next) = (Int::ZERO, base.clone());
        while next <= value && next.numer().bits() < MOST_THRESHOLD_BITS {
            (t, next) = (t + 1, next * &base);
        }
        let [before, at, after] = [&t - 1, t.clone(), &t + 1].map(Term::int);
        let candidates =
            [by_exponent(x, &after, e), by_exponent(x, e, &at), by_exponent(x, e, &before)];
        for law in candidates.iter().flatten().filter(|law| law.name == "pow_le_pow_right") {
            if let Some(fact) = if_broken(solver, branch, law)? {
                branch.thresholds += 1;
                return Ok(Move::Learned(vec![fact]));
            }
        }
    }
    Ok(Move::Nothing)
}
