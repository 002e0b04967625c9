//! The input formats and their names.

use std::fmt;
use std::str::FromStr;

use super::error::UnknownName;

/// A syntax for problems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The native language.
    Cpdl,
    /// InToHyLo, without its hybrid operators.
    InToHyLo,
    /// The benchmark files of the Logics Workbench.
    Lwb,
    /// The syntax of the ANU provers for PDL.
    Pdl,
    /// OWL 2 in functional syntax, OWL/XML, RDF/XML, Turtle, the Manchester syntax or OBO.
    Owl,
    /// Circuits in AIGER 1.9, ASCII or binary.
    Aiger,
    /// A formula of LTL with past.
    Ltl,
    /// The finite language of NuSMV.
    Smv,
    /// Circuits of words and arrays in BTOR2.
    Btor2,
}

impl Format {
    const ALL: [Format; 9] = [
        Format::Cpdl,
        Format::InToHyLo,
        Format::Lwb,
        Format::Pdl,
        Format::Owl,
        Format::Aiger,
        Format::Ltl,
        Format::Smv,
        Format::Btor2,
    ];

    /// Its name, as `--format` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Format::Cpdl => "cpdl",
            Format::InToHyLo => "intohylo",
            Format::Lwb => "lwb",
            Format::Pdl => "pdl",
            Format::Owl => "owl",
            Format::Aiger => "aiger",
            Format::Ltl => "ltl",
            Format::Smv => "smv",
            Format::Btor2 => "btor2",
        }
    }

    /// The format that a file name's extension stands for; a final `.gz` is passed over.
    pub fn of_file_name(name: &str) -> Option<Format> {
        let name = name.to_ascii_lowercase();
        match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1 {
            "ofn" | "owx" | "rdf" | "ttl" | "nt" | "omn" | "obo" => Some(Format::Owl),
            "aig" | "aag" => Some(Format::Aiger),
            "btor" => Some(Format::Btor2),
            "pltl" => Some(Format::Ltl),
            extension => extension.parse().ok(),
        }
    }
}

impl FromStr for Format {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let known = Format::ALL.into_iter().find(|format| format.name().eq_ignore_ascii_case(name));
        known.ok_or_else(|| UnknownName::new("format", name, &Format::ALL.map(Format::name)))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
