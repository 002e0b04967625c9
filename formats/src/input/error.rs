//! Why an input could not be read, and where.

use std::fmt;

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT: usize = 50;

/// The broad cause of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The bytes could not be had.
    Io,
    /// The input is larger than [its limit](crate::ReadOptions::max_input), or nested too deeply.
    TooLarge,
    /// The text is not what its format allows.
    Syntax,
    /// The options do not fit the input.
    Options,
    /// An ontology goes beyond the logic or lacks an import, or a circuit asks about liveness.
    Unsupported,
    /// There is a [`Warning`](crate::Warning), and strict reading was asked for.
    Strict,
    /// [`ReadOptions::stop`](crate::ReadOptions::stop) ended the reading.
    Stopped,
    /// The system refused the memory to hold the input.
    Memory,
}

/// An input that could not be read. It prints with the file, the place and the source line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ReadErrorKind,
    message: String,
    file: Option<String>,
    place: Option<Place>,
    help: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: Option<usize>,
    before: String,
    after: String,
}

impl ReadError {
    pub(crate) fn new(kind: ReadErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        ReadError(Box::new(Details { kind, message, file: None, place: None, help: None }))
    }

    /// A syntax error at a byte offset of the text.
    pub(crate) fn at(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let (before, after) = text.split_at(offset);
        let line = 1 + count_line_ends(before);
        let before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = after.split(['\n', '\r']).next().unwrap_or_default();
        let width = before.chars().count();
        let hidden = width.saturating_sub(CONTEXT);
        let dots = |cut: bool| if cut { "..." } else { "" };
        let before = dots(hidden > 0).chars().chain(before.chars().skip(hidden));
        let after =
            after.chars().take(CONTEXT).chain(dots(after.chars().nth(CONTEXT).is_some()).chars());
        let mut error = ReadError::new(ReadErrorKind::Syntax, message);
        error.0.place = Some(Place {
            line,
            column: Some(width + 1),
            before: before.map(printable).collect(),
            after: after.map(printable).collect(),
        });
        error
    }

    /// Places the error on a line, which is shown if `text` has it.
    pub(crate) fn on_line(mut self, line: usize, text: &str) -> Self {
        let mut lines = text.lines().flat_map(|line| line.split('\r'));
        let source = lines.nth(line.saturating_sub(1)).unwrap_or_default().trim();
        let mut after: String = source.chars().take(2 * CONTEXT).map(printable).collect();
        after.extend(source.chars().nth(2 * CONTEXT).map(|_| "..."));
        self.0.place = Some(Place { line, column: None, before: String::new(), after });
        self
    }

    pub(crate) fn of_kind(mut self, kind: ReadErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Adds advice, unless there is some already.
    pub(crate) fn with_help(mut self, help: impl Into<Option<String>>) -> Self {
        self.0.help = self.0.help.take().or(help.into());
        self
    }

    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.0.file.get_or_insert_with(|| file.to_owned());
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ReadErrorKind {
        self.0.kind
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The name of the input, if it has one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line of the fault, from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.as_ref().map(|place| place.line)
    }

    /// The column of the fault, in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.place.as_ref()?.column
    }
}

impl From<crate::Stopped> for ReadError {
    fn from(stopped: crate::Stopped) -> Self {
        ReadError::new(ReadErrorKind::Stopped, stopped.to_string())
    }
}

impl From<std::io::Error> for ReadError {
    fn from(error: std::io::Error) -> Self {
        ReadError::new(ReadErrorKind::Io, format!("cannot be read: {error}"))
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, file, place, help, .. } = &*self.0;
        if let Some(file) = file {
            write!(f, "{file}:{}", if place.is_some() { "" } else { " " })?;
        }
        match place {
            Some(Place { line, column: None, after, .. }) => {
                write!(f, "{line}: {message}")?;
                if !after.is_empty() {
                    write!(f, "\n {line} | {after}")?;
                }
            }
            Some(Place { line, column: Some(column), before, after }) => {
                let margin = line.to_string().len();
                let indent = before.chars().count();
                write!(f, "{line}:{column}: {message}\n {line} | {before}{after}")?;
                write!(f, "\n {:margin$} | {:indent$}^", "", "")?;
            }
            None => f.write_str(message)?,
        }
        help.iter().try_for_each(|help| write!(f, "\n help: {help}"))
    }
}

impl std::error::Error for ReadError {}

/// Keeps the source line from steering the terminal that shows it.
pub(crate) fn printable(c: char) -> char {
    match c {
        '\t' => ' ',
        c if c.is_control() => char::REPLACEMENT_CHARACTER,
        c => c,
    }
}

/// Counts LF, CR and CRLF.
pub(crate) fn count_line_ends(text: &str) -> usize {
    let count = |end| text.bytes().filter(|&byte| byte == end).count();
    match count(b'\r') {
        0 => count(b'\n'),
        returns => returns + count(b'\n') - text.matches("\r\n").count(),
    }
}

/// Asks about the candidate that `word` is most likely a misspelling of.
pub(crate) fn suggest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    let word = (word.len() <= 40).then(|| word.to_lowercase())?;
    candidates
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|(distance, candidate)| *distance <= candidate.len().div_ceil(3))
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| format!("did you mean `{candidate}`?"))
}

/// A word that names no format or logic.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct UnknownName(String);

impl UnknownName {
    pub(crate) fn new(what: &str, name: &str, known: &[&str]) -> Self {
        let mut message = format!("unknown {what} `{name}`: expected one of {}", known.join(", "));
        if let Some(question) = suggest(name, known.iter().copied()) {
            message = format!("{message}; {question}");
        }
        UnknownName(message)
    }
}
