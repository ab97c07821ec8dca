//! The built-in library. It is read when a proof first needs it, and each of its theorems is proved
//! when it is first cited, so it costs nothing at start-up.

use std::path::Path;
use std::sync::LazyLock;

use super::{File, Options, Workspace};
use crate::elaborate::{Module, Signature};
use crate::kernel::{Theorem, classical};

const ORDER: &str = include_str!("../../goals/library/order.goal");

/// The line of `order.goal` that names its ring.
const ORDERED_RING: &str = "ring F := ℤ";

/// The other rings that it is read in, and what their theorems have at the end of their names.
const ORDERED_FIELDS: [(&str, &str); 2] = [("ring F := ℝ", "_real"), ("ring F := ℚ", "_rat")];

const FILES: &[(&str, &str)] = &[
    ("powers", include_str!("../../goals/library/powers.goal")),
    ("sums", include_str!("../../goals/library/sums.goal")),
    ("order", ORDER),
    ("arithmetic", include_str!("../../goals/library/arithmetic.goal")),
    ("residues", include_str!("../../goals/library/residues.goal")),
    ("ideals", include_str!("../../goals/library/ideals.goal")),
    ("quadratic_orders", include_str!("../../goals/library/quadratic_orders.goal")),
    ("quadratic_ideals", include_str!("../../goals/library/quadratic_ideals.goal")),
    ("covering", include_str!("../../goals/library/covering.goal")),
    ("quadratic", include_str!("../../goals/library/quadratic.goal")),
    ("descent", include_str!("../../goals/library/descent.goal")),
    ("cubic_forms", include_str!("../../goals/library/cubic_forms.goal")),
    ("primes", include_str!("../../goals/library/primes.goal")),
    ("primality", include_str!("../../goals/library/primality.goal")),
    ("forms", include_str!("../../goals/library/forms.goal")),
];

/// The files whose theorems are cited only by name. Their statements are long and their ring has two
/// variables, so looking at them would double what `auto` spends on the library for every goal.
const NOT_SEARCHED: [&str; 3] = ["quadratic_orders", "quadratic_ideals", "covering"];

/// Adds a file, which sees the theorems of those before it.
fn add_file(library: &mut Workspace, name: &str, text: String) {
    let mut module = Module::default();
    if let Some(last) = library.files.last() {
        last.module
            .theorems(last.module.mark())
            .for_each(|(name, signature)| module.add_theorem(name, signature.clone()));
        module.next_index = last.module.next_index;
    }
    library.load(Path::new(name), text, module, &mut Vec::new());
}

/// Adds `order.goal` for another ring. Its own names will be hidden by those for ℤ.
fn add_ordered_field(library: &mut Workspace, ring: &str, suffix: &str) {
    let first = library.items.len();
    add_file(library, "order", ORDER.replace(ORDERED_RING, ring));
    let Some(File { module, .. }) = library.files.last_mut() else { return };
    for item in &mut library.items[first..] {
        if let Some(signature) = module.theorem(&item.name, module.mark()).cloned() {
            item.name.push_str(suffix);
            module.add_theorem(&item.name, signature);
        }
    }
}

pub(super) static LIBRARY: LazyLock<Workspace> = LazyLock::new(|| {
    let mut library = Workspace { is_library: true, ..Workspace::empty(&Options::default()) };
    for (name, text) in [("classical", classical::STATEMENTS)].iter().chain(FILES) {
        if *name == "order" {
            ORDERED_FIELDS
                .iter()
                .for_each(|(ring, suffix)| add_ordered_field(&mut library, ring, suffix));
        }
        add_file(&mut library, name, text.to_string());
    }
    library
});

pub(super) fn signatures() -> impl Iterator<Item = (&'static str, &'static Signature)> {
    let module = &LIBRARY.root().module;
    module.theorems(module.mark())
}

pub(super) fn signature(name: &str) -> Option<&'static Signature> {
    let module = &LIBRARY.root().module;
    module.theorem(name, module.mark())
}

pub(super) fn is_searched(signature: &Signature) -> bool {
    let file = &LIBRARY.files[LIBRARY.items[signature.id].file];
    !NOT_SEARCHED.contains(&file.name.as_str())
}

/// A theorem that the kernel states in the goal language. No tactic is involved.
pub fn stated(name: &str) -> Option<Theorem> {
    classical::stated(name, |name| {
        // The library proves some of these, and so hides them from all but older certificates.
        let module = &LIBRARY.files[0].module;
        module.theorem(name, module.mark())?.statement.clone()
    })
}
