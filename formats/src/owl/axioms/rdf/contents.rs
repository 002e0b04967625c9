//! Maps the triples that say nothing logical to declarations and annotations, by the Mapping to RDF
//! Graphs, 3.1.2 and 3.2.2. No answer depends on it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::axioms::{is_carrying, map};
use super::graph::Graph;
use super::inference::Guesses;
use crate::owl::bytes::{Annotation, AnnotationId, Contents, Document, Located, Stated, Triple};
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary::{self as v, XSD, is_reserved};
use crate::owl::terms::{Node, Tag, Term, Terms, Usage};

/// A triple, in which literals that are written alike are equal.
type Key<'a> = (Term, Term, Result<Node<'a>, Term>);

struct Reader<'a> {
    terms: &'a Terms,
    graph: Graph<'a>,
    /// The logical axiom of each triple that is the main one of an axiom.
    meanings: &'a FxHashMap<usize, Term>,
    /// The nodes whose annotations are those of an axiom or of an annotation.
    carriers: FxHashSet<Term>,
    /// The carriers that annotate each annotation.
    nested: FxHashMap<Key<'a>, Vec<Term>>,
    truth: Term,
    contents: Contents,
}

/// The logical axioms of a document's triples, as by [`map`]. If the document keeps its contents,
/// they are filled in.
pub(crate) fn map_document(
    document: &mut Document,
    triples: &[Triple],
    terms: &mut Terms,
    guesses: &mut Guesses,
) -> Vec<Located> {
    if document.contents.is_none() || triples.is_empty() {
        return map(triples, terms, guesses, |_, _| {});
    }
    let meanings = &mut FxHashMap::default();
    let mapped = map(triples, terms, guesses, |at, axiom| _ = meanings.insert(at, axiom));
    let boolean = terms.iri(&[XSD, "boolean"].concat());
    let truth = terms.literal("true", Tag::Datatype(boolean));
    let is_carrier = |triple: &&Triple| triple.predicate == v::TYPE && is_carrying(triple.object);
    let carriers = triples.iter().filter(is_carrier).map(|triple| triple.subject).collect();
    let (graph, nested, contents) = (Graph::new(triples), Default::default(), Default::default());
    let mut reader = Reader { terms, graph, meanings, carriers, nested, truth, contents };
    reader.read(&mapped, document.names.first().or(document.possible_names.first()).copied());
    document.contents = Some(reader.contents);
    mapped
}

impl<'a> Reader<'a> {
    fn read(&mut self, mapped: &[Located], header: Option<Term>) {
        let (terms, triples) = (self.terms, self.graph.triples);
        let is_annotated = |all: &Self, node| Some(node) == header || all.carriers.contains(&node);
        let (mut annotated, mut reified) = (Vec::new(), FxHashSet::default());
        for (at, &triple) in triples.iter().enumerate() {
            if triple.predicate != v::TYPE || !is_carrying(triple.object) {
                continue;
            }
            let shape = match (self.meanings.get(&at), self.reified(triple)) {
                (Some(&axiom), _) => logical(terms, axiom),
                (None, Some(inner)) if is_annotated(self, inner.subject) => {
                    self.nested.entry(self.key(inner)).or_default().push(triple.subject);
                    None
                }
                (None, Some(inner)) => {
                    reified.insert(self.key(inner));
                    self.statement(inner)
                }
                (None, None) => None,
            };
            annotated.extend(shape.map(|shape| (shape, triple, self.meanings.get(&at))));
        }
        // The main triple of an annotated axiom is no second axiom.
        let mut known = FxHashSet::default();
        for (shape, triple, axiom) in annotated {
            known.extend(axiom.copied());
            let annotations = self.annotations(triple.subject);
            self.state(shape, annotations, triple.line as usize);
        }
        for &Located { term, line } in mapped {
            if let Some(shape) = logical(terms, term).filter(|_| known.insert(term)) {
                self.state(shape, Vec::new(), line);
            }
        }
        for (at, &triple) in triples.iter().enumerate() {
            if !self.meanings.contains_key(&at)
                && !is_annotated(self, triple.subject)
                && !reified.contains(&self.key(triple))
                && let Some(shape) = self.statement(triple)
            {
                self.state(shape, Vec::new(), triple.line as usize);
            }
        }
        // By table 6 of the mapping, these types of OWL 1 declare an object property.
        for &Triple { subject, predicate, object, line } in triples {
            if predicate == v::TYPE
                && matches!(object, v::TRANSITIVE | v::SYMMETRIC | v::INVERSE_FUNCTIONAL)
                && terms.as_iri(subject).is_some()
                && !self
                    .graph
                    .objects(subject, v::TYPE)
                    .any(|class| matches!(class, v::OBJECT_PROPERTY | v::DATATYPE_PROPERTY))
            {
                self.state((ObjectProperty, vec![subject]), Vec::new(), line as usize);
            }
        }
        self.contents.header = header.map(|node| self.annotations(node)).unwrap_or_default();
    }

