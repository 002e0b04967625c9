//! Keeping and forgetting learned clauses, and restarting.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::arena::{Clause, DELETED, USED};
use super::{Cdcl, REQUEST_LEVELS};
use crate::learning::cdcl::{Rule, Theory};
use crate::normal::Lit;
use crate::proof::{Proof, StepId};

/// Clauses this short are kept for good.
const SHORT: usize = 3;
/// Clauses over at most this many levels outlive several idle reductions.
const GOOD_GLUE: u32 = 4;
const MIN_INTERVAL: usize = 64;
const RESTART_MARGIN: f32 = 1.15;
const MIN_RESTART_CONFLICTS: u32 = 16;

struct Candidate {
    clause: Clause,
    /// The number of levels among its literals when it was learned.
    glue: u32,
    /// Reductions that it has lived through, in all and since it was last used.
    age: u32,
    idle: u32,
}

pub struct Learned {
    candidates: Vec<Candidate>,
    added: usize,
    interval: usize,
    /// The reductions that found old clauses in use, and all of them.
    reductions: usize,
    rounds: usize,
    /// Hashes of all lemmas. One that comes a second time is kept for good, so the search ends.
    lemmas: FxHashSet<u64>,
    /// Moving averages of glue, for restarts as in Glucose (Audemard and Simon 2012).
    recent_glue: f32,
    usual_glue: f32,
    conflicts_since_restart: u32,
    levels: Vec<usize>,
}

impl Learned {
    pub fn new(first_reduction: usize) -> Learned {
        Learned {
            candidates: Vec::new(),
            added: 0,
            interval: first_reduction,
            reductions: 0,
            rounds: 0,
            lemmas: FxHashSet::default(),
            recent_glue: 0.0,
            usual_glue: 0.0,
            conflicts_since_restart: 0,
            levels: Vec::new(),
        }
    }

    fn add(&mut self, clause: Clause, glue: u32) {
        self.candidates.push(Candidate { clause, glue, age: 0, idle: 0 });
        self.added += 1;
    }
}

impl Cdcl {
    fn glue(&mut self, literals: &[Lit]) -> u32 {
        let levels = &mut self.learned.levels;
        levels.clear();
        levels.extend(literals.iter().map(|&literal| self.trail.level_of(literal)));
        levels.sort_unstable();
        levels.dedup();
        levels.len() as u32
    }

    pub(super) fn add_learned(&mut self, proof: &mut Proof, literals: &[Lit], step: StepId) {
        let glue = self.glue(literals);
        let learned = &mut self.learned;
        learned.recent_glue += (glue as f32 - learned.recent_glue) / 32.0;
        learned.usual_glue += (glue as f32 - learned.usual_glue) / 4096.0;
        learned.conflicts_since_restart += 1;
        let clause = self.arena.add(literals, step, 0);
        if self.attach(proof, clause) && literals.len() > SHORT {
            self.learned.add(clause, glue);
        }
    }

    /// Adds what a successor's failure has taught. Its literals must be in order.
    pub fn add_lemma(&mut self, theory: &mut impl Theory, lemma: &Rule) {
        let is_new = self.learned.lemmas.insert(FxBuildHasher.hash_one((&lemma.ifs, &lemma.thens)));
        if !lemma.thens.is_empty() {
            if is_new {
                self.add_rule(theory, lemma);
            }
            return;
        }
        self.grow(theory);
        lemma.ifs.iter().for_each(|literal| self.order.bump(literal.term()));
        self.order.decay();
        if is_new {
            self.add_hint(theory, lemma);
        } else {
            self.add_clause(theory, lemma);
        }
    }

    /// Adds a lemma that only prunes: it obliges to nothing, and may be forgotten.
    pub fn add_hint(&mut self, theory: &mut impl Theory, lemma: &Rule) {
        let length = lemma.ifs.len() + lemma.thens.len();
        if let Some(clause) = self.add_clause(theory, lemma).filter(|_| length > SHORT) {
            self.learned.add(clause, length as u32);
        }
    }

    /// Returns the rule's clause if it is watched.
    pub(super) fn add_clause(&mut self, theory: &mut impl Theory, rule: &Rule) -> Option<Clause> {
        self.grow(theory);
        let mut literals: Vec<Lit> =
            rule.ifs.iter().map(|&l| !l).chain(rule.thens.iter().copied()).collect();
        literals.sort_unstable();
        literals.dedup();
        let clause = self.arena.add(&literals, rule.step, 0);
        self.attach(theory.proof(), clause).then_some(clause)
    }

    /// Adds a rule that will lose its use; returns its clause if that is watched, for [`Cdcl::unwatch`].
    pub fn add_temporary(&mut self, theory: &mut impl Theory, rule: &Rule) -> Option<Clause> {
        if rule.thens.is_empty() {
            self.add_clause(theory, rule)
        } else {
            self.add_rule(theory, rule)
        }
    }

