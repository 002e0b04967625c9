//! Runs the circuit on random inputs, 64 runs at once, which finds bugs that are deep but easy to fall
//! into.
//!
//! Most runs go on from where an earlier one met a rare value of some latches, after Brayton, Eén and
//! Mishchenko, *Using Speculation for Sequential Equivalence Checking*. That fills queues and runs
//! counters up, which chance alone hardly does.

mod rarity;

use std::sync::Arc;

use super::{Finding, Found, Known, Search, Started, Subject};
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Signal, Simulator, Trace};
use crate::symbolic::random::Random;
use rarity::Rarity;

/// Episode number `n`, from 1, has this many cycles times the largest power of 2 that divides `n`. So
/// most are short, and yet every length is reached.
const SHORTEST_EPISODE: u64 = 32;
/// A longer trace would take too much memory.
const LONGEST_TRACE: u64 = 1 << 21;
/// Past this much work and so many cycles, new values promise nothing.
const PROMISING_WORK: u64 = 10_000_000;
const PROMISING_CYCLES: u64 = 8_000;
/// The states are noted after every so many cycles.
const NOTED: u64 = 8;
/// In every episode so many lanes start at the reset values. The others share up to so many spots.
const FRESH_LANES: u32 = 8;
const SPOTS: usize = 14;
/// Of each four lanes, one has no steady input, one has half of them, and two have three quarters. In
/// two a steady input is random in one cycle of 32, and in the others never.
const HALF_STEADY: u64 = 0xeeee_eeee_eeee_eeee;
const MORE_STEADY: u64 = 0xcccc_cccc_cccc_cccc;
const WAVERING: u64 = 0x6666_6666_6666_6666;

/// The inputs of an episode. They can be drawn again from its number.
struct Inputs {
    random: Random,
    /// By input: the lanes in which it hardly ever changes, as a reset line must, and its value there.
    steady: Vec<(u64, u64)>,
}

impl Inputs {
    /// It also puts all lanes in first states.
    fn start(number: usize, simulator: &mut Simulator) -> Inputs {
        let mut random = Random::new(Random::new(number as u64).word());
        simulator.reset_at_random(&mut random);
        let mut steady = || {
            let [half, more] = [random.word(), random.word()];
            (half & HALF_STEADY | more & MORE_STEADY, random.word())
        };
        Inputs { steady: simulator.inputs.iter().map(|_| steady()).collect(), random }
    }

    /// The `stuck` lanes have just broken a constraint, and get random inputs.
    fn draw(&mut self, stuck: u64, simulator: &mut Simulator) {
        let rare = (0..5).fold(WAVERING, |lanes, _| lanes & self.random.word());
        for (position, &(lanes, value)) in self.steady.iter().enumerate() {
            let held = lanes & !rare & !(stuck & self.random.word());
            simulator.set(simulator.inputs[position], value & held | self.random.word() & !held);
        }
    }
}

/// A point of a run.
#[derive(Clone, Copy)]
struct Moment {
    episode: usize,
    cycles: u64,
    lane: u32,
}

#[derive(Default)]
struct Episode {
    /// For the first lanes: where they go on from.
    origins: Vec<Moment>,
    /// The cycles of its longest run before it began.
    depth: u64,
    /// By cycle: the lanes that broke a constraint in the one before. They stayed where they were.
    stuck: Vec<u64>,
}

struct Walk {
    simulator: Simulator,
    random: Random,
    rarity: Rarity,
    /// The last one is under way.
    episodes: Vec<Episode>,
    inputs: Inputs,
    work: u64,
    /// Its work when it last met a new value.
    progressed: u64,
    promising_work: u64,
}

pub fn start(subject: &Arc<Subject>, _: &mut Budget) -> Started {
    let mut simulator = Simulator::relevant(&subject.circuit);
    // A protocol takes one action in a cycle, and a random one is seldom enabled.
    let promising_work = match subject.circuit.choices.is_empty() {
        true => PROMISING_WORK + PROMISING_CYCLES * simulator.cost(),
        false => 0,
    };
    Ok(Some(Box::new(Walk {
        promising_work,
        inputs: Inputs::start(0, &mut simulator),
        random: Random::new(3),
        rarity: Rarity::new(simulator.latches.len()),
        episodes: vec![Episode { stuck: vec![0], ..Episode::default() }],
        simulator,
        work: 0,
        progressed: 0,
    })))
}

