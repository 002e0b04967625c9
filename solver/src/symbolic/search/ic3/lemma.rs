//! A lemma of a frame, and the state that keeps it from the next.

use std::ops::Range;

use crate::symbolic::sat::{Literal, Solver};

/// The negation of a cube.
pub struct Lemma {
    pub cube: Box<[Literal]>,
    /// A bit for each literal, to rule out most subsumptions at once.
    pub signature: u64,
    pub tag: u32,
    /// When it came to its frame.
    pub added: u64,
    pub entry: Option<Entry>,
}

pub fn signature(cube: &[Literal]) -> u64 {
    cube.iter().fold(0, |bits, literal| bits | 1 << ((literal.index() * 0x9e37) >> 6 & 63))
}

/// A state of a lemma's frame from which a step enters its cube. While the frame has that state, the
/// lemma cannot move on, and no query is needed to see that.
pub struct Entry {
    /// A bit for each literal of a latch that is false in it.
    lacks: Box<[u64]>,
    /// When the frame was last seen to have it.
    pub seen: u64,
}

impl Entry {
    pub fn new(model: &Solver, latches: Range<usize>, seen: u64) -> Entry {
        let mut lacks = vec![0; (2 * latches.end).div_ceil(64)];
        for literal in latches.map(Literal::of_variable).flat_map(|latch| [latch, !latch]) {
            lacks[literal.index() / 64] |=
                u64::from(model.is_false(literal)) << (literal.index() % 64);
        }
        Entry { lacks: lacks.into(), seen }
    }

    /// Whether a lemma of its frame may have ruled it out since it was seen.
    pub fn may_break(&self, lemma: &Lemma) -> bool {
        let lacks = |own: &Literal| self.lacks[own.index() / 64] >> (own.index() % 64) & 1 == 1;
        lemma.added > self.seen && !lemma.cube.iter().any(lacks)
    }
}
