//! Builds the names, annotations and axioms of an OBO file, at the line of the current clause.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::Value;
use super::names::Names;
use crate::Warning;
use crate::owl::bytes::builder::Builder;
use crate::owl::bytes::contents::AnnotationId;
use crate::owl::bytes::sink::Sink;
use crate::owl::error::Fault;
use crate::owl::terms::names::excerpt;
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::{LABEL, XSD};
use crate::owl::terms::{Tag, Term};

/// The qualifiers that change what a clause means. All others are annotations.
pub(super) const LOGICAL_QUALIFIERS: [&str; 7] = [
    "gci_relation",
    "gci_filler",
    "cardinality",
    "minCardinality",
    "maxCardinality",
    "all_some",
    "all_only",
];

pub(super) struct Output<'p, 's> {
    pub names: &'p Names,
    pub sink: &'p mut Sink<'s>,
    pub line: usize,
    builder: Builder,
    tags: FxHashMap<String, Term>,
    warned: FxHashSet<String>,
}

impl<'p, 's> Output<'p, 's> {
    pub(super) fn new(names: &'p Names, sink: &'p mut Sink<'s>) -> Self {
        let (builder, (tags, warned)) = (Builder::new(sink), Default::default());
        Output { names, sink, line: 1, builder, tags, warned }
    }

