//! Decides whether a circuit reaches a bad cycle. Three searches take turns, by the work they did.

mod bounded;
mod ic3;
mod shorten;
#[cfg(test)]
mod tests;
mod walk;

use std::sync::Arc;

use super::circuit::{Circuit, Cnf, Signal, Simulator, Trace};
use crate::Reason;
use crate::limits::Budget;
use bounded::Bounded;
use ic3::Ic3;
use walk::Walk;

/// The work of one turn of the bounded search or of the random walk.
const TURN: u64 = 20_000;
/// IC3 does this many times the work of the bounded search, and of the random walk.
const BOUNDED_RATIO: u64 = 3;
const WALK_RATIO: u64 = 12;

pub enum Outcome {
    /// Cubes of latches. No first cycle is in one, no cycle enters one from outside all of them,
    /// and every bad cycle is in one.
    Safe(Vec<Vec<Signal>>),
    Unsafe(Trace),
}

pub struct Portfolio {
    ic3: Ic3,
    bounded: Bounded,
    walk: Walk,
    simulator: Simulator,
    /// The work of setting up, and of the searches that were replaced.
    other_work: u64,
}

impl Portfolio {
    pub fn new(circuit: &Circuit, budget: &mut Budget) -> Result<Portfolio, Reason> {
        let (cnf, simulator) = (Arc::new(Cnf::new(circuit, budget)?), Simulator::relevant(circuit));
        Ok(Portfolio {
            other_work: 100 * cnf.size() as u64,
            ic3: Ic3::new(cnf.clone()),
            bounded: Bounded::new(cnf),
            walk: Walk::new(simulator.clone()),
            simulator,
        })
    }

    /// Goes on with the same circuit after it got further constraints. IC3 keeps its frames.
    pub fn refine(&mut self, circuit: &Circuit, budget: &mut Budget) -> Result<(), Reason> {
        let mut new = Portfolio::new(circuit, budget)?;
        new.ic3.inherit(&self.ic3);
        new.other_work += self.work();
        *self = new;
        Ok(())
    }

    pub fn work(&self) -> u64 {
        self.other_work + self.ic3.work() + self.bounded.work() + self.walk.work
    }

    /// Searches until it has an outcome, or its work in all is past `limit`.
    pub fn run(&mut self, limit: u64, budget: &mut Budget) -> Result<Option<Outcome>, Reason> {
        while self.work() <= limit {
            let outcome = if self.walk.work * WALK_RATIO < self.ic3.work() {
                self.walk.run(TURN, budget)?.map(Outcome::Unsafe)
            } else if self.bounded.work() * BOUNDED_RATIO < self.ic3.work()
                && self.bounded.has_room()
            {
                self.bounded.run(self.ic3.depth(), TURN, budget)?.map(Outcome::Unsafe)
            } else {
                self.ic3.step(budget)?
            };
            budget.progress.depth = self.ic3.depth().max(self.bounded.depth()) as u64;
            match outcome {
                Some(Outcome::Unsafe(trace)) => {
                    let allowed = self.work();
                    let short = shorten::shorten(&mut self.simulator, &trace, allowed, budget)?;
                    return Ok(Some(Outcome::Unsafe(short)));
                }
                Some(safe) => return Ok(Some(safe)),
                None => {}
            }
        }
        Ok(None)
    }
}
