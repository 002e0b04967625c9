//! The flags of `explain` and `convert`.

use std::path::PathBuf;

use clap::Args;
use cpdl_formats::ReadArgs;

use super::search::SearchArgs;
use crate::command::source::Source;

pub const EXAMPLES: &str = "\
Examples:
  cpdl explain problem.cpdl --markdown
  cpdl explain pizza.owl --class IceCream";

#[derive(Args)]
pub struct ExplainArgs {
    #[command(flatten)]
    pub input: InputArgs,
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
