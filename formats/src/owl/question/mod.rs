//! The last stage: a question about the axioms, posed as a problem.

mod ask;
mod class;
mod hierarchy;
mod ontology;

pub(super) use ask::{Question, ask};
pub use hierarchy::{NOTHING, THING, write_hierarchy, write_realization};
pub use ontology::Ontology;
