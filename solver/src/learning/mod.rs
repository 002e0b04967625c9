//! The learning engine: the paper's and-or graph, with a CDCL solver in place of each local graph.
//!
//! A world is a set of literals that it needs. Each of its diamonds makes a request, which is answered
//! by a world or by a core. A core is lifted to a clause that holds everywhere, and the parent is solved
//! again. When the graph is complete, each unfulfilled eventuality gets a path or a refutation.
//!
//! `docs/learning.md` defines these words, and follows one problem through the code.

mod cases;
mod cdcl;
mod classify;
mod counting;
mod elements;
mod eventuality;
mod graph;
mod ground;
mod individuals;
mod label;
mod lift;
mod link;
mod meaning;
mod regression;
mod reply;
mod request;
pub mod saturation;
mod search;
mod solvers;
mod stubborn;
mod successor;
#[cfg(test)]
mod tests;
mod witnesses;
mod worlds;

pub use classify::{FEW_NOMINALS, classify, first_turn, realize};
pub use eventuality::{Extension, Origin, PathBuilder, Pause, Rival, Settlement, Shortcut};
pub use ground::Refuter;
pub use meaning::Terminology;
pub use search::Search;
