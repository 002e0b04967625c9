//! What has been proved of a system, as gates of that system.

use cpdl_formats::system::{self, Node, System};

use super::Netlist;
use super::wiring::Leaf;
use crate::symbolic::circuit::{self, Signal};

/// Why a safety property holds, for tools that check a circuit. Unlike the certificate, it has not
/// been through the checker.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Invariant {
    /// The question's system with more gates.
    pub system: System,
    /// A signal that is true in every cycle of every run, and implies that the cycle is not bad.
    pub holds: system::Signal,
    /// It is true in so many first cycles, and after any so many cycles in a row in which it is.
    pub cycles: usize,
}

impl Netlist {
    /// All proofs so far must have been of the shape that gives one.
    pub fn invariant(&mut self) -> Invariant {
        let differences: Vec<_> = self.machine.differences().collect();
        let (circuit, mut system) =
            (&mut self.machine.circuit, System::clone(&self.axioms.wiring.system));
        let equalities = circuit.none_of(differences);
        let all = circuit.and(self.proved.0.iter().copied().chain([equalities]));
        let mut is_used = vec![false; circuit.len()];
        is_used[all.node()] = true;
        for node in (0..circuit.len()).rev().map(Signal::of_node) {
            let is_wanted = is_used[node.node()];
            circuit.parts(node).iter().for_each(|part| is_used[part.node()] |= is_wanted);
        }
        let mut images = vec![system::Signal::TRUE; circuit.len()];
        for node in (0..circuit.len()).filter(|&node| is_used[node]).map(Signal::of_node) {
            let image = |part: &Signal| images[part.node()].negated_if(part.is_negated());
            images[node.node()] = match (circuit.node(node), self.axioms.wiring.leaves.get(&node)) {
                (circuit::Node::And(parts), _) => parts
                    .iter()
                    .map(image)
                    .fold(system::Signal::TRUE, |all, part| system.and(all, part)),
                (_, Some(&Leaf::Node(own))) => own,
                (_, Some(Leaf::IsFirst)) => is_first(&mut system),
                _ => continue,
            };
        }
        let holds = images[all.node()].negated_if(all.is_negated());
        Invariant { system, holds, cycles: self.proved.1 }
    }
}

/// That every latch has its reset value.
fn is_first(system: &mut System) -> system::Signal {
    system.latches().to_vec().into_iter().fold(system::Signal::TRUE, |all, latch| {
        let Node::Latch { reset: Some(reset), .. } = system.nodes()[latch.node()] else {
            return all;
        };
        let differs = system.xor(latch, reset);
        system.and(all, !differs)
    })
}
