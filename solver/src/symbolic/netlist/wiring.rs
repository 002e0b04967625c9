//! A system as a circuit: equal gates are shared, constants folded, and reset functions made constraints.

use std::sync::Arc;

use cpdl_formats::system::{self, Node, System, Type, Variable};
use rustc_hash::FxHashMap;

use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Circuit, Signal};

/// What an input or a latch of the circuit stands for.
#[derive(Clone, Copy)]
pub enum Leaf {
    Node(system::Signal),
    /// A latch that is true at first, and may be whenever all latches have their reset values.
    IsFirst,
    /// The input that is its next value.
    WillBeFirst,
}

pub struct Wiring {
    pub system: Arc<System>,
    pub order: Vec<system::Signal>,
    /// By node of the system.
    signals: Vec<Signal>,
    pub leaves: FxHashMap<Signal, Leaf>,
    /// For each constraint after the system's own: the latch, and the reset function, that it keeps
    /// from being true and false in a first cycle. Either may be negated.
    pub reset_functions: Vec<[system::Signal; 2]>,
}

impl Wiring {
    pub fn new(system: Arc<System>, budget: &mut Budget) -> Result<(Wiring, Circuit), Reason> {
        let order =
            system.order().map_err(|_| Reason::Unsupported("resets that depend on themselves"))?;
        let signals = vec![Signal::FALSE; system.nodes().len()];
        let (leaves, reset_functions) = Default::default();
        let mut own = Wiring { system: system.clone(), order, signals, leaves, reset_functions };
        let mut circuit = Circuit::default();
        for position in 0..own.order.len() {
            budget.tick()?;
            let node = own.order[position];
            own.signals[node.node()] = match system.nodes()[node.node()] {
                Node::False => continue,
                Node::And(operands) => circuit.and(operands.map(|operand| own.signal(operand))),
                Node::Input => own.leaf(circuit.input(), Leaf::Node(node)),
                Node::Latch { reset, .. } => {
                    let constant = reset.filter(|reset| reset.node() == 0);
                    if let (Some(function), None) = (reset, constant) {
                        own.reset_functions.extend([[node, function], [!node, !function]]);
                    }
                    let value = constant.map(|constant| constant == system::Signal::TRUE);
                    own.leaf(circuit.latch(value), Leaf::Node(node))
                }
            };
        }
        for &latch in system.latches() {
            let Node::Latch { next, .. } = system.nodes()[latch.node()] else { continue };
            circuit.set_next(own.signal(latch), own.signal(next));
        }
        let is_abstract =
            |own: &Variable| matches!(own.kind, Type::Range(_) | Type::Enumeration(_));
        circuit.is_model = system.variables().iter().any(is_abstract);
        circuit.constraints = system.constraints().iter().map(|c| own.signal(c.signal)).collect();
        if !own.reset_functions.is_empty() {
            let is_first = own.leaf(circuit.latch(Some(true)), Leaf::IsFirst);
            let next = own.leaf(circuit.input(), Leaf::WillBeFirst);
            circuit.set_next(is_first, next);
            for &[latch, function] in &own.reset_functions {
                let differs = circuit.and([is_first, own.signal(latch), !own.signal(function)]);
                circuit.constraints.push(!differs);
            }
        }
        Ok((own, circuit))
    }

    fn leaf(&mut self, signal: Signal, leaf: Leaf) -> Signal {
        self.leaves.insert(signal, leaf);
        signal
    }

    pub fn signal(&self, signal: system::Signal) -> Signal {
        self.signals[signal.node()].negated_if(signal.is_negated())
    }

    /// The system's signal for an input or a latch of the circuit, of either sign, if it has one.
    pub fn original(&self, leaf: Signal) -> Option<system::Signal> {
        let Leaf::Node(node) = self.leaves[&leaf.positive()] else { return None };
        Some(node.negated_if(leaf.is_negated()))
    }

    /// What a run against a justice property makes true again and again. There is at least one.
    pub fn recurring(&self, justice: &[system::Signal]) -> Vec<system::Signal> {
        let fairness = self.system.fairness().iter().map(|condition| condition.signal);
        let mut all: Vec<_> = justice.iter().copied().chain(fairness).collect();
        all.extend(all.is_empty().then_some(system::Signal::TRUE));
        all
    }
}
