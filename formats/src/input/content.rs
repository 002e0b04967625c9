//! From a file or a stream to its bytes, unpacked and within the size limit.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::error::{ReadError, ReadErrorKind};
use super::gzip::{Gunzip, MAGIC};
use crate::Stop;

/// The largest problem file that is read, after decompression, unless the options set another limit.
pub const MAX_INPUT_BYTES: usize = 2 << 30;

const BUFFER_BYTES: usize = 64 << 10;
/// The limit and the caller's stop are looked at after each portion of this size.
const PORTION_BYTES: usize = 1 << 20;
/// A gzip stream that has given this much, at this ratio, is measured before more of it is kept.
const SUSPECT_BYTES: usize = 32 << 20;
const SUSPECT_RATIO: usize = 100;

/// How far reading may go.
#[derive(Clone, Copy)]
pub(crate) struct Bounds<'a> {
    /// For each file, after decompression.
    max_bytes: usize,
    pub stop: &'a Stop,
    opened: Option<&'a Opened>,
}

/// The files that have been read.
pub(crate) type Opened = Mutex<Vec<PathBuf>>;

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
    let gzipped = magic == MAGIC;
    let input = BufReader::with_capacity(BUFFER_BYTES, io::Cursor::new(magic).chain(input));
    Ok(if gzipped {
        Box::new(BufReader::with_capacity(BUFFER_BYTES, Gunzip::new(input)))
    } else {
        Box::new(input)
    })
}

/// The unpacked content of a file, or of standard input for `-`.
pub(crate) fn of_file(path: &Path, bounds: Bounds) -> Result<Vec<u8>, ReadError> {
    if let Some(Ok(mut opened)) = bounds.opened.map(Mutex::lock) {
        opened.push(path.to_owned());
    }
    let stored = if path == Path::new("-") {
        read_all(io::stdin().lock(), 0, bounds)?
    } else {
        let file = File::open(path)?;
        let size = file.metadata().ok().filter(|file| file.is_file()).map_or(0, |file| file.len());
        read_all(file, usize::try_from(size).unwrap_or(usize::MAX), bounds)?
    };
    of_bytes(stored.into(), bounds)
}

/// The bytes, unpacked if they are gzipped.
pub(crate) fn of_bytes(stored: Cow<[u8]>, bounds: Bounds) -> Result<Vec<u8>, ReadError> {
    bounds.admit(stored.len())?;
    match stored {
        _ if stored.starts_with(&MAGIC) => unpack(&stored, bounds),
        Cow::Borrowed(bytes) => read_all(bytes, bytes.len(), bounds),
        Cow::Owned(bytes) => Ok(bytes),
    }
}

fn read_all(mut input: impl Read, expected: usize, bounds: Bounds) -> Result<Vec<u8>, ReadError> {
    bounds.admit(expected)?;
    let mut bytes = with_room(expected)?;
    while append_portion(&mut input, &mut bytes)? {
        bounds.admit(bytes.len())?;
    }
    Ok(bytes)
}

fn unpack(packed: &[u8], bounds: Bounds) -> Result<Vec<u8>, ReadError> {
    let (mut input, mut bytes) = (Gunzip::new(packed), Vec::new());
    while append_portion(&mut input, &mut bytes)? {
        bounds.admit(bytes.len())?;
        let used = packed.len() - input.rest().map_or(0, |rest| rest.len());
        if bytes.len() >= SUSPECT_BYTES && bytes.len() / SUSPECT_RATIO > used {
            // A bomb is refused without being stored. Anything else is unpacked a second time.
            let (mut size, mut portion) = (std::mem::take(&mut bytes).len(), Vec::new());
            while append_portion(&mut input, &mut portion)? {
                size += portion.len();
                portion.clear();
                bounds.admit(size)?;
            }
            return read_all(Gunzip::new(packed), size, bounds);
        }
    }
    Ok(bytes)
}

/// One spare byte lets the end of the input be found without growing the buffer.
fn with_room(size: usize) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size.saturating_add(1)).map_err(|_| out_of_memory())?;
    Ok(bytes)
}

/// Whether there was anything left to append.
fn append_portion(input: &mut impl Read, bytes: &mut Vec<u8>) -> Result<bool, ReadError> {
    if bytes.len() == bytes.capacity() {
        bytes.try_reserve(BUFFER_BYTES).map_err(|_| out_of_memory())?;
    }
    let room = (bytes.capacity() - bytes.len()).min(PORTION_BYTES);
    match input.take(room as u64).read_to_end(bytes) {
        Ok(length) => Ok(length > 0),
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Err(ReadError::new(ReadErrorKind::Io, "the gzip stream is cut off"))
        }
        Err(error) => Err(error.into()),
    }
}

fn out_of_memory() -> ReadError {
    ReadError::new(ReadErrorKind::Memory, "the input is too large for the memory at hand")
}

impl<'a> Bounds<'a> {
    #[cfg(feature = "owl")]
    pub(crate) fn max_bytes(self) -> usize {
        self.max_bytes
    }

    pub(crate) fn new(max_bytes: Option<usize>, stop: &'a Stop) -> Self {
        Bounds { max_bytes: max_bytes.unwrap_or(MAX_INPUT_BYTES), stop, opened: None }
    }

    /// The same bounds, under which each file that is read is added to the list.
    #[cfg(feature = "owl")]
    pub(crate) fn noting(self, opened: &'a Opened) -> Self {
        Bounds { opened: Some(opened), ..self }
    }

    fn admit(self, size: usize) -> Result<(), ReadError> {
        self.stop.check()?;
        if size <= self.max_bytes {
            return Ok(());
        }
        let limit = match self.max_bytes {
            bytes if bytes.is_multiple_of(1 << 20) => format!("{} MiB", bytes >> 20),
            bytes => format!("{bytes} bytes"),
        };
        let message =
            format!("the input is larger than the limit of {limit}, counted after decompression");
        Err(ReadError::new(ReadErrorKind::TooLarge, message)
            .with_help("--max-input MIB sets another limit".to_owned()))
    }
}
