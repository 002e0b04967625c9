//! Turns a certificate's terms and clauses back into the syntax of problems.

use std::fmt::{self, Display, Write};

use cpdl_formats::certificate::{Header, State, Term};
use cpdl_formats::{Action, Atom, Formula, FormulaNode, Program, ProgramNode, Syntax, print};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::paths::{Node, program_of};
use crate::show::Names;

/// A larger automaton reads better as a reference to the certificate than as a program.
const MAX_STATES: usize = 12;
const MAX_TEXT_BYTES: usize = 400;

pub(super) struct Phrases {
    syntax: Syntax,
    atoms: Vec<Atom>,
    actions: Vec<Action>,
    automata: Vec<Vec<State>>,
    paths: FxHashMap<(u32, u32), Program>,
    /// For each term, its formula and that of its negation.
    terms: Vec<[Formula; 2]>,
}

impl Phrases {
    pub fn new(header: &Header, names: &Names) -> Self {
        let mut syntax = Syntax::default();
        Phrases {
            atoms: header.atoms.iter().map(|name| syntax.atom(names.of(name))).collect(),
            actions: header.programs.iter().map(|name| syntax.action(names.of(name))).collect(),
            syntax,
            automata: Vec::new(),
            paths: FxHashMap::default(),
            terms: Vec::new(),
        }
    }

    pub fn add_automaton(&mut self, states: &[State]) {
        self.automata.push(states.to_vec());
    }

    pub fn add_term(&mut self, term: &Term) {
        let pair = match *term {
            Term::Atom(atom) => {
                let plain = self.syntax.formula(FormulaNode::Atom(self.atoms[atom as usize - 1]));
                [plain, self.syntax.formula(FormulaNode::Not(plain))]
            }
            Term::And(ref parts) => {
                let conjuncts = parts.iter().map(|&part| self.formula(part)).collect();
                [self.all(conjuncts), self.not_all(parts)]
            }
            Term::Step(symbol, then) => {
                let step = self.step(symbol);
                self.modalities(step, then)
            }
            Term::Reach(automaton, state, then) => {
                let path = self.path(automaton, state);
                self.modalities(path, then)
            }
            _ => unreachable!("the solver writes no other term"),
        };
        self.terms.push(pair);
    }

    /// A clause as an implication towards one of its literals, or else as what cannot be.
    pub fn clause(&mut self, clause: &[i32], conclusion: Option<i32>) -> String {
        let conclusion = conclusion.filter(|literal| clause.contains(literal)).or(match *clause {
            [only] => Some(only),
            _ => None,
        });
        let others = clause.iter().filter(|&&literal| Some(literal) != conclusion);
        let conditions = self.all(others.map(|literal| self.formula(-literal)).collect());
        let node = match (&self.syntax[conditions], conclusion) {
            (FormulaNode::True, None) => FormulaNode::False,
            (FormulaNode::True, Some(literal)) => self.syntax[self.formula(literal)].clone(),
            (_, None) => FormulaNode::Not(conditions),
            (_, Some(literal)) => FormulaNode::Implies(conditions, self.formula(literal)),
        };
        let formula = self.syntax.formula(node);
        abridged(print::formula(&self.syntax, formula))
    }

    pub fn symbol(&mut self, symbol: i32) -> String {
        let step = self.step(symbol);
        abridged(print::program(&self.syntax, step))
    }

    fn formula(&self, literal: i32) -> Formula {
        self.terms[literal.unsigned_abs() as usize - 1][usize::from(literal < 0)]
    }

    fn modalities(&mut self, program: Program, then: i32) -> [Formula; 2] {
        let (holds, fails) = (self.formula(then), self.formula(-then));
        if matches!(self.syntax[program], ProgramNode::Test(f) if self.syntax[f] == FormulaNode::True)
        {
            return [holds, fails];
        }
        [FormulaNode::Diamond(program, holds), FormulaNode::Box(program, fails)]
            .map(|node| self.syntax.formula(node))
    }

    fn all(&mut self, mut conjuncts: Vec<Formula>) -> Formula {
        conjuncts.retain(|&f| self.syntax[f] != FormulaNode::True);
        match conjuncts[..] {
            [] => self.syntax.formula(FormulaNode::True),
            [only] => only,
            _ => self.syntax.formula(FormulaNode::And(conjuncts.into())),
        }
    }

    /// The negation of a conjunction. Its propositions become conditions, as in `p -> [a]q`.
    fn not_all(&mut self, parts: &[i32]) -> Formula {
        let (conditions, rest): (Vec<i32>, Vec<i32>) = parts.iter().partition(|&&part| {
            matches!(self.syntax[self.formula(part)], FormulaNode::Atom(_) | FormulaNode::And(_))
        });
        let condition = self.all(conditions.iter().map(|&part| self.formula(part)).collect());
        let outcome = match rest[..] {
            [] if conditions.is_empty() => return self.syntax.formula(FormulaNode::False),
            [] => return self.syntax.formula(FormulaNode::Not(condition)),
            [only] => self.formula(-only),
            _ => {
                let options = rest.iter().map(|part| self.formula(-part)).collect();
                self.syntax.formula(FormulaNode::Or(options))
            }
        };
        match conditions[..] {
            [] => outcome,
            _ => self.syntax.formula(FormulaNode::Implies(condition, outcome)),
        }
    }

    fn step(&mut self, symbol: i32) -> Program {
        let action = self.actions[symbol.unsigned_abs() as usize - 1];
        let forwards = self.syntax.program(ProgramNode::Action(action));
        if symbol < 0 { self.syntax.program(ProgramNode::Converse(forwards)) } else { forwards }
    }

    fn path(&mut self, automaton: u32, start: u32) -> Program {
        if let Some(&known) = self.paths.get(&(automaton, start)) {
            return known;
        }
        let path = match self.reachable(automaton, start) {
            Some(nodes) => program_of(&mut self.syntax, &nodes),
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
                let test = self.syntax.program(ProgramNode::Test(self.formula(literal)));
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
