//! Writes the signals of a system in its author's variables and values.

use std::collections::BTreeMap;

use cpdl_formats::system::{Node, Property, Role, Signal, System, Type, Variable};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::dialect::{Dialect, Phrase};
use super::values::{Values, codes, has_bit};

/// Nobody reads an expression with more nested brackets, or with more gates, than this.
const MAX_DEPTH: usize = 5;
const MAX_GATES: usize = 200;

pub struct Wording<'a> {
    pub system: &'a System,
    pub dialect: Dialect,
    /// The author's, and then those for the registers that hold their earlier values.
    pub variables: Vec<Variable>,
    /// How many are the author's.
    pub declared: usize,
    /// By node: the variable that it is a bit of, and which bit.
    bits: FxHashMap<usize, (usize, usize)>,
    /// By node: a definition of one bit.
    definitions: FxHashMap<usize, usize>,
}

/// A conjunction: the values of some variables, and the signals that are no bit of any.
#[derive(Default)]
pub struct Cube {
    pub bits: BTreeMap<usize, BTreeMap<usize, bool>>,
    pub others: Vec<Signal>,
}

/// A property's label, after its place if it comes from another file.
pub fn title(property: &Property) -> String {
    let place = property.file.as_ref().zip(property.line);
    let place = place.map(|(file, line)| format!("{file}:{line}:")).unwrap_or_default();
    place + property.label.as_deref().unwrap_or_default()
}

impl<'a> Wording<'a> {
    pub fn new(system: &'a System, variables: Vec<Variable>, dialect: Dialect) -> Self {
        let (declared, (bits, definitions)) = (variables.len(), Default::default());
        let mut own = Wording { system, dialect, variables, declared, bits, definitions };
        (0..declared).for_each(|position| own.enter(position));
        if dialect == Dialect::Verilog {
            own.name_past_values();
        }
        own
    }

    fn enter(&mut self, position: usize) {
        let variable = &self.variables[position];
        let bits = variable.bits.iter().zip(0..).filter(|(bit, _)| bit.node() > 0);
        for (bit, index) in bits {
            match (variable.role, &variable.kind) {
                (Role::Derived, Type::Boolean) => {
                    self.definitions.entry(bit.node()).or_insert(position);
                }
                (Role::Derived, _) => {}
                _ => _ = self.bits.entry(bit.node()).or_insert((position, index)),
            }
        }
    }

    /// Yosys gives the registers of `$past` no names.
    fn name_past_values(&mut self) {
        let mut copies = FxHashMap::default();
        for &latch in self.system.latches().iter().rev().filter(|own| !self.is_named(**own)) {
            let Node::Latch { next, .. } = self.system.nodes()[latch.node()] else { continue };
            copies.insert(next, latch);
        }
        let mut position = 0;
        while let Some(Variable { name, bits, kind, .. }) = self.variables.get(position) {
            position += 1;
            let past: Option<Vec<_>> = bits.iter().map(|bit| copies.get(bit).copied()).collect();
            if let Some(past) = past.filter(|past| past.iter().all(|&bit| !self.is_named(bit))) {
                let past = Variable::new(format!("$past({name})"), past, kind.clone(), Role::State);
                self.variables.push(past);
                self.enter(self.variables.len() - 1);
            }
        }
    }

    /// The variable that a signal is a bit of, and which bit.
    pub fn bit(&self, signal: Signal) -> Option<(usize, usize)> {
        self.bits.get(&signal.node()).copied()
    }

    pub fn is_named(&self, signal: Signal) -> bool {
        self.bit(signal).is_some() || self.definitions.contains_key(&signal.node())
    }

    /// Whether the name is the author's own.
    pub fn is_declared(&self, signal: Signal) -> bool {
        self.bit(signal).map_or(self.is_named(signal), |(variable, _)| variable < self.declared)
    }

    /// The operands of a gate that has no name.
    pub fn operands(&self, signal: Signal) -> Option<[Signal; 2]> {
        self.definition(signal).filter(|_| !self.is_named(signal))
    }

    /// The operands of a gate that is no bit of a variable.
    fn definition(&self, signal: Signal) -> Option<[Signal; 2]> {
        let Node::And(operands) = self.system.nodes()[signal.node()] else { return None };
        self.bit(signal).is_none().then_some(operands)
    }

    pub fn conjuncts(&self, signal: Signal) -> IndexSet<Signal> {
        let (mut open, mut seen, mut found) = (vec![signal], IndexSet::new(), IndexSet::new());
        while let Some(signal) = open.pop() {
            match self.operands(signal).filter(|_| !signal.is_negated()) {
                _ if signal == Signal::TRUE || !seen.insert(signal) => {}
                Some([one, other]) => open.extend([other, one]),
                None => _ = found.insert(signal),
            }
        }
        found
    }

    pub fn cube(&self, conjuncts: impl IntoIterator<Item = Signal>) -> Cube {
        let mut cube = Cube::default();
        for signal in conjuncts {
            let Some((variable, index)) = self.bit(signal) else {
                cube.others.push(signal);
                continue;
            };
            let is_set = self.variables[variable].bits[index] == signal;
            if cube.bits.entry(variable).or_default().insert(index, is_set) == Some(!is_set) {
                cube.others.push(Signal::FALSE);
            }
        }
        cube
    }

