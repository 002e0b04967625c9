//! The values of all of a system's nodes along a trace of its circuit.

use cpdl_formats::system::{self, Node};
use cpdl_formats::{Action, Atom};
use rustc_hash::FxHashMap;

use super::wiring::Wiring;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Signal, Trace};
use crate::{Model, Reason, World};

/// A lasso's loop is gone round again for the sake of the latches outside its cone, until the run has
/// this many more values.
const MOST_FURTHER_VALUES: usize = 1 << 24;

/// One bit for each node.
type Cycle = Box<[u64]>;

pub struct Run {
    cycles: Vec<Cycle>,
    loop_start: Option<usize>,
}

fn value(cycle: &[u64], signal: system::Signal) -> bool {
    (cycle[signal.node() / 64] >> (signal.node() % 64) & 1 == 1) != signal.is_negated()
}

fn set(cycle: &mut [u64], node: system::Signal, value: bool) {
    cycle[node.node() / 64] |= u64::from(value) << (node.node() % 64);
}

impl Run {
    /// Inputs and uninitialised latches that the trace leaves out are false.
    pub(super) fn new(
        wiring: &Wiring,
        trace: &Trace,
        budget: &mut Budget,
    ) -> Result<Option<Run>, Reason> {
        let mut run = Run { cycles: Vec::new(), loop_start: None };
        let (stem, round) = trace.cycles.split_at(trace.loop_start.unwrap_or(trace.cycles.len()));
        stem.iter().try_for_each(|inputs| run.add_cycle(wiring, &trace.start, inputs, budget))?;
        let limit = trace.cycles.len() + MOST_FURTHER_VALUES / wiring.order.len();
        // By the latches with which a round of the loop has begun: that cycle.
        let mut rounds = FxHashMap::default();
        while let Some((first, rest)) = round.split_first() {
            run.add_cycle(wiring, &trace.start, first, budget)?;
            let (now, latches) = (run.cycles.len() - 1, wiring.system.latches().iter());
            let state: Vec<bool> = latches.map(|&latch| value(&run.cycles[now], latch)).collect();
            run.loop_start = rounds.insert(state, now);
            if run.loop_start.is_some() {
                run.cycles.pop();
                break;
            } else if now > limit {
                return Ok(None);
            }
            rest.iter()
                .try_for_each(|inputs| run.add_cycle(wiring, &trace.start, inputs, budget))?;
        }
        Ok(Some(run))
    }

    fn add_cycle(
        &mut self,
        wiring: &Wiring,
        start: &[Signal],
        inputs: &[Signal],
        budget: &mut Budget,
    ) -> Result<(), Reason> {
        budget.tick()?;
        let (nodes, before) = (wiring.system.nodes(), self.cycles.last());
        let mut cycle: Cycle = vec![0; nodes.len().div_ceil(64)].into();
        let chosen = inputs.iter().chain(start.iter().filter(|_| before.is_none()));
        chosen
            .filter_map(|&leaf| wiring.original(leaf))
            .for_each(|node| set(&mut cycle, node, true));
        for &node in &wiring.order {
            let is_true = match (nodes[node.node()], before) {
                (Node::And([one, other]), _) => value(&cycle, one) & value(&cycle, other),
                (Node::Latch { next, .. }, Some(before)) => value(before, next),
                (Node::Latch { reset: Some(reset), .. }, None) => value(&cycle, reset),
                _ => continue,
            };
            set(&mut cycle, node, is_true);
        }
        self.cycles.push(cycle);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.cycles.len()
    }

    /// The number of cycles up to and including the first in which the signal is true.
    pub fn until(&self, signal: system::Signal) -> Option<usize> {
        self.cycles.iter().position(|cycle| value(cycle, signal)).map(|position| position + 1)
    }

    pub(super) fn model(&self, cycles: usize, atoms: &[Atom], step: Action) -> Model {
        let true_ones = |cycle: &Cycle| {
            let mut own = Vec::new();
            for (position, mut word) in cycle.iter().copied().enumerate() {
                while word != 0 {
                    own.push(atoms[64 * position + word.trailing_zeros() as usize - 1]);
                    word &= word - 1;
                }
            }
            own
        };
        let targets = (1..cycles).chain(self.loop_start);
        let edges = targets.enumerate().map(|(from, to)| (World::new(from), step, World::new(to)));
        Model::new(self.cycles[..cycles].iter().map(true_ones), edges.collect())
    }
}
