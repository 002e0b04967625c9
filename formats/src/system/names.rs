//! The names of signals.

use unicode_normalization::UnicodeNormalization;

use crate::input::error::printable;

/// A name as `.cpdl` would read it back, unless it is blank.
pub fn tidy(name: &str) -> Option<String> {
    let name = Some(name.trim()).filter(|name| !name.is_empty())?;
    Some(name.chars().map(printable).nfc().collect())
}
