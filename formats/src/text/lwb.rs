//! Reads the numbered formulas of a Logics Workbench benchmark file.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::parser::Parser;
use crate::lexer::token::Kind;
use crate::lexer::{Lexer, is_space};
use crate::{Constraint, Format, Problem, ReadError, ReadErrorKind};

/// A line without its comment and surrounding space.
struct Line<'a> {
    number: usize,
    offset: usize,
    text: &'a str,
}

/// Where a numbered formula stands; it may run over several lines.
struct Slot {
    index: usize,
    line: usize,
    range: Range<usize>,
}

/// The lines that are not blank.
fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let (mut offset, mut number) = (0, 1);
    let all = text.split_inclusive(['\n', '\r']).map(move |raw| {
        let content = raw.split('#').next().unwrap_or_default();
        let trimmed = content.trim_start_matches(is_space);
        let line = Line {
            number,
            offset: offset + content.len() - trimmed.len(),
            text: trimmed.trim_end_matches(|c| is_space(c) || c == '\u{1a}'),
        };
        offset += raw.len();
        number += usize::from(!(raw.ends_with('\r') && text[offset..].starts_with('\n')));
        line
    });
    all.filter(|line| !line.text.is_empty())
}

/// The `N` of a line `N: F`, and the offset of `F` in it.
fn numbered(line: &str) -> Option<(usize, usize)> {
    let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let formula = rest.trim_start_matches(is_space).strip_prefix(':')?;
    Some((line[..line.len() - rest.len()].parse().ok()?, line.len() - formula.len()))
}

pub(crate) fn looks_like(text: &str) -> bool {
    let mut lines = lines(text).take(8).skip_while(|line| line.text != "begin");
    lines.nth(1).is_some_and(|line| numbered(line.text).is_some())
}

fn slots(text: &str) -> Result<Vec<Slot>, ReadError> {
    let fault = |offset, message: &str| Err(ReadError::at(text, offset, message));
    let mut lines = lines(text);
    match lines.find(|line| line.text == "begin" || numbered(line.text).is_some()) {
        Some(line) if line.text == "begin" => {}
        other => {
            return fault(
                other.map_or(0, |line| line.offset),
                "expected a title and a line `begin`",
            );
        }
    }
    let (mut slots, mut seen) = (Vec::<Slot>::new(), FxHashSet::default());
    while let Some(line) = lines.next() {
        let end = line.offset + line.text.len();
        match (numbered(line.text), slots.last_mut()) {
            (Some((index, _)), _) if !seen.insert(index) => {
                return fault(line.offset, &format!("two formulas have the number {index}"));
            }
            (Some((index, skip)), _) => {
                slots.push(Slot { index, line: line.number, range: line.offset + skip..end });
            }
            (None, None) => return fault(line.offset, "expected a numbered formula, as in `1: p`"),
            (None, Some(slot)) if line.text != "end" => slot.range.end = end,
            (None, Some(_)) => {
                return match lines.next() {
                    Some(extra) => fault(extra.offset, "expected nothing after `end`"),
                    None => Ok(slots),
                };
            }
        }
    }
    fault(text.trim_end().len(), "expected a line `end`, found the end of the input")
}

/// Parses every formula, or only the one with the wanted number.
pub(crate) fn parse(text: &str, wanted: Option<usize>) -> Result<Vec<(usize, Problem)>, ReadError> {
    let mut slots = slots(text)?;
    if let Some(wanted) = wanted {
        let numbers = slots.iter().map(|slot| slot.index);
        let (low, high) = (numbers.clone().min().unwrap_or(0), numbers.max().unwrap_or(0));
        slots.retain(|slot| slot.index == wanted);
        if slots.is_empty() {
            let message =
                format!("there is no problem {wanted}: the numbers run from {low} to {high}");
            return Err(ReadError::new(ReadErrorKind::Options, message));
        }
    }
    let parse_slot = |Slot { index, line, range }| {
        let mut parser =
            Parser::new(Lexer::new(&text[..range.end], Format::Lwb, range.start), line);
        let start = parser.token;
        let formula = parser.formula()?;
        parser.expect(Kind::End, "an operator or the next formula")?;
        parser.add(start, Constraint::Prove(formula).into())?;
        Ok((index, parser.problem))
    };
    slots.into_iter().map(parse_slot).collect()
}
