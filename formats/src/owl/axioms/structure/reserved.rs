//! The reserved vocabulary: which of its IRIs the W3C defines, and as what they may be used.

use super::findings::{Finding, Severity};
use super::kinds::Used;
use crate::owl::datatypes::Datatype;
use crate::owl::terms::names::{excerpt, nearest};
use crate::owl::terms::operator::Sort;
use crate::owl::terms::vocabulary::{self as v, OWL, PREFIXES, RDF, RDFS, XSD};
use crate::owl::terms::{Term, Usage};

/// The defined names that the mapping has no use for, and so are not in [`v::IRIS`].
const ALSO_DEFINED: [(&str, &str); 4] = [
    // `owl:Datatype` is from the drafts of OWL 1, and published ontologies have it.
    (OWL, "onProperties Datatype"),
    (RDF, "Alt Bag Seq value langRange JSON CompoundLiteral language direction dirLangString"),
    (RDFS, "Resource Container ContainerMembershipProperty member"),
    (
        XSD,
        "anyType anySimpleType anyAtomicType string normalizedString token language Name NCName \
         NMTOKEN NMTOKENS ID IDREF IDREFS ENTITY ENTITIES QName NOTATION anyURI boolean hexBinary \
         base64Binary float double decimal precisionDecimal integer nonPositiveInteger \
         negativeInteger nonNegativeInteger positiveInteger long int short byte unsignedLong \
         unsignedInt unsignedShort unsignedByte dateTime dateTimeStamp date time gYearMonth gYear \
         gMonthDay gDay gMonth duration yearMonthDuration dayTimeDuration length minLength \
         maxLength pattern enumeration whiteSpace minInclusive maxInclusive minExclusive \
         maxExclusive totalDigits fractionDigits explicitTimezone assertions",
    ),
];

/// Each kind of entity, the place where it stands, and the reserved IRIs that are of that kind.
const KINDS: [(Usage, Sort, &str, &[Term]); 5] = [
    (Usage::Class, Sort::Class, "class", &[v::THING, v::NOTHING]),
    (
        Usage::ObjectProperty,
        Sort::Property,
        "object property",
        &[v::TOP_PROPERTY, v::BOTTOM_PROPERTY],
    ),
    (
        Usage::DataProperty,
        Sort::DataProperty,
        "data property",
        &[v::TOP_DATA_PROPERTY, v::BOTTOM_DATA_PROPERTY],
    ),
    (Usage::Individual, Sort::Individual, "individual", &[]),
    (Usage::AnnotationProperty, Sort::Annotation, "annotation property", &v::ANNOTATION_PROPERTIES),
];

pub(super) fn judge(term: Term, iri: &str, used: Used) -> Option<Finding> {
    let (prefix, namespace, local) = split(iri).filter(|_| used.matters())?;
    let is_member = namespace == RDF
        && local.strip_prefix('_').is_some_and(|number| number.parse::<u64>().is_ok());
    let is_defined = iri.starts_with(namespace)
        && (is_member || defined().any(|(known, name)| (known, name) == (namespace, local)));
    if !is_defined {
        let mut names: Vec<_> = defined().collect();
        names.sort_by_key(|&(known, _)| known != namespace);
        let hint = nearest(local, names.into_iter().map(|(known, name)| (name, (known, name))));
        let is_annotation = |&(known, name): &(&str, &str)| {
            v::ANNOTATION_PROPERTIES
                .iter()
                .any(|one| v::IRIS[one.index()] == [known, name].concat())
        };
        // A name that is only declared changes no answer. Nor does an annotation, unless it stands
        // in the place of an axiom.
        let is_axiom = used.is(Usage::Link) && !hint.as_ref().is_some_and(is_annotation);
        let is_idle = !used.in_axiom && !is_axiom;
        let hint = hint.map(|(known, name)| format!("; did you mean <{known}{name}>?"));
        let (iri, hint) = (excerpt(iri), hint.unwrap_or_default());
        let message = format!("the reserved vocabulary of `{prefix}:` has no <{iri}>{hint}");
        return Some(Finding::new(
            if is_idle { Severity::Doubtful } else { Severity::Forbidden },
            message,
        ));
    }
    let is_misuse =
        |&(usage, _, _, allowed): &(_, _, _, &[Term])| used.is(usage) && !allowed.contains(&term);
    let (_, sort, kind, _) = KINDS.into_iter().find(is_misuse)?;
    let message = if sort == Sort::Class && Datatype::named(iri).is_some() {
        format!(
            "`{prefix}:{local}` is a datatype; it counts as a class only if an axiom uses it as one"
        )
    } else {
        format!(
            "`{prefix}:{local}` is read as an ordinary {kind}, without its meaning in RDF; OWL 2 \
             DL reserves this IRI"
        )
    };
    Some(Finding { severity: Severity::Doubtful, message, sort: Some(sort) })
}

/// The prefix, namespace and local name of a reserved IRI. A namespace that is written with
/// `https`, or without its `#`, counts as that namespace.
fn split(iri: &str) -> Option<(&'static str, &'static str, &str)> {
    let rest = iri.strip_prefix("https").or(iri.strip_prefix("http"))?;
    rest.starts_with("://www.w3.org/").then_some(())?;
    PREFIXES.into_iter().find_map(|(prefix, namespace)| {
        let after = rest.strip_prefix(&namespace["http".len()..namespace.len() - 1])?;
        let local = after.trim_start_matches(['#', '/']);
        let is_name =
            iri.starts_with(namespace) || local.bytes().all(|byte| byte.is_ascii_alphanumeric());
        (is_name && !local.is_empty()).then_some((prefix, namespace, local))
    })
}

/// Every defined name, with its namespace.
fn defined() -> impl Iterator<Item = (&'static str, &'static str)> {
    let mapped = v::IRIS.iter().filter_map(|iri| Some(iri.split_at(iri.find('#')? + 1)));
    let others = ALSO_DEFINED
        .into_iter()
        .flat_map(|(namespace, names)| names.split(' ').map(move |name| (namespace, name)));
    mapped.filter(|&(namespace, _)| ![v::SWRL, v::SKOS].contains(&namespace)).chain(others)
}
