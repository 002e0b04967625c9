//! k-induction, after Sheeran, Singh and Stålmarck, *Checking Safety Properties Using Induction and a
//! SAT-Solver*: if no `k` good cycles in a row can lead to a bad one, and the first `k` are good,
//! then all are. The other searches have often shown by then that the first are good.

use std::sync::Arc;

use super::bounded::Bounded;
use super::unrolling::{Start, Unrolling};
use super::{Finding, Found, Known, Search, Started, Subject};
use crate::run::limits::Budget;
use crate::symbolic::certify::{Inductive, Invariant};
use crate::symbolic::sat::Answer;

/// A property that needs more cycles than this is seldom inductive at all.
const LIKELY_CYCLES: usize = 8;
/// A counterexample to the step is found quickly, so a long query is likely to end in a proof, unless
/// it takes more work than this.
const LIKELY_WORK: u64 = 500_000_000;
/// The conflicts from which a query counts as long.
const LONG_QUERY: u64 = 300;
const MANY_ASSERTIONS: usize = 8;
const MOST_CYCLES: usize = 64;

struct Induction {
    unrolling: Unrolling,
    most_cycles: usize,
    /// Whether the last cycle cannot be the first bad one.
    has_step: bool,
    /// The search among the first cycles, which follows the step.
    base: Bounded,
    /// Whether the bad signal stands for many assertions, which are often written to be inductive together.
    is_joint: bool,
    /// The conflicts of the present query.
    conflicts: u64,
}

pub fn start(subject: &Arc<Subject>, _: &mut Budget) -> Started {
    let mut unrolling = Unrolling::new(subject.cnf.clone(), Start::Anywhere);
    unrolling.add_cycle();
    // The proof over several cycles names their worlds, and cannot name the steps between them.
    let most_cycles = if subject.circuit.step_inputs.is_empty() { MOST_CYCLES } else { 1 };
    let (circuit, base) = (&subject.circuit, Bounded::new(subject.cnf.clone()));
    let is_joint = circuit.conjuncts(&!circuit.bad).len() >= MANY_ASSERTIONS;
    Ok(Some(Box::new(Induction {
        unrolling,
        most_cycles,
        has_step: false,
        base,
        is_joint,
        conflicts: 0,
    })))
}

impl Induction {
    /// The number of good cycles that are assumed.
    fn assumed(&self) -> usize {
        self.unrolling.cycles() - 1
    }
}

impl Search for Induction {
    fn work(&self) -> u64 {
        self.unrolling.work() + self.base.work()
    }

    fn run(&mut self, until: u64, known: &Known, budget: &mut Budget) -> Found {
        while !self.has_step && self.work() < until && !self.is_exhausted() {
            let unrolling = &mut self.unrolling;
            let bad = unrolling.bad();
            let limit =
                unrolling.solver.work + until.saturating_sub(unrolling.work() + self.base.work());
            let before = budget.progress.conflicts;
            let answer = unrolling.solver.solve_within(&[bad], None, limit, budget)?;
            self.conflicts += budget.progress.conflicts - before;
            match answer {
                Answer::Paused => break,
                Answer::Unsatisfiable => self.has_step = true,
                Answer::Satisfiable => {
                    unrolling.solver.add_clause(&[!bad], 0);
                    unrolling.add_cycle();
                    self.conflicts = 0;
                }
            }
        }
        if self.has_step {
            let until = until.saturating_sub(self.unrolling.work());
            if let Some(run) = self.base.clear(self.assumed(), until, known, budget)? {
                return Ok(Some(Finding::Run(run)));
            }
        }
        let depth = known.depth.max(self.base.learned().depth);
        Ok((self.has_step && depth >= self.assumed()).then(|| {
            Finding::Proof(match self.assumed() {
                0 => Box::new(Invariant { cubes: Vec::new() }),
                cycles => Box::new(Inductive { cycles }),
            })
        }))
    }

    fn is_exhausted(&self) -> bool {
        !self.has_step && (self.assumed() > self.most_cycles || self.unrolling.is_full())
    }

    fn is_promising(&self, _: &Known) -> bool {
        let is_likely =
            self.assumed() <= LIKELY_CYCLES && (self.is_joint || self.conflicts > LONG_QUERY);
        (is_likely || self.has_step) && self.work() < LIKELY_WORK
    }
}
