//! XML 1.0 with namespaces, as RDF/XML, OWL/XML and catalogs need it.

mod canonical;
mod dtd;
mod entities;
mod reader;
mod tags;

pub(super) use canonical::canonical_content;
pub(crate) use canonical::canonical_xml;
pub(super) use dtd::Dtd;
pub(super) use reader::{Event, Xml};
