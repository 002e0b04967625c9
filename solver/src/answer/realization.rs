//! Which classes each individual belongs to.

use cpdl_formats::{Atom, Syntax};

use crate::Hierarchy;

/// The propositions that hold at each nominal's world in every model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Realization {
    named: Vec<Atom>,
    /// Of the nominals, and of the classes that they belong to. It says nothing of other atoms.
    pub(crate) implied: Hierarchy,
}

impl Realization {
    pub(crate) fn new(syntax: &Syntax, superclasses: Vec<Option<Vec<Atom>>>) -> Realization {
        let named = syntax.nominals().filter(|&atom| !syntax[atom].starts_with("_:")).collect();
        Realization { named, implied: Hierarchy { superclasses, universal: Vec::new() } }
    }

    /// The nominals, less the anonymous individuals, whose names start with `_:`.
    pub fn individuals(&self) -> impl ExactSizeIterator<Item = Atom> {
        self.named.iter().copied()
    }

    /// Every class of a nominal, in order, or `None` if there is no model.
    pub fn classes(&self, nominal: Atom) -> Option<&[Atom]> {
        self.implied.superclasses(nominal)
    }

    /// Those of its classes that no other one of them strictly implies, in order.
    pub fn most_specific(&self, nominal: Atom) -> Vec<Atom> {
        self.implied.parents(nominal)
    }
}
