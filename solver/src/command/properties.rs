//! Answers the properties of one system in one process, since they share its netlist and much of
//! their proofs. The limits hold for each property.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use cpdl_formats::certificate::Answer;
use cpdl_formats::{Design, Format, Stop};

use super::answer::{self, Outputs, Solved};
use super::console;
use super::exit::{Exit, Failure};
use super::guard::interrupted;
use super::job::{Audience, Job};
use super::member::Member;
use super::progress::{ProgressLine, bar};
use super::voice::{Form, Voice};
use crate::report::Report;
use crate::vacuity::{self, Effort, Finding, Vacuity};
use crate::{Decided, Error, Limits, Options, Solution, Stats, Watchdog, show};

struct Teller<'a> {
    design: &'a Design,
    job: Job<'a>,
    options: Options,
    /// The file's own voice.
    voice: &'a Voice,
    line: Arc<Mutex<(ProgressLine, u64)>>,
    /// Since when the current property has had its turn.
    since: Instant,
    vacuity: Option<Vacuity>,
    warned_of: Vec<Finding>,
    /// A program that reads one witness must get a counterexample if there is any, and no proof
    /// unless all are proved. So the open and the proved wait until the end.
    open: Vec<u8>,
    proved: Vec<u8>,
    worst: Exit,
}

/// An answer that waits for its turn to be told.
struct Settled {
    answer: Answer,
    stats: Stats,
    solution: Option<Solution>,
}

impl Settled {
    fn new(decided: Decided, needs_solution: bool) -> Result<Settled, Error> {
        let (answer, stats) = (decided.answer(), decided.stats().clone());
        let solution = needs_solution.then(|| decided.into_solution()).transpose()?;
        Ok(Settled { answer, stats, solution })
    }
}

