//! A problem as trees, and its translation to and from the solver's syntax.

use cpdl_formats::{
    Automaton, Constraint, Formula, FormulaNode, Operator, Problem, Program, ProgramNode, Symbol,
    Syntax,
};

use crate::expr::{Expr, Graph, Letter, Op, action, at_least, atom, constant, nominal, step};

/// What a statement demands of its expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Global,
    Local,
    Prove,
    /// Inclusion in the action, or with `true` in its converse.
    Inclusion(usize, bool),
}

/// A small problem. Its methods recurse, so it suits generated problems and their shrunk forms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Case {
    pub(crate) statements: Vec<(Role, Expr)>,
}

/// How propositions and programs are named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Names {
    Plain,
    /// Keywords, other scripts and text that needs quotes, shared by propositions and programs.
    Awkward,
}

impl Names {
    fn spell(self, plain: &str, index: usize) -> String {
        const AWKWARD: [&str; 6] = ["local", "a b", "π", "true", "0", "<#>"];
        match (self, AWKWARD.get(index), plain.get(index..=index)) {
            (Names::Awkward, Some(&name), _) | (_, _, Some(name)) => name.to_owned(),
            _ => format!("{}{index}", &plain[..1]),
        }
    }

    pub fn atom(self, index: usize) -> String {
        self.spell("pqrs", index)
    }

    pub fn nominal(self, index: usize) -> String {
        self.spell("ijkl", index)
    }

    pub fn action(self, index: usize) -> String {
        self.spell("abcd", index)
    }
}

impl Case {
    /// The problem for a solver.
    pub fn problem(&self) -> Problem {
        self.problem_with(Names::Plain)
    }

    pub(crate) fn problem_with(&self, names: Names) -> Problem {
        let mut problem = Problem::new();
        let mut automata = Vec::new();
        for (role, expr) in &self.statements {
            let mut to = Builder { syntax: problem.syntax_mut(), names, automata: &mut automata };
            let constraint = match *role {
                Role::Global => Constraint::Global(to.formula(expr)),
                Role::Local => Constraint::Local(to.formula(expr)),
                Role::Prove => Constraint::Prove(to.formula(expr)),
                Role::Inclusion(index, converse) => {
                    Constraint::Inclusion(to.program(expr), to.symbol((index, converse)))
                }
            };
            problem.push(constraint).expect("a case has one `prove` and no test in an inclusion");
        }
        problem
    }

    pub(crate) fn map(&self, rewrite: &mut impl FnMut(Expr) -> Expr) -> Case {
        Case { statements: self.statements.iter().map(|(r, e)| (*r, e.map(rewrite))).collect() }
    }

    pub(crate) fn filter(&self, keep: impl Fn(Role) -> bool) -> Case {
        Case { statements: self.statements.iter().filter(|s| keep(s.0)).cloned().collect() }
    }

    /// The statements that hold at every world.
    pub(crate) fn theory(&self) -> Case {
        self.filter(|role| matches!(role, Role::Global | Role::Inclusion(..)))
    }

    /// One more than the greatest index of a proposition, and of an action.
    pub(crate) fn signature(&self) -> (usize, usize) {
        let (mut atoms, mut actions) = (0, 0);
        for (role, expr) in &self.statements {
            if let Role::Inclusion(index, _) = role {
                actions = actions.max(index + 1);
            }
            expr.walk(&mut |node| match node.op {
                Op::Atom(index) => atoms = atoms.max(index + 1),
                Op::Action(index) => actions = actions.max(index + 1),
                ref op => op.letters().iter().for_each(|x| actions = actions.max(x.0 + 1)),
            });
        }
        (atoms, actions)
    }

    /// One more than the greatest index of a nominal.
    pub(crate) fn nominals(&self) -> usize {
        let mut count = 0;
        for (_, expr) in &self.statements {
            expr.walk(&mut |node| {
                if let Op::Nominal(index) = node.op {
                    count = count.max(index + 1);
                }
            });
        }
        count
    }

