//! Loads a document and all that it imports, from local files only.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::closure::{Axiom, Closure};
use super::rdf;
use super::sources::{Import, Sources};
use crate::input::decode::{decode, read_bounded};
use crate::owl::bytes::{self, Catalog, Document, Located};
use crate::owl::error::{Cause, Error};
use crate::owl::terms::names::excerpt;
use crate::owl::terms::operator::Operator;
use crate::owl::terms::{Term, Terms};
use crate::owl::unsupported::{Kind, Omission};
use crate::{ReadError, Warning};

const CATALOG_NAME: &str = "catalog-v001.xml";

pub(crate) struct Loader<'a> {
    pub terms: Terms,
    pub undeclared: BTreeSet<Term>,
    /// What the readers had to assume so far. Later stages add theirs.
    pub warnings: Vec<Warning>,
    options: Sources<'a>,
    /// The names of the ontologies that have been loaded, and their canonical paths.
    names: FxHashSet<Term>,
    paths: FxHashSet<PathBuf>,
}

struct Source {
    path: Option<PathBuf>,
    document: Document,
}

impl<'a> Loader<'a> {
    /// Labels are shown in `language` where they can be.
    pub(crate) fn new(options: Sources<'a>, language: Option<&str>) -> Self {
        let (undeclared, warnings, names, paths) = Default::default();
        Loader { terms: Terms::new(language), undeclared, warnings, options, names, paths }
    }

    /// Loads the ontology, the files that the user gave beside it, and all that they import.
    pub(crate) fn premise(&mut self, text: &str, path: Option<&Path>) -> Result<Closure, Error> {
        let unnamed = self.options.imports.iter().filter(|import| import.iri.is_none());
        let extra: Vec<_> = unnamed.map(|import| import.path.as_path()).collect();
        self.load(text, path, &extra, &[])
    }

    /// Loads a file of axioms that are to follow from the premise, whose prefixes it may use.
    pub(crate) fn conclusion(&mut self, path: &Path, premise: &Closure) -> Result<Closure, Error> {
        self.load(&read_text(path)?, Some(path), &[], &premise.prefixes)
    }

    /// Loads `text`, the `extra` files, and what they import that no earlier call has loaded.
    fn load(
        &mut self,
        text: &str,
        path: Option<&Path>,
        extra: &[&Path],
        prefixes: &[(String, String)],
    ) -> Result<Closure, Error> {
        let mut sources = vec![self.source(text, path, prefixes)?];
        for path in extra {
            sources.extend(self.new_source(path)?);
        }
        let missing = self.follow_imports(&mut sources)?;
        let triples = sources.iter().flat_map(|source| &source.document.triples);
        rdf::infer_properties(triples, &mut self.terms);
        for Source { document, .. } in &mut sources {
            let triples = std::mem::take(&mut document.triples);
            document.axioms.extend(rdf::map(&triples, &mut self.terms, &mut self.undeclared));
        }
        Ok(self.gather(sources, missing))
    }

    /// Adds the sources that are imported, and returns the imports that have none.
    fn follow_imports(&mut self, sources: &mut Vec<Source>) -> Result<Vec<Omission>, Error> {
        if sources.iter().all(|source| source.document.imports.is_empty()) {
            return Ok(Vec::new());
        }
        let catalog = self.catalog(sources[0].path.as_deref())?;
        let (mut unresolved, mut next) = (Vec::new(), 0);
        while let Some(source) = sources.get(next) {
            let file = file_name(next, source);
            for Located { term, line } in source.document.imports.clone() {
                let iri =
                    self.terms.as_iri(term).or(self.terms.as_literal(term)).unwrap_or_default();
                let mut text = format!("<{}>", excerpt(iri));
                let is_for = |import: &&Import| import.iri.as_deref() == Some(iri);
                let named =
                    self.options.imports.iter().find(is_for).map(|import| import.path.clone());
                let is_named = named.is_some();
                match named.or_else(|| catalog.locate(iri)) {
                    _ if self.names.contains(&term) => {}
                    Some(path) if is_named || path.is_file() => {
                        sources.extend(self.new_source(&path)?);
                        self.names.insert(term);
                    }
                    listed => {
                        text.extend(listed.map(|path| {
                            format!(" (there is no file {})", excerpt(&path.to_string_lossy()))
                        }));
                        let (kind, file) = (Kind::MissingImport, file.clone());
                        unresolved.push((term, Omission { kind, text, file, line }));
                    }
                }
            }
            next += 1;
        }
        // A file that was loaded later may have turned out to have the name.
        let mut reported = FxHashSet::default();
        unresolved.retain(|(name, _)| !self.names.contains(name) && reported.insert(*name));
        Ok(unresolved.into_iter().map(|(_, omission)| omission).collect())
    }

