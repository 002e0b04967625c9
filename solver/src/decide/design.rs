//! Decides all the properties of a system that a file asks for.

use std::ops::ControlFlow;
use std::time::Duration;

use cpdl_formats::Design;
use cpdl_formats::system::Claim;

use super::decided::{Decided, Listener};
use super::defined::check_defined;
use super::jointly;
use crate::run::limits::deadline;
use crate::{Engine, Error, Options, Reason};

/// Decides each property that the design asks for, and tells its position and its outcome as soon as
/// that is known. The safety properties are tried together, and each proved one serves the others.
///
/// `each` limits the time for one property; the limits of the options hold for all together. The
/// work ends early if `tell` breaks.
///
/// ```
/// use std::ops::ControlFlow;
/// use cpdl_formats::{Input, read_input_bytes};
/// use cpdl_solver::{Answer, solve_design};
///
/// let circuit = b"aag 2 0 2 0 0 2\n2 2\n4 5\n2\n4\n";
/// let Input::System(design) = read_input_bytes("two.aag", circuit, &Default::default())? else { panic!() };
/// let mut answers = [None; 2];
/// solve_design(&design, &Default::default(), None, |position, outcome| {
///     answers[position] = outcome.ok().map(|decided| decided.answer());
///     ControlFlow::Continue(())
/// });
/// assert_eq!(answers, [Some(Answer::Valid), Some(Answer::Invalid)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_design(
    design: &Design,
    options: &Options,
    each: Option<Duration>,
    mut tell: impl FnMut(usize, Result<Decided, Error>) -> ControlFlow<()>,
) {
    let is_safety = |&at: &usize| matches!(design.system.properties()[at].claim, Claim::Safety(_));
    let mut joint: Vec<usize> = design.asked.iter().copied().filter(is_safety).collect();
    // Taken alone, each property that an ill-defined expression spoils gets its error.
    let is_spoilt = || check_defined(&design.system, &joint, &options.limits).is_err();
    if joint.len() < 2 || options.engine != Engine::Learning || is_spoilt() {
        joint.clear();
    }
    let tell: &mut Listener = &mut tell;
    if !joint.is_empty() && jointly::solve(design, &joint, options, each, tell).is_break() {
        return;
    }
    for &position in design.asked.iter().filter(|at| joint.binary_search(at).is_err()) {
        let mut options = options.clone();
        options.limits.deadline = deadline(options.limits.deadline, each);
        let problem = design.question(position).problem_within(&options.limits.stop());
        let problem =
            problem.map_err(|_| options.limits.reached().unwrap_or(Reason::Memory).into());
        let outcome = problem.and_then(|problem| crate::solve(&problem, &options));
        if tell(position, outcome.map(Decided::alone)).is_break() {
            return;
        }
    }
}
