//! What every reader starts from: decoded text, the names of the formats, errors and warnings.

pub(crate) mod content;
pub(crate) mod decode;
pub(crate) mod error;
pub(crate) mod foreign;
pub(crate) mod format;
mod gzip;
pub(crate) mod warning;
mod xml_encoding;
