//! A SAT solver for very many small queries on one formula.
//!
//! It follows Su, Yang, Ci, Li, Bu and Huang, *Deeply Optimizing the SAT Solver for the IC3
//! Algorithm*: a query assigns only a domain of variables, decisions come from buckets and not from
//! a heap, and one clause may be added for a single query.

mod analyze;
mod clauses;
mod derivations;
mod domain;
mod literal;
mod order;
mod propagate;
#[cfg(test)]
mod tests;

use crate::Reason;
use crate::run::limits::Budget;
use clauses::{Clause, Clauses, Kind, Retention};
pub use derivations::{Derivation, DerivationId, Derivations};
use domain::Domain;
pub use literal::Literal;
use order::Order;

/// The conflicts before the first restart; later ones follow Luby's sequence.
const RESTART_UNIT: u64 = 100;

/// A literal's value. Propagation passes over a clause with a literal that is `True` or greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Value {
    False,
    Open,
    True,
    /// Not in the domain.
    Outside,
}

/// How a variable got its value.
#[derive(Clone, Copy, Default)]
struct Assignment {
    level: u32,
    reason: Option<Clause>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Satisfiable,
    Unsatisfiable,
    /// The work that was allowed is spent. What was learned is kept.
    Paused,
}

#[derive(Clone, Default)]
pub struct Solver {
    clauses: Clauses,
    /// By literal.
    values: Vec<Value>,
    /// By variable.
    assignments: Vec<Assignment>,
    trail: Vec<Literal>,
    /// Where each decision level starts in the trail.
    levels: Vec<u32>,
    /// How much of the trail has been propagated.
    propagated: usize,
    domain: Domain,
    order: Order,
    analysis: analyze::Analysis,
    retention: Retention,
    is_contradictory: bool,
    derivations: Option<Derivations>,
    /// Roughly the number of clauses looked at. Turns are measured in it.
    pub work: u64,
}

impl Solver {
    pub fn new() -> Solver {
        Solver::with(None)
    }

    pub fn for_long_queries() -> Solver {
        Solver { retention: Retention::MUCH, ..Solver::new() }
    }

    /// A solver that records how it derives each clause. It takes no temporary clause.
    /// The unit clause of [`Literal::TRUE`] has the tag 0.
    pub fn recording() -> Solver {
        Solver { retention: Retention::MUCH, ..Solver::with(Some(Derivations::default())) }
    }

    fn with(derivations: Option<Derivations>) -> Solver {
        let mut solver = Solver { derivations, ..Solver::default() };
        let reserved = [solver.new_variable(), solver.new_variable()];
        debug_assert_eq!(reserved, [Literal::TRUE, Literal::ACTIVATION]);
        solver.add_clause(&[Literal::TRUE], 0);
        solver
    }

    /// A new variable, which is in the domain until the next [`Solver::focus`].
    pub fn new_variable(&mut self) -> Literal {
        let literal = Literal::of_variable(self.assignments.len());
        self.values.extend([Value::Open; 2]);
        self.assignments.push(Assignment::default());
        self.clauses.add_variable();
        self.order.add_variable();
        self.analysis.add_variable();
        self.domain.add_variable(literal);
        literal
    }

    /// Adds a clause for good. The tag is the caller's name for it.
    pub fn add_clause(&mut self, literals: &[Literal], tag: u32) {
        self.end_query();
        if self.is_contradictory || literals.iter().any(|&literal| self.is_true(literal)) {
            return;
        }
        let name = self.derivations.as_mut().map_or(tag, |all| all.add_given(tag).0);
        self.install(literals, Kind::Given, name);
        self.settle_units();
    }

    /// Stores a clause at level 0, and watches or asserts it.
    fn install(&mut self, literals: &[Literal], kind: Kind, name: u32) {
        let mut ordered = std::mem::take(&mut self.analysis.learned);
        ordered.clear();
        ordered.extend(literals.iter().filter(|&&literal| !self.is_false(literal)));
        ordered.sort_unstable();
        ordered.dedup();
        let open = ordered.len();
        if self.derivations.is_some() {
            ordered.extend(literals.iter().filter(|&&literal| self.is_false(literal)));
        }
        if !ordered[..open].windows(2).any(|pair| pair[0] == !pair[1]) {
            let clause = self.clauses.add(&ordered, kind, name);
            match open {
                0 => self.contradict(clause),
                1 => self.assign(ordered[0], Some(clause)),
                _ => self.clauses.watch(clause),
            }
        }
        self.analysis.learned = ordered;
    }

    /// After a satisfiable query, a variable outside the domain is neither true nor false. At other
    /// times this tells what follows from the clauses by propagation.
    #[inline]
    pub fn is_true(&self, literal: Literal) -> bool {
        self.values[literal.index()] == Value::True
    }

    #[inline]
    pub fn is_false(&self, literal: Literal) -> bool {
        self.values[literal.index()] == Value::False
    }

