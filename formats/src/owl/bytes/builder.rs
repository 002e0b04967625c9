//! The step that the functional syntax and OWL/XML share: from nested operators to a document.

use super::document::{Document, Located};
use crate::owl::error::Fault;
use crate::owl::terms::operator::{Operator, Sort};
use crate::owl::terms::vocabulary::LABEL;
use crate::owl::terms::{Term, Terms};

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
