//! Why a theorem is left out of the Coq file.

use crate::kernel::{Exhausted, Rejection};
use crate::tactics::Failure;
use crate::workspace::Status;

pub type Written<T = String> = Result<T, Obstacle>;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Obstacle {
    #[error("its status is `{0}`")]
    NotProved(Status),
    #[error("it rests on {0}, which Coq's standard library lacks")]
    Classical(String),
    #[error("it needs more of number fields than the export proves")]
    NumberFields,
    #[error("it needs the excluded middle for {0}, which would be an axiom in Coq")]
    ExcludedMiddle(String),
    #[error("it cites `{0}`, and {1}")]
    Cites(String, Box<Obstacle>),
    #[error("a calculation in it is too large for Coq's own arithmetic")]
    TooLarge,
    #[error("it has {0}, for which there is no translation")]
    Untranslated(&'static str),
}

impl Obstacle {
    pub fn is_excluded_middle(&self) -> bool {
        match self {
            Obstacle::Cites(_, why) => why.is_excluded_middle(),
            _ => matches!(self, Obstacle::ExcludedMiddle(_)),
        }
    }
}

/// The steps that the export adds to a proof go through the kernel too, and one was refused.
pub const UNCHECKED: Obstacle = Obstacle::Untranslated("a step of an unusual shape");

/// Coq would have to compare functions, which it cannot do without an axiom.
pub const TWO_RECURSIONS: Obstacle = Obstacle::Untranslated("one recursion in two spellings");

impl From<Failure> for Obstacle {
    fn from(_: Failure) -> Obstacle {
        UNCHECKED
    }
}

impl From<Rejection> for Obstacle {
    fn from(rejection: Rejection) -> Obstacle {
        if matches!(rejection, Rejection::Exhausted(_)) { Obstacle::TooLarge } else { UNCHECKED }
    }
}

impl From<Exhausted> for Obstacle {
    fn from(_: Exhausted) -> Obstacle {
        Obstacle::TooLarge
    }
}
