//! The libraries' errors, and the exceptions of `cpdl.errors` that they become.

use cpdl_formats::{ProblemError, ReadError, ReadErrorKind, Stopped, UnknownName};
use cpdl_solver::{Reason, ontology};
use pyo3::PyErr;

mod exception {
    pyo3::import_exception!(cpdl.errors, Incoherent);
    pyo3::import_exception!(cpdl.errors, InternalError);
    pyo3::import_exception!(cpdl.errors, LimitReached);
    pyo3::import_exception!(cpdl.errors, ReadError);
    pyo3::import_exception!(cpdl.errors, Rejected);
    pyo3::import_exception!(cpdl.errors, UsageError);
}

pub enum Fault {
    Read(ReadError),
    Unreadable {
        file: String,
        cause: String,
    },
    Rejected {
        step: String,
        reason: String,
    },
    /// The run's own limits ended it, and they know which one it was.
    Stopped,
    Incoherent(ontology::Incoherent),
    Limit(String),
    Usage(String),
    Internal(String),
}

impl From<Fault> for PyErr {
    fn from(fault: Fault) -> PyErr {
        match fault {
            Fault::Read(error) => {
                let (cause, file) = (error.message().to_owned(), error.file().map(str::to_owned));
                let details = (error.to_string(), cause, file, error.line(), error.column());
                exception::ReadError::new_err(details)
            }
            Fault::Unreadable { file, cause } => {
                exception::ReadError::new_err((format!("{file}: {cause}"), cause, file))
            }
            Fault::Rejected { step, reason } => exception::Rejected::new_err((step, reason)),
            // Only memory can have come back within its limit since the stop.
            Fault::Stopped => exception::LimitReached::new_err(Reason::Memory.to_string()),
            Fault::Incoherent(found) => exception::Incoherent::new_err((
                found.to_string(),
                found.consistent,
                found.classes,
                found.properties,
            )),
            Fault::Limit(reason) => exception::LimitReached::new_err(reason),
            Fault::Usage(message) => exception::UsageError::new_err(message),
            Fault::Internal(message) => exception::InternalError::new_err(message),
        }
    }
}

impl From<ReadError> for Fault {
    fn from(error: ReadError) -> Self {
        match error.kind() {
            ReadErrorKind::Stopped => Fault::Stopped,
            ReadErrorKind::Memory => Fault::Limit(format!("{}: {error}", Reason::Memory)),
            _ => Fault::Read(error),
        }
    }
}

impl From<cpdl_solver::Error> for Fault {
    fn from(error: cpdl_solver::Error) -> Self {
        use cpdl_solver::Error;
        match error {
            Error::Unknown(Reason::Cancelled) => Fault::Stopped,
            Error::Unknown(reason) => Fault::Limit(reason.to_string()),
            Error::Rejected(_) => Fault::Internal(error.to_string()),
            Error::Io(error) => error.into(),
            _ => Fault::Usage(error.to_string()),
        }
    }
}

impl From<ontology::Error> for Fault {
    fn from(error: ontology::Error) -> Self {
        match error {
            ontology::Error::Read(error) => error.into(),
            ontology::Error::Solver(error) => error.into(),
            ontology::Error::Incoherent(found) => Fault::Incoherent(found),
            _ => Fault::Usage(error.to_string()),
        }
    }
}

/// The solver keeps a long proof in a temporary file, so the disk is one more limit.
impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        Fault::Limit(format!("a temporary file failed: {error}"))
    }
}

impl From<Stopped> for Fault {
    fn from(_: Stopped) -> Self {
        Fault::Stopped
    }
}

impl From<ProblemError> for Fault {
    fn from(error: ProblemError) -> Self {
        Fault::Usage(error.to_string())
    }
}

impl From<UnknownName> for Fault {
    fn from(error: UnknownName) -> Self {
        Fault::Usage(error.to_string())
    }
}

impl From<serde_json::Error> for Fault {
    fn from(error: serde_json::Error) -> Self {
        Fault::Usage(format!("the data is damaged, or from another version of cpdl: {error}"))
    }
}

impl<T> From<std::sync::PoisonError<T>> for Fault {
    fn from(_: std::sync::PoisonError<T>) -> Self {
        Fault::Internal("an earlier call on this object failed half way".to_owned())
    }
}
