//! Turns a certificate's terms and clauses back into the syntax of problems.

use cpdl_formats::certificate::{Header, State, Term};
use cpdl_formats::{
    Action, Formula, FormulaNode, Operator, Program, ProgramNode, Symbol, Syntax, print,
};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::abridge::abridged;
use super::manchester::{ANYWHERE, Manchester, assertion};
use super::pairs::{Kinds, Neighbour};
use super::paths::{Node, program_of};
use super::shapes::{Shape, Shapes, TRUE};
use crate::show::{Invention, Names};

/// A larger automaton is not even tried as a program.
const MAX_STATES: usize = 48;

pub(super) struct Phrases {
    pub syntax: Syntax,
    /// The shape of each atom.
    atoms: Vec<i32>,
    /// For each atom, and for each term: whether it is or holds the bookkeeping of a translation,
    /// or something that no formula can say.
    hidden_atoms: Vec<bool>,
    hidden_terms: Vec<bool>,
    in_owl: bool,
    actions: Vec<Action>,
    automata: Vec<Vec<State>>,
    paths: FxHashMap<(u32, u32), Program>,
    shapes: Shapes,
    /// The shape of each term.
    terms: Vec<i32>,
    kinds: Kinds,
    /// For the shapes that have been asked for: the formula, and that of the negation.
    formulas: Vec<[Formula; 2]>,
}

impl Phrases {
    pub fn new(header: &Header, names: &Names) -> Self {
        // Names are added first, so that conjunctions and choices keep the user's order.
        let (mut syntax, mut shapes) = (Syntax::default(), Shapes::new());
        let nominals: FxHashSet<_> = header.nominals.iter().collect();
        let atoms =
            header.atoms.iter().zip(1..).map(|(name, number)| match names.invention(name) {
                _ if nominals.contains(&number) => {
                    let nominal = syntax.nominal(names.of(name));
                    shapes.add(Shape::Whole(syntax.add(Operator::Nominal(nominal))))
                }
                Some(Invention::Individuals) => TRUE,
                Some(_) => shapes.add(Shape::Atom(syntax.auxiliary(names.of(name)))),
                None => shapes.add(Shape::Atom(syntax.atom(names.of(name)))),
            });
        let atoms = atoms.collect();
        let is_hidden = |name: &String| names.invention(name) == Some(Invention::Bookkeeping);
        let actions = header.programs.iter().map(|name| {
            let action = syntax.action(names.of(name));
            syntax.program(ProgramNode::Action(action));
            action
        });
        Phrases {
            atoms,
            hidden_atoms: header.atoms.iter().map(is_hidden).collect(),
            hidden_terms: Vec::new(),
            in_owl: names.is_ontology(),
            actions: actions.collect(),
            syntax,
            automata: Vec::new(),
            paths: FxHashMap::default(),
            shapes,
            terms: Vec::new(),
            kinds: Kinds::default(),
            formulas: Vec::new(),
        }
    }

    pub fn add_automaton(&mut self, states: &[State]) {
        self.automata.push(states.to_vec());
    }

    pub fn add_term(&mut self, term: &Term) {
        self.hidden_terms.push(match *term {
            Term::Atom(atom) => self.hidden_atoms[atom as usize - 1],
            Term::And(ref parts) => self.is_bookkeeping(parts),
            Term::Step(_, inner)
            | Term::Reach(_, _, inner)
            | Term::Swap(inner)
            | Term::Count(_, inner)
            | Term::Pick(inner) => self.is_bookkeeping(&[inner]),
            _ => false,
        });
        let shape = match *term {
            // No formula holds such a term but through a count, which reads its kind instead.
            _ if !self.kinds.add(term) => TRUE,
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
            Term::Count(count, body) => {
                let known = self.kinds.neighbour(body).and_then(|which| self.count(count, &which));
                known.unwrap_or_else(|| self.unspoken())
            }
            _ => self.unspoken(),
        };
        self.terms.push(shape);
    }

    /// Whether a clause speaks of one world, so that it can be written as a formula.
    pub fn is_about_a_world(&self, clause: &[i32]) -> bool {
        clause.iter().all(|&literal| self.kinds.is_world(literal))
    }

    /// Whether a clause has parts that would mean nothing to a reader.
    pub fn is_bookkeeping(&self, clause: &[i32]) -> bool {
        clause.iter().any(|literal| self.hidden_terms[literal.unsigned_abs() as usize - 1])
    }

    /// The program whose neighbours a count is about, if there is just one.
    pub fn counted_program(&mut self, body: i32) -> Option<String> {
        let [symbol] = self.kinds.neighbour(body)?.edges[..] else { return None };
        Some(self.symbol(symbol))
    }

