//! Which propositions imply which.

use cpdl_formats::Atom;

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
        self.superclasses(class).map(<[Atom]>::len) == self.superclasses(above).map(<[Atom]>::len)
    }

    /// The other propositions that hold exactly where this satisfiable one does.
    pub fn equivalents(&self, class: Atom) -> Vec<Atom> {
        let above = self.superclasses(class).unwrap_or_default().iter().copied();
        above.filter(|&other| self.is_equivalent(class, other)).collect()
    }

    /// The strictly weaker propositions with none strictly in between.
    pub fn parents(&self, class: Atom) -> Vec<Atom> {
        let above = self.superclasses(class).unwrap_or_default().iter().copied();
        let mut strict: Vec<Atom> =
            above.filter(|&other| !self.is_equivalent(class, other)).collect();
        // The stronger of two has more above it, so it is met first.
        strict.sort_by_key(|&other| std::cmp::Reverse(self.superclasses(other).map(<[Atom]>::len)));
        let mut parents: Vec<Atom> = Vec::new();
        for other in strict {
            if !parents
                .iter()
                .any(|&parent| self.implies(parent, other) && !self.is_equivalent(parent, other))
            {
                parents.push(other);
            }
        }
        parents.sort_unstable();
        parents
    }
}
