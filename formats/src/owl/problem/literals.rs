//! Looks literals and datatype restrictions up in the datatype map.

use crate::owl::bytes::canonical_xml;
use crate::owl::datatypes::{Datatype, Facet, Restriction, Value};
use crate::owl::terms::names::excerpt;
use crate::owl::terms::operator::Operator::FacetRestriction;
use crate::owl::terms::vocabulary::{XML_LITERAL, XSD};
use crate::owl::terms::{Node, Tag, Term, Terms};

pub(super) enum Literal {
    Known(Value),
    /// It has this datatype, which the map lacks.
    Foreign(Term),
}

pub(super) enum Restricted {
    Known(Restriction),
    /// The literal of a facet has the wrong datatype, and was read in the right one.
    Repaired(Restriction),
    /// The map lacks the datatype, or this facet of a date, a time or a year.
    Foreign,
}

pub(super) fn datatype(terms: &Terms, term: Term) -> Option<Datatype> {
    Datatype::named(terms.as_iri(term)?)
}

pub(super) fn literal(terms: &Terms, term: Term) -> Result<Literal, String> {
    let Node::Literal(text, tag) = terms.node(term) else {
        return Err(format!("{} is no literal", terms.describe(term)));
    };
    let value = match tag {
        Tag::None => Value::plain(text, None),
        Tag::Language(language) => Value::plain(text, Some(language)),
        Tag::Datatype(XML_LITERAL) => canonical_xml(text)
            .map(Value::Xml)
            .map_err(|why| format!("is no value of its datatype: {why}")),
        Tag::Datatype(name) => match datatype(terms, name) {
            Some(datatype) => datatype.value(text),
            None => return Ok(Literal::Foreign(name)),
        },
    };
    value.map(Literal::Known).map_err(|why| format!("\"{}\" {why}", excerpt(text)))
}

/// The facets of a `DatatypeRestriction` with their literals. OWL/XML wraps each pair.
pub(super) fn facets(terms: &Terms, restriction: Term) -> Option<Vec<(Facet, Term)>> {
    let unwrap = |term| match terms.node(term) {
        Node::Apply(FacetRestriction, pair) => pair.to_vec(),
        _ => vec![term],
    };
    let flat: Vec<_> = terms.arguments(restriction)[1..].iter().copied().flat_map(unwrap).collect();
    let facet = |pair: &[Term]| match *pair {
        [name, value] => Some((Facet::named(terms.as_iri(name)?)?, value)),
        _ => None,
    };
    flat.chunks(2).map(facet).collect()
}

pub(super) fn restriction(terms: &Terms, term: Term) -> Result<Restricted, String> {
    let base = terms.arguments(term)[0];
    let Some(datatype) = datatype(terms, base) else {
        let is_named = terms.as_iri(base).is_some();
        return is_named.then_some(Restricted::Foreign).ok_or("only a datatype has facets".into());
    };
    // OWL 2 does not say which facets the calendar has, so any other than a bound is only unknown.
    let is_bound = |&(facet, _): &(Facet, Term)| facet.is_bound();
    if datatype.is_calendar() && !facets(terms, term).is_some_and(|all| all.iter().all(is_bound)) {
        return Ok(Restricted::Foreign);
    }
    let (mut restriction, mut is_repaired) = (Restriction::from(datatype), false);
    for (facet, bound) in facets(terms, term).ok_or("it has a facet that OWL 2 lacks")? {
        let outcome = match literal(terms, bound)? {
            Literal::Known(value) => restriction.narrow(facet, &value),
            Literal::Foreign(_) => Err("a facet has a literal of an unknown datatype".into()),
        };
        if let Err(why) = outcome {
            let text = terms.as_literal(bound).unwrap_or_default();
            let read_as = |name| Datatype::named(&[XSD, name].concat())?.value(text).ok();
            let names = ["decimal", "float", "double", "dateTime", "date", "time", "gYear"];
            let mut values = names.into_iter().filter_map(read_as);
            values.find(|value| restriction.narrow(facet, value).is_ok()).ok_or(why)?;
            is_repaired = true;
        }
    }
    Ok(if is_repaired { Restricted::Repaired(restriction) } else { Restricted::Known(restriction) })
}
