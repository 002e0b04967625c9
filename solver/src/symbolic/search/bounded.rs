//! Bounded model checking: asks for a bad cycle after 0, 1, 2, ... steps of the unrolled circuit.

use std::sync::Arc;

use super::unrolling::{Start, Unrolling};
use super::{Finding, Found, Known, Search, Started, Subject};
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Cnf, Trace};
use crate::symbolic::sat::Answer;

pub struct Bounded {
    unrolling: Unrolling,
    /// The number of cycles that are known not to be bad.
    cleared: usize,
}

pub fn start(subject: &Arc<Subject>, _: &mut Budget) -> Started {
    // A protocol with many actions takes one in each cycle, so its bugs lie too deep.
    let is_apt = subject.circuit.choices.len() < 8;
    Ok(is_apt.then(|| Box::new(Bounded::new(subject.cnf.clone())) as _))
}

impl Bounded {
    pub fn new(cnf: Arc<Cnf>) -> Bounded {
        Bounded { unrolling: Unrolling::new(cnf, Start::AtReset), cleared: 0 }
    }

    /// Looks for a bad cycle among so many first ones, until its work has reached `until`.
    pub fn clear(
        &mut self,
        cycles: usize,
        until: u64,
        known: &Known,
        budget: &mut Budget,
    ) -> Result<Option<Trace>, Reason> {
        while known.depth.max(self.cleared) < cycles && self.work() < until && !self.is_exhausted()
        {
            let unrolling = &mut self.unrolling;
            if self.cleared == unrolling.cycles() {
                unrolling.add_cycle();
            }
            let bad = unrolling.bad();
            let limit = unrolling.solver.work + until.saturating_sub(unrolling.work());
            if self.cleared >= known.depth {
                match unrolling.solver.solve_within(&[bad], None, limit, budget)? {
                    Answer::Satisfiable => return Ok(Some(unrolling.trace())),
                    Answer::Paused => break,
                    Answer::Unsatisfiable => {}
                }
            }
            unrolling.solver.add_clause(&[!bad], 0);
            self.cleared += 1;
        }
        Ok(None)
    }
}

impl Search for Bounded {
    fn work(&self) -> u64 {
        self.unrolling.work()
    }

    fn run(&mut self, until: u64, known: &Known, budget: &mut Budget) -> Found {
        Ok(self.clear(usize::MAX, until, known, budget)?.map(Finding::Run))
    }

    fn is_exhausted(&self) -> bool {
        self.unrolling.is_full() && self.cleared == self.unrolling.cycles()
    }

    /// While it is behind another search, it only repeats what that has done.
    fn is_promising(&self, known: &Known) -> bool {
        self.cleared >= known.depth
    }

    fn learned(&self) -> Known {
        Known { depth: self.cleared, ..Known::default() }
    }
}
