//! Shares the families among the jobs, and records each result as it comes.

use std::collections::HashMap;
use std::fs::File;
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use crate::results::{self, HEADER, Outcome, Row};
use crate::solver::{self, Solver};
use crate::task::{self, Task};
use crate::{Result, Run, at};

struct Runner<'a> {
    run: &'a Run,
    solvers: Vec<Solver>,
    earlier: HashMap<[String; 3], Outcome>,
    results: File,
    finished: AtomicUsize,
    total: usize,
}

pub fn run(run: &Run) -> Result<()> {
    let (solvers, families) = (solver::solvers(run)?, task::families(run)?);
    let path = &run.results;
    let mut results = File::options().create(true).append(true).open(path).map_err(at(path))?;
    let earlier = results::read(std::slice::from_ref(path))?.into_iter().filter(|_| run.resume);
    let earlier = earlier.map(|row| (row.key(), row.outcome)).collect();
    if results.metadata()?.len() == 0 {
        writeln!(results, "{HEADER}")?;
    }
    let total = families.iter().map(Vec::len).sum::<usize>() * solvers.len();
    let runner = Runner { run, solvers, earlier, results, finished: 0.into(), total };
    let next = AtomicUsize::new(0);
    let work = || -> Result<()> {
        while let Some(family) = families.get(next.fetch_add(1, Relaxed)) {
            runner.family(family).inspect_err(|_| next.store(families.len(), Relaxed))?;
        }
        Ok(())
    };
    thread::scope(|scope| {
        let jobs: Vec<_> = (0..run.jobs).map(|_| scope.spawn(work)).collect();
        jobs.into_iter().try_for_each(|job| job.join().map_err(|_| "a job panicked")?)
    })
}

impl Runner<'_> {
    fn family(&self, tasks: &[Task]) -> Result<()> {
        let mut timeouts = vec![0; self.solvers.len()];
        for task in tasks {
            let mut problem = None;
            for (solver, timeouts) in self.solvers.iter().zip(&mut timeouts) {
                let mut row = Row {
                    set: task.set.clone(),
                    problem: task.name.clone(),
                    solver: solver.name.clone(),
                    outcome: Outcome::Skipped,
                    seconds: 0.0,
                    peak: 0,
                    limit: self.run.limits.timeout,
                    expected: task.expected.clone(),
                };
                let earlier = self.earlier.get(&row.key());
                if let Some(outcome) = earlier {
                    row.outcome = outcome.clone();
                } else if self.run.give_up.is_none_or(|patience| *timeouts < patience) {
                    let (outcome, usage) = solver.attempt(task, &mut problem, self.run)?;
                    row.outcome = outcome;
                    (row.seconds, row.peak) = usage.map_or((0.0, 0), |u| (u.seconds, u.peak));
                }
                let late = matches!(row.outcome, Outcome::Timeout | Outcome::Skipped);
                *timeouts = if late { *timeouts + 1 } else { 0 };
                let count = self.finished.fetch_add(1, Relaxed) + 1;
                if earlier.is_none() {
                    self.record(&row, count)?;
                }
            }
        }
        Ok(())
    }

    fn record(&self, row: &Row, count: usize) -> Result<()> {
        // One write in append mode, so that the jobs' rows do not mix.
        (&self.results).write_all(format!("{row}\n").as_bytes()).map_err(at(&self.run.results))?;
        let Row { problem, solver, outcome, seconds, .. } = row;
        eprintln!("[{count}/{}] {problem} {solver}: {outcome}, {seconds:.3} s", self.total);
        Ok(())
    }
}
