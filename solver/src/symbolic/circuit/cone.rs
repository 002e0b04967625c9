//! Cuts out the part of a circuit that can influence a question: its cone of influence.

use rustc_hash::FxHashMap;

use super::{Choice, Circuit, Node, Signal};

/// Where the nodes of a cone are in the whole circuit. Both have them in the same order.
#[derive(Clone)]
pub struct Cone(Vec<Signal>);

impl Cone {
    pub fn nodes(&self) -> &[Signal] {
        &self.0
    }

    /// The signal of the whole circuit for one of the cone.
    pub fn outer(&self, signal: Signal) -> Signal {
        self.0[signal.node()].negated_if(signal.is_negated())
    }

    /// The signal of the cone for one of the whole circuit, if it has that.
    pub fn inner(&self, signal: Signal) -> Option<Signal> {
        let node = self.0.binary_search(&signal.positive()).ok()?;
        Some(Signal::of_node(node).negated_if(signal.is_negated()))
    }
}

impl Circuit {
    /// The circuit that asks for this bad signal, or these fair ones. Each of them, and each
    /// constraint and next value, is first replaced by its `image`. It has the `observed` latches
    /// too, and the further `constraints` as they are. Of the invariants it keeps those that need no
    /// further latch, and of the regions all or none.
    pub fn cone(
        &self,
        bad: Signal,
        fair: &[Signal],
        observed: &[Signal],
        constraints: &[Signal],
        image: impl Fn(Signal) -> Signal,
    ) -> (Circuit, Cone) {
        let mut inside = vec![false; self.len()];
        let roots =
            self.constraints.iter().chain(fair).chain(observed).chain([&bad, &Signal::TRUE]);
        let mut nodes = self.mark(
            roots.map(|&root| image(root)).chain(constraints.iter().copied()).collect(),
            &mut inside,
            &image,
        );
        let invariants = self.within(&self.invariants, &inside, &image);
        let mut regions = self.within(&self.regions, &inside, &image);
        regions.truncate(if regions.len() < self.regions.len() { 0 } else { usize::MAX });
        nodes.extend(self.mark([&invariants[..], &regions].concat(), &mut inside, &image));
        nodes.sort_unstable();
        let positions: FxHashMap<Signal, Signal> =
            nodes.iter().enumerate().map(|(at, &node)| (node, Signal::of_node(at))).collect();
        let inner = |s: Signal| positions.get(&s.positive()).map(|n| n.negated_if(s.is_negated()));
        let copy = |signal: Signal| inner(signal).expect("it is in the cone");
        let mut own = Circuit::default();
        own.nodes.reserve(nodes.len());
        for &node in &nodes {
            let added = match self.node(node) {
                Node::True => Signal::TRUE,
                Node::Input(_) => own.input(),
                &Node::Latch(position) => {
                    let latch = own.latch(self.latches[position].reset);
                    own.set_next(latch, copy(image(self.latches[position].next)));
                    latch
                }
                Node::And(parts) => own.add(Node::And(parts.iter().copied().map(copy).collect())),
            };
            debug_assert_eq!(added, copy(node));
        }
        let copies = |signals: &[Signal]| signals.iter().map(|&s| copy(image(s))).collect();
        (own.constraints, own.fair) = (copies(&self.constraints), copies(fair));
        own.constraints.extend(constraints.iter().copied().map(copy));
        (own.bad, own.invariants) = (copy(image(bad)), invariants.into_iter().map(copy).collect());
        own.regions = regions.into_iter().map(copy).collect();
        own.is_model = self.is_model;
        own.step_inputs = self.step_inputs.iter().copied().filter_map(inner).collect();
        own.order = self.order.iter().copied().filter_map(inner).collect();
        let choice = |choice: &Choice| {
            let signal = inner(choice.signal)?;
            Some(Choice { signal, inputs: choice.inputs.iter().copied().map(copy).collect() })
        };
        own.choices = self.choices.iter().filter_map(choice).collect();
        (own, Cone(nodes))
    }

    /// Marks and lists the nodes that these depend on in any number of cycles.
    fn mark(
        &self,
        mut pending: Vec<Signal>,
        inside: &mut [bool],
        image: &impl Fn(Signal) -> Signal,
    ) -> Vec<Signal> {
        let mut nodes = Vec::new();
        while let Some(signal) = pending.pop() {
            if !std::mem::replace(&mut inside[signal.node()], true) {
                nodes.push(signal.positive());
                pending.extend(self.parts(signal));
                pending.extend(self.as_latch(signal).map(|latch| image(latch.next)));
            }
        }
        nodes
    }

    /// The images of those of the signals that need no latch but the ones inside.
    fn within(
        &self,
        signals: &[Signal],
        inside: &[bool],
        image: &impl Fn(Signal) -> Signal,
    ) -> Vec<Signal> {
        if signals.is_empty() {
            return Vec::new();
        }
        let latches = self.latches.iter().map(|latch| latch.signal);
        let is_beyond = self.depending_on(latches.filter(|latch| !inside[latch.node()]));
        signals.iter().map(|&own| image(own)).filter(|own| !is_beyond[own.node()]).collect()
    }
}
