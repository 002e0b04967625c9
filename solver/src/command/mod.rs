//! The command `cpdl`, for programs that carry it, such as a Python package.

mod answer;
mod args;
mod batch;
mod child;
mod classify;
mod console;
mod convert;
mod destination;
mod exit;
mod explain;
mod gate;
mod guard;
mod job;
mod manual;
mod member;
mod ontology;
mod progress;
mod properties;
mod solve;
mod source;
mod taken;
mod verilog;
mod voice;

use clap::{ArgMatches, CommandFactory, FromArgMatches};
pub use cpdl_formats::process::Invocation;
use cpdl_formats::process::Supervision;

use args::{Cli, Command};
use child::Launcher;
use classify::Subject;
use exit::{Ended, Failure};

/// The bytes of an ontology from which on huge pages pay. They would make `--memory` less exact.
const LARGE_FILE: u64 = 4 << 20;

/// Runs `cpdl` and ends the process with its exit code.
///
/// It takes over the process: it prints, handles signals, and exits from any thread at a limit.
pub fn main(invocation: &Invocation) -> ! {
    let matches = Cli::command().get_matches_from(invocation.command_line("cpdl"));
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let Err(failure) = run(&cli.command, &matches, invocation);
    console::report(&failure).now()
}

fn run(command: &Command, matches: &ArgMatches, invocation: &Invocation) -> Ended {
    command.check_engine_flags()?;
    if let Command::Classify(args) | Command::Realize(args) = command
        && args.search.allowance().mebibytes.is_none()
        && std::fs::metadata(&args.ontology).is_ok_and(|file| file.len() >= LARGE_FILE)
    {
        invocation.restart_with_huge_pages();
    }
    let voice = command.voice();
    let worker = match invocation.supervise() {
        Ok(Supervision::Work(worker)) => worker,
        Ok(Supervision::Refused(refusal)) if refusal.was_printing => return Err(refusal.into()),
        Ok(Supervision::Refused(refusal)) => voice.fail(&refusal.into()).now(),
        Err(error) => voice.fail(&Failure::cannot_start("a process", &error)).now(),
    };
    match command {
        Command::Solve(args) => solve::run(args, voice, worker, || {
            Launcher::new(invocation, matches, args.answer.read.options().max_input)
        }),
        Command::Entails(args) => solve::entails(args, voice, worker),
        Command::Verilog(args) => verilog::run(args, voice, worker),
        Command::Sby(args) => solve::sby(args, voice, worker),
        Command::Explain(args) => explain::run(args, voice, worker),
        Command::Classify(args) => classify::run(args, Subject::Classes, voice, worker),
        Command::Realize(args) => classify::run(args, Subject::Individuals, voice, worker),
        Command::Reason(args) => ontology::reason(args, voice, worker),
        Command::Query(args) => ontology::query(args, voice, worker),
        Command::Profile(args) => ontology::profile(args, voice, worker),
        Command::Convert(args) => convert::run(args, voice, worker),
        Command::Completions { shell } => manual::completions(*shell)?.now(),
        Command::Man { folder } => manual::pages(folder.as_deref())?.now(),
    }
}
