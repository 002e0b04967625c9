//! Reads OWL/XML.

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::document::{Blanks, Document};
use super::xml::{Event, Xml};
use crate::owl::error::Fault;
use crate::owl::terms::names::excerpt;
use crate::owl::terms::operator::Operator;
use crate::owl::terms::vocabulary::{LANG_STRING, OWL, PLAIN_LITERAL, PREFIXES, RDF};
use crate::owl::terms::{Tag, Term, Terms};

/// Whether the root element, which has just started, is OWL/XML's and not an RDF node.
pub(super) fn is_root(xml: &Xml) -> bool {
    xml.name().strip_prefix(OWL) == Some("Ontology")
        && !xml.attributes().any(|(name, _)| name.starts_with(RDF))
}

struct Parser<'a, 'x> {
    xml: Xml<'x>,
    terms: &'a mut Terms,
    builder: Builder,
    prefixes: FxHashMap<String, String>,
    blanks: Blanks,
}

/// Reads a document whose root element has just started.
pub(super) fn parse(mut xml: Xml, terms: &mut Terms) -> Result<Document, Fault> {
    let mut builder = Builder::default();
    let names = ["ontologyIRI", "versionIRI"].into_iter().filter_map(|name| xml.attribute(name));
    builder.document.names = names.map(|name| terms.iri(&xml.resolve(name))).collect();
    if let Some(name) = xml.attribute("ontologyIRI") {
        xml.default_base(xml.resolve(name).into_owned());
    }
    let prefixes = PREFIXES.iter().map(|&(name, iri)| (name.to_owned(), iri.to_owned())).collect();
    let mut parser = Parser { xml, terms, builder, prefixes, blanks: Blanks::default() };
    loop {
        match parser.xml.next()? {
            Event::Start => parser.element()?,
            Event::End => _ = parser.builder.close(parser.terms)?,
            Event::Text if parser.xml.is_white_space() => {}
            Event::Text => return Err(parser.xml.stray_text()),
            Event::Finished => return Ok(parser.builder.document),
        }
    }
}

impl Parser<'_, '_> {
    fn element(&mut self) -> Result<(), Fault> {
        let line = self.xml.line();
        let Some(name) = self.xml.name().strip_prefix(OWL) else {
            let name = excerpt(self.xml.name());
            return Err(self.xml.fault(format!("the element <{name}> is not part of OWL/XML")));
        };
        let leaf = match name {
            "Prefix" => {
                let name = self.required("name")?.to_owned();
                let iri = self.xml.resolve(self.required("IRI")?).into_owned();
                self.builder.document.prefixes.push((name.clone(), iri.clone()));
                self.prefixes.insert(name, iri);
                return self.xml.content(false).map(drop);
            }
            "Literal" => {
                let datatype = self.xml.attribute("datatypeIRI");
                let datatype = datatype.map(|iri| self.terms.iri(&self.xml.resolve(iri)));
                let text = self.xml.content(true)?;
                let tag = match datatype {
                    None | Some(PLAIN_LITERAL | LANG_STRING) => Tag::Language(self.xml.language()),
                    Some(datatype) => Tag::Datatype(datatype),
                };
                self.terms.literal(&text, tag)
            }
            "AnonymousIndividual" => {
                let name = self.required("nodeID")?.to_owned();
                self.xml.content(false)?;
                self.blanks.named(&name, self.terms)
            }
            "IRI" => self.iri_content()?,
            "AbbreviatedIRI" => {
                let text = self.xml.content(false)?;
                self.terms.iri(&self.expand(&text)?)
            }
            "Import" => {
                self.builder.open(Operator::Import, line)?;
                let iri = self.iri_content()?;
                self.builder.argument(iri, line, self.terms)?;
                return self.builder.close(self.terms).map(drop);
            }
            _ => {
                let operator = Operator::parse(name).map_err(|message| self.xml.fault(message))?;
                self.builder.open(operator, line)?;
                return self.attribute_arguments(line);
            }
        };
        self.builder.argument(leaf, line, self.terms)
    }

    /// An entity's IRI, a cardinality and a facet are attributes here, and first arguments elsewhere.
    fn attribute_arguments(&mut self, line: usize) -> Result<(), Fault> {
        for (name, value) in self.xml.attributes() {
            let term = match name {
                "IRI" | "facet" => self.terms.iri(&self.xml.resolve(value)),
                "abbreviatedIRI" => self.terms.iri(&self.expand(value)?),
                "cardinality" => self.terms.literal(value, Tag::None),
                _ => continue,
            };
            self.builder.argument(term, line, self.terms)?;
        }
        Ok(())
    }

    fn iri_content(&mut self) -> Result<Term, Fault> {
        let text = self.xml.content(false)?;
        Ok(self.terms.iri(&self.xml.resolve(&text)))
    }

    fn expand(&self, abbreviated: &str) -> Result<String, Fault> {
        let abbreviated = abbreviated.trim();
        let (prefix, local) = abbreviated.split_once(':').unwrap_or(("", abbreviated));
        match self.prefixes.get(prefix) {
            Some(namespace) => Ok([namespace, local].concat()),
            None => {
                Err(self.xml.fault(format!("the prefix `{}:` is not declared", excerpt(prefix))))
            }
        }
    }

    fn required(&self, name: &str) -> Result<&str, Fault> {
        let missing = || self.xml.fault(format!("this element lacks the attribute `{name}`"));
        self.xml.attribute(name).ok_or_else(missing)
    }
}
