//! Searches over sets of worlds, as a hardware model checker does. See `docs/symbolic.md`.

mod circuit;
pub mod formulas;
pub mod hazards;
mod random;
mod sat;
mod search;

pub use circuit::Trace;
