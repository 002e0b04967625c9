//! Does work on a thread of its own, while the caller's thread watches for limits and for Ctrl-C.
//!
//! Python handles signals only on its main thread, and only when that thread asks. So the caller
//! must stay free, and it then also returns in time if the work is waiting for input.

use std::num::NonZeroUsize;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use cpdl_solver::{Engine, Limits, Options};
use pyo3::prelude::*;

use crate::fault::Fault;

const NAP: Duration = Duration::from_millis(20);
/// How long cancelled work gets to end and free its memory, before it is left to do so alone.
const GRACE: Duration = Duration::from_millis(400);
/// The share of the time limit after which an answer is no longer polished.
const POLISH_SHARE: f64 = 0.9;

/// The options of one call from Python. Its clock starts when it is made.
#[pyclass(frozen, module = "cpdl._native")]
#[derive(Clone)]
pub struct Run {
    pub options: Options,
    started: Instant,
}

#[pymethods]
impl Run {
    #[new]
    #[pyo3(signature = (timeout=None, memory=None, engine="learning", check=true, threads=None))]
    fn new(
        timeout: Option<f64>,
        memory: Option<f64>,
        engine: &str,
        check: bool,
        threads: Option<i64>,
    ) -> PyResult<Run> {
        for (name, value, unit) in [("timeout", timeout, "seconds"), ("memory", memory, "MiB")] {
            if let Some(value) = value.filter(|value| value.is_nan() || *value < 0.0) {
                Err(Fault::Usage(format!("{name} is a number of {unit}, not {value}")))?;
            }
        }
        let mut run = Run::unlimited();
        // A time too long to represent never ends.
        let timeout = timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        run.options.limits.deadline = timeout.and_then(|time| run.started.checked_add(time));
        run.options.limits.memory = memory.map(|mebibytes| (mebibytes * 1_048_576.0) as usize);
        run.options.check = check;
        let count = |threads| usize::try_from(threads).ok().and_then(NonZeroUsize::new);
        let threads = threads.map(|threads| count(threads).ok_or("threads is at least 1"));
        run.options.threads = threads.transpose().map_err(|why| Fault::Usage(why.to_owned()))?;
        run.options.engine = match engine {
            "learning" => Engine::Learning,
            "tableau" => Engine::Tableau(Default::default()),
            _ => Err(Fault::Usage(format!("engine is `learning` or `tableau`, not `{engine}`")))?,
        };
        Ok(run)
    }
}

impl Run {
    pub fn unlimited() -> Run {
        Run { options: Options::default(), started: Instant::now() }
    }

    pub fn limits(&self) -> &Limits {
        &self.options.limits
    }

    /// Options for shrinking a model or a set of statements, which leave time to return the result.
    pub fn polishing(&self) -> Options {
        let (mut options, started) = (self.options.clone(), self.started);
        let earlier = |end: Instant| started + (end - started).mul_f64(POLISH_SHARE);
        options.limits.deadline = options.limits.deadline.map(earlier);
        options
    }

    /// Does the work without the GIL. A panic in it becomes an exception.
    pub fn perform<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Run) -> Result<T, Fault> + Send + 'static,
    ) -> PyResult<T> {
        let (run, (sender, mut outcome)) = (self.clone(), mpsc::channel());
        // Sending fails only if the caller has given up waiting.
        let started = thread::Builder::new().spawn(move || drop(sender.send(work(&run))));
        started.map_err(|error| Fault::Limit(format!("cannot start a thread: {error}")))?;
        let limit = || self.limits().reached().map(|reason| Fault::Limit(reason.to_string()));
        loop {
            match wait(py, &mut outcome, NAP) {
                Some(Err(Fault::Stopped)) => return Err(limit().unwrap_or(Fault::Stopped).into()),
                Some(result) => return Ok(result?),
                None => {}
            }
            if let Some(error) = py.check_signals().err().or_else(|| limit().map(PyErr::from)) {
                self.limits().monitor.cancel();
                wait(py, &mut outcome, GRACE);
                return Err(error);
            }
        }
    }
}

/// `None` if the work is still going on after this time.
fn wait<T: Send>(
    py: Python<'_>,
    outcome: &mut Receiver<Result<T, Fault>>,
    time: Duration,
) -> Option<Result<T, Fault>> {
    match py.detach(move || outcome.recv_timeout(time)) {
        Ok(result) => Some(result),
        Err(RecvTimeoutError::Timeout) => None,
        Err(RecvTimeoutError::Disconnected) => {
            Some(Err(Fault::Internal("cpdl panicked; standard error has the place".to_owned())))
        }
    }
}
