//! Cuts the text of formulas into tokens, which are only a kind and a range.

pub(crate) mod glued;
pub(crate) mod temporal;
pub(crate) mod token;

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use crate::Format;
use token::{Keyword, Kind, Token};

/// The spellings of one tool, where they go beyond its format or against it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Plain,
    /// Of InToHyLo.
    HyLoRes,
    /// Of the ANU syntax.
    Ppdl,
}

#[derive(Clone, Debug)]
pub(crate) struct Lexer<'a> {
    pub text: &'a str,
    pub format: Format,
    pub dialect: Dialect,
    at: usize,
    /// The end of the latest word that HyLoRes cuts into tokens.
    glued_until: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, format: Format, at: usize) -> Self {
        Lexer { text, format, dialect: Dialect::Plain, at, glued_until: 0 }
    }

    pub fn in_dialect(&self, dialect: Dialect) -> Self {
        Lexer { dialect, ..self.clone() }
    }

    /// The same lexer at another offset.
    pub fn moved_to(&self, at: usize) -> Self {
        Lexer { at, glued_until: 0, ..self.clone() }
    }

    pub fn offset(&self) -> usize {
        self.at
    }

    pub fn source(&self, token: Token) -> &'a str {
        &self.text[token.start..token.end]
    }

    /// The name that a word or a quoted text stands for.
    pub fn name(&self, token: Token) -> Cow<'a, str> {
        let mut name = Cow::Borrowed(self.source(token));
        if token.kind == Kind::Quoted {
            let mut chars = self.source(token).chars();
            let (open, _) = (chars.next(), chars.next_back());
            name = match chars.as_str() {
                inner if open == Some('"') && inner.contains('"') => {
                    inner.replace("\"\"", "\"").into()
                }
                inner => inner.into(),
            };
        } else if self.dialect == Dialect::HyLoRes && glued::is_numbered(&name) {
            name = name.to_ascii_lowercase().into();
        }
        if name.is_ascii() { name } else { name.nfc().collect::<String>().into() }
    }

    pub fn next_token(&mut self) -> Token {
        let is_hylores = self.dialect == Dialect::HyLoRes;
        loop {
            let start = self.at;
            let (kind, length) = match self.text.as_bytes()[start..] {
                // A DOS editor may end the file with Ctrl-Z.
                [] | [0x1a] => (Kind::End, 0),
                [b' ' | b'\t'..=b'\r', ..] => {
                    self.at += 1;
                    continue;
                }
                [mark @ (b'#' | b'%'), ..] if mark == b'#' || self.format == Format::InToHyLo => {
                    self.at += self.rest().find(is_line_end).unwrap_or(self.rest().len());
                    continue;
                }
                [b'(', ..] => (Kind::Open, 1),
                [b')', ..] => (Kind::Close, 1),
                [b'[', ..] => (Kind::OpenBox, 1),
                [b']', ..] => (Kind::CloseBox, 1),
                [b'~' | b'!', ..] => (Kind::Not, 1),
                [b'&', b'&', ..] => (Kind::And, 2),
                [b'&', ..] => (Kind::And, 1),
                [b'|', b'|', ..] => (Kind::Or, 2),
                [b'|', ..] => (Kind::Or, 1),
                [b'-' | b'=', b'>', ..] => (Kind::Implies, 2),
                [b'<', b'-' | b'=', b'>', ..] => (Kind::Iff, 3),
                [b'<', b'-', b'-', b'>', ..] if is_hylores => (Kind::Iff, 4),
                [b'<', b'=', ..] => (Kind::Included, 2),
                [b'<', ..] => (Kind::OpenDiamond, 1),
                [b'>', b'=', ..] if self.format == Format::Cpdl => (Kind::AtLeast, 2),
                [b'=', ..] if self.format == Format::Cpdl => (Kind::Exactly, 1),
                [b'>', ..] => (Kind::CloseDiamond, 1),
                [b'^', b'-', b'>' | b']', ..] => (Kind::Converse, 2),
                [b'^', ..] if is_hylores => (Kind::And, 1),
                [b'^', b'-', ..] => (Kind::Converse, 2),
                [b'-', b'-', b'>', ..] if is_hylores => (Kind::Implies, 3),
                [b'-', ..] if is_hylores => (Kind::Not, 1),
                [b'@', ..] if is_hylores => (Kind::At, 1),
                [b'*', ..] => (Kind::Star, 1),
                [b'?', ..] => (Kind::Question, 1),
                [b';', ..] => (Kind::Semicolon, 1),
                [b'+', ..] => (Kind::Plus, 1),
                [b':', ..] => (Kind::Colon, 1),
                [b',', ..] => (Kind::Comma, 1),
                [b'{', ..] => (Kind::OpenBrace, 1),
                [b'}', ..] => (Kind::CloseBrace, 1),
                [b'"', ..] => self.quoted(),
                [b'$', ..] => {
                    let length = 1 + word_length(&self.rest()[1..]);
                    (constant(&self.rest()[1..length]).unwrap_or(Kind::Stray), length)
                }
                [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_', ..] => self.word(),
                _ => match self.rest().chars().next() {
                    Some(c) if is_space(c) => {
                        self.at += c.len_utf8();
                        continue;
                    }
                    Some(c) => self.symbol(c),
                    None => (Kind::End, 0),
                },
            };
            self.at += length;
            return Token { kind, start, end: self.at };
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn word(&mut self) -> (Kind, usize) {
        let rest = self.rest();
        if self.at < self.glued_until {
            return glued::piece(rest).unwrap_or((Kind::Stray, self.glued_until - self.at));
        }
        let mut length = word_length(rest);
        while self.dialect == Dialect::Ppdl && rest[length..].starts_with('\'') {
            length += 1 + word_length(&rest[length + 1..]);
        }
        let kind = match (self.dialect, &rest[..length]) {
            (Dialect::HyLoRes, word) if glued::pieces(word).is_some() => {
                self.glued_until = self.at + length;
                return self.word();
            }
            (Dialect::Ppdl, "U") => Kind::Plus,
            (Dialect::Ppdl, "T") => Kind::True,
            (Dialect::Ppdl, "F") => Kind::False,
            (_, word) => word_kind(word, self.format),
        };
        (kind, length)
    }

    /// A name in double quotes, in which `""` is a quote.
    fn quoted(&self) -> (Kind, usize) {
        let mut length = 1;
        loop {
            match self.rest().as_bytes()[length..] {
                [b'"', b'"', ..] => length += 2,
                [b'"', ..] => return (Kind::Quoted, length + 1),
                [] | [b'\n' | b'\r', ..] => return (Kind::UnclosedQuote, length),
                _ => length += 1,
            }
        }
    }

    /// What starts with a character of a paper or a word processor.
    fn symbol(&mut self, c: char) -> (Kind, usize) {
        let after = &self.rest()[c.len_utf8()..];
        let kind = match c {
            '¬' | '∼' => Kind::Not,
            '∧' => Kind::And,
            '∨' => Kind::Or,
            '→' | '⇒' | '⟶' | '⟹' => Kind::Implies,
            '↔' | '⇔' | '⟷' | '⟺' => Kind::Iff,
            '⊤' => Kind::True,
            '⊥' => Kind::False,
            '≥' if self.format == Format::Cpdl => Kind::AtLeast,
            '∪' => Kind::Plus,
            '⊆' | '⊑' | '≤' => Kind::Included,
            '⟨' | '\u{2329}' | '\u{3008}' => Kind::OpenDiamond,
            '⟩' | '\u{232a}' | '\u{3009}' => Kind::CloseDiamond,
            '∗' => Kind::Star,
            '⁻' if after.starts_with('¹') => return (Kind::Converse, "⁻¹".len()),
            '⁻' => Kind::Converse,
            '^' if after.starts_with(['⁻', '−', '–']) => return (Kind::Converse, "^−".len()),
            '−' | '–' if after.starts_with('>') => return (Kind::Implies, "−>".len()),
            '“' => {
                let inner = after.split(['”', '\n', '\r']).next().unwrap_or_default().len();
                let closed = after[inner..].starts_with('”');
                return match closed {
                    true => (Kind::Quoted, "“”".len() + inner),
                    false => (Kind::UnclosedQuote, c.len_utf8() + inner),
                };
            }
            c if c.is_alphanumeric() => return self.word(),
            _ => Kind::Stray,
        };
        (kind, c.len_utf8())
    }
}

fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}')
}

