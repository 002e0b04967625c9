//! The fixed translation of the user's problem into terms.

use cpdl_formats::{
    Constraint, FormulaNode, Operator, Problem, Program, ProgramNode, Stop, Syntax,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::{Fuel, automaton_of, symbol};
use crate::error::Fault;
use crate::terms::{AutomatonId, Literal, Symbol, TRUE, Term, Terms};

/// The problem, in terms.
pub struct Theory {
    pub terms: Terms,
    /// These hold at every world.
    pub globals: FxHashSet<Literal>,
    /// These hold at the root: the local formulas and the negated conjecture.
    pub goals: Vec<Literal>,
    /// The globals and the goals, each with the number of its statement.
    pub formulas: Vec<(Literal, usize)>,
    /// The sides of each inclusion, turned so that the right one is no converse, and its statement.
    pub inclusions: Vec<(AutomatonId, Symbol, usize)>,
    /// The number of the problem's atoms.
    pub atoms: usize,
    /// The indices of the atoms that hold at exactly one world, in order.
    pub nominals: Vec<usize>,
}

impl Theory {
    pub fn new(problem: &Problem, stop: &Stop) -> Result<Self, Fault> {
        let mut own = Translator {
            syntax: problem.syntax(),
            terms: Terms::new(),
            literals: Vec::new(),
            automata: FxHashMap::default(),
            fuel: Fuel::default(),
        };
        for formula in own.syntax.formulas() {
            stop.poll()?;
            let literal = own.operator(own.syntax.operator(formula))?;
            own.literals.push(literal);
        }
        let (mut globals, mut goals) = (FxHashSet::default(), vec![]);
        let (mut formulas, mut inclusions) = (vec![], vec![]);
        for (statement, number) in problem.statements().iter().zip(1..) {
            for &constraint in &statement.constraints {
                let literal = match constraint {
                    Constraint::Global(f) | Constraint::Local(f) => own.literals[f.index()],
                    Constraint::Prove(f) => -own.literals[f.index()],
                    Constraint::Inclusion(left, right) => {
                        let left = own.automaton(left, right.converse)?;
                        inclusions.push((left, symbol(right.action, false), number));
                        continue;
                    }
                };
                formulas.push((literal, number));
                if matches!(constraint, Constraint::Global(_)) {
                    globals.insert(literal);
                } else {
                    goals.push(literal);
                }
            }
        }
        let nominals = own.syntax.nominals().map(|atom| atom.index()).collect();
        let atoms = own.syntax.atoms().len();
        Ok(Theory { atoms, terms: own.terms, globals, goals, formulas, inclusions, nominals })
    }
}

struct Translator<'a> {
    syntax: &'a Syntax,
    terms: Terms,
    /// By formula index.
    literals: Vec<Literal>,
    automata: FxHashMap<(Program, bool), AutomatonId>,
    fuel: Fuel,
}

/// What is left to do to the current literal of [`Translator::diamond`].
enum Task {
    /// Put `<program>` before it.
    Prefix(Program, bool),
    /// Set it aside, and do this other half of a choice on this literal.
    Otherwise(Program, bool, Literal),
    /// Make it a disjunction with this literal.
    Or(Literal),
}

impl Translator<'_> {
    fn operator(&mut self, operator: &Operator) -> Result<Literal, Fault> {
        let Translator { terms, literals, .. } = self;
        let signed = |x: cpdl_formats::Symbol| symbol(x.action, x.converse);
        let (number, along, other) = match *operator {
            Operator::Plain(ref node) => return self.formula(node),
            Operator::Nominal(atom) => return terms.add(Term::Atom(atom.index())),
            Operator::AtLeast(0, ..) => return Ok(TRUE),
            Operator::AtLeast(1, x, f) => {
                return terms.add(Term::Step(signed(x), literals[f.index()]));
            }
            Operator::AtLeast(n, x, f) => (n.into(), signed(x), terms.swap(literals[f.index()])?),
            Operator::Loop(action) => (1, symbol(action, false), terms.add(Term::Same)?),
            Operator::Overlap(x, y) => (1, signed(x), terms.add(Term::Edge(signed(y)))?),
            _ => return Err(Fault::unknown_kind()),
        };
        terms.count_edges(number, along, other)
    }

    fn formula(&mut self, node: &FormulaNode) -> Result<Literal, Fault> {
        let Translator { terms, literals, .. } = self;
        let of = |formula: &cpdl_formats::Formula| literals[formula.index()];
        match node {
            FormulaNode::True => Ok(TRUE),
            FormulaNode::False => Ok(-TRUE),
            FormulaNode::Atom(atom) => terms.add(Term::Atom(atom.index())),
            FormulaNode::Not(f) => Ok(-of(f)),
            FormulaNode::And(fs) => terms.and(fs.iter().map(of).collect()),
            FormulaNode::Or(fs) => terms.or(&fs.iter().map(of).collect::<Vec<_>>()),
            FormulaNode::Implies(f, g) => terms.or(&[-of(f), of(g)]),
            FormulaNode::Iff(f, g) => {
                let halves = vec![terms.or(&[-of(f), of(g)])?, terms.or(&[-of(g), of(f)])?];
                terms.and(halves)
            }
            FormulaNode::Diamond(x, f) => self.diamond(*x, self.literals[f.index()]),
            FormulaNode::Box(x, f) => Ok(-self.diamond(*x, -self.literals[f.index()])?),
        }
    }

    fn diamond(&mut self, program: Program, mut literal: Literal) -> Result<Literal, Fault> {
        let mut tasks = vec![Task::Prefix(program, false)];
        while let Some(task) = tasks.pop() {
            self.fuel.burn(1)?;
            match task {
                Task::Or(other) => literal = self.terms.or(&[other, literal])?,
                Task::Otherwise(x, back, then) => {
                    tasks.extend([Task::Or(literal), Task::Prefix(x, back)]);
                    literal = then;
                }
                Task::Prefix(program, back) => match self.syntax[program] {
                    ProgramNode::Action(a) => {
                        literal = self.terms.add(Term::Step(symbol(a, back), literal))?
                    }
                    ProgramNode::Test(f) => {
                        literal = self.terms.and(vec![self.literals[f.index()], literal])?
                    }
                    ProgramNode::Converse(x) => tasks.push(Task::Prefix(x, !back)),
                    ProgramNode::Sequence(x, y) => {
                        let (first, second) = if back { (y, x) } else { (x, y) };
                        tasks.extend([Task::Prefix(first, back), Task::Prefix(second, back)]);
                    }
                    ProgramNode::Choice(x, y) => {
                        tasks.extend([Task::Otherwise(y, back, literal), Task::Prefix(x, back)]);
                    }
                    ProgramNode::Star(_) | ProgramNode::Automaton(_) => {
                        let automaton = self.automaton(program, back)?;
                        literal = self.terms.add(Term::Reach(automaton, 0, literal))?;
                    }
                },
            }
        }
        Ok(literal)
    }

    fn automaton(&mut self, program: Program, back: bool) -> Result<AutomatonId, Fault> {
        if let Some(&id) = self.automata.get(&(program, back)) {
            return Ok(id);
        }
        let states = automaton_of(self.syntax, program, back, &self.literals, &mut self.fuel)?;
        let id = self.terms.automata.insert_full(states).0;
        self.automata.insert((program, back), id);
        Ok(id)
    }
}
