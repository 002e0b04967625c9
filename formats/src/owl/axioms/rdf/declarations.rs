//! Finds what kind of thing each of a graph's names is.

use rustc_hash::FxHashMap;

use crate::owl::bytes::Triple;
use crate::owl::terms::vocabulary as v;
use crate::owl::terms::{Term, Terms, Usage};

const PROPERTIES: [Usage; 3] =
    [Usage::ObjectProperty, Usage::DataProperty, Usage::AnnotationProperty];

pub(crate) fn declare(triples: &[Triple], terms: &mut Terms) {
    for &Triple { subject, predicate, object, .. } in triples {
        let usage = match (predicate, object) {
            (v::TYPE, v::CLASS | v::RDFS_CLASS | v::DEPRECATED_CLASS) => Usage::Class,
            (v::TYPE, v::DATATYPE | v::DATA_RANGE) => Usage::Datatype,
            (v::TYPE, v::DATATYPE_PROPERTY) => Usage::DataProperty,
            (v::TYPE, v::ANNOTATION_PROPERTY | v::ONTOLOGY_PROPERTY) => Usage::AnnotationProperty,
            (v::TYPE, v::OBJECT_PROPERTY) => Usage::ObjectProperty,
            (v::TYPE, v::NAMED_INDIVIDUAL) => Usage::Individual,
            _ => continue,
        };
        // A name with a control character is refused by the mapping.
        if !terms.has_control(subject) {
            terms.mark(subject, usage);
        }
    }
}

/// Gives each undeclared property the kind that its use shows. Failing that, one that an axiom
/// speaks of is an object property; any other is left to be read as an annotation.
pub(crate) fn infer_properties<'a>(
    triples: impl Iterator<Item = &'a Triple> + Clone,
    terms: &mut Terms,
) {
    let mut evidence = Vec::new();
    let mut mentioned = Vec::new();
    let mut neighbours: FxHashMap<Term, Vec<Term>> = FxHashMap::default();
    let mut restrictions: FxHashMap<Term, Usage> = FxHashMap::default();
    let mut lists: FxHashMap<(Term, Term), Term> = FxHashMap::default();
    let by_filler = |filler| {
        if terms.is(filler, Usage::Datatype) || terms.as_literal(filler).is_some() {
            Usage::DataProperty
        } else {
            Usage::ObjectProperty
        }
    };
    for &Triple { subject, predicate, object, .. } in triples.clone() {
        match (predicate, object) {
            (v::SOME_VALUES_FROM | v::ALL_VALUES_FROM | v::HAS_VALUE, _)
            | (v::ON_CLASS | v::ON_DATA_RANGE, _) => {
                restrictions.insert(subject, by_filler(object));
            }
            (v::FIRST | v::REST, _) => _ = lists.insert((subject, predicate), object),
            _ => {}
        }
    }
    for &Triple { subject, predicate, object, .. } in triples {
        match (predicate, object) {
            (v::TYPE, v::TRANSITIVE | v::SYMMETRIC | v::ASYMMETRIC | v::REFLEXIVE)
            | (v::TYPE, v::IRREFLEXIVE | v::INVERSE_FUNCTIONAL) => {
                evidence.push((subject, Usage::ObjectProperty));
            }
            (v::INVERSE_OF, _) => {
                evidence.extend([subject, object].map(|term| (term, Usage::ObjectProperty)));
            }
            (v::PROPERTY_CHAIN, mut cell) => {
                evidence.push((subject, Usage::ObjectProperty));
                while let Some(member) = lists.remove(&(cell, v::FIRST)) {
                    evidence.push((member, Usage::ObjectProperty));
                    cell = lists.get(&(cell, v::REST)).copied().unwrap_or(v::NIL);
                }
            }
            (v::ON_PROPERTY, _) => {
                evidence.extend(restrictions.get(&subject).map(|&usage| (object, usage)));
                mentioned.push(object);
            }
            (v::RANGE, _) if terms.is(object, Usage::Datatype) => {
                evidence.push((subject, Usage::DataProperty));
            }
            (v::DOMAIN | v::RANGE, _) | (v::TYPE, v::FUNCTIONAL) => mentioned.push(subject),
            (v::SUB_PROPERTY_OF | v::EQUIVALENT_PROPERTY | v::PROPERTY_DISJOINT_WITH, _) => {
                neighbours.entry(subject).or_default().push(object);
                neighbours.entry(object).or_default().push(subject);
                mentioned.extend([subject, object]);
            }
            _ => {}
        }
    }
    let kind_of = |terms: &Terms, term| PROPERTIES.into_iter().find(|&usage| terms.is(term, usage));
    let mut spread = |terms: &mut Terms, seed: Term, usage: Usage| {
        let mut pending = vec![seed];
        while let Some(term) = pending.pop() {
            if kind_of(terms, term).is_none() {
                terms.mark(term, usage);
            }
            if terms.is(term, usage) {
                pending.extend(neighbours.remove(&term).unwrap_or_default());
            }
        }
    };
    // Declarations count first, then use in an axiom, then the default.
    for &term in &mentioned {
        if let Some(usage) = kind_of(terms, term) {
            spread(terms, term, usage);
        }
    }
    let defaults = mentioned.into_iter().map(|term| (term, Usage::ObjectProperty));
    for (term, usage) in evidence.into_iter().chain(defaults) {
        spread(terms, term, usage);
    }
}
