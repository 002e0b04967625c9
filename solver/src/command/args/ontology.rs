//! The flags of `reason`, `query` and `profile`.

use std::path::PathBuf;

use clap::Args;
use cpdl_formats::ReadArgs;
use cpdl_formats::owl::OutputSyntax;

use super::search::SearchArgs;
use crate::ontology::{Addition, Show};

pub const REASON_EXAMPLES: &str = "\
Examples:
  cpdl reason envo-edit.obo --reduce -o envo.owl
  cpdl reason family.ofn --add types,assertions,same-as -o inferred.ttl";

pub const QUERY_EXAMPLES: &str = "\
Examples:
  cpdl query envo.obo \"'part of' some ENVO:00000015\" --all
  cpdl query harbour.ofn 'crew min 2' --show instances";

#[derive(Args)]
pub struct ReasonerArgs {
    #[command(flatten)]
    pub search: SearchArgs,
    #[command(flatten)]
    pub read: ReadArgs,
}

#[derive(Args)]
pub struct ReasonArgs {
    /// The ontology; - is standard input
    pub ontology: PathBuf,
    /// The file to write: .ofn is functional syntax, .owl and .rdf RDF/XML, .ttl Turtle; gzipped after .gz
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The syntax, whatever the file's name: ofn, owl or ttl
    #[arg(long, value_name = "SYNTAX")]
    pub to: Option<OutputSyntax>,
    /// Besides direct subclasses: equivalences, types, properties, assertions, same-as; or all
    #[arg(long, value_name = "KIND,...", value_delimiter = ',', value_parser = Addition::named)]
    pub add: Vec<&'static [Addition]>,
    /// Drop the redundant subclass axioms between names, unless they are annotated
    #[arg(long)]
    pub reduce: bool,
    /// Write the certificate of the class hierarchy, gzipped if OUT ends in .gz
    #[arg(long, value_name = "OUT")]
    pub certificate: Option<PathBuf>,
    /// Print one JSON object, with the axioms that were added and removed
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reasoner: ReasonerArgs,
}

#[derive(Args)]
pub struct QueryArgs {
    /// The ontology; - is standard input
    pub ontology: PathBuf,
    /// A class expression in the Manchester syntax; labels stand in single quotes
    pub expression: String,
    /// subclasses, superclasses, equivalents or instances
    #[arg(long, value_name = "WHAT", default_value = "subclasses")]
    pub show: Show,
    /// Print every one that is entailed, not just the direct ones
    #[arg(long)]
    pub all: bool,
    /// Print one JSON object, with the IRIs and their labels
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub reasoner: ReasonerArgs,
}

#[derive(Args)]
pub struct ProfileArgs {
    /// The ontology; - is standard input
    pub ontology: PathBuf,
    /// Print one JSON object, which also has the first axiom outside each of EL, QL and RL
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub read: ReadArgs,
}
