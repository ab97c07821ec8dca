//! Completion of tactics, theorems, names and symbols.

use indexmap::IndexMap;
use lsp_types::{
    CompletionItem, CompletionItemKind as Kind, CompletionList, CompletionResponse, Position,
    TextEdit,
};

use super::analysis::Analysis;
use super::names::{path_at, word_at};
use super::symbols;
use crate::elaborate::{Entry, FUNCTIONS, InPlace, OVER_RANGES, Signature};
use crate::tactics::{SPECIAL_FORMS, TACTICS};
use crate::workspace::{Item, Workspace};

const KEYWORDS: [&str; 9] =
    ["theorem", "lemma", "example", "axiom", "def", "variable", "import", "by", "only"];

pub fn complete(analysis: &Analysis, position: Position) -> Option<CompletionResponse> {
    let (workspace, (offset, item)) = (analysis.workspace(), analysis.locate(position));
    let text = &workspace.root().text;
    let replacing =
        |start: usize, new: &str| TextEdit::new(analysis.lines().range(start..offset), new.into());
    // `/\` is a conjunction, and starts no symbol.
    let escape = text[..offset].rsplit_once('\\').filter(|(before, typed)| {
        !before.ends_with('/') && symbols::all().any(|(name, _)| name.starts_with(typed))
    });
    if let Some((before, typed)) = escape {
        let entry = |(name, symbol): (&str, &str)| CompletionItem {
            kind: Some(Kind::OPERATOR),
            text_edit: Some(replacing(before.len(), symbol).into()),
            ..CompletionItem::new_simple(format!("\\{name}"), symbol.into())
        };
        let items = symbols::all().filter(|(name, _)| name.starts_with(typed)).map(entry).collect();
        return Some(CompletionList { is_incomplete: true, items }.into());
    }
    // Of two things with one name, the first that is offered is the one that the name means.
    let mut offers: IndexMap<String, (Kind, String)> = IndexMap::new();
    let mut offer = |name: &str, kind, detail: &str| {
        offers.entry(name.into()).or_insert((kind, detail.into()));
    };
    if let Some(item) = item {
        in_scope(workspace, item, offset, &mut offer);
    }
    let tactics = TACTICS.iter().map(|(name, ..)| *name).chain(SPECIAL_FORMS);
    tactics.for_each(|name| offer(name, Kind::KEYWORD, "tactic"));
    FUNCTIONS
        .into_iter()
        .chain(OVER_RANGES)
        .for_each(|name| offer(name, Kind::FUNCTION, "built in"));
    KEYWORDS.into_iter().for_each(|name| offer(name, Kind::KEYWORD, "keyword"));
    let [word, path] =
        [word_at, path_at].map(|typed| replacing(typed(text, offset).start, "").range);
    let entry = |(name, (kind, detail)): (String, _)| {
        let typed = if name.contains('.') { path } else { word };
        CompletionItem {
            kind: Some(kind),
            text_edit: Some(TextEdit::new(typed, name.clone()).into()),
            ..CompletionItem::new_simple(name, detail)
        }
    };
    Some(offers.into_iter().map(entry).collect::<Vec<_>>().into())
}

fn in_scope(
    workspace: &Workspace,
    item: &Item,
    offset: usize,
    offer: &mut impl FnMut(&str, Kind, &str),
) {
    let (module, notation) = (&workspace.root().module, workspace.notation(item));
    // Below a declaration its own names are in scope too, though a proof cannot cite itself.
    let next = workspace.own_items().find(|other| other.id > item.id);
    let names = next.map_or(module.mark(), |next| next.mark);
    if let Some(declaration) = super::tree::parse(workspace, item) {
        let locals =
            super::tree::bound_names(&declaration, offset.saturating_sub(item.span.start as usize));
        locals.iter().for_each(|name| offer(&name.text, Kind::VARIABLE, "local"));
    }
    for name in module.names(names) {
        match module.entry(name, names) {
            Some(Entry::Ring(_)) => offer(name, Kind::CLASS, "ring"),
            Some(Entry::Value(value)) => offer(name, Kind::CONSTANT, &notation.sort(value.sort())),
            _ => offer(name, Kind::FUNCTION, "definition"),
        }
    }
    let mut offer_theorem = |(name, signature): (&str, &Signature)| {
        let statement = signature.statement.as_ref().map(|statement| notation.brief(statement));
        offer(name, Kind::REFERENCE, &statement.unwrap_or_default());
    };
    module.theorems(item.mark).for_each(&mut offer_theorem);
    workspace.with_prover(item, &InPlace::default(), |prover| {
        prover.context.library().into_iter().for_each(offer_theorem);
    });
}
