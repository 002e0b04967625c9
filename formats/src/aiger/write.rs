//! Writes a system as binary AIGER.

use std::io::{self, Write};

use super::notes::Notes;
use crate::system::{Claim, Node, Signal, System};

fn unfit(message: impl ToString) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message.to_string())
}

/// Seven bits at a time, the lowest first.
fn write_number(out: &mut impl Write, mut number: u32) -> io::Result<()> {
    while number >= 0x80 {
        out.write_all(&[number as u8 | 0x80])?;
        number >>= 7;
    }
    out.write_all(&[number as u8])
}

impl System {
    /// Writes it as binary AIGER 1.9. Give it a buffered output.
    ///
    /// The inputs and the latches keep their order, and the safety properties come before the justice
    /// properties; no other kind can be written. The variables, and the places of the properties, go
    /// into the comment, where cpdl's reader finds them.
    pub fn write_aiger(&self, mut out: impl Write) -> io::Result<()> {
        let gates = self.order().map_err(unfit)?.into_iter().filter_map(|gate| {
            let Node::And(operands) = self.nodes()[gate.node()] else { return None };
            Some((gate, operands))
        });
        let gates = Vec::from_iter(gates);
        let mut numbers = vec![0; self.nodes().len()];
        let all =
            self.inputs().iter().chain(self.latches()).chain(gates.iter().map(|gate| &gate.0));
        all.zip(1..).for_each(|(signal, variable)| numbers[signal.node()] = variable);
        let literal = |signal: Signal| 2 * numbers[signal.node()] + u32::from(signal.is_negated());

        let (mut bad, mut justice) = (Vec::new(), Vec::new());
        for property in self.properties() {
            match &property.claim {
                Claim::Safety(signal) => bad.push((property, *signal)),
                Claim::Justice(signals) => justice.push((property, signals)),
                _ => return Err(unfit("AIGER has only safety and justice properties")),
            }
        }
        let (constraints, fairness) = (self.constraints(), self.fairness());
        write!(out, "aig {} {} {}", numbers.len() - 1, self.inputs().len(), self.latches().len())?;
        write!(out, " 0 {} {} {}", gates.len(), bad.len(), constraints.len())?;
        writeln!(out, " {} {}", justice.len(), fairness.len())?;
        for &latch in self.latches() {
            match self.nodes()[latch.node()] {
                Node::Latch { next, reset: Some(Signal::FALSE) } => {
                    writeln!(out, "{}", literal(next))?
                }
                Node::Latch { next, reset } => {
                    writeln!(out, "{} {}", literal(next), literal(reset.unwrap_or(latch)))?
                }
                _ => {}
            }
        }
        let bad_and_constraints =
            bad.iter().map(|b| b.1).chain(constraints.iter().map(|c| c.signal));
        let lines = bad_and_constraints
            .map(literal)
            .chain(justice.iter().map(|(_, signals)| signals.len() as u32))
            .chain(justice.iter().flat_map(|(_, signals)| signals.iter().copied()).map(literal))
            .chain(fairness.iter().map(|condition| literal(condition.signal)));
        for number in lines {
            writeln!(out, "{number}")?;
        }
        for &(gate, operands) in &gates {
            let [one, other] = operands.map(literal);
            write_number(&mut out, literal(gate) - one.max(other))?;
            write_number(&mut out, one.abs_diff(other))?;
        }

        let symbols: [(char, Vec<Option<&str>>); 6] = [
            ('i', self.inputs().iter().map(|&input| self.symbol(input)).collect()),
            ('l', self.latches().iter().map(|&latch| self.symbol(latch)).collect()),
            ('b', bad.iter().map(|(property, _)| property.label.as_deref()).collect()),
            ('c', constraints.iter().map(|condition| condition.label.as_deref()).collect()),
            ('j', justice.iter().map(|(property, _)| property.label.as_deref()).collect()),
            ('f', fairness.iter().map(|condition| condition.label.as_deref()).collect()),
        ];
        for (kind, names) in symbols {
            for (position, name) in names.into_iter().enumerate() {
                let Some(name) = name.and_then(crate::system::tidy) else { continue };
                writeln!(out, "{kind}{position} {name}")?;
            }
        }
        let properties = bad.iter().map(|own| own.0).chain(justice.iter().map(|own| own.0));
        Notes::new(self.variables(), properties, literal).write(out)
    }
}
