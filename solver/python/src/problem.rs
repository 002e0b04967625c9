//! A problem, with what its reader found beside it. It never changes, so threads can share it.

use std::collections::BTreeMap;
use std::sync::Arc;

use cpdl_formats::{Entry, Format, Logic, print};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use serde_json::json;

use crate::fault::Fault;
use crate::job::Run;
use crate::statements::Statements;
use crate::stored::Stored;
use crate::text;

/// The second field is for the property of a system, which its statements do not wholly say.
#[pyclass(frozen, module = "cpdl._native")]
pub struct Problem(pub Arc<Entry>, pub Option<Arc<Source>>);

/// What a system was read from, so that a pickle can read it again.
pub struct Source {
    pub name: String,
    pub content: Vec<u8>,
    pub format: Format,
    pub depth: Option<usize>,
    pub cover: bool,
}

impl Source {
    /// The name, the content, and the reading flags that give the property at this position.
    pub fn to_python<'py>(
        &self,
        py: Python<'py>,
        position: Option<usize>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let flags = PyDict::new(py);
        flags.set_item("format", self.format.name())?;
        flags.set_item("depth", self.depth)?;
        flags.set_item("cover", self.cover)?;
        flags.set_item("index", position.map(|position| position + 1))?;
        (&self.name, PyBytes::new(py, &self.content), flags).into_bound_py_any(py)
    }
}

impl From<Entry> for Problem {
    fn from(entry: Entry) -> Self {
        Problem(Arc::new(entry), None)
    }
}

/// A copy to which statements can be added.
pub fn as_statements(entry: &Entry) -> Result<Entry, Fault> {
    if entry.problem.question().is_some_and(|question| !question.is_stated()) {
        return Err(Fault::Usage(
            "this property is no formula, so nothing can be added".to_owned(),
        ));
    }
    Ok(entry.clone())
}

impl Problem {
    /// Does work on the entry as [`Run::perform`] does.
    pub fn perform<T: Send + 'static>(
        &self,
        py: Python<'_>,
        run: &Run,
        work: impl FnOnce(&Arc<Entry>, &Run) -> Result<T, Fault> + Send + 'static,
    ) -> PyResult<T> {
        let entry = Arc::clone(&self.0);
        run.perform(py, move |run| work(&entry, run))
    }
}

#[pymethods]
impl Problem {
    #[new]
    fn new(name: &str) -> Problem {
        Entry::of_problem(name, cpdl_formats::Problem::new()).into()
    }

    fn extended(&self, py: Python<'_>, added: String, logic: Option<String>) -> PyResult<Problem> {
        self.perform(py, &Run::unlimited(), move |entry, _| {
            let mut entry = as_statements(entry)?;
            serde_json::from_str::<Statements>(&added)?.add_to(&mut entry.problem)?;
            if let Some(name) = logic {
                name.parse::<Logic>()?.impose(&mut entry.problem);
            }
            Ok(entry.into())
        })
    }

    fn source<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let position = self.0.problem.question().map(|question| question.position);
        self.1.as_ref().map(|source| source.to_python(py, position)).transpose()
    }

    fn store(&self, py: Python<'_>) -> PyResult<String> {
        self.perform(py, &Run::unlimited(), |entry, _| {
            Ok(serde_json::to_string(&Stored::new(entry)?)?)
        })
    }

    #[staticmethod]
    fn restore(py: Python<'_>, stored: String) -> PyResult<Problem> {
        let restore = move |_: &Run| Ok(serde_json::from_str::<Stored>(&stored)?.restore()?.into());
        Run::unlimited().perform(py, restore)
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        self.perform(py, &Run::unlimited(), |entry, run| {
            text::whole(print::problem(&entry.problem), run)
        })
    }

    fn summary(&self) -> String {
        let entry = &*self.0;
        let summary = json!({
            "name": entry.name,
            "index": entry.index,
            "format": entry.format.name(),
            "statements": entry.problem.statements().len(),
            "warnings": entry.warnings,
            "dropped": entry.dropped,
            "caveat": entry.caveat(),
        });
        summary.to_string()
    }

    fn atoms(&self) -> Vec<&str> {
        let syntax = self.0.problem.syntax();
        syntax.atoms().filter(|&atom| syntax.is_class(atom)).map(|atom| &syntax[atom]).collect()
    }

    fn nominals(&self) -> Vec<String> {
        let problem = self.0.problem.with_individuals();
        let syntax = problem.syntax();
        syntax.nominals().map(|atom| syntax[atom].to_owned()).collect()
    }

    fn actions(&self) -> Vec<&str> {
        let syntax = self.0.problem.syntax();
        syntax.actions().map(|action| &syntax[action]).collect()
    }

    fn labels(&self) -> BTreeMap<&str, &str> {
        self.0.labels.iter().map(|(iri, label)| (&**iri, &**label)).collect()
    }
}
