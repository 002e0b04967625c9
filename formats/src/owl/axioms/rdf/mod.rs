//! The W3C's mapping from triples to axioms.

mod axioms;
mod contents;
mod declarations;
mod expressions;
mod graph;
mod header;

pub(super) use contents::map_document;
pub(super) use declarations::{declare, infer_properties};
pub(super) use header::read_header;
