//! What HTML and LaTeX both show: prose, rings, statements, and the outlines of accepted proofs.

use std::collections::BTreeSet;

use super::formula::{Convention, Formula, Math, Symbol, Typesetter};
use super::source::{Piece, after, declared, pieces};
use crate::elaborate::{Binding, Entry, Statement};
use crate::kernel::classical::{self, Classical};
use crate::kernel::{Fact, Op, Ring, RingKind, Rule, Term};
use crate::notation::Notation;
use crate::report::outline::{Detail, Line, Node, outline};
use crate::syntax::ast::Keyword;
use crate::workspace::{Item, Outcome, Status, Workspace};

const MOST_RANK: usize = 12;

#[derive(Clone)]
pub enum Inline {
    Text(String),
    /// A name from the file, or a tactic.
    Code(String),
    Math(Formula),
}

pub type Prose = Vec<Inline>;

pub enum Block<'w> {
    Comment(String),
    /// A sentence that introduces a name, and for a ring its times table with the headings.
    Definition(Prose, Vec<Vec<Formula>>),
    Claim(Claim<'w>),
    /// About the definition before it.
    Warning(Prose),
}

pub struct Claim<'w> {
    pub item: &'w Item,
    pub source: &'w str,
    /// "Theorem", "Lemma", "Example", "Axiom" or, for an error elsewhere, "Declaration".
    pub kind: &'static str,
    pub name: Option<&'w str>,
    pub status: Status,
    pub statement: Prose,
    /// Why it is not simply proved.
    pub caveat: Prose,
    pub warnings: Vec<Prose>,
    pub steps: Vec<Step>,
    /// What the steps rely on, and the statement has not explained.
    pub conventions: Prose,
    pub trusts: Vec<&'static Classical>,
}

pub struct Step {
    /// Only a step that concludes something has a number.
    pub number: Option<usize>,
    pub says: Prose,
    pub reason: Prose,
    pub inside: Vec<Step>,
    /// Whether the steps inside are routine, and so folded or left out.
    pub is_routine: bool,
}

fn words(text: &str) -> Inline {
    Inline::Text(text.into())
}

fn math(math: Math) -> Inline {
    Inline::Math(math.formula())
}

/// A sentence for each convention, after a space.
fn explained<'c>(conventions: impl IntoIterator<Item = &'c Convention>) -> Prose {
    conventions.into_iter().map(|own| words(&format!(" {}", own.sentence()))).collect()
}

/// `parts`, with commas between them and "and" before the last.
fn listed(parts: Vec<Prose>) -> Prose {
    let count = parts.len();
    let joined = |(place, part): (usize, Prose)| {
        let before = (place > 0).then(|| words(if place + 1 == count { " and " } else { ", " }));
        before.into_iter().chain(part)
    };
    parts.into_iter().enumerate().flat_map(joined).collect()
}

fn formulas(all: Vec<Math>) -> Prose {
    listed(all.into_iter().map(|own| vec![math(own)]).collect())
}

fn sentence(start: &str, middle: Prose, end: &str) -> Prose {
    [vec![words(start)], middle, vec![words(end)]].concat()
}

fn codes<'n>(names: impl IntoIterator<Item = &'n str>) -> Prose {
    listed(names.into_iter().map(|name| vec![Inline::Code(name.into())]).collect())
}

pub fn title(workspace: &Workspace) -> String {
    let stem = std::path::Path::new(&workspace.root().name).file_stem();
    stem.map(|stem| stem.to_string_lossy().into_owned())
        .filter(|stem| stem != "-")
        .unwrap_or("Proofs".into())
}

/// A sentence for each warning on `item`. A message has its code between backticks.
fn warnings(workspace: &Workspace, item: &Item) -> Vec<Prose> {
    let part = |(place, text): (usize, &str)| match place % 2 {
        0 => words(text),
        _ => Inline::Code(text.into()),
    };
    let said = |message: String| {
        sentence("Warning: ", message.split('`').enumerate().map(part).collect(), ".")
    };
    workspace.warnings(item).iter().map(ToString::to_string).map(said).collect()
}

pub fn blocks(workspace: &Workspace) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    for piece in pieces(workspace) {
        match piece {
            Piece::Comment(text) => blocks.push(Block::Comment(text)),
            Piece::Declaration(item, source) => {
                let is_invalid =
                    item.is_reported() && workspace.outcome(item).status != Status::Proved;
                if item.is_theorem() || item.keyword == Keyword::Axiom || is_invalid {
                    blocks.push(Block::Claim(claim(workspace, item, source)));
                } else {
                    blocks.push(definition(workspace, item, source));
                    blocks.extend(warnings(workspace, item).into_iter().map(Block::Warning));
                }
            }
        }
    }
    blocks
}

