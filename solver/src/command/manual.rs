//! Shell completions and manual pages, made from the definitions of the flags.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;

use super::args::Cli;
use super::console;
use super::exit::{Exit, Failure};

pub fn completions(shell: Shell) -> Result<Exit, Failure> {
    // The generator panics if its output fails, so it does not get the real one.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "cpdl", &mut script);
    console::output(|out| out.write_all(&script)).map(|_| Exit::Answered)
}

pub fn pages(folder: Option<&Path>) -> Result<Exit, Failure> {
    let cli = Cli::command().disable_help_subcommand(true);
    let Some(folder) = folder else {
        return console::output(|out| clap_mangen::Man::new(cli).render(out))
            .map(|_| Exit::Answered);
    };
    let written =
        std::fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(cli, folder));
    written.map_err(|error| {
        Failure::bad_input(format!("cannot write {}: {error}", folder.display()))
    })?;
    Ok(Exit::Answered)
}
