//! From bytes to text, in the encodings that editors save in.

use std::path::Path;

use super::content::{self, Bounds};
use super::error::{ReadError, ReadErrorKind, count_line_ends};
use super::warning::Warning;
use super::{foreign, xml_encoding};

#[derive(Clone)]
pub(crate) struct Text {
    pub content: String,
    /// Why the encoding may not be the one that the author meant.
    pub guess: Option<Warning>,
}

pub(crate) fn text_of_file(path: &Path, bounds: Bounds) -> Result<Text, ReadError> {
    decode(content::of_file(path, bounds)?, Some(path))
}

/// The text of a file's unpacked content. The path appears in advice.
pub(crate) fn decode(mut bytes: Vec<u8>, path: Option<&Path>) -> Result<Text, ReadError> {
    if let Some(refusal) = foreign::binary(&bytes, path) {
        return Err(ReadError::new(ReadErrorKind::Syntax, refusal));
    }
    if xml_encoding::is_xml(&bytes) {
        return Ok(Text { content: xml_encoding::decode(bytes)?, guess: None });
    }
    let content = match bytes[..] {
        [0xef, 0xbb, 0xbf, ..] => {
            bytes.drain(..3);
            String::from_utf8(bytes).map_err(|error| broken_utf8(error.as_bytes()))?
        }
        [0xff, 0xfe, 0, 0, ..] | [1..=0xff, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0xff, ..] => utf32(&bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ if mostly_zero(&bytes, 1) => utf16(&bytes, u16::from_le_bytes)?,
        _ if mostly_zero(&bytes, 0) => utf16(&bytes, u16::from_be_bytes)?,
        _ => match String::from_utf8(bytes) {
            Ok(content) => content,
            Err(error) => return windows_1252(error.as_bytes()),
        },
    };
    Ok(Text { guess: xml_encoding::contradiction(&content), content })
}

/// Tells UTF-16 without a mark, whose high bytes are zero wherever the text is ASCII.
fn mostly_zero(bytes: &[u8], parity: usize) -> bool {
    let units = bytes.chunks_exact(2).take(256);
    let count = units.len();
    units.filter(|unit| unit[parity] == 0 && unit[1 - parity] != 0).count() * 3 > count
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, ReadError> {
    let (units, rest) = bytes.as_chunks();
    let chars = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    collect(chars.chain(rest.first().map(|_| None)), "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, ReadError> {
    let (units, rest) = bytes.as_chunks();
    let chars = units.iter().copied().map(unit).map(char::from_u32);
    collect(chars.chain(rest.first().map(|_| None)), "UTF-32")
}

fn collect(chars: impl Iterator<Item = Option<char>>, name: &str) -> Result<String, ReadError> {
    let mut text = String::new();
    for c in chars.skip_while(|&c| c == Some('\u{feff}')) {
        let Some(c) = c else {
            let message = format!("the text starts as {name}, but here it is broken or cut off");
            return Err(ReadError::at(&text, text.len(), message));
        };
        text.push(c);
    }
    Ok(text)
}

fn windows_1252(bytes: &[u8]) -> Result<Text, ReadError> {
    /// Bytes 0x80 to 0x9f; the rest agree with Unicode.
    const HIGH: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    // In a mixture of encodings one name would be read as two.
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        return Err(broken_utf8(bytes));
    }
    let high = |byte: u8| HIGH.chars().nth(usize::from(byte.checked_sub(0x80)?));
    let content = bytes.iter().map(|&byte| high(byte).unwrap_or(char::from(byte))).collect();
    let line = 1 + count_line_ends(bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()));
    let message = "this is not UTF-8, the encoding of the format, and is read as Windows-1252";
    Ok(Text { content, guess: Some(Warning::at(line, message.to_owned())) })
}

fn broken_utf8(bytes: &[u8]) -> ReadError {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(valid.len() + 200)]);
    ReadError::at(&shown, valid.len(), "this byte is not UTF-8, though other parts of the file are")
        .with_help("save the file as UTF-8".to_owned())
}
