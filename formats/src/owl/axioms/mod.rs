//! The second stage: from documents to the axioms of an ontology and its imports.

mod catalogs;
mod closure;
mod files;
mod imports;
mod load;
mod rdf;
mod settings;
mod structure;

pub(super) use closure::{Axiom, Closure, Source};
pub(super) use load::Loader;
pub use settings::Import;
pub(super) use settings::Settings;
