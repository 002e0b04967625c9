//! Writes RDF/XML.

use std::io::{self, Write};

use super::nodes::{Object, Property, first_cell, indent, unfold};
use super::order::Sorted;
use super::spelling::{Speller, unwritable};
use super::triples::{Block, for_each_block};
use crate::owl::terms::names::{describe_character, excerpt, is_name_part, is_name_start};
use crate::owl::terms::vocabulary::{self as v, XSD};
use crate::owl::terms::{Node, Tag, Term};

enum Piece {
    Node(Block),
    Property(Property),
    /// The end of the element with this name.
    End(String),
}

struct Writer<'a> {
    speller: &'a Speller<'a>,
    output: &'a mut dyn Write,
    /// The last is written first.
    pending: Vec<Piece>,
    depth: usize,
}

pub(super) fn write(ontology: &Sorted, output: &mut dyn Write) -> io::Result<()> {
    write!(output, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF")?;
    for (name, iri) in &ontology.speller.prefixes.by_name {
        let colon = if name.is_empty() { "" } else { ":" };
        write!(output, "\n    xmlns{colon}{name}=\"{}\"", escaped(iri)?)?;
    }
    writeln!(output, ">")?;
    let mut writer = Writer { speller: &ontology.speller, output, pending: Vec::new(), depth: 1 };
    for_each_block(ontology, |block| {
        writeln!(writer.output)?;
        writer.pending.push(Piece::Node(block));
        while let Some(piece) = writer.pending.pop() {
            match piece {
                Piece::Node(block) => writer.node(block)?,
                Piece::Property((predicate, object)) => writer.property(predicate, object)?,
                Piece::End(name) => {
                    writer.depth -= 1;
                    writeln!(writer.output, "{}</{name}>", indent(writer.depth))?;
                }
            }
        }
        Ok(())
    })?;
    writeln!(writer.output, "</rdf:RDF>")
}

impl Writer<'_> {
    fn node(&mut self, Block { subject, mut properties }: Block) -> io::Result<()> {
        let name = match properties.first() {
            Some(&(v::TYPE, Object::Term(class)))
                if class.index() < v::IRIS.len() && class > v::RATIONAL =>
            {
                properties.remove(0);
                self.element(class)?
            }
            _ => ("rdf:Description".to_owned(), String::new()),
        };
        let about = subject.map(|subject| self.reference("about", &subject)).transpose()?;
        self.open(
            name,
            &about.unwrap_or_default(),
            properties.into_iter().map(Piece::Property).collect(),
        )
    }

    fn open(
        &mut self,
        (name, namespace): (String, String),
        attributes: &str,
        children: Vec<Piece>,
    ) -> io::Result<()> {
        let end = if children.is_empty() { "/" } else { "" };
        writeln!(self.output, "{}<{name}{namespace}{attributes}{end}>", indent(self.depth))?;
        if !children.is_empty() {
            self.depth += 1;
            self.pending.extend([Piece::End(name)].into_iter().chain(children.into_iter().rev()));
        }
        Ok(())
    }

    fn property(&mut self, predicate: Term, object: Object) -> io::Result<()> {
        let (terms, element) = (self.speller.terms, self.element(predicate)?);
        let is_literal = |object: &Object| matches!(object, &Object::Term(term) if terms.as_literal(term).is_some());
        let as_node = |object| match unfold(terms, object) {
            Object::Node(properties) => Piece::Node(Block { subject: None, properties }),
            other => Piece::Node(Block { subject: Some(other), properties: Vec::new() }),
        };
        let datatype = |iri: &str| escaped(iri).map(|iri| format!(" rdf:datatype=\"{iri}\""));
        let object = unfold(terms, object);
        let (text, attribute) = match object {
            // A collection holds no literal.
            Object::List(members) if members.is_empty() || members.iter().any(is_literal) => {
                return self.property(predicate, first_cell(members));
            }
            Object::List(members) => {
                return self.open(
                    element,
                    " rdf:parseType=\"Collection\"",
                    members.into_iter().map(as_node).collect(),
                );
            }
            Object::Node(_) => return self.open(element, "", vec![as_node(object)]),
            Object::Typed(ref text, local) => (&**text, datatype(&[XSD, local].concat())?),
            Object::Term(term) if is_literal(&object) => {
                let attribute = match terms.tag(term) {
                    Some(Tag::Language(language)) => {
                        format!(" xml:lang=\"{}\"", escaped(language)?)
                    }
                    Some(Tag::Datatype(name)) => datatype(terms.as_iri(name).unwrap_or_default())?,
                    _ => String::new(),
                };
                (terms.as_literal(term).unwrap_or_default(), attribute)
            }
            _ => return self.open(element, &self.reference("resource", &object)?, Vec::new()),
        };
        let ((name, namespace), text) = (element, escaped(text)?);
        writeln!(self.output, "{}<{name}{namespace}{attribute}>{text}</{name}>", indent(self.depth))
    }

    /// The attribute that refers to a name or a blank node.
    fn reference(&self, attribute: &str, object: &Object) -> io::Result<String> {
        let named = |iri| escaped(iri).map(|iri| format!(" rdf:{attribute}=\"{iri}\""));
        let labelled = |label: &str| Ok(format!(" rdf:nodeID=\"{label}\""));
        let term = match object {
            Object::Iri(iri) => return named(iri),
            Object::Label(label) => return labelled(label),
            &Object::Term(term) => Some(term),
            _ => None,
        };
        match term.map(|term| (self.speller.terms.node(term), term)) {
            Some((Node::Iri(iri), _)) => named(iri),
            Some((Node::Blank, term)) => labelled(&format!("b{}", self.speller.blanks[&term])),
            _ => Err(unwritable(
                "an annotation's subject is a literal, which RDF does not allow".to_owned(),
            )),
        }
    }

    /// The name of an IRI's element, and the declaration of its namespace if that has no prefix.
    fn element(&self, name: Term) -> io::Result<(String, String)> {
        let iri = self.speller.terms.as_iri(name).unwrap_or_default();
        let tail = &iri[iri.trim_end_matches(|c| is_name_part(c) || c == '.').len()..];
        let local = tail.trim_start_matches(|c| !is_name_start(c));
        let namespace = &iri[..iri.len() - local.len()];
        if local.is_empty() || namespace.is_empty() {
            let iri = excerpt(iri);
            return Err(unwritable(format!(
                "RDF/XML cannot spell the property <{iri}>, which ends in no XML name; Turtle can"
            )));
        }
        Ok(match self.speller.prefixes.of_namespace(namespace) {
            Some(prefix) if !prefix.is_empty() => (format!("{prefix}:{local}"), String::new()),
            _ => (local.to_owned(), format!(" xmlns=\"{}\"", escaped(namespace)?)),
        })
    }
}

fn escaped(text: &str) -> io::Result<String> {
    let mut plain = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => plain.push_str("&amp;"),
            '<' => plain.push_str("&lt;"),
            '>' => plain.push_str("&gt;"),
            '"' => plain.push_str("&quot;"),
            '\r' => plain.push_str("&#13;"),
            '\n' | '\t' => plain.push(character),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => {
                let (odd, text) = (describe_character(character), excerpt(text));
                return Err(unwritable(format!(
                    "XML cannot hold {odd}, as in \"{text}\"; Turtle can"
                )));
            }
            _ => plain.push(character),
        }
    }
    Ok(plain)
}
