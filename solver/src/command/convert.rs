//! `cpdl convert`.

use cpdl_formats::print;
use cpdl_formats::process::Worker;

use super::args::ConvertArgs;
use super::console;
use super::exit::{Ended, Exit};
use super::guard::{Allowance, Guard};
use super::voice::Voice;

pub fn run(args: &ConvertArgs, voice: Voice, worker: Worker) -> Ended {
    let guard = Guard::start(Allowance::default(), voice, worker, None);
    guard.run(|| {
        let entry = args.input.source().read_one(&args.read.options())?;
        guard.conclude(Vec::new())?;
        console::output(|out| {
            entry.caveat().iter().try_for_each(|caveat| writeln!(out, "# {caveat}"))?;
            write!(out, "{}", print::problem(&entry.problem))
        })?;
        guard.voice().tell_reading(&entry);
        Exit::Answered.now()
    })
}
