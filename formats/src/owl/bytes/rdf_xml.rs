//! Reads RDF/XML, by the grammar in section 7 of its specification.

use rustc_hash::FxHashSet;

use super::sink::{Doubt, Sink};
use super::xml::{Event, Xml, canonical_content};
use crate::owl::error::Fault;
use crate::owl::terms::names::{excerpt, has_scheme, is_name_part, is_name_start};
use crate::owl::terms::vocabulary::{self as v, RDF};
use crate::owl::terms::{Tag, Term};

/// The names of the grammar, which name no class and no property.
const SYNTAX_NAMES: [&str; 12] = [
    "RDF",
    "ID",
    "about",
    "parseType",
    "resource",
    "nodeID",
    "datatype",
    "Description",
    "li",
    "aboutEach",
    "aboutEachPrefix",
    "bagID",
];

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

struct Parser<'p, 's, 'x> {
    xml: Xml<'x>,
    sink: &'p mut Sink<'s>,
    frames: Vec<Frame>,
    /// What `rdf:ID` has named.
    ids: FxHashSet<Term>,
}

/// Reads a document whose root element has just started.
pub(super) fn parse(xml: Xml, sink: &mut Sink) -> Result<(), Fault> {
    sink.document.prefixes = xml.prefixes();
    let mut parser = Parser { xml, sink, frames: Vec::new(), ids: FxHashSet::default() };
    let root = parser.xml.name();
    let is_node = [v::OWL, RDF, v::RDFS].iter().any(|namespace| root.starts_with(namespace))
        || parser.xml.attributes().any(|(name, _)| name.starts_with(RDF));
    if root.strip_prefix(RDF) == Some("RDF") {
        parser.frames.push(Frame::Nodes);
    } else if is_node {
        parser.node(None)?;
    } else {
        return Err(foreign_root(&parser.xml));
    }
    loop {
        let event = parser.xml.next()?;
        match (event, parser.frames.pop()) {
            (Event::Finished, _) => return Ok(()),
            (Event::End, Some(Frame::Value(edge, datatype))) => {
                let tag = datatype.map_or(Tag::Language(parser.xml.language()), Tag::Datatype);
                let literal = parser.sink.terms.literal(parser.xml.text(), tag);
                parser.emit(edge, literal);
            }
            (_, frame) => {
                parser.xml.expect_no_text()?;
                match frame {
                    _ if event == Event::Start => parser.start(frame)?,
                    Some(Frame::Collection(edge)) => parser.emit(edge, v::NIL),
                    _ => {}
                }
            }
        }
    }
}

fn foreign_root(xml: &Xml) -> Fault {
    let advice = match &*xml.written_name().to_ascii_lowercase() {
        "html" => "; this looks like an HTML page, so download the raw file instead",
        "trix" => "; this looks like TriX: convert it with `riot --output=turtle FILE`",
        _ => "",
    };
    let root = excerpt(xml.name());
    xml.fault(format!("the root element <{root}> is neither rdf:RDF nor owl:Ontology{advice}"))
}

