//! What is known of a formula once some atoms are true or false everywhere, and some programs are
//! empty. For a program, `false` means that it is empty.

use cpdl_formats::{
    Action, Atom, Constraint, Formula, FormulaNode, Operator, Program, ProgramNode, Syntax,
};

/// In this order, the value of a node depends only on earlier ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    Atom(Atom),
    Action(Action),
    Program(Program),
    Formula(Formula),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// It has the result exactly if some input has its trigger.
    Total,
    /// It has the result if some input has its trigger.
    Partial,
    /// Nothing is known of it, except that it grows with its inputs.
    Opaque,
    /// It is true exactly if its two inputs agree.
    Parity,
}

/// How a node depends on others. An input is positive if its trigger equals the result.
pub struct Gate {
    pub kind: Kind,
    pub result: bool,
    /// Each with its trigger.
    pub inputs: Vec<(Node, bool)>,
}

impl Gate {
    fn new(kind: Kind, result: bool, inputs: impl IntoIterator<Item = (Node, bool)>) -> Gate {
        Gate { kind, result, inputs: inputs.into_iter().collect() }
    }

    /// An atom or an action has no inputs, and no value of its own.
    pub fn of(syntax: &Syntax, node: Node) -> Gate {
        match node {
            Node::Formula(formula) => Gate::of_formula(syntax.operator(formula)),
            Node::Program(program) => Gate::of_program(&syntax[program]),
            Node::Atom(_) | Node::Action(_) => Gate::new(Kind::Opaque, true, []),
        }
    }

    /// It is true if the constraint is met.
    pub fn of_constraint(constraint: Constraint) -> Gate {
        match constraint {
            Constraint::Global(f) | Constraint::Local(f) => {
                Gate::new(Kind::Total, true, [(Node::Formula(f), true)])
            }
            Constraint::Prove(f) => Gate::new(Kind::Total, true, [(Node::Formula(f), false)]),
            Constraint::Inclusion(path, symbol) => Gate::new(
                Kind::Partial,
                true,
                [(Node::Program(path), false), (Node::Action(symbol.action), true)],
            ),
        }
    }

    fn of_formula(operator: &Operator) -> Gate {
        use {FormulaNode::*, Kind::*, Node::Formula as F};
        let empty = |action| (Node::Action(action), false);
        match *operator {
            Operator::Plain(True) => Gate::new(Total, false, []),
            Operator::Plain(False) => Gate::new(Total, true, []),
            Operator::Plain(Atom(atom)) | Operator::Nominal(atom) => {
                Gate::new(Total, true, [(Node::Atom(atom), true)])
            }
            Operator::Plain(Not(f)) => Gate::new(Total, true, [(F(f), false)]),
            Operator::Plain(And(ref all)) => {
                Gate::new(Total, false, all.iter().map(|&f| (F(f), false)))
            }
            Operator::Plain(Or(ref all)) => {
                Gate::new(Total, true, all.iter().map(|&f| (F(f), true)))
            }
            Operator::Plain(Implies(f, g)) => Gate::new(Total, true, [(F(f), false), (F(g), true)]),
            Operator::Plain(Iff(f, g)) => Gate::new(Parity, true, [(F(f), true), (F(g), true)]),
            Operator::Plain(Box(x, f)) => {
                Gate::new(Partial, true, [(Node::Program(x), false), (F(f), true)])
            }
            Operator::Plain(Diamond(x, f)) => {
                Gate::new(Partial, false, [(Node::Program(x), false), (F(f), false)])
            }
            Operator::AtLeast(0, x, f) => {
                Gate::new(Opaque, false, [empty(x.action), (F(f), false)])
            }
            Operator::AtLeast(_, x, f) => {
                Gate::new(Partial, false, [empty(x.action), (F(f), false)])
            }
            Operator::Loop(action) => Gate::new(Partial, false, [empty(action)]),
            Operator::Overlap(x, y) => {
                Gate::new(Partial, false, [empty(x.action), empty(y.action)])
            }
            ref unknown => unreachable!("{unknown:?} is newer than this solver"),
        }
    }

    fn of_program(program: &ProgramNode) -> Gate {
        use {Kind::*, Node::Program as P};
        match *program {
            ProgramNode::Action(action) => Gate::new(Total, true, [(Node::Action(action), true)]),
            ProgramNode::Converse(x) => Gate::new(Total, true, [(P(x), true)]),
            ProgramNode::Choice(x, y) => Gate::new(Total, true, [(P(x), true), (P(y), true)]),
            ProgramNode::Sequence(x, y) => {
                Gate::new(Partial, false, [(P(x), false), (P(y), false)])
            }
            ProgramNode::Star(x) => Gate::new(Opaque, true, [(P(x), true)]),
            ProgramNode::Test(f) => Gate::new(Opaque, true, [(Node::Formula(f), true)]),
            ProgramNode::Automaton(ref automaton) => {
                let letters = automaton
                    .transitions
                    .iter()
                    .map(|&(_, symbol, _)| (Node::Action(symbol.action), true));
                Gate::new(Opaque, true, letters)
            }
        }
    }

    /// Its value, where those of the inputs fix one.
    pub fn value(&self, input: impl Fn(Node) -> Option<bool>) -> Option<bool> {
        let mut all =
            self.inputs.iter().map(|&(node, trigger)| input(node).map(|value| value == trigger));
        match self.kind {
            Kind::Opaque => None,
            Kind::Parity => Some(all.next()?? == all.next()??),
            _ if all.clone().any(|is_triggered| is_triggered == Some(true)) => Some(self.result),
            Kind::Total if all.all(|is_triggered| is_triggered.is_some()) => Some(!self.result),
            _ => None,
        }
    }
}
