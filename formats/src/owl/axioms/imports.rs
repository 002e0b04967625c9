//! Follows imports from file to file. Only local files are ever read.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::catalogs::Catalogs;
use super::files::{FileId, Files};
use super::settings::Settings;
use crate::owl::bytes::{Located, local_path};
use crate::owl::error::Error;
use crate::owl::terms::names::excerpt;
use crate::owl::terms::{Term, Terms};
use crate::owl::unsupported::{Kind, Omission};

const CATALOG_NAME: &str = "catalog-v001.xml";

/// The files that some roots lead to.
#[derive(Clone, Default)]
pub(super) struct Reach {
    /// Each file with its importer, the roots first.
    files: IndexMap<FileId, Option<FileId>, FxBuildHasher>,
    /// The file that answers each IRI.
    answers: FxHashMap<Term, FileId>,
    pub missing: Vec<Omission>,
}

impl Reach {
    pub(super) fn files(&self) -> impl Iterator<Item = FileId> + Clone {
        self.files.keys().copied()
    }

    pub(super) fn contains(&self, file: FileId) -> bool {
        self.files.contains_key(&file)
    }

    fn add(&mut self, file: FileId, importer: Option<FileId>, files: &Files) {
        self.files.entry(file).or_insert(importer);
        for &name in &files[file].document.names {
            self.answers.entry(name).or_insert(file);
        }
    }
}

/// One search for imports.
pub(super) struct Walk<'a> {
    pub files: &'a mut Files,
    pub terms: &'a mut Terms,
    pub catalogs: &'a mut Catalogs,
    pub settings: Settings<'a>,
    /// The files that the user gave without an IRI. Each answers the imports of its own names.
    pub offered: &'a [FileId],
    /// The premise, if the roots are a conclusion. Its files answer what no other does.
    pub premise: Option<&'a Reach>,
}

enum Answer {
    File(FileId),
    /// With the path that a catalog gave, at which there is no file.
    Missing(Option<PathBuf>),
}

impl Walk<'_> {
    pub(super) fn reach(&mut self, roots: &[FileId]) -> Result<Reach, Error> {
        let mut reach = Reach::default();
        roots.iter().for_each(|&root| reach.add(root, None, self.files));
        let (mut unanswered, mut next) = (Vec::new(), 0);
        while let Some((&importer, _)) = reach.files.get_index(next) {
            for import in self.files[importer].document.imports.clone() {
                match self.answer(import.term, importer, &reach)? {
                    Answer::File(file) => {
                        reach.answers.insert(import.term, file);
                        reach.add(file, Some(importer), self.files);
                    }
                    // What a shared file lacks, the premise lacks too, and has reported.
                    Answer::Missing(_) if self.is_in_premise(importer) => {}
                    Answer::Missing(listed) => unanswered.push((importer, import, listed)),
                }
            }
            next += 1;
        }
        // A file that was loaded later may have turned out to have the name.
        let possible = reach.files().flat_map(|file| &self.files[file].document.possible_names);
        let mut settled: FxHashSet<_> = possible.chain(reach.answers.keys()).copied().collect();
        for (importer, Located { term, line }, listed) in unanswered {
            if settled.insert(term) {
                let mut text = format!("<{}>", excerpt(&self.iri(term)));
                let listed = listed.map(|path| excerpt(&path.to_string_lossy()).into_owned());
                text.extend(listed.map(|path| format!(" (there is no file {path})")));
                let file = self.files[importer].name().filter(|_| importer != roots[0]);
                reach.missing.push(Omission { kind: Kind::MissingImport, text, file, line });
            }
        }
        Ok(reach)
    }

    /// Asks the files at hand, the user's flags, the catalogs, the premise, and the IRI itself.
    fn answer(&mut self, import: Term, importer: FileId, reach: &Reach) -> Result<Answer, Error> {
        let is_named = |&&file: &&FileId| {
            let document = &self.files[file].document;
            document.names.contains(&import) || document.possible_names.contains(&import)
        };
        if let Some(&file) = reach.answers.get(&import) {
            return Ok(Answer::File(file));
        }
        let (iri, offered) = (self.iri(import), self.offered.iter().find(is_named));
        let flag = self.settings.imports.iter().find(|flag| flag.iri.as_ref() == Some(&iri));
        match (flag, offered) {
            (Some(flag), _) => return self.open(&flag.path),
            (None, Some(&file)) => return Ok(Answer::File(file)),
            (None, None) => {}
        }
        let of_premise = self.premise.and_then(|premise| premise.answers.get(&import).copied());
        // A file that the premise has too means by its imports what it meant there, unless the
        // conclusion's own catalog says otherwise.
        let is_inherited = of_premise.is_some() && self.is_in_premise(importer);
        let importers = std::iter::successors(Some(importer), |file| reach.files[file]);
        let owners = reach.files().take(1).chain(importers.filter(|_| !is_inherited));
        let mut listed = None;
        for catalog in self.catalogs_beside(owners) {
            match self.catalogs.locate(&catalog, &iri, self.settings.bounds)? {
                Some(path) if path.is_file() => return self.open(&path),
                path => listed = listed.or(path),
            }
        }
        if let Some(file) = of_premise.filter(|_| listed.is_none() || is_inherited) {
            return Ok(Answer::File(file));
        }
        for catalog in
            self.catalogs_beside(self.premise.into_iter().flat_map(|all| all.files().take(1)))
        {
            match self.catalogs.locate(&catalog, &iri, self.settings.bounds)? {
                Some(path) if listed.is_none() && path.is_file() => return self.open(&path),
                _ => {}
            }
        }
        match self.own_path(&iri, importer).filter(|_| listed.is_none()) {
            Some(path) => self.open(&path),
            None => Ok(Answer::Missing(listed)),
        }
    }

    /// The user's catalog, and then those in the folders of these files.
    fn catalogs_beside(&self, files: impl Iterator<Item = FileId>) -> Vec<PathBuf> {
        let mut folders: Vec<_> = files.filter_map(|file| self.files[file].folder()).collect();
        folders.dedup();
        let beside = folders.into_iter().map(|folder| folder.join(CATALOG_NAME));
        let given = self.settings.catalog.map(Path::to_owned);
        given.into_iter().chain(beside.filter(|path| path.is_file())).collect()
    }

    /// The file that a relative or `file:` IRI names by itself, gzipped or not.
    fn own_path(&self, iri: &str, importer: FileId) -> Option<PathBuf> {
        let importer = &self.files[importer];
        let relative = self.files.places.reference(iri, &importer.location);
        let path = local_path(relative.as_deref().unwrap_or(iri), importer.folder()?)?;
        let mut gzipped = path.clone().into_os_string();
        gzipped.push(".gz");
        [path, gzipped.into()].into_iter().find(|path| path.is_file())
    }

    fn open(&mut self, path: &Path) -> Result<Answer, Error> {
        self.files.open(path, self.terms, self.settings.bounds).map(Answer::File)
    }

    fn is_in_premise(&self, file: FileId) -> bool {
        self.premise.is_some_and(|premise| premise.contains(file))
    }

    /// Some old files write an import as a string.
    fn iri(&self, import: Term) -> String {
        self.terms.as_iri(import).or(self.terms.as_literal(import)).unwrap_or_default().to_owned()
    }
}
