//! The instances as clauses of the SAT solver.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::instance::{At, Instance};
use crate::learning::meaning::Logic;
use crate::symbolic::sat::{Literal, Solver};

pub struct Clauses {
    pub solver: Solver,
    /// In the order of the solver's variables, after its own.
    pub variables: IndexSet<At, FxBuildHasher>,
    /// By tag, from 1.
    pub instances: Vec<Instance>,
    /// The results of instances. Only these oblige a name to anything.
    pub mentioned: IndexMap<At, Literal, FxBuildHasher>,
}

impl Clauses {
    pub fn new() -> Clauses {
        let (variables, instances, mentioned) = Default::default();
        Clauses { solver: Solver::recording(), variables, instances, mentioned }
    }

    pub fn literal(&mut self, logic: &mut Logic, At { name, literal }: At) -> Literal {
        logic.meanings.meet(&logic.context.terms);
        // Two variables must not stand for one term of the proof.
        let atom = match literal.positive() {
            other if other == name => At::exists(name),
            other if logic.meanings.individual(other).is_some() => {
                At::new(name.min(other), name.max(other))
            }
            other => At::new(name, other),
        };
        let (position, is_new) = self.variables.insert_full(atom);
        if is_new {
            self.solver.new_variable();
        }
        Literal::of_variable(Literal::RESERVED + position).negated_if(!literal.is_positive())
    }

    /// Returns whether it is new.
    pub fn mention(&mut self, logic: &mut Logic, at: At) -> bool {
        let literal = self.literal(logic, at);
        self.mentioned.insert(at, literal).is_none()
    }

    pub fn add(&mut self, logic: &mut Logic, instance: Instance) {
        let conditions = instance.conditions().into_iter();
        let mut clause = Vec::from_iter(conditions.map(|at| !self.literal(logic, at)));
        clause.extend(instance.thens.iter().map(|&at| self.literal(logic, at)));
        clause.sort_unstable();
        clause.dedup();
        self.instances.push(instance);
        if !clause.windows(2).any(|two| two[0] == !two[1]) {
            self.solver.add_clause(&clause, self.instances.len() as u32);
        }
    }
}
