//! `cpdl._native`: the libraries as the Python package calls them.
//!
//! Anything with structure crosses as flat JSON, so no depth of nesting reaches either stack.
//! `cpdl/_native.pyi` has the same interface with its types.
#![forbid(unsafe_code)]

mod check;
mod fault;
mod job;
mod nodes;
mod ontology;
mod problem;
mod reading;
mod session;
mod solution;
mod statements;
mod stored;
mod system;
mod text;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;

    use cpdl_solver::command::Invocation;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        check::check,
        job::Run,
        ontology::{Ontology, profile},
        problem::Problem,
        reading::Reading,
        session::Session,
        solution::{Solution, classify, realize, solve, vacuity},
        system::{System, export_verilog},
        text::{parse_formula, print_expression},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs `cpdl` or `cpdl-check`, and ends the process. `program prefix...` starts it again.
    #[pyfunction]
    fn command(name: &str, program: OsString, prefix: Vec<OsString>, arguments: Vec<OsString>) {
        let invocation = Invocation::new(program, prefix, arguments);
        match name {
            "cpdl-check" => cpdl_checker::command::main(&invocation),
            _ => cpdl_solver::command::main(&invocation),
        }
    }
}
