//! The first stage: from the text of one file to a [`Document`].

mod builder;
mod catalog;
mod contents;
mod detect;
mod document;
mod functional;
mod lines;
mod manchester;
mod obo;
mod owl_xml;
mod places;
mod rdf_xml;
mod sink;
mod turtle;
mod xml;

pub(super) use catalog::{Catalog, Resolution, local_path};
pub(super) use contents::{Annotation, AnnotationId, Contents, Stated};
pub(super) use detect::{is_notation, parse, parse_notation};
pub(super) use document::{Document, Located, Triple};
pub(super) use manchester::parse_class;
pub(super) use places::{Places, location};
pub(super) use sink::Sink;
pub(super) use xml::canonical_xml;
