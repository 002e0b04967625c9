//! Copies some statements into a problem of their own, which holds only what they mention.

use cpdl_formats::{
    Constraint, Formula, FormulaNode, Problem, Program, ProgramNode, Statement, Symbol, Syntax,
};
use rustc_hash::FxHashMap;

/// The problem made of the statements at these positions.
pub(super) fn restrict(problem: &Problem, positions: &[usize]) -> Problem {
    let mut part = Problem::new();
    let mut copier = Copier {
        source: problem.syntax(),
        formulas: FxHashMap::default(),
        programs: FxHashMap::default(),
    };
    for &position in positions {
        let target = part.syntax_mut();
        let constraints = problem.statements()[position].constraints.iter();
        let statement = Statement::new(constraints.map(|&c| copier.constraint(c, target)));
        part.push(statement).expect("it was a statement of the whole problem");
    }
    part
}

#[derive(Clone, Copy)]
enum Item {
    Formula(Formula),
    Program(Program),
}

struct Copier<'a> {
    source: &'a Syntax,
    formulas: FxHashMap<Formula, Formula>,
    programs: FxHashMap<Program, Program>,
}

impl Copier<'_> {
    fn constraint(&mut self, constraint: Constraint, target: &mut Syntax) -> Constraint {
        let (kind, formula): (fn(Formula) -> Constraint, _) = match constraint {
            Constraint::Global(formula) => (Constraint::Global, formula),
            Constraint::Local(formula) => (Constraint::Local, formula),
            Constraint::Prove(formula) => (Constraint::Prove, formula),
            Constraint::Inclusion(path, symbol) => {
                self.copy(Item::Program(path), target);
                return Constraint::Inclusion(self.programs[&path], self.symbol(symbol, target));
            }
        };
        self.copy(Item::Formula(formula), target);
        kind(self.formulas[&formula])
    }

    fn copy(&mut self, root: Item, target: &mut Syntax) {
        let mut stack = vec![(root, false)];
        while let Some((item, operands_done)) = stack.pop() {
            match item {
                Item::Formula(f) if self.formulas.contains_key(&f) => {}
                Item::Program(x) if self.programs.contains_key(&x) => {}
                _ if !operands_done => {
                    stack.push((item, true));
                    stack.extend(self.operands(item).into_iter().rev().map(|next| (next, false)));
                }
                Item::Formula(f) => _ = self.formulas.insert(f, self.formula(f, target)),
                Item::Program(x) => _ = self.programs.insert(x, self.program(x, target)),
            }
        }
    }

    fn operands(&self, item: Item) -> Vec<Item> {
        use Item::{Formula as F, Program as P};
        match item {
            F(formula) => match self.source[formula] {
                FormulaNode::True | FormulaNode::False | FormulaNode::Atom(_) => vec![],
                FormulaNode::Not(f) => vec![F(f)],
                FormulaNode::And(ref fs) | FormulaNode::Or(ref fs) => {
                    fs.iter().copied().map(F).collect()
                }
                FormulaNode::Implies(f, g) | FormulaNode::Iff(f, g) => vec![F(f), F(g)],
                FormulaNode::Box(x, f) | FormulaNode::Diamond(x, f) => vec![P(x), F(f)],
            },
            P(program) => match self.source[program] {
                ProgramNode::Action(_) | ProgramNode::Automaton(_) => vec![],
                ProgramNode::Converse(x) | ProgramNode::Star(x) => vec![P(x)],
                ProgramNode::Sequence(x, y) | ProgramNode::Choice(x, y) => vec![P(x), P(y)],
                ProgramNode::Test(f) => vec![F(f)],
            },
        }
    }

    fn formula(&self, formula: Formula, target: &mut Syntax) -> Formula {
        let mut node = self.source[formula].clone();
        let map = |f: &mut Formula| *f = self.formulas[f];
        match &mut node {
            FormulaNode::True | FormulaNode::False => {}
            FormulaNode::Atom(atom) => *atom = target.atom(&self.source[*atom]),
            FormulaNode::Not(f) => map(f),
            FormulaNode::And(fs) | FormulaNode::Or(fs) => fs.iter_mut().for_each(map),
            FormulaNode::Implies(f, g) | FormulaNode::Iff(f, g) => [f, g].into_iter().for_each(map),
            FormulaNode::Box(x, f) | FormulaNode::Diamond(x, f) => {
                *x = self.programs[x];
                map(f);
            }
        }
        target.formula(node)
    }

    fn program(&self, program: Program, target: &mut Syntax) -> Program {
        let mut node = self.source[program].clone();
        let map = |x: &mut Program| *x = self.programs[x];
        match &mut node {
            ProgramNode::Action(action) => *action = target.action(&self.source[*action]),
            ProgramNode::Converse(x) | ProgramNode::Star(x) => map(x),
            ProgramNode::Sequence(x, y) | ProgramNode::Choice(x, y) => {
                [x, y].into_iter().for_each(map)
            }
            ProgramNode::Test(f) => *f = self.formulas[f],
            ProgramNode::Automaton(automaton) => {
                for (_, symbol, _) in &mut automaton.transitions {
                    *symbol = self.symbol(*symbol, target);
                }
            }
        }
        target.program(node)
    }

    fn symbol(&self, symbol: Symbol, target: &mut Syntax) -> Symbol {
        Symbol { action: target.action(&self.source[symbol.action]), ..symbol }
    }
}
