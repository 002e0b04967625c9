//! Chooses the engine for a question. Every entry point of the library comes through here.

mod attempts;
mod candidate;
mod defined;
mod engines;
mod session;
mod solve;
mod turns;
mod universal;

pub use defined::check_defined;
pub use session::Session;
pub use solve::{classify, realize, solve};
