//! Turns a certificate's terms and clauses back into the syntax of problems.

use std::fmt::{self, Display, Write};

use cpdl_formats::certificate::{Header, State, Term};
use cpdl_formats::{Formula, FormulaNode, Operator, Program, ProgramNode, Syntax, print};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::paths::{Node, program_of};
use super::shapes::{Shape, Shapes, TRUE};
use crate::show::Names;

/// A larger automaton is not even tried as a program.
const MAX_STATES: usize = 48;
const MAX_TEXT_BYTES: usize = 400;

pub(super) struct Phrases {
    pub syntax: Syntax,
    /// The shape of each atom.
    atoms: Vec<i32>,
    actions: Vec<Program>,
    automata: Vec<Vec<State>>,
    paths: FxHashMap<(u32, u32), Program>,
    shapes: Shapes,
    /// The shape of each term.
    terms: Vec<i32>,
    /// For the shapes that have been asked for: the formula, and that of the negation.
    formulas: Vec<[Formula; 2]>,
}

impl Phrases {
    pub fn new(header: &Header, names: &Names) -> Self {
        // Names are added first, so that conjunctions and choices keep the user's order.
        let (mut syntax, mut shapes) = (Syntax::default(), Shapes::new());
        let atoms = header.atoms.iter().map(|name| syntax.atom(names.of(name)));
        let atoms = atoms.map(|atom| shapes.add(Shape::Atom(atom))).collect();
        let actions = header.programs.iter().map(|name| {
            let action = syntax.action(names.of(name));
            syntax.program(ProgramNode::Action(action))
        });
        Phrases {
            atoms,
            actions: actions.collect(),
            syntax,
            automata: Vec::new(),
            paths: FxHashMap::default(),
            shapes,
            terms: Vec::new(),
            formulas: Vec::new(),
        }
    }

    pub fn add_automaton(&mut self, states: &[State]) {
        self.automata.push(states.to_vec());
    }

    pub fn add_term(&mut self, term: &Term) {
        let shape = match *term {
            Term::Atom(atom) => self.atoms[atom as usize - 1],
            Term::And(ref parts) => self.conjunction(parts.iter().copied()),
            Term::Step(symbol, then) => {
                let step = self.step(symbol);
                self.diamond(step, then)
            }
            Term::Reach(automaton, state, then) => {
                let path = self.path(automaton, state);
                self.diamond(path, then)
            }
            _ => unreachable!("the solver writes no other term"),
        };
        self.terms.push(shape);
    }

    /// Whether a clause would read as a tautology, as `[a]p -> [a]p` does.
    pub fn is_trivial(&mut self, clause: &[i32]) -> bool {
        self.conjunction(clause.iter().map(|literal| -literal)) == -TRUE
    }

    /// A clause as an implication towards one of its literals, or else as what cannot be.
    pub fn clause(&mut self, clause: &[i32], conclusion: Option<i32>) -> Formula {
        let conclusion = conclusion.filter(|literal| clause.contains(literal));
        let others = clause.iter().filter(|&&literal| Some(literal) != conclusion);
        let condition = self.conjunction(others.map(|literal| -literal));
        match conclusion.map(|literal| self.shape(literal)) {
            None => self.formula(-condition),
            Some(outcome) if condition == TRUE => self.formula(outcome),
            Some(outcome) => {
                let node = FormulaNode::Implies(self.formula(condition), self.formula(outcome));
                self.syntax.formula(node)
            }
        }
    }

    pub fn symbol(&mut self, symbol: i32) -> String {
        let step = self.step(symbol);
        abridged(print::program(&self.syntax, step))
    }

    fn shape(&self, literal: i32) -> i32 {
        self.terms[literal.unsigned_abs() as usize - 1] * literal.signum()
    }

    fn conjunction(&mut self, literals: impl Iterator<Item = i32>) -> i32 {
        let parts: Vec<_> = literals.map(|literal| self.shape(literal)).collect();
        self.shapes.and(&parts)
    }

    fn diamond(&mut self, program: Program, then: i32) -> i32 {
        let then = self.shape(then);
        match self.syntax[program] {
            ProgramNode::Test(f) if *self.syntax.operator(f) == FormulaNode::True.into() => then,
            ref node => {
                let may_stay = matches!(node, ProgramNode::Star(_));
                self.shapes.add(Shape::Diamond { program, may_stay, then })
            }
        }
    }