    /// Watches a new clause, after undoing no more than is needed for it not to be false. Returns
    /// whether it is watched, which a unit is not.
    pub(super) fn attach(&mut self, proof: &mut Proof, clause: Clause) -> bool {
        let trail = &self.trail;
        let height =
            |literal| if trail.is_false(literal) { trail.level_of(literal) } else { usize::MAX };
        let literals = self.arena.open(clause).1;
        for place in 0..literals.len().min(2) {
            let highest =
                (place..literals.len()).max_by_key(|&at| (height(literals[at]), Reverse(at)));
            literals.swap(place, highest.unwrap_or(place));
        }
        let first = literals[0];
        let (top, second) = (height(first), literals.get(1).map_or(0, |&literal| height(literal)));
        let is_watched = literals.len() > 1;
        let is_satisfied = trail.is_true(first) && trail.level_of(first) <= second;
        if top == 0 {
            self.backtrack(0);
            self.contradict(proof, clause);
            return false;
        }
        if second != usize::MAX && !is_satisfied {
            self.backtrack(second.min(top - 1));
            if second < top {
                self.imply(proof, first, clause);
            }
        }
        if is_watched {
            self.watch(clause);
        }
        is_watched
    }

    /// Stops propagating through these clauses.
    pub fn unwatch(&mut self, clauses: &[Clause]) {
        let mut literals = Vec::new();
        for &clause in clauses {
            let (flags, own) = self.arena.open(clause);
            *flags |= DELETED;
            literals.extend_from_slice(&own[..2]);
        }
        literals.sort_unstable();
        literals.dedup();
        for literal in literals {
            self.watches[literal.index()]
                .retain(|watch| !self.arena.has_flag(watch.clause, DELETED));
        }
    }

    /// Reduces and restarts when it is time; returns whether the trail has changed.
    pub(super) fn maintain(&mut self, theory: &mut impl Theory) -> bool {
        if self.learned.added >= self.learned.interval {
            self.reduce();
            theory.ledger().usage.reductions += 1;
        }
        let Learned { recent_glue, usual_glue, conflicts_since_restart, .. } = self.learned;
        if conflicts_since_restart < MIN_RESTART_CONFLICTS
            || recent_glue < RESTART_MARGIN * usual_glue
        {
            return false;
        }
        self.learned.conflicts_since_restart = 0;
        self.backtrack(REQUEST_LEVELS);
        true
    }

    fn is_reason(&self, clause: Clause) -> bool {
        self.arena.literals(clause)[..2].iter().any(|&literal| {
            self.trail.is_true(literal)
                && self.trail.level_of(literal) > 0
                && self.trail.reason(literal) == Some(clause)
        })
    }

    fn reduce(&mut self) {
        let mut candidates = std::mem::take(&mut self.learned.candidates);
        let (mut old, mut old_and_used) = (0, 0);
        for candidate in &mut candidates {
            let flags = self.arena.open(candidate.clause).0;
            let is_used = *flags & USED != 0;
            *flags &= !USED;
            old += usize::from(candidate.age > 0);
            old_and_used += usize::from(candidate.age > 0 && is_used);
            candidate.age += 1;
            candidate.idle = if is_used { 0 } else { candidate.idle + 1 };
        }
        // Along a long path each lemma is used once, so keeping old ones only slows propagation.
        let is_streaming = old > 0 && old_and_used * 20 < old;
        let patience = |candidate: &Candidate| {
            if candidate.glue <= GOOD_GLUE && !is_streaming { 4 } else { 0 }
        };
        let (mut idle, mut kept): (Vec<Candidate>, Vec<Candidate>) =
            candidates.into_iter().partition(|c| c.idle > patience(c) && !self.is_reason(c.clause));
        idle.sort_by_key(|c| (c.glue, self.arena.literals(c.clause).len()));
        let spared = if is_streaming { 0 } else { idle.len() / 3 };
        let doomed: Vec<Clause> = idle.drain(spared..).map(|candidate| candidate.clause).collect();
        kept.append(&mut idle);
        self.unwatch(&doomed);
        doomed.into_iter().for_each(|clause| self.arena.release(clause));
        let learned = &mut self.learned;
        learned.reductions += usize::from(!is_streaming);
        learned.rounds += 1;
        // In the long run it grows past any bound, so no call can forget and learn the same for ever.
        let shortest = MIN_INTERVAL.max(learned.rounds.isqrt() / 8);
        let longest = 1000 + (400.0 * (learned.reductions as f64).sqrt()) as usize;
        learned.interval = if is_streaming { learned.interval / 2 } else { learned.interval * 2 }
            .min(longest)
            .max(shortest);
        (learned.candidates, learned.added) = (kept, 0);
    }
}
