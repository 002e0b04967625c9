//! The line that shows a long run's progress on a terminal.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use super::console;
use crate::Progress;

const DELAY: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);
const BAR_WIDTH: u64 = 24;
/// Back to the start of the line, which is then erased.
const ERASE: &str = "\r\x1b[K";

pub struct ProgressLine {
    started: Instant,
    /// When to draw next; never, if standard error is no terminal.
    due: Option<Instant>,
    drawn: bool,
}

impl ProgressLine {
    pub fn new() -> Self {
        let capable = std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        let started = Instant::now();
        let due = (capable && io::stderr().is_terminal()).then(|| started + DELAY);
        ProgressLine { started, due, drawn: false }
    }

    pub fn update(&mut self, text: impl FnOnce() -> String) {
        let now = Instant::now();
        if self.due.is_some_and(|due| now >= due) {
            (self.due, self.drawn) = (Some(now + INTERVAL), true);
            let seconds = (now - self.started).as_secs_f64();
            // Wrapping is turned off, because a wrapped line could not be erased.
            console::diagnostic(format!("{ERASE}\x1b[?7l{seconds:.1} s  {}\x1b[?7h", text()));
        }
    }

    pub fn clear(&mut self) {
        if std::mem::take(&mut self.drawn) {
            console::diagnostic(ERASE);
        }
    }
}

pub fn bar(done: u64, all: u64) -> String {
    let filled = "#".repeat((BAR_WIDTH * done.min(all) / all.max(1)) as usize);
    format!("[{filled:-<width$}] {done}/{all}", width = BAR_WIDTH as usize)
}

pub fn describe(progress: Progress) -> String {
    let Progress { phase, worlds, lemmas, conflicts, classified, depth, .. } = progress;
    match classified {
        (_, 0) if depth > 0 => format!("{phase}  depth {depth}  {worlds} worlds  {lemmas} lemmas"),
        (_, 0) => format!("{phase}  {worlds} worlds  {lemmas} lemmas  {conflicts} conflicts"),
        (done, all) => format!("{phase}  {}  {worlds} worlds", bar(done, all)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_shows_the_depth_or_the_classes_where_there_are_any() {
        let deep = Progress { depth: 17, ..Progress::default() };
        assert!(describe(deep).contains("depth 17"));
        assert!(!describe(Progress::default()).contains("depth"));
        assert!(describe(Progress { classified: (3, 12), ..deep }).contains("[######---"));
    }
}
