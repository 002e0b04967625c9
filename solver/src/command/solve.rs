//! `cpdl solve`, `cpdl entails` and `cpdl sby`, for one input.

use std::path::{Path, PathBuf};

use cpdl_formats::certificate::Answer;
use cpdl_formats::process::Worker;
use cpdl_formats::system::Claim;
use cpdl_formats::{Entry, Format, Input, Stop};

use super::answer::{Outputs, Solved, WitnessCircuit, check_outputs};
use super::args::{AnswerArgs, EntailsArgs, SbyArgs, SolveArgs};
use super::batch::Batch;
use super::child::Launcher;
use super::destination::{Naming, prepare_folder};
use super::exit::{Ended, Failure};
use super::guard::Guard;
use super::job::{Audience, Job};
use super::source::Source;
use super::taken::Taken;
use super::voice::Voice;
use super::{console, member, properties};
use crate::Solution;
use crate::report::Report;
use crate::vacuity::{self, Effort, Vacuity};

pub fn run(
    args: &SolveArgs,
    voice: Voice,
    worker: Worker,
    launcher: impl FnOnce() -> Launcher,
) -> Ended {
    let Some(mut source) = args.only_source() else {
        if args.answer.prints_witnesses() {
            return Err(Failure::bad_input(
                "--witness - takes one file; for several, name a folder",
            ));
        }
        worker.start_printing();
        Batch::of_files(args, launcher())?.run()?.now()
    };
    let (mut options, mut stem) = (args.answer.read.options_without_texts(), source.stem());
    if let Some(member) = &args.member {
        (source.name, stem) = (member.source.clone(), member.stem.clone());
        options.index = member.index.or(options.index);
    }
    let guard = Guard::start(args.answer.search.allowance(), voice, worker, args.member.clone());
    let input = source.read_input(&options).unwrap_or_else(|failure| guard.run(|| Err(failure)));
    if let Input::Problems(entries) = &input
        && entries.len() > 1
        && !args.answer.prints_witnesses()
    {
        guard.retire();
        let numbers: Vec<_> = entries.iter().filter_map(|entry| entry.index).collect();
        drop(input);
        return match args.member {
            Some(_) => member::report_several(&numbers),
            None => Batch::of_numbers(args, launcher(), source, &numbers)?.run()?.now(),
        };
    }
    let job = Job { member: args.member.as_ref(), ..job(&args.answer, &source, &stem, &input) };
    answer(input, job, guard)
}

pub fn entails(args: &EntailsArgs, voice: Voice, worker: Worker) -> Ended {
    let (mut source, mut options) = (Source::file(&args.ontology), args.answer.read.options());
    options.owl.entails = Some(args.axioms.clone());
    let guard = Guard::start(args.answer.search.allowance(), voice, worker, None);
    let input = source.read_input(&options).unwrap_or_else(|failure| guard.run(|| Err(failure)));
    let stem = source.stem();
    let job = job(&args.answer, &source, &stem, &input);
    answer(input, job, guard)
}

/// Stands in for the engines `suprove` and `aigbmc` of SymbiYosys.
pub fn sby(args: &SbyArgs, voice: Voice, worker: Worker) -> Ended {
    let mut options = args.answer.read.options();
    let (file, first) = args.words.split_last().expect("one is required");
    if let Some(word) = first.first().filter(|word| *word != "+simple_liveness") {
        let last_step = word.parse::<u16>().map_err(|_| {
            Failure::bad_input(format!("`{word}` is not +simple_liveness, or a step up to 65535"))
        })?;
        options.depth = Some(usize::from(last_step) + 1);
    }
    let mut source = Source::file(Path::new(file));
    // SymbiYosys takes an end without a witness for an error, so only the searches have a time limit.
    let mut allowance = args.answer.search.allowance();
    allowance.time = None;
    let guard = Guard::start(allowance, voice, worker, None);
    let input = source.read_input(&options).unwrap_or_else(|failure| guard.run(|| Err(failure)));
    let stem = source.stem();
    let job = Job { audience: Audience::Sby, ..job(&args.answer, &source, &stem, &input) };
    answer(input, job, guard)
}

