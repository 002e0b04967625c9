//! The step that all syntaxes but RDF share: from nested operators to a document.

use rustc_hash::FxHashSet;

use super::contents::{self, AnnotationId, Stated};
use super::document::Located;
use super::sink::Sink;
use crate::owl::error::Fault;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::operator::Sort;
use crate::owl::terms::vocabulary::is_label;
use crate::owl::terms::{Term, Terms, Usage};

/// Builds a document from nested operators.
pub(super) struct Builder {
    open: Vec<Open>,
    arguments: Vec<Term>,
    annotation_properties: FxHashSet<Term>,
    keeps_contents: bool,
    /// Those of the open operators, if the contents are kept.
    annotations: Vec<AnnotationId>,
}

struct Open {
    operator: Operator,
    line: usize,
    first_argument: usize,
    first_annotation: usize,
}

impl Builder {
    pub(super) fn new(sink: &Sink) -> Self {
        let (open, arguments, annotation_properties, annotations) = Default::default();
        let keeps_contents = sink.document.contents.is_some();
        Builder { open, arguments, annotation_properties, keeps_contents, annotations }
    }

    /// The innermost open operator and its line.
    pub(super) fn innermost(&self) -> Option<(Operator, usize)> {
        self.open.last().map(|open| (open.operator, open.line))
    }

    /// Whether the text of a literal in this place is used. Of annotations, only labels are.
    pub(super) fn needs_text(&self, terms: &Terms) -> bool {
        match self.open.last() {
            _ if self.keeps_contents => true,
            Some(Open { operator: Annotation, .. }) => false,
            Some(&Open { operator: AnnotationAssertion, first_argument, .. }) => self
                .arguments
                .get(first_argument)
                .is_none_or(|&first| is_label(*terms.arguments(first).first().unwrap_or(&first))),
            _ => true,
        }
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
        let (first_argument, first_annotation) = (self.arguments.len(), self.annotations.len());
        self.open.push(Open { operator, line, first_argument, first_annotation });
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
    pub(super) fn close(&mut self, sink: &mut Sink) -> Result<bool, Fault> {
        let Some(open @ Open { operator, line, first_argument, .. }) = self.open.pop() else {
            return Ok(false);
        };
        sink.poll(line)?;
        let arguments = &mut self.arguments[first_argument..];
        let fault = |message| Fault::new(line, message);
        let mut built = None;
        match operator {
            Declaration => sink.terms.fit_all(operator, arguments).map_err(fault)?,
            Annotation
            | AnnotationAssertion
            | SubAnnotationPropertyOf
            | AnnotationPropertyDomain
            | AnnotationPropertyRange => {
                sink.terms.fit_all(operator, arguments).map_err(fault)?;
                let properties = if operator == SubAnnotationPropertyOf { 2 } else { 1 };
                for &term in &arguments[..properties] {
                    if self.annotation_properties.insert(term) {
                        sink.document.annotation_properties.push(Located { term, line });
                    }
                }
                // An expression here would be a logical axiom that says nothing.
                if let Some(&odd) = arguments.iter().find(|&&at| sink.terms.operator(at).is_some())
                {
                    let (name, found) = (operator.signature().name, sink.terms.describe(odd));
                    return Err(fault(format!("`{name}` takes names and literals, not {found}")));
                }
                if let (AnnotationAssertion, &mut [property, subject, value]) =
                    (operator, arguments)
                {
                    sink.terms.offer_label(subject, property, value);
                    if sink.terms.as_literal(value).is_none() {
                        sink.terms.mark(property, Usage::Link);
                    }
                }
            }
            Import => {
                sink.terms.fit_all(operator, arguments).map_err(fault)?;
                sink.document.imports.push(Located { term: arguments[0], line });
            }
            _ => built = Some(sink.terms.apply_in_place(operator, arguments).map_err(fault)?),
        }
        self.keep(&open, sink);
        self.arguments.truncate(first_argument);
        match built {
            Some(term) if operator.signature().result == Sort::Axiom => {
                sink.document.axioms.push(Located { term, line });
            }
            Some(term) => self.argument(term, line, sink.terms)?,
            None => {}
        }
        Ok(true)
    }

    /// States an axiom, an import or an annotation of the ontology, whose parts are built already.
    pub(super) fn state(
        &mut self,
        operator: Operator,
        arguments: &[Term],
        annotations: &[AnnotationId],
        line: usize,
        sink: &mut Sink,
    ) -> Result<(), Fault> {
        self.open(operator, line)?;
        self.arguments.extend(arguments);
        self.annotations.extend(annotations);
        self.close(sink).map(drop)
    }

    /// An annotation for something that is yet to be stated; `None` unless the contents are kept.
    pub(super) fn annotation(
        &mut self,
        property: Term,
        value: Term,
        nested: &[AnnotationId],
        line: usize,
        sink: &mut Sink,
    ) -> Result<Option<AnnotationId>, Fault> {
        self.state(Annotation, &[property, value], nested, line, sink)?;
        Ok(sink.document.contents.as_mut().and_then(|contents| contents.header.pop()))
    }

    /// Adds an annotation or an axiom that has just been closed to the contents, if they are kept.
    fn keep(&mut self, closed: &Open, sink: &mut Sink) {
        let Some(contents) = &mut sink.document.contents else { return };
        let (operator, arguments) = (closed.operator, &self.arguments[closed.first_argument..]);
        if operator == Import
            || !matches!(operator.signature().result, Sort::Axiom | Sort::Annotation)
        {
            return;
        }
        let annotations = self.annotations.split_off(closed.first_annotation);
        if let (Annotation, &[property, value]) = (operator, arguments) {
            let id = contents.add_annotation(contents::Annotation { property, value, annotations });
            let owner =
                if self.open.is_empty() { &mut contents.header } else { &mut self.annotations };
            return owner.push(id);
        }
        let (operator, arguments) = match sink.terms.operator(arguments[0]) {
            Some(entity) if operator == Declaration => (entity, sink.terms.arguments(arguments[0])),
            _ => (operator, arguments),
        };
        let (arguments, line) = (arguments.to_vec(), closed.line);
        contents.axioms.push(Stated { operator, arguments, annotations, line });
    }
}
