//! The names that mean something before any declaration.

/// The functions and predicates.
pub const FUNCTIONS: [&str; 24] = [
    "abs",
    "gcd",
    "coord",
    "norm",
    "trace",
    "conj",
    "det",
    "transpose",
    "ideal",
    "disc",
    "class_number",
    "class_order",
    "class_group",
    "even",
    "odd",
    "squarefree",
    "prime",
    "is_square",
    "unit",
    "coprime",
    "principal",
    "field",
    "maximal",
    "almost_euclidean",
];

/// The calls that bind a variable, as in `sum(k = 1, n, k^2)`. Without arguments they are free names.
pub const OVER_RANGES: [&str; 2] = ["sum", "prod"];

/// The rings, ℕ, and the words that make a type of their arguments.
pub const SORTS: [&str; 14] = [
    "ℕ", "Nat", "ℤ", "ℚ", "ℝ", "Int", "Rat", "Real", "Z", "Q", "CommRing", "ZMod", "Matrix",
    "Ideal",
];

/// Lean's predicates and functions, with the names that they have here.
const IN_LEAN: [(&str, &str); 13] = [
    ("Squarefree", "squarefree"),
    ("Even", "even"),
    ("Odd", "odd"),
    ("Prime", "prime"),
    ("IsPrime", "prime"),
    ("IsPrincipal", "principal"),
    ("IsSquare", "is_square"),
    ("IsUnit", "unit"),
    ("Coprime", "coprime"),
    ("IsCoprime", "coprime"),
    ("IsField", "field"),
    ("natAbs", "abs"),
    ("absNorm", "norm"),
];

/// The built-in function that `name` stands for, here or in Lean, as in `Nat.Prime`.
pub(super) fn function_for(name: &str) -> Option<&'static str> {
    let last = name.rsplit('.').next()?;
    let translated = IN_LEAN.iter().find(|(lean, _)| *lean == last).map(|(_, own)| *own);
    let mut own = FUNCTIONS.into_iter().chain(["sqrt", "ZMod", "Matrix", "Ideal"]);
    translated.or_else(|| own.find(|own| *own == last))
}
