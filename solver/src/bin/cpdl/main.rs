//! `cpdl`: the solver on the command line.
#![forbid(unsafe_code)]

mod args;
mod batch;
mod classify;
mod console;
mod convert;
mod destination;
mod exit;
mod explain;
mod manual;
mod member;
mod progress;
mod report;
mod solve;
mod source;
mod watchdog;

use clap::{CommandFactory, FromArgMatches};

use args::{Cli, Command};

fn main() {
    let matches = Cli::command().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let outcome = cli.command.check_engine_flags().and_then(|()| match &cli.command {
        Command::Solve(args) => solve::run(args, &matches),
        Command::Entails(args) => solve::entails(args),
        Command::Explain(args) => explain::run(args),
        Command::Classify(args) => classify::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Completions { shell } => manual::completions(*shell),
        Command::Man { folder } => manual::pages(folder.as_deref()),
    });
    outcome.unwrap_or_else(|failure| failure.print()).now()
}
