//! An answer, and what can be had from it on demand: certificate, model, witness and explanation.

use std::sync::{Arc, Mutex};

use cpdl_formats::Entry;
use cpdl_solver::explain::Explanation;
use cpdl_solver::report::{Classes, Extent, Individuals, Report};
use cpdl_solver::show::{self, Diagram, Names};
use cpdl_solver::vacuity::{Effort, examine};
use pyo3::prelude::*;
use serde::Serialize;

use crate::fault::Fault;
use crate::job::Run;
use crate::problem::Problem;

/// A longer table would flood a prompt. The model's values hold every world.
const MAX_TABLE_ROWS: usize = 203;

#[pyclass(frozen, module = "cpdl._native")]
pub struct Solution {
    entry: Arc<Entry>,
    /// A long proof is read back from a file, which only one thread may do at a time.
    solution: Arc<Mutex<cpdl_solver::Solution>>,
    #[pyo3(get)]
    report: String,
}

#[pyfunction]
pub fn solve(py: Python<'_>, problem: &Problem, run: &Run) -> PyResult<Solution> {
    problem.perform(py, run, |entry, run| {
        Solution::new(entry, cpdl_solver::solve(&entry.problem, &run.options)?)
    })
}

#[pyfunction]
pub fn vacuity(py: Python<'_>, problem: &Problem, run: &Run) -> PyResult<String> {
    problem.perform(py, run, |entry, run| {
        let vacuity = examine(&entry.problem, Effort::Full, &run.polishing())?;
        match vacuity.unfinished.filter(|_| vacuity.findings.is_empty()) {
            Some(reason) => Err(Fault::Limit(reason)),
            None => Ok(serde_json::to_string(&vacuity.findings)?),
        }
    })
}

/// The solution, and its pairs.
#[pyfunction]
pub fn classify(
    py: Python<'_>,
    problem: &Problem,
    all: bool,
    run: &Run,
) -> PyResult<(Solution, String)> {
    problem.perform(py, run, move |entry, run| {
        let solution = cpdl_solver::classify(&entry.problem, &run.options)?;
        let pairs = Classes::new(entry.problem.syntax(), &solution, extent(all));
        let pairs = serde_json::to_string(&pairs)?;
        Ok((Solution::new(entry, solution)?, pairs))
    })
}

/// The solution, and its pairs.
#[pyfunction]
pub fn realize(
    py: Python<'_>,
    problem: &Problem,
    all: bool,
    run: &Run,
) -> PyResult<(Solution, String)> {
    problem.perform(py, run, move |entry, run| {
        let solution = cpdl_solver::realize(&entry.problem, &run.options)?;
        let problem = entry.problem.with_individuals();
        let pairs = Individuals::new(problem.syntax(), &solution, extent(all));
        let pairs = serde_json::to_string(&pairs)?;
        Ok((Solution::new(entry, solution)?, pairs))
    })
}

fn extent(all: bool) -> Extent {
    if all { Extent::All } else { Extent::Direct }
}

/// A model, with the forms in which it is shown.
#[derive(Serialize)]
struct Shown<'a> {
    #[serde(flatten)]
    diagram: &'a Diagram,
    table: String,
    svg: String,
    dot: String,
}

impl<'a> Shown<'a> {
    /// `labelled` is the same model under the names that people read.
    fn new(diagram: &'a Diagram, labelled: &Diagram) -> Self {
        let table = labelled.table(Some(MAX_TABLE_ROWS));
        Shown { diagram, table, svg: labelled.svg(), dot: labelled.dot() }
    }
}

#[derive(Serialize)]
struct Explained<'a> {
    #[serde(flatten)]
    explanation: &'a Explanation,
    shown: Option<Shown<'a>>,
    text: String,
    markdown: String,
}

impl Solution {
    pub fn new(entry: &Arc<Entry>, solution: cpdl_solver::Solution) -> Result<Solution, Fault> {
        let report = serde_json::to_string(&Report::new(entry, &solution))?;
        Ok(Solution { entry: Arc::clone(entry), solution: Arc::new(solution.into()), report })
    }

    fn perform<T: Send + 'static>(
        &self,
        py: Python<'_>,
        run: &Run,
        work: impl FnOnce(&Entry, &cpdl_solver::Solution, &Run) -> Result<T, Fault> + Send + 'static,
    ) -> PyResult<T> {
        let (entry, solution) = (Arc::clone(&self.entry), Arc::clone(&self.solution));
        run.perform(py, move |run| work(&entry, &*solution.lock()?, run))
    }
}

#[pymethods]
impl Solution {
    fn problem(&self) -> Problem {
        Problem(Arc::clone(&self.entry), None)
    }

    fn certificate(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        self.perform(py, &Run::unlimited(), |_, solution, _| {
            let mut certificate = Vec::new();
            solution.write_certificate(&mut certificate)?;
            Ok(certificate)
        })
    }

    fn witness(&self, py: Python<'_>) -> PyResult<Option<Vec<u8>>> {
        self.perform(py, &Run::unlimited(), |entry, solution, _| {
            let mut witness = Vec::new();
            match (entry.problem.question(), &entry.circuit) {
                (Some(_), _) if show::has_witnesses(entry.format) => {
                    show::write_witness_of(entry, solution, &mut witness)?
                }
                (_, Some(circuit)) => show::write_witness(circuit, solution, &mut witness)?,
                _ => return Ok(None),
            }
            Ok(Some(witness))
        })
    }

    fn vcd(&self, py: Python<'_>) -> PyResult<Option<Vec<u8>>> {
        self.perform(py, &Run::unlimited(), |entry, solution, run| {
            let (Some(model), mut dump) = (solution.model(), Vec::new()) else { return Ok(None) };
            let file = entry.name.rsplit(['/', '\\']).next().unwrap_or_default();
            let top = file.split(['.', ':']).next().unwrap_or_default();
            Ok(show::write_vcd(entry, model, top, run.limits(), &mut dump)?.then_some(dump))
        })
    }

    fn model(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.perform(py, &Run::unlimited(), |entry, solution, run| {
            let Some(model) = solution.model() else { return Ok(None) };
            let diagram = Diagram::of_entry(entry, model, run.limits());
            let labelled = diagram.clone().renamed(&Names::of_entry(entry));
            Ok(Some(serde_json::to_string(&Shown::new(&diagram, &labelled))?))
        })
    }

    fn explain(&self, py: Python<'_>, justifications: usize, run: &Run) -> PyResult<String> {
        self.perform(py, run, move |entry, solution, run| {
            let (options, others) = (run.polishing(), justifications.saturating_sub(1));
            let mut explanation = Explanation::of_entry(entry, solution, &options)?;
            explanation.find_alternatives(&entry.problem, others, &options)?;
            let explanation = &explanation;
            let shown = explanation.model.as_ref().map(|model| Shown::new(model, model));
            let (text, markdown) = (explanation.text(), explanation.markdown());
            Ok(serde_json::to_string(&Explained { explanation, shown, text, markdown })?)
        })
    }
}
