//! Runs a command under limits and measures it.

use std::fs::File;
use std::io;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// What a run may use.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// CPU seconds. A run that waits instead is stopped after four times as long, plus a second.
    pub seconds: f64,
    /// Address space in MiB.
    pub memory: u64,
}

/// What a run used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Usage {
    /// CPU seconds, user and system.
    pub seconds: f64,
    /// Peak resident memory in KiB. Linux counts what the caller held when it started the run.
    pub peak: u64,
    /// Whether it overran the time limit.
    pub timed_out: bool,
    /// Its exit code, unless a signal ended it.
    pub code: Option<i32>,
}

/// Runs a command with its standard output and error sent to two files.
pub fn run(words: &[String], budget: Budget, out: &Path, err: &Path) -> io::Result<Usage> {
    let (program, arguments) = words.split_first().ok_or(io::Error::other("empty command"))?;
    let mut command = Command::new(program);
    command.args(arguments).process_group(0).stdin(Stdio::null());
    command.stdout(File::create(out)?).stderr(File::create(err)?);
    // SAFETY: the closure makes only system calls, and neither allocates nor locks.
    unsafe { command.pre_exec(move || impose(budget)) };
    let named = |error: io::Error| io::Error::new(error.kind(), format!("{program}: {error}"));
    let id = command.spawn().map_err(named)?.id() as libc::pid_t;

    let (finished, watch) = mpsc::channel::<()>();
    let watchdog = std::thread::spawn(move || {
        let patience = Duration::from_secs_f64(4.0 * budget.seconds + 1.0);
        let late = watch.recv_timeout(patience) == Err(RecvTimeoutError::Timeout);
        // SAFETY: a plain system call, on the process group made above. It also ends stragglers.
        unsafe { libc::kill(-id, libc::SIGKILL) };
        late
    });
    let waited = wait(id);
    drop(finished);
    let late = watchdog.join().unwrap_or(true);
    let (status, usage) = waited?;

    let in_seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let seconds = in_seconds(usage.ru_utime) + in_seconds(usage.ru_stime);
    let code = libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status));
    let stopped = libc::WIFSIGNALED(status) && libc::WTERMSIG(status) == libc::SIGXCPU;
    let peak = usage.ru_maxrss as u64 >> if cfg!(target_os = "macos") { 10 } else { 0 };
    Ok(Usage { seconds, peak, timed_out: late || stopped || seconds > budget.seconds, code })
}

fn wait(id: libc::pid_t) -> io::Result<(i32, libc::rusage)> {
    // SAFETY: `rusage` is plain numbers, for which zero is valid.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed() });
    // SAFETY: both pointers are to live values.
    while unsafe { libc::wait4(id, &mut status, 0, &mut usage) } < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok((status, usage))
}

/// Sets the limits, as far as the system allows. Many provers recurse, so the stack gets the most.
fn impose(budget: Budget) -> io::Result<()> {
    let limits = [
        (libc::RLIMIT_CPU, budget.seconds.ceil() as libc::rlim_t),
        (libc::RLIMIT_AS, budget.memory.saturating_mul(1 << 20) as libc::rlim_t),
        (libc::RLIMIT_STACK, libc::RLIM_INFINITY),
        (libc::RLIMIT_CORE, 0),
    ];
    for (resource, wanted) in limits {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the pointer is to a live value.
        let failed = unsafe {
            libc::getrlimit(resource, &mut limit);
            let allowed = wanted.min(limit.rlim_max);
            // Below the hard limit the kernel sends SIGXCPU, which tells a timeout from a crash.
            let grace = libc::rlim_t::from(resource == libc::RLIMIT_CPU);
            let rlim_max = allowed.saturating_add(grace).min(limit.rlim_max);
            libc::setrlimit(resource, &libc::rlimit { rlim_cur: allowed, rlim_max }) != 0
        };
        if failed {
            return Err(io::Error::last_os_error());
        }
    }
    Ok(())
}
