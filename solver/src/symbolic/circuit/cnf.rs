//! The clauses of the part of a circuit that bears on its question.

use std::ops::Range;
use std::sync::Arc;

use super::eliminate::{Definition, eliminate};
use super::{Circuit, Node, Signal};
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::sat::{Literal, Solver};

/// The variables are the reserved ones, the inputs, the latches and the gates, in that order. Each
/// gate's clauses fix its value once the earlier variables have theirs.
#[derive(Clone)]
pub struct Cnf {
    pub inputs: Range<usize>,
    pub latches: Range<usize>,
    pub constraints: Vec<Literal>,
    pub invariants: Vec<Literal>,
    pub bad: Literal,
    /// By literal of a latch: what says that it holds in the next cycle, and whether the reset
    /// values rule it out.
    next: Vec<Literal>,
    contradicts_reset: Vec<bool>,
    /// By variable.
    signals: Vec<Signal>,
    definitions: Arc<[Definition]>,
    size: usize,
    /// By variable: where the other variables of its clauses are in `operands`.
    operand_ranges: Vec<Range<u32>>,
    operands: Vec<Literal>,
    /// By node.
    literals: Vec<Option<Literal>>,
}

impl Cnf {
    pub fn new(circuit: &Circuit, budget: &mut Budget) -> Result<Cnf, Reason> {
        let inside = circuit.cone_of_influence();
        let mut kinds: [Vec<usize>; 3] = Default::default();
        let mut kept = [&circuit.constraints[..], &circuit.invariants, &[circuit.bad]].concat();
        let mut by_node = vec![Definition::new(); circuit.len()];
        // While gates are eliminated, a node's position serves as its variable.
        let raw =
            |signal: Signal| Literal::of_variable(signal.node()).negated_if(signal.is_negated());
        for (index, node) in circuit.nodes.iter().enumerate().filter(|&(index, _)| inside[index]) {
            match node {
                Node::True => {}
                Node::Input(_) => kinds[0].push(index),
                Node::Latch(position) => {
                    kinds[1].push(index);
                    kept.push(circuit.latches[*position].next);
                }
                Node::And(parts) => {
                    let gate = Literal::of_variable(index);
                    by_node[index].extend(parts.iter().map(|&part| vec![raw(part), !gate]));
                    by_node[index].push(parts.iter().map(|&p| !raw(p)).chain([gate]).collect());
                }
            }
        }
        eliminate(&mut by_node, kept.into_iter().map(raw), budget)?;
        kinds[2].extend((0..circuit.len()).filter(|&node| !by_node[node].is_empty()));
        let mut signals = vec![Signal::TRUE; Literal::RESERVED];
        let mut literals = vec![None; circuit.len()];
        literals[Signal::TRUE.node()] = Some(Literal::TRUE);
        let [inputs, latches, _] = kinds.map(|nodes| {
            let first = signals.len();
            for node in nodes {
                literals[node] = Some(Literal::of_variable(signals.len()));
                signals.push(Signal::of_node(node));
            }
            first..signals.len()
        });
        let rename = |raw: Literal| {
            literals[raw.variable()].expect("it was not eliminated").negated_if(raw.is_negated())
        };
        let mut definitions: Vec<Definition> =
            signals.iter().map(|signal| std::mem::take(&mut by_node[signal.node()])).collect();
        definitions.iter_mut().flatten().flatten().for_each(|literal| *literal = rename(*literal));
        let mut next = vec![Literal::TRUE; 2 * latches.end];
        let mut contradicts_reset = vec![false; 2 * latches.end];
        for latch in circuit.latches.iter().filter(|latch| inside[latch.signal.node()]) {
            for value in [false, true] {
                let literal = rename(raw(latch.signal)).negated_if(!value);
                next[literal.index()] = rename(raw(latch.next)).negated_if(!value);
                contradicts_reset[literal.index()] = latch.reset == Some(!value);
            }
        }
        let (operand_ranges, operands) = operands_of(&definitions);
        Ok(Cnf {
            constraints: circuit.constraints.iter().map(|&signal| rename(raw(signal))).collect(),
            invariants: circuit.invariants.iter().map(|&signal| rename(raw(signal))).collect(),
            size: signals.len() + definitions.iter().flatten().map(Vec::len).sum::<usize>(),
            bad: rename(raw(circuit.bad)),
            inputs,
            latches,
            next,
            contradicts_reset,
            signals,
            definitions: definitions.into(),
            operand_ranges,
            operands,
            literals,
        })
    }

