//! Runs the search on a thread of its own, as a coroutine: only one of the two threads works at a time.
//! So it can pause in the middle of an operation, and has a stack that is deep enough.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread::{Builder, JoinHandle};

use super::decide::decide;
use super::diagram::{Bounds, Halt, Manager, Pace, STRIDE};
use crate::run::limits::Budget;
use crate::symbolic::search::{Finding, Found, Known, Search, Started, Subject};
use crate::{Limits, Reason};

/// A larger search would give a proof that is too long to check. The proof recurses once for each
/// variable, on the caller's stack.
pub const BOUNDS: Bounds = Bounds { nodes: 1 << 22, variables: 3_000 };

/// Where decision diagrams win, they mostly do so within this much work.
const PROMISING_WORK: u64 = 100_000_000;

/// Does a job with the stack that a manager of these bounds needs.
pub fn with_stack<T: Send>(
    bounds: Bounds,
    job: impl FnOnce() -> Result<T, Halt> + Send,
) -> Result<T, Halt> {
    std::thread::scope(|scope| {
        let thread = Builder::new().stack_size(bounds.stack()).spawn_scoped(scope, job);
        let outcome = thread.map_err(|_| Reason::Memory)?.join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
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
    thread: Option<JoinHandle<Result<Finding, Halt>>>,
    work: u64,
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
    let subject = subject.clone();
    let job = move || {
        let mut manager = Manager::new(BOUNDS, pace);
        manager.spend(0)?;
        decide(manager, &subject.circuit)
    };
    // Without a thread the other searches go on alone.
    let Ok(thread) = Builder::new().stack_size(BOUNDS.stack()).spawn(job) else { return Ok(None) };
    let work = pauses.recv().unwrap_or(0);
    Ok(Some(Box::new(Worker {
        turns: Some(turns),
        pauses: Mutex::new(pauses),
        thread: Some(thread),
        work,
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
            return Ok(outcome
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                .and_then(Result::ok));
        }
        Ok(None)
    }

    fn is_promising(&self, _: &Known) -> bool {
        self.work < PROMISING_WORK
    }

    fn is_exhausted(&self) -> bool {
        self.turns.is_none()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.turns = None;
        _ = self.thread.take().map(JoinHandle::join);
    }
}
