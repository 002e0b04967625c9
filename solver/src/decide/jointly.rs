//! Decides the safety properties of one system together.
//!
//! Their conjunction is often easier to prove than any one of them. So the search for a run against any
//! open property takes turns with one for each property alone, in sweeps of growing work.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use cpdl_formats::{Design, Problem, Stop};

use super::decided::{Decided, Listener};
use super::system;
use crate::answer::evidence::Verdict;
use crate::context::Context;
use crate::proof::Fact;
use crate::run::limits::deadline;
use crate::symbolic::netlist::{Invariant, Netlist, Run};
use crate::symbolic::{Decision, Task};
use crate::{Answer, Error, Options, Reason, Solution};

/// The first turn of the joint search: at least, and for each node of the system.
const FIRST_JOINT_TURN: (u64, u64) = (300_000_000, 3_000);
/// The first turn of a property alone.
const FIRST_TURN: u64 = 2_000_000;
/// Each sweep is so many times as long as the one before.
const GROWTH: u64 = 3;
/// With more open properties than this, each starts afresh in each sweep, to save memory.
const MOST_KEPT: usize = 6;
/// Proofs wait for a joint check until the searches have done this much work for each node.
const CHECK_AFTER: u64 = 4_000;

struct Open {
    /// Its own time, and its share of the joint search's.
    time: Duration,
    task: Option<Task>,
}

struct Joint<'a, 'b> {
    design: &'a Design,
    options: &'a Options,
    each: Option<Duration>,
    tell: &'a mut Listener<'b>,
    context: Context,
    netlist: Netlist,
    open: BTreeMap<usize, Open>,
    /// Those that are proved and not yet checked, and the work since the first of them.
    proved: Vec<(usize, Fact)>,
    unchecked_work: u64,
    /// How many have turned out false, or were given up.
    dropped: usize,
    started: Instant,
}

/// The properties, of which there are several, are in order.
pub fn solve(
    design: &Design,
    positions: &[usize],
    options: &Options,
    each: Option<Duration>,
    tell: &mut Listener,
) -> ControlFlow<()> {
    let (started, question) = (Instant::now(), design.question(positions[0]));
    let prepared = system::context(options).and_then(|mut context| {
        let problem =
            question.problem_within(&options.limits.stop()).map_err(|_| stopped(options))?;
        Ok((Netlist::new(&question, &problem, &mut context)?, context))
    });
    let (netlist, context) = match prepared {
        Ok(prepared) => prepared,
        Err(reason) => {
            return positions.iter().try_for_each(|&at| tell(at, Err(reason.clone().into())));
        }
    };
    let open =
        positions.iter().map(|&at| (at, Open { time: Duration::ZERO, task: None })).collect();
    let (proved, unchecked_work, dropped) = Default::default();
    Joint {
        design,
        options,
        each,
        tell,
        context,
        netlist,
        open,
        proved,
        unchecked_work,
        dropped,
        started,
    }
    .sweep()
}

fn stopped(options: &Options) -> Reason {
    options.limits.reached().unwrap_or(Reason::Memory)
}

/// The same failure again, for another property.
fn again(error: &Error) -> Error {
    match error {
        Error::Unknown(reason) => reason.clone().into(),
        Error::Io(error) => std::io::Error::new(error.kind(), error.to_string()).into(),
        _ => Reason::Unsupported("properties whose joint certificate was rejected").into(),
    }
}

