//! Cuts XML into tags and the text between them, through the entities that it refers to.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::dtd::Dtd;
use super::entities::push_lines;
use crate::owl::terms::names::excerpt;

pub(super) enum Tag<'a> {
    Start(BytesStart<'a>),
    End,
    Finished,
}

pub(super) struct Tags<'a> {
    dtd: &'a Dtd,
    document: Reader<&'a [u8]>,
    /// The entities that are being read, each with the number of open elements where it began.
    entities: Vec<(Reader<&'a [u8]>, usize)>,
    depth: usize,
    /// The latest tag ends its own element.
    is_empty: bool,
    /// The offset of the latest tag or fault in the document.
    pub position: usize,
    /// All the text before the latest tag.
    pub text: String,
    /// The comments and processing instructions in it, each with its offset, in canonical form.
    pub asides: Vec<(usize, String)>,
}

impl<'a> Tags<'a> {
    pub(super) fn new(text: &'a str, dtd: &'a Dtd) -> Self {
        let document = Reader::from_str(&text[dtd.end..]);
        let (entities, text, asides) = Default::default();
        Tags { dtd, document, entities, depth: 0, is_empty: false, position: 0, text, asides }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Tag<'a>, String> {
        self.text.clear();
        self.asides.clear();
        if std::mem::take(&mut self.is_empty) {
            return Ok(Tag::End);
        }
        loop {
            let event = match self.entities.last_mut() {
                Some((entity, _)) => entity.read_event().map_err(malformed)?,
                None => {
                    self.position = self.dtd.end + self.document.buffer_position() as usize;
                    self.document.read_event().map_err(|error| {
                        self.position = self.dtd.end + self.document.error_position() as usize;
                        malformed(error)
                    })?
                }
            };
            match event {
                Event::Start(start) => {
                    self.depth += 1;
                    return Ok(Tag::Start(start));
                }
                Event::Empty(start) => {
                    self.is_empty = true;
                    return Ok(Tag::Start(start));
                }
                Event::End(_) => {
                    self.depth -= 1;
                    return Ok(Tag::End);
                }
                Event::Text(text) => self.push(&text),
                Event::CData(text) => self.push(&text),
                Event::GeneralRef(name) => {
                    match self.dtd.entities.resolve(&name, self.entities.len(), &mut self.text)? {
                        Some(value) if value.contains(['<', '&']) => {
                            self.entities.push((Reader::from_str(value), self.depth));
                        }
                        value => self.text.extend(value),
                    }
                }
                Event::DocType(_) => return Err(malformed("a DOCTYPE stands once, at the start")),
                Event::Comment(text) => self.set_aside(["<!--", &text, "-->"].concat()),
                Event::PI(instruction) => {
                    let (target, data) =
                        (instruction.target(), instruction.content().trim_ascii_start());
                    let space = if data.is_empty() { "" } else { " " };
                    self.set_aside(["<?", target, space, data, "?>"].concat());
                }
                Event::Decl(_) => {}
                Event::Eof => match self.entities.pop() {
                    None => return Ok(Tag::Finished),
                    Some((_, depth)) if depth == self.depth => {}
                    Some(_) => return Err(malformed("an entity ends inside an element")),
                },
            }
        }
    }

    fn set_aside(&mut self, written: String) {
        let mut aside = String::new();
        push_lines(&written, &mut aside);
        self.asides.push((self.text.len(), aside));
    }

    /// An entity's line ends were normalised when it was declared.
    fn push(&mut self, text: &str) {
        if self.entities.is_empty() {
            push_lines(text, &mut self.text);
        } else {
            self.text.push_str(text);
        }
    }
}

pub(super) fn malformed(error: impl ToString) -> String {
    format!("malformed XML: {}", excerpt(&error.to_string()))
}
