//! A parent that outlives a child which is refused memory, and the child's side of that.

use std::io;
use std::os::unix::process::{ExitStatusExt, parent_id};
use std::process::{Command, exit};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rustix::process::{Pid, Resource, Signal, getrlimit, kill_process};
use signal_hook::consts::{SIGABRT, SIGCHLD, SIGINT, SIGTERM};
use signal_hook::flag::register_conditional_shutdown;
use signal_hook::iterator::Signals;

use super::{ABORTED_PRINTING, ABORTED_WORKING, Cap, Refusal, ignores_interrupts};

pub(super) fn lowest_ulimit() -> Option<Cap> {
    let cap = |(setter, resource)| Some(Cap { setter, bytes: getrlimit(resource).current? });
    let resources = [("`ulimit -v`", Resource::As), ("`ulimit -d`", Resource::Data)];
    resources.into_iter().filter_map(cap).min_by_key(|cap| cap.bytes)
}

/// Runs the child on this process's streams, passes interrupts on to it, and ends as it ends.
pub(super) fn run(command: &mut Command) -> io::Result<Refusal> {
    let interrupt = (!ignores_interrupts()).then_some(SIGINT);
    let mut signals = Signals::new([SIGCHLD, SIGTERM].into_iter().chain(interrupt))?;
    let mut child = command.spawn()?;
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        for signal in signals.wait().filter(|&signal| signal != SIGCHLD) {
            let signal = if signal == SIGINT { Signal::INT } else { Signal::TERM };
            kill_process(Pid::from_child(&child), signal)?;
        }
    };
    if let Some(code) = status.code() {
        return Ok(Refusal::of_exit_code(code).unwrap_or_else(|| exit(code)));
    }
    let signal = status.signal().unwrap_or(SIGTERM);
    signal_hook::low_level::emulate_default_handler(signal)?;
    exit(128 + signal)
}

/// Turns an abort into an exit code for the parent, and ties this process's life to the parent's.
pub(super) fn serve(parent: u32, printing: &Arc<AtomicBool>) -> io::Result<()> {
    register_conditional_shutdown(SIGABRT, ABORTED_PRINTING, Arc::clone(printing))?;
    register_conditional_shutdown(SIGABRT, ABORTED_WORKING, Arc::new(true.into()))?;
    #[cfg(target_os = "linux")]
    rustix::process::set_parent_process_death_signal(Some(Signal::TERM))?;
    if parent_id() != parent {
        return Err(io::Error::other("the process that started this one has ended"));
    }
    Ok(())
}
