//! Reads problems, with the command line's reading flags.

use std::fs::File;
use std::io::Read as _;
use std::path::PathBuf;

use cpdl_formats::owl::Import;
use cpdl_formats::{Input, MAX_INPUT_BYTES, ReadOptions, read_input, read_input_bytes};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::fault::Fault;
use crate::job::Run;
use crate::problem::Problem;
use crate::system::System;

#[pyclass(frozen, module = "cpdl._native")]
pub struct Reading(ReadOptions);

#[pymethods]
impl Reading {
    #[new]
    #[pyo3(signature = (
        *, format=None, logic=None, index=None, strict=false, max_input=None, class_=None,
        entails=None, drop_unsupported=false, imports=Vec::new(), catalog=None, language=None,
        depth=None, cover=false, deadlock=false,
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
        depth: Option<i64>,
        cover: bool,
        deadlock: bool,
    ) -> Result<Reading, Fault> {
        let mut options = ReadOptions::default();
        options.format = format.map(str::parse).transpose()?;
        options.logic = logic.map(str::parse).transpose()?;
        options.index = index
            .map(|index| usize::try_from(index).map_err(|_| format!("there is no problem {index}")))
            .transpose()
            .map_err(Fault::Usage)?;
        if depth.is_some_and(|depth| !(1..=1_000_000).contains(&depth)) {
            return Err(Fault::Usage("depth is a number from 1 to 1000000".to_owned()));
        }
        (options.depth, options.cover) = (depth.map(|depth| depth as usize), cover);
        (options.strict, options.deadlock) = (strict, deadlock);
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

    fn file(&self, py: Python<'_>, path: PathBuf, run: &Run) -> PyResult<Read> {
        let most = self.max_bytes() as u64 + 1;
        self.read(py, run, move |options| {
            let name = path.to_string_lossy();
            let content = || {
                let mut content = Vec::new();
                let read =
                    File::open(&path).and_then(|file| file.take(most).read_to_end(&mut content));
                read.map(|_| content).map_err(|error| Fault::Unreadable {
                    file: name.to_string(),
                    cause: format!("cannot be read: {error}"),
                })
            };
            // A pipe can be read only once.
            if path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir()) {
                let content = content()?;
                return Read::new(read_input_bytes(&name, &content, options)?, options, || {
                    Ok(content)
                });
            }
            Read::new(read_input(&path, options)?, options, content)
        })
    }

    fn content(
        &self,
        py: Python<'_>,
        name: PathBuf,
        content: PyBackedBytes,
        run: &Run,
    ) -> PyResult<Read> {
        self.read(py, run, move |options| {
            let input = read_input_bytes(&name.to_string_lossy(), &content, options)?;
            Read::new(input, options, || Ok(content.to_vec()))
        })
    }
}

impl Reading {
    fn read(
        &self,
        py: Python<'_>,
        run: &Run,
        read: impl FnOnce(&ReadOptions) -> Result<Read, Fault> + Send + 'static,
    ) -> PyResult<Read> {
        let options = self.options(run);
        run.perform(py, move |_| read(&options))
    }

    /// The flags, with the limits of a run.
    pub fn options(&self, run: &Run) -> ReadOptions {
        let mut options = self.0.clone();
        options.stop = run.limits().stop();
        options
    }
}

#[derive(IntoPyObject)]
pub enum Read {
    Problems(Vec<Problem>),
    System(System),
}

impl Read {
    fn new(
        input: Input,
        options: &ReadOptions,
        content: impl FnOnce() -> Result<Vec<u8>, Fault>,
    ) -> Result<Read, Fault> {
        if let Input::System(design) = input {
            return Ok(Read::System(System::new(design, content()?, options.cover)));
        }
        let entries = input.into_entries(&options.stop)?;
        Ok(Read::Problems(entries.into_iter().map(Problem::from).collect()))
    }
}
