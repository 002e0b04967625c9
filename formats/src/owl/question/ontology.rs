//! What a question about an ontology comes to.

use std::collections::HashMap;

use crate::owl::terms::names::excerpt;
use crate::owl::unsupported::Unsupported;
use crate::{Problem, Warning};

/// An ontology and its imports, with the question that was asked of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ontology {
    /// The axioms that were kept, and the question.
    pub problem: Problem,
    /// The `rdfs:label` of each IRI that has one: in the language asked for, else in English, else
    /// without a language, else the first.
    pub labels: HashMap<String, String>,
    /// What was left out. Unless it is empty, a model is one of the kept axioms only, while
    /// inconsistency and entailments hold of the whole ontology.
    pub dropped: Unsupported,
    /// The RDF properties that were read as annotations because nothing declares them and no axiom
    /// speaks of them. One may be a misspelling.
    pub undeclared: Vec<String>,
    /// All that the reader had to assume, the undeclared properties included.
    pub warnings: Vec<Warning>,
}

impl Ontology {
    /// One line on the [`undeclared`](Self::undeclared) properties, if there are any.
    pub fn warning(&self) -> Option<String> {
        const SHOWN: usize = 5;
        let shown = self.undeclared.iter().take(SHOWN).map(|iri| format!("<{}>", excerpt(iri)));
        let rest = self.undeclared.len().checked_sub(SHOWN).filter(|&rest| rest > 0);
        let names: Vec<_> = shown.chain(rest.map(|rest| format!("and {rest} more"))).collect();
        (!names.is_empty()).then(|| {
            format!("undeclared properties were read as annotations: {}", names.join(", "))
        })
    }
}
