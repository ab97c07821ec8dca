//! Identifiers and comments that Coq's lexer accepts.

use rustc_hash::FxHashSet;

/// Coq's keywords, and the names that statements use.
const RESERVED: &str = "as at by cofix else end exists exists2 fix for forall fun if in let match mod \
    return then using where with IF Prop SProp Set Type Axiom CoFixpoint Definition Fixpoint \
    Hypothesis Notation Parameter Theorem Variable Eval Inline All True False Z QQ RR ZMod CommRing \
    OrderedField Base Logic Datatypes QArith_base inverts abs ediv emod divides congruent even odd is_square \
    is_unit coprime squarefree prime int_inv int_pow int_sum int_prod ring_pow ring_sum ring_prod";

/// After `Module`, Coq takes these for a part of the command.
const MODULE_FLAGS: [&str; 2] = ["Import", "Export"];

/// The modules of the theory.
const THEORY: [&str; 2] = ["Notions", "Theory"];

/// Before a colon and a parenthesis, these start a tactic inside a term.
const QUOTATIONS: [&str; 2] = ["ltac", "ltac2"];

/// What the names that the export makes up start with.
const OWN_PREFIXES: [&str; 3] = ["step_", "hyp_", "about_"];

/// `label` as an identifier that has no other meaning in the file.
pub fn identifier(label: &str) -> String {
    let spell = |c: char| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '\'' => c.to_string(),
        'α'..='ω' | 'Α'..='Ρ' | 'Σ'..='Ω' | '₀'..='₉' => c.to_string(),
        '.' => "_".into(),
        '’' | '′' => "'".into(),
        _ => format!("u{:X}", u32::from(c)),
    };
    let name: String = label.chars().map(spell).collect();
    if !name.starts_with(char::is_alphabetic) || OWN_PREFIXES.iter().any(|p| name.starts_with(p)) {
        format!("x{name}")
    } else if RESERVED.split(' ').any(|word| word == name) {
        name + "_"
    } else {
        name
    }
}

/// The identifier for `label`, numbered if need be so that it `is_free`.
pub fn variant(label: &str, is_free: impl Fn(&str) -> bool) -> String {
    let plain = identifier(label);
    let spelling = |number| match number {
        0 => plain.clone(),
        1 => format!("{plain}'"),
        _ => format!("{plain}'{number}"),
    };
    (0..usize::MAX).map(spelling).find(|name| is_free(name)).unwrap_or_default()
}

/// The same, for the module of a ring.
pub fn module(label: &str, is_free: impl Fn(&str) -> bool) -> String {
    let suffix = if MODULE_FLAGS.contains(&label) || THEORY.contains(&label) { "_" } else { "" };
    variant(&format!("{label}{suffix}"), is_free)
}

/// The constant `name` as a term, which a type may follow.
pub fn mention(name: &str) -> String {
    if QUOTATIONS.contains(&name) { format!("({name})") } else { name.into() }
}

/// The names of a file. No variable has the name of a constant, so none hides one.
#[derive(Default)]
pub struct Names {
    constants: FxHashSet<String>,
    variables: FxHashSet<String>,
    counter: u32,
}

impl Names {
    pub fn constant(&mut self, label: &str) -> String {
        let name =
            variant(label, |name| !self.constants.contains(name) && !self.variables.contains(name));
        self.constants.insert(name.clone());
        name
    }

    pub fn variable(&mut self, label: &str, is_free: impl Fn(&str) -> bool) -> String {
        let is_unused = |name: &str| !self.constants.contains(name) && !QUOTATIONS.contains(&name);
        let name = variant(label, |name| is_unused(name) && is_free(name));
        self.variables.insert(name.clone());
        name
    }

    pub fn number(&mut self) -> u32 {
        self.counter += 1;
        self.counter
    }
}

/// Inside a comment, Coq still reads nested comments and strings.
pub fn comment(text: &str) -> String {
    let printable = text.replace("\r\n", "\n").replace(|c: char| c.is_control() && c != '\n', " ");
    let inert = printable.replace("(*", "( *").replace("*)", "* )").replace('"', "''");
    format!("(* {} *)\n", inert.replace('\n', "\n   "))
}
