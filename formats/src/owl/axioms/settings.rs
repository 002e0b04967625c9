//! What the user says about how to load an ontology.

use std::path::{Path, PathBuf};

use crate::input::content::Bounds;
use crate::owl::terms::names::has_scheme;

#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub imports: &'a [Import],
    pub catalog: Option<&'a Path>,
    /// The language to show labels in.
    pub language: Option<&'a str>,
    /// Whether to go on, with a warning, where the ontology uses a name as OWL 2 forbids.
    pub is_lenient: bool,
    pub bounds: Bounds<'a>,
}

impl<'a> Settings<'a> {
    /// The files that the user gave without an IRI.
    pub(super) fn given_paths(&self) -> Vec<&'a Path> {
        let unnamed = self.imports.iter().filter(|import| import.iri.is_none());
        unnamed.map(|import| import.path.as_path()).collect()
    }
}

/// A local copy of an imported ontology. It parses from `FILE` or `IRI=FILE`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The import that it answers. Without one, the file answers the imports of its own ontology
    /// IRI and version IRI, and is part of the ontology unless only the axioms to be entailed import it.
    pub iri: Option<String>,
    /// The file.
    pub path: PathBuf,
}

impl std::str::FromStr for Import {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(match text.rsplit_once('=').filter(|(iri, _)| has_scheme(iri)) {
            Some((iri, path)) => Import { iri: Some(iri.to_owned()), path: path.into() },
            None => Import { iri: None, path: text.into() },
        })
    }
}
