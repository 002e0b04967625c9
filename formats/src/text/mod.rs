//! The formats that are written as formulas. They share one lexer and one expression parser.

mod along;
mod automaton;
pub(crate) mod bare;
mod counting;
mod expression;
mod glued;
mod hylores;
pub(crate) mod lexer;
pub(crate) mod lwb;
mod parser;
mod rivals;
mod run;
mod stacks;
pub(crate) mod statement;
pub(crate) mod token;
