//! A circuit with all that has been done to it and proved of it, and the questions that are open.

use super::certify::{Argument, Confined, Confinement, FrontEnd, Ground, Ledger, Reading, Stage};
use super::circuit::{Circuit, Cone, Signal, Trace};
use super::confinement;
use super::passes::{PASSES, Rewrite};
use super::search::{Finding, Portfolio, Request, Subject};
use crate::Reason;
use crate::context::Context;

/// The passes run once the searches have done this much work for each literal of the clauses, and
/// this much besides. Most circuits are settled before.
const PASSES_AFTER: (u64, u64) = (400, 1_000_000);
/// The work of one pass, in the same way, and at most.
const PASS_WORK: (u64, u64) = (600, 10_000_000);
const MOST_PASS_WORK: u64 = 150_000_000;
/// The searches start again only if the passes remove one node in so many.
const LEAST_GAIN: usize = 40;

pub struct Machine {
    /// Its constraints and next values stay as the front end made them. It only gains gates.
    pub circuit: Circuit,
    rewrites: Vec<Rewrite>,
    ledger: Option<Ledger>,
}

/// What a run is to do, in signals from before any pass.
#[derive(Clone)]
pub enum Goal {
    Bad(Signal),
    Fair(Vec<Signal>),
}

pub enum Decision {
    /// In the signals of the whole circuit.
    Run(Trace),
    Proof(Box<dyn Argument>),
    /// No cycle within the horizon is bad.
    Cleared,
}

/// The search for one goal, which can be paused.
pub struct Task {
    pub goal: Goal,
    request: Request,
    /// Latches that the searches must see, though they cannot influence the goal.
    pub observed: Vec<Signal>,
    /// What every fair run is known to meet.
    confinement: Confinement,
    attempt: Option<Attempt>,
    has_had_passes: bool,
    /// The work of the passes and of earlier attempts.
    spent: u64,
}

struct Attempt {
    portfolio: Portfolio,
    cone: Cone,
    /// How many rewrites its circuit has been through.
    rewrites: usize,
}

impl Task {
    pub fn new(goal: Goal, request: Request) -> Task {
        let (observed, confinement) = Default::default();
        Task {
            goal,
            request,
            observed,
            confinement,
            attempt: None,
            has_had_passes: false,
            spent: 0,
        }
    }

    pub fn work(&self) -> u64 {
        self.spent + self.attempt.as_ref().map_or(0, |attempt| attempt.portfolio.work())
    }

    pub fn is_about_safety(&self) -> bool {
        matches!(self.goal, Goal::Bad(_))
    }

    /// The cubes of a proof that is a plain invariant, in the signals of the whole circuit.
    pub fn cubes(&self, argument: &dyn Argument) -> Option<Vec<Vec<Signal>>> {
        let cone = &self.attempt.as_ref()?.cone;
        let outer = |cube: &Vec<Signal>| cube.iter().map(|&signal| cone.outer(signal)).collect();
        Some(argument.cubes()?.iter().map(outer).collect())
    }

    /// A trace that is no longer than this one, if that reaches a bad cycle.
    pub fn shorten(&self, trace: &Trace, context: &mut Context) -> Result<Option<Trace>, Reason> {
        let Some(Attempt { portfolio, cone, .. }) = &self.attempt else { return Ok(None) };
        let short = portfolio.shorten(&trace.renamed(|s| cone.inner(s)), &mut context.budget)?;
        Ok(short.map(|short| short.renamed(|signal| Some(cone.outer(signal)))))
    }
}

impl Machine {
    pub fn new(circuit: Circuit) -> Machine {
        Machine { circuit, rewrites: Vec::new(), ledger: None }
    }

    fn cone(&self, task: &Task) -> (Circuit, Cone) {
        let image = |signal| Rewrite::image_after(&self.rewrites, signal);
        let (bad, fair) = match &task.goal {
            Goal::Bad(bad) => (*bad, &[][..]),
            Goal::Fair(fair) => (Signal::FALSE, &fair[..]),
        };
        self.circuit.cone(bad, fair, &task.observed, &task.confinement.constraints, image)
    }

    /// Starts a task's searches afresh. Where the circuit has only gained constraints since, IC3 keeps
    /// its frames. This is the one way to go on after an outcome.
    pub fn restart(&self, task: &mut Task, context: &mut Context) -> Result<(), Reason> {
        let (circuit, cone) = self.cone(task);
        let mut subject = Subject::new(circuit, &mut context.budget)?;
        task.spent = task.work();
        if let Some(old) = task.attempt.take().filter(|old| old.rewrites == self.rewrites.len()) {
            let renamed =
                |cube: Vec<Signal>| cube.iter().map(|&s| cone.inner(old.cone.outer(s))).collect();
            let frame = |cubes: Vec<Vec<Signal>>| cubes.into_iter().filter_map(renamed).collect();
            subject.blocked = old.portfolio.blocked().into_iter().map(frame).collect();
        }
        let portfolio = Portfolio::new(subject, task.request, &context.tuning);
        task.attempt = Some(Attempt { portfolio, cone, rewrites: self.rewrites.len() });
        Ok(())
    }

