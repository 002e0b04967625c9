//! `cpdl convert`.

use cpdl_formats::print;

use crate::args::ConvertArgs;
use crate::console;
use crate::exit::{Exit, Failure};
use crate::report::Voice;
use crate::source::Source;

pub fn run(args: &ConvertArgs) -> Result<Exit, Failure> {
    let entry = Source::of_args(&args.input).read_one(&args.read.options())?;
    console::output(|out| {
        entry.caveat().iter().try_for_each(|caveat| writeln!(out, "# {caveat}"))?;
        write!(out, "{}", print::problem(&entry.problem))
    })?;
    Voice::new(&entry.name, false).tell_reading(entry);
    Ok(Exit::Answered)
}
