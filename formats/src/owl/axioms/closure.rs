//! The axioms of an ontology and of all that it imports.

use std::rc::Rc;

use crate::owl::terms::Term;
use crate::owl::unsupported::Omission;

/// A logical axiom, and where it stands.
#[derive(Clone)]
pub(crate) struct Axiom {
    pub term: Term,
    pub line: usize,
    /// The imported file that it is from.
    pub file: Option<Rc<str>>,
}

/// A document and its imports.
pub(crate) struct Closure {
    /// Each once, in the order of the files.
    pub axioms: Vec<Axiom>,
    pub missing_imports: Vec<Omission>,
    /// Those of the first document.
    pub prefixes: Vec<(String, String)>,
}
