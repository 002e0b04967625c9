//! XML's references: internal entities expand within a budget, external ones are never opened.

use std::cell::Cell;

use quick_xml::escape::resolve_xml_entity;
use rustc_hash::FxHashMap;

use crate::owl::terms::names::excerpt;

/// Entities may add this many bytes to a document, and this many for each byte it has.
const FREE_BYTES: usize = 1 << 20;
const BYTES_PER_BYTE: usize = 20;
pub(super) const MAX_DEPTH: usize = 32;

pub(super) struct Entities {
    /// `None` for an external entity.
    values: FxHashMap<String, Option<String>>,
    /// The parser holds on to the values while it spends.
    budget: Cell<usize>,
}

impl Entities {
    pub(super) fn new(document_length: usize) -> Self {
        let budget = document_length.saturating_mul(BYTES_PER_BYTE).saturating_add(FREE_BYTES);
        Entities { values: FxHashMap::default(), budget: budget.into() }
    }

    /// The first declaration of a name holds.
    pub(super) fn declare(&mut self, name: &str, value: Option<String>) {
        self.values.entry(name.to_owned()).or_insert(value);
    }

    /// Accounts for text that the DOCTYPE adds to the document.
    pub(super) fn spend(&self, bytes: usize) -> Result<(), &'static str> {
        let left = self.budget.get().checked_sub(bytes + 1);
        self.budget.set(left.ok_or("expands the document beyond the limit")?);
        Ok(())
    }

    /// Resolves `&name;` inside `depth` entities. A character is appended to `output`; an entity's
    /// text is returned, to be parsed in its turn.
    pub(super) fn resolve(
        &self,
        name: &str,
        depth: usize,
        output: &mut String,
    ) -> Result<Option<&str>, String> {
        if let Some(code) = name.strip_prefix('#') {
            output.push(character(code)?);
            return Ok(None);
        } else if let Some(predefined) = resolve_xml_entity(name) {
            output.push_str(predefined);
            return Ok(None);
        }
        let fail = |why: &str| format!("the entity `&{};` {why}", excerpt(name));
        let value = self.values.get(name).ok_or_else(|| fail("is not declared"))?;
        let value = value.as_ref().ok_or_else(|| fail("is external, and is never read"))?;
        if depth == MAX_DEPTH {
            return Err(fail("is nested too deeply, or refers to itself"));
        }
        self.spend(value.len()).map_err(fail)?;
        Ok(Some(value))
    }

    /// Appends the value of an attribute, normalised as in XML 1.0, 3.3.3.
    pub(super) fn attribute(&self, written: &str, output: &mut String) -> Result<(), String> {
        let is_special = |byte: u8| (byte == b'&') | (byte == b'<') | (byte < b' ');
        // Without an early exit, this test is done many bytes at a time.
        if !written.bytes().fold(false, |any, byte| any | is_special(byte)) {
            output.push_str(written);
            return Ok(());
        }
        let (mut rest, mut suspended) = (written, Vec::new());
        loop {
            let Some(at) = rest.bytes().position(is_special) else {
                output.push_str(rest);
                let Some(outer) = suspended.pop() else { return Ok(()) };
                rest = outer;
                continue;
            };
            output.push_str(&rest[..at]);
            let special = rest.as_bytes()[at];
            rest = &rest[at + 1..];
            match special {
                b'<' => return Err("write `&lt;` for `<` in an attribute".to_owned()),
                b'&' => {
                    let (name, after) = rest.split_once(';').ok_or("write `&amp;` for `&`")?;
                    rest = after;
                    if let Some(value) = self.resolve(name, suspended.len(), output)? {
                        suspended.push(std::mem::replace(&mut rest, value));
                    }
                }
                b'\r' if suspended.is_empty() && rest.starts_with('\n') => {}
                b'\t' | b'\n' | b'\r' => output.push(' '),
                control => output.push(char::from(control)),
            }
        }
    }
}

/// The character of a reference `&#code;`.
pub(super) fn character(code: &str) -> Result<char, String> {
    let number = match code.strip_prefix('x') {
        Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16),
        None => code.parse(),
    };
    let number = number.ok().filter(|&number| number != 0 && !code.contains('+'));
    number
        .and_then(char::from_u32)
        .ok_or_else(|| format!("the entity `&#{};` is not a character", excerpt(code)))
}

/// Appends text with CR and CRLF as LF, by XML 1.0, 2.11.
pub(super) fn push_lines(mut text: &str, output: &mut String) {
    while let Some(at) = memchr::memchr(b'\r', text.as_bytes()) {
        output.push_str(&text[..at]);
        text = &text[at + 1..];
        if !text.starts_with('\n') {
            output.push('\n');
        }
    }
    output.push_str(text);
}
