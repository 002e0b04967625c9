//! How to solve.

use crate::run::tuning::Tuning;
use crate::{Limits, TableauOptions};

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
    /// For the project's own tests; it may change in any release.
    #[doc(hidden)]
    pub tuning: Tuning,
}

impl Default for Options {
    fn default() -> Self {
        let (limits, tuning) = Default::default();
        Options { engine: Engine::default(), check: true, limits, tuning }
    }
}
