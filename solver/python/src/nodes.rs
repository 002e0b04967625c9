//! Formulas and programs as one flat list, in which an operand is the position of an earlier node.
//!
//! In JSON a node is `{"kind": [data..., operands...]}`, as `cpdl/_expression.py` writes it.

use cpdl_formats::{
    Automaton, Formula, FormulaNode, Operator, Program, ProgramNode, Symbol, Syntax,
};
use serde::{Deserialize, Serialize};

use crate::fault::Fault;

/// The name of an atomic program, and whether it is followed backwards.
pub type Letter = (String, bool);

/// A lone field is a tuple of one, so that JSON has a list for every kind.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Node {
    Constant((bool,)),
    Atom((String,)),
    Nominal((String,)),
    Not((usize,)),
    And(Vec<usize>),
    Or(Vec<usize>),
    Implies(usize, usize),
    Iff(usize, usize),
    Box(usize, usize),
    Diamond(usize, usize),
    AtLeast(u32, Letter, usize),
    Loop((String,)),
    Overlap(Letter, Letter),
    Action((String,)),
    Converse((usize,)),
    Sequence(usize, usize),
    Choice(usize, usize),
    Star((usize,)),
    Test((usize,)),
    /// Its name, number of states, initial states, accepting states and transitions.
    Automaton(String, u32, Vec<u32>, Vec<u32>, Vec<(u32, Letter, u32)>),
}

#[derive(Clone, Copy)]
pub enum Expression {
    Formula(Formula),
    Program(Program),
}

/// What each node of a list has become in a [`Syntax`].
pub struct Built(pub Vec<Expression>);

pub fn symbol(syntax: &mut Syntax, (name, converse): &Letter) -> Symbol {
    Symbol { action: syntax.action(name), converse: *converse }
}

pub fn letter(syntax: &Syntax, symbol: Symbol) -> Letter {
    (syntax[symbol.action].to_owned(), symbol.converse)
}

impl Built {
    pub fn new(syntax: &mut Syntax, nodes: &[Node]) -> Result<Built, Fault> {
        let mut built = Built(Vec::with_capacity(nodes.len()));
        for node in nodes {
            let expression = built.add(syntax, node)?;
            built.0.push(expression);
        }
        Ok(built)
    }

    pub fn formula(&self, position: usize) -> Result<Formula, Fault> {
        match self.0.get(position) {
            Some(&Expression::Formula(formula)) => Ok(formula),
            _ => Err(Fault::Usage(format!("node {position} is no earlier formula"))),
        }
    }

    pub fn program(&self, position: usize) -> Result<Program, Fault> {
        match self.0.get(position) {
            Some(&Expression::Program(program)) => Ok(program),
            _ => Err(Fault::Usage(format!("node {position} is no earlier program"))),
        }
    }

    fn add(&self, syntax: &mut Syntax, node: &Node) -> Result<Expression, Fault> {
        let (f, x) = (|at: &usize| self.formula(*at), |at: &usize| self.program(*at));
        let all = |members: &[usize]| members.iter().map(f).collect::<Result<_, _>>();
        let program = |node, syntax: &mut Syntax| Ok(Expression::Program(syntax.program(node)));
        let operator = match node {
            Node::Constant((true,)) => FormulaNode::True.into(),
            Node::Constant((false,)) => FormulaNode::False.into(),
            Node::Atom((name,)) => FormulaNode::Atom(syntax.atom(name)).into(),
            Node::Nominal((name,)) => Operator::Nominal(syntax.nominal(name)),
            Node::Not((a,)) => FormulaNode::Not(f(a)?).into(),
            Node::And(members) => FormulaNode::And(all(members)?).into(),
            Node::Or(members) => FormulaNode::Or(all(members)?).into(),
            Node::Implies(a, b) => FormulaNode::Implies(f(a)?, f(b)?).into(),
            Node::Iff(a, b) => FormulaNode::Iff(f(a)?, f(b)?).into(),
            Node::Box(a, b) => FormulaNode::Box(x(a)?, f(b)?).into(),
            Node::Diamond(a, b) => FormulaNode::Diamond(x(a)?, f(b)?).into(),
            Node::AtLeast(count, a, b) => Operator::AtLeast(*count, symbol(syntax, a), f(b)?),
            Node::Loop((name,)) => Operator::Loop(syntax.action(name)),
            Node::Overlap(a, b) => Operator::Overlap(symbol(syntax, a), symbol(syntax, b)),
            Node::Action((name,)) => {
                return program(ProgramNode::Action(syntax.action(name)), syntax);
            }
            Node::Converse((a,)) => return program(ProgramNode::Converse(x(a)?), syntax),
            Node::Sequence(a, b) => return program(ProgramNode::Sequence(x(a)?, x(b)?), syntax),
            Node::Choice(a, b) => return program(ProgramNode::Choice(x(a)?, x(b)?), syntax),
            Node::Star((a,)) => return program(ProgramNode::Star(x(a)?), syntax),
            Node::Test((a,)) => return program(ProgramNode::Test(f(a)?), syntax),
            Node::Automaton(name, states, start, accept, transitions) => {
                let moves = transitions.iter().map(|(from, a, to)| (*from, symbol(syntax, a), *to));
                let automaton = Automaton {
                    name: name.clone(),
                    states: *states,
                    start: start.clone(),
                    accept: accept.clone(),
                    transitions: moves.collect(),
                };
                return program(ProgramNode::Automaton(automaton.into()), syntax);
            }
        };
        Ok(Expression::Formula(syntax.add(operator)))
    }
}

