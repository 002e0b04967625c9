//! Finds a fair loop in a run.

use rustc_hash::FxHashMap;

use crate::symbolic::circuit::{Circuit, Signal, Simulator, Trace};

/// Follows a run one cycle at a time, and notices when it closes a fair loop.
pub struct Follower {
    simulator: Simulator,
    fair: Vec<Signal>,
    trace: Trace,
    /// By state, as a bit for each latch: the first cycle that had it.
    visits: FxHashMap<Box<[u64]>, usize>,
    /// By fair signal: the number of cycles up to and including the last that made it true.
    met: Vec<usize>,
    nodes: usize,
}

impl Follower {
    /// The run may be one of a circuit with more nodes, which this one knows nothing of.
    pub fn new(circuit: &Circuit, start: &[Signal]) -> Follower {
        let (mut simulator, nodes) = (Simulator::whole(circuit), circuit.len());
        let start: Vec<Signal> = start.iter().copied().filter(|s| s.node() < nodes).collect();
        simulator.reset(&start);
        let (fair, trace) = (circuit.fair.clone(), Trace::new(start, Vec::new()));
        Follower {
            simulator,
            met: vec![0; fair.len()],
            fair,
            trace,
            visits: Default::default(),
            nodes,
        }
    }

    /// The literals of the latches after the cycles so far.
    pub fn state(&self) -> Vec<Signal> {
        self.simulator.state()
    }

    pub fn work(&self) -> u64 {
        2 * self.simulator.cost() * (self.trace.cycles.len() as u64 + 4)
    }

    fn packed_state(&self) -> Box<[u64]> {
        let bit = |word: u64, latch: &Signal| 2 * word + u64::from(latch.is_negated());
        self.state().chunks(64).map(|latches| latches.iter().fold(0, bit)).collect()
    }

    /// Goes through these cycles, and stops with the lasso if one closes.
    pub fn follow(&mut self, cycles: &[Vec<Signal>]) -> Option<Trace> {
        for inputs in cycles {
            self.visits.entry(self.packed_state()).or_insert(self.trace.cycles.len());
            let inputs: Vec<Signal> =
                inputs.iter().copied().filter(|s| s.node() < self.nodes).collect();
            self.simulator.set_inputs(&inputs);
            let allowed = self.simulator.evaluate();
            debug_assert_ne!(allowed, 0, "a run meets the constraints");
            self.trace.cycles.push(inputs);
            for (met, &fair) in self.met.iter_mut().zip(&self.fair) {
                *met = if self.simulator.get(fair) != 0 { self.trace.cycles.len() } else { *met };
            }
            self.simulator.advance(allowed);
            let earlier = self.visits.get(&self.packed_state()).copied();
            let loop_start = earlier.filter(|&first| self.met.iter().all(|&met| met > first));
            if loop_start.is_some() {
                return Some(Trace { loop_start, ..self.trace.clone() });
            }
        }
        None
    }
}

/// The first part of a run that is a lasso, if there is one.
pub fn lasso_in(circuit: &Circuit, run: &Trace) -> Option<Trace> {
    Follower::new(circuit, &run.start).follow(&run.cycles)
}