impl Search for Walk {
    fn work(&self) -> u64 {
        self.work + self.rarity.work
    }

    fn run(&mut self, until: u64, _: &Known, budget: &mut Budget) -> Found {
        while self.work() < until {
            budget.tick()?;
            self.work += self.simulator.cost();
            let episode = self.episodes.len() - 1;
            let stuck = &mut self.episodes[episode].stuck;
            let cycles = stuck.len() as u64;
            self.inputs.draw(stuck[stuck.len() - 1], &mut self.simulator);
            let allowed = self.simulator.evaluate();
            stuck.push(!allowed);
            let bad = allowed & self.simulator.bad();
            if bad != 0 {
                let end = Moment { episode, cycles, lane: bad.trailing_zeros() };
                return Ok(Some(Finding::Run(self.trace(end))));
            }
            self.simulator.advance(allowed);
            if cycles.is_multiple_of(NOTED) && self.rarity.note(&self.simulator, episode, cycles) {
                self.progressed = self.work;
            }
            if cycles == SHORTEST_EPISODE << self.episodes.len().trailing_zeros().min(16) {
                self.start_episode();
            }
        }
        Ok(None)
    }

    /// A bug is likelier while the latches still take new values.
    fn is_promising(&self, _: &Known) -> bool {
        self.work < self.promising_work.min(2 * self.progressed)
    }
}

impl Walk {
    fn start_episode(&mut self) {
        let Walk { simulator, episodes, .. } = self;
        self.inputs = Inputs::start(episodes.len(), simulator);
        let mut episode = Episode { stuck: vec![0], ..Episode::default() };
        let spots = self.rarity.pick(SPOTS, &mut self.random);
        let width = (u64::BITS - FRESH_LANES) / spots.len().max(1) as u32;
        for spot in spots {
            let (snapshot, lanes) = (&spot.snapshot, !(!0 << width) << episode.origins.len());
            let depth = episodes[snapshot.episode].depth + snapshot.cycles;
            if depth > LONGEST_TRACE {
                continue;
            }
            for (position, values) in snapshot.latches.iter().enumerate() {
                let (latch, is_true) =
                    (simulator.latches[position].signal, values >> spot.lane & 1);
                simulator.set(latch, simulator.get(latch) & !lanes | (is_true * lanes));
            }
            let origin =
                Moment { episode: snapshot.episode, cycles: snapshot.cycles, lane: spot.lane };
            episode.origins.extend((0..width).map(|_| origin));
            episode.depth = episode.depth.max(depth);
            self.work += snapshot.latches.len() as u64 / 2;
        }
        episodes.push(episode);
    }

    /// The run that ends at this moment.
    fn trace(&self, end: Moment) -> Trace {
        let origin =
            |own: &Moment| self.episodes[own.episode].origins.get(own.lane as usize).copied();
        let legs = Vec::from_iter(std::iter::successors(Some(end), origin));
        let (simulator, mut trace) = (&mut self.simulator.clone(), None);
        for &Moment { episode, cycles, lane } in legs.iter().rev() {
            let is_true = |simulator: &Simulator, own: Signal| simulator.get(own) >> lane & 1 == 1;
            let mut inputs = Inputs::start(episode, simulator);
            let trace = trace.get_or_insert_with(|| {
                let latches = simulator.latches.iter().map(|latch| latch.signal);
                Trace::new(latches.filter(|&latch| is_true(simulator, latch)).collect(), Vec::new())
            });
            for stuck in self.episodes[episode].stuck.windows(2).take(cycles as usize) {
                inputs.draw(stuck[0], simulator);
                let true_ones = simulator.inputs.iter().copied().filter(|&i| is_true(simulator, i));
                trace.cycles.extend((stuck[1] >> lane & 1 == 0).then(|| true_ones.collect()));
            }
        }
        trace.expect("it has a leg")
    }
}
