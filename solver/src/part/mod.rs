//! Parts of a problem: which statements can bear on a question, and a problem made of those.

pub mod gate;
mod locality;
mod restrict;

pub use locality::Locality;
pub use restrict::{copy_formula, restrict, upshot};