    /// Whether the clauses, the assumptions and the `temporary` clause have a model on the domain,
    /// which must hold the variables of the last two.
    pub fn solve(
        &mut self,
        assumptions: &[Literal],
        temporary: Option<&[Literal]>,
        budget: &mut Budget,
    ) -> Result<bool, Reason> {
        Ok(self.solve_within(assumptions, temporary, u64::MAX, budget)? == Answer::Satisfiable)
    }

    /// The same, but it pauses at a conflict once [`Solver::work`] is past `limit`.
    pub fn solve_within(
        &mut self,
        assumptions: &[Literal],
        temporary: Option<&[Literal]>,
        limit: u64,
        budget: &mut Budget,
    ) -> Result<Answer, Reason> {
        self.end_query();
        self.analysis.clear_core();
        self.reduce_if_due();
        budget.tick()?;
        let mut all = std::mem::take(&mut self.analysis.assumptions);
        all.clear();
        if let Some(clause) = temporary.filter(|clause| !clause.iter().any(|&l| self.is_true(l))) {
            all.extend(clause.iter().chain([&!Literal::ACTIVATION]));
            self.install(&all, Kind::Temporary, 0);
            all.clear();
            all.push(Literal::ACTIVATION);
        }
        all.extend(assumptions);
        let answer = self.search(&all, limit, budget);
        self.analysis.assumptions = all;
        answer
    }

    fn search(
        &mut self,
        assumptions: &[Literal],
        limit: u64,
        budget: &mut Budget,
    ) -> Result<Answer, Reason> {
        let (mut conflicts, mut restarts) = (0, 0);
        while !self.is_contradictory {
            if let Some(conflict) = self.propagate() {
                if self.levels.is_empty() {
                    self.contradict(conflict);
                    break;
                }
                self.learn(conflict);
                conflicts += 1;
                budget.progress.conflicts += 1;
                budget.tick()?;
                if self.work > limit {
                    return Ok(Answer::Paused);
                }
            } else if conflicts >= RESTART_UNIT * luby(restarts) {
                (conflicts, restarts) = (0, restarts + 1);
                self.backtrack(0);
                self.reduce_if_due();
            } else if let Some(&assumption) = assumptions.get(self.levels.len()) {
                match self.values[assumption.index()] {
                    Value::False => {
                        self.find_core(assumption);
                        break;
                    }
                    Value::True => self.levels.push(self.trail.len() as u32),
                    Value::Open => self.decide(assumption),
                    Value::Outside => unreachable!("the domain holds the assumptions"),
                }
            } else if let Some(decision) = self.next_decision() {
                self.decide(decision);
            } else {
                return Ok(Answer::Satisfiable);
            }
        }
        Ok(Answer::Unsatisfiable)
    }

    fn next_decision(&mut self) -> Option<Literal> {
        let is_open = |literal: Literal| self.values[literal.index()] == Value::Open;
        // Most queries that fail do so before any decision, and never pay for the order.
        if !self.order.is_filled() {
            self.order.fill(self.domain.variables().filter(|&variable| is_open(variable)));
            self.work += self.domain.len() as u64;
        }
        std::iter::from_fn(|| self.order.pop()).find(|&literal| is_open(literal))
    }

    #[inline]
    fn decide(&mut self, literal: Literal) {
        self.levels.push(self.trail.len() as u32);
        self.assign(literal, None);
    }

    #[inline]
    fn assign(&mut self, literal: Literal, reason: Option<Clause>) {
        self.values[literal.index()] = Value::True;
        self.values[(!literal).index()] = Value::False;
        self.assignments[literal.variable()] =
            Assignment { level: self.levels.len() as u32, reason };
        self.trail.push(literal);
    }

    fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.levels.get(level) else { return };
        for &literal in self.trail[start as usize..].iter().rev() {
            self.values[literal.index()] = Value::Open;
            self.values[(!literal).index()] = Value::Open;
            self.order.release(literal);
        }
        self.trail.truncate(start as usize);
        self.levels.truncate(level);
        self.propagated = self.trail.len();
    }

    /// Forgets the last query's model, its temporary clause and all that was learned from that.
    pub fn end_query(&mut self) {
        self.order.clear();
        self.backtrack(0);
        self.clauses.remove_temporary();
        if self.is_false(Literal::ACTIVATION) {
            self.trail.retain(|&literal| literal != !Literal::ACTIVATION);
            self.values[Literal::ACTIVATION.index()..][..2].fill(Value::Open);
            self.domain.settled = 0;
        }
        self.settle_units();
    }

    /// Takes note of a clause that is false at level 0.
    fn contradict(&mut self, conflict: Clause) {
        self.is_contradictory = true;
        if let Some(empty) = self.record(&[], conflict) {
            self.conclude(empty);
        }
    }
}

/// 1, 1, 2, 1, 1, 2, 4, ...
#[inline]
fn luby(index: u64) -> u64 {
    let mut position = index + 1;
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}