    fn state(&mut self, shape: (Operator, Vec<Term>), annotations: Vec<AnnotationId>, line: usize) {
        let (operator, arguments) = shape;
        self.contents.axioms.push(Stated { operator, arguments, annotations, line });
    }

    fn key(&self, Triple { subject, predicate, object, .. }: Triple) -> Key<'a> {
        let literal = self.terms.as_literal(object).map(|_| self.terms.node(object));
        (subject, predicate, literal.ok_or(object))
    }

    /// The triple that the subject of this one annotates.
    fn reified(&self, triple: Triple) -> Option<Triple> {
        let part = |predicate| self.graph.objects(triple.subject, predicate).next();
        Some(Triple {
            subject: part(v::ANNOTATED_SOURCE)?,
            predicate: part(v::ANNOTATED_PROPERTY)?,
            object: part(v::ANNOTATED_TARGET)?,
            line: triple.line,
        })
    }

    /// The declaration or the annotation axiom that a triple with no logical meaning is.
    fn statement(&self, triple: Triple) -> Option<(Operator, Vec<Term>)> {
        let Triple { subject, predicate, object, .. } = triple;
        if self.is_annotation(triple) {
            return Some((AnnotationAssertion, vec![predicate, subject, object]));
        }
        self.terms.as_iri(subject)?;
        Some(match (predicate, object) {
            (v::TYPE, v::CLASS | v::RDFS_CLASS) => (Class, vec![subject]),
            (v::TYPE, v::DATATYPE) => (Datatype, vec![subject]),
            (v::TYPE, v::OBJECT_PROPERTY) => (ObjectProperty, vec![subject]),
            (v::TYPE, v::DATATYPE_PROPERTY) => (DataProperty, vec![subject]),
            (v::TYPE, v::ANNOTATION_PROPERTY | v::ONTOLOGY_PROPERTY) => {
                (AnnotationProperty, vec![subject])
            }
            (v::TYPE, v::NAMED_INDIVIDUAL) => (NamedIndividual, vec![subject]),
            (v::TYPE, v::DEPRECATED_CLASS | v::DEPRECATED_PROPERTY) => {
                (AnnotationAssertion, vec![v::DEPRECATED, subject, self.truth])
            }
            (v::SUB_PROPERTY_OF | v::DOMAIN | v::RANGE, _)
                if self.terms.as_iri(object).is_none() =>
            {
                (Operator::Triple, vec![subject, predicate, object])
            }
            (v::SUB_PROPERTY_OF, _) => (SubAnnotationPropertyOf, vec![subject, object]),
            (v::DOMAIN, _) => (AnnotationPropertyDomain, vec![subject, object]),
            (v::RANGE, _) => (AnnotationPropertyRange, vec![subject, object]),
            (v::EQUIVALENT_PROPERTY | v::PROPERTY_DISJOINT_WITH, _) => {
                (Operator::Triple, vec![subject, predicate, object])
            }
            _ => return None,
        })
    }

    fn is_annotation(&self, Triple { subject, predicate, .. }: Triple) -> bool {
        let is_facet = |iri: &str| iri.starts_with(XSD) && self.terms.is_blank(subject);
        self.terms.is(predicate, Usage::AnnotationProperty)
            || self.terms.as_iri(predicate).is_some_and(|iri| !is_reserved(iri) && !is_facet(iri))
    }

    /// The annotations of a node, each with its own. Every carrier is taken once, so a cycle ends.
    fn annotations(&mut self, root: Term) -> Vec<AnnotationId> {
        let (mut own, mut pending) = (Vec::new(), vec![(root, None)]);
        while let Some((node, owner)) = pending.pop() {
            for at in Vec::from_iter(self.graph.about(node)) {
                let triple = self.graph.triples[at];
                if self.meanings.contains_key(&at) || !self.is_annotation(triple) {
                    continue;
                }
                let (property, value) = (triple.predicate, triple.object);
                let annotation = Annotation { property, value, annotations: Vec::new() };
                let id = self.contents.add_annotation(annotation);
                match owner {
                    Some(owner) => self.contents[owner].annotations.push(id),
                    None => own.push(id),
                }
                let carriers = self.nested.remove(&self.key(triple)).unwrap_or_default();
                pending.extend(carriers.into_iter().map(|carrier| (carrier, Some(id))));
            }
        }
        own
    }
}

fn logical(terms: &Terms, axiom: Term) -> Option<(Operator, Vec<Term>)> {
    let operator = if terms.is_readable(axiom) { terms.operator(axiom)? } else { Operator::Triple };
    Some((operator, terms.arguments(axiom).to_vec()))
}
