//! Circuits of AIGER 1.9 and formulas of LTL. Unlike a [`Case`](crate::Case), each reaches the solver
//! as it was read, with its system.

mod branching;
mod files;
mod formula;
mod judge;
mod listing;

use fastrand::Rng;

use super::generate::{cube, update};
use super::{State, holds};
use crate::expr::{Expr, Op, atom, constant};
use crate::shrink::smaller;
use branching::Ctl;
use formula::Ltl;

/// The reference lists this many bits at most: latches, inputs and temporal subformulas.
const MAX_BITS: usize = 10;

/// The latches are the first atoms, and the inputs follow them.
#[derive(Clone, Debug)]
pub(crate) struct Machine {
    latches: Vec<Latch>,
    inputs: usize,
    constraint: Expr,
    fairness: Vec<Expr>,
    goal: Goal,
}

#[derive(Clone, Debug)]
struct Latch {
    next: Expr,
    /// It reads only inputs and earlier latches.
    reset: Option<Expr>,
}

/// The run that is looked for.
#[derive(Clone, Debug)]
enum Goal {
    /// One that ends in a bad cycle, perhaps within so many.
    Reach { bad: Expr, depth: Option<usize> },
    /// A fair one that meets each of these again and again.
    Recur(Vec<Expr>),
    /// A fair one that meets the formula.
    Meet(Ltl),
    /// A fair one from a first state in which the formula fails.
    Fail(Ctl),
}

impl Machine {
    fn random(rng: &mut Rng, bits: usize, inputs: usize) -> Machine {
        let atoms = bits + inputs;
        let latch = |index: usize| {
            let mut earlier = || {
                let source = rng.choice((0..index).chain(bits..atoms).collect::<Vec<_>>());
                let source = source.map_or(constant(false), atom);
                if rng.bool() { source } else { source.negated() }
            };
            let function = [earlier(), earlier()];
            let reset = match rng.u32(..12) {
                0 => None,
                1 => Some(function[0].clone()),
                2 => Some(Op::And.of(function)),
                other => Some(constant(other == 3)),
            };
            Latch { next: update(rng, index, atoms), reset }
        };
        let latches = (0..bits).map(latch).collect();
        let constraint =
            if rng.u32(..3) == 0 { cube(rng, atoms, 2).negated() } else { constant(true) };
        let fairness = (0..rng.usize(..5).saturating_sub(2)).map(|_| cube(rng, atoms, 1)).collect();
        Machine { latches, inputs, constraint, fairness, goal: Goal::Recur(Vec::new()) }
    }

    /// A safety property. A depth is near that of the first bad cycle.
    pub fn safety(rng: &mut Rng) -> Machine {
        let (bits, inputs) = (rng.usize(1..=7), rng.usize(..=3));
        let (machine, width) = (Machine::random(rng, bits, inputs), rng.usize(1..=4));
        let (bad, layers) = (cube(rng, bits + inputs, width), machine.layers());
        let first = layers.iter().position(|layer| layer.iter().any(|&cycle| holds(&bad, cycle)));
        let depth = rng.bool().then(|| first.unwrap_or(layers.len().min(8)) + rng.usize(..=1));
        Machine { goal: Goal::Reach { bad, depth }, ..machine }
    }

    pub fn justice(rng: &mut Rng) -> Machine {
        let (bits, inputs) = (rng.usize(1..=7), rng.usize(..=3));
        let (machine, count) = (Machine::random(rng, bits, inputs), rng.usize(..=3));
        let signal = |_| {
            let width = rng.usize(1..=2);
            cube(rng, bits + inputs, width)
        };
        Machine { goal: Goal::Recur((0..count).map(signal).collect()), ..machine }
    }

    /// An LTL file, or one time in three a formula about a circuit.
    pub fn linear(rng: &mut Rng) -> Machine {
        let (bits, inputs) = (rng.usize(1..=3), rng.usize(1..=2));
        let is_file = rng.u32(..3) > 0;
        let mut machine = Machine::random(rng, if is_file { 0 } else { bits }, inputs);
        if is_file {
            (machine.constraint, machine.fairness) = (constant(true), Vec::new());
        }
        let atoms = machine.latches.len() + inputs;
        loop {
            let size = rng.usize(1..=6);
            let formula = match is_file {
                true => Ltl::requirements(rng, atoms),
                false => Ltl::random(rng, atoms, size, &mut Vec::new()),
            };
            if atoms + formula.temporal_parts().len() <= MAX_BITS {
                return Machine { goal: Goal::Meet(formula), ..machine };
            }
        }
    }

    /// A formula of CTL, whose states are the latches. So no reset reads an input.
    pub fn branching(rng: &mut Rng) -> Machine {
        let (bits, inputs, size) = (rng.usize(1..=4), rng.usize(1..=2), rng.usize(1..=5));
        let mut machine = Machine::random(rng, bits, inputs);
        let is_input = |op: &Op| matches!(*op, Op::Atom(index) if index >= bits);
        for latch in &mut machine.latches {
            latch.reset.take_if(|reset| reset.contains(&is_input));
        }
        Machine { goal: Goal::Fail(Ctl::random(rng, bits, size)), ..machine }
    }

    /// The values of the latches in a cycle.
    fn state(&self, cycle: State) -> State {
        cycle & ((1 << self.latches.len()) - 1)
    }

    /// Their values one cycle later.
    fn successor(&self, cycle: State) -> State {
        self.latches
            .iter()
            .zip(0..)
            .map(|(latch, at)| State::from(holds(&latch.next, cycle)) << at)
            .sum()
    }

    fn is_first(&self, cycle: State) -> bool {
        let is_reset = |(latch, at): (&Latch, u32)| {
            latch.reset.as_ref().is_none_or(|reset| holds(reset, cycle) == (cycle >> at & 1 == 1))
        };
        self.latches.iter().zip(0..).all(is_reset)
    }

    fn formulas(&mut self) -> impl Iterator<Item = &mut Expr> {
        let goals = match &mut self.goal {
            Goal::Reach { bad, .. } => std::slice::from_mut(bad),
            Goal::Recur(justice) => justice,
            Goal::Meet(_) | Goal::Fail(_) => &mut [],
        };
        let nexts = self.latches.iter_mut().map(|latch| &mut latch.next);
        nexts.chain([&mut self.constraint]).chain(&mut self.fairness).chain(goals)
    }

    /// The machines with one formula simpler.
    pub fn shrink(&self) -> Vec<Machine> {
        let mut all = Vec::new();
        if let Goal::Fail(formula) = &self.goal {
            let operands = formula.operands().iter().cloned();
            all.extend(operands.map(|f| Machine { goal: Goal::Fail(f), ..self.clone() }));
        }
        if let Goal::Meet(formula) = &self.goal {
            all.extend(
                formula
                    .smaller()
                    .into_iter()
                    .map(|f| Machine { goal: Goal::Meet(f), ..self.clone() }),
            );
        }
        for (at, formula) in self.clone().formulas().enumerate() {
            all.extend(smaller(formula).into_iter().map(|simpler| {
                let mut machine = self.clone();
                *machine.formulas().nth(at).expect("a clone has the same formulas") = simpler;
                machine
            }));
        }
        all
    }
}
