//! `cpdl explain`.

use cpdl_formats::process::Worker;
use cpdl_formats::{Entry, Format, Warning};
use serde::Serialize;

use super::args::ExplainArgs;
use super::console::{self, json_line};
use super::destination::Naming;
use super::exit::{Ended, Exit, Failure};
use super::guard::Guard;
use super::ontology::print_json;
use super::voice::Voice;
use crate::explain::{Explanation, Incoherence};
use crate::report::Scope;

#[derive(Serialize)]
struct Explained<'a> {
    name: &'a str,
    #[serde(flatten)]
    explanation: &'a Explanation,
    #[serde(flatten)]
    scope: Option<Scope<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [Warning],
}

pub fn run(args: &ExplainArgs, voice: Voice, worker: Worker) -> Ended {
    let guard = Guard::start(args.search.allowance(), voice, worker, None);
    guard.run(|| explain(args, &guard))
}

fn explain(args: &ExplainArgs, guard: &Guard) -> Ended {
    let (mut source, voice) = (args.input.source(), guard.voice());
    let entry = &source.read_one(&args.read.options())?;
    voice.keep_warnings(entry);
    if args.unsatisfiable {
        return blame_classes(args, entry, guard);
    }
    let mut naming = Naming::new(&source.stem(), false, &source.path, entry);
    let picture = naming.picture("--draw", args.draw.as_deref(), "svg")?;
    let solution = crate::solve(&entry.problem, &args.search.options(guard.limits()))?;
    let options = args.search.options(guard.polishing_limits());
    let mut explanation = Explanation::of_entry(entry, &solution, &options)?;
    explanation.find_alternatives(&entry.problem, args.justifications.get() - 1, &options)?;
    let explanation = &explanation;
    let drawn = picture.zip(explanation.model.as_ref()).map(|(file, model)| file.draw(model));
    guard.conclude(Vec::from_iter(drawn.transpose()?))?;

    let answer = explanation.answer;
    console::output(|out| {
        if args.json {
            let (scope, warnings) = (Scope::new(entry, answer), &entry.warnings);
            return json_line(out, &Explained { name: &entry.name, explanation, scope, warnings });
        }
        let body = if args.markdown { explanation.markdown() } else { explanation.text() };
        write!(out, "{}{body}", voice.first_line(&answer.to_string()))?;
        entry.caveat().iter().try_for_each(|caveat| writeln!(out, "\nnote: {caveat}"))
    })?;
    voice.tell_reading(entry);
    if args.draw.is_some() {
        voice.excuse_picture(answer);
    }
    Exit::Answered.now()
}

fn blame_classes(args: &ExplainArgs, entry: &Entry, guard: &Guard) -> Ended {
    if entry.format != Format::Owl {
        let format = entry.format;
        return Err(Failure::bad_input(format!(
            "--unsatisfiable needs an ontology, but this is {format}"
        )));
    }
    let options = args.search.options(guard.limits());
    if options.engine != crate::Engine::Learning {
        return Err(Failure::bad_input("only the learning engine classifies and realizes"));
    }
    let classified = crate::classify(&entry.problem, &options)?;
    let options = args.search.options(guard.polishing_limits());
    let found = Incoherence::new(entry, &classified, args.justifications.get(), &options)?;
    guard.conclude(Vec::new())?;

    if args.json {
        print_json(entry, &found)?;
    } else {
        console::output(|out| {
            out.write_all(if args.markdown { found.markdown() } else { found.text() }.as_bytes())?;
            entry.caveat().iter().try_for_each(|caveat| writeln!(out, "\nnote: {caveat}"))
        })?;
    }
    guard.voice().tell_reading(entry);
    Exit::Answered.now()
}