    /// Goes on for about this much work. A task that a limit interrupts loses what it has learned.
    pub fn advance(
        &mut self,
        task: &mut Task,
        work: u64,
        context: &mut Context,
    ) -> Result<Option<Decision>, Reason> {
        let outcome = self.search(task, task.work().saturating_add(work), context);
        if outcome.is_err() {
            (task.spent, task.attempt) = (task.work(), None);
        }
        outcome
    }

    fn search(
        &mut self,
        task: &mut Task,
        until: u64,
        context: &mut Context,
    ) -> Result<Option<Decision>, Reason> {
        while task.work() < until {
            if task.work() > context.tuning.circuit_work {
                return Err(Reason::Time);
            }
            let Some(Attempt { portfolio, cone, .. }) = &mut task.attempt else {
                self.restart(task, context)?;
                continue;
            };
            if task.request.horizon.is_some_and(|horizon| portfolio.depth() >= horizon) {
                return Ok(Some(Decision::Cleared));
            }
            let size = portfolio.subject.cnf.size() as u64;
            let due = context.tuning.passes_after.unwrap_or(PASSES_AFTER.0 * size + PASSES_AFTER.1);
            if task.request.shape.allows_passes() && !task.has_had_passes && portfolio.work() >= due
            {
                self.simplify(
                    task,
                    (PASS_WORK.0 * size + PASS_WORK.1).min(MOST_PASS_WORK),
                    context,
                )?;
            } else if let Some((name, finding)) =
                portfolio.play(context.threads, &mut context.budget)?
            {
                context.usage.note(name);
                return Ok(Some(match finding {
                    Finding::Run(run) => {
                        Decision::Run(run.renamed(|signal| Some(cone.outer(signal))))
                    }
                    Finding::Proof(argument) if task.confinement.traps.is_empty() => {
                        Decision::Proof(argument)
                    }
                    Finding::Proof(argument) => {
                        let confinement = task.confinement.clone();
                        Decision::Proof(Box::new(Confined { confinement, argument }))
                    }
                }));
            }
        }
        Ok(None)
    }

    fn simplify(
        &mut self,
        task: &mut Task,
        allowed: u64,
        context: &mut Context,
    ) -> Result<(), Reason> {
        task.has_had_passes = true;
        let ((mut circuit, mut cone), rewrites) = (self.cone(task), self.rewrites.len());
        let (size, mut names) = (circuit.len(), Vec::new());
        for pass in PASSES.iter().filter(|pass| context.tuning.is_on(pass.name)) {
            // A pass finds nothing new in what it has just left behind.
            if names.last() == Some(&pass.name) {
                continue;
            }
            let (pairs, work) = (pass.run)(&circuit, allowed, &mut context.budget)?;
            task.spent += work;
            if !pairs.is_empty() {
                self.rewrites.push(Rewrite::new(&mut self.circuit, &cone, &pairs));
                (circuit, cone) = self.cone(task);
                names.push(pass.name);
            }
        }
        if context.tuning.is_on(confinement::NAME) {
            task.confinement =
                confinement::find(&mut self.circuit, (&circuit, &cone), &mut context.budget)?;
        }
        if !task.confinement.traps.is_empty() {
            names.push(confinement::NAME);
        } else if size.saturating_sub(circuit.len()) * LEAST_GAIN < size {
            self.rewrites.truncate(rewrites);
            return Ok(());
        }
        names.into_iter().for_each(|name| context.usage.note(name));
        self.restart(task, context)
    }

    /// Lets `prove` work on the circuit that the task has searched.
    pub fn on_stage<T>(
        &mut self,
        task: &Task,
        front_end: &mut dyn FrontEnd,
        context: &mut Context,
        prove: impl FnOnce(&mut Stage, &mut Context) -> Result<T, Reason>,
    ) -> Result<T, Reason> {
        let Attempt { portfolio, cone, rewrites } =
            task.attempt.as_ref().expect("it has an outcome");
        let ledger = self.ledger.get_or_insert_with(|| Ledger::new(context, front_end));
        let ground =
            &mut Ground::new(front_end, &mut self.circuit, &self.rewrites[..*rewrites], ledger);
        ground.prepare(cone, context)?;
        prove(&mut Stage { ground, circuit: &portfolio.subject.circuit, cone }, context)
    }

    /// The ground for what is left to prove after [`Machine::on_stage`].
    pub fn ground<'a>(&'a mut self, front_end: &'a mut dyn FrontEnd) -> Ground<'a> {
        let ledger = self.ledger.as_mut().expect("something has been proved");
        Ground::new(front_end, &mut self.circuit, &[], ledger)
    }

    /// The literals of the signals, for a front end's own proofs after [`Machine::on_stage`].
    pub fn reading(&mut self) -> Reading<'_> {
        self.ledger.as_mut().expect("something has been proved").reading(&self.circuit)
    }

    /// The ways in which the merged latches could differ.
    pub fn differences(&self) -> impl Iterator<Item = Vec<Signal>> {
        self.rewrites.iter().flat_map(Rewrite::differences).map(Vec::from)
    }
}
