//! Decides whether a circuit has a run that reaches a bad cycle, or a fair one.
//!
//! Each search is a file behind [`Search`], and has a line in `schedule.rs`. `portfolio.rs` runs them.

mod bounded;
mod diagrams;
mod ic3;
mod induction;
mod liveness;
mod periodic;
mod portfolio;
mod rounds;
mod schedule;
mod shorten;
#[cfg(test)]
mod tests;
mod unrolling;
mod walk;

use std::sync::Arc;

use super::certify::Argument;
use super::circuit::{Circuit, Cnf, Trace};
use crate::Reason;
use crate::run::limits::Budget;
pub use ic3::Blocked;
pub use portfolio::Portfolio;
pub use schedule::names;

/// What the searches are asked about.
pub struct Subject {
    pub circuit: Circuit,
    pub cnf: Arc<Cnf>,
    /// What an earlier search found, when the circuit had fewer constraints.
    pub blocked: Blocked,
}

impl Subject {
    pub fn new(circuit: Circuit, budget: &mut Budget) -> Result<Subject, Reason> {
        Ok(Subject { cnf: Arc::new(Cnf::new(&circuit, budget)?), circuit, blocked: Vec::new() })
    }

    /// The work of making it.
    pub fn work(&self) -> u64 {
        30 * self.cnf.size() as u64
    }
}

/// The kinds of proof, each of which includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// An invariant of cubes of latches, for the circuit as it was before any pass.
    Cubes,
    /// One that [`Argument::invariant`] can give.
    Inductive,
    Any,
}

impl Shape {
    pub fn allows_passes(self) -> bool {
        self != Shape::Cubes
    }
}

/// Which findings the caller can use.
#[derive(Clone, Copy)]
pub struct Request {
    /// With a number, only runs of at most that many cycles count.
    pub horizon: Option<usize>,
    pub shape: Shape,
}

pub enum Finding {
    /// To a bad cycle, or a lasso if the circuit asks for a fair run.
    Run(Trace),
    /// That there is no such run.
    Proof(Box<dyn Argument>),
}

/// What the searches have learned. It passes among them only between rounds.
#[derive(Clone, Copy, Default)]
pub struct Known {
    /// No run has a bad cycle among this many first ones.
    pub depth: usize,
    /// There is no run, though no proof of that is at hand.
    pub has_no_run: bool,
    /// Some run makes the first fair signal true.
    pub has_met: bool,
    /// In the last round, IC3 has got by without some constraints.
    pub is_abstracted: bool,
}

pub type Found = Result<Option<Finding>, Reason>;
/// A search, unless it does not suit the subject.
pub type Started = Result<Option<Box<dyn Search>>, Reason>;

/// A search that can be paused. What it does must depend on nothing but its arguments, so that every
/// run gives the same certificate.
pub trait Search: Send + Sync {
    /// Its work so far, where 1 is about the time that it takes to look at a clause.
    fn work(&self) -> u64;

    /// Goes on until it has a finding, is exhausted, or its work has reached `until`.
    fn run(&mut self, until: u64, known: &Known, budget: &mut Budget) -> Found;

    /// Whether more work would lead nowhere.
    fn is_exhausted(&self) -> bool {
        false
    }

    /// Whether it deserves the larger of its two shares.
    fn is_promising(&self, _: &Known) -> bool {
        true
    }

    /// Whether it is so close to an answer that the others should stand back.
    fn is_leading(&self) -> bool {
        false
    }

    fn learned(&self) -> Known {
        Known::default()
    }

    fn blocked(&self) -> Blocked {
        Vec::new()
    }
}
