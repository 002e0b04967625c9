//! What every reader starts from: decoded text, the names of the formats, errors and warnings.

pub(crate) mod decode;
pub(crate) mod error;
pub(crate) mod format;
pub(crate) mod warning;
