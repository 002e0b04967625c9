//! Says why no run breaks a claim of liveness: what would be stable in the end, and what could then not recur.
//!
//! The proof speaks of the latches of a product, so the explanation is found anew, from outside. Each
//! stage is a question about runs in the author's own terms, which is solved and checked like any other.

mod account;
mod along;
mod runs;
mod settling;
mod stages;

pub use account::{Grounds, Liveness, Stage};
pub(super) use along::Along;
pub(super) use runs::{Demand, Query, Runs, Topic};
pub(super) use settling::{settling, tell_settling};
pub(super) use stages::explain;
