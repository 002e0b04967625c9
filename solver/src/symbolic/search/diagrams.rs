//! Runs the search with decision diagrams on a thread of its own, as a coroutine: only one of the two
//! threads works at a time. So it can pause in the middle of an operation, and has a deep stack.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread::{Builder, JoinHandle};

use super::{Finding, Found, Known, Search, Started, Subject};
use crate::run::limits::Budget;
use crate::symbolic::bdd::diagram::{Halt, Manager, Pace, STRIDE};
use crate::symbolic::bdd::{BOUNDS, Decided, decide};
use crate::symbolic::certify::Invariant;
use crate::symbolic::circuit::Circuit;
use crate::{Limits, Reason};

/// On a model, decision diagrams often win late. On hardware they win within so much work if it has at
/// most so many latches, and sooner or never if it has more.
const SAFETY_PROMISE: (u64, u64) = (100_000_000, 50);
const LIVENESS_PROMISE: (u64, u64) = (600_000_000, 200);
const PROTOCOL_PROMISE: u64 = 160_000_000;
/// With the reachable states at hand the fair ones mostly follow, so it leads up to this much work:
/// on hardware, and on a model.
const LEADING_WORK: [u64; 2] = [150_000_000, 800_000_000];

fn promising_work(circuit: &Circuit) -> u64 {
    if circuit.is_model {
        return u64::MAX;
    }
    if !circuit.choices.is_empty() {
        return PROTOCOL_PROMISE;
    }
    let (work, few) = if circuit.fair.is_empty() { SAFETY_PROMISE } else { LIVENESS_PROMISE };
    work * few.pow(2) / (circuit.latches.len() as u64).max(few).pow(2)
}

/// Lets the thread work until it has done so much in all, or meets the limits.
struct Turn {
    until: u64,
    limits: Limits,
}

struct Worker {
    /// Without it the thread ends at its next pause.
    turns: Option<Sender<Turn>>,
    /// Its work at each pause. The other end closes when the search is over.
    pauses: Mutex<Receiver<u64>>,
    thread: Option<JoinHandle<Result<Decided, Halt>>>,
    /// A finding, and the work at which it is told. The other searches so get about as long as its
    /// proof would take, to find a shorter one.
    held: Option<(Finding, u64)>,
    work: u64,
    promising_work: u64,
    leading_work: u64,
    /// Set by the thread once it has the reachable states.
    has_reached: Arc<AtomicBool>,
}

pub fn start(subject: &Arc<Subject>, _: &mut Budget) -> Started {
    let ((turns, given), (pause, pauses)) = (channel::<Turn>(), channel());
    let (given, mut turn) = (Mutex::new(given), Turn { until: 0, limits: Limits::default() });
    let pace: Pace = Box::new(move |work| {
        while work >= turn.until || turn.limits.reached().is_some() {
            let next = pause.send(work).ok().and_then(|()| given.lock().ok()?.recv().ok());
            turn = next.ok_or(Reason::Cancelled)?;
        }
        Ok(turn.until.min(work + STRIDE))
    });
    let (promising_work, subject) = (promising_work(&subject.circuit), subject.clone());
    let leading_work = LEADING_WORK[usize::from(subject.circuit.is_model)];
    let has_reached = Arc::<AtomicBool>::default();
    let flag = has_reached.clone();
    let job = move || {
        let mut manager = Manager::new(BOUNDS, pace);
        manager.spend(0)?;
        decide(manager, &subject.circuit, || flag.store(true, Relaxed))
    };
    // Without a thread the other searches go on alone.
    let Ok(thread) = Builder::new().stack_size(BOUNDS.stack()).spawn(job) else { return Ok(None) };
    let work = pauses.recv().unwrap_or(0);
    Ok(Some(Box::new(Worker {
        turns: Some(turns),
        pauses: Mutex::new(pauses),
        thread: Some(thread),
        held: None,
        work,
        promising_work,
        leading_work,
        has_reached,
    })))
}

impl Search for Worker {
    fn work(&self) -> u64 {
        self.work
    }

    fn run(&mut self, until: u64, _: &Known, budget: &mut Budget) -> Found {
        while self.work < until
            && let Some(turns) = &self.turns
        {
            budget.check()?;
            _ = turns.send(Turn { until, limits: budget.limits.clone() });
            if let Some(work) = self.pauses.get_mut().ok().and_then(|pauses| pauses.recv().ok()) {
                self.work = work;
                continue;
            }
            self.turns = None;
            let outcome = self.thread.take().map(JoinHandle::join).transpose();
            match outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)) {
                Some(Ok(Decided::Run(trace))) => return Ok(Some(Finding::Run(trace))),
                Some(Ok(Decided::Cubes(cubes))) => {
                    return Ok(Some(Finding::Proof(Box::new(Invariant { cubes }))));
                }
                Some(Ok(Decided::Proof(sets, cost))) => {
                    self.held = Some((Finding::Proof(sets), self.work + cost));
                }
                Some(Err(_)) | None => {}
            }
        }
        if let Some((_, due)) = self.held {
            self.work = self.work.max(until.min(due));
        }
        Ok(self.held.take_if(|held| held.1 <= self.work).map(|held| held.0))
    }

    fn is_promising(&self, _: &Known) -> bool {
        self.work < self.promising_work || self.held.is_some()
    }

    fn is_leading(&self) -> bool {
        self.has_reached.load(Relaxed) && (self.work < self.leading_work || self.held.is_some())
    }

    fn is_exhausted(&self) -> bool {
        self.turns.is_none() && self.held.is_none()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.turns = None;
        _ = self.thread.take().map(JoinHandle::join);
    }
}
