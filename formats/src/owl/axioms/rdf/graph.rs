//! Triples by subject, with a record of which ones the mapping has used.

use std::ops::Range;

use crate::owl::bytes::Triple;
use crate::owl::terms::vocabulary::{self as v, FIRST, NIL, REST};
use crate::owl::terms::{Term, Terms};

/// The predicates that give the parts of an annotated triple.
pub(super) const REIFICATION: [Term; 3] =
    [v::ANNOTATED_SOURCE, v::ANNOTATED_PROPERTY, v::ANNOTATED_TARGET];

pub(super) struct Graph<'a> {
    pub triples: &'a [Triple],
    pub used: Vec<bool>,
    /// Positions of the triples, sorted by subject and then by predicate.
    sorted: Vec<u32>,
    /// By the index of a subject, where its part of `sorted` starts. The next one's start ends it.
    starts: Vec<u32>,
}

fn is_cardinality(predicate: Term) -> bool {
    matches!(
        predicate,
        v::MIN_CARDINALITY
            | v::MAX_CARDINALITY
            | v::CARDINALITY
            | v::MIN_QUALIFIED
            | v::MAX_QUALIFIED
            | v::QUALIFIED
    )
}

impl<'a> Graph<'a> {
    pub(super) fn new(triples: &'a [Triple]) -> Self {
        let subjects = triples.iter().map(|triple| triple.subject.index());
        let mut starts = vec![0_u32; subjects.clone().max().map_or(0, |last| last + 2)];
        subjects.clone().for_each(|subject| starts[subject] += 1);
        for subject in 1..starts.len() {
            starts[subject] += starts[subject - 1];
        }
        let mut sorted = vec![0; triples.len()];
        for (at, subject) in subjects.enumerate().rev() {
            starts[subject] -= 1;
            sorted[starts[subject] as usize] = at as u32;
        }
        for range in starts.windows(2).filter(|range| range[1] - range[0] > 1) {
            let positions = &mut sorted[range[0] as usize..range[1] as usize];
            positions.sort_by_key(|&at| triples[at as usize].predicate);
        }
        Graph { triples, used: vec![false; triples.len()], sorted, starts }
    }

    /// The part of `sorted` with this subject.
    fn of_subject(&self, subject: Term) -> Range<usize> {
        match self.starts.get(subject.index()..subject.index() + 2) {
            Some(&[start, end]) => start as usize..end as usize,
            _ => 0..0,
        }
    }

    /// The part of `sorted` with this subject and predicate.
    fn of_pair(&self, subject: Term, predicate: Term) -> Range<usize> {
        let range = self.of_subject(subject);
        let (first, positions) = (range.start, &self.sorted[range]);
        let of = |at: &u32| self.triples[*at as usize].predicate;
        let start = positions.partition_point(|at| of(at) < predicate);
        let length = positions[start..].iter().take_while(|at| of(at) == predicate).count();
        first + start..first + start + length
    }

    /// Positions of the triples with this subject.
    pub(super) fn about(&self, subject: Term) -> impl Iterator<Item = usize> {
        self.sorted[self.of_subject(subject)].iter().map(|&at| at as usize)
    }

    pub(super) fn objects(&self, subject: Term, predicate: Term) -> impl Iterator<Item = Term> {
        let positions = &self.sorted[self.of_pair(subject, predicate)];
        positions.iter().map(|&at| self.triples[at as usize].object)
    }

    /// The object of the triples with this subject and predicate, if there is exactly one.
    pub(super) fn take(&mut self, subject: Term, predicate: Term, terms: &Terms) -> Option<Term> {
        let positions = &self.sorted[self.of_pair(subject, predicate)];
        let first = self.triples[*positions.first()? as usize].object;
        let is_repeated = |other| !terms.is_blank(first) && terms.node(other) == terms.node(first);
        // A cardinality may be repeated in another datatype.
        let number = is_cardinality(predicate).then(|| terms.as_number(first)).flatten();
        let mut unique = true;
        for at in positions.iter().map(|&at| at as usize) {
            let object = self.triples[at].object;
            unique &= object == first
                || is_repeated(object)
                || (number.is_some() && terms.as_number(object) == number);
            self.used[at] = true;
        }
        unique.then_some(first)
    }

    pub(super) fn has(&self, subject: Term, predicate: Term) -> bool {
        self.objects(subject, predicate).next().is_some()
    }

    /// The triple that an `owl:Axiom` annotates, given the triple that says what the node is.
    pub(super) fn reified(&self, triple: Triple) -> Option<Triple> {
        if triple.predicate != v::TYPE || !matches!(triple.object, v::AXIOM | v::ANNOTATION) {
            return None;
        }
        let [subject, predicate, object] =
            REIFICATION.map(|predicate| self.objects(triple.subject, predicate).next());
        Some(Triple { subject: subject?, predicate: predicate?, object: object?, ..triple })
    }

    /// The members of a list, unless it forks, loops or breaks off.
    pub(super) fn take_list(&mut self, head: Term, terms: &Terms) -> Option<Vec<Term>> {
        list(head, |cell, predicate| self.take(cell, predicate, terms))
    }

    /// The members of a list that is well formed, without using its triples.
    pub(super) fn members(&self, head: Term) -> Vec<Term> {
        list(head, |cell, predicate| self.objects(cell, predicate).next()).unwrap_or_default()
    }
}

fn list(mut cell: Term, mut object: impl FnMut(Term, Term) -> Option<Term>) -> Option<Vec<Term>> {
    let mut members = Vec::new();
    // Brent's method: a loop returns to the cell last seen at a power of two.
    let mut landmark = NIL;
    while cell != NIL {
        if cell == landmark {
            return None;
        }
        members.push(object(cell, FIRST)?);
        if members.len().is_power_of_two() {
            landmark = cell;
        }
        cell = object(cell, REST)?;
    }
    Some(members)
}
