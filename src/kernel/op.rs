//! The operators of terms and propositions. `sort.rs` says which arguments each one takes.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Int;

/// A free variable or an arbitrary ring. The index tells apart those with one label.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Name {
    pub label: Arc<str>,
    pub index: u32,
}

/// The label that a bound variable was written with. It is for display: all hints are equal.
#[derive(Clone, Debug, Eq, Serialize, Deserialize)]
pub struct Hint(pub Arc<str>);

impl PartialEq for Hint {
    fn eq(&self, _: &Hint) -> bool {
        true
    }
}

impl Hash for Hint {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// An operator that speaks of a whole ring takes an element, usually 0, and reads only its ring.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Op {
    Var(Name),
    /// A bound variable, named by the height of its binder. It never leaves the kernel.
    #[serde(skip)]
    Bound(u32),
    /// The variable of a `Lambda`, by how many others lie between. It never leaves the kernel.
    #[serde(skip)]
    Local(u32),
    /// What building an ill-sorted term gives. No step may contain it.
    #[serde(skip)]
    Invalid,
    /// A function and its arguments.
    Apply,
    /// The function that takes a variable to a term.
    Lambda(Hint),
    /// A function that is defined by recursion on its last argument. The hint is its name, and the
    /// arguments are its cases, as `rules/recursion.rs` describes.
    Recursion(Hint),
    /// `[f, n]`: what the recursion `f` may know of itself at `n`, which is its values below `n`.
    Earlier,
    /// `[a, b, f]` for `f(a) + … + f(b)`, and for the product, both nested to the left.
    Sum,
    Product,

    Num(Int),
    /// `Add`, `Mul`, `Pow` and `Power` also act on ideals.
    Add,
    Sub,
    Neg,
    Mul,
    /// Nested to the left: `x^3` is `(x*x)*x`.
    Pow(Int),
    /// `[x, e]` for any integer term `e`.
    Power,
    /// `a` times the inverse of `b`, or 0 if there is none.
    Div,
    /// Euclidean quotient and remainder in ℤ.
    Quot,
    Rem,
    Abs,
    Gcd,
    /// The image under the map from ℤ, from ℚ or from a base.
    Cast,

    Basis(usize),
    /// The element with the arguments as coordinates.
    Vector,
    Coord(usize),
    /// An element of the base acting on an element.
    Scale,
    /// For `[x, b₀, b₁, …]`, the sum of `coord(x, i) * bᵢ`: how an order maps into its field.
    Embed,
    Norm,
    Trace,
    Conj,
    /// These three read the coordinates as a square matrix, by rows.
    Det,
    MatrixTrace,
    Transpose,

    /// The ideal that the arguments generate.
    Span,
    IdealNorm,
    ClassOrder,
    ClassNumber,
    Disc,

    True,
    False,
    And,
    Or,
    /// `¬ P` is `P → False`.
    Implies,
    Iff,
    Forall(Hint),
    Exists(Hint),
    Eq,
    Le,
    Lt,
    /// `0 ≤ n`, as the condition that a binder `n : ℕ` brings with it.
    Natural,
    Divides,
    /// `[a, b, n]` for `a ≡ b [ZMOD n]`.
    Congruent,
    Even,
    Odd,
    Squarefree,
    /// Of an integer or an ideal.
    Prime,
    IsSquare,
    Unit,
    /// Of two elements or two ideals.
    Coprime,
    Member,
    Subset,
    Principal,
    Equivalent,
    Field,
    Maximal,
    /// The class group has these invariant factors.
    ClassGroup(Arc<[Int]>),
    /// For `[0, I, J, …]`: the ring is a ring of integers, and the ideals are not zero and generate
    /// its class group.
    Generates,
    /// `[0, r₁, r₂, …]`: the ring and the multipliers.
    AlmostEuclidean,
}

impl Op {
    pub fn is_quantifier(&self) -> bool {
        matches!(self, Op::Forall(_) | Op::Exists(_))
    }

    pub fn is_binder(&self) -> bool {
        self.is_quantifier() || matches!(self, Op::Lambda(_))
    }
}
