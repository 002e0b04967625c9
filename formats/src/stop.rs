//! Lets a caller end reading or checking early.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

/// The caller's test may read a clock, which costs too much for every step of an inner loop.
const POLLS_PER_TEST: u32 = 1024;

/// A test, such as for a deadline, that long work asks now and then. The default never stops it.
///
/// ```
/// use cpdl_formats::{ReadErrorKind, ReadOptions, Stop, read_bytes};
///
/// let mut options = ReadOptions::default();
/// options.stop = Stop::when(|| true);
/// assert_eq!(read_bytes("p.cpdl", b"p", &options).unwrap_err().kind(), ReadErrorKind::Stopped);
/// ```
#[derive(Clone, Default)]
pub struct Stop(Option<Arc<State>>);

struct State {
    test: Box<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>,
    polls: AtomicU32,
    stopped: AtomicBool,
}

/// The work was ended by its [`Stop`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the caller stopped the work")]
pub struct Stopped;

impl Stop {
    /// Stops the work, for good, once `test` has returned true.
    pub fn when(test: impl Fn() -> bool + Send + Sync + RefUnwindSafe + 'static) -> Stop {
        let test = Box::new(test);
        Stop(Some(Arc::new(State { test, polls: 0.into(), stopped: false.into() })))
    }

    /// The same stop for another thread. Two threads that polled one would slow each other down.
    #[doc(hidden)]
    #[must_use]
    pub fn fork(&self) -> Stop {
        let parent = self.clone();
        if self.0.is_some() { Stop::when(move || parent.check().is_err()) } else { parent }
    }

    /// Call this once for each small piece of work. It asks the test the first time, and then rarely.
    #[inline]
    pub fn poll(&self) -> Result<(), Stopped> {
        let Some(state) = &self.0 else { return Ok(()) };
        let polls = state.polls.load(Relaxed);
        if polls.is_multiple_of(POLLS_PER_TEST) {
            // The count stays where it is after a stop, so every later poll fails too.
            self.check()?;
        }
        state.polls.store(polls.wrapping_add(1), Relaxed);
        Ok(())
    }

    /// Asks the test now. Call this between large pieces of work.
    pub fn check(&self) -> Result<(), Stopped> {
        match &self.0 {
            Some(state) if self.has_stopped() || (state.test)() => {
                state.stopped.store(true, Relaxed);
                state.polls.store(0, Relaxed);
                Err(Stopped)
            }
            _ => Ok(()),
        }
    }

    /// Whether some work has been told to stop. This does not ask the test.
    pub fn has_stopped(&self) -> bool {
        self.0.as_ref().is_some_and(|state| state.stopped.load(Relaxed))
    }
}

impl fmt::Debug for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stop").field("stopped", &self.has_stopped()).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_test_is_asked_rarely_and_a_stop_is_final() {
        let asked = AtomicU32::new(0);
        let stop = Stop::when(move || asked.fetch_add(1, Relaxed) == 2);
        let passed = std::iter::repeat_with(|| stop.poll()).take_while(Result::is_ok).count();
        assert_eq!(passed, 2 * POLLS_PER_TEST as usize);
        assert_eq!((stop.clone().poll(), stop.has_stopped()), (Err(Stopped), true));
    }
}
