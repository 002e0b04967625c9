//! What the commands `cpdl` and `cpdl-check` share as processes: how one is started again, and how
//! it ends in good order under the system's caps on memory. Nothing here bears on an answer.

mod cgroup;
#[cfg(unix)]
mod supervisor;

use std::ffi::OsString;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{env, fmt, io};

#[doc(hidden)]
pub use cgroup::watch_cgroup;

/// Holds the id of the process that started this one with [`Invocation::child`].
const PARENT_VARIABLE: &str = "CPDL_PARENT";
/// The exit codes of a child that was refused memory, before and after it began to print.
const ABORTED_WORKING: i32 = 11;
const ABORTED_PRINTING: i32 = 12;

/// One run of a command: its arguments, and how to start the same command again.
///
/// A batch starts a process for each problem, and so does any run under `ulimit -v` or `ulimit -d`.
#[derive(Clone, Debug)]
pub struct Invocation {
    program: OsString,
    prefix: Vec<OsString>,
    arguments: Vec<OsString>,
}

impl Invocation {
    /// For a command that is the running executable.
    pub fn of_process() -> Self {
        let mut arguments = env::args_os();
        let called = arguments.next().unwrap_or_default();
        let program = env::current_exe().map_or(called, OsString::from);
        Invocation::new(program, Vec::new(), arguments.collect())
    }

    /// For a command that `program prefix...` starts, such as `python -m cpdl`. The `arguments` are
    /// the user's, without the command's name.
    pub fn new(program: OsString, prefix: Vec<OsString>, arguments: Vec<OsString>) -> Self {
        Invocation { program, prefix, arguments }
    }

    /// The user's arguments, after this name.
    #[doc(hidden)]
    pub fn command_line(&self, name: &str) -> impl Iterator<Item = OsString> + use<'_> {
        std::iter::once(name.into()).chain(self.arguments.iter().cloned())
    }

    /// The same command with no arguments yet. [`Refusal::of_exit_code`] knows its further codes.
    #[doc(hidden)]
    pub fn child(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.prefix).env(PARENT_VARIABLE, std::process::id().to_string());
        if Cap::of_ulimit().is_some() {
            // Otherwise glibc reserves 64 MiB for each thread, and a backtrace needs memory too.
            command.env("MALLOC_ARENA_MAX", "1").env("RUST_BACKTRACE", "0");
        }
        command
    }

    /// Starts this process again with a heap of huge pages, which spares a large job many page faults
    /// and misses of the address cache. glibc reads that wish only when a program starts. It returns
    /// where that does not apply, or if the user has set `GLIBC_TUNABLES`.
    #[doc(hidden)]
    pub fn restart_with_huge_pages(&self) {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        if env::var_os("GLIBC_TUNABLES").is_none() && Cap::of_ulimit().is_none() {
            let mut command = Command::new(&self.program);
            command.args(&self.prefix).args(&self.arguments);
            command.env("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=67108864");
            // If that fails, the work goes on here.
            _ = std::os::unix::process::CommandExt::exec(&mut command);
        }
    }

    /// Decides which process does the work.
    ///
    /// Rust aborts when an allocation is refused, and safe code cannot catch that. So under a
    /// `ulimit` a child does the work. This process then ends as the child does, and the call
    /// returns only if the child was refused memory.
    #[doc(hidden)]
    pub fn supervise(&self) -> io::Result<Supervision> {
        let worker = Worker::default();
        #[cfg(unix)]
        if let Some(parent) = env::var(PARENT_VARIABLE).ok().and_then(|id| id.parse().ok()) {
            supervisor::serve(parent, &worker.printing)?;
        } else if Cap::of_ulimit().is_some() {
            return supervisor::run(self.child().args(&self.arguments)).map(Supervision::Refused);
        }
        Ok(Supervision::Work(worker))
    }
}

/// What is left for a process to do after [`Invocation::supervise`].
#[doc(hidden)]
#[derive(Debug)]
pub enum Supervision {
    /// The work itself.
    Work(Worker),
    /// To report that the work was refused memory.
    Refused(Refusal),
}

/// The process that does the work.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Worker {
    printing: Arc<AtomicBool>,
}

impl Worker {
    /// From here on, a refusal must not put `unknown` after the answer.
    pub fn start_printing(&self) {
        self.printing.store(true, Relaxed);
    }
}

/// A process ran out of memory. It prints as the reason for the user.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal {
    cap: Option<Cap>,
    /// Whether it had begun to print its answer.
    pub was_printing: bool,
}

impl Refusal {
    /// Reads the exit code of an [`Invocation::child`].
    pub fn of_exit_code(code: i32) -> Option<Refusal> {
        matches!(code, ABORTED_WORKING | ABORTED_PRINTING)
            .then(|| Refusal { cap: Cap::of_ulimit(), was_printing: code == ABORTED_PRINTING })
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the memory limit was reached: ")?;
        match self.cap {
            Some(Cap { setter, bytes }) => write!(f, "{setter} allows {} MiB", bytes >> 20),
            None => f.write_str("the system refused more"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Cap {
    setter: &'static str,
    bytes: u64,
}

impl Cap {
    fn of_ulimit() -> Option<Cap> {
        #[cfg(unix)]
        return supervisor::lowest_ulimit();
        #[cfg(not(unix))]
        None
    }
}

/// Whether the process was started with Ctrl-C ignored, as a shell starts a job in the background.
/// Ask before setting a handler. Only Linux tells safe code.
#[doc(hidden)]
pub fn ignores_interrupts() -> bool {
    /// The bit of signal 2.
    const SIGINT: u128 = 1 << 1;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok())
        .is_some_and(|m| m & SIGINT != 0)
}