pub fn run(design: &Design, job: Job, voice: &Voice) -> Result<Exit, Failure> {
    let mut options = job.args.options(Limits::default());
    options.limits.memory = job.args.search.allowance().bytes();
    let line = Arc::new(Mutex::new((ProgressLine::new(), 0)));
    let _watchdog = watch(&options.limits, job.member.cloned(), &line, design.asked.len())?;
    voice.warnings.get_or_init(|| design.warnings.clone());
    voice.warn();
    design.bound().iter().for_each(|bound| voice.note(bound));
    let mut teller = Teller {
        design,
        job,
        options,
        voice,
        line,
        since: voice.started,
        vacuity: None,
        warned_of: Vec::new(),
        open: Vec::new(),
        proved: Vec::new(),
        worst: Exit::Answered,
    };
    // The answers come as they are found, and are told in the order of the file.
    let (mut waiting, mut due) = (BTreeMap::new(), design.asked.iter().peekable());
    let (options, mut told) = (teller.options.clone(), Ok(ControlFlow::Continue(())));
    let needs_solution = teller.job.args.needs_solution() || teller.job.prints_witnesses();
    let each = teller.job.args.search.allowance().time;
    crate::solve_design(design, &options, each, |position, outcome| {
        waiting.insert(position, outcome.and_then(|own| Settled::new(own, needs_solution)));
        while let Some(&position) = due.next_if(|position| waiting.contains_key(position)) {
            told = teller.tell(position, waiting.remove(&position).expect("it is waiting"));
            if !matches!(told, Ok(ControlFlow::Continue(()))) {
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    });
    _ = told?;
    teller.finish()
}

/// Shows the progress, and cancels the work on an interrupt or when nobody waits for it.
fn watch(
    limits: &Limits,
    member: Option<Member>,
    line: &Arc<Mutex<(ProgressLine, u64)>>,
    count: usize,
) -> Result<Watchdog, Failure> {
    let (monitor, line) = (limits.monitor.clone(), Arc::clone(line));
    let watchdog = Watchdog::start(&Limits::default(), move |_| {
        if interrupted() || member.as_ref().is_some_and(Member::is_orphan) {
            monitor.cancel();
        }
        if let Ok((line, done)) = line.try_lock().as_deref_mut() {
            line.update(|| bar(*done, count as u64));
        }
    });
    watchdog.map_err(|error| Failure::cannot_start("a thread", &error))
}

impl Teller<'_> {
    /// The options for work that starts now.
    fn timed_options(&self) -> Options {
        let (mut options, time) = (self.options.clone(), self.job.args.search.allowance().time);
        options.limits.deadline = time.and_then(|time| Instant::now().checked_add(time));
        options
    }

    fn tell(
        &mut self,
        position: usize,
        outcome: Result<Settled, Error>,
    ) -> Result<ControlFlow<()>, Failure> {
        let line = Arc::clone(&self.line);
        let mut line = line.lock().unwrap_or_else(PoisonError::into_inner);
        line.0.clear();
        line.1 += 1;
        let form = if self.job.prints_witnesses() { Form::Document } else { self.voice.form };
        let mut voice = Voice::new(&self.job.title(self.design, position), form);
        (voice.in_batch, voice.started) = (true, self.since);
        let told =
            outcome.map_err(Failure::from).and_then(|own| self.answer(position, &own, &voice));
        let (exit, goes_on) = match told {
            Ok(told) => told,
            Err(failure) => {
                if self.design.format == Format::Aiger {
                    let code = show::property_code(&self.design.question(position));
                    self.open.extend(format!("2\n{code}\n.\n").bytes());
                }
                let is_read = console::output(|out| voice.write_failure(out, &failure))?;
                console::diagnostic(voice.diagnose(&failure));
                (failure.exit, is_read)
            }
        };
        (self.worst, self.since) = (self.worst.max(exit), Instant::now());
        if !goes_on
            && self.job.audience != Audience::Sby
            && self.design.asked.last() != Some(&position)
        {
            self.worst = self.worst.max(Exit::Unknown);
        }
        Ok(if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    }

    /// The assumptions are examined once, at the first proof.
    fn vacuity(
        &mut self,
        position: usize,
        answer: Answer,
        stats: &Stats,
    ) -> Result<Vacuity, Failure> {
        if !matches!(answer, Answer::Valid | Answer::Unsat) {
            return Ok(Vacuity::default());
        }
        let (system, options) = (&self.design.system, self.timed_options());
        let effort =
            if self.job.args.fails_on_vacuity() { Effort::Full } else { Effort::Modest(stats) };
        let all = match &mut self.vacuity {
            Some(known) => known,
            none => none.insert(vacuity::examine_system(system, effort, &options)?),
        };
        let own = all.of_property(&system.properties()[position]);
        for finding in &own.findings {
            if !self.warned_of.contains(finding) {
                self.voice.warning(&finding.to_string());
                self.warned_of.push(finding.clone());
            }
        }
        Ok(own)
    }

    /// Its exit code, and whether further answers are wanted.
    fn answer(
        &mut self,
        position: usize,
        settled: &Settled,
        voice: &Voice,
    ) -> Result<(Exit, bool), Failure> {
        let (args, answer) = (self.job.args, settled.answer);
        let vacuity = &self.vacuity(position, answer, &settled.stats)?;
        let Some(solution) = &settled.solution else {
            let line = voice.first_line(&answer.to_string());
            let is_read = console::output(|out| out.write_all(line.as_bytes()))?;
            return Ok((answer::judge(answer, vacuity, args, voice), is_read));
        };
        let mut entry = self.design.entry(position, &Stop::default()).expect("it is never stopped");
        entry.name = voice.name.clone();
        let is_one = self.design.asked.len() == 1 && self.job.member.is_none();
        self.job.naming.turn_to(entry.index, !is_one);
        let report =
            Report::new(&entry, solution).timed(Default::default(), voice.started.elapsed());
        let solved = Solved { entry: &entry, solution, vacuity, report };
        let outputs = Outputs::new(args, &mut self.job.naming)?;
        let (files, answered) =
            outputs.write(solved, args, self.job.top, &self.timed_options().limits)?;
        files.into_iter().try_for_each(|file| file.publish())?;
        let goes_on = match (self.job.prints_witnesses(), solution.model()) {
            (false, _) => answered.print(args, voice)?,
            (true, Some(_)) => {
                console::output(|out| show::write_witness_of(&entry, solution, out))?
                    && self.job.audience != Audience::Sby
            }
            (true, None) => show::write_witness_of(&entry, solution, &mut self.proved).is_ok(),
        };
        Ok((answered.judge(args, voice), goes_on))
    }

    fn finish(self) -> Result<Exit, Failure> {
        self.line.lock().unwrap_or_else(PoisonError::into_inner).0.clear();
        let is_sby = self.job.audience == Audience::Sby;
        // With a bound, SymbiYosys takes the status 2 for a pass, so an open property must not get it.
        if is_sby && self.design.depth.is_some() && self.worst != Exit::Answered {
            return Ok(self.worst);
        }
        if self.job.prints_witnesses() {
            console::output(|out| out.write_all(&[self.open, self.proved].concat()))?;
        }
        Ok(if is_sby && self.worst == Exit::Unknown { Exit::Answered } else { self.worst })
    }
}
