//! The id of a term.

/// An IRI, blank node, literal, expression or axiom. Its arguments have smaller indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

impl Term {
    pub(crate) const fn at(index: usize) -> Self {
        Term(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}
