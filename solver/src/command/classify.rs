//! `cpdl classify`.

use std::io::Write;

use cpdl_formats::process::Worker;
use serde::Serialize;

use super::args::{ClassifyArgs, HierarchyForm};
use super::console::{self, json_line};
use super::destination::Naming;
use super::exit::{Ended, Exit, Failure};
use super::guard::Guard;
use super::source::Source;
use super::voice::Voice;
use crate::Engine;
use crate::report::{Classes, Extent, Report};

#[derive(Serialize)]
struct Classified<'a> {
    #[serde(flatten)]
    report: &'a Report<'a>,
    #[serde(flatten)]
    classes: &'a Classes<'a>,
}

pub fn run(args: &ClassifyArgs, voice: Voice, worker: Worker) -> Ended {
    let guard = Guard::start(args.search.allowance(), voice, worker, None);
    guard.run(|| classify(args, &guard))
}

fn classify(args: &ClassifyArgs, guard: &Guard) -> Ended {
    let (mut source, voice) = (Source::file(&args.ontology), guard.voice());
    let options = args.search.options(guard.limits());
    if options.engine != Engine::Learning {
        return Err(Failure::bad_input("only the learning engine classifies"));
    }
    let entry = &source.read_one(&args.read.options_without_texts())?;
    voice.keep_warnings(entry);
    let read_time = voice.started.elapsed();
    let naming = Naming { stem: &source.stem(), in_batch: false, input: &source.path };
    let certificate =
        args.certificate.as_ref().map(|out| naming.destination(out, "jsonl")).transpose()?;
    let extension = if args.to == Some(HierarchyForm::Owl) { "ofn" } else { "tsv" };
    let output = args.output.as_ref().map(|out| naming.destination(out, extension)).transpose()?;

    let solution = crate::classify(&entry.problem, &options)?;
    let extent = if args.all { Extent::All } else { Extent::Direct };
    let classes = &Classes::new(entry.problem.syntax(), &solution, extent).expect("it classified");
    let write = |out: &mut dyn Write, default| match args.to.unwrap_or(default) {
        HierarchyForm::Tsv => classes.pairs.write_tsv(out),
        HierarchyForm::Owl => classes.write_ontology(entry, out),
    };
    let mut files = Vec::new();
    if let Some(file) = &certificate {
        files.push(file.write(|out| solution.write_certificate(out))?);
    }
    if let Some(file) = &output {
        let by_name =
            if file.ends_in(&["ofn", "owl"]) { HierarchyForm::Owl } else { HierarchyForm::Tsv };
        files.push(file.write(|out| write(out, by_name))?);
    }
    let report = &Report::new(entry, &solution)
        .timed(read_time, voice.started.elapsed())
        .with_certificate(certificate.as_ref().map(|file| &*file.path));
    guard.conclude(files)?;

    console::output(|out| match (args.json, &output) {
        (true, _) => json_line(out, &Classified { report, classes }),
        (false, None) => write(out, HierarchyForm::Tsv),
        (false, Some(_)) => Ok(()),
    })?;
    voice.tell_reading(entry);
    if !classes.consistent {
        voice.note("the ontology is inconsistent, so every class is unsatisfiable");
    }
    if args.stats {
        console::diagnostic(report.to_string());
    }
    Exit::Answered.now()
}
