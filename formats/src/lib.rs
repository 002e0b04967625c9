//! Problems and certificates of cpdl: the syntax tree, its readers and printers.
#![forbid(unsafe_code)]

pub mod certificate;
mod problem;
mod syntax;

pub use problem::{Constraint, Problem, ProblemError, Statement};
pub use syntax::{
    Action, Atom, Automaton, Formula, FormulaNode, Program, ProgramNode, Symbol, Syntax,
};
