//! Conflict analysis. The clauses that it resolves with become the hints of the proof.

use rustc_hash::FxHashMap;

use super::Cdcl;
use super::arena::{Clause, USED};
use super::hints::Hints;
use crate::normal::Lit;
use crate::proof::{Fact, Proof, StepId};

/// How deep to look for a literal's reasons when shortening a clause.
const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    Unseen,
    /// In the clause, or resolved away with its reason among the hints.
    Seen,
    /// Implied by the clause's other literals, but its reason is not among the hints yet.
    Redundant,
    Essential,
}

#[derive(Default)]
pub struct Analysis {
    marks: Vec<Mark>,
    marked: Vec<Lit>,
    clause: Vec<Lit>,
    hints: Hints,
    pending: Vec<Lit>,
}

impl Analysis {
    pub fn grow(&mut self, terms: usize) {
        self.marks.resize(terms, Mark::Unseen);
        self.hints.grow(terms);
    }

    fn mark(&mut self, literal: Lit, mark: Mark) {
        if std::mem::replace(&mut self.marks[literal.term()], mark) == Mark::Unseen {
            self.marked.push(literal);
        }
    }

    fn is(&self, literal: Lit, mark: Mark) -> bool {
        self.marks[literal.term()] == mark
    }

    fn add_pending(&mut self, literals: &[Lit]) {
        for &literal in literals {
            if !self.is(literal, Mark::Seen) {
                self.mark(literal, Mark::Seen);
                self.pending.push(literal);
            }
        }
    }

    /// Records the clause, and clears all but it for the next analysis.
    fn prove(&mut self, proof: &mut Proof) -> StepId {
        self.marked.drain(..).for_each(|literal| self.marks[literal.term()] = Mark::Unseen);
        proof.chain(&self.clause, self.hints.take())
    }
}

impl Cdcl {
    fn cite(&mut self, position: u32, clause: Clause) {
        *self.arena.open(clause).0 |= USED;
        self.analysis.hints.add(position, self.arena.step(clause));
    }

    /// Learns the clause of the first unique implication point, and jumps back to where it is unit.
    pub(super) fn learn(&mut self, proof: &mut Proof, conflict: Clause) {
        let level = self.trail.level();
        self.analysis.clause.clear();
        self.analysis.clause.push(Lit::FALSE);
        self.cite(self.trail.literals.len() as u32, conflict);
        let (mut reason, mut open, mut position) = (conflict, 0, self.trail.literals.len());
        let implied = loop {
            for &literal in self.arena.literals(reason) {
                if self.analysis.is(literal, Mark::Seen) {
                    continue;
                }
                self.analysis.mark(literal, Mark::Seen);
                match self.trail.level_of(literal) {
                    0 => {
                        self.analysis
                            .hints
                            .add(self.trail.position(literal), self.trail.unit_step(literal));
                        continue;
                    }
                    own if own == level => open += 1,
                    _ => self.analysis.clause.push(literal),
                }
                self.order.bump(literal.term());
            }
            position -= 1;
            while !self.analysis.is(self.trail.literals[position], Mark::Seen) {
                position -= 1;
            }
            let resolved = self.trail.literals[position];
            open -= 1;
            match self.trail.reason(resolved) {
                Some(next) if open > 0 => reason = next,
                _ => break !resolved,
            }
            self.cite(position as u32, reason);
        };
        self.analysis.clause[0] = implied;
        self.shorten();
        let step = self.analysis.prove(proof);
        self.order.decay();
        let literals = std::mem::take(&mut self.analysis.clause);
        self.add_learned(proof, &literals, step);
        self.analysis.clause = literals;
    }

    /// Drops the literals that the others imply (Sörensson and Biere 2009).
    fn shorten(&mut self) {
        let mut clause = std::mem::take(&mut self.analysis.clause);
        let levels = clause[1..].iter().fold(0, |set, &literal| set | self.level_bit(literal));
        let first = clause[0];
        clause.retain(|&literal| {
            let is_redundant = literal != first && self.follows(literal, levels, 0);
            if is_redundant {
                self.analysis.pending.push(literal);
            }
            !is_redundant
        });
        self.analysis.clause = clause;
        self.trace_pending();
    }

