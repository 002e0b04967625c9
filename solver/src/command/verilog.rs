//! `cpdl verilog`.

use std::time::Instant;

use cpdl_formats::process::Worker;
use cpdl_formats::{Format, Input, Stop, Warning};

use super::args::VerilogArgs;
use super::destination::Naming;
use super::exit::{Ended, Failure};
use super::guard::{Guard, interrupted};
use super::job::{Audience, Job};
use super::taken::Taken;
use super::voice::Voice;
use super::{console, solve};
use crate::Reason;
use crate::verilog::{self, Error, Exported};

pub fn run(args: &VerilogArgs, voice: Voice, worker: Worker) -> Ended {
    // A guard would end this process at a limit and leave Yosys running, so it starts afterwards.
    let (input, naming) =
        prepare(args, &voice).unwrap_or_else(|failure| voice.fail(&failure).now());
    let guard = Guard::start(args.answer.search.allowance(), voice, worker, None);
    let job = Job {
        args: &args.answer,
        naming,
        top: &args.top,
        audience: Audience::Designer,
        member: None,
    };
    solve::answer(input, job, guard)
}

fn prepare(args: &VerilogArgs, voice: &Voice) -> Result<(Input, Naming), Failure> {
    let stem = args.top.replace(|c: char| !c.is_alphanumeric(), "_");
    let mut naming =
        Naming::with(&stem, false, Taken::inputs(args.files.iter().map(AsRef::as_ref)));
    let kept = naming.destination("--aiger", args.aiger.as_deref(), "aig")?;
    let Exported { aiger, warnings, sources } = export(args, voice.started)?;
    naming.protect(&sources)?;
    let mut options = args.answer.read.options();
    if let Some(warning) = warnings.first().filter(|_| options.strict) {
        return Err(Failure::bad_input(format!(
            "with --strict, a warning is an error\n  {warning}"
        )));
    }
    options.format = Some(Format::Aiger);
    let mut input = cpdl_formats::read_input_bytes(&args.top, &aiger, &options)?;
    if let Input::System(design) = &mut input {
        design.warnings.extend(warnings.iter().map(|text| Warning::new(format!("Yosys: {text}"))));
    }
    if let Some(file) = kept {
        file.write(|out| out.write_all(&aiger))?.publish()?;
    } else if args.answer.certificate.is_some() {
        console::note("cpdl-check needs the circuit too; keep it with --aiger OUT");
    }
    Ok((input, naming))
}

fn export(args: &VerilogArgs, started: Instant) -> Result<Exported, Failure> {
    let deadline = args.answer.search.allowance().time.and_then(|time| started.checked_add(time));
    interrupted();
    let stop =
        Stop::when(move || interrupted() || deadline.is_some_and(|end| Instant::now() >= end));
    verilog::export(&args.project(), &stop).map_err(|error| match error {
        _ if interrupted() => Reason::Cancelled.into(),
        Error::Stopped(_) => Reason::Time.into(),
        other => Failure::bad_input(other.to_string()),
    })
}
