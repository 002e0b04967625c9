//! The executable `cpdl-check`.
#![forbid(unsafe_code)]

fn main() {
    cpdl_checker::command::main(&cpdl_checker::command::Invocation::of_process())
}
