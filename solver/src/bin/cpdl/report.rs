//! Tells how one problem ended: as a word, as a line of a batch, or as JSON.

use std::io::{self, Write};
use std::time::Instant;

use cpdl_formats::Entry;
use cpdl_formats::certificate::Answer;
use cpdl_formats::owl::Omission;
use cpdl_solver::Solution;
use serde::Serialize;

use crate::console::{self, answer_word, field};
use crate::destination;
use crate::exit::{Exit, Failure};
use crate::member::Member;
use crate::watchdog::Watchdog;

/// How the outcome of one problem is told.
#[derive(Clone)]
pub struct Voice {
    pub name: String,
    pub json: bool,
    pub member: Option<Member>,
    /// Whether each line starts with the name.
    pub in_batch: bool,
    pub started: Instant,
}

#[derive(Serialize)]
struct Unanswered<'a> {
    name: &'a str,
    answer: Option<&'static str>,
    checked: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
    times: serde_json::Value,
}

impl Voice {
    pub fn new(name: &str, json: bool) -> Self {
        Voice {
            name: name.to_owned(),
            json,
            member: None,
            in_batch: false,
            started: Instant::now(),
        }
    }

    pub fn seconds(&self) -> f64 {
        rounded(self.started.elapsed().as_secs_f64())
    }

    /// The line with the answer, or with what stands in its place.
    pub fn first_line(&self, word: &str) -> String {
        let name = if self.in_batch { format!("{}\t", field(&self.name)) } else { String::new() };
        format!("{name}{}\n", answer_word(word))
    }

    pub fn note(&self, message: &str) {
        console::note(&self.about(message));
    }

    fn about(&self, message: &str) -> String {
        let named =
            !self.in_batch || message.starts_with(self.name.split(':').next().unwrap_or(""));
        if named { message.to_owned() } else { format!("{}: {message}", field(&self.name)) }
    }

    /// Takes over from the watchdog, names the files that were written, and tells how the work ended.
    pub fn conclude<T>(
        &self,
        watchdog: &Watchdog,
        work: Result<T, Failure>,
        tell: impl FnOnce(T) -> Result<Exit, Failure>,
    ) -> Result<Exit, Failure> {
        watchdog.stand_down();
        match work.and_then(|result| destination::publish().map(|()| result)) {
            Ok(result) => tell(result),
            Err(failure) => {
                drop(destination::discard_unfinished());
                Ok(self.fail(&failure))
            }
        }
    }

    pub fn fail(&self, failure: &Failure) -> Exit {
        let written = console::output(|out| self.write_failure(out, failure));
        console::diagnostic(self.diagnose(failure));
        written.map_or_else(|unwritten| unwritten.print(), |_| failure.exit)
    }

    /// What goes to standard error when there is no answer.
    pub fn diagnose(&self, failure: &Failure) -> String {
        let line =
            if failure.exit == Exit::Unknown { console::note_line } else { console::error_line };
        line(&self.about(&failure.message))
    }

    /// What goes to standard output when there is no answer.
    pub fn write_failure(&self, out: &mut dyn Write, failure: &Failure) -> io::Result<()> {
        let (unknown, message) = (failure.exit == Exit::Unknown, failure.message.as_str());
        match (self.json, unknown) {
            (true, _) => {
                let report = Unanswered {
                    name: &self.name,
                    answer: unknown.then_some("unknown"),
                    checked: false,
                    reason: unknown.then_some(message),
                    error: (!unknown).then_some(message),
                    times: serde_json::json!({ "total": self.seconds() }),
                };
                json_line(out, &report)
            }
            (false, true) => out.write_all(self.first_line("unknown").as_bytes()),
            (false, false) if self.in_batch => out.write_all(self.first_line("error").as_bytes()),
            (false, false) => Ok(()),
        }
    }

    /// Says why no picture was drawn, if none was.
    pub fn excuse_picture(&self, answer: Answer) {
        if let Answer::Unsat | Answer::Valid = answer {
            self.note(&format!("the answer is {answer}, so there is no model to draw"));
        }
    }

