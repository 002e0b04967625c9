//! Runs the circuit on made-up inputs, 64 runs at once.
//!
//! Random inputs find bugs that are deep but easy to fall into. Inputs that repeat with a short
//! period never throw away progress, and find the bugs at the end of a long count.

use std::sync::Arc;

use super::{Finding, Found, Known, Search, Started, Subject};
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Signal, Simulator, Trace};
use crate::symbolic::random::Random;

/// Episode number `n`, from 1, has this many cycles times the largest power of 4 that divides `n`,
/// to the power of 3/2. So most are short, and yet every length is reached.
const SHORTEST_EPISODE: u64 = 64;
/// A longer trace would take too much memory.
const LONGEST_EPISODE: u64 = 1 << 21;
/// The number of the episode whose inputs repeat.
const PERIODIC: u64 = 0;
/// A multiple of every period.
const PERIOD: usize = 12;
/// Most periodic runs soon fall into a loop. One that goes on after this much work may never do so.
const PERIODIC_LEAD: u64 = 8_000_000;

/// The inputs of 64 runs from the reset values. They can be drawn again from the episode's number.
enum Episode {
    /// By input: the lanes in which it hardly ever changes, as a reset line must, and its value there.
    Random(Random, Vec<(u64, u64)>),
    /// By input: its values in the cycles of a period.
    Periodic(Vec<[u64; PERIOD]>),
}

impl Episode {
    fn start(number: u64, simulator: &mut Simulator) -> Episode {
        let mut random = Random::new(Random::new(number).word());
        simulator.reset(&[]);
        for position in 0..simulator.latches.len() {
            if simulator.latches[position].reset.is_none() {
                simulator.set(simulator.latches[position].signal, random.word());
            }
        }
        if number == PERIODIC {
            return Episode::Periodic(
                simulator.inputs.iter().map(|_| pattern(&mut random)).collect(),
            );
        }
        // No input is steady in the first 32 lanes, an eighth in the next 16, and half in the rest.
        let mut steady = || {
            let lanes = random.word() & (random.word() & random.word() | !0 << 48) & !0 << 32;
            (lanes, random.word())
        };
        let steady = simulator.inputs.iter().map(|_| steady()).collect();
        Episode::Random(random, steady)
    }

    fn draw(&mut self, cycle: u64, simulator: &mut Simulator) {
        match self {
            Episode::Random(random, steady) => {
                let rare = (0..5).fold(!0, |lanes, _| lanes & random.word());
                for (position, &(lanes, value)) in steady.iter().enumerate() {
                    let held = lanes & !rare;
                    simulator.set(simulator.inputs[position], value & held | random.word() & !held);
                }
            }
            Episode::Periodic(patterns) => {
                for (position, pattern) in patterns.iter().enumerate() {
                    simulator.set(simulator.inputs[position], pattern[cycle as usize % PERIOD]);
                }
            }
        }
    }
}

/// Constant in 24 lanes. In 24 more it has the period 2, and in eight each 3 and 4.
fn pattern(random: &mut Random) -> [u64; PERIOD] {
    let words = [(); 4].map(|()| random.word());
    let lanes = [(1, 0xff_ffff), (2, 0xff_ffff << 24), (3, 0xff << 48), (4, 0xff << 56)];
    std::array::from_fn(|cycle| {
        lanes.iter().map(|&(period, own)| words[cycle % period] & own).sum()
    })
}

struct Walk {
    simulator: Simulator,
    episode: Episode,
    number: u64,
    cycle: u64,
    work: u64,
    /// For Brent's detection of loops: the latches after a power of two of periods, and the lanes that
    /// have come back to such a state.
    milestone: Vec<u64>,
    looping: u64,
}

pub fn random(subject: &Arc<Subject>, _: &mut Budget) -> Started {
    Ok(Some(Box::new(Walk::new(subject, PERIODIC + 1))))
}

pub fn periodic(subject: &Arc<Subject>, _: &mut Budget) -> Started {
    Ok(Some(Box::new(Walk::new(subject, PERIODIC))))
}

impl Search for Walk {
    fn work(&self) -> u64 {
        self.work
    }

    fn run(&mut self, until: u64, _: &Known, budget: &mut Budget) -> Found {
        while self.work < until && !self.is_exhausted() {
            budget.tick()?;
            self.work += self.simulator.cost();
            self.episode.draw(self.cycle, &mut self.simulator);
            self.cycle += 1;
            // A lane that breaks a constraint stays where it is, and tries other inputs.
            let allowed = self.simulator.evaluate();
            let bad = allowed & self.simulator.bad();
            if bad != 0 {
                return Ok(Some(Finding::Run(self.trace(bad.trailing_zeros()))));
            }
            self.simulator.advance(allowed);
            if self.number == PERIODIC { self.look_for_loops() } else { self.restart_if_due() }
        }
        Ok(None)
    }

    fn is_exhausted(&self) -> bool {
        self.looping == !0 || self.cycle == LONGEST_EPISODE
    }

    /// With no input, one run sees every state that there is.
    fn is_promising(&self, _: &Known) -> bool {
        self.work < PERIODIC_LEAD || self.simulator.inputs.is_empty()
    }
}

impl Walk {
    fn new(subject: &Subject, number: u64) -> Walk {
        let mut simulator = Simulator::relevant(&subject.circuit);
        let episode = Episode::start(number, &mut simulator);
        Walk { simulator, episode, number, cycle: 0, work: 0, milestone: Vec::new(), looping: 0 }
    }

    fn restart_if_due(&mut self) {
        let doublings = 3 * (self.number.trailing_zeros() / 2).min(8);
        if self.cycle == (SHORTEST_EPISODE << doublings).min(LONGEST_EPISODE) {
            (self.number, self.cycle) = (self.number + 1, 0);
            self.episode = Episode::start(self.number, &mut self.simulator);
        }
    }

    fn look_for_loops(&mut self) {
        if !self.cycle.is_multiple_of(PERIOD as u64) {
            return;
        }
        let latches = self.simulator.latches.iter().map(|latch| self.simulator.get(latch.signal));
        if (self.cycle / PERIOD as u64).is_power_of_two() {
            self.milestone = latches.collect();
        } else {
            self.looping |= latches.zip(&self.milestone).fold(!0, |same, (x, y)| same & !(x ^ y));
        }
    }

    /// The inputs of one lane of this episode, with the cycles that broke a constraint.
    fn trace(&self, lane: u32) -> Trace {
        let is_true =
            |simulator: &Simulator, signal: Signal| simulator.get(signal) >> lane & 1 == 1;
        let simulator = &mut self.simulator.clone();
        let mut episode = Episode::start(self.number, simulator);
        let latches = simulator.latches.iter().map(|latch| latch.signal);
        let start = latches.filter(|&latch| is_true(simulator, latch)).collect();
        let cycle = |cycle| {
            episode.draw(cycle, simulator);
            simulator.inputs.iter().copied().filter(|&input| is_true(simulator, input)).collect()
        };
        Trace::new(start, (0..self.cycle).map(cycle).collect())
    }
}
