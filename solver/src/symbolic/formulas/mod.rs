//! Searches for an eventuality's path over sets of worlds, as a hardware model checker does.
//!
//! `recover` turns the question into a circuit, and `search` decides whether that reaches a bad cycle.
//! If it does not, `certify` proves the invariant. `docs/symbolic.md` has the whole story.

mod certify;
mod recover;

use crate::Reason;
use crate::context::Context;
use crate::model::Model;
use crate::proof::Fact;
use crate::symbolic::circuit::Trace;
use crate::symbolic::machine::{Goal, Machine, Outcome, Task};
use crate::symbolic::search::{Request, Shape};
pub use recover::{Cycles, PathQuestion, Recovered};

/// The work of making one rule or gate of a system.
const BUILDING_WORK: u64 = 60;

pub enum Conclusion {
    /// A clause of negated literals of the question.
    Refuted(Fact),
    /// A run of the circuit. It is a path unless some world of it fails on a diamond.
    Run(Trace),
}

/// The search for one question, which can be paused.
pub struct Symbolic {
    pub recovered: Recovered,
    /// It is made at the first turn.
    search: Option<(Machine, Task)>,
    /// The run that was found, until a lemma rules it out.
    run: Option<Trace>,
}

impl Symbolic {
    pub fn new(context: &mut Context, question: PathQuestion) -> Result<Option<Symbolic>, Reason> {
        let recovered = Recovered::new(context, question)?;
        Ok(recovered.map(|recovered| Symbolic { recovered, search: None, run: None }))
    }

    /// Its work so far, in about the time that it takes to look at a clause.
    pub fn work(&self) -> u64 {
        BUILDING_WORK * self.recovered.size() as u64
            + self.search.as_ref().map_or(0, |(_, task)| task.work())
    }

    pub fn has_run(&self) -> bool {
        self.run.is_some()
    }

    /// Goes on for about this much work.
    pub fn advance(
        &mut self,
        context: &mut Context,
        work: u64,
    ) -> Result<Option<Conclusion>, Reason> {
        if let Some(trace) = &self.run {
            return Ok(Some(Conclusion::Run(trace.clone())));
        }
        let (machine, task) = self.search.get_or_insert_with(|| {
            let circuit = self.recovered.encoding.circuit.clone();
            let request = Request { horizon: None, shape: Shape::Cubes };
            let task = Task::new(Goal::Bad(circuit.bad), request);
            (Machine::new(circuit), task)
        });
        Ok(match machine.advance(task, work, context)? {
            None | Some(Outcome::Cleared) => None,
            Some(Outcome::Run(trace)) => Some(Conclusion::Run(self.run.insert(trace).clone())),
            Some(Outcome::Proof(argument)) => {
                let cubes = task.cubes(&*argument).expect("only cubes were asked for");
                context.usage.invariants += 1;
                Some(Conclusion::Refuted(certify::refute(context, &self.recovered, &cubes)?))
            }
        })
    }

    /// The model that a run makes, unless its worlds need more than the circuit knows of.
    pub fn model(&self, context: &mut Context, trace: &Trace) -> Result<Option<Model>, Reason> {
        let model = self.recovered.model(context, trace);
        context.usage.symbolic_paths += u64::from(model.is_some());
        Ok(model)
    }

    /// A smaller model than this one, whose root has the question's start, if it is a path that can be
    /// shortened.
    pub fn shorten(
        &mut self,
        context: &mut Context,
        model: &Model,
    ) -> Result<Option<Model>, Reason> {
        let (Some((_, task)), recovered) = (&self.search, &self.recovered) else {
            return Ok(None);
        };
        let trace = recovered.follow(context, model);
        let short = task.shorten(&trace, context)?;
        Ok(short
            .filter(|t| t.cycles.len() < model.len())
            .and_then(|t| recovered.model(context, &t)))
    }

    /// Rules out the run that was found, by a lemma that the circuit can express.
    pub fn refine(
        &mut self,
        context: &mut Context,
        lemma: Fact,
        cycles: &Cycles,
    ) -> Result<(), Reason> {
        self.recovered.refine(lemma, cycles);
        context.usage.refinements += 1;
        self.run = None;
        if let Some((_, mut task)) = self.search.take() {
            let machine = Machine::new(self.recovered.encoding.circuit.clone());
            machine.restart(&mut task, context)?;
            self.search = Some((machine, task));
        }
        Ok(())
    }
}
