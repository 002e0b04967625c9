//! Bounded model checking: asks for a bad cycle after 0, 1, 2, ... steps of the unrolled circuit.

use std::ops::Range;
use std::sync::Arc;

use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Cnf, Signal, Trace};
use crate::symbolic::sat::{Answer, Literal, Solver};

/// The unrolling stops at this many literals, which take about 200 MiB.
const MAX_LITERALS: usize = 6 << 20;
/// The work of adding one literal.
const LITERAL_WORK: u64 = 8;

pub struct Bounded {
    cnf: Arc<Cnf>,
    solver: Solver,
    /// By variable of the circuit: its literal in the last cycle.
    last: Vec<Literal>,
    /// The latches of the first cycle, and the inputs of each.
    start: Vec<Literal>,
    inputs: Vec<Vec<Literal>>,
    /// The number of cycles that are known not to be bad.
    cleared: usize,
    literals: usize,
}

fn translate(last: &[Literal], literal: Literal) -> Literal {
    last[literal.variable()].negated_if(literal.is_negated())
}

impl Bounded {
    pub fn new(cnf: Arc<Cnf>) -> Bounded {
        let last = vec![Literal::TRUE; cnf.variable_count()];
        let (start, inputs) = (Vec::new(), Vec::new());
        Bounded { cnf, solver: Solver::new(), last, start, inputs, cleared: 0, literals: 0 }
    }

    pub fn work(&self) -> u64 {
        self.solver.work + LITERAL_WORK * self.literals as u64
    }

    pub fn depth(&self) -> usize {
        self.cleared
    }

    pub fn has_room(&self) -> bool {
        self.literals < MAX_LITERALS
    }

    /// Does about this much work. The first `safe` cycles are known not to be bad.
    pub fn run(
        &mut self,
        safe: usize,
        work: u64,
        budget: &mut Budget,
    ) -> Result<Option<Trace>, Reason> {
        if self.cleared == self.inputs.len() {
            self.unroll();
        }
        let (bad, limit) = (translate(&self.last, self.cnf.bad), self.solver.work + work);
        if self.cleared >= safe {
            match self.solver.solve_within(&[bad], None, limit, budget)? {
                Answer::Satisfiable => return Ok(Some(self.trace())),
                Answer::Paused => return Ok(None),
                Answer::Unsatisfiable => {}
            }
        }
        self.solver.add_clause(&[!bad], 0);
        self.cleared += 1;
        Ok(None)
    }

    fn unroll(&mut self) {
        let cnf = self.cnf.clone();
        let latches = cnf.latches.clone().map(Literal::of_variable);
        let state: Vec<Literal> = if self.inputs.is_empty() {
            let first = |latch: Literal| match [latch, !latch].map(|l| cnf.contradicts_reset(l)) {
                [false, false] => self.solver.new_variable(),
                [is_false, _] => Literal::TRUE.negated_if(is_false),
            };
            self.start = latches.map(first).collect();
            self.start.clone()
        } else {
            latches.map(|latch| translate(&self.last, cnf.next(latch))).collect()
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
        for &constraint in &cnf.constraints {
            self.solver.add_clause(&[translate(&self.last, constraint)], 0);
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

    fn trace(&self) -> Trace {
        let true_ones = |variables: &Range<usize>, literals: &[Literal]| -> Vec<Signal> {
            let pairs = variables.clone().map(Literal::of_variable).zip(literals);
            pairs
                .filter(|pair| self.solver.is_true(*pair.1))
                .map(|p| self.cnf.signal(p.0))
                .collect()
        };
        Trace {
            start: true_ones(&self.cnf.latches, &self.start),
            cycles: self.inputs.iter().map(|inputs| true_ones(&self.cnf.inputs, inputs)).collect(),
        }
    }
}
