//! A loaded ontology, and what has been found about it.

use std::sync::OnceLock;

use cpdl_formats::owl::{Loaded, Probe, Question};
use cpdl_formats::{Atom, Entry, Problem, ReadError, ReadErrorKind};

use super::coherence::Incoherent;
use super::sifting::SharedSieve;
use super::worlds::Worlds;
use crate::{Hierarchy, Model, Options, Reason, Solution, classify};

/// Why a question about an ontology has no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The ontology is beyond the logic, or the question is malformed.
    #[error("{0}")]
    Read(#[from] ReadError),
    /// The solver has no answer.
    #[error("{0}")]
    Solver(#[from] crate::Error),
    /// The ontology is inconsistent or, for a release, has an unsatisfiable class or property.
    #[error("{0}")]
    Incoherent(Incoherent),
}

/// Answers any number of questions about one ontology, from any thread.
pub struct Reasoner {
    loaded: Loaded,
    entry: Entry,
    classified: OnceLock<Solution>,
    worlds: OnceLock<Worlds>,
    pub(super) sieve: SharedSieve,
}

/// A failure to read, which may be the limits' doing.
fn unread(error: ReadError, options: &Options) -> Error {
    match error.kind() {
        ReadErrorKind::Stopped => {
            Error::Solver(options.limits.reached().unwrap_or(Reason::Memory).into())
        }
        _ => error.into(),
    }
}

/// The hierarchy in the result of a classification, unless there is no model.
pub(super) fn consistent(classified: &Solution) -> Result<&Hierarchy, Error> {
    let hierarchy =
        classified.hierarchy().filter(|_| !classified.model().is_none_or(Model::is_empty));
    hierarchy.ok_or_else(|| Error::Incoherent(Incoherent::default()))
}

impl Reasoner {
    /// Translates the ontology. It is classified when a question first needs that.
    pub fn new(loaded: Loaded, options: &Options) -> Result<Self, Error> {
        let entry = loaded.entry(Question::Consistent, &options.limits.stop());
        let entry = entry.map_err(|error| unread(error, options))?;
        Ok(Reasoner {
            loaded,
            entry,
            classified: OnceLock::new(),
            worlds: OnceLock::new(),
            sieve: SharedSieve::default(),
        })
    }

    /// The ontology, for its profiles and for other questions.
    pub fn loaded(&self) -> &Loaded {
        &self.loaded
    }

    /// The ontology as a problem, with its labels and warnings.
    pub fn entry(&self) -> &Entry {
        &self.entry
    }

    /// The result of [`classify`] for the [`entry`](Self::entry). It is kept for later questions,
    /// and so is always checked.
    pub fn classified(&self, options: &Options) -> Result<&Solution, Error> {
        if let Some(known) = self.classified.get() {
            return Ok(known);
        }
        let solution = classify(&self.entry.problem, &Options { check: true, ..options.clone() })?;
        Ok(self.classified.get_or_init(|| solution))
    }

    /// The models of the classification.
    pub(super) fn worlds(&self, options: &Options) -> Result<&Worlds, Error> {
        if let Some(known) = self.worlds.get() {
            return Ok(known);
        }
        let worlds = Worlds::new(self.classified(options)?)?;
        Ok(self.worlds.get_or_init(|| worlds))
    }

    /// The ontology with a new class for each probe, and the atoms of those classes.
    pub(super) fn probe(
        &self,
        probes: &[Probe],
        options: &Options,
    ) -> Result<(Problem, Vec<Atom>), Error> {
        self.loaded.probe(probes, &options.limits.stop()).map_err(|error| unread(error, options))
    }
}
