//! Finds the datatypes whose values are unknown: neither the map nor a definition gives them.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use crate::owl::terms::Term;

#[derive(Default)]
pub(super) struct Foreign {
    /// The datatypes outside the map, each with the ranges that it is defined as.
    names: FxHashMap<Term, Vec<Term>>,
    /// The operands of each intersection, union and complement.
    operands: FxHashMap<Term, Vec<Term>>,
    /// The datatypes whose literals or facets are used. No definition gives those a meaning.
    looked_into: BTreeSet<Term>,
}

impl Foreign {
    pub(super) fn name(&mut self, datatype: Term) {
        self.names.entry(datatype).or_default();
    }

    pub(super) fn combine(&mut self, range: Term, operands: &[Term]) {
        self.operands.insert(range, operands.to_vec());
    }

    pub(super) fn look_into(&mut self, datatype: Term) {
        self.looked_into.insert(datatype);
    }

    /// Notes that two ranges, which have been translated, are equal. RDF gives them in any order.
    pub(super) fn define(&mut self, left: Term, right: Term) {
        let (name, range) =
            if self.names.contains_key(&left) { (left, right) } else { (right, left) };
        self.names.entry(name).or_default().push(range);
    }

    /// The datatypes that lack a single definition which ends in datatypes of the map.
    pub(super) fn unknown(&self) -> BTreeSet<Term> {
        self.unfounded(1..=1).chain(self.looked_into.iter().copied()).collect()
    }

    pub(super) fn undefined(&self) -> BTreeSet<Term> {
        self.names.keys().copied().filter(|&datatype| !self.is_defined(datatype)).collect()
    }

    fn is_defined(&self, datatype: Term) -> bool {
        self.names.get(&datatype).is_some_and(|ranges| !ranges.is_empty())
    }

    /// Whether a datatype is defined twice or by itself, or is defined and has literals or facets.
    pub(super) fn has_loose_definition(&self) -> bool {
        self.unfounded(0..=1).next().is_some()
            || self.looked_into.iter().any(|&datatype| self.is_defined(datatype))
    }

    /// The datatypes that rest on themselves, or on one with another number of definitions.
    fn unfounded(&self, count: RangeInclusive<usize>) -> impl Iterator<Item = Term> {
        let is_open =
            |term: &Term| self.names.contains_key(term) || self.operands.contains_key(term);
        let defined = self.names.iter().filter(|(_, ranges)| count.contains(&ranges.len()));
        let (mut waiting, mut users) = (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default());
        for (&term, parts) in defined.chain(&self.operands) {
            let open = parts.iter().filter(|part| is_open(part));
            waiting.insert(term, open.clone().count());
            open.for_each(|&part| users.entry(part).or_default().push(term));
        }
        let mut known: Vec<Term> =
            waiting.keys().copied().filter(|term| waiting[term] == 0).collect();
        while let Some(term) = known.pop() {
            for user in users.remove(&term).unwrap_or_default() {
                let left = waiting.entry(user).or_insert(1);
                *left -= 1;
                known.extend((*left == 0).then_some(user));
            }
        }
        self.names.keys().copied().filter(move |name| waiting.get(name) != Some(&0))
    }
}
