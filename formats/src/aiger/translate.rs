//! The translation that `docs/language.md` gives. It simplifies nothing.

use super::netlist::{Literal, Netlist};
use super::{Circuit, names};
use crate::{Atom, Constraint, Formula, FormulaNode, Problem, Program, ProgramNode};
use crate::{Statement, Stop, Stopped};

/// The program that leads from one clock cycle to the next.
const STEP: &str = "step";

/// A circuit's global formulas, which all of its properties share.
#[derive(Clone)]
pub struct Translation<'a> {
    netlist: &'a Netlist,
    problem: Problem,
    /// By position in the netlist.
    atoms: Vec<Atom>,
    step: Program,
}

impl<'a> Translation<'a> {
    pub fn new(netlist: &'a Netlist, stop: &Stop) -> Result<Self, Stopped> {
        let mut problem = Problem::new();
        let atoms = names::declare(netlist, problem.syntax_mut(), stop)?;
        let action = problem.syntax_mut().action(STEP);
        let step = problem.syntax_mut().program(ProgramNode::Action(action));
        let mut own = Translation { netlist, problem, atoms, step };
        for gate in &netlist.gates {
            stop.poll()?;
            let (output, operands) =
                (own.literal(gate.output), gate.operands.map(|l| own.literal(l)));
            let both = own.formula(FormulaNode::And(operands.into()));
            let definition = own.formula(FormulaNode::Iff(output, both));
            own.add(Constraint::Global(definition), None, gate.line);
        }
        for latch in &netlist.latches {
            stop.poll()?;
            for flip in [0, 1] {
                let [now, then] =
                    [latch.next, latch.signal.literal].map(|l| own.literal(Literal(l.0 ^ flip)));
                let after = own.formula(FormulaNode::Box(step, then));
                let rule = own.formula(FormulaNode::Implies(now, after));
                own.add(Constraint::Global(rule), None, latch.signal.line);
            }
        }
        // No world needs a successor, so a path meets the constraints up to and including its bad
        // state, and owes nothing after it.
        for constraint in &netlist.constraints {
            stop.poll()?;
            let formula = own.literal(constraint.literal);
            own.add(Constraint::Global(formula), names::symbol(constraint), constraint.line);
        }
        Ok(own)
    }

    /// Adds the claim that no path from the reset values reaches this property's bad states.
    pub fn ask(mut self, property: usize) -> (Problem, Circuit) {
        let Netlist { inputs, latches, properties, .. } = self.netlist;
        let resets = latches.iter().filter_map(|latch| {
            Some(self.literal(Literal(latch.signal.literal.0 + u32::from(!latch.reset?))))
        });
        let resets = resets.collect();
        let initial = self.formula(FormulaNode::And(resets));
        let bad = &properties[property];
        let safe = self.literal(Literal(bad.literal.0 ^ 1));
        let steps = self.problem.syntax_mut().program(ProgramNode::Star(self.step));
        let always = self.formula(FormulaNode::Box(steps, safe));
        let claim = self.formula(FormulaNode::Implies(initial, always));
        self.add(Constraint::Prove(claim), names::symbol(bad), bad.line);
        let circuit = Circuit {
            inputs: self.atoms[..inputs.len()].to_vec(),
            latches: self.atoms[inputs.len()..][..latches.len()].to_vec(),
            bad: self.atom(bad.literal).map(|atom| (atom, !bad.literal.is_negated())),
            property,
        };
        (self.problem, circuit)
    }

    fn formula(&mut self, node: FormulaNode) -> Formula {
        self.problem.syntax_mut().formula(node)
    }

    /// A constant has none.
    fn atom(&self, literal: Literal) -> Option<Atom> {
        (literal.variable() > 0).then(|| self.atoms[self.netlist.positions[&literal.variable()]])
    }

    fn literal(&mut self, literal: Literal) -> Formula {
        match (self.atom(literal), literal.is_negated()) {
            (None, false) => self.formula(FormulaNode::False),
            (None, true) => self.formula(FormulaNode::True),
            (Some(atom), is_negated) => {
                let plain = self.formula(FormulaNode::Atom(atom));
                if is_negated { self.formula(FormulaNode::Not(plain)) } else { plain }
            }
        }
    }

    fn add(&mut self, constraint: Constraint, label: Option<String>, line: Option<usize>) {
        let statement = Statement { label, line, ..constraint.into() };
        self.problem.push(statement).expect("its formulas are the problem's, and it proves one");
    }
}
