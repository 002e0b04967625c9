//! The last stage: a question about the axioms, posed as a problem.

mod ask;
mod class;
mod hierarchy;
mod loaded;
mod ontology;
mod options;

pub use ask::Question;
pub(super) use ask::ask;
pub use hierarchy::{NOTHING, THING, write_hierarchy, write_realization};
pub use loaded::Loaded;
pub use ontology::Ontology;
pub use options::Options;
