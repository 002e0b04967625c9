//! The profiles, and what keeps an ontology out of them.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;
use serde::ser::SerializeMap;

use crate::owl::unsupported::Omission;

/// A part of OWL 2. Each of the last three lies within the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "UPPERCASE")]
#[non_exhaustive]
pub enum Profile {
    /// OWL 2 DL.
    Dl,
    /// OWL 2 EL.
    El,
    /// OWL 2 QL.
    Ql,
    /// OWL 2 RL.
    Rl,
}

/// Something that a profile does not allow.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Violation {
    /// What it is, on one line.
    pub message: String,
    /// The file it is in, unless that is the ontology's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line it is on, from 1, unless it is in the header.
    pub line: Option<usize>,
}

/// Which profiles an ontology and its imports are in. It prints and serializes as `cpdl profile` does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profiles {
    /// Each violation of OWL 2 DL, in the order of the files. A name is reported once.
    pub violations: Vec<Violation>,
    /// For EL, QL and RL, the first axiom that the profile's own grammar lacks, if there is one.
    pub first_outside: BTreeMap<Profile, Violation>,
    /// The imports that have no local file. The verdicts are about the rest.
    pub missing_imports: Vec<Omission>,
}

impl Profile {
    const ALL: [(Profile, &'static str); 4] =
        [(Profile::Dl, "DL"), (Profile::El, "EL"), (Profile::Ql, "QL"), (Profile::Rl, "RL")];
}

impl Profiles {
    /// Whether the ontology is in this profile.
    pub fn has(&self, profile: Profile) -> bool {
        self.violations.is_empty() && !self.first_outside.contains_key(&profile)
    }

    pub(super) fn note(&mut self, profile: Profile, violation: impl FnOnce() -> Violation) {
        self.first_outside.entry(profile).or_insert_with(violation);
    }
}

impl Serialize for Profiles {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry(
            "profiles",
            &BTreeMap::from(Profile::ALL.map(|(one, _)| (one, self.has(one)))),
        )?;
        map.serialize_entry("violations", &self.violations)?;
        map.serialize_entry("first_outside", &self.first_outside)?;
        map.serialize_entry("missing_imports", &self.missing_imports)?;
        map.end()
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: "),
            (Some(file), None) => write!(f, "{file}: "),
            (None, Some(line)) => write!(f, "line {line}: "),
            (None, None) => Ok(()),
        }?;
        f.write_str(&self.message)
    }
}

impl fmt::Display for Profiles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (profile, name) in Profile::ALL {
            writeln!(f, "{name}\t{}", if self.has(profile) { "yes" } else { "no" })?;
        }
        self.violations.iter().try_for_each(|violation| writeln!(f, "{violation}"))
    }
}
