//! A circuit as Boolean functions. A *state* gives each latch a value.
//!
//! A latch has a variable for its value and one for its next. The *parts* of a step tie the next
//! values and the cut gates to their functions, and state the constraints.

use rustc_hash::FxHashSet;

use super::diagram::{Bdd, Halt, Manager, Var};
use super::gates::{self, ALL_CUTS, NO_CUTS, Proxies, Proxy};
use super::order;
use crate::symbolic::circuit::{Circuit, Latch, Signal};

/// A gate is cut when a conjunction takes more steps than this. In a protocol every action would pay
/// for the cut, so it comes later.
const CUT_AT: u64 = 6_000;
const PROTOCOL_CUT_AT: u64 = 100_000;

#[derive(Clone, Copy)]
pub struct Register {
    pub latch: Latch,
    pub now: Var,
    pub next: Var,
}

/// Why a part holds in every cycle.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Origin {
    /// It says that the variable of a next value equals the function of its signal.
    Update(Var),
    /// The same for a cut gate.
    Cut(Var),
    /// It is the function of this conjunct of a constraint.
    Constraint(Signal),
}

impl Origin {
    /// The variable that the part defines, and the reader as which it sees the variable's signal.
    pub fn definition(self) -> Option<(Var, usize)> {
        match self {
            Origin::Update(var) => Some((var, ALL_CUTS)),
            Origin::Cut(var) => Some((var, NO_CUTS)),
            Origin::Constraint(_) => None,
        }
    }
}

#[derive(Clone)]
pub struct Part {
    pub function: Bdd,
    pub origin: Origin,
}

pub struct Machine {
    pub manager: Manager,
    pub proxies: Proxies,
    /// By variable: the signal whose value it has.
    pub meanings: Vec<Signal>,
    pub registers: Vec<Register>,
    /// The inputs that matter.
    pub inputs: Vec<Signal>,
    pub parts: Vec<Part>,
    /// The functions of the conditions that it was made for.
    pub conditions: Vec<Bdd>,
}

/// The signals whose conjunction these are, split as far as gates allow, each with the gate that it
/// is a part of. A gate comes before its parts.
pub fn conjuncts(circuit: &Circuit, signals: &[Signal]) -> Vec<(Signal, Option<Signal>)> {
    let (mut seen, mut done) = (FxHashSet::default(), 0);
    let mut all = Vec::from_iter(signals.iter().filter(|&&s| seen.insert(s)).map(|&s| (s, None)));
    while let Some(&(signal, _)) = all.get(done) {
        let parts =
            circuit.parts(signal).iter().filter(|&&p| !signal.is_negated() && seen.insert(p));
        all.extend(parts.map(|&part| (part, Some(signal))));
        done += 1;
    }
    all
}

/// The constraints that hold at a world whether or not a step leaves it.
pub fn constraints_of_state(circuit: &Circuit) -> Vec<Signal> {
    let is_of_step = circuit.depending_on(circuit.step_inputs.iter().copied());
    circuit.constraints.iter().copied().filter(|signal| !is_of_step[signal.node()]).collect()
}

pub fn atomic_conjuncts(circuit: &Circuit, signals: &[Signal]) -> Vec<Signal> {
    let all = conjuncts(circuit, signals).into_iter().map(|(signal, _)| signal);
    all.filter(|&signal| signal.is_negated() || circuit.parts(signal).is_empty()).collect()
}

impl Machine {
    /// The variables for all that bears on the constraints and on these signals, and no part yet.
    /// The inputs and latches of `given` come last, in that order.
    pub fn declare(
        mut manager: Manager,
        circuit: &Circuit,
        signals: &[Signal],
        given: &[Signal],
    ) -> Result<Machine, Halt> {
        let tests = [signals, &atomic_conjuncts(circuit, &circuit.constraints)].concat();
        let walked = order::walk(circuit, &tests);
        let latch_at = |node: usize| circuit.as_latch(Signal::of_node(node));
        let is_input = |s: Signal| {
            s.node() != 0 && circuit.parts(s).is_empty() && circuit.as_latch(s).is_none()
        };
        // An input that is a latch's next value needs no variable of its own.
        let mut owners = Vec::from_iter(0..circuit.len());
        let choosing =
            FxHashSet::from_iter(circuit.choices.iter().flat_map(|c| &c.inputs).map(|s| s.node()));
        for latch in walked.iter().filter_map(|&node| latch_at(node)) {
            if is_input(latch.next) && !choosing.contains(&latch.next.node()) {
                owners[latch.next.node()] = latch.signal.node();
            }
        }
        let places = walked.iter().filter(|&&node| owners[node] == node);
        let variables = places.clone().map(|&node| 1 + latch_at(node).iter().len());
        if !manager.has_room_for(variables.sum()) {
            return Err(Halt::TooLarge);
        }
        manager.spend((8 + circuit.choices.len() / 4) * circuit.len())?;
        let places = if given.is_empty() {
            order::arrange(circuit, &walked, &owners, &tests)
        } else {
            let mut ranks = vec![0; circuit.len()];
            given.iter().zip(1..).for_each(|(signal, rank)| ranks[signal.node()] = rank);
            let mut places = Vec::from_iter(places.copied());
            places.sort_unstable_by_key(|&node| (ranks[node], node));
            places
        };
        let (mut proxies, mut meanings) = (vec![None; circuit.len()], vec![Signal::TRUE]);
        let mut registers = Vec::new();
        let proxy = |var, is_negated| Some(Proxy { var, is_negated, since: 0 });
        for node in places {
            meanings.push(Signal::of_node(node));
            let Some(latch) = latch_at(node) else {
                proxies[node] = proxy(manager.variable(None), false);
                continue;
            };
            let [now, next] = manager.pair();
            meanings.push(latch.next);
            proxies[node] = proxy(now, false);
            if latch.next.node() != node && owners[latch.next.node()] == node {
                proxies[latch.next.node()] = proxy(next, latch.next.is_negated());
            }
            registers.push(Register { latch, now, next });
        }
        let inputs = walked.into_iter().map(Signal::of_node).filter(|&s| is_input(s)).collect();
        let (proxies, (parts, conditions)) = (Proxies(proxies), Default::default());
        Ok(Machine { manager, proxies, meanings, registers, inputs, parts, conditions })
    }

