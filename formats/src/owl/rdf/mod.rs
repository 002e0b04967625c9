//! RDF: its two syntaxes, and the W3C's mapping from triples to axioms.

mod axioms;
mod declarations;
mod expressions;
mod graph;
pub(super) mod turtle;
pub(super) mod xml;

use super::terms::Term;

pub(super) use axioms::map;
pub(super) use declarations::{declare, infer_properties};

#[derive(Clone, Copy)]
pub(super) struct Triple {
    pub subject: Term,
    pub predicate: Term,
    pub object: Term,
    pub line: usize,
}
