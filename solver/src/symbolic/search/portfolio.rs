//! Runs the searches side by side, in rounds of fixed work.
//!
//! What one has learned reaches the others only between rounds, and the schedule decides between two
//! findings of one round. So the result depends on neither the clock nor the number of threads.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex};

use super::schedule::{Entry, LIVENESS, SAFETY};
use super::shorten::shorten;
use super::{Blocked, Finding, Found, Known, Request, Search, Subject};
use crate::Reason;
use crate::run::limits::Budget;
use crate::run::tuning::Tuning;
use crate::symbolic::circuit::Trace;

/// A round adds this fraction to those before it, within these lengths.
const GROWTH: u64 = 6;
const SHORTEST_ROUND: u64 = 10_000;
const LONGEST_ROUND: u64 = 20_000_000;
/// A shorter round is over before a thread has started.
const LEAST_FOR_THREADS: u64 = 200_000;
/// After this much work a search looks whether an earlier one has made its round pointless.
const SLICE: u64 = 4_000_000;
/// While a search leads, the others get this part of their shares.
const FOLLOWING_DIVISOR: u64 = 4;
/// The work that may go into shortening a trace, however easily it was found.
const LEAST_SHORTENING: u64 = 4_000_000;

static CORES: LazyLock<NonZeroUsize> =
    LazyLock::new(|| std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN));

enum State {
    Waiting,
    Running(Box<dyn Search>),
    Over,
}

struct Slot {
    entry: &'static Entry,
    state: State,
    /// The work that it may have done at the end of this round.
    allowance: u64,
    work: u64,
    learned: Known,
}

/// What a slot did in one round.
struct Turn {
    found: Found,
    work: u64,
    conflicts: u64,
}

pub struct Portfolio {
    pub subject: Arc<Subject>,
    slots: Vec<Slot>,
    known: Known,
    /// The lengths of the rounds so far.
    clock: u64,
    work: u64,
    /// With a number, only runs of at most that many cycles count.
    horizon: Option<usize>,
}

