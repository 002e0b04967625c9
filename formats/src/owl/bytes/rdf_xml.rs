//! Reads RDF/XML, by the grammar in section 7 of its specification.

use super::document::{Blanks, Document, Triple};
use super::xml::{Event, Xml};
use crate::owl::error::Fault;
use crate::owl::terms::names::{excerpt, has_scheme};
use crate::owl::terms::vocabulary::{self as v, RDF};
use crate::owl::terms::{Tag, Term, Terms};

/// A triple that waits for its object.
#[derive(Clone, Copy)]
struct Edge {
    subject: Term,
    predicate: Term,
    line: usize,
    /// The `rdf:ID` that names the triple.
    name: Option<Term>,
}

/// What an open element may contain.
enum Frame {
    Nodes,
    Properties {
        subject: Term,
        items: usize,
    },
    /// One node, or text, which may have a datatype.
    Value(Edge, Option<Term>),
    /// More members of a list, which the edge leads to.
    Collection(Edge),
    Nothing,
}

/// The attributes of an element.
#[derive(Default)]
struct Attributes {
    id: Option<Term>,
    about: Option<Term>,
    resource: Option<Term>,
    blank: Option<Term>,
    datatype: Option<Term>,
    parse_type: Option<ParseType>,
    properties: Vec<(Term, Term)>,
}

enum ParseType {
    Resource,
    Collection,
    Literal,
}

struct Parser<'a, 'x> {
    xml: Xml<'x>,
    terms: &'a mut Terms,
    blanks: Blanks,
    frames: Vec<Frame>,
    text: String,
    triples: Vec<Triple>,
}

/// Reads a document whose root element has just started.
pub(crate) fn parse(xml: Xml, terms: &mut Terms) -> Result<Document, Fault> {
    let prefixes = xml.prefixes();
    let (blanks, frames, text, triples) = Default::default();
    let mut parser = Parser { xml, terms, blanks, frames, text, triples };
    if parser.xml.name().strip_prefix(RDF) == Some("RDF") {
        parser.frames.push(Frame::Nodes);
    } else if parser.xml.name().starts_with(v::OWL) || parser.xml.name().starts_with(RDF) {
        parser.node(None)?;
    } else {
        let root = excerpt(parser.xml.name());
        let message = format!("the root element <{root}> is neither rdf:RDF nor owl:Ontology");
        return Err(parser.xml.fault(message));
    }
    loop {
        match parser.xml.next()? {
            Event::Start => parser.start()?,
            Event::End => parser.end(),
            Event::Text if matches!(parser.frames.last(), Some(Frame::Value(..))) => {
                parser.text.push_str(parser.xml.text());
            }
            Event::Text if parser.xml.is_white_space() => {}
            Event::Text => return Err(parser.xml.stray_text()),
            Event::Finished => {
                return Ok(Document { prefixes, triples: parser.triples, ..Document::default() });
            }
        }
    }
}

impl Parser<'_, '_> {
    fn start(&mut self) -> Result<(), Fault> {
        let line = self.xml.line();
        match self.frames.pop() {
            Some(Frame::Nodes) => {
                self.frames.push(Frame::Nodes);
                self.node(None)
            }
            Some(Frame::Properties { subject, mut items }) => {
                let predicate = if self.xml.name().strip_prefix(RDF) == Some("li") {
                    items += 1;
                    self.terms.iri(&format!("{RDF}_{items}"))
                } else {
                    self.element_iri()?
                };
                self.frames.push(Frame::Properties { subject, items });
                self.property(Edge { subject, predicate, line, name: None })
            }
            Some(Frame::Value(edge, _)) if self.text.trim_ascii().is_empty() => {
                self.frames.push(Frame::Nothing);
                self.node(Some(edge))
            }
            Some(Frame::Collection(edge)) => {
                let cell = self.terms.blank();
                self.emit(edge, cell);
                let edge = |predicate| Edge { subject: cell, predicate, line, name: None };
                self.frames.push(Frame::Collection(edge(v::REST)));
                self.node(Some(edge(v::FIRST)))
            }
            _ => Err(self.xml.fault("the enclosing property already has a value")),
        }
    }

    fn end(&mut self) {
        match self.frames.pop() {
            Some(Frame::Value(edge, datatype)) => {
                let tag = datatype.map_or(Tag::Language(self.xml.language()), Tag::Datatype);
                let literal = self.terms.literal(&self.text, tag);
                self.emit(edge, literal);
            }
            Some(Frame::Collection(edge)) => self.emit(edge, v::NIL),
            _ => {}
        }
    }

