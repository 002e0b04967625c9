//! The terminals of Turtle 1.1, section 6.5.

use std::borrow::Cow;

use crate::owl::terms::names::{describe_character, excerpt, is_name_part, is_name_start};

#[derive(PartialEq)]
pub(super) enum Token<'a> {
    /// One of `. , ; [ ] ( ) { }`.
    Mark(u8),
    /// `^^`
    Carets,
    /// The text between `<` and `>`, unescaped.
    Iri(Cow<'a, str>),
    /// A prefix, and the local name, unescaped.
    Prefixed(&'a str, Cow<'a, str>),
    Blank(&'a str),
    String(Cow<'a, str>),
    /// The text, and the local name of its datatype.
    Number(&'a str, &'static str),
    /// What follows `@`: a language or a directive.
    At(&'a str),
    Word(&'a str),
    End,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    /// The offset of the latest token or fault, and the offset after the token.
    pub start: usize,
    end: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Lexer { text, start: 0, end: 0 }
    }

    /// The latest token as it is written.
    pub(super) fn source(&self) -> &'a str {
        &self.text[self.start..self.end]
    }

    pub(super) fn next(&mut self) -> Result<Token<'a>, String> {
        let mut rest = self.text[self.end..].trim_ascii_start();
        while rest.starts_with('#') {
            let end = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
            rest = rest[end..].trim_ascii_start();
        }
        self.start = self.text.len() - rest.len();
        let (token, length) = match *rest.as_bytes() {
            [] => (Token::End, 0),
            [b'.', b'0'..=b'9', ..] | [b'0'..=b'9' | b'+' | b'-', ..] => number(rest)?,
            [mark @ (b'.' | b',' | b';' | b'[' | b']' | b'(' | b')' | b'{' | b'}'), ..] => {
                (Token::Mark(mark), 1)
            }
            [b'^', b'^', ..] => (Token::Carets, 2),
            [b'<', b'<', ..] => return Err("`<<` quotes a triple, which OWL 2 cannot".to_owned()),
            [b'<', ..] => iri(rest)?,
            [b'"' | b'\'', ..] => string(rest)?,
            [b'@', ..] => language(rest)?,
            [b'_', b':', ..] => match name_length(&rest[2..], false) {
                0 => return Err("`_:` lacks a name".to_owned()),
                length => (Token::Blank(&rest[2..2 + length]), 2 + length),
            },
            _ => word(rest)?,
        };
        self.end = self.start + length;
        Ok(token)
    }
}

fn iri(text: &str) -> Result<(Token<'_>, usize), String> {
    let end = memchr::memchr(b'>', text.as_bytes()).ok_or("this IRI has no closing `>`")?;
    let inner = &text[1..end];
    let is_barred =
        |byte: u8| (byte <= b' ') | matches!(byte, b'<' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`');
    // Without an early exit, this test is done many bytes at a time.
    if inner.bytes().fold(false, |any, byte| any | is_barred(byte)) {
        let at = inner.bytes().position(is_barred).unwrap_or_default();
        let barred = describe_character(char::from(inner.as_bytes()[at]));
        return Err(format!("an IRI may not hold {barred}, as after `<{}`", excerpt(&inner[..at])));
    }
    Ok((Token::Iri(unescape(inner, |_| None)?), end + 1))
}

fn string(text: &str) -> Result<(Token<'_>, usize), String> {
    let (bytes, quote) = (text.as_bytes(), text.as_bytes()[0]);
    let closing = &bytes[..if bytes.starts_with(&[quote; 3]) { 3 } else { 1 }];
    let mut end = closing.len();
    loop {
        let rest = bytes.get(end..).unwrap_or_default();
        end += memchr::memchr2(quote, b'\\', rest).ok_or("this string is not closed")?;
        if bytes[end..].starts_with(closing) {
            break;
        }
        end += if bytes[end] == b'\\' { 2 } else { 1 };
    }
    let inner = &text[closing.len()..end];
    if closing.len() == 1 && memchr::memchr2(b'\n', b'\r', inner.as_bytes()).is_some() {
        return Err("this string is not closed on its line".to_owned());
    }
    let simple = |letter| match letter {
        't' => Some('\t'),
        'b' => Some('\u{8}'),
        'n' => Some('\n'),
        'r' => Some('\r'),
        'f' => Some('\u{c}'),
        _ => matches!(letter, '"' | '\'' | '\\').then_some(letter),
    };
    Ok((Token::String(unescape(inner, simple)?), end + closing.len()))
}

/// Replaces `\u`, `\U`, and the escapes of one character that `simple` knows.
fn unescape(text: &str, simple: fn(char) -> Option<char>) -> Result<Cow<'_, str>, String> {
    if memchr::memchr(b'\\', text.as_bytes()).is_none() {
        return Ok(text.into());
    }
    let (mut output, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = match escape.chars().next() {
            Some('u') => short_code(escape),
            Some('U') => (hexadecimal(escape.get(1..9)).and_then(char::from_u32), 9),
            letter => (letter.and_then(simple), 1),
        };
        let character = character.ok_or_else(|| {
            let shown: String = escape.chars().take(length).collect();
            format!("the escape `\\{}` is not allowed here", excerpt(&shown))
        })?;
        output.push_str(plain);
        output.push(character);
        rest = &escape[length..];
    }
    Ok((output + rest).into())
}

/// The character of `uXXXX` and its length. Programs in Java write one as two surrogates.
fn short_code(escape: &str) -> (Option<char>, usize) {
    let unit = |at: usize| hexadecimal(escape.get(at..at + 4)).map(|unit| unit as u16);
    let second = unit(7).filter(|_| escape.get(5..7) == Some("\\u"));
    let character = unit(1)
        .and_then(|first| char::decode_utf16(std::iter::once(first).chain(second)).next()?.ok());
    (character, if character.is_some_and(|c| c.len_utf16() == 2) { 11 } else { 5 })
}

fn hexadecimal(digits: Option<&str>) -> Option<u32> {
    u32::from_str_radix(digits.filter(|digits| !digits.starts_with('+'))?, 16).ok()
}

fn language(text: &str) -> Result<(Token<'_>, usize), String> {
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_".contains(byte);
    let tag = &text[1..1 + text.bytes().skip(1).take_while(is_part).count()];
    let mut parts = tag.split('-');
    let is_valid = !tag.contains('_')
        && parts.clone().all(|part| !part.is_empty())
        && parts.next().is_some_and(|first| first.bytes().all(|byte| byte.is_ascii_alphabetic()));
    if !is_valid {
        return Err(format!("`@{}` is no language tag", excerpt(tag)));
    }
    Ok((Token::At(tag), 1 + tag.len()))
}

fn number(text: &str) -> Result<(Token<'_>, usize), String> {
    let bytes = text.as_bytes();
    let after_sign = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
    let after_digits =
        |at: usize| at + bytes[at..].iter().take_while(|b| b.is_ascii_digit()).count();
    let whole = after_digits(after_sign(0));
    let fraction = if bytes.get(whole) == Some(&b'.') { after_digits(whole + 1) } else { whole };
    if whole == after_sign(0) && fraction <= whole + 1 {
        return Err(format!("expected a number after `{}`", &text[..1]));
    }
    let exponent =
        matches!(bytes.get(fraction), Some(b'e' | b'E')).then(|| after_sign(fraction + 1));
    let (end, datatype) = match exponent.filter(|&at| after_digits(at) > at) {
        Some(at) => (after_digits(at), "double"),
        None if fraction > whole + 1 => (fraction, "decimal"),
        None => (whole, "integer"),
    };
    Ok((Token::Number(&text[..end], datatype), end))
}

/// A prefixed name or a keyword.
fn word(text: &str) -> Result<(Token<'_>, usize), String> {
    let length = name_length(text, false);
    let Some(rest) = text[length..].strip_prefix(':') else {
        return match text.chars().next() {
            Some(first) if length == 0 => {
                Err(format!("{} is not allowed here", describe_character(first)))
            }
            _ => Ok((Token::Word(&text[..length]), length)),
        };
    };
    let local = &rest[..name_length(rest, true)];
    let name = if local.contains('\\') { local.replace('\\', "").into() } else { local.into() };
    Ok((Token::Prefixed(&text[..length], name), length + 1 + local.len()))
}

/// The length of the name at the start of `text`. It does not end in a dot. A local name may
/// also hold colons, percent codes and escaped marks.
fn name_length(text: &str, is_local: bool) -> usize {
    let (bytes, mut at, mut length) = (text.as_bytes(), 0, 0);
    loop {
        at += match bytes[at..] {
            [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_', ..] => 1,
            [b'.', ..] if at > 0 => {
                at += 1;
                continue;
            }
            [b':', ..] if is_local => 1,
            [b'%', high, low, ..]
                if is_local && high.is_ascii_hexdigit() && low.is_ascii_hexdigit() =>
            {
                3
            }
            [b'\\', mark, ..] if is_local && b"_~.-!$&'()*+,;=/?#@%".contains(&mark) => 2,
            _ => match text[at..].chars().next() {
                Some(c) if is_name_start(c) || (at > 0 && is_name_part(c)) => c.len_utf8(),
                _ => return length,
            },
        };
        length = at;
    }
}
