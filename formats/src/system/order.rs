//! An order in which to compute the nodes of a cycle.

use super::{Node, Signal, System};

/// A gate or a reset that depends on itself within one cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a gate or a reset depends on itself")]
#[non_exhaustive]
pub struct Loop {
    /// A node on the loop: a latch, if there is one.
    pub signal: Signal,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    Open,
    Done,
}

impl System {
    /// The signals from which a node gets its value in the first cycle.
    fn operands(&self, node: usize) -> &[Signal] {
        match &self.nodes()[node] {
            Node::False | Node::Input => &[],
            Node::Latch { reset, .. } => reset.as_slice(),
            Node::And(operands) => operands,
        }
    }

    /// Every node, each gate after its operands and each latch after its reset.
    pub fn order(&self) -> Result<Vec<Signal>, Loop> {
        let mut visits = vec![Visit::New; self.nodes().len()];
        let (mut order, mut path) = (Vec::with_capacity(visits.len()), Vec::new());
        for first in 0..visits.len() {
            path.extend((visits[first] == Visit::New).then_some(first));
            while let Some(&node) = path.last() {
                visits[node] = Visit::Open;
                let mut operands = self.operands(node).iter().map(|operand| operand.node());
                match operands.find(|&operand| visits[operand] != Visit::Done) {
                    Some(operand) if visits[operand] == Visit::Open => {
                        let mut circle = path.iter().skip_while(|&&node| node != operand);
                        let latch =
                            circle.find(|&&n| matches!(self.nodes()[n], Node::Latch { .. }));
                        return Err(Loop { signal: Signal::of_node(*latch.unwrap_or(&operand)) });
                    }
                    Some(operand) => path.push(operand),
                    None => {
                        visits[node] = Visit::Done;
                        order.push(Signal::of_node(node));
                        path.pop();
                    }
                }
            }
        }
        Ok(order)
    }
}