/// All of a [`Syntax`] as nodes. Building them again gives each formula and program its old id.
#[derive(Default)]
pub struct Listed {
    pub nodes: Vec<Node>,
    /// The position of each formula among the nodes.
    pub formulas: Vec<usize>,
    pub programs: Vec<usize>,
}

impl Listed {
    pub fn new(syntax: &Syntax) -> Result<Listed, Fault> {
        let (mut listed, mut programs) = (Listed::default(), syntax.programs());
        for formula in syntax.formulas() {
            let operator = syntax.operator(formula);
            if let Operator::Plain(FormulaNode::Box(x, _) | FormulaNode::Diamond(x, _)) = operator {
                let missing = (x.index() + 1).saturating_sub(listed.programs.len());
                programs.by_ref().take(missing).for_each(|x| listed.add_program(syntax, x));
            }
            listed.add_formula(syntax, operator)?;
        }
        programs.for_each(|program| listed.add_program(syntax, program));
        Ok(listed)
    }

    fn add_formula(&mut self, syntax: &Syntax, operator: &Operator) -> Result<(), Fault> {
        let f = |formula: &Formula| self.formulas[formula.index()];
        let x = |program: &Program| self.programs[program.index()];
        let node = match operator {
            Operator::Plain(node) => match node {
                FormulaNode::True => Node::Constant((true,)),
                FormulaNode::False => Node::Constant((false,)),
                FormulaNode::Atom(atom) => Node::Atom((syntax[*atom].to_owned(),)),
                FormulaNode::Not(a) => Node::Not((f(a),)),
                FormulaNode::And(members) => Node::And(members.iter().map(f).collect()),
                FormulaNode::Or(members) => Node::Or(members.iter().map(f).collect()),
                FormulaNode::Implies(a, b) => Node::Implies(f(a), f(b)),
                FormulaNode::Iff(a, b) => Node::Iff(f(a), f(b)),
                FormulaNode::Box(a, b) => Node::Box(x(a), f(b)),
                FormulaNode::Diamond(a, b) => Node::Diamond(x(a), f(b)),
            },
            Operator::AtLeast(count, a, b) => Node::AtLeast(*count, letter(syntax, *a), f(b)),
            Operator::Nominal(atom) => Node::Nominal((syntax[*atom].to_owned(),)),
            Operator::Loop(action) => Node::Loop((syntax[*action].to_owned(),)),
            Operator::Overlap(a, b) => Node::Overlap(letter(syntax, *a), letter(syntax, *b)),
            _ => return Err(Fault::Internal(format!("there is no node for {operator:?}"))),
        };
        self.formulas.push(self.nodes.len());
        self.nodes.push(node);
        Ok(())
    }

    fn add_program(&mut self, syntax: &Syntax, program: Program) {
        let x = |program: &Program| self.programs[program.index()];
        let node = match &syntax[program] {
            ProgramNode::Action(action) => Node::Action((syntax[*action].to_owned(),)),
            ProgramNode::Converse(a) => Node::Converse((x(a),)),
            ProgramNode::Sequence(a, b) => Node::Sequence(x(a), x(b)),
            ProgramNode::Choice(a, b) => Node::Choice(x(a), x(b)),
            ProgramNode::Star(a) => Node::Star((x(a),)),
            ProgramNode::Test(formula) => Node::Test((self.formulas[formula.index()],)),
            ProgramNode::Automaton(automaton) => {
                let Automaton { name, states, start, accept, transitions } = *automaton.clone();
                let moves = transitions.iter().map(|&(from, a, to)| (from, letter(syntax, a), to));
                Node::Automaton(name, states, start, accept, moves.collect())
            }
        };
        self.programs.push(self.nodes.len());
        self.nodes.push(node);
    }
}
