//! Answers the properties of one system in one process, since they share its netlist and much of
//! their proofs. The limits hold for each property.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use cpdl_formats::certificate::Answer;
use cpdl_formats::{Design, Stop};

use super::answer::{self, Outputs, Solved, WitnessCircuit};
use super::console;
use super::destination::Written;
use super::exit::{Exit, Failure};
use super::guard::interrupted;
use super::job::{Audience, Job};
use super::member::Member;
use super::progress::{ProgressLine, bar};
use super::voice::{Form, Voice};
use crate::report::Report;
use crate::vacuity::{self, Effort, Finding, Vacuity};
use crate::{Decided, Error, Invariant, Limits, Options, Stats, Watchdog, show};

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
    /// The answers come in any order, and wait here for those before them.
    unprinted: BTreeMap<usize, Option<Vec<u8>>>,
    /// The number of proofs so far, and the invariant of all of them once none is missing.
    proofs: (usize, Option<Invariant>),
    worst: Exit,
}

pub fn run(design: &Design, mut job: Job, voice: &Voice) -> Result<Exit, Failure> {
    let circuit = WitnessCircuit::new(&mut job)?;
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
        unprinted: design.asked.iter().map(|&position| (position, None)).collect(),
        proofs: (0, None),
        worst: Exit::Answered,
    };
    let (options, each) = (teller.options.clone(), teller.job.args.search.allowance().time);
    let mut told = Ok(ControlFlow::Continue(()));
    crate::solve_design(design, &options, each, |position, outcome| {
        told = teller.tell(position, outcome);
        *told.as_ref().unwrap_or(&ControlFlow::Break(()))
    });
    if let (ControlFlow::Continue(()), Some(file)) = (told?, circuit) {
        let written = file.write(teller.proofs.1.as_ref(), &design.asked, voice)?;
        written.into_iter().try_for_each(Written::publish)?;
    }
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
        outcome: Result<Decided, Error>,
    ) -> Result<ControlFlow<()>, Failure> {
        let line = Arc::clone(&self.line);
        let mut line = line.lock().unwrap_or_else(PoisonError::into_inner);
        line.0.clear();
        line.1 += 1;
        let form = if self.job.prints_witnesses() { Form::Document } else { self.voice.form };
        let mut voice = Voice::new(&self.job.title(self.design, position), form);
        (voice.in_batch, voice.started) = (true, self.since);
        let (mut text, outcome) = (Vec::new(), outcome.map_err(Failure::from));
        let told = outcome.and_then(|decided| self.answer(position, decided, &voice, &mut text));
        let exit = told.unwrap_or_else(|failure| {
            let question = self.design.question(position);
            self.open.extend(show::open_witness(self.design.format, &question).bytes());
            text.clear();
            voice.write_failure(&mut text, &failure).expect("a vector takes any bytes");
            console::diagnostic(voice.diagnose(&failure));
            failure.exit
        });
        (self.worst, self.since) = (self.worst.max(exit), Instant::now());
        // One counterexample is all that SymbiYosys wants.
        if self.job.audience == Audience::Sby && !text.is_empty() {
            self.worst = exit;
            return console::output(|out| out.write_all(&text)).map(|_| ControlFlow::Break(()));
        }
        self.unprinted.insert(position, Some(text));
        while let Some(first) = self.unprinted.first_entry().filter(|first| first.get().is_some()) {
            let text = first.remove().unwrap_or_default();
            if !console::output(|out| out.write_all(&text))? && !self.unprinted.is_empty() {
                self.worst = self.worst.max(Exit::Unknown);
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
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

    /// Writes the property's files, and into `text` what it adds to standard output.
    fn answer(
        &mut self,
        position: usize,
        decided: Decided,
        voice: &Voice,
        text: &mut Vec<u8>,
    ) -> Result<Exit, Failure> {
        let (args, answer) = (self.job.args, decided.answer());
        let vacuity = &self.vacuity(position, answer, decided.stats())?;
        self.proofs.0 += usize::from(matches!(answer, Answer::Valid | Answer::Unsat));
        // Each proof may rest on the earlier ones, so the invariant of the last has them all.
        let has_invariant =
            self.options.keeps_invariant && self.proofs.0 == self.design.asked.len();
        let cannot_write = |error| Failure::bad_input(format!("cannot write the answer: {error}"));
        if !args.needs_solution() && !self.job.prints_witnesses() && !has_invariant {
            let report = Report::of_property(&voice.name, self.design, position, &decided);
            let report =
                report.timed(Default::default(), voice.started.elapsed()).with_vacuity(vacuity);
            match args.json {
                true => console::json_line(text, &report).map_err(cannot_write)?,
                false => text.extend(voice.first_line(&answer.to_string()).bytes()),
            }
            if args.stats {
                console::diagnostic(report.to_string());
            }
            return Ok(answer::judge(answer, vacuity, args, voice));
        }
        let solution = &decided.into_solution()?;
        self.proofs.1 = solution.invariant().filter(|_| has_invariant).cloned();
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
        files.into_iter().try_for_each(Written::publish)?;
        let written = match (self.job.prints_witnesses(), solution.model()) {
            (false, _) => answered.write(args, voice, text),
            (true, Some(_)) => show::write_witness_of(&entry, solution, text),
            (true, None) => show::write_witness_of(&entry, solution, &mut self.proved),
        };
        written.map_err(cannot_write)?;
        Ok(answered.judge(args, voice))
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
