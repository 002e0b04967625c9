//! Writes an ontology whole, in an order that depends only on what it says.

mod functional;
mod nodes;
mod order;
mod prefixes;
mod rdf_xml;
mod spelling;
mod triples;
mod turtle;

use std::io::{self, Write};

pub(super) use functional::spell;
pub(super) use order::Edition;

/// A syntax that ontologies are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputSyntax {
    /// The functional syntax.
    Functional,
    /// RDF/XML.
    RdfXml,
    /// Turtle.
    Turtle,
}

impl OutputSyntax {
    /// The usual extension of its files.
    pub fn extension(self) -> &'static str {
        match self {
            OutputSyntax::Functional => "ofn",
            OutputSyntax::RdfXml => "owl",
            OutputSyntax::Turtle => "ttl",
        }
    }

    /// The syntax that a file name's extension stands for; a final `.gz` is passed over.
    pub fn of_file_name(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1.parse().ok()
    }
}

/// Parses the usual extension of a file, or the name of the syntax.
impl std::str::FromStr for OutputSyntax {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match &*name.to_ascii_lowercase() {
            "ofn" | "functional" => Ok(OutputSyntax::Functional),
            "owl" | "rdf" | "xml" | "rdfxml" => Ok(OutputSyntax::RdfXml),
            "ttl" | "turtle" => Ok(OutputSyntax::Turtle),
            _ => {
                Err("the syntaxes are ofn (functional), owl (RDF/XML) and ttl (Turtle)".to_owned())
            }
        }
    }
}

pub(super) fn write(
    edition: Edition,
    syntax: OutputSyntax,
    output: &mut dyn Write,
) -> io::Result<()> {
    match syntax {
        OutputSyntax::Functional => functional::write(&edition.sorted()?, output),
        OutputSyntax::RdfXml => rdf_xml::write(&edition.declared().sorted()?, output),
        OutputSyntax::Turtle => turtle::write(&edition.declared().sorted()?, output),
    }
}
