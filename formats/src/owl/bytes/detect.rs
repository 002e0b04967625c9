//! Tells which syntax a text is in, and reads it.

use super::document::Document;
use super::sink::Sink;
use super::xml::{Dtd, Xml};
use super::{functional, manchester, obo, owl_xml, rdf_xml, turtle};
use crate::Warning;
use crate::owl::error::Fault;
use crate::owl::terms::lookup::Lookup;

/// Reads one file. Bare axioms in the functional syntax may use the `inherited` prefixes.
pub(crate) fn parse(
    text: &str,
    inherited: &[(String, String)],
    mut sink: Sink,
) -> Result<Document, Fault> {
    let start = functional::skip_blank(text);
    let after_word = start.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    let is_call =
        after_word.len() < start.len() && functional::skip_blank(after_word).starts_with('(');
    // Only Turtle may be empty. Under another name, an empty file is more likely a failed download.
    let extension = sink.location.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
    let is_named_turtle = matches!(&*extension, "ttl" | "nt");
    if is_xml(start) {
        let dtd = Dtd::read(text)?;
        let mut xml = Xml::new(text, &dtd, sink.location);
        xml.next()?;
        if owl_xml::is_root(&xml) {
            owl_xml::parse(xml, owl_xml::is_from_owl_api(text), &mut sink)?;
        } else {
            rdf_xml::parse(xml, &mut sink)?;
        }
    } else if manchester::looks_like(text) {
        manchester::parse(text, &mut sink)?;
    } else if obo::looks_like(text) || extension == "obo" && obo::may_be(text) {
        obo::parse(text, &mut sink)?;
    } else if is_call || (start.is_empty() && !is_named_turtle) {
        functional::parse(text, inherited, &mut sink)?;
    } else {
        turtle::parse(text, &mut sink)?;
        if start.is_empty() {
            let message = "the file is empty, and is read as an ontology with no axiom".to_owned();
            sink.document.warnings.push(Warning::at(1, message));
        }
    }
    Ok(sink.finish())
}

/// Whether a text holds axioms as `explain` prints them, which only a question may.
pub(crate) fn is_notation(text: &str) -> bool {
    let is_file = is_xml(functional::skip_blank(text))
        || manchester::looks_like(text)
        || obo::looks_like(text);
    !is_file && manchester::has_notation(text)
}

/// Reads such axioms, over the names of the ontology that has these prefixes.
pub(crate) fn parse_notation(
    text: &str,
    prefixes: &[(String, String)],
    mut sink: Sink,
) -> Result<Document, Fault> {
    manchester::parse_axioms(text, &Lookup::new(sink.terms, prefixes), &mut sink)?;
    Ok(sink.finish())
}

/// Turtle may start with `<` too, but an IRI has no white space, and a root element declares its
/// namespace.
fn is_xml(start: &str) -> bool {
    start.strip_prefix('<').is_some_and(|tag| {
        let tag = tag.split('>').next().unwrap_or_default();
        let has_attribute = tag.contains(char::is_whitespace) && tag.contains(['"', '\'']);
        tag.starts_with(['?', '!']) || has_attribute || tag.eq_ignore_ascii_case("html")
    })
}
