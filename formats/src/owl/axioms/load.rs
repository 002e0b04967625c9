//! Loads an ontology, the axioms to be entailed, and all that each of them imports.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::catalogs::Catalogs;
use super::closure::{Axiom, Closure, Source};
use super::files::{FileId, Files, read_text};
use super::imports::{Reach, Walk};
use super::rdf::{self, Skipped};
use super::settings::Settings;
use super::structure::Structure;
use crate::Warning;
use crate::input::decode::Text;
use crate::owl::bytes::{Located, is_notation};
use crate::owl::error::Error;
use crate::owl::terms::operator::{Operator, Sort};
use crate::owl::terms::{Term, Terms};

/// A text is kept to show the line of a later error, unless it is larger than this.
const MAX_KEPT_BYTES: usize = 16 << 20;

#[derive(Clone)]
pub(crate) struct Loader {
    pub terms: Terms,
    pub undeclared: BTreeSet<Term>,
    /// What the readers had to assume so far. Later stages add theirs.
    pub warnings: Vec<Warning>,
    files: Files,
    catalogs: Catalogs,
    structure: Structure,
    premise: Option<Reach>,
    /// The triples of the premise that were read as saying nothing.
    skipped: Vec<Skipped>,
    /// The conclusion, if it had to be read early. Standard input gives it only once.
    conclusion: Option<Text>,
}

impl Loader {
    pub(crate) fn new(settings: Settings) -> Self {
        let (undeclared, warnings, files, catalogs, premise, skipped, conclusion) =
            Default::default();
        let (terms, structure) =
            (Terms::new(settings.language), Structure::new(settings.is_lenient));
        Loader {
            terms,
            undeclared,
            warnings,
            files,
            catalogs,
            structure,
            premise,
            skipped,
            conclusion,
        }
    }

    /// A loader whose closures have the [`Contents`](crate::owl::bytes::Contents) of each file.
    pub(crate) fn keeping_contents(settings: Settings) -> Self {
        Loader { files: Files::keeping_contents(), ..Loader::new(settings) }
    }

    /// Loads the ontology, the files that the user gave beside it, and all that they import.
    /// A given file that only the `conclusion` imports is left for that. A large text is emptied
    /// once it is parsed.
    pub(crate) fn premise(
        &mut self,
        text: &mut Cow<str>,
        path: Option<&Path>,
        conclusion: Option<&Path>,
        settings: Settings,
    ) -> Result<Closure, Error> {
        let mut given = settings.given_paths();
        if let Some(conclusion) = conclusion.filter(|_| !given.is_empty()) {
            let claim = self.conclusion.insert(read_text(conclusion, settings.bounds)?);
            // The conclusion's declarations must not reach the premise, so this uses other terms.
            given =
                Loader::new(settings).given_for_premise(text, path, claim, conclusion, settings)?;
        }
        let root = self.files.parse(text, path, &[], &mut self.terms, settings.bounds)?;
        if text.len() > MAX_KEPT_BYTES {
            *text = Cow::Borrowed("");
        }
        let given = self.open_all(&given, settings)?;
        let reach = self.walk(&given, settings).reach(&[&[root], &given[..]].concat())?;
        let closure = self.close(&reach)?;
        let has_individuals = self.terms.individuals().next().is_some();
        (self.premise, self.terms.premise_has_individuals) = (Some(reach), has_individuals);
        Ok(closure)
    }

    /// Loads a file of axioms that are to follow from the premise, whose prefixes it may use.
    /// Its imports are to follow too, except for the axioms that the premise states itself.
    pub(crate) fn conclusion(
        &mut self,
        path: &Path,
        premise: &Closure,
        settings: Settings,
    ) -> Result<Closure, Error> {
        let bounds = settings.bounds;
        let text = self.conclusion.take().map_or_else(|| read_text(path, bounds), Ok)?;
        let parse =
            if is_notation(&text.content) { Files::parse_notation } else { Files::parse_text };
        let root = parse(&mut self.files, &text, path, &premise.prefixes, &mut self.terms, bounds)?;
        let given = self.open_all(&settings.given_paths(), settings)?;
        let reach = self.walk(&given, settings).reach(&[root])?;
        let known = self.warnings.len();
        let mut closure = self.close(&reach)?;
        for warning in &mut self.warnings[known..] {
            warning.file = warning.file.take().or_else(|| self.files[root].name());
        }
        if closure.axioms.iter().any(|axiom| axiom.file.is_some()) {
            let stated: FxHashSet<_> = premise.axioms.iter().map(|axiom| axiom.term).collect();
            closure.axioms.retain(|axiom| axiom.file.is_none() || !stated.contains(&axiom.term));
        }
        Ok(closure)
    }

