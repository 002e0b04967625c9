//! The flags of `explain` and `convert`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use cpdl_formats::ReadArgs;

use super::search::SearchArgs;
use crate::command::source::Source;

pub const EXAMPLES: &str = "\
Examples:
  cpdl explain problem.cpdl --markdown
  cpdl explain pizza.owl --class IceCream
  cpdl explain uberon.owl --unsatisfiable --justifications 2 --markdown";

#[derive(Args)]
pub struct ExplainArgs {
    #[command(flatten)]
    pub input: InputArgs,
    /// For an ontology: its root unsatisfiable classes, and the axioms to blame
    #[arg(long, conflicts_with_all = ["class", "entails", "draw"])]
    pub unsatisfiable: bool,
    /// Look for up to this many minimal sets of statements to blame
    #[arg(long, value_name = "N", default_value = "1")]
    pub justifications: NonZeroUsize,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Print Markdown
    #[arg(long, conflicts_with = "json")]
    pub markdown: bool,
    /// Draw the model as .svg or .dot
    #[arg(long, value_name = "OUT")]
    pub draw: Option<PathBuf>,
    #[command(flatten)]
    pub search: SearchArgs,
    #[command(flatten)]
    pub read: ReadArgs,
}

#[derive(Args)]
pub struct ConvertArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub read: ReadArgs,
}

/// One problem.
#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct InputArgs {
    /// The problem file; - is standard input
    pub file: Option<PathBuf>,
    /// The problem itself, in place of a file
    #[arg(short, long, value_name = "TEXT")]
    pub expression: Option<String>,
}

impl InputArgs {
    pub fn source(&self) -> Source {
        let text = || Source::text(self.expression.as_deref().unwrap_or_default());
        self.file.as_deref().map_or_else(text, Source::file)
    }
}
