//! Runs a range of seeds, and shrinks what fails.

use std::io;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use fastrand::Rng;

use crate::prover::Prover;
use crate::systems::System;
use crate::systems::runs::Machine;
use crate::{Case, Failure, Fault, Judge, Language, Tally, generate, minimise, reference};

/// A kind of problem, with its own reference procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Family {
    /// CPDLreg, against the elimination of types
    Plain,
    /// With counts, nominals, loops and overlaps, against a search of small models
    Counting,
    /// Guarded actions, against a list of the reachable states
    Protocols,
    /// AIGER circuits, against a list of the reachable states
    Circuits,
    /// The same as systems, not formulas, with reset functions and depths
    Netlists,
    /// Circuits with justice and fairness, against a list of the states; lassos are replayed
    Liveness,
    /// LTL with past, alone or about a circuit, against a tableau; lassos are evaluated
    Ltl,
    /// CTL under fairness, against a list of the states; random strategies must not win wrongly
    Ctl,
}

impl Family {
    /// Every family whose problems are bare formulas.
    pub const ALL: [Family; 4] = [Self::Plain, Self::Counting, Self::Protocols, Self::Circuits];

    fn label(self) -> &'static str {
        [
            "family: plain",
            "family: counting",
            "family: protocols",
            "family: circuits",
            "family: netlists",
            "family: liveness",
            "family: ltl",
            "family: ctl",
        ][self as usize]
    }

    /// A problem, with the system that it states if it states one.
    pub(crate) fn draw(self, seed: u64, rng: &mut Rng) -> (Case, Option<System>) {
        let system = match self {
            Family::Plain => return (generate(seed, Language::Full), None),
            Family::Counting => return (generate(seed, Language::Counting), None),
            Family::Protocols => System::protocol(rng),
            Family::Circuits => System::circuit(rng),
            Family::Netlists | Family::Liveness | Family::Ltl | Family::Ctl => {
                let entry = self.machine(rng).expect("these families have one").entry();
                return (Case::from(&entry.problem), None);
            }
        };
        (system.case(), Some(system))
    }

    /// For a family whose problems keep their system.
    pub(crate) fn machine(self, rng: &mut Rng) -> Option<Machine> {
        match self {
            Family::Netlists => Some(Machine::safety(rng)),
            Family::Liveness => Some(Machine::justice(rng)),
            Family::Ctl => Some(Machine::branching(rng)),
            Family::Ltl => Some(Machine::linear(rng)),
            Family::Plain | Family::Counting | Family::Protocols | Family::Circuits => None,
        }
    }
}

/// Many problems under one judge.
#[derive(Clone, Debug)]
pub struct Campaign {
    /// One problem for each.
    pub seeds: Range<u64>,
    /// Each seed picks one of these. There must be one.
    pub families: Vec<Family>,
    /// When to stop, if the seeds last longer.
    pub deadline: Option<Instant>,
    /// The number of threads.
    pub jobs: usize,
    /// The number of failures to stop after.
    pub max_failures: usize,
    /// The time for shrinking a failure. A problem that an engine is slow on would take for ever.
    pub shrinking: Duration,
    /// The tests of our own engines.
    pub judge: Judge,
    /// Someone else's prover to test instead, against the first engine's verified answers.
    pub prover: Option<Prover>,
}

/// What a campaign tells its caller along the way.
#[derive(Debug)]
pub enum Event<'a> {
    /// The problem of this seed is in hand. Seeds are started in order.
    Started(u64),
    /// It has been tested, and shrunk if it failed.
    Ended(u64),
    /// The problem of this seed failed; the failure is that of its shrunk form.
    Failed(u64, &'a Failure),
}

impl Campaign {
    /// The counts, and the shrunk failures with their seeds, smallest problem first.
    pub fn run(&self, notify: impl Fn(Event) + Sync) -> io::Result<(Tally, Vec<(u64, Failure)>)> {
        let (started, stop) = (AtomicU64::new(0), AtomicBool::new(false));
        let failures = Mutex::new(Vec::new());
        let work = || -> io::Result<Tally> {
            let mut tally = Tally::default();
            while !stop.load(Relaxed) && self.deadline.is_none_or(|end| Instant::now() < end) {
                let count = started.fetch_add(1, Relaxed);
                let seed = self.seeds.start.saturating_add(count);
                if seed >= self.seeds.end {
                    break;
                }
                notify(Event::Started(seed));
                let failure = self.try_seed(seed, &mut tally);
                notify(Event::Ended(seed));
                if let Some(failure) = failure.inspect_err(|_| stop.store(true, Relaxed))? {
                    notify(Event::Failed(seed, &failure));
                    let mut failures = failures.lock().expect("no holder panics");
                    failures.push((seed, failure));
                    stop.fetch_or(failures.len() >= self.max_failures, Relaxed);
                }
            }
            Ok(tally)
        };
        let mut total = Tally::default();
        std::thread::scope(|scope| {
            let jobs: Vec<_> = (0..self.jobs).map(|_| scope.spawn(work)).collect();
            jobs.into_iter().try_for_each(|job| {
                job.join().map_err(|_| io::Error::other("a job panicked"))?.map(|t| total.merge(t))
            })
        })?;
        let mut failures = failures.into_inner().expect("no holder panics");
        failures.sort_by_key(|(seed, failure)| (failure.case.size(), *seed));
        Ok((total, failures))
    }

