//! Proves the circuit's facts from the global formulas of the system's problem.
//!
//! Only the formulas that a proof uses are built. They have to come out as the checker's own
//! translation of `formats/src/system/translate.rs` does, or it rejects them.

use cpdl_formats::Atom;
use cpdl_formats::system::{self, Node};

use super::paths::Paths;
use super::wiring::{Leaf, Wiring};
use crate::Reason;
use crate::context::Context;
use crate::normal::{Lit, Sym, Terms};
use crate::proof::Fact;
use crate::symbolic::certify::{Equivalence, FrontEnd, Proved, Reading, definition, derive};
use crate::symbolic::circuit::Signal;

pub struct Axioms {
    pub wiring: Wiring,
    /// By node, from 1.
    pub atoms: Vec<Atom>,
    pub paths: Paths,
    /// That every latch has its reset value.
    start: Option<Lit>,
    /// By gate of the system: that its atom equals the literal of its signal.
    bridges: Vec<Option<Equivalence>>,
}

/// The literal of `one <-> other`, and its two halves.
fn equivalence(terms: &mut Terms, one: Lit, other: Lit) -> [Lit; 3] {
    let halves = [terms.or([!one, other]), terms.or([one, !other])];
    [terms.and(halves.to_vec()), halves[0], halves[1]]
}

/// The facts by which the literal of an equivalence gives its two clauses.
fn open_equivalence(context: &mut Context, one: Lit, other: Lit) -> (Lit, Vec<Fact>) {
    let [whole, halves @ ..] = equivalence(&mut context.terms, one, other);
    let mut facts = Vec::new();
    for (half, clause) in halves.into_iter().zip([[!one, other], [one, !other]]) {
        facts.extend(
            (half != whole).then(|| Fact::new(context.proof.part(whole, half), [!whole, half])),
        );
        facts.extend(open_disjunction(context, half, clause));
    }
    (whole, facts)
}

/// That the literal of a disjunction gives its clause, unless it is one of the two itself.
fn open_disjunction(context: &mut Context, literal: Lit, clause: [Lit; 2]) -> Option<Fact> {
    let is_open = !clause.contains(&literal);
    is_open.then(|| context.proof.whole(!literal, context.terms.parts(literal)))
}

impl Axioms {
    pub fn new(wiring: Wiring, atoms: Vec<Atom>, symbol: Sym, context: &mut Context) -> Axioms {
        Axioms {
            wiring,
            atoms,
            paths: Paths::new(symbol, context),
            start: None,
            bridges: Vec::new(),
        }
    }

    /// The literal of a signal in the problem.
    pub fn atom(&self, terms: &mut Terms, signal: system::Signal) -> Lit {
        let plain =
            signal.node().checked_sub(1).map_or(Lit::FALSE, |at| terms.atom(self.atoms[at]));
        if signal.is_negated() { !plain } else { plain }
    }

    pub fn start(&mut self, terms: &mut Terms) -> Lit {
        if let Some(start) = self.start {
            return start;
        }
        let system = &self.wiring.system;
        let reset = |&latch: &system::Signal| {
            let Node::Latch { reset: Some(reset), .. } = system.nodes()[latch.node()] else {
                return None;
            };
            let [latch, value] = [latch, reset].map(|signal| self.atom(terms, signal));
            Some(match value {
                Lit::TRUE => latch,
                Lit::FALSE => !latch,
                function => equivalence(terms, latch, function)[0],
            })
        };
        let resets = system.latches().iter().filter_map(reset).collect();
        *self.start.insert(terms.and(resets))
    }

    fn literal(&mut self, reading: &mut Reading, context: &mut Context, signal: Signal) -> Lit {
        reading.literal(context, signal, |context, leaf| self.leaf(context, leaf))
    }

    /// That a signal's atom equals the literal of its signal in the circuit.
    pub fn bridge(
        &mut self,
        reading: &mut Reading,
        context: &mut Context,
        signal: system::Signal,
    ) -> Result<Vec<Fact>, Reason> {
        let system = self.wiring.system.clone();
        self.bridges.resize(system.nodes().len(), None);
        let mut pending = vec![signal.node()];
        while let Some(&node) = pending.last() {
            let (Node::And(operands), None) = (system.nodes()[node], &self.bridges[node]) else {
                self.bridges[node].get_or_insert_default();
                pending.pop();
                continue;
            };
            match operands.iter().find(|operand| self.bridges[operand.node()].is_none()) {
                Some(operand) => pending.push(operand.node()),
                None => {
                    context.budget.tick()?;
                    self.bridges[node] = Some(self.bridge_gate(reading, context, node, operands));
                }
            }
        }
        Ok(self.bridges[signal.node()].clone().unwrap_or_default().0)
    }

