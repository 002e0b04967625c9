//! The tokens of a model, and the places in its text.

use crate::{ReadError, ReadErrorKind};

/// The keywords that start a part of a module, or the next module.
pub const SECTIONS: [&str; 23] = [
    "MODULE",
    "VAR",
    "IVAR",
    "FROZENVAR",
    "DEFINE",
    "MDEFINE",
    "CONSTANTS",
    "ASSIGN",
    "INIT",
    "INVAR",
    "TRANS",
    "FAIRNESS",
    "JUSTICE",
    "COMPASSION",
    "SPEC",
    "CTLSPEC",
    "LTLSPEC",
    "INVARSPEC",
    "PSLSPEC",
    "COMPUTE",
    "ISA",
    "FUN",
    "CONSTRAINT",
];

/// The names of functions are not among them, since older models use some of those for variables.
const KEYWORDS: &str = "process NAME IN array of boolean word Word signed unsigned EX AX EF AF EG AG \
    E A F O G H X Y Z U S V T BU EBF ABF EBG ABG MIN MAX TRUE FALSE case esac mod next init self \
    union in xor xnor";

/// The longer come first.
const SIGNS: [&str; 10] = ["<->", ":=", "<<", ">>", "!=", "<=", ">=", "..", "->", "::"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Name,
    Keyword,
    Number,
    Word,
    Real,
    /// An operator, or any other character. PSL has more than the rest of the language.
    Sign,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub offset: usize,
}

/// The text of a model. A place in it is a byte offset.
pub struct Source<'a> {
    pub text: &'a str,
    line_starts: Vec<usize>,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        let ends =
            text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
        Source { text, line_starts: ends.map(|(at, _)| at + 1).collect() }
    }

    pub fn line(&self, offset: usize) -> usize {
        1 + self.line_starts.partition_point(|&start| start <= offset)
    }

    pub fn error(&self, offset: usize, message: impl Into<String>) -> ReadError {
        ReadError::at(self.text, offset, message)
    }

    pub fn unsupported(&self, offset: usize, message: impl Into<String>) -> ReadError {
        self.error(offset, message).of_kind(ReadErrorKind::Unsupported)
    }

    pub fn too_large(&self, offset: usize, message: impl Into<String>) -> ReadError {
        self.error(offset, message).of_kind(ReadErrorKind::TooLarge)
    }

    /// The first token from an offset on.
    pub fn token(&self, mut offset: usize) -> Result<Token<'a>, ReadError> {
        let rest = loop {
            let rest = self.text[offset..].trim_start();
            offset = self.text.len() - rest.len();
            if let Some(comment) = rest.strip_prefix("/--") {
                let unclosed = || self.error(offset, "this comment is not closed by `--/`");
                offset += comment.find("--/").ok_or_else(unclosed)? + "/----/".len();
            } else if rest.starts_with("--") || is_line_mark(rest) {
                offset += rest.find(['\n', '\r']).unwrap_or(rest.len());
            } else {
                break rest;
            }
        };
        let run = |from: usize, belongs: fn(char) -> bool| {
            rest[from..].find(|c| !belongs(c)).map_or(rest.len(), |length| from + length)
        };
        let (kind, length) = match rest.chars().next() {
            None => (Kind::End, 0),
            Some('#') => {
                let error = self.unsupported(offset, "lines for the C preprocessor are not read");
                return Err(error.with_help("expand them with `cpp -P` first".to_owned()));
            }
            Some('"') => {
                let unclosed = || self.error(offset, "this name is not closed by `\"`");
                (Kind::Name, rest[1..].find('"').ok_or_else(unclosed)? + 2)
            }
            Some('a'..='z' | 'A'..='Z' | '_') => {
                let length = run(0, |c| c.is_ascii_alphanumeric() || "_$#-".contains(c));
                (if is_keyword(&rest[..length]) { Kind::Keyword } else { Kind::Name }, length)
            }
            Some('0') if starts_word(rest) => {
                (Kind::Word, run(0, |c| c.is_ascii_alphanumeric() || c == '_'))
            }
            Some('0'..='9') => {
                let length = run(0, |c| c.is_ascii_digit());
                match rest.as_bytes()[length..] {
                    [b'.' | b'e' | b'E', b'0'..=b'9', ..] => {
                        (Kind::Real, run(length + 1, |c| c.is_ascii_digit()))
                    }
                    _ => (Kind::Number, length),
                }
            }
            Some(first) => {
                let sign = SIGNS.iter().find(|sign| rest.starts_with(**sign));
                (Kind::Sign, sign.map_or(first.len_utf8(), |sign| sign.len()))
            }
        };
        Ok(Token { kind, text: &rest[..length], offset })
    }

    /// The tokens between two offsets on one line, without comments.
    pub fn excerpt(&self, mut from: usize, to: usize) -> Result<String, ReadError> {
        let mut excerpt = String::new();
        while from < to {
            let token = self.token(from)?;
            excerpt.extend((token.offset > from).then_some(' '));
            excerpt.extend(token.text.chars().map(crate::input::error::printable));
            from = token.offset + token.text.len();
        }
        Ok(excerpt)
    }
}

