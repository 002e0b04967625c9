//! What an ontology says beyond the logic, and how that is reported.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

/// Why an axiom or an import is left out.
///
/// Most kinds apply only to the part that a certificate of version 1 is about. Of the others, an
/// axiom is left out only if it is not OWL 2 DL or is past a limit, and its text says why.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// An import for which there is no local file.
    MissingImport,
    /// An assertion about individuals.
    Individual,
    /// `ObjectOneOf` or `ObjectHasValue`.
    Nominal,
    /// A cardinality.
    Cardinality,
    /// A functional or inverse functional property.
    Functional,
    /// `ObjectHasSelf`.
    SelfRestriction,
    /// Irreflexive, asymmetric or disjoint properties.
    NegativeProperty,
    /// A data property or a datatype.
    Data,
    /// `HasKey`.
    Key,
    /// A SWRL rule.
    Rule,
    /// RDF that the W3C's mapping does not turn into an OWL 2 axiom.
    Unreadable,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Kind::MissingImport => "missing imports",
            Kind::Individual => "assertions about individuals",
            Kind::Nominal => "nominals",
            Kind::Cardinality => "cardinalities that count",
            Kind::Functional => "functional properties",
            Kind::SelfRestriction => "self restrictions",
            Kind::NegativeProperty => "irreflexive, asymmetric or disjoint properties",
            Kind::Data => "data properties and datatypes",
            Kind::Key => "keys",
            Kind::Rule => "rules",
            Kind::Unreadable => "triples that are not OWL 2",
        })
    }
}

/// One axiom or import that is left out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Omission {
    /// Why.
    pub kind: Kind,
    /// The axiom, on one line.
    pub text: String,
    /// The file it is in, unless that is the ontology's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line it is on, from 1.
    pub line: usize,
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => write!(f, "{file}:{}: {}", self.line, self.text),
            None => write!(f, "line {}: {}", self.line, self.text),
        }
    }
}

/// All that is left out of an ontology, in the order of its files.
///
/// It prints as indented lines: a count and one example of each kind, or with `{:#}` every omission.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unsupported(pub(crate) Vec<Omission>);

impl Unsupported {
    /// What an answer means without these.
    pub(crate) fn caveat(&self) -> String {
        let count = self.len();
        let what = if count == 1 { "axiom or import was" } else { "axioms or imports were" };
        format!(
            "{count} {what} dropped: unsat and entailments hold of the whole ontology, \
             sat and non-entailments only of the part that was kept"
        )
    }

    /// The omissions of each kind that has any.
    pub fn by_kind(&self) -> BTreeMap<Kind, Vec<&Omission>> {
        let mut kinds = BTreeMap::<_, Vec<_>>::new();
        for omission in &self.0 {
            kinds.entry(omission.kind).or_default().push(omission);
        }
        kinds
    }
}

impl std::ops::Deref for Unsupported {
    type Target = [Omission];

    fn deref(&self) -> &[Omission] {
        &self.0
    }
}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = if f.alternate() { usize::MAX } else { 1 };
        for (position, (kind, omissions)) in self.by_kind().into_iter().enumerate() {
            let separator = if position == 0 { "" } else { "\n" };
            write!(f, "{separator}  {kind}: {}", omissions.len())?;
            omissions.iter().take(shown).try_for_each(|omission| write!(f, "\n    {omission}"))?;
        }
        Ok(())
    }
}
