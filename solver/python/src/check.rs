//! Checks a certificate.

use std::path::PathBuf;

use cpdl_checker::{Error, Verified};
use cpdl_formats::certificate::Answer;
use cpdl_formats::{Atom, Syntax};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde_json::json;

use crate::fault::Fault;
use crate::job::Run;
use crate::problem::Problem;

#[derive(FromPyObject)]
pub enum Certificate {
    Content(PyBackedBytes),
    File(PathBuf),
}

#[pyfunction]
pub fn check(
    py: Python<'_>,
    problem: &Problem,
    certificate: Certificate,
    run: &Run,
) -> PyResult<String> {
    problem.perform(py, run, move |entry, run| {
        let (file, input) = match &certificate {
            Certificate::Content(bytes) => ("<bytes>".into(), cpdl_formats::decompress(&bytes[..])),
            Certificate::File(path) => (path.to_string_lossy(), cpdl_formats::open(path)),
        };
        let stop = run.limits().stop();
        let check = |input| cpdl_checker::check_with_stop(&entry.problem, input, stop.clone());
        match input.map_err(Error::Io).and_then(check) {
            Ok(verified) => Ok(describe(entry.problem.with_individuals().syntax(), &verified)),
            Err(_) if stop.has_stopped() => Err(Fault::Stopped),
            Err(Error::Rejected { step, reason }) => Err(Fault::Rejected { step, reason }),
            Err(Error::Io(error)) => {
                let cause = format!("cannot be read: {error}");
                Err(Fault::Unreadable { file: file.into_owned(), cause })
            }
            Err(limit) => Err(Fault::Limit(limit.to_string())),
        }
    })
}

fn describe(syntax: &Syntax, verified: &Verified) -> String {
    // A realization has the superclasses of only some classes, so they are left out.
    let is_hierarchy = verified.answer == Answer::Hierarchy;
    let classes = syntax.atoms().zip(&verified.superclasses);
    let classes = classes.filter(|&(atom, _)| is_hierarchy && syntax.is_class(atom));
    let individuals = verified.classes.iter().map(|(nominal, classes)| (*nominal, classes));
    let individuals = individuals.filter(|&(nominal, _)| !syntax[nominal].starts_with("_:"));
    let names = |atoms: &Vec<Atom>| Vec::from_iter(atoms.iter().map(|&atom| &syntax[atom]));
    let implied = classes.chain(individuals).map(|(a, all)| (&syntax[a], all.as_ref().map(names)));
    let (implied, left_out) = (Vec::from_iter(implied), &verified.left_out);
    json!({ "answer": verified.answer, "implied": implied, "left_out": left_out }).to_string()
}
