//! Where the files of imported ontologies are.

use std::path::{Path, PathBuf};

use crate::owl::terms::names::has_scheme;

/// What the user says about imports.
#[derive(Clone, Copy)]
pub(crate) struct Sources<'a> {
    pub imports: &'a [Import],
    pub catalog: Option<&'a Path>,
}

/// A local copy of an imported ontology. It parses from `FILE` or `IRI=FILE`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// The import that it answers. Without one, the file is always read, and answers the imports
    /// of its own ontology IRI and version IRI.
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
