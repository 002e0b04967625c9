//! Short names to show in place of an ontology's IRIs.

use cpdl_formats::{Entry, Format};
use rustc_hash::FxHashMap;

/// What to call propositions and programs. By default, each is called by its own name.
#[derive(Clone, Debug, Default)]
pub struct Names(FxHashMap<String, String>);

impl Names {
    /// For an ontology, each IRI's label or else its last part, unless two would then read the same.
    pub fn of_entry(entry: &Entry) -> Self {
        if entry.format != Format::Owl {
            return Names::default();
        }
        let syntax = entry.problem.syntax();
        let iris =
            syntax.atoms().map(|atom| &syntax[atom]).chain(syntax.actions().map(|a| &syntax[a]));
        let mut claims = FxHashMap::<&str, Vec<&str>>::default();
        for iri in iris {
            let last_part = iri.rsplit(['#', '/']).next().filter(|part| !part.is_empty());
            let short = entry.labels.get(iri).map(String::as_str).or(last_part).unwrap_or(iri);
            claims.entry(short).or_default().push(iri);
        }
        claims.retain(|_, iris| iris.iter().all(|iri| *iri == iris[0]));
        Names(
            claims
                .into_iter()
                .map(|(short, iris)| (iris[0].to_owned(), short.to_owned()))
                .collect(),
        )
    }

    /// What this name is shown as.
    pub fn of<'a>(&'a self, name: &'a str) -> &'a str {
        self.0.get(name).map_or(name, String::as_str)
    }
}