    /// The problem of a seed, if no prover is tested.
    pub fn case(&self, seed: u64) -> Case {
        let (family, mut rng) = self.family(seed);
        family.draw(seed, &mut rng).0
    }

    fn family(&self, seed: u64) -> (Family, Rng) {
        let mut rng = Rng::with_seed(seed);
        // The same draws for any number of families, so a seed's problem depends on its family alone.
        let family = self.families[usize::from(rng.u16(..)) % self.families.len()];
        (family, rng)
    }

    fn try_machine(&self, machine: Machine, seed: u64, tally: &mut Tally) -> Option<Failure> {
        let judge = self.judge.tuned(seed);
        let failure = judge.examine_machine(&machine, seed, tally).err()?;
        let again = |less: &Machine| judge.examine_machine(less, seed, &mut Tally::default()).err();
        let mut failure = shrunk_system(failure, machine, Machine::shrink, self.shrinking, again);
        if judge.tuning != self.judge.tuning {
            failure.detail += &format!("With {:?}", judge.tuning);
        }
        Some(failure)
    }

    fn try_seed(&self, seed: u64, tally: &mut Tally) -> io::Result<Option<Failure>> {
        if let Some(prover) = &self.prover {
            let failure =
                self.cross_examine(prover, &generate(seed, prover.dialect.language()), tally)?;
            let again =
                |case: &Case| self.cross_examine(prover, case, &mut Tally::default()).ok()?;
            return Ok(failure.map(|failure| shrunk(failure, self.shrinking, again)));
        }
        let (family, mut rng) = self.family(seed);
        tally.count(family.label());
        if let Some(machine) = family.machine(&mut rng) {
            return Ok(self.try_machine(machine, seed, tally));
        }
        let (case, system) = family.draw(seed, &mut rng);
        let examine = |judge: &Judge, case: &Case, system: Option<&System>, tally: &mut Tally| {
            let decide = || system.map(System::is_unsafe).or_else(|| reference::has_model(case));
            judge.examine_against(decide, case, seed, tally).err()
        };
        let (usual, tuned) = (&self.judge, self.judge.tuned(seed));
        let Some(failure) = examine(&tuned, &case, system.as_ref(), tally) else { return Ok(None) };
        let again = |judge, case: &Case, system: Option<&System>| {
            examine(judge, case, system, &mut Tally::default())
        };
        let (judge, mut failure) = match again(usual, &case, system.as_ref()) {
            Some(same) if same.fault == failure.fault => (usual, same),
            _ => (&tuned, failure),
        };
        if let Some(system) = system {
            failure = shrunk_system(failure, system, System::shrink, self.shrinking, |less| {
                again(judge, &less.case(), Some(less))
            });
        }
        failure = shrunk(failure, self.shrinking, |case| again(judge, case, None));
        if judge.tuning != usual.tuning {
            failure.detail += &format!("\nOnly with {:?}", judge.tuning);
        }
        Ok(Some(failure))
    }

    fn cross_examine(
        &self,
        prover: &Prover,
        case: &Case,
        tally: &mut Tally,
    ) -> io::Result<Option<Failure>> {
        tally.count("problems");
        let Some(model) = self.judge.verified(&prover.meaning(case)) else { return Ok(None) };
        tally.count(if model { "problems with a model" } else { "problems with no model" });
        let said = prover.ask(case)?;
        tally.add("problems that the prover answered", said.is_some().into());
        let [ours, theirs] = [model, !model].map(|m| if m { "a model" } else { "no model" });
        let detail =
            format!("the prover finds {theirs}; a verified certificate shows there is {ours}");
        Ok((said == Some(!model)).then(|| Fault::Prover.on(case, detail)))
    }
}

/// The same fault on a smaller problem. `examine` tests one.
fn shrunk(
    mut failure: Failure,
    time: Duration,
    examine: impl Fn(&Case) -> Option<Failure>,
) -> Failure {
    let end = Instant::now() + time;
    minimise(failure.case.clone(), |smaller| {
        let again = (Instant::now() < end).then(|| examine(smaller)).flatten();
        again.filter(|again| again.fault == failure.fault).map(|same| failure = same).is_some()
    });
    failure
}

/// The same for a system. While it stays one, its reachable states tell the right answer.
fn shrunk_system<S>(
    mut failure: Failure,
    mut system: S,
    shrink: fn(&S) -> Vec<S>,
    time: Duration,
    examine: impl Fn(&S) -> Option<Failure>,
) -> Failure {
    let (end, fault) = (Instant::now() + time, failure.fault);
    let fails = |less: S| Some((examine(&less).filter(|again| again.fault == fault)?, less));
    while let Some(next) =
        shrink(&system).into_iter().take_while(|_| Instant::now() < end).find_map(fails)
    {
        (failure, system) = next;
    }
    failure
}
