//! Writes a machine as a user would, and has it read.

use std::fmt;
use std::sync::Arc;

use cpdl_formats::system::{Claim, Property, Question, System, Temporal, TemporalNode};
use cpdl_formats::{Entry, ReadOptions, read_bytes};

use super::{Goal, Machine};
use crate::expr::{Expr, Op};
use crate::systems::circuit::Netlist;

impl Machine {
    /// Its text as AIGER, which leaves a formula out. Atom `i` has the symbol `pi`.
    fn aiger(&self) -> String {
        let (latches, inputs) = (self.latches.len(), self.inputs);
        let mut netlist = Netlist { atoms: latches + inputs, gates: Vec::new() };
        let mut lines: Vec<_> =
            (1..=inputs).map(|input| (2 * (latches + input)).to_string()).collect();
        for (latch, own) in self.latches.iter().zip((2..).step_by(2)) {
            let reset = latch.reset.as_ref().map_or(own, |reset| netlist.literal(reset));
            lines.push(format!("{own} {} {reset}", netlist.literal(&latch.next)));
        }
        let (bad, justice) = match &self.goal {
            Goal::Reach { bad, .. } => (Some(bad), None),
            Goal::Recur(justice) => (None, Some(&justice[..])),
            Goal::Meet(_) | Goal::Fail(_) => (None, Some(&[][..])),
        };
        let mut literal = |expr: &Expr| netlist.literal(expr).to_string();
        lines.extend(bad.into_iter().chain([&self.constraint]).map(&mut literal));
        lines.extend(justice.map(|all| all.len().to_string()));
        lines.extend(justice.into_iter().flatten().chain(&self.fairness).map(literal));
        let Netlist { atoms, gates } = netlist;
        lines.extend(
            gates.iter().zip(atoms + 1..).map(|((x, y), gate)| format!("{} {x} {y}", 2 * gate)),
        );
        lines.extend((0..inputs).map(|at| format!("i{at} p{}", latches + at)));
        lines.extend((0..latches).map(|at| format!("l{at} p{at}")));
        let (gates, fairness) = (gates.len(), self.fairness.len());
        let properties = if bad.is_some() { "1 1 0" } else { "0 1 1" };
        let header =
            format!("aag {} {inputs} {latches} 0 {gates} {properties} {fairness}", atoms + gates);
        format!("{header}\n{}\n", lines.join("\n"))
    }

    /// Its AIGER file, if that says all, and the depth that it is read with.
    pub fn circuit(&self) -> Option<(String, Option<usize>)> {
        match self.goal {
            Goal::Reach { depth, .. } => Some((self.aiger(), depth)),
            Goal::Recur(_) => Some((self.aiger(), None)),
            Goal::Meet(_) | Goal::Fail(_) => None,
        }
    }

    /// A problem that has a model exactly if the machine has a run.
    pub fn entry(&self) -> Entry {
        if let Goal::Fail(formula) = &self.goal {
            let circuit = read("circuit.aag", &self.aiger(), None).problem;
            let mut system = System::clone(&circuit.question().expect("it is a system").system);
            let formula = Temporal::new(|own| formula.add_to(own, system.latches()));
            system.take_properties();
            system.add_property(Property::new(Claim::Ctl(formula)));
            return Entry::of_problem("formula", Question::new(Arc::new(system), 0).problem());
        }
        let Goal::Meet(formula) = &self.goal else {
            let (text, depth) = self.circuit().expect("it has no formula");
            return read("circuit.aag", &text, depth);
        };
        let file = read("formula.ltl", &formula.to_string(), None);
        if self.latches.is_empty()
            && self.fairness.is_empty()
            && self.constraint.op == Op::Constant(true)
        {
            return file;
        }
        let [file, circuit] = [file, read("circuit.aag", &self.aiger(), None)]
            .map(|entry| entry.problem.question().expect("it is a system").as_asked());
        let mut system = System::clone(&circuit.system);
        system.take_properties();
        system.add_property(Property::new(Claim::Ltl(about(&file, &circuit.system))));
        Entry::of_problem("product", Question::new(Arc::new(system), 0).problem())
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.goal {
            Goal::Meet(formula) => writeln!(out, "a fair run with {formula}, of")?,
            Goal::Fail(formula) => writeln!(out, "{formula}, of")?,
            Goal::Reach { depth: Some(depth), .. } => writeln!(out, "--depth {depth}, of")?,
            _ => {}
        }
        out.write_str(&self.aiger())
    }
}

fn read(name: &str, text: &str, depth: Option<usize>) -> Entry {
    let mut options = ReadOptions::default();
    options.depth = depth;
    let entries = read_bytes(name, text.as_bytes(), &options);
    entries.unwrap_or_else(|error| panic!("{error}\nin\n{text}")).remove(0)
}

/// An LTL file's claim, about the circuit's signals that have the names of its propositions.
fn about(file: &Question, circuit: &System) -> Temporal {
    let formula = file.linear_formula().expect("an LTL file has one");
    Temporal::new(|copy| {
        for &node in formula.nodes() {
            copy.add(match node {
                TemporalNode::Signal(signal) if signal.node() > 0 => {
                    let mut all = circuit.inputs().iter().chain(circuit.latches());
                    let same = all.find(|&&own| circuit.symbol(own) == file.system.symbol(signal));
                    TemporalNode::Signal(
                        same.expect("it has each atom").negated_if(signal.is_negated()),
                    )
                }
                other => other,
            });
        }
        formula.root()
    })
}