impl Joint<'_, '_> {
    fn sweep(mut self) -> ControlFlow<()> {
        let size = self.design.system.nodes().len() as u64;
        let suited = FIRST_JOINT_TURN.0 + FIRST_JOINT_TURN.1 * size;
        let (mut joint_turn, mut turn) =
            (self.options.tuning.joint_work.unwrap_or(suited), FIRST_TURN);
        let mut joint = None;
        while !self.open.is_empty() {
            let mut left = joint_turn;
            while left > 0 && self.open.len() > 1 {
                let all: Vec<usize> = self.open.keys().copied().collect();
                let shape = system::shape(self.options);
                let mut task = joint.take().unwrap_or_else(|| self.netlist.task(&all, shape));
                let before = task.work();
                let goes_on = self.advance(&mut task, &all, left)?;
                left = left.saturating_sub(task.work() - before);
                if self.open.len() == all.len() {
                    joint = goes_on.then_some(task);
                    break;
                }
            }
            let dropped = self.dropped;
            for position in self.open.keys().copied().collect::<Vec<_>>() {
                let Some(open) = self.open.get_mut(&position) else { continue };
                let shape = system::shape(self.options);
                let mut task =
                    open.task.take().unwrap_or_else(|| self.netlist.task(&[position], shape));
                let goes_on =
                    self.advance(&mut task, &[position], turn)? && self.open.len() <= MOST_KEPT;
                self.open.entry(position).and_modify(|open| open.task = goes_on.then_some(task));
            }
            // A property that has been proved alone does the joint search no harm, and may help it.
            joint.take_if(|_| self.dropped > dropped);
            self.check_proofs()?;
            turn = turn.saturating_mul(GROWTH);
            joint_turn = turn.saturating_mul(self.open.len() as u64) / 2;
        }
        self.check_proofs()
    }

    /// One turn of the search for a run against any of these. Says whether the task can go on.
    fn advance(
        &mut self,
        task: &mut Task,
        positions: &[usize],
        work: u64,
    ) -> ControlFlow<(), bool> {
        let (since, before, sharers) = (Instant::now(), task.work(), positions.len() as u32);
        let least =
            positions.iter().map(|position| self.open[position].time).min().unwrap_or_default();
        let left = self.each.map(|each| each.saturating_sub(least).saturating_mul(sharers));
        self.context.budget.limits.deadline = deadline(self.options.limits.deadline, left);
        let outcome = self.search(task, positions, work);
        let share = since.elapsed() / sharers;
        positions
            .iter()
            .for_each(|at| _ = self.open.entry(*at).and_modify(|open| open.time += share));
        self.unchecked_work += if self.proved.is_empty() { 0 } else { task.work() - before };
        let goes_on = matches!(outcome, Ok(None));
        match outcome {
            Ok(None) => {}
            Ok(Some(Settled::Run(run))) => self.tell_run(&run)?,
            Ok(Some(Settled::Proofs(claims))) => {
                positions.iter().for_each(|position| _ = self.open.remove(position));
                self.proved.extend(positions.iter().copied().zip(claims));
            }
            // The joint search may need more memory than any property does alone.
            Err(reason) if sharers > 1 && !matches!(reason, Reason::Time | Reason::Cancelled) => {}
            Err(reason) => {
                for position in positions {
                    self.open.remove(position);
                    self.dropped += 1;
                    (self.tell)(*position, Err(reason.clone().into()))?;
                }
            }
        }
        if self.unchecked_work > CHECK_AFTER * self.design.system.nodes().len() as u64 {
            self.check_proofs()?;
        }
        ControlFlow::Continue(goes_on)
    }

    fn search(
        &mut self,
        task: &mut Task,
        positions: &[usize],
        work: u64,
    ) -> Result<Option<Settled>, Reason> {
        let Joint { netlist, context, .. } = self;
        context.budget.check()?;
        let argument = match netlist.advance(task, work, context)? {
            None => return Ok(None),
            Some(Decision::Run(trace)) => {
                return Ok(netlist.run(task, &trace, context)?.map(Settled::Run));
            }
            Some(Decision::Proof(argument)) => Some(argument),
            Some(Decision::Cleared) => None,
        };
        Ok(Some(Settled::Proofs(netlist.prove(task, positions, argument.as_deref(), context)?)))
    }

