//! What is left of a circuit when it takes one action or none. In a protocol that is a few gates.

use super::{Choice, Circuit, Node, Signal};

/// Its signals are those of the whole circuit.
#[derive(Clone, Default)]
pub struct Slice {
    pub inputs: Vec<Signal>,
    /// Each gate with its operands, in order.
    pub gates: Vec<(Signal, Vec<Signal>)>,
    /// The latches that may change, with their next values.
    pub changes: Vec<(Signal, Signal)>,
    pub constraints: Vec<Signal>,
    /// In the slice of the last cycle: that it is bad.
    pub goal: Option<Signal>,
}

impl Slice {
    pub fn size(&self) -> usize {
        self.gates.iter().map(|gate| gate.1.len()).sum::<usize>() + self.changes.len() + 1
    }
}

impl Circuit {
    /// The slice in which the choice's signal is an input. With no choice, that of a bad cycle.
    pub fn slice(&self, choice: Option<&Choice>) -> Slice {
        let own = choice.map(|choice| choice.signal.node());
        // By node: a constant, an earlier signal that it equals, or itself.
        let mut images: Vec<Signal> = (0..self.len()).map(Signal::of_node).collect();
        let others = self.choices.iter().map(|other| other.signal.node());
        others.filter(|&node| Some(node) != own).for_each(|node| images[node] = Signal::FALSE);
        let image = |images: &[Signal], s: Signal| images[s.node()].negated_if(s.is_negated());
        for (index, node) in self.nodes.iter().enumerate() {
            let Node::And(parts) = node else { continue };
            if Some(index) == own || images[index] == Signal::FALSE {
                continue;
            }
            let mut open = parts.iter().map(|&p| image(&images, p)).filter(|&p| p != Signal::TRUE);
            images[index] =
                match (open.clone().any(|p| p == Signal::FALSE), open.next(), open.next()) {
                    (true, ..) => Signal::FALSE,
                    (_, first, None) => first.unwrap_or(Signal::TRUE),
                    _ => continue,
                };
        }
        let changes = self.latches.iter().map(|latch| (latch.signal, image(&images, latch.next)));
        let mut slice = Slice {
            changes: changes.filter(|(now, next)| choice.is_some() && now != next).collect(),
            constraints: self.constraints.iter().map(|&c| image(&images, c)).collect(),
            goal: choice.is_none().then(|| image(&images, self.bad)),
            ..Slice::default()
        };
        let mut is_used = vec![false; self.len()];
        let roots = slice.changes.iter().map(|change| &change.1).chain(&slice.constraints);
        roots.chain(&slice.goal).for_each(|root| is_used[root.node()] = true);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            match node {
                _ if !is_used[index] || Some(index) == own => {}
                Node::Input(_) => slice.inputs.push(Signal::of_node(index)),
                Node::And(parts) => {
                    let parts = parts.iter().map(|&part| image(&images, part));
                    let parts: Vec<Signal> = parts.filter(|&part| part != Signal::TRUE).collect();
                    parts.iter().for_each(|part| is_used[part.node()] = true);
                    slice.gates.push((Signal::of_node(index), parts));
                }
                Node::True | Node::Latch(_) => {}
            }
        }
        slice.gates.reverse();
        slice
    }
}