fn word_length(text: &str) -> usize {
    let ascii = text.bytes().take_while(|&b| b.is_ascii_alphanumeric() || b == b'_').count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    // Persian and Indic words hold joiners.
    let continues = |c: char| {
        c.is_alphanumeric() || is_combining_mark(c) || matches!(c, '_' | '\u{200c}' | '\u{200d}')
    };
    text.find(|c| !continues(c)).unwrap_or(text.len())
}

fn constant(word: &str) -> Option<Kind> {
    let is = |constant: &str| word.eq_ignore_ascii_case(constant);
    is("true").then_some(Kind::True).or(is("false").then_some(Kind::False))
}

fn word_kind(word: &str, format: Format) -> Kind {
    match (format, word) {
        (Format::Cpdl, "global") => Kind::Keyword(Keyword::Global),
        (Format::Cpdl, "local") => Kind::Keyword(Keyword::Local),
        (Format::Cpdl, "prove") => Kind::Keyword(Keyword::Prove),
        (Format::Cpdl, "inclusion") => Kind::Keyword(Keyword::Inclusion),
        (Format::Cpdl, "frame") => Kind::Keyword(Keyword::Frame),
        (Format::Cpdl, "automaton") => Kind::Keyword(Keyword::Automaton),
        (Format::Lwb, "v") => Kind::Or,
        (Format::Lwb, "box") => Kind::BoxWord,
        (Format::Lwb, "dia") => Kind::DiamondWord,
        (Format::InToHyLo, "begin") => Kind::BeginWord,
        (Format::InToHyLo, "end") => Kind::EndWord,
        _ => constant(word).unwrap_or(Kind::Name),
    }
}

/// A name as `.cpdl` writes it.
pub(crate) fn spelt(name: &str) -> Cow<'_, str> {
    match is_plain_name(name) {
        true => name.into(),
        false => format!("\"{}\"", name.replace('"', "\"\"").replace('\n', "␊").replace('\r', "␍"))
            .into(),
    }
}

/// Whether `.cpdl` reads this name as itself without quotes.
fn is_plain_name(name: &str) -> bool {
    let token = Lexer::new(name, Format::Cpdl, 0).next_token();
    token.kind == Kind::Name && token.start == 0 && token.end == name.len()
}

/// The constant that this name is in SMV, Spot, Kleene algebra or a process calculus.
pub(crate) fn foreign_constant(name: &str) -> Option<bool> {
    match name {
        "0" | "ff" => Some(false),
        "1" | "tt" => Some(true),
        _ => None,
    }
}
