//! The translation from a system to a problem that `docs/systems.md` gives. It simplifies nothing.
//!
//! A world is a cycle. The axioms are boxes: they say what a step may do, and never that there is
//! one. So a path owes nothing after its last cycle.

use rustc_hash::FxHashSet;

use crate::system::{Claim, Node, Question, Signal, System};
use crate::{Atom, Constraint, Formula, FormulaNode, Problem, Program, ProgramNode};
use crate::{Statement, Stop, Stopped, Syntax};

/// The program that leads from one cycle to the next.
const STEP: &str = "step";

impl Question {
    /// The problem that a certificate for it is about. [`Problem::question`] is then the
    /// [product](Question::product), and node `n` of its system is the atom with the index `n - 1`.
    pub fn problem(&self) -> Problem {
        self.problem_within(&Stop::default()).expect("the default never stops")
    }

    /// As [`Question::problem`], but ends early once `stop` says so.
    pub fn problem_within(&self, stop: &Stop) -> Result<Problem, Stopped> {
        let question = self.product(stop)?;
        let mut problem = translate(&question, stop)?;
        problem.set_question(question);
        Ok(problem)
    }

    /// The problem that claims this property and those at the other positions, so that one check
    /// serves them all. It claims all of them at once, or with `is_any` at least one.
    #[doc(hidden)]
    pub fn joint_problem(
        &self,
        others: &[usize],
        is_any: bool,
        stop: &Stop,
    ) -> Result<Problem, Stopped> {
        translate_jointly(self, others, is_any, stop)
    }
}

fn translate(question: &Question, stop: &Stop) -> Result<Problem, Stopped> {
    let (mut own, property) = (Translation::new(&question.system, stop)?, question.property());
    let claim = own.claim(question, stop)?;
    let asked = match property.asks_for_run {
        true => Constraint::Local(own.formula(FormulaNode::Not(claim))),
        false => Constraint::Prove(claim),
    };
    own.add(asked, property.label.clone(), property.line);
    Ok(own.problem)
}

fn translate_jointly(
    first: &Question,
    others: &[usize],
    is_any: bool,
    stop: &Stop,
) -> Result<Problem, Stopped> {
    let (mut own, mut claims) = (Translation::new(&first.system, stop)?, Vec::new());
    for &position in [first.position].iter().chain(others) {
        let question = Question { position, ..first.clone() };
        let is_formula = question.is_stated() && question.linear_formula().is_none();
        assert!(is_formula, "only a claim that is a formula about this netlist can be joined");
        claims.push(own.claim(&question, stop)?);
    }
    let join = if is_any { FormulaNode::Or } else { FormulaNode::And };
    let joint = own.formula(join(claims.into()));
    own.add(Constraint::Prove(joint), None, None);
    Ok(own.problem)
}

struct Translation {
    problem: Problem,
    /// By node, from 1.
    atoms: Vec<Atom>,
    step: Program,
    /// That every latch has its reset value.
    start: Option<Formula>,
}

impl Translation {
    /// The global formulas, which all properties share.
    fn new(system: &System, stop: &Stop) -> Result<Self, Stopped> {
        let mut problem = Problem::new();
        let atoms = declare(system, problem.syntax_mut(), stop)?;
        let action = problem.syntax_mut().action(STEP);
        let step = problem.syntax_mut().program(ProgramNode::Action(action));
        let mut own = Translation { problem, atoms, step, start: None };
        for (position, node) in system.nodes().iter().enumerate() {
            stop.poll()?;
            let (gate, Node::And(operands)) = (Signal::of_node(position), node) else { continue };
            let (output, operands) = (own.signal(gate), operands.map(|s| own.signal(s)));
            let both = own.formula(FormulaNode::And(operands.into()));
            let definition = own.formula(FormulaNode::Iff(output, both));
            own.add(Constraint::Global(definition), None, system.line(gate));
        }
        for &latch in system.latches() {
            stop.poll()?;
            let Node::Latch { next, .. } = system.nodes()[latch.node()] else { continue };
            for flip in [false, true] {
                let [now, then] = [next, latch].map(|s| own.signal(s.negated_if(flip)));
                let after = own.formula(FormulaNode::Box(step, then));
                let rule = own.formula(FormulaNode::Implies(now, after));
                own.add(Constraint::Global(rule), None, system.line(latch));
            }
        }
        for constraint in system.constraints() {
            stop.poll()?;
            let formula = own.signal(constraint.signal);
            own.add(Constraint::Global(formula), constraint.label.clone(), constraint.line);
        }
        Ok(own)
    }

