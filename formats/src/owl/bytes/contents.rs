//! All that a file states, with the declarations and annotations that reasoning passes over.
//!
//! They are no terms, so keeping them changes nothing about how the logical axioms are read.

use crate::owl::terms::Term;
use crate::owl::terms::operator::Operator;

/// A position in [`Contents::annotations`].
#[derive(Clone, Copy)]
pub(crate) struct AnnotationId(usize);

#[derive(Clone)]
pub(crate) struct Annotation {
    pub property: Term,
    pub value: Term,
    /// Those of the annotation itself. They form a tree.
    pub annotations: Vec<AnnotationId>,
}

/// An axiom of any kind. A declaration has the operator of its entity, such as `Class`.
#[derive(Clone)]
pub(crate) struct Stated {
    pub operator: Operator,
    pub arguments: Vec<Term>,
    pub annotations: Vec<AnnotationId>,
    pub line: usize,
}

#[derive(Clone, Default)]
pub(crate) struct Contents {
    pub annotations: Vec<Annotation>,
    /// The annotations of the ontology.
    pub header: Vec<AnnotationId>,
    pub axioms: Vec<Stated>,
}

impl Contents {
    pub(crate) fn add_annotation(&mut self, annotation: Annotation) -> AnnotationId {
        self.annotations.push(annotation);
        AnnotationId(self.annotations.len() - 1)
    }
}

impl std::ops::Index<AnnotationId> for Contents {
    type Output = Annotation;

    fn index(&self, id: AnnotationId) -> &Annotation {
        &self.annotations[id.0]
    }
}

impl std::ops::IndexMut<AnnotationId> for Contents {
    fn index_mut(&mut self, id: AnnotationId) -> &mut Annotation {
        &mut self.annotations[id.0]
    }
}
