//! What the search for a strategy knows that makes the strategy's game easy to refute.

use cpdl_formats::system;

use super::circuit::{Circuit, Signal};

/// It changes the time of the search with decision diagrams, and never the answer.
#[derive(Default)]
pub struct Advice {
    /// The model's inputs and latches, in an order that keeps the diagrams small.
    pub order: Vec<system::Signal>,
    /// Gates and wires as in a [`Strategy`](system::Strategy). The first gate has this number.
    pub first_gate: usize,
    pub gates: Vec<[u32; 2]>,
    /// The wires of [`Circuit::regions`].
    pub regions: Vec<u32>,
}

impl Advice {
    /// `signal` gives the circuit's signal for one of the system.
    pub fn give(&self, circuit: &mut Circuit, signal: impl Fn(system::Signal) -> Signal) {
        let nodes = (0..self.first_gate).map(|node| signal(system::Signal::of_node(node)));
        let mut nodes = Vec::from_iter(nodes);
        let read = |nodes: &[Signal], wire: u32| nodes[wire as usize / 2].negated_if(wire & 1 == 1);
        for operands in &self.gates {
            nodes.push(circuit.and(operands.map(|wire| read(&nodes, wire))));
        }
        circuit.regions = self.regions.iter().map(|&wire| read(&nodes, wire)).collect();
        circuit.order = self.order.iter().copied().map(signal).collect();
    }
}
