//! The second stage: from documents to the axioms of an ontology and its imports.

mod closure;
mod load;
mod rdf;
mod sources;

pub(super) use closure::{Axiom, Closure};
pub(super) use load::Loader;
pub use sources::Import;
pub(super) use sources::Sources;
