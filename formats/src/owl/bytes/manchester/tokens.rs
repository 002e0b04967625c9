//! The tokens of the Manchester syntax.

use crate::owl::bytes::functional::skip_blank;
use crate::owl::bytes::lines::Lines;
use crate::owl::error::Fault;
use crate::owl::terms::names::excerpt;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'t> {
    /// A keyword, a name, a number or a sign.
    Word(&'t str),
    Iri(&'t str),
    /// What stands between single quotes.
    Label(&'t str),
    /// What stands between double quotes, with its escapes.
    Quoted(&'t str),
    /// What follows `@`.
    Language(&'t str),
    End,
}

/// Some tokens, each with its line, and a place among them.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a, 't> {
    rest: &'a [(Token<'t>, usize)],
    /// The line of the last token.
    last_line: usize,
}

pub(super) fn tokenize(text: &str) -> Result<Vec<(Token<'_>, usize)>, Fault> {
    let (mut tokens, mut lines, mut rest) = (Vec::new(), Lines::new(text), skip_blank(text));
    while !rest.is_empty() {
        let line = lines.at(text.len() - rest.len());
        let (token, length) = first_token(rest).map_err(|why| Fault::new(line, why))?;
        tokens.push((token, line));
        rest = skip_blank(&rest[length..]);
    }
    Ok(tokens)
}

fn ends_word(c: char) -> bool {
    c.is_whitespace() || "()[]{},<>\"^".contains(c)
}

/// The token that a text starts with, and its length.
pub(super) fn first_token(text: &str) -> Result<(Token<'_>, usize), &'static str> {
    let sign = |length| (Token::Word(&text[..length]), length);
    Ok(match text.as_bytes() {
        [b'<' | b'>', b'=', ..] | [b'^', b'^', ..] | [b'-', b'>', ..] => sign(2),
        [b'<', b' ' | b'"' | b'+' | b'-' | b'0'..=b'9', ..] => sign(1),
        [b'<', inner @ ..] => match memchr::memchr3(b'>', b'<', b'\n', inner) {
            Some(length) if inner[length] == b'>' => (Token::Iri(&text[1..=length]), length + 2),
            _ => return Err("this IRI has no closing `>`"),
        },
        [b'"', ..] => {
            let end = closing(text, b'"', |_| true).ok_or("this `\"` is not closed")?;
            (Token::Quoted(&text[1..end]), end + 1)
        }
        // A label may hold an apostrophe, as in 'Peyer's patch'.
        [b'\'', ..] => {
            let is_end = |after: &str| after.chars().next().is_none_or(ends_word);
            let end = closing(text, b'\'', is_end).ok_or("this `'` is not closed")?;
            (Token::Label(&text[1..end]), end + 1)
        }
        [b'@', tag @ ..] => {
            let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_".contains(byte);
            let length = tag.iter().take_while(is_part).count();
            (Token::Language(&text[1..=length]), length + 1)
        }
        _ => sign(match text.find(ends_word) {
            Some(0) => text.chars().next().map_or(0, char::len_utf8),
            end => end.unwrap_or(text.len()),
        }),
    })
}

/// The position of the quote that closes the one at the start.
fn closing(text: &str, quote: u8, is_end: impl Fn(&str) -> bool) -> Option<usize> {
    let (bytes, mut end) = (text.as_bytes(), 1);
    loop {
        end += memchr::memchr2(quote, b'\\', bytes.get(end..)?)?;
        if bytes[end] == quote && is_end(&text[end + 1..]) {
            return Some(end);
        }
        end += if bytes[end] == quote { 1 } else { 2 };
    }
}

/// Only a backslash and the quotes are escaped; any other backslash stands for itself.
pub(super) fn unescape(text: &str) -> String {
    let (mut plain, mut characters) = (String::with_capacity(text.len()), text.chars().peekable());
    while let Some(character) = characters.next() {
        let escaped = characters.next_if(|&next| character == '\\' && "\\\"'".contains(next));
        plain.push(escaped.unwrap_or(character));
    }
    plain
}

impl<'a, 't> Tokens<'a, 't> {
    pub(super) fn new(all: &'a [(Token<'t>, usize)]) -> Self {
        Tokens { rest: all, last_line: all.last().map_or(1, |&(_, line)| line) }
    }

    /// The token that comes after so many others.
    pub(super) fn peek(&self, ahead: usize) -> Token<'t> {
        self.rest.get(ahead).map_or(Token::End, |&(token, _)| token)
    }

    /// The same as a word, or else the empty one.
    pub(super) fn word(&self, ahead: usize) -> &'t str {
        if let Token::Word(word) = self.peek(ahead) { word } else { "" }
    }

    pub(super) fn remaining(&self) -> impl Iterator<Item = Token<'t>> + use<'a, 't> {
        self.rest.iter().map(|&(token, _)| token)
    }

    pub(super) fn line(&self) -> usize {
        self.rest.first().map_or(self.last_line, |&(_, line)| line)
    }

    pub(super) fn advance(&mut self) {
        self.rest = self.rest.get(1..).unwrap_or_default();
    }

    /// Passes the word if it is next.
    pub(super) fn take(&mut self, word: &str) -> bool {
        let is_next = self.peek(0) == Token::Word(word);
        if is_next {
            self.advance();
        }
        is_next
    }

    pub(super) fn expect(&mut self, word: &str) -> Result<(), Fault> {
        if self.take(word) { Ok(()) } else { Err(self.unexpected(&format!("`{word}`"))) }
    }

    pub(super) fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(self.line(), message)
    }

    pub(super) fn unexpected(&self, expected: &str) -> Fault {
        let found = match self.peek(0) {
            Token::Word(word) => format!("`{}`", excerpt(word)),
            Token::Iri(iri) => format!("<{}>", excerpt(iri)),
            Token::Label(label) => format!("'{}'", excerpt(label)),
            Token::Quoted(text) => format!("\"{}\"", excerpt(text)),
            Token::Language(tag) => format!("`@{}`", excerpt(tag)),
            Token::End => "nothing more".to_owned(),
        };
        self.fault(format!("expected {expected}, found {found}"))
    }
}
