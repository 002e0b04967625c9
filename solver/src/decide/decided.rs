//! The answer to one of a system's properties, whose own certificate is made only on request.

use std::ops::ControlFlow;

use crate::{Answer, Error, Solution, Stats};

pub type Listener<'a> = dyn FnMut(usize, Result<Decided, Error>) -> ControlFlow<()> + 'a;

/// The answer to one property of a system.
///
/// Properties that are settled together are checked together: a proof as one of their conjunction, and
/// a run as one against their disjunction.
pub struct Decided<'a>(Kind<'a>);

enum Kind<'a> {
    Alone(Box<Solution>),
    Together {
        answer: Answer,
        joint: &'a Solution,
        own: &'a mut dyn FnMut() -> Result<Solution, Error>,
    },
}

impl<'a> Decided<'a> {
    pub(super) fn alone(solution: Solution) -> Self {
        Decided(Kind::Alone(Box::new(solution)))
    }

    pub(super) fn together(
        answer: Answer,
        joint: &'a Solution,
        own: &'a mut dyn FnMut() -> Result<Solution, Error>,
    ) -> Self {
        Decided(Kind::Together { answer, joint, own })
    }

    pub(crate) fn evidence(&self) -> &Solution {
        match &self.0 {
            Kind::Alone(solution) => solution,
            Kind::Together { joint, .. } => joint,
        }
    }

    /// The answer.
    pub fn answer(&self) -> Answer {
        match &self.0 {
            Kind::Alone(solution) => solution.answer(),
            Kind::Together { answer, .. } => *answer,
        }
    }

    /// Whether the checker has verified it.
    pub fn checked(&self) -> bool {
        self.evidence().checked()
    }

    /// Sizes and times, of all the properties that were settled with it.
    pub fn stats(&self) -> &Stats {
        self.evidence().stats()
    }

    /// The answer with a certificate for this property alone. Making and checking that takes time in
    /// proportion to the whole system.
    pub fn into_solution(self) -> Result<Solution, Error> {
        match self.0 {
            Kind::Alone(solution) => Ok(*solution),
            Kind::Together { own, .. } => own(),
        }
    }
}
