//! Runs a search and certifies what it finds. Where a problem leaves what is decidable, an attempt
//! may settle nothing, and a more costly one follows.

use std::time::Instant;

use cpdl_formats::Problem;

use crate::answer::evidence::Evidence;
use crate::context::{Alphabet, Approximation, Context};
use crate::run::limits::Phase;
use crate::{Error, Options, Reason, Solution};

pub fn run(
    problem: &Problem,
    options: &Options,
    alphabet: Alphabet,
    mut search: impl FnMut(&mut Context) -> Result<Evidence, Reason>,
) -> Result<Solution, Error> {
    let started = Instant::now();
    let mut attempt = |approximation| {
        let mut context = Context::new(problem, alphabet, approximation, options)?;
        context.budget.enter(Phase::Searching)?;
        let evidence = search(&mut context)?;
        Solution::certify(problem, &mut context, evidence, options.check, started)
    };
    match attempt(Approximation::Quick) {
        Err(Error::Unknown(Reason::OpenInclusions(_) | Reason::CountedPaths(_))) => {
            attempt(Approximation::Thorough)
        }
        outcome => outcome,
    }
}
