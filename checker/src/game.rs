//! A certificate of version 3 answers a formula of CTL by refuting the game of its strategy.

use cpdl_formats::certificate::{Answer, Header, VERSION_3};
use cpdl_formats::{Problem, Stop};

use crate::error::{Fault, ensure, reject};

/// The problem that the records have to refute, if the header has a strategy.
pub fn problem(problem: &Problem, header: &Header, stop: &Stop) -> Result<Option<Problem>, Fault> {
    let is_due = header.version == VERSION_3;
    ensure!(header.strategy.is_some() == is_due, "version 3 has one, and no other version");
    let Some(strategy) = &header.strategy else { return Ok(None) };
    let Some(question) = problem.question() else { reject!("the problem is not about a system") };
    let fits = match header.answer {
        Answer::Valid | Answer::Unsat => strategy.start.is_none(),
        Answer::Invalid | Answer::Sat => strategy.start.is_some(),
        _ => false,
    };
    ensure!(fits, "it does not defend the answer `{}`", header.answer);
    let game = question.game(strategy).map_err(|error| Fault::Wrong(error.to_string()))?;
    Ok(Some(game.problem_within(stop)?))
}
