//! `cpdl solve` and `cpdl entails`, for one problem.

use std::path::Path;

use clap::ArgMatches;
use cpdl_formats::{Entry, ReadOptions};
use cpdl_solver::show::{Diagram, Names};
use serde::Serialize;

use crate::args::{AnswerArgs, EntailsArgs, SolveArgs};
use crate::batch::Batch;
use crate::destination::Naming;
use crate::exit::{Exit, Failure};
use crate::report::{Report, Voice, json_line};
use crate::source::Source;
use crate::watchdog::Watchdog;
use crate::{console, member};

pub fn run(args: &SolveArgs, matches: &ArgMatches) -> Result<Exit, Failure> {
    let mut source = match (&args.expression, &args.files[..]) {
        (Some(text), _) => Source::text(text),
        (None, [file]) if args.files_from.is_none() && !is_folder(file) => Source::file(file),
        _ => return Batch::of_files(args, matches)?.run(),
    };
    let mut options = args.answer.read.options();
    if let Some(member) = &args.member {
        (source.name, options.index) = (member.source.clone(), member.index.or(options.index));
    }
    let mut voice = voice(&source, &options, &args.answer);
    if let Some(member) = &args.member {
        (voice.name, voice.member, voice.in_batch) = (member.name(), Some(member.clone()), true);
    }
    let watchdog = Watchdog::start(&args.answer.search, &voice)?;
    match source.read(&options) {
        Ok(entries) if entries.len() > 1 => {
            watchdog.retire();
            let numbers: Vec<_> = entries.into_iter().filter_map(|entry| entry.index).collect();
            match args.member {
                Some(_) => member::report_several(&numbers),
                None => Batch::of_numbers(args, matches, source, &numbers)?.run(),
            }
        }
        read => answer(&source, read.map(|all| &all.leak()[0]), &args.answer, voice, &watchdog),
    }
}

pub fn is_folder(path: &Path) -> bool {
    path != Path::new("-") && path.is_dir()
}

pub fn entails(args: &EntailsArgs) -> Result<Exit, Failure> {
    let (mut source, mut options) = (Source::file(&args.ontology), args.answer.read.options());
    options.owl.entails = Some(args.axioms.clone());
    let voice = voice(&source, &options, &args.answer);
    let watchdog = Watchdog::start(&args.answer.search, &voice)?;
    let entry = source.read_one(&options);
    answer(&source, entry, &args.answer, voice, &watchdog)
}

fn voice(source: &Source, options: &ReadOptions, args: &AnswerArgs) -> Voice {
    let number = options.index.map_or(String::new(), |index| format!(":{index}"));
    Voice::new(&format!("{}{number}", source.name), args.json)
}

#[derive(Serialize)]
struct Answered<'a> {
    #[serde(flatten)]
    report: Report<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<Diagram>,
    #[serde(skip)]
    entry: &'a Entry,
}

fn answer(
    source: &Source,
    entry: Result<&Entry, Failure>,
    args: &AnswerArgs,
    voice: Voice,
    watchdog: &Watchdog,
) -> Result<Exit, Failure> {
    let work = entry.and_then(|entry| work(source, entry, args, &voice, watchdog));
    voice.conclude(watchdog, work, |answered| tell(answered, args, &voice))
}

fn work<'a>(
    source: &Source,
    entry: &'a Entry,
    args: &AnswerArgs,
    voice: &Voice,
    watchdog: &Watchdog,
) -> Result<Answered<'a>, Failure> {
    let read_seconds = voice.seconds();
    let stem = voice.member.as_ref().map_or_else(|| source.stem(), |member| member.stem.clone());
    let stem = entry.index.map_or(stem.clone(), |index| format!("{stem}.{index}"));
    let naming = Naming { stem: &stem, in_batch: voice.in_batch, input: &source.path };
    let certificate =
        args.certificate.as_ref().map(|out| naming.destination(out, "jsonl")).transpose()?;
    let picture = args.draw.as_ref().map(|out| naming.picture(out, "svg")).transpose()?;
    let graph =
        args.draw_tableau.as_ref().map(|out| naming.picture(out, "tableau.svg")).transpose()?;
    if picture.as_ref().zip(graph.as_ref()).is_some_and(|(one, other)| one.path == other.path) {
        return Err(Failure::bad_input("--draw and --draw-tableau name the same file"));
    }

    let solution = cpdl_solver::solve(&entry.problem, &args.options(watchdog.limits()))?;
    let solution = &*Box::leak(Box::new(solution));
    if let Some(file) = &certificate {
        file.write(|out| solution.write_certificate(out))?;
    }
    if let (Some(file), Some(figure)) = (&graph, solution.tableau()) {
        file.draw_tableau(figure)?;
    }
    let model = solution.model().filter(|_| args.model || picture.is_some());
    let model =
        model.map(|model| Diagram::new(&entry.problem, model, &watchdog.polishing_limits()));
    if let (Some(file), Some(model)) = (&picture, &model) {
        file.draw(&model.clone().renamed(&Names::of_entry(entry)))?;
    }
    let mut report = Report::new(voice, entry, solution, read_seconds);
    report.certificate = certificate.map(|file| file.path.to_string_lossy().into_owned());
    Ok(Answered { report, model: model.filter(|_| args.model), entry })
}

fn tell(answered: Answered, args: &AnswerArgs, voice: &Voice) -> Result<Exit, Failure> {
    let (entry, answer) = (answered.entry, answered.report.answer());
    console::output(|out| {
        if args.json {
            return json_line(out, &answered);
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
        answered.report.print_stats();
    }
    match args.expect {
        Some(expected) if expected != answer => {
            voice.note(&format!("expected {expected}, but the answer is {answer}"));
            Ok(Exit::Unexpected)
        }
        _ => Ok(Exit::Answered),
    }
}
