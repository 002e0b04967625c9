//! The exit codes, and the failures that lead to them.

use cpdl_formats::ReadError;
use cpdl_solver::{Error, Reason};

use crate::console;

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

    /// Ends the process without freeing its memory piece by piece.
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

    pub fn print(&self) -> Exit {
        console::diagnostic(console::error_line(&self.message));
        self.exit
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Failure::bad_input(error.to_string())
    }
}

impl From<Reason> for Failure {
    fn from(reason: Reason) -> Self {
        Failure { exit: Exit::Unknown, message: reason.to_string() }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Unknown(reason) => reason.into(),
            Error::Rejected(_) => Failure { exit: Exit::Rejected, message: error.to_string() },
            // The solver keeps a long proof in a temporary file, so the disk is one more limit.
            Error::Io(error) => Failure {
                exit: Exit::Unknown,
                message: format!("a temporary file failed: {error}"),
            },
            _ => Failure::bad_input(error.to_string()),
        }
    }
}
