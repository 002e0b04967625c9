//! Triples by subject, with a record of which ones the mapping has used.

use crate::owl::bytes::Triple;
use crate::owl::terms::vocabulary::{self as v, FIRST, NIL, REST};
use crate::owl::terms::{Term, Terms};

pub(super) struct Graph<'a> {
    pub triples: &'a [Triple],
    pub used: Vec<bool>,
    /// Positions of the triples, sorted by subject and then by predicate.
    sorted: Vec<u32>,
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
        let mut sorted: Vec<u32> = (0..triples.len() as u32).collect();
        sorted.sort_by_key(|&at| (triples[at as usize].subject, triples[at as usize].predicate));
        Graph { triples, used: vec![false; triples.len()], sorted }
    }

    /// Positions of the triples whose subject and predicate lie in a range.
    fn between(&self, from: (Term, Term), to: (Term, Term)) -> impl Iterator<Item = usize> {
        let key =
            |at: u32| (self.triples[at as usize].subject, self.triples[at as usize].predicate);
        let start = self.sorted.partition_point(|&at| key(at) < from);
        self.sorted[start..].iter().take_while(move |&&at| key(at) <= to).map(|&at| at as usize)
    }

    /// Positions of the triples with this subject.
    pub(super) fn about(&self, subject: Term) -> impl Iterator<Item = usize> {
        self.between((subject, Term::at(0)), (subject, Term::at(u32::MAX as usize)))
    }

    pub(super) fn objects(&self, subject: Term, predicate: Term) -> impl Iterator<Item = Term> {
        self.between((subject, predicate), (subject, predicate)).map(|at| self.triples[at].object)
    }

    /// The object of the triples with this subject and predicate, if there is exactly one.
    pub(super) fn take(&mut self, subject: Term, predicate: Term, terms: &Terms) -> Option<Term> {
        let positions: Vec<_> = self.between((subject, predicate), (subject, predicate)).collect();
        let first = self.triples[*positions.first()?].object;
        let is_repeated = |other| !terms.is_blank(first) && terms.node(other) == terms.node(first);
        // A cardinality may be repeated in another datatype.
        let number = terms.as_number(first).filter(|_| is_cardinality(predicate));
        let mut unique = true;
        for at in positions {
            let object = self.triples[at].object;
            unique &= object == first
                || is_repeated(object)
                || (number.is_some() && terms.as_number(object) == number);
            self.used[at] = true;
        }
        unique.then_some(first)
    }

    /// The members of a list, unless it forks, loops or breaks off.
    pub(super) fn take_list(&mut self, mut cell: Term, terms: &Terms) -> Option<Vec<Term>> {
        let mut members = Vec::new();
        // Brent's method: a loop returns to the cell last seen at a power of two.
        let mut landmark = NIL;
        while cell != NIL {
            if cell == landmark {
                return None;
            }
            members.push(self.take(cell, FIRST, terms)?);
            if members.len().is_power_of_two() {
                landmark = cell;
            }
            cell = self.take(cell, REST, terms)?;
        }
        Some(members)
    }
}