    /// Those of the given files that the premise imports, or that the conclusion does not.
    fn given_for_premise<'a>(
        mut self,
        text: &str,
        path: Option<&Path>,
        claim: &Text,
        conclusion: &Path,
        settings: Settings<'a>,
    ) -> Result<Vec<&'a Path>, Error> {
        let (bounds, paths) = (settings.bounds, settings.given_paths());
        if is_notation(&claim.content) {
            return Ok(paths);
        }
        let mut roots = vec![self.files.parse(text, path, &[], &mut self.terms, bounds)?];
        let given = self.open_all(&paths, settings)?;
        let prefixes = self.files[roots[0]].document.prefixes.clone();
        let claim = self.files.parse_text(claim, conclusion, &prefixes, &mut self.terms, bounds)?;
        self.premise = Some(self.walk(&given, settings).reach(&roots)?);
        let claimed = self.walk(&given, settings).reach(&[claim])?;
        self.premise = None;
        roots.extend(given.iter().filter(|&&file| !claimed.contains(file)));
        let assumed = self.walk(&given, settings).reach(&roots)?;
        let kept = paths.into_iter().zip(given).filter(|&(_, file)| assumed.contains(file));
        Ok(kept.map(|(path, _)| path).collect())
    }

    fn open_all(&mut self, paths: &[&Path], settings: Settings) -> Result<Vec<FileId>, Error> {
        let open = |path: &&Path| self.files.open(path, &mut self.terms, settings.bounds);
        paths.iter().map(open).collect()
    }

    fn walk<'w>(&'w mut self, offered: &'w [FileId], settings: Settings<'w>) -> Walk<'w> {
        let Loader { files, terms, catalogs, premise, .. } = self;
        Walk { files, terms, catalogs, settings, offered, premise: premise.as_ref() }
    }

    /// The axioms of the files that were reached, leaving out the files of the premise.
    fn close(&mut self, reach: &Reach) -> Result<Closure, Error> {
        let is_new = |&file: &FileId| !self.premise.as_ref().is_some_and(|old| old.contains(file));
        let new: Vec<_> = reach.files().filter(is_new).collect();
        let graphs = new.iter().map(|&file| &self.files[file].document.triples[..]);
        let mut guesses = rdf::infer_kinds(graphs, &mut self.terms);
        let is_conclusion = self.premise.is_some();
        let (mut axioms, mut sources) = (Vec::new(), Vec::new());
        for &file in &new {
            let name = self.files[file].name().filter(|_| file != new[0]);
            let document = &mut self.files[file].document;
            let triples = std::mem::take(&mut document.triples);
            let mut mapped = rdf::map_document(document, &triples, &mut self.terms, &mut guesses);
            drop(triples);
            let skipped = std::mem::take(&mut guesses.skipped);
            self.undeclared.extend(skipped.iter().filter_map(Skipped::undeclared));
            document.warnings.extend(rdf::warnings(&skipped, &self.terms));
            if is_conclusion {
                mapped.extend(rdf::unproved(&skipped, &self.skipped, &mut self.terms));
            } else {
                self.skipped.extend(skipped);
            }
            sources.extend(Source::take(document, name.clone()));
            let (all, file) =
                (std::mem::take(&mut document.axioms), name.as_deref().map(Arc::from));
            let place = |Located { term, line }| Axiom { term, line, file: file.clone() };
            axioms.extend(all.into_iter().chain(mapped).map(place));
            let warnings = document.warnings.drain(..);
            self.warnings.extend(warnings.map(|warning| Warning { file: name.clone(), ..warning }));
        }
        let files: Vec<_> = new.iter().map(|&file| &self.files[file]).collect();
        let warnings = self.structure.check(&mut axioms, &files, is_conclusion, &mut self.terms)?;
        self.warnings.extend(warnings);
        if is_conclusion {
            let lost = self.skipped.iter().filter_map(Skipped::lost_property).collect();
            let why =
                "its property is undeclared in the ontology, where it was read as an annotation";
            refuse_uses(&mut axioms, &lost, why, &mut self.terms);
        } else if !reach.missing.is_empty() {
            let why = "its property is undeclared, and a missing import may give that another kind";
            refuse_uses(&mut axioms, &guesses.properties, why, &mut self.terms);
        }
        remove_repeated(&mut axioms, &self.terms);
        let prefixes = files[0].document.prefixes.clone();
        Ok(Closure { axioms, missing_imports: reach.missing.clone(), prefixes, sources })
    }
}

/// Refuses the axioms that have one of these properties.
fn refuse_uses(axioms: &mut [Axiom], properties: &FxHashSet<Term>, why: &str, terms: &mut Terms) {
    if properties.is_empty() {
        return;
    }
    let is_property =
        |place| matches!(place, Some(Sort::Property | Sort::Path | Sort::DataProperty | Sort::Any));
    let has = terms.containing(|term, place| is_property(place) && properties.contains(&term));
    for axiom in axioms {
        if has[axiom.term.index()] && terms.is_readable(axiom.term) {
            axiom.term = terms.refused(axiom.term, why);
        }
    }
}

fn remove_repeated(axioms: &mut Vec<Axiom>, terms: &Terms) {
    let (mut seen, mut seen_sets) = (vec![false; terms.len()], FxHashSet::default());
    axioms.retain(|&Axiom { term, .. }| {
        let is_new = !std::mem::replace(&mut seen[term.index()], true);
        let operator = terms.operator(term);
        if !is_new || !operator.is_some_and(Operator::is_symmetric) {
            return is_new;
        }
        let mut arguments = terms.arguments(term).to_vec();
        arguments.sort_unstable();
        seen_sets.insert((operator, arguments))
    });
}
