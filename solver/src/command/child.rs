//! Solves one problem of a batch in a process of its own, so that its limits and faults stay its own.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::{Output, Stdio};

use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory};
use cpdl_formats::process::{Invocation, Refusal};

use super::args::Cli;
use super::console;
use super::exit::{Exit, Failure};
use super::member::{Member, SEVERAL};
use super::source::Source;
use super::voice::Voice;

pub enum Finished {
    Several(Vec<usize>),
    Ended { exit: Exit, stdout: Vec<u8>, stderr: Vec<u8> },
}

impl Finished {
    pub fn failed(voice: &Voice, failure: &Failure) -> Self {
        let mut stdout = Vec::new();
        voice.write_failure(&mut stdout, failure).expect("a vector takes any bytes");
        Finished::Ended { exit: failure.exit, stdout, stderr: voice.diagnose(failure).into() }
    }
}

/// Starts the processes of a batch.
pub struct Launcher {
    invocation: Invocation,
    flags: Vec<OsString>,
    max_input: Option<usize>,
}

impl Launcher {
    pub fn new(invocation: &Invocation, matches: &ArgMatches, max_input: Option<usize>) -> Self {
        Launcher { invocation: invocation.clone(), flags: inherited_flags(matches), max_input }
    }

    /// Runs the process and waits for it.
    pub fn run(&self, member: &Member, source: &mut Source, json: bool) -> Finished {
        let voice = member.voice(json);
        let output = source.load_stream(self.max_input).and_then(|()| {
            let output = self.spawn(member, source);
            output.map_err(|error| Failure::cannot_start("the process for this problem", &error))
        });
        output.and_then(outcome).unwrap_or_else(|failure| Finished::failed(&voice, &failure))
    }

    fn spawn(&self, member: &Member, source: &Source) -> io::Result<Output> {
        let mut command = self.invocation.child();
        command.arg("solve").args(&self.flags);
        command.arg("--member").arg(serde_json::to_string(member)?).arg("--");
        match source.content {
            Some(_) => command.arg("-").stdin(Stdio::piped()),
            None => command.arg(&source.path).stdin(Stdio::null()),
        };
        if console::colours_output() && console::colours_diagnostics() {
            command.env("CLICOLOR_FORCE", "1");
        }
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        if let (Some(mut stdin), Some(content)) = (child.stdin.take(), &source.content) {
            // A child that stops reading has reached a limit, and says so itself.
            _ = stdin.write_all(content);
        }
        child.wait_with_output()
    }
}

fn outcome(Output { status, stdout, stderr }: Output) -> Result<Finished, Failure> {
    if status.code() == Some(SEVERAL) {
        let lines = String::from_utf8_lossy(&stdout);
        return Ok(Finished::Several(lines.lines().filter_map(|line| line.parse().ok()).collect()));
    }
    if let Some(refusal) = status.code().and_then(Refusal::of_exit_code) {
        return Err(refusal.into());
    }
    match status.code().and_then(Exit::of_code) {
        Some(exit) if !stdout.is_empty() => Ok(Finished::Ended { exit, stdout, stderr }),
        _ => {
            let cause = format!("{status} {}", String::from_utf8_lossy(&stderr));
            Err(Failure::unknown(format!(
                "the process for this problem ended with {}",
                cause.trim_end()
            )))
        }
    }
}

/// The user's flags that apply to each problem, written out again.
fn inherited_flags(matches: &ArgMatches) -> Vec<OsString> {
    let (cli, mut flags) = (Cli::command(), Vec::new());
    let Some((name, matches)) = matches.subcommand() else { return flags };
    for arg in cli.find_subcommand(name).into_iter().flat_map(clap::Command::get_arguments) {
        let id = arg.get_id().as_str();
        let is_given = matches.value_source(id) == Some(ValueSource::CommandLine);
        let is_inherited = is_given && !["expression", "files_from", "jobs"].contains(&id);
        let Some(long) = arg.get_long().filter(|_| is_inherited) else { continue };
        for value in matches.get_raw(id).into_iter().flatten() {
            let mut flag = OsString::from(format!("--{long}"));
            if arg.get_action().takes_values() {
                flag.extend(["=".as_ref(), value]);
            }
            flags.push(flag);
        }
    }
    flags
}
