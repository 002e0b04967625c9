//! A circuit as its file gives it.

use rustc_hash::FxHashMap;

use crate::system::{self, Claim, Condition, Property, System, tidy};

/// Twice a variable, plus 1 for its negation. Variable 0 is the constant false.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal(pub u32);

impl Literal {
    pub fn variable(self) -> u32 {
        self.0 / 2
    }

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }
}

/// A literal on a line of its own: an input, a property, a constraint or a fairness condition.
pub struct Signal {
    pub literal: Literal,
    /// The binary format has no lines for inputs.
    pub line: Option<usize>,
    pub symbol: Option<String>,
}

pub struct Latch {
    pub signal: Signal,
    pub next: Literal,
    /// An uninitialised latch has none.
    pub reset: Option<Literal>,
}

pub struct Gate {
    pub output: Literal,
    pub operands: [Literal; 2],
    pub line: Option<usize>,
}

pub struct Justice {
    pub literals: Vec<Signal>,
    pub line: Option<usize>,
    pub symbol: Option<String>,
}

#[derive(Default)]
pub struct Netlist {
    pub inputs: Vec<Signal>,
    pub latches: Vec<Latch>,
    pub gates: Vec<Gate>,
    pub outputs: Vec<Signal>,
    pub bad: Vec<Signal>,
    pub constraints: Vec<Signal>,
    pub justice: Vec<Justice>,
    pub fairness: Vec<Signal>,
    /// By variable: its position among the inputs, then the latches, then the gates.
    pub positions: FxHashMap<u32, usize>,
}

impl Netlist {
    /// Every literal that is used, with its line.
    pub fn uses(&self) -> impl Iterator<Item = (Literal, Option<usize>)> {
        let justice = self.justice.iter().flat_map(|justice| &justice.literals);
        let lists = [&self.outputs, &self.bad, &self.constraints, &self.fairness];
        let latches = self.latches.iter().flat_map(|latch| {
            [latch.next].into_iter().chain(latch.reset).map(|literal| (literal, latch.signal.line))
        });
        let signals = lists.into_iter().flatten().chain(justice).map(|own| (own.literal, own.line));
        let gates = self.gates.iter().flat_map(|gate| gate.operands.map(|l| (l, gate.line)));
        latches.chain(signals).chain(gates)
    }

    /// The literal that defines a node of [`Netlist::system`].
    pub fn literal(&self, signal: system::Signal) -> Literal {
        let inputs = self.inputs.iter().map(|input| input.literal);
        let latches = self.latches.iter().map(|latch| latch.signal.literal);
        let mut all = inputs.chain(latches).chain(self.gates.iter().map(|gate| gate.output));
        all.nth(signal.node() - 1).unwrap_or(Literal(0))
    }

    pub fn signal(&self, literal: Literal) -> system::Signal {
        let node = self.positions.get(&literal.variable()).map_or(0, |position| position + 1);
        system::Signal::of_node(node).negated_if(literal.is_negated())
    }

    /// The same circuit, whose nodes are the inputs, then the latches, then the gates. Every literal
    /// must be defined.
    pub fn system(&self) -> System {
        let mut system = System::new();
        let describe = |system: &mut System, node, own: &Signal| {
            system.set_line(node, own.line);
            own.symbol.iter().for_each(|symbol| system.name(node, symbol));
        };
        for input in &self.inputs {
            let node = system.input();
            describe(&mut system, node, input);
        }
        for latch in &self.latches {
            let node = system.latch(None);
            describe(&mut system, node, &latch.signal);
        }
        for gate in &self.gates {
            let node = system.gate_as_written(gate.operands.map(|l| self.signal(l)), gate.output.0);
            system.set_line(node, gate.line);
        }
        for latch in &self.latches {
            let node = self.signal(latch.signal.literal);
            system.set_next(node, self.signal(latch.next));
            system.set_reset(node, latch.reset.map(|reset| self.signal(reset)));
        }
        let label = |symbol: &Option<String>| symbol.as_deref().and_then(tidy);
        let condition = |own: &Signal| Condition {
            signal: self.signal(own.literal),
            label: label(&own.symbol),
            line: own.line,
        };
        self.constraints.iter().for_each(|own| system.add_constraint(condition(own)));
        self.fairness.iter().for_each(|own| system.add_fairness(condition(own)));
        let has_none = self.bad.is_empty() && self.justice.is_empty();
        for own in if has_none { &self.outputs } else { &self.bad } {
            let property = Property::new(Claim::Safety(self.signal(own.literal)));
            system.add_property(Property { label: label(&own.symbol), line: own.line, ..property });
        }
        for own in &self.justice {
            let signals = own.literals.iter().map(|signal| self.signal(signal.literal)).collect();
            let property = Property::new(Claim::Justice(signals));
            system.add_property(Property { label: label(&own.symbol), line: own.line, ..property });
        }
        system
    }
}
