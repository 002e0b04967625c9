//! Conflict-driven clause learning for one world, at a cost that follows what the world holds.
//!
//! A literal is *true* when it is assigned, and *needed* when the request, or a rule whose conditions
//! are needed, asks for it. Only needed literals have obligations, and the world consists of them.
//! The solver stops when every obligation is met, however many literals are still unassigned.

mod analyze;
mod arena;
mod hints;
mod obligations;
mod order;
mod pigeonhole;
mod propagate;
mod reduce;
#[cfg(test)]
mod tests;
mod theory;
mod trail;

use crate::Reason;
use crate::normal::Lit;
use crate::proof::{Fact, Proof, StepId};
use crate::run::tuning::Tuning;
use analyze::Analysis;
use arena::Arena;
pub use arena::Clause;
use obligations::{Next, Obligations};
use order::Order;
use propagate::Watch;
use reduce::Learned;
pub use theory::{Cost, Expansion, Ledger, Rule, Theory};
use trail::Trail;

/// Levels 1 and 2 hold the request. Siblings differ only in the second, so the first is kept.
const REQUEST_LEVELS: usize = 2;

/// What became of a request.
pub enum Outcome {
    /// [`Cdcl::world`] meets it.
    World,
    /// A clause of negated assumptions.
    Core(Fact),
}

/// A literal that a request wants true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Assumption {
    pub literal: Lit,
    /// If not, it only rules out its negation.
    pub needed: bool,
}

impl Assumption {
    pub fn need(literal: Lit) -> Assumption {
        Assumption { literal, needed: true }
    }

    pub fn forbid(literal: Lit) -> Assumption {
        Assumption { literal: !literal, needed: false }
    }
}

pub struct Cdcl {
    arena: Arena,
    trail: Trail,
    /// By literal: the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    obligations: Obligations,
    order: Order,
    learned: Learned,
    analysis: Analysis,
    request: [Vec<Assumption>; REQUEST_LEVELS],
    /// The needed literals before this position are those of every world.
    base: usize,
    /// The empty clause, if the global formulas contradict each other.
    contradiction: Option<StepId>,
    /// The conflicts of one request after which to look for pigeonholes. It doubles when there are none.
    pigeonholes_after: usize,
    /// The watches that it has visited since the budget was last told.
    visited: u64,
}

impl Cdcl {
    pub fn new(
        theory: &mut impl Theory,
        globals: &[Rule],
        tuning: &Tuning,
    ) -> Result<Cdcl, Reason> {
        let mut cdcl = Cdcl {
            arena: Arena::default(),
            trail: Trail::default(),
            watches: Vec::new(),
            obligations: Obligations::default(),
            order: Order::new(),
            learned: Learned::new(tuning.first_reduction),
            analysis: Analysis::default(),
            request: Default::default(),
            base: 0,
            contradiction: None,
            pigeonholes_after: tuning.pigeonholes_after.unwrap_or(usize::MAX).max(1),
            visited: 0,
        };
        cdcl.grow(theory);
        cdcl.trail.fix(Lit::TRUE, theory.proof().whole(Lit::TRUE, &[]).step);
        cdcl.obligations.need(Lit::TRUE);
        for rule in globals {
            cdcl.add_rule(theory, rule);
        }
        if let Some(conflict) = cdcl.settle(theory)? {
            cdcl.contradict(theory.proof(), conflict);
        }
        cdcl.base = cdcl.obligations.needed.len();
        Ok(cdcl)
    }

    /// Makes room for the terms that are new.
    #[inline]
    fn grow(&mut self, theory: &mut impl Theory) {
        let terms = theory.term_count();
        if 2 * terms > self.watches.len() {
            self.watches.resize_with(2 * terms, Vec::new);
            self.trail.grow(terms);
            self.obligations.grow(terms);
            self.order.grow(terms);
            self.analysis.grow(terms);
        }
    }

    /// The literals that every world needs.
    pub fn base(&self) -> &[Lit] {
        &self.obligations.needed[..self.base]
    }

    /// The other literals of the world that was just found.
    pub fn world(&self) -> &[Lit] {
        &self.obligations.needed[self.base..]
    }

    /// Whether a literal follows from the last request with no choice.
    pub fn is_forced(&self, literal: Lit) -> bool {
        self.trail.is_true(literal) && self.trail.level_of(literal) <= REQUEST_LEVELS
    }

    /// Whether the literal's term was there at the last call.
    pub fn knows(&self, literal: Lit) -> bool {
        literal.index() < self.watches.len()
    }

    /// Follows what a request forces, and makes no choice. Returns false if that ends in a conflict.
    pub fn force(
        &mut self,
        theory: &mut impl Theory,
        request: &[Assumption],
    ) -> Result<bool, Reason> {
        self.start(theory, [request, &[]]);
        self.backtrack(REQUEST_LEVELS);
        while self.contradiction.is_none() {
            let core = match self.settle(theory)? {
                Some(conflict) => self.resolve(theory.proof(), conflict),
                None if self.trail.level() < REQUEST_LEVELS => self.assume(theory.proof()),
                None => return Ok(true),
            };
            if core.is_some() {
                break;
            }
        }
        Ok(false)
    }

