//! The datatypes of OWL 2's map, with the profiles and the facets of each.

use super::report::Profile::{self, El, Ql, Rl};
use crate::owl::terms::vocabulary::{OWL, RDF, RDFS, XSD};

const BOUNDS: &[&str] = &["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"];
const LENGTHS: &[&str] = &["length", "minLength", "maxLength"];
const TEXTS: &[&str] = &["length", "minLength", "maxLength", "pattern"];
const TAGGED: &[&str] = &["length", "minLength", "maxLength", "pattern", "langRange"];

pub(super) struct Standard {
    /// The profiles that lack it.
    pub outside: &'static [Profile],
    /// By local name.
    pub facets: &'static [&'static str],
}

/// `None` for a datatype that the map lacks.
pub(super) fn standard(iri: &str) -> Option<Standard> {
    let (outside, facets): (&[_], &[_]) = match iri.split_at(iri.find('#')? + 1) {
        (RDFS, "Literal") | (RDF, "XMLLiteral") => (&[], &[]),
        (RDF, "PlainLiteral" | "langString") => (&[], TAGGED),
        (OWL, "real" | "rational") => (&[Rl], BOUNDS),
        (XSD, "decimal" | "integer" | "nonNegativeInteger" | "dateTime" | "dateTimeStamp") => {
            (&[], BOUNDS)
        }
        (
            XSD,
            "string" | "normalizedString" | "token" | "Name" | "NCName" | "NMTOKEN" | "anyURI",
        ) => (&[], TEXTS),
        (XSD, "hexBinary" | "base64Binary") => (&[], LENGTHS),
        (
            XSD,
            "nonPositiveInteger" | "positiveInteger" | "negativeInteger" | "float" | "double",
        )
        | (XSD, "long" | "int" | "short" | "byte")
        | (XSD, "unsignedLong" | "unsignedInt" | "unsignedShort" | "unsignedByte") => {
            (&[El, Ql], BOUNDS)
        }
        (XSD, "language") => (&[El, Ql], TEXTS),
        (XSD, "boolean") => (&[El, Ql], &[]),
        _ => return None,
    };
    Some(Standard { outside, facets })
}
