//! The last stage: a question about the axioms, posed as a problem.

mod ask;
mod hierarchy;
mod inference;
mod loaded;
mod ontology;
mod options;
mod probe;

pub use ask::Question;
pub(super) use ask::ask;
pub use hierarchy::{NOTHING, THING, write_hierarchy, write_realization};
pub use inference::{Edits, Fact, Id};
pub use loaded::Loaded;
pub use ontology::Ontology;
pub use options::Options;
pub use probe::Probe;
