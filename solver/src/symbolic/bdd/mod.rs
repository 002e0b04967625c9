//! Reachability and fair cycles with binary decision diagrams.
//!
//! The search logs nothing. Its result is a few sets of states, and `proof/` shows only that those
//! are closed under steps, which takes one image for each.

pub mod cluster;
mod decide;
pub mod diagram;
pub mod fixpoint;
mod gates;
pub mod machine;
mod order;
mod plan;
mod proof;
pub mod relation;
pub mod runs;
mod safety;
mod stack;
mod widening;

pub use decide::{Decided, decide};
pub use stack::{BOUNDS, with_stack};