    pub(crate) fn contains(&self, wanted: impl Fn(&Op) -> bool) -> bool {
        self.statements.iter().any(|(_, expr)| expr.contains(&wanted))
    }

    /// Whether it has no count, nominal, loop or overlap.
    pub fn is_plain(&self) -> bool {
        !self.contains(|op| matches!(op, Op::Nominal(_)) || !op.letters().is_empty())
    }

    /// The number of operators and names.
    pub fn size(&self) -> usize {
        self.statements.iter().map(|(_, expr)| expr.size()).sum()
    }
}

impl std::fmt::Display for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        cpdl_formats::print::problem(&self.problem()).fmt(f)
    }
}

struct Builder<'a, 'e> {
    syntax: &'a mut Syntax,
    names: Names,
    automata: &'a mut Vec<&'e Expr>,
}

impl<'e> Builder<'_, 'e> {
    fn symbol(&mut self, (index, converse): Letter) -> Symbol {
        Symbol { action: self.syntax.action(&self.names.action(index)), converse }
    }

    fn formula(&mut self, expr: &'e Expr) -> Formula {
        let operator = match expr.op {
            Op::Nominal(index) => {
                Operator::Nominal(self.syntax.nominal(&self.names.nominal(index)))
            }
            Op::AtLeast(n, x) => Operator::AtLeast(n, self.symbol(x), self.formula(&expr.args[0])),
            Op::Loop(x) => Operator::Loop(self.symbol(x).action),
            Op::Overlap([x, y]) => Operator::Overlap(self.symbol(x), self.symbol(y)),
            _ => self.plain(expr).into(),
        };
        self.syntax.add(operator)
    }

    fn plain(&mut self, expr: &'e Expr) -> FormulaNode {
        let args = &expr.args;
        match expr.op {
            Op::Constant(true) => FormulaNode::True,
            Op::Constant(false) => FormulaNode::False,
            Op::Atom(index) => FormulaNode::Atom(self.syntax.atom(&self.names.atom(index))),
            Op::Not => FormulaNode::Not(self.formula(&args[0])),
            Op::And => FormulaNode::And(args.iter().map(|arg| self.formula(arg)).collect()),
            Op::Or => FormulaNode::Or(args.iter().map(|arg| self.formula(arg)).collect()),
            Op::Implies => FormulaNode::Implies(self.formula(&args[0]), self.formula(&args[1])),
            Op::Iff => FormulaNode::Iff(self.formula(&args[0]), self.formula(&args[1])),
            Op::Box => FormulaNode::Box(self.program(&args[0]), self.formula(&args[1])),
            Op::Diamond => FormulaNode::Diamond(self.program(&args[0]), self.formula(&args[1])),
            _ => unreachable!("a program in the place of a formula"),
        }
    }

    fn program(&mut self, expr: &'e Expr) -> Program {
        let args = &expr.args;
        let node = match &expr.op {
            Op::Action(index) => ProgramNode::Action(self.symbol((*index, false)).action),
            Op::Converse => ProgramNode::Converse(self.program(&args[0])),
            Op::Sequence => ProgramNode::Sequence(self.program(&args[0]), self.program(&args[1])),
            Op::Choice => ProgramNode::Choice(self.program(&args[0]), self.program(&args[1])),
            Op::Star => ProgramNode::Star(self.program(&args[0])),
            Op::Test => ProgramNode::Test(self.formula(&args[0])),
            Op::Automaton(graph) if args.iter().all(|label| label.letter().is_some()) => {
                ProgramNode::Automaton(Box::new(self.automaton(expr, graph)))
            }
            // The language has only letters as labels, so other labels need an expression.
            Op::Automaton(graph) => {
                let expr = graph.expression(args).unwrap_or_else(|| constant(false).test());
                let (syntax, names) = (&mut *self.syntax, self.names);
                return Builder { syntax, names, automata: &mut Vec::new() }.program(&expr);
            }
            _ => unreachable!("a formula in the place of a program"),
        };
        self.syntax.program(node)
    }

    fn automaton(&mut self, expr: &'e Expr, graph: &Graph) -> Automaton {
        let number = self.automata.iter().position(|&known| known == expr).unwrap_or_else(|| {
            self.automata.push(expr);
            self.automata.len() - 1
        });
        let letters = expr.args.iter().filter_map(Expr::letter);
        let labelled = graph.edges.iter().zip(letters);
        Automaton {
            name: format!("A{number}"),
            states: graph.states,
            start: graph.start.clone(),
            accept: graph.accept.clone(),
            transitions: labelled.map(|(&(p, q), letter)| (p, self.symbol(letter), q)).collect(),
        }
    }
}

