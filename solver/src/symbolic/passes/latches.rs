//! Finds constant and equal latches, after van Eijk, *Sequential Equivalence Checking Based on
//! Structural Similarities*.
//!
//! All latches with a reset value start in one class with the constants. A class is split wherever a
//! step from a state that respects the classes can tell its members apart, until none can.

use rustc_hash::FxHashMap;

use super::Equalities;
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Circuit, Encoder, Node, Signal, Simulator};
use crate::symbolic::random::Random;
use crate::symbolic::sat::{Answer, Solver};

/// Simulation goes on until this many cycles in a row have split no class.
const QUIET_CYCLES: usize = 8;
/// The work that one query may take. Past it, its latch leaves its class.
const PATIENCE: u64 = 300_000;
/// The work of building one node again.
const NODE_WORK: u64 = 25;

struct Classes {
    /// The literal of each latch that is false at first, with the first such literal of its class, or
    /// with `false`. The first of a class is not listed.
    members: Vec<(Signal, Signal)>,
    simulator: Simulator,
    random: Random,
    work: u64,
}

pub fn find(circuit: &Circuit, allowed: u64, budget: &mut Budget) -> Result<Equalities, Reason> {
    let members = circuit.resets().map(|reset| (!reset, Signal::FALSE)).collect();
    let (simulator, random) = (Simulator::whole(circuit), Random::new(1));
    let mut classes = Classes { members, simulator, random, work: 0 };
    classes.simulator.reset(&[]);
    classes.simulate(allowed, budget)?;
    classes.scramble(|_| None);
    classes.simulate(allowed, budget)?;
    while !classes.members.is_empty() && classes.work < allowed {
        if classes.is_inductive(circuit, allowed, budget)? {
            let pair = |&(own, first): &(Signal, Signal)| {
                (own.positive(), first.negated_if(own.is_negated()))
            };
            return Ok((classes.members.iter().map(pair).collect(), classes.work));
        }
    }
    Ok((Vec::new(), classes.work))
}

impl Classes {
    /// Makes the lanes random states and inputs that respect the classes, and have the given values.
    fn scramble(&mut self, given: impl Fn(Signal) -> Option<bool>) {
        let latches = self.simulator.latches.iter().map(|latch| latch.signal);
        for leaf in latches.chain(self.simulator.inputs.iter().copied()).collect::<Vec<_>>() {
            let lanes = given(leaf).map_or_else(|| self.random.word(), |v| if v { !0 } else { 0 });
            self.simulator.set(leaf, lanes);
        }
        for &(own, first) in &self.members {
            let lanes = self.simulator.get(first.negated_if(own.is_negated()));
            self.simulator.set(own.positive(), lanes);
        }
    }

    /// Takes one step, and splits the classes by its result. Says whether any was split.
    fn step(&mut self) -> bool {
        self.work += self.simulator.cost() + self.members.len() as u64;
        self.simulator.evaluate();
        self.simulator.advance(!0);
        let (simulator, mut firsts) = (&self.simulator, FxHashMap::default());
        self.members.retain_mut(|(own, first)| {
            if simulator.get(*own) != simulator.get(*first) {
                *first = *firsts.entry((*first, simulator.get(*own))).or_insert(*own);
            }
            own != first
        });
        !firsts.is_empty()
    }

    fn simulate(&mut self, allowed: u64, budget: &mut Budget) -> Result<(), Reason> {
        let mut quiet = 0;
        while quiet < QUIET_CYCLES && !self.members.is_empty() && self.work < allowed {
            budget.tick()?;
            quiet = if self.step() { 0 } else { quiet + 1 };
            for position in 0..self.simulator.inputs.len() {
                self.simulator.set(self.simulator.inputs[position], self.random.word());
            }
        }
        Ok(())
    }

    /// Merges the latches of each class, and asks whether their next values can differ. If some can,
    /// it splits their classes.
    fn is_inductive(
        &mut self,
        circuit: &Circuit,
        allowed: u64,
        budget: &mut Budget,
    ) -> Result<bool, Reason> {
        let (merged, images) = self.merged(circuit);
        let image = |signal: Signal| images[signal.node()].negated_if(signal.is_negated());
        let next =
            |signal: Signal| image(circuit.as_latch(signal).map_or(signal, |latch| latch.next));
        let (mut encoder, mut is_inductive) = (Encoder::new(Solver::new()), true);
        for member in self.members.clone() {
            let [own, first] = [member.0, member.1].map(next);
            for difference in [[own.at(0), !first.at(0)], [!own.at(0), first.at(0)]] {
                let position = || self.members.binary_search(&member).ok();
                let Some(position) = (own != first).then(position).flatten() else { break };
                if self.work + encoder.work() > allowed {
                    self.work = allowed;
                    return Ok(false);
                }
                match encoder.solve(&merged, &difference, PATIENCE, budget)? {
                    Answer::Unsatisfiable => continue,
                    Answer::Paused => _ = self.members.remove(position),
                    Answer::Satisfiable => {
                        self.scramble(|leaf| encoder.value(image(leaf).at(0)));
                        self.simulate(allowed, budget)?;
                    }
                }
                is_inductive = false;
            }
        }
        self.work += encoder.work();
        Ok(is_inductive)
    }

    /// The circuit with one latch for each class, and by node its signal there.
    fn merged(&mut self, circuit: &Circuit) -> (Circuit, Vec<Signal>) {
        let (mut merged, mut images) = (Circuit::default(), Vec::with_capacity(circuit.len()));
        let mut members = self.members.iter().peekable();
        for node in (0..circuit.len()).map(Signal::of_node) {
            let image =
                |signal: Signal| Signal::negated_if(images[signal.node()], signal.is_negated());
            let image = match (circuit.node(node), members.next_if(|own| own.0.positive() == node))
            {
                (Node::True, _) => node,
                (Node::And(parts), _) => merged.and(parts.iter().map(|&part| image(part))),
                (_, Some(&(own, first))) => image(first.negated_if(own.is_negated())),
                (_, None) => merged.input(),
            };
            images.push(image);
        }
        self.work += NODE_WORK * circuit.len() as u64;
        (merged, images)
    }
}
