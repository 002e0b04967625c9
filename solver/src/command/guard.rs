//! Holds the limits in every phase, by ending the process with `unknown` from another thread.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use cpdl_formats::process::{Worker, ignores_interrupts, watch_cgroup};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::console;
use super::destination::Written;
use super::exit::{Ended, Exit, Failure};
use super::member::Member;
use super::progress::{self, ProgressLine};
use super::voice::Voice;
use crate::{Limits, Monitor, Progress, Reason, Watchdog};

/// The share of the time limit after which an answer is no longer polished.
const POLISH_SHARE: f64 = 0.9;

/// Whether Ctrl-C or a termination signal has come. The first call starts listening for them.
pub fn interrupted() -> bool {
    static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
        let flag = Arc::<AtomicBool>::default();
        // Should this fail, a signal simply ends the process.
        for signal in [SIGTERM].into_iter().chain((!ignores_interrupts()).then_some(SIGINT)) {
            _ = signal_hook::flag::register(signal, Arc::clone(&flag));
        }
        // With a handler, passing the limit on file size is an error of the write, as on a full disk.
        #[cfg(unix)]
        drop(signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default()));
        flag
    });
    FLAG.load(Relaxed)
}

/// The limits that the user has set for one problem.
#[derive(Clone, Copy, Default)]
pub struct Allowance {
    pub time: Option<Duration>,
    pub mebibytes: Option<NonZeroUsize>,
}

impl Allowance {
    pub fn bytes(self) -> Option<usize> {
        self.mebibytes.map(|mebibytes| mebibytes.get().saturating_mul(1 << 20))
    }
}

enum State {
    Working(ProgressLine),
    /// The main thread prints the answer; only an interrupt cuts it short.
    Printing,
    /// A batch has taken over.
    Retired,
}

/// What the threads share. Whoever holds the lock on the state may use the output.
struct Shared {
    state: Mutex<State>,
    voice: Voice,
    /// The search, if its progress tells how many steps are safe.
    search: OnceLock<Monitor>,
}

/// One problem's run, from reading to the exit.
pub struct Guard {
    shared: Arc<Shared>,
    limits: Limits,
    worker: Worker,
    _watchdog: Watchdog,
}

impl Guard {
    /// If the process is a `member` of a batch, it ends when the batch does.
    pub fn start(
        allowance: Allowance,
        voice: Voice,
        worker: Worker,
        member: Option<Member>,
    ) -> Guard {
        interrupted();
        let limits = Limits {
            deadline: allowance.time.and_then(|time| voice.started.checked_add(time)),
            memory: allowance.bytes(),
            ..Limits::default()
        };
        let state = State::Working(ProgressLine::new()).into();
        let shared = Arc::new(Shared { state, voice, search: OnceLock::new() });
        let (for_cgroup, for_limits) = (Arc::clone(&shared), Arc::clone(&shared));
        let started = watch_cgroup(move |refusal| for_cgroup.give_up(&refusal.into()));
        let started = started.and_then(|()| {
            Watchdog::start(&limits, move |seen| {
                let is_unwanted = interrupted() || member.as_ref().is_some_and(Member::is_orphan);
                for_limits.observe(if is_unwanted { Err(Reason::Cancelled) } else { seen });
            })
        });
        match started {
            Ok(watchdog) => Guard { shared, limits, worker, _watchdog: watchdog },
            Err(error) => shared.fail(shared.lock(), &Failure::cannot_start("a thread", &error)),
        }
    }

    pub fn voice(&self) -> &Voice {
        &self.shared.voice
    }

    /// For a system's safety property: at a limit, say how far the search has come.
    pub fn tell_safe_steps(&self) {
        self.shared.search.get_or_init(|| self.limits.monitor.clone());
    }

    pub fn limits(&self) -> Limits {
        self.limits.clone()
    }

    /// Limits for shrinking a model or a set of statements, which leave time to print the result.
    pub fn polishing_limits(&self) -> Limits {
        let (mut limits, started) = (self.limits(), self.voice().started);
        limits.deadline =
            limits.deadline.map(|end| started + (end - started).mul_f64(POLISH_SHARE));
        limits
    }

    /// Does the work, which ends the process itself unless it fails.
    pub fn run(&self, work: impl FnOnce() -> Ended) -> ! {
        let Err(failure) = work();
        self.shared.fail(self.shared.lock(), &failure)
    }

    /// Gives the files their names and claims the output for the caller. If a limit has been
    /// reached first, this never returns.
    pub fn conclude(&self, files: Vec<Written>) -> Result<(), Failure> {
        let mut state = self.shared.lock();
        files.into_iter().try_for_each(Written::publish)?;
        self.worker.start_printing();
        state.enter(State::Printing);
        Ok(())
    }

    /// Leaves limits and interrupts to the caller.
    pub fn retire(self) {
        self.worker.start_printing();
        self.shared.lock().enter(State::Retired);
    }
}

impl State {
    fn enter(&mut self, next: State) {
        if let State::Working(mut line) = std::mem::replace(self, next) {
            line.clear();
        }
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn observe(&self, seen: Result<Progress, Reason>) {
        let mut state = self.lock();
        match (&mut *state, seen) {
            (State::Working(line), Ok(progress)) => line.update(|| progress::describe(progress)),
            (State::Working(_), Err(reason)) => self.fail(state, &reason.into()),
            (State::Printing, Err(Reason::Cancelled)) => Exit::Unknown.now(),
            (State::Printing | State::Retired, _) => {}
        }
    }

    fn give_up(&self, failure: &Failure) {
        let state = self.lock();
        if !matches!(*state, State::Retired) {
            self.fail(state, failure);
        }
    }

    fn fail(&self, mut state: MutexGuard<'_, State>, failure: &Failure) -> ! {
        if let State::Printing = *state {
            console::report(failure).now()
        }
        state.enter(State::Printing);
        let exit = self.voice.fail(failure);
        let cleared = self.search.get().map_or(0, |monitor| monitor.progress().cleared);
        if exit == Exit::Unknown && cleared > 1 {
            self.voice.note(&format!(
                "the search saw no counterexample in the first {cleared} steps, which --depth \
                 {cleared} would prove"
            ));
        }
        exit.now()
    }
}
