//! What a command asks for one input, beyond its flags.

use cpdl_formats::Design;

use super::args::AnswerArgs;
use super::destination::Naming;
use super::member::{Member, numbered};

/// Whom the answers are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    /// Problems are called by their file and number.
    User,
    /// Properties are called by their place in the Verilog.
    Designer,
    /// SymbiYosys reads the first witness, and takes any exit code but 0 for a fault.
    Sby,
}

pub struct Job<'a> {
    pub args: &'a AnswerArgs,
    pub naming: Naming,
    /// The outermost scope of a waveform.
    pub top: &'a str,
    pub audience: Audience,
    /// If the process solves one file of a batch.
    pub member: Option<&'a Member>,
}

impl Job<'_> {
    /// Whether standard output has the witnesses, in place of the answers.
    pub fn prints_witnesses(&self) -> bool {
        self.audience == Audience::Sby || self.args.prints_witnesses()
    }

    /// The name of the property at this position.
    pub fn title(&self, design: &Design, position: usize) -> String {
        let property = &design.system.properties()[position];
        match (&property.file, property.line, &property.label) {
            _ if self.audience != Audience::Designer => {
                numbered(&design.name, design.index(position))
            }
            (Some(file), Some(line), Some(label)) => format!("{file}:{line}:{label}"),
            (.., label) => format!("{}:{}", design.name, label.as_deref().unwrap_or_default()),
        }
    }
}
