//! Runs the circuit on random inputs. That finds bugs that are deep but easy to fall into.

use crate::Reason;
use crate::limits::Budget;
use crate::symbolic::circuit::{Signal, Simulator, Trace};
use crate::symbolic::random::Random;

/// Episode number `n`, from 1, has this many cycles times the largest power of 4 that divides `n`,
/// to the power of 3/2. So most are short, and yet every length is reached.
const SHORTEST_EPISODE: u64 = 64;
/// A longer trace would take too much memory.
const LONGEST_EPISODE: u64 = 1 << 21;

/// The inputs of 64 runs from the reset values. They can be drawn again from its number.
struct Episode {
    random: Random,
    /// By input: the lanes in which it hardly ever changes, as a reset line must, and its value there.
    steady: Vec<(u64, u64)>,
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
        // No input is steady in the first 32 lanes, an eighth in the next 16, and half in the rest.
        let mut steady = || {
            let lanes = random.word() & (random.word() & random.word() | !0 << 48) & !0 << 32;
            (lanes, random.word())
        };
        let steady = simulator.inputs.iter().map(|_| steady()).collect();
        Episode { random, steady }
    }

    fn draw(&mut self, simulator: &mut Simulator) {
        let rare = (0..5).fold(!0, |lanes, _| lanes & self.random.word());
        for (position, &(lanes, value)) in self.steady.iter().enumerate() {
            let held = lanes & !rare;
            simulator.set(simulator.inputs[position], value & held | self.random.word() & !held);
        }
    }
}

pub struct Walk {
    simulator: Simulator,
    episode: Episode,
    number: u64,
    cycle: u64,
    pub work: u64,
}

impl Walk {
    pub fn new(mut simulator: Simulator) -> Walk {
        let episode = Episode::start(1, &mut simulator);
        Walk { simulator, episode, number: 1, cycle: 0, work: 0 }
    }

    fn length(&self) -> u64 {
        // With nothing to draw, all episodes are the same.
        let is_fixed = self.simulator.inputs.is_empty()
            && self.simulator.latches.iter().all(|latch| latch.reset.is_some());
        let doublings = if is_fixed { 32 } else { 3 * (self.number.trailing_zeros() / 2).min(8) };
        (SHORTEST_EPISODE << doublings).min(LONGEST_EPISODE)
    }

    /// Does about this much work.
    pub fn run(&mut self, work: u64, budget: &mut Budget) -> Result<Option<Trace>, Reason> {
        let (limit, mut length) = (self.work + work, self.length());
        while self.work < limit {
            budget.tick()?;
            if self.cycle == length {
                (self.number, self.cycle) = (self.number + 1, 0);
                self.episode = Episode::start(self.number, &mut self.simulator);
                length = self.length();
            }
            (self.work, self.cycle) = (self.work + self.simulator.cost(), self.cycle + 1);
            self.episode.draw(&mut self.simulator);
            // A lane that breaks a constraint stays where it is, and tries other inputs.
            let allowed = self.simulator.evaluate();
            match allowed & self.simulator.bad() {
                0 => _ = self.simulator.advance(allowed),
                bad => return Ok(Some(self.trace(bad.trailing_zeros()))),
            }
        }
        Ok(None)
    }

    /// The inputs of one lane of this episode, with the cycles that broke a constraint.
    fn trace(&mut self, lane: u32) -> Trace {
        let is_true =
            |simulator: &Simulator, signal: Signal| simulator.get(signal) >> lane & 1 == 1;
        let simulator = &mut self.simulator.clone();
        let mut episode = Episode::start(self.number, simulator);
        let latches = simulator.latches.iter().map(|latch| latch.signal);
        let start = latches.filter(|&latch| is_true(simulator, latch)).collect();
        let cycle = |_| {
            episode.draw(simulator);
            simulator.inputs.iter().copied().filter(|&input| is_true(simulator, input)).collect()
        };
        Trace { start, cycles: (0..self.cycle).map(cycle).collect() }
    }
}
