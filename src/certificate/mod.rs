//! Certificates: the proofs of a file as one JSON document. `docs/certificates.md` has the format.
//!
//! Every number that refers to an object or a step must refer to an earlier one, so no document can
//! be cyclic.

mod fault;
mod read;
mod replay;
#[cfg(test)]
mod tests;
mod write;

use serde::{Deserialize, Serialize};

use crate::files::Kind;
use crate::kernel::{Int, Name, Op, Rule};
pub use read::CertificateError;
pub use replay::verify;
pub use write::write;

const FORMAT: &str = "tactic-certificate";
const VERSION: u32 = 1;

/// A certificate of any version starts with its format, however it is indented.
pub const KIND: Kind = Kind {
    name: "a certificate",
    recognizes: |start| {
        let opening = format!(r#"{{"format":"{FORMAT}""#);
        let text = crate::syntax::decode(start);
        text.chars().filter(|c| !c.is_whitespace()).take(opening.len()).eq(opening.chars())
    },
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    format: String,
    version: u32,
    objects: Vec<Object>,
    steps: Vec<Entry>,
    theorems: Vec<Claim>,
}

/// A sort or a term. A ring stands for the sort of its elements.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Object {
    Int,
    Rat,
    Real,
    Modular(Int),
    Arbitrary(Name),
    /// Each entry is a left factor, a right factor, a coordinate and its coefficient.
    Table {
        base: usize,
        rank: usize,
        one: Option<Vec<usize>>,
        entries: Vec<[usize; 4]>,
    },
    Ideal(usize),
    Function(Vec<usize>),
    /// An operator, its arguments, and the sort if those leave it open. A binder's arguments
    /// are the variables that it binds and then its body.
    Term(Op, Vec<usize>, Option<usize>),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
enum Entry {
    /// A rule, its terms and its premises.
    Step(Rule, Vec<usize>, Vec<usize>),
    /// Gives a name to the theorem that an earlier step proves.
    Lemma(String, usize),
    /// A theorem that the kernel states, and its statement.
    Stated(String, usize),
    /// An axiom of the goal file, and its statement.
    Axiom(String, usize),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Claim {
    name: String,
    /// Whether it stands in an imported file.
    imported: bool,
    step: usize,
    /// For a refutation, the ring chosen for each arbitrary one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    refuted_in: Option<Vec<[usize; 2]>>,
}
