//! `cpdl classify`.

use std::io::{self, Write};

use cpdl_formats::owl::{NOTHING, THING, write_hierarchy};
use cpdl_formats::{Entry, Syntax};
use cpdl_solver::{Engine, Hierarchy, Model};
use serde::Serialize;

use crate::args::{ClassifyArgs, HierarchyForm};
use crate::console::{self, field};
use crate::destination::Naming;
use crate::exit::{Exit, Failure};
use crate::report::{Report, Voice, json_line};
use crate::source::Source;
use crate::watchdog::Watchdog;

#[derive(Serialize)]
struct Classified<'a> {
    #[serde(flatten)]
    report: Report<'a>,
    consistent: bool,
    /// Subclass and superclass, in order.
    pairs: Vec<(&'a str, &'a str)>,
    /// The classes that are equivalent to `owl:Thing`.
    universal: Vec<&'a str>,
    #[serde(skip)]
    entry: &'a Entry,
}

pub fn run(args: &ClassifyArgs) -> Result<Exit, Failure> {
    let source = Source::file(&args.ontology);
    let voice = Voice::new(&source.name, args.json);
    let watchdog = Watchdog::start(&args.search, &voice)?;
    voice.conclude(&watchdog, work(source, args, &voice, &watchdog), |classified| {
        console::output(|out| match (args.json, &args.output) {
            (true, _) => json_line(out, &classified),
            (false, None) => classified.write(out, args.to.unwrap_or(HierarchyForm::Tsv)),
            (false, Some(_)) => Ok(()),
        })?;
        voice.tell_reading(classified.entry);
        if !classified.consistent {
            voice.note("the ontology is inconsistent, so every class is unsatisfiable");
        }
        if args.stats {
            classified.report.print_stats();
        }
        Ok(Exit::Answered)
    })
}

fn work(
    mut source: Source,
    args: &ClassifyArgs,
    voice: &Voice,
    watchdog: &Watchdog,
) -> Result<Classified<'static>, Failure> {
    let options = args.search.options(watchdog.limits());
    if options.engine != Engine::Learning {
        return Err(Failure::bad_input("only the learning engine classifies"));
    }
    let entry = source.read_one(&args.read.options())?;
    let read_seconds = voice.seconds();
    let naming = Naming { stem: &source.stem(), in_batch: false, input: &source.path };
    let certificate =
        args.certificate.as_ref().map(|out| naming.destination(out, "jsonl")).transpose()?;
    let extension = if args.to == Some(HierarchyForm::Owl) { "ofn" } else { "tsv" };
    let output = args.output.as_ref().map(|out| naming.destination(out, extension)).transpose()?;

    let solution = cpdl_solver::classify(&entry.problem, &options)?;
    let solution = &*Box::leak(Box::new(solution));
    if let Some(file) = &certificate {
        file.write(|out| solution.write_certificate(out))?;
    }
    let (syntax, hierarchy) =
        (entry.problem.syntax(), solution.hierarchy().expect("it classified"));
    let mut classified = Classified {
        consistent: !solution.model().is_none_or(Model::is_empty),
        pairs: pairs(syntax, hierarchy, args.all),
        universal: hierarchy.universal().iter().map(|&class| &syntax[class]).collect(),
        report: Report::new(voice, entry, solution, read_seconds),
        entry,
    };
    classified.report.certificate =
        certificate.map(|file| file.path.to_string_lossy().into_owned());
    if let Some(file) = output {
        let by_name =
            if file.ends_in(&["ofn", "owl"]) { HierarchyForm::Owl } else { HierarchyForm::Tsv };
        file.write(|out| classified.write(out, args.to.unwrap_or(by_name)))?;
    }
    Ok(classified)
}

/// An unsatisfiable class appears once, under `owl:Nothing`; equivalent classes under each other.
fn pairs<'a>(syntax: &'a Syntax, hierarchy: &Hierarchy, all: bool) -> Vec<(&'a str, &'a str)> {
    let mut pairs = Vec::new();
    for class in syntax.atoms() {
        let above = match hierarchy.superclasses(class) {
            None => {
                pairs.push((&syntax[class], NOTHING));
                continue;
            }
            Some(above) if all => above.to_vec(),
            Some(_) => [hierarchy.equivalents(class), hierarchy.parents(class)].concat(),
        };
        pairs.extend(above.into_iter().map(|other| (&syntax[class], &syntax[other])));
    }
    pairs.sort_unstable();
    pairs
}

impl Classified<'_> {
    fn write(&self, out: &mut dyn Write, form: HierarchyForm) -> io::Result<()> {
        if form == HierarchyForm::Tsv {
            return self
                .pairs
                .iter()
                .try_for_each(|(a, b)| writeln!(out, "{}\t{}", field(a), field(b)));
        }
        let universal = self.universal.iter().flat_map(|&class| [(THING, class), (class, THING)]);
        let absurd = (!self.consistent).then_some((THING, NOTHING));
        let pairs = self.pairs.iter().copied().chain(universal).chain(absurd);
        write_hierarchy(&mut *out, self.entry.problem.syntax(), &self.entry.labels, pairs)?;
        self.entry.caveat().iter().try_for_each(|caveat| writeln!(out, "# {caveat}"))
    }
}