    /// The inputs, latches and named gates that a signal is made of, unless it has too many gates.
    pub fn leaves(&self, signal: Signal) -> Option<Vec<Signal>> {
        self.leaves_by(signal, Self::operands)
    }

    fn leaves_by(
        &self,
        signal: Signal,
        operands: fn(&Self, Signal) -> Option<[Signal; 2]>,
    ) -> Option<Vec<Signal>> {
        let (mut open, mut seen, mut leaves) = (vec![signal], IndexSet::new(), Vec::new());
        while let Some(signal) = open.pop() {
            match operands(self, signal) {
                _ if signal.node() == 0 || !seen.insert(signal.node()) => {}
                _ if seen.len() > MAX_GATES => return None,
                Some(operands) => open.extend(operands),
                None => leaves.push(Signal::of_node(signal.node())),
            }
        }
        Some(leaves)
    }

    /// If a signal depends on one variable alone, the values that make it true.
    pub fn values(&self, signal: Signal) -> Option<(usize, Values)> {
        let leaves = self.leaves_by(signal, Self::definition)?;
        let variable = self.bit(*leaves.first()?)?.0;
        leaves
            .iter()
            .all(|&leaf| self.bit(leaf).is_some_and(|own| own.0 == variable))
            .then_some(())?;
        let holds = |code| {
            let value = |&leaf: &Signal| {
                let index = self.bits[&leaf.node()].1;
                (
                    leaf.node(),
                    has_bit(code, index) != self.variables[variable].bits[index].is_negated(),
                )
            };
            self.evaluate(signal, &mut leaves.iter().map(value).chain([(0, false)]).collect())
        };
        Some((
            variable,
            Values::Listed(codes(&self.variables[variable])?.into_iter().map(holds).collect()),
        ))
    }

    /// It goes no deeper than [`MAX_GATES`].
    fn evaluate(&self, signal: Signal, known: &mut FxHashMap<usize, bool>) -> bool {
        let value = known.get(&signal.node()).copied().unwrap_or_else(|| {
            let value =
                self.definition(signal).into_iter().flatten().all(|own| self.evaluate(own, known));
            known.insert(signal.node(), value);
            value
        });
        value != signal.is_negated()
    }

    /// `None` if it is too large to read.
    pub fn phrase(&self, signal: Signal) -> Option<Phrase> {
        self.nested(signal, 0, &mut { MAX_GATES })
    }

    fn nested(&self, signal: Signal, depth: usize, left: &mut usize) -> Option<Phrase> {
        let (dialect, holds) = (self.dialect, !signal.is_negated());
        *left = left.checked_sub(1).filter(|_| depth <= MAX_DEPTH)?;
        if let (None, Some(&at)) = (self.bit(signal), self.definitions.get(&signal.node())) {
            let Variable { name, bits, .. } = &self.variables[at];
            return Some(dialect.signed(dialect.name(name), bits[0] == signal));
        } else if let Some((variable, values)) = self.values(signal) {
            return Some(values.phrase(&self.variables[variable], true, dialect));
        } else if signal.node() == 0 {
            return Some(dialect.truth(signal == Signal::TRUE));
        } else if self.bit(signal).is_none() && self.operands(signal).is_none() {
            return Some(dialect.signed(self.unnamed(signal, depth, left), holds));
        }
        let Cube { bits, others } = self.cube(self.conjuncts(signal.negated_if(!holds)));
        let mut parts = Vec::new();
        for (variable, bits) in bits {
            let variable = &self.variables[variable];
            parts.push(Values::of_bits(variable, bits).phrase(variable, holds, dialect));
        }
        for other in others {
            parts.push(self.nested(other.negated_if(!holds), depth + 1, left)?);
        }
        Some(dialect.join(holds, parts))
    }

    /// An input or a latch that is no part of a variable.
    fn unnamed(&self, leaf: Signal, depth: usize, left: &mut usize) -> Phrase {
        let leaf = Signal::of_node(leaf.node());
        let (letter, all) = match self.system.nodes()[leaf.node()] {
            _ if self.system.symbol(leaf).is_some() => {
                return self.dialect.name(self.system.symbol(leaf).unwrap_or_default());
            }
            Node::Latch { next, reset } if next.node() == 0 => {
                if self.dialect == Dialect::Verilog && reset == Some(!next) {
                    return self.dialect.signed(Phrase::atom("$initstate"), next == Signal::FALSE);
                }
                ('l', self.system.latches())
            }
            Node::Latch { next, .. } => {
                let is_plain =
                    self.leaves(next).is_some_and(|all| all.iter().all(|&own| self.is_named(own)));
                let past = (is_plain && self.dialect == Dialect::Verilog)
                    .then(|| self.nested(next, depth + 1, left));
                if let Some(past) = past.flatten() {
                    return Phrase::atom(format!("$past({})", past.text));
                }
                ('l', self.system.latches())
            }
            _ => ('i', self.system.inputs()),
        };
        Phrase::atom(format!("{letter}{}", all.partition_point(|&own| own < leaf)))
    }
}