    fn bridge_gate(
        &mut self,
        reading: &mut Reading,
        context: &mut Context,
        node: usize,
        operands: [system::Signal; 2],
    ) -> Equivalence {
        let gate = system::Signal::of_node(node);
        let [atom, one, other] =
            [gate, operands[0], operands[1]].map(|s| self.atom(&mut context.terms, s));
        let both = context.terms.and(vec![one, other]);
        let (global, opened) = open_equivalence(context, atom, both);
        let mut facts = vec![Fact::new(context.proof.assumption(global), [global])];
        facts.extend(opened);
        facts.extend(definition(context, both));
        let signal = self.wiring.signal(gate);
        let literal = self.literal(reading, context, signal);
        if operands.iter().all(|&operand| self.wiring.signal(operand) != signal) {
            facts.extend(definition(context, literal));
        }
        let below = operands
            .iter()
            .flat_map(|operand| &self.bridges[operand.node()])
            .flat_map(|own| &own.0);
        Equivalence::derive(context, [atom, literal], &[], facts.iter().chain(below))
    }
}

impl FrontEnd for Axioms {
    fn leaf(&mut self, context: &mut Context, leaf: Signal) -> Lit {
        let terms = &mut context.terms;
        match self.wiring.leaves[&leaf] {
            Leaf::Node(node) => self.atom(terms, node),
            Leaf::IsFirst => self.start(terms),
            Leaf::WillBeFirst => {
                let start = self.start(terms);
                terms.swap(start)
            }
        }
    }

    fn next(&mut self, reading: &mut Reading, context: &mut Context, latch: Signal) -> Proved {
        let next = reading.circuit.as_latch(latch).expect("it is a latch").next;
        let [before, after] = [next, latch].map(|signal| self.literal(reading, context, signal));
        let clause = [!self.step(), !before, context.terms.swap(after)];
        let Some(latch) = self.wiring.original(latch) else {
            return Ok(derive(context, clause, []));
        };
        let Node::Latch { next, .. } = self.wiring.system.nodes()[latch.node()] else {
            unreachable!("it is a latch")
        };
        let next = next.negated_if(latch.is_negated());
        let (cause, effect) =
            (self.atom(&mut context.terms, next), self.paths.every_step(context, after));
        let global = context.terms.or([!cause, effect]);
        let mut facts = self.bridge(reading, context, next)?;
        facts.push(Fact::new(context.proof.assumption(global), [global]));
        facts.extend(open_disjunction(context, global, [!cause, effect]));
        facts.extend(self.paths.crossing(context, !effect));
        Ok(derive(context, clause, &facts))
    }

    fn constraint(
        &mut self,
        reading: &mut Reading,
        context: &mut Context,
        position: usize,
    ) -> Proved {
        let (system, signal) = (self.wiring.system.clone(), reading.circuit.constraints[position]);
        let (literal, mut facts) = (self.literal(reading, context, signal), Vec::new());
        if let Some(constraint) = system.constraints().get(position) {
            let global = self.atom(&mut context.terms, constraint.signal);
            facts.push(Fact::new(context.proof.assumption(global), [global]));
            facts.extend(self.bridge(reading, context, constraint.signal)?);
        } else {
            let pair = self.wiring.reset_functions[position - system.constraints().len()];
            let [latch, function] =
                pair.map(|s| self.atom(&mut context.terms, s.negated_if(pair[0].is_negated())));
            let (start, (reset, opened)) =
                (self.start(&mut context.terms), open_equivalence(context, latch, function));
            facts.extend(definition(context, literal));
            facts.extend(
                (start != reset)
                    .then(|| Fact::new(context.proof.part(start, reset), [!start, reset])),
            );
            facts.extend(opened);
            facts.extend(self.bridge(reading, context, pair[1])?);
        }
        Ok(derive(context, [literal], &facts))
    }

    fn step(&self) -> Lit {
        self.paths.edge
    }

    fn reach(&mut self, context: &mut Context, target: Lit) -> Lit {
        self.paths.reach(context, target)
    }

    fn here(&mut self, context: &mut Context, target: Lit) -> Fact {
        self.paths.here(context, target)
    }

    fn onward(&mut self, context: &mut Context, target: Lit) -> Fact {
        self.paths.onward(context, target)
    }

    fn induction(
        &mut self,
        context: &mut Context,
        target: Lit,
        invariant: Lit,
        premises: [&Fact; 2],
    ) -> Fact {
        self.paths.induction(context, target, invariant, premises)
    }
}
