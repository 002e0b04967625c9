//! Finds the signals that every fair run leaves constant in the end, after Claessen and Sörensson,
//! *A Liveness Checking Algorithm that Counts*.
//!
//! A signal that can only rise must stop changing. From there on another may be unable to fall, and so
//! on. That settles a counter of n bits in n steps.

use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::certify::Settled;
use crate::symbolic::circuit::{Circuit, Encoder, Node, Signal, Timed};
use crate::symbolic::sat::{Answer, Solver};

/// The work that one query may take.
const PATIENCE: u64 = 2_000_000;

/// What can still be asked of a signal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    /// Can it fall, in a sweep that has not seen it do so?
    Unasked,
    Falls,
    /// It is constant in the end. Can it be true together with each fair signal?
    Constant,
    Done,
}

pub struct Stabiliser {
    encoder: Encoder,
    /// Each signal of the state beside its negation.
    candidates: Vec<(Signal, Status)>,
    /// The next candidate of this sweep.
    position: usize,
    /// The number of findings when this sweep began.
    found_before: usize,
    pub settled: Vec<Settled>,
    pub is_over: bool,
    work: u64,
}

impl Stabiliser {
    pub fn new(circuit: &Circuit) -> Stabiliser {
        let mut encoder = Encoder::new(Solver::new());
        let of_step = circuit.depending_on(circuit.step_inputs.iter().copied());
        for &given in circuit.constraints.iter().chain(&circuit.invariants) {
            let cycles = if of_step[given.node()] { 0..1 } else { 0..2 };
            cycles.for_each(|cycle| encoder.require(circuit, &[given.at(cycle)], 0));
        }
        // Of the gates, only those that a latch or a fair signal reads directly are worth a query.
        let of_input = circuit.depending_on(circuit.inputs());
        let mut signals: Vec<Signal> = circuit.latches.iter().map(|latch| latch.signal).collect();
        let gates = circuit.fair.iter().flat_map(|fair| circuit.parts(*fair).iter().chain([fair]));
        let is_gate = |signal: &Signal| matches!(circuit.node(*signal), Node::And(_));
        signals.extend(gates.map(|g| g.positive()).filter(|g| !of_input[g.node()] && is_gate(g)));
        signals.sort_unstable();
        signals.dedup();
        let observed: Vec<Timed> = signals.iter().flat_map(|s| [s.at(0), s.at(1)]).collect();
        encoder.observe(circuit, &observed);
        let both = signals.into_iter().rev().flat_map(|signal| [signal, !signal]);
        let candidates = both.map(|signal| (signal, Status::Unasked)).collect();
        let settled = Vec::new();
        Stabiliser {
            encoder,
            candidates,
            position: 0,
            found_before: 0,
            settled,
            is_over: false,
            work: 0,
        }
    }

    pub fn work(&self) -> u64 {
        self.encoder.work() + self.work
    }

    /// Whether what is settled leaves no fair run.
    pub fn is_conclusive(&self) -> bool {
        matches!(self.settled.last(), Some(Settled::Absent { signal: Signal::TRUE, .. }))
    }

    /// The signals that are constant in the end, and might then be true. The latest come first.
    pub fn undecided(&self) -> impl Iterator<Item = Signal> {
        self.candidates.iter().filter(|own| own.1 == Status::Constant).map(|own| own.0)
    }

    /// Goes on, knowing that no run enters these cubes.
    pub fn exclude(&mut self, circuit: &Circuit, cubes: &[Vec<Signal>]) {
        for (cube, cycle) in cubes.iter().flat_map(|cube| [(cube, 0), (cube, 1)]) {
            self.encoder.require(circuit, &Vec::from_iter(cube.iter().map(|s| !s.at(cycle))), 0);
        }
        self.is_over = false;
    }

    /// Makes one query, or a few.
    pub fn step(&mut self, circuit: &Circuit, budget: &mut Budget) -> Result<(), Reason> {
        let Some(&(signal, status)) = self.candidates.get(self.position) else {
            self.rule_out(circuit, Signal::TRUE, budget)?;
            self.is_over = self.is_conclusive() || self.found_before == self.settled.len();
            (self.position, self.found_before) = (0, self.settled.len());
            let fallen = self.candidates.iter_mut().filter(|own| own.1 == Status::Falls);
            fallen.for_each(|own| own.1 = Status::Unasked);
            return Ok(());
        };
        let pair = self.position & !1..(self.position & !1) + 2;
        self.work += 1;
        match status {
            Status::Unasked if !self.can_fall(circuit, signal, budget)? => {
                self.settled.push(Settled::Monotone(signal));
                for own in [signal, !signal] {
                    self.encoder.require(circuit, &[!own.at(0), own.at(1)], 0);
                }
                self.position = pair.start;
                self.candidates[pair].iter_mut().for_each(|own| own.1 = Status::Constant);
                return Ok(());
            }
            Status::Constant if self.rule_out(circuit, signal, budget)? => {
                self.candidates[pair].iter_mut().for_each(|own| own.1 = Status::Done);
            }
            _ => {}
        }
        self.position += 1;
        Ok(())
    }

    fn can_fall(
        &mut self,
        circuit: &Circuit,
        own: Signal,
        budget: &mut Budget,
    ) -> Result<bool, Reason> {
        let answer = self.encoder.solve(circuit, &[own.at(0), !own.at(1)], PATIENCE, budget)?;
        if answer == Answer::Satisfiable {
            // One step shows many signals falling.
            self.work += 8 * self.candidates.len() as u64;
            for (signal, status) in
                self.candidates.iter_mut().filter(|own| own.1 == Status::Unasked)
            {
                let values = [0, 1].map(|cycle| self.encoder.value(signal.at(cycle)));
                *status = if values == [Some(true), Some(false)] { Status::Falls } else { *status };
            }
        }
        Ok(answer != Answer::Unsatisfiable)
    }

    /// A constant signal is false if it excludes some fair signal. Says whether it does.
    fn rule_out(
        &mut self,
        circuit: &Circuit,
        signal: Signal,
        budget: &mut Budget,
    ) -> Result<bool, Reason> {
        for (fair, met) in circuit.fair.iter().enumerate() {
            let both = [met.at(0), signal.at(0)];
            if self.encoder.solve(circuit, &both, PATIENCE, budget)? == Answer::Unsatisfiable {
                self.settled.push(Settled::Absent { signal, fair });
                self.encoder.require(circuit, &[!signal.at(0)], 0);
                return Ok(true);
            }
        }
        Ok(false)
    }
}
