//! `cpdl solve` and `cpdl entails`, for one problem.

use cpdl_formats::Entry;
use cpdl_formats::certificate::Answer;
use cpdl_formats::process::Worker;
use serde::Serialize;

use super::args::{AnswerArgs, EntailsArgs, SolveArgs};
use super::batch::Batch;
use super::child::Launcher;
use super::console::{self, json_line};
use super::destination::{Destination, Naming, numbered_stem};
use super::exit::{Ended, Exit, Failure};
use super::guard::Guard;
use super::member;
use super::source::Source;
use super::voice::Voice;
use crate::report::Report;
use crate::show::{Diagram, Names, write_witness};

pub fn run(
    args: &SolveArgs,
    voice: Voice,
    worker: Worker,
    launcher: impl FnOnce() -> Launcher,
) -> Ended {
    let Some(mut source) = args.only_source() else {
        worker.start_printing();
        Batch::of_files(args, launcher())?.run()?.now()
    };
    let (mut options, mut stem) = (args.answer.read.options_without_texts(), source.stem());
    if let Some(member) = &args.member {
        (source.name, stem) = (member.source.clone(), member.stem.clone());
        options.index = member.index.or(options.index);
    }
    let guard = Guard::start(args.answer.search.allowance(), voice, worker, args.member.clone());
    let entries = source.read(&options).unwrap_or_else(|failure| guard.run(|| Err(failure)));
    if let [entry] = &entries[..] {
        guard.run(|| answer(entry, &source, &stem, &args.answer, &guard));
    }
    guard.retire();
    let numbers: Vec<_> = entries.into_iter().filter_map(|entry| entry.index).collect();
    match args.member {
        Some(_) => member::report_several(&numbers),
        None => Batch::of_numbers(args, launcher(), source, &numbers)?.run()?.now(),
    }
}

pub fn entails(args: &EntailsArgs, voice: Voice, worker: Worker) -> Ended {
    let (mut source, mut options) = (Source::file(&args.ontology), args.answer.read.options());
    options.owl.entails = Some(args.axioms.clone());
    let guard = Guard::start(args.answer.search.allowance(), voice, worker, None);
    guard.run(|| answer(&source.read_one(&options)?, &source, &source.stem(), &args.answer, &guard))
}

/// The files that the flags ask for.
struct Outputs {
    certificate: Option<Destination>,
    picture: Option<Destination>,
    tableau: Option<Destination>,
    witness: Option<Destination>,
}

impl Outputs {
    fn new(args: &AnswerArgs, mut naming: Naming) -> Result<Self, Failure> {
        let [certificate, picture, tableau, witness] = args.outputs().map(|output| {
            let name = if output.is_picture() { Naming::picture } else { Naming::destination };
            name(&mut naming, output.flag, output.out, output.extension)
        });
        let (certificate, picture, tableau, witness) = (certificate?, picture?, tableau?, witness?);
        Ok(Outputs { certificate, picture, tableau, witness })
    }
}

#[derive(Serialize)]
struct Answered<'a> {
    #[serde(flatten)]
    report: Report<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<Diagram>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: Option<String>,
}

fn answer(entry: &Entry, source: &Source, stem: &str, args: &AnswerArgs, guard: &Guard) -> Ended {
    let voice = guard.voice();
    voice.keep_warnings(entry);
    let read_time = voice.started.elapsed();
    if args.witness.is_some() && entry.circuit.is_none() {
        let message = format!("--witness needs a circuit, but this is {}", entry.format);
        return Err(Failure::bad_input(message));
    }
    let stem = &numbered_stem(stem, entry.index);
    let outputs = Outputs::new(args, Naming::new(stem, voice.in_batch, &source.path, entry))?;

    let solution = crate::solve(&entry.problem, &args.options(guard.limits()))?;
    let mut files = Vec::new();
    if let Some(file) = &outputs.certificate {
        files.push(file.write(|out| solution.write_certificate(out))?);
    }
    if let (Some(file), Some(figure)) = (&outputs.tableau, solution.tableau()) {
        files.push(file.draw_tableau(figure)?);
    }
    if let (Some(file), Some(circuit)) = (&outputs.witness, &entry.circuit) {
        files.push(file.write(|out| write_witness(circuit, &solution, out))?);
    }
    let model = solution.model().filter(|_| args.model || outputs.picture.is_some());
    let model = model.map(|model| Diagram::of_entry(entry, model, &guard.polishing_limits()));
    if let (Some(file), Some(model)) = (&outputs.picture, &model) {
        files.push(file.draw(&model.clone().renamed(&Names::of_entry(entry)))?);
    }
    let report = Report::new(entry, &solution)
        .timed(read_time, voice.started.elapsed())
        .with_certificate(outputs.certificate.as_ref().map(|file| &*file.path));
    guard.conclude(files)?;
    let witness = outputs.witness.map(|file| file.path.to_string_lossy().into_owned());
    let answered = Answered { report, model: model.filter(|_| args.model), witness };
    tell(entry, solution.answer(), &answered, args, voice)?.now()
}

fn tell(
    entry: &Entry,
    answer: Answer,
    answered: &Answered,
    args: &AnswerArgs,
    voice: &Voice,
) -> Result<Exit, Failure> {
    console::output(|out| {
        if args.json {
            return json_line(out, answered);
        }
        out.write_all(voice.first_line(&answer.to_string()).as_bytes())?;
        if let Some(caveat) = entry.caveat().filter(|_| !voice.in_batch) {
            writeln!(out, "note: {caveat}")?;
        }
        let table = answered.model.clone().map(|m| m.renamed(&Names::of_entry(entry)).table(None));
        let indent = if voice.in_batch { "  " } else { "" };
        table
            .iter()
            .flat_map(|table| table.lines())
            .try_for_each(|row| writeln!(out, "{indent}{row}"))
    })?;
    voice.tell_reading(entry);
    if args.draw.is_some() && !voice.in_batch {
        voice.excuse_picture(answer);
    }
    if args.stats {
        console::diagnostic(answered.report.to_string());
    }
    match args.expect {
        Some(expected) if expected != answer => {
            voice.note(&format!("expected {expected}, but the answer is {answer}"));
            Ok(Exit::Unexpected)
        }
        _ => Ok(Exit::Answered),
    }
}
