//! One property of a system, as it is put to the solver and the checker.

use std::sync::Arc;

use super::{Claim, Property, System, translate};
use crate::{Problem, Stop, Stopped};

/// Whether one property of a system holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// The system, which all of its questions share.
    pub system: Arc<System>,
    /// The position of the property, from 0.
    pub position: usize,
    /// With a number, a safety property speaks only of that many first cycles.
    pub depth: Option<usize>,
}

impl Question {
    /// The question about the property at this position.
    ///
    /// # Panics
    /// If the system has no such property.
    pub fn new(system: Arc<System>, position: usize) -> Question {
        assert!(position < system.properties().len(), "the system has no such property");
        Question { system, position, depth: None }
    }

    /// The property.
    pub fn property(&self) -> &Property {
        &self.system.properties()[self.position]
    }

    /// Whether the statements of its problem say all that it asks. Otherwise they hold only the
    /// netlist, and a model or a refutation of them is no answer.
    pub fn is_stated(&self) -> bool {
        match self.property().claim {
            Claim::Safety(_) => true,
            Claim::Justice(_) => self.depth.is_none(),
            Claim::Ltl(_) | Claim::Ctl(_) | Claim::Unsupported(_) => false,
        }
    }

    /// The problem that a certificate for it is about. Node `n` of [`Problem::question`]'s system is
    /// the atom with the index `n - 1`.
    pub fn problem(&self) -> Problem {
        self.problem_within(&Stop::default()).expect("the default never stops")
    }

    /// As [`Question::problem`], but ends early once `stop` says so.
    pub fn problem_within(&self, stop: &Stop) -> Result<Problem, Stopped> {
        let mut problem = translate::translate(self, stop)?;
        problem.set_question(self.clone());
        Ok(problem)
    }

    /// The problem that claims this property and those at the other positions, so that one check
    /// serves them all. It claims all of them at once, or with `is_any` at least one.
    #[doc(hidden)]
    pub fn joint_problem(
        &self,
        others: &[usize],
        is_any: bool,
        stop: &Stop,
    ) -> Result<Problem, Stopped> {
        translate::translate_jointly(self, others, is_any, stop)
    }
}
