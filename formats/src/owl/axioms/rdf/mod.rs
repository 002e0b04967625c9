//! The W3C's mapping from triples to axioms.

mod axioms;
mod contents;
mod declarations;
mod expressions;
mod graph;
mod header;
mod inference;
mod skipped;

pub(super) use contents::map_document;
pub(super) use declarations::declare;
pub(super) use header::read_header;
pub(super) use inference::infer_kinds;
pub(super) use skipped::{Skipped, unproved, warnings};
