//! A sequential circuit of conjunctions and negations, with structural hashing.

mod cnf;
mod cone;
mod eliminate;
mod encoder;
mod simulate;
mod slice;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub use cnf::{Cnf, Support};
pub use cone::Cone;
pub use encoder::{Encoder, Netlist, Source, Timed};
pub use simulate::{Simulator, Trace};
pub use slice::Slice;

/// A node or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signal(u32);

impl Signal {
    pub const TRUE: Signal = Signal(0);
    pub const FALSE: Signal = Signal(1);

    pub fn of_node(node: usize) -> Signal {
        Signal(2 * node as u32)
    }

    /// A position in a table of nodes.
    #[inline]
    pub fn node(self) -> usize {
        self.0 as usize / 2
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn positive(self) -> Signal {
        Signal(self.0 & !1)
    }

    pub fn negated_if(self, condition: bool) -> Signal {
        Signal(self.0 ^ u32::from(condition))
    }
}

impl std::ops::Not for Signal {
    type Output = Signal;

    fn not(self) -> Signal {
        Signal(self.0 ^ 1)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    True,
    /// Its own position, which keeps it apart from other inputs.
    Input(usize),
    /// A position among the latches.
    Latch(usize),
    /// Sorted, and of earlier nodes.
    And(Box<[Signal]>),
}

#[derive(Clone, Copy)]
pub struct Latch {
    pub signal: Signal,
    pub next: Signal,
    /// Without one it starts either way.
    pub reset: Option<bool>,
}

/// A gate that says that an action is chosen. At most one is, and with none no latch changes.
#[derive(Clone)]
pub struct Choice {
    pub signal: Signal,
    /// Of the inputs that choose, those that are true, in order. Only the choices depend on any of them.
    pub inputs: Vec<Signal>,
}

/// The question is whether a run from the reset values reaches `bad`, with the constraints true in
/// every cycle up to and including that one. With `fair` signals, it is whether an infinite run makes
/// each of them true again and again.
#[derive(Clone)]
pub struct Circuit {
    nodes: IndexSet<Node, FxBuildHasher>,
    pub latches: Vec<Latch>,
    pub constraints: Vec<Signal>,
    /// Signals that are known to be true in every cycle of every run. A search may assume them.
    pub invariants: Vec<Signal>,
    pub bad: Signal,
    pub fair: Vec<Signal>,
    /// The inputs that speak of the step to the next cycle, such as which action it takes. No
    /// invariant may depend on them.
    pub step_inputs: Vec<Signal>,
    /// Empty unless it is a protocol of several actions.
    pub choices: Vec<Choice>,
    /// Inputs and latches in an order that is known to suit decision diagrams, if there is one.
    pub order: Vec<Signal>,
    /// For the game of a formula of CTL: sets of states of the latches in `order`, such as the labels.
    /// Plays from two states that are in the same of these have the same winner.
    pub regions: Vec<Signal>,
    /// Whether it was written as a model, with enumerations and ranges, and not as hardware.
    pub is_model: bool,
}

impl Default for Circuit {
    fn default() -> Self {
        let nodes = [Node::True].into_iter().collect();
        let (latches, constraints, invariants, fair, step_inputs, choices) = Default::default();
        let bad = Signal::FALSE;
        Circuit {
            nodes,
            latches,
            constraints,
            invariants,
            bad,
            fair,
            step_inputs,
            choices,
            order: Vec::new(),
            regions: Vec::new(),
            is_model: false,
        }
    }
}

impl Circuit {
    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The node of a signal, whatever its sign.
    pub fn node(&self, signal: Signal) -> &Node {
        &self.nodes[signal.node()]
    }

    /// The operands of a gate, whatever its sign. Any other node has none.
    pub fn parts(&self, signal: Signal) -> &[Signal] {
        match self.node(signal) {
            Node::And(parts) => parts,
            _ => &[],
        }
    }

    /// The latch of a signal, with its next value and its reset negated if the signal is.
    pub fn as_latch(&self, signal: Signal) -> Option<Latch> {
        let &Node::Latch(position) = self.node(signal) else { return None };
        let (Latch { next, reset, .. }, flip) = (self.latches[position], signal.is_negated());
        Some(Latch { signal, next: next.negated_if(flip), reset: reset.map(|value| value != flip) })
    }

    /// The literals of latches that every first cycle has.
    pub fn resets(&self) -> impl Iterator<Item = Signal> {
        self.latches.iter().filter_map(|latch| Some(latch.signal.negated_if(!latch.reset?)))
    }

    /// By node: does it depend, within one cycle, on one of these?
    pub fn depending_on(&self, leaves: impl IntoIterator<Item = Signal>) -> Vec<bool> {
        let mut depends = vec![false; self.len()];
        leaves.into_iter().for_each(|leaf| depends[leaf.node()] = true);
        for (index, node) in self.nodes.iter().enumerate() {
            if let Node::And(parts) = node {
                depends[index] |= parts.iter().any(|part| depends[part.node()]);
            }
        }
        depends
    }

