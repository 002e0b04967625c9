//! The formats that are written as formulas. They share one lexer and one expression parser.

mod automaton;
pub(crate) mod bare;
mod counting;
mod expression;
pub(crate) mod lexer;
pub(crate) mod lwb;
mod parser;
pub(crate) mod statement;
