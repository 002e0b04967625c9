//! The tokens of the functional syntax.

use crate::owl::terms::names::{excerpt, is_name_part, not_in_a_name};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'a> {
    Open,
    Close,
    Equals,
    /// `^^`
    Carets,
    Iri(&'a str),
    /// The text between the quotes, with its escapes.
    Quoted(&'a str),
    /// What follows `@`.
    Language(&'a str),
    /// A keyword or a number.
    Word(&'a str),
    /// A prefix and a local name. The prefix of a blank node is `_`.
    Prefixed(&'a str, &'a str),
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

    /// Whether a language or a datatype is next.
    pub(super) fn is_before_tag(&self) -> bool {
        skip_blank(&self.text[self.end..]).starts_with(['@', '^'])
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Token<'a>, String> {
        let rest = skip_blank(&self.text[self.end..]);
        self.start = self.text.len() - rest.len();
        let (token, length) = match rest.as_bytes() {
            [] => (Token::End, 0),
            [b'(', ..] => (Token::Open, 1),
            [b')', ..] => (Token::Close, 1),
            [b'=', ..] => (Token::Equals, 1),
            [b'^', b'^', ..] => (Token::Carets, 2),
            [b'<', inner @ ..] => match memchr::memchr3(b'>', b'<', b'\n', inner) {
                Some(length) if inner[length] == b'>' => (iri(&rest[1..=length])?, length + 2),
                _ => return Err("this IRI has no closing `>`".to_owned()),
            },
            [b'"', ..] => {
                let end = closing_quote(rest.as_bytes()).ok_or("this `\"` is not closed")?;
                (Token::Quoted(&rest[1..end]), end + 1)
            }
            [b'@', tag @ ..] => {
                let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_".contains(byte);
                let length = tag.iter().take_while(is_part).count();
                (Token::Language(&rest[1..=length]), length + 1)
            }
            _ => word(rest)?,
        };
        self.end = self.start + length;
        Ok(token)
    }
}

fn iri(inner: &str) -> Result<Token<'_>, String> {
    if inner.trim_ascii().len() < inner.len() {
        return Err(format!("the IRI <{}> starts or ends with a space", excerpt(inner)));
    }
    Ok(Token::Iri(inner))
}

fn word(text: &str) -> Result<(Token<'_>, usize), String> {
    let ends = |byte| matches!(byte, 0..=b' ' | b'(' | b')' | b'=' | b'<' | b'"' | b'#');
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':' | b'-');
    let plain = text.bytes().position(|byte| !is_plain(byte)).unwrap_or(text.len());
    let length = plain + text[plain..].bytes().position(ends).unwrap_or(text.len() - plain);
    let word = &text[..length.max(1)];
    let Some(colon) = word.bytes().position(|byte| byte == b':') else {
        return Ok((Token::Word(word), word.len()));
    };
    // The OWL API also writes slashes, percent codes and dots, which the parser looks at.
    let is_allowed = |c| (is_name_part(c) && c != '\u{feff}') || ".:/%".contains(c);
    if let Some(odd) = word[plain..].chars().find(|&c| !is_allowed(c)) {
        return Err(not_in_a_name(word, odd));
    } else if text[length..].starts_with('#') {
        // Taking the rest of the line for a comment would silently change the name.
        return Err(format!("`#` follows `{}`; write a full IRI in `<` and `>`", excerpt(word)));
    }
    Ok((Token::Prefixed(&word[..colon], &word[colon + 1..]), length))
}

fn closing_quote(text: &[u8]) -> Option<usize> {
    let mut end = 1;
    loop {
        end += memchr::memchr2(b'"', b'\\', text.get(end..)?)?;
        if text[end] == b'"' {
            return Some(end);
        }
        end += 2;
    }
}

/// The text after any white space and `#` comments.
#[inline]
pub(crate) fn skip_blank(mut text: &str) -> &str {
    loop {
        text = text.trim_ascii_start();
        match text.as_bytes().first() {
            Some(b'#') => {
                text =
                    memchr::memchr2(b'\n', b'\r', text.as_bytes()).map_or("", |end| &text[end..]);
            }
            Some(0x0b | 0x80..) if text.starts_with(char::is_whitespace) => {
                text = text.trim_start()
            }
            _ => return text,
        }
    }
}
