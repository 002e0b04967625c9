//! One problem of a batch, solved by a process of its own so that its limits and faults stay its own.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::{Command, Output, Stdio};

use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory};
use serde::{Deserialize, Serialize};

use crate::args::Cli;
use crate::console;
use crate::exit::{Exit, Failure};
use crate::report::Voice;
use crate::source::Source;

/// The exit code by which a member says that its file holds the problems whose numbers it printed.
const SEVERAL: i32 = 10;

/// What a batch tells the process, beyond the user's flags.
#[derive(Clone, Serialize, Deserialize)]
pub struct Member {
    pub source: String,
    pub index: Option<usize>,
    /// Starts the names of its output files, and is the batch's only such.
    pub stem: String,
    pub batch_process: u32,
}

impl std::str::FromStr for Member {
    type Err = serde_json::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        serde_json::from_str(text)
    }
}

pub enum Outcome {
    Several(Vec<usize>),
    Ended { exit: Exit, stdout: Vec<u8>, stderr: Vec<u8> },
}

impl Member {
    pub fn name(&self) -> String {
        self.index.map_or_else(|| self.source.clone(), |index| format!("{}:{index}", self.source))
    }

    /// Whether the batch has ended, so that nobody waits for the answer.
    pub fn is_orphan(&self) -> bool {
        #[cfg(unix)]
        return std::os::unix::process::parent_id() != self.batch_process;
        #[cfg(not(unix))]
        false
    }

    /// Runs the process and waits for it.
    pub fn run(&self, source: &mut Source, flags: &[OsString], json: bool) -> Outcome {
        let voice = self.voice(json);
        if let Err(failure) = source.load_stream() {
            return Outcome::failed(&voice, &failure);
        }
        let cause = match self.spawn(source, flags) {
            Ok(Output { status, stdout, .. }) if status.code() == Some(SEVERAL) => {
                let numbers = String::from_utf8_lossy(&stdout);
                return Outcome::Several(
                    numbers.lines().filter_map(|line| line.parse().ok()).collect(),
                );
            }
            Ok(Output { status, stdout, stderr }) => match status.code().and_then(Exit::of_code) {
                Some(exit) if !stdout.is_empty() => return Outcome::Ended { exit, stdout, stderr },
                _ => format!("ended with {status} {}", String::from_utf8_lossy(&stderr)),
            },
            Err(error) => format!("could not run: {error}"),
        };
        let message = format!("the process for this problem {}", cause.trim_end());
        Outcome::failed(&voice, &Failure { exit: Exit::Unknown, message })
    }

    pub fn voice(&self, json: bool) -> Voice {
        Voice { in_batch: true, ..Voice::new(&self.name(), json) }
    }

    fn spawn(&self, source: &Source, flags: &[OsString]) -> io::Result<Output> {
        let mut command = Command::new(std::env::current_exe()?);
        command
            .arg("solve")
            .args(flags)
            .arg("--member")
            .arg(serde_json::to_string(self)?)
            .arg("--");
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

impl Outcome {
    pub fn failed(voice: &Voice, failure: &Failure) -> Self {
        let mut stdout = Vec::new();
        voice.write_failure(&mut stdout, failure).expect("a vector takes any bytes");
        Outcome::Ended { exit: failure.exit, stdout, stderr: voice.diagnose(failure).into() }
    }
}

pub fn report_several(numbers: &[usize]) -> Result<Exit, Failure> {
    console::output(|out| numbers.iter().try_for_each(|number| writeln!(out, "{number}")))?;
    std::process::exit(SEVERAL)
}

/// The user's flags that apply to each problem, written out again.
pub fn inherited_flags(matches: &ArgMatches) -> Vec<OsString> {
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
