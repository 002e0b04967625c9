//! Reads problems, with the command line's reading flags.

use std::path::PathBuf;

use cpdl_formats::owl::Import;
use cpdl_formats::{Entry, MAX_INPUT_BYTES, ReadError, ReadOptions};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::fault::Fault;
use crate::job::Run;
use crate::problem::Problem;

#[pyclass(frozen, module = "cpdl._native")]
pub struct Reading(ReadOptions);

#[pymethods]
impl Reading {
    #[new]
    #[pyo3(signature = (
        *, format=None, logic=None, index=None, strict=false, max_input=None, class_=None,
        entails=None, drop_unsupported=false, imports=Vec::new(), catalog=None, language=None,
    ))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn new(
        format: Option<&str>,
        logic: Option<&str>,
        index: Option<i64>,
        strict: bool,
        max_input: Option<u32>,
        class_: Option<String>,
        entails: Option<PathBuf>,
        drop_unsupported: bool,
        imports: Vec<(Option<String>, PathBuf)>,
        catalog: Option<PathBuf>,
        language: Option<String>,
    ) -> Result<Reading, Fault> {
        let mut options = ReadOptions::default();
        options.format = format.map(str::parse).transpose()?;
        options.logic = logic.map(str::parse).transpose()?;
        options.index = index
            .map(|index| usize::try_from(index).map_err(|_| format!("there is no problem {index}")))
            .transpose()
            .map_err(Fault::Usage)?;
        options.strict = strict;
        options.max_input = max_input.map(|mebibytes| (mebibytes as usize).saturating_mul(1 << 20));
        let owl = &mut options.owl;
        (owl.class, owl.entails, owl.drop_unsupported) = (class_, entails, drop_unsupported);
        owl.imports = imports.into_iter().map(|(iri, path)| Import { iri, path }).collect();
        (owl.catalog, owl.language) = (catalog, language);
        Ok(Reading(options))
    }

    #[getter]
    fn max_bytes(&self) -> usize {
        self.0.max_input.unwrap_or(MAX_INPUT_BYTES)
    }

    fn file(&self, py: Python<'_>, path: PathBuf, run: &Run) -> PyResult<Vec<Problem>> {
        self.read(py, run, move |options| cpdl_formats::read_file(&path, options))
    }

    fn content(
        &self,
        py: Python<'_>,
        name: PathBuf,
        content: PyBackedBytes,
        run: &Run,
    ) -> PyResult<Vec<Problem>> {
        self.read(py, run, move |options| {
            cpdl_formats::read_bytes(&name.to_string_lossy(), &content, options)
        })
    }
}

impl Reading {
    fn read(
        &self,
        py: Python<'_>,
        run: &Run,
        read: impl FnOnce(&ReadOptions) -> Result<Vec<Entry>, ReadError> + Send + 'static,
    ) -> PyResult<Vec<Problem>> {
        let mut options = self.0.clone();
        options.stop = run.limits().stop();
        run.perform(py, move |_| Ok(read(&options)?.into_iter().map(Problem::from).collect()))
    }
}