    /// Lists what the reader assumed, and what it left out of an ontology.
    pub fn tell_reading(&self, entry: &Entry) {
        for warning in &entry.warnings {
            console::warning(&self.about(&warning.to_string()));
        }
        if let Some(caveat) = entry.caveat() {
            self.note(&format!("{caveat}\n{:#}", entry.dropped));
        }
    }
}

pub fn json_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

fn rounded(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

/// What an answer is about, when part of an ontology was left out.
#[derive(Serialize)]
pub struct Scope<'a> {
    holds_of: &'static str,
    note: String,
    dropped: &'a [Omission],
}

impl<'a> Scope<'a> {
    pub fn new(entry: &'a Entry, answer: Answer) -> Option<Self> {
        let is_proof = matches!(answer, Answer::Unsat | Answer::Valid);
        let holds_of = if is_proof { "whole ontology" } else { "kept axioms" };
        entry.caveat().map(|note| Scope { holds_of, note, dropped: &entry.dropped })
    }
}

/// The fields that every answer has in JSON.
#[derive(Serialize)]
pub struct Report<'a> {
    name: &'a str,
    answer: Answer,
    checked: bool,
    times: Times,
    sizes: Sizes,
    search: Search,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<String>,
    #[serde(flatten)]
    scope: Option<Scope<'a>>,
}

/// In seconds.
#[derive(Serialize)]
struct Times {
    read: f64,
    solve: f64,
    check: f64,
    total: f64,
}

/// Of the problem, and then of the certificate.
#[derive(Serialize)]
struct Sizes {
    statements: usize,
    formulas: usize,
    atoms: usize,
    programs: usize,
    worlds: usize,
    edges: usize,
    lemmas: usize,
}

#[derive(Serialize)]
struct Search {
    worlds: u64,
    lemmas: u64,
    conflicts: u64,
    steps: usize,
}

impl<'a> Report<'a> {
    pub fn new(voice: &Voice, entry: &'a Entry, solution: &Solution, read_seconds: f64) -> Self {
        let (syntax, stats) = (entry.problem.syntax(), solution.stats());
        Report {
            name: &entry.name,
            answer: solution.answer(),
            checked: solution.checked(),
            times: Times {
                read: read_seconds,
                solve: rounded(stats.solve_seconds),
                check: rounded(stats.check_seconds),
                total: voice.seconds(),
            },
            sizes: Sizes {
                statements: entry.problem.statements().len(),
                formulas: syntax.formulas().len(),
                atoms: syntax.atoms().len(),
                programs: syntax.actions().len(),
                worlds: stats.worlds,
                edges: stats.edges,
                lemmas: stats.lemmas,
            },
            search: Search {
                worlds: stats.search_worlds,
                lemmas: stats.search_lemmas,
                conflicts: stats.search_conflicts,
                steps: stats.search_steps,
            },
            certificate: None,
            scope: Scope::new(entry, solution.answer()),
        }
    }

    pub fn answer(&self) -> Answer {
        self.answer
    }

    pub fn print_stats(&self) {
        let Times { read, solve, check, total } = self.times;
        let Sizes { statements, formulas, atoms, programs, worlds, edges, lemmas } = self.sizes;
        let Search { worlds: built, lemmas: learned, conflicts, steps } = self.search;
        let (name, checked) =
            (field(self.name), if self.checked { "checked" } else { "not checked" });
        console::diagnostic(format!(
            "{name}
  problem      statements {statements}, formulas {formulas}, atoms {atoms}, programs {programs}
  search       worlds {built}, lemmas {learned}, conflicts {conflicts}, steps {steps}
  certificate  worlds {worlds}, edges {edges}, lemmas {lemmas}, {checked}
  seconds      read {read:.3}, solve {solve:.3}, check {check:.3}, total {total:.3}\n"
        ));
    }
}
