//! Finds lassos as the bugs of a larger circuit, after Biere, Artho and Schuppan, *Liveness Checking as
//! Safety Checking*. That circuit copies its state in some cycle, and is bad when it meets the copy
//! again after every fair signal.
//!
//! Its invariants speak of two states and give no short proof, so they only end the search for lassos.

use std::sync::Arc;

use super::lasso::lasso_in;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Circuit, Cnf, Signal};
use crate::symbolic::search::bounded::Bounded;
use crate::symbolic::search::ic3::{Ic3, Style};
use crate::symbolic::search::{Finding, Found, Known, Search, Started, Subject};

struct Reduction {
    subject: Arc<Subject>,
    search: Box<dyn Search>,
    setup: u64,
    has_no_run: bool,
}

pub fn unrolled(subject: &Arc<Subject>, budget: &mut Budget) -> Started {
    start(subject, |cnf| Box::new(Bounded::new(cnf)), budget)
}

pub fn reduced(subject: &Arc<Subject>, budget: &mut Budget) -> Started {
    start(subject, |cnf| Box::new(Ic3::new(cnf, Style::of(subject))), budget)
}

fn start(
    subject: &Arc<Subject>,
    search: impl Fn(Arc<Cnf>) -> Box<dyn Search>,
    budget: &mut Budget,
) -> Started {
    let safety = Subject::new(to_safety(&subject.circuit), budget)?;
    let (subject, setup, search) = (subject.clone(), safety.work(), search(safety.cnf));
    Ok(Some(Box::new(Reduction { subject, search, setup, has_no_run: false })))
}

fn to_safety(original: &Circuit) -> Circuit {
    let mut circuit = original.clone();
    let (saves, has_saved) = (circuit.input(), circuit.latch(Some(false)));
    let in_loop = circuit.or([has_saved, saves]);
    circuit.set_next(has_saved, in_loop);
    let mut closing = vec![has_saved];
    for latch in &original.latches {
        let copy = circuit.latch(latch.reset);
        let next = circuit.choose(has_saved, copy, latch.signal);
        circuit.set_next(copy, next);
        closing.push(circuit.equal(copy, latch.signal));
    }
    for fair in std::mem::take(&mut circuit.fair) {
        let has_met = circuit.latch(Some(false));
        let meets: Signal = circuit.and([in_loop, fair]);
        let next = circuit.or([has_met, meets]);
        circuit.set_next(has_met, next);
        closing.push(has_met);
    }
    circuit.bad = circuit.and(closing);
    circuit
}

impl Search for Reduction {
    fn work(&self) -> u64 {
        self.setup + self.search.work()
    }

    fn run(&mut self, until: u64, known: &Known, budget: &mut Budget) -> Found {
        self.has_no_run |= known.has_no_run;
        if self.has_no_run {
            return Ok(None);
        }
        Ok(match self.search.run(until.saturating_sub(self.setup), known, budget)? {
            Some(Finding::Run(run)) => {
                let lasso = lasso_in(&self.subject.circuit, &run).expect("it meets its copy");
                Some(Finding::Run(lasso))
            }
            found => {
                self.has_no_run = found.is_some();
                None
            }
        })
    }

    fn is_exhausted(&self) -> bool {
        self.has_no_run || self.search.is_exhausted()
    }

    fn is_promising(&self, known: &Known) -> bool {
        known.has_met
    }

    fn learned(&self) -> Known {
        Known { has_no_run: self.has_no_run, ..self.search.learned() }
    }
}
