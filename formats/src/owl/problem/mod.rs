//! The third stage: from axioms to the statements of a problem.
//!
//! `docs/owl.md` gives each translation, and the argument for each shortcut.

mod axioms;
mod conclusion;
mod data;
mod domain;
mod exclusion;
mod expressions;
mod foreign;
mod formulas;
mod literals;
mod needs;
mod plan;
mod query;
mod render;
mod rules;
mod select;
mod translate;
mod translator;
mod version_1;

pub(super) use select::{select, select_conclusion};
pub(super) use translate::{Goal, Texts, translate};
pub(super) use version_1::Fragment;
