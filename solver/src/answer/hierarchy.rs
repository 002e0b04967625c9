//! Which propositions imply which.

use std::cmp::Reverse;

use cpdl_formats::Atom;

/// The number of a class's superclasses, the largest first.
type Height = Reverse<Option<usize>>;

/// The implications between a problem's propositions under its global formulas and inclusions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hierarchy {
    /// By atom; `None` if it is unsatisfiable.
    pub(crate) superclasses: Vec<Option<Vec<Atom>>>,
    pub(crate) universal: Vec<Atom>,
}

impl Hierarchy {
    /// Every other proposition that this one implies, in order, or `None` if it is unsatisfiable.
    pub fn superclasses(&self, class: Atom) -> Option<&[Atom]> {
        self.superclasses[class.index()].as_deref()
    }

    /// The propositions that hold at every world, in order. Empty if there is no model at all.
    pub fn universal(&self) -> &[Atom] {
        &self.universal
    }

    fn implies(&self, class: Atom, other: Atom) -> bool {
        self.superclasses(class).is_none_or(|above| above.binary_search(&other).is_ok())
    }

    /// For a proposition that `class` implies. It has no more above it, and as many only if it is equal.
    fn is_equivalent(&self, class: Atom, above: Atom) -> bool {
        self.height(class) == self.height(above)
    }

    fn height(&self, class: Atom) -> Height {
        Reverse(self.superclasses(class).map(<[Atom]>::len))
    }

    /// The other propositions that hold exactly where this satisfiable one does.
    pub fn equivalents(&self, class: Atom) -> Vec<Atom> {
        let above = self.superclasses(class).unwrap_or_default().iter().copied();
        above.filter(|&other| self.is_equivalent(class, other)).collect()
    }

    /// The strictly weaker propositions with none strictly in between.
    pub fn parents(&self, class: Atom) -> Vec<Atom> {
        let mut parents = self.nearest(class);
        parents.retain(|&other| !self.is_equivalent(class, other));
        parents.sort_unstable();
        parents
    }

    /// The equivalents and the parents, in no order.
    pub(crate) fn nearest(&self, class: Atom) -> Vec<Atom> {
        let above = self.superclasses(class).unwrap_or_default().iter();
        let mut open = Vec::from_iter(above.map(|&other| (self.height(other), other)));
        let (own, mut nearest) = (self.height(class), Vec::new());
        nearest.extend(open.extract_if(.., |pair| pair.0 == own).map(|pair| pair.1));
        // The stronger of two has more above it, so it is met first.
        while let Some(position) = (0..open.len()).min_by_key(|&position| open[position].0) {
            let (height, parent) = open.swap_remove(position);
            open.retain(|&(own, other)| own == height || !self.implies(parent, other));
            nearest.push(parent);
        }
        nearest
    }
}
