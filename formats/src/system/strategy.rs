//! How a certificate defends a formula of CTL.

use serde::{Deserialize, Serialize};

use super::{Node, Signal, System};

/// The prover's decisions in the [game](super::Question::game) of a formula of CTL, as a circuit.
///
/// A *wire* is twice the position of a node, plus 1 for its negation. The system's nodes come first,
/// and then the strategy's gates. `docs/ctl.md` defines the game.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Strategy {
    /// To show that the formula fails: the value of each latch in the first state where it does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start: Option<Vec<bool>>,
    /// Conjunctions of two earlier wires.
    pub gates: Vec<[u32; 2]>,
    /// The states from which, the prover says, no fair run starts.
    pub unfair: u32,
    /// By subformula, when it is claimed and when its negation is: the states in which the prover
    /// takes the first of two ways. A missing wire is `false`.
    pub choices: Vec<[u32; 2]>,
    /// By subformula, and last for the claim that a fair run starts; then by the fairness condition
    /// that is asked for; then by input: its value. The opponent picks a missing one.
    pub moves: Vec<Vec<Vec<u32>>>,
}

/// Why a strategy makes no game.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StrategyError {
    /// The property is not one that has a game. It says why.
    #[error("{0}")]
    Property(&'static str),
    /// A wire names no node, or a gate that comes later.
    #[error("there is no earlier wire {0}")]
    Missing(u32),
    /// A wire depends on an input that is not settled when it is read.
    #[error("wire {0} depends on an input that is chosen later")]
    Early(u32),
    /// The first state has too few or too many values.
    #[error("its start does not have one value for each latch")]
    Start,
}

/// The signals of a strategy's wires.
pub(super) struct Wires {
    /// By node: its signal, and how many of the first inputs settle its value.
    nodes: Vec<(Signal, usize)>,
}

impl Wires {
    /// Adds the gates to the system.
    pub fn new(system: &mut System, gates: &[[u32; 2]]) -> Result<Wires, StrategyError> {
        let mut nodes = Vec::from_iter((0..system.nodes().len()).map(|n| (Signal::of_node(n), 0)));
        for (input, count) in system.inputs().iter().zip(1..) {
            nodes[input.node()].1 = count;
        }
        let order = system.order();
        for signal in order.map_err(|_| StrategyError::Property("a gate depends on itself"))? {
            if let Node::And([f, g]) = system.nodes()[signal.node()] {
                nodes[signal.node()].1 = nodes[f.node()].1.max(nodes[g.node()].1);
            }
        }
        let mut own = Wires { nodes };
        for &[one, other] in gates {
            let [(f, m), (g, n)] = [own.find(one)?, own.find(other)?];
            own.nodes.push((system.and(f, g), m.max(n)));
        }
        Ok(own)
    }

    fn find(&self, wire: u32) -> Result<(Signal, usize), StrategyError> {
        let &(signal, inputs) =
            self.nodes.get(wire as usize / 2).ok_or(StrategyError::Missing(wire))?;
        Ok((signal.negated_if(wire % 2 == 1), inputs))
    }

    /// The signal of a wire that may read the latches and so many of the first inputs.
    pub fn get(&self, wire: u32, settled: usize) -> Result<Signal, StrategyError> {
        let (signal, inputs) = self.find(wire)?;
        if inputs <= settled { Ok(signal) } else { Err(StrategyError::Early(wire)) }
    }

    /// Whether a signal of the system depends on the latches alone.
    pub fn is_state(&self, signal: Signal) -> bool {
        self.nodes[signal.node()].1 == 0
    }
}