fn job<'a>(args: &'a AnswerArgs, source: &Source, stem: &'a str, input: &Input) -> Job<'a> {
    let others: Vec<&PathBuf> = match input {
        Input::System(design) => design.other_files.iter().collect(),
        Input::Problems(entries) => entries.iter().flat_map(|entry| &entry.other_files).collect(),
        _ => Vec::new(),
    };
    let taken = Taken::inputs(others.into_iter().chain([&source.path]).map(PathBuf::as_path));
    let top = stem.split('.').next().unwrap_or(stem);
    Job {
        args,
        naming: Naming::with(stem, false, taken),
        top,
        audience: Audience::User,
        member: None,
    }
}

/// Answers one problem, or the properties of one system, and ends the process.
pub fn answer(input: Input, job: Job, guard: Guard) -> ! {
    let design = match input {
        Input::System(design) => design,
        Input::Problems(entries) => guard.run(|| one(&entries[0], job, &guard, None)),
        _ => unreachable!("an input holds problems or a system"),
    };
    if let ([position], false) = (&design.asked[..], job.prints_witnesses()) {
        guard.run(|| {
            let mut entry = design.entry(*position, &Stop::default()).expect("it is never stopped");
            entry.name = job.title(&design, *position);
            let subject = format!("the property is {}", crate::report::field(&entry.name));
            let subject = (job.audience == Audience::Designer).then_some(subject);
            one(&entry, job, &guard, subject)
        })
    }
    let mut outs = job.args.outputs().into_iter().filter_map(|output| output.out);
    let prepared = check_outputs(job.args, design.format, job.prints_witnesses())
        .and_then(|()| Ok(crate::check_defined(&design.system, &design.asked, &guard.limits())?))
        .and_then(|()| outs.try_for_each(|out| prepare_folder(out, design.asked.len() > 1)));
    if let Err(failure) = prepared {
        guard.run(|| Err(failure))
    }
    let voice = guard.voice().clone();
    guard.retire();
    let ended = properties::run(&design, job, &voice);
    ended.unwrap_or_else(|failure| console::report(&failure)).now()
}

fn one(entry: &Entry, mut job: Job, guard: &Guard, subject: Option<String>) -> Ended {
    let (args, voice) = (job.args, &Voice { subject, ..guard.voice().clone() });
    voice.keep_warnings(entry);
    let read_time = voice.started.elapsed();
    check_outputs(args, entry.format, job.prints_witnesses())?;
    let circuit = WitnessCircuit::new(&mut job)?;
    job.naming.turn_to(entry.index, voice.in_batch);
    let outputs = Outputs::new(args, &mut job.naming)?;

    let claim = entry.problem.question().map(|question| &question.property().claim);
    if let Some(Claim::Safety(_)) = claim {
        guard.tell_safe_steps();
    }
    let solution = &crate::solve(&entry.problem, &args.options(guard.limits()))?;
    let vacuity = &vacuity(entry, solution, args, guard)?;
    let solved = Solved { entry, solution, vacuity, report: Report::new(entry, solution) };
    let (mut files, answered) = outputs.write(solved, args, job.top, &guard.polishing_limits())?;
    if let (Some(file), Some(question)) = (circuit, entry.problem.question()) {
        files.extend(file.write(solution.invariant(), &[question.position], voice)?);
    }
    let answered = answered.timed(read_time, voice.started.elapsed());
    guard.conclude(files)?;
    console::output(|out| answered.write(args, voice, out))?;
    voice.tell_reading(entry);
    vacuity.findings.iter().for_each(|finding| voice.warning(&finding.to_string()));
    answered.judge(args, voice).now()
}

/// Unless it is asked for, only systems and `.cpdl` are examined: the rest have no assumptions but
/// their logic's, or are ontologies.
fn vacuity(
    entry: &Entry,
    solution: &Solution,
    args: &AnswerArgs,
    guard: &Guard,
) -> Result<Vacuity, Failure> {
    let effort = match solution.answer() {
        Answer::Sat | Answer::Invalid => return Ok(Vacuity::default()),
        _ if args.fails_on_vacuity() => Effort::Full,
        _ if entry.format == Format::Cpdl || entry.problem.question().is_some() => {
            Effort::Modest(solution.stats())
        }
        _ => return Ok(Vacuity::default()),
    };
    Ok(vacuity::examine(&entry.problem, effort, &args.options(guard.polishing_limits()))?)
}
