//! One small forgery for each rule and side condition, beside the genuine step that it imitates.

mod clauses;
mod command;
mod draft;
mod folded;
mod games;
mod hierarchies;
mod induction;
mod kripke;
mod languages;
mod models;
mod pairs;
mod realizations;
#[path = "../second/mod.rs"]
mod second;
mod semantics;
mod soundness;
mod structure;
mod unfolding;
