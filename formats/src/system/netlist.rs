//! The netlist, and how to build one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Hazard, Property, Signal, Variable};

/// What gives a signal its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// Node 0, and no other.
    False,
    /// It takes any value in each cycle.
    Input,
    /// It keeps a value from one cycle to the next.
    Latch {
        /// The signal whose value it has one cycle later.
        next: Signal,
        /// The signal whose value it has in the first cycle. Without one it starts either way.
        reset: Option<Signal>,
    },
    /// A gate.
    And([Signal; 2]),
}

/// A signal that a run must make true: in every cycle, or again and again.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition {
    /// The signal.
    pub signal: Signal,
    /// What the user calls it.
    pub label: Option<String>,
    /// The line that it comes from, counted from 1.
    pub line: Option<usize>,
}

impl From<Signal> for Condition {
    fn from(signal: Signal) -> Condition {
        Condition { signal, label: None, line: None }
    }
}

/// Where a node comes from.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Source {
    /// In a made-up name: its position among the inputs or the latches, or a gate's literal.
    pub number: u32,
    /// 0 for none.
    line: u32,
}

/// A netlist with its properties. See [the module](super).
///
/// A [`Signal`] means something only in the system that made it, or in a clone of that. The methods
/// panic on any other.
#[derive(Clone, Debug)]
pub struct System {
    nodes: Vec<Node>,
    pub(crate) sources: Vec<Source>,
    symbols: FxHashMap<usize, String>,
    /// The gates that [`System::and`] has made.
    shared: FxHashMap<[Signal; 2], Signal>,
    inputs: Vec<Signal>,
    latches: Vec<Signal>,
    constraints: Vec<Condition>,
    fairness: Vec<Condition>,
    properties: Vec<Property>,
    variables: Vec<Variable>,
    /// The model in SMV that it was read from.
    pub(crate) text: Option<std::sync::Arc<str>>,
    pub(crate) ports: Vec<super::Port>,
    pub(crate) hazards: Option<std::sync::Arc<Hazards>>,
}

impl Default for System {
    fn default() -> Self {
        System::new()
    }
}

impl System {
    /// A system with only the constant signals.
    pub fn new() -> System {
        System {
            nodes: vec![Node::False],
            sources: vec![Source::default()],
            symbols: FxHashMap::default(),
            shared: FxHashMap::default(),
            inputs: Vec::new(),
            latches: Vec::new(),
            constraints: Vec::new(),
            fairness: Vec::new(),
            properties: Vec::new(),
            variables: Vec::new(),
            text: None,
            ports: Vec::new(),
            hazards: None,
        }
    }

    /// Every node, by [`Signal::node`]. A gate may come before its operands; see [`System::order`].
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The inputs, in the order in which they were made.
    pub fn inputs(&self) -> &[Signal] {
        &self.inputs
    }

    /// The latches, in the order in which they were made.
    pub fn latches(&self) -> &[Signal] {
        &self.latches
    }

    /// What every cycle of a run makes true.
    pub fn constraints(&self) -> &[Condition] {
        &self.constraints
    }

    /// What a fair run, which is infinite, makes true again and again.
    pub fn fairness(&self) -> &[Condition] {
        &self.fairness
    }

    /// The properties. The first is problem 1 of its file.
    pub fn properties(&self) -> &[Property] {
        &self.properties
    }

    /// The user's variables. A file of bits may have none; its inputs and latches then stand for them.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The name that was given to a signal's node.
    pub fn symbol(&self, signal: Signal) -> Option<&str> {
        self.symbols.get(&signal.node()).map(String::as_str)
    }

    /// The line that a signal's node comes from.
    pub fn line(&self, signal: Signal) -> Option<usize> {
        Some(self.sources[signal.node()].line as usize).filter(|&line| line > 0)
    }

    /// The same nodes, with no constraint, fairness or property.
    pub(super) fn netlist(&self) -> System {
        let (constraints, fairness, properties) = Default::default();
        System { constraints, fairness, properties, ..self.clone() }
    }

    fn add(&mut self, node: Node, number: usize) -> Signal {
        self.nodes.push(node);
        self.sources.push(Source { number: number as u32, line: 0 });
        Signal::of_node(self.nodes.len() - 1)
    }

    fn expect_own(&self, signals: impl IntoIterator<Item = Signal>) {
        let is_own = signals.into_iter().all(|signal| signal.node() < self.nodes.len());
        assert!(is_own, "a signal belongs to another system");
    }

    /// A new input.
    pub fn input(&mut self) -> Signal {
        let input = self.add(Node::Input, self.inputs.len());
        self.inputs.push(input);
        input
    }

    /// A new latch. It keeps its value until [`System::set_next`] says otherwise.
    pub fn latch(&mut self, reset: Option<Signal>) -> Signal {
        self.expect_own(reset);
        let next = Signal::of_node(self.nodes.len());
        let latch = self.add(Node::Latch { next, reset }, self.latches.len());
        self.latches.push(latch);
        latch
    }

