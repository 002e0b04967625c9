//! The formats that are written as formulas. They share one expression parser.

mod along;
mod automaton;
pub(crate) mod bare;
mod counting;
mod expression;
mod hylores;
pub(crate) mod lwb;
mod parser;
mod rivals;
mod run;
pub(crate) mod run_claim;
mod stacks;
pub(crate) mod statement;
