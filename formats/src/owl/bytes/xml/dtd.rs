//! Reads the DOCTYPE: its entities and default attributes. Nothing external is ever opened.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::entities::{Entities, MAX_DEPTH, character, push_lines};
use crate::input::error::count_line_ends;
use crate::owl::error::Fault;
use crate::owl::terms::names::excerpt;

const MALFORMED: &str = "the DOCTYPE has a declaration that cannot be read";

pub(crate) struct Dtd {
    pub(super) entities: Entities,
    /// By the element's name as it is written.
    pub(super) attributes: FxHashMap<String, Vec<AttributeRule>>,
    /// The offset after the DOCTYPE, or 0 if there is none.
    pub(super) end: usize,
    /// The parameter entities; `None` for an external one.
    parameters: FxHashMap<String, Option<Rc<str>>>,
    /// The element and the attribute of each rule, of which the first holds.
    ruled: FxHashSet<(String, String)>,
}

pub(super) struct AttributeRule {
    pub name: String,
    /// Whether it has another type than `CDATA`, so that spaces only part its words.
    pub is_tokens: bool,
    /// As it is written.
    pub default: Option<String>,
}

impl Dtd {
    pub(crate) fn read(text: &str) -> Result<Dtd, Fault> {
        let (attributes, parameters, ruled) = Default::default();
        let entities = Entities::new(text.len());
        let mut dtd = Dtd { entities, attributes, end: 0, parameters, ruled };
        let mut rest = skip_misc(text);
        if rest.get(..9).is_some_and(|start| start.eq_ignore_ascii_case("<!DOCTYPE")) {
            dtd.doctype(&mut rest).map_err(|message| {
                Fault::new(1 + count_line_ends(&text[..text.len() - rest.len()]), message)
            })?;
            dtd.end = text.len() - rest.len();
        }
        Ok(dtd)
    }

    /// Leaves `rest` after the DOCTYPE, or at the fault.
    fn doctype(&mut self, rest: &mut &str) -> Result<(), String> {
        *rest = &rest[find_unquoted(rest, b"[>").ok_or(MALFORMED)?..];
        if let Some(subset) = rest.strip_prefix('[') {
            *rest = subset;
            self.declarations(rest, 0)?;
            *rest = rest.strip_prefix(']').ok_or(MALFORMED)?.trim_start();
        }
        *rest = rest.strip_prefix('>').ok_or(MALFORMED)?;
        Ok(())
    }

    /// Reads up to a `]` or the end, inside `depth` parameter entities.
    fn declarations(&mut self, rest: &mut &str, depth: usize) -> Result<(), String> {
        loop {
            *rest = skip_misc(rest);
            if rest.is_empty() || rest.starts_with(']') {
                return Ok(());
            } else if let Some(reference) = rest.strip_prefix('%') {
                let (name, after) = reference.split_once(';').ok_or(MALFORMED)?;
                self.include(name, depth)?;
                *rest = after;
                continue;
            }
            let end = find_unquoted(rest, b">").ok_or(MALFORMED)?;
            match &words(rest[..end].strip_prefix("<!").ok_or(MALFORMED)?)[..] {
                ["ENTITY", "%", name, definition @ ..] => {
                    let value = self.replacement(definition)?.map(Rc::from);
                    self.parameters.entry((*name).to_owned()).or_insert(value);
                }
                ["ENTITY", name, definition @ ..] => {
                    let value = self.replacement(definition)?;
                    self.entities.declare(name, value);
                }
                ["ATTLIST", element, rules @ ..] => self.attribute_list(element, rules)?,
                ["ELEMENT" | "NOTATION", ..] => {}
                _ => return Err(MALFORMED.to_owned()),
            }
            *rest = &rest[end + 1..];
        }
    }

    fn include(&mut self, name: &str, depth: usize) -> Result<(), String> {
        let fail = |why: &str| format!("the entity `%{};` {why}", excerpt(name));
        let value = self.parameters.get(name).ok_or_else(|| fail("is not declared"))?;
        let value = value.clone().ok_or_else(|| fail("is external, and is never read"))?;
        if depth == MAX_DEPTH {
            return Err(fail("is nested too deeply, or refers to itself"));
        }
        self.entities.spend(value.len()).map_err(fail)?;
        let mut rest = &*value;
        self.declarations(&mut rest, depth + 1)?;
        if rest.is_empty() { Ok(()) } else { Err(MALFORMED.to_owned()) }
    }

    /// The text that an internal entity stands for. By XML 1.0, 4.5, character references are
    /// replaced now, and the result is parsed again wherever the entity is used.
    fn replacement(&self, definition: &[&str]) -> Result<Option<String>, String> {
        let mut rest = match definition {
            ["SYSTEM" | "PUBLIC", _, ..] => return Ok(None),
            [quoted] => unquote(quoted).ok_or(MALFORMED)?,
            _ => return Err(MALFORMED.to_owned()),
        };
        let mut names = rest.split('%').skip(1).filter_map(|after| after.split_once(';'));
        if let Some((name, _)) = names.find(|(name, _)| self.parameters.contains_key(*name)) {
            return Err(format!("the entity `%{};` may not stand inside another", excerpt(name)));
        }
        let mut value = String::new();
        while let Some((plain, reference)) = rest.split_once("&#") {
            let (code, after) = reference.split_once(';').ok_or(MALFORMED)?;
            push_lines(plain, &mut value);
            value.push(character(code)?);
            rest = after;
        }
        push_lines(rest, &mut value);
        Ok(Some(value))
    }

    fn attribute_list(&mut self, element: &str, mut words: &[&str]) -> Result<(), String> {
        while let [name, kind, rest @ ..] = words {
            let rest = if *kind == "NOTATION" { rest.get(1..).ok_or(MALFORMED)? } else { rest };
            let default;
            (default, words) = match rest {
                ["#REQUIRED" | "#IMPLIED", rest @ ..] => (None, rest),
                ["#FIXED", value, rest @ ..] | [value, rest @ ..] => {
                    (Some(unquote(value).ok_or(MALFORMED)?.to_owned()), rest)
                }
                [] => return Err(MALFORMED.to_owned()),
            };
            let (name, is_tokens) = ((*name).to_owned(), *kind != "CDATA");
            if self.ruled.insert((element.to_owned(), name.clone())) {
                let rules = self.attributes.entry(element.to_owned()).or_default();
                rules.push(AttributeRule { name, is_tokens, default });
            }
        }
        if words.is_empty() { Ok(()) } else { Err(MALFORMED.to_owned()) }
    }
}

/// The text after any white space, comments and processing instructions.
fn skip_misc(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let after = |open, close| Some(text.strip_prefix(open)?.split_once(close)?.1);
        match after("<!--", "-->").or_else(|| after("<?", "?>")) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// The parts of a declaration: words, quoted texts and bracketed choices.
fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    loop {
        text = text.trim_start();
        let end = match text.chars().next() {
            None => return words,
            Some(quote @ ('"' | '\'')) => text[1..].find(quote).map(|at| at + 2),
            Some('(') => text.find(')').map(|at| at + 1),
            Some(_) => text.find(|c: char| c.is_whitespace() || "\"'(".contains(c)),
        };
        let (word, rest) = text.split_at(end.unwrap_or(text.len()));
        words.push(word);
        text = rest;
    }
}

fn unquote(text: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
}

fn find_unquoted(text: &str, wanted: &[u8]) -> Option<usize> {
    let mut quote = None;
    text.bytes().position(|byte| {
        match quote {
            Some(open) if open == byte => quote = None,
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            _ => {}
        }
        quote.is_none() && wanted.contains(&byte)
    })
}