fn is_keyword(word: &str) -> bool {
    static ALL: std::sync::LazyLock<rustc_hash::FxHashSet<&str>> =
        std::sync::LazyLock::new(|| KEYWORDS.split(' ').chain(SECTIONS).collect());
    ALL.contains(word)
}

/// `# 12 "file"`, which a preprocessor leaves in its output.
fn is_line_mark(rest: &str) -> bool {
    matches!(rest.as_bytes(), [b'#', b' ', b'0'..=b'9', ..])
}

/// `0`, perhaps `u` or `s`, a base, perhaps a width, and `_`.
fn starts_word(rest: &str) -> bool {
    let after_sign = rest[1..].strip_prefix(['u', 's']).unwrap_or(&rest[1..]);
    let after_base = after_sign.strip_prefix(['b', 'B', 'o', 'O', 'd', 'D', 'h', 'H']);
    after_base
        .is_some_and(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('_'))
}

/// A place between two tokens.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub source: &'a Source<'a>,
    /// The token after the place.
    pub next: Token<'a>,
    /// Where the token before it ends.
    pub end: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source<'a>) -> Result<Self, ReadError> {
        Ok(Cursor { source, next: source.token(0)?, end: 0 })
    }

    pub fn take(&mut self) -> Result<Token<'a>, ReadError> {
        self.end = self.next.offset + self.next.text.len();
        Ok(std::mem::replace(&mut self.next, self.source.token(self.end)?))
    }

    /// Takes the next token if it is this one.
    pub fn accept(&mut self, text: &str) -> Result<bool, ReadError> {
        if self.next.text == text { self.take().map(|_| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, text: &str) -> Result<(), ReadError> {
        if self.accept(text)? { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub fn name(&mut self) -> Result<&'a str, ReadError> {
        if self.next.kind == Kind::Name {
            Ok(self.take()?.text)
        } else {
            Err(self.unexpected("a name"))
        }
    }

    /// A number, with or without a sign.
    pub fn integer(&mut self) -> Result<i64, ReadError> {
        let sign = if !self.accept("+")? && self.accept("-")? { -1 } else { 1 };
        if self.next.kind != Kind::Number {
            return Err(self.unexpected("an integer"));
        }
        let Token { text, offset, .. } = self.take()?;
        let too_large =
            |_| self.source.error(offset, format!("an integer is at most {}", i32::MAX));
        Ok(sign * i64::from(text.parse::<i32>().map_err(too_large)?))
    }

    pub fn is_at_section(&self) -> bool {
        self.next.kind == Kind::End
            || self.next.kind == Kind::Keyword && SECTIONS.contains(&self.next.text)
    }

    pub fn unexpected(&self, expected: &str) -> ReadError {
        let Token { kind, text, offset } = self.next;
        let text: String = text.chars().take(40).map(crate::input::error::printable).collect();
        let found = match kind {
            Kind::End => "the end of the file".to_owned(),
            Kind::Keyword => format!("the keyword `{text}`"),
            Kind::Real => return self.source.unsupported(offset, "real numbers are not read"),
            _ => format!("`{text}`"),
        };
        self.source.error(offset, format!("expected {expected}, found {found}"))
    }
}
