//! The cubes that are known to lead to a bad cycle, and the frames at which they are to be blocked.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::lift::Lifted;
use crate::symbolic::circuit::{Cnf, Trace};
use crate::symbolic::sat::Literal;

/// Obligations are carried on to the next frame, which finds long paths early, until they have this
/// many literals.
const MAX_LITERALS: usize = 8 << 20;

/// The steps from one milestone to the next.
const MILESTONE_STEPS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ObligationId(usize);

struct Obligation {
    lifted: Lifted,
    /// The one that its inputs lead to, unless they make it bad.
    successor: Option<ObligationId>,
    /// The number of steps to the bad cycle.
    distance: usize,
    attempts: usize,
}

#[derive(Default)]
pub struct Obligations {
    all: Vec<Obligation>,
    /// The lowest frame comes first, and then the one that is nearest to its bad cycle.
    queue: BinaryHeap<(Reverse<usize>, usize, ObligationId)>,
    literals: usize,
    /// The distance of the last milestone.
    milestone: usize,
}

impl Obligations {
    pub fn add(&mut self, lifted: Lifted, successor: Option<ObligationId>) -> ObligationId {
        let distance = successor.map_or(0, |next| self.all[next.0].distance + 1);
        self.literals += 16 + lifted.cube.len() + lifted.inputs.len();
        self.all.push(Obligation { lifted, successor, distance, attempts: 0 });
        ObligationId(self.all.len() - 1)
    }

    pub fn schedule(&mut self, level: usize, id: ObligationId) {
        let distance = self.all[id.0].distance;
        self.queue.push((Reverse(level), !distance, id));
    }

    /// The next one that is due at `last` or before, with its frame.
    pub fn pop(&mut self, last: usize) -> Option<(usize, ObligationId)> {
        let &(Reverse(level), _, id) = self.queue.peek().filter(|entry| entry.0.0 <= last)?;
        self.queue.pop();
        Some((level, id))
    }

    pub fn cube(&self, id: ObligationId) -> &[Literal] {
        &self.all[id.0].lifted.cube
    }

    /// Whether it is the next milestone: the first to be so far from its bad cycle.
    pub fn is_milestone(&mut self, id: ObligationId) -> bool {
        let is_further = self.all[id.0].distance >= self.milestone + MILESTONE_STEPS;
        self.milestone = if is_further { self.all[id.0].distance } else { self.milestone };
        is_further
    }

    /// Counts an attempt to block it. Returns the most attempts on one of its next few successors.
    pub fn attempt(&mut self, id: ObligationId) -> usize {
        self.all[id.0].attempts += 1;
        self.path(id).skip(1).take(2).map(|next| next.attempts).max().unwrap_or(0)
    }

    pub fn clear(&mut self) {
        *self = Obligations::default();
    }

    /// To be called when a frame is opened.
    pub fn trim(&mut self) {
        if self.literals > MAX_LITERALS {
            self.clear();
        }
        for &(_, _, id) in &self.queue {
            self.all[id.0].attempts = self.all[id.0].attempts * 3 / 5;
        }
    }

    fn path(&self, first: ObligationId) -> impl Iterator<Item = &Obligation> {
        std::iter::successors(Some(&self.all[first.0]), |own| Some(&self.all[own.successor?.0]))
    }

    /// Those from this one to the bad cycle.
    pub fn cubes(&self, first: ObligationId) -> impl Iterator<Item = &[Literal]> {
        self.path(first).map(|own| &own.lifted.cube[..])
    }

    /// For one whose cube the reset values allow.
    pub fn trace(&self, first: ObligationId, cnf: &Cnf) -> Trace {
        let signals = |literals: &[Literal]| {
            literals.iter().filter(|l| !l.is_negated()).map(|&l| cnf.signal(l)).collect()
        };
        let cycles = self.path(first).map(|own| signals(&own.lifted.inputs)).collect();
        Trace::new(signals(self.cube(first)), cycles)
    }
}
