//! The RDF of expressions, by the Mapping to RDF Graphs, 2.1. Each is unfolded one level at a time.

use std::collections::VecDeque;

use super::spelling::{digits, flattened};
use crate::owl::terms::operator::Operator::{self, *};
use crate::owl::terms::vocabulary as v;
use crate::owl::terms::{Node, Term, Terms};

#[derive(Clone)]
pub(super) enum Object {
    /// A name, a literal, an anonymous individual, or an expression that is not yet unfolded.
    Term(Term),
    Iri(String),
    /// A blank node that more than one triple refers to.
    Label(String),
    /// A text, and the local name of its datatype in XML Schema.
    Typed(String, &'static str),
    /// A blank node with its properties.
    Node(Vec<Property>),
    List(VecDeque<Object>),
}

pub(super) type Property = (Term, Object);

pub(super) fn list(members: &[Term]) -> Object {
    Object::List(members.iter().copied().map(Object::Term).collect())
}

/// A list as its first cell.
pub(super) fn first_cell(mut members: VecDeque<Object>) -> Object {
    match members.pop_front() {
        Some(first) => Object::Node(vec![(v::FIRST, first), (v::REST, Object::List(members))]),
        None => Object::Term(v::NIL),
    }
}

/// The properties of a node of this type.
pub(super) fn typed(class: Term, rest: impl IntoIterator<Item = Property>) -> Vec<Property> {
    [(v::TYPE, Object::Term(class))].into_iter().chain(rest).collect()
}

/// An expression as a node or a list; any other object as it is.
pub(super) fn unfold(terms: &Terms, object: Object) -> Object {
    let Object::Term(term) = object else { return object };
    let Node::Apply(operator, arguments) = terms.node(term) else { return object };
    let at = |position: usize| Object::Term(arguments[position]);
    let restriction = |value: Property| typed(v::RESTRICTION, [(v::ON_PROPERTY, at(0)), value]);
    Object::Node(match operator {
        ObjectInverseOf => vec![(v::INVERSE_OF, at(0))],
        ObjectIntersectionOf => typed(v::CLASS, [(v::INTERSECTION_OF, list(arguments))]),
        ObjectUnionOf => typed(v::CLASS, [(v::UNION_OF, list(arguments))]),
        ObjectComplementOf => typed(v::CLASS, [(v::COMPLEMENT_OF, at(0))]),
        ObjectOneOf => typed(v::CLASS, [(v::ONE_OF, list(arguments))]),
        DataIntersectionOf => typed(v::DATATYPE, [(v::INTERSECTION_OF, list(arguments))]),
        DataUnionOf => typed(v::DATATYPE, [(v::UNION_OF, list(arguments))]),
        DataComplementOf => typed(v::DATATYPE, [(v::DATATYPE_COMPLEMENT_OF, at(0))]),
        DataOneOf => typed(v::DATATYPE, [(v::ONE_OF, list(arguments))]),
        DatatypeRestriction => {
            let facets = flattened(terms, &arguments[1..]);
            let facets = facets
                .chunks_exact(2)
                .map(|pair| Object::Node(vec![(pair[0], Object::Term(pair[1]))]));
            typed(
                v::DATATYPE,
                [(v::ON_DATATYPE, at(0)), (v::WITH_RESTRICTIONS, Object::List(facets.collect()))],
            )
        }
        ObjectSomeValuesFrom | DataSomeValuesFrom => restriction((v::SOME_VALUES_FROM, at(1))),
        ObjectAllValuesFrom | DataAllValuesFrom => restriction((v::ALL_VALUES_FROM, at(1))),
        ObjectHasValue | DataHasValue => restriction((v::HAS_VALUE, at(1))),
        ObjectHasSelf => restriction((v::HAS_SELF, Object::Typed("true".to_owned(), "boolean"))),
        ObjectMinCardinality | DataMinCardinality => {
            count(terms, operator, arguments, [v::MIN_CARDINALITY, v::MIN_QUALIFIED])
        }
        ObjectMaxCardinality | DataMaxCardinality => {
            count(terms, operator, arguments, [v::MAX_CARDINALITY, v::MAX_QUALIFIED])
        }
        ObjectExactCardinality | DataExactCardinality => {
            count(terms, operator, arguments, [v::CARDINALITY, v::QUALIFIED])
        }
        Variable => return at(0),
        ClassAtom => atom(v::CLASS_ATOM, Some(v::CLASS_PREDICATE), arguments),
        DataRangeAtom => atom(v::DATA_RANGE_ATOM, Some(v::RANGE_PREDICATE), arguments),
        ObjectPropertyAtom => atom(v::OBJECT_PROPERTY_ATOM, Some(v::PROPERTY_PREDICATE), arguments),
        DataPropertyAtom => atom(v::DATA_PROPERTY_ATOM, Some(v::PROPERTY_PREDICATE), arguments),
        SameIndividualAtom => atom(v::SAME_ATOM, None, arguments),
        DifferentIndividualsAtom => atom(v::DIFFERENT_ATOM, None, arguments),
        BuiltInAtom if !arguments.is_empty() => {
            typed(v::BUILTIN_ATOM, [(v::BUILTIN, at(0)), (v::ARGUMENTS, list(&arguments[1..]))])
        }
        _ => return list(arguments),
    })
}

fn count(
    terms: &Terms,
    operator: Operator,
    arguments: &[Term],
    [plain, qualified]: [Term; 2],
) -> Vec<Property> {
    let number = Object::Typed(digits(terms, arguments[0]).to_owned(), "nonNegativeInteger");
    let is_data =
        matches!(operator, DataMinCardinality | DataMaxCardinality | DataExactCardinality);
    let on = if is_data { v::ON_DATA_RANGE } else { v::ON_CLASS };
    let filler = arguments.get(2).map(|&filler| (on, Object::Term(filler)));
    let bound = (if filler.is_some() { qualified } else { plain }, number);
    typed(
        v::RESTRICTION,
        [(v::ON_PROPERTY, Object::Term(arguments[1])), bound].into_iter().chain(filler),
    )
}

fn atom(class: Term, predicate: Option<Term>, arguments: &[Term]) -> Vec<Property> {
    let places = predicate.into_iter().chain([v::ARGUMENT_1, v::ARGUMENT_2]);
    typed(class, places.zip(arguments.iter().copied().map(Object::Term)))
}

/// Deep nesting is not indented further, so that the output stays linear in size.
pub(super) fn indent(depth: usize) -> &'static str {
    const SPACES: &str = "                                                                ";
    &SPACES[..SPACES.len().min(4 * depth)]
}
