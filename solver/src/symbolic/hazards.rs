//! Finds by SAT a state in which an expression of a model has no value.

use cpdl_formats::system::{Node, Signal, System};
use rustc_hash::FxHashMap;

use super::sat::{Literal, Solver};
use crate::Reason;
use crate::run::limits::Budget;

/// Values under which a signal of a circuit without latches is true.
pub struct Occurrence {
    /// By node.
    values: Vec<bool>,
    /// The nodes that the signal depends on.
    cone: FxHashMap<usize, Literal>,
}

impl Occurrence {
    /// Each gate of the circuit comes after its operands. The solver sees only the signal's cone, which
    /// is small beside the model.
    pub fn find(
        circuit: &System,
        signal: Signal,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Reason> {
        let mut solver = Solver::new();
        let (mut cone, mut open) = (FxHashMap::from_iter([(0, !Literal::TRUE)]), Vec::new());
        let mut literal = |signal: Signal, solver: &mut Solver, open: &mut Vec<_>| {
            let own = cone.entry(signal.node()).or_insert_with(|| {
                let variable = solver.new_variable();
                open.push((signal.node(), variable));
                variable
            });
            own.negated_if(signal.is_negated())
        };
        let goal = literal(signal, &mut solver, &mut open);
        while let Some((node, gate)) = open.pop() {
            budget.tick()?;
            if let Node::And(operands) = circuit.nodes()[node] {
                let [one, other] = operands.map(|operand| literal(operand, &mut solver, &mut open));
                for clause in [&[!gate, one][..], &[!gate, other], &[gate, !one, !other]] {
                    solver.add_clause(clause, 0);
                }
            }
        }
        solver.add_clause(&[goal], 0);
        if !solver.solve(&[], None, budget)? {
            return Ok(None);
        }
        let mut found = Occurrence { values: Vec::new(), cone };
        for (position, node) in circuit.nodes().iter().enumerate() {
            found.values.push(match *node {
                Node::And(operands) => operands.iter().all(|&operand| found.value(operand)),
                _ => found.cone.get(&position).is_some_and(|&own| solver.is_true(own)),
            });
        }
        Ok(Some(found))
    }

    pub fn value(&self, signal: Signal) -> bool {
        self.values[signal.node()] != signal.is_negated()
    }

    pub fn depends_on(&self, signal: Signal) -> bool {
        self.cone.contains_key(&signal.node())
    }
}
