//! The exit codes, and the failures that lead to them.

use std::convert::Infallible;
use std::io;

use cpdl_formats::process::Refusal;
use cpdl_formats::{ReadError, ReadErrorKind};

use crate::{Error, Reason};

/// A command ends the process itself, so as not to spend time freeing memory. Only a failure returns.
pub type Ended = Result<Infallible, Failure>;

/// Ordered by weight: a batch ends with the greatest of its problems'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Answered,
    Unknown,
    Unexpected,
    BadInput,
    Rejected,
}

impl Exit {
    const BY_CODE: [Exit; 5] =
        [Exit::Answered, Exit::Unexpected, Exit::BadInput, Exit::Unknown, Exit::Rejected];

    pub fn of_code(code: i32) -> Option<Exit> {
        Exit::BY_CODE.get(usize::try_from(code).ok()?).copied()
    }

    pub fn now(self) -> ! {
        std::process::exit(Exit::BY_CODE.iter().take_while(|&&exit| exit != self).count() as i32)
    }
}

/// Why there is no answer.
#[derive(Clone, Debug)]
pub struct Failure {
    pub exit: Exit,
    pub message: String,
}

impl Failure {
    pub fn bad_input(message: impl Into<String>) -> Self {
        Failure { exit: Exit::BadInput, message: message.into() }
    }

    pub fn unknown(message: impl Into<String>) -> Self {
        Failure { exit: Exit::Unknown, message: message.into() }
    }

    /// The system is short of memory or processes, which is one more limit.
    pub fn cannot_start(what: &str, error: &io::Error) -> Self {
        Failure::unknown(format!("cannot start {what}: {error}"))
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        match error.kind() {
            ReadErrorKind::Memory => Failure::unknown(format!("{}: {error}", Reason::Memory)),
            _ => Failure::bad_input(error.to_string()),
        }
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Failure::unknown(refusal.to_string())
    }
}

impl From<Reason> for Failure {
    fn from(reason: Reason) -> Self {
        Failure::unknown(reason.to_string())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Unknown(reason) => reason.into(),
            Error::Rejected(_) => Failure { exit: Exit::Rejected, message: error.to_string() },
            // The solver keeps a long proof in a temporary file, so the disk is one more limit.
            Error::Io(error) => Failure::unknown(format!("a temporary file failed: {error}")),
            _ => Failure::bad_input(error.to_string()),
        }
    }
}