    /// Tells every open property that this run breaks.
    fn tell_run(&mut self, run: &Run) -> ControlFlow<()> {
        let cycles = |position: usize| {
            run.until(self.design.system.properties()[position].claim.signals()[0])
        };
        let broken: BTreeMap<usize, usize> =
            self.open.keys().filter_map(|&at| Some((at, cycles(at)?))).collect();
        self.open.retain(|position, _| !broken.contains_key(position));
        self.dropped += broken.len();
        let whole = Verdict::Model(self.netlist.model(run, run.len()));
        let positions: Vec<usize> = broken.keys().copied().collect();
        self.check_and_tell(&positions, whole, |netlist, at| {
            Verdict::Model(netlist.model(run, broken[&at]))
        })
    }

    fn check_proofs(&mut self) -> ControlFlow<()> {
        let claims: BTreeMap<usize, Fact> = std::mem::take(&mut self.proved).into_iter().collect();
        self.unchecked_work = 0;
        if claims.is_empty() {
            return ControlFlow::Continue(());
        }
        let Context { terms, proof, .. } = &mut self.context;
        let mut facts: Vec<Fact> = claims.values().cloned().collect();
        let all = terms.and(facts.iter().map(|fact| fact.clause[0]).collect());
        if facts.iter().all(|fact| fact.clause[0] != all) {
            facts.push(proof.whole(all, terms.parts(all)));
        }
        let (whole, positions) =
            (proof.derive([all], &facts).step, Vec::from_iter(claims.keys().copied()));
        self.check_and_tell(&positions, Verdict::Refuted(whole), |_, at| {
            Verdict::Refuted(claims[&at].step)
        })
    }

    /// Checks the verdict on all of these at once, and tells each. `own` gives that on one alone.
    fn check_and_tell(
        &mut self,
        positions: &[usize],
        whole: Verdict,
        own: impl Fn(&Netlist, usize) -> Verdict,
    ) -> ControlFlow<()> {
        let Joint { design, options, each, tell, context, netlist, started, .. } = self;
        let is_run = matches!(whole, Verdict::Model(_));
        let certify = |context: &mut Context,
                       problem: &dyn Fn(&Stop) -> Option<Problem>,
                       verdict: Verdict,
                       sharers: usize| {
            let time = each.map(|each| each.saturating_mul(sharers as u32));
            context.budget.limits.deadline = deadline(options.limits.deadline, time);
            let limits = &context.budget.limits;
            let problem = problem(&limits.stop())
                .ok_or_else(|| limits.reached().unwrap_or(Reason::Memory))?;
            Solution::certify(&problem, context, verdict.into(), options.check, *started)
        };
        let (first, others) = positions.split_first().expect("a verdict is about some property");
        let problem =
            |stop: &Stop| design.question(*first).joint_problem(others, is_run, stop).ok();
        let joint = match certify(context, &problem, whole, positions.len()) {
            Ok(joint) => joint,
            Err(error) => {
                let rest = again(&error);
                tell(*first, Err(error))?;
                return others.iter().try_for_each(|&position| tell(position, Err(again(&rest))));
            }
        };
        let has_invariant = options.keeps_invariant && !is_run && design.depth.is_none();
        let invariant: Option<Box<Invariant>> =
            has_invariant.then(|| Box::new(netlist.invariant()));
        for &position in positions {
            let answers = match design.system.properties()[position].asks_for_run {
                true => [Answer::Unsat, Answer::Sat],
                false => [Answer::Valid, Answer::Invalid],
            };
            let mut alone = || {
                let problem = |stop: &Stop| design.question(position).problem_within(stop).ok();
                let mut solution = certify(context, &problem, own(netlist, position), 1)?;
                solution.invariant = invariant.clone();
                Ok(solution)
            };
            tell(
                position,
                Ok(Decided::together(answers[usize::from(is_run)], &joint, &mut alone)),
            )?;
        }
        ControlFlow::Continue(())
    }
}

enum Settled {
    Run(Run),
    /// The claim of each property of the task.
    Proofs(Vec<Fact>),
}
