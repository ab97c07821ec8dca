//! Syntax trees. Types, terms, propositions and proof terms are all expressions.

use super::{Span, SyntaxError, Warning};
use crate::kernel::Int;

#[derive(Clone, Debug, PartialEq)]
pub struct Ident {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Number(Int),
    Name(String),
    Sqrt(Box<Expr>),
    /// `f(a, b)`, or `f a b` in a proof.
    Call(Box<Expr>, Vec<Expr>),
    Negate(Box<Expr>),
    /// A run of operators of one precedence, kept flat so that a long sum is not deep.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Power(Box<Expr>, Box<Expr>),
    Abs(Box<Expr>),
    Ascription(Box<Expr>, Box<Expr>),
    Tuple(Vec<Expr>),
    /// `⟨…⟩`: coordinates, or the parts of a proof.
    Angle(Vec<Expr>),
    List(Vec<Expr>),
    Set(Vec<Expr>),

    Relation(Relation, Box<Expr>, Box<Expr>),
    /// `[a, b, n]` for `a ≡ b [ZMOD n]`.
    Congruence(Box<[Expr; 3]>),
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    /// An implication, or the type of a function.
    Arrow(Box<Expr>, Box<Expr>),
    Iff(Box<Expr>, Box<Expr>),
    Quantified(Quantifier, Vec<Binder>, Box<Expr>),
    /// `∀ x ∈ range, body`.
    Ranged(Quantifier, Box<Binder>, Box<Expr>),

    Ring(Box<RingSyntax>),

    /// `h.1`, `h.mp`, `Or.inl`.
    Field(Box<Expr>, Box<Ident>),
    /// `(d := -13)`, among the arguments of a theorem.
    Named(Box<Ident>, Box<Expr>),
    Fun(Vec<Pattern>, Box<Expr>),
    By(Vec<Tactic>),
    /// `?_`: a proof that is left as a new goal.
    Hole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    Over,
    Modulo,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Subset,
    Divides,
    NotDivides,
    In,
    NotIn,
    Equivalent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RingSyntax {
    /// `B[a, b] / (f, g)`.
    Quotient { base: Expr, generators: Vec<Ident>, polynomials: Vec<Expr> },
    /// `B[√d]`.
    Roots { base: Expr, roots: Vec<Expr> },
    /// `table B [1, i] { i*i = -1 }`.
    Table { base: Expr, basis: Vec<Expr>, products: Vec<Expr> },
    /// `order K [1, w := (1 + a)/2]`.
    Order { field: Expr, basis: Vec<(Option<Ident>, Expr)> },
}

/// `(x y : T)` or `(h : P)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Binder {
    pub names: Vec<Ident>,
    pub of: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    /// A name, `_`, or `rfl`.
    Name(Ident),
    Parts(Vec<Pattern>, Span),
    Alternatives(Vec<Pattern>, Span),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tactic {
    pub kind: TacticKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TacticKind {
    Call(Call),
    Intro(Vec<Pattern>),
    /// `have`, `obtain` and `rcases`. With no proof, `auto` finds one.
    Have {
        pattern: Pattern,
        claim: Option<Expr>,
        proof: Option<Expr>,
    },
    Suffices {
        pattern: Pattern,
        claim: Expr,
        proof: Expr,
    },
    ByCases {
        name: Option<Ident>,
        claim: Expr,
    },
    Calc(Vec<(Expr, Expr)>),
    Induction(Box<Induction>),
    /// `· …`, which must close the first goal.
    Bullet(Vec<Tactic>),
    /// `(…)`.
    Group(Vec<Tactic>),
    /// `a <;> b <;> …`.
    Then(Vec<Tactic>),
    AllGoals(Vec<Tactic>),
    Try(Vec<Tactic>),
}

/// `induction SUBJECT, BOUND from START using PRINCIPLE generalizing NAMES with CASES`.
#[derive(Clone, Debug, PartialEq)]
pub struct Induction {
    pub subject: Expr,
    /// A hypothesis that bounds the subject from below.
    pub bound: Option<Ident>,
    pub start: Option<Expr>,
    pub principle: Option<Ident>,
    pub generalizing: Vec<Ident>,
    pub cases: Vec<InductionCase>,
    /// The names after a `with` that has no cases. They go to each goal that brings new names.
    pub names: Vec<Ident>,
}

/// `| succ n ih => …`.
#[derive(Clone, Debug, PartialEq)]
pub struct InductionCase {
    pub label: Ident,
    pub names: Vec<Ident>,
    pub tactics: Vec<Tactic>,
}

/// The shape of every other tactic: `NAME ARGUMENTS only [LIST] with "TEXT" at NAMES`.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub name: Ident,
    /// Written `auto?`: the tactic says what it found.
    pub asks: bool,
    pub arguments: Vec<Expr>,
    pub only: bool,
    /// Each entry, and whether `←` stands before it.
    pub list: Vec<(bool, Expr)>,
    pub with: Option<Ident>,
    /// Hypotheses, `⊢` for the goal, or `*` for all.
    pub at: Vec<Ident>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub keyword: Keyword,
    /// Known even when the rest does not parse.
    pub name: Option<Ident>,
    pub span: Span,
    pub body: Result<Body, SyntaxError>,
    /// About the comments in all of it but its proof.
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Theorem,
    Lemma,
    Example,
    Axiom,
    Ring,
    Def,
    Variable,
    Import,
    Eval,
    /// Text before the first declaration.
    Missing,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    /// A theorem, a lemma, an example or an axiom.
    Claim {
        binders: Vec<Binder>,
        statement: Expr,
        proof: Option<Expr>,
    },
    Ring(Expr),
    Def {
        binders: Vec<Binder>,
        sort: Option<Expr>,
        value: Expr,
    },
    /// A `def` by cases. Each is a pattern and a value.
    Recursion {
        binders: Vec<Binder>,
        sort: Expr,
        cases: Vec<(Expr, Expr)>,
    },
    Variables(Vec<Binder>),
    Import(Ident),
    Eval(Expr),
}

impl Expr {
    pub fn as_name(&self) -> Option<&str> {
        if let ExprKind::Name(name) = &self.kind { Some(name) } else { None }
    }

    /// The leaves of a term, through its operators, brackets and the arguments of its calls.
    pub fn leaves(&self) -> Vec<&Expr> {
        use ExprKind::*;
        let (mut leaves, mut pending) = (Vec::new(), vec![self]);
        while let Some(next) = pending.pop() {
            match &next.kind {
                Sqrt(inner) | Negate(inner) | Abs(inner) => pending.push(inner),
                Power(base, exponent) => pending.extend([&**exponent, &**base]),
                Call(_, parts) | Angle(parts) | List(parts) => pending.extend(parts.iter().rev()),
                Chain(first, rest) => {
                    pending.extend(rest.iter().rev().map(|(_, part)| part).chain([&**first]))
                }
                _ => leaves.push(next),
            }
        }
        leaves
    }
}

impl Pattern {
    pub fn span(&self) -> Span {
        match self {
            Pattern::Name(name) => name.span,
            Pattern::Parts(_, span) | Pattern::Alternatives(_, span) => *span,
        }
    }
}
