//! `cpdl explain`.

use cpdl_formats::Warning;
use cpdl_formats::process::Worker;
use serde::Serialize;

use super::args::ExplainArgs;
use super::console::{self, json_line};
use super::destination::Naming;
use super::exit::{Ended, Exit};
use super::guard::Guard;
use super::voice::Voice;
use crate::explain::Explanation;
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
    let mut naming = Naming::new(&source.stem(), false, &source.path, entry);
    let picture = naming.picture("--draw", args.draw.as_deref(), "svg")?;
    let solution = crate::solve(&entry.problem, &args.search.options(guard.limits()))?;
    let options = args.search.options(guard.polishing_limits());
    let explanation = &Explanation::of_entry(entry, &solution, &options)?;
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
