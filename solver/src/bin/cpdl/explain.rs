//! `cpdl explain`.

use cpdl_formats::Entry;
use cpdl_solver::explain::Explanation;
use cpdl_solver::show::Names;
use serde::Serialize;

use crate::args::ExplainArgs;
use crate::console;
use crate::destination::Naming;
use crate::exit::{Exit, Failure};
use crate::report::{Scope, Voice, json_line};
use crate::source::Source;
use crate::watchdog::Watchdog;

#[derive(Serialize)]
struct Explained<'a> {
    name: &'a str,
    #[serde(flatten)]
    explanation: &'a Explanation,
    #[serde(flatten)]
    scope: Option<Scope<'a>>,
}

pub fn run(args: &ExplainArgs) -> Result<Exit, Failure> {
    let source = Source::of_args(&args.input);
    let voice = Voice::new(&source.name, args.json);
    let watchdog = Watchdog::start(&args.search, &voice)?;
    voice.conclude(&watchdog, work(source, args, &watchdog), |(entry, explanation)| {
        let answer = explanation.answer;
        console::output(|out| {
            if args.json {
                let scope = Scope::new(entry, answer);
                return json_line(
                    out,
                    &Explained { name: &entry.name, explanation: &explanation, scope },
                );
            }
            let body = if args.markdown { explanation.markdown() } else { explanation.text() };
            write!(out, "{}{body}", voice.first_line(&answer.to_string()))?;
            entry.caveat().iter().try_for_each(|caveat| writeln!(out, "\nnote: {caveat}"))
        })?;
        voice.tell_reading(entry);
        if args.draw.is_some() {
            voice.excuse_picture(answer);
        }
        Ok(Exit::Answered)
    })
}

fn work(
    mut source: Source,
    args: &ExplainArgs,
    watchdog: &Watchdog,
) -> Result<(&'static Entry, Explanation), Failure> {
    let entry = source.read_one(&args.read.options())?;
    let naming = Naming { stem: &source.stem(), in_batch: false, input: &source.path };
    let picture = args.draw.as_ref().map(|out| naming.picture(out, "svg")).transpose()?;
    let solution = cpdl_solver::solve(&entry.problem, &args.search.options(watchdog.limits()))?;
    let options = args.search.options(watchdog.polishing_limits());
    let explanation =
        Explanation::new(&entry.problem, &solution, &options, &Names::of_entry(entry))?;
    if let (Some(file), Some(model)) = (picture, &explanation.model) {
        file.draw(model)?;
    }
    Ok((entry, explanation))
}
