//! XML as elements and text, with namespaces, defaults, `xml:base` and `xml:lang` resolved.

use std::borrow::Cow;
use std::ops::Range;

use oxiri::Iri;
use quick_xml::events::BytesStart;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dtd::Dtd;
use super::tags::{Tag, Tags, malformed};
use crate::input::error::count_line_ends;
use crate::owl::bytes::lines::Lines;
use crate::owl::error::Fault;
use crate::owl::terms::names::{MAX_BASE_BYTES, excerpt, has_scheme};

const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// A tag. The text before it is [`Xml::text`].
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Event {
    Start,
    End,
    Finished,
}

/// The parts of `Xml::buffer` that describe an attribute.
struct Attribute {
    written: Range<usize>,
    value: Range<usize>,
    /// The namespace and the local name; empty for an attribute of XML itself.
    name: Range<usize>,
}

/// A reader that describes the latest event.
pub(crate) struct Xml<'a> {
    tags: Tags<'a>,
    dtd: &'a Dtd,
    lines: Lines<'a>,
    line: usize,
    /// The line of each open element.
    open: Vec<usize>,
    /// The latest event was an end tag, whose scope lasts until the next event.
    closing: bool,
    has_root: bool,
    namespaces: FxHashMap<String, Vec<String>>,
    /// Prefixes, bases and languages in scope, each with the depth that set it.
    prefixes: Vec<(usize, String)>,
    bases: Vec<(usize, Iri<String>)>,
    languages: Vec<(usize, String)>,
    /// The names and attributes of the latest start tag.
    buffer: String,
    written_name: Range<usize>,
    name: Range<usize>,
    attributes: Vec<Attribute>,
}

impl<'a> Xml<'a> {
    pub(crate) fn new(text: &'a str, dtd: &'a Dtd, base: &str) -> Self {
        Xml {
            tags: Tags::new(text, dtd),
            dtd,
            lines: Lines::new(text),
            line: 1,
            open: Vec::new(),
            closing: false,
            has_root: false,
            namespaces: [("xml".to_owned(), vec![XML.to_owned()])].into_iter().collect(),
            prefixes: Vec::new(),
            bases: vec![(0, Iri::parse_unchecked(base.to_owned()))],
            languages: Vec::new(),
            buffer: String::new(),
            written_name: 0..0,
            name: 0..0,
            attributes: Vec::new(),
        }
    }

    pub(crate) fn next(&mut self) -> Result<Event, Fault> {
        if std::mem::take(&mut self.closing) {
            self.leave();
        }
        let tag = self.tags.next();
        self.line = self.lines.at(self.tags.position);
        let tag = tag.map_err(|message| self.fault(message))?;
        if self.open.is_empty() {
            self.expect_no_text()?;
        }
        match tag {
            Tag::Start(_) if self.open.is_empty() && self.has_root => {
                Err(self.fault("a second root element follows the first"))
            }
            Tag::Start(start) => {
                self.enter(&start).map_err(|message| self.fault(message))?;
                Ok(Event::Start)
            }
            Tag::End => {
                self.closing = true;
                Ok(Event::End)
            }
            Tag::Finished => match self.open.last() {
                Some(&line) => Err(Fault::new(line, "the file ends inside this element")),
                None if self.has_root => Ok(Event::Finished),
                None => Err(self.fault("the XML has no element")),
            },
        }
    }

