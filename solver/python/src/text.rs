//! Single formulas and programs, to and from text.

use std::fmt::{self, Display, Write};

use cpdl_formats::{Constraint, Stop, Syntax, print};
use pyo3::prelude::*;

use crate::fault::Fault;
use crate::job::Run;
use crate::nodes::{Built, Expression, Listed, Node};

const MAX_TEXT_BYTES: usize = 512 << 20;

/// Shared subformulas can make a text exponentially long, so it is never built without a bound.
struct Bounded {
    text: String,
    bytes: usize,
    stop: Stop,
}

impl Write for Bounded {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.stop.poll().map_err(|_| fmt::Error)?;
        self.text.push_str(piece);
        if self.text.len() > self.bytes { Err(fmt::Error) } else { Ok(()) }
    }
}

/// The text up to about this many bytes, and whether that is all of it.
fn start(text: impl Display, bytes: usize, run: &Run) -> Result<(String, bool), Fault> {
    let mut bounded = Bounded { text: String::new(), bytes, stop: run.limits().stop() };
    let is_whole = write!(bounded, "{text}").is_ok();
    bounded.stop.check()?;
    Ok((bounded.text, is_whole))
}

pub fn whole(text: impl Display, run: &Run) -> Result<String, Fault> {
    let (text, is_whole) = start(text, MAX_TEXT_BYTES, run)?;
    let too_long = || format!("the text is longer than {} MiB", MAX_TEXT_BYTES >> 20);
    is_whole.then_some(text).ok_or_else(|| Fault::Limit(too_long()))
}

/// The last of the nodes as `.cpdl`: whole, or cut off after `limit` bytes.
#[pyfunction]
pub fn print_expression(py: Python<'_>, nodes: String, limit: Option<usize>) -> PyResult<String> {
    Run::unlimited().perform(py, move |run| {
        let mut syntax = Syntax::default();
        let built = Built::new(&mut syntax, &serde_json::from_str::<Vec<Node>>(&nodes)?)?;
        let text: &dyn Display = match built.0.last() {
            Some(&Expression::Formula(formula)) => &print::formula(&syntax, formula),
            Some(&Expression::Program(program)) => &print::program(&syntax, program),
            None => &"",
        };
        let Some(limit) = limit else { return whole(text, run) };
        let (text, is_whole) = start(text, limit, run)?;
        Ok(if is_whole { text } else { text + " ..." })
    })
}

/// The nodes of a formula, which is the last of them.
#[pyfunction]
pub fn parse_formula(py: Python<'_>, text: String) -> PyResult<String> {
    Run::unlimited().perform(py, move |_| {
        let problem = cpdl_formats::parse(&text)?;
        let [Constraint::Local(formula)] = Vec::from_iter(problem.constraints())[..] else {
            return Err(Fault::Usage("expected one formula; `parse` reads statements".to_owned()));
        };
        if problem.syntax().atoms().any(|atom| problem.syntax().is_auxiliary(atom)) {
            return Err(Fault::Usage(
                "`along` is part of a statement; `parse` reads it".to_owned(),
            ));
        }
        let listed = Listed::new(problem.syntax())?;
        Ok(serde_json::to_string(&listed.nodes[..=listed.formulas[formula.index()]])?)
    })
}
