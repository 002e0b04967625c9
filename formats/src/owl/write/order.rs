//! Puts the axioms in order: by the IRI of their subject, then by kind, then by their text.

use std::borrow::Cow;
use std::io;

use rustc_hash::FxHashSet;

use super::prefixes::Prefixes;
use super::spelling::{Piece, Speller};
use crate::owl::axioms::Closure;
use crate::owl::bytes::{AnnotationId, Stated};
use crate::owl::entities::{Walk, is_built_in};
use crate::owl::terms::operator::Operator::*;
use crate::owl::terms::operator::Sort;
use crate::owl::terms::{Term, Terms};

/// The first document of a closure, with these axioms in the place of its own.
pub(in crate::owl) struct Edition<'a> {
    pub terms: &'a Terms,
    pub closure: &'a Closure,
    pub axioms: Vec<Cow<'a, Stated>>,
}

pub(super) struct Entry<'a> {
    pub axiom: Cow<'a, Stated>,
    /// What it is about, if that has a name.
    pub subject: Option<Term>,
    /// In the functional syntax.
    pub text: String,
}

pub(super) struct Sorted<'a> {
    pub speller: Speller<'a>,
    /// The ontology's IRI and its version IRI.
    pub names: Vec<Term>,
    pub imports: Vec<&'a str>,
    pub annotations: Vec<(AnnotationId, String)>,
    pub entries: Vec<Entry<'a>>,
}

impl<'a> Edition<'a> {
    /// Declares the names that no file does. RDF cannot be read back without that.
    pub(super) fn declared(mut self) -> Self {
        let sources = &self.closure.sources;
        let all = sources.iter().flat_map(|source| &source.contents.axioms);
        let mut known: FxHashSet<_> =
            all.map(|axiom| (axiom.operator, axiom.arguments.first().copied())).collect();
        let (mut walk, mut missing, contents) =
            (Walk::new(self.terms), Vec::new(), &sources[0].contents);
        let mut note = |term, kind| {
            if !is_built_in(self.terms, term) && known.insert((kind, Some(term))) {
                missing.push(Stated {
                    operator: kind,
                    arguments: vec![term],
                    annotations: Vec::new(),
                    line: 0,
                });
            }
        };
        for axiom in &self.axioms {
            walk.axiom(axiom, |term, kind| kind.into_iter().for_each(|kind| note(term, kind)));
        }
        contents
            .annotations
            .iter()
            .for_each(|annotation| note(annotation.property, AnnotationProperty));
        self.axioms.extend(missing.into_iter().map(Cow::Owned));
        self
    }

    pub(super) fn sorted(self) -> io::Result<Sorted<'a>> {
        let Edition { terms, closure, axioms } = self;
        let source = &closure.sources[0];
        let prefixes = Prefixes::new(&closure.prefixes);
        let mut speller =
            Speller { terms, contents: &source.contents, prefixes, blanks: Default::default() };
        let mut entries = Vec::with_capacity(axioms.len());
        for axiom in axioms {
            let subject = subject(terms, &axiom).filter(|&term| terms.as_iri(term).is_some());
            // Anonymous individuals are numbered once the order is known.
            speller.blanks.clear();
            let text = speller.axiom(&axiom)?;
            entries.push((Entry { axiom, subject, text }, !speller.blanks.is_empty()));
        }
        let place = |entry: &Entry| {
            let rank = match entry.axiom.operator {
                operator if operator.signature().result == Sort::Entity => 0,
                AnnotationAssertion => 1,
                _ => 2,
            };
            (entry.subject.is_none(), entry.subject.and_then(|term| terms.as_iri(term)), rank)
        };
        entries.sort_by(|(one, _), (other, _)| {
            (place(one), &one.text).cmp(&(place(other), &other.text))
        });
        speller.blanks.clear();
        for (entry, _) in entries.iter_mut().filter(|(_, has_blank)| *has_blank) {
            entry.text = speller.axiom(&entry.axiom)?;
        }
        let mut entries: Vec<_> = entries.into_iter().map(|(entry, _)| entry).collect();
        entries.dedup_by(|one, other| one.text == other.text);

        let mut annotations = Vec::new();
        for id in speller.in_order(&source.contents.header) {
            annotations.push((id, speller.spell(vec![Piece::Annotation(id)])?));
        }
        annotations.dedup_by(|one, other| one.1 == other.1);
        let text = |&import: &Term| terms.as_iri(import).or(terms.as_literal(import));
        let mut imports: Vec<_> = source.imports.iter().filter_map(text).collect();
        imports.sort_unstable();
        imports.dedup();
        let names =
            source.names.iter().copied().take(2).take_while(|&name| terms.as_iri(name).is_some());
        Ok(Sorted { speller, names: names.collect(), imports, annotations, entries })
    }
}

impl<'a> Sorted<'a> {
    /// The runs of entries that have one subject.
    pub(super) fn groups(&self) -> impl Iterator<Item = &[Entry<'a>]> {
        self.entries.chunk_by(|one, next| one.subject == next.subject)
    }
}

fn subject(terms: &Terms, axiom: &Stated) -> Option<Term> {
    let is_second = match axiom.operator {
        AnnotationAssertion | ClassAssertion | ObjectPropertyAssertion | DataPropertyAssertion => {
            true
        }
        NegativeObjectPropertyAssertion | NegativeDataPropertyAssertion => true,
        SubObjectPropertyOf => terms.operator(axiom.arguments[0]) == Some(ObjectPropertyChain),
        _ => false,
    };
    axiom.arguments.get(usize::from(is_second)).copied()
}
