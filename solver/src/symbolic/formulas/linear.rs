//! Looks for a model that is one lasso along a problem's only program.
//!
//! There each diamond is an operator of LTL with past, so the tableau of Clarke, Grumberg and
//! Hamaguchi, *Another Look at LTL Model Checking*, is a circuit whose fair runs are the models. It can
//! refute nothing, since a problem may have only models that branch.

use cpdl_formats::Atom;
use rustc_hash::FxHashMap;

use crate::Reason;
use crate::context::Context;
use crate::model::{Model, World};
use crate::normal::{Lit, Sym, Term, Terms};
use crate::symbolic::circuit::{Circuit, Signal, Trace};
use crate::symbolic::machine::{Decision, Goal, Machine, Task};
use crate::symbolic::search::{Request, Shape};

pub struct Linear {
    machine: Machine,
    task: Task,
    atoms: Vec<(Atom, Signal)>,
}

#[derive(Default)]
struct Tableau {
    circuit: Circuit,
    /// By term.
    values: FxHashMap<Lit, Signal>,
    /// The step diamonds whose bodies have no signal yet.
    open: Vec<Lit>,
    atoms: Vec<(Atom, Signal)>,
}

impl Tableau {
    fn known(&self, literal: Lit) -> Option<Signal> {
        Some(self.values.get(&literal.positive())?.negated_if(!literal.is_positive()))
    }

    /// Automata are guarded, so unfolding a reach term ends at step diamonds.
    fn value(&mut self, terms: &mut Terms, literal: Lit) -> Signal {
        let mut pending = vec![literal.positive()];
        while let Some(&term) = pending.last() {
            let operands = match terms.get(term) {
                _ if self.values.contains_key(&term) => Vec::new(),
                Term::Reach(..) => terms.unfolding(term),
                _ => terms.parts(term).to_vec(),
            };
            let Some(signals) = operands.iter().map(|&l| self.known(l)).collect() else {
                let missing = operands.iter().filter(|&&operand| self.known(operand).is_none());
                pending.extend(missing.map(|operand| operand.positive()));
                continue;
            };
            pending.pop();
            if !self.values.contains_key(&term) {
                let signal = self.define(terms, term, signals);
                self.values.insert(term, signal);
            }
        }
        self.known(literal).expect("it was just defined")
    }

    fn define(&mut self, terms: &Terms, term: Lit, operands: Vec<Signal>) -> Signal {
        match *terms.get(term) {
            Term::Atom(atom) => {
                let input = self.circuit.input();
                self.atoms.push((atom, input));
                input
            }
            Term::Step(symbol, _) => {
                self.open.push(term);
                if symbol.is_converse() {
                    self.circuit.latch(Some(false))
                } else {
                    self.circuit.input()
                }
            }
            Term::Reach(automaton, state, _) => {
                let (states, holds) =
                    (terms.automaton(automaton), self.circuit.or(operands.clone()));
                let mut steps = states.iter().flat_map(|state| &state.steps);
                // An eventuality may not be put off for ever. One that looks back ends at the root.
                if states[state as usize].accepting && steps.any(|step| !step.0.is_converse()) {
                    let fair = self.circuit.or([!holds, operands[0]]);
                    self.circuit.fair.push(fair);
                }
                holds
            }
            _ => self.circuit.and(operands),
        }
    }
}

impl Linear {
    /// There is none unless the problem has one atomic program, and no inclusion.
    pub fn new(context: &mut Context, goals: &[Lit]) -> Result<Option<Linear>, Reason> {
        if context.actions.len() != 1 || !context.inclusions.is_empty() || !context.is_plain() {
            return Ok(None);
        }
        let (Context { terms, globals, budget, .. }, mut own) = (context, Tableau::default());
        let first = own.circuit.latch(Some(true));
        own.circuit.set_next(first, Signal::FALSE);
        let mut constraints: Vec<Signal> = globals.iter().map(|&l| own.value(terms, l)).collect();
        for &goal in goals {
            let holds = own.value(terms, goal);
            constraints.push(own.circuit.or([!first, holds]));
        }
        while let Some(diamond) = own.open.pop() {
            budget.tick()?;
            let Term::Step(symbol, body) = *terms.get(diamond) else { continue };
            let (signal, body) = (own.values[&diamond], own.value(terms, body));
            if symbol.is_converse() {
                own.circuit.set_next(signal, body);
                continue;
            }
            let promised = own.circuit.latch(Some(false));
            own.circuit.set_next(promised, signal);
            let is_kept = own.circuit.equal(promised, body);
            constraints.push(own.circuit.or([first, is_kept]));
        }
        let Tableau { mut circuit, atoms, .. } = own;
        circuit.constraints = constraints;
        let fair = [&circuit.fair[..], &[Signal::TRUE]].concat();
        let mut task = Task::new(Goal::Fair(fair), Request { horizon: None, shape: Shape::Cubes });
        task.observed = circuit.latches.iter().map(|latch| latch.signal).collect();
        Ok(Some(Linear { machine: Machine::new(circuit), task, atoms }))
    }

    pub fn work(&self) -> u64 {
        self.task.work()
    }

    /// Goes on for about this much work. What it finds is only a guess, as a star that takes several
    /// steps in a round can be put off in ways that the circuit does not see.
    pub fn advance(&mut self, context: &mut Context, work: u64) -> Result<Option<Model>, Reason> {
        Ok(match self.machine.advance(&mut self.task, work, context)? {
            Some(Decision::Run(lasso)) => Some(self.model(context, &lasso)),
            _ => None,
        })
    }

    fn model(&self, context: &Context, lasso: &Trace) -> Model {
        let atoms: FxHashMap<Signal, Atom> = self.atoms.iter().map(|own| (own.1, own.0)).collect();
        let holding = |inputs: &Vec<Signal>| {
            Vec::from_iter(inputs.iter().filter_map(|s| atoms.get(s).copied()))
        };
        let worlds: Vec<Vec<Atom>> = lasso.cycles.iter().map(holding).collect();
        let targets = (1..worlds.len()).chain(lasso.loop_start).map(World::new).enumerate();
        let edges = targets.map(|(from, to)| context.edge(World::new(from), Sym::forward(0), to));
        let edges = edges.collect();
        Model::new(worlds, edges)
    }
}
