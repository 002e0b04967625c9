//! Problems and certificates of cpdl: the syntax tree, its readers and printers.
#![forbid(unsafe_code)]

mod aiger;
mod btor2;
pub mod certificate;
mod input;
#[doc(hidden)]
pub mod interner;
mod invention;
mod lexer;
mod logic;
mod ltl;
#[cfg(feature = "owl")]
pub mod owl;
pub mod print;
mod problem;
#[cfg(feature = "process")]
pub mod process;
mod read;
mod smv;
mod stop;
mod syntax;
pub mod system;
mod system_problem;
mod text;
#[doc(hidden)]
pub mod threads;
mod words;

pub use aiger::Circuit;
pub use input::content::{MAX_INPUT_BYTES, decompress, open};
pub use input::error::{ReadError, ReadErrorKind, UnknownName};
pub use input::format::Format;
pub use input::warning::Warning;
#[doc(hidden)]
pub use invention::Invention;
pub use logic::{Frame, Logic};
pub use problem::{Constraint, Problem, ProblemError, Statement, Version1Part};
#[cfg(feature = "clap")]
pub use read::ReadArgs;
pub use read::{Design, Entry, Input, ReadOptions};
pub use read::{parse, read_bytes, read_file, read_input, read_input_bytes, read_text};
#[doc(hidden)]
pub use smv::{Part, Parts, flat_model};
pub use stop::{Stop, Stopped};
pub use syntax::{
    Action, Atom, Automaton, Formula, FormulaNode, Operator, Program, ProgramNode, Symbol, Syntax,
};
#[doc(hidden)]
pub use text::run_claim::RunClaim;