    fn start(&mut self, theory: &mut impl Theory, request: [&[Assumption]; REQUEST_LEVELS]) {
        self.grow(theory);
        theory.ledger().budget.watches += std::mem::take(&mut self.visited);
        if let Some(first_change) =
            (0..REQUEST_LEVELS).find(|&level| self.request[level] != request[level])
        {
            self.order.start_request();
            self.backtrack(first_change);
            (first_change..REQUEST_LEVELS)
                .for_each(|level| request[level].clone_into(&mut self.request[level]));
        }
    }

    /// Finds a world, or else a clause of negated assumptions.
    pub fn solve(
        &mut self,
        theory: &mut impl Theory,
        request: [&[Assumption]; REQUEST_LEVELS],
    ) -> Result<Outcome, Reason> {
        self.start(theory, request);
        theory.tick()?;
        let mut conflicts = 0;
        loop {
            if let Some(step) = self.contradiction {
                return Ok(Outcome::Core(Fact::new(step, [])));
            }
            let conflict = match self.settle(theory)? {
                Some(conflict) => conflict,
                None if self.trail.level() < REQUEST_LEVELS => match self.assume(theory.proof()) {
                    Some(core) => return Ok(Outcome::Core(core)),
                    None => continue,
                },
                None if conflicts >= self.pigeonholes_after
                    && self.watch_exclusions(theory.proof()) =>
                {
                    continue;
                }
                None if conflicts >= self.pigeonholes_after => {
                    conflicts = 0;
                    let Some(conflict) = self.look_for_pigeonholes(theory)? else { continue };
                    conflict
                }
                None if self.maintain(theory) || self.decide_active() => continue,
                None => match self.choose(theory) {
                    Next::Conflict(conflict) => conflict,
                    Next::Progress => continue,
                    Next::Done => {
                        #[cfg(debug_assertions)]
                        self.assert_obligations_met();
                        return Ok(Outcome::World);
                    }
                },
            };
            theory.ledger().budget.progress.conflicts += 1;
            conflicts += 1;
            if let Some(core) = self.resolve(theory.proof(), conflict) {
                return Ok(Outcome::Core(core));
            }
            theory.tick()?;
        }
    }

    /// Propagates and follows obligations until only choices are left.
    fn settle(&mut self, theory: &mut impl Theory) -> Result<Option<Clause>, Reason> {
        loop {
            if let Some(conflict) = self.propagate(theory.proof()) {
                return Ok(Some(conflict));
            }
            if self.obligations.all_followed() {
                return Ok(None);
            }
            if let Some(conflict) = self.follow(theory)? {
                return Ok(Some(conflict));
            }
        }
    }

    /// Opens the next level of the request; returns a core if one of its literals is false.
    fn assume(&mut self, proof: &mut Proof) -> Option<Fact> {
        let level = self.trail.level();
        self.open_level();
        for position in 0..self.request[level].len() {
            let Assumption { literal, needed } = self.request[level][position];
            if self.trail.is_false(literal) {
                let core = self.explain(proof, !literal);
                self.backtrack(level);
                return Some(core);
            }
            if !self.trail.is_true(literal) {
                self.trail.assign(literal, None);
            }
            if needed {
                self.obligations.need(literal);
            }
        }
        None
    }

    fn decide_active(&mut self) -> bool {
        while let Some(term) = self.order.pop() {
            if let Some(literal) = self.trail.saved_if_unassigned(term) {
                self.open_level();
                self.trail.assign(literal, None);
                return true;
            }
        }
        false
    }

    /// Learns from a conflict; returns a core if the request itself is at fault.
    fn resolve(&mut self, proof: &mut Proof, conflict: Clause) -> Option<Fact> {
        // An obligation may be found broken some levels after it was.
        let levels =
            self.arena.literals(conflict).iter().map(|&literal| self.trail.level_of(literal));
        let level = levels.max().unwrap_or(0);
        self.backtrack(level);
        if level == 0 {
            self.contradict(proof, conflict);
        } else if level <= REQUEST_LEVELS {
            let core = self.explain_clause(proof, conflict);
            self.backtrack(level - 1);
            return Some(core);
        } else {
            self.learn(proof, conflict);
        }
        None
    }

    fn contradict(&mut self, proof: &mut Proof, conflict: Clause) {
        self.contradiction = Some(self.explain_clause(proof, conflict).step);
    }

    fn open_level(&mut self) {
        self.trail.open_level();
        self.obligations.open_level();
    }

    fn backtrack(&mut self, level: usize) {
        if level < self.trail.level() {
            self.trail.backtrack(level, |term| self.order.release(term));
            self.obligations.backtrack(level);
        }
    }
}