    /// The formula of a shape or its negation.
    fn formula(&mut self, literal: i32) -> Formula {
        while self.formulas.len() < literal.unsigned_abs() as usize {
            let nodes = match self.shapes.get(self.formulas.len() as i32 + 1).clone() {
                Shape::Atom(atom) => {
                    let plain = FormulaNode::Atom(atom);
                    [plain.clone(), FormulaNode::Not(self.syntax.formula(plain))]
                }
                Shape::And(parts) if parts.is_empty() => [FormulaNode::True, FormulaNode::False],
                Shape::And(parts) => {
                    let all = parts.iter().map(|&part| self.built(part)).collect();
                    [FormulaNode::And(all), self.not_all(&parts)]
                }
                Shape::Diamond { program, then, .. } => [
                    FormulaNode::Diamond(program, self.built(then)),
                    FormulaNode::Box(program, self.built(-then)),
                ],
            };
            self.formulas.push(nodes.map(|node| self.syntax.formula(node)));
        }
        self.built(literal)
    }

    fn built(&self, literal: i32) -> Formula {
        self.formulas[literal.unsigned_abs() as usize - 1][usize::from(literal < 0)]
    }

    /// The negation of a conjunction. Propositions and boxes become conditions, as in `p -> [a]q`.
    fn not_all(&mut self, parts: &[i32]) -> FormulaNode {
        let (conditions, rest): (Vec<i32>, Vec<i32>) = parts.iter().partition(|&&part| {
            matches!(
                self.syntax.operator(self.built(part)),
                Operator::Nominal(_) | Operator::Plain(FormulaNode::Atom(_) | FormulaNode::Box(..))
            )
        });
        let condition = FormulaNode::And(conditions.iter().map(|&part| self.built(part)).collect());
        let outcome = FormulaNode::Or(rest.iter().map(|part| self.built(-part)).collect());
        match (&conditions[..], &rest[..]) {
            ([], _) => outcome,
            (_, []) => FormulaNode::Not(self.syntax.formula(condition)),
            _ => FormulaNode::Implies(self.syntax.formula(condition), self.syntax.formula(outcome)),
        }
    }

    fn step(&mut self, symbol: i32) -> Program {
        let forwards = self.actions[symbol.unsigned_abs() as usize - 1];
        if symbol < 0 { self.syntax.program(ProgramNode::Converse(forwards)) } else { forwards }
    }

    fn path(&mut self, automaton: u32, start: u32) -> Program {
        if let Some(&known) = self.paths.get(&(automaton, start)) {
            return known;
        }
        let path = match self
            .reachable(automaton, start)
            .and_then(|nodes| program_of(&mut self.syntax, &nodes))
        {
            Some(program) => program,
            None => {
                let name = self.syntax.action(&format!("automaton {automaton} from state {start}"));
                self.syntax.program(ProgramNode::Action(name))
            }
        };
        self.paths.insert((automaton, start), path);
        path
    }

    /// The states that `start` leads to, with `start` first, unless they are too many.
    fn reachable(&mut self, automaton: u32, start: u32) -> Option<Vec<Node>> {
        let (mut states, mut nodes) = (IndexSet::from([start]), Vec::new());
        while let Some(&state) = states.get_index(nodes.len()) {
            let state = self.automata[automaton as usize - 1][state as usize].clone();
            let mut node = Node { accepting: state.accepting, ..Node::default() };
            for (literal, to) in state.tests {
                let test = ProgramNode::Test(self.formula(self.shape(literal)));
                let test = self.syntax.program(test);
                node.moves.insert((test, states.insert_full(to).0));
            }
            for (symbol, to) in state.steps {
                node.moves.insert((self.step(symbol), states.insert_full(to).0));
            }
            nodes.push(node);
            if states.len() > MAX_STATES {
                return None;
            }
        }
        Some(nodes)
    }
}

/// The start of a text. Shared subformulas can make the whole exponentially long, so it is not built.
pub(super) fn abridged(text: impl Display) -> String {
    struct Bounded(String);
    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for c in text.chars() {
                if self.0.len() >= MAX_TEXT_BYTES {
                    self.0 += " ...";
                    return Err(fmt::Error);
                }
                self.0.push(if c.is_control() { ' ' } else { c });
            }
            Ok(())
        }
    }
    let mut start = Bounded(String::new());
    _ = write!(start, "{text}");
    start.0
}
