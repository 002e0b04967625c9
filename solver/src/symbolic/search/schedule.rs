//! Which searches get how much work. Of two findings in one round, that of the earlier line counts.

use std::sync::Arc;

use super::{
    Shape, Started, Subject, bounded, diagrams, ic3, induction, liveness, periodic, rounds, walk,
};
use crate::run::limits::Budget;

pub struct Entry {
    /// By this name it can be switched off.
    pub name: &'static str,
    /// Its work in a round of length 100: while it is promising, and while it is not.
    shares: [u64; 2],
    /// It starts once it has saved up this much work for each literal of the circuit.
    pub setup: u64,
    /// The least that a caller must be able to use.
    pub shape: Shape,
    pub start: Start,
}

impl Entry {
    /// Its work in a round of length 100, when the rounds so far are this long together.
    pub fn share(&self, clock: u64, lags: bool) -> u64 {
        self.shares[usize::from(lags)].max(if clock < LONG_RUN { 0 } else { LEAST_LATE_SHARE })
    }
}

type Start = fn(&Arc<Subject>, &mut Budget) -> Started;

/// The guess at what is promising has failed by this time, so from then on every search has a fair share.
const LONG_RUN: u64 = 700_000_000;
const LEAST_LATE_SHARE: u64 = 40;

const fn entry(
    name: &'static str,
    shares: [u64; 2],
    setup: u64,
    shape: Shape,
    start: Start,
) -> Entry {
    Entry { name, shares, setup, shape, start }
}

pub const SAFETY: &[Entry] = &[
    entry("ic3", [100, 45], 0, Shape::Cubes, ic3::start),
    entry("abstract-ic3", [80, 30], 8, Shape::Cubes, ic3::abstracted),
    entry("walk", [20, 4], 1, Shape::Cubes, walk::start),
    entry("bmc", [20, 6], 8, Shape::Cubes, bounded::start),
    entry("rounds", [33, 10], 100, Shape::Cubes, rounds::start),
    entry("induction", [300, 6], 16, Shape::Inductive, induction::start),
    entry("periodic-walk", [30, 2], 1, Shape::Cubes, periodic::start),
    entry("bdd", [60, 3], 40, Shape::Any, diagrams::start),
];

pub const LIVENESS: &[Entry] = &[
    entry("k-liveness", [40, 8], 0, Shape::Inductive, liveness::counting),
    entry("unmet", [50, 50], 20, Shape::Inductive, liveness::unmet),
    entry("lasso-bmc", [25, 6], 20, Shape::Cubes, liveness::unrolled),
    entry("rlive", [30, 30], 20, Shape::Inductive, liveness::shoals),
    entry("lasso-ic3", [6, 2], 40, Shape::Cubes, liveness::reduced),
    entry("fair-bdd", [100, 20], 40, Shape::Any, diagrams::start),
];

/// The names of all searches.
pub fn names() -> impl Iterator<Item = &'static str> {
    SAFETY.iter().chain(LIVENESS).map(|entry| entry.name)
}
