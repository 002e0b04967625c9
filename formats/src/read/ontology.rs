//! Words an ontology's error as that of any other input.

use std::path::Path;

use crate::owl::{Cause, Error};
use crate::{ReadError, ReadErrorKind};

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
