//! Writes the content of an element as exclusive canonical XML, the form of an `rdf:XMLLiteral`.

use std::collections::{BTreeMap, BTreeSet};

use super::dtd::Dtd;
use super::reader::{Event, Xml};
use crate::owl::error::Fault;

/// The canonical form of a fragment, which must declare its own namespaces.
pub(crate) fn canonical_xml(fragment: &str) -> Result<String, String> {
    let document = format!("<fragment>{fragment}</fragment>");
    let read = || {
        let dtd = Dtd::read(&document)?;
        let mut xml = Xml::new(&document, &dtd, "about:blank");
        xml.next()?;
        let first = xml.next()?;
        let content = canonical_content(&mut xml, first)?;
        xml.next().map(|_| content)
    };
    read().map_err(|fault| fault.message)
}

/// Reads to the end of an element, from the `first` event inside it.
pub(crate) fn canonical_content(xml: &mut Xml, first: Event) -> Result<String, Fault> {
    let mut output = String::new();
    // The name of each open element, and the prefixes that it has declared in the output.
    let mut open: Vec<(String, Vec<String>)> = Vec::new();
    let mut declared: BTreeMap<String, Vec<String>> = BTreeMap::new();
    let mut first = Some(first);
    loop {
        let event = first.take().map_or_else(|| xml.next(), Ok)?;
        let mut written = 0;
        for (offset, aside) in xml.asides().iter().chain([&(xml.text().len(), String::new())]) {
            escape(&xml.text()[written..*offset], &['&', '<', '>', '\r'], &mut output);
            output.push_str(aside);
            written = *offset;
        }
        if event != Event::Start {
            let Some((name, prefixes)) = open.pop() else { return Ok(output) };
            output.extend(["</", &name, ">"]);
            for prefix in prefixes {
                declared.get_mut(&prefix).and_then(Vec::pop);
            }
            continue;
        }
        let name = xml.written_name();
        let mut attributes: Vec<_> = xml.written_attributes().collect();
        attributes.sort_by_key(|&(name, _)| match name.split_once(':') {
            Some((prefix, local)) => (xml.namespace(prefix), local),
            None => (None, name),
        });
        let mut used = BTreeSet::from([prefix_of(name).unwrap_or("")]);
        used.extend(attributes.iter().filter_map(|(name, _)| prefix_of(name)));
        output.extend(["<", name]);
        let mut new = Vec::new();
        for prefix in used.into_iter().filter(|&prefix| prefix != "xml") {
            let namespace = xml.namespace(prefix).unwrap_or("");
            let scopes = declared.entry(prefix.to_owned()).or_default();
            if scopes.last().map_or("", String::as_str) != namespace {
                let key =
                    if prefix.is_empty() { "xmlns".into() } else { format!("xmlns:{prefix}") };
                attribute(&key, namespace, &mut output);
                scopes.push(namespace.to_owned());
                new.push(prefix.to_owned());
            }
        }
        attributes.iter().for_each(|(name, value)| attribute(name, value, &mut output));
        output.push('>');
        open.push((name.to_owned(), new));
    }
}

fn prefix_of(name: &str) -> Option<&str> {
    name.split_once(':').map(|(prefix, _)| prefix)
}

fn attribute(name: &str, value: &str, output: &mut String) {
    output.extend([" ", name, "=\""]);
    escape(value, &['&', '<', '"', '\t', '\n', '\r'], output);
    output.push('"');
}

fn escape(text: &str, special: &[char], output: &mut String) {
    for c in text.chars() {
        match c {
            _ if !special.contains(&c) => output.push(c),
            '&' => output.push_str("&amp;"),
            '<' => output.push_str("&lt;"),
            '>' => output.push_str("&gt;"),
            '"' => output.push_str("&quot;"),
            _ => output.push_str(&format!("&#x{:X};", u32::from(c))),
        }
    }
}
