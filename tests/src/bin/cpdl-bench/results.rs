//! The table of raw results: one row for each problem and solver.

use std::collections::HashMap;
use std::path::PathBuf;
use std::{fmt, fs};

use crate::{Result, at};

pub const HEADER: &str = "set\tproblem\tsolver\toutcome\tseconds\tpeak_kib\tlimit\texpected";

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A word such as `sat`, or the digest of a hierarchy.
    Answer(String),
    Timeout,
    /// Not run, because smaller problems of the family timed out.
    Skipped,
    Unknown,
    /// It crashed, ran out of memory or printed no answer.
    Failed,
    /// Our checker refused our own certificate.
    Rejected,
    /// The peer cannot be asked this problem.
    Unsupported,
}

const WORDS: [(&str, Outcome); 6] = [
    ("timeout", Outcome::Timeout),
    ("skipped", Outcome::Skipped),
    ("unknown", Outcome::Unknown),
    ("failed", Outcome::Failed),
    ("rejected", Outcome::Rejected),
    ("unsupported", Outcome::Unsupported),
];

impl From<&str> for Outcome {
    fn from(text: &str) -> Outcome {
        let known = WORDS.into_iter().find(|(word, _)| *word == text);
        known.map_or_else(|| Outcome::Answer(text.to_owned()), |(_, outcome)| outcome)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Outcome::Answer(answer) => f.pad(answer),
            _ => f.pad(WORDS.iter().find(|(_, outcome)| outcome == self).ok_or(fmt::Error)?.0),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Row {
    pub set: String,
    pub problem: String,
    pub solver: String,
    pub outcome: Outcome,
    pub seconds: f64,
    pub peak: u64,
    pub limit: f64,
    pub expected: String,
}

impl Row {
    pub fn answer(&self) -> Option<&str> {
        if let Outcome::Answer(answer) = &self.outcome { Some(answer) } else { None }
    }

    /// Whether it has an answer that the expected one does not contradict.
    pub fn solved(&self) -> bool {
        self.answer().is_some_and(|answer| self.expected.is_empty() || answer == self.expected)
    }

    pub fn key(&self) -> [String; 3] {
        [&self.set, &self.problem, &self.solver].map(String::clone)
    }

    fn parse(line: &str) -> Option<Row> {
        let cells: [&str; 8] = line.split('\t').collect::<Vec<_>>().try_into().ok()?;
        let [set, problem, solver, outcome, seconds, peak, limit, expected] = cells;
        Some(Row {
            set: set.into(),
            problem: problem.into(),
            solver: solver.into(),
            outcome: outcome.into(),
            seconds: seconds.parse().ok()?,
            peak: peak.parse().ok()?,
            limit: limit.parse().ok()?,
            expected: expected.into(),
        })
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Row { outcome, seconds, peak, limit, expected, .. } = self;
        write!(f, "{}\t{outcome}\t{seconds:.4}\t{peak}\t{limit}\t{expected}", self.key().join("\t"))
    }
}

/// The rows of the files. A later row replaces one for the same problem and solver.
pub fn read(paths: &[PathBuf]) -> Result<Vec<Row>> {
    let (mut rows, mut positions) = (Vec::<Row>::new(), HashMap::new());
    for path in paths {
        let text = fs::read_to_string(path).map_err(at(path))?;
        for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| *line != HEADER) {
            let malformed = || at(path)(format!("line {number} is not a row of results"));
            let row = Row::parse(line).ok_or_else(malformed)?;
            match *positions.entry(row.key()).or_insert(rows.len()) {
                position if position < rows.len() => rows[position] = row,
                _ => rows.push(row),
            }
        }
    }
    Ok(rows)
}

/// The different values, in order of first appearance.
pub fn distinct<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    for value in values {
        if !seen.contains(&value) {
            seen.push(value);
        }
    }
    seen
}
