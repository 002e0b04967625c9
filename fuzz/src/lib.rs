//! Differential fuzzing: random problems, a reference procedure, and other people's provers.

mod case;
mod expr;
mod generate;
mod laws;
pub mod prover;
pub mod reference;
mod shrink;
mod variant;

pub use case::Case;
pub use generate::{Language, generate};
pub use shrink::minimise;
pub use variant::Variant;