impl From<&Problem> for Case {
    fn from(problem: &Problem) -> Case {
        let syntax = problem.syntax();
        let statements = problem.constraints().map(|constraint| match constraint {
            Constraint::Global(f) => (Role::Global, formula_tree(syntax, f)),
            Constraint::Local(f) => (Role::Local, formula_tree(syntax, f)),
            Constraint::Prove(f) => (Role::Prove, formula_tree(syntax, f)),
            Constraint::Inclusion(x, Symbol { action, converse }) => {
                (Role::Inclusion(action.index(), converse), program_tree(syntax, x))
            }
        });
        Case { statements: statements.collect() }
    }
}

fn letter(symbol: Symbol) -> Letter {
    (symbol.action.index(), symbol.converse)
}

fn formula_tree(syntax: &Syntax, formula: Formula) -> Expr {
    let tree = |f: &Formula| formula_tree(syntax, *f);
    let node = match *syntax.operator(formula) {
        Operator::Plain(ref node) => node,
        Operator::Nominal(o) => return nominal(syntax.nominals().take_while(|&x| x != o).count()),
        Operator::AtLeast(number, x, f) => return at_least(number, letter(x), tree(&f)),
        Operator::Loop(a) => return Op::Loop(letter(a.into())).of([]),
        Operator::Overlap(x, y) => return Op::Overlap([x, y].map(letter)).of([]),
        ref other => unreachable!("the campaign does not know {other:?}"),
    };
    match node {
        FormulaNode::True => constant(true),
        FormulaNode::False => constant(false),
        FormulaNode::Atom(p) => atom(p.index()),
        FormulaNode::Not(f) => tree(f).negated(),
        FormulaNode::And(fs) => Op::And.of(fs.iter().map(tree).collect::<Vec<_>>()),
        FormulaNode::Or(fs) => Op::Or.of(fs.iter().map(tree).collect::<Vec<_>>()),
        FormulaNode::Implies(f, g) => tree(f).implies(tree(g)),
        FormulaNode::Iff(f, g) => Op::Iff.of([tree(f), tree(g)]),
        FormulaNode::Box(x, f) => program_tree(syntax, *x).always(tree(f)),
        FormulaNode::Diamond(x, f) => program_tree(syntax, *x).possibly(tree(f)),
    }
}

fn program_tree(syntax: &Syntax, program: Program) -> Expr {
    let tree = |x: &Program| program_tree(syntax, *x);
    match &syntax[program] {
        ProgramNode::Action(a) => action(a.index()),
        ProgramNode::Converse(x) => tree(x).converse(),
        ProgramNode::Sequence(x, y) => tree(x).then(tree(y)),
        ProgramNode::Choice(x, y) => tree(x).plus(tree(y)),
        ProgramNode::Star(x) => tree(x).star(),
        ProgramNode::Test(f) => formula_tree(syntax, *f).test(),
        ProgramNode::Automaton(automaton) => {
            let Automaton { states, start, accept, transitions, .. } = (**automaton).clone();
            let edges = transitions.iter().map(|&(p, _, q)| (p, q)).collect();
            let labels = transitions.iter().map(|&(_, symbol, _)| step(letter(symbol)));
            let graph = Graph { states, start, accept, edges };
            Op::Automaton(Box::new(graph)).of(labels.collect::<Vec<_>>())
        }
    }
}
