//! The assignment: which literals are true, since when, and why.

use super::arena::Clause;
use crate::normal::Lit;
use crate::proof::StepId;

const NO_REASON: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Origin {
    level: u32,
    position: u32,
    /// The clause that implied it; at level 0, the step that proves it.
    reason: u32,
}

#[derive(Default)]
pub struct Trail {
    /// By literal: 1 if true, -1 if false.
    values: Vec<i8>,
    origins: Vec<Origin>,
    /// By term: was it last true?
    phases: Vec<bool>,
    pub literals: Vec<Lit>,
    level_starts: Vec<usize>,
    /// How many of the literals are propagated.
    pub head: usize,
}

impl Trail {
    pub fn grow(&mut self, terms: usize) {
        self.values.resize(2 * terms, 0);
        self.origins.resize(terms, Origin::default());
        self.phases.resize(terms, false);
    }

    #[inline]
    pub fn value(&self, literal: Lit) -> i8 {
        self.values[literal.index()]
    }

    #[inline]
    pub fn is_true(&self, literal: Lit) -> bool {
        self.value(literal) > 0
    }

    #[inline]
    pub fn is_false(&self, literal: Lit) -> bool {
        self.value(literal) < 0
    }

    #[inline]
    pub fn level(&self) -> usize {
        self.level_starts.len()
    }

    #[inline]
    pub fn level_of(&self, literal: Lit) -> usize {
        self.origins[literal.term()].level as usize
    }

    pub fn position(&self, literal: Lit) -> u32 {
        self.origins[literal.term()].position
    }

    /// For a literal assigned above level 0.
    #[inline]
    pub fn reason(&self, literal: Lit) -> Option<Clause> {
        Some(self.origins[literal.term()].reason).filter(|&reason| reason != NO_REASON).map(Clause)
    }

    /// For a literal assigned at level 0.
    pub fn unit_step(&self, literal: Lit) -> StepId {
        StepId(self.origins[literal.term()].reason)
    }

    pub fn was_last_true(&self, literal: Lit) -> bool {
        self.phases[literal.term()] == literal.is_positive()
    }

    pub fn saved_if_unassigned(&self, term: usize) -> Option<Lit> {
        let literal = Lit::of_term(term);
        (self.value(literal) == 0).then(|| if self.phases[term] { literal } else { !literal })
    }

    #[inline]
    pub fn assign(&mut self, literal: Lit, reason: Option<Clause>) {
        (self.values[literal.index()], self.values[(!literal).index()]) = (1, -1);
        self.origins[literal.term()] = Origin {
            level: self.level() as u32,
            position: self.literals.len() as u32,
            reason: reason.map_or(NO_REASON, |clause| clause.0),
        };
        self.literals.push(literal);
    }

    /// Assigns at level 0, where no clause is kept as a reason.
    pub fn fix(&mut self, literal: Lit, step: StepId) {
        self.assign(literal, None);
        self.origins[literal.term()].reason = step.0;
    }

    pub fn open_level(&mut self) {
        self.level_starts.push(self.literals.len());
    }

    pub fn backtrack(&mut self, level: usize, mut release: impl FnMut(usize)) {
        self.head = self.level_starts[level];
        self.level_starts.truncate(level);
        for literal in self.literals.drain(self.head..) {
            (self.values[literal.index()], self.values[(!literal).index()]) = (0, 0);
            self.phases[literal.term()] = literal.is_positive();
            release(literal.term());
        }
    }
}
