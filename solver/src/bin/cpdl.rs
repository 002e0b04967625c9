//! The executable `cpdl`.
#![forbid(unsafe_code)]

fn main() {
    cpdl_solver::command::main(&cpdl_solver::command::Invocation::of_process())
}
