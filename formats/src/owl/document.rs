//! One file's contents, and the step that the functional syntax and OWL/XML share.

use super::operator::{Operator, Sort};
use super::rdf::Triple;
use super::terms::{Term, Terms};
use super::vocabulary::LABEL;
use crate::read::error::count_line_ends;

/// A logical axiom, or an imported IRI, and the line it starts on.
#[derive(Clone, Copy)]
pub(super) struct Located {
    pub term: Term,
    pub line: usize,
}

#[derive(Default)]
pub(super) struct Document {
    /// The ontology's IRI, then those of its versions.
    pub names: Vec<Term>,
    pub prefixes: Vec<(String, String)>,
    pub imports: Vec<Located>,
    pub axioms: Vec<Located>,
    /// RDF that becomes axioms once the declarations of all imports are known.
    pub triples: Vec<Triple>,
}

/// What is wrong with a document, and on which line.
pub(super) struct Fault {
    pub line: usize,
    pub message: String,
}

impl Fault {
    pub(super) fn new(line: usize, message: impl Into<String>) -> Self {
        Fault { line, message: message.into() }
    }
}

/// Builds a document from nested operators.
#[derive(Default)]
pub(super) struct Builder {
    pub document: Document,
    open: Vec<Open>,
    arguments: Vec<Term>,
}

struct Open {
    operator: Operator,
    line: usize,
    first_argument: usize,
}

impl Builder {
    /// The innermost open operator and its line.
    pub(super) fn innermost(&self) -> Option<(Operator, usize)> {
        self.open.last().map(|open| (open.operator, open.line))
    }

    pub(super) fn open(&mut self, operator: Operator, line: usize) -> Result<(), Fault> {
        let signature = operator.signature();
        if let Some((outer, start)) = self.innermost()
            && signature.result == Sort::Axiom
        {
            let (name, outer) = (signature.name, outer.signature().name);
            let message = format!("`{name}` stands inside the `{outer}` of line {start}");
            return Err(Fault::new(line, message + ", which is not closed"));
        }
        self.open.push(Open { operator, line, first_argument: self.arguments.len() });
        Ok(())
    }

    pub(super) fn argument(&mut self, term: Term, line: usize, terms: &Terms) -> Result<(), Fault> {
        if self.open.is_empty() {
            let found = terms.describe(term);
            return Err(Fault::new(line, format!("expected an axiom, found {found}")));
        }
        self.arguments.push(term);
        Ok(())
    }

    /// Closes the innermost operator, if there is one.
    pub(super) fn close(&mut self, terms: &mut Terms) -> Result<bool, Fault> {
        let Some(Open { operator, line, first_argument }) = self.open.pop() else {
            return Ok(false);
        };
        let term = terms
            .apply(operator, &self.arguments[first_argument..])
            .map_err(|message| Fault::new(line, message))?;
        self.arguments.truncate(first_argument);
        match (operator, terms.arguments(term)) {
            (Operator::AnnotationAssertion, &[LABEL, subject, label]) => {
                terms.offer_label(subject, label);
            }
            (
                Operator::Declaration
                | Operator::Annotation
                | Operator::AnnotationAssertion
                | Operator::SubAnnotationPropertyOf
                | Operator::AnnotationPropertyDomain
                | Operator::AnnotationPropertyRange,
                _,
            ) => {}
            (Operator::Import, &[term]) => self.document.imports.push(Located { term, line }),
            _ if operator.signature().result == Sort::Axiom => {
                self.document.axioms.push(Located { term, line });
            }
            _ => self.argument(term, line, terms)?,
        }
        Ok(true)
    }
}

/// Finds the line of a position, for positions that only grow.
pub(super) struct Lines<'a> {
    text: &'a str,
    position: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Lines { text, position: 0, line: 1 }
    }

    pub(super) fn at(&mut self, position: usize) -> usize {
        let position = position.clamp(self.position, self.text.len());
        if let Some(passed) = self.text.get(self.position..position) {
            self.line += count_line_ends(passed);
            self.position = position;
        }
        self.line
    }
}
