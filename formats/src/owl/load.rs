//! Loads a document and all that it imports, from local files only.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::catalog::Catalog;
use super::document::{Document, Fault, Located};
use super::operator::Operator;
use super::render::{excerpt, render};
use super::terms::{Term, Terms};
use super::xml::Xml;
use super::{Cause, Error, Import, Kind, Omission, Options, Unsupported};
use super::{functional, owl_xml, rdf};
use crate::ReadError;
use crate::read::decode::{decode, read_bounded};

const CATALOG_NAME: &str = "catalog-v001.xml";

/// A document and its imports.
#[derive(Default)]
pub(super) struct Closure {
    /// The axioms within the logic, each once, with the imported file it is from.
    pub axioms: Vec<(Located, Option<String>)>,
    pub unsupported: Unsupported,
    /// Those of the first document.
    pub prefixes: Vec<(String, String)>,
}

pub(super) struct Loader<'a> {
    pub terms: Terms,
    pub undeclared: BTreeSet<Term>,
    options: &'a Options,
    /// The names of the ontologies that have been loaded, and their canonical paths.
    names: FxHashSet<Term>,
    paths: FxHashSet<PathBuf>,
}

struct Source {
    path: Option<PathBuf>,
    document: Document,
}

impl<'a> Loader<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        let (undeclared, names, paths) = Default::default();
        Loader { terms: Terms::new(), undeclared, options, names, paths }
    }

    /// Loads `text`, the `extra` files, and what they import that no earlier call has loaded.
    pub(super) fn load(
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
        let Some(path) = self.options.catalog.clone().or(beside.filter(|path| path.is_file()))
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
        let document = parse(text, &default_base(path), prefixes, &mut self.terms)
            .map_err(|fault| Error::syntax(path, fault))?;
        self.names.extend(&document.names);
        self.paths.extend(path.and_then(|path| path.canonicalize().ok()));
        Ok(Source { path: path.map(Path::to_owned), document })
    }

    fn gather(&self, mut sources: Vec<Source>, missing: Vec<Omission>) -> Closure {
        let prefixes = std::mem::take(&mut sources[0].document.prefixes);
        let mut closure =
            Closure { axioms: Vec::new(), unsupported: Unsupported(missing), prefixes };
        let mut seen = FxHashSet::default();
        for (position, source) in sources.iter().enumerate() {
            let file = file_name(position, source);
            for &axiom in &source.document.axioms {
                let operator = self.terms.operator(axiom.term);
                let mut arguments = self.terms.arguments(axiom.term).to_vec();
                if operator.is_some_and(Operator::is_symmetric) {
                    arguments.sort_unstable();
                }
                match self.terms.beyond(axiom.term) {
                    _ if !seen.insert((operator, arguments)) => {}
                    None => closure.axioms.push((axiom, file.clone())),
                    Some(kind) => {
                        let (text, file) = (render(&self.terms, axiom.term), file.clone());
                        closure.unsupported.0.push(Omission { kind, text, file, line: axiom.line });
                    }
                }
            }
        }
        closure
    }
}

fn file_name(position: usize, source: &Source) -> Option<String> {
    source.path.as_ref().filter(|_| position > 0).map(|path| path.display().to_string())
}

pub(super) fn read_text(path: &Path) -> Result<String, Error> {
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

/// Tells the syntax by the first token, and reads the text.
fn parse(
    text: &str,
    base: &str,
    prefixes: &[(String, String)],
    terms: &mut Terms,
) -> Result<Document, Fault> {
    let start = functional::skip_blank(text);
    let after_word = start.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    let word = &start[..start.len() - after_word.len()];
    let mut document = if is_xml(start) {
        let mut xml = Xml::new(text, base);
        xml.next()?;
        if owl_xml::is_root(&xml) {
            owl_xml::parse(xml, terms)?
        } else {
            rdf::xml::parse(xml, terms)?
        }
    } else if start.is_empty() || (!word.is_empty() && after_word.trim_start().starts_with('(')) {
        functional::parse(text, prefixes, terms)?
    } else if let Some(syntax) = other_syntax(start) {
        let advice = "save it as RDF/XML, OWL/XML, Turtle or functional syntax";
        return Err(Fault::new(
            1,
            format!("this looks like {syntax}, which is not read; {advice}"),
        ));
    } else {
        rdf::turtle::parse(text, base, terms)?
    };
    if !document.triples.is_empty() {
        rdf::declare(&mut document, terms);
    }
    Ok(document)
}

/// Turtle may start with `<` too, but an IRI has no white space, and a root element declares its
/// namespace.
fn is_xml(start: &str) -> bool {
    start.strip_prefix('<').is_some_and(|tag| {
        let name = tag.split('>').next().unwrap_or_default();
        tag.starts_with(['?', '!']) || name.contains(char::is_whitespace)
    })
}

fn other_syntax(start: &str) -> Option<&'static str> {
    let known = [
        ("Prefix:", "the Manchester syntax"),
        ("Ontology:", "the Manchester syntax"),
        ("format-version:", "the OBO format"),
        ("[Term]", "the OBO format"),
        ("{", "JSON"),
    ];
    known.into_iter().find(|(opening, _)| start.starts_with(opening)).map(|(_, name)| name)
}
