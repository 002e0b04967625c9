//! Labels: the sets of literals that worlds need.

use std::sync::Arc;

use cpdl_formats::Atom;

use crate::normal::{Lit, Terms};

/// Reading this many literals is quicker than a search.
const NEAR: usize = 8;

/// The literals that a world needs beyond the [`Base`], in order. A clone shares them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Label(Arc<[Lit]>);

impl Label {
    pub fn new(ordered: &[Lit]) -> Label {
        debug_assert!(ordered.is_sorted_by(|one, next| one < next));
        Label(ordered.into())
    }

    #[inline]
    pub fn has(&self, literal: Lit) -> bool {
        self.0.binary_search(&literal).is_ok()
    }

    pub fn reader(&self) -> Reader<'_> {
        Reader { literals: &self.0, at: 0 }
    }
}

/// Looks up many literals in a label. That is quickest if they come nearly in order.
pub struct Reader<'a> {
    literals: &'a [Lit],
    /// Where the last one was, or would have been.
    at: usize,
}

impl Reader<'_> {
    #[inline]
    pub fn has(&mut self, literal: Lit) -> bool {
        let Reader { literals, at } = *self;
        let is_ahead = at == 0 || literals[at - 1] < literal;
        let near = literals[at..].iter().take(NEAR).position(|&own| own >= literal);
        self.at = match near.filter(|_| is_ahead) {
            Some(distance) => at + distance,
            None => literals.partition_point(|&own| own < literal),
        };
        literals.get(self.at) == Some(&literal)
    }
}

impl std::ops::Deref for Label {
    type Target = [Lit];

    fn deref(&self) -> &[Lit] {
        &self.0
    }
}

/// The literals that the global formulas make every world need. Labels leave them out.
#[derive(Clone, Default)]
pub struct Base {
    ordered: Vec<Lit>,
    /// By literal.
    marks: Vec<bool>,
    atoms: Vec<Atom>,
    /// The nominals of a problem whose models have one world.
    names: Vec<Lit>,
}

impl Base {
    pub fn new(literals: &[Lit], terms: &Terms, nominals: &[Lit]) -> Base {
        let mut ordered = literals.to_vec();
        ordered.sort_unstable();
        let mut marks = vec![false; ordered.last().map_or(0, |last| last.index() + 1)];
        ordered.iter().for_each(|literal| marks[literal.index()] = true);
        let atoms = ordered.iter().filter_map(|&literal| terms.as_atom(literal)).collect();
        let names = ordered.iter().copied().filter(|l| nominals.binary_search(l).is_ok()).collect();
        Base { ordered, marks, atoms, names }
    }

    pub fn names(&self) -> &[Lit] {
        &self.names
    }

    pub fn literals(&self) -> &[Lit] {
        &self.ordered
    }

    #[inline]
    pub fn has(&self, literal: Lit) -> bool {
        self.marks.get(literal.index()) == Some(&true)
    }

    /// Whether a world with this label needs the literal.
    #[inline]
    pub fn or_label_has(&self, label: &Label, literal: Lit) -> bool {
        self.has(literal) || label.has(literal)
    }

    /// The atoms that are true at a world with this label.
    pub fn atoms_with(&self, label: &Label, terms: &Terms) -> impl Iterator<Item = Atom> {
        let own = label.iter().filter_map(|&literal| terms.as_atom(literal));
        own.chain(self.atoms.iter().copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reader_agrees_with_its_label_in_any_order() {
        let literals: Vec<Lit> = (0..100).filter(|n| n % 3 != 0 && n % 7 != 0).map(Lit).collect();
        let label = Label::new(&literals);
        for stride in 0..101 {
            let mut reader = label.reader();
            for literal in (0..101).map(|n| Lit(n * stride % 101)) {
                assert_eq!(reader.has(literal), literals.contains(&literal));
            }
        }
    }
}
