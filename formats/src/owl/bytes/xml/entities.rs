//! XML's entities: internal ones expand within a budget, external ones are never opened.

use quick_xml::escape::resolve_xml_entity;
use rustc_hash::FxHashMap;

use crate::owl::terms::names::excerpt;

/// Entities may add this many bytes to a document, and this many for each byte it has.
const FREE_BYTES: usize = 1 << 20;
const BYTES_PER_BYTE: usize = 20;
const MAX_DEPTH: usize = 32;

pub(super) struct Entities {
    /// `None` for an external entity.
    values: FxHashMap<String, Option<String>>,
    budget: usize,
}

impl Entities {
    pub(super) fn new(document_length: usize) -> Self {
        let budget = document_length.saturating_mul(BYTES_PER_BYTE).saturating_add(FREE_BYTES);
        Entities { values: FxHashMap::default(), budget }
    }

    /// Reads the declarations in the contents of a `<!DOCTYPE …>`.
    pub(super) fn declare(&mut self, doctype: &str) -> Result<(), String> {
        const MALFORMED: &str = "the DOCTYPE has a declaration that cannot be read";
        let Some((_, mut rest)) = split_unquoted(doctype, '[') else { return Ok(()) };
        loop {
            rest = rest.trim_start();
            if rest.starts_with(']') {
                return Ok(());
            } else if rest.starts_with('%') {
                return Err("parameter entities are not supported".to_owned());
            } else if rest.starts_with("<!--") {
                rest = rest.split_once("-->").ok_or(MALFORMED)?.1;
                continue;
            } else if !rest.starts_with("<!") && !rest.starts_with("<?") {
                return Err(MALFORMED.to_owned());
            }
            let (declaration, after) = split_unquoted(rest, '>').ok_or(MALFORMED)?;
            rest = after;
            if declaration.starts_with("<!ATTLIST") && declaration.contains(['"', '\'']) {
                return Err("default attributes in the DOCTYPE are not supported".to_owned());
            }
            let Some(entity) = declaration.strip_prefix("<!ENTITY") else { continue };
            let (name, value) = entity.trim().split_once(char::is_whitespace).ok_or(MALFORMED)?;
            let value = value.trim();
            let internal = ['"', '\'']
                .into_iter()
                .find_map(|quote| value.strip_prefix(quote)?.strip_suffix(quote));
            self.values.entry(name.to_owned()).or_insert(internal.map(str::to_owned));
        }
    }

    /// Appends `text` to `output`, with its references replaced.
    pub(super) fn expand(&mut self, text: &str, output: &mut String) -> Result<(), String> {
        let mut suspended = Vec::new();
        let mut rest = text;
        loop {
            let Some((plain, reference)) = rest.split_once('&') else {
                output.push_str(rest);
                let Some(outer) = suspended.pop() else { return Ok(()) };
                rest = outer;
                continue;
            };
            output.push_str(plain);
            let (name, after) = reference.split_once(';').ok_or("write `&amp;` for `&`")?;
            rest = after;
            let fail = |why: &str| format!("the entity `&{};` {why}", excerpt(name));
            if let Some(code) = name.strip_prefix('#') {
                output.push(character(code).ok_or_else(|| fail("is not a character"))?);
            } else if let Some(predefined) = resolve_xml_entity(name) {
                output.push_str(predefined);
            } else {
                let value = self.values.get(name).ok_or_else(|| fail("is not declared"))?;
                let value = value.as_ref().ok_or_else(|| fail("is external, and is never read"))?;
                if value.contains('<') {
                    return Err(fail("holds markup, which is not supported"));
                } else if suspended.len() == MAX_DEPTH {
                    return Err(fail("is nested too deeply, or refers to itself"));
                }
                self.budget = (self.budget.checked_sub(value.len() + 1))
                    .ok_or_else(|| fail("expands the document beyond the limit"))?;
                suspended.push(rest);
                rest = value;
            }
        }
    }
}

fn character(code: &str) -> Option<char> {
    let number = match code.strip_prefix('x') {
        Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16),
        None => code.parse(),
    };
    char::from_u32(number.ok()?)
}

fn split_unquoted(text: &str, separator: char) -> Option<(&str, &str)> {
    let mut quote = None;
    for (position, character) in text.char_indices() {
        match quote {
            Some(open) if open == character => quote = None,
            None if character == separator => {
                return Some((&text[..position], &text[position + 1..]));
            }
            None if matches!(character, '"' | '\'') => quote = Some(character),
            _ => {}
        }
    }
    None
}
