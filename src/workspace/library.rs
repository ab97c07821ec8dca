//! The built-in library. It is read when a proof first needs it, and each of its theorems is proved
//! when it is first cited, so it costs nothing at start-up.

use std::path::Path;
use std::sync::LazyLock;

use super::{Options, Workspace};
use crate::elaborate::{Module, Signature};
use crate::kernel::{Theorem, classical};

const FILES: [(&str, &str); 7] = [
    ("powers", include_str!("../../goals/library/powers.goal")),
    ("arithmetic", include_str!("../../goals/library/arithmetic.goal")),
    ("ideals", include_str!("../../goals/library/ideals.goal")),
    ("quadratic", include_str!("../../goals/library/quadratic.goal")),
    ("descent", include_str!("../../goals/library/descent.goal")),
    ("cubic_forms", include_str!("../../goals/library/cubic_forms.goal")),
    ("primes", include_str!("../../goals/library/primes.goal")),
];

fn load<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Workspace {
    let mut library = Workspace { is_library: true, ..Workspace::empty(&Options::default()) };
    for (name, text) in files {
        let mut module = Module::default();
        if let Some(last) = library.files.last() {
            last.module
                .theorems(last.module.mark())
                .for_each(|(name, signature)| module.add_theorem(name, signature.clone()));
            module.next_index = last.module.next_index;
        }
        library.load(Path::new(name), text.into(), module, &mut Vec::new());
    }
    library
}

pub(super) static LIBRARY: LazyLock<Workspace> =
    LazyLock::new(|| load([("classical", classical::STATEMENTS)].into_iter().chain(FILES)));

pub(super) fn signatures() -> impl Iterator<Item = (&'static str, &'static Signature)> {
    let module = &LIBRARY.root().module;
    module.theorems(module.mark())
}

pub(super) fn signature(name: &str) -> Option<&'static Signature> {
    let module = &LIBRARY.root().module;
    module.theorem(name, module.mark())
}

/// A theorem that the kernel states in the goal language. No tactic is involved.
pub fn stated(name: &str) -> Option<Theorem> {
    classical::stated(name, |name| {
        // The library proves some of these, and so hides them from all but older certificates.
        let module = &LIBRARY.files[0].module;
        module.theorem(name, module.mark())?.statement.clone()
    })
}
