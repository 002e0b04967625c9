//! The abstract syntax that all syntaxes are read into, and that every stage works on.

mod apply;
mod labels;
pub(crate) mod lookup;
pub(crate) mod names;
pub(crate) mod operator;
mod table;
mod term;
pub(crate) mod vocabulary;

pub(crate) use table::{Kinds, Node, Tag, Terms, Usage};
pub(crate) use term::Term;
