//! What a reader had to assume.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A place where the input may mean something else to its author, or to another tool.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Warning {
    /// What was assumed, and the other reading, on one line.
    pub message: String,
    /// The file it is about, unless that is the input itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line it is about, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
}

impl Warning {
    /// A warning about the input as a whole.
    pub fn new(message: String) -> Self {
        Warning { message, file: None, line: None }
    }

    /// A warning about a line of the input itself.
    pub(crate) fn at(line: usize, message: String) -> Self {
        Warning { message, file: None, line: Some(line) }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&self.message)
    }
}
