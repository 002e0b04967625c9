//! `cpdl convert`.

use cpdl_formats::print;
use cpdl_formats::process::Worker;

use super::args::ConvertArgs;
use super::console;
use super::exit::{Ended, Exit, Failure};
use super::guard::{Allowance, Guard};
use super::voice::Voice;

pub fn run(args: &ConvertArgs, voice: Voice, worker: Worker) -> Ended {
    let guard = Guard::start(Allowance::default(), voice, worker, None);
    guard.run(|| {
        let entry = args.input.source().read_one(&args.read.options())?;
        if let Some((one, other)) = print::merging_names(entry.problem.syntax()) {
            return Err(Failure::bad_input(format!(
                "{}: the names `{}` and `{}` would become one, since .cpdl compares names in \
                 Unicode NFC; rename one of them",
                entry.name,
                one.escape_default(),
                other.escape_default()
            )));
        }
        guard.conclude(Vec::new())?;
        console::output(|out| {
            entry.caveat().iter().try_for_each(|caveat| writeln!(out, "# {caveat}"))?;
            write!(out, "{}", print::problem(&entry.problem))
        })?;
        guard.voice().tell_reading(&entry);
        Exit::Answered.now()
    })
}
