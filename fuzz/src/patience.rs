//! Gives a call of the solver its time on the processor, however busy the machine is.

use std::time::{Duration, Instant};

use cpdl_solver::{Error, Options, Reason, Solution};
use rustix::time::{ClockId, clock_gettime};

fn processor_time() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}

/// A deadline is by the wall clock. If it passes before the call has run for half of its `patience`,
/// the call is repeated with a later one.
pub(crate) fn within(
    patience: Duration,
    mut options: Options,
    mut call: impl FnMut(&Options) -> Result<Solution, Error>,
) -> Result<Solution, Error> {
    let mut allowed = patience;
    loop {
        let before = processor_time();
        options.limits.deadline = Some(Instant::now() + allowed);
        let outcome = call(&options);
        let was_starved = processor_time() - before < patience / 2 && allowed < 100 * patience;
        if !(was_starved && matches!(outcome, Err(Error::Unknown(Reason::Time)))) {
            return outcome;
        }
        allowed *= 4;
    }
}
