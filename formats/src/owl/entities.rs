//! Walks the parts of axioms, and tells which kind of entity each name is in its place.

use super::bytes::Stated;
use super::terms::operator::Operator::{self, *};
use super::terms::operator::Sort;
use super::terms::vocabulary::{OWL, RDF, RDFS, XSD};
use super::terms::{Node, Term, Terms, Usage};

/// The operators of declarations.
const KINDS: [Operator; 6] =
    [Class, Datatype, ObjectProperty, DataProperty, AnnotationProperty, NamedIndividual];

/// Whether a name is in the vocabulary that OWL 2 reserves.
pub(super) fn is_built_in(terms: &Terms, name: Term) -> bool {
    terms
        .as_iri(name)
        .is_some_and(|iri| [OWL, RDF, RDFS, XSD].iter().any(|all| iri.starts_with(all)))
}

/// Visits each part once, however many axioms share it.
pub(super) struct Walk<'a> {
    terms: &'a Terms,
    /// By term: a bit for each kind that it has been visited as, and one for none.
    seen: Vec<u8>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(terms: &'a Terms) -> Self {
        Walk { terms, seen: vec![0; terms.len()] }
    }

    /// Visits the new parts of an axiom, each with its kind if it is an entity there.
    pub(super) fn axiom(&mut self, axiom: &Stated, mut visit: impl FnMut(Term, Option<Operator>)) {
        let mut pending = vec![(axiom.operator, &axiom.arguments[..])];
        while let Some((operator, arguments)) = pending.pop() {
            for (position, &term) in arguments.iter().enumerate() {
                let kind =
                    self.terms.as_iri(term).and_then(|_| self.kind(operator, position, arguments));
                let bit = 1 << KINDS.iter().take_while(|&&known| Some(known) != kind).count();
                if self.seen[term.index()] & bit == 0 {
                    self.seen[term.index()] |= bit;
                    visit(term, kind);
                    if let Node::Apply(inner, parts) = self.terms.node(term) {
                        pending.push((inner, parts));
                    }
                }
            }
        }
    }

    fn kind(&self, operator: Operator, position: usize, arguments: &[Term]) -> Option<Operator> {
        Some(match (operator.sort_at(position)?, operator) {
            (Sort::Class, _) => Class,
            (Sort::Property | Sort::Path, _) => ObjectProperty,
            (Sort::DataProperty, _) => DataProperty,
            (Sort::DataRange, _) => Datatype,
            (Sort::Individual | Sort::IndividualOrVariable, _) => NamedIndividual,
            (_, DataSomeValuesFrom | DataAllValuesFrom) if position + 1 == arguments.len() => {
                Datatype
            }
            (_, HasKey | List) if self.terms.is(arguments[position], Usage::DataProperty) => {
                DataProperty
            }
            (_, HasKey | List) => ObjectProperty,
            (_, AnnotationProperty | SubAnnotationPropertyOf) => AnnotationProperty,
            (_, AnnotationAssertion | AnnotationPropertyDomain | AnnotationPropertyRange)
                if position == 0 =>
            {
                AnnotationProperty
            }
            _ => return None,
        })
    }
}