/// A declaration that claims nothing.
fn definition<'w>(workspace: &Workspace, item: &Item, source: &str) -> Block<'w> {
    let notation = workspace.root().module.notation(after(workspace, item), &[]);
    // A name that the file gave to a value would hide it.
    let plain = |notation| Writer::new(Notation { constants: &[], ..notation });
    match (item.keyword, declared(workspace, item)) {
        (Keyword::Ring, Some(Entry::Ring(ring))) => {
            Writer::new(notation).ring(&item.name, ring, source)
        }
        (Keyword::Def, Some(Entry::Value(value))) => plain(notation).definition(&item.name, value),
        (Keyword::Eval, _) => {
            plain(workspace.notation(item)).evaluation(source, workspace.outcome(item))
        }
        _ => Block::Definition(vec![Inline::Code(source.into())], Vec::new()),
    }
}

fn claim<'w>(workspace: &'w Workspace, item: &'w Item, source: &'w str) -> Claim<'w> {
    let (outcome, notation) = (workspace.outcome(item), workspace.notation(item));
    let mut writer = Writer::new(notation);
    let mut statement =
        item.statement().map_or(vec![Inline::Code(source.into())], |own| writer.statement(own));
    let kind = match item.keyword {
        Keyword::Theorem => "Theorem",
        Keyword::Lemma => "Lemma",
        Keyword::Example => "Example",
        Keyword::Axiom => "Axiom",
        _ => "Declaration",
    };
    let value = |(name, value): &(String, String)| {
        let [name, value] = [name, value].map(|text| writer.typesetter.printed(text));
        vec![math(name.related('=', value))]
    };
    let caveat = match (outcome.status, &outcome.diagnostic) {
        (Status::Proved, _) => Vec::new(),
        (Status::Conditional, _) if item.keyword == Keyword::Axiom => {
            vec![words("This is assumed without proof.")]
        }
        (Status::Conditional, _) => sentence("This assumes ", codes(outcome.axioms()), "."),
        (Status::Refuted, _) if outcome.counterexample.is_empty() => vec![words("This is false.")],
        (Status::Refuted, _) => sentence(
            "This is false for ",
            listed(outcome.counterexample.iter().map(value).collect()),
            ".",
        ),
        (_, found) => {
            let why = found.as_ref().map_or("", |found| &found.message);
            sentence("This is not proved: ", vec![Inline::Code(why.into())], "")
        }
    };
    let stated = writer.typesetter.take_conventions();
    statement.extend(explained(&stated));
    let is_proved = matches!(outcome.status, Status::Proved | Status::Conditional);
    let proof = outcome.theorem.as_ref().filter(|_| is_proved).and_then(|theorem| theorem.proof());
    let nodes = proof.map(|proof| outline(proof, &notation, Detail::Outline)).unwrap_or_default();
    for fact in proof.map(Fact::ancestry).unwrap_or_default() {
        let supposed = fact.step().filter(|step| step.rule == Rule::Discharge);
        if let Some(n) = supposed.and_then(|step| natural_variable(step.terms.first()?)) {
            writer.typesetter.declare_natural(n);
        }
    }
    // The statement has introduced its own variables and hypotheses.
    let bindings = item.statement().map_or(&[][..], |statement| &statement.bindings);
    let is_stated = |term: &Term| {
        bindings.iter().any(|(Binding::Variable(_, own) | Binding::Hypothesis(_, own))| own == term)
    };
    let repeats = |node: &&Node| match node {
        Node::Let(variables) => variables.iter().all(is_stated),
        Node::Given { claim, .. } => is_stated(claim) || writer.restates_range(node),
        _ => false,
    };
    let repeated = nodes.iter().take_while(repeats).count();
    let mut steps = writer.steps(&nodes[repeated..], false);
    if let [only] = &mut steps[..] {
        only.is_routine = false;
    }
    let further: BTreeSet<Convention> = &writer.typesetter.take_conventions() - &stated;
    let trusted = outcome.trusts();
    Claim {
        item,
        source,
        kind,
        name: (item.head.start > item.span.start).then_some(&item.name),
        status: outcome.status,
        statement,
        caveat,
        warnings: warnings(workspace, item),
        steps,
        conventions: explained(&further),
        trusts: classical::all()
            .into_iter()
            .filter(|theorem| trusted.contains(&theorem.name))
            .collect(),
    }
}

