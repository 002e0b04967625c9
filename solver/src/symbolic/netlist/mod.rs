//! The front end for a [`System`]: its safety and justice properties.

mod axioms;
mod claims;
mod invariant;
mod paths;
mod run;
mod wiring;

use std::sync::Arc;

use cpdl_formats::system::{Claim, Question, System};
use cpdl_formats::{Action, Problem};

use super::advice::Advice;
use super::circuit::{Signal, Trace};
use super::machine::{Decision, Goal, Machine, Task};
use super::search::{Request, Shape};
use crate::Reason;
use crate::context::Context;
use crate::normal::Sym;
use axioms::Axioms;
pub use invariant::Invariant;
pub use run::Run;
use wiring::Wiring;

/// The searches for the properties of one system, and all that they have proved.
pub struct Netlist {
    machine: Machine,
    axioms: Axioms,
    step: Action,
    /// See [`Question::depth`].
    depth: Option<usize>,
    /// The invariants so far, and the most cycles that one of them needs for its induction.
    proved: (Vec<Signal>, usize),
}

impl Netlist {
    /// The problem may be that of any property of the question's system.
    pub fn new(
        question: &Question,
        problem: &Problem,
        context: &mut Context,
    ) -> Result<Netlist, Reason> {
        let (wiring, circuit) = Wiring::new(question.system.clone(), &mut context.budget)?;
        let step = problem.syntax().actions().next().expect("a system has a step");
        let axioms =
            Axioms::new(wiring, problem.syntax().atoms().collect(), Sym::new(step, false), context);
        let (machine, proved) = (Machine::new(circuit), (Vec::new(), 1));
        Ok(Netlist { machine, axioms, step, depth: question.depth, proved })
    }

    pub fn take_advice(&mut self, advice: &Advice) {
        advice.give(&mut self.machine.circuit, |signal| self.axioms.wiring.signal(signal));
    }

    fn system(&self) -> &Arc<System> {
        &self.axioms.wiring.system
    }

    /// The search for a run against one justice property, or against any of some safety properties.
    pub fn task(&mut self, positions: &[usize], shape: Shape) -> Task {
        let (wiring, circuit) = (&self.axioms.wiring, &mut self.machine.circuit);
        let claim = |&position: &usize| &wiring.system.properties()[position].claim;
        let goal =
            match claim(&positions[0]) {
                Claim::Justice(justice) => Goal::Fair(
                    wiring.recurring(justice).into_iter().map(|s| wiring.signal(s)).collect(),
                ),
                _ => Goal::Bad(circuit.or(
                    positions.iter().flat_map(|p| claim(p).signals()).map(|s| wiring.signal(s)),
                )),
            };
        Task::new(goal, Request { horizon: self.depth, shape })
    }

    pub fn advance(
        &mut self,
        task: &mut Task,
        work: u64,
        context: &mut Context,
    ) -> Result<Option<Decision>, Reason> {
        self.machine.advance(task, work, context)
    }

    /// The values of all nodes along a trace. There are none if it is a lasso that the latches outside
    /// its cone do not close soon. Then the task goes on with all latches in view.
    pub fn run(
        &mut self,
        task: &mut Task,
        trace: &Trace,
        context: &mut Context,
    ) -> Result<Option<Run>, Reason> {
        let run = Run::new(&self.axioms.wiring, trace, &mut context.budget)?;
        if run.is_none() {
            task.observed = self.machine.circuit.latches.iter().map(|latch| latch.signal).collect();
            self.machine.restart(task, context)?;
        }
        Ok(run)
    }

    /// The first so many cycles of a run, or all of a lasso.
    pub fn model(&self, run: &Run, cycles: usize) -> crate::Model {
        run.model(cycles, &self.axioms.atoms, self.step)
    }
}