    fn node(&mut self, incoming: Option<Edge>) -> Result<(), Fault> {
        let attributes = self.attributes()?;
        if attributes.resource.is_some() || attributes.parse_type.is_some() {
            return Err(self.xml.fault("`rdf:resource` and `rdf:parseType` belong on a property"));
        }
        let subject = self.identify([attributes.id, attributes.about, attributes.blank])?;
        if let Some(edge) = incoming {
            self.emit(edge, subject);
        }
        if self.xml.name().strip_prefix(RDF) != Some("Description") {
            let class = self.element_iri()?;
            self.describe(subject, &[(v::TYPE, class)]);
        }
        self.describe(subject, &attributes.properties);
        self.frames.push(Frame::Properties { subject, items: 0 });
        Ok(())
    }

    fn property(&mut self, edge: Edge) -> Result<(), Fault> {
        let Attributes { id, about, resource, blank, datatype, parse_type, properties } =
            self.attributes()?;
        if about.is_some() {
            return Err(self.xml.fault("a property takes `rdf:resource`, not `rdf:about`"));
        }
        let edge = Edge { name: id, ..edge };
        let has_object = resource.or(blank).is_some() || !properties.is_empty();
        let frame = match parse_type {
            Some(_) if has_object => {
                return Err(self.xml.fault("a property with `rdf:parseType` takes no other value"));
            }
            Some(ParseType::Collection) => Frame::Collection(edge),
            Some(ParseType::Resource) => {
                let subject = self.terms.blank();
                self.emit(edge, subject);
                Frame::Properties { subject, items: 0 }
            }
            Some(ParseType::Literal) => {
                let text = self.xml.content(true)?;
                let literal = self.terms.literal(&text, Tag::Datatype(v::XML_LITERAL));
                self.emit(edge, literal);
                return Ok(());
            }
            None if has_object => {
                let object = self.identify([resource, blank, None])?;
                self.emit(edge, object);
                self.describe(object, &properties);
                Frame::Nothing
            }
            None => {
                self.text.clear();
                Frame::Value(edge, datatype)
            }
        };
        self.frames.push(frame);
        Ok(())
    }

    fn attributes(&mut self) -> Result<Attributes, Fault> {
        let mut found = Attributes::default();
        let (xml, terms) = (&self.xml, &mut *self.terms);
        for (name, value) in xml.attributes() {
            let mut iri = |reference: &str| terms.iri(&xml.resolve(reference));
            // Early documents write these without a namespace.
            match name.strip_prefix(RDF).unwrap_or(name) {
                "about" => found.about = Some(iri(value)),
                "resource" => found.resource = Some(iri(value)),
                "ID" => found.id = Some(iri(&format!("#{value}"))),
                "type" => found.properties.push((v::TYPE, iri(value))),
                "nodeID" => found.blank = Some(self.blanks.named(value, terms)),
                "datatype" => found.datatype = Some(iri(value)),
                "parseType" => {
                    found.parse_type = Some(match value {
                        "Resource" => ParseType::Resource,
                        "Collection" => ParseType::Collection,
                        _ => ParseType::Literal,
                    });
                }
                _ if has_scheme(name) => {
                    found.properties.push((
                        terms.iri(name),
                        terms.literal(value, Tag::Language(xml.language())),
                    ));
                }
                _ => {
                    let name = excerpt(name);
                    return Err(xml.fault(format!("the attribute `{name}` has no namespace")));
                }
            }
        }
        Ok(found)
    }

    fn identify(&mut self, names: [Option<Term>; 3]) -> Result<Term, Fault> {
        let mut names = names.into_iter().flatten();
        match (names.next(), names.next()) {
            (None, _) => Ok(self.terms.blank()),
            (Some(name), None) => Ok(name),
            _ => Err(self.xml.fault("this element names its node twice")),
        }
    }

    fn element_iri(&mut self) -> Result<Term, Fault> {
        let name = self.xml.name();
        if !has_scheme(name) {
            return Err(self
                .xml
                .fault(format!("the element <{}> has no namespace", excerpt(name))));
        }
        Ok(self.terms.iri(name))
    }

    fn emit(&mut self, Edge { subject, predicate, line, name }: Edge, object: Term) {
        self.triples.push(Triple { subject, predicate, object, line });
        if let Some(name) = name {
            self.describe(name, &[(v::TYPE, v::STATEMENT), (v::SUBJECT, subject)]);
            self.describe(name, &[(v::PREDICATE, predicate), (v::OBJECT, object)]);
        }
    }

    fn describe(&mut self, subject: Term, properties: &[(Term, Term)]) {
        let line = self.xml.line();
        let triple = |&(predicate, object)| Triple { subject, predicate, object, line };
        self.triples.extend(properties.iter().map(triple));
    }
}
