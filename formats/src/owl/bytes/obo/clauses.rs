//! The lines of an OBO file, and the parts of their values.

use std::borrow::Cow;

use crate::owl::error::Fault;
use crate::owl::terms::names::excerpt;

pub(super) enum Line<'t> {
    /// The start of a frame, such as `[Term]`, without the brackets.
    Frame(&'t str),
    /// A tag, and what follows its colon.
    Clause(&'t str, &'t str),
}

/// The lines that are neither blank nor comments, with their numbers.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Result<(usize, Line<'_>), Fault>> {
    let numbered = (1..).zip(text.lines().flat_map(|line| line.split('\r')).map(str::trim));
    numbered.filter(|(_, line)| !line.is_empty() && !line.starts_with('!')).map(|(number, line)| {
        let frame = line.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        match (frame, line.split_once(':')) {
            (Some((kind, rest)), _) if rest.is_empty() || rest.trim_start().starts_with('!') => {
                Ok((number, Line::Frame(kind)))
            }
            (None, Some((tag, value))) if is_tag(tag.trim_end()) => {
                Ok((number, Line::Clause(modern(tag.trim_end()), value)))
            }
            _ => {
                let found = excerpt(line);
                let message =
                    format!("expected `tag: value` or a frame such as `[Term]`, found `{found}`");
                Err(Fault::new(number, message))
            }
        }
    })
}

fn is_tag(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c))
}

/// Today's name for a tag of OBO 1.0 or 1.2.
fn modern(tag: &str) -> &str {
    match tag {
        "xref_analog" | "xref_unknown" | "xref_unk" => "xref",
        "inverse_of_on_instance_level" => "inverse_of",
        "instance_level_is_transitive" => "is_transitive",
        "is_metadata" => "is_metadata_tag",
        "use_term" => "consider",
        _ => tag,
    }
}

/// How the value of a tag is written.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// The rest of the line.
    Text,
    /// From the first number to the second of identifiers and quoted strings.
    Words(usize, usize),
    /// A quoted string, at most this many identifiers, and a list of cross-references.
    Sourced(usize),
    /// A cross-reference, with an optional description.
    Reference,
}

/// A value, without its escapes and its comment.
#[derive(Default)]
pub(super) struct Value<'t> {
    pub words: Vec<Cow<'t, str>>,
    /// One bit for each word that stood in quotes.
    quoted: u8,
    pub references: Vec<Cow<'t, str>>,
    pub qualifiers: Vec<(Cow<'t, str>, Cow<'t, str>)>,
}

impl<'t> Value<'t> {
    pub(super) fn parse(tag: &str, text: &'t str, form: Form, line: usize) -> Result<Self, Fault> {
        let mut scanner = Scanner { rest: text.trim_start(), value: Value::default() };
        let outcome = scanner.value(form).and_then(|()| scanner.ending());
        outcome.map_err(|why| Fault::new(line, format!("in this `{}`, {why}", excerpt(tag))))?;
        Ok(scanner.value)
    }

    pub(super) fn is_quoted(&self, position: usize) -> bool {
        self.quoted & (1 << position) != 0
    }

    pub(super) fn qualifier(&self, name: &str) -> Option<&str> {
        self.qualifiers.iter().find(|(known, _)| known == name).map(|(_, value)| &**value)
    }

    pub(super) fn boolean(&self, line: usize) -> Result<bool, Fault> {
        let word = &self.words[0];
        word.parse().map_err(|_| {
            Fault::new(line, format!("expected `true` or `false`, found `{}`", excerpt(word)))
        })
    }
}

struct Scanner<'t> {
    rest: &'t str,
    value: Value<'t>,
}

impl<'t> Scanner<'t> {
    fn value(&mut self, form: Form) -> Result<(), String> {
        match form {
            Form::Text => self.text(),
            Form::Words(least, most) => {
                while self.value.words.len() < most && self.word()? {}
                if self.value.words.len() < least {
                    return Err(self.unexpected("an identifier"));
                }
            }
            Form::Sourced(_) if !self.rest.starts_with('"') => {
                return Err(self.unexpected("a string in double quotes"));
            }
            Form::Sourced(most) => {
                while self.value.words.len() <= most
                    && !self.rest.starts_with('[')
                    && self.word()?
                {}
                self.references()?;
            }
            Form::Reference => {
                let name = self.until(|rest| matches!(rest[0], b'"' | b'!' | b'{'), true);
                self.value.words.push(name);
                if self.rest.starts_with('"') {
                    self.word()?;
                }
            }
        }
        Ok(())
    }

