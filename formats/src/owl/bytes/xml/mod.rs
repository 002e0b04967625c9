//! XML as elements and text, with namespaces, entities, `xml:base` and `xml:lang` resolved.

mod entities;

use std::borrow::Cow;
use std::ops::Range;

use oxiri::Iri;
use quick_xml::events::{BytesStart, Event as RawEvent};
use rustc_hash::FxHashMap;

use super::document::Lines;
use crate::owl::error::Fault;
use crate::owl::terms::names::{excerpt, has_scheme};
use entities::Entities;

const XML: &str = "http://www.w3.org/XML/1998/namespace";
/// Without a limit, nested relative bases would take quadratic space.
const MAX_BASE_BYTES: usize = 2048;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Event {
    Start,
    End,
    /// All the text between two tags.
    Text,
    Finished,
}

/// A reader that describes the latest event.
pub(crate) struct Xml<'a> {
    reader: quick_xml::Reader<&'a [u8]>,
    lines: Lines<'a>,
    line: usize,
    entities: Entities,
    /// The tag that ended the latest text, and its position.
    pending: Option<(RawEvent<'a>, usize)>,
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
    /// The text, or else the element's full name and its attributes.
    buffer: String,
    name: Range<usize>,
    own_base: Range<usize>,
    attributes: Vec<(Range<usize>, Range<usize>)>,
}

