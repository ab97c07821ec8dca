//! Tactics: each takes a goal and searches for a proof, which the kernel checks step by step.
//!
//! The folders are layers, and each imports only those before it in this list: [`engine`],
//! [`logic`], [`identities`], [`arithmetic`], [`number_fields`], [`equations`], [`auto`]. What a
//! layer needs from a later one reaches it as a value, in the [`TOOLBOX`].
//!
//! To add a tactic, write its file and give it a row in [`TACTICS`]; see `docs/adding-a-tactic.md`.

pub mod arithmetic;
pub mod auto;
pub mod engine;
pub mod equations;
pub mod identities;
pub mod logic;
pub mod number_fields;

use crate::elaborate::Elaborator;
use crate::syntax::Span;
use arithmetic::{
    decide, diophantine, egg, factor, grobner, modular, nlinarith, omega, sum_of_squares,
};
use engine::Action::{Close, CloseAndNote, Transform};
use engine::{Action, Takes, Toolbox};
pub use engine::{Context, Failure, Goal, Proved, Prover, SPECIAL_FORMS, Search, Suggestion};
use equations::mordell::descent;
use equations::{mordell, thue};
pub use identities::norm_num::evaluate;
use identities::{
    certified, expansion, inverse, linear_combination, matrix_forms, norm_num, times_table,
};
use number_fields::{class_group, covering, ideal};

impl<'a> Prover<'a> {
    /// A prover that has every tactic, for the proof at `span`.
    pub fn new(elaborator: Elaborator<'a>, context: &'a dyn Context, span: Span) -> Prover<'a> {
        Prover::with_toolbox(&TOOLBOX, elaborator, context, span)
    }
}

static TOOLBOX: Toolbox = Toolbox {
    tactics: TACTICS,
    forms: logic::FORMS,
    auto: auto::prove,
    linear: |prover, goal| arithmetic::prove(prover, goal, &omega::WITHOUT_POWERS),
    by_equations: |prover, goal| arithmetic::prove(prover, goal, &grobner::STRATEGY),
    unfold_call: expansion::unfold_call,
    evaluators: &[
        ("norm_num", |prover, _, term| inverse::inverse(prover, term)),
        ("norm_num", expansion::evaluate),
        ("factor", factor::decide),
        ("covering", covering::evaluate),
        ("ideal", ideal::evaluate),
        ("class_group", class_group::evaluate),
    ],
    ideal_normal_form: ideal::normal_form,
    model_finders: auto::MODEL_FINDERS,
};

/// The name of each tactic, what it takes after its name, and what it does.
pub const TACTICS: &[(&str, Takes, Action)] = &[
    ("auto", Takes::LEMMAS, CloseAndNote(auto::run)),
    ("times_table", Takes::NOTHING, Close(times_table::run)),
    ("ring", Takes::NOTHING, Close(times_table::ring)),
    ("calc_tac", Takes::NOTHING, Close(times_table::calc_tac)),
    ("ring_nf", Takes::PLACES, Transform(norm_num::ring_nf)),
    ("norm_num", Takes::RULES, Transform(norm_num::run)),
    ("linear_combination", Takes::OPTIONAL_TERM, Close(linear_combination::run)),
    ("factor", certified::REPLACES, Transform(factor::run)),
    ("hermite", certified::REPLACES, Transform(matrix_forms::hermite)),
    ("smith", certified::REPLACES, Transform(matrix_forms::smith)),
    ("ideal", certified::ANSWERS, Close(ideal::run)),
    ("class_group", certified::ANSWERS, Close(class_group::run)),
    ("grobner", Takes::LEMMAS, Close(grobner::run)),
    ("egg", Takes::LEMMAS, Close(egg::run)),
    ("omega", Takes::LEMMAS, Close(omega::omega)),
    ("linarith", Takes::LEMMAS, Close(omega::linarith)),
    ("nlinarith", Takes::LEMMAS, Close(nlinarith::run)),
    ("sum_of_squares", Takes::LEMMAS, Close(sum_of_squares::run)),
    ("decide", Takes::LEMMAS, Close(decide::run)),
    ("modular", Takes { list: true, ..Takes::OPTIONAL_TERM }, Close(modular::run)),
    ("diophantine", Takes::LEMMAS, Close(diophantine::run)),
    ("covering", Takes::NOTHING, Close(covering::run)),
    ("descent", Takes::LEMMAS, Close(descent::run)),
    ("mordell", Takes::LEMMAS, Close(mordell::run)),
    ("thue", Takes::LEMMAS, Close(thue::run)),
    ("exact", Takes::TERM, CloseAndNote(logic::exact)),
    ("refine", Takes::TERM, Transform(logic::refine)),
    ("apply", Takes::TERM, Transform(logic::apply)),
    ("specialize", Takes::TERM, Transform(logic::specialize)),
    ("constructor", Takes::NOTHING, Transform(logic::constructor)),
    ("left", Takes::NOTHING, Transform(logic::left)),
    ("right", Takes::NOTHING, Transform(logic::right)),
    ("use", Takes::TERMS, Transform(logic::use_witnesses)),
    ("exists", Takes::TERMS, Transform(logic::use_witnesses)),
    ("by_contra", Takes::OPTIONAL_TERM, Transform(logic::by_contra)),
    ("exfalso", Takes::NOTHING, Transform(logic::exfalso)),
    ("show", Takes::TERM, Transform(logic::show)),
    ("symm", Takes::PLACES, Transform(logic::symm)),
    ("push_neg", Takes::PLACES, Transform(logic::push_neg)),
    ("unfold", Takes::NAMES_AND_PLACES, Transform(logic::unfold)),
    ("clear", Takes::TERM, Transform(logic::clear)),
    ("ext", Takes::OPTIONAL_TERM, Transform(logic::ext)),
    ("subst", Takes::TERM, Transform(logic::subst)),
    ("rw", Takes::RULES, Transform(logic::rw)),
    ("rfl", Takes::NOTHING, Close(logic::rfl)),
    ("assumption", Takes::NOTHING, Close(logic::assumption)),
    ("contradiction", Takes::NOTHING, Close(logic::contradiction)),
    ("trivial", Takes::NOTHING, Close(logic::trivial)),
    ("sorry", Takes::NOTHING, Close(logic::sorry)),
];