impl Portfolio {
    pub fn new(subject: Subject, request: Request, tuning: &Tuning) -> Portfolio {
        let table = if subject.circuit.fair.is_empty() { SAFETY } else { LIVENESS };
        let slot = |entry| Slot {
            entry,
            state: State::Waiting,
            allowance: 0,
            work: 0,
            learned: Known::default(),
        };
        Portfolio {
            slots: table
                .iter()
                .filter(|e| e.shape <= request.shape && tuning.is_on(e.name))
                .map(slot)
                .collect(),
            known: Known::default(),
            clock: 0,
            work: subject.work(),
            subject: Arc::new(subject),
            horizon: request.horizon,
        }
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// The number of first cycles that are known not to be bad.
    pub fn depth(&self) -> usize {
        self.known.depth
    }

    /// What the first search has learned. That one finishes every round, whatever the threads do.
    pub fn blocked(&self) -> Blocked {
        match self.slots.first().map(|slot| &slot.state) {
            Some(State::Running(search)) => search.blocked(),
            _ => Vec::new(),
        }
    }

    /// Plays one round. With a finding comes the name of the search that made it, and the portfolio
    /// must not be played again.
    pub fn play(
        &mut self,
        threads: Option<NonZeroUsize>,
        budget: &mut Budget,
    ) -> Result<Option<(&'static str, Finding)>, Reason> {
        if self.slots.iter().all(|slot| matches!(slot.state, State::Over)) {
            return Err(Reason::Unsupported("this question without the searches that are off"));
        }
        let length = (self.clock / GROWTH).clamp(SHORTEST_ROUND, LONGEST_ROUND);
        let leads = |slot: &Slot| matches!(&slot.state, State::Running(own) if own.is_leading());
        let has_leader = self.slots.iter().any(leads);
        for slot in &mut self.slots {
            let lags = matches!(&slot.state, State::Running(own) if !own.is_promising(&self.known));
            let work = length * slot.entry.share(self.clock, lags && !leads(slot)) / 100;
            slot.allowance +=
                if has_leader && !leads(slot) { work / FOLLOWING_DIVISOR } else { work };
        }
        self.clock += length;
        // A limit on effort counts what all threads do, so it would fall at no fixed point.
        let is_alone = length < LEAST_FOR_THREADS || budget.limits.effort.is_some();
        let threads = if is_alone { 1 } else { threads.unwrap_or(*CORES).get() };
        let turns = self.take_turns(threads, budget);
        self.known.is_abstracted = self.slots.iter().any(|slot| slot.learned.is_abstracted);
        for (position, turn) in turns {
            let slot = &mut self.slots[position];
            self.work += turn.work;
            budget.progress.conflicts += turn.conflicts;
            self.known.depth = self.known.depth.max(slot.learned.depth);
            self.known.has_no_run |= slot.learned.has_no_run;
            self.known.has_met |= slot.learned.has_met;
            let name = slot.entry.name;
            match turn.found? {
                Some(Finding::Run(trace)) if trace.loop_start.is_none() => {
                    let trace = self.shorten(&trace, budget)?.expect("it reaches a bad cycle");
                    if self.horizon.is_none_or(|horizon| trace.cycles.len() <= horizon) {
                        return Ok(Some((name, Finding::Run(trace))));
                    }
                    self.slots[position].state = State::Over;
                }
                Some(finding) => return Ok(Some((name, finding))),
                None => {}
            }
        }
        budget.progress.depth = self.known.depth as u64;
        budget.progress.cleared = self.known.depth as u64;
        budget.check()?;
        Ok(None)
    }

    /// The turns of this round in the schedule's order. Those after a decisive one may be missing.
    fn take_turns(&mut self, threads: usize, budget: &Budget) -> Vec<(usize, Turn)> {
        let (subject, known, horizon) = (&self.subject, &self.known, self.horizon);
        let is_due = |(_, slot): &(usize, &mut Slot)| slot.is_due(subject);
        let due: Vec<_> = self.slots.iter_mut().enumerate().filter(is_due).collect();
        let helpers = threads.min(due.len()).saturating_sub(1);
        let (queue, turns) = (Mutex::new(due.into_iter()), Mutex::new(Vec::new()));
        let decisive = AtomicUsize::new(usize::MAX);
        let serve = || {
            let next = || queue.lock().expect("no search runs under this lock").next();
            while let Some((position, slot)) = next() {
                let is_wanted = || position < decisive.load(Relaxed);
                let turn = slot.take_turn(subject, known, is_wanted, budget);
                let is_decisive = match &turn.found {
                    Ok(Some(Finding::Run(_))) => horizon.is_none(),
                    Ok(found) => found.is_some(),
                    Err(_) => true,
                };
                decisive.fetch_min(if is_decisive { position } else { usize::MAX }, Relaxed);
                turns.lock().expect("no search runs under this lock").push((position, turn));
            }
        };
        std::thread::scope(|scope| {
            // A thread that cannot be started leaves its turns to the others.
            (0..helpers).for_each(|_| _ = std::thread::Builder::new().spawn_scoped(scope, serve));
            serve();
        });
        let mut turns = turns.into_inner().expect("no search runs under this lock");
        turns.sort_unstable_by_key(|turn| turn.0);
        turns
    }

    /// A trace that is no longer than this one, if that reaches a bad cycle.
    pub fn shorten(&self, trace: &Trace, budget: &mut Budget) -> Result<Option<Trace>, Reason> {
        let allowed = self.work.max(LEAST_SHORTENING);
        shorten(&self.subject.circuit, trace, self.known.depth + 1, allowed, budget)
    }
}

impl Slot {
    fn is_due(&self, subject: &Subject) -> bool {
        match self.state {
            State::Waiting => self.allowance > self.entry.setup * subject.cnf.size() as u64,
            State::Running(_) => self.allowance > self.work,
            State::Over => false,
        }
    }

    fn take_turn(
        &mut self,
        subject: &Arc<Subject>,
        known: &Known,
        is_wanted: impl Fn() -> bool,
        shared: &Budget,
    ) -> Turn {
        let (mut budget, before) = (Budget::new(&shared.limits), self.work);
        budget.progress = shared.progress;
        let found = self.run(subject, known, is_wanted, &mut budget);
        let conflicts = budget.progress.conflicts - shared.progress.conflicts;
        Turn { found, work: self.work - before, conflicts }
    }

    fn run(
        &mut self,
        subject: &Arc<Subject>,
        known: &Known,
        is_wanted: impl Fn() -> bool,
        budget: &mut Budget,
    ) -> Found {
        if matches!(self.state, State::Waiting) && is_wanted() {
            self.state = (self.entry.start)(subject, budget)?.map_or(State::Over, State::Running);
        }
        while let State::Running(search) = &mut self.state
            && self.work < self.allowance
            && is_wanted()
        {
            let found = search.run(self.allowance.min(self.work + SLICE), known, budget)?;
            // A search that waits for what the others learn does no work, and its round is over.
            let is_idle = search.work() <= self.work;
            (self.work, self.learned) = (self.work.max(search.work()), search.learned());
            if found.is_none() && search.is_exhausted() {
                self.state = State::Over;
            }
            if found.is_some() || is_idle {
                return Ok(found);
            }
        }
        Ok(None)
    }
}
