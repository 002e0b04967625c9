//! Copies of a circuit's clauses, one for each cycle, in one SAT solver.

use std::ops::Range;
use std::sync::Arc;

use crate::symbolic::circuit::{Cnf, Signal, Trace};
use crate::symbolic::sat::{Literal, Solver};

/// The unrolling stops at this many literals, which take about 200 MiB.
const MAX_LITERALS: usize = 6 << 20;
/// The work of adding one literal.
const LITERAL_WORK: u64 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    AtReset,
    Anywhere,
}

pub struct Unrolling {
    cnf: Arc<Cnf>,
    pub solver: Solver,
    /// By variable of the circuit: its literal in the last cycle.
    last: Vec<Literal>,
    /// The latches of the first cycle, and the inputs of each.
    start: Vec<Literal>,
    inputs: Vec<Vec<Literal>>,
    literals: usize,
    /// What holds in each cycle, with the literal under which it does.
    given: Vec<(Literal, Literal)>,
}

fn translate(last: &[Literal], literal: Literal) -> Literal {
    last[literal.variable()].negated_if(literal.is_negated())
}

impl Unrolling {
    /// It has no cycle yet.
    pub fn new(cnf: Arc<Cnf>, start: Start) -> Unrolling {
        let (mut solver, last) =
            (Solver::for_long_queries(), vec![Literal::TRUE; cnf.variable_count()]);
        let first = |latch: Literal| match [latch, !latch].map(|l| cnf.contradicts_reset(l)) {
            [is_false, is_true] if is_false != is_true && start == Start::AtReset => {
                Literal::TRUE.negated_if(is_false)
            }
            _ => solver.new_variable(),
        };
        let start = cnf.latches.clone().map(Literal::of_variable).map(first).collect();
        let given = cnf.constraints.iter().chain(&cnf.invariants);
        let given = given.map(|&literal| (literal, Literal::TRUE)).collect();
        Unrolling { cnf, solver, last, start, inputs: Vec::new(), literals: 0, given }
    }

    /// Lets each of these constraints, which are in order, hold only under a literal of its own. There
    /// must be no cycle yet.
    pub fn guard(&mut self, constraints: &[Literal]) -> Vec<Literal> {
        debug_assert!(self.cycles() == 0 && constraints.is_sorted());
        let guards = Vec::from_iter(constraints.iter().map(|_| self.solver.new_variable()));
        for (literal, guard) in &mut self.given {
            *guard = constraints.binary_search(literal).map_or(*guard, |at| guards[at]);
        }
        guards
    }

    pub fn work(&self) -> u64 {
        self.solver.work + LITERAL_WORK * self.literals as u64
    }

    pub fn cycles(&self) -> usize {
        self.inputs.len()
    }

    pub fn is_full(&self) -> bool {
        self.literals >= MAX_LITERALS
    }

    /// That the last cycle is bad.
    pub fn bad(&self) -> Literal {
        translate(&self.last, self.cnf.bad)
    }

    /// The literal of the last cycle for one of the circuit.
    pub fn latest(&self, literal: Literal) -> Literal {
        translate(&self.last, literal)
    }

    pub fn add_cycle(&mut self) {
        self.solver.end_query();
        let cnf = self.cnf.clone();
        let latches = cnf.latches.clone().map(Literal::of_variable);
        let state: Vec<Literal> = match self.inputs.is_empty() {
            true => self.start.clone(),
            false => latches.map(|latch| translate(&self.last, cnf.next(latch))).collect(),
        };
        self.last[cnf.latches.clone()].copy_from_slice(&state);
        self.last[cnf.inputs.clone()].fill_with(|| self.solver.new_variable());
        self.inputs.push(self.last[cnf.inputs.clone()].to_vec());
        let mut clause = Vec::new();
        for gate in cnf.latches.end..cnf.variable_count() {
            if let Some(known) = self.known_value(gate) {
                self.last[gate] = known;
                continue;
            }
            self.last[gate] = self.solver.new_variable();
            for original in cnf.definition(gate) {
                clause.clear();
                clause.extend(original.iter().map(|&literal| translate(&self.last, literal)));
                self.solver.add_clause(&clause, 0);
                self.literals += clause.len();
            }
        }
        for &(literal, guard) in &self.given {
            self.solver.add_clause(&[!guard, translate(&self.last, literal)], 0);
        }
        self.literals += cnf.variable_count();
    }

    /// The constant or the operand that a gate equals, where constants decide the rest.
    fn known_value(&self, gate: usize) -> Option<Literal> {
        // For each value of the gate, an operand's literal that forces it.
        let mut causes = [None; 2];
        for clause in self.cnf.definition(gate) {
            let (own, operands) = clause.split_last()?;
            let operands = operands.iter().map(|&literal| translate(&self.last, literal));
            let mut open = operands.filter(|&literal| !self.solver.is_false(literal));
            match (open.next(), open.next()) {
                (None, _) => return Some(Literal::TRUE.negated_if(own.is_negated())),
                (Some(only), None) => causes[usize::from(own.is_negated())] = Some(!only),
                _ => {}
            }
        }
        causes[0].filter(|&cause| causes[1] == Some(!cause))
    }

    /// The run that the solver's model describes.
    pub fn trace(&self) -> Trace {
        let true_ones = |variables: &Range<usize>, literals: &[Literal]| -> Vec<Signal> {
            let pairs = variables.clone().map(Literal::of_variable).zip(literals);
            let held = pairs.filter(|pair| self.solver.is_true(*pair.1));
            held.map(|pair| self.cnf.signal(pair.0)).collect()
        };
        let cycles = self.inputs.iter().map(|inputs| true_ones(&self.cnf.inputs, inputs));
        Trace::new(true_ones(&self.cnf.latches, &self.start), cycles.collect())
    }
}