    fn enter(&mut self, start: &BytesStart) -> Result<(), String> {
        self.has_root = true;
        self.open.push(self.line);
        self.buffer.clear();
        self.attributes.clear();
        self.buffer.push_str(start.name().0);
        self.written_name = 0..self.buffer.len();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            self.add_attribute(attribute.key.0, &attribute.value)?;
        }
        if !self.dtd.attributes.is_empty() {
            self.apply_rules(start.name().0)?;
        }
        if self.attributes.len() > 1 {
            self.expect_distinct(|attribute| &attribute.written)?;
        }
        for at in 0..self.attributes.len() {
            self.apply_xml_attribute(at)?;
        }
        for at in 0..self.attributes.len() {
            let written = self.attributes[at].written.clone();
            if !self.buffer[written.clone()].starts_with("xml") {
                self.attributes[at].name = self.full_name(written, false)?;
            }
        }
        if self.attributes.len() > 1 {
            self.expect_distinct(|attribute| &attribute.name)?;
        }
        self.name = self.full_name(self.written_name.clone(), true)?;
        Ok(())
    }

    fn add_attribute(&mut self, name: &str, value: &str) -> Result<(), String> {
        let from = self.buffer.len();
        self.buffer.push_str(name);
        let middle = self.buffer.len();
        self.dtd.entities.attribute(value, &mut self.buffer)?;
        let (written, value) = (from..middle, middle..self.buffer.len());
        self.attributes.push(Attribute { written, value, name: 0..0 });
        Ok(())
    }

    /// Adds the default attributes of the DOCTYPE, and trims those that it gives a type.
    fn apply_rules(&mut self, element: &str) -> Result<(), String> {
        let Some(rules) = self.dtd.attributes.get(element) else { return Ok(()) };
        let names = self.attributes.iter().map(|one| self.buffer[one.written.clone()].to_owned());
        let given: FxHashMap<_, _> = names.zip(0..).collect();
        for rule in rules {
            let size = rule.name.len() + rule.default.as_ref().map_or(0, String::len);
            self.dtd.entities.spend(size).map_err(|why| format!("a default attribute {why}"))?;
            let at = match (given.get(&rule.name), &rule.default) {
                (Some(&at), _) => at,
                (None, None) => continue,
                (None, Some(default)) => {
                    self.add_attribute(&rule.name, default)?;
                    self.attributes.len() - 1
                }
            };
            if rule.is_tokens {
                let words = self.buffer[self.attributes[at].value.clone()].split(' ');
                let value = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
                self.attributes[at].value = self.buffer.len()..self.buffer.len() + value.len();
                self.buffer.push_str(&value);
            }
        }
        Ok(())
    }

    fn expect_distinct(&self, part: fn(&Attribute) -> &Range<usize>) -> Result<(), String> {
        let names = self.attributes.iter().map(|attribute| &self.buffer[part(attribute).clone()]);
        let mut seen = FxHashSet::default();
        match names.filter(|name| !name.is_empty()).find(|&name| !seen.insert(name)) {
            Some(name) => Err(malformed(format!("the attribute `{name}` is given twice"))),
            None => Ok(()),
        }
    }

    /// Brings a namespace, a base or a language into scope.
    fn apply_xml_attribute(&mut self, at: usize) -> Result<(), String> {
        let Attribute { written, value, .. } = &self.attributes[at];
        let Some(key) = self.buffer[written.clone()].strip_prefix("xml") else { return Ok(()) };
        let (value, depth) = (&self.buffer[value.clone()], self.open.len());
        if let Some(prefix) = key.strip_prefix("ns:").or((key == "ns").then_some("")) {
            self.namespaces.entry(prefix.to_owned()).or_default().push(value.to_owned());
            self.prefixes.push((depth, prefix.to_owned()));
        } else if key == ":base" {
            let base = self.resolve(value).into_owned();
            if base.len() > MAX_BASE_BYTES {
                return Err(format!("the base IRI is longer than {MAX_BASE_BYTES} bytes"));
            }
            self.bases.push((depth, Iri::parse_unchecked(base)));
        } else if key == ":lang" {
            self.languages.push((depth, value.to_owned()));
        }
        Ok(())
    }

    fn full_name(&mut self, name: Range<usize>, is_element: bool) -> Result<Range<usize>, String> {
        let written = &self.buffer[name.clone()];
        let colon = written.bytes().position(|byte| byte == b':');
        let (prefix, from) = (&written[..colon.unwrap_or(0)], self.buffer.len());
        if is_element || !prefix.is_empty() {
            match self.namespaces.get(prefix).and_then(|scopes| scopes.last()) {
                Some(namespace) => self.buffer.push_str(namespace),
                None if prefix.is_empty() => {}
                None => return Err(format!("the prefix `{}:` is not declared", excerpt(prefix))),
            }
        }
        self.buffer.extend_from_within(name.start + colon.map_or(0, |at| at + 1)..name.end);
        Ok(from..self.buffer.len())
    }

    fn leave(&mut self) {
        let depth = self.open.len();
        self.open.pop();
        while let Some((_, prefix)) = self.prefixes.pop_if(|(at, _)| *at == depth) {
            self.namespaces.get_mut(&prefix).and_then(Vec::pop);
        }
        while self.bases.pop_if(|(at, _)| *at == depth).is_some() {}
        self.languages.pop_if(|(at, _)| *at == depth);
    }

    /// The namespace and local name of the element that has just started, joined.
    pub(crate) fn name(&self) -> &str {
        &self.buffer[self.name.clone()]
    }

    /// Its attributes by full name, without those of XML itself.
    pub(crate) fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        let text = |range: &Range<usize>| &self.buffer[range.clone()];
        let ordinary = self.attributes.iter().filter(|attribute| !attribute.name.is_empty());
        ordinary.map(move |attribute| (text(&attribute.name), text(&attribute.value)))
    }

    pub(crate) fn attribute(&self, wanted: &str) -> Option<&str> {
        self.attributes().find(|&(name, _)| name == wanted).map(|(_, value)| value)
    }

    /// Its name with the prefix.
    pub(crate) fn written_name(&self) -> &str {
        &self.buffer[self.written_name.clone()]
    }

    /// Its attributes with their prefixes, `xml:base` too, but no declarations of namespaces.
    pub(crate) fn written_attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        let text = |range: &Range<usize>| &self.buffer[range.clone()];
        let all = self.attributes.iter().map(move |one| (text(&one.written), text(&one.value)));
        all.filter(|(name, _)| name.split(':').next() != Some("xmlns"))
    }

    pub(super) fn namespace(&self, prefix: &str) -> Option<&str> {
        self.namespaces.get(prefix)?.last().map(String::as_str)
    }

    /// The prefixes in scope.
    pub(crate) fn prefixes(&self) -> Vec<(String, String)> {
        let binding = |prefix: &str| Some((prefix.to_owned(), self.namespace(prefix)?.to_owned()));
        self.prefixes.iter().filter_map(|(_, prefix)| binding(prefix)).collect()
    }

    /// All the text between the latest tag and the one before it.
    pub(crate) fn text(&self) -> &str {
        &self.tags.text
    }

    /// The comments and processing instructions in that text, each with its offset.
    pub(super) fn asides(&self) -> &[(usize, String)] {
        &self.tags.asides
    }

    pub(crate) fn expect_no_text(&self) -> Result<(), Fault> {
        let text = self.text().trim_ascii_start();
        if text.is_empty() {
            return Ok(());
        }
        let line = self.line.saturating_sub(count_line_ends(text)).max(1);
        Err(Fault::new(line, format!("the text `{}` is not allowed here", excerpt(text.trim()))))
    }

    /// Reads to the end of the element that has just started, which holds only [`text`](Self::text).
    pub(crate) fn finish_element(&mut self) -> Result<(), Fault> {
        if self.next()? == Event::Start {
            let name = excerpt(self.written_name());
            return Err(self.fault(format!("the element <{name}> is not allowed here")));
        }
        Ok(())
    }

    pub(crate) fn language(&self) -> &str {
        self.languages.last().map_or("", |(_, language)| language)
    }

    /// The base that the document has set.
    pub(crate) fn declared_base(&self) -> Option<&str> {
        self.bases[1..].last().map(|(_, base)| base.as_str())
    }

    /// Makes `base` the base of the open element, unless an `xml:base` is in scope.
    pub(crate) fn default_base(&mut self, base: String) {
        if self.bases.len() == 1 {
            self.bases.push((self.open.len(), Iri::parse_unchecked(base)));
        }
    }

    /// An IRI reference made absolute, by RFC 3986.
    pub(crate) fn resolve<'r>(&self, reference: &'r str) -> Cow<'r, str> {
        let reference = reference.trim_ascii();
        match self.bases.last() {
            Some((_, base)) if !has_scheme(reference) => {
                base.resolve_unchecked(reference).into_inner().into()
            }
            _ => reference.into(),
        }
    }

    pub(crate) fn line(&self) -> usize {
        self.line
    }

    pub(crate) fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.line, message)
    }
}
