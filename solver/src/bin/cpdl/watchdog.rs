//! Holds the limits in every phase, from a second thread that can end the process with `unknown`.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use cpdl_solver::{Limits, Reason};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::args::SearchArgs;
use crate::destination;
use crate::exit::{Exit, Failure};
use crate::progress::{self, ProgressLine};
use crate::report::Voice;

const LONGEST_NAP: Duration = Duration::from_millis(20);
const SHORTEST_NAP: Duration = Duration::from_micros(500);
/// Faster than a process can touch new memory.
const BYTES_PER_MICROSECOND: usize = 4_000;
/// The share of the time limit after which an answer is no longer polished.
const POLISH_SHARE: f64 = 0.9;

/// Whether Ctrl-C or a termination signal has come. The first call starts listening for them.
pub fn interrupted() -> bool {
    static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
        let flag = Arc::<AtomicBool>::default();
        // Should this fail, a signal simply ends the process.
        for signal in [SIGINT, SIGTERM] {
            _ = signal_hook::flag::register(signal, Arc::clone(&flag));
        }
        // With a handler, passing the limit on file size is an error of the write, as on a full disk.
        #[cfg(unix)]
        drop(signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default()));
        flag
    });
    FLAG.load(Relaxed)
}

enum State {
    Working(ProgressLine),
    /// The main thread has the last word; only an interrupt cuts it short.
    Reporting,
    Retired,
}

#[derive(Clone)]
pub struct Watchdog {
    state: Arc<Mutex<State>>,
    limits: Limits,
    voice: Voice,
}

impl Watchdog {
    pub fn start(search: &SearchArgs, voice: &Voice) -> Result<Self, Failure> {
        interrupted();
        let mut limits = Limits::default();
        limits.deadline = search.timeout.and_then(|timeout| voice.started.checked_add(timeout));
        limits.memory = search.memory.map(|mebibytes| mebibytes.get().saturating_mul(1 << 20));
        let state = Arc::new(Mutex::new(State::Working(ProgressLine::new())));
        let watchdog = Watchdog { state, limits, voice: voice.clone() };
        let twin = watchdog.clone();
        let thread = std::thread::Builder::new().stack_size(256 << 10);
        thread.spawn(move || twin.watch()).map_err(|error| Failure {
            exit: Exit::Unknown,
            message: format!("cannot start the thread that holds the limits: {error}"),
        })?;
        Ok(watchdog)
    }

    pub fn limits(&self) -> Limits {
        self.limits.clone()
    }

    /// Limits for shrinking a model or a set of statements, which leave time to print the result.
    pub fn polishing_limits(&self) -> Limits {
        let (mut limits, started) = (self.limits(), self.voice.started);
        limits.deadline =
            limits.deadline.map(|end| started + (end - started).mul_f64(POLISH_SHARE));
        limits
    }

    /// Claims the output for the caller. If a limit has been reached first, this never returns.
    pub fn stand_down(&self) {
        self.enter(State::Reporting);
    }

    /// Leaves limits and interrupts to the caller.
    pub fn retire(&self) {
        self.enter(State::Retired);
    }

    fn enter(&self, next: State) {
        if let State::Working(mut line) = std::mem::replace(&mut *self.lock(), next) {
            line.clear();
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn watch(self) {
        loop {
            let nap = match &mut *self.lock() {
                State::Retired => return,
                State::Reporting if interrupted() => Exit::Unknown.now(),
                State::Reporting => LONGEST_NAP,
                State::Working(line) => match self.look() {
                    Ok(nap) => {
                        line.update(|| progress::describe(self.limits.monitor.progress()));
                        nap
                    }
                    Err(reason) => {
                        line.clear();
                        let _no_new_files = destination::discard_unfinished();
                        self.voice.fail(&reason.into()).now()
                    }
                },
            };
            std::thread::sleep(nap);
        }
    }

    /// The limit that has been reached, or else how long none can be overshot by much.
    fn look(&self) -> Result<Duration, Reason> {
        if interrupted() || self.voice.member.as_ref().is_some_and(|member| member.is_orphan()) {
            return Err(Reason::Cancelled);
        }
        if self.limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Reason::Time);
        }
        let Some(limit) = self.limits.memory else { return Ok(LONGEST_NAP) };
        let used = memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem);
        let room = limit.checked_sub(used).ok_or(Reason::Memory)?;
        let nap = Duration::from_micros((room / BYTES_PER_MICROSECOND) as u64);
        Ok(nap.clamp(SHORTEST_NAP, LONGEST_NAP))
    }
}
