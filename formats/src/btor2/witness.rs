//! BTOR2's format for counterexamples.

use std::fmt::Write;

use crate::system::{Claim, Question, Role, Signal};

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
