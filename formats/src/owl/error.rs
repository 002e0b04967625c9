//! Why an ontology could not be read.

use std::fmt;
use std::path::Path;

use super::unsupported::{Kind, Unsupported};
use crate::ReadError;

/// An ontology that could not be read. It prints with the file and the line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The file at fault, if it has a name.
    pub file: Option<String>,
    /// The line at fault, from 1.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: Cause,
}

/// What is wrong with an ontology.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// A file could not be opened, decompressed or decoded.
    Input(ReadError),
    /// The text is not what its syntax allows.
    Syntax(String),
    /// The ontology goes beyond the logic, and dropping was not asked for.
    Unsupported(Unsupported),
    /// The axioms to be entailed go beyond the logic.
    UnsupportedConclusion(Unsupported),
    /// The options do not fit the ontology: it has no such class, for one.
    Question(String),
    /// The data of the ontology is past a limit of the translation.
    TooLarge(String),
}

/// What is wrong with a document, and on which line.
pub(crate) struct Fault {
    pub line: usize,
    pub message: String,
}

impl Fault {
    pub(crate) fn new(line: usize, message: impl Into<String>) -> Self {
        Fault { line, message: message.into() }
    }
}

impl Error {
    pub(crate) fn new(path: Option<&Path>, cause: Cause) -> Self {
        Error { file: path.map(|path| path.display().to_string()), line: None, cause }
    }

    pub(crate) fn syntax(path: Option<&Path>, Fault { line, message }: Fault) -> Self {
        Error { line: Some(line), ..Error::new(path, Cause::Syntax(message)) }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cause::Input(error) => error.fmt(f),
            Cause::Syntax(message) | Cause::Question(message) | Cause::TooLarge(message) => {
                f.write_str(message)
            }
            Cause::Unsupported(all) => {
                writeln!(f, "part of the ontology is missing or beyond the logic\n{all}")?;
                if all.iter().any(|omission| omission.kind == Kind::MissingImport) {
                    writeln!(
                        f,
                        " help: name an import's file with --import or in catalog-v001.xml"
                    )?;
                }
                f.write_str(" help: --drop-unsupported goes on without this part")
            }
            Cause::UnsupportedConclusion(all) => {
                write!(
                    f,
                    "some of the axioms to be entailed are missing or beyond the logic\n{all}"
                )
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line, &self.cause) {
            (Some(file), _, Cause::Input(error)) => error.clone().in_file(file).fmt(f),
            (Some(file), Some(line), cause) => write!(f, "{file}:{line}: {cause}"),
            (Some(file), None, cause) => write!(f, "{file}: {cause}"),
            (None, Some(line), cause) => write!(f, "line {line}: {cause}"),
            (None, None, cause) => cause.fmt(f),
        }
    }
}

impl std::error::Error for Error {}
