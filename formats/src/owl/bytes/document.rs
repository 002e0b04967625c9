//! One file's contents, as its syntax gives them.

use rustc_hash::FxHashMap;

use crate::input::error::count_line_ends;
use crate::owl::terms::{Term, Terms};

/// A logical axiom, or an imported IRI, and the line it starts on.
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
    pub line: usize,
}

#[derive(Default)]
pub(crate) struct Document {
    /// The ontology's IRI, then those of its versions.
    pub names: Vec<Term>,
    pub prefixes: Vec<(String, String)>,
    pub imports: Vec<Located>,
    pub axioms: Vec<Located>,
    /// RDF that becomes axioms once the declarations of all imports are known.
    pub triples: Vec<Triple>,
}

/// The blank nodes that one document has given names.
#[derive(Default)]
pub(crate) struct Blanks(FxHashMap<String, Term>);

impl Blanks {
    pub(crate) fn named(&mut self, name: &str, terms: &mut Terms) -> Term {
        match self.0.get(name) {
            Some(&term) => term,
            None => *self.0.entry(name.to_owned()).or_insert(terms.blank()),
        }
    }
}

/// Finds the line of a position, for positions that only grow.
pub(crate) struct Lines<'a> {
    text: &'a str,
    position: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Lines { text, position: 0, line: 1 }
    }

    pub(crate) fn at(&mut self, position: usize) -> usize {
        let position = position.clamp(self.position, self.text.len());
        if let Some(passed) = self.text.get(self.position..position) {
            self.line += count_line_ends(passed);
            self.position = position;
        }
        self.line
    }
}
