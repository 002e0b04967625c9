//! The report on one problem, with an answer or without one.

use std::fmt;
use std::time::Duration;

use cpdl_formats::certificate::Answer;
use cpdl_formats::owl::Omission;
use cpdl_formats::system::System;
use cpdl_formats::{Design, Entry, Warning};
use serde::Serialize;

use super::pairs::field;
use crate::answer::solution::ProblemSizes;
use crate::vacuity::{Finding, Vacuity};
use crate::{Decided, Solution};

/// The report on a problem that got no answer.
#[derive(Clone, Debug, Serialize)]
pub struct Unanswered<'a> {
    name: &'a str,
    answer: Option<&'static str>,
    checked: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
    times: serde_json::Value,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [Warning],
}

impl<'a> Unanswered<'a> {
    /// The run reached a limit, or was interrupted, after the `total` time.
    pub fn unknown(name: &'a str, reason: &'a str, total: Duration) -> Self {
        let (answer, reason) = (Some("unknown"), Some(reason));
        Unanswered { answer, reason, error: None, ..Unanswered::error(name, "", total) }
    }

    /// The run failed, as on bad input, after the `total` time.
    pub fn error(name: &'a str, error: &'a str, total: Duration) -> Self {
        let times = serde_json::json!({ "total": rounded(total.as_secs_f64()) });
        Unanswered {
            name,
            answer: None,
            checked: false,
            reason: None,
            error: Some(error),
            times,
            warnings: &[],
        }
    }

    /// Adds the reader's warnings, if the problem was read.
    pub fn with_warnings(self, warnings: &'a [Warning]) -> Self {
        Unanswered { warnings, ..self }
    }
}

fn rounded(seconds: f64) -> f64 {
    (seconds * 1e6).round() / 1e6
}

/// What an answer is about, when part of an ontology was left out.
#[derive(Clone, Debug, Serialize)]
pub struct Scope<'a> {
    holds_of: &'static str,
    note: String,
    dropped: &'a [Omission],
}

impl<'a> Scope<'a> {
    /// `None` if nothing was left out.
    pub fn new(entry: &'a Entry, answer: Answer) -> Option<Self> {
        let is_proof = matches!(answer, Answer::Unsat | Answer::Valid);
        let holds_of = if is_proof { "whole ontology" } else { "kept axioms" };
        entry.caveat().map(|note| Scope { holds_of, note, dropped: &entry.dropped })
    }
}

/// The report on an answer. It prints as `--stats` does.
#[derive(Clone, Debug, Serialize)]
pub struct Report<'a> {
    name: &'a str,
    answer: Answer,
    checked: bool,
    times: Times,
    sizes: Sizes,
    search: Search,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    property: Option<Subject<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    depth: Option<usize>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    vacuous: &'a [Finding],
    #[serde(flatten)]
    scope: Option<Scope<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    warnings: &'a [Warning],
}

/// A system's property, as its author knows it.
#[derive(Clone, Debug, Serialize)]
struct Subject<'a> {
    index: usize,
    name: Option<&'a str>,
    file: Option<&'a str>,
    line: Option<usize>,
    text: Option<&'a str>,
}

impl<'a> Subject<'a> {
    fn new(system: &'a System, position: usize) -> Self {
        let own = &system.properties()[position];
        let [name, file, text] = [&own.label, &own.file, &own.text].map(Option::as_deref);
        Subject { index: position + 1, name, file, line: own.line, text }
    }
}

/// In seconds.
#[derive(Clone, Debug, Serialize)]
struct Times {
    read: f64,
    solve: f64,
    check: f64,
    total: f64,
}

/// Of the problem, and then of the certificate.
#[derive(Clone, Debug, Serialize)]
struct Sizes {
    #[serde(flatten)]
    problem: ProblemSizes,
    worlds: usize,
    edges: usize,
    lemmas: usize,
}

#[derive(Clone, Debug, Serialize)]
struct Search {
    worlds: u64,
    lemmas: u64,
    conflicts: u64,
    steps: usize,
}

impl<'a> Report<'a> {
    /// Its times count only solving and checking, until [`Report::timed`] adds the rest.
    pub fn new(entry: &'a Entry, solution: &Solution) -> Self {
        let question = entry.problem.question();
        Report {
            property: question.map(|own| Subject::new(&own.system, own.position)),
            depth: question.and_then(|own| own.depth),
            scope: Scope::new(entry, solution.answer()),
            warnings: &entry.warnings,
            ..Report::plain(&entry.name, ProblemSizes::of(&entry.problem), solution)
        }
    }

    /// The report on the property at this position, under a name. Its times and sizes are those of all
    /// the properties that were settled with it.
    pub fn of_property(
        name: &'a str,
        design: &'a Design,
        position: usize,
        decided: &Decided,
    ) -> Self {
        Report {
            answer: decided.answer(),
            property: Some(Subject::new(&design.system, position)),
            depth: design.depth,
            warnings: &design.warnings,
            ..Report::plain(name, decided.evidence().sizes, decided.evidence())
        }
    }

    fn plain(name: &'a str, problem: ProblemSizes, solution: &Solution) -> Self {
        let stats = solution.stats();
        Report {
            name,
            answer: solution.answer(),
            checked: solution.checked(),
            times: Times {
                read: 0.0,
                solve: rounded(stats.solve_seconds),
                check: rounded(stats.check_seconds),
                total: rounded(stats.solve_seconds + stats.check_seconds),
            },
            sizes: Sizes {
                problem,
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
            property: None,
            depth: None,
            vacuous: &[],
            scope: None,
            warnings: &[],
        }
    }

    /// Adds the time that reading took, and the time of the whole run.
    pub fn timed(mut self, read: Duration, total: Duration) -> Self {
        self.times.read = rounded(read.as_secs_f64());
        self.times.total = rounded(total.as_secs_f64());
        self
    }

    /// Adds the ways in which the answer is vacuous.
    pub fn with_vacuity(self, vacuity: &'a Vacuity) -> Self {
        Report { vacuous: &vacuity.findings, ..self }
    }

    /// Adds the name of the file that the certificate was written to.
    pub fn with_certificate(mut self, file: Option<&std::path::Path>) -> Self {
        self.certificate = file.map(|path| path.to_string_lossy().into_owned());
        self
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Times { read, solve, check, total } = self.times;
        let Sizes { problem, worlds, edges, lemmas } = self.sizes;
        let ProblemSizes { statements, formulas, atoms, programs } = problem;
        let Search { worlds: built, lemmas: learned, conflicts, steps } = self.search;
        let (name, checked) =
            (field(self.name), if self.checked { "checked" } else { "not checked" });
        writeln!(
            f,
            "{name}
  problem      statements {statements}, formulas {formulas}, atoms {atoms}, programs {programs}
  search       worlds {built}, lemmas {learned}, conflicts {conflicts}, steps {steps}
  certificate  worlds {worlds}, edges {edges}, lemmas {lemmas}, {checked}
  seconds      read {read:.3}, solve {solve:.3}, check {check:.3}, total {total:.3}"
        )
    }
}
