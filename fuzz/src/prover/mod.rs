//! Other people's provers: their input, their process and their verdict.

mod dialect;
mod process;

use std::path::Path;
use std::{fs, io};

use cpdl_formats::{Logic, Problem};

pub use dialect::{Dialect, Inexpressible};
pub use process::{Budget, Usage, run};

use crate::Case;

/// A command line. `{file}` stands for the problem, and `{out}` for a file that it may write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template(Vec<String>);

impl std::str::FromStr for Template {
    type Err = String;

    /// Splits at white space outside quotes. No shell is involved.
    fn from_str(line: &str) -> Result<Template, String> {
        let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
        for c in line.chars() {
            match (quote, c) {
                (Some(open), _) if open == c => quote = None,
                (None, '\'' | '"') => (quote, word) = (Some(c), word.or(Some(String::new()))),
                (None, _) if c.is_whitespace() => words.extend(word.take()),
                _ => word.get_or_insert_default().push(c),
            }
        }
        words.extend(word);
        match quote {
            Some(open) => Err(format!("the command has an unclosed {open}")),
            None if words.is_empty() => Err("the command is empty".to_owned()),
            None => Ok(Template(words)),
        }
    }
}

impl Template {
    /// The program and its arguments. Without a `{file}`, the problem is the last argument.
    pub fn words(&self, file: &Path, out: &Path) -> Vec<String> {
        let (file, out) = (file.to_string_lossy(), out.to_string_lossy());
        let fill = |word: &String| word.replace("{out}", &out).replace("{file}", &file);
        let mut words: Vec<String> = self.0.iter().map(fill).collect();
        if !self.0.iter().any(|word| word.contains("{file}")) {
            words.push(file.into_owned());
        }
        words
    }
}

/// Whether a prover says that there is a model, by the last verdict in its output.
///
/// Konclude goes on to answer after an `{error}`, so that mark voids the verdict.
pub fn verdict(output: &str) -> Option<bool> {
    let output = output.to_lowercase();
    let words =
        output.split_whitespace().map(|word| word.trim_matches(|c: char| !c.is_alphanumeric()));
    let (mut verdict, mut negated) = (None, false);
    for word in words {
        match word {
            "sat" | "satisfiable" | "consistent" | "invalid" => verdict = Some(!negated),
            "unsat" | "unsatisfiable" | "inconsistent" | "valid" => verdict = Some(negated),
            _ => {}
        }
        negated = word == "not";
    }
    verdict.filter(|_| !output.contains("{error}"))
}

/// A prover under test.
#[derive(Clone, Debug)]
pub struct Prover {
    /// How to start it.
    pub command: Template,
    /// What it reads.
    pub dialect: Dialect,
    /// What its command makes it assume beyond the file.
    pub logic: Option<Logic>,
    /// What each run may use.
    pub budget: Budget,
}

impl Prover {
    /// The problem that the prover decides when it reads `case`.
    pub fn meaning(&self, case: &Case) -> Problem {
        let mut problem = case.problem();
        if let Some(logic) = self.logic {
            logic.impose(&mut problem);
        }
        problem
    }

    /// Whether the prover finds a model. `None` if it gives no answer or cannot be asked.
    pub fn ask(&self, case: &Case) -> io::Result<Option<bool>> {
        let Ok(text) = self.dialect.print(&case.problem()) else { return Ok(None) };
        let folder = tempfile::tempdir()?;
        let [file, result, out, err] =
            ["problem", "result", "out", "err"].map(|name| folder.path().join(name));
        let file = file.with_extension(self.dialect.extension());
        fs::write(&file, text)?;
        let usage = run(&self.command.words(&file, &result), self.budget, &out, &err)?;
        if usage.timed_out || usage.code.is_none() {
            return Ok(None);
        }
        Ok(verdict(&String::from_utf8_lossy(&[fs::read(err)?, fs::read(out)?].join(&b'\n'))))
    }
}
