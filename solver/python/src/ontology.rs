//! An ontology that is loaded once.

use std::path::PathBuf;
use std::sync::Arc;

use cpdl_formats::owl::{Loaded, OutputSyntax, Question};
use cpdl_solver::explain::Incoherence;
use cpdl_solver::ontology::{Addition, Reasoner};
use cpdl_solver::report::Extent;
use pyo3::prelude::*;
use serde_json::json;

use crate::fault::Fault;
use crate::job::Run;
use crate::problem::Problem;
use crate::reading::Reading;

#[pyclass(frozen, module = "cpdl._native")]
pub struct Ontology(Arc<Reasoner>);

impl Ontology {
    fn perform<T: Send + 'static>(
        &self,
        py: Python<'_>,
        run: &Run,
        work: impl FnOnce(&Reasoner, &Run) -> Result<T, Fault> + Send + 'static,
    ) -> PyResult<T> {
        let reasoner = Arc::clone(&self.0);
        run.perform(py, move |run| work(&reasoner, run))
    }
}

#[pymethods]
impl Ontology {
    #[new]
    fn new(py: Python<'_>, path: PathBuf, reading: &Reading, run: &Run) -> PyResult<Ontology> {
        let options = reading.options(run);
        run.perform(py, move |run| {
            Ok(Ontology(Reasoner::new(Loaded::from_file(&path, &options)?, &run.options)?.into()))
        })
    }

    fn other_files(&self) -> Vec<PathBuf> {
        self.0.entry().other_files.clone()
    }

    fn ask(
        &self,
        py: Python<'_>,
        class_: Option<String>,
        axioms: Option<PathBuf>,
        run: &Run,
    ) -> PyResult<Problem> {
        self.perform(py, run, move |reasoner, run| {
            let question = match (&class_, &axioms) {
                (None, None) => return Ok(reasoner.entry().clone().into()),
                (Some(name), None) => Question::Satisfiable(name),
                (None, Some(path)) => Question::Entails(path),
                _ => {
                    return Err(Fault::Usage(
                        "ask about a class or about axioms, not both".to_owned(),
                    ));
                }
            };
            Ok(reasoner.loaded().entry(question, &run.limits().stop())?.into())
        })
    }

    fn query(
        &self,
        py: Python<'_>,
        expression: String,
        show: &str,
        all: bool,
        whole: bool,
        run: &Run,
    ) -> PyResult<Vec<String>> {
        let show = show.parse().map_err(|why| Fault::Usage(format!("show: {why}")))?;
        let extent = if all { Extent::All } else { Extent::Direct };
        let query = if whole { Reasoner::query_whole } else { Reasoner::query };
        self.perform(py, run, move |reasoner, run| {
            Ok(query(reasoner, &expression, show, extent, &run.options)?)
        })
    }

    /// The content of the release, and as JSON how it differs. `syntax` may be a file's name.
    fn reason(
        &self,
        py: Python<'_>,
        add: Vec<String>,
        reduce: bool,
        syntax: &str,
        run: &Run,
    ) -> PyResult<(Vec<u8>, String)> {
        let kinds: Result<Vec<_>, _> = add.iter().map(|name| Addition::named(name)).collect();
        let additions = kinds.map_err(Fault::Usage)?.concat();
        let syntax = OutputSyntax::of_file_name(syntax)
            .map_or_else(|| syntax.parse(), Ok)
            .map_err(Fault::Usage)?;
        self.perform(py, run, move |reasoner, run| {
            let (release, mut content) =
                (reasoner.reason(&additions, reduce, &run.options)?, Vec::new());
            release
                .write(reasoner, syntax, &mut content)
                .map_err(|error| Fault::Usage(error.to_string()))?;
            let (added, removed) = (release.added(reasoner), release.removed(reasoner));
            let unwritten = reasoner.loaded().unwritten_lines();
            Ok((
                content,
                json!({ "added": added, "removed": removed, "unwritten": unwritten }).to_string(),
            ))
        })
    }

    fn unsatisfiable(&self, py: Python<'_>, justifications: usize, run: &Run) -> PyResult<String> {
        self.perform(py, run, move |reasoner, run| {
            let classified = reasoner.classified(&run.options)?;
            let found =
                Incoherence::new(reasoner.entry(), classified, justifications, &run.polishing())?;
            Ok(json!({ "found": found, "text": found.text(), "markdown": found.markdown() })
                .to_string())
        })
    }
}

#[pyfunction]
pub fn profile(py: Python<'_>, path: PathBuf, reading: &Reading, run: &Run) -> PyResult<String> {
    let mut options = reading.options(run);
    options.owl.drop_unsupported = true;
    run.perform(py, move |_| {
        let loaded = Loaded::from_file(&path, &options)?;
        Ok(json!({ "found": loaded.profiles(), "warnings": loaded.warnings() }).to_string())
    })
}
