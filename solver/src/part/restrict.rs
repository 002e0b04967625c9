//! Copies parts of a problem into another syntax, which gets only what they mention.

use cpdl_formats::{
    Constraint, Formula, FormulaNode, Operator, Problem, Program, ProgramNode, Statement, Symbol,
    Syntax,
};
use rustc_hash::FxHashMap;

use crate::show::{Invention, Names};

/// The problem made of the statements at these positions.
pub fn restrict(problem: &Problem, positions: &[usize]) -> Problem {
    let mut part = Problem::new();
    let unchanged = Names::default();
    let mut copier = Copier::new(problem, &unchanged);
    for &position in positions {
        let target = part.syntax_mut();
        let constraints = problem.statements()[position].constraints.iter();
        let statement = Statement::new(constraints.map(|&c| copier.constraint(c, target)));
        part.push(statement).expect("it was a statement of the whole problem");
    }
    part
}

/// A formula of the problem, as one of another syntax.
pub fn copy_formula(problem: &Problem, formula: Formula, target: &mut Syntax) -> Formula {
    let unchanged = Names::default();
    let mut copier = Copier::new(problem, &unchanged);
    copier.copy(Item::Formula(formula), target);
    copier.formulas[&formula]
}

/// What a refutation shows, in the user's own words: that the local formulas imply the claim, or
/// that they do not all hold. `None` if the problem has neither.
pub fn upshot(problem: &Problem, names: &Names, target: &mut Syntax) -> Option<Formula> {
    let mut copier = Copier::new(problem, names);
    let syntax = problem.syntax();
    let is_individual = |formula| match *syntax.operator(formula) {
        Operator::Plain(FormulaNode::Atom(atom)) => {
            names.invention(&syntax[atom]) == Some(Invention::Individuals)
        }
        _ => false,
    };
    // That an ontology's question is about individuals goes without saying.
    let bare = |formula| match *syntax.operator(formula) {
        Operator::Plain(FormulaNode::Implies(f, g)) if is_individual(f) => g,
        Operator::Plain(FormulaNode::And(ref parts)) if is_individual(parts[0]) => parts[1],
        _ => formula,
    };
    let (mut locals, mut claim) = (Vec::new(), None);
    for constraint in problem.constraints() {
        let (Constraint::Local(goal) | Constraint::Prove(goal)) = constraint else { continue };
        copier.copy(Item::Formula(bare(goal)), target);
        let goal = copier.formulas[&bare(goal)];
        match constraint {
            Constraint::Prove(_) => claim = Some(goal),
            _ => locals.push(goal),
        }
    }
    if locals.is_empty() {
        return claim;
    }
    let given = target.formula(FormulaNode::And(locals.into()));
    Some(target.formula(claim.map_or(FormulaNode::Not(given), |f| FormulaNode::Implies(given, f))))
}

#[derive(Clone, Copy)]
enum Item {
    Formula(Formula),
    Program(Program),
}

struct Copier<'a> {
    source: &'a Syntax,
    names: &'a Names,
    formulas: FxHashMap<Formula, Formula>,
    programs: FxHashMap<Program, Program>,
}

impl<'a> Copier<'a> {
    fn new(problem: &'a Problem, names: &'a Names) -> Self {
        Copier {
            source: problem.syntax(),
            names,
            formulas: FxHashMap::default(),
            programs: FxHashMap::default(),
        }
    }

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
            F(formula) => match self.source.operator(formula) {
                Operator::AtLeast(_, _, f) => vec![F(*f)],
                Operator::Plain(node) => match *node {
                    FormulaNode::True | FormulaNode::False | FormulaNode::Atom(_) => vec![],
                    FormulaNode::Not(f) => vec![F(f)],
                    FormulaNode::And(ref fs) | FormulaNode::Or(ref fs) => {
                        fs.iter().copied().map(F).collect()
                    }
                    FormulaNode::Implies(f, g) | FormulaNode::Iff(f, g) => vec![F(f), F(g)],
                    FormulaNode::Box(x, f) | FormulaNode::Diamond(x, f) => vec![P(x), F(f)],
                },
                _ => vec![],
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
        let mut symbol = |symbol| self.symbol(symbol, target);
        let operator = match *self.source.operator(formula) {
            Operator::Plain(ref node) => self.plain(node.clone(), target).into(),
            Operator::AtLeast(n, x, f) => Operator::AtLeast(n, symbol(x), self.formulas[&f]),
            Operator::Loop(action) => Operator::Loop(symbol(action.into()).action),
            Operator::Overlap(x, y) => Operator::Overlap(symbol(x), symbol(y)),
            Operator::Nominal(atom) => {
                Operator::Nominal(target.nominal(self.names.of(&self.source[atom])))
            }
            ref unknown => unreachable!("{unknown:?} is newer than this solver"),
        };
        target.add(operator)
    }

    fn plain(&self, mut node: FormulaNode, target: &mut Syntax) -> FormulaNode {
        let map = |f: &mut Formula| *f = self.formulas[f];
        match &mut node {
            FormulaNode::True | FormulaNode::False => {}
            FormulaNode::Atom(atom) => {
                let is_auxiliary = self.source.is_auxiliary(*atom);
                let declare = if is_auxiliary { Syntax::auxiliary } else { Syntax::atom };
                *atom = declare(target, self.names.of(&self.source[*atom]));
            }
            FormulaNode::Not(f) => map(f),
            FormulaNode::And(fs) | FormulaNode::Or(fs) => fs.iter_mut().for_each(map),
            FormulaNode::Implies(f, g) | FormulaNode::Iff(f, g) => [f, g].into_iter().for_each(map),
            FormulaNode::Box(x, f) | FormulaNode::Diamond(x, f) => {
                *x = self.programs[x];
                map(f);
            }
        }
        node
    }

    fn program(&self, program: Program, target: &mut Syntax) -> Program {
        let mut node = self.source[program].clone();
        let map = |x: &mut Program| *x = self.programs[x];
        match &mut node {
            ProgramNode::Action(action) => {
                *action = target.action(self.names.of(&self.source[*action]))
            }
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
        Symbol { action: target.action(self.names.of(&self.source[symbol.action])), ..symbol }
    }
}
