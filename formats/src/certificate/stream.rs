//! Reads and writes certificates a line at a time.

use std::io::{self, BufRead, Read, Write};

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{FORMAT, Header, Record, VERSION, VERSION_3};

/// Keeps a small compressed file from claiming all memory with one line.
const MAX_LINE_BYTES: u64 = 256 << 20;

/// Why the next line of a certificate could not be had.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StreamError {
    /// The bytes could not be read.
    #[error("{0}")]
    Io(#[from] io::Error),
    /// The line is not what the format allows.
    #[error("line {line}: {reason}")]
    Malformed {
        /// Counted from 1.
        line: usize,
        /// What is wrong.
        reason: String,
    },
    /// The line is longer than the reader's limit.
    #[error("line {0} of the certificate is longer than {max} MiB", max = MAX_LINE_BYTES >> 20)]
    TooLong(usize),
}

/// The records of a certificate, as an iterator.
#[derive(Debug)]
pub struct Reader<R> {
    input: R,
    text: Vec<u8>,
    line: usize,
}

impl<R: BufRead> Reader<R> {
    /// Reads the header.
    pub fn new(input: R) -> Result<(Header, Self), StreamError> {
        /// Read first, so that a later version is named as such, whatever else it changed.
        #[derive(Deserialize)]
        struct Identity {
            format: String,
            version: u64,
        }
        let mut reader = Reader { input, text: Vec::new(), line: 0 };
        if !reader.advance()? {
            return Err(reader.malformed("the certificate is empty".into()));
        }
        let Identity { format, version } = reader.parse()?;
        if format != FORMAT {
            return Err(reader.malformed(format!("the format is not {FORMAT}")));
        }
        if !(u64::from(VERSION)..=u64::from(VERSION_3)).contains(&version) {
            let reason = format!("unknown version {version}; this program reads versions 1 to 3");
            return Err(reader.malformed(reason));
        }
        Ok((reader.parse()?, reader))
    }

    /// The number of the line that was read last.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Moves to the next line that is not blank.
    fn advance(&mut self) -> Result<bool, StreamError> {
        loop {
            self.text.clear();
            self.line += 1;
            let read =
                self.input.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut self.text)?;
            if read as u64 == MAX_LINE_BYTES {
                return Err(StreamError::TooLong(self.line));
            }
            if self.line == 1 && self.text.starts_with("\u{feff}".as_bytes()) {
                self.text.drain(..3);
            }
            if read == 0 || !self.text.trim_ascii().is_empty() {
                return Ok(read > 0);
            }
        }
    }

    fn parse<T: DeserializeOwned>(&self) -> Result<T, StreamError> {
        serde_json::from_slice(self.text.trim_ascii_end()).map_err(|error| {
            self.malformed(error.to_string().replace(" at line 1 column ", " at column "))
        })
    }

    fn malformed(&self, reason: String) -> StreamError {
        StreamError::Malformed { line: self.line, reason }
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<Record, StreamError>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.advance() {
            Ok(more) => more.then(|| self.parse()),
            Err(error) => Some(Err(error)),
        }
    }
}

/// Writes a certificate. Give it a buffered output.
#[derive(Debug)]
pub struct Writer<W>(W);

impl<W: Write> Writer<W> {
    /// Writes the header.
    pub fn new(output: W, header: &Header) -> io::Result<Self> {
        let mut writer = Writer(output);
        writer.line(header)?;
        Ok(writer)
    }

    /// Writes one record.
    pub fn write(&mut self, record: &Record) -> io::Result<()> {
        self.line(record)
    }

    fn line(&mut self, value: &impl Serialize) -> io::Result<()> {
        serde_json::to_writer(&mut self.0, value)?;
        self.0.write_all(b"\n")
    }
}
