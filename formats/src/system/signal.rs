//! The wires of a netlist.

/// A node of a [`System`](super::System), or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signal(u32);

impl Signal {
    /// Node 0.
    pub const FALSE: Signal = Signal(0);
    /// The negation of node 0.
    pub const TRUE: Signal = Signal(1);

    /// The node at this position, not negated.
    pub fn of_node(node: usize) -> Signal {
        Signal(2 * node as u32)
    }

    /// The position of its node.
    pub fn node(self) -> usize {
        self.0 as usize / 2
    }

    /// Whether it is true where its node is false.
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// Its negation if the condition holds, and otherwise itself.
    pub fn negated_if(self, condition: bool) -> Signal {
        Signal(self.0 ^ u32::from(condition))
    }
}

impl From<bool> for Signal {
    fn from(value: bool) -> Signal {
        Signal(value.into())
    }
}

impl std::ops::Not for Signal {
    type Output = Signal;

    fn not(self) -> Signal {
        Signal(self.0 ^ 1)
    }
}
