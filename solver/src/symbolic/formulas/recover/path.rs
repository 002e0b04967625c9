//! Reads a run of the circuit as a path of worlds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Encoding, Move, Recovered};
use crate::context::Context;
use crate::model::{Model, World};
use crate::normal::{Lit, Sym, Terms};
use crate::symbolic::circuit::{Signal, Simulator, Trace};

/// Goes through the cycles of a trace.
pub struct Cycles<'a> {
    simulator: Simulator,
    trace: &'a Trace,
    entered: usize,
}

/// What one world of a path has to have.
pub struct Stage {
    pub literals: Vec<Lit>,
    /// The step to the next world, unless the path ends here.
    pub onward: Option<Move>,
}

impl<'a> Cycles<'a> {
    pub fn new(system: &Recovered, trace: &'a Trace) -> Self {
        let mut simulator = Simulator::whole(&system.encoding.circuit);
        simulator.reset(&trace.start);
        Cycles { simulator, trace, entered: 0 }
    }

    /// Enters the next cycle, if there is one.
    pub fn advance(&mut self) -> bool {
        let Some(inputs) = self.trace.cycles.get(self.entered) else { return false };
        if self.entered > 0 {
            self.simulator.advance(!0);
        }
        self.simulator.set_inputs(inputs);
        self.simulator.evaluate();
        self.entered += 1;
        true
    }

    pub fn is_true(&self, signal: Signal) -> bool {
        self.simulator.get(signal) != 0
    }
}

impl Recovered {
    fn onward(&self, cycles: &Cycles) -> Option<Move> {
        let taken = || self.encoding.taken.iter().position(|&taken| cycles.is_true(taken));
        let is_last = cycles.entered == cycles.trace.cycles.len();
        (!is_last).then(|| self.control.moves[taken().expect("a trace has no idle cycle")])
    }

    /// The path itself, if it is a model. It is unless a world needs another neighbour.
    pub fn model(&self, context: &Context, trace: &Trace) -> Option<Model> {
        if self.rules.is_partial || !self.rules.asked_back.is_empty() {
            return None;
        }
        let (mut cycles, mut worlds, mut edges) =
            (Cycles::new(self, trace), Vec::new(), Vec::new());
        while cycles.advance() {
            if cycles.is_true(self.encoding.branches_off) {
                return None;
            }
            let [here, next] = [0, 1].map(|ahead| World::new(worlds.len() + ahead));
            edges.extend(self.onward(&cycles).map(|step| context.edge(here, step.symbol, next)));
            let atoms = self.encoding.values.atoms.iter().filter(|atom| cycles.is_true(atom.1));
            worlds.push(atoms.filter_map(|atom| context.terms.as_atom(atom.0)).collect::<Vec<_>>());
        }
        Some(Model::new(worlds, edges))
    }

    /// The inputs that follow a model from its root, by the first edge of each world that is a move.
    /// They need not be a run.
    pub fn follow(&self, context: &Context, model: &Model) -> Trace {
        let Encoding { circuit, values, choosing, .. } = &self.encoding;
        let is_latch: FxHashSet<Signal> =
            circuit.latches.iter().map(|latch| latch.signal).collect();
        let is_free = |atom: &&(Lit, Signal)| !self.rules.definitions.contains_key(&atom.0);
        let true_ones = |world: World, latches: bool| {
            let has = |l| {
                context
                    .terms
                    .as_atom(l)
                    .is_some_and(|a| model.atoms(world).binary_search(&a).is_ok())
            };
            let atoms = values.atoms.iter().filter(is_free).filter(|atom| has(atom.0));
            atoms.map(|atom| atom.1).filter(|signal| is_latch.contains(signal) == latches).collect()
        };
        let symbols = self.control.moves.iter().map(|step| step.symbol);
        let moves: FxHashMap<Sym, &Vec<Signal>> = symbols.zip(choosing).collect();
        let (mut world, mut cycles) = (Some(World::ROOT), Vec::new());
        while let Some(here) = world.take().filter(|_| cycles.len() < model.len()) {
            let mut inputs: Vec<Signal> = true_ones(here, false);
            let step =
                |&(action, next): &(_, World)| Some((moves.get(&Sym::new(action, false))?, next));
            if let Some((chosen, next)) = model.edges(here).iter().find_map(step) {
                inputs.extend(*chosen);
                world = Some(next);
            }
            cycles.push(inputs);
        }
        Trace { start: true_ones(World::ROOT, true), cycles }
    }

    /// The choices of the present cycle, which leave the learning engine none that would matter.
    pub fn stage(&self, terms: &mut Terms, cycles: &Cycles) -> Stage {
        let (values, onward) = (&self.encoding.values, self.onward(cycles));
        let holds = |literal: &Lit| values.get(*literal).is_some_and(|s| cycles.is_true(s));
        let atoms = values.atoms.iter().flat_map(|atom| [atom.0, !atom.0]);
        let valued = self.rules.needed.iter().filter(|need| need.1.is_valued).map(|need| *need.0);
        // A turned box would demand steps that the problem never does, which the automata of the
        // inclusions leave out.
        let valued = valued.filter(|literal| !self.rules.turned.contains(literal));
        let asked = self.rules.asked_back.iter().copied();
        let mut literals: Vec<Lit> = atoms.chain(valued).chain(asked).filter(holds).collect();
        let (control, is_within) = (&self.control, |q| cycles.is_true(self.encoding.within[&q]));
        let reach = |terms: &mut Terms, q| terms.reach(control.automaton, q, control.target);
        let mut state = match onward {
            Some(step) => {
                let then = reach(terms, step.to);
                literals.push(terms.step(step.symbol, then));
                step.from
            }
            None => {
                literals.push(control.target);
                let accepts = |&q: &u32| control.state(terms, q).accepting && is_within(q);
                control.states.iter().copied().find(accepts).expect("the last cycle is bad")
            }
        };
        // Goes back over the tests to the state in which the path entered this world.
        let mut earlier = control.states.iter().rev().filter(|&&q| is_within(q));
        while !self.encoding.entered.get(&state).is_some_and(|&signal| cycles.is_true(signal)) {
            let passed = |&from: &u32| {
                let mut tests = control.state(terms, from).tests.iter();
                tests.find(|test| test.1 == state && holds(&test.0)).map(|test| (from, test.0))
            };
            let (from, test) = earlier.find_map(passed).expect("a test led here");
            let then = reach(terms, state);
            literals.extend([test, then, terms.and(vec![test, then])]);
            state = from;
        }
        literals.push(reach(terms, state));
        Stage { literals, onward }
    }
}