/// The heading of `line`, if it is named as a case of an induction is.
fn induction_case(line: &Line) -> Option<&'static str> {
    match line.name.as_str() {
        "base" => Some("Base case: "),
        "step" => Some("Inductive step: "),
        _ => None,
    }
}

/// `n`, if `claim` is the condition of a variable `n` in ℕ.
fn natural_variable(claim: &Term) -> Option<&Term> {
    claim.args().first().filter(|n| *claim.op() == Op::Natural && n.is_var())
}

struct Writer<'n> {
    typesetter: Typesetter<'n>,
}

impl<'n> Writer<'n> {
    fn new(notation: Notation<'n>) -> Writer<'n> {
        Writer { typesetter: Typesetter::new(notation) }
    }

    fn named(&mut self, name: &str, claim: &Term) -> Prose {
        let mut prose = vec![math(self.typesetter.term(claim))];
        if !name.is_empty() && name != "_" {
            prose.extend(sentence(" (", codes([name]), ")"));
        }
        prose
    }

    fn variables(&mut self, variables: &[Term]) -> Prose {
        formulas(self.typesetter.members(variables))
    }

    /// A paragraph that ends with the conventions of its formulas.
    fn paragraph<'w>(mut self, mut prose: Prose, table: Vec<Vec<Formula>>) -> Block<'w> {
        prose.extend(explained(&self.typesetter.take_conventions()));
        Block::Definition(prose, table)
    }

    fn definition<'w>(mut self, name: &str, value: &Term) -> Block<'w> {
        if matches!(value.op(), Op::Recursion(own) if *own.0 == *name)
            && let Some((equations, ranges)) = self.typesetter.cases(value)
        {
            let start = sentence("Define ", vec![math(Math::Name(name.into()))], " by recursion: ");
            let prose = [start, formulas(equations), sentence(", for ", formulas(ranges), ".")];
            return self.paragraph(prose.concat(), Vec::new());
        }
        let meaning = if value.is_prop() {
            let claim = math(self.typesetter.term(value));
            vec![math(Math::Name(name.into())), words(" stand for "), claim]
        } else {
            vec![math(self.typesetter.definition(name, value))]
        };
        self.paragraph(sentence("Let ", meaning, "."), Vec::new())
    }

    fn evaluation<'w>(mut self, source: &str, outcome: &Outcome) -> Block<'w> {
        let mut prose = vec![Inline::Code(source.into())];
        if let Some(value) = outcome.theorem.as_ref().and_then(|own| own.statement().args().last())
        {
            prose.extend(sentence(" gives ", vec![math(self.typesetter.whole(value))], "."));
        }
        self.paragraph(prose, Vec::new())
    }

    fn ring<'w>(mut self, name: &str, ring: &Ring, source: &str) -> Block<'w> {
        let (notation, own_name) = (self.typesetter.notation, Math::Name(name.into()));
        let written = notation.names_of(ring).map_or("", |names| &names.written);
        let prose = match ring.kind() {
            RingKind::Arbitrary(own) if *own.label == *name => {
                sentence("Let ", vec![math(own_name)], " be a commutative ring.")
            }
            RingKind::Table(table) if written.starts_with("table") => {
                let basis = math(Math::Series(',', self.typesetter.basis(ring)));
                let base = math(self.typesetter.ring(&table.base));
                let over = sentence(" be the algebra over ", vec![base], " with basis ");
                sentence("Let ", [vec![math(own_name)], over, vec![basis]].concat(), ".")
            }
            RingKind::Table(_) if written.starts_with("order") => vec![Inline::Code(source.into())],
            RingKind::Table(_) => {
                let meaning = self.typesetter.printed(written);
                sentence("Let ", vec![math(own_name.related('=', meaning))], ".")
            }
            _ => {
                sentence("Let ", vec![math(own_name.related('=', self.typesetter.ring(ring)))], ".")
            }
        };
        let table = self.table(ring);
        self.paragraph(prose, table)
    }

    fn table(&mut self, ring: &Ring) -> Vec<Vec<Formula>> {
        if ring.table().is_none_or(|table| table.rank > MOST_RANK) {
            return Vec::new();
        }
        let basis: Vec<Formula> = self.typesetter.basis(ring).iter().map(Math::formula).collect();
        let mut rows = vec![[&[vec![Symbol::Infix('·')]], &basis[..]].concat()];
        for (left, head) in basis.iter().enumerate() {
            let product = |right| self.typesetter.table_entry(ring, left, right).formula();
            rows.push([head.clone()].into_iter().chain((0..basis.len()).map(product)).collect());
        }
        rows
    }

    fn statement(&mut self, statement: &Statement) -> Prose {
        let (mut variables, mut hypotheses, mut prose) = (Vec::new(), Vec::new(), Vec::new());
        for binding in &statement.bindings {
            match (binding, natural_variable(binding.term())) {
                (Binding::Variable(_, variable), _) => {
                    self.typesetter.declare(variable);
                    variables.push(variable.clone());
                }
                (_, Some(n)) => self.typesetter.declare_natural(n),
                _ => {}
            }
        }
        for binding in &statement.bindings {
            if let Binding::Hypothesis(name, claim) = binding
                && natural_variable(claim).is_none()
            {
                hypotheses.push(self.named(name, claim));
            }
        }
        if !variables.is_empty() {
            prose.extend(sentence("Let ", self.variables(&variables), ". "));
        }
        if !hypotheses.is_empty() {
            prose.extend(sentence("Suppose that ", listed(hypotheses), ". "));
        }
        let start = if prose.is_empty() { "" } else { "Then " };
        [prose, sentence(start, self.named("", &statement.conclusion), ".")].concat()
    }

    /// Whether `node` only says that a variable which was introduced in ℕ is not negative.
    fn restates_range(&self, node: &Node) -> bool {
        let Node::Given { name, claim, .. } = node else { return false };
        let bounded = claim.sides(Op::Le).filter(|(zero, n)| zero.is_zero() && n.is_var());
        name.ends_with("_nonneg") && bounded.is_some_and(|(_, n)| self.typesetter.is_natural(n))
    }

    /// `is_induction` says whether `nodes` stand directly inside a proof by induction.
    fn steps(&mut self, nodes: &[Node], is_induction: bool) -> Vec<Step> {
        let mut nodes: Vec<&Node> =
            nodes.iter().filter(|node| !self.restates_range(node)).collect();
        while matches!(nodes.last(), Some(Node::Let(_))) {
            nodes.pop();
        }
        let (mut count, mut reached) = (0, None);
        let step = |node: &Node| {
            let (start, middle, inside) = match node {
                Node::Let(variables) => ("Let ", self.variables(variables), &[][..]),
                Node::Choose(variables) => ("Choose ", self.variables(variables), &[][..]),
                Node::Given { verb, name, claim } => {
                    let start = match *verb {
                        "with" => "Here ",
                        "now" => "Now ",
                        _ => "Assume ",
                    };
                    (start, self.named(name, claim), &[][..])
                }
                Node::Case { name, claim, inside } => {
                    ("Case ", self.named(name, claim), &inside[..])
                }
                Node::Step(line) => {
                    count += 1;
                    return self.line(line, count, is_induction, &mut reached);
                }
            };
            let (says, inside) = (sentence(start, middle, "."), self.steps(inside, false));
            Step { number: None, says, reason: Vec::new(), inside, is_routine: false }
        };
        nodes.into_iter().map(step).collect()
    }

    /// `reached` is the right side of the line before, which a calculation does not repeat.
    fn line(
        &mut self,
        line: &Line,
        number: usize,
        is_case: bool,
        reached: &mut Option<Term>,
    ) -> Step {
        let equation =
            line.claim.sides(Op::Eq).filter(|_| line.name.is_empty() || line.name == "_");
        let says = match (equation, &reached) {
            (Some((left, right)), Some(last)) if left == last => {
                vec![math(Math::Omitted.related('=', self.typesetter.term(right)))]
            }
            _ => match induction_case(line).filter(|_| is_case) {
                Some(heading) => [vec![words(heading)], self.named("", &line.claim)].concat(),
                None => self.named(&line.name, &line.claim),
            },
        };
        *reached = equation.map(|(_, right)| right.clone());
        let is_table = |(kind, _): &(&str, &str)| kind.rsplit(' ').next() == Some("table");
        let mut reason = match line.method.rsplit_once(": ").filter(is_table) {
            Some((kind, products)) => {
                vec![words(&format!("{kind}: ")), math(self.typesetter.printed_series(products))]
            }
            None if line.method.is_empty() => Vec::new(),
            None => vec![words(&line.method)],
        };
        let is_routine = !line.method.is_empty() && !line.inside.iter().any(Node::is_named);
        if !line.uses.is_empty() && (is_routine || line.inside.is_empty()) {
            reason.push(words(if reason.is_empty() { "by " } else { ", from " }));
            reason.extend(codes(line.uses.iter().map(String::as_str)));
        }
        let inside = self.steps(&line.inside, line.method.contains("induction on "));
        Step { number: Some(number), says, reason, inside, is_routine }
    }
}
