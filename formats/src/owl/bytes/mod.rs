//! The first stage: from the text of one file to a [`Document`].

mod builder;
mod catalog;
mod detect;
mod document;
mod functional;
mod owl_xml;
mod rdf_xml;
mod turtle;
mod xml;

pub(super) use catalog::Catalog;
pub(super) use detect::parse;
pub(super) use document::{Document, Located, Triple};
