//! The words of one line.

use crate::ReadError;

pub struct Line<'a> {
    text: &'a str,
    /// What is left of the line, without its comment.
    rest: &'a str,
    /// The word that was taken last.
    last: &'a str,
    /// Counted from 1.
    pub number: usize,
}

/// Every line of a text, whether it ends in LF, CR or CRLF.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    text.lines().flat_map(|line| line.split('\r')).zip(1..).map(move |(line, number)| {
        let rest = line.split(';').next().unwrap_or(line).trim_ascii_start();
        Line { text, rest, last: rest, number }
    })
}

impl<'a> Line<'a> {
    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// An error at the word that was taken last.
    pub fn error(&self, message: impl Into<String>) -> ReadError {
        let offset = self.last.as_ptr().addr() - self.text.as_ptr().addr();
        ReadError::at(self.text, offset, message)
    }

    pub fn word(&mut self, expected: &str) -> Result<&'a str, ReadError> {
        let end = self.rest.find(|c: char| c.is_ascii_whitespace()).unwrap_or(self.rest.len());
        (self.last, self.rest) = (&self.rest[..end], self.rest[end..].trim_ascii_start());
        match self.last {
            "" => Err(self.error(format!("expected {expected}, found the end of the line"))),
            word => Ok(word),
        }
    }

    pub fn number<T: std::str::FromStr>(&mut self, expected: &str) -> Result<T, ReadError> {
        self.word(expected)?.parse().map_err(|_| self.error(format!("expected {expected}")))
    }

    /// The name that may end any line.
    pub fn symbol(&mut self) -> Result<Option<String>, ReadError> {
        let symbol = if self.is_at_end() { None } else { Some(self.word("a name")?) };
        if self.is_at_end() {
            return Ok(symbol.and_then(crate::system::tidy));
        }
        self.word("the end of the line")?;
        Err(self.error("expected the end of the line, since a name is one word"))
    }
}