    fn catalog(&self, ontology: Option<&Path>) -> Result<Catalog, Error> {
        let beside = ontology.map(|path| path.with_file_name(CATALOG_NAME));
        let Some(path) =
            self.options.catalog.map(Path::to_owned).or(beside.filter(|path| path.is_file()))
        else {
            return Ok(Catalog::default());
        };
        Catalog::parse(&read_text(&path)?, path.parent().unwrap_or(Path::new("")))
            .map_err(|fault| Error::syntax(Some(&path), fault))
    }

    fn new_source(&mut self, path: &Path) -> Result<Option<Source>, Error> {
        if path.canonicalize().is_ok_and(|path| self.paths.contains(&path)) {
            return Ok(None);
        }
        self.source(&read_text(path)?, Some(path), &[]).map(Some)
    }

    fn source(
        &mut self,
        text: &str,
        path: Option<&Path>,
        prefixes: &[(String, String)],
    ) -> Result<Source, Error> {
        let mut document = bytes::parse(text, &default_base(path), prefixes, &mut self.terms)
            .map_err(|fault| Error::syntax(path, fault))?;
        if !document.triples.is_empty() {
            rdf::declare(&mut document, &mut self.terms);
        }
        self.names.extend(&document.names);
        self.paths.extend(path.and_then(|path| path.canonicalize().ok()));
        Ok(Source { path: path.map(Path::to_owned), document })
    }

    fn gather(&self, mut sources: Vec<Source>, missing_imports: Vec<Omission>) -> Closure {
        let prefixes = std::mem::take(&mut sources[0].document.prefixes);
        let mut axioms = Vec::new();
        let (mut seen, mut seen_sets) = (vec![false; self.terms.len()], FxHashSet::default());
        for (position, source) in sources.iter().enumerate() {
            let file: Option<Rc<str>> = file_name(position, source).map(Rc::from);
            for &Located { term, line } in &source.document.axioms {
                let operator = self.terms.operator(term);
                let mut is_new = !std::mem::replace(&mut seen[term.index()], true);
                if is_new && operator.is_some_and(Operator::is_symmetric) {
                    let mut arguments = self.terms.arguments(term).to_vec();
                    arguments.sort_unstable();
                    is_new = seen_sets.insert((operator, arguments));
                }
                axioms.extend(is_new.then(|| Axiom { term, line, file: file.clone() }));
            }
        }
        Closure { axioms, missing_imports, prefixes }
    }
}

fn file_name(position: usize, source: &Source) -> Option<String> {
    source.path.as_ref().filter(|_| position > 0).map(|path| path.display().to_string())
}

fn read_text(path: &Path) -> Result<String, Error> {
    let bytes = crate::open(path).map_err(ReadError::from).and_then(read_bounded);
    bytes.and_then(decode).map_err(|error| Error::new(Some(path), Cause::Input(error)))
}

/// The base of relative IRIs in a file that sets none. It leaves out the folder, so that a
/// certificate stays valid when the file is moved.
fn default_base(path: Option<&Path>) -> String {
    let name = path.and_then(Path::file_name).unwrap_or_default().to_string_lossy();
    let mut base = "file:///".to_owned();
    for byte in name.strip_suffix(".gz").unwrap_or(&name).bytes() {
        if byte.is_ascii_alphanumeric() || b"-._".contains(&byte) {
            base.push(char::from(byte));
        } else {
            base += &format!("%{byte:02X}");
        }
    }
    base
}
