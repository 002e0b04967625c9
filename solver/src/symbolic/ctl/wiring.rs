//! Writes the prover's decisions as the gates of a strategy: a multiplexer for each node of a diagram.

use cpdl_formats::system::{Signal, Strategy, Temporal, TemporalNode};
use rustc_hash::FxHashMap;

use super::arena::Arena;
use super::labels::propositional;
use super::moves::{Choice, Plan};
use crate::symbolic::advice::Advice;
use crate::symbolic::bdd::diagram::{Bdd, Edge};

const FALSE: u32 = 0;
const TRUE: u32 = 1;

fn wire_of(signal: Signal) -> u32 {
    2 * signal.node() as u32 + u32::from(signal.is_negated())
}

struct Wiring<'a> {
    arena: &'a Arena<'a>,
    gates: Vec<[u32; 2]>,
    /// By node of a diagram.
    wires: FxHashMap<usize, u32>,
}

impl<'a> Wiring<'a> {
    fn new(arena: &'a Arena<'a>) -> Self {
        Wiring {
            arena,
            gates: Vec::new(),
            wires: FxHashMap::from_iter([(Edge::TRUE.node(), TRUE)]),
        }
    }

    fn and(&mut self, one: u32, other: u32) -> u32 {
        match [one.min(other), one.max(other)] {
            [FALSE, _] => FALSE,
            [TRUE, only] => only,
            operands => {
                self.gates.push(operands);
                2 * (self.arena.system.nodes().len() + self.gates.len() - 1) as u32
            }
        }
    }

    fn edge(&mut self, edge: Edge) -> u32 {
        let flip = u32::from(edge.is_negated());
        if let Some(wire) = self.wires.get(&edge.node()) {
            return wire ^ flip;
        }
        let machine = &self.arena.machine;
        let var = machine.manager.top(edge);
        let asked = wire_of(self.arena.origin(machine.meanings[var.index()]));
        let wire = match machine.manager.branches(edge.regular(), var).map(|child| self.edge(child))
        {
            [TRUE, high] => self.and(asked, high ^ 1) ^ 1,
            [low, TRUE] => self.and(asked ^ 1, low ^ 1) ^ 1,
            [low, high] => {
                let [low, high] = [self.and(asked ^ 1, low), self.and(asked, high)];
                self.and(low ^ 1, high ^ 1) ^ 1
            }
        };
        self.wires.insert(edge.node(), wire);
        wire ^ flip
    }
}

/// The order of the arena's variables, and these sets of its states.
pub fn advice<'a>(arena: &Arena, regions: impl Iterator<Item = &'a Bdd>) -> Advice {
    let mut wiring = Wiring::new(arena);
    let regions = regions.map(|region| wiring.edge(region.edge())).collect();
    let order = arena.machine.leaves().into_iter().map(|leaf| arena.origin(leaf)).collect();
    Advice { order, first_gate: arena.system.nodes().len(), gates: wiring.gates, regions }
}

/// A strategy with no start.
pub fn strategy(arena: &Arena, formula: &Temporal, plan: &Plan, unfair: &Bdd) -> Strategy {
    let (mut wiring, mut plain) = (Wiring::new(arena), Vec::<u32>::new());
    for (&node, is_plain) in formula.nodes().iter().zip(propositional(formula)) {
        plain.push(match node {
            TemporalNode::Signal(signal) => wire_of(signal),
            TemporalNode::Not(f) if is_plain => plain[f.index()] ^ 1,
            TemporalNode::And(f, g) if is_plain => wiring.and(plain[f.index()], plain[g.index()]),
            _ => FALSE,
        });
    }
    let mut strategy = Strategy::default();
    for choices in &plan.choices {
        strategy.choices.push(choices.each_ref().map(|choice| match choice {
            Choice::States(states) => wiring.edge(states.edge()),
            Choice::Value(f, value) => plain[f.index()] ^ u32::from(!value),
        }));
    }
    for lists in &plan.moves {
        let wires =
            |list: &Vec<Bdd>| list.iter().map(|function| wiring.edge(function.edge())).collect();
        strategy.moves.push(lists.iter().map(wires).collect());
    }
    strategy.unfair = wiring.edge(unfair.edge());
    strategy.gates = wiring.gates;
    strategy
}
