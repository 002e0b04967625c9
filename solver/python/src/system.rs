//! A circuit or a model, which is read once and poses a problem for each property.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use cpdl_formats::system::Claim;
use cpdl_formats::{Design, Input};
use cpdl_solver::show::write_witness_circuit;
use cpdl_solver::verilog::{self, Project};
use cpdl_solver::{Decided, Error, solve_design};
use pyo3::prelude::*;
use serde_json::json;

use crate::fault::Fault;
use crate::job::Run;
use crate::problem::{Problem, Source};
use crate::solution::Solution;

#[pyclass(frozen, module = "cpdl._native")]
pub struct System {
    design: Arc<Design>,
    source: Arc<Source>,
}

#[derive(IntoPyObject)]
pub enum Outcome {
    Solved(Solution),
    Unknown(String),
}

impl System {
    /// `content` is what the design was read from.
    pub fn new(design: Design, content: Vec<u8>, cover: bool) -> System {
        let (name, format, depth) = (design.name.clone(), design.format, design.depth);
        let source = Source { name, content, format, depth, cover };
        System { design: design.into(), source: source.into() }
    }
}

#[pymethods]
impl System {
    fn summary(&self) -> String {
        let Design { name, format, system, asked, warnings, .. } = &*self.design;
        let property = |&position: &usize| {
            let own = &system.properties()[position];
            let kind = match own.claim {
                Claim::Safety(_) => "safety",
                Claim::Justice(_) => "justice",
                Claim::Ltl(_) => "ltl",
                Claim::Ctl(_) => "ctl",
                _ => "other",
            };
            json!({
                "index": position + 1, "kind": kind, "name": own.label,
                "file": own.file, "line": own.line, "text": own.text,
            })
        };
        let summary = json!({
            "name": name,
            "format": format.name(),
            "several": system.properties().len() > 1,
            "properties": Vec::from_iter(asked.iter().map(property)),
            "variables": Vec::from_iter(system.variables().iter().map(|own| &own.name)),
            "warnings": warnings,
            "caveat": None::<&str>,
        });
        summary.to_string()
    }

    fn source<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let is_all = self.design.asked.len() == self.design.system.properties().len();
        self.source.to_python(py, self.design.asked.first().filter(|_| !is_all).copied())
    }

    fn problem(&self, py: Python<'_>, index: usize, run: &Run) -> PyResult<Problem> {
        let (design, source) = (Arc::clone(&self.design), Arc::clone(&self.source));
        run.perform(py, move |run| {
            let position = index.checked_sub(1).filter(|position| design.asked.contains(position));
            let position = position.ok_or(Fault::Usage(format!("there is no property {index}")))?;
            Ok(Problem(design.entry(position, &run.limits().stop())?.into(), Some(source)))
        })
    }

    /// For each property's number, its solution or why there is none. The limits hold for each.
    fn solve(&self, py: Python<'_>, each: &Run) -> PyResult<Vec<(usize, Outcome)>> {
        let (design, mut options) = (Arc::clone(&self.design), each.options.clone());
        let deadline = options.limits.deadline.take();
        let time = deadline.map(|end| end.saturating_duration_since(Instant::now()));
        Run::unlimited().perform(py, move |run| {
            options.limits.monitor = run.limits().monitor.clone();
            let mut found = Vec::new();
            solve_design(&design, &options, time, |position, outcome| {
                found.push((position, outcome.and_then(Decided::into_solution)));
                ControlFlow::Continue(())
            });
            let outcome = |(position, outcome): (usize, Result<_, Error>)| {
                let outcome = match outcome {
                    Err(Error::Unknown(reason)) => Outcome::Unknown(reason.to_string()),
                    solution => {
                        let entry = design.entry(position, &run.limits().stop())?;
                        Outcome::Solved(Solution::new(&entry.into(), solution?)?)
                    }
                };
                Ok((position + 1, outcome))
            };
            found.into_iter().map(outcome).collect()
        })
    }

    fn witness_circuit(&self, py: Python<'_>, run: &Run) -> PyResult<Vec<u8>> {
        let design = Arc::clone(&self.design);
        run.perform(py, move |run| {
            let (mut options, mut last) = (run.options.clone(), Ok(None));
            options.keeps_invariant = true;
            // Each proof may rest on the earlier ones, so the invariant of the last has them all.
            solve_design(&design, &options, None, |_, outcome| {
                last = outcome.and_then(Decided::into_solution).map(|own| own.invariant().cloned());
                if let Ok(Some(_)) = last {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
            let unproved = "a witness circuit needs safety properties that all hold for ever";
            let (invariant, mut witness) =
                (last?.ok_or(Fault::Usage(unproved.into()))?, Vec::new());
            write_witness_circuit(&invariant, &design.asked, &mut witness)?;
            Ok(witness)
        })
    }

    fn problems(&self, py: Python<'_>, run: &Run) -> PyResult<Vec<Problem>> {
        let (design, source) = (Design::clone(&self.design), Arc::clone(&self.source));
        run.perform(py, move |run| {
            let entries = Input::System(design).into_entries(&run.limits().stop())?.into_iter();
            Ok(entries.map(|entry| Problem(entry.into(), Some(Arc::clone(&source)))).collect())
        })
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Verilog {
    files: Vec<PathBuf>,
    top: String,
    defines: Vec<String>,
    parameters: Vec<String>,
    includes: Vec<PathBuf>,
    multiclock: bool,
    cover: bool,
    yosys: PathBuf,
}

/// The design as AIGER, and the warnings of Yosys.
#[pyfunction]
pub fn export_verilog(py: Python<'_>, own: Verilog, run: &Run) -> PyResult<(Vec<u8>, Vec<String>)> {
    let mut project = Project::new(own.files, &own.top);
    (project.defines, project.parameters) = (own.defines, own.parameters);
    (project.includes, project.yosys) = (own.includes, own.yosys);
    (project.multiclock, project.cover) = (own.multiclock, own.cover);
    run.perform(py, move |run| match verilog::export(&project, &run.limits().stop()) {
        Ok(exported) => Ok((exported.aiger, exported.warnings)),
        Err(verilog::Error::Stopped(_)) => Err(Fault::Stopped),
        Err(error) => Err(Fault::Unreadable { file: project.top, cause: error.to_string() }),
    })
}
