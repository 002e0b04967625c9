//! Proves that the signals of a circuit imply their functions, gate by gate.

use super::Prover;
use crate::Reason;
use crate::proof::StepId;
use crate::symbolic::bdd::diagram::{Bdd, Edge};
use crate::symbolic::bdd::gates::{ALL_CUTS, bottom_up};
use crate::symbolic::bdd::machine::Origin;
use crate::symbolic::circuit::Signal;

fn slot(signal: Signal) -> usize {
    2 * signal.node() + usize::from(signal.is_negated())
}

/// The gates as they were read, and what is proved of them.
#[derive(Default)]
pub struct Gates {
    /// By node.
    functions: Vec<Bdd>,
    /// By [`slot`]: that the signal implies its function.
    facts: Vec<Option<StepId>>,
}

impl Prover<'_, '_> {
    /// The function that a gate reads for a signal, and that the signal implies it. A variable's
    /// literal is the signal's own, so it needs no lemma.
    pub(super) fn read(&mut self, signal: Signal, reader: usize) -> (Bdd, Option<StepId>) {
        match self.machine.proxies.literal(&mut self.machine.manager, signal, reader) {
            Some(literal) => (literal, None),
            None => {
                let function = self.gates.functions[signal.node()].negated_if(signal.is_negated());
                (function, self.gates.facts[slot(signal)])
            }
        }
    }

    /// Proves what the parts of a step and these further signals need.
    pub(super) fn prove_gates(&mut self, conditions: &[Signal]) -> Result<(), Reason> {
        let circuit = self.circuit;
        let mut is_wanted = vec![false; 2 * circuit.len()];
        let want = |is_wanted: &mut [bool], signal: Signal, reader: usize| {
            let proxy = self.machine.proxies.0[signal.node()];
            is_wanted[slot(signal)] |= proxy.is_none_or(|proxy| proxy.since > reader);
        };
        for (var, reader) in self.machine.parts.iter().filter_map(|part| part.origin.definition()) {
            let signal = self.machine.meanings[var.index()];
            [signal, !signal].into_iter().for_each(|signal| want(&mut is_wanted, signal, reader));
        }
        let constraints = self.machine.parts.iter().filter_map(|part| match part.origin {
            Origin::Constraint(signal) => Some(signal),
            _ => None,
        });
        constraints
            .chain(conditions.iter().copied())
            .for_each(|signal| want(&mut is_wanted, signal, ALL_CUTS));
        for gate in (1..circuit.len()).rev().map(Signal::of_node) {
            for flip in [false, true] {
                if is_wanted[slot(gate.negated_if(flip))] {
                    circuit
                        .parts(gate)
                        .iter()
                        .for_each(|part| want(&mut is_wanted, part.negated_if(flip), gate.node()));
                }
            }
        }
        self.gates =
            Gates { functions: vec![Bdd::TRUE; circuit.len()], facts: vec![None; is_wanted.len()] };
        for gate in (1..circuit.len()).map(Signal::of_node) {
            let signs = [gate, !gate].map(|signal| is_wanted[slot(signal)]);
            if signs != [false; 2] {
                self.prove_gate(gate, signs)?;
            }
        }
        Ok(())
    }

    fn prove_gate(&mut self, gate: Signal, [if_true, if_false]: [bool; 2]) -> Result<(), Reason> {
        let (parts, node) = (self.circuit.parts(gate), gate.node());
        let mut operands =
            Vec::from_iter(parts.iter().map(|&part| (part, self.read(part, node).0)));
        bottom_up(&self.machine.manager, &mut operands, |(_, function)| function);
        let mut so_far = vec![Bdd::TRUE];
        for (position, (_, function)) in operands.iter().enumerate() {
            so_far.push(self.machine.manager.and(&so_far[position], function)?);
        }
        let steps = operands.iter().zip(so_far.windows(2));
        let steps = steps.map(|((part, function), pair)| {
            (*part, function.edge(), pair[0].edge(), pair[1].edge())
        });
        let all = so_far[operands.len()].clone();
        let (own, function) = (self.signal(gate), self.lit(&all));
        if if_true {
            let mut hints = vec![self.nodes.truth];
            for (part, operand, before, after) in steps.clone() {
                let literal = self.signal(part);
                hints.push(self.context.proof.part(own, literal));
                hints.extend(self.read(part, node).1);
                hints.extend(self.clash([before, operand, !after])?);
            }
            self.gates.facts[slot(gate)] =
                Some(self.context.proof.chain(&[!own, function], &hints));
        }
        if if_false {
            let mut hints = vec![self.nodes.truth];
            for (part, operand, before, after) in steps.rev() {
                hints.extend(self.clash([after, !operand, Edge::TRUE])?);
                hints.extend(self.clash([after, !before, Edge::TRUE])?);
                hints.extend(self.read(!part, node).1);
            }
            let literals = Vec::from_iter(parts.iter().map(|&part| self.signal(part)));
            hints.push(self.context.proof.whole(own, &literals).step);
            self.gates.facts[slot(!gate)] =
                Some(self.context.proof.chain(&[own, !function], &hints));
        }
        self.gates.functions[node] = all;
        Ok(())
    }
}
