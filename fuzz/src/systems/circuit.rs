//! Writes a system as AIGER and has it read, so that the reader's translation is tested too.

use cpdl_formats::{ReadOptions, read_bytes};

use super::System;
use crate::Case;
use crate::expr::{Expr, Op};

/// AIGER's literals: twice a variable, plus one for its negation. Atom `i` is variable `i + 1`.
pub(super) struct Netlist {
    pub atoms: usize,
    pub gates: Vec<(usize, usize)>,
}

impl Netlist {
    fn and(&mut self, x: usize, y: usize) -> usize {
        self.gates.push((x, y));
        2 * (self.atoms + self.gates.len())
    }

    pub fn literal(&mut self, expr: &Expr) -> usize {
        let parts: Vec<usize> = expr.args.iter().map(|arg| self.literal(arg)).collect();
        let mut all = |sign: usize| {
            let signed = parts.iter().map(|part| part ^ sign);
            signed.reduce(|x, y| self.and(x, y)).unwrap_or(1) ^ sign
        };
        match expr.op {
            Op::Constant(value) => value.into(),
            Op::Atom(index) => 2 * (index + 1),
            Op::Not => parts[0] ^ 1,
            Op::And => all(0),
            Op::Or => all(1),
            Op::Iff => {
                let (both, either) = (all(0), all(1));
                self.and(both ^ 1, either) ^ 1
            }
            _ => unreachable!("a system has no other operator"),
        }
    }
}

fn aiger(system: &System) -> String {
    let (latches, inputs) = (system.start.len(), system.inputs);
    let mut netlist = Netlist { atoms: latches + inputs, gates: Vec::new() };
    let mut lines: Vec<_> = (1..=inputs).map(|input| (2 * (latches + input)).to_string()).collect();
    let nexts = system.moves[0].next.iter().flatten();
    for ((next, start), latch) in nexts.zip(&system.start).zip((2..).step_by(2)) {
        let reset = start.map_or(latch, usize::from);
        lines.push(format!("{latch} {} {reset}", netlist.literal(next)));
    }
    let constraint = Some(&system.constraint).filter(|expr| expr.op != Op::Constant(true));
    let properties = [&system.bad].into_iter().chain(constraint);
    lines.extend(properties.map(|expr| netlist.literal(expr).to_string()));
    let Netlist { atoms, gates } = netlist;
    lines.extend(
        gates.iter().zip(atoms + 1..).map(|((x, y), gate)| format!("{} {x} {y}", 2 * gate)),
    );
    let (gates, constraints) = (gates.len(), usize::from(constraint.is_some()));
    let header = format!("aag {} {inputs} {latches} 0 {gates} 1 {constraints}", atoms + gates);
    format!("{header}\n{}\n", lines.join("\n"))
}

/// The problem has a countermodel exactly if a bad state is reachable.
pub(super) fn case(system: &System) -> Case {
    let text = aiger(system);
    match read_bytes("circuit.aag", text.as_bytes(), &ReadOptions::default()) {
        Ok(entries) => Case::from(&entries[0].problem),
        Err(error) => panic!("{error}\nin the circuit\n{text}"),
    }
}
