//! The one way in which the engines record a proof: a function for each rule of the certificate.

mod declarations;
mod log;
mod pairs;
mod pigeonhole;
mod spool;
mod step;
mod trim;

use std::borrow::Borrow;

use rustc_hash::FxHashSet;

use crate::inclusions::LanguageId;
use crate::normal::Lit;
pub use declarations::{Declarations, Numbers};
use log::Log;
pub use pigeonhole::Pigeons;
pub use step::{Case, Step, StepId, Why};
pub use trim::Trimmed;

/// A proved clause. The log may be on disk, so whoever needs the literals later keeps them.
#[derive(Clone, Debug)]
pub struct Fact {
    pub step: StepId,
    pub clause: Vec<Lit>,
}

impl Fact {
    pub fn new(step: StepId, clause: impl Into<Vec<Lit>>) -> Fact {
        Fact { step, clause: clause.into() }
    }
}

/// Nothing is checked here: a wrong step shows when the checker reads it.
pub struct Proof {
    log: Log,
    stamp: Option<u32>,
}

impl Proof {
    pub fn new(words_in_memory: usize) -> Proof {
        Proof { log: Log::new(words_in_memory), stamp: None }
    }

    pub fn spills(&self) -> usize {
        self.log.spills()
    }

    pub fn len(&self) -> usize {
        self.log.len()
    }

    #[cfg(test)]
    pub fn for_each_step(&self, mut visit: impl FnMut(Step)) {
        let mut room = step::Room::default();
        let visited = self.log.forwards(|_, packed| {
            visit(packed.unpack(&mut room, |premise| premise));
            std::io::Result::Ok(())
        });
        visited.expect("the log can be read");
    }

    /// Gives the next step the timestamp of a tableau node.
    pub fn stamp_next(&mut self, stamp: u32) {
        self.stamp = Some(stamp);
    }

    #[inline]
    fn push(&mut self, clause: &[Lit], why: Why) -> StepId {
        self.log.push(Step { stamp: self.stamp.take(), clause, why })
    }

    fn fact(&mut self, clause: impl Into<Vec<Lit>>, why: Why) -> Fact {
        let clause = clause.into();
        Fact { step: self.push(&clause, why), clause }
    }

    /// The clause `global`.
    pub fn assumption(&mut self, global: Lit) -> StepId {
        self.push(&[global], Why::Assumption)
    }

    /// `¬conjunction ∨ part`
    pub fn part(&mut self, conjunction: Lit, part: Lit) -> StepId {
        self.push(&[!conjunction, part], Why::Definition { term: conjunction, branch: None })
    }

    /// `conjunction ∨ ¬part₁ ∨ …`, for all of its parts.
    pub fn whole(&mut self, conjunction: Lit, parts: &[Lit]) -> Fact {
        let clause: Vec<Lit> = parts.iter().map(|&part| !part).chain([conjunction]).collect();
        self.fact(clause, Why::Definition { term: conjunction, branch: None })
    }

    /// The same for two parts, where the clause is not wanted.
    pub fn whole_step(&mut self, conjunction: Lit, &[one, other]: &[Lit; 2]) -> StepId {
        self.push(&[!one, !other, conjunction], Why::Definition { term: conjunction, branch: None })
    }

    /// `¬reach ∨ branch₁ ∨ …`, for its whole unfolding.
    pub fn unfold(&mut self, reach: Lit, unfolding: &[Lit]) -> Fact {
        let clause: Vec<Lit> = unfolding.iter().copied().chain([!reach]).collect();
        self.fact(clause, Why::Definition { term: reach, branch: None })
    }

    /// `¬branch ∨ reach`, for the branch at this position of its unfolding.
    pub fn fold(&mut self, reach: Lit, position: usize, branch: Lit) -> StepId {
        self.push(&[!branch, reach], Why::Definition { term: reach, branch: Some(position as u32) })
    }

    /// A clause whose negation makes each hint unit in turn, and the last one false.
    pub fn chain(&mut self, clause: &[Lit], hints: &[StepId]) -> StepId {
        self.push(clause, Why::Propositional(hints))
    }

    /// A clause that follows from these facts by unit propagation. It passes over them until it has
    /// a conflict, so a long list should be nearly in order.
    ///
    /// # Panics
    /// If it does not follow, which is a fault of the caller.
    pub fn derive(&mut self, clause: impl Into<Vec<Lit>>, facts: &[impl Borrow<Fact>]) -> Fact {
        let clause = clause.into();
        let mut false_ones: FxHashSet<Lit> = clause.iter().copied().collect();
        let mut hints = Vec::new();
        let mut conflict = clause.iter().any(|&literal| false_ones.contains(&!literal));
        while !conflict {
            let before = hints.len();
            for fact in facts.iter().map(Borrow::borrow) {
                let mut open = fact.clause.iter().filter(|literal| !false_ones.contains(literal));
                let unit = open.next().copied();
                if open.any(|&other| Some(other) != unit)
                    || unit.is_some_and(|l| !false_ones.insert(!l))
                {
                    continue;
                }
                hints.push(fact.step);
                conflict = unit.is_none();
                if conflict {
                    break;
                }
            }
            assert!(hints.len() > before, "the clause does not follow by unit propagation");
        }
        Fact::new(self.chain(&clause, &hints), clause)
    }

    /// A clause with `¬diamond` whose negation makes the diamond's successor falsify the premise.
    pub fn modal(&mut self, clause: &[Lit], premise: StepId, diamond: Lit) -> StepId {
        self.push(clause, Why::Modal { premise, diamond })
    }

    /// `¬reach ∨ invariant`, with a case for the term's state and all that it leads to.
    pub fn induction(&mut self, reach: Lit, invariant: Lit, cases: &[Case]) -> StepId {
        self.push(&[!reach, invariant], Why::Induction { term: reach, cases })
    }

    /// The same for all states: `all` is the conjunction of `¬reach ∨ invariant` over the cases.
    pub fn induction_for_all(&mut self, reach: Lit, all: Lit, cases: &[Case]) -> StepId {
        self.push(&[all], Why::Induction { term: reach, cases })
    }

    /// `¬path ∨ step`, where `path` is `<A,0>then` for the language's automaton and `step` is `<σ>then`.
    pub fn inclusion(&mut self, language: LanguageId, then: Lit, path: Lit, step: Lit) -> StepId {
        self.push(&[!path, step], Why::Inclusion { language, then })
    }
}
