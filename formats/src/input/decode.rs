//! From a stream to text: gzip, the size limit and the encodings that editors save in.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use super::error::{ReadError, ReadErrorKind};

/// The largest problem file that is read, after decompression.
pub const MAX_INPUT_BYTES: usize = 256 << 20;

const BUFFER_BYTES: usize = 64 << 10;

/// Opens a file, or standard input for `-`, and decompresses it if it is gzipped.
pub fn open(path: &Path) -> io::Result<Box<dyn BufRead + Send>> {
    if path == Path::new("-") { decompress(io::stdin()) } else { decompress(File::open(path)?) }
}

/// Decompresses a stream if it starts as gzip does, and else passes it on.
pub fn decompress<'a>(
    mut input: impl Read + Send + 'a,
) -> io::Result<Box<dyn BufRead + Send + 'a>> {
    let mut magic = Vec::new();
    input.by_ref().take(2).read_to_end(&mut magic)?;
    let gzipped = magic == [0x1f, 0x8b];
    let input = BufReader::with_capacity(BUFFER_BYTES, io::Cursor::new(magic).chain(input));
    Ok(if gzipped {
        Box::new(BufReader::with_capacity(BUFFER_BYTES, MultiGzDecoder::new(input)))
    } else {
        Box::new(input)
    })
}

/// Reads a stream to its end, within the size limit.
pub(crate) fn read_bounded(mut input: impl BufRead) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    loop {
        let chunk = match input.fill_buf() {
            Ok([]) => return Ok(bytes),
            Ok(chunk) => chunk,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                return Err(ReadError::new(ReadErrorKind::Io, "the gzip stream is cut off"));
            }
            Err(error) => return Err(error.into()),
        };
        let (length, total) = (chunk.len(), bytes.len() + chunk.len());
        if total > MAX_INPUT_BYTES {
            let message = format!(
                "the input is larger than the limit of {} MiB, counted after decompression",
                MAX_INPUT_BYTES >> 20
            );
            return Err(ReadError::new(ReadErrorKind::TooLarge, message));
        }
        bytes.try_reserve_exact(total.next_power_of_two() - bytes.len()).map_err(|_| {
            ReadError::new(ReadErrorKind::Memory, "the input is too large for the memory at hand")
        })?;
        bytes.extend_from_slice(chunk);
        input.consume(length);
    }
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252.
pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<String, ReadError> {
    match bytes[..] {
        [0xef, 0xbb, 0xbf, ..] => {
            bytes.drain(..3);
            String::from_utf8(bytes).map_err(|error| broken_utf8(error.as_bytes()))
        }
        [0xff, 0xfe, 0, 0, ..] | [1..=0xff, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0xff, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(&bytes, u16::from_be_bytes),
        _ if mostly_zero(&bytes, 1) => utf16(&bytes, u16::from_le_bytes),
        _ if mostly_zero(&bytes, 0) => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).or_else(|error| windows_1252(error.as_bytes())),
    }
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

fn windows_1252(bytes: &[u8]) -> Result<String, ReadError> {
    /// Bytes 0x80 to 0x9f; the rest agree with Unicode.
    const HIGH: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    // In a mixture of encodings one name would be read as two.
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        return Err(broken_utf8(bytes));
    }
    let high = |byte: u8| HIGH.chars().nth(usize::from(byte.checked_sub(0x80)?));
    Ok(bytes.iter().map(|&byte| high(byte).unwrap_or(char::from(byte))).collect())
}

fn broken_utf8(bytes: &[u8]) -> ReadError {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(valid.len() + 200)]);
    ReadError::at(&shown, valid.len(), "this byte is not UTF-8, though other parts of the file are")
        .with_help("save the file as UTF-8".to_owned())
}
