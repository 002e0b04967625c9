//! Where each parser puts what it reads.

use rustc_hash::FxHashMap;

use super::contents::Contents;
use super::document::{Document, Located, Triple};
use super::places::{LOCAL, Places};
use crate::owl::error::Fault;
use crate::owl::terms::names::excerpt;
use crate::owl::terms::vocabulary::PREFIXES;
use crate::owl::terms::{Term, Terms};
use crate::{Stop, Warning};

/// A kind of warning. A file gets only the first of each.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Doubt {
    Backslash,
    JoinedBase,
    LooseName,
    RepeatedId,
    SameFileName,
    StandardPrefix,
}

pub(crate) struct Sink<'a> {
    pub(super) terms: &'a mut Terms,
    pub(super) document: Document,
    /// The base of the file, unless it sets one.
    pub(super) location: &'a str,
    places: &'a mut Places,
    stop: &'a Stop,
    /// The blank nodes that the file has given names.
    blanks: FxHashMap<String, Term>,
    /// The prefixes that the functional syntax or OWL/XML has declared.
    declared: FxHashMap<String, String>,
    doubts: Vec<Doubt>,
}

impl<'a> Sink<'a> {
    pub(crate) fn new(
        terms: &'a mut Terms,
        places: &'a mut Places,
        location: &'a str,
        stop: &'a Stop,
    ) -> Self {
        let (document, blanks, declared, doubts) = Default::default();
        Sink { terms, document, location, places, stop, blanks, declared, doubts }
    }

    pub(crate) fn keeping_contents(mut self) -> Self {
        self.document.contents = Some(Contents::default());
        self
    }

    pub(super) fn iri(&mut self, iri: &str, line: usize) -> Term {
        let known = self.terms.len();
        let term = if iri.starts_with(LOCAL) {
            let named = self.places.name(iri, self.location);
            if let Some(taken) = &named.taken {
                self.warn(Doubt::SameFileName, line, || {
                    format!(
                        "with no base, <{}> is not <{}> of another folder; set one base in both \
                         files if they are meant to be the same",
                        excerpt(&named.iri),
                        excerpt(taken)
                    )
                });
            }
            self.terms.iri(&named.iri)
        } else {
            self.terms.iri(iri)
        };
        if term.index() == known {
            self.document.mentions.push(Located { term, line });
        }
        term
    }

    pub(super) fn named_blank(&mut self, name: &str) -> Term {
        match self.blanks.get(name) {
            Some(&term) => term,
            None => *self.blanks.entry(name.to_owned()).or_insert(self.terms.blank()),
        }
    }

    pub(super) fn triple(&mut self, subject: Term, predicate: Term, object: Term, line: usize) {
        let line = u32::try_from(line).unwrap_or(u32::MAX);
        self.document.triples.push(Triple { subject, predicate, object, line });
    }

    /// Notes a prefix of the functional syntax or OWL/XML, which allow one meaning for each.
    pub(super) fn prefix(&mut self, name: &str, iri: &str, line: usize) -> Result<(), Fault> {
        let shown = excerpt(name);
        if let Some(old) = self.declared.insert(name.to_owned(), iri.to_owned())
            && old != iri
        {
            let (old, new) = (excerpt(&old), excerpt(iri));
            let message =
                format!("the prefix `{shown}:` is declared twice, as <{old}> and <{new}>");
            return Err(Fault::new(line, message));
        }
        if let Some((_, standard)) =
            PREFIXES.iter().find(|&&(known, own)| known == name && own != iri)
        {
            self.warn(Doubt::StandardPrefix, line, || {
                let iri = excerpt(iri);
                format!("the prefix `{shown}:` is read as <{iri}>; OWL 2 fixes it as <{standard}>")
            });
        }
        self.document.prefixes.push((name.to_owned(), iri.to_owned()));
        Ok(())
    }

    pub(super) fn warn(&mut self, doubt: Doubt, line: usize, message: impl FnOnce() -> String) {
        if !self.doubts.contains(&doubt) {
            self.doubts.push(doubt);
            self.document.warnings.push(Warning::at(line, message()));
        }
    }

    /// Fails if the caller wants the reading to end.
    pub(super) fn poll(&self, line: usize) -> Result<(), Fault> {
        self.stop.poll().map_err(|stopped| Fault::new(line, stopped.to_string()))
    }

    pub(super) fn finish(mut self) -> Document {
        for (_, iri) in &mut self.document.prefixes {
            if iri.starts_with(LOCAL) {
                *iri = self.places.name(iri, self.location).iri;
            }
        }
        self.document
    }
}