impl<'a> Xml<'a> {
    pub(crate) fn new(text: &'a str, base: &str) -> Self {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Xml {
            reader,
            lines: Lines::new(text),
            line: 1,
            entities: Entities::new(text.len()),
            pending: None,
            open: Vec::new(),
            closing: false,
            has_root: false,
            namespaces: [("xml".to_owned(), vec![XML.to_owned()])].into_iter().collect(),
            prefixes: Vec::new(),
            bases: vec![(0, Iri::parse_unchecked(base.to_owned()))],
            languages: Vec::new(),
            buffer: String::new(),
            name: 0..0,
            own_base: 0..0,
            attributes: Vec::new(),
        }
    }

    pub(crate) fn next(&mut self) -> Result<Event, Fault> {
        if std::mem::take(&mut self.closing) {
            self.leave();
        }
        self.buffer.clear();
        let (tag, position) = match self.pending.take() {
            Some(pending) => pending,
            None => self.next_tag()?,
        };
        if !self.buffer.is_empty() && (!self.open.is_empty() || !self.is_white_space()) {
            self.pending = Some((tag, position));
            if self.open.is_empty() {
                return Err(self.stray_text());
            }
            return Ok(Event::Text);
        }
        self.line = self.lines.at(position);
        match tag {
            RawEvent::Start(_) if self.open.is_empty() && self.has_root => {
                Err(self.fault("a second root element follows the first"))
            }
            RawEvent::Start(start) => {
                self.enter(&start).map_err(|message| self.fault(message))?;
                Ok(Event::Start)
            }
            RawEvent::End(_) => {
                self.closing = true;
                Ok(Event::End)
            }
            _ => match self.open.last() {
                Some(&line) => Err(Fault::new(line, "the file ends inside this element")),
                None if self.has_root => Ok(Event::Finished),
                None => Err(self.fault("the XML has no element")),
            },
        }
    }

    /// Gathers text up to the next tag or the end.
    fn next_tag(&mut self) -> Result<(RawEvent<'a>, usize), Fault> {
        loop {
            let position = self.reader.buffer_position() as usize;
            let event = self.reader.read_event().map_err(|error| {
                let line = self.lines.at(self.reader.error_position() as usize);
                Fault::new(line, malformed(error))
            })?;
            let outcome = match event {
                RawEvent::Text(text) => {
                    self.buffer.push_str(&text);
                    Ok(())
                }
                RawEvent::CData(text) => {
                    self.buffer.push_str(&text);
                    Ok(())
                }
                RawEvent::GeneralRef(name) => {
                    self.entities.expand(&format!("&{};", &*name), &mut self.buffer)
                }
                RawEvent::DocType(doctype) => self.entities.declare(&doctype),
                RawEvent::Comment(_) | RawEvent::Decl(_) | RawEvent::PI(_) => Ok(()),
                tag => return Ok((tag, position)),
            };
            outcome.map_err(|message| Fault::new(self.lines.at(position), message))?;
        }
    }

    fn enter(&mut self, start: &BytesStart) -> Result<(), String> {
        self.has_root = true;
        self.open.push(self.line);
        self.buffer.clear();
        self.attributes.clear();
        self.own_base = 0..0;
        let depth = self.open.len();
        let mut ordinary = Vec::new();
        for attribute in start.attributes() {
            let attribute = attribute.map_err(malformed)?;
            let (key, from) = (attribute.key.0, self.buffer.len());
            self.entities.expand(&attribute.value, &mut self.buffer)?;
            let value = &self.buffer[from..];
            if let Some(prefix) = key.strip_prefix("xmlns:").or((key == "xmlns").then_some("")) {
                self.namespaces.entry(prefix.to_owned()).or_default().push(value.to_owned());
                self.prefixes.push((depth, prefix.to_owned()));
            } else if key == "xml:base" {
                let base = self.resolve(value).into_owned();
                if base.len() > MAX_BASE_BYTES {
                    return Err(format!("the base IRI is longer than {MAX_BASE_BYTES} bytes"));
                }
                self.bases.push((depth, Iri::parse_unchecked(base)));
                self.own_base = from..self.buffer.len();
            } else if key == "xml:lang" {
                self.languages.push((depth, value.to_owned()));
            } else if !key.starts_with("xml") {
                ordinary.push((key, from..self.buffer.len()));
            }
        }
        for (key, value) in ordinary {
            let name = self.full_name(key, false)?;
            self.attributes.push((name, value));
        }
        self.name = self.full_name(start.name().0, true)?;
        Ok(())
    }

    fn full_name(&mut self, name: &str, is_element: bool) -> Result<Range<usize>, String> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let from = self.buffer.len();
        if is_element || !prefix.is_empty() {
            match self.namespaces.get(prefix).and_then(|scopes| scopes.last()) {
                Some(namespace) => self.buffer.push_str(namespace),
                None if prefix.is_empty() => {}
                None => return Err(format!("the prefix `{}:` is not declared", excerpt(prefix))),
            }
        }
        self.buffer.push_str(local);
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
        self.attributes.iter().map(move |(name, value)| (text(name), text(value)))
    }

    pub(crate) fn attribute(&self, wanted: &str) -> Option<&str> {
        self.attributes().find(|&(name, _)| name == wanted).map(|(_, value)| value)
    }

    /// Its `xml:base` as written, or nothing.
    pub(crate) fn own_base(&self) -> &str {
        &self.buffer[self.own_base.clone()]
    }

    /// The prefixes in scope.
    pub(crate) fn prefixes(&self) -> Vec<(String, String)> {
        let binding =
            |prefix: &String| Some((prefix.clone(), self.namespaces[prefix].last()?.clone()));
        self.prefixes.iter().filter_map(|(_, prefix)| binding(prefix)).collect()
    }

    pub(crate) fn text(&self) -> &str {
        &self.buffer
    }

    pub(crate) fn is_white_space(&self) -> bool {
        self.buffer.trim_ascii().is_empty()
    }

    /// Reads to the end of the element that has just started. Returns its text, markup left out.
    pub(crate) fn content(&mut self, allow_markup: bool) -> Result<String, Fault> {
        let (mut content, depth) = (String::new(), self.open.len());
        loop {
            match self.next()? {
                Event::Text => content.push_str(&self.buffer),
                Event::Start if !allow_markup => {
                    let name = excerpt(self.name());
                    return Err(self.fault(format!("the element <{name}> is not allowed here")));
                }
                Event::End if self.open.len() > depth => {}
                Event::End | Event::Finished => return Ok(content),
                Event::Start => {}
            }
        }
    }

    pub(crate) fn language(&self) -> &str {
        self.languages.last().map_or("", |(_, language)| language)
    }

    /// Makes `base` the base of the open element, unless an `xml:base` is in scope.
    pub(crate) fn default_base(&mut self, base: String) {
        if self.bases.len() == 1 {
            self.bases.push((self.open.len(), Iri::parse_unchecked(base)));
        }
    }

    /// An IRI reference made absolute.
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

    pub(crate) fn stray_text(&self) -> Fault {
        let blank = &self.buffer[..self.buffer.len() - self.buffer.trim_start().len()];
        let line = self.line + blank.matches('\n').count();
        Fault::new(line, format!("the text `{}` is not allowed here", excerpt(self.buffer.trim())))
    }
}

fn malformed(error: impl ToString) -> String {
    format!("malformed XML: {}", excerpt(&error.to_string()))
}
