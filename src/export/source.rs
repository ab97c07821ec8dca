//! A goal file as its author laid it out: comments and declarations, in order.

use crate::elaborate::{Entry, Mark};
use crate::syntax::ast::Keyword;
use crate::workspace::{Item, Workspace};

const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

pub enum Piece<'w> {
    /// One paragraph, without its comment marks.
    Comment(String),
    /// A declaration and its text.
    Declaration(&'w Item, &'w str),
}

pub fn pieces(workspace: &Workspace) -> Vec<Piece<'_>> {
    let (text, mut pieces, mut read) = (&workspace.root().text, Vec::new(), 0);
    for item in workspace.own_items() {
        let before = text.get(read..item.span.start as usize).unwrap_or("");
        pieces.extend(paragraphs(before).map(Piece::Comment));
        pieces.push(Piece::Declaration(item, &text[item.span.range()]));
        read = item.span.end as usize;
    }
    pieces.extend(paragraphs(&text[read..]).map(Piece::Comment));
    pieces
}

/// The place from which the names that `item` declares are in force.
pub fn after(workspace: &Workspace, item: &Item) -> Mark {
    let next = workspace.own_items().find(|other| other.span.start > item.span.start);
    next.map_or(workspace.root().module.mark(), |next| next.mark)
}

/// What the name of `item` stands for, if it is a ring or a definition.
pub fn declared<'w>(workspace: &'w Workspace, item: &Item) -> Option<&'w Entry> {
    let declares = matches!(item.keyword, Keyword::Ring | Keyword::Def);
    declares.then(|| workspace.root().module.entry(&item.name, after(workspace, item)))?
}

/// `gap` lies between declarations, so it holds only comments and space.
fn paragraphs(gap: &str) -> impl Iterator<Item = String> {
    let (mut plain, mut rest, mut depth) = (String::new(), gap, 0);
    while let Some(next) = rest.chars().next() {
        let length = if depth == 0 && rest.starts_with("--") {
            let line = rest.split(LINE_ENDS).next().unwrap_or(rest);
            plain += line.trim_start_matches('-');
            line.len()
        } else if let Some(inside) = rest.strip_prefix("/-") {
            depth += 1;
            // Lean's documentation comments open with a third character.
            2 + usize::from(inside.starts_with("- ") || inside.starts_with('!'))
        } else if depth > 0 && rest.starts_with("-/") {
            depth -= 1;
            2
        } else {
            plain.extend((next != '\u{FEFF}').then_some(next));
            next.len_utf8()
        };
        rest = &rest[length..];
    }
    let lines: Vec<&str> = plain.lines().map(str::trim).collect();
    let filled = lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty());
    filled.map(|lines| lines.join("\n")).collect::<Vec<_>>().into_iter()
}
