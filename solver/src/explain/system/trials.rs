//! Finds the fewest parts of a system under which a claim still holds.

use std::sync::Arc;

use cpdl_formats::Stop;
use cpdl_formats::system::Question;

use crate::answer::subset::minimise;
use crate::{Error, Options, Solution, solve};

/// The work for one system with fewer parts, in looks at the limits: this much, and a share that grows
/// with the proof. Such a system has more behaviour, and can be far harder than the whole.
const LEAST_EFFORT: u64 = 1_000;
const LEMMAS_PER_EFFORT: u64 = 100;
/// A second proof of the whole gets so many times as much.
const PROOF_FACTOR: u64 = 10;
/// After so many of them were left open, the rest is kept.
const MAX_UNDECIDED: usize = 8;

pub struct Trials<'a> {
    options: &'a Options,
    effort: u64,
    undecided: usize,
    /// Whether the checker has verified all their answers.
    pub checked: bool,
}

impl<'a> Trials<'a> {
    pub fn new(proof: &Solution, options: &'a Options) -> Self {
        let effort = LEAST_EFFORT + proof.stats().lemmas as u64 / LEMMAS_PER_EFFORT;
        Trials { options, effort, undecided: 0, checked: true }
    }

    fn with_effort(&self, effort: u64) -> Options {
        let mut options = self.options.clone();
        options.limits.effort = Some(Arc::new(effort.into()));
        options
    }

    pub fn for_proof(&self) -> impl Fn() -> Options {
        || self.with_effort(PROOF_FACTOR * self.effort)
    }

    /// Whether each part that was kept is known to be needed.
    pub fn were_decided(&self) -> bool {
        self.undecided == 0
    }

    /// `with_only` gives the question about the parts at some positions, unless it is stopped.
    pub fn fewest(
        &mut self,
        count: usize,
        with_only: impl Fn(&[usize], &Stop) -> Option<Question>,
    ) -> Result<Vec<usize>, Error> {
        let mut failure = None;
        let kept = minimise((0..count).collect(), |kept| {
            let options = self.with_effort(self.effort);
            let question = with_only(kept, &options.limits.stop());
            match question.map(|question| solve(&question.problem(), &options)) {
                Some(Ok(found)) => {
                    self.checked &= found.checked();
                    Some(found.model().is_none())
                }
                Some(Err(Error::Unknown(_))) | None => {
                    self.undecided += 1;
                    (self.undecided < MAX_UNDECIDED && options.limits.reached().is_none())
                        .then_some(false)
                }
                Some(Err(error)) => {
                    failure = Some(error);
                    None
                }
            }
        });
        failure.map_or(Ok(kept), Err)
    }
}
