//! Refutes goals with a SAT solver, over ground instances of the problem at names.
//!
//! Every demanded neighbour gets a name, as a Skolem constant does, and nothing is cached or blocked.
//! That is slow, but simple enough to be sure of: by Herbrand's theorem it refutes whatever has no
//! model. `docs/learning.md` has the argument.

mod instance;
mod proofs;
mod state;
mod violations;

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::meaning::{Logic, Meanings};
use crate::Reason;
use crate::context::Context;
use crate::normal::Lit;
use crate::proof::{Fact, StepId};
use crate::symbolic::sat::Answer;
use instance::{At, Instance, Why};
use state::Clauses;
use violations::Assignment;

/// The work of adding a clause, and of looking at one literal of an assignment, in the SAT solver's units.
const CLAUSE_WORK: u64 = 200;
const LOOKING_WORK: u64 = 30;

pub struct Refuter {
    meanings: Meanings,
    goals: Vec<Lit>,
    /// The pick among the worlds that meet the goals.
    root: Lit,
    clauses: Clauses,
    /// The instances that have no clause yet.
    pending: Vec<Instance>,
    /// What each literal means within one world: clauses of its negation and these literals.
    expansions: FxHashMap<Lit, Vec<(Vec<Lit>, StepId)>>,
    /// The demands whose first neighbour has a name.
    served: FxHashSet<At>,
    /// The work that it was given, and that done outside the SAT solver.
    granted: u64,
    spent: u64,
}

impl Refuter {
    /// The work of stating the problem at each nominal. With less, there is no use in starting.
    pub fn cost(context: &Context) -> u64 {
        CLAUSE_WORK * context.globals.len() as u64 * (context.nominals.len() as u64 + 1)
    }

    pub fn new(context: &mut Context, goals: &[Lit]) -> Refuter {
        let all = context.terms.and(goals.to_vec());
        let (root, start) = (context.terms.pick(all), Instance::at_pick(context, all));
        let exists = |&name: &Lit| Instance::within(name, [], [Lit::TRUE], Why::Nominal);
        Refuter {
            meanings: Meanings::new(context),
            goals: goals.to_vec(),
            root,
            clauses: Clauses::new(),
            pending: context.nominals.iter().map(exists).chain([start]).collect(),
            expansions: FxHashMap::default(),
            served: FxHashSet::default(),
            granted: 0,
            spent: 0,
        }
    }

    /// Does about this much work. Returns the step of a clause of negated goals, if it finds one.
    pub fn advance(&mut self, context: &mut Context, work: u64) -> Result<Option<StepId>, Reason> {
        self.granted = self.granted.saturating_add(work);
        while self.spent + self.clauses.solver.work < self.granted {
            context.budget.tick()?;
            if let Some(instance) = self.pending.pop() {
                self.add(context, instance)?;
                continue;
            }
            let logic = &mut Logic { context, meanings: &mut self.meanings };
            let root = self.clauses.literal(logic, At::exists(self.root));
            let (limit, budget) = (self.granted - self.spent, &mut logic.context.budget);
            match self.clauses.solver.solve_within(&[root], None, limit, budget)? {
                Answer::Paused => break,
                Answer::Unsatisfiable => {
                    logic.context.usage.ground_refutations += 1;
                    let Fact { step, .. } =
                        proofs::conclude(logic, &self.clauses, (self.root, &self.goals))?;
                    return Ok(Some(step));
                }
                Answer::Satisfiable => {}
            }
            self.spent += LOOKING_WORK * self.clauses.mentioned.len() as u64;
            let assignment = Assignment::new(logic, &self.clauses);
            self.pending = assignment.violations(logic)?;
            if self.pending.is_empty() {
                self.pending = assignment.new_neighbours(logic, &mut self.served);
            }
            // The names make a model, which is for the finder to find.
            if self.pending.is_empty() {
                break;
            }
        }
        Ok(None)
    }

    /// Adds the clause of an instance, and what its results mean at their names.
    fn add(&mut self, context: &mut Context, instance: Instance) -> Result<(), Reason> {
        self.spent += CLAUSE_WORK;
        let logic = &mut Logic { context, meanings: &mut self.meanings };
        let mut fresh =
            Vec::from_iter(instance.names().flat_map(|n| [At::exists(n), At::new(n, n)]));
        fresh.extend(&instance.thens);
        fresh.retain(|&at| self.clauses.mention(logic, at));
        self.clauses.add(logic, instance);
        for At { name, literal } in fresh {
            if literal == Lit::TRUE {
                for global in logic.context.globals.clone() {
                    self.pending.push(Instance::within(name, [], [global], Why::Global));
                }
            }
            if let Entry::Vacant(slot) = self.expansions.entry(literal) {
                logic.meanings.meet(&logic.context.terms);
                let meaning = logic.meanings.expand(logic.context, literal)?;
                let certain =
                    meaning.consequences.into_iter().map(|(then, step)| (vec![then], step));
                let chosen =
                    meaning.choices.into_iter().map(|rule| (rule.thens.into_vec(), rule.step));
                slot.insert(certain.chain(chosen).collect());
            }
            for (thens, step) in &self.expansions[&literal] {
                let thens = thens.iter().copied();
                self.pending.push(Instance::within(name, [literal], thens, Why::Clause(*step)));
            }
        }
        Ok(())
    }
}
