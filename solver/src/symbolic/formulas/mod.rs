//! The front end for formulas: it asks the searches for an eventuality's path, or for a fair run.
//!
//! `recover` turns the question into a circuit, and `fair` gives that its fairness conditions. If the
//! circuit has no run, `certify` proves that of the formulas. `docs/recovery.md` has the whole story.

mod certify;
mod enabled;
mod fair;
mod linear;
mod recover;

use crate::Reason;
use crate::context::Context;
use crate::model::Model;
use crate::normal::Lit;
use crate::proof::Fact;
use crate::symbolic::certify::Argument;
use crate::symbolic::circuit::{Signal, Trace};
use crate::symbolic::machine::{Decision, Goal, Machine, Task};
use crate::symbolic::search::{Request, Shape};
use certify::Star;
use fair::Fairness;
pub use linear::Linear;
pub use recover::{Cycles, PathQuestion, Recovered};

/// The work of making one rule or gate.
const BUILDING_WORK: u64 = 60;

pub enum Conclusion {
    /// A clause of negated literals of the question.
    Refuted(Fact),
    /// A run of the circuit. It is part of a model unless some world of it fails on a diamond.
    Run(Trace),
}

/// The search for one question, which can be paused.
pub struct Symbolic {
    pub recovered: Recovered,
    /// With none, the question is about a path.
    fairness: Option<Fairness>,
    /// It is made at the first turn.
    search: Option<(Machine, Task)>,
    /// The run that was found, until a lemma rules it out.
    run: Option<Trace>,
}

impl Symbolic {
    pub fn new(context: &mut Context, question: PathQuestion) -> Result<Option<Symbolic>, Reason> {
        let recovered = Recovered::new(context, question)?;
        Ok(recovered.map(|recovered| Symbolic {
            recovered,
            fairness: None,
            search: None,
            run: None,
        }))
    }

    /// There is none unless the goals ask for an infinite run.
    pub fn for_fair_run(context: &mut Context, goals: &[Lit]) -> Result<Option<Symbolic>, Reason> {
        let own = |(recovered, fairness)| Symbolic {
            recovered,
            fairness: Some(fairness),
            search: None,
            run: None,
        };
        Ok(fair::recover(context, goals)?.map(own))
    }

    /// Its work so far, in about the time that it takes to look at a clause.
    pub fn work(&self) -> u64 {
        BUILDING_WORK * self.recovered.size() as u64
            + self.search.as_ref().map_or(0, |(_, task)| task.work())
    }

    pub fn has_run(&self) -> bool {
        self.run.is_some()
    }

    fn start(&self, context: &Context) -> (Machine, Task) {
        let (circuit, control) = (self.recovered.encoding.circuit.clone(), &self.recovered.control);
        let goal = match self.fairness {
            Some(_) => Goal::Fair(circuit.fair.clone()),
            None => Goal::Bad(circuit.bad),
        };
        // The state of an automaton is no literal of a world, so only cubes can be split by it.
        let is_star =
            || control.entries.len() == 1 && control.clone().folded(&context.terms).is_some();
        let shape = if self.fairness.is_some() || is_star() { Shape::Any } else { Shape::Cubes };
        (Machine::new(circuit), Task::new(goal, Request { horizon: None, shape }))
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
        let (machine, task) = match &mut self.search {
            Some(search) => search,
            None => self.search.insert(self.start(context)),
        };
        let until = task.work().saturating_add(work);
        loop {
            match machine.advance(task, until.saturating_sub(task.work()), context)? {
                None | Some(Decision::Cleared) => return Ok(None),
                // The latches that have no influence on the fairness conditions must loop too.
                Some(Decision::Run(lasso))
                    if task.observed.is_empty() && !self.recovered.closes(&lasso) =>
                {
                    task.observed =
                        machine.circuit.latches.iter().map(|latch| latch.signal).collect();
                    machine.restart(task, context)?;
                }
                Some(Decision::Run(trace)) => {
                    return Ok(Some(Conclusion::Run(self.run.insert(trace).clone())));
                }
                Some(Decision::Proof(argument)) => {
                    return Ok(Some(Conclusion::Refuted(self.refute(context, &*argument)?)));
                }
            }
        }
    }

    fn refute(&mut self, context: &mut Context, argument: &dyn Argument) -> Result<Fact, Reason> {
        let (machine, task) = self.search.as_mut().expect("it has found the argument");
        let (recovered, search) = (&self.recovered, (machine, &*task));
        if let Some(fairness) = &self.fairness {
            context.usage.fair_refutations += 1;
            return fairness.refute(context, recovered, search, argument);
        }
        context.usage.invariants += 1;
        let is_latch = |&signal: &Signal| search.0.circuit.as_latch(signal).is_some();
        let is_unmerged = search.0.differences().next().is_none();
        let cubes = search.1.cubes(argument);
        match cubes.filter(|cubes| is_unmerged && cubes.iter().flatten().all(is_latch)) {
            Some(cubes) => certify::refute_by_cubes(context, recovered, &cubes),
            None => {
                let star = Star::of(&mut context.terms, recovered.question.reach);
                certify::refute_path(
                    context,
                    recovered,
                    &star.expect("it was asked of a star"),
                    search,
                    argument,
                )
            }
        }
    }

    /// The model that a run makes, unless its worlds need more than the circuit knows of.
    pub fn model(&self, context: &mut Context, trace: &Trace) -> Option<Model> {
        let model = self.recovered.model(context, trace);
        context.usage.symbolic_paths += u64::from(model.is_some());
        model
    }

    /// What may be a model, if the run is a lasso or its worlds must have their enabled steps.
    pub fn guess(&self, context: &mut Context, trace: &Trace) -> Result<Option<Model>, Reason> {
        let run = self.recovered.candidate(context, trace);
        let has_enabling = !enabled::enabling(context, &self.recovered).is_empty();
        let whole = if has_enabling { enabled::with_enabled_steps(context, &run)? } else { None };
        Ok(whole.or(trace.loop_start.map(|_| run)))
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
        let short = task.shorten(&recovered.follow(context, model), context)?;
        let short = short.filter(|trace| trace.cycles.len() < model.len());
        Ok(short.and_then(|trace| recovered.model(context, &trace)))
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
