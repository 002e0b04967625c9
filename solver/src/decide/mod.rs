//! Chooses the engine for a question. Every entry point of the library comes through here.

mod attempts;
mod candidate;
mod ctl;
mod decided;
mod defined;
mod design;
mod engines;
mod infinite;
mod jointly;
mod judge;
mod pairwise;
mod portfolio;
mod session;
mod sieve;
mod solve;
mod system;
mod turns;
mod universal;

pub use decided::Decided;
pub use defined::check_defined;
pub use design::solve_design;
pub use session::Session;
pub(crate) use sieve::Sieve;
pub use solve::{classify, realize, solve};