    /// That the property holds of the runs from this world, if it is a first cycle.
    fn claim(&mut self, question: &Question, stop: &Stop) -> Result<Formula, Stopped> {
        let start = self.start(&question.system);
        let holds = match (&question.property().claim, question.depth) {
            (&Claim::Safety(bad), None) => {
                let (safe, steps) = (self.signal(!bad), self.steps());
                self.formula(FormulaNode::Box(steps, safe))
            }
            (&Claim::Safety(bad), Some(depth)) => {
                let (safe, mut holds) = (self.signal(!bad), None);
                for _ in 0..depth {
                    stop.poll()?;
                    let later = holds.map(|later| self.formula(FormulaNode::Box(self.step, later)));
                    holds = Some(
                        later.map_or(safe, |l| self.formula(FormulaNode::And([safe, l].into()))),
                    );
                }
                holds.unwrap_or_else(|| self.formula(FormulaNode::True))
            }
            (Claim::Justice(justice), None) => {
                let fairness = question.system.fairness().iter().map(|own| own.signal);
                let run = self.fair_run(justice.iter().copied().chain(fairness).collect());
                self.formula(FormulaNode::Not(run))
            }
            // The checker sees from the question that this is not what is asked.
            _ => self.formula(FormulaNode::True),
        };
        Ok(self.formula(FormulaNode::Implies(start, holds)))
    }

    fn start(&mut self, system: &System) -> Formula {
        if let Some(start) = self.start {
            return start;
        }
        let resets =
            system.latches().iter().filter_map(|&latch| match system.nodes()[latch.node()] {
                Node::Latch { reset: Some(value @ (Signal::FALSE | Signal::TRUE)), .. } => {
                    Some(self.signal(latch.negated_if(value == Signal::FALSE)))
                }
                Node::Latch { reset: Some(function), .. } => {
                    let [latch, function] = [latch, function].map(|signal| self.signal(signal));
                    Some(self.formula(FormulaNode::Iff(latch, function)))
                }
                _ => None,
            });
        let resets = resets.collect();
        let start = self.formula(FormulaNode::And(resets));
        *self.start.insert(start)
    }

    /// `[step*](<step;step*>j & ...)`. A model may keep only the steps of one run, so this can hold
    /// just where an infinite run starts that meets every `j` again and again.
    fn fair_run(&mut self, mut recurring: Vec<Signal>) -> Formula {
        recurring.extend(recurring.is_empty().then_some(Signal::TRUE));
        let steps = self.steps();
        let onwards = self.problem.syntax_mut().program(ProgramNode::Sequence(self.step, steps));
        let ahead = recurring.into_iter().map(|signal| {
            let signal = self.signal(signal);
            self.formula(FormulaNode::Diamond(onwards, signal))
        });
        let ahead = ahead.collect();
        let all = self.formula(FormulaNode::And(ahead));
        self.formula(FormulaNode::Box(steps, all))
    }

    fn steps(&mut self) -> Program {
        self.problem.syntax_mut().program(ProgramNode::Star(self.step))
    }

    fn formula(&mut self, node: FormulaNode) -> Formula {
        self.problem.syntax_mut().formula(node)
    }

    fn signal(&mut self, signal: Signal) -> Formula {
        match signal {
            Signal::FALSE => self.formula(FormulaNode::False),
            Signal::TRUE => self.formula(FormulaNode::True),
            _ => {
                let plain = self.formula(FormulaNode::Atom(self.atoms[signal.node() - 1]));
                if signal.is_negated() { self.formula(FormulaNode::Not(plain)) } else { plain }
            }
        }
    }

    fn add(&mut self, constraint: Constraint, label: Option<String>, line: Option<usize>) {
        let statement = Statement { label, line, ..constraint.into() };
        self.problem.push(statement).expect("its formulas are the problem's, and it proves one");
    }
}

/// The atoms of the nodes from 1 on, in a syntax that has none yet. Each node gets its own, since two
/// with one atom would be a different system.
fn declare(system: &System, syntax: &mut Syntax, stop: &Stop) -> Result<Vec<Atom>, Stopped> {
    let symbol = |node: usize| system.symbol(Signal::of_node(node));
    let symbols: FxHashSet<&str> = (1..system.nodes().len()).filter_map(symbol).collect();
    let mut atoms = Vec::new();
    for (node, source) in system.sources.iter().enumerate().skip(1) {
        stop.poll()?;
        let kind = match system.nodes()[node] {
            Node::Input => 'i',
            Node::Latch { .. } => 'l',
            Node::False | Node::And(_) => 'g',
        };
        let mut name = match symbol(node) {
            Some(symbol) if syntax.find_atom(symbol).is_none() => {
                atoms.push(syntax.atom(symbol));
                continue;
            }
            Some(repeated) => format!("{repeated}_{kind}{}", source.number),
            None => format!("{kind}{}", source.number),
        };
        while symbols.contains(name.as_str()) || syntax.find_atom(&name).is_some() {
            name.push('_');
        }
        atoms.push(syntax.atom(&name));
    }
    Ok(atoms)
}
