//! The third stage: from axioms to the statements of a problem.
//!
//! `docs/owl-translation.md` gives each translation, and the argument for each shortcut.

mod axioms;
mod builtins;
mod candidates;
mod conclusion;
mod data;
mod domain;
mod exclusion;
mod export;
mod expressions;
mod foreign;
mod form;
mod formulas;
mod literals;
mod needs;
mod parts;
mod plan;
mod query;
mod regions;
mod render;
mod rules;
mod select;
mod translate;
mod translator;
mod version_1;

pub(super) use form::Form;
pub(super) use render::render;
pub(super) use select::{select, select_conclusion};
pub(super) use translate::{Goal, Texts, translate};
pub(super) use version_1::Fragment;