    /// Computes the parts, and the functions of some of the signals that it was declared for.
    pub fn define(&mut self, circuit: &Circuit, conditions: &[Signal]) -> Result<(), Halt> {
        let Machine { manager, proxies, meanings, registers, parts, .. } = self;
        let is_given =
            |r: &&Register| proxies.0[r.latch.next.node()].is_some_and(|p| p.var == r.next);
        let updated = Vec::from_iter(registers.iter().filter(|register| !is_given(register)));
        let constraints = atomic_conjuncts(circuit, &circuit.constraints);
        let nexts = updated.iter().map(|register| register.latch.next);
        let roots = Vec::from_iter(nexts.chain(constraints.iter().chain(conditions).copied()));
        let cut_at = if circuit.choices.is_empty() { CUT_AT } else { PROTOCOL_CUT_AT };
        let as_next = |&&Register { latch, next, .. }: &&Register| {
            (latch.next.node(), Proxy { var: next, is_negated: latch.next.is_negated(), since: 0 })
        };
        let nexts = updated.iter().filter(|_| circuit.choices.is_empty()).map(as_next).collect();
        let (functions, cuts) =
            gates::evaluate(manager, circuit, proxies, &roots, Some(cut_at), &nexts)?;
        let declared = meanings.len();
        meanings.extend(cuts.iter().filter(|cut| cut.var.index() >= declared).map(|cut| cut.gate));
        let mut functions = functions.into_iter();
        let updates =
            updated.iter().zip(&mut functions).map(|(r, f)| (Origin::Update(r.next), r.next, f));
        let cuts = cuts.into_iter().map(|cut| (Origin::Cut(cut.var), cut.var, cut.function));
        for (origin, var, function) in cuts.chain(updates) {
            let own = manager.literal(var);
            parts.push(Part { function: manager.iff(&own, &function)?, origin });
        }
        for (signal, function) in constraints.into_iter().zip(&mut functions) {
            parts.push(Part { function, origin: Origin::Constraint(signal) });
        }
        parts.retain(|part| !part.function.is_true());
        self.conditions = functions.collect();
        Ok(())
    }

    /// The functions of signals in the inputs and latches alone.
    pub fn uncut(&mut self, circuit: &Circuit, signals: &[Signal]) -> Result<Vec<Bdd>, Halt> {
        Ok(gates::evaluate(
            &mut self.manager,
            circuit,
            &mut self.proxies,
            signals,
            None,
            &Default::default(),
        )?
        .0)
    }

    /// The states in which every latch that has a reset value has that value.
    pub fn first_states(&mut self) -> Bdd {
        self.manager.assignment(self.registers.iter().filter_map(|r| Some((r.now, r.latch.reset?))))
    }

    /// The set of the one state that has these values, which are by variable.
    pub fn state(&mut self, values: &[bool]) -> Bdd {
        self.manager.assignment(self.registers.iter().map(|r| (r.now, values[r.now.index()])))
    }

    /// The same set of states, in the variables of the next values.
    pub fn next(&mut self, states: &Bdd) -> Result<Bdd, Halt> {
        let now = self.manager.cube(self.registers.iter().map(|register| register.now));
        self.manager.rename(states, &now)
    }

    /// The value of an input or a latch, given those of the variables. One that does not matter is
    /// false.
    pub fn value(&self, values: &[bool], leaf: Signal) -> bool {
        self.proxies.0[leaf.node()]
            .is_some_and(|proxy| values[proxy.var.index()] != proxy.is_negated)
    }

    /// The inputs and latches, from the top down.
    pub fn leaves(&self) -> Vec<Signal> {
        let own = |&var: &Var| {
            let node = self.meanings[var.index()].node();
            let proxy = self.proxies.0[node].filter(|proxy| proxy.var == var && proxy.since == 0);
            proxy.map(|_| Signal::of_node(node))
        };
        self.manager.order().iter().filter_map(own).collect()
    }
}
