//! Kernel terms in an e-graph.

use egg::{AstSize, EGraph, ENodeOrVar, Extractor, Id, Language, Pattern, PatternAst, Var};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use crate::kernel::{Exhausted, Fact, Meter, Op, Ring, Sort, Term};
use crate::normalize::Normalizer;
use crate::tactics::engine::{Prover, Search, Sides};

/// The work for each node when the e-graph restores congruence.
const REBUILD_COST: u64 = 10_000;
/// The most calls that come first among the equations of the e-graph, as they were written.
const MOST_WRITTEN_CALLS: usize = 12;

/// The smallest term of each class.
pub type Smallest = IndexMap<Id, Term>;

/// An operator with its sort, by number, so that a `0` of one ring is never that of another.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    head: usize,
    children: Vec<Id>,
}

impl Language for Node {
    type Discriminant = usize;

    fn discriminant(&self) -> usize {
        self.head
    }

    fn matches(&self, other: &Node) -> bool {
        self.head == other.head && self.children.len() == other.children.len()
    }

    fn children(&self) -> &[Id] {
        &self.children
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.children
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Head {
    /// A variable, a numeral, or a quantified proposition.
    Leaf(Term),
    /// With the sorts of the result and of the arguments.
    Operator(Op, Vec<Sort>),
}

/// A reason for a union: `rule` at `values`, with proofs of its conditions, claims `equation`.
pub struct Instance {
    pub name: String,
    pub rule: Fact,
    pub values: Vec<Term>,
    pub conditions: Vec<Fact>,
    pub equation: Term,
}

impl Instance {
    /// An equation that has no variables and no conditions.
    pub fn plain(name: &str, rule: Fact) -> Instance {
        let equation = rule.claim().clone();
        Instance { name: name.into(), rule, values: Vec::new(), conditions: Vec::new(), equation }
    }
}

pub struct Graph {
    pub egraph: EGraph<Node, ()>,
    heads: IndexSet<Head>,
    ids: FxHashMap<Term, Id>,
    /// egg records only a name for a union, so that name is a place in this list.
    pub(super) instances: Vec<Instance>,
}

impl Default for Graph {
    fn default() -> Graph {
        // Explanations must be on before the first term is added.
        let egraph =
            EGraph::default().with_explanations_enabled().without_explanation_length_optimization();
        Graph { egraph, heads: IndexSet::new(), ids: FxHashMap::default(), instances: Vec::new() }
    }
}

/// The pattern variable for the variable of a rule that has this number.
pub fn variable(index: usize) -> Var {
    Var::from_u32(index as u32)
}

impl Graph {
    fn node(&mut self, term: &Term, children: Vec<Id>) -> Node {
        let sorts =
            || [term].into_iter().chain(term.args()).map(|part| part.sort().clone()).collect();
        let head = if children.is_empty() {
            Head::Leaf(term.clone())
        } else {
            Head::Operator(term.op().clone(), sorts())
        };
        Node { head: self.heads.insert_full(head).0, children }
    }

    /// The term with the head of `node` and these arguments.
    pub(super) fn term(&self, node: &Node, args: &[Term]) -> Term {
        match &self.heads[node.head] {
            Head::Leaf(term) => term.clone(),
            Head::Operator(op, sorts) => {
                Term::new(op.clone(), args, Some(&sorts[0])).unwrap_or_else(|_| Term::truth(false))
            }
        }
    }

    /// The id of exactly this term, and not merely of its class: explanations need that.
    pub fn add(&mut self, term: &Term) -> Id {
        if let Some(known) = self.ids.get(term) {
            return *known;
        }
        let children = term.args().iter().map(|arg| self.add(arg)).collect();
        let node = self.node(term, children);
        *self.ids.entry(term.clone()).or_insert(self.egraph.add_uncanonical(node))
    }

    /// `term` as a pattern, in which `variables` match anything.
    pub fn pattern(&mut self, term: &Term, variables: &[Term]) -> Pattern<Node> {
        fn add(
            graph: &mut Graph,
            term: &Term,
            variables: &[Term],
            ast: &mut PatternAst<Node>,
        ) -> Id {
            if let Some(index) = variables.iter().position(|own| own == term) {
                return ast.add(ENodeOrVar::Var(variable(index)));
            }
            let children = term.args().iter().map(|arg| add(graph, arg, variables, ast)).collect();
            ast.add(ENodeOrVar::ENode(graph.node(term, children)))
        }
        let mut ast = PatternAst::default();
        add(self, term, variables, &mut ast);
        Pattern::new(ast)
    }

    /// Unites the classes of the two sides of the equation.
    pub fn join(&mut self, instance: Instance) {
        let a = self.add(instance.equation.left());
        let b = self.add(instance.equation.right());
        self.egraph.union_trusted(a, b, self.instances.len().to_string());
        self.instances.push(instance);
    }

    pub fn rebuild(&mut self, meter: &Meter) -> Result<(), Exhausted> {
        meter.spend(REBUILD_COST * self.nodes() as u64)?;
        self.egraph.rebuild();
        Ok(())
    }

    pub fn nodes(&self) -> usize {
        self.egraph.total_size()
    }

    pub fn are_equal(&self, a: &Term, b: &Term) -> bool {
        let class = |term: &Term| self.ids.get(term).map(|id| self.egraph.find(*id));
        class(a).is_some_and(|own| class(b) == Some(own))
    }

    pub fn smallest(&self) -> Smallest {
        fn extract(
            graph: &Graph,
            best: &Extractor<AstSize, Node, ()>,
            class: Id,
            found: &mut Smallest,
        ) -> Term {
            let class = graph.egraph.find(class);
            if let Some(known) = found.get(&class) {
                return known.clone();
            }
            let node = best.find_best_node(class);
            let args: Vec<Term> =
                node.children.iter().map(|child| extract(graph, best, *child, found)).collect();
            found.entry(class).or_insert(graph.term(node, &args)).clone()
        }
        let best = Extractor::new(&self.egraph, AstSize);
        let mut found = Smallest::new();
        let mut classes: Vec<Id> = self.egraph.classes().map(|class| class.id).collect();
        classes.sort();
        for class in classes {
            extract(self, &best, class, &mut found);
        }
        found
    }

    /// The terms that were added and pass `test`, in the order of their ids.
    fn terms_where(&self, test: impl Fn(&Term) -> bool) -> Vec<(Term, Id)> {
        let chosen = self.ids.iter().filter(|(term, _)| test(term));
        let mut terms: Vec<(Term, Id)> = chosen.map(|(term, id)| (term.clone(), *id)).collect();
        terms.sort_by_key(|(_, id)| *id);
        terms
    }

    /// For each node in `ring`, that it equals the smallest term of its class. The node is written
    /// with the smallest terms of its children. The shortest equations come first.
    fn node_equations(&self, smallest: &Smallest, ring: &Ring) -> Vec<Term> {
        let smallest_of = |id: &Id| smallest[&self.egraph.find(*id)].clone();
        let mut equations = Vec::new();
        for (class, least) in smallest {
            for node in &self.egraph[*class].nodes {
                let term = self.term(node, &Vec::from_iter(node.children.iter().map(smallest_of)));
                if term != *least && term.ring() == Some(ring) {
                    equations.push(term.equals(least));
                }
            }
        }
        equations.sort_by_key(Term::size);
        equations
    }

    /// What the e-graph knows about elements of `ring`. The calls of functions come first, as they
    /// were written, since those are the atoms of the goal.
    pub fn equations(&mut self, ring: &Ring) -> Vec<Term> {
        let smallest = self.smallest();
        let is_call =
            |term: &Term| matches!(term.op(), Op::Apply | Op::Power | Op::Sum | Op::Product);
        let calls = self.terms_where(|term| term.ring() == Some(ring) && is_call(term));
        let mut equations = IndexSet::new();
        for (call, id) in calls.into_iter().take(MOST_WRITTEN_CALLS) {
            let least = &smallest[&self.egraph.find(id)];
            if call != *least {
                equations.insert(call.equals(least));
            }
        }
        equations.extend(self.node_equations(&smallest, ring));
        // An equation can be explained only if both its sides are in the e-graph.
        for side in equations.iter().flat_map(Term::args) {
            self.add(side);
        }
        self.egraph.rebuild();
        equations.into_iter().filter(|own| self.are_equal(own.left(), own.right())).collect()
    }

    /// Joins the classes whose terms have one normal form. Says whether there were any.
    pub fn join_normal_forms(&mut self, prover: &Prover, smallest: &Smallest) -> Search<bool> {
        let unions_before = self.instances.len();
        let mut normalizer = Normalizer::keeping_unknowns(prover.meter);
        let mut first_with_form = FxHashMap::<Term, Term>::default();
        let is_element = |term: &Term| term.ring().is_some();
        let added = self.terms_where(is_element).into_iter().map(|(term, _)| term);
        for term in added.chain(smallest.values().filter(|term| is_element(term)).cloned()) {
            let first = first_with_form.entry(normalizer.normal(&term)?).or_insert(term.clone());
            self.add(&term);
            if !self.are_equal(first, &term) {
                self.join(Instance::plain("ring", prover.normalize(&term.equals(&*first))?));
            }
        }
        Ok(self.instances.len() > unions_before)
    }
}