    pub fn variable_count(&self) -> usize {
        self.signals.len()
    }

    /// The number of literals in all clauses.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The same circuit with these literals of latches in place of the reset values.
    pub fn starting_in(&self, state: &[Signal]) -> Cnf {
        let mut contradicts_reset = vec![false; self.contradicts_reset.len()];
        for literal in state.iter().filter_map(|&latch| self.literal(latch)) {
            contradicts_reset[(!literal).index()] = true;
        }
        Cnf { contradicts_reset, ..self.clone() }
    }

    /// The clauses of a gate. Each ends with the gate's own literal.
    pub fn definition(&self, variable: usize) -> &[Vec<Literal>] {
        &self.definitions[variable]
    }

    #[inline]
    pub fn next(&self, latch: Literal) -> Literal {
        self.next[latch.index()]
    }

    #[inline]
    pub fn contradicts_reset(&self, latch: Literal) -> bool {
        self.contradicts_reset[latch.index()]
    }

    /// The literals that every first cycle has.
    pub fn resets(&self) -> impl Iterator<Item = Literal> {
        let both = self.latches.clone().map(Literal::of_variable).flat_map(|latch| [latch, !latch]);
        both.filter(|&literal| self.contradicts_reset(!literal))
    }

    pub fn signal(&self, literal: Literal) -> Signal {
        self.signals[literal.variable()].negated_if(literal.is_negated())
    }

    /// A latch has none if it does not bear on the question.
    pub fn literal(&self, latch: Signal) -> Option<Literal> {
        Some(self.literals[latch.node()]?.negated_if(latch.is_negated()))
    }

    /// A solver with the gates' clauses, without the constraints.
    pub fn solver(&self) -> Solver {
        let mut solver = Solver::new();
        (Literal::RESERVED..self.variable_count()).for_each(|_| _ = solver.new_variable());
        self.definitions.iter().flatten().for_each(|clause| solver.add_clause(clause, 0));
        solver
    }
}

fn operands_of(definitions: &[Definition]) -> (Vec<Range<u32>>, Vec<Literal>) {
    let (mut ranges, mut operands, mut own) = (Vec::new(), Vec::new(), Vec::new());
    for definition in definitions {
        own.extend(definition.iter().flat_map(|c| &c[..c.len() - 1]).map(|l| l.positive()));
        own.sort_unstable();
        own.dedup();
        ranges.push(operands.len() as u32..(operands.len() + own.len()) as u32);
        operands.append(&mut own);
    }
    (ranges, operands)
}

/// Finds the variables that some literals depend on within one cycle.
#[derive(Default)]
pub struct Support {
    variables: Vec<Literal>,
    /// By variable; all false between uses.
    seen: Vec<bool>,
}

impl Support {
    pub fn of(&mut self, cnf: &Cnf, roots: impl IntoIterator<Item = Literal>) -> &[Literal] {
        let Support { variables, seen } = self;
        seen.resize(cnf.variable_count(), false);
        variables.clear();
        let mut is_new =
            |literal: &Literal| !std::mem::replace(&mut seen[literal.variable()], true);
        variables.extend(roots.into_iter().map(Literal::positive).filter(&mut is_new));
        let mut done = 0;
        while let Some(variable) = variables.get(done) {
            let Range { start, end } = cnf.operand_ranges[variable.variable()];
            for operand in &cnf.operands[start as usize..end as usize] {
                if is_new(operand) {
                    variables.push(*operand);
                }
            }
            done += 1;
        }
        variables.iter().for_each(|variable| seen[variable.variable()] = false);
        variables
    }
}
