//! The flags of `classify` and `realize`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use cpdl_formats::ReadArgs;
use cpdl_formats::owl::OutputSyntax;

use super::search::SearchArgs;

pub const CLASSIFY_EXAMPLES: &str = "\
Examples:
  cpdl classify zoo.ofn --all --certificate hierarchy.jsonl.gz
  cpdl classify pizza.owl --output inferred.ofn";

pub const REALIZE_EXAMPLES: &str = "\
Examples:
  cpdl realize family.ofn --all --certificate realization.jsonl.gz
  cpdl realize family.ofn --output inferred.ofn";

/// What `classify` and `realize` share.
#[derive(Args)]
pub struct ClassifyArgs {
    /// The ontology; - is standard input
    pub ontology: PathBuf,
    /// Print every entailed pair, not just the direct ones
    #[arg(long)]
    pub all: bool,
    /// Write the pairs to a file, gzipped if OUT ends in .gz
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// The form of the pairs [default: by the end of OUT, where .ofn is owl; else tsv]
    #[arg(long, value_name = "FORM", conflicts_with = "json")]
    pub to: Option<HierarchyForm>,
    /// Print one JSON object, with the pairs, times and sizes
    #[arg(long)]
    pub json: bool,
    /// Write the certificate of the whole answer, gzipped if OUT ends in .gz
    #[arg(long, value_name = "OUT")]
    pub certificate: Option<PathBuf>,
    /// Exit 1 if the ontology has such a flaw; the answer is still printed
    #[arg(long, value_name = "KIND,...", value_delimiter = ',')]
    pub fail_on: Vec<Flaw>,
    /// Print times and sizes to standard error
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub search: SearchArgs,
    #[command(flatten)]
    pub read: ReadArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Flaw {
    /// It has no model
    Inconsistent,
    /// A named class can have no instance
    Unsatisfiable,
    /// Two named classes have the same instances in every model
    Equivalent,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum HierarchyForm {
    /// Tab-separated IRIs
    Tsv,
    /// An ontology in functional syntax, which Protégé opens
    #[value(alias = "ofn")]
    Owl,
    /// An ontology in Turtle
    #[value(alias = "turtle")]
    Ttl,
    /// An ontology in RDF/XML
    #[value(alias = "xml", alias = "rdfxml")]
    Rdf,
}

impl HierarchyForm {
    pub fn syntax(self) -> Option<OutputSyntax> {
        match self {
            HierarchyForm::Tsv => None,
            HierarchyForm::Owl => Some(OutputSyntax::Functional),
            HierarchyForm::Ttl => Some(OutputSyntax::Turtle),
            HierarchyForm::Rdf => Some(OutputSyntax::RdfXml),
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            HierarchyForm::Tsv => "tsv",
            HierarchyForm::Owl => "ofn",
            HierarchyForm::Ttl => "ttl",
            HierarchyForm::Rdf => "rdf",
        }
    }
}
