//! Chooses the engine for a question. Every entry point of the library comes through here.

mod attempts;
mod session;
mod solve;

pub use session::Session;
pub use solve::{classify, realize, solve};
