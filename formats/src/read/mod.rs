//! Reads problems from files, bytes and text, in every format.

pub(crate) mod decode;
pub(crate) mod error;
mod format;

use std::path::Path;

pub use decode::{MAX_INPUT_BYTES, decompress, open};
pub use error::{ReadError, ReadErrorKind};
pub use format::Format;

use crate::text::{bare, lwb, statement};
use crate::{Logic, Problem};

/// How to read an input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format; without one it is told by the extension, else by the content.
    pub format: Option<Format>,
    /// Frame conditions to add for every atomic program.
    pub logic: Option<Logic>,
    /// The number of the one problem to read from a file that holds several.
    pub index: Option<usize>,
}

/// One problem of an input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The name of the input, and for a numbered problem a colon and its number.
    pub name: String,
    /// Its number, in a format that numbers its problems.
    pub index: Option<usize>,
    /// The format it was read in.
    pub format: Format,
    /// The problem.
    pub problem: Problem,
}

/// Reads `.cpdl` text.
///
/// ```
/// let problem = cpdl_formats::parse("frame k: transitive  prove [k]p -> [k][k]p")?;
/// assert_eq!(problem.statements().len(), 2);
/// # Ok::<(), cpdl_formats::ReadError>(())
/// ```
pub fn parse(text: &str) -> Result<Problem, ReadError> {
    statement::parse(text)
}

/// Reads the problems of a file, or of standard input for `-`. There is at least one.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<Vec<Entry>, ReadError> {
    let name = if path == Path::new("-") { "<stdin>".into() } else { path.to_string_lossy() };
    read_stream(&name, open(path), options).map_err(|error| error.in_file(&name))
}

/// Reads the problems of a file's content. The name tells the format and appears in errors.
pub fn read_bytes(
    name: &str,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Vec<Entry>, ReadError> {
    read_stream(name, decompress(bytes), options).map_err(|error| error.in_file(name))
}

fn read_stream(
    name: &str,
    input: std::io::Result<impl std::io::BufRead>,
    options: &ReadOptions,
) -> Result<Vec<Entry>, ReadError> {
    let text = decode::decode(decode::read_bounded(input?)?)?;
    let format =
        options.format.or(Format::of_file_name(name)).unwrap_or_else(|| Format::of_text(&text));
    let problems = read_text(&text, format, options).map_err(|error| {
        let likely = Format::of_text(&text);
        let mistaken = error.line().is_some() && likely != format && likely != Format::Cpdl;
        let advice = format!("this was read as {format}; try `--format {likely}`");
        error.with_help(mistaken.then_some(advice))
    })?;
    let entries = problems.into_iter().map(|(index, mut problem)| {
        if let Some(logic) = options.logic {
            logic.impose(&mut problem);
        }
        let name = index.map_or_else(|| name.to_owned(), |index| format!("{name}:{index}"));
        Entry { name, index, format, problem }
    });
    Ok(entries.collect())
}

fn read_text(
    text: &str,
    format: Format,
    options: &ReadOptions,
) -> Result<Vec<(Option<usize>, Problem)>, ReadError> {
    let problem = match (format, options.index) {
        (Format::Lwb, index) => return lwb::parse(text, index),
        (_, Some(index)) if index != 1 => {
            let message = format!("there is no problem {index}: the input holds only problem 1");
            return Err(ReadError::new(ReadErrorKind::Options, message));
        }
        (Format::Cpdl, _) => statement::parse(text)?,
        (Format::InToHyLo, _) => bare::intohylo(text)?,
        (Format::Pdl, _) => bare::pdl(text)?,
        (Format::Owl, _) => {
            return Err(ReadError::new(ReadErrorKind::Options, "this build does not read OWL"));
        }
    };
    Ok(vec![(None, problem)])
}

/// A word that names no format or logic.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct UnknownName(String);

impl UnknownName {
    pub(crate) fn new(what: &str, name: &str, known: &[&str]) -> Self {
        let mut message = format!("unknown {what} `{name}`: expected one of {}", known.join(", "));
        if let Some(question) = error::suggest(name, known.iter().copied()) {
            message = format!("{message}; {question}");
        }
        UnknownName(message)
    }
}
