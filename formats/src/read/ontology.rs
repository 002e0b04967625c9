//! Loads an ontology for many questions, and words its errors as those of any other input.

use std::borrow::Cow;
use std::path::Path;

use crate::input::{content, decode};
use crate::owl::{Cause, Error, Loaded, Ontology, Probe, Question};
use crate::{
    Atom, Entry, Format, Problem, ReadError, ReadErrorKind, ReadOptions, Stop, Stopped, Warning,
};

fn load(
    path: &Path,
    bytes: Result<Vec<u8>, ReadError>,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let name = path.to_string_lossy();
    let misfit = match options.format.or(Format::of_file_name(&name)) {
        Some(format) if format != Format::Owl => {
            Some(format!("this needs an ontology, not {format}"))
        }
        _ if options.logic.is_some() => Some("an ontology takes no --logic".to_owned()),
        _ => options
            .index
            .filter(|&index| index != 1)
            .map(|index| format!("there is no problem {index}: the input holds only problem 1")),
    };
    if let Some(message) = misfit {
        return Err(ReadError::new(ReadErrorKind::Options, message).in_file(&name));
    }
    let opened = content::Opened::default();
    let loaded = bytes.and_then(|bytes| decode::decode(bytes, Some(path))).and_then(|text| {
        let (mut content, bounds) = (Cow::from(text.content), options.bounds().noting(&opened));
        let loaded = Loaded::new(&mut content, text.guess, Some(path), &options.owl, bounds);
        loaded.map_err(|error| read_error(error, path, &content))
    });
    let mut loaded = loaded.map_err(|error| or_stopped(error, &options.stop).in_file(&name))?;
    loaded.other_files = opened.into_inner().unwrap_or_default();
    loaded.is_strict = options.strict;
    loaded.expect_no_warning(loaded.warnings())?;
    Ok(loaded)
}

fn or_stopped(error: ReadError, stop: &Stop) -> ReadError {
    if stop.has_stopped() { Stopped.into() } else { error }
}

impl Loaded {
    /// Reads the ontology in a file, or in standard input for `-`, for many questions.
    pub fn from_file(path: &Path, options: &ReadOptions) -> Result<Self, ReadError> {
        let path_as_name = if path == Path::new("-") { Path::new("<stdin>") } else { path };
        load(path_as_name, content::of_file(path, options.bounds()), options)
    }

    /// The same for a file's content. The name appears in errors, and locates the catalog.
    pub fn from_bytes(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        load(Path::new(name), content::of_bytes(bytes.into(), options.bounds()), options)
    }

    /// As [`ask`](Self::ask), in the form that [`read_file`](crate::read_file) gives.
    pub fn entry(&self, question: Question, stop: &Stop) -> Result<Entry, ReadError> {
        let asked = self.ask(question, stop).map_err(|error| self.read_error(error, stop))?;
        let Ontology { problem, labels, dropped, warnings, .. } = asked;
        self.expect_no_warning(&warnings)?;
        let lines: Vec<_> = warnings.iter().map(Warning::to_string).collect();
        let warning = (!lines.is_empty()).then(|| lines.join("\n"));
        let entry = Entry::of_problem(&self.name().to_string_lossy(), problem);
        let other_files = self.other_files.clone();
        Ok(Entry { other_files, format: Format::Owl, labels, dropped, warnings, warning, ..entry })
    }

    /// The ontology with a new class for each probe, and the atoms of those classes.
    #[doc(hidden)]
    pub fn probe(&self, probes: &[Probe], stop: &Stop) -> Result<(Problem, Vec<Atom>), ReadError> {
        self.with_probes(probes, stop).map_err(|error| self.read_error(error, stop))
    }

    /// Words the failure of a question as that of reading.
    fn read_error(&self, error: Error, stop: &Stop) -> ReadError {
        or_stopped(read_error(error, self.name(), ""), stop)
    }

    fn expect_no_warning(&self, warnings: &[Warning]) -> Result<(), ReadError> {
        if !self.is_strict || warnings.is_empty() {
            return Ok(());
        }
        let lines: Vec<_> = warnings.iter().map(Warning::to_string).collect();
        let message = format!("with --strict, a warning is an error\n  {}", lines.join("\n  "));
        Err(ReadError::new(ReadErrorKind::Strict, message).in_file(&self.name().to_string_lossy()))
    }
}

/// The fault of the ontology with this path and text, or of a file that it leads to.
pub(super) fn read_error(error: Error, path: &Path, text: &str) -> ReadError {
    let own_name = path.to_string_lossy();
    let file = error.file.as_deref().unwrap_or(&own_name);
    let kind = match error.cause {
        Cause::Input(error) => return error.in_file(file),
        Cause::Syntax(_) => ReadErrorKind::Syntax,
        Cause::TooLarge(_) => ReadErrorKind::TooLarge,
        Cause::Question(_) => ReadErrorKind::Options,
        Cause::Unsupported(_) | Cause::UnsupportedConclusion(_) => ReadErrorKind::Unsupported,
    };
    let message = error.cause.to_string();
    // Advice follows the source line.
    let converted = match message.split_once("\n help: ").filter(|_| error.line.is_some()) {
        Some((message, help)) => ReadError::new(kind, message).with_help(help.to_owned()),
        None => ReadError::new(kind, message),
    };
    let converted = converted.in_file(file);
    match error.line {
        Some(line) => converted.on_line(line, if file == own_name { text } else { "" }),
        None => converted,
    }
}
