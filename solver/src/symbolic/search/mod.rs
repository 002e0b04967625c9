//! Decides whether a circuit reaches a bad cycle. Several searches take turns, by the work they did.

mod bounded;
mod ic3;
mod rounds;
mod shorten;
#[cfg(test)]
mod tests;
mod walk;

use std::sync::Arc;

use super::circuit::{Circuit, Cnf, Signal, Simulator, Trace};
use crate::Reason;
use crate::run::limits::Budget;
use bounded::Bounded;
use ic3::{Ic3, Style};
use rounds::Rounds;
use walk::Walk;

/// The work of one turn of a search other than IC3.
const TURN: u64 = 20_000;
/// IC3 does this many times the work of the bounded search while that looks further ahead, and while
/// it does not. Rounds tend to find a bug soon or never, so they count as ahead for a fixed work.
const LEADING_RATIO: u64 = 3;
const TRAILING_RATIO: u64 = 10;
const ROUNDS_LEAD: u64 = 8_000_000;
const FIRST_STYLE: Style = Style { hard_after: 30_000_000, max_failures: 5, is_deep_first: false };
/// In a protocol, trying harder to generalise does not pay.
const PROTOCOL_STYLE: Style = Style { hard_after: u64::MAX, ..FIRST_STYLE };
/// After this much work on a circuit, IC3 starts once more in the opposite style, and the bounded
/// search keeps its larger share.
const RESTART_AFTER: u64 = 250_000_000;
const SECOND_STYLE: Style =
    Style { hard_after: u64::MAX, max_failures: usize::MAX, is_deep_first: true };
/// The work that may go into shortening a trace, however easily it was found.
const LEAST_SHORTENING: u64 = 4_000_000;

pub enum Outcome {
    /// Cubes of latches. No first cycle is in one, no cycle enters one from outside all of them,
    /// and every bad cycle is in one.
    Safe(Vec<Vec<Signal>>),
    Unsafe(Trace),
}

/// The bounded search that suits the circuit.
enum Unrolling {
    /// It may be one by rounds, but the work so far would not pay for finding out.
    Undecided,
    Cycles(Box<Bounded>),
    Rounds(Box<Rounds>),
}

pub struct Portfolio {
    cnf: Arc<Cnf>,
    ic3: Ic3,
    is_restarted: bool,
    unrolling: Unrolling,
    walk: Walk,
    simulator: Simulator,
    /// The work of setting up, and of the searches that were replaced.
    other_work: u64,
}

