//! What cpdl keeps in the comment of an AIGER file: the user's variables, and where each property
//! stands in the source. It is only shown, and bears on no answer.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::system::{Property, Role, Signal, System, Type, Variable};

/// Starts the line that holds the notes, as JSON.
const MARK: &str = "cpdl names ";

#[derive(Serialize, Deserialize)]
pub struct Notes {
    /// Each has literals for its bits.
    variables: Vec<(String, Role, Type, Vec<u32>)>,
    places: Vec<(Option<String>, Option<usize>)>,
}

impl Notes {
    pub fn new<'a>(
        variables: &[Variable],
        properties: impl Iterator<Item = &'a Property>,
        literal: impl Fn(Signal) -> u32,
    ) -> Notes {
        let variables = variables.iter().map(|own| {
            let bits = own.bits.iter().map(|&bit| literal(bit)).collect();
            (own.name.clone(), own.role, own.kind.clone(), bits)
        });
        let places = properties.map(|own| (own.file.clone(), own.line));
        Notes { variables: variables.collect(), places: places.collect() }
    }

    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        if self.variables.is_empty() && self.places.iter().all(|(file, _)| file.is_none()) {
            return Ok(());
        }
        writeln!(out, "c\n{MARK}{}", serde_json::to_string(self)?)
    }

    pub fn of_comment(comment: &[u8]) -> Option<Notes> {
        let mut lines = comment.split(|&byte| byte == b'\n');
        serde_json::from_slice(lines.find_map(|line| line.strip_prefix(MARK.as_bytes()))?).ok()
    }

    /// Adds them to the system, unless they are about another, as after a tool has changed the file.
    pub fn add_to(self, system: &mut System, signal: impl Fn(u32) -> Option<Signal>) {
        let variables = self.variables.into_iter().map(|(name, role, kind, literals)| {
            let bits = literals.into_iter().map(&signal).collect::<Option<Vec<_>>>()?;
            (!bits.is_empty()).then(|| Variable::new(name, bits, kind, role))
        });
        let variables = variables.collect::<Option<Vec<_>>>();
        let Some(variables) = variables.filter(|_| self.places.len() == system.properties().len())
        else {
            return;
        };
        variables.into_iter().for_each(|variable| system.add_variable(variable));
        for (mut property, (file, line)) in system.take_properties().into_iter().zip(self.places) {
            if file.is_some() {
                (property.file, property.line) = (file, line);
            }
            system.add_property(property);
        }
    }
}
