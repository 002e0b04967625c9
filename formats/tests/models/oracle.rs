//! Decides properties of small systems by listing their states.

use std::collections::HashMap;

use cpdl_formats::system::{Claim, Node, Signal, System, Temporal, TemporalNode};
use cpdl_formats::{Design, Stop};

/// The value of every node.
pub struct Cycle(Vec<bool>);

impl Cycle {
    /// The latches and the inputs are the bits of two numbers.
    pub fn new(system: &System, order: &[Signal], state: u64, inputs: u64) -> Cycle {
        let mut cycle = Cycle(vec![false; system.nodes().len()]);
        for (signals, bits) in [(system.latches(), state), (system.inputs(), inputs)] {
            signals
                .iter()
                .enumerate()
                .for_each(|(at, own)| cycle.0[own.node()] = bits >> at & 1 == 1);
        }
        for gate in order {
            if let Node::And([one, other]) = system.nodes()[gate.node()] {
                cycle.0[gate.node()] = cycle.has(one) && cycle.has(other);
            }
        }
        cycle
    }

    pub fn has(&self, signal: Signal) -> bool {
        self.0[signal.node()] != signal.is_negated()
    }

    pub fn number(&self, bits: &[Signal]) -> u64 {
        bits.iter().rev().fold(0, |number, &bit| 2 * number + u64::from(self.has(bit)))
    }
}

/// The reachable states, of which the initial ones come first, and the steps between them.
struct Graph {
    initial: usize,
    states: usize,
    steps: Vec<(usize, Cycle, usize)>,
}

impl Graph {
    fn new(system: &System) -> Graph {
        let order = system.order().unwrap();
        let parts = |latch: &Signal| match system.nodes()[latch.node()] {
            Node::Latch { next, reset } => (next, reset),
            _ => unreachable!(),
        };
        let is_initial = |&state: &u64| {
            let cycle = Cycle::new(system, &order, state, 0);
            system
                .latches()
                .iter()
                .all(|own| parts(own).1.is_none_or(|reset| cycle.has(reset) == cycle.has(*own)))
        };
        let mut states: Vec<u64> = (0..1 << system.latches().len()).filter(is_initial).collect();
        let mut positions: HashMap<_, _> = states.iter().copied().zip(0..).collect();
        let nexts: Vec<_> = system.latches().iter().map(|latch| parts(latch).0).collect();
        let mut graph = Graph { initial: states.len(), states: 0, steps: Vec::new() };
        while let Some(&state) = states.get(graph.states) {
            for inputs in 0..1 << system.inputs().len() {
                let cycle = Cycle::new(system, &order, state, inputs);
                if system.constraints().iter().all(|own| cycle.has(own.signal)) {
                    let next = cycle.number(&nexts);
                    let to = *positions.entry(next).or_insert_with(|| {
                        states.push(next);
                        states.len() - 1
                    });
                    graph.steps.push((graph.states, cycle, to));
                }
            }
            graph.states += 1;
        }
        graph
    }

    /// The states with a step on which the signal is true, into a set.
    fn before(&self, signal: Signal, set: &[bool]) -> Vec<bool> {
        let mut before = vec![false; self.states];
        self.steps
            .iter()
            .for_each(|(from, cycle, to)| before[*from] |= cycle.has(signal) && set[*to]);
        before
    }

    fn until(&self, way: &[bool], goal: Vec<bool>) -> Vec<bool> {
        fixpoint(goal, |set| {
            combine(set, &combine(way, &self.before(Signal::TRUE, set), |a, b| a && b), |a, b| {
                a || b
            })
        })
    }

    fn always(&self, set: Vec<bool>, fairness: &[Signal]) -> Vec<bool> {
        fixpoint(set, |set| {
            fairness.iter().chain(&[Signal::TRUE]).fold(set.to_vec(), |set, &signal| {
                self.until(&set, combine(&set, &self.before(signal, &set), |a, b| a && b))
            })
        })
    }

    fn holds(&self, formula: &Temporal, fairness: &[Signal]) -> bool {
        let (everywhere, mut sets) = (vec![true; self.states], Vec::<Vec<bool>>::new());
        let fair = self.always(everywhere.clone(), fairness);
        let and = |one: &[bool], other: &[bool]| combine(one, other, |a, b| a && b);
        for &node in formula.nodes() {
            sets.push(match node {
                TemporalNode::Signal(signal) => self.before(signal, &everywhere),
                TemporalNode::Not(f) => sets[f.index()].iter().map(|holds| !holds).collect(),
                TemporalNode::And(f, g) => and(&sets[f.index()], &sets[g.index()]),
                TemporalNode::SomeNext(f) => {
                    self.before(Signal::TRUE, &and(&sets[f.index()], &fair))
                }
                TemporalNode::SomeUntil(f, g) => {
                    self.until(&sets[f.index()], and(&sets[g.index()], &fair))
                }
                TemporalNode::SomeAlways(f) => self.always(sets[f.index()].clone(), fairness),
                _ => panic!("not CTL"),
            });
        }
        (0..self.initial).all(|state| !fair[state] || sets[formula.root().index()][state])
    }
}

fn combine(one: &[bool], other: &[bool], operator: fn(bool, bool) -> bool) -> Vec<bool> {
    one.iter().zip(other).map(|(&a, &b)| operator(a, b)).collect()
}

fn fixpoint(mut set: Vec<bool>, step: impl Fn(&[bool]) -> Vec<bool>) -> Vec<bool> {
    loop {
        let next = step(&set);
        if next == set {
            return set;
        }
        set = next;
    }
}

/// Whether each property holds. No reset may read an input.
pub fn answers(design: &Design) -> Vec<bool> {
    let answer = |position: usize| {
        let mut question = design.question(position);
        if matches!(question.property().claim, Claim::Ltl(_)) {
            question = question.product(&Stop::default()).unwrap();
        }
        let graph = Graph::new(&question.system);
        let fairness: Vec<_> = question.system.fairness().iter().map(|own| own.signal).collect();
        match &question.property().claim {
            Claim::Safety(bad) => !graph.steps.iter().any(|(_, cycle, _)| cycle.has(*bad)),
            Claim::Justice(signals) => !graph
                .always(vec![true; graph.states], &[&signals[..], &fairness].concat())
                .contains(&true),
            Claim::Ctl(formula) => graph.holds(formula, &fairness),
            claim => panic!("{claim:?} is not decided"),
        }
    };
    design.asked.iter().copied().map(answer).collect()
}

/// The cause of the first hazard that can occur.
pub fn hazard(design: &Design) -> Option<String> {
    let hazards = design.system.hazards()?;
    let (circuit, order) = (&hazards.circuit, hazards.circuit.order().unwrap());
    let cycles: Vec<_> = (0..1 << circuit.inputs().len())
        .map(|inputs| Cycle::new(circuit, &order, 0, inputs))
        .collect();
    let occurring =
        hazards.conditions.iter().find(|own| cycles.iter().any(|cycle| cycle.has(own.signal)));
    occurring.map(|own| own.cause.clone())
}