impl Parser<'_, '_, '_> {
    /// Reads a start tag inside `outer`, which has been taken from the stack.
    fn start(&mut self, outer: Option<Frame>) -> Result<(), Fault> {
        let line = self.xml.line();
        self.sink.poll(line)?;
        match outer {
            Some(Frame::Nodes) => {
                self.frames.push(Frame::Nodes);
                self.node(None)
            }
            Some(Frame::Properties { subject, mut items }) => {
                let predicate = if self.xml.name().strip_prefix(RDF) == Some("li") {
                    items += 1;
                    self.sink.iri(&format!("{RDF}_{items}"), line)
                } else {
                    self.element_iri()?
                };
                self.frames.push(Frame::Properties { subject, items });
                self.property(Edge { subject, predicate, line, name: None })
            }
            Some(Frame::Value(edge, None)) => {
                self.frames.push(Frame::Nothing);
                self.node(Some(edge))
            }
            Some(Frame::Value(_, Some(_))) => {
                Err(self.xml.fault("a property with `rdf:datatype` holds only text"))
            }
            Some(Frame::Collection(edge)) => {
                let cell = self.sink.terms.blank();
                self.emit(edge, cell);
                let edge = |predicate| Edge { subject: cell, predicate, line, name: None };
                self.frames.push(Frame::Collection(edge(v::REST)));
                self.node(Some(edge(v::FIRST)))
            }
            _ => Err(self.xml.fault("the enclosing property already has a value")),
        }
    }

    fn node(&mut self, incoming: Option<Edge>) -> Result<(), Fault> {
        let attributes = self.attributes()?;
        if attributes.resource.or(attributes.datatype).is_some() || attributes.parse_type.is_some()
        {
            let message = "`rdf:resource`, `rdf:datatype` and `rdf:parseType` belong on a property";
            return Err(self.xml.fault(message));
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
                let subject = self.sink.terms.blank();
                self.emit(edge, subject);
                Frame::Properties { subject, items: 0 }
            }
            Some(ParseType::Literal) => {
                let first = self.xml.next()?;
                let text = canonical_content(&mut self.xml, first)?;
                let literal = self.sink.terms.literal(&text, Tag::Datatype(v::XML_LITERAL));
                self.emit(edge, literal);
                return Ok(());
            }
            None if has_object && datatype.is_some() => {
                return Err(self.xml.fault("a property with `rdf:datatype` holds only text"));
            }
            None if has_object => {
                let object = self.identify([resource, blank, None])?;
                self.emit(edge, object);
                self.describe(object, &properties);
                Frame::Nothing
            }
            None => Frame::Value(edge, datatype),
        };
        self.frames.push(frame);
        Ok(())
    }

    fn attributes(&mut self) -> Result<Attributes, Fault> {
        let mut found = Attributes::default();
        let (xml, sink, line) = (&self.xml, &mut *self.sink, self.xml.line());
        for (name, value) in xml.attributes() {
            let mut iri = |reference: &str| sink.iri(&xml.resolve(reference), line);
            // Early documents write these without a namespace.
            let local = name.strip_prefix(RDF).unwrap_or(name);
            let repeated = match local {
                "about" => found.about.replace(iri(value)),
                "resource" => found.resource.replace(iri(value)),
                "datatype" => found.datatype.replace(iri(value)),
                "ID" => {
                    let id = iri(&format!("#{value}"));
                    judge_name(xml, sink, local, value)?;
                    if !self.ids.insert(id) {
                        sink.warn(Doubt::RepeatedId, line, || {
                            let id = excerpt(value);
                            format!("both uses of the rdf:ID `{id}` are read as one node; RDF/XML allows only one")
                        });
                    }
                    found.id.replace(id)
                }
                "nodeID" => {
                    judge_name(xml, sink, local, value)?;
                    found.blank.replace(sink.named_blank(value))
                }
                "parseType" => {
                    found.parse_type = Some(match value {
                        "Resource" => ParseType::Resource,
                        "Collection" => ParseType::Collection,
                        _ => ParseType::Literal,
                    });
                    None
                }
                "type" => {
                    found.properties.push((v::TYPE, iri(value)));
                    None
                }
                _ if has_scheme(name) => {
                    expect_no_syntax_name(xml, name)?;
                    let literal = sink.terms.literal(value, Tag::Language(xml.language()));
                    found.properties.push((sink.iri(name, line), literal));
                    None
                }
                _ => {
                    let name = excerpt(name);
                    return Err(xml.fault(format!("the attribute `{name}` has no namespace")));
                }
            };
            if repeated.is_some() {
                return Err(xml.fault(format!("the attribute `{local}` is given twice")));
            }
        }
        Ok(found)
    }

    fn identify(&mut self, names: [Option<Term>; 3]) -> Result<Term, Fault> {
        let mut names = names.into_iter().flatten();
        match (names.next(), names.next()) {
            (None, _) => Ok(self.sink.terms.blank()),
            (Some(name), None) => Ok(name),
            _ => Err(self.xml.fault("this element names its node twice")),
        }
    }

    fn element_iri(&mut self) -> Result<Term, Fault> {
        let (xml, name) = (&self.xml, self.xml.name());
        if !has_scheme(name) {
            return Err(xml.fault(format!("the element <{}> has no namespace", excerpt(name))));
        }
        expect_no_syntax_name(xml, name)?;
        Ok(self.sink.iri(name, xml.line()))
    }

    fn emit(&mut self, Edge { subject, predicate, line, name }: Edge, object: Term) {
        self.sink.triple(subject, predicate, object, line);
        if let Some(name) = name {
            self.describe(name, &[(v::TYPE, v::STATEMENT), (v::SUBJECT, subject)]);
            self.describe(name, &[(v::PREDICATE, predicate), (v::OBJECT, object)]);
        }
    }

    fn describe(&mut self, subject: Term, properties: &[(Term, Term)]) {
        for &(predicate, object) in properties {
            self.sink.triple(subject, predicate, object, self.xml.line());
        }
    }
}

/// The value of `rdf:ID` or `rdf:nodeID` must be an NCName. Published files have others, such as
/// `1.0`, so it is refused only if it looks like an IRI or like several words.
fn judge_name(xml: &Xml, sink: &mut Sink, attribute: &str, value: &str) -> Result<(), Fault> {
    if value.starts_with(is_name_start) && value.chars().all(|c| is_name_part(c) || c == '.') {
        return Ok(());
    }
    let message =
        || format!("the rdf:{attribute} `{}` is not an XML name (an NCName)", excerpt(value));
    if value.is_empty() || value.contains(|c: char| c.is_whitespace() || "#:/".contains(c)) {
        let advice = if attribute == "ID" { "; `rdf:about` takes any IRI" } else { "" };
        return Err(xml.fault(message() + advice));
    }
    sink.warn(Doubt::LooseName, xml.line(), || {
        message() + ", and is read as it is written; other tools refuse it"
    });
    Ok(())
}

fn expect_no_syntax_name(xml: &Xml, name: &str) -> Result<(), Fault> {
    match name.strip_prefix(RDF).filter(|local| SYNTAX_NAMES.contains(local)) {
        Some(local) => Err(xml.fault(format!("`rdf:{local}` is not allowed here"))),
        None => Ok(()),
    }
}
