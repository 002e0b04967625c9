//! The files that have been parsed, each once.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::rdf;
use crate::input::content::Bounds;
use crate::input::decode::{Text, text_of_file};
use crate::input::foreign;
use crate::owl::bytes::{self, Document, Places, Sink};
use crate::owl::error::{Cause, Error, Fault};
use crate::owl::terms::Terms;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FileId(usize);

#[derive(Clone)]
pub(super) struct File {
    pub path: Option<PathBuf>,
    /// The base of its relative IRIs, unless it sets one.
    pub location: String,
    pub document: Document,
}

#[derive(Clone, Default)]
pub(super) struct Files {
    files: Vec<File>,
    /// By canonical path.
    known: FxHashMap<PathBuf, FileId>,
    pub places: Places,
    keeps_contents: bool,
}

impl File {
    pub(super) fn name(&self) -> Option<String> {
        self.path.as_ref().map(|path| path.display().to_string())
    }

    pub(super) fn folder(&self) -> Option<&Path> {
        self.path.as_deref()?.parent()
    }
}

impl Files {
    pub(super) fn keeping_contents() -> Self {
        Files { keeps_contents: true, ..Files::default() }
    }

    /// The file at this path, which is parsed if it is new.
    pub(super) fn open(
        &mut self,
        path: &Path,
        terms: &mut Terms,
        bounds: Bounds,
    ) -> Result<FileId, Error> {
        if let Some(&file) = path.canonicalize().ok().and_then(|path| self.known.get(&path)) {
            return Ok(file);
        }
        self.parse_text(&read_text(path, bounds)?, path, &[], terms, bounds)
    }

    /// As [`parse`](Self::parse), and notes if the encoding was a guess.
    pub(super) fn parse_text(
        &mut self,
        text: &Text,
        path: &Path,
        inherited: &[(String, String)],
        terms: &mut Terms,
        bounds: Bounds,
    ) -> Result<FileId, Error> {
        let file = self.parse(&text.content, Some(path), inherited, terms, bounds)?;
        self[file].document.warnings.extend(text.guess.clone());
        Ok(file)
    }

    /// Parses axioms as `explain` prints them, over the names that the terms have so far.
    pub(super) fn parse_notation(
        &mut self,
        text: &Text,
        path: &Path,
        prefixes: &[(String, String)],
        terms: &mut Terms,
        bounds: Bounds,
    ) -> Result<FileId, Error> {
        let location = bytes::location(Some(path));
        let sink = Sink::new(terms, &mut self.places, &location, bounds.stop);
        let mut document =
            bytes::parse_notation(&text.content, prefixes, sink).map_err(|fault| {
                let refusal = foreign::textual(&text.content, Some(path));
                Error::syntax(Some(path), refusal.map_or(fault, |message| Fault::new(1, message)))
            })?;
        document.warnings.extend(text.guess.clone());
        self.files.push(File { path: Some(path.to_owned()), location, document });
        Ok(FileId(self.files.len() - 1))
    }

    /// Parses a text, whose bare axioms may use the `inherited` prefixes.
    pub(super) fn parse(
        &mut self,
        text: &str,
        path: Option<&Path>,
        inherited: &[(String, String)],
        terms: &mut Terms,
        bounds: Bounds,
    ) -> Result<FileId, Error> {
        let location = bytes::location(path);
        let sink = Sink::new(terms, &mut self.places, &location, bounds.stop);
        let sink = if self.keeps_contents { sink.keeping_contents() } else { sink };
        let mut document = bytes::parse(text, inherited, sink).map_err(|fault| {
            let refusal = foreign::textual(text, path).map(|message| Fault::new(1, message));
            Error::syntax(path, refusal.unwrap_or(fault))
        })?;
        if !document.triples.is_empty() {
            rdf::read_header(&mut document, terms);
            rdf::declare(&document.triples, terms);
        }
        let file = FileId(self.files.len());
        if let Some(path) = path.and_then(|path| path.canonicalize().ok()) {
            self.known.entry(path).or_insert(file);
        }
        self.files.push(File { path: path.map(Path::to_owned), location, document });
        Ok(file)
    }
}

impl std::ops::Index<FileId> for Files {
    type Output = File;

    fn index(&self, file: FileId) -> &File {
        &self.files[file.0]
    }
}

impl std::ops::IndexMut<FileId> for Files {
    fn index_mut(&mut self, file: FileId) -> &mut File {
        &mut self.files[file.0]
    }
}

pub(super) fn read_text(path: &Path, bounds: Bounds) -> Result<Text, Error> {
    text_of_file(path, bounds).map_err(|error| Error::new(Some(path), Cause::Input(error)))
}
