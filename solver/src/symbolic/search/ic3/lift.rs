//! Widens a state to a cube of states that do the same under the same inputs.
//!
//! The constraints are among what the cube must ensure. Otherwise it could hold states that have no
//! such step: Seufert and others, *Everything You Always Wanted to Know About Generalization of
//! Proof Obligations in PDR*.

use std::sync::Arc;

use super::Cube;
use super::generalize::Activity;
use crate::Reason;
use crate::run::limits::Budget;
use crate::symbolic::circuit::{Cnf, Support};
use crate::symbolic::sat::{Literal, Solver};

pub struct Lifted {
    pub cube: Cube,
    /// The inputs that are true.
    pub inputs: Vec<Literal>,
}

pub struct Lifter {
    cnf: Arc<Cnf>,
    /// The gates alone.
    solver: Solver,
    cone: Support,
    /// Literals that never help a state to get anywhere.
    pub irrelevant: Vec<Literal>,
    /// Those that are not hidden.
    pub constraints: Vec<Literal>,
}

impl Lifter {
    pub fn new(cnf: Arc<Cnf>, solver: Solver) -> Lifter {
        Lifter {
            cnf,
            solver,
            cone: Support::default(),
            irrelevant: Vec::new(),
            constraints: Vec::new(),
        }
    }

    pub fn work(&self) -> u64 {
        self.solver.work
    }

    /// `model` has just made the targets and the constraints true.
    pub fn lift(
        &mut self,
        model: &Solver,
        targets: &[Literal],
        activity: &Activity,
        budget: &mut Budget,
    ) -> Result<Lifted, Reason> {
        let failure: Vec<Literal> = targets.iter().chain(&self.constraints).map(|&l| !l).collect();
        let cone = self.cone.of(&self.cnf, failure.iter().copied());
        self.solver.focus(cone);
        let values = cone.iter().map(|&variable| variable.negated_if(!model.is_true(variable)));
        let mut inputs: Vec<Literal> =
            values.clone().filter(|l| self.cnf.inputs.contains(&l.variable())).collect();
        let mut cube: Cube = values.filter(|l| self.cnf.latches.contains(&l.variable())).collect();
        activity.sort_most_active_first(&mut cube);
        // The second pass takes the literals in the opposite order, and often drops more.
        for _ in 0..2 {
            let assumptions = [&inputs[..], &cube].concat();
            let can_fail = self.solver.solve(&assumptions, Some(&failure), budget)?;
            assert!(!can_fail, "the latches and the inputs decide every gate");
            cube.retain(|&literal| self.solver.take_from_core(literal));
            cube.reverse();
        }
        cube.retain(|literal| !self.irrelevant.contains(literal));
        inputs.retain(|input| !input.is_negated());
        Ok(Lifted { cube, inputs })
    }
}
