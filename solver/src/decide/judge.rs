//! Lets the checker say whether a guess is a model. If it is not, the search goes on.

use std::time::Instant;

use cpdl_formats::Problem;

use crate::answer::evidence::Verdict;
use crate::context::Context;
use crate::model::Model;
use crate::run::limits::Phase;
use crate::{Reason, Solution};

pub fn if_model(
    problem: &Problem,
    context: &mut Context,
    guess: Option<Model>,
) -> Result<Option<Model>, Reason> {
    let Some(guess) = guess else { return Ok(None) };
    let evidence = Verdict::Model(guess.clone()).into();
    let is_model = Solution::certify(problem, context, evidence, true, Instant::now()).is_ok();
    // If a limit has stopped the checker, it stops this too.
    context.budget.enter(Phase::Searching)?;
    context.usage.symbolic_paths += u64::from(is_model);
    Ok(is_model.then_some(guess))
}
