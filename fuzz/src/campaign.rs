//! Runs a range of seeds, and shrinks what fails.

use std::io;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::prover::Prover;
use crate::{Case, Failure, Fault, Judge, Language, Tally, generate, minimise};

/// Shrinking a problem that an engine is slow on would otherwise never end.
const SHRINKING_TIME: Duration = Duration::from_secs(20);

/// Many problems under one judge.
#[derive(Clone, Debug)]
pub struct Campaign {
    /// One problem for each.
    pub seeds: Range<u64>,
    /// When to stop, if the seeds last longer.
    pub deadline: Option<Instant>,
    /// The number of threads.
    pub jobs: usize,
    /// The number of failures to stop after.
    pub max_failures: usize,
    /// The tests of our own engines.
    pub judge: Judge,
    /// Someone else's prover to test instead, against the first engine's verified answers.
    pub prover: Option<Prover>,
}

/// What a campaign tells its caller along the way.
#[derive(Debug)]
pub enum Event<'a> {
    /// This many problems were started.
    Progress(u64),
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
                notify(Event::Progress(count));
                let failure = self.try_seed(seed, &mut tally);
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

    fn try_seed(&self, seed: u64, tally: &mut Tally) -> io::Result<Option<Failure>> {
        let language = self.prover.as_ref().map_or(Language::Full, |p| p.dialect.language());
        let examine = |case: &Case, tally: &mut Tally| match &self.prover {
            Some(prover) => self.cross_examine(prover, case, tally),
            None => Ok(self.judge.examine(case, seed, tally).err()),
        };
        let Some(mut failure) = examine(&generate(seed, language), tally)? else { return Ok(None) };
        let end = Instant::now() + SHRINKING_TIME;
        minimise(failure.case.clone(), |smaller| {
            let again = (Instant::now() < end).then(|| examine(smaller, &mut Tally::default()));
            let again = again.and_then(|result| result.ok().flatten());
            let same = again.filter(|again| again.fault == failure.fault);
            same.map(|same| failure = same).is_some()
        });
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
