//! Runs a circuit, 64 times at once: each bit of a word is a *lane* with a run of its own.

use super::{Circuit, Latch, Node, Signal};
use crate::symbolic::random::Random;

/// A run that ends in a bad cycle, or a lasso.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    /// The latches with no reset value that start true.
    pub start: Vec<Signal>,
    /// For each cycle, the inputs that are true.
    pub cycles: Vec<Vec<Signal>>,
    /// In a lasso, the earlier cycle that follows the last.
    pub loop_start: Option<usize>,
}

impl Trace {
    pub fn new(start: Vec<Signal>, cycles: Vec<Vec<Signal>>) -> Trace {
        Trace { start, cycles, loop_start: None }
    }

    /// The same run in other signals. Those with no counterpart are left out.
    pub fn renamed(&self, name: impl Fn(Signal) -> Option<Signal>) -> Trace {
        let list = |signals: &Vec<Signal>| signals.iter().copied().filter_map(&name).collect();
        let cycles = self.cycles.iter().map(list).collect();
        Trace { start: list(&self.start), cycles, loop_start: self.loop_start }
    }
}

#[derive(Clone)]
pub struct Simulator {
    /// By node.
    values: Vec<u64>,
    pub inputs: Vec<Signal>,
    pub latches: Vec<Latch>,
    /// Each gate, and where its operands end.
    gates: Vec<(u32, u32)>,
    operands: Vec<Signal>,
    constraints: Vec<Signal>,
    bad: Signal,
    next_values: Vec<u64>,
}

impl Simulator {
    /// It computes every node.
    pub fn whole(circuit: &Circuit) -> Simulator {
        Simulator::new(circuit, &vec![true; circuit.len()])
    }

    /// It computes only what bears on the question.
    pub fn relevant(circuit: &Circuit) -> Simulator {
        Simulator::new(circuit, &circuit.cone_of_influence())
    }

    fn new(circuit: &Circuit, wanted: &[bool]) -> Simulator {
        let (mut inputs, mut latches) = (Vec::new(), Vec::new());
        let (mut gates, mut operands) = (Vec::new(), Vec::new());
        for (index, node) in circuit.nodes.iter().enumerate().filter(|&(index, _)| wanted[index]) {
            match node {
                Node::True => {}
                Node::Input(_) => inputs.push(Signal::of_node(index)),
                Node::Latch(position) => latches.push(circuit.latches[*position]),
                Node::And(parts) => {
                    operands.extend(parts);
                    gates.push((index as u32, operands.len() as u32));
                }
            }
        }
        let mut values = vec![0; circuit.len()];
        values[Signal::TRUE.node()] = !0;
        let (constraints, bad) = (circuit.constraints.clone(), circuit.bad);
        let next_values = Vec::new();
        Simulator { values, inputs, latches, gates, operands, constraints, bad, next_values }
    }

    /// The work of one cycle, in the units of the SAT solver.
    pub fn cost(&self) -> u64 {
        (16 + self.operands.len() / 2 + self.latches.len() + self.inputs.len()) as u64 / 2
    }

    #[inline]
    pub fn get(&self, signal: Signal) -> u64 {
        self.values[signal.node()] ^ 0_u64.wrapping_sub(u64::from(signal.is_negated()))
    }

    /// For an input or a latch.
    pub fn set(&mut self, signal: Signal, lanes: u64) {
        self.values[signal.node()] = lanes;
    }

    /// Gives the latches their reset values, and makes those of `start` true.
    pub fn reset(&mut self, start: &[Signal]) {
        for latch in &self.latches {
            self.values[latch.signal.node()] = if latch.reset == Some(true) { !0 } else { 0 };
        }
        start.iter().for_each(|&latch| self.set(latch, !0));
    }

    /// Gives the latches their reset values, and random ones where they have none.
    pub fn reset_at_random(&mut self, random: &mut Random) {
        for latch in &self.latches {
            let lanes =
                latch.reset.map_or_else(|| random.word(), |value| if value { !0 } else { 0 });
            self.values[latch.signal.node()] = lanes;
        }
    }

    pub fn latch_lanes(&self) -> impl Iterator<Item = u64> {
        self.latches.iter().map(|latch| self.values[latch.signal.node()])
    }

    /// Makes just these inputs true, in all lanes.
    pub fn set_inputs(&mut self, true_ones: &[Signal]) {
        self.inputs.iter().for_each(|input| self.values[input.node()] = 0);
        true_ones.iter().for_each(|&input| self.set(input, !0));
    }

    /// Computes the gates, and returns the lanes that meet the constraints.
    pub fn evaluate(&mut self) -> u64 {
        let mut start = 0;
        for position in 0..self.gates.len() {
            let (gate, end) = self.gates[position];
            let operands = &self.operands[start..end as usize];
            let value = operands.iter().fold(!0, |all, &operand| all & self.get(operand));
            (self.values[gate as usize], start) = (value, end as usize);
        }
        self.constraints.iter().fold(!0, |all, &constraint| all & self.get(constraint))
    }

    /// The literal of each latch that holds in the first lane.
    pub fn state(&self) -> Vec<Signal> {
        let latches = self.latches.iter().map(|latch| latch.signal);
        latches.map(|latch| latch.negated_if(self.get(latch) & 1 == 0)).collect()
    }

    pub fn bad(&self) -> u64 {
        self.get(self.bad)
    }

    /// Takes these lanes to the next cycle, and returns those in which a latch changed.
    pub fn advance(&mut self, lanes: u64) -> u64 {
        let mut next_values = std::mem::take(&mut self.next_values);
        next_values.extend(self.latches.iter().map(|latch| self.get(latch.next)));
        let mut changed = 0;
        for (latch, next) in self.latches.iter().zip(next_values.drain(..)) {
            let value = &mut self.values[latch.signal.node()];
            changed |= (*value ^ next) & lanes;
            *value ^= (*value ^ next) & lanes;
        }
        self.next_values = next_values;
        changed
    }

    /// Runs cycles in one lane up to the first bad one. It leaves out those that break a constraint
    /// or change no latch, and returns the rest if there is a bad one.
    pub fn replay<'a>(
        &mut self,
        start: &[Signal],
        cycles: impl IntoIterator<Item = &'a Vec<Signal>>,
    ) -> Option<Trace> {
        let mut trace = Trace::new(start.to_vec(), Vec::new());
        self.reset(start);
        for inputs in cycles {
            self.set_inputs(inputs);
            let allowed = self.evaluate();
            let is_bad = allowed & self.bad() != 0;
            if is_bad || self.advance(allowed) != 0 {
                trace.cycles.push(inputs.clone());
            }
            if is_bad {
                return Some(trace);
            }
        }
        None
    }
}
