//! `cpdl reason`, `cpdl query` and `cpdl profile`.

use std::collections::BTreeMap;

use cpdl_formats::owl::{Loaded, OutputSyntax};
use cpdl_formats::process::Worker;
use cpdl_formats::{Entry, ReadOptions, Warning};
use serde::Serialize;
use serde_json::json;

use super::args::{ProfileArgs, QueryArgs, ReasonArgs, ReasonerArgs};
use super::console::{self, json_line};
use super::destination::Naming;
use super::exit::{Ended, Exit, Failure};
use super::guard::{Allowance, Guard};
use super::source::Source;
use super::voice::Voice;
use crate::ontology::{self, Incoherent, Reasoner};
use crate::report::{Extent, Scope, field};
use crate::{Answer, Engine, Options};

/// A result as JSON, with what every command tells of the reading.
#[derive(Serialize)]
struct Told<'a, T> {
    name: &'a str,
    #[serde(flatten)]
    result: T,
    #[serde(flatten)]
    scope: Option<Scope<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [Warning],
}

pub fn print_json(entry: &Entry, result: impl Serialize) -> Result<bool, Failure> {
    let scope = Scope::new(entry, Answer::Hierarchy);
    console::output(|out| {
        json_line(out, &Told { name: &entry.name, result, scope, warnings: &entry.warnings })
    })
}

/// What to do about an incoherent ontology.
pub fn advised(incoherent: &Incoherent) -> String {
    let has_classes = !incoherent.consistent || !incoherent.classes.is_empty();
    let advice = match has_classes {
        true => "`cpdl explain --unsatisfiable` finds the axioms to blame",
        false => {
            "`cpdl explain --entails` on `P some owl:Thing SubClassOf owl:Nothing` finds the axioms to blame for a property P"
        }
    };
    format!("{incoherent}\n help: {advice}")
}

impl From<ontology::Error> for Failure {
    fn from(error: ontology::Error) -> Self {
        match error {
            ontology::Error::Read(error) => error.into(),
            ontology::Error::Solver(error) => error.into(),
            ontology::Error::Incoherent(found) => {
                Failure { exit: Exit::Unexpected, message: advised(&found) }
            }
        }
    }
}

fn load(source: &mut Source, options: &ReadOptions) -> Result<Loaded, Failure> {
    source.load_stream(options.max_input)?;
    Ok(match &source.content {
        Some(content) => Loaded::from_bytes(&source.name, content, options)?,
        None => Loaded::from_file(&source.path, options)?,
    })
}

fn reasoner(
    source: &mut Source,
    args: &ReasonerArgs,
    options: &Options,
    voice: &Voice,
) -> Result<Reasoner, Failure> {
    if options.engine != Engine::Learning {
        return Err(Failure::bad_input("only the learning engine classifies and realizes"));
    }
    let reasoner = Reasoner::new(load(source, &args.read.options_without_texts())?, options)?;
    voice.keep_warnings(reasoner.entry());
    Ok(reasoner)
}

pub fn reason(args: &ReasonArgs, voice: Voice, worker: Worker) -> Ended {
    let guard = Guard::start(args.reasoner.search.allowance(), voice, worker, None);
    guard.run(|| write_release(args, &guard))
}

fn write_release(args: &ReasonArgs, guard: &Guard) -> Ended {
    let (mut source, voice) = (Source::file(&args.ontology), guard.voice());
    let options = &args.reasoner.search.options(guard.limits());
    if !options.check {
        return Err(Failure::bad_input(
            "a release is always checked, so `reason` takes no --no-check",
        ));
    }
    let syntax = args.to.or(OutputSyntax::of_file_name(&args.output.to_string_lossy())).ok_or_else(|| {
        let name = args.output.display();
        Failure::bad_input(format!("the name {name} tells no syntax that is written; end it in .ofn, .owl, .rdf or .ttl, or choose with --to"))
    })?;
    let reasoner = &reasoner(&mut source, &args.reasoner, options, voice)?;
    let entry = reasoner.entry();
    let mut naming = Naming::new(&source.stem(), false, &source.path, entry);
    let output = naming.destination("--output", Some(&args.output), syntax.extension())?;
    let certificate = naming.destination("--certificate", args.certificate.as_deref(), "jsonl")?;

    let release = reasoner.reason(&args.add.concat(), args.reduce, options)?;
    let classified = reasoner.classified(options)?;
    let output = output.map(|file| file.write(|out| release.write(reasoner, syntax, out)));
    let certificate = certificate.map(|file| file.write(|out| classified.write_certificate(out)));
    guard.conclude(output.into_iter().chain(certificate).collect::<Result<_, _>>()?)?;

    if args.json {
        let (added, removed) = (release.added(reasoner), release.removed(reasoner));
        print_json(
            entry,
            json!({ "checked": classified.checked(), "added": added, "removed": removed }),
        )?;
    }
    voice.tell_reading(entry);
    if let lines @ [first, ..] = &reasoner.loaded().unwritten_lines()[..] {
        let count = lines.len();
        voice.warning(&format!(
            "RDF that is no OWL 2 axiom was not written: {count} in all, the first on line {first}"
        ));
    }
    Exit::Answered.now()
}

pub fn query(args: &QueryArgs, voice: Voice, worker: Worker) -> Ended {
    let guard = Guard::start(args.reasoner.search.allowance(), voice, worker, None);
    guard.run(|| {
        let (voice, options) = (guard.voice(), &args.reasoner.search.options(guard.limits()));
        let reasoner = reasoner(&mut Source::file(&args.ontology), &args.reasoner, options, voice)?;
        let (entry, extent) =
            (reasoner.entry(), if args.all { Extent::All } else { Extent::Direct });
        let names = reasoner.query_whole(&args.expression, args.show, extent, options)?;
        guard.conclude(Vec::new())?;
        if args.json {
            let labels: BTreeMap<_, _> =
                names.iter().filter_map(|name| entry.labels.get_key_value(name)).collect();
            print_json(
                entry,
                json!({ "checked": options.check, "iris": names, "labels": labels }),
            )?;
        } else {
            console::output(|out| {
                names.iter().try_for_each(|name| writeln!(out, "{}", field(name)))
            })?;
        }
        voice.tell_reading(entry);
        Exit::Answered.now()
    })
}

pub fn profile(args: &ProfileArgs, voice: Voice, worker: Worker) -> Ended {
    let guard = Guard::start(Allowance::default(), voice, worker, None);
    guard.run(|| {
        // What the other commands refuse is what this one is to report.
        let (mut source, mut options) = (Source::file(&args.ontology), args.read.options());
        options.owl.drop_unsupported = true;
        let loaded = load(&mut source, &options)?;
        let profiles = loaded.profiles();
        guard.conclude(Vec::new())?;
        let told = Told {
            name: &source.name,
            result: &profiles,
            scope: None,
            warnings: loaded.warnings(),
        };
        console::output(
            |out| if args.json { json_line(out, &told) } else { write!(out, "{profiles}") },
        )?;
        loaded.warnings().iter().for_each(|warning| guard.voice().warning(&warning.to_string()));
        for import in &profiles.missing_imports {
            guard.voice().warning(&format!(
                "the verdicts leave out an import that has no local file: {import}"
            ));
        }
        Exit::Answered.now()
    })
}
