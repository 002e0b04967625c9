//! Makes a circuit smaller before the searches go on.
//!
//! A pass is a function that finds nodes which equal earlier ones, and has a line in [`PASSES`]. The
//! circuit keeps its inputs and latches and only gains gates, so a trace needs no way back. That for
//! proofs is the same for every pass: `certify/rewriting.rs`.

mod latches;
mod sweep;

use rustc_hash::FxHashMap;

use super::circuit::{Circuit, Cone, Signal};
use crate::Reason;
use crate::run::limits::Budget;

/// Pairs of a node and an earlier signal that it equals: a latch in every cycle of every run, by
/// induction over all pairs, and a gate whatever the inputs and latches are. With them, the work done.
pub type Equalities = (Vec<(Signal, Signal)>, u64);

pub struct Pass {
    /// By this name it can be switched off.
    pub name: &'static str,
    /// It stops after about the given work.
    pub run: fn(&Circuit, u64, &mut Budget) -> Result<Equalities, Reason>,
}

/// Equal gates may show more latches to be equal, so those are looked for twice.
pub const PASSES: &[Pass] = &[
    Pass { name: "equal-latches", run: latches::find },
    Pass { name: "sweeping", run: sweep::find },
    Pass { name: "equal-latches", run: latches::find },
];

/// What one pass has done to a circuit.
pub struct Rewrite {
    /// By node, for those that have changed.
    images: FxHashMap<Signal, Signal>,
    /// Each latch that has given way to a constant or to another latch.
    latches: Vec<Signal>,
}

impl Rewrite {
    /// Builds the gates of a cone again, with each node of a pair replaced by the other.
    pub fn new(circuit: &mut Circuit, cone: &Cone, pairs: &[(Signal, Signal)]) -> Rewrite {
        let outer = |&(node, other): &(Signal, Signal)| (cone.outer(node), cone.outer(other));
        let replaced: FxHashMap<Signal, Signal> = pairs.iter().map(outer).collect();
        let mut own = Rewrite { images: FxHashMap::default(), latches: Vec::new() };
        for &node in cone.nodes() {
            let parts = circuit.parts(node);
            let image = match replaced.get(&node) {
                Some(&other) => {
                    debug_assert!(other.node() < node.node(), "a node gives way to an earlier one");
                    own.latches.extend(parts.is_empty().then_some(node));
                    own.image(other)
                }
                None if parts.iter().all(|&part| own.image(part) == part) => continue,
                None => circuit.and(Vec::from_iter(parts.iter().map(|&part| own.image(part)))),
            };
            own.images.extend((image != node).then_some((node, image)));
        }
        own
    }

    pub fn image(&self, signal: Signal) -> Signal {
        self.images
            .get(&signal.positive())
            .map_or(signal, |own| own.negated_if(signal.is_negated()))
    }

    pub fn image_after(rewrites: &[Rewrite], signal: Signal) -> Signal {
        rewrites.iter().fold(signal, |signal, rewrite| rewrite.image(signal))
    }

    /// The ways in which a latch could differ from its image, each as a conjunction of the latch's
    /// literal and another signal.
    pub fn differences(&self) -> Vec<[Signal; 2]> {
        let both = |&latch: &Signal| [[latch, !self.image(latch)], [!latch, self.image(latch)]];
        self.latches.iter().flat_map(both).filter(|cube| cube[1] != Signal::FALSE).collect()
    }
}