    /// Gives a latch its next-state signal.
    pub fn set_next(&mut self, latch: Signal, signal: Signal) {
        self.expect_own([signal]);
        let Node::Latch { next, .. } = &mut self.nodes[latch.node()] else { panic!("not a latch") };
        *next = signal.negated_if(latch.is_negated());
    }

    /// Gives a latch another reset. Resets must not depend on each other in a circle;
    /// [`System::order`] tells whether they do.
    pub fn set_reset(&mut self, latch: Signal, signal: Option<Signal>) {
        self.expect_own(signal);
        let Node::Latch { reset, .. } = &mut self.nodes[latch.node()] else {
            panic!("not a latch")
        };
        *reset = signal.map(|signal| signal.negated_if(latch.is_negated()));
    }

    /// The conjunction. Constants are folded, and equal gates are shared.
    pub fn and(&mut self, one: Signal, other: Signal) -> Signal {
        self.expect_own([one, other]);
        match [one.min(other), one.max(other)] {
            [low, high] if low == Signal::FALSE || low == !high => Signal::FALSE,
            [low, high] if low == Signal::TRUE || low == high => high,
            operands => self.shared.get(&operands).copied().unwrap_or_else(|| {
                let gate = self.add(Node::And(operands), 2 * self.nodes.len());
                self.shared.insert(operands, gate);
                gate
            }),
        }
    }

    /// The disjunction.
    pub fn or(&mut self, one: Signal, other: Signal) -> Signal {
        !self.and(!one, !other)
    }

    /// `then` where the condition holds, and `otherwise` elsewhere.
    pub fn choose(&mut self, condition: Signal, then: Signal, otherwise: Signal) -> Signal {
        if then == otherwise {
            return then;
        }
        let [then, otherwise] = [self.and(condition, then), self.and(!condition, otherwise)];
        self.or(then, otherwise)
    }

    /// The exclusive or.
    pub fn xor(&mut self, one: Signal, other: Signal) -> Signal {
        self.choose(one, !other, other)
    }

    /// A gate just as a file gives it, whose operands may come later. `literal` is the file's number.
    pub(crate) fn gate_as_written(&mut self, operands: [Signal; 2], literal: u32) -> Signal {
        self.add(Node::And(operands), literal as usize)
    }

    /// Names a signal's node. Where two nodes have one name, the later gets a suffix in a problem.
    pub fn name(&mut self, signal: Signal, name: &str) {
        self.expect_own([signal]);
        self.symbols.extend(super::names::tidy(name).map(|name| (signal.node(), name)));
    }

    /// Notes the line that a signal's node comes from.
    pub fn set_line(&mut self, signal: Signal, line: Option<usize>) {
        let line = line.and_then(|line| u32::try_from(line).ok());
        self.sources[signal.node()].line = line.unwrap_or(0);
    }

    /// Adds a condition that every cycle of a run must meet.
    pub fn add_constraint(&mut self, condition: impl Into<Condition>) {
        let condition = condition.into();
        self.expect_own([condition.signal]);
        self.constraints.push(condition);
    }

    /// Adds a condition that a fair run must meet again and again.
    pub fn add_fairness(&mut self, condition: impl Into<Condition>) {
        let condition = condition.into();
        self.expect_own([condition.signal]);
        self.fairness.push(condition);
    }

    /// Adds a property, and returns its position.
    pub fn add_property(&mut self, property: Property) -> usize {
        self.expect_own(property.claim.signals());
        self.properties.push(property);
        self.properties.len() - 1
    }

    /// Removes the properties, so that others can be asked of the same netlist.
    pub fn take_properties(&mut self) -> Vec<Property> {
        std::mem::take(&mut self.properties)
    }

    /// Removes the constraints, so that every sequence of inputs gives a run.
    pub fn take_constraints(&mut self) -> Vec<Condition> {
        std::mem::take(&mut self.constraints)
    }

    /// Removes the fairness conditions, so that every infinite run is fair.
    pub fn take_fairness(&mut self) -> Vec<Condition> {
        std::mem::take(&mut self.fairness)
    }

    /// Adds one of the user's variables.
    pub fn add_variable(&mut self, variable: Variable) {
        self.expect_own(variable.bits.iter().copied());
        self.variables.push(variable);
    }
}

/// A reader does no search, so it gives such an expression a value, and leaves it to the solver to
/// find whether the hazard can occur.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hazards {
    /// It has no latch and no constraint. Its inputs range over all states of the declared types,
    /// reachable or not, and each gate comes after its operands.
    pub circuit: System,
    /// Those of the model first, and an inner expression's before an outer one's.
    pub conditions: Vec<Hazard>,
}

impl System {
    /// The conditions under which the model that it was read from is ill-defined, if there are any.
    pub fn hazards(&self) -> Option<&Hazards> {
        self.hazards.as_deref()
    }

    /// Those of its hazards that spoil the model itself, or a property at one of these positions.
    pub fn hazards_for(&self, positions: &[usize]) -> impl Iterator<Item = &Hazard> {
        let asked: FxHashSet<_> =
            positions.iter().map(|&own| self.properties()[own].specification).collect();
        let all = self.hazards.iter().flat_map(|hazards| &hazards.conditions);
        all.filter(move |own| own.specification.is_none() || asked.contains(&own.specification))
    }
}
