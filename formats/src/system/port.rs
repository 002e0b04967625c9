//! The states and inputs of a BTOR2 file, and its format for counterexamples.

use std::fmt::Write;

use super::{Claim, Question, Role, Signal};

/// A line `state` or `input`.
#[derive(Clone, Debug)]
pub(crate) struct Port {
    pub symbol: Option<String>,
    pub role: Role,
    /// For an array, the bits of its index.
    pub index_width: Option<usize>,
    /// An array's elements stand side by side.
    pub bits: Vec<Signal>,
    pub has_init: bool,
    pub has_next: bool,
}

impl Port {
    /// Whether the file leaves its value in this cycle open.
    fn is_free(&self, cycle: usize) -> bool {
        if cycle == 0 { !self.has_init } else { !self.has_next }
    }

    /// A bit vector is its own only element.
    pub fn elements(&self) -> impl Iterator<Item = &[Signal]> {
        self.bits.chunks(self.bits.len() >> self.index_width.unwrap_or(0))
    }
}

impl Question {
    /// A counterexample of this many cycles in BTOR2's witness format. `value` tells whether an input
    /// or a latch is true in a cycle.
    ///
    /// The first frame gives each state that has no `init`, and the later ones each without a `next`.
    pub fn btor2_witness(&self, cycles: usize, value: impl Fn(usize, Signal) -> bool) -> String {
        let is_justice =
            |position: usize| matches!(self.system.properties()[position].claim, Claim::Justice(_));
        let kind = is_justice(self.position);
        let number = (0..self.position).filter(|&earlier| is_justice(earlier) == kind).count();
        let mut text = format!("sat\n{}{number}\n", if kind { 'j' } else { 'b' });
        for cycle in 0..cycles {
            for (role, mark) in [(Role::State, '#'), (Role::Input, '@')] {
                let ports = self.system.ports.iter().filter(|port| port.role == role).enumerate();
                let mut free = ports.filter(|(_, port)| port.is_free(cycle)).peekable();
                if role == Role::Input || cycle == 0 || free.peek().is_some() {
                    let _ = writeln!(text, "{mark}{cycle}");
                }
                for (number, port) in free {
                    for (index, bits) in port.elements().enumerate() {
                        let _ = write!(text, "{number} ");
                        if let Some(width) = port.index_width {
                            let _ = write!(text, "[{index:0width$b}] ");
                        }
                        text.extend(
                            bits.iter().rev().map(|&bit| if value(cycle, bit) { '1' } else { '0' }),
                        );
                        if let Some(symbol) = &port.symbol {
                            let _ = write!(text, " {symbol}{mark}{cycle}");
                        }
                        text.push('\n');
                    }
                }
            }
        }
        text + ".\n"
    }
}
