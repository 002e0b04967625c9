//! The Fischer–Ladner closure of a problem without inclusions, as a circuit.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::Case;
use crate::case::Role;
use crate::expr::{Expr, Graph, Op};

/// A gate, whose inputs are positions of gates. Cycles pass only through the last three kinds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    /// A proposition, by its variable.
    Atom(usize),
    Not(usize),
    And(Vec<usize>),
    /// Some way to go on.
    Any(Vec<usize>),
    /// A test, and the way to go on after it.
    Guard(usize, usize),
    /// A one-step diamond, by its position among the steps.
    Step(usize),
}

/// `<action>target`, whose truth a type chooses freely.
pub(super) struct Step {
    pub variable: usize,
    pub action: usize,
    pub reversed: bool,
    pub target: usize,
}

#[derive(Default)]
pub(super) struct Closure {
    pub gates: Vec<Gate>,
    /// The gates of each diamond. They depend on each other and on earlier gates only.
    pub blocks: Vec<Range<usize>>,
    pub steps: Vec<Step>,
    pub variables: usize,
    pub globals: Vec<usize>,
    pub locals: Vec<usize>,
}

impl Closure {
    pub fn of(case: &Case) -> Closure {
        let mut builder = Builder::default();
        for (role, expr) in &case.statements {
            let gate = builder.formula(expr);
            match role {
                Role::Global => builder.closure.globals.push(gate),
                Role::Local => builder.closure.locals.push(gate),
                Role::Prove => {
                    let negation = builder.not(gate);
                    builder.closure.locals.push(negation);
                }
                Role::Inclusion(..) => unreachable!("inclusions are removed first"),
            }
        }
        builder.closure
    }
}

#[derive(Default)]
struct Builder<'e> {
    closure: Closure,
    shared: FxHashMap<Gate, usize>,
    atoms: FxHashMap<usize, usize>,
    tests: FxHashMap<&'e Expr, usize>,
    cycles: FxHashMap<(&'e Expr, bool, usize), usize>,
}

impl<'e> Builder<'e> {
    fn fresh(&mut self, gate: Gate) -> usize {
        self.closure.gates.push(gate);
        self.closure.gates.len() - 1
    }

    fn gate(&mut self, gate: Gate) -> usize {
        if let Some(&known) = self.shared.get(&gate) {
            return known;
        }
        let position = self.fresh(gate.clone());
        self.shared.insert(gate, position);
        position
    }

    fn not(&mut self, input: usize) -> usize {
        match self.closure.gates[input] {
            Gate::Not(inner) => inner,
            _ => self.gate(Gate::Not(input)),
        }
    }

    /// `~(x & ~y)`
    fn implies(&mut self, x: usize, y: usize) -> usize {
        let inputs = vec![x, self.not(y)];
        let both = self.gate(Gate::And(inputs));
        self.not(both)
    }

    fn formula(&mut self, expr: &'e Expr) -> usize {
        let formulas = expr.args.iter().filter(|arg| !arg.is_program());
        let inputs: Vec<usize> = formulas.map(|arg| self.formula(arg)).collect();
        match expr.op {
            Op::Constant(true) | Op::And => self.gate(Gate::And(inputs)),
            Op::Constant(false) | Op::Or => {
                let inputs = inputs.into_iter().map(|input| self.not(input)).collect();
                let none = self.gate(Gate::And(inputs));
                self.not(none)
            }
            Op::Atom(index) => {
                let variable = *self.atoms.entry(index).or_insert_with(|| {
                    self.closure.variables += 1;
                    self.closure.variables - 1
                });
                self.gate(Gate::Atom(variable))
            }
            Op::Not => self.not(inputs[0]),
            Op::Implies => self.implies(inputs[0], inputs[1]),
            Op::Iff => {
                let ways = [(0, 1), (1, 0)].map(|(x, y)| self.implies(inputs[x], inputs[y]));
                self.gate(Gate::And(ways.to_vec()))
            }
            Op::Diamond => self.diamond(&expr.args[0], inputs[0]),
            Op::Box => {
                let failure = self.not(inputs[0]);
                let reachable = self.diamond(&expr.args[0], failure);
                self.not(reachable)
            }
            _ => unreachable!("a program in the place of a formula"),
        }
    }

    fn diamond(&mut self, program: &'e Expr, body: usize) -> usize {
        self.declare_tests(program);
        let start = self.closure.gates.len();
        let entry = self.path(program, false, body);
        self.closure.blocks.push(start..self.closure.gates.len());
        entry
    }

    /// Tests come before the block that uses them, so that no cycle passes through a negation.
    fn declare_tests(&mut self, program: &'e Expr) {
        if program.op == Op::Test {
            let gate = self.formula(&program.args[0]);
            self.tests.insert(program, gate);
        } else {
            program.args.iter().for_each(|arg| self.declare_tests(arg));
        }
    }

    /// The gate of `<program>next`, or of `<program^->next`.
    fn path(&mut self, program: &'e Expr, reversed: bool, next: usize) -> usize {
        let args = &program.args;
        match &program.op {
            Op::Action(action) => self.step(*action, reversed, next),
            Op::Converse => self.path(&args[0], !reversed, next),
            Op::Sequence => {
                let middle = self.path(&args[usize::from(!reversed)], reversed, next);
                self.path(&args[usize::from(reversed)], reversed, middle)
            }
            Op::Choice => {
                let ways = args.iter().map(|arg| self.path(arg, reversed, next)).collect();
                self.gate(Gate::Any(ways))
            }
            Op::Test => self.gate(Gate::Guard(self.tests[program], next)),
            _ if self.cycles.contains_key(&(program, reversed, next)) => {
                self.cycles[&(program, reversed, next)]
            }
            op => {
                let entry = self.fresh(Gate::Any(Vec::new()));
                self.cycles.insert((program, reversed, next), entry);
                let ways = match op {
                    Op::Automaton(graph) => self.automaton(graph, args, reversed, next),
                    _ => vec![next, self.path(&args[0], reversed, entry)],
                };
                self.closure.gates[entry] = Gate::Any(ways);
                entry
            }
        }
    }

    /// The gates of the initial states.
    fn automaton(
        &mut self,
        graph: &Graph,
        labels: &'e [Expr],
        reversed: bool,
        next: usize,
    ) -> Vec<usize> {
        let gates: Vec<_> = (0..graph.states).map(|_| self.fresh(Gate::Any(Vec::new()))).collect();
        let (first, last) =
            if reversed { (&graph.accept, &graph.start) } else { (&graph.start, &graph.accept) };
        let mut ways = vec![Vec::new(); gates.len()];
        last.iter().for_each(|&q| ways[q as usize].push(next));
        for (&(p, q), label) in graph.edges.iter().zip(labels) {
            let (from, to) = if reversed { (q, p) } else { (p, q) };
            ways[from as usize].push(self.path(label, reversed, gates[to as usize]));
        }
        for (&gate, ways) in gates.iter().zip(ways) {
            self.closure.gates[gate] = Gate::Any(ways);
        }
        first.iter().map(|&q| gates[q as usize]).collect()
    }

    fn step(&mut self, action: usize, reversed: bool, target: usize) -> usize {
        let Closure { steps, variables, .. } = &mut self.closure;
        let same = |s: &Step| (s.action, s.reversed, s.target) == (action, reversed, target);
        let position = steps.iter().position(same).unwrap_or_else(|| {
            steps.push(Step { variable: *variables, action, reversed, target });
            *variables += 1;
            steps.len() - 1
        });
        self.gate(Gate::Step(position))
    }
}
