//! Asks whether the first fair signal can be true at all. For a formula such as `G p` that is the whole
//! question, and the searches for lassos can wait until it is settled.

use std::sync::Arc;

use crate::run::limits::Budget;
use crate::symbolic::certify::{Shoal, Shoals};
use crate::symbolic::circuit::Circuit;
use crate::symbolic::search::ic3::{Ic3, Reachability, Style};
use crate::symbolic::search::{Finding, Found, Known, Search, Started, Subject};

struct Unmet {
    ic3: Ic3,
    setup: u64,
    has_met: bool,
}

pub fn start(subject: &Arc<Subject>, budget: &mut Budget) -> Started {
    let mut circuit: Circuit = subject.circuit.clone();
    circuit.bad = std::mem::take(&mut circuit.fair)[0];
    let safety = Subject::new(circuit, budget)?;
    let (setup, style) = (safety.work(), Style::of(subject));
    Ok(Some(Box::new(Unmet { ic3: Ic3::abstracted(safety.cnf, style), setup, has_met: false })))
}

impl Search for Unmet {
    fn work(&self) -> u64 {
        self.setup + self.ic3.work()
    }

    fn run(&mut self, until: u64, known: &Known, budget: &mut Budget) -> Found {
        self.has_met |= known.has_met;
        if self.has_met {
            return Ok(None);
        }
        Ok(match self.ic3.advance(until.saturating_sub(self.setup), budget)? {
            Some(Reachability::Safe(cubes)) => {
                Some(Finding::Proof(Box::new(Shoals(vec![Shoal { cubes, fair: 0 }]))))
            }
            outcome => {
                self.has_met = outcome.is_some();
                None
            }
        })
    }

    fn is_exhausted(&self) -> bool {
        self.has_met
    }

    fn learned(&self) -> Known {
        Known { has_met: self.has_met, ..Known::default() }
    }
}
