//! Reads a run of the circuit as a path of worlds.

use cpdl_formats::Atom;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Encoding, Move, Recovered};
use crate::context::Context;
use crate::effects::Conjuncts;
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
pub struct Waypoint {
    /// Its atoms and modal choices, the tests that the path passes in it, and at the end the target.
    facts: Vec<Lit>,
    /// The reach terms and diamonds by which the eventuality goes through it.
    progress: Vec<Lit>,
    /// The step to the next world, and the reach term of that, unless the path ends here.
    pub onward: Option<(Sym, Lit)>,
}

impl Waypoint {
    pub fn literals(&self) -> Vec<Lit> {
        [&self.facts[..], &self.progress].concat()
    }
}

impl<'a> Cycles<'a> {
    pub fn new(recovered: &Recovered, trace: &'a Trace) -> Self {
        let mut simulator = Simulator::whole(&recovered.encoding.circuit);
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
    pub(super) fn taken(&self, cycles: &Cycles) -> Option<Move> {
        let position = self.encoding.taken.iter().position(|&taken| cycles.is_true(taken));
        position.map(|position| self.control.moves[position])
    }

    pub(super) fn true_atoms(&self, context: &Context, cycles: &Cycles) -> Vec<Atom> {
        let atoms = self.encoding.values.atoms.iter().filter(|atom| cycles.is_true(atom.1));
        atoms.filter_map(|atom| context.terms.as_atom(atom.0)).collect()
    }

    fn onward(&self, cycles: &Cycles) -> Option<Move> {
        let is_last = cycles.entered == cycles.trace.cycles.len();
        (!is_last).then(|| self.taken(cycles).expect("a trace has no idle cycle"))
    }

    /// The path itself, if it is a model. It is unless a world needs another neighbour.
    pub fn model(&self, context: &Context, trace: &Trace) -> Option<Model> {
        if self.rules.is_partial || !self.rules.asked_back.is_empty() {
            return None;
        }
        let mut cycles = Cycles::new(self, trace);
        while cycles.advance() {
            if cycles.is_true(self.encoding.branches_off) {
                return None;
            }
        }
        Some(self.candidate(context, trace))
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
        Trace::new(true_ones(World::ROOT, true), cycles)
    }

    /// The choices of the present cycle, which leave the learning engine none that would matter.
    pub fn waypoint(&self, terms: &mut Terms, cycles: &Cycles) -> Waypoint {
        let (values, taken) = (&self.encoding.values, self.onward(cycles));
        let holds = |literal: &Lit| values.get(*literal).is_some_and(|s| cycles.is_true(s));
        let atoms = values.atoms.iter().flat_map(|atom| [atom.0, !atom.0]);
        let valued = self.rules.needed.iter().filter(|need| need.1.is_valued).map(|need| *need.0);
        // The negation of a box that was made for a converse one is a diamond that the problem lacks.
        // The automata of the inclusions may have left its program out.
        let valued = valued.filter(|literal| !self.rules.forward_boxes.contains(literal));
        let asked = self.rules.asked_back.iter().copied();
        let mut facts: Vec<Lit> = atoms.chain(valued).chain(asked).filter(holds).collect();
        let (control, is_within) = (&self.control, |q| cycles.is_true(self.encoding.within[&q]));
        let reach = |terms: &mut Terms, q| terms.reach(control.automaton, q, control.target);
        let onward = taken.map(|step| (step.symbol, reach(terms, step.to)));
        let mut progress = Vec::from_iter(onward.map(|(symbol, then)| terms.step(symbol, then)));
        let mut state = match taken {
            Some(step) => step.from,
            None => {
                facts.push(control.target);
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
            facts.push(test);
            progress.extend([then, terms.and(vec![test, then])]);
            state = from;
        }
        progress.push(reach(terms, state));
        Waypoint { facts, progress, onward }
    }

    /// The start, with nested diamonds that dictate this run in place of the reach term. They leave
    /// open where the nominals hold, which the circuit takes for propositions.
    pub fn spell_out(&self, context: &mut Context, trace: &Trace) -> Vec<Lit> {
        let Context { terms, nominals, .. } = context;
        let (mut cycles, mut waypoints) = (Cycles::new(self, trace), Vec::new());
        while cycles.advance() {
            waypoints.push(self.waypoint(terms, &cycles));
        }
        let tested = self.control.conditions(terms);
        let is_kept =
            |l: &Lit| nominals.binary_search(&l.positive()).is_err() || tested.contains(l);
        let mut rest = Lit::TRUE;
        for Waypoint { mut facts, onward, .. } in waypoints.into_iter().rev() {
            facts.retain(is_kept);
            facts.extend(onward.map(|(symbol, _)| terms.step(symbol, rest)));
            rest = terms.and(facts);
        }
        let conjuncts = Conjuncts::of(terms, &self.question.start);
        let start = conjuncts.leaves(terms).map(|leaf| leaf.1);
        start.filter(|&literal| literal != self.question.reach).chain([rest]).collect()
    }
}
