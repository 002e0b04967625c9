//! Independent parts of one job, side by side. The results never depend on the number of threads.

use std::ops::Range;
use std::panic::resume_unwind;
use std::sync::Mutex;
use std::thread;

/// How many threads a job may use, the caller's included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threads(usize);

impl Threads {
    /// The caller's thread alone.
    pub const ONE: Threads = Threads(1);

    /// At least one.
    pub fn new(count: usize) -> Threads {
        Threads(count.max(1))
    }

    /// The results of two tasks. If no thread can be started, the second follows the first.
    pub fn both<A, B: Send>(
        self,
        here: impl FnOnce() -> A,
        beside: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if self == Threads::ONE {
            return (here(), beside());
        }
        let waiting = Mutex::new(Some(beside));
        let run = || waiting.lock().ok().and_then(|mut task| task.take()).map(|task| task());
        thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, run);
            let first = here();
            let second = match helper {
                Ok(helper) => helper.join().unwrap_or_else(|panic| resume_unwind(panic)),
                Err(_) => run(),
            };
            (first, second.expect("it runs once"))
        })
    }

    /// Cuts a range into one part for each thread, and returns the results in order.
    pub fn parts<T: Send>(
        self,
        range: Range<usize>,
        task: &(impl Fn(Range<usize>) -> T + Sync),
    ) -> Vec<T> {
        if self == Threads::ONE {
            return vec![task(range)];
        }
        let (lower, upper) = (Threads(self.0 / 2), Threads(self.0 - self.0 / 2));
        let middle = range.start + range.len() * lower.0 / self.0;
        let (mut results, rest) = self.both(
            || lower.parts(range.start..middle, task),
            || upper.parts(middle..range.end, task),
        );
        results.extend(rest);
        results
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parts_are_the_whole_range_in_order() {
        for (count, end) in (1..8).flat_map(|count| (3..20).map(move |end| (count, end))) {
            let parts = Threads::new(count).parts(3..end, &|part| part);
            assert_eq!(parts.len(), count);
            assert!(parts.into_iter().flatten().eq(3..end));
        }
    }
}
