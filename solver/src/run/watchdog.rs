//! Looks at a run from a second thread, whatever the run itself is doing.

use std::io;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::{Limits, Progress, Reason};

const LONGEST_NAP: Duration = Duration::from_millis(20);
const SHORTEST_NAP: Duration = Duration::from_micros(500);
/// Faster than a process can touch new memory.
const BYTES_PER_MICROSECOND: usize = 4_000;

/// A thread that reports a run's progress, or the limit that it has reached, until it is dropped.
///
/// A run looks at its limits only between pieces of work. A watchdog sees a limit within 20 ms,
/// also while the run waits for input.
#[derive(Debug)]
pub struct Watchdog {
    dismiss: Sender<()>,
    thread: Option<JoinHandle<()>>,
}

impl Watchdog {
    /// Starts the thread, which calls `observe` at once and then every 20 ms or sooner.
    pub fn start(
        limits: &Limits,
        mut observe: impl FnMut(Result<Progress, Reason>) + Send + 'static,
    ) -> io::Result<Watchdog> {
        let (limits, (dismiss, dismissed)) = (limits.clone(), mpsc::channel());
        let thread = thread::Builder::new().stack_size(256 << 10).spawn(move || {
            loop {
                observe(limits.reached().map_or_else(|| Ok(limits.monitor.progress()), Err));
                if dismissed.recv_timeout(nap(&limits)) != Err(RecvTimeoutError::Timeout) {
                    return;
                }
            }
        })?;
        Ok(Watchdog { dismiss, thread: Some(thread) })
    }
}

/// A time in which no limit can be overshot by much.
fn nap(limits: &Limits) -> Duration {
    let to_fill = |bytes| Duration::from_micros((bytes / BYTES_PER_MICROSECOND) as u64);
    limits.spare_memory().map_or(LONGEST_NAP, to_fill).clamp(SHORTEST_NAP, LONGEST_NAP)
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        // These fail only if the observer panicked, which its own thread has reported.
        _ = self.dismiss.send(());
        _ = self.thread.take().map(JoinHandle::join);
    }
}
