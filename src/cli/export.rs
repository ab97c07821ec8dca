//! `tactic export`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::output::{Error, print, tell};
use crate::export::{coq, html, latex};
use crate::report::Tally;
use crate::report::text::{self, Style};
use crate::workspace::{Item, Options, Status, Workspace, in_order};

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// One file for Coq and its standard library
    Coq,
    /// One page that works offline
    Html,
    /// An article for pdfLaTeX
    Latex,
}

#[derive(Args)]
#[command(after_help = "Examples:
  tactic export --to coq identities.goal > Identities.v && coqc Identities.v
  tactic export --to html goals/mordell13.goal > mordell13.html
  tactic export --to latex goals/mordell13.goal > mordell13.tex")]
pub struct Arguments {
    /// The language to write
    #[arg(long, value_name = "FORMAT")]
    to: Target,
    /// A goal file, or - for standard input
    #[arg(value_name = "FILE")]
    path: PathBuf,
}

/// The exit status is that of `tactic check`: a theorem that Coq lacks the means for is no failure.
pub fn run(arguments: &Arguments, options: &Options) -> Result<Tally, Error> {
    let workspace = Workspace::open(&arguments.path, options)?;
    let items: Vec<&Item> = workspace.own_items().filter(|item| item.is_reported()).collect();
    let (mut tally, mut messages) = (Tally::default(), String::new());
    let check = |number: usize| (items[number], workspace.outcome(items[number]).status);
    let _: ControlFlow<()> = in_order(items.len(), &options.limits, check, |(item, status)| {
        tally.add(status);
        if !matches!(status, Status::Proved | Status::Refuted) {
            messages += &text::explanation(&workspace, item, Style::default());
        }
        ControlFlow::Continue(())
    });
    for item in workspace.own_items() {
        tally.add_warnings(workspace.warnings(item).len());
        messages += &text::warnings(&workspace, item, Style::default());
    }
    let text = match arguments.to {
        Target::Coq => {
            let coq::Export { text, left_out } = coq::export(&workspace);
            messages.extend(left_out.iter().map(|(name, why)| format!("left out {name}: {why}\n")));
            text
        }
        Target::Html => html::export(&workspace),
        Target::Latex => latex::export(&workspace),
    };
    tell(format_args!("{messages}"));
    print(&text).map(|()| tally)
}
