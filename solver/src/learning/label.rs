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

    /// Whether it needs all of them. That is quickest if they come in order.
    #[inline]
    pub fn or_label_has_all(&self, label: &Label, mut literals: impl Iterator<Item = Lit>) -> bool {
        let mut after = 0;
        literals.all(|literal| {
            let near = label[after..].iter().take(NEAR).position(|&own| own == literal);
            let found = near.map(|at| after + at).or_else(|| label.binary_search(&literal).ok());
            found.inspect(|at| after = at + 1).is_some() || self.has(literal)
        })
    }

    /// The atoms that are true at a world with this label.
    pub fn atoms_with(&self, label: &Label, terms: &Terms) -> impl Iterator<Item = Atom> {
        let own = label.iter().filter_map(|&literal| terms.as_atom(literal));
        own.chain(self.atoms.iter().copied())
    }
}
