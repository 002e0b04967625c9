//! The OWL 2 datatype map: values, facets, and the regions that they cut the values into.
//!
//! It follows section 4 of the Structural Specification, XML Schema 1.1 part 2, and the
//! specification of `rdf:PlainLiteral`, and adds `xsd:date`, `xsd:time` and `xsd:gYear`.
//! It knows nothing of ontologies or formulas.

mod calendar;
mod comparison;
mod datatype;
mod keywords;
mod lexical;
mod line;
mod pattern;
mod powers;
mod regions;
mod restriction;
mod strings;
mod value;

#[cfg(test)]
mod tests;

pub(super) use comparison::strings_within;
pub(super) use datatype::Datatype;
pub(super) use keywords::Keywords;
pub(super) use pattern::{ANYTHING, escape};
pub(super) use regions::Regions;
pub(super) use restriction::{Facet, Restriction};
pub(super) use value::Value;
