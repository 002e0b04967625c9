//! Differential fuzzing: random problems put to cpdl's engines, its checker, a reference procedure
//! and other people's provers.

mod campaign;
mod case;
mod decidable;
mod expr;
mod forge;
mod generate;
mod judge;
mod laws;
mod ontologies;
mod patience;
pub mod prover;
mod questions;
pub mod reference;
mod samples;
mod shrink;
mod systems;
mod tally;
mod techniques;
mod variant;

pub use campaign::{Campaign, Event, Family};
pub use case::Case;
pub use generate::{Language, generate};
pub use judge::{EngineName, Failure, Fault, Judge, remember_panic};
pub use ontologies::test_ontologies;
pub use samples::{OntologySample, Sample, SystemSample};
pub use shrink::minimise;
pub use tally::Tally;
pub use variant::Variant;
