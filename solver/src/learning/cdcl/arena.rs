//! Clauses, packed one after another.

use crate::normal::Lit;
use crate::proof::StepId;

/// Where a clause starts in the arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clause(pub u32);

/// The clause's last literal is the negation of a guard. It is watched only while that is true.
pub const GUARDED: u32 = 1;
/// For a guarded clause: its first, or its second, literal has a watch.
pub const WATCHED: [u32; 2] = [2, 4];
pub const DELETED: u32 = 8;
/// It took part in a conflict since the last reduction.
pub const USED: u32 = 16;
/// Above the flags is the place where the last search for a new watch ended.
pub const CURSOR_SHIFT: u32 = 5;

/// Length, flags and proof step.
const HEADER: usize = 3;

#[derive(Default)]
pub struct Arena {
    words: Vec<Lit>,
    /// By length: deleted clauses whose room can be used again, so that nothing ever moves.
    free: Vec<Vec<Clause>>,
}

impl Arena {
    pub fn add(&mut self, literals: &[Lit], step: StepId, flags: u32) -> Clause {
        let header = [literals.len() as u32, flags | 2 << CURSOR_SHIFT, step.0].map(Lit);
        if let Some(clause) = self.free.get_mut(literals.len()).and_then(Vec::pop) {
            let room = &mut self.words[clause.0 as usize..][..HEADER + literals.len()];
            room[..HEADER].copy_from_slice(&header);
            room[HEADER..].copy_from_slice(literals);
            return clause;
        }
        let clause = Clause(u32::try_from(self.words.len()).expect("the clauses fit in 16 GiB"));
        self.words.extend(header);
        self.words.extend(literals);
        clause
    }

    /// Nothing may refer to the clause any more.
    pub fn release(&mut self, clause: Clause) {
        let length = self.literals(clause).len();
        self.free.resize(self.free.len().max(length + 1), Vec::new());
        self.free[length].push(clause);
    }

    #[inline]
    pub fn literals(&self, clause: Clause) -> &[Lit] {
        let start = clause.0 as usize;
        &self.words[start + HEADER..][..self.words[start].index()]
    }

    /// Its flags and its literals.
    #[inline]
    pub fn open(&mut self, clause: Clause) -> (&mut u32, &mut [Lit]) {
        let (header, rest) = self.words[clause.0 as usize..].split_at_mut(HEADER);
        let length = header[0].index();
        (&mut header[1].0, &mut rest[..length])
    }

    pub fn has_flag(&self, clause: Clause, flag: u32) -> bool {
        self.words[clause.0 as usize + 1].0 & flag != 0
    }

    pub fn step(&self, clause: Clause) -> StepId {
        StepId(self.words[clause.0 as usize + 2].0)
    }
}