impl Portfolio {
    pub fn new(circuit: &Circuit, budget: &mut Budget) -> Result<Portfolio, Reason> {
        let (cnf, simulator) = (Arc::new(Cnf::new(circuit, budget)?), Simulator::relevant(circuit));
        Ok(Portfolio {
            other_work: 30 * cnf.size() as u64,
            ic3: Ic3::new(
                cnf.clone(),
                if circuit.choices.is_empty() { FIRST_STYLE } else { PROTOCOL_STYLE },
            ),
            is_restarted: false,
            unrolling: Unrolling::Undecided,
            walk: Walk::new(simulator.clone()),
            simulator,
            cnf,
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
        let unrolling = match &self.unrolling {
            Unrolling::Undecided => 0,
            Unrolling::Cycles(bounded) => bounded.work(),
            Unrolling::Rounds(rounds) => rounds.work(),
        };
        self.other_work + self.ic3.work() + unrolling + self.walk.work()
    }

    /// The number of cycles that are known not to be bad.
    fn depth(&self) -> usize {
        match &self.unrolling {
            Unrolling::Cycles(bounded) => bounded.depth().max(self.ic3.depth()),
            _ => self.ic3.depth(),
        }
    }

    /// Searches until it has an outcome, or its work in all is past `limit`.
    pub fn run(
        &mut self,
        circuit: &Circuit,
        limit: u64,
        budget: &mut Budget,
    ) -> Result<Option<Outcome>, Reason> {
        while self.work() <= limit {
            let outcome = self.take_turn(circuit, budget)?;
            budget.progress.depth = self.depth() as u64;
            match outcome {
                Some(Outcome::Unsafe(trace)) => {
                    let short = self.shorten(circuit, &trace, budget)?;
                    return Ok(Some(Outcome::Unsafe(short.expect("it reaches a bad cycle"))));
                }
                Some(safe) => return Ok(Some(safe)),
                None => {}
            }
        }
        Ok(None)
    }

    fn take_turn(
        &mut self,
        circuit: &Circuit,
        budget: &mut Budget,
    ) -> Result<Option<Outcome>, Reason> {
        if !self.is_restarted && circuit.choices.is_empty() && self.ic3.work() > RESTART_AFTER {
            self.other_work += self.ic3.work();
            (self.ic3, self.is_restarted) = (Ic3::new(self.cnf.clone(), SECOND_STYLE), true);
        }
        let is_leading = match &self.unrolling {
            Unrolling::Undecided => true,
            Unrolling::Cycles(bounded) => self.is_restarted || bounded.depth() > self.ic3.depth(),
            Unrolling::Rounds(rounds) => rounds.work() < ROUNDS_LEAD,
        };
        let rival = self.ic3.work() + if self.is_restarted { RESTART_AFTER } else { 0 };
        let share = rival / if is_leading { LEADING_RATIO } else { TRAILING_RATIO };
        let trace = match &mut self.unrolling {
            _ if self.walk.is_behind(self.ic3.work()) => {
                self.walk.run(self.ic3.work(), TURN, budget)?
            }
            Unrolling::Undecided
                if Rounds::slicing_work(circuit, circuit.choices.len()) <= share =>
            {
                self.unrolling = match Rounds::new(circuit, &circuit.choices, budget)? {
                    Some(rounds) => Unrolling::Rounds(Box::new(rounds)),
                    None => Unrolling::Cycles(Box::new(Bounded::new(self.cnf.clone()))),
                };
                None
            }
            Unrolling::Cycles(bounded) if bounded.work() < share && bounded.has_room() => {
                bounded.run(self.ic3.depth(), TURN, budget)?
            }
            Unrolling::Rounds(rounds) if rounds.work() < share && rounds.has_room() => {
                rounds.run(TURN, budget)?
            }
            _ => return self.ic3.step(budget),
        };
        Ok(trace.map(Outcome::Unsafe))
    }

    /// A trace that is no longer than this one, if that reaches a bad cycle. Cycles that break a
    /// constraint are skipped.
    pub fn shorten(
        &mut self,
        circuit: &Circuit,
        found: &Trace,
        budget: &mut Budget,
    ) -> Result<Option<Trace>, Reason> {
        let Some(found) = self.simulator.replay(&found.start, &found.cycles) else {
            return Ok(None);
        };
        let allowed = self.work().max(LEAST_SHORTENING);
        let trace = shorten::shorten(&mut self.simulator, found, allowed / 4, budget)?;
        let choices = circuit.choices_in(&trace);
        if trace.cycles.len() <= 2 * self.depth()
            || Rounds::slicing_work(circuit, choices.len()) > allowed
        {
            return Ok(Some(trace));
        }
        // Here a round is the trace itself, so the first already has an answer.
        let Some(mut rounds) = Rounds::new(circuit, &choices, budget)? else {
            return Ok(Some(trace));
        };
        while rounds.work() < allowed && rounds.has_room() {
            if rounds.run(TURN, budget)?.is_some() {
                let spared = rounds.spare_actions(allowed, budget)?;
                let spared =
                    self.simulator.replay(&spared.start, &spared.cycles).expect("it is a run");
                let spared = shorten::shorten(&mut self.simulator, spared, allowed / 4, budget)?;
                return Ok(Some(std::cmp::min_by_key(trace, spared, |trace| trace.cycles.len())));
            }
        }
        Ok(Some(trace))
    }
}