    pub(super) fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.line, message)
    }

    /// Gives each warning once.
    pub(super) fn warn(&mut self, message: String) {
        if self.warned.insert(message.clone()) {
            self.sink.document.warnings.push(Warning::at(self.line, message));
        }
    }

    pub(super) fn iri(&mut self, iri: &str) -> Term {
        self.sink.iri(iri, self.line)
    }

    pub(super) fn name(&mut self, id: &str) -> Term {
        self.iri(&self.names.iri(id))
    }

    pub(super) fn property(&mut self, id: &str) -> Term {
        self.iri(&self.names.property(id))
    }

    pub(super) fn string(&mut self, text: &str) -> Term {
        self.sink.terms.literal(text, Tag::None)
    }

    pub(super) fn boolean(&mut self, truth: bool) -> Term {
        let datatype = self.iri(&[XSD, "boolean"].concat());
        self.sink.terms.literal(&truth.to_string(), Tag::Datatype(datatype))
    }

    /// The annotation property of a tag, which is declared and labelled at its first use.
    pub(super) fn tag(&mut self, tag: &str) -> Result<Term, Fault> {
        if let Some(&property) = self.tags.get(tag) {
            return Ok(property);
        }
        let (iri, label) = self.names.tag(tag);
        let property = self.iri(&iri);
        self.tags.insert(tag.to_owned(), property);
        self.declare(AnnotationProperty, property)?;
        if let Some(label) = label.map(|label| self.string(label)) {
            self.state(AnnotationAssertion, &[LABEL, property, label], &[])?;
        }
        Ok(property)
    }

    pub(super) fn apply(&mut self, operator: Operator, arguments: &[Term]) -> Result<Term, Fault> {
        self.sink.terms.apply(operator, arguments).map_err(|message| self.fault(message))
    }

    pub(super) fn declare(&mut self, kind: Operator, name: Term) -> Result<(), Fault> {
        let entity = self.apply(kind, &[name])?;
        self.state(Declaration, &[entity], &[])
    }

    pub(super) fn state(
        &mut self,
        operator: Operator,
        arguments: &[Term],
        annotations: &[AnnotationId],
    ) -> Result<(), Fault> {
        self.builder.state(operator, arguments, annotations, self.line, self.sink)
    }

    /// Annotates a subject with a tag's property.
    pub(super) fn describe(
        &mut self,
        subject: Term,
        tag: &str,
        value: Term,
        annotations: &[AnnotationId],
    ) -> Result<(), Fault> {
        let property = self.tag(tag)?;
        self.state(AnnotationAssertion, &[property, subject, value], annotations)
    }

    pub(super) fn annotation(
        &mut self,
        property: Term,
        value: Term,
    ) -> Result<Option<AnnotationId>, Fault> {
        self.builder.annotation(property, value, &[], self.line, self.sink)
    }

    /// Those of a clause's axiom: its references and its qualifiers.
    pub(super) fn annotations(&mut self, value: &Value) -> Result<Vec<AnnotationId>, Fault> {
        let references = value.references.iter().map(|reference| ("xref", reference));
        let qualifiers = value.qualifiers.iter().map(|(name, text)| (&**name, text));
        let mut all = Vec::new();
        for (tag, text) in references.chain(qualifiers) {
            if !LOGICAL_QUALIFIERS.contains(&tag) {
                let (property, text) = (self.tag(tag)?, self.string(text));
                all.extend(self.annotation(property, text)?);
            }
        }
        Ok(all)
    }

    /// The property and the value of a `property_value`.
    pub(super) fn property_value(&mut self, value: &Value) -> [Term; 2] {
        let target = match value.words.get(2).map(|datatype| self.name(datatype)) {
            Some(datatype) => self.sink.terms.literal(&value.words[1], Tag::Datatype(datatype)),
            None if value.is_quoted(1) => self.string(&value.words[1]),
            None => self.property(&value.words[1]),
        };
        [self.property(&value.words[0]), target]
    }

    /// The class expression of a relation, a class and the qualifiers of their clause.
    pub(super) fn restriction(
        &mut self,
        relation: &str,
        class: &str,
        value: &Value,
    ) -> Result<Term, Fault> {
        let (property, filler) = (self.property(relation), self.name(class));
        self.declare(Class, filler)?;
        let [exact, least, most] = ["cardinality", "minCardinality", "maxCardinality"]
            .map(|name| self.number(value, name));
        let [some, only] = ["all_some", "all_only"].map(|name| self.flag(value, name));
        let is_zero =
            |number: Option<Term>| number.and_then(|one| self.sink.terms.as_number(one)) == Some(0);
        let (exact, least, most, some, only) = (exact?, least?, most?, some?, only?);
        let count = |operator, number| (operator, vec![number, property, filler]);
        let quantified = |operator| (operator, vec![property, filler]);
        let parts = match (exact, least, most) {
            (Some(exact), ..) if !is_zero(Some(exact)) => {
                vec![count(ObjectExactCardinality, exact)]
            }
            _ if exact.is_some() || is_zero(most) => {
                vec![(
                    ObjectAllValuesFrom,
                    vec![property, self.apply(ObjectComplementOf, &[filler])?],
                )]
            }
            (_, None, None) if only && some => {
                vec![quantified(ObjectSomeValuesFrom), quantified(ObjectAllValuesFrom)]
            }
            (_, None, None) if only => vec![quantified(ObjectAllValuesFrom)],
            (_, None, None)
                if self.names.relation(relation).is_some_and(|one| one.is_class_level) =>
            {
                vec![quantified(ObjectHasValue)]
            }
            (_, None, None) => vec![quantified(ObjectSomeValuesFrom)],
            _ => {
                let least = least.map(|number| count(ObjectMinCardinality, number));
                least
                    .into_iter()
                    .chain(most.map(|number| count(ObjectMaxCardinality, number)))
                    .collect()
            }
        };
        let parts = parts.iter().map(|(operator, arguments)| self.apply(*operator, arguments));
        match &parts.collect::<Result<Vec<_>, _>>()?[..] {
            &[only] => Ok(only),
            both => self.apply(ObjectIntersectionOf, both),
        }
    }

    fn number(&mut self, value: &Value, name: &str) -> Result<Option<Term>, Fault> {
        let Some(text) = value.qualifier(name) else { return Ok(None) };
        let number = self.string(text);
        match self.sink.terms.as_number(number) {
            Some(_) => Ok(Some(number)),
            None => {
                Err(self.fault(format!("`{name}` is a number from 0 up, not `{}`", excerpt(text))))
            }
        }
    }

    fn flag(&self, value: &Value, name: &str) -> Result<bool, Fault> {
        let text = value.qualifier(name).unwrap_or("false");
        let flag = text.to_ascii_lowercase().parse();
        flag.map_err(|_| {
            self.fault(format!("`{name}` is `true` or `false`, not `{}`", excerpt(text)))
        })
    }
}
