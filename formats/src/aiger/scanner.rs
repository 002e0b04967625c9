//! The numbers and lines of an AIGER file, and errors that say where they are.

use crate::{ReadError, ReadErrorKind};

/// The bytes after a UTF-8 byte-order mark, which an editor may have put before an ASCII file.
pub fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)
}

pub struct Scanner<'a> {
    bytes: &'a [u8],
    offset: usize,
    /// The line that was read last. Lines are not counted once binary gates have begun.
    line: Option<usize>,
    /// Where the line or the number that was read last begins.
    start: usize,
    line_end: u8,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let bytes = without_mark(bytes);
        // The header shows whether the lines of an ASCII file end in a bare carriage return.
        let mut end = bytes.iter().skip_while(|byte| !b"\r\n".contains(byte));
        let is_bare = end.next() == Some(&b'\r') && end.next() != Some(&b'\n');
        let line_end = if is_bare && bytes.starts_with(b"aag") { b'\r' } else { b'\n' };
        Scanner { bytes, offset: 0, line: Some(0), start: 0, line_end }
    }

    pub fn line_number(&self) -> Option<usize> {
        self.line
    }

    pub fn is_at_end(&self) -> bool {
        self.offset == self.bytes.len()
    }

    /// The bytes from what was read last to the end of the file.
    pub fn since_last(&self) -> &'a [u8] {
        &self.bytes[self.start..]
    }

    /// An error about what was read last.
    pub fn error(&self, message: impl Into<String>) -> ReadError {
        self.error_on(self.line, message)
    }

    /// An error about an earlier line, or without one about what was read last.
    pub fn error_on(&self, line: Option<usize>, message: impl Into<String>) -> ReadError {
        let message = message.into();
        match line {
            Some(line) => ReadError::new(ReadErrorKind::Syntax, message)
                .on_line(line, &String::from_utf8_lossy(&self.bytes[..self.offset])),
            None => {
                ReadError::new(ReadErrorKind::Syntax, format!("at byte {}: {message}", self.start))
            }
        }
    }

    /// The next line without its end, which the last line of a file may lack.
    pub fn line(&mut self) -> &'a [u8] {
        let rest = &self.bytes[self.offset..];
        let length = rest.iter().position(|&byte| byte == self.line_end).unwrap_or(rest.len());
        self.start = self.offset;
        self.offset += rest.len().min(length + 1);
        self.line = self.line.map(|line| line + 1);
        rest[..length].strip_suffix(b"\r").unwrap_or(&rest[..length])
    }

    /// The next line. It must have an end, or its last number might have lost digits.
    pub fn whole_line(&mut self, what: &str) -> Result<&'a [u8], ReadError> {
        let line = self.line();
        if self.bytes[self.start..self.offset].ends_with(&[self.line_end]) {
            Ok(line)
        } else {
            Err(self.error(format!("the file is cut off: expected {what} and a line end")))
        }
    }

    /// The numbers of a line, of which there must be at least `least` and at most `N`.
    pub fn numbers<const N: usize>(
        &self,
        line: &[u8],
        least: usize,
        what: &str,
    ) -> Result<[Option<u32>; N], ReadError> {
        let mut words = line.split(|byte| b" \t".contains(byte)).filter(|word| !word.is_empty());
        let mut numbers = [None; N];
        for (number, word) in numbers.iter_mut().zip(&mut words) {
            *number = Some(self.number(word, what)?);
        }
        if words.next().is_some() || numbers[least - 1].is_none() {
            return Err(self.error(format!("expected {what}")));
        }
        Ok(numbers)
    }

    pub fn number(&self, word: &[u8], what: &str) -> Result<u32, ReadError> {
        if word.is_empty() || !word.iter().all(u8::is_ascii_digit) {
            return Err(self.error(format!("expected {what}")));
        }
        let append = |n: u32, digit: &u8| n.checked_mul(10)?.checked_add(u32::from(digit - b'0'));
        let too_large = || self.error("a number is past the limit of 32 bits");
        word.iter().try_fold(0, append).ok_or_else(|| too_large().of_kind(ReadErrorKind::TooLarge))
    }

    /// A number of the binary format: seven bits a byte, the lowest first.
    pub fn difference(&mut self) -> Result<u32, ReadError> {
        (self.line, self.start) = (None, self.offset);
        let mut number = 0_u64;
        for shift in (0..35).step_by(7) {
            let Some(&byte) = self.bytes.get(self.offset) else {
                return Err(self.error("the file is cut off before its last gate"));
            };
            self.offset += 1;
            number |= u64::from(byte & 0x7f) << shift;
            if let (0, Ok(number)) = (byte & 0x80, u32::try_from(number)) {
                return Ok(number);
            }
        }
        Err(self.error("a gate's number has more than 32 bits"))
    }
}
