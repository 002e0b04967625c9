//! Tells which of the four syntaxes a text is in.

use super::document::Document;
use super::xml::Xml;
use super::{functional, owl_xml, rdf_xml, turtle};
use crate::owl::error::Fault;
use crate::owl::terms::Terms;

/// Tells the syntax by the first token, and reads the text.
pub(crate) fn parse(
    text: &str,
    base: &str,
    prefixes: &[(String, String)],
    terms: &mut Terms,
) -> Result<Document, Fault> {
    let start = functional::skip_blank(text);
    let after_word = start.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    let word = &start[..start.len() - after_word.len()];
    Ok(if is_xml(start) {
        let mut xml = Xml::new(text, base);
        xml.next()?;
        if owl_xml::is_root(&xml) {
            owl_xml::parse(xml, terms)?
        } else {
            rdf_xml::parse(xml, terms)?
        }
    } else if start.is_empty() || (!word.is_empty() && after_word.trim_start().starts_with('(')) {
        functional::parse(text, prefixes, terms)?
    } else if let Some(syntax) = other_syntax(start) {
        let advice = "save it as RDF/XML, OWL/XML, Turtle or functional syntax";
        return Err(Fault::new(
            1,
            format!("this looks like {syntax}, which is not read; {advice}"),
        ));
    } else {
        turtle::parse(text, base, terms)?
    })
}

/// Turtle may start with `<` too, but an IRI has no white space, and a root element declares its
/// namespace.
fn is_xml(start: &str) -> bool {
    start.strip_prefix('<').is_some_and(|tag| {
        let name = tag.split('>').next().unwrap_or_default();
        tag.starts_with(['?', '!']) || name.contains(char::is_whitespace)
    })
}

fn other_syntax(start: &str) -> Option<&'static str> {
    let known = [
        ("Prefix:", "the Manchester syntax"),
        ("Ontology:", "the Manchester syntax"),
        ("format-version:", "the OBO format"),
        ("[Term]", "the OBO format"),
        ("{", "JSON"),
    ];
    known.into_iter().find(|(opening, _)| start.starts_with(opening)).map(|(_, name)| name)
}
