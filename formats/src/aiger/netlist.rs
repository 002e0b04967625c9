//! A circuit as its file gives it.

use rustc_hash::FxHashMap;

/// Twice a variable, plus 1 for its negation. Variable 0 is the constant false.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal(pub u32);

impl Literal {
    pub fn variable(self) -> u32 {
        self.0 / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }
}

/// A literal on a line of its own: an input, a property or a constraint.
pub struct Signal {
    pub literal: Literal,
    /// The binary format has no lines for inputs.
    pub line: Option<usize>,
    pub symbol: Option<String>,
}

pub struct Latch {
    pub signal: Signal,
    pub next: Literal,
    /// An uninitialised latch has none.
    pub reset: Option<bool>,
}

pub struct Gate {
    pub output: Literal,
    pub operands: [Literal; 2],
    pub line: Option<usize>,
}

/// Every literal is defined exactly once, and no gate depends on itself.
#[derive(Default)]
pub struct Netlist {
    pub inputs: Vec<Signal>,
    pub latches: Vec<Latch>,
    pub gates: Vec<Gate>,
    /// The bad-state properties, or the outputs if there are none.
    pub properties: Vec<Signal>,
    pub constraints: Vec<Signal>,
    /// By variable: its position among the inputs, then the latches, then the gates.
    pub positions: FxHashMap<u32, usize>,
}

impl Netlist {
    /// The number of inputs, latches, gates and constraints.
    pub fn size(&self) -> usize {
        self.positions.len() + self.constraints.len()
    }

    /// The position among the gates of the one that defines this literal.
    fn gate_of(&self, literal: Literal) -> Option<usize> {
        let position = self.positions.get(&literal.variable())?;
        position.checked_sub(self.inputs.len() + self.latches.len())
    }

    /// A gate that depends on itself with no latch in between.
    pub fn find_cycle(&self) -> Option<&Gate> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            New,
            Open,
            Done,
        }
        let mut visits = vec![Visit::New; self.gates.len()];
        let mut path = Vec::new();
        for first in 0..self.gates.len() {
            path.extend((visits[first] == Visit::New).then_some(first));
            while let Some(&gate) = path.last() {
                visits[gate] = Visit::Open;
                let operands = self.gates[gate].operands.into_iter();
                match operands.filter_map(|l| self.gate_of(l)).find(|&g| visits[g] != Visit::Done) {
                    Some(operand) if visits[operand] == Visit::Open => {
                        return Some(&self.gates[operand]);
                    }
                    Some(operand) => path.push(operand),
                    None => {
                        visits[gate] = Visit::Done;
                        path.pop();
                    }
                }
            }
        }
        None
    }
}
