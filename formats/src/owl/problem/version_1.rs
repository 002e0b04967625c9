//! The fragment that certificates of version 1 were made for. It must never change.

use super::select::omission;
use crate::owl::axioms::{Axiom, Closure};
use crate::owl::terms::operator::Operator::*;
use crate::owl::terms::{Term, Terms};
use crate::owl::unsupported::{Kind, Unsupported};

/// For each term, the outermost reason why version 1 could not express it.
pub(crate) struct Fragment(Vec<Option<Kind>>);

impl Fragment {
    pub(crate) fn new(terms: &Terms) -> Self {
        let mut beyond: Vec<Option<Kind>> = Vec::with_capacity(terms.len());
        for term in terms.all() {
            let inner = || terms.arguments(term).iter().find_map(|part| beyond[part.index()]);
            beyond.push(own_kind(terms, term).or_else(inner));
        }
        Fragment(beyond)
    }

    pub(crate) fn has(&self, axiom: &Axiom) -> bool {
        self.0[axiom.term.index()].is_none()
    }

    /// The axioms that version 1 kept, and all that it dropped.
    pub(crate) fn select<'a>(
        &self,
        terms: &Terms,
        closure: &'a Closure,
    ) -> (Vec<&'a Axiom>, Unsupported) {
        let (mut kept, mut omissions) = (Vec::new(), closure.missing_imports.clone());
        for axiom in &closure.axioms {
            match self.0[axiom.term.index()] {
                None => kept.push(axiom),
                Some(kind) => omissions.push(omission(terms, axiom, kind, None)),
            }
        }
        (kept, Unsupported(omissions))
    }
}

/// Why version 1 lacked the term's own operator.
fn own_kind(terms: &Terms, term: Term) -> Option<Kind> {
    let number = || terms.as_number(terms.arguments(term)[0]);
    Some(match terms.operator(term)? {
        ObjectMinCardinality if number() > Some(1) => Kind::Cardinality,
        ObjectMaxCardinality | ObjectExactCardinality if number() > Some(0) => Kind::Cardinality,
        ObjectOneOf | ObjectHasValue => Kind::Nominal,
        ObjectHasSelf => Kind::SelfRestriction,
        DataSomeValuesFrom
        | DataAllValuesFrom
        | DataHasValue
        | DataMinCardinality
        | DataMaxCardinality
        | DataExactCardinality
        | DataIntersectionOf
        | DataUnionOf
        | DataComplementOf
        | DataOneOf
        | DatatypeRestriction
        | FacetRestriction
        | SubDataPropertyOf
        | EquivalentDataProperties
        | DisjointDataProperties
        | DataPropertyDomain
        | DataPropertyRange
        | FunctionalDataProperty
        | DatatypeDefinition => Kind::Data,
        FunctionalObjectProperty | InverseFunctionalObjectProperty => Kind::Functional,
        IrreflexiveObjectProperty | AsymmetricObjectProperty | DisjointObjectProperties => {
            Kind::NegativeProperty
        }
        HasKey => Kind::Key,
        SameIndividual
        | DifferentIndividuals
        | ClassAssertion
        | ObjectPropertyAssertion
        | NegativeObjectPropertyAssertion
        | DataPropertyAssertion
        | NegativeDataPropertyAssertion => Kind::Individual,
        DLSafeRule
        | Body
        | Head
        | Variable
        | ClassAtom
        | DataRangeAtom
        | ObjectPropertyAtom
        | DataPropertyAtom
        | BuiltInAtom
        | SameIndividualAtom
        | DifferentIndividualsAtom => Kind::Rule,
        Triple => Kind::Unreadable,
        _ => return None,
    })
}
