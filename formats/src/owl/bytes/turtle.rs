//! Reads Turtle, and so N-Triples.

use oxrdf::Term as RdfTerm;
use oxttl::TurtleParser;

use super::document::{Blanks, Document, Triple};
use crate::owl::error::Fault;
use crate::owl::terms::names::excerpt;
use crate::owl::terms::{Tag, Terms};

pub(crate) fn parse(text: &str, base: &str, terms: &mut Terms) -> Result<Document, Fault> {
    let parser = TurtleParser::new().with_base_iri(base);
    let mut parser = parser.map_err(|error| Fault::new(1, error.to_string()))?.low_level();
    let mut document = Document::default();
    let mut blanks = Blanks::default();
    // The parser names anonymous nodes at random; terms are numbered by first mention instead.
    let mut intern = |term: RdfTerm| match term {
        RdfTerm::NamedNode(iri) => terms.iri(iri.as_str()),
        RdfTerm::BlankNode(node) => blanks.named(node.as_str(), terms),
        RdfTerm::Literal(literal) => {
            let tag = match literal.language() {
                Some(language) => Tag::Language(language),
                None if literal.datatype() == oxrdf::vocab::xsd::STRING => Tag::None,
                None => Tag::Datatype(terms.iri(literal.datatype().as_str())),
            };
            terms.literal(literal.value(), tag)
        }
    };
    // The parser gives no positions for triples, so it is fed a line at a time.
    let mut lines = text.split_inclusive('\n');
    let (mut line, mut waiting) = (0, 0);
    while !parser.is_end() {
        // It rescans an unfinished token, so a long one is fed in growing portions.
        for _ in 0..=waiting / 64 {
            match lines.next() {
                Some(next) => {
                    parser.extend_from_slice(next.as_bytes());
                    (line, waiting) = (line + 1, waiting + 1);
                }
                None => parser.end(),
            }
        }
        while let Some(triple) = parser.parse_next() {
            let triple = triple.map_err(|error| {
                let line = error.location().start.line as usize + 1;
                Fault::new(line, format!("malformed Turtle: {}", excerpt(error.message())))
            })?;
            let subject = intern(triple.subject.into());
            let predicate = intern(triple.predicate.into());
            document.triples.push(Triple {
                subject,
                predicate,
                object: intern(triple.object),
                line,
            });
            waiting = 0;
        }
    }
    document.prefixes = parser.prefixes().map(|(name, iri)| (name.into(), iri.into())).collect();
    Ok(document)
}
