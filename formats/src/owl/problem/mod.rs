//! The third stage: from axioms to the statements of a problem.

mod render;
mod select;
mod translate;

pub(super) use render::render;
pub(super) use select::select;
pub(super) use translate::{Translator, described};