    pub fn inputs(&self) -> impl Iterator<Item = Signal> {
        let all = (0..self.len()).map(Signal::of_node);
        all.filter(|&signal| matches!(self.node(signal), Node::Input(_)))
    }

    fn add(&mut self, node: Node) -> Signal {
        Signal::of_node(self.nodes.insert_full(node).0)
    }

    pub fn input(&mut self) -> Signal {
        self.add(Node::Input(self.len()))
    }

    /// A new latch, last among the latches. It keeps its value until it is given another `next`.
    pub fn latch(&mut self, reset: Option<bool>) -> Signal {
        let signal = self.add(Node::Latch(self.latches.len()));
        self.latches.push(Latch { signal, next: signal, reset });
        signal
    }

    pub fn set_next(&mut self, latch: Signal, next: Signal) {
        let &Node::Latch(position) = self.node(latch) else { panic!("it is not a latch") };
        self.latches[position].next = next.negated_if(latch.is_negated());
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Signal>) -> Signal {
        let mut parts: Vec<Signal> = parts.into_iter().filter(|&p| p != Signal::TRUE).collect();
        parts.sort_unstable();
        parts.dedup();
        debug_assert!(parts.iter().all(|part| part.node() < self.len()), "operands come first");
        match parts[..] {
            [] => Signal::TRUE,
            [Signal::FALSE, ..] => Signal::FALSE,
            [only] => only,
            _ if parts.windows(2).any(|pair| pair[0] == !pair[1]) => Signal::FALSE,
            _ => self.add(Node::And(parts.into())),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Signal>) -> Signal {
        !self.and(parts.into_iter().map(|part| !part))
    }

    /// `then` where the condition holds, and `otherwise` elsewhere.
    pub fn choose(&mut self, condition: Signal, then: Signal, otherwise: Signal) -> Signal {
        let halves = [self.and([condition, then]), self.and([!condition, otherwise])];
        self.or(halves)
    }

    pub fn equal(&mut self, one: Signal, other: Signal) -> Signal {
        self.choose(one, other, !other)
    }

    /// That none of these conjunctions holds.
    pub fn none_of(&mut self, cubes: impl IntoIterator<Item = Vec<Signal>>) -> Signal {
        let lacking: Vec<Signal> = cubes.into_iter().map(|cube| !self.and(cube)).collect();
        self.and(lacking)
    }

    pub fn either(&mut self, one: Signal, other: Signal) -> Signal {
        if one == Signal::FALSE { other } else { self.or([one, other]) }
    }

    /// A signal that equals this one wherever the `known` ones, which are in order, are true.
    pub fn assuming(&mut self, signal: Signal, known: &[Signal]) -> Signal {
        let is_known = |signal: &Signal| known.binary_search(signal).is_ok();
        let conjuncts = self.conjuncts(&signal);
        if is_known(&signal) {
            Signal::TRUE
        } else if conjuncts.iter().any(is_known) {
            self.and(conjuncts.iter().copied().filter(|c| !is_known(c)).collect::<Vec<_>>())
        } else {
            signal
        }
    }

    /// The signals whose conjunction this one is, which may be just itself.
    pub fn conjuncts<'a>(&'a self, signal: &'a Signal) -> &'a [Signal] {
        match &self.nodes[signal.node()] {
            Node::And(parts) if !signal.is_negated() => parts,
            _ => std::slice::from_ref(signal),
        }
    }

    /// The actions that a trace chooses, one after another.
    pub fn choices_in(&self, trace: &Trace) -> Vec<Choice> {
        let mut choosing: Vec<Signal> =
            self.choices.iter().flat_map(|c| &c.inputs).copied().collect();
        choosing.sort_unstable();
        let by_inputs: FxHashMap<_, _> = self.choices.iter().map(|c| (&c.inputs[..], c)).collect();
        let chosen = |inputs: &Vec<Signal>| {
            let own = inputs.iter().copied().filter(|input| choosing.binary_search(input).is_ok());
            let mut own: Vec<Signal> = own.collect();
            own.sort_unstable();
            by_inputs.get(&own[..]).map(|&choice| choice.clone())
        };
        trace.cycles.iter().filter_map(chosen).collect()
    }

    /// By node: can it influence the question, in any number of cycles?
    fn cone_of_influence(&self) -> Vec<bool> {
        let mut inside = vec![false; self.len()];
        let mut pending =
            [&self.constraints[..], &self.invariants, &self.fair, &[self.bad]].concat();
        while let Some(signal) = pending.pop() {
            if !std::mem::replace(&mut inside[signal.node()], true) {
                match &self.nodes[signal.node()] {
                    Node::True | Node::Input(_) => {}
                    Node::Latch(position) => pending.push(self.latches[*position].next),
                    Node::And(parts) => pending.extend(parts),
                }
            }
        }
        inside
    }
}
