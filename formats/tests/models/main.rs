//! The readers of SMV and BTOR2, judged by listing the states of the systems that they make.

mod btor2;
mod expressions;
mod limits;
mod oracle;
mod refusals;
mod semantics;

use cpdl_formats::{Design, Input, ReadError, ReadOptions, read_input_bytes};

fn read_with(name: &str, text: &str, options: &ReadOptions) -> Result<Design, ReadError> {
    match read_input_bytes(name, text.as_bytes(), options)? {
        Input::System(design) => Ok(design),
        _ => panic!("not a system: {text}"),
    }
}

/// A text without `MODULE main` is the body of that module.
fn smv(text: &str) -> Result<Design, ReadError> {
    let head = if text.contains("MODULE") { "" } else { "MODULE main " };
    read_with("m.smv", &format!("{head}{text}"), &ReadOptions::default())
}
