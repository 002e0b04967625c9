//! Unit propagation with two watched literals.
//!
//! A clause of a literal's meaning is watched only while that literal is true, and never run
//! backwards. So an atom does not wake the clauses of every other place where it occurs. Where the
//! backward direction matters, a conflict teaches it.

use super::Cdcl;
use super::arena::{CURSOR_SHIFT, Clause, GUARDED, WATCHED};
use crate::normal::Lit;
use crate::proof::{Proof, StepId};

#[derive(Clone, Copy)]
pub struct Watch {
    pub clause: Clause,
    /// While this other literal of the clause is true, there is nothing to look at.
    blocker: Lit,
}

impl Cdcl {
    /// Watches the first two literals.
    pub(super) fn watch(&mut self, clause: Clause) {
        let literals = self.arena.literals(clause);
        self.watches[literals[0].index()].push(Watch { clause, blocker: literals[1] });
        self.watches[literals[1].index()].push(Watch { clause, blocker: literals[0] });
    }

    /// Makes true the one literal of the clause that is not false.
    #[inline]
    pub(super) fn imply(&mut self, proof: &mut Proof, literal: Lit, clause: Clause) {
        if self.trail.level() > 0 {
            self.trail.assign(literal, Some(clause));
        } else {
            self.imply_for_good(proof, literal, clause);
        }
    }

    #[cold]
    fn imply_for_good(&mut self, proof: &mut Proof, literal: Lit, clause: Clause) {
        let others = self.arena.literals(clause).iter().filter(|&&other| other != literal);
        let hints: Vec<StepId> = others
            .map(|&other| self.trail.unit_step(other))
            .chain([self.arena.step(clause)])
            .collect();
        self.trail.fix(literal, proof.chain(&[literal], &hints));
    }

    pub(super) fn propagate(&mut self, proof: &mut Proof) -> Option<Clause> {
        while let Some(&literal) = self.trail.literals.get(self.trail.head) {
            self.trail.head += 1;
            if let Some(slot) = self.obligations.slot(literal) {
                for position in 0..self.obligations.effects[slot].consequences.len() {
                    let (implied, clause) = self.obligations.effects[slot].consequences[position];
                    match self.trail.value(implied) {
                        0 => self.imply(proof, implied, clause),
                        -1 => return Some(clause),
                        _ => {}
                    }
                }
                for position in 0..self.obligations.effects[slot].choices.len() {
                    let clause = self.obligations.effects[slot].choices[position].clause;
                    if !self.activate(proof, clause) {
                        return Some(clause);
                    }
                }
            }
            if !self.watches[(!literal).index()].is_empty()
                && let Some(conflict) = self.visit_watches(proof, !literal)
            {
                return Some(conflict);
            }
        }
        None
    }

    /// Starts to watch a clause whose guard has become true; returns false if it is a conflict.
    #[inline]
    pub(super) fn activate(&mut self, proof: &mut Proof, clause: Clause) -> bool {
        let (flags, literals) = self.arena.open(clause);
        let (mut open, mut count) = ([0; 2], 0);
        for (position, &literal) in literals.iter().enumerate() {
            match self.trail.value(literal) {
                // It stays true for as long as the guard does.
                1 => return true,
                0 if count < 2 => (open[count], count) = (position, count + 1),
                _ => {}
            }
        }
        if count < 2 {
            let unit = literals[open[0]];
            if count == 1 {
                self.imply(proof, unit, clause);
            }
            return count == 1;
        }
        if open[0] == 1 {
            open.swap(0, 1);
        }
        for place in 0..2 {
            if open[place] != place || *flags & WATCHED[place] == 0 {
                literals.swap(place, open[place]);
                *flags |= WATCHED[place];
                let blocker = literals[if place == 0 { open[1] } else { 0 }];
                self.watches[literals[place].index()].push(Watch { clause, blocker });
            }
        }
        true
    }

    fn visit_watches(&mut self, proof: &mut Proof, falsified: Lit) -> Option<Clause> {
        let mut watches = std::mem::take(&mut self.watches[falsified.index()]);
        self.visited += watches.len() as u64;
        let (mut kept, mut next, mut conflict) = (0, 0, None);
        while let Some(&watch) = watches.get(next) {
            next += 1;
            watches[kept] = watch;
            if self.trail.is_true(watch.blocker) {
                kept += 1;
                continue;
            }
            let (flags, literals) = self.arena.open(watch.clause);
            let place = usize::from(literals[1] == falsified);
            if *flags & GUARDED != 0 {
                if literals[place] != falsified {
                    continue;
                }
                if !self.trail.is_false(literals[literals.len() - 1]) {
                    *flags &= !WATCHED[place];
                    continue;
                }
            }
            let other = literals[1 - place];
            watches[kept].blocker = other;
            if self.trail.is_true(other) {
                kept += 1;
                continue;
            }
            // Going on from where the last search ended keeps long clauses linear (Gent 2013).
            let cursor = (*flags >> CURSOR_SHIFT) as usize;
            let is_open = |&literal: &Lit| !self.trail.is_false(literal);
            let later = literals[cursor..].iter().position(is_open).map(|at| cursor + at);
            if let Some(found) =
                later.or_else(|| literals[2..cursor].iter().position(is_open).map(|at| 2 + at))
            {
                *flags = *flags & ((1 << CURSOR_SHIFT) - 1) | (found as u32) << CURSOR_SHIFT;
                literals.swap(place, found);
                self.watches[literals[place].index()]
                    .push(Watch { clause: watch.clause, blocker: other });
                continue;
            }
            kept += 1;
            if self.trail.is_false(other) {
                conflict = Some(watch.clause);
                break;
            }
            self.imply(proof, other, watch.clause);
        }
        watches.drain(kept..next);
        self.watches[falsified.index()] = watches;
        conflict
    }
}
