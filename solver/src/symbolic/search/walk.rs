//! Runs the circuit on random inputs. That finds bugs that are deep but easy to fall into.

use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Signal, Simulator, Trace};
use crate::symbolic::random::Random;

/// Episode number `n`, from 1, has this many cycles times the largest power of 4 that divides `n`,
/// to the power of 3/2. So most are short, and yet every length is reached.
const SHORTEST_EPISODE: u64 = 64;
/// A longer trace would take too much memory.
const LONGEST_EPISODE: u64 = 1 << 21;

/// IC3 does this many times the work of each walker.
const RATIO: u64 = 16;
/// The frozen walker gets this much more early on, as it mostly stops soon.
const FROZEN_BONUS: u64 = 8_000_000;
/// The number of the episode in which no input ever changes. That is how a counter gets far.
const FROZEN: u64 = 0;

/// The inputs of 64 runs from the reset values. They can be drawn again from its number.
struct Episode {
    random: Random,
    /// By input: the lanes in which it hardly ever changes, as a reset line must, and its value there.
    steady: Vec<(u64, u64)>,
    is_frozen: bool,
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
        Episode { random, steady, is_frozen: number == FROZEN }
    }

    fn draw(&mut self, simulator: &mut Simulator) {
        let rare = (0..5).fold(!0, |lanes, _| lanes & self.random.word());
        for (position, &(lanes, value)) in self.steady.iter().enumerate() {
            let held = if self.is_frozen { !0 } else { lanes & !rare };
            simulator.set(simulator.inputs[position], value & held | self.random.word() & !held);
        }
    }
}

struct Walker {
    simulator: Simulator,
    episode: Episode,
    number: u64,
    cycle: u64,
}

/// One walker goes through the episodes. The other runs the frozen one, until each of its lanes has
/// come back to a state that it has had.
pub struct Walk {
    random: Walker,
    frozen: Option<Walker>,
    /// The frozen walker's latches at the last power of two, and its lanes that are in a loop.
    milestone: Vec<u64>,
    looping: u64,
    random_work: u64,
    frozen_work: u64,
}

impl Walk {
    pub fn new(simulator: Simulator) -> Walk {
        let frozen = Some(Walker::new(simulator.clone(), FROZEN));
        let (random, milestone) = (Walker::new(simulator, FROZEN + 1), Vec::new());
        Walk { random, frozen, milestone, looping: 0, random_work: 0, frozen_work: 0 }
    }

    pub fn work(&self) -> u64 {
        self.random_work + self.frozen_work
    }

    /// Whether a walker has not had its share, given the work of IC3.
    pub fn is_behind(&self, rival: u64) -> bool {
        self.random_work < rival / RATIO || self.is_frozen_behind(rival)
    }

    fn is_frozen_behind(&self, rival: u64) -> bool {
        // With no input, the frozen walker sees every state that there is.
        let is_complete = self.random.simulator.inputs.is_empty();
        let bonus = if is_complete { 2 * rival } else { (rival / 4).min(FROZEN_BONUS) };
        self.frozen.is_some() && self.frozen_work < rival / RATIO + bonus
    }

    /// Does about this much work.
    pub fn run(
        &mut self,
        rival: u64,
        work: u64,
        budget: &mut Budget,
    ) -> Result<Option<Trace>, Reason> {
        let cost = self.random.simulator.cost();
        for _ in 0..=work / cost {
            budget.tick()?;
            let trace = if self.random_work >= rival / RATIO && self.frozen.is_some() {
                self.frozen_work += cost;
                self.step_frozen()
            } else {
                self.random_work += cost;
                self.step_random()
            };
            if trace.is_some() {
                return Ok(trace);
            }
        }
        Ok(None)
    }

    fn step_random(&mut self) -> Option<Trace> {
        let own = &mut self.random;
        let doublings = 3 * (own.number.trailing_zeros() / 2).min(8);
        if own.cycle == (SHORTEST_EPISODE << doublings).min(LONGEST_EPISODE) {
            (own.number, own.cycle) = (own.number + 1, 0);
            own.episode = Episode::start(own.number, &mut own.simulator);
        }
        own.step()
    }

    fn step_frozen(&mut self) -> Option<Trace> {
        let own = self.frozen.as_mut()?;
        let trace = own.step();
        let latches = own.simulator.latches.iter().map(|latch| own.simulator.get(latch.signal));
        if own.cycle.is_power_of_two() {
            self.milestone = latches.collect();
        } else {
            self.looping |= latches.zip(&self.milestone).fold(!0, |same, (x, y)| same & !(x ^ y));
        }
        self.frozen.take_if(|own| self.looping == !0 || own.cycle == LONGEST_EPISODE);
        trace
    }
}

impl Walker {
    fn new(mut simulator: Simulator, number: u64) -> Walker {
        let episode = Episode::start(number, &mut simulator);
        Walker { simulator, episode, number, cycle: 0 }
    }

    fn step(&mut self) -> Option<Trace> {
        self.cycle += 1;
        self.episode.draw(&mut self.simulator);
        // A lane that breaks a constraint stays where it is, and tries other inputs.
        let allowed = self.simulator.evaluate();
        let bad = allowed & self.simulator.bad();
        self.simulator.advance(allowed);
        (bad != 0).then(|| self.trace(bad.trailing_zeros()))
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
