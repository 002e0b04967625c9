//! `cpdl classify` and `cpdl realize`.

use std::borrow::Cow;
use std::io::{self, Write};

use cpdl_formats::Entry;
use cpdl_formats::process::Worker;
use serde::Serialize;

use super::args::{ClassifyArgs, HierarchyForm};
use super::console::{self, json_line};
use super::destination::{Destination, Naming};
use super::exit::{Ended, Failure};
use super::gate::Flaws;
use super::guard::Guard;
use super::source::Source;
use super::voice::Voice;
use crate::Engine;
use crate::report::{Classes, Extent, Individuals, Report};

/// Whose classes are asked for.
#[derive(Clone, Copy)]
pub enum Subject {
    Classes,
    Individuals,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Found<'a> {
    Classes(Classes<'a>),
    Individuals(Individuals<'a>),
}

#[derive(Serialize)]
struct Classified<'a> {
    #[serde(flatten)]
    report: &'a Report<'a>,
    #[serde(flatten)]
    found: &'a Found<'a>,
}

impl Found<'_> {
    fn write(&self, form: HierarchyForm, entry: &Entry, out: &mut dyn Write) -> io::Result<()> {
        match (self, form.syntax()) {
            (Found::Classes(found), None) => found.pairs.write_tsv(out),
            (Found::Classes(found), Some(syntax)) => found.write_as(entry, syntax, out),
            (Found::Individuals(found), None) => found.pairs.write_tsv(out),
            (Found::Individuals(found), Some(syntax)) => found.write_as(entry, syntax, out),
        }
    }

    /// What explains pairs that would look odd.
    fn note(&self) -> Option<&'static str> {
        match self {
            Found::Classes(Classes { consistent: false, .. }) => {
                Some("the ontology is inconsistent, so every class is unsatisfiable")
            }
            Found::Individuals(Individuals { consistent: false, .. }) => {
                Some("the ontology is inconsistent, so every individual is in owl:Nothing")
            }
            Found::Individuals(found) if found.individuals.is_empty() => {
                Some("the ontology has no named individual")
            }
            _ => None,
        }
    }
}

pub fn run(args: &ClassifyArgs, subject: Subject, voice: Voice, worker: Worker) -> Ended {
    let guard = Guard::start(args.search.allowance(), voice, worker, None);
    guard.run(|| classify(args, subject, &guard))
}

/// The form that `--to` or the file's name asks for. A name must not promise another syntax.
fn form_of(
    file: Option<&Destination>,
    to: Option<HierarchyForm>,
) -> Result<HierarchyForm, Failure> {
    const OTHERS: [&str; 10] =
        ["nt", "n3", "nq", "trig", "owx", "omn", "obo", "json", "jsonld", "csv"];
    match (file, to) {
        (_, Some(form)) => Ok(form),
        (Some(file), None) if file.ends_in(&["ofn", "owl"]) => Ok(HierarchyForm::Owl),
        (Some(file), None) if file.ends_in(&["ttl"]) => Ok(HierarchyForm::Ttl),
        (Some(file), None) if file.ends_in(&["rdf", "rdfs", "xml"]) => Ok(HierarchyForm::Rdf),
        (Some(file), None) if file.ends_in(&OTHERS) => Err(Failure::bad_input(format!(
            "the name {} promises a syntax that is not written here; end it in .tsv, .ofn, .ttl \
             or .rdf, or choose with --to",
            file.path.display()
        ))),
        _ => Ok(HierarchyForm::Tsv),
    }
}

fn classify(args: &ClassifyArgs, subject: Subject, guard: &Guard) -> Ended {
    let (mut source, voice) = (Source::file(&args.ontology), guard.voice());
    let options = args.search.options(guard.limits());
    if options.engine != Engine::Learning {
        return Err(Failure::bad_input("only the learning engine classifies and realizes"));
    }
    let entry = &source.read_one(&args.read.options_without_texts())?;
    voice.keep_warnings(entry);
    let read_time = voice.started.elapsed();
    let mut naming = Naming::new(&source.stem(), false, &source.path, entry);
    let certificate = naming.destination("--certificate", args.certificate.as_deref(), "jsonl")?;
    let extension = args.to.unwrap_or(HierarchyForm::Tsv).extension();
    let output = naming.destination("--output", args.output.as_deref(), extension)?;
    let form = form_of(output.as_ref(), args.to)?;

    let (problem, solution) = match subject {
        Subject::Classes => {
            (Cow::Borrowed(&entry.problem), crate::classify(&entry.problem, &options)?)
        }
        Subject::Individuals => {
            let solution = crate::realize(&entry.problem, &options)?;
            (entry.problem.with_individuals(), solution)
        }
    };
    let (syntax, extent) = (problem.syntax(), if args.all { Extent::All } else { Extent::Direct });
    let found = Classes::new(syntax, &solution, extent).map(Found::Classes);
    let found =
        found.or_else(|| Individuals::new(syntax, &solution, extent).map(Found::Individuals));
    let found = &found.expect("it classified or realized");
    let limits = if args.fail_on.is_empty() { guard.polishing_limits() } else { guard.limits() };
    let flaws =
        Flaws::find(&entry.problem, &solution, &args.fail_on, &args.search.options(limits))?;
    let mut files = Vec::new();
    if let Some(file) = &certificate {
        files.push(file.write(|out| solution.write_certificate(out))?);
    }
    if let Some(file) = &output {
        files.push(file.write(|out| found.write(form, entry, out))?);
    }
    let report = &Report::new(entry, &solution)
        .timed(read_time, voice.started.elapsed())
        .with_certificate(certificate.as_ref().map(|file| &*file.path));
    guard.conclude(files)?;

    console::output(|out| match (args.json, &output) {
        (true, _) => json_line(out, &Classified { report, found }),
        (false, None) => found.write(form, entry, out),
        (false, Some(_)) => Ok(()),
    })?;
    voice.tell_reading(entry);
    if let Some(note) = found.note() {
        voice.note(note);
    }
    if args.stats {
        console::diagnostic(report.to_string());
    }
    flaws.tell(&args.fail_on, voice).now()
}
