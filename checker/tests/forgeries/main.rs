//! One small forgery for each rule and side condition, beside the genuine step that it imitates.

mod clauses;
mod command;
mod draft;
mod hierarchies;
mod induction;
mod languages;
mod models;
mod semantics;
mod structure;