    /// Braces that are not the final qualifiers are part of the text.
    fn text(&mut self) {
        let whole = self.rest;
        let mut text = self.until(|rest| matches!(rest[0], b'!' | b'{'), true);
        if (Scanner { rest: self.rest, value: Value::default() }).ending().is_err() {
            self.rest = whole;
            text = self.until(|rest| rest[0] == b'!', true);
        }
        self.value.words.push(text);
    }

    /// Reads an identifier or a quoted string, if one is next.
    fn word(&mut self) -> Result<bool, String> {
        if self.rest.is_empty() || self.rest.starts_with(['!', '{']) {
            return Ok(false);
        }
        let word = if self.rest.starts_with('"') {
            self.value.quoted |= 1 << self.value.words.len();
            self.quoted()?
        } else {
            self.until(|rest| matches!(rest[0], b' ' | b'\t' | b'!' | b'{'), true)
        };
        self.value.words.push(word);
        Ok(true)
    }

    fn quoted(&mut self) -> Result<Cow<'t, str>, String> {
        self.rest = &self.rest[1..];
        let text = self.until(|rest| rest[0] == b'"', false);
        if self.take('"') { Ok(text) } else { Err("a `\"` is not closed".to_owned()) }
    }

    /// As in the OWL API, only a comma before a space parts two references, since URLs hold commas.
    fn references(&mut self) -> Result<(), String> {
        if !self.take('[') {
            return Ok(());
        }
        loop {
            let ends = |rest: &[u8]| matches!(rest, [b'"' | b']' | b'{', ..] | [b',', b' ', ..]);
            let name = self.until(ends, true);
            self.value.references.extend((!name.is_empty()).then_some(name));
            if self.rest.starts_with('"') {
                self.quoted()?;
            }
            self.qualifiers()?;
            if self.take(']') {
                return Ok(());
            } else if !self.take(',') {
                return Err(self.unexpected("the `]` that closes the references"));
            }
        }
    }

    fn qualifiers(&mut self) -> Result<(), String> {
        if !self.take('{') {
            return Ok(());
        }
        while !self.take('}') {
            let name = self.until(|rest| matches!(rest[0], b'=' | b'}' | b' ' | b','), true);
            if name.is_empty() || !self.take('=') {
                return Err(self.unexpected("a qualifier, as in `{name=\"value\"}`"));
            }
            let value = match self.rest.starts_with('"') {
                true => self.quoted()?,
                false => self.until(|rest| matches!(rest[0], b' ' | b',' | b'}'), true),
            };
            self.value.qualifiers.push((name, value));
            if !self.take(',') && !self.rest.starts_with('}') {
                return Err(self.unexpected("the `}` that closes the qualifiers"));
            }
        }
        Ok(())
    }

    fn ending(&mut self) -> Result<(), String> {
        self.qualifiers()?;
        if self.rest.is_empty() || self.rest.starts_with('!') {
            return Ok(());
        }
        Err(self.unexpected("the end of the line, or `!` before a comment"))
    }

    /// The text up to the first place that `ends` it and is not escaped. That must be at an ASCII byte.
    fn until(&mut self, ends: impl Fn(&[u8]) -> bool, trims: bool) -> Cow<'t, str> {
        let (bytes, mut end) = (self.rest.as_bytes(), 0);
        while end < bytes.len() && !ends(&bytes[end..]) {
            end += if bytes[end] == b'\\' { 2 } else { 1 };
        }
        let (text, rest) = self.rest.split_at(end.min(bytes.len()));
        self.rest = rest.trim_start();
        unescape(if trims { text.trim_end() } else { text })
    }

    fn take(&mut self, sign: char) -> bool {
        let rest = self.rest.strip_prefix(sign);
        self.rest = rest.map_or(self.rest, str::trim_start);
        rest.is_some()
    }

    fn unexpected(&self, expected: &str) -> String {
        match self.rest {
            "" => format!("expected {expected}, found the end of the line"),
            rest => format!("expected {expected}, found `{}`", excerpt(rest)),
        }
    }
}

fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let (mut plain, mut characters) = (String::with_capacity(text.len()), text.chars());
    while let Some(character) = characters.next() {
        plain.extend(match (character == '\\').then(|| characters.next()) {
            None => Some(character),
            Some(Some('n')) => Some('\n'),
            Some(Some('t')) => Some('\t'),
            Some(Some('W')) => Some(' '),
            Some(escaped) => escaped,
        });
    }
    plain.into()
}
