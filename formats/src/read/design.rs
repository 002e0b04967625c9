//! A file that holds a system. It is read once, however many properties it has.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Entry, ReadOptions};
use crate::system::{Property, Question, System};
use crate::{Circuit, Format, ReadError, ReadErrorKind, Stop, Stopped, Warning};

/// Each [`Entry`] has its own copy of the system's formulas. This bounds all copies together.
const MAX_COPIED_SIGNALS: usize = 1 << 22;

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// Formulas or an ontology. There is at least one problem.
    Problems(Vec<Entry>),
    /// A circuit or a model.
    System(Design),
}

/// A system as it was read, and which of its properties are asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Design {
    /// The name of the input.
    pub name: String,
    /// The format it was read in.
    pub format: Format,
    /// The system.
    pub system: Arc<System>,
    /// The positions of the properties that are asked for, from 0 and in order.
    pub asked: Vec<usize>,
    /// See [`ReadOptions::depth`].
    pub depth: Option<usize>,
    /// What the reader had to assume, for the user to see.
    pub warnings: Vec<Warning>,
    /// The further files that were read for it, such as Yosys's maps of names.
    pub other_files: Vec<PathBuf>,
    /// See [`Entry::source`].
    pub(super) source: Option<Arc<str>>,
}

impl Design {
    pub(crate) fn new(
        path: &Path,
        format: Format,
        mut system: System,
        options: &ReadOptions,
    ) -> Result<Design, ReadError> {
        if options.cover {
            for property in system.take_properties() {
                system.add_property(Property { asks_for_run: true, ..property });
            }
        }
        let count = system.properties().len();
        let asked = match options.index {
            None => (0..count).collect(),
            Some(number) if (1..=count).contains(&number) => vec![number - 1],
            Some(number) => {
                let message =
                    format!("there is no problem {number}: the numbers run from 1 to {count}");
                return Err(ReadError::new(ReadErrorKind::Options, message));
            }
        };
        let (name, system) = (path.display().to_string(), Arc::new(system));
        let (warnings, other_files, source) = Default::default();
        Ok(Design {
            name,
            format,
            system,
            asked,
            depth: options.depth,
            warnings,
            other_files,
            source,
        })
    }

    /// The number of the property at this position, if the file has several.
    pub fn index(&self, position: usize) -> Option<usize> {
        (self.system.properties().len() > 1).then_some(position + 1)
    }

    /// What its answers mean, if they are not about all steps.
    pub fn bound(&self) -> Option<String> {
        self.depth.map(bound)
    }

    /// The question about the property at this position.
    pub fn question(&self, position: usize) -> Question {
        Question { depth: self.depth, ..Question::new(self.system.clone(), position) }
    }

    /// The problem of the property at this position. It takes time and memory in proportion to the
    /// whole system.
    pub fn entry(&self, position: usize, stop: &Stop) -> Result<Entry, Stopped> {
        let problem = self.question(position).problem_within(stop)?;
        let circuit = Circuit::of_problem(&problem).filter(|_| self.format == Format::Aiger);
        let entry = Entry::new(Path::new(&self.name), self.index(position), self.format, problem);
        let warning = super::joined(&self.warnings);
        let (warnings, other_files) = (self.warnings.clone(), self.other_files.clone());
        Ok(Entry { circuit, warnings, warning, other_files, source: self.source.clone(), ..entry })
    }

    fn entries(&self, stop: &Stop) -> Result<Vec<Entry>, ReadError> {
        let count = self.asked.len();
        let size = self.system.nodes().len() + self.system.constraints().len();
        if count > 1 && count.saturating_mul(size) > MAX_COPIED_SIGNALS {
            let message = format!(
                "a problem for each of {count} properties of a system with {size} signals is past \
                 the limit of {MAX_COPIED_SIGNALS} signals for all of them"
            );
            let error = ReadError::new(ReadErrorKind::TooLarge, message);
            return Err(error.with_help("take one at a time with `--index N`".to_owned()));
        }
        Ok(self
            .asked
            .iter()
            .map(|&position| self.entry(position, stop))
            .collect::<Result<_, _>>()?)
    }
}

fn bound(depth: usize) -> String {
    match depth {
        1 => "this is about the first step only".to_owned(),
        _ => format!("this is about the first {depth} steps only"),
    }
}

impl Entry {
    /// What an answer about a system means, if it is not about all steps.
    pub fn bound(&self) -> Option<String> {
        self.problem.question()?.depth.map(bound)
    }
}

impl Input {
    /// A problem for each question.
    pub fn into_entries(self, stop: &Stop) -> Result<Vec<Entry>, ReadError> {
        match self {
            Input::Problems(entries) => Ok(entries),
            Input::System(design) => design.entries(stop).map_err(|e| e.in_file(&design.name)),
        }
    }
}
