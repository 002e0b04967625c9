//! Why a certificate is not verified.

use cpdl_formats::Stopped;
use cpdl_formats::certificate::{Record, StreamError};

/// Why a certificate is not verified.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The certificate is malformed, or does not show what it claims.
    #[error("{step}: {reason}")]
    Rejected {
        /// The record or the part of the certificate at fault.
        step: String,
        /// What is wrong with it.
        reason: String,
    },
    /// Checking would pass one of the checker's limits, or it was stopped. The certificate may be
    /// right or wrong.
    #[error("{0}")]
    Limit(String),
    /// The certificate could not be read.
    #[error("{0}")]
    Io(std::io::Error),
}

impl From<StreamError> for Error {
    fn from(error: StreamError) -> Self {
        use std::io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
        match error {
            // The reason quotes the certificate, which must not get to print a verdict of its own.
            StreamError::Malformed { line, reason } => {
                let plain = reason.split('"').map(|part| part.escape_default().to_string());
                Fault::Wrong(plain.collect::<Vec<_>>().join("\"")).at(&format!("line {line}"))
            }
            // These come from a damaged compressed stream, which is the certificate's fault.
            StreamError::Io(e)
                if matches!(e.kind(), InvalidData | InvalidInput | UnexpectedEof) =>
            {
                Fault::Wrong(format!("it is damaged or cut off: {e}")).at("the certificate")
            }
            StreamError::Io(e) => Error::Io(e),
            other => Error::Limit(other.to_string()),
        }
    }
}

/// An [`Error`] that does not know its place yet.
pub(crate) enum Fault {
    Wrong(String),
    Limit(&'static str),
}

impl From<Stopped> for Fault {
    fn from(_: Stopped) -> Self {
        Fault::Limit("the check was stopped")
    }
}

impl Fault {
    pub fn at(self, step: &str) -> Error {
        match self {
            Fault::Wrong(reason) => Error::Rejected { step: step.to_owned(), reason },
            Fault::Limit(what) => Error::Limit(format!("{step}: {what}")),
        }
    }

    pub fn unknown_kind() -> Fault {
        Fault::Wrong("this checker does not know its kind".into())
    }
}

pub(crate) fn place(record: &Record) -> String {
    match record {
        Record::Term { id, .. } => format!("term {id}"),
        Record::Automaton { id, .. } => format!("automaton {id}"),
        Record::Language { id, .. } => format!("language {id}"),
        Record::Lemma { id, .. } => format!("lemma {id}"),
        Record::World { id, .. } | Record::Folded { id, .. } => format!("world {id}"),
        Record::Relation { program, .. } => format!("relation {program}"),
        Record::Subsumption { lemma } => format!("subsumption {lemma}"),
        Record::Model {} => "a model record".into(),
        _ => "a record".into(),
    }
}

/// Returns `Fault::Wrong` with this message.
macro_rules! reject {
    ($($message:tt)+) => { return Err($crate::error::Fault::Wrong(format!($($message)+))) };
}

/// Rejects unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => { if !$condition { $crate::error::reject!($($message)+) } };
}
pub(crate) use {ensure, reject};

pub(crate) fn next_id(id: u32, expected: usize) -> Result<(), Fault> {
    ensure!(id as usize == expected, "its id should be {expected}");
    Ok(())
}

/// The item that a certificate numbers `id`, counting from 1.
pub(crate) fn numbered<'a, T>(items: &'a [T], id: u32, kind: &str) -> Result<&'a T, Fault> {
    let item = (id as usize).checked_sub(1).and_then(|index| items.get(index));
    item.ok_or_else(|| Fault::Wrong(format!("there is no earlier {kind} {id}")))
}
