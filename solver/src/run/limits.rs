//! Limits on a run, and the view of it from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU8, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use cpdl_formats::Stop;

use crate::Reason;

/// When to give up and answer `unknown`. The solver looks at them between small pieces of work.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// The time at which to stop.
    pub deadline: Option<Instant>,
    /// The resident memory of the whole process, in bytes, at which to stop.
    pub memory: Option<usize>,
    /// Cancels and watches the run.
    pub monitor: Monitor,
    /// How many more times the limits may be looked at, by all runs that share this. It ends
    /// optional work as a deadline would, but at the same point on every machine.
    pub(crate) effort: Option<Arc<AtomicU64>>,
}

impl Limits {
    /// The limit that has been reached, if any.
    pub fn reached(&self) -> Option<Reason> {
        self.expired().or_else(|| (self.spare_memory() == Some(0)).then_some(Reason::Memory))
    }

    /// The same limits for reading a problem or checking a certificate. After a stop,
    /// [`Limits::reached`] tells which it was.
    pub fn stop(&self) -> Stop {
        let (limits, started) = (self.clone(), Instant::now());
        let intervals_seen = AtomicU64::new(0);
        Stop::when(move || {
            let intervals = || started.elapsed().div_duration_f64(MEMORY_INTERVAL) as u64;
            let is_memory_due = || intervals_seen.swap(intervals(), Relaxed) != intervals();
            limits.expired().is_some() || (is_memory_due() && limits.spare_memory() == Some(0))
        })
    }

    /// A cancellation or a passed deadline. Unlike memory, these are cheap to look at.
    fn expired(&self) -> Option<Reason> {
        if self.monitor.0.cancelled.load(Relaxed) {
            return Some(Reason::Cancelled);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Reason::Time)
    }

    /// The bytes that are left under the memory limit, if there is one.
    pub(crate) fn spare_memory(&self) -> Option<usize> {
        Some(self.memory?.saturating_sub(memory_stats::memory_stats()?.physical_mem))
    }
}

/// What the solver is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Translating the problem and closing its inclusions.
    #[default]
    Preparing,
    /// Looking for a model or a refutation.
    Searching,
    /// Building the certificate.
    Certifying,
    /// Running the checker.
    Checking,
}

impl std::fmt::Display for Phase {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(["preparing", "searching", "certifying", "checking"][*self as usize])
    }
}

/// How far a run is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing.
    pub phase: Phase,
    /// Worlds built so far; nodes, in the tableau engine.
    pub worlds: u64,
    /// Lemmas that carried a failure from a successor to its parent.
    pub lemmas: u64,
    /// Conflicts inside worlds.
    pub conflicts: u64,
    /// In a classification: how many classes' work is done, and all of them. Likewise individuals.
    pub classified: (u64, u64),
    /// In a search for a path: how many steps deep it has gone.
    pub depth: u64,
    /// In a search of a system: no counterexample has so few cycles. The checker has not seen this.
    pub cleared: u64,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    phase: AtomicU8,
    counts: [AtomicU64; 7],
}

/// A handle on a run that can be cloned and sent to another thread.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Shared>);

impl Monitor {
    /// Makes every run with this monitor end in [`Reason::Cancelled`].
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// The run's latest report.
    pub fn progress(&self) -> Progress {
        let phases = [Phase::Preparing, Phase::Searching, Phase::Certifying, Phase::Checking];
        let [worlds, lemmas, conflicts, done, all, depth, cleared] =
            self.0.counts.each_ref().map(|n| n.load(Relaxed));
        let phase = phases[usize::from(self.0.phase.load(Relaxed))];
        Progress { phase, worlds, lemmas, conflicts, classified: (done, all), depth, cleared }
    }

    fn report(&self, progress: &Progress) {
        let Progress { phase, worlds, lemmas, conflicts, classified: (done, all), depth, cleared } =
            *progress;
        self.0.phase.store(phase as u8, Relaxed);
        for (shared, count) in
            self.0.counts.iter().zip([worlds, lemmas, conflicts, done, all, depth, cleared])
        {
            shared.store(count, Relaxed);
        }
    }
}

const TICKS_PER_CHECK: u32 = 128;
const MEMORY_INTERVAL: Duration = Duration::from_millis(10);

/// The limits as the solver's loops see them, with the counts that those loops keep.
pub(crate) struct Budget {
    pub limits: Limits,
    pub progress: Progress,
    /// The work of finding worlds, by which the searches for a path take turns.
    pub work: u64,
    /// The watches that the learning engine's propagation has visited.
    pub watches: u64,
    ticks: u32,
    memory_checked: Option<Instant>,
}

impl Budget {
    pub fn new(limits: &Limits) -> Budget {
        Budget {
            limits: limits.clone(),
            progress: Progress::default(),
            work: 0,
            watches: 0,
            ticks: 0,
            memory_checked: None,
        }
    }

    /// Cheap enough for an inner loop: only now and then does it check.
    #[inline]
    pub fn tick(&mut self) -> Result<(), Reason> {
        self.ticks = self.ticks.wrapping_add(1);
        if self.ticks.is_multiple_of(TICKS_PER_CHECK) { self.check() } else { Ok(()) }
    }

    pub fn enter(&mut self, phase: Phase) -> Result<(), Reason> {
        self.progress.phase = phase;
        self.check()
    }

    pub fn check(&mut self) -> Result<(), Reason> {
        self.limits.monitor.report(&self.progress);
        self.limits.expired().map_or(Ok(()), Err)?;
        if let Some(effort) = &self.limits.effort {
            let spent = effort.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1));
            spent.map_err(|_| Reason::Time)?;
        }
        if self.limits.memory.is_some()
            && self.memory_checked.is_none_or(|then| then.elapsed() >= MEMORY_INTERVAL)
        {
            self.memory_checked = Some(Instant::now());
            if self.limits.spare_memory() == Some(0) {
                return Err(Reason::Memory);
            }
        }
        Ok(())
    }
}

/// The earlier of a deadline and the end of some time from now.
pub(crate) fn deadline(overall: Option<Instant>, time: Option<Duration>) -> Option<Instant> {
    time.and_then(|time| Instant::now().checked_add(time)).into_iter().chain(overall).min()
}
