//! How to solve.

use std::num::NonZeroUsize;

use crate::Limits;
use crate::run::tuning::Tuning;

/// The search that decides a problem.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Conflict-driven clause learning inside cached worlds.
    #[default]
    Learning,
    /// The tableau calculus of Nguyen's paper: an and-or graph with global state caching.
    Tableau(TableauOptions),
}

/// What a run is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    /// The answer, as soon as it can be had.
    Answer,
    /// A proof by an invariant that a user can read, if there is one.
    Invariant,
}

/// How to solve. Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The search to use. Classification and sessions always use the learning engine.
    pub engine: Engine,
    /// Whether the checker must verify the certificate before an answer is returned. On by default.
    pub check: bool,
    /// When to give up.
    pub limits: Limits,
    /// The most threads to search and check with; without a number, the cores that the process may use. Every
    /// number gives the same certificate.
    pub threads: Option<NonZeroUsize>,
    /// Whether a valid safety property of a system comes with an [`Invariant`](crate::Invariant).
    pub keeps_invariant: bool,
    /// For the project's own tests; it may change in any release.
    #[doc(hidden)]
    pub tuning: Tuning,
    pub(crate) aim: Aim,
}

impl Options {
    /// The thresholds of a run. Only the symbolic search finds invariants, so for one it goes first.
    pub(crate) fn thresholds(&self) -> Tuning {
        match self.aim {
            Aim::Answer => self.tuning.clone(),
            Aim::Invariant => {
                Tuning { symbolic_after: Some(0), system_globals: 0, ..self.tuning.clone() }
            }
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        let (limits, tuning) = Default::default();
        Options {
            engine: Engine::default(),
            check: true,
            threads: None,
            keeps_invariant: false,
            limits,
            tuning,
            aim: Aim::Answer,
        }
    }
}

/// How the tableau engine works.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableauOptions {
    /// When eventualities are checked.
    pub consistency: Consistency,
    /// Which node is expanded next.
    pub order: Order,
    /// Whether to keep the graph for [`Solution::tableau`](crate::Solution::tableau).
    pub keep_figure: bool,
}

/// When the tableau engine checks global consistency: that every eventuality is fulfilled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Consistency {
    /// While the graph grows, which it does only as far as a consistent marking needs.
    #[default]
    OnTheFly,
    /// On the finished graph, as the paper's Algorithm 1 does.
    Afterwards,
}

/// The order in which the tableau engine expands nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// The newest first.
    #[default]
    DepthFirst,
    /// The oldest first.
    BreadthFirst,
}