    fn count(&mut self, count: u64, which: &Neighbour) -> Option<i32> {
        let symbols: Vec<Symbol> = which.edges.iter().map(|&edge| self.letter(edge)).collect();
        let then = self.conjunction(which.there.iter().copied());
        let shape = match (count, &symbols[..], which.is_same, then) {
            // Some world has a nominal, and no world has `false`.
            (1, [], false, _) if then.abs() == TRUE => return Some(then),
            (1, [], false, 1..) if self.is_nominal(then) => return Some(TRUE),
            (1, [], false, _) => {
                let anywhere =
                    self.syntax.action(if self.in_owl { ANYWHERE } else { "to any world" });
                let program = self.syntax.program(ProgramNode::Action(anywhere));
                Shape::Diamond { program, may_stay: true, then }
            }
            (1, [_], false, _) => {
                Shape::Diamond { program: self.step(which.edges[0]), may_stay: false, then }
            }
            (_, &[symbol], false, _) => Shape::AtLeast(count.try_into().ok()?, symbol, then),
            (1, [symbol], true, TRUE) => {
                Shape::Whole(self.syntax.add(Operator::Loop(symbol.action)))
            }
            (1, &[x, y], false, TRUE) => Shape::Whole(self.syntax.add(Operator::Overlap(x, y))),
            _ => return None,
        };
        Some(self.shapes.add(shape))
    }

    fn is_nominal(&self, shape: i32) -> bool {
        let Shape::Whole(formula) = *self.shapes.get(shape) else { return false };
        matches!(self.syntax.operator(formula), Operator::Nominal(_))
    }

    /// Whether a count of this body looks at all worlds, and not at neighbours.
    pub fn counts_anywhere(&self, body: i32) -> bool {
        self.kinds.neighbour(body).is_some_and(|which| which.edges.is_empty())
    }

    /// A name for the next term, which the syntax of problems cannot express.
    fn unspoken(&mut self) -> i32 {
        self.hidden_terms[self.terms.len()] = true;
        let atom = self.syntax.atom(&format!("term {}", self.terms.len() + 1));
        self.shapes.add(Shape::Atom(atom))
    }

    /// The parts of a literal that is a conjunction, however deeply nested, without repeats.
    pub fn conjuncts(&mut self, literal: i32) -> Vec<Formula> {
        let (mut pending, mut seen) = (vec![self.shape(literal)], IndexSet::new());
        let mut parts = Vec::new();
        while let Some(shape) = pending.pop() {
            match self.shapes.get(shape) {
                _ if !seen.insert(shape) => {}
                Shape::And(inner) if shape > 0 => pending.extend(inner.iter().rev()),
                _ => parts.push(self.formula(shape)),
            }
        }
        parts
    }

    /// That no path of the automaton from this state ends in the goal.
    pub fn never(&mut self, automaton: u32, state: u32, goal: i32) -> Formula {
        let node = FormulaNode::Box(self.path(automaton, state), self.formula(-self.shape(goal)));
        self.syntax.formula(node)
    }

    pub fn has_steps(&self, automaton: u32, state: u32) -> bool {
        !self.automata[automaton as usize - 1][state as usize].steps.is_empty()
    }

    /// Whether a clause would read as a tautology, as `[a]p -> [a]p` does.
    pub fn is_trivial(&mut self, clause: &[i32]) -> bool {
        self.is_about_a_world(clause)
            && self.conjunction(clause.iter().map(|literal| -literal)) == -TRUE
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
        if self.in_owl {
            abridged(Manchester::path(&self.syntax, step))
        } else {
            abridged(print::program(&self.syntax, step))
        }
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
                // An assertion is denied as it stands, and not by a box.
                Shape::Diamond { program, then, .. } if self.is_about_one(program, then) => {
                    let formula =
                        self.syntax.formula(FormulaNode::Diamond(program, self.built(then)));
                    self.add_with_negation(formula);
                    continue;
                }
                Shape::Diamond { program, then, .. } => [
                    FormulaNode::Diamond(program, self.built(then)),
                    FormulaNode::Box(program, self.built(-then)),
                ],
                Shape::AtLeast(count, symbol, then) => {
                    let formula =
                        self.syntax.add(Operator::AtLeast(count, symbol, self.built(then)));
                    self.add_with_negation(formula);
                    continue;
                }
                Shape::Whole(formula) => {
                    self.add_with_negation(formula);
                    continue;
                }
            };
            self.formulas.push(nodes.map(|node| self.syntax.formula(node)));
        }
        self.built(literal)
    }

    fn is_about_one(&self, program: Program, then: i32) -> bool {
        assertion(&self.syntax, program, self.built(then)).is_some()
    }

    fn add_with_negation(&mut self, formula: Formula) {
        self.formulas.push([formula, self.syntax.formula(FormulaNode::Not(formula))]);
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

    fn letter(&self, symbol: i32) -> Symbol {
        Symbol { action: self.actions[symbol.unsigned_abs() as usize - 1], converse: symbol < 0 }
    }

    fn step(&mut self, symbol: i32) -> Program {
        let forwards = self.syntax.program(ProgramNode::Action(self.letter(symbol).action));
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
