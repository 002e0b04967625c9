//! Many questions against one problem.

use std::sync::{Arc, Mutex};

use cpdl_formats::Entry;
use pyo3::prelude::*;

use crate::job::Run;
use crate::problem::{Problem, as_statements};
use crate::solution::Solution;
use crate::statements::Statements;

#[pyclass(frozen, module = "cpdl._native")]
pub struct Session {
    /// All that was read, but for the problem, which the session has.
    surroundings: Arc<Entry>,
    session: Arc<Mutex<cpdl_solver::Session>>,
}

#[pymethods]
impl Session {
    #[new]
    fn new(py: Python<'_>, problem: &Problem) -> PyResult<Session> {
        problem.perform(py, &Run::unlimited(), |entry, _| {
            let mut entry = as_statements(entry)?;
            let session = cpdl_solver::Session::new(std::mem::take(&mut entry.problem));
            Ok(Session { surroundings: entry.into(), session: Arc::new(session.into()) })
        })
    }

    fn ask(&self, py: Python<'_>, question: String, run: &Run) -> PyResult<Solution> {
        let (surroundings, session) = (Arc::clone(&self.surroundings), Arc::clone(&self.session));
        run.perform(py, move |run| {
            let mut session = session.lock()?;
            let question: Statements = serde_json::from_str(&question)?;
            let question = question.build(session.syntax_mut())?;
            let constraints = question.iter().flat_map(|statement| &statement.constraints);
            let solution = session.ask(&Vec::from_iter(constraints.copied()), &run.options)?;

            // The certificate and the model are about the assumptions and the question together.
            let mut entry = Entry::clone(&surroundings);
            entry.problem = session.problem().clone();
            question.into_iter().try_for_each(|statement| entry.problem.push(statement))?;
            Solution::new(&entry.into(), solution)
        })
    }
}
