//! Formulas as literals, by the translation that `docs/certificates.md` prescribes.

use cpdl_formats::{Constraint, Formula, FormulaNode, Operator, Program, ProgramNode, Syntax};
use rustc_hash::FxHashMap;

use super::guarded::{Size, guarded};
use super::{Automaton, AutomatonId, Lit, Sym, Terms};
use crate::Reason;

/// The literal of each formula of a syntax, which may go on growing.
#[derive(Default)]
pub struct Translation {
    literals: Vec<Lit>,
    by_program: FxHashMap<(Program, bool), AutomatonId>,
    /// Programs with the same automaton must share terms here as they do in the checker.
    by_shape: FxHashMap<Automaton, AutomatonId>,
    size: Size,
}

enum Task {
    /// Replace the top literal `l` by `<program>l`, or by `<program^->l`.
    Enter(Program, bool),
    Push(Lit),
    /// Replace the top two literals by their disjunction.
    Join,
}

impl Translation {
    /// Translates the formulas that are new since the last call.
    pub fn update(&mut self, syntax: &Syntax, terms: &mut Terms) -> Result<(), Reason> {
        for formula in syntax.formulas().skip(self.literals.len()) {
            let literal = match *syntax.operator(formula) {
                Operator::Plain(ref node) => self.plain(syntax, terms, node)?,
                Operator::Nominal(atom) => terms.atom(atom),
                Operator::AtLeast(0, ..) => Lit::TRUE,
                Operator::AtLeast(1, symbol, f) => terms.step(symbol.into(), self.literal(f)),
                Operator::AtLeast(least, symbol, f) => {
                    let body = terms.successor(symbol.into(), self.literal(f));
                    terms.count(least.into(), body)
                }
                Operator::Loop(action) => {
                    let parts = vec![terms.edge(Sym::new(action, false)), terms.same()];
                    let body = terms.and(parts);
                    terms.count(1, body)
                }
                Operator::Overlap(one, other) => {
                    let parts = vec![terms.edge(one.into()), terms.edge(other.into())];
                    let body = terms.and(parts);
                    terms.count(1, body)
                }
                _ => return Err(Reason::Unsupported("a construct that is newer than the solver")),
            };
            self.literals.push(literal);
        }
        Ok(())
    }

    fn plain(
        &mut self,
        syntax: &Syntax,
        terms: &mut Terms,
        node: &FormulaNode,
    ) -> Result<Lit, Reason> {
        Ok(match *node {
            FormulaNode::True => Lit::TRUE,
            FormulaNode::False => Lit::FALSE,
            FormulaNode::Atom(atom) => terms.atom(atom),
            FormulaNode::Not(f) => !self.literal(f),
            FormulaNode::And(ref fs) => terms.and(fs.iter().map(|&f| self.literal(f)).collect()),
            FormulaNode::Or(ref fs) => terms.or(fs.iter().map(|&f| self.literal(f))),
            FormulaNode::Implies(f, g) => terms.or([!self.literal(f), self.literal(g)]),
            FormulaNode::Iff(f, g) => {
                let (f, g) = (self.literal(f), self.literal(g));
                let both_ways = vec![terms.or([!f, g]), terms.or([f, !g])];
                terms.and(both_ways)
            }
            FormulaNode::Diamond(x, f) => self.diamond(syntax, terms, x, self.literal(f))?,
            FormulaNode::Box(x, f) => !self.diamond(syntax, terms, x, !self.literal(f))?,
        })
    }

    /// The number of formulas that are translated.
    pub fn len(&self) -> usize {
        self.literals.len()
    }

    pub fn literal(&self, formula: Formula) -> Lit {
        self.literals[formula.index()]
    }

    /// What must hold at the root for these constraints.
    pub fn goals(&self, constraints: impl Iterator<Item = Constraint>) -> Vec<Lit> {
        let goal = |constraint| match constraint {
            Constraint::Local(f) => Some(self.literal(f)),
            Constraint::Prove(f) => Some(!self.literal(f)),
            Constraint::Global(_) | Constraint::Inclusion(..) => None,
        };
        constraints.filter_map(goal).collect()
    }

    /// The automaton of a program whose tests are translated, or of its converse if `back`.
    pub fn automaton(
        &mut self,
        syntax: &Syntax,
        program: Program,
        back: bool,
    ) -> Result<Automaton, Reason> {
        guarded(syntax, (program, back), &self.literals, &mut self.size)
    }

    /// The literal of `<program>then`. Only stars and named automata become reach terms.
    pub fn diamond(
        &mut self,
        syntax: &Syntax,
        terms: &mut Terms,
        program: Program,
        then: Lit,
    ) -> Result<Lit, Reason> {
        if let ProgramNode::Action(action) = syntax[program] {
            return Ok(terms.step(Sym::new(action, false), then));
        }
        let (mut top, mut below, mut tasks) = (then, Vec::new(), vec![Task::Enter(program, false)]);
        while let Some(task) = tasks.pop() {
            self.size.add(1)?;
            match task {
                Task::Push(literal) => below.push(std::mem::replace(&mut top, literal)),
                Task::Join => top = terms.or(below.pop().into_iter().chain([top])),
                Task::Enter(program, back) => match syntax[program] {
                    ProgramNode::Action(action) => top = terms.step(Sym::new(action, back), top),
                    ProgramNode::Test(test) => top = terms.and(vec![self.literal(test), top]),
                    ProgramNode::Converse(inner) => tasks.push(Task::Enter(inner, !back)),
                    ProgramNode::Sequence(x, y) => {
                        tasks.extend(
                            if back { [y, x] } else { [x, y] }.map(|z| Task::Enter(z, back)),
                        );
                    }
                    ProgramNode::Choice(x, y) => {
                        tasks.extend([
                            Task::Join,
                            Task::Enter(y, back),
                            Task::Push(top),
                            Task::Enter(x, back),
                        ]);
                    }
                    ProgramNode::Star(_) | ProgramNode::Automaton(_) => {
                        let automaton = self.automaton_id(syntax, terms, (program, back))?;
                        top = terms.reach(automaton, 0, top);
                    }
                },
            }
        }
        Ok(top)
    }

    /// The automaton that the reach terms of a star or a named automaton refer to.
    pub fn automaton_id(
        &mut self,
        syntax: &Syntax,
        terms: &mut Terms,
        key: (Program, bool),
    ) -> Result<AutomatonId, Reason> {
        if let Some(&id) = self.by_program.get(&key) {
            return Ok(id);
        }
        let automaton = self.automaton(syntax, key.0, key.1)?;
        let shape = self.by_shape.entry(automaton);
        let id = *shape.or_insert_with_key(|automaton| terms.add_automaton(automaton.clone()));
        self.by_program.insert(key, id);
        Ok(id)
    }
}
