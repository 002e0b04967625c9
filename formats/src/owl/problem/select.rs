//! Parts the axioms that the logic can express from the others.

use super::render::render;
use crate::owl::axioms::{Axiom, Closure};
use crate::owl::terms::operator::Operator::*;
use crate::owl::terms::{Term, Terms};
use crate::owl::unsupported::{Kind, Omission, Unsupported};

/// The axioms within the logic, and all that is left out.
pub(crate) fn select<'a>(terms: &Terms, closure: &'a Closure) -> (Vec<&'a Axiom>, Unsupported) {
    // For each term, the outermost reason why the logic cannot express it.
    let mut beyond: Vec<Option<Kind>> = Vec::with_capacity(terms.len());
    for term in terms.all() {
        let inner = || terms.arguments(term).iter().find_map(|argument| beyond[argument.index()]);
        beyond.push(own_kind(terms, term).or_else(inner));
    }
    let (mut kept, mut omissions) = (Vec::new(), closure.missing_imports.clone());
    for axiom in &closure.axioms {
        match beyond[axiom.term.index()] {
            None => kept.push(axiom),
            Some(kind) => {
                let (text, file) = (render(terms, axiom.term), axiom.file.as_deref());
                omissions.push(Omission {
                    kind,
                    text,
                    file: file.map(str::to_owned),
                    line: axiom.line,
                });
            }
        }
    }
    (kept, Unsupported(omissions))
}

/// Why the logic lacks the term's own operator.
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
