//! Runs the circuit on inputs that repeat with a short period, 64 runs at once. Such inputs never throw
//! away progress, and find the bugs at the end of a long count.

use std::sync::Arc;

use super::{Finding, Found, Known, Search, Started, Subject};
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Signal, Simulator, Trace};
use crate::symbolic::random::Random;

/// A longer trace would take too much memory.
const LONGEST_TRACE: u64 = 1 << 21;
/// A multiple of every period.
const PERIOD: usize = 12;
/// Most runs soon fall into a loop. One that goes on after this much work may never do so.
const PROMISING_WORK: u64 = 8_000_000;

struct Periodic {
    simulator: Simulator,
    /// The latches in the first cycle.
    start: Vec<u64>,
    /// By input: its values in the cycles of a period.
    patterns: Vec<[u64; PERIOD]>,
    cycles: u64,
    /// For Brent's detection of loops: the latches after a power of two of periods, and the lanes that
    /// have come back to such a state.
    milestone: Vec<u64>,
    looping: u64,
}

pub fn start(subject: &Arc<Subject>, _: &mut Budget) -> Started {
    let mut simulator = Simulator::relevant(&subject.circuit);
    let mut random = Random::new(Random::new(0).word());
    simulator.reset_at_random(&mut random);
    let patterns = simulator.inputs.iter().map(|_| pattern(&mut random)).collect();
    let (start, milestone) = (simulator.latch_lanes().collect(), Vec::new());
    Ok(Some(Box::new(Periodic { simulator, start, patterns, cycles: 0, milestone, looping: 0 })))
}

/// Constant in 24 lanes. In 24 more it has the period 2, and in eight each 3 and 4.
fn pattern(random: &mut Random) -> [u64; PERIOD] {
    let words = [(); 4].map(|()| random.word());
    let lanes = [(1, 0xff_ffff), (2, 0xff_ffff << 24), (3, 0xff << 48), (4, 0xff << 56)];
    std::array::from_fn(|cycle| {
        lanes.iter().map(|&(period, own)| words[cycle % period] & own).sum()
    })
}

impl Search for Periodic {
    fn work(&self) -> u64 {
        self.cycles * self.simulator.cost()
    }

    fn run(&mut self, until: u64, _: &Known, budget: &mut Budget) -> Found {
        while self.work() < until && !self.is_exhausted() {
            budget.tick()?;
            for (position, pattern) in self.patterns.iter().enumerate() {
                let input = self.simulator.inputs[position];
                self.simulator.set(input, pattern[self.cycles as usize % PERIOD]);
            }
            self.cycles += 1;
            // A lane that breaks a constraint stays where it is, and tries the next inputs.
            let allowed = self.simulator.evaluate();
            let bad = allowed & self.simulator.bad();
            if bad != 0 {
                return Ok(Some(Finding::Run(self.trace(bad.trailing_zeros()))));
            }
            self.simulator.advance(allowed);
            if self.cycles.is_multiple_of(PERIOD as u64) {
                self.look_for_loops();
            }
        }
        Ok(None)
    }

    fn is_exhausted(&self) -> bool {
        self.looping == !0 || self.cycles == LONGEST_TRACE
    }

    /// With no input, one run sees every state that there is.
    fn is_promising(&self, _: &Known) -> bool {
        self.work() < PROMISING_WORK || self.simulator.inputs.is_empty()
    }
}

impl Periodic {
    fn look_for_loops(&mut self) {
        let latches = self.simulator.latch_lanes();
        if (self.cycles / PERIOD as u64).is_power_of_two() {
            self.milestone = latches.collect();
        } else {
            self.looping |= latches.zip(&self.milestone).fold(!0, |same, (x, y)| same & !(x ^ y));
        }
    }

    /// The inputs of one lane, with the cycles that broke a constraint.
    fn trace(&self, lane: u32) -> Trace {
        let if_true = |signal: Signal, lanes: u64| (lanes >> lane & 1 == 1).then_some(signal);
        let latches = self.simulator.latches.iter().zip(&self.start);
        let start = latches.filter_map(|(latch, &lanes)| if_true(latch.signal, lanes)).collect();
        let cycle = |cycle: u64| {
            let inputs = self.simulator.inputs.iter().zip(&self.patterns);
            inputs
                .filter_map(|(&input, own)| if_true(input, own[cycle as usize % PERIOD]))
                .collect()
        };
        Trace::new(start, (0..self.cycles).map(cycle).collect())
    }
}
