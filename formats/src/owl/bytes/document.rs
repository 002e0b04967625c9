//! One file's contents, as its syntax gives them.

use super::contents::Contents;
use crate::Warning;
use crate::owl::terms::Term;

/// A logical axiom or an IRI, and the line it starts on.
#[derive(Clone, Copy)]
pub(crate) struct Located {
    pub term: Term,
    pub line: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Triple {
    pub subject: Term,
    pub predicate: Term,
    pub object: Term,
    /// Half a word, since a large file has tens of millions of triples.
    pub line: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Document {
    /// The ontology's IRI and its version IRI.
    pub names: Vec<Term>,
    /// What may be its names, if its RDF has several headers. They answer only an import that no
    /// other file does.
    pub possible_names: Vec<Term>,
    pub prefixes: Vec<(String, String)>,
    pub imports: Vec<Located>,
    pub axioms: Vec<Located>,
    /// RDF that becomes axioms once the declarations of all imports are known.
    pub triples: Vec<Triple>,
    /// The IRIs that no earlier file had, in the order of their terms.
    pub mentions: Vec<Located>,
    /// The first use of each annotation property, outside RDF.
    pub annotation_properties: Vec<Located>,
    pub warnings: Vec<Warning>,
    /// All that it states, if that is to be kept.
    pub contents: Option<Contents>,
}
