//! Notes what a graph's names are declared to be.

use super::graph::Graph;
use crate::owl::bytes::Triple;
use crate::owl::terms::vocabulary as v;
use crate::owl::terms::{Terms, Usage};

pub(crate) fn declare(triples: &[Triple], terms: &mut Terms) {
    let is_reified = |one: &Triple| (one.predicate, one.object) == (v::ANNOTATED_PROPERTY, v::TYPE);
    let graph = triples.iter().any(is_reified).then(|| Graph::new(triples));
    for &written in triples {
        let reified = graph.as_ref().and_then(|graph| graph.reified(written));
        let Triple { subject, predicate, object, .. } = reified.unwrap_or(written);
        let usage = match (predicate, object) {
            (v::TYPE, v::CLASS | v::RDFS_CLASS | v::DEPRECATED_CLASS) => Usage::Class,
            (v::TYPE, v::DATATYPE | v::DATA_RANGE) => Usage::Datatype,
            (v::TYPE, v::DATATYPE_PROPERTY) => Usage::DataProperty,
            (v::TYPE, v::ANNOTATION_PROPERTY | v::ONTOLOGY_PROPERTY) => Usage::AnnotationProperty,
            (v::TYPE, v::OBJECT_PROPERTY) => Usage::ObjectProperty,
            (v::TYPE, v::NAMED_INDIVIDUAL) => Usage::Individual,
            (v::TYPE, v::VARIABLE) => Usage::Variable,
            _ => continue,
        };
        // A name with a control character is refused by the mapping.
        if !terms.has_control(subject) {
            terms.mark(subject, usage);
        }
    }
}
