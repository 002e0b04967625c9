//! The axioms of an ontology and of all that it imports.

use std::sync::Arc;

use crate::owl::bytes::{Contents, Document};
use crate::owl::terms::Term;
use crate::owl::unsupported::Omission;

/// A logical axiom, and where it stands.
#[derive(Clone)]
pub(crate) struct Axiom {
    pub term: Term,
    pub line: usize,
    /// The imported file that it is from.
    pub file: Option<Arc<str>>,
}

/// A document and its imports.
pub(crate) struct Closure {
    /// Each once, in the order of the files.
    pub axioms: Vec<Axiom>,
    pub missing_imports: Vec<Omission>,
    /// Those of the first document.
    pub prefixes: Vec<(String, String)>,
    /// Each file, the first document first, if the loader keeps their contents.
    pub sources: Vec<Source>,
}

/// One file as it was written.
pub(crate) struct Source {
    /// Its name, unless it is the first document.
    pub file: Option<String>,
    /// The ontology's IRI and its version IRI.
    pub names: Vec<Term>,
    pub imports: Vec<Term>,
    pub contents: Contents,
}

impl Source {
    pub(super) fn take(document: &mut Document, file: Option<String>) -> Option<Self> {
        let contents = document.contents.take()?;
        let names = match document.possible_names.first() {
            Some(&first) => vec![first],
            None => document.names.clone(),
        };
        let imports = document.imports.iter().map(|import| import.term).collect();
        Some(Source { file, names, imports, contents })
    }
}