    fn level_bit(&self, literal: Lit) -> u64 {
        1 << (self.trail.level_of(literal) % 64)
    }

    /// Whether the other literals of a literal's reason are all seen, or follow from those that are.
    fn follows(&mut self, literal: Lit, levels: u64, depth: usize) -> bool {
        let Some(reason) = self.trail.reason(literal) else { return false };
        for position in 0..self.arena.literals(reason).len() {
            let other = self.arena.literals(reason)[position];
            if other.term() == literal.term() || self.trail.level_of(other) == 0 {
                continue;
            }
            if self.analysis.is(other, Mark::Unseen) {
                let follows = depth < MAX_DEPTH
                    && levels & self.level_bit(other) != 0
                    && self.follows(other, levels, depth + 1);
                self.analysis.mark(other, if follows { Mark::Redundant } else { Mark::Essential });
            }
            if self.analysis.is(other, Mark::Essential) {
                return false;
            }
        }
        true
    }

    /// Cites the reasons of the pending false literals, and theirs in turn, as far as literals that
    /// were seen before. A literal with no reason joins the clause.
    fn trace_pending(&mut self) {
        self.trace_as_far_as(|_| None);
    }

    /// The same, where some true literals have a `known` explanation.
    fn trace_as_far_as<'a>(&mut self, known: impl Fn(Lit) -> Option<&'a Fact>) {
        while let Some(literal) = self.analysis.pending.pop() {
            let position = self.trail.position(literal);
            if self.trail.level_of(literal) == 0 {
                self.analysis.hints.add(position, self.trail.unit_step(literal));
            } else if let Some(fact) =
                known(!literal).filter(|_| self.trail.reason(literal).is_some())
            {
                self.analysis.hints.add(position, fact.step);
                self.analysis.add_pending(&fact.clause);
            } else if let Some(reason) = self.trail.reason(literal) {
                self.cite(position, reason);
                self.analysis.add_pending(self.arena.literals(reason));
            } else {
                self.analysis.clause.push(literal);
            }
        }
    }

    /// A clause with negated assumptions in the place of its false literals. Of a conflict among the
    /// request's levels, that leaves the core.
    pub(super) fn explain_clause(&mut self, proof: &mut Proof, clause: Clause) -> Fact {
        self.analysis.clause.clear();
        for &open in self.arena.literals(clause).iter().filter(|&&l| !self.trail.is_false(l)) {
            self.analysis.clause.push(open);
            self.analysis.mark(open, Mark::Seen);
        }
        self.cite(self.trail.literals.len() as u32, clause);
        self.analysis.add_pending(self.arena.literals(clause));
        self.trace_pending();
        Fact::new(self.analysis.prove(proof), &self.analysis.clause[..])
    }

    /// The clause of a literal that the request forces, first, and the negated assumptions that force it.
    pub fn explain(&mut self, proof: &mut Proof, forced: Lit) -> Fact {
        self.explain_with(proof, forced, &FxHashMap::default())
    }

    /// The same for many literals. Each proof builds on the earlier ones, so a chain costs its length.
    pub fn explain_each(
        &mut self,
        proof: &mut Proof,
        mut forced: Vec<Lit>,
    ) -> FxHashMap<Lit, Fact> {
        forced.sort_unstable_by_key(|&literal| self.trail.position(literal));
        forced.dedup();
        let mut facts = FxHashMap::default();
        for literal in forced {
            let fact = self.explain_with(proof, literal, &facts);
            facts.insert(literal, fact);
        }
        facts
    }

    fn explain_with(
        &mut self,
        proof: &mut Proof,
        forced: Lit,
        known: &FxHashMap<Lit, Fact>,
    ) -> Fact {
        self.analysis.clause.clear();
        self.analysis.clause.push(forced);
        self.analysis.mark(forced, Mark::Seen);
        self.analysis.pending.push(!forced);
        self.trace_as_far_as(|literal| known.get(&literal));
        Fact::new(self.analysis.prove(proof), &self.analysis.clause[..])
    }
}
